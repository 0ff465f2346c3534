(** What a feasible schedule says about the operations and breaks of a model. *)

From Routeshop Require Import Consequences Equal Places Metric Pairs Pauses Model.

Definition is_operation (inst : instance) (o : op) : bool :=
  below (machines inst) (machine_of o) &&
  match entry (jobs inst) (job_of o) with
  | Some J =>
    (location J =? site o) && match entry (times J) (machine_of o) with Some (Some p) => p =? time o | _ => false end
  | None => false
  end.

Lemma is_operation_sound inst o : is_operation inst o = true -> In o (operations inst).
Proof.
  unfold is_operation, below. intros H. apply in_operations. split; [red; lia|].
  destruct (entry (jobs inst) _) as [J|]; [exists J | lia]. destruct (entry (times J) _) as [[p|]|]; try lia.
  repeat split; repeat f_equal; lia.
Qed.

Section Moments.
Variables (D : day) (M : model).

Definition job_at (a : Z) : Z := job_of (op_of M a).
Definition pause_of (a : Z) : pause := match as_break (item_of M a) with Some b => b | None => Build_pause 0 0 0 end.
Definition way_out (a : Z) : Z := dist M (depot_place (item_of M a)) (place M a).
Definition way_home (a : Z) : Z := dist M (place M a) (depot_place (item_of M a)).

Definition check_item (x : item) : bool :=
  let o := task x in let q := machine_of o in
  match as_break x with
  | None => is_operation (shop D) o && (spot (points M) (own_place x) =? site o)
            && (spot (points M) (depot_place x) =? depot_of D q)
  | Some b => below (machines (shop D)) q && (time o =? duration b) && existsb (same_pause b) (breaks_of D q)
  end.

Definition check_model : bool :=
  (1 <=? item_count M) && check_metric (shop D) (points M)
  && forallb (fun a => check_item (item_at M a)) (range 0 (item_count M)).

Variables (s : roster) (taken : Z -> pause -> Z).

(** Every break is taken. *)
Definition happens (a : Z) : bool := negb (is_work M a) || does s (job_at a) (crew_of M a).
Definition moment (a : Z) : Z :=
  if is_work M a then begins (start_of s) (op_of M a) else taken (crew_of M a) (pause_of a).
Definition is_done (a : Z) : Prop := is_work M a = true /\ happens a = true.

Notation enclosed := (enclosed moment (takes M)).
Notation finish a := (moment a + takes M a).

Context {L : Z} (checked : check_model = true) (solved : fulfils D s taken L).

Lemma model_metric : check_metric (shop D) (points M) = true.
Proof. now apply andb_prop in checked as [[_ ?]%andb_prop _]. Qed.

Lemma model_is_metric : is_metric (dist M).
Proof. exact (metric_is_metric model_metric). Qed.

Lemma model_items a : check_item (item_of M a) = true.
Proof. apply andb_prop in checked as [[some%Z.leb_le _]%andb_prop all]. now apply (all_in_range all), clamp_range. Qed.

Lemma work_facts {a} : is_work M a = true ->
  In (op_of M a) (operations (shop D)) /\ site (op_of M a) = spot (points M) (place M a) /\
  depot_of D (crew_of M a) = spot (points M) (depot_place (item_of M a)).
Proof.
  pose proof (model_items a) as H. unfold check_item, is_work in *. destruct (as_break _); [easy|].
  now apply andb_prop in H as [[?%is_operation_sound ?%Z.eqb_eq]%andb_prop ?%Z.eqb_eq].
Qed.

Lemma break_facts {x} : is_work M x = false ->
  machine (shop D) (crew_of M x) /\ In (pause_of x) (breaks_of D (crew_of M x)) /\
  takes M x = duration (pause_of x) /\ moment x = taken (crew_of M x) (pause_of x) /\ happens x = true.
Proof.
  pose proof (model_items x) as H. unfold moment, happens. intros E. rewrite E.
  unfold check_item, is_work, pause_of, below in *. destruct (as_break _); [|easy].
  apply andb_prop in H as [[? ?%Z.eqb_eq]%andb_prop (? & ? & <-%same_pause_eq)%existsb_exists].
  split; [unfold machine, crew_of, op_of; lia | easy].
