(** Literals, and what the checker knows while it follows a lemma's hints: a least value for each of some slots. *)

From Coq Require Import FMapAVL FMapFacts OrderedTypeEx.
From Routeshop Require Import Lists Model.

Module Map := FMapAVL.Make Z_as_OT.
Module MapFacts := WFacts_fun Z_as_OT Map.

Inductive slot := Start (a : Z) | Minus (a : Z) | Between (a b : Z).

Definition value (s : Z -> Z) (v : slot) : Z :=
  match v with Start a => s a | Minus a => - s a | Between a b => s b - s a end.

Definition negative (v : slot) : slot :=
  match v with Start a => Minus a | Minus a => Start a | Between a b => Between b a end.

Lemma value_negative s v : value s (negative v) = - value s v.
Proof. destruct v; simpl; lia. Qed.

(** [(v, x)] says that the value of the slot [v] is at least [x]. *)
Definition literal := (slot * Z)%type.
Definition holds (s : Z -> Z) (l : literal) : Prop := snd l <= value s (fst l).

Definition at_least (a x : Z) : literal := (Start a, x).
Definition at_most (a x : Z) : literal := (Minus a, - x).
Definition order (M : model) (a b : Z) : literal := (Between a b, gap M a b).

Lemma order_holds M s a b : holds s (order M a b) <-> ahead M s a b.
Proof. unfold holds, ahead. simpl. lia. Qed.

Record knowledge := { starts : Map.t Z; minuses : Map.t Z; differences : Map.t (Map.t Z) }.

Definition nothing : knowledge := Build_knowledge (Map.empty _) (Map.empty _) (Map.empty _).

Definition from (k : knowledge) (a : Z) : Map.t Z :=
  match Map.find a (differences k) with Some later => later | None => Map.empty _ end.

Definition lowest (k : knowledge) (v : slot) : option Z :=
  match v with
  | Start a => Map.find a (starts k)
  | Minus a => Map.find a (minuses k)
  | Between a b => Map.find b (from k a)
  end.

Definition store (v : slot) (x : Z) (k : knowledge) : knowledge :=
  match v with
  | Start a => Build_knowledge (Map.add a x (starts k)) (minuses k) (differences k)
  | Minus a => Build_knowledge (starts k) (Map.add a x (minuses k)) (differences k)
  | Between a b => Build_knowledge (starts k) (minuses k) (Map.add a (Map.add b x (from k a)) (differences k))
  end.

Lemma lowest_store v x k w y : lowest (store v x k) w = Some y -> (v = w /\ x = y) \/ lowest k w = Some y.
Proof.
  destruct v as [a|a|a b], w as [c|c|c e]; auto; cbn [lowest store starts minuses].
  1, 2: rewrite MapFacts.add_o; destruct (MapFacts.eq_dec a c) as [<-|]; [intros [= <-]|]; auto.
  unfold from at 1. cbn [differences]. rewrite MapFacts.add_o. destruct (MapFacts.eq_dec a c) as [<-|]; auto.
  rewrite MapFacts.add_o. destruct (MapFacts.eq_dec b e) as [<-|]; [intros [= <-]|]; auto.
Qed.

Definition knows (k : knowledge) (l : literal) : bool :=
  match lowest k (fst l) with Some x => snd l <=? x | None => false end.
Definition is_refuted (k : knowledge) (l : literal) : bool :=
  match lowest k (negative (fst l)) with Some x => 0 <? snd l + x | None => false end.

Inductive outcome := Stuck | Contradiction | Known (k : knowledge).

Definition bind (r : outcome) (next : knowledge -> outcome) : outcome := match r with Known k => next k | _ => r end.
Definition provided (condition : bool) (r : outcome) : outcome := if condition then r else Stuck.
Definition each {A} (step : A -> knowledge -> outcome) : list A -> outcome -> outcome :=
  fold_left (fun r x => bind r (step x)).

Definition learn (l : literal) (k : knowledge) : outcome :=
  if knows k l then Known k else if is_refuted k l then Contradiction else Known (store (fst l) (snd l) k).

(** Learns that [v] is at least [x + more], unless [x] is unknown. *)
Definition learn_from (v : slot) (x : option Z) (more : Z) (k : knowledge) : outcome :=
  match x with Some x => learn (v, x + more) k | None => Known k end.

(** What holds if [l] does not. If one order of two rivals does not hold, the other does. *)
Definition opposite (M : model) (l : literal) : literal :=
  match l with
  | (Between a b, x) =>
    let back := gap M b a in
    if (0 <? x + back) && (x =? gap M a b) && shares M a b && (is_work M a || is_work M b) then (Between b a, back)
    else (Between b a, 1 - x)
  | (v, x) => (negative v, 1 - x)
  end.

Section Truth.
Variable s : Z -> Z.

Definition true_of (k : knowledge) : Prop := forall v x, lowest k v = Some x -> x <= value s v.
Definition right_of (r : outcome) : Prop :=
  match r with Stuck => True | Contradiction => False | Known k => true_of k end.

Lemma nothing_true : true_of nothing.
Proof. now intros []. Qed.

Lemma knows_right {k l} : true_of k -> knows k l = true -> holds s l.
Proof. unfold knows, holds. intros known. destruct (lowest k _) eqn:E; [apply known in E|]; lia. Qed.

Lemma refuted_right {k l} : true_of k -> is_refuted k l = true -> ~ holds s l.
Proof.
  unfold is_refuted, holds. intros known. destruct (lowest k _) eqn:E; [|easy]. apply known in E.
  rewrite value_negative in E. lia.
Qed.

Lemma bind_right r next : right_of r -> (forall k, true_of k -> right_of (next k)) -> right_of (bind r next).
Proof. destruct r; simpl; auto. Qed.

Lemma provided_right condition r : (condition = true -> right_of r) -> right_of (provided condition r).
Proof. destruct condition; simpl; auto. Qed.

Lemma each_right {A} (step : A -> knowledge -> outcome) l :
  (forall x k, In x l -> true_of k -> right_of (step x k)) -> forall r, right_of r -> right_of (each step l r).
Proof. unfold each. induction l; simpl; intros; auto using bind_right. Qed.

Lemma learn_right l k : true_of k -> holds s l -> right_of (learn l k).
Proof.
  intros known new. unfold learn. destruct (knows k l); auto.
  destruct (is_refuted k l) eqn:E; [exact (refuted_right known E new)|]. intros v x [[<- <-]|?]%lowest_store; auto.
Qed.

Lemma learn_from_right v x more k : true_of k -> (forall y, x = Some y -> y + more <= value s v) ->
  right_of (learn_from v x more k).
Proof. destruct x; intros known H; [apply learn_right, H|]; easy. Qed.

Lemma opposite_right M l : timed M s -> ~ holds s l -> holds s (opposite M l).
Proof.
  intros facts. destruct l as [[a|a|a b] x]; unfold opposite; [| |destruct (_ && _) eqn:E];
    unfold holds; cbn [fst snd value negative]; try lia.
  apply andb_prop in E as [[? total%(one_ahead _ _ facts)]%andb_prop _]. unfold ahead in total. lia.
Qed.
End Truth.
