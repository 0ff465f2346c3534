(** A row of operations with breaks [K] among them. On a clock that stops during the breaks it is a row without any. *)

From Routeshop Require Import Lists Paths Rows.

Section Pauses.
Variables (s p : Z -> Z).

(** The time of the breaks that lie wholly between [x] and [y]. *)
Definition enclosed (K : list Z) (x y : Z) : Z := sum (fun k => if (x <=? s k) && (s k + p k <=? y) then p k else 0) K.

Definition clear_of (a b : Z) : Prop := s a + p a <= s b \/ s b + p b <= s a.

Hypothesis p_nonneg : forall a, 0 <= p a.

Lemma enclosed_split K a x y : (forall k, In k K -> clear_of a k) ->
  enclosed K x y <= enclosed K x (s a) + enclosed K (s a + p a) y.
Proof.
  intros clear. unfold enclosed. rewrite <- sum_add. apply sum_le. intros k H%clear. red in H. pose proof (p_nonneg k).
  destruct (x <=? s k) eqn:?, (_ <=? y) eqn:?, (_ <=? s a) eqn:?, (s a + p a <=? _) eqn:?; simpl; lia.
Qed.

Lemma enclosed_more K x y x' y' : (forall k, In k K -> x <= s k -> s k + p k <= y -> x' <= s k /\ s k + p k <= y') ->
  enclosed K x y <= enclosed K x' y'.
Proof.
  intros wider. apply sum_le. intros k there. specialize (wider k there). pose proof (p_nonneg k).
  destruct ((x <=? _) && _) eqn:?, ((x' <=? _) && _) eqn:?; lia.
Qed.

Lemma enclosed_all K x y : (forall k, In k K -> x <= s k /\ s k + p k <= y) -> enclosed K x y = sum p K.
Proof. intros whole. apply sum_ext. intros k ?%whole. destruct (_ && _) eqn:?; lia. Qed.

Lemma enclosed_bounds K x y : 0 <= enclosed K x y <= sum p K.
Proof. split; [apply sum_nonneg | apply sum_le]; intros k _; pose proof (p_nonneg k); destruct (_ && _); lia. Qed.

Lemma enclosed_none K x y : y <= x -> enclosed K x y = 0.
Proof.
  intros. rewrite <- (sum_zero K). apply sum_ext. intros k _. pose proof (p_nonneg k). destruct (_ && _) eqn:?; lia.
Qed.

Lemma enclosed_le K : ForallOrdPairs clear_of K -> forall x y, x <= y -> enclosed K x y <= y - x.
Proof.
  induction 1 as [|k K others _ IH]; intros x y ?; [cbn; lia|]. rewrite Forall_forall in others.
  unfold enclosed. cbn [sum]. fold (enclosed K x y). destruct (_ && _) eqn:?; [|now apply IH].
  pose proof (enclosed_split K k x y others). pose proof (IH x (s k)). pose proof (IH (s k + p k) y). lia.
Qed.

(** Breaks that begin at least [far] after [x] leave that much time free. *)
Lemma enclosed_late K x far y : ForallOrdPairs clear_of K -> (forall k, In k K -> x + far <= s k) -> x + far <= y ->
  x + far + enclosed K x y <= y.
Proof.
  intros apart late room. apply (enclosed_le K apart) in room.
  enough (enclosed K x y <= enclosed K (x + far) y) by lia. apply enclosed_more. auto.
Qed.

Lemma enclosed_early K x far y : ForallOrdPairs clear_of K -> (forall k, In k K -> s k + p k + far <= y) ->
  x + far <= y -> x + far + enclosed K x y <= y.
Proof.
  intros apart early ?. pose proof (enclosed_le K apart x (y - far)).
  enough (enclosed K x y <= enclosed K x (y - far)) by lia. apply enclosed_more. intros k ?%early. lia.
Qed.

Variables (d : Z -> Z -> Z) (place : Z -> Z) (K : list Z).

Definition leads (a b : Z) : Prop := s a + p a + d (place a) (place b) + enclosed K (s a + p a) (s b) <= s b.

(** The machine sets out from [u] at [now], and no break is so late that it could not be in [v] by [home]. *)
Theorem row_with_pauses u v now home l : is_metric d -> l ++ K <> [] -> NoDup l -> ForallOrdPairs clear_of K ->
  (forall a k, In a l -> In k K -> clear_of a k) ->
  (forall a b, In a l -> In b l -> a <> b -> leads a b \/ leads b a) ->
  (forall k w, In k K -> In w (u :: map place l) -> now <= s k /\ s k + p k + d w v <= home) ->
  (forall a, In a l -> now + d u (place a) + enclosed K now (s a) <= s a /\ s a + p a + d (place a) v <= home) ->
  exists order, Permutation (map place l) order /\ now + sum p l + sum p K + path d u order v <= home.
Proof.
  intros metrical some distinct apart clear total breaks fits.
  assert (enclosed K now home = sum p K) as all.
  { apply enclosed_all. intros k there. destruct (breaks k u there); [now left|].
    pose proof (d_nonneg _ metrical u v). lia. }
  destruct (list_eq_dec Z.eq_dec l []) as [->|nonempty].
  - exists []. split; auto. assert (forall k, In k K -> now <= s k /\ s k + p k + d u v <= home) as room
      by auto with datatypes.
    enough (now + d u v + enclosed K now home <= home) by (simpl; lia). apply enclosed_early; [easy | apply room |].
    destruct K as [|k ?]; [easy|]. pose proof (p_nonneg k). destruct (room k); [now left | lia].
  - destruct (row d metrical place (fun a => s a - enclosed K now (s a)) p p_nonneg u v now (home - sum p K) l)
      as (order & ? & _ & ?); auto.
    + intros a b one two differ. pose proof (enclosed_split K a now (s b) (fun k => clear a k one)).
      pose proof (enclosed_split K b now (s a) (fun k => clear b k two)).
      specialize (total a b one two differ). unfold leads, precedes in *. lia.
    + intros a there. destruct (fits a there) as [? back].
      pose proof (enclosed_split K a now home (fun k => clear a k there)).
      apply (enclosed_early K) in back; [lia | easy |]. intros. apply breaks; auto using in_map with datatypes.
    + exists (map place order). split; [now apply Permutation_map | lia].
Qed.
End Pauses.

Lemma enclosed_backwards s p K x y : enclosed (fun a => - s a - p a) p K x y = enclosed s p K (- y) (- x).
Proof. apply sum_ext. intros k _. destruct ((x <=? _) && _) eqn:?, ((- y <=? _) && _) eqn:?; lia. Qed.
