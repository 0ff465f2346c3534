(** Dropping constraints keeps a schedule feasible, and makes it end no later. *)

From Routeshop Require Import Consequences.

Section Dropping.
Variables (positions : list Z) (D : day).
Notation fewer := (keeping positions D).

Lemma only_incl {A} (l : list A) : forall k, incl (only positions k l) l.
Proof. induction l; simpl; intros; [|destruct (existsb _ _)]; auto with datatypes. Qed.

Lemma paused_less q taken x y : paused (breaks_of fewer q) taken x y <= paused (breaks_of D q) taken x y.
Proof.
  rewrite !paused_sum. unfold breaks_of. rewrite !sum_flat_map. change (names fewer) with (names D).
  set (f := fun c : constraint => sum _ _).
  assert (forall c, 0 <= f c) as nonneg by (intros; apply sum_nonneg; unfold overlap; lia).
  simpl. generalize 0 at 1. induction (constraints D) as [|c l IH]; simpl; intros k; [lia|].
  specialize (IH (k + 1)). specialize (nonneg c). destruct (existsb _ _); simpl; lia.
Qed.

Lemma stays_fewer q taken a v R L : stays D q taken a v R L -> stays fewer q taken a v R L.
Proof.
  induction 1 as [|a v b w c next]; [now apply (last_stay fewer)|].
  apply next_stay with w c next; auto. pose proof (paused_less q taken b next). lia.
Qed.

Lemma works_fewer s q taken L : works D s q taken L -> works fewer s q taken L.
Proof.
  intros (R & ?%stays_fewer & ? & all). exists R. repeat split; auto. intros c there%only_incl. exact (all c there).
Qed.

Theorem ends_by_fewer s L : ends_by D s L -> ends_by fewer s L.
Proof. intros H q (taken & length & ?%works_fewer & ?)%H. eauto. Qed.

Theorem feasible_fewer s : feasible D s -> feasible fewer s.
Proof.
  intros (? & ? & H). split; [|split]; auto. intros q (taken & length & ?%works_fewer)%H. eauto.
Qed.
End Dropping.

Lemma feasible_fulfils D s L : sane D -> feasible D s -> ends_by D s L -> exists taken, fulfils D s taken L.
Proof.
  intros ok (? & ? & _) in_time.
  destruct (finite_choice (fun _ => 0) (fun q taken => exists length, works D s q taken length /\ length <= L)
              (range 0 (machines (shop D)))) as [taken all].
  - intros q ?%in_range. now apply in_time.
  - exists taken. split; auto. intros. now apply all, in_range.
Qed.

Lemma feasible_ends D s : feasible D s -> exists L, ends_by D s L.
Proof.
  intros (_ & _ & H). set (all := range 0 (machines (shop D))).
  destruct (finite_choice 0 (fun q length => exists taken, works D s q taken length) all) as [length own].
  { intros q (? & ? & ?)%in_range%H. eauto. }
  exists (sum (fun q => Z.abs (length q)) all). intros q real%in_range. destruct (own q real) as [taken ?].
  exists taken, (length q). split; auto. etransitivity; [|apply sum_member; [exact real|]]; simpl; intros; lia.
Qed.

Lemma ends_by_later {D s L} : ends_by D s L -> forall L', L <= L' -> ends_by D s L'.
Proof. intros H L' ? q (taken & length & ? & ?)%H. exists taken, length. split; auto. lia. Qed.
