(** The clauses on breaks: those that are taken during a drive come on top of it. *)

From Routeshop Require Import Consequences Paths Pairs Pauses Model Knowledge Moments Idle.

(** The hints D, L, M, R and S. The machine drives on to [b], or it is at home at the time [h]. *)
Inductive detour := Drive (b : Z) | Leave (h : Z) | LeaveInBreak (h : Z) | ComeHome (h : Z) | ComeHomeInBreak (h : Z).

Fixpoint final (x : Z) (rest : list Z) : Z := match rest with [] => x | y :: rest => final y rest end.

Lemma final_in rest : forall x, In (final x rest) (x :: rest).
Proof. induction rest; simpl in *; auto. Qed.

Section Detours.
Variables (D : day) (limit : option Z) (M : model).

Definition in_their_order : list Z -> bool := all_pairs (fun x y => latest (pause_of M x) <=? earliest (pause_of M y)).

Definition own_breaks (a : Z) (K : list Z) : bool :=
  is_work M a && forallb (fun x => negb (is_work M x) && (crew_of M x =? crew_of M a) && (0 <? takes M x)) K
  && in_their_order K.

Definition has_interval (a : Z) (test : interval -> bool) : bool := existsb (existsb test) (shifts_of D (crew_of M a)).

(** The breaks are [x :: rest]. *)
Definition check_detour (kind : detour) (a x : Z) (rest : list Z) : bool :=
  own_breaks a (x :: rest) &&
  match kind with
  | Drive b => own_breaks b (x :: rest) && shares M a b
  | Leave h | LeaveInBreak h => (h =? 0) || has_interval a (fun i => fst i =? h)
  | ComeHome h | ComeHomeInBreak h =>
    match limit with Some L => L <=? h | None => false end
    || has_interval a (fun i => match snd i with Some e => e =? h | None => false end)
  end.

Definition detour_clause (kind : detour) (a x : Z) (rest : list Z) : list literal :=
  let z := final x rest in let K := sum (takes M) (x :: rest) in let p := takes M a in
  let out := K + way_out M a in let back := p + way_home M a + K in
  let then_a := (Between x a, takes M x) in let then_z b := (Between b z, takes M b) in
  match kind with
  | Drive b => [then_a; then_z b; (Between a b, gap M a b + K)]
  | Leave h => [at_most a (h - 1); then_z a; at_most x (h - 1); at_least a (h + out)]
  | LeaveInBreak h => [at_most a (h - 1); then_z a; at_least x (h + 1); (Between x a, out)]
  | ComeHome h => [at_least a (h - p + 1); then_a; at_least z (h - takes M z + 1); at_most a (Z.max (-1) (h - back))]
  | ComeHomeInBreak h =>
    [at_least a (h - p + 1); then_a; at_most z (h - takes M z - 1); (Between a z, back - takes M z)]
  end.

Context {s : roster} {taken : Z -> pause -> Z} {L : Z}.
Hypotheses (checked : check_model D M = true) (solved : fulfils D s taken L)
  (limited : match limit with Some given => L = given | None => True end).
Notation happens := (happens M s).
Notation moment := (moment M s taken).
Notation finish a := (moment a + takes M a).

Lemma first_to_final rest : forall x, in_their_order (x :: rest) = true ->
  (forall y, In y (x :: rest) -> is_work M y = false) ->
  forall y, In y (x :: rest) -> moment x <= moment y /\ finish y <= finish (final x rest).
Proof.
  induction rest as [|w rest IH]; [intros x _ _ y [<-|[]]; simpl; lia|].
  intros x [[next%Z.leb_le _]%andb_prop ordered]%andb_prop breaks y there. cbn [final].
  specialize (IH w ordered (fun y H => breaks y (or_intror H))).
  pose proof (break_in_span D M s taken checked solved (breaks x (or_introl eq_refl))).
  pose proof (break_in_span D M s taken checked solved (breaks w (or_intror (or_introl eq_refl)))).
  destruct there as [<-|?%IH]; [specialize (IH w (or_introl eq_refl))|]; lia.
Qed.

Lemma own_breaks_sound {a x rest} : own_breaks a (x :: rest) = true ->
  let K := x :: rest in let z := final x rest in
  is_work M a = true /\ breaks_for M (crew_of M a) K /\
  (forall t t', t <= moment x -> finish z <= t' -> enclosed moment (takes M) K t t' = sum (takes M) K) /\
  happens x = true /\ happens z = true /\ moment x < finish z /\
  (happens a = true ->
    (finish a <= moment x \/ finish x <= moment a) /\ (finish a <= moment z \/ finish z <= moment a)).
