(** The first ranges, and the clauses that the instance gives. A constraint is named by its position in the day. *)

From Routeshop Require Import Consequences Equal Tidy Pauses Model Knowledge Moments Idle Detours.

Inductive given :=
| InInterval (c a i : Z)
| Follows (c a b : Z)
| Detour (kind : detour) (a x : Z) (rest : list Z)
| Reached (a : Z)
| Someone (a : Z) (rest : list Z)
| NotBoth (a b : Z)
| FirstOfEquals (a b : Z) (earlier : list Z).

Section Givens.
Variables (D : day) (limit : option Z) (M : model) (listed : list Z) (rank : Z -> Z).
Notation crew_of := (crew_of M).
Notation job_at := (job_at M).

Definition not_done (a : Z) : literal := at_most a (-1).
Definition is_chosen (a : Z) : literal := at_least a 0.

(** If machine [q] has a time for job [i], that operation is among [l]. *)
Definition is_among (l : list Z) (q i : Z) : bool :=
  existsb (fun e => is_work M e && (job_at e =? i) && (crew_of e =? q)) l || negb (capable (shop D) i q).

Definition whole_team (a : Z) (l : list Z) : bool :=
  let team := team_of D (crew_of a) in
  forallb (fun q => negb (team_of D q =? team) || is_among l q (job_at a)) (range 0 (machines (shop D))).

Definition team_mates (a b : Z) : bool :=
  is_work M a && is_work M b && (job_at a =? job_at b) && negb (crew_of a =? crew_of b)
  && (team_of D (crew_of a) =? team_of D (crew_of b)).

Definition first_range (a : Z) : list literal :=
  if is_work M a then
    (if whole_team a [a] then [at_least a (way_out M a)] else [])
    ++ match limit with Some L => [at_most a (L - takes M a - way_home M a)] | None => [] end
  else [at_least a (earliest (pause_of M a)); at_most a (latest (pause_of M a) - takes M a)].

(** The intervals for operation [a], and the time that it needs in one before its start and from its start on. *)
Definition intervals_for (c a : Z) : option (list interval * Z * Z) :=
  match entry (constraints D) c with
  | Some (Window i w within) => if (i =? job_at a) && names D w (crew_of a) then Some (within, 0, takes M a) else None
  | Some (Shift w within) =>
    if names D w (crew_of a) then Some (within, way_out M a, takes M a + way_home M a) else None
  | _ => None
  end.

Definition when (condition : bool) (clause : list literal) : option (list literal) :=
  if condition then Some clause else None.

