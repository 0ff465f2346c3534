(** Sums over lists, and ranges of integers. *)

From Coq Require Export List ZArith Bool Lia ZifyBool Permutation Sorted.
Export ListNotations.
Open Scope Z_scope.

(** The library's [lia] splits cases on every boolean that it cannot look into, and the proofs here have many passed
    checks among their hypotheses. So it is first tried without them. *)
Ltac forget_checks :=
  repeat match goal with
  | H : ?b = true |- _ =>
    lazymatch b with
    | context [@forallb] => idtac
    | _ && _ => fail | _ || _ => fail | negb _ => fail | _ <=? _ => fail | _ <? _ => fail | _ =? _ => fail
    | _ => idtac
    end; clear H
  | H : forall x : ?T, _ |- _ => lazymatch type of T with Prop => fail | _ => clear H end
  end.
Ltac lia := first [solve [forget_checks; Lia.lia] | Lia.lia].
Ltac nia := first [solve [forget_checks; Lia.nia] | Lia.nia].

Lemma all_true {A} {f : A -> bool} {l} : forallb f l = true -> forall x, In x l -> f x = true.
Proof. apply forallb_forall. Qed.

(** * Sums *)

Fixpoint sum {A} (f : A -> Z) (l : list A) : Z :=
  match l with [] => 0 | x :: rest => f x + sum f rest end.

Definition size {A} (l : list A) : Z := sum (fun _ => 1) l.
Definition count {A} (f : A -> bool) (l : list A) : Z := sum (fun x => Z.b2z (f x)) l.

Section Sums.
Context {A : Type}.
Implicit Types (f g : A -> Z) (l : list A).

Lemma sum_app f l l' : sum f (l ++ l') = sum f l + sum f l'.
Proof. induction l; simpl; lia. Qed.

Lemma sum_perm f l l' : Permutation l l' -> sum f l = sum f l'.
Proof. induction 1; simpl; lia. Qed.

Lemma sum_le f g l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
Proof. induction l; simpl; intros; [lia | apply Z.add_le_mono; auto]. Qed.

Lemma sum_ext f g l : (forall x, In x l -> f x = g x) -> sum f l = sum g l.
Proof. induction l; simpl; intros; [lia | f_equal; auto]. Qed.

Lemma sum_add f g l : sum (fun x => f x + g x) l = sum f l + sum g l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_sub f g l : sum (fun x => f x - g x) l = sum f l - sum g l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_mul k f l : sum (fun x => k * f x) l = k * sum f l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_zero l : sum (fun _ => 0) l = 0.
Proof. induction l; simpl; lia. Qed.

Lemma sum_nonneg f l : (forall x, In x l -> 0 <= f x) -> 0 <= sum f l.
Proof. intros. rewrite <- (sum_zero l). now apply sum_le. Qed.

Lemma sum_filter f (keep : A -> bool) l : sum f (filter keep l) = sum (fun x => if keep x then f x else 0) l.
Proof. induction l; simpl; [|destruct (keep a); simpl]; lia. Qed.

Lemma size_length l : size l = Z.of_nat (length l).
Proof. unfold size. induction l; cbn [sum length]; lia. Qed.

Lemma count_filter (keep : A -> bool) l : count keep l = size (filter keep l).
Proof. unfold size. rewrite sum_filter. now apply sum_ext. Qed.

Lemma filter_split (keep : A -> bool) l : Permutation l (filter keep l ++ filter (fun x => negb (keep x)) l).
Proof. induction l; simpl; auto. destruct (keep a); simpl; auto using Permutation_cons_app. Qed.

