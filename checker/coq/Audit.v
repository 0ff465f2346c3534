(** The functions that the driver calls, and what their answers mean in the terms of [Spec.v].

    Nothing is imported here and every name is written in full, so no other file can change what these statements say.
    The build fails unless the last command finds no axiom and nothing admitted. *)

Require Routeshop.Spec Routeshop.Checker Routeshop.Examples Routeshop.DayExamples.

Definition check_schedule := Routeshop.Schedule.Feasible.check_schedule.
Definition check_bound := Routeshop.Checker.check_bound.
Definition check_impossible := Routeshop.Checker.check_impossible.

Definition of_schedule : forall D s hints L,
  check_schedule D s hints = Some L -> Routeshop.Spec.Day.achieves D s L
  := Routeshop.Schedule.Feasible.check_schedule_sound.

Definition of_bound : forall D allowed B proof,
  check_bound D allowed B proof = true -> Routeshop.Spec.Day.lower_bound D B
  := Routeshop.Checker.check_bound_sound.

Definition of_both : forall D s hints allowed L proof,
  check_schedule D s hints = Some L -> check_bound D allowed L proof = true -> Routeshop.Spec.Day.optimal D s L
  := Routeshop.Checker.optimal_sound.

Definition of_conflict : forall D conflict proof,
  check_impossible D conflict proof = true -> Routeshop.Spec.Day.impossible D conflict
  := Routeshop.Checker.check_impossible_sound.

(** Without own depots, teams and constraints, the second half of the specification says what the first does. *)
Definition of_plain_days : forall inst start L,
  let D := Routeshop.Spec.Day.plain inst in
  let s := Routeshop.Spec.Day.all_done start in
  (Routeshop.Spec.Day.feasible D s <-> Routeshop.Spec.feasible inst start) /\
  (Routeshop.Spec.Day.makespan D s L <-> Routeshop.Spec.makespan inst start L) /\
  (Routeshop.Spec.Day.lower_bound D L <-> Routeshop.Spec.lower_bound inst L)
  := Routeshop.Days.Plain.plain_is_the_paper's.

Definition of_plain_answers : forall inst start hints allowed proof L B,
  check_schedule (Routeshop.Spec.Day.plain inst) (Routeshop.Spec.Day.all_done start) hints = Some L ->
  check_bound (Routeshop.Spec.Day.plain inst) allowed B proof = true -> Routeshop.Spec.promise inst start L B
  := Routeshop.Checker.checker_sound.

Definition everything :=
  (of_schedule, of_bound, of_both, of_conflict, of_plain_days, of_plain_answers,
   Routeshop.Examples.all, Routeshop.DayExamples.all).

Print Assumptions everything.
