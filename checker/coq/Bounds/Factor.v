(** If [f] divides every time of an instance, rounding a schedule down to multiples of [f] keeps it feasible. *)

From Routeshop Require Import Timing.

Section Factor.
Variables (f : Z) (inst : instance).

Definition divided : instance := {|
  depot := depot inst;
  directed := directed inst;
  edges := map (fun '(u, v, c) => (u, v, c / f)) (edges inst);
  machines := machines inst;
  jobs := map (fun J => Build_job (location J) (map (option_map (fun p => p / f)) (times J))) (jobs inst)
|}.

(** Processing times need no check: rounding them down only makes room. *)
Definition check_factor : bool := (1 <=? f) && forallb (fun e => snd e mod f =? 0) (edges inst).

Lemma operation_divided i q v p' : operation divided i q v p' -> exists p, operation inst i q v p /\ p' = p / f.
Proof.
  intros (? & J' & row & <- & column). simpl in row. rewrite entry_map in row.
  destruct (entry (jobs inst) i) as [J|] eqn:?; [injection row as <- | easy]. simpl in *.
  rewrite entry_map in column. destruct (entry (times J) q) as [[p|]|] eqn:?; try easy.
  injection column as <-. exists p. unfold operation. eauto 6.
Qed.

Hypothesis checked : check_factor = true.

Lemma factor_positive : 0 < f.
Proof. apply andb_prop in checked. lia. Qed.

Lemma rounded_le a b : a <= b -> a / f <= b / f.
Proof. apply Z.div_le_mono, factor_positive. Qed.

Lemma rounded_sum a p b : a + p <= b -> a / f + p / f <= b / f.
Proof.
  pose proof factor_positive as positive. intros. apply Z.div_le_lower_bound; auto.
  pose proof (Z.mul_div_le a f positive). pose proof (Z.mul_div_le p f positive). lia.
Qed.

Lemma road_divided u v c : road inst u v c -> road divided u v (c / f) /\ forall b, (b + c) / f = b / f + c / f.
Proof.
  pose proof factor_positive. apply andb_prop in checked as [_ exact]. intros joined. split.
  - destruct joined as [e|[? e]]; [left | right; split; auto]; exact (in_map (fun '(u, v, c) => (u, v, c / f)) _ _ e).
  - intros. rewrite <- Z.div_add by lia. do 2 f_equal. rewrite Z.mul_comm. apply Z.div_exact; [lia|].
    destruct joined as [e|[_ e]]; now apply (all_true exact), Z.eqb_eq in e.
Qed.

Definition rounded_stay (s : stay) : stay := let '(a, v, b) := s in (a / f, v, b / f).

Lemma stays_divided a v R L : stays inst a v R L -> stays divided (a / f) v (map rounded_stay R) (L / f).
Proof.
  induction 1 as [|a v b w c R L ? [? adds]%road_divided]; simpl.
  - now apply (last_stay divided), rounded_le.
  - eapply next_stay; eauto using rounded_le. now rewrite <- adds.
Qed.

Theorem factor_sound L : sensible divided -> refuted divided (L / f) -> refuted inst L.
Proof.
  intros ok none start [_ (by_machine & by_job & _) in_time]. set (rounded := fun i q => start i q / f).
  assert (ends_by divided rounded (L / f)) as sooner.
  { intros q (R & length & walk%stays_divided & fits & ?)%in_time.
    exists (map rounded_stay R), (length / f). repeat split; auto using rounded_le.
    intros i v ? (p & (a & b & there & ? & ?)%fits & ->)%operation_divided. exists (a / f), (b / f).
    split; [exact (in_map rounded_stay _ _ there)|]. unfold rounded. auto using rounded_le, rounded_sum. }
  apply (none rounded). split; auto. unfold rounded. repeat split.
  - intros q i j v w ? ? differ (p & a & ->)%operation_divided (p' & b & ->)%operation_divided.
    destruct (by_machine _ _ _ _ _ _ _ differ a b); auto using rounded_sum.
  - intros i q r v w ? ? differ (p & a & ->)%operation_divided (p' & b & ->)%operation_divided.
    destruct (by_job _ _ _ _ _ _ _ differ a b); auto using rounded_sum.
  - intros q (R & length & ? & ? & _)%sooner. eauto.
Qed.
End Factor.
