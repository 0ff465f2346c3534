(** A test on each element of a list together with each later one. *)

From Routeshop Require Import Lists.

Section Pairs.
Context {A : Type} (test : A -> A -> bool).

Fixpoint all_pairs (l : list A) : bool :=
  match l with [] => true | x :: rest => forallb (test x) rest && all_pairs rest end.

Lemma all_pairs_filter keep l : all_pairs l = true -> all_pairs (filter keep l) = true.
Proof.
  induction l as [|x l IH]; simpl; [easy|]. intros [first rest%IH]%andb_prop. destruct (keep x); [simpl | easy].
  rewrite rest, andb_true_r. apply forallb_forall. now intros y [?%(all_true first) _]%filter_In.
Qed.

Lemma all_pairs_ordered (R : A -> A -> Prop) l : all_pairs l = true ->
  (forall x y, In x l -> In y l -> test x y = true -> R x y) -> ForallOrdPairs R l.
Proof.
  induction l as [|x l IH]; simpl; intros H follows; constructor; apply andb_prop in H as [first ?]; auto.
  apply Forall_forall. intros y there. pose proof (all_true first _ there). auto.
Qed.

Lemma all_pairs_distinct l : all_pairs l = true -> (forall x, In x l -> test x x = false) -> NoDup l.
Proof.
  induction l as [|x l IH]; simpl; intros H never; constructor; apply andb_prop in H as [first ?]; auto.
  intros E%(all_true first). rewrite never in E; auto. easy.
Qed.

Lemma all_pairs_any l : (forall x y, test x y = test y x) -> all_pairs l = true ->
  forall x y, In x l -> In y l -> x <> y -> test x y = true.
Proof.
  intros symmetric H x y one two ?.
  destruct (ForallOrdPairs_In (all_pairs_ordered (fun x y => test x y = true) l H ltac:(easy)) x y one two)
    as [|[|]]; congruence.
Qed.
End Pairs.

Lemma all_pairs_map {A B} (test : B -> B -> bool) (f : A -> B) l :
  all_pairs test (map f l) = all_pairs (fun x y => test (f x) (f y)) l.
Proof. induction l as [|x l IH]; simpl; f_equal; auto. clear. induction l; simpl; f_equal; auto. Qed.

Lemma all_pairs_weaken {A} (test test' : A -> A -> bool) l : all_pairs test l = true ->
  (forall x y, In x l -> In y l -> test x y = true -> test' x y = true) -> all_pairs test' l = true.
Proof.
  intros H follows. apply (all_pairs_ordered _ _ _ H) in follows. clear H.
  induction follows as [|x l first _ IH]; simpl; auto. rewrite Forall_forall, <- forallb_forall in first.
  now rewrite IH, andb_true_r.
Qed.
