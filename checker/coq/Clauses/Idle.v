(** An operation that is not done counts as starting long before all that happens, and far from the others. *)

From Routeshop Require Import Consequences Metric Pauses Model Knowledge Moments.

Lemma bounded {A} (f : A -> Z) l x : In x l -> f x <= sum (fun y => Z.abs (f y)) l.
Proof. intros there. etransitivity; [|apply (sum_member _ _ _ there)]; intros; simpl; lia. Qed.

Section Idle.
Variables (D : day) (M : model) (s : roster) (taken : Z -> pause -> Z).
Notation happens := (happens M s).
Notation moment := (moment M s taken).
Notation number := (clamp (item_count M)).

(** The literal holds once "long before" is long enough. *)
Definition surely (l : literal) : Prop :=
  match l with
  | (Start a, x) => happens a = true /\ x <= moment a
  | (Minus a, x) => happens a = false \/ x <= - moment a
  | (Between a b, x) => happens b = true /\ (happens a = false \/ x <= moment b - moment a)
  end.

Definition stretched (far a : Z) : Z := if happens a then moment a else - far - far * number a.

Definition need (l : literal) : Z :=
  match l with (Between _ b, x) => x - moment b | (_, x) => x end.

Context {L : Z} (checked : check_model D M = true) (solved : fulfils D s taken L).

Lemma number_range a : 0 <= number a < item_count M.
Proof. apply clamp_range. now apply andb_prop in checked as [[?%Z.leb_le _]%andb_prop _]. Qed.

Lemma surely_holds far l : 0 <= far -> need l <= far -> surely l -> holds (stretched far) l.
Proof.
  intros positive.
  assert (forall a, 0 <= far * number a) as early by (intros; apply Z.mul_nonneg_nonneg, number_range; easy).
  destruct l as [[a|a|a b] x]; unfold holds, stretched; cbn [need surely value fst snd]; specialize (early a);
    destruct (happens a); try destruct (happens b); lia.
Qed.

(** Room for the gap from [a] to [b], and for all breaks. *)
Definition room (a b : Z) : Z := gap M a b + sum (fun x => Z.abs (duration x)) (breaks_of D (crew_of M a)).

Section Timed.
Variable far : Z.
Hypothesis enough_room : forall a b, room a b + Z.abs (moment b) < far.
Notation start := (stretched far).
Let nonneg := time_taken D M s taken checked solved.
Let metrical := model_is_metric D M checked.

Lemma gap_within a b : 0 <= gap M a b <= room a b.
Proof.
  pose proof (nonneg a). pose proof (d_nonneg _ metrical (place M a) (place M b)).
  pose proof (sum_nonneg (fun x => Z.abs (duration x)) (breaks_of D (crew_of M a)) (fun _ _ => Z.abs_nonneg _)).
  unfold room. rewrite gap_is. destruct (_ && _); lia.
Qed.

Lemma far_apart a b : shares M a b = true ->
  (happens a = true /\ happens b = true) \/ start a + room a b < start b \/ start b + room b a < start a.
Proof.
  intros shared. pose proof (enough_room a b). pose proof (enough_room b a). pose proof (gap_within a b).
  pose proof (number_range a) as [? _]. pose proof (number_range b) as [? _]. assert (0 <= far) by lia.
  assert (0 <= far * number a /\ 0 <= far * number b) by (split; now apply Z.mul_nonneg_nonneg).
  unfold stretched. destruct (happens a) eqn:E, (happens b); [now left | right; lia .. | right].
  destruct (Z.lt_total (number a) (number b)) as [less|[same|less]];
    [|exfalso|]; try (apply Zlt_le_succ, (Z.mul_le_mono_nonneg_l _ _ far) in less; lia).
  unfold shares, item_of in shared. rewrite <- same in shared. change (shares M a a = true) in shared.
  rewrite shares_self in shared; [easy|]. unfold Moments.happens in E. now destruct (is_work M a).
Qed.

Lemma stretched_timed : timed M start.
Proof.
  split; auto.
  - intros a b shared. pose proof (gap_within a b). pose proof (gap_within b a).
    destruct (far_apart a b shared) as [[one two]|?]; [|unfold ahead; lia].
    unfold ahead, stretched. rewrite one, two. exact (one_first D M s taken checked solved a b one two shared).
  - intros K a b Ea Eb shared own own'. pose proof (gap_within a b) as ab. pose proof (gap_within b a) as ba.
    unfold ahead, leads. intros first. pose proof (gap_is M a b) as G. rewrite Ea, Eb in G. cbn [andb] in G.
    destruct (far_apart a b shared) as [[one two]|[?|?]]; [| |lia].
    + assert (forall x y, enclosed start (takes M) K x y = enclosed moment (takes M) K x y) as ->.
      { intros. apply sum_ext. intros k [(_ & _ & _ & _ & E)%(break_facts D M s taken checked) _]%own.
        unfold stretched. now rewrite E. }
      unfold stretched in *. rewrite one, two in *.
      destruct (one_leads D M s taken checked solved (conj Ea one) (conj Eb two) shared own own') as [|back]; [easy|].
      pose proof (enclosed_bounds moment _ nonneg K (moment b + takes M b) (moment a)).
      pose proof (d_nonneg _ metrical (place M b) (place M a)). pose proof (nonneg a). pose proof (nonneg b).
      red in back. rewrite (enclosed_none _ _ nonneg); lia.
    + pose proof (enclosed_bounds start _ nonneg K (start a + takes M a) (start b)).
      pose proof (breaks_total D M s taken checked solved own). unfold room in *. lia.
Qed.
End Timed.

Theorem starts_exist literals : exists start, timed M start /\ forall l, In l literals -> surely l -> holds start l.
Proof.
  set (all := range 0 (item_count M)). set (span := fun e => room (fst e) (snd e) + Z.abs (moment (snd e))).
  pose proof (bounded span (list_prod all all)) as pairs. pose proof (bounded need literals) as named.
  exists (stretched (1 + Z.abs (sum (fun e => Z.abs (span e)) (list_prod all all))
                     + Z.abs (sum (fun l => Z.abs (need l)) literals))).
  split; [apply stretched_timed | intros l ?%named; apply surely_holds; lia].
  intros a b. specialize (pairs (number a, number b) ltac:(apply in_prod; apply in_range, number_range)).
  enough (span (number a, number b) = room a b + Z.abs (moment b)) by lia.
  unfold span, room, gap, Moments.moment, pause_of, crew_of, is_work, op_of, item_of. cbn [fst snd].
  now rewrite !(clamp_same _ _ (number_range _)).
Qed.
End Idle.
