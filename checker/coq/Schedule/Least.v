(** Why a machine cannot be home by [L], however it takes its breaks. Step by step, obstacles push the breaks later,
    until one has no room left. *)

From Routeshop Require Import Consequences.

(** An operation that a break would interrupt, or a drive that breaks leave too little time for. [height] is a
    potential that shows how long the drive is. *)
Inductive obstacle :=
| During (o : op)
| Between (a c : op) (height : vertex -> Z)
| Outward (h : Z) (o : op) (height : vertex -> Z)
| Homeward (o : op) (h : Z) (height : vertex -> Z).

(** [Delay b t cause]: the break [b] cannot begin before [t]. *)
Inductive delays := Stuck (cause : obstacle) | Delay (b : pause) (t : Z) (cause : obstacle) (rest : delays).

Section Least.
Variables (D : day) (s : roster) (q L : Z) (ops : list op).
Notation begins := (begins (start_of s)).
Notation ends := (ends (start_of s)).
Notation breaks := (breaks_of D q).

Definition own (o : op) : bool := (machine_of o =? q) && existsb (same_op o) ops.

Section Ranges.
(** Each break [b] begins between [low b] and [high b]. Its overlap with a span is least at one of these ends. *)
Variables low high : pause -> Z.

Definition too_short (height : vertex -> Z) (u : vertex) (x : Z) (v : vertex) (y : Z) : bool :=
  check_potential (shop D) height &&
  (y - x - sum (fun b => Z.min (overlap b (low b) x y) (overlap b (high b) x y)) breaks <? height v - height u).

Definition blocks (cause : obstacle) : bool :=
  match cause with
  | During o => own o && existsb (fun b => (high b <? ends o) && (begins o <? low b + duration b)) breaks
  | Between a c height =>
    own a && own c && ((ends a <=? begins c) && (begins a <? ends c))
    && too_short height (site a) (ends a) (site c) (begins c)
  | Outward h o height =>
    own o && sets_out D q h && (h <=? begins o) && too_short height (depot_of D q) h (site o) (begins o)
  | Homeward o h height =>
    own o && ((L <=? h) || comes_home D q h && (ends o <=? h)) && too_short height (site o) (ends o) (depot_of D q) h
  end.
End Ranges.

Definition last_start (b : pause) : Z := latest b - duration b.
Definition but (f : pause -> Z) (b : pause) (t : Z) (b' : pause) : Z := if same_pause b b' then t else f b'.

Fixpoint check_delays (low : pause -> Z) (steps : delays) : bool :=
  match steps with
  | Stuck cause => blocks low last_start cause
  | Delay b t cause rest => blocks low (but last_start b (t - 1)) cause && check_delays (but low b t) rest
  end.

Variables (taken : Z -> pause -> Z).
Hypotheses (solved : fulfils D s taken L) (real : machine (shop D) q) (listed : forall o, In o ops -> performed D s o).

Lemma own_sound o : own o = true -> performed D s o /\ machine_of o = q.
Proof. now intros [?%Z.eqb_eq ?%among_ops%listed]%andb_prop. Qed.

Lemma blocks_sound low high cause :
  (forall b, In b breaks -> low b <= taken q b <= high b) -> blocks low high cause <> true.
Proof.
  intros ranges.
  assert (forall height u x v y, too_short low high height u x v y = true -> ~ moves D q (taken q) u x v y) as short.
  { intros * [potential late%Z.ltb_lt]%andb_prop [_ way%(potential_sound _ potential)]. rewrite paused_sum in way.
    set (least := sum _ _) in late. enough (least <= sum (fun b => overlap b (taken q b) x y) breaks) by lia.
    apply sum_le. intros b between%ranges. clear - between. unfold overlap. lia. }
  destruct cause; cbn [blocks].
  - intros [[done E]%own_sound (b & there & ?)%existsb_exists]%andb_prop. specialize (ranges b there).
    destruct (break_placed solved q b real there) as (_ & _ & _ & clear). specialize (clear o done E). lia.
  - intros [[[[one Ea]%own_sound [two Ec]%own_sound]%andb_prop ?]%andb_prop no%short]%andb_prop.
    destruct (machine_in_turn solved a c one two) as [[_ way]|[_ [? _]]]; [intros -> | | rewrite Ea in way |]; auto;
      lia.
  - intros [[[[done E]%own_sound ?]%andb_prop ?%Z.leb_le]%andb_prop no%short]%andb_prop. apply no. rewrite <- E in *.
    apply (from_depot solved o h); auto. lia.
  - intros [[[done E]%own_sound turn]%andb_prop no%short]%andb_prop. apply no. rewrite <- E in *.
    pose proof (within_limit solved _ done). apply (to_depot solved o h); auto; destruct (comes_home _ _ _); auto; lia.
Qed.

Theorem check_delays_sound steps : check_delays earliest steps <> true.
Proof.
  assert (forall b, In b breaks -> earliest b <= taken q b <= last_start b) as ranges.
  { intros b (_ & ? & ? & _)%(break_placed solved q b real). unfold last_start. lia. }
  revert ranges. generalize earliest.
  induction steps as [|b t cause rest IH]; intros low ranges; [now apply blocks_sound|].
  cbn [check_delays]. intros [early later]%andb_prop.
  destruct (Z_lt_le_dec (taken q b) t); [apply blocks_sound in early | apply IH in later]; auto;
    intros b' between%ranges; unfold but; destruct (same_pause b b') eqn:E; auto; apply same_pause_eq in E as <-;
    clear early later IH; lia.
Qed.
End Least.