Lemma incl_split l : forall l', NoDup l -> incl l l' -> exists rest, Permutation l' (l ++ rest).
Proof.
  induction l as [|x l IH]; intros l' distinct within; [now exists l'|].
  inversion_clear distinct. destruct (in_split x l') as (front & back & ->); [apply within; now left|].
  destruct (IH (front ++ back)) as [rest ?]; auto.
  - intros y Hy. specialize (within y (or_intror Hy)). rewrite in_app_iff in *. simpl in within.
    intuition congruence.
  - exists rest. symmetry. now apply Permutation_cons_app.
Qed.

Lemma sum_incl f l l' : NoDup l -> incl l l' -> (forall x, In x l' -> 0 <= f x) -> sum f l <= sum f l'.
Proof.
  intros distinct within positive. destruct (incl_split _ _ distinct within) as [rest same].
  rewrite (sum_perm f _ _ same), sum_app. enough (0 <= sum f rest) by lia.
  apply sum_nonneg. intros. apply positive. rewrite same. auto with datatypes.
Qed.

Lemma sum_member f l x : In x l -> (forall y, In y l -> 0 <= f y) -> f x <= sum f l.
Proof.
  intros. enough (sum f [x] <= sum f l) by (simpl in *; lia).
  apply sum_incl; auto; [repeat constructor; auto | now intros y [<-|[]]].
Qed.
End Sums.

Lemma sum_map {A B} (f : B -> Z) (g : A -> B) l : sum f (map g l) = sum (fun x => f (g x)) l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_flat_map {A B} (f : B -> Z) (g : A -> list B) l : sum f (flat_map g l) = sum (fun x => sum f (g x)) l.
Proof. induction l; simpl; rewrite ?sum_app; lia. Qed.

Lemma sum_swap {A B} (f : A -> B -> Z) l l' :
  sum (fun x => sum (f x) l') l = sum (fun y => sum (fun x => f x y) l) l'.
Proof. induction l; simpl; [now rewrite sum_zero | now rewrite sum_add, IHl]. Qed.

(** The parts of a [flat_map] are disjoint if each element tells which part it came from. *)
Lemma NoDup_flat_map {A B K} (name : A -> K) (origin : B -> K) (f : A -> list B) l :
  NoDup (map name l) -> (forall x, NoDup (f x)) -> (forall x y, In y (f x) -> origin y = name x) ->
  NoDup (flat_map f l).
Proof.
  intros distinct parts tells. induction l as [|x l IH]; simpl; [constructor|].
  inversion_clear distinct as [|? ? fresh ?]. specialize (parts x). pose proof (tells x) as own.
  induction parts as [|y part]; simpl; auto. constructor; auto with datatypes.
  rewrite in_app_iff, in_flat_map. intros [?|(x' & ? & there)]; auto.
  apply fresh. rewrite <- (own y), (tells _ _ there); auto using in_map with datatypes.
Qed.

(** * Ranges *)

Fixpoint upward (from : Z) (n : nat) : list Z :=
  match n with O => [] | S n => from :: upward (from + 1) n end.

(** The integers [i] with [low <= i < high]. *)
Definition range (low high : Z) : list Z := upward low (Z.to_nat (high - low)).
Definition below (n i : Z) : bool := (0 <=? i) && (i <? n).

Lemma in_upward n : forall from i, In i (upward from n) <-> from <= i < from + Z.of_nat n.
Proof. induction n; intros; cbn [upward In]; rewrite ?IHn; lia. Qed.

Lemma in_range low high i : In i (range low high) <-> low <= i < high.
Proof. unfold range. rewrite in_upward. lia. Qed.

Lemma range_distinct low high : NoDup (range low high).
Proof.
  unfold range. generalize (Z.to_nat (high - low)). intros n. revert low.
  induction n; intros; constructor; auto. rewrite in_upward. lia.
Qed.

Lemma range_first low high : low < high -> range low high = low :: range (low + 1) high.
Proof. intros. unfold range. now replace (Z.to_nat (high - low)) with (S (Z.to_nat (high - (low + 1)))) by lia. Qed.

Lemma range_size low high : low <= high -> size (range low high) = high - low.
Proof.
  assert (forall n from, length (upward from n) = n) as counted by (induction n; simpl; auto).
  unfold range. rewrite size_length, counted. lia.
Qed.

Lemma all_in_range {f low high} : forallb f (range low high) = true -> forall i, low <= i < high -> f i = true.
Proof. intros H i ?. now apply (all_true H), in_range. Qed.

Lemma sum_one_place g v : 0 <= v < g -> sum (fun w => Z.b2z (w =? v)) (range 0 g) = 1.
Proof.
  intros (front & back & E)%in_range%in_split. pose proof (range_distinct 0 g) as distinct. rewrite E in *.
  apply NoDup_remove_2 in distinct. rewrite <- (sum_perm _ _ _ (Permutation_middle _ _ _)). cbn [sum].
  rewrite (sum_ext _ (fun _ => 0)), sum_zero; [lia|]. intros w ?. now destruct (Z.eqb_spec w v) as [->|].
Qed.

(** Whether [f] holds from [low] to [high]. It gives up when the fuel runs out, and builds no list. *)
Fixpoint all_between (fuel : nat) (f : Z -> bool) (low high : Z) : bool :=
  if high <? low then true else match fuel with O => false | S fuel => f low && all_between fuel f (low + 1) high end.

Lemma all_between_sound {fuel f} : forall {low high}, all_between fuel f low high = true ->
  forall i, low <= i <= high -> f i = true.
Proof.
  induction fuel; simpl; intros low high H i ?; destruct (high <? low) eqn:?; try lia. apply andb_prop in H as [? H].
  destruct (Z.eq_dec low i) as [<-|]; auto. apply (IHfuel _ _ H). lia.
Qed.

Lemma finite_choice {A} (default : A) (R : Z -> A -> Prop) l :
  (forall i, In i l -> exists x, R i x) -> exists f, forall i, In i l -> R i (f i).
Proof.
  induction l as [|j l IH]; intros H; [now exists (fun _ => default)|].
  destruct IH as [f ?], (H j) as [x ?]; auto with datatypes. exists (fun i => if i =? j then x else f i).
  intros i there. destruct (Z.eqb_spec i j) as [->|]; auto. destruct there; [lia | auto].
Qed.

Definition member (x : Z) (l : list Z) : bool := existsb (Z.eqb x) l.

Lemma member_in x l : member x l = true <-> In x l.
Proof.
  unfold member. rewrite existsb_exists. split; [intros (y & ? & ->%Z.eqb_eq) | exists x]; auto using Z.eqb_refl.
Qed.

Fixpoint all_different (l : list Z) : bool :=
  match l with [] => true | x :: rest => negb (member x rest) && all_different rest end.

Lemma all_different_sound l : all_different l = true -> NoDup l.
Proof.
  induction l; constructor; apply andb_prop in H as [fresh%negb_true_iff ?]; auto. intros ?%member_in. congruence.
Qed.
