(** The rule [rounds]: in each case, the rounds of one team cannot collect the prices of all its jobs. *)

From Routeshop Require Import Ordering Consequences Times Starts Clock Prizes.

(** [allowed q x] is the most that machine [q] may collect in its span that begins at [x]. *)
Record leaf := { price : Z -> Z; allowed : Z -> Z -> Z; search : round -> labels }.

(** [Split j crews t]: one of these machines starts job [j] by [t], or not. *)
Inductive cases := Leaf (l : leaf) | Split (j : Z) (crews : list Z) (t : Z) (yes no : cases).

Record rounds_proof := { team : Z; priced : list Z; followed : list Z; ways : distances; tree : cases }.

Section Rounds.
Variables (D : day) (limit : option Z) (p : rounds_proof).
Notation d := (far (ways p)).

Definition in_team (q : Z) : bool := team_of D q =? team p.

(** Each machine of the team with each of its spans. *)
Definition trips : list (Z * interval) :=
  flat_map (fun q => map (pair q) (spans D limit q)) (filter in_team (range 0 (machines (shop D)))).

Definition round_of (l : leaf) (T : table) (trip : Z * interval) : round :=
  let '(q, (x, y)) := trip in
  let breaks := breaks_of D q in let z := depot_of D q in let first := clock breaks earliest x in
  let stop_of '(o, X) :=
    if (machine_of o =? q) && (0 <? price l (job_of o)) then
      let W := clip (on_clock breaks (time o) (clip X x (plus y (- time o))) 0) (first + d z (site o)) None in
      match lowest W with
      | Some low => [Build_stop (job_of o) (site o) (time o) (price l (job_of o)) low W]
      | None => []
      end
    else [] in
  {| base := z; leave := first; home := option_map (clock breaks (fun b => latest b - duration b)) y;
     stops := flat_map stop_of T; most := allowed l q x |}.

Definition check_round (l : leaf) (r : round) : bool :=
  forallb (fun v => member v (sources (ways p))) (base r :: map lies (stops r))
  && forallb (fun x => 0 <=? worth x) (stops r)
  && (plain_test d r || check_labels d r (search l r)).

Definition check_leaf (all : list (Z * interval)) (l : leaf) (T : table) : bool :=
  let rounds := map (round_of l T) all in
  (sum most rounds <? sum (price l) (priced p)) && forallb (check_round l) (nodup round_eq_dec rounds).

Fixpoint check_cases (all : list (Z * interval)) (c : cases) (T : table) : bool :=
  match c with
  | Leaf l => check_leaf all l T
  | Split j crews t yes no =>
    check_cases all yes
      (narrowed (fun o X =>
        if job_of o =? j then if member (machine_of o) crews then clip X 0 (Some t) else [] else X) T)
    && check_cases all no
      (narrowed (fun o X => if (job_of o =? j) && member (machine_of o) crews then clip X (t + 1) None else X) T)
  end.

Definition check_rounds : bool :=
  let ops := filter (fun o => in_team (machine_of o)) (operations (shop D)) in
  check_distances (shop D) (ways p) && all_different (priced p)
  && forallb (fun j => existsb (fun o => job_of o =? j) ops) (priced p)
  && check_cases trips (tree p)
       (filter (fun e => in_team (machine_of (fst e)) && member (job_of (fst e)) (priced p))
               (start_times D limit (ways p) (followed p))).

Section Sound.
Context {s : roster} {taken : Z -> pause -> Z} {L : Z} (doer : Z -> op).
Hypotheses (solved : fulfils D s taken L) (in_time : match limit with Some given => L = given | None => True end)
           (checked : check_distances (shop D) (ways p) = true) (different : NoDup (priced p)).
Hypothesis chosen : forall j, In j (priced p) ->
  performed D s (doer j) /\ job_of (doer j) = j /\ in_team (machine_of (doer j)) = true.
Notation begins := (begins (start_of s)).
Notation ends := (ends (start_of s)).
Notation complete := (lists D (s := s) (fun o => in_team (machine_of o) = true /\ In (job_of o) (priced p))).

(** Job [j] has a price, and is done on this trip. *)
Definition on_trip (l : leaf) (trip : Z * interval) (j : Z) : bool :=
  let '(q, (x, y)) := trip in let o := doer j in
  (0 <? price l j) && (machine_of o =? q) && (x <=? begins o) && upto (ends o) y.

Lemma drive_on_clock q u x v y : member u (sources (ways p)) = true -> moves D q (taken q) u x v y ->
  clock (breaks_of D q) (taken q) x + d u v <= clock (breaks_of D q) (taken q) y.
Proof. intros known [forward%(clock_paused (breaks_of D q) (taken q)) way%(far_sound checked known)]. lia. Qed.

Lemma work_on_clock o : performed D s o ->
  let c := clock (breaks_of D (machine_of o)) (taken (machine_of o)) in c (ends o) = c (begins o) + time o.
