(** Lemmas, each with the hints that prove it. The clauses that the instance gives have the numbers below 0. *)

From Routeshop Require Import Lists Model Knowledge Steps Crowds Sequences.

(** [g] is the number of a base. *)
Inductive hint :=
| Earlier (n : Z)
| Push (a b : Z)
| Differ (a b x : Z)
| Chain (a : Z) (rest : list Z)
| Cycle (a : Z) (rest : list Z)
| Before (g o a : Z) (rest : list Z)
| After (g o a : Z) (rest : list Z)
| Overload (g a : Z) (rest : list Z)
| Tours (q a b : Z) (pairs : list (Z * Z)).

Record derivation := {
  base_count : Z;
  bases : Z -> base;
  tours : option tour_list;
  first_clause : Z;
  lemma_count : Z;
  clause : Z -> list literal;
  hints : Z -> list hint
}.

Section Lemmas.
Variables (M : model) (p : derivation).

(** A hint of lemma number [n]. *)
Definition follow (n : Z) (h : hint) (k : knowledge) : outcome :=
  match h with
  | Earlier i => provided ((first_clause p <=? i) && (i <? n)) (propagate (clause p i) k)
  | Push a b => push_order M a b k
  | Differ a b x => push a b x k
  | Chain a rest => chain M a a rest k
  | Cycle a rest => cycle a rest k
  | Before g o a rest => provided (below (base_count p) g) (before M (bases p g) k a rest o)
  | After g o a rest => provided (below (base_count p) g) (after M (bases p g) k a rest o)
  | Overload g a rest => provided (below (base_count p) g) (overload M (bases p g) k a rest)
  | Tours q a b pairs => match tours p with Some T => by_tours M T q a b pairs k | None => Stuck end
  end.

Definition attempt (n : Z) (k : knowledge) : outcome :=
  each (follow n) (hints p n) (each (fun l => learn (opposite M l)) (clause p n) (Known k)).

(** The number of the first lemma that fails. It is [None] if the last lemma, which has no literal, is proved, or
    once there is a contradiction in [r], which is what is known for good. *)
Fixpoint first_failure (n : Z) (fuel : nat) (r : outcome) : option Z :=
  match fuel, r with
  | _, Contradiction => None
  | S fuel, Known k =>
    match attempt n k, clause p n with
    | Contradiction, [] => if n + 1 =? lemma_count p then None else first_failure (n + 1) fuel r
    | Contradiction, [l] => first_failure (n + 1) fuel (learn l k)
    | Contradiction, _ => first_failure (n + 1) fuel r
    | _, _ => Some n
    end
  | _, _ => Some n
  end.

Definition failing_lemma : outcome -> option Z := first_failure 0 (Z.to_nat (lemma_count p)).

Definition check_tables (k : knowledge) : bool :=
  forallb (fun g => check_base M (bases p g)) (range 0 (base_count p))
  && match tours p with Some T => check_tour_list M T k | None => true end.

(** The lemmas lead from the first ranges to a contradiction. *)
Definition check_lemmas (ranges : list literal) : bool :=
  match each learn ranges (Known nothing) with
  | Known k => match failing_lemma (Known k) with None => check_tables k | Some _ => false end
  | Contradiction => true
  | Stuck => false
  end.

Variable s : Z -> Z.
Hypothesis facts : timed M s.

Definition proved_below (n : Z) : Prop := forall i, first_clause p <= i < n -> Exists (holds s) (clause p i).

Section Sound.
Variable first : knowledge.
Hypotheses (ranges : true_of s first) (tables : check_tables first = true).

Lemma follow_right n h k : proved_below n -> true_of s k -> right_of s (follow n h k).
Proof.
  intros earlier known. apply andb_prop in tables as [walks listed].
  assert (forall g, below (base_count p) g = true -> check_base M (bases p g) = true)
    by (unfold below; intros; apply (all_in_range walks); lia).
  destruct h; unfold follow;
    auto using provided_right, push_order_right, push_right, chain_right, cycle_right, before_right, after_right,
      overload_right.
  - apply provided_right. intros. apply propagate_right, earlier; auto. lia.
  - destruct (tours p); [now apply by_tours_right with first | easy].
Qed.

Lemma attempt_right n k : proved_below n -> true_of s k -> attempt n k = Contradiction -> Exists (holds s) (clause p n).
Proof.
  intros earlier known E.
  destruct (Exists_dec (holds s) (clause p n) (fun l => Z_le_dec _ _)) as [|none]; [easy|].
  enough (right_of s (attempt n k)) as wrong by now rewrite E in wrong.
  apply each_right; auto using follow_right. apply each_right; auto. intros l ? ? ?.
  apply learn_right, opposite_right; auto. intros ?. apply none, Exists_exists. eauto.
Qed.

Lemma some_lemma_fails fuel : forall n r, proved_below n -> right_of s r -> first_failure n fuel r <> None.
Proof.
  induction fuel as [|fuel IH]; intros n [| |k] earlier known; try easy. cbn [first_failure].
  pose proof (attempt_right n k earlier known) as new. destruct (attempt n k); try easy. specialize (new eq_refl).
  assert (proved_below (n + 1)).
  { intros i ?. destruct (Z.eq_dec i n) as [->|]; [easy | apply earlier; lia]. }
  destruct (clause p n) as [|l [|]]; auto; [now apply Exists_nil in new|].
  apply IH, learn_right; auto. now apply Exists_cons in new as [|?%Exists_nil].
Qed.
End Sound.

Theorem check_lemmas_sound ranges : Forall (holds s) ranges -> proved_below 0 -> check_lemmas ranges <> true.
Proof.
  rewrite Forall_forall. intros all given. unfold check_lemmas.
  assert (right_of s (each learn ranges (Known nothing))) as known
    by (apply each_right; [auto using learn_right | apply nothing_true]).
  destruct (each _ _ _) as [| |k]; try easy. destruct (failing_lemma _) eqn:E; [easy|]. intros tables.
  now apply (some_lemma_fails k known tables) in E.
Qed.
End Lemmas.
