(** Feasibility and makespan. Routes and breaks show that the schedule ends by [L], and the delays of one machine that
    it ends no earlier. *)

From Routeshop Require Import Consequences Dropping Overlap Routes Constraints Least.

Record schedule_hints := {
  index : edge_index;
  routes : Z -> itinerary;
  doer : Z -> Z -> Z;
  last_return : Z;
  last_machine : option (Z * delays)
}.

Definition check_schedule (D : day) (s : roster) (h : schedule_hints) : option Z :=
  let all := operations (shop D) in
  let ops := done_ops s all in
  let L := last_return h in
  if check_day D && check_teams D s (doer h) all
     && check_overlap machine_of (start_of s) ops && check_overlap job_of (start_of s) ops
     && forallb (check_constraint D s (fun q => break_at (routes h q)) ops) (constraints D)
     && check_index (shop D) (index h)
     && forallb (fun q => check_route D (index h) q L (routes h q)) (range 0 (machines (shop D)))
     && forallb (fun o => holds (start_of s) (routes h (machine_of o)) o) ops
     && match last_machine h with
        | None => L =? 0
        | Some (q, steps) => below (machines (shop D)) q && check_delays D s q (L - 1) ops earliest steps
        end
  then Some L else None.

Theorem check_schedule_sound D s h L : check_schedule D s h = Some L -> achieves D s L.
Proof.
  unfold check_schedule. destruct (_ && _) eqn:E; [intros [= <-] | easy].
  apply andb_prop in E as [[[[[[[[ok%check_day_sound shared%check_teams_sound]%andb_prop by_machine]%andb_prop
    by_job]%andb_prop obeyed]%andb_prop indexed]%andb_prop valid]%andb_prop held]%andb_prop least].
  assert (ends_by D s (last_return h)) as in_time.
  { intros q real.
    destruct (check_stays_sound _ _ _ _ _ _ indexed _ _ (all_in_range valid q real)) as (length & ? & ? & ?).
    exists (break_at (routes h q)), length. split; auto. exists (stays_of (routes h q)). repeat split; auto.
    - now intros i v p ?%done_listed%(all_true held)%holds_sound.
    - intros c there. apply (check_constraint_sound D s (fun q => break_at (routes h q))); auto.
      exact (all_true obeyed c there). }
  assert (feasible D s) as feasible.
  { repeat split; auto; [|intros q (? & ? & ? & _)%in_time; eauto].
    intros i q v p j r w p' a%done_listed b%done_listed [[? ?]|[? ?]];
      [apply (check_overlap_sound by_machine _ _ a b) | apply (check_overlap_sound by_job _ _ a b)];
      simpl; congruence. }
  split; [|split]; auto. intros L' earlier. destruct (last_machine h) as [[q steps]|].
  - apply andb_prop in least as [real stuck]. apply Z.nlt_ge. intros early.
    destruct (feasible_fulfils D s (last_return h - 1) ok feasible) as [taken solved].
    { apply (ends_by_later earlier). lia. }
    apply (check_delays_sound _ _ _ _ _ _ solved) in stuck; [easy | red; unfold below in real; lia | apply in_done_ops].
  - destruct (feasible_fulfils D s L' ok feasible earlier) as [taken ?%limit_nonneg]. lia.
Qed.
