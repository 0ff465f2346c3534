(** The constraints of a day by machine, and the check that they are no bad input. *)

From Routeshop Require Export Operations.
Export Day.

Definition covers (within : list interval) (x y : Z) : bool :=
  existsb (fun '(a, b) => (a <=? x) && match b with Some b => y <=? b | None => true end) within.

Lemma covers_inside within x y : covers within x y = true <-> inside within x y.
Proof.
  unfold covers, inside. rewrite existsb_exists. split.
  - intros ([a b] & ? & ?). exists a, b. split; auto. destruct b; lia.
  - intros (a & b & ? & ?). exists (a, b). split; auto. destruct b; lia.
Qed.

Definition shifts_of (D : day) (q : Z) : list (list interval) :=
  flat_map (fun c => match c with Shift w within => if names D w q then [within] else [] | _ => [] end) (constraints D).

Lemma in_shifts_of D q within :
  In within (shifts_of D q) <-> exists w, In (Shift w within) (constraints D) /\ names D w q = true.
Proof.
  unfold shifts_of. rewrite in_flat_map. split.
  - intros ([| |w ?|] & ? & there); try easy. destruct (names D w q) eqn:?; [destruct there as [->|[]]; eauto | easy].
  - intros (w & ? & E). exists (Shift w within). rewrite E. auto with datatypes.
Qed.

Lemma in_breaks_of D q b : In b (breaks_of D q) <-> exists w, In (Break w b) (constraints D) /\ names D w q = true.
Proof.
  unfold breaks_of. rewrite in_flat_map. split.
  - intros ([| | |w ?] & ? & there); try easy. destruct (names D w q) eqn:?; [destruct there as [->|[]]; eauto | easy].
  - intros (w & ? & E). exists (Break w b). rewrite E. auto with datatypes.
Qed.

Definition same_pause (b b' : pause) : bool :=
  (earliest b =? earliest b') && (latest b =? latest b') && (duration b =? duration b').

Lemma same_pause_eq b b' : same_pause b b' = true <-> b = b'.
Proof.
  destruct b, b'. unfold same_pause. simpl. split; [intros; f_equal | intros [= -> -> ->]]; lia.
Qed.

(** The spans in which two breaks are taken do not overlap. *)
Definition in_turn (b b' : pause) : bool := (latest b <=? earliest b') || (latest b' <=? earliest b).

Fixpoint all_in_turn (l : list pause) : bool :=
  match l with [] => true | b :: rest => forallb (in_turn b) rest && all_in_turn rest end.

(** The intervals of a shift rise, with a gap between them. *)
Fixpoint gapped (within : list interval) : bool :=
  match within with
  | [] => true
  | (a, None) :: rest => match rest with [] => true | _ => false end
  | (a, Some b) :: rest => (a <=? b) && forallb (fun next => b <? fst next) rest && gapped rest
  end.

Lemma gapped_apart within : gapped within = true -> forall a b a' b', In (a, b) within -> In (a', b') within ->
  match b with Some b => a <= b | None => True end /\
  ((a, b) = (a', b') \/ (exists e, b = Some e /\ e < a') \/ (exists e, b' = Some e /\ e < a)).
Proof.
  induction within as [|[x [y|]] rest IH]; [easy| |]; cbn [gapped].
  - intros [[?%Z.leb_le later]%andb_prop gaps]%andb_prop a b a' b' [[= <- <-]|one] [[= <- <-]|two]; auto.
    + apply (all_true later), Z.ltb_lt in two. eauto 6.
    + split; [now apply (IH gaps a b a b)|]. apply (all_true later), Z.ltb_lt in one. eauto 6.
  - destruct rest; [|easy]. intros _ a b a' b' [[= <- <-]|[]] [[= <- <-]|[]]. auto.
Qed.

Record sane (D : day) : Prop := {
  shop_sensible : sensible (shop D);
  duration_nonneg : forall w b, In (Break w b) (constraints D) -> 0 <= duration b;
  shift_gapped : forall w within, In (Shift w within) (constraints D) -> gapped within = true;
  breaks_in_turn : forall q, machine (shop D) q -> all_in_turn (breaks_of D q) = true
}.

Definition check_day (D : day) : bool :=
  check_instance (shop D)
  && forallb (fun c => match c with Break _ b => 0 <=? duration b | Shift _ within => gapped within | _ => true end)
             (constraints D)
  && forallb (fun q => all_in_turn (breaks_of D q)) (range 0 (machines (shop D))).

Lemma check_day_sound D : check_day D = true -> sane D.
Proof.
  intros [[?%check_instance_sound each]%andb_prop turns]%andb_prop. split; auto.
  - now intros w b ?%(all_true each)%Z.leb_le.
  - now intros w within ?%(all_true each).
  - exact (all_in_range turns).
Qed.

(** Machine [q] cannot be under way just before [h], as its day or an interval of one of its shifts begins then. *)
Definition sets_out (D : day) (q h : Z) : bool :=
  (h <=? 0) || existsb (fun within => negb (covers within (h - 1) h)) (shifts_of D q).

(** It cannot be under way just after [h], as an interval of one of its shifts ends then. *)
Definition comes_home (D : day) (q h : Z) : bool :=
  existsb (fun within => negb (covers within h (h + 1))) (shifts_of D q).

Lemma shift_ends D q within a b : sane D -> In within (shifts_of D q) -> In (a, b) within ->
  sets_out D q a = true /\ forall e, b = Some e -> comes_home D q e = true.
Proof.
  intros ok shift own. pose proof shift as (w & gaps%(shift_gapped _ ok) & _)%in_shifts_of.
  split; [apply orb_true_iff; right | intros e ->]; apply existsb_exists; exists within; split; auto;
    apply negb_true_iff, not_true_iff_false; intros (a' & b' & other & ? & ?)%covers_inside;
    destruct (gapped_apart _ gaps _ _ _ _ own other) as [? [[= <- <-]|[(? & E & ?)|(? & E & ?)]]];
    try injection E as <-; subst; lia.
Qed.
