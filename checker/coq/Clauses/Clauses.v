(** The clause rule of docs/clause-proofs.md. *)

From Routeshop Require Import Consequences Equal Tidy Model Knowledge Lemmas Moments Idle Givens.

(** [reason n] gives the clause with the number [n] below 0. The jobs and the machines are in the proof's order. *)
Record clause_proof := {
  subject : model;
  job_order : list Z;
  machine_rank : Z -> Z;
  reason : Z -> given;
  lemmas : derivation
}.

Definition same_literal (l l' : literal) : bool :=
  (snd l =? snd l') &&
  match fst l, fst l' with
  | Start a, Start b | Minus a, Minus b => a =? b
  | Between a b, Between c e => (a =? c) && (b =? e)
  | _, _ => false
  end.

Lemma same_literal_eq l l' : same_literal l l' = true -> l = l'.
Proof. destruct l as [[] ?], l' as [[] ?]; unfold same_literal; simpl; intros; try lia; repeat f_equal; lia. Qed.

Section Clauses.
Variables (D : day) (limit : option Z) (p : clause_proof).
Notation M := (subject p).
Notation numbers := (range (first_clause (lemmas p)) 0).

Definition first_ranges : list literal := flat_map (first_range D limit M) (range 0 (item_count M)).

Definition is_given (n : Z) : bool :=
  match clause_of D limit M (job_order p) (machine_rank p) (reason p n) with
  | Some literals => same_list same_literal literals (clause (lemmas p) n)
  | None => false
  end.

Definition check_clauses : bool :=
  check_model D M && forallb is_given numbers && check_lemmas M (lemmas p) first_ranges.

Theorem check_clauses_sound : check_clauses = true -> ruled_out D limit.
Proof.
  intros [[checked givens]%andb_prop derived]%andb_prop s taken L limited. revert s taken.
  apply (tidy_suffices D (job_order p) (machine_rank p)). intros s taken in_order solved.
  destruct (starts_exist D M s taken checked solved (first_ranges ++ flat_map (clause (lemmas p)) numbers))
    as (start & facts & far).
  revert derived. apply (check_lemmas_sound _ _ _ facts).
  - apply Forall_forall. intros l there. apply far; [auto with datatypes|]. revert l there.
    apply Forall_forall, Forall_flat_map, Forall_forall. intros a _.
    now apply (first_range_sound D limit M checked solved).
  - intros n there%in_range. pose proof (all_true givens n there) as H. unfold is_given in H.
    destruct (clause_of _ _ _ _ _ _) eqn:E; [|easy]. apply (same_list_eq _ same_literal_eq) in H as ->.
    apply (clause_of_sound D limit M _ _ checked solved limited), Exists_exists in E as (l & ? & ?); auto.
    apply Exists_exists. exists l. split; auto. apply far; auto. apply in_or_app. right. apply in_flat_map. eauto.
Qed.
End Clauses.
