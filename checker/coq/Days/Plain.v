(** Without own depots, teams and constraints, a day is the problem of Definitions 1 and 2. *)

From Routeshop Require Import Spec Lists Breaks.

(** A machine that drives at full speed and takes no break is everywhere at least as long. *)
Lemma hurried D q taken inst a v R L : depot inst = Day.depot_of D q ->
  (forall u w c, road (Day.shop D) u w c -> road inst u w c) -> Day.stays D q taken a v R L ->
  forall early, early <= a ->
  exists R', stays inst early v R' L /\ forall w x y, Day.present R w x y -> Day.present R' w x y.
Proof.
  intros home roads. induction 1 as [a b|a v b w c next R L ? joined ? _ IH]; intros early ?.
  - exists [(early, depot inst, b)]. rewrite <- home. split; [constructor; lia|].
    intros w x y (? & ? & [[= <- <- <-]|[]] & ? & ?). exists early, b. simpl. intuition lia.
  - destruct (IH (b + c)) as (R' & ? & same); [pose proof (paused_nonneg taken (Day.breaks_of D q) b next); lia|].
    exists ((early, v, b) :: R'). split; [eapply next_stay; eauto; lia|].
    intros u x y (a' & b' & [[= <- <- <-]|?] & ? & ?); [exists early, b; simpl; intuition lia|].
    destruct (same u x y) as (a2 & b2 & ? & ?); [red; eauto | exists a2, b2; simpl; auto].
Qed.

Section Plain.
Variable inst : instance.
Notation D := (Day.plain inst).

Section Schedule.
Variable s : Day.roster.
Hypothesis everything : forall i q v p, operation inst i q v p -> Day.does s i q = true.
Notation start := (Day.start_of s).

Lemma plain_done i q v p : Day.done D s i q v p <-> operation inst i q v p.
Proof. split; [now intros [] | split; eauto]. Qed.

Lemma plain_works q L :
  (exists taken, Day.works D s q taken L) <-> exists R, route inst R L /\ compatible inst start q R.
Proof.
  split.
  - intros (taken & R & walk & fits & _).
    destruct (hurried D q taken inst _ _ _ _ eq_refl (fun _ _ _ H => H) walk 0) as (R' & ? & same); [lia|].
    exists R'. split; auto. now intros i v p ?%plain_done%fits%same.
  - intros (R & walk & fits). exists (fun _ => 0), R. split; [|split; [now intros i v p ?%plain_done%fits | easy]].
    clear fits. red in walk. change (Day.depot_of D q) with (depot inst) at 1.
    generalize (fun _ : Day.pause => 0). intros taken.
    induction walk as [|a v b w c]; [now apply (Day.last_stay D q)|].
    apply Day.next_stay with w c (b + c); auto. simpl. lia.
Qed.

Lemma plain_ends_by L : Day.ends_by D s L <-> ends_by inst start L.
Proof.
  split; intros H q real.
  - destruct (H q real) as (taken & length & ? & ?), (proj1 (plain_works q length)) as (R & ? & ?); eauto.
  - destruct (H q real) as (R & length & ? & ? & ?), (proj2 (plain_works q length)); eauto.
Qed.

Lemma plain_feasible : Day.feasible D s <-> feasible inst start.
Proof.
  split.
  - intros (_ & single & H). repeat split.
    + intros q i j v w p p' ? one%plain_done two%plain_done. apply (single _ _ _ _ _ _ _ _ one two). auto.
    + intros i q r v w p p' ? one%plain_done two%plain_done. apply (single _ _ _ _ _ _ _ _ one two). auto.
    + intros q (taken & length & ?)%H. destruct (proj1 (plain_works q length)); eauto.
  - intros (by_machine & by_job & H). repeat split.
    + intros i q v p ?%plain_done. exists q. split; [eauto | now intros r [? _]].
    + intros i q v p j r w p' [one _] [two _] [[<- ?]|[<- ?]]; [eapply by_machine | eapply by_job]; eauto.
    + intros q (R & length & ?)%H. destruct (proj2 (plain_works q length)); eauto.
Qed.
End Schedule.

(** Each machine is a team by itself, so it does all its operations. *)
Lemma plain_all_done s : Day.feasible D s -> forall i q v p, operation inst i q v p -> Day.does s i q = true.
Proof. intros [shared _] i q v p (r & [same (? & _ & ?)] & _)%shared. simpl in same. now subst. Qed.

Theorem plain_is_the_paper's start L :
  (Day.feasible D (Day.all_done start) <-> feasible inst start) /\
  (Day.makespan D (Day.all_done start) L <-> makespan inst start L) /\
  (Day.lower_bound D L <-> lower_bound inst L).
Proof.
  pose proof (fun start => plain_feasible (Day.all_done start) (fun _ _ _ _ _ => eq_refl)) as same.
  pose proof (fun start => plain_ends_by (Day.all_done start) (fun _ _ _ _ _ => eq_refl)) as equal.
  split; [apply same | split].
  - unfold Day.makespan, makespan. now setoid_rewrite equal.
  - split; intros H.
    + intros other L' ?%same ?%equal. eauto.
    + intros s L' ok in_time. pose proof (plain_all_done s ok).
      apply (H (Day.start_of s)); [now apply plain_feasible | now apply plain_ends_by].
Qed.
End Plain.
