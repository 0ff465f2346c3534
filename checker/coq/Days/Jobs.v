(** The free rule for a job of a day: the least time of each team, the shortest way out and the shortest way home. *)

From Routeshop Require Import Ordering Consequences.

(** Teams by number, each with a time that none of its machines beats. The radii are from the nearest depots. *)
Record job_proof := { which_job : Z; job_site : vertex; teams : list Z; quickest : Z -> Z; ways : radii }.

Definition check_job (D : day) (L : Z) (p : job_proof) : bool :=
  let ops := filter (fun o => job_of o =? which_job p) (operations (shop D)) in
  let team o := team_of D (machine_of o) in
  let out := outward (ways p) in let home := homeward (ways p) in
  check_potential (shop D) out && check_potential (shop D) (fun v => - home v)
  && forallb (fun o => let z := depot_of D (machine_of o) in
                       (site o =? job_site p) && (quickest p (team o) <=? time o)
                       && (out z <=? 0) && (home z <=? 0)) ops
  && (0 <? size (teams p)) && all_different (teams p) && forallb (fun t => existsb (fun o => team o =? t) ops) (teams p)
  && (L <? out (job_site p) + sum (quickest p) (teams p) + home (job_site p)).

Lemma packed (s p : Z -> Z) l : NoDup l -> l <> [] -> forall x y,
  (forall a, In a l -> x <= s a /\ 0 <= p a /\ s a + p a <= y) ->
  (forall a b, In a l -> In b l -> a <> b -> s a + p a <= s b \/ s b + p b <= s a) -> x + sum p l <= y.
Proof.
  intros distinct some x y fits total.
  destruct (put_in_order (fun a b => 0 <= p a /\ s a + p a <= s b)) with (l := l) as (order & same & sorted);
    [intros; lia | easy | |].
  { intros a b one two ?. pose proof (fits a one). pose proof (fits b two). specialize (total a b). intuition. }
  rewrite (sum_perm _ _ _ same).
  assert (x <= y) as room by (destruct l as [|a l]; [easy | destruct (fits a); [now left | lia]]).
  setoid_rewrite same in fits. clear - sorted fits room. revert x fits room.
  induction sorted as [|a rest _ IH first]; simpl; intros x fits ?; [lia|]. rewrite Forall_forall in first.
  destruct (fits a); auto. enough (s a + p a + sum p rest <= y) by lia. apply IH; [|lia].
  intros b there. destruct (fits b), (first b); auto.
Qed.

Theorem check_job_sound D L p : check_job D L p = true -> ruled_out D (Some L).
Proof.
  unfold check_job. set (ops := filter _ _).
  intros [[[[[[out home]%andb_prop each]%andb_prop some]%andb_prop different%all_different_sound]%andb_prop
          manned]%andb_prop late%Z.ltb_lt]%andb_prop s taken ? -> solved.
  destruct (finite_choice (Build_op 0 0 0 0)
    (fun t o => performed D s o /\ job_of o = which_job p /\ team_of D (machine_of o) = t) (teams p)) as [doer chosen].
  { intros t (o & there & ?%Z.eqb_eq)%(all_true manned)%existsb_exists.
    apply filter_In in there as [(o' & ? & ? & ?)%(team_does solved) ?%Z.eqb_eq]. exists o'. intuition congruence. }
  assert (forall t, In t (teams p) -> In (doer t) ops) as listed.
  { intros t ([] & ? & _)%chosen. apply filter_In. now rewrite Z.eqb_eq. }
  enough (outward (ways p) (job_site p) + sum (fun t => time (doer t)) (teams p) <= L - homeward (ways p) (job_site p)).
  { enough (sum (quickest p) (teams p) <= sum (fun t => time (doer t)) (teams p)) by lia.
    apply sum_le. intros t there. pose proof (all_true each _ (listed t there)) as quick.
    destruct (chosen t there) as (_ & _ & E). cbv beta zeta in quick. rewrite E in quick. lia. }
  apply (packed (fun t => begins (start_of s) (doer t))); auto; [intros E; now rewrite E in some | |].
  - intros t there. destruct (chosen t there) as [own _]. pose proof (within_limit solved _ own).
    pose proof (all_true each _ (listed t there))
      as [[[<-%Z.eqb_eq _]%andb_prop ?%Z.leb_le]%andb_prop ?%Z.leb_le]%andb_prop.
    pose proof (moves_room _ [] (from_depot solved _ 0 0 own eq_refl ltac:(lia)) (potential_sound _ out _ _)
                  (NoDup_nil _) (incl_nil_l _) ltac:(easy)).
    pose proof (moves_room _ [] (to_depot solved _ L L own ltac:(lia) ltac:(lia)) (potential_sound _ home _ _)
                  (NoDup_nil _) (incl_nil_l _) ltac:(easy)).
    unfold ends in *. simpl in *. lia.
  - intros a b (? & ? & ?)%chosen (? & ? & ?)%chosen ?. apply (job_in_turn solved); congruence.
Qed.