Proof.
  intros [[work each]%andb_prop ordered]%andb_prop K z. pose proof (final_in rest x) as last. fold z in last.
  assert (forall y, In y K -> is_work M y = false /\ crew_of M y = crew_of M a /\ 0 < takes M y) as own
    by now intros y [[?%negb_true_iff ?%Z.eqb_eq]%andb_prop ?%Z.ltb_lt]%(all_true each)%andb_prop.
  pose proof (first_to_final rest x ordered (fun y H => proj1 (own y H))) as span. fold z in span.
  destruct (own x) as (Ex & ? & ?), (own z) as (Ez & ? & _), (span x); try easy; try now left.
  split; [easy | split; [split | repeat split]].
  - apply (all_pairs_weaken _ _ _ ordered). intros u v (? & ? & _)%own (? & ? & _)%own. rewrite breaks_share by easy.
    unfold in_turn. lia.
  - now intros y ?%own.
  - intros. apply enclosed_all. intros y ?%span. lia.
  - apply (break_facts D M s taken checked Ex).
  - apply (break_facts D M s taken checked Ez).
  - lia.
  - now apply (break_clear D M s taken checked solved).
  - now apply (break_clear D M s taken checked solved).
Qed.

Lemma begins_at_home a h : (h =? 0) || has_interval a (fun i => fst i =? h) = true -> sets_out D (crew_of M a) h = true.
Proof.
  intros [->%Z.eqb_eq | (within & shift & ([] & own & <-%Z.eqb_eq)%existsb_exists)%existsb_exists]%orb_prop; [easy|].
  apply (shift_ends _ _ _ _ _ (is_sane _ _ _ _ solved) shift own).
Qed.

Lemma ends_at_home a h : match limit with Some L => L <=? h | None => false end
    || has_interval a (fun i => match snd i with Some e => e =? h | None => false end) = true ->
  comes_home D (crew_of M a) h = true \/ L <= h.
Proof.
  intros [? | (within & shift & ([? [e|]] & own & E)%existsb_exists)%existsb_exists]%orb_prop; try easy.
  - right. destruct limit; lia.
  - left. apply (shift_ends _ _ _ _ _ (is_sane _ _ _ _ solved) shift own). f_equal. now apply Z.eqb_eq.
Qed.

Theorem detour_sound kind a x rest : check_detour kind a x rest = true ->
  Exists (surely M s taken) (detour_clause kind a x rest).
Proof.
  intros [(work & own & whole & Hx & Hz & ? & clear)%own_breaks_sound condition]%andb_prop.
  pose proof (fun h t E => sets_off D M s taken checked solved h t (conj work E) own) as out.
  pose proof (fun h t E => returns D M s taken checked solved h t (conj work E) own) as back.
  destruct kind as [b|h|h|h|h]; unfold detour_clause, at_least, at_most; rewrite !Exists_cons; cbn [surely];
    rewrite ?Hx, ?Hz.
  2, 3: apply begins_at_home in condition. 4, 5: apply ends_at_home in condition.
  2-5: destruct (happens a); [specialize (clear eq_refl) | tauto].
  - apply andb_prop in condition as [(work' & own' & _ & _ & _ & _ & clear')%own_breaks_sound shared].
    destruct (happens b) eqn:Eb; [|tauto]. destruct (happens a) eqn:Ea; [|tauto].
    specialize (clear eq_refl). specialize (clear' eq_refl). specialize (whole (finish a) (moment b)).
    pose proof (one_leads D M s taken checked solved (conj work Ea) (conj work' Eb) shared own own') as total.
    pose proof (time_taken D M s taken checked solved) as nonneg. pose proof (nonneg a). pose proof (nonneg b).
    pose proof (enclosed_bounds moment _ nonneg (x :: rest) (finish b) (moment a)).
    pose proof (d_nonneg _ (model_is_metric D M checked) (place M b) (place M a)).
    rewrite gap_is, work, work'. unfold leads in total. cbn [andb]. lia.
  - specialize (out h h eq_refl condition). specialize (whole h (moment a)). lia.
  - specialize (out h (moment x) eq_refl condition). specialize (whole (moment x) (moment a)). lia.
  - specialize (back h h eq_refl condition). specialize (whole (finish a) h). lia.
  - specialize (back h (finish (final x rest)) eq_refl condition).
    specialize (whole (finish a) (finish (final x rest))). lia.
Qed.
End Detours.
