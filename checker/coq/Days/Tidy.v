(** Of two equal machines, the one of lower rank may be taken to do the first of some jobs that either does. *)

From Routeshop Require Import Consequences Equal.

Section Tidy.
Variables (D : day) (listed : list Z) (rank : Z -> Z).

Definition works_on (s : roster) (q i : Z) : bool := capable (shop D) i q && does s i q.

(** The number of jobs from the first one on that passes the test. *)
Fixpoint lead (test : Z -> bool) (l : list Z) : nat :=
  match l with [] => O | i :: rest => if test i then length l else lead test rest end.

Lemma lead_ext f g l : (forall i, f i = g i) -> lead f l = lead g l.
Proof. intros H. induction l; simpl; [|rewrite H, IHl]; easy. Qed.

Lemma lead_le test l : (lead test l <= length l)%nat.
Proof. induction l; simpl; [|destruct (test _)]; auto. Qed.

(** The jobs before [i], or [None] if it is not listed. *)
Fixpoint jobs_before (i : Z) (l : list Z) : option (list Z) :=
  match l with [] => None | j :: rest => if j =? i then Some [] else option_map (cons j) (jobs_before i rest) end.

Lemma lead_first f g i l : forall front, jobs_before i l = Some front -> (lead g l <= lead f l)%nat ->
  g i = true -> f i = false -> existsb f front = true.
Proof.
  induction l as [|j l IH]; cbn [jobs_before lead length]; [easy|]. pose proof (lead_le f l).
  destruct (Z.eqb_spec j i) as [->|]; [intros ? _ more Eg Ef; rewrite Eg, Ef in more; lia|].
  destruct (jobs_before i l) as [front|]; [|easy]. intros ? [= <-]. simpl.
  destruct (f j); [easy|]. destruct (g j); [lia | now apply IH].
Qed.

Definition tidy (s : roster) : Prop :=
  forall q r, are_equal D q r = true -> Z.abs (rank q) < Z.abs (rank r) ->
    (lead (works_on s r) listed <= lead (works_on s q) listed)%nat.

Definition disorder (s : roster) : Z :=
  sum (fun q => Z.abs (rank q) * Z.of_nat (lead (works_on s q) listed)) (range 0 (machines (shop D))).

Lemma disorder_nonneg s : 0 <= disorder s.
Proof. apply sum_nonneg. intros. apply Z.mul_nonneg_nonneg; lia. Qed.

Lemma less_disorder s q r : are_equal D q r = true -> Z.abs (rank q) < Z.abs (rank r) ->
  (lead (works_on s q) listed < lead (works_on s r) listed)%nat -> disorder (exchanged q r s) < disorder s.
Proof.
  intros equal lower later. set (x := fun m => Z.of_nat (lead (works_on s m) listed)).
  assert (q <> r) by (intros ->; lia). unfold disorder at 1.
  rewrite (sum_ext _ (fun m => Z.abs (rank m) * x m + (Z.abs (rank q) * (x r - x q) * Z.b2z (m =? q)
                                                       + Z.abs (rank r) * (x q - x r) * Z.b2z (m =? r)))).
  - do 4 apply andb_prop in equal as [equal _]. unfold below in equal.
    rewrite !sum_add, !sum_mul, !sum_one_place by lia. change (sum _ _) with (disorder s) at 1.
    assert (x q < x r) by (unfold x; lia). clearbody x. generalize dependent (Z.abs (rank q)).
    generalize (Z.abs (rank r)). intros. nia.
  - intros m _. rewrite (lead_ext _ (works_on s (swap q r m))).
    + fold (x (swap q r m)). unfold swap. destruct (Z.eqb_spec m q), (Z.eqb_spec m r); subst; try easy; simpl; ring.
    + intros i. unfold works_on. now rewrite swap_capable.
Qed.

Theorem tidy_suffices L : (forall s taken, tidy s -> ~ fulfils D s taken L) -> forall s taken, ~ fulfils D s taken L.
Proof.
  intros none s.
  induction s as [s IH] using (well_founded_ind (Wf_nat.well_founded_ltof _ (fun s => Z.to_nat (disorder s)))).
  intros taken solved. apply (none s taken); auto. intros q r equal lower. apply Nat.nlt_ge. intros later.
  eapply IH, (exchange D q r equal), solved. red.
  pose proof (less_disorder s q r equal lower later). pose proof (disorder_nonneg (exchanged q r s)). lia.
Qed.
End Tidy.
