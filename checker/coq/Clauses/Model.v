(** The operations and breaks that a clause proof speaks of, and all that its steps assume of their starts. *)

From Routeshop Require Import Sane Places Metric Pairs Pauses.

(** The [task] of a break gives only its machine and its duration. *)
Record item := { task : op; own_place : Z; depot_place : Z; as_break : option pause }.

Record model := { points : places; item_count : Z; item_at : Z -> item }.

(** Two different operations of one job or of one machine, or a break and something else of its machine. *)
Definition clash (x y : item) : bool :=
  let together := machine_of (task x) =? machine_of (task y) in
  match as_break x, as_break y with
  | None, None => xorb (job_of (task x) =? job_of (task y)) together
  | Some b, Some b' => together && in_turn b b'
  | _, _ => together
  end.

Section Model.
Variable M : model.

Definition item_of (a : Z) : item := item_at M (clamp (item_count M) a).
Definition op_of (a : Z) : op := task (item_of a).
Definition is_work (a : Z) : bool := match as_break (item_of a) with None => true | Some _ => false end.
Definition crew_of (a : Z) : Z := machine_of (op_of a).
Definition place (a : Z) : Z := own_place (item_of a).
Definition takes (a : Z) : Z := time (op_of a).
Definition dist : Z -> Z -> Z := metric (points M).

(** A break may be taken anywhere. *)
Definition gap (a b : Z) : Z :=
  let x := item_of a in let y := item_of b in
  match as_break x, as_break y with
  | None, None => time (task x) + dist (own_place x) (own_place y)
  | _, _ => time (task x)
  end.

Lemma gap_is a b : gap a b = takes a + if is_work a && is_work b then dist (place a) (place b) else 0.
Proof. unfold gap, is_work, takes, op_of, place. do 2 destruct (as_break _); simpl; lia. Qed.

Definition shares (a b : Z) : bool := clash (item_of a) (item_of b).
Definition exclusive (l : list Z) : bool := all_pairs clash (map item_of l).

Lemma exclusive_is l : exclusive l = all_pairs shares l.
Proof. exact (all_pairs_map clash item_of l). Qed.

Lemma shares_sym a b : shares a b = shares b a.
Proof.
  unfold shares, clash, in_turn. rewrite (Z.eqb_sym (machine_of _)), (Z.eqb_sym (job_of _)).
  do 2 destruct (as_break _); auto. now rewrite orb_comm.
Qed.

Lemma shares_self a : is_work a = true -> shares a a = false.
Proof. unfold is_work, shares, clash. destruct (as_break _); [easy|]. now rewrite !Z.eqb_refl. Qed.

Lemma shares_break x a : is_work x = false -> shares x a = true -> crew_of x = crew_of a.
Proof. unfold is_work, shares, clash, crew_of, op_of. do 2 destruct (as_break _); lia. Qed.

Variable s : Z -> Z.

Definition ahead (a b : Z) : Prop := s a + gap a b <= s b.

(** Different breaks of machine [q]. *)
Definition breaks_for (q : Z) (K : list Z) : Prop :=
  all_pairs shares K = true /\ forall x, In x K -> is_work x = false /\ crew_of x = q.

Record timed : Prop := {
  dist_metric : is_metric dist;
  takes_nonneg : forall a, 0 <= takes a;
  one_ahead : forall a b, shares a b = true -> ahead a b \/ ahead b a;
  drives_beside : forall K a b, is_work a = true -> is_work b = true -> shares a b = true ->
    breaks_for (crew_of a) K -> breaks_for (crew_of b) K -> ahead a b -> leads s takes dist place K a b
}.

Lemma gap_le a b : timed -> 0 <= takes a <= gap a b.
Proof.
  intros facts. pose proof (takes_nonneg facts a). pose proof (d_nonneg _ (dist_metric facts) (place a) (place b)).
  rewrite gap_is. destruct (_ && _); lia.
Qed.
End Model.
