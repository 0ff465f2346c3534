(** Teams and the four kinds of constraint, checked on the operations that are done. *)

From Routeshop Require Import Consequences.

Definition done_ops (s : roster) (ops : list op) : list op := filter (fun o => does s (job_of o) (machine_of o)) ops.

Lemma in_done_ops D s o : In o (done_ops s (operations (shop D))) <-> performed D s o.
Proof. apply filter_In. Qed.

Lemma done_listed {D s i q v p} : done D s i q v p -> In (Build_op i q v p) (done_ops s (operations (shop D))).
Proof. intros. now apply in_done_ops, performed_done. Qed.

Section Checks.
Variables (D : day) (s : roster).
Notation begins := (begins (start_of s)).
Notation ends := (ends (start_of s)).

(** [doer i t] is the machine of team [t] that does job [i]. *)
Definition check_teams (doer : Z -> Z -> Z) (ops : list op) : bool :=
  forallb (fun o =>
    let i := job_of o in let t := team_of D (machine_of o) in let r := doer i t in
    if does s i (machine_of o) then r =? machine_of o
    else does s i r && (team_of D r =? t) && existsb (fun o' => (job_of o' =? i) && (machine_of o' =? r)) ops) ops.

Lemma check_teams_sound doer : check_teams doer (operations (shop D)) = true -> shared_out D s.
Proof.
  intros H i q v p own. exists (doer i (team_of D q)). split.
  - pose proof (all_true H _ (operation_listed own)) as found. simpl in found. destruct (does s i q) eqn:?.
    + apply Z.eqb_eq in found as ->. split; auto. now exists p.
    + apply andb_prop in found
      as [[? ?%Z.eqb_eq]%andb_prop (o & there & [job%Z.eqb_eq E%Z.eqb_eq]%andb_prop)%existsb_exists].
      split; auto. exists (time o). split; auto.
      pose proof (same_job_same_site there (operation_listed own) job) as near.
      apply in_operations in there. now rewrite job, E, near in there.
  - intros r [<- (p' & other%operation_listed%(all_true H) & E)]. simpl in other. rewrite E in other. lia.
Qed.

Definition named (i : Z) (w : who) (ops : list op) : list op :=
  filter (fun o => (job_of o =? i) && names D w (machine_of o)) ops.

Definition check_constraint (taken : Z -> pause -> Z) (ops : list op) (c : constraint) : bool :=
  match c with
  | Window i w within => forallb (fun o => covers within (begins o) (ends o)) (named i w ops)
  | Order i w j w' lag =>
    let later := named j w' ops in forallb (fun a => forallb (fun c => ends a + lag <=? begins c) later) (named i w ops)
  | Shift w within => forallb (fun o => negb (names D w (machine_of o)) || covers within (begins o) (ends o)) ops
  | Break w b =>
    forallb (fun q => negb (names D w q) || (earliest b <=? taken q b) && (taken q b + duration b <=? latest b))
            (range 0 (machines (shop D)))
    && forallb (fun o => negb (names D w (machine_of o)) ||
                         let t := taken (machine_of o) b in (ends o <=? t) || (t + duration b <=? begins o)) ops
  end.

Lemma named_listed {i w q v p} : names D w q = true -> done D s i q v p ->
  In (Build_op i q v p) (named i w (done_ops s (operations (shop D)))).
Proof. intros E ?%done_listed. apply filter_In. simpl. now rewrite Z.eqb_refl, E. Qed.

Lemma check_constraint_sound taken q R L c : machine (shop D) q -> In c (constraints D) ->
  check_constraint taken (done_ops s (operations (shop D))) c = true ->
  (forall within t, In within (shifts_of D q) -> 0 <= t < L ->
     inside within t (t + 1) \/ present R (depot_of D q) t (t + 1)) ->
  obeys D s q (taken q) R L c.
Proof.
  intros real there H nights. destruct c; intros E.
  - now intros v p ?%(named_listed E)%(all_true H)%covers_inside.
  - intros v p r v' p' first%(named_listed E)%(all_true H) E' ?%(named_listed E')%(all_true first). now apply Z.leb_le.
  - split; [|intros; apply nights; auto; apply in_shifts_of; eauto].
    intros i v p own%done_listed%(all_true H). simpl in own. rewrite E in own. now apply covers_inside.
  - apply andb_prop in H as [placed clear]. apply (all_in_range placed) in real. rewrite E in real.
    repeat split; try (simpl in real; lia).
    intros i v p own%done_listed%(all_true clear). unfold Operations.ends, Operations.begins in own. simpl in own.
    rewrite E in own. red. lia.
Qed.
End Checks.
