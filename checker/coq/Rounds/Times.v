(** Sets of times, as lists of intervals in any order. [None] is later than every time. *)

From Routeshop Require Import Spec Lists.
Import Day.

Definition upto (x : Z) (e : option Z) : bool := match e with Some e => x <=? e | None => true end.
Definition plus (e : option Z) (k : Z) : option Z := match e with Some e => Some (e + k) | None => None end.
Definition sooner (e e' : option Z) : option Z :=
  match e, e' with Some a, Some b => Some (Z.min a b) | None, _ => e' | _, None => e end.

Definition has (X : list interval) (t : Z) : Prop := inside X t t.

Lemma inside_upto X x y : inside X x y <-> exists a b, In (a, b) X /\ a <= x /\ upto y b = true.
Proof. split; intros (a & b & ? & ? & ?); exists a, b; repeat split; auto; destruct b; simpl in *; auto; lia. Qed.

(** The part from [x] to [y]. No interval of it is empty. *)
Definition clip (X : list interval) (x : Z) (y : option Z) : list interval :=
  flat_map (fun '(a, b) => let first := Z.max a x in let last := sooner b y in
                           if upto first last then [(first, last)] else []) X.

Lemma clip_inside X x y u v : u <= v -> inside X u v -> x <= u -> upto v y = true -> inside (clip X x y) u v.
Proof.
  rewrite !inside_upto. intros ? (a & b & there & ? & ?) ? ?. exists (Z.max a x), (sooner b y).
  assert (forall t, t <= v -> upto t (sooner b y) = true) as early by (destruct b, y; simpl in *; lia).
  repeat split; [|lia | apply early; lia]. apply in_flat_map. exists (a, b). cbv zeta.
  rewrite early by lia. simpl. auto.
Qed.

Lemma clip_has X x y t : has X t -> x <= t -> upto t y = true -> has (clip X x y) t.
Proof. apply clip_inside. lia. Qed.

Definition meet (X X' : list interval) : list interval := flat_map (fun '(a, b) => clip X' a b) X.

Lemma meet_inside X X' u v : u <= v -> inside X u v -> inside X' u v -> inside (meet X X') u v.
Proof.
  intros ? (a & b & ? & ? & ?)%inside_upto other. destruct (clip_inside X' a b u v) as (x & y & ? & ?); auto.
  exists x, y. split; auto. apply in_flat_map. now exists (a, b).
Qed.

(** What holds for the ends of the intervals of both sets holds for those of their intersection. *)
Definition ends_in (P Q : Z -> Prop) (X : list interval) : Prop :=
  forall a b, In (a, b) X -> P a /\ forall e, b = Some e -> Q e.

Lemma meet_ends P Q X X' : ends_in P Q X -> ends_in P Q X' -> ends_in P Q (meet X X').
Proof.
  intros one two a b ([x y] & [? first]%one & ([x' y'] & [? second]%two & found)%in_flat_map)%in_flat_map.
  cbv zeta in found. destruct (upto _ _); [destruct found as [[= <- <-]|[]] | easy]. split; [now apply Z.max_case|].
  destruct y, y'; simpl; auto. intros ? [= <-]. apply Z.min_case; auto.
Qed.

(** Each interval with its begin moved by [k] and its end by [k']. *)
Definition moved (k k' : Z) (X : list interval) : list interval := map (fun '(a, b) => (a + k, plus b k')) X.

Lemma moved_has k k' X x y t : inside X x y -> x + k <= t <= y + k' -> has (moved k k' X) t.
Proof.
  intros (a & b & there & ? & ?) ?. exists (a + k), (plus b k').
  split; [exact (in_map (fun '(a, b) => (a + k, plus b k')) _ _ there) | destruct b; simpl; lia].
Qed.

Definition lowest (X : list interval) : option Z := fold_right (fun i => sooner (Some (fst i))) None X.

Lemma lowest_le X t : has X t -> exists low, lowest X = Some low /\ low <= t.
Proof.
  intros (a & b & there & ? & _). induction X as [|i X IH]; [easy|]. cbn [lowest fold_right]. fold (lowest X).
  destruct there as [->|(low & -> & ?)%IH]; [destruct (lowest X)|]; simpl; eexists; split; try reflexivity; lia.
Qed.

(** The greatest time, but no less than [floor]. *)
Definition highest (floor : Z) (X : list interval) : option Z :=
  fold_right (fun i e => match snd i, e with Some a, Some b => Some (Z.max a b) | _, _ => None end) (Some floor) X.

Lemma highest_ge floor X t : has X t -> upto t (highest floor X) = true.
Proof.
  intros (a & b & there & _ & ?). induction X as [|[x y] X IH]; [easy|]. simpl.
  destruct there as [[= -> ->]|?%IH]; [destruct b | destruct y]; destruct (highest floor X); simpl in *; lia.
Qed.