Definition interval_clause (a i : Z) (within : list interval) (out back : Z) : option (list literal) :=
  let last := match entry within (i - 1) with Some (_, Some e) => Some e | _ => None end in
  let next := option_map fst (entry within i) in
  let is_earlier y := match y, last with Some y, Some e => y <=? e | _, _ => false end in
  let is_later x := match next with Some v => v <=? x | None => false end in
  when (((i =? 0) || is_earlier last) && forallb (fun '(x, y) => is_earlier y || is_later x) within)
       (at_most a (match last with Some e => Z.max (-1) (e - back) | None => -1 end)
        :: match next with Some v => [at_least a (v + out)] | None => [] end).

(** [None] if the instance does not give it. *)
Definition clause_of (g : given) : option (list literal) :=
  match g with
  | InInterval c a i =>
    match intervals_for c a with
    | Some (within, out, back) => if is_work M a then interval_clause a i within out back else None
    | None => None
    end
  | Follows c a b =>
    match entry (constraints D) c with
    | Some (Order i w j w' lag) =>
      when (is_work M a && is_work M b && (i =? job_at a) && (j =? job_at b) && names D w (crew_of a)
            && names D w' (crew_of b))
           [not_done b; (Between a b, takes M a + lag)]
    | _ => None
    end
  | Detour kind a x rest => when (check_detour D limit M kind a x rest) (detour_clause M kind a x rest)
  | Reached a => when (is_work M a) [not_done a; at_least a (way_out M a)]
  | Someone a rest => when (is_work M a && whole_team a (a :: rest)) (map is_chosen (a :: rest))
  | NotBoth a b => when (team_mates a b) [not_done a; not_done b]
  | FirstOfEquals a b earlier =>
    when (team_mates a b && (Z.abs (rank (crew_of a)) <? Z.abs (rank (crew_of b)))
          && are_equal D (crew_of a) (crew_of b)
          && match jobs_before (job_at a) listed with
             | Some front => forallb (is_among earlier (crew_of a)) front
             | None => false
             end)
         (not_done b :: map is_chosen earlier)
  end.

Context {s : roster} {taken : Z -> pause -> Z} {L : Z}.
Hypotheses (checked : check_model D M = true) (solved : fulfils D s taken L)
  (limited : match limit with Some given => L = given | None => True end).
Notation happens := (happens M s).
Notation moment := (moment M s taken).
Notation surely := (surely M s taken).
Notation is_done := (is_done M s).
Let done_facts {a} := @done_facts D M s taken checked a.

Lemma out_and_back {a} x y : is_done a -> sets_out D (crew_of a) x = true ->
  comes_home D (crew_of a) y = true \/ L <= y ->
  (x <= moment a -> x + way_out M a <= moment a) /\
  (moment a + takes M a <= y -> moment a + takes M a + way_home M a <= y).
Proof.
  intros there early late. pose proof (sets_off D M s taken checked solved x x there (no_breaks _ _) early) as out.
  pose proof (returns D M s taken checked solved y y there (no_breaks _ _) late) as back.
  cbn [enclosed sum] in out, back. lia.
Qed.

Lemma in_the_day {a} : is_done a -> way_out M a <= moment a /\ moment a + takes M a + way_home M a <= L.
Proof.
  intros there. pose proof (done_in_time D M s taken checked solved there).
  destruct (out_and_back 0 L there eq_refl); lia.
Qed.

Lemma among_sound l q i : is_among l q i = true -> works_on D s q i = true -> exists e, In e l /\ is_done e.
Proof.
  intros found [able doing]%andb_prop. unfold is_among in found. rewrite able, orb_false_r in found.
  apply existsb_exists in found as (e & ? & [[work <-%Z.eqb_eq]%andb_prop <-%Z.eqb_eq]%andb_prop).
  exists e. repeat split; auto. unfold Moments.happens. now rewrite doing, orb_true_r.
Qed.

Lemma performed_works o : performed D s o -> works_on D s (machine_of o) (job_of o) = true.
Proof. intros [?%in_operations%operation_capable ?]. now apply andb_true_iff. Qed.

Lemma someone_does a l : is_work M a = true -> whole_team a l = true -> exists e, In e l /\ is_done e.
Proof.
  intros ((o & own & job & team)%(team_does solved) & _)%(work_facts D M checked) all.
  pose proof (all_in_range all _ (performed_machine _ own)) as H. cbv beta in H. rewrite team, Z.eqb_refl in H.
  apply (among_sound _ _ _ H). unfold Moments.job_at. rewrite <- job. now apply performed_works.
Qed.

Lemma some_chosen l : (exists e, In e l /\ is_done e) -> Exists surely (map is_chosen l).
Proof.
  intros (e & ? & there). apply Exists_map, Exists_exists. exists e. repeat split; [easy | apply there |].
  apply (done_in_time D M s taken checked solved there).
Qed.

Lemma not_both a b : team_mates a b = true -> happens a = true -> happens b = true -> False.
Proof.
  intros [[[[Ea Eb]%andb_prop ?%Z.eqb_eq]%andb_prop differ]%andb_prop ?%Z.eqb_eq]%andb_prop one two.
  destruct (done_facts (conj Ea one)) as [? _], (done_facts (conj Eb two)) as [? _]. unfold Model.crew_of in differ.
  now rewrite (team_does_once solved (op_of M a) (op_of M b)), Z.eqb_refl in differ.
Qed.

Theorem first_range_sound a : Forall surely (first_range a).
Proof.
  unfold first_range. destruct (is_work M a) eqn:work; [apply Forall_app; split|].
  - destruct (whole_team a [a]) eqn:E; auto. apply (someone_does _ _ work) in E as (? & [<-|[]] & there).
    repeat constructor; [apply there | now apply in_the_day].
  - destruct limit; auto. constructor; auto. cbn [Idle.surely at_most]. destruct (happens a) eqn:E; auto.
    pose proof (in_the_day (conj work E)). lia.
  - pose proof (break_in_span D M s taken checked solved work).
    constructor; [split; [apply (break_facts D M s taken checked work) | lia] | constructor; [right; lia | easy]].
Qed.

Lemma intervals_sound c a within out back : intervals_for c a = Some (within, out, back) -> is_done a ->
  inside within (moment a - out) (moment a + back).
Proof.
  unfold intervals_for. intros found there. destruct (done_facts there) as (own & B & E).
  destruct (entry _ c) as [[i w ?| |w ?|]|] eqn:named; try easy; apply entry_in in named.
  - destruct (_ && _) eqn:H; [|easy]. injection found as -> <- <-. apply andb_prop in H as [->%Z.eqb_eq ?].
    rewrite Z.sub_0_r, <- E, <- B. now apply (in_window solved _ w).
  - destruct (names D w _) eqn:H; [|easy]. injection found as -> <- <-.
    assert (In within (shifts_of D (crew_of a))) as shift by (apply in_shifts_of; eauto).
    destruct (in_shift solved _ _ own shift) as (x & y & interval & ? & ?). exists x, y. split; auto.
    destruct (shift_ends _ _ _ _ _ (is_sane _ _ _ _ solved) shift interval) as [early late].
    destruct y as [y|]; [destruct (out_and_back x y there early) | destruct (out_and_back x L there early)]; auto; lia.
Qed.

Theorem clause_of_sound g clause : tidy D listed rank s -> clause_of g = Some clause -> Exists surely clause.
Proof.
  assert (forall condition l, (condition = true -> Exists surely l) -> when condition l = Some clause ->
            Exists surely clause) as by_when by (intros [] l H [= <-]; auto).
  intros in_order. destruct g as [c a i|c a b| |a|a rest|a b|a b earlier]; cbn [clause_of].
  - destruct (intervals_for c a) as [[[within out] back]|] eqn:found; [|easy]. destruct (is_work M a) eqn:work; [|easy].
    apply by_when. intros [_ all]%andb_prop. destruct (happens a) eqn:E; [|left; now left].
    destruct (intervals_sound _ _ _ _ _ found (conj work E)) as (x & y & [H|H]%(all_true all)%orb_prop & ? & ?).
    + left. right. destruct y, (entry within (i - 1)) as [[? []]|]; lia.
    + right. destruct (option_map _ _); [left; split; [easy | lia] | easy].
  - destruct (entry _ c) as [[|i w j w' lag| |]|] eqn:named; try easy. apply entry_in in named. apply by_when.
    intros [[[[[Ea Eb]%andb_prop ->%Z.eqb_eq]%andb_prop ->%Z.eqb_eq]%andb_prop Na]%andb_prop Nb]%andb_prop.
    destruct (happens b) eqn:two; [right; left; split; auto | left; now left]. destruct (happens a) eqn:one; auto.
    destruct (done_facts (conj Ea one)) as (Pa & _ & ?), (done_facts (conj Eb two)) as (Pb & ? & _).
    pose proof (in_sequence solved _ _ _ _ _ Pa Pb named Na Nb). lia.
  - apply by_when. now apply (detour_sound D limit M checked solved).
  - apply by_when. intros work. destruct (happens a) eqn:E; [right; left | left; now left]. split; auto.
    now apply in_the_day.
  - apply by_when. intros [? ?]%andb_prop. now apply some_chosen, (someone_does a).
  - apply by_when. intros mates. destruct (happens a) eqn:one; [right|]; left; left; auto.
    apply not_true_is_false. exact (not_both a b mates one).
  - apply by_when. intros [[[mates lower%Z.ltb_lt]%andb_prop equal]%andb_prop all]%andb_prop.
    destruct (happens b) eqn:two; [right; apply some_chosen | left; now left].
    destruct (jobs_before _ _) as [front|] eqn:found; [|easy]. pose proof (not_both a b mates) as once.
    apply andb_prop in mates as [[[[_ work]%andb_prop job%Z.eqb_eq]%andb_prop _]%andb_prop _].
    destruct (works_on D s (crew_of a) (job_at a)) eqn:one.
    { destruct once; auto. apply andb_prop in one as [_ one]. unfold Moments.happens. now rewrite one, orb_true_r. }
    apply (lead_first (works_on D s (crew_of a)) (works_on D s (crew_of b))) in found; auto.
    + apply existsb_exists in found as (j & ?%(all_true all) & ?). eapply among_sound; eauto.
    + rewrite job. now apply performed_works, done_facts.
Qed.
End Givens.
