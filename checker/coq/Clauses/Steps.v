(** The hints that need no walks: a clause, an order, a difference, a chain and a cycle. *)

From Routeshop Require Import Lists Paths Model Knowledge.

(** If all the literals but one are refuted, that one holds. *)
Fixpoint propagate (clause : list literal) (k : knowledge) : outcome :=
  match clause with
  | [] => Contradiction
  | l :: rest => if is_refuted k l then propagate rest k else provided (forallb (is_refuted k) rest) (learn l k)
  end.

(** [b] starts at least [x] after [a]. *)
Definition narrow (a b x : Z) (k : knowledge) : outcome :=
  bind (learn_from (Start b) (lowest k (Start a)) x k) (learn_from (Minus a) (lowest k (Minus b)) x).

(** The ranges leave no room for [a] to start at least [back] after [b]. *)
Definition no_room (k : knowledge) (a b back : Z) : bool :=
  match lowest k (Start b), lowest k (Minus a) with Some x, Some y => 0 <? x + y + back | _, _ => false end.

Definition push (a b x : Z) (k : knowledge) : outcome :=
  let l := (Between a b, x) in provided (knows k l || no_room k a b (1 - x)) (bind (learn l k) (narrow a b x)).

(** The least values of the differences from [a] along [l] to [z] add up to more than [- total]. *)
Fixpoint rises (k : knowledge) (total a : Z) (l : list Z) (z : Z) : bool :=
  match lowest k (Between a (hd z l)), l with
  | None, _ => false
  | Some x, [] => 0 <? total + x
  | Some x, b :: rest => rises k (total + x) b rest z
  end.

Definition cycle (a : Z) (rest : list Z) (k : knowledge) : outcome := provided (rises k 0 a rest a) Contradiction.

Section Steps.
Variable M : model.

Definition push_order (a b : Z) (k : knowledge) : outcome :=
  let l := order M a b in
  if knows k l then narrow a b (snd l) k
  else provided (no_room k a b (gap M b a) && shares M a b) (bind (learn l k) (narrow a b (snd l))).

(** The chain has led from [first] to [b]. *)
Fixpoint chain (first b : Z) (rest : list Z) (k : knowledge) : outcome :=
  match rest with
  | [] => provided (shares M first b) (learn (order M first b) k)
  | c :: rest => let l := order M b c in
                 if knows k l && ((0 <? snd l) || (0 <? gap M c b)) then chain first c rest k else Stuck
  end.

Variable s : Z -> Z.
Notation true_of := (true_of s).
Notation right_of := (right_of s).

Lemma propagate_right clause k : true_of k -> Exists (holds s) clause -> right_of (propagate clause k).
Proof.
  intros known. induction clause as [|l rest IH]; simpl; [apply Exists_nil|]. intros some%Exists_cons.
  destruct (is_refuted k l) eqn:E; [apply (refuted_right _ known) in E; tauto|].
  apply provided_right. intros others. apply learn_right; auto.
  now destruct some as [|(? & ?%(all_true others)%(refuted_right _ known) & ?)%Exists_exists].
Qed.

Lemma narrow_right a b x k : holds s (Between a b, x) -> true_of k -> right_of (narrow a b x k).
Proof.
  unfold holds. intros ? known. apply bind_right; intros; apply learn_from_right; auto; intros y ?%known;
    simpl in *; lia.
Qed.

Lemma no_room_right k a b back : true_of k -> no_room k a b back = true -> s a < s b + back.
Proof.
  unfold no_room. intros known. destruct (lowest k _) eqn:one; [|easy]. destruct (lowest k (Minus _)) eqn:two; [|easy].
  apply known in one, two. simpl in *. lia.
Qed.

Lemma push_right a b x k : true_of k -> right_of (push a b x k).
Proof.
  intros known. apply provided_right. intros forced%orb_prop.
  assert (holds s (Between a b, x)); [|auto using bind_right, learn_right, narrow_right].
  destruct forced as [?%(knows_right _ known) | ?%no_room_right]; auto. unfold holds. simpl. lia.
Qed.

Lemma cycle_right a rest k : true_of k -> right_of (cycle a rest k).
Proof.
  intros known. apply provided_right.
  enough (forall total b, rises k total b rest a = true -> 0 < total + s a - s b) as H by (intros ?%H; lia).
  induction rest as [|c rest IH]; intros total b; cbn [rises hd]; destruct (lowest k _) eqn:E; try easy;
    apply known in E; simpl in E; [|intros ?%IH]; lia.
Qed.

Hypothesis facts : timed M s.

Lemma push_order_right a b k : true_of k -> right_of (push_order a b k).
Proof.
  intros known. unfold push_order.
  destruct (knows k _) eqn:E; [now apply narrow_right; [apply (knows_right _ known)|]|].
  apply provided_right. intros [?%no_room_right total%(one_ahead _ _ facts)]%andb_prop; auto.
  assert (holds s (order M a b)); [|auto using bind_right, learn_right, narrow_right].
  apply order_holds. unfold ahead in *. lia.
Qed.

(** Starts never fall along a chain. While they stay the same, only operations of time 0 have been passed. *)
Lemma chain_right a rest k : true_of k -> right_of (chain a a rest k).
Proof.
  intros known. pose proof (dist_metric _ _ facts) as metrical.
  enough (forall b, s a < s b \/ (s a = s b /\ (0 < takes M b \/ gap M a b <= 0)) -> right_of (chain a b rest k)) as H.
  { apply H. rewrite gap_is, (d_self _ metrical). destruct (_ && _); lia. }
  induction rest as [|c rest IH]; cbn [chain]; intros b so_far.
  - apply provided_right. intros total%(one_ahead _ _ facts). apply learn_right, order_holds; auto.
    pose proof (gap_le M s b a facts). unfold ahead in *. lia.
  - destruct (_ && _) eqn:E; [apply IH | easy]. apply andb_prop in E as [link%(knows_right _ known)%order_holds rivals].
    pose proof (gap_le M s b c facts). pose proof (gap_le M s c b facts).
    pose proof (d_triangle _ metrical (place M a) (place M b) (place M c)).
    pose proof (d_nonneg _ metrical (place M a) (place M b)). unfold ahead, order, snd in *. rewrite !gap_is in *.
    destruct (is_work M a), (is_work M b), (is_work M c); cbn [andb] in *; lia.
Qed.
End Steps.