Proof.
  intros own c. destruct (within_limit solved o own) as (_ & ? & _).
  pose proof (clock_paused (breaks_of D (machine_of o)) (taken (machine_of o)) (begins o) (ends o)) as same.
  rewrite (never_paused solved o own) in same. subst c. unfold Operations.ends in *. lia.
Qed.

Lemma has_stop l T q x y j : complete T -> In (x, y) (spans D limit q) -> In j (priced p) ->
  on_trip l (q, (x, y)) j = true ->
  let r := round_of l T (q, (x, y)) in let w := clock (breaks_of D q) (taken q) (begins (doer j)) in
  (forall v, In v (base r :: map lies (stops r)) -> member v (sources (ways p)) = true) ->
  exists st, (lies st = site (doer j) /\ work st = time (doer j) /\ worth st = price l j) /\
             visited d r (fun _ => st) (fun _ => w) j.
Proof.
  intros all span there [[[paid E%Z.eqb_eq]%andb_prop late%Z.leb_le]%andb_prop early]%andb_prop r w known.
  destruct (chosen j there) as (own & job & ?). set (o := doer j) in *. subst q. set (q := machine_of o) in *.
  destruct (all o own) as (X & entry & starts); [now rewrite job|].
  destruct (span_travel D limit solved in_time o x y own span late early) as [out back].
  pose proof (fun b => break_placed solved q b (performed_machine _ own)) as placed.
  assert (leave r + d (base r) (site o) <= w) as reached.
  { apply drive_on_clock in out; [|apply known; now left]. etransitivity; [|exact out].
    apply Z.add_le_mono_r, clock_later. now intros b ?%placed. }
  set (W := clip (on_clock (breaks_of D q) (time o) (clip X x (plus y (- time o))) 0)
                 (leave r + d (base r) (site o)) None).
  assert (has W w) as opening.
  { destruct (within_limit solved o own) as (? & ? & _). apply clip_has; auto. rewrite <- (Z.sub_0_r w).
    apply on_clock_has; auto.
    - intros b (? & ? & ? & clear)%placed. repeat split; auto. exact (clear o own eq_refl).
    - apply clip_has; auto. clear - early. unfold Operations.ends in early. destruct y; simpl in *; lia. }
  destruct (lowest_le _ _ opening) as (low & found & ?). set (st := Build_stop j (site o) (time o) (price l j) low W).
  assert (In st (stops r)) as listed.
  { apply in_flat_map. exists (o, X). split; auto. rewrite job, paid, Z.eqb_refl. cbn [andb].
    change (In st match lowest W with Some low => [Build_stop j (site o) (time o) (price l j) low W] | None => [] end).
    rewrite found. now left. }
  exists st. repeat split; auto. destruct y as [e|]; [|easy]. apply Z.leb_le.
  specialize (back e eq_refl). apply drive_on_clock in back; [|apply known; right; exact (in_map lies _ _ listed)].
  rewrite (work_on_clock o own) in back. etransitivity; [exact back|]. apply clock_later.
  intros b (_ & _ & over & _)%placed.
  clear - over. fold q. lia.
Qed.

Lemma round_collects l T trip : complete T -> In trip trips -> check_round l (round_of l T trip) = true ->
  sum (price l) (filter (on_trip l trip) (priced p)) <= most (round_of l T trip).
Proof.
  intros all (q & [real%in_range _]%filter_In & ([x y] & <- & span)%in_map_iff)%in_flat_map.
  intros [[known nonneg]%andb_prop passes]%andb_prop. set (r := round_of _ _ _) in *. set (own := filter _ _).
  set (w := fun j => clock (breaks_of D q) (taken q) (begins (doer j))).
  destruct (finite_choice (Build_stop 0 0 0 0 0 []) (fun j st =>
    (lies st = site (doer j) /\ work st = time (doer j) /\ worth st = price l j) /\
      visited d r (fun _ => st) (fun _ => w j) j) own)
    as [at_ stop_for].
  { intros j [? ?]%filter_In. apply has_stop; auto. exact (all_true known). }
  assert (forall j, In j own -> performed D s (doer j) /\ job_of (doer j) = j /\ machine_of (doer j) = q) as done.
  { now intros j [(? & ? & _)%chosen [[[_ ?%Z.eqb_eq]%andb_prop _]%andb_prop _]%andb_prop]%filter_In. }
  destruct (put_in_order (fun a b => leads_to (D := D) (s := s) (taken := taken) q (doer b) (doer a))) with (l := own)
    as (row & same & sorted).
  { intros a b c ? ?. eapply (leads_to_trans solved q real); eauto. }
  { now apply NoDup_filter. }
  { intros a b (? & ? & ?)%done (? & ? & <-)%done ?. apply (machine_in_turn solved); congruence. }
  assert (NoDup row) as distinct by (rewrite <- same; now apply NoDup_filter).
  rewrite (sum_perm _ _ _ same). setoid_rewrite same in stop_for. setoid_rewrite same in done.
  rewrite (sum_ext _ (fun j => worth (at_ j))) by now intros j [(_ & _ & ?) _]%stop_for.
  assert (Forall (visited d r at_ w) row) as valid by (apply Forall_forall; now intros j [_ []]%stop_for).
  assert (StronglySorted (follows d at_ w) row) as in_order.
  { clear same valid. induction sorted as [|a rest _ IH first]; constructor; inversion_clear distinct;
    auto with datatypes.
    rewrite Forall_forall in *. intros b there. split; [congruence|]. destruct (first b there) as [_ way].
    destruct (stop_for a) as [(Ea & _) _], (stop_for b) as [(Eb & Ep & _) [listed _ _ _ _]], (done b) as (does & _ & E);
      auto with datatypes.
    apply drive_on_clock in way; [|rewrite <- Eb; apply (all_true known); right; now apply in_map].
    apply work_on_clock in does. rewrite E in does. unfold arrives. now rewrite Ea, Eb, Ep, does in *. }
  apply orb_prop in passes as [?|labelled]; [now apply (plain_test_sound d r at_ w)|].
  apply (check_labels_sound d r at_ w _ _ labelled); auto. now intros st ?%(all_true nonneg)%Z.leb_le.
