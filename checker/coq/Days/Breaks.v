(** The time that breaks take out of a span. *)

From Routeshop Require Import Spec Lists.
Import Day.

(** How much of a break that begins at [t] lies between [x] and [y]. *)
Definition overlap (b : pause) (t x y : Z) : Z := Z.max 0 (Z.min y (t + duration b) - Z.max x t).

Section Breaks.
Variable taken : pause -> Z.

Lemma paused_sum l x y : paused l taken x y = sum (fun b => overlap b (taken b) x y) l.
Proof. induction l; simpl; [|rewrite IHl]; easy. Qed.

Lemma paused_nonneg l x y : 0 <= paused l taken x y.
Proof. induction l; simpl; lia. Qed.

Lemma paused_split l x y z : x <= y <= z -> paused l taken x z = paused l taken x y + paused l taken y z.
Proof. intros. induction l; simpl; lia. Qed.

Lemma paused_none l x y : (forall b, In b l -> disjoint x (y - x) (taken b) (duration b)) -> paused l taken x y = 0.
Proof.
  induction l as [|b l IH]; simpl; intros clear; auto. rewrite IH by auto.
  destruct (clear b); auto; lia.
Qed.

(** Breaks that lie wholly in a span count in full. *)
Lemma paused_whole some l x y : NoDup some -> incl some l ->
  (forall b, In b some -> x <= taken b /\ taken b + duration b <= y) -> sum duration some <= paused l taken x y.
Proof.
  intros distinct known whole. rewrite paused_sum. unfold overlap.
  etransitivity; [|apply (sum_incl _ _ _ distinct known); intros; lia]. apply sum_le. intros b ?%whole. lia.
Qed.

Definition separate (b b' : pause) : Prop := disjoint (taken b) (duration b) (taken b') (duration b').

(** Breaks that do not overlap take no more than the whole span. *)
Lemma paused_le l : ForallOrdPairs separate l -> forall x y, x <= y -> paused l taken x y <= y - x.
Proof.
  induction 1 as [|b l others _ IH]; simpl; intros x y ?; [lia|]. rewrite Forall_forall in others.
  set (u := Z.max x (taken b)). set (v := Z.min y (taken b + duration b)).
  destruct (Z_le_gt_dec v u); [specialize (IH x y); lia|].
  rewrite (paused_split l x u y), (paused_split l u v y), (paused_none l u v); try lia.
  - pose proof (IH x u). pose proof (IH v y). lia.
  - intros b' ?%others. unfold separate, disjoint in *. lia.
Qed.
End Breaks.