Qed.

Lemma done_facts {a} : is_done a ->
  performed D s (op_of M a) /\ begins (start_of s) (op_of M a) = moment a /\ ends (start_of s) (op_of M a) = finish a.
Proof. unfold is_done, happens, moment. intros [E H]. rewrite E in *. repeat split; auto. now apply work_facts. Qed.

Lemma done_in_time {a} : is_done a -> 0 <= moment a /\ finish a <= L.
Proof. intros (?%(within_limit solved) & <- & <-)%done_facts. easy. Qed.

Lemma break_in_span {x} : is_work M x = false ->
  0 <= takes M x /\ earliest (pause_of x) <= moment x /\ finish x <= latest (pause_of x).
Proof. intros (real & ?%(break_placed solved _ _ real) & -> & -> & _)%break_facts. easy. Qed.

Lemma time_taken a : 0 <= takes M a.
Proof.
  destruct (is_work M a) eqn:E; [|now apply break_in_span].
  apply (time_nonneg _ (shop_sensible _ (is_sane _ _ _ _ solved))), work_facts, E.
Qed.

Lemma break_clear {x a} : is_work M x = false -> is_done a -> crew_of M x = crew_of M a ->
  finish a <= moment x \/ finish x <= moment a.
Proof.
  intros (real & (_ & _ & _ & clear)%(break_placed solved _ _ real) & -> & -> & _)%break_facts
    (? & <- & <-)%done_facts ?.
  now apply clear.
Qed.

Lemma breaks_share x y : is_work M x = false -> is_work M y = false ->
  shares M x y = (crew_of M x =? crew_of M y) && in_turn (pause_of x) (pause_of y).
Proof. unfold is_work, shares, clash, pause_of. now do 2 destruct (as_break _). Qed.

Lemma works_share a b : is_work M a = true -> is_work M b = true ->
  shares M a b = xorb (job_at a =? job_at b) (crew_of M a =? crew_of M b).
Proof. unfold is_work, shares, clash. now do 2 destruct (as_break _). Qed.