Qed.

Lemma check_leaf_sound l T : complete T -> check_leaf trips l T <> true.
Proof.
  intros all [short%Z.ltb_lt rounds]%andb_prop. apply Z.lt_nge in short. apply short. rewrite sum_map.
  transitivity (sum (fun trip => sum (price l) (filter (on_trip l trip) (priced p))) trips).
  - rewrite (sum_ext _ _ trips (fun trip _ => sum_filter _ _ _)), sum_swap. apply sum_le. intros j (own & _ & ?)%chosen.
    assert (forall trip, 0 <= if on_trip l trip j then price l j else 0) as nonneg.
    { intros [q [x y]]. unfold on_trip. destruct (Z.ltb_spec 0 (price l j)) as [paid|]; [|easy]. clear - paid.
      destruct (_ && _); lia. }
    destruct (Z_le_gt_dec (price l j) 0) as [free|paid]; [rewrite free; now apply sum_nonneg|].
    destruct (proj1 (inside_upto _ _ _) (in_a_span D limit solved in_time _ own))
      as (x & y & ? & late%Z.leb_le & early).
    etransitivity; [|apply sum_member with (x := (machine_of (doer j), (x, y))); auto].
    + apply Z.gt_lt, Z.ltb_lt in paid. cbn [on_trip]. now rewrite paid, Z.eqb_refl, late, early.
    + apply in_flat_map. exists (machine_of (doer j)). rewrite filter_In, in_range.
      pose proof (performed_machine _ own). auto using in_map.
  - apply sum_le. intros trip there. apply round_collects; auto. now apply (all_true rounds), nodup_In, in_map.
Qed.

Lemma check_cases_sound c : forall T, complete T -> check_cases trips c T <> true.
Proof.
  induction c as [|j crews t yes first no second]; intros T all; [now apply check_leaf_sound|].
  cbn [check_cases]. intros [one two]%andb_prop. revert two. apply second, narrowed_lists; auto.
  intros o X own [mate%Z.eqb_eq _] ?. destruct (_ && _) eqn:E; auto. apply andb_prop in E as [job%Z.eqb_eq among].
  apply clip_has; auto. apply Z.le_succ_l, Z.nle_gt. intros early%Z.leb_le. revert one.
  apply first, narrowed_lists; auto.
  intros o' X' own' [mate'%Z.eqb_eq _] ?. destruct (Z.eqb_spec (job_of o') j); auto.
  replace o' with o in * by (apply (team_does_once solved); congruence). rewrite among.
  apply clip_has; auto. apply (within_limit solved o own).
Qed.
End Sound.

Theorem check_rounds_sound : check_rounds = true -> ruled_out D limit.
Proof.
  intros [[[checked different%all_different_sound]%andb_prop manned]%andb_prop cases]%andb_prop.
  intros s taken L in_time solved.
  destruct (finite_choice (Build_op 0 0 0 0)
    (fun j o => performed D s o /\ job_of o = j /\ in_team (machine_of o) = true) (priced p)) as [doer chosen].
  { intros j (o & [(o' & ? & ? & E)%(team_does solved) ?]%filter_In & <-%Z.eqb_eq)%(all_true manned)%existsb_exists.
    exists o'. unfold in_team. now rewrite E. }
  revert cases. apply (check_cases_sound doer solved); auto. intros o own [mate listed%member_in].
  destruct (start_times_complete D limit _ solved in_time checked (followed p) o own I) as (X & ? & ?).
  exists X. rewrite filter_In. cbn [fst]. now rewrite mate, listed.
Qed.
End Rounds.
