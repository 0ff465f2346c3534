(** The specification accepts a right schedule and rejects wrong ones, so it is not vacuous. *)

From Routeshop Require Import Timing Routes Least Feasible Free Rules Plain DayRules Checker.

(** The depot 0, vertex 1 and vertex 2 lie on a line. Machine 1 skips job 1. *)
Definition line : instance := {|
  depot := 0; directed := false; edges := [(0, 1, 2); (1, 2, 1)]; machines := 2;
  jobs := [ {| location := 1; times := [Some 3; Some 1] |}; {| location := 2; times := [Some 2; None] |} ]
|}.

Definition lookup {A} (l : list A) (default : A) (i : Z) : A := match entry l i with Some x => x | None => default end.

(** A row for each job. *)
Definition starts (rows : list (list Z)) : schedule := fun i q => lookup (lookup rows [] i) 0 q.

Ltac is_operation := split; [red; simpl; lia | eexists; repeat split].
Ltac listed := vm_compute; tauto.

(** * Definition 1 *)

Example a_route : route line [(0, 0, 0); (2, 1, 3); (5, 0, 5)] 5.
Proof.
  apply (next_stay line 0 0 0 1 2); [lia | listed |]. apply (next_stay line 2 1 3 0 2); [lia | listed |].
  now apply (last_stay line).
Qed.

Example no_route_without_an_edge : ~ route line [(0, 0, 0); (3, 2, 3); (6, 0, 6)] 6.
Proof.
  intros H. inversion H as [|? ? ? w c ? ? _ joined rest]. assert (w = 2) as -> by now inversion rest.
  vm_compute in joined. intuition congruence.
Qed.

Example no_route_that_stays_away : ~ route line [(0, 0, 0); (2, 1, 3)] 3.
Proof. unfold route. intros H. repeat match goal with H : stays _ _ _ _ _ |- _ => inversion_clear H end. Qed.

(** * A right schedule, which the checker shows to be optimal *)

(** A route, which of its stays holds each job, and when a break begins. *)
Definition along (R : list stay) (holding : list Z) (break : Z) : itinerary :=
  Build_itinerary (size R) (lookup R (0, 0, 0)) (lookup holding 0) (fun _ => break).
Definition from_depot : radii := Build_radii (lookup [0; 2; 3] 0) (lookup [0; 2; 3] 0).

Example right_schedule : promise line (starts [[6; 2]; [3]]) 11 11.
Proof.
  pose (first := along [(0, 0, 0); (2, 1, 2); (3, 2, 5); (6, 1, 9); (11, 0, 11)] [3; 2] 0).
  pose (second := along [(0, 0, 0); (2, 1, 3); (5, 0, 5)] [1] 0).
  pose (table := Build_edge_index 2 (lookup (edges line) (0, 0, 0)) (fun u v _ => Z.min u v)).
  pose (last := Stuck (Homeward (Build_op 0 0 1 3) 10 (lookup [2; 0; 1] 0))).
  now apply (checker_sound _ _ (Build_schedule_hints table (lookup [first] second) (fun _ q => q) 11 (Some (0, last)))
                           [] (Common (ByFreeRule (Build_free_proof false 0 2 from_depot)))).
Qed.

Example not_home_earlier : ~ ends_by line (starts [[6; 2]; [3]]) 10.
Proof. destruct right_schedule as (_ & [_ least] & _). intros ?%least. lia. Qed.

Example no_higher_bound : ~ lower_bound line 12.
Proof. destruct right_schedule as (feasible & [in_time _] & _). intros H. specialize (H _ _ feasible in_time). lia. Qed.

(** * Wrong schedules *)

Example machine_overlap : ~ feasible line (starts [[4; 2]; [3]]).
Proof. intros (H & _). destruct (H 0 0 1 1 2 3 2) as [E|E]; [easy | is_operation | is_operation | now apply E ..]. Qed.

Example job_overlap : ~ feasible line (starts [[6; 8]; [3]]).
Proof.
  intros (_ & H & _). destruct (H 0 0 1 1 1 3 1) as [E|E]; [easy | is_operation | is_operation | now apply E ..].
Qed.

(** If machine 0 has two jobs, it can travel from one to the other. *)
Lemma travels inst start i j v w p p' : feasible inst start -> operation inst i 0 v p -> operation inst j 0 w p' ->
  reach inst (depot inst) v (start i 0) /\
  (v = w \/ reach inst v w (start j 0 - start i 0 - p) \/ reach inst w v (start i 0 - start j 0 - p')).
Proof.
  intros (_ & _ & H) one two. destruct (H 0 (proj1 one)) as (R & L & walk & fits).
  destruct (fits _ _ _ one) as (a & b & here & ? & ?), (fits _ _ _ two) as (a' & b' & there & ? & ?). split.
  - apply (reach_later _ (proj1 (stay_reached walk _ _ _ here))). lia.
  - destruct (stays_apart walk _ _ _ _ _ _ here there) as [?|[way|way]]; [auto | right; left | right; right];
      apply (reach_later _ way); lia.
Qed.

Ltac too_far heights way := eapply (potential_sound _ (height := lookup heights 0)) in way; [now apply way | easy].

Example starts_before_arrival : ~ feasible line (starts [[6; 2]; [2]]).
Proof. intros H. destruct (travels _ _ 1 0 2 1 2 3 H) as [way _]; [is_operation .. | too_far [0; 2; 3] way]. Qed.

Example no_time_to_travel : ~ feasible line (starts [[5; 2]; [3]]).
Proof.
  intros H. destruct (travels _ _ 1 0 2 1 2 3 H) as [_ [?|[way|way]]]; [is_operation .. | easy | |];
    too_far [3; 1; 0] way.
Qed.

(** A one-way ring, on which only the road from 1 to 2 takes no time. *)
Definition ring : instance := {|
  depot := 0; directed := true; edges := [(0, 1, 1); (1, 2, 0); (2, 0, 1)]; machines := 1;
  jobs := [ {| location := 1; times := [Some 1] |}; {| location := 2; times := [Some 1] |} ]
|}.

Example with_the_traffic : feasible ring (starts [[1]; [2]]) /\ makespan ring (starts [[1]; [2]]) 4.
Proof.
  pose (round := along [(0, 0, 0); (1, 1, 2); (2, 2, 3); (4, 0, 4)] [1; 2] 0).
  pose (table := Build_edge_index 3 (lookup (edges ring) (0, 0, 0)) (fun u _ _ => u)).
  pose (last := Stuck (Homeward (Build_op 1 0 2 1) 3 (lookup [1; 0; 0] 0))).
  enough (promise ring (starts [[1]; [2]]) 4 0) as (? & ? & _) by easy.
  now apply (checker_sound _ _ (Build_schedule_hints table (fun _ => round) (fun _ q => q) 4 (Some (0, last))) []
                           (Common Negative)).
Qed.

Example against_the_traffic : ~ feasible ring (starts [[2]; [1]]).
Proof.
  intros H. destruct (travels _ _ 1 0 2 1 1 1 H) as [_ [?|[way|way]]]; [is_operation .. | easy | |].
  - too_far [1; 2; 0] way.
  - too_far [0; 0; 0] way.
Qed.

Definition all :=
  (a_route, no_route_without_an_edge, no_route_that_stays_away, right_schedule, not_home_earlier, no_higher_bound,
   machine_overlap, job_overlap, starts_before_arrival, no_time_to_travel, with_the_traffic, against_the_traffic).