(** A sum over different breaks is at most that over all of the machine's. *)
Lemma sum_breaks (f : pause -> Z) {q K} : breaks_for M q K -> (forall b, In b (breaks_of D q) -> 0 <= f b) ->
  (forall b, duration b = 0 -> f b = 0) -> sum (fun x => f (pause_of x)) K <= sum f (breaks_of D q).
Proof.
  intros [apart own] nonneg empty. rewrite <- sum_map. apply sum_in_turn; auto.
  - change (all_pairs in_turn (map pause_of K) = true). rewrite all_pairs_map. apply (all_pairs_weaken _ _ _ apart).
    intros x y [? _]%own [? _]%own. rewrite breaks_share by easy. now intros [_ ?]%andb_prop.
  - now intros b (x & <- & [?%break_facts <-]%own)%in_map_iff.
  - intros b (x & <- & [E _]%own)%in_map_iff ?. apply empty. pose proof (break_in_span E).
    apply break_facts in E as (_ & _ & ? & _). lia.
Qed.

Lemma breaks_total {q K} : breaks_for M q K -> sum (takes M) K <= sum (fun b => Z.abs (duration b)) (breaks_of D q).
Proof.
  intros own. etransitivity; [|apply (sum_breaks _ own); intros; lia].
  apply sum_le. intros x [(_ & _ & -> & _)%break_facts _]%own. lia.
Qed.

Lemma has_room {q u x v y K} : moves D q (taken q) (spot (points M) u) x (spot (points M) v) y -> breaks_for M q K ->
  x + dist M u v + enclosed K x y <= y.
Proof.
  intros [_ way%(metric_sound model_metric)] own. fold (dist M u v) in way.
  enough (enclosed K x y <= paused (breaks_of D q) (taken q) x y) by lia. rewrite paused_sum. unfold overlap.
  etransitivity; [|apply (sum_breaks _ own); intros; lia]. apply sum_le.
  intros k [(_ & _ & -> & -> & _)%break_facts <-]%own. destruct (_ && _) eqn:?; lia.
Qed.

Lemma no_breaks q : breaks_for M q [].
Proof. easy. Qed.

Theorem sets_off {a K} h t : is_done a -> breaks_for M (crew_of M a) K -> sets_out D (crew_of M a) h = true ->
  t <= h <= moment a -> t + way_out a + enclosed K t (moment a) <= moment a.
Proof.
  intros there own turn.
  destruct (done_facts there) as (real & <- & _), (work_facts (proj1 there)) as (_ & here & home).
  intros way%(from_depot solved _ _ _ real turn). fold (crew_of M a) in way. rewrite here, home in way.
  exact (has_room way own).
Qed.

Theorem returns {a K} h t : is_done a -> breaks_for M (crew_of M a) K ->
  comes_home D (crew_of M a) h = true \/ L <= h ->
  finish a <= h <= t -> finish a + way_home a + enclosed K (finish a) t <= t.
Proof.
  intros there own turn.
  destruct (done_facts there) as (real & _ & <-), (work_facts (proj1 there)) as (_ & here & home).
  intros way%(to_depot solved _ _ _ real turn). fold (crew_of M a) in way. rewrite here, home in way.
  exact (has_room way own).
Qed.

Theorem one_leads {a b K} : is_done a -> is_done b -> shares M a b = true ->
  breaks_for M (crew_of M a) K -> breaks_for M (crew_of M b) K ->
  leads moment (takes M) (dist M) (place M) K a b \/ leads moment (takes M) (dist M) (place M) K b a.
Proof.
  intros one two shared own own'. rewrite works_share in shared by (apply one || apply two). unfold leads.
  destruct (work_facts (proj1 one)) as (_ & here & _), (work_facts (proj1 two)) as (_ & there & _).
  apply done_facts in one as (one & Ba & Ea), two as (two & Bb & Eb).
  assert (op_of M a <> op_of M b) as differ
    by (intros E; unfold job_at, crew_of in shared; now rewrite E, !Z.eqb_refl in shared).
  destruct (Z.eqb_spec (crew_of M a) (crew_of M b)) as [same|other].
  - destruct (machine_in_turn solved _ _ one two differ same) as [[_ way]|[_ way]]; [left | right];
      rewrite here, there, ?Ba, ?Bb, ?Ea, ?Eb in way; exact (has_room way own).
  - destruct K as [|x K]; [|destruct other; transitivity (crew_of M x); [symmetry; apply own | apply own']; now left].
    rewrite xorb_false_r in shared. apply Z.eqb_eq in shared.
    pose proof (same_job_same_site (proj1 one) (proj1 two) shared) as near. rewrite here, there in near.
    assert (dist M (place M a) (place M b) <= 0 /\ dist M (place M b) (place M a) <= 0)
      by (split; apply (metric_sound model_metric); rewrite near; now constructor).
    pose proof (job_in_turn solved _ _ one two differ shared). cbn [Pauses.enclosed sum]. lia.
Qed.

Theorem one_first a b : happens a = true -> happens b = true -> shares M a b = true ->
  ahead M moment a b \/ ahead M moment b a.
Proof.
  intros one two shared. unfold ahead. rewrite !gap_is. destruct (is_work M a) eqn:Ea, (is_work M b) eqn:Eb; cbn [andb].
  - pose proof (one_leads (conj Ea one) (conj Eb two) shared (no_breaks _) (no_breaks _)) as H.
    unfold leads in H. cbn [Pauses.enclosed sum] in H. lia.
  - rewrite shares_sym in shared. pose proof (break_clear Eb (conj Ea one) (shares_break _ _ _ Eb shared)). lia.
  - pose proof (break_clear Ea (conj Eb two) (shares_break _ _ _ Ea shared)). lia.
  - rewrite breaks_share in shared by easy. pose proof (break_in_span Ea). pose proof (break_in_span Eb).
    unfold in_turn in shared. lia.
Qed.
End Moments.
