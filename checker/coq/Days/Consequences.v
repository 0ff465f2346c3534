(** What a feasible schedule of a day says about its start times and its breaks. Every rule for days builds on this
    file, and none looks at routes. *)

From Routeshop Require Export Travel Sane Breaks.
From Routeshop Require Import Ordering.

(** The schedule is feasible and ends by [L], where machine [q] begins its break [b] at [taken q b]. *)
Record fulfils (D : day) (s : roster) (taken : Z -> pause -> Z) (L : Z) : Prop := {
  is_sane : sane D;
  is_shared_out : shared_out D s;
  has_no_overlap : no_overlap D s;
  all_work : forall q, machine (shop D) q -> exists length, works D s q (taken q) length /\ length <= L
}.

(** What a rule has to show: no feasible schedule ends by the limit. [None] stands for any makespan. *)
Definition ruled_out (D : day) (limit : option Z) : Prop :=
  forall s taken L, match limit with Some given => L = given | None => True end -> ~ fulfils D s taken L.

Definition performed (D : day) (s : roster) (o : op) : Prop :=
  In o (operations (shop D)) /\ does s (job_of o) (machine_of o) = true.

Lemma performed_done D s o : performed D s o <-> done D s (job_of o) (machine_of o) (site o) (time o).
Proof. unfold performed, done. now rewrite in_operations. Qed.

(** From [x] to [y] there is time for the way from [u] to [v], besides the breaks of machine [q]. *)
Definition moves (D : day) (q : Z) (taken : pause -> Z) (u : vertex) (x : Z) (v : vertex) (y : Z) : Prop :=
  x <= y /\ reach (shop D) u v (y - x - paused (breaks_of D q) taken x y).

Lemma moves_trans {D q taken u x v y w z} :
  moves D q taken u x v y -> moves D q taken v y w z -> moves D q taken u x w z.
Proof.
  intros [? one] [? two]. split; [lia|]. apply (reach_trans _ one two). rewrite (paused_split _ _ x y z); lia.
Qed.

(** For a lower bound [d] on the way, and any of the breaks that lie wholly in the span. *)
Lemma moves_room {D q taken u x v y} d some : moves D q taken u x v y ->
  (forall t, reach (shop D) u v t -> d <= t) -> NoDup some -> incl some (breaks_of D q) ->
  (forall b, In b some -> x <= taken b /\ taken b + duration b <= y) -> x + d + sum duration some <= y.
Proof.
  intros [_ way] bound distinct known whole. apply bound in way.
  pose proof (paused_whole taken _ _ _ _ distinct known whole). lia.
Qed.

(** * One machine's route *)

Section Route.
Context {D : day} {q : Z} {taken : pause -> Z}.
Hypotheses (ok : sensible (shop D)) (apart : ForallOrdPairs (separate taken) (breaks_of D q)).
Notation moves := (moves D q taken).
Notation home := (depot_of D q).

Lemma waits v x y : x <= y -> moves v x v y.
Proof. intros H. split; auto. constructor. pose proof (paused_le _ _ apart _ _ H). lia. Qed.

Lemma moves_wider {u x v y} x' y' : moves u x v y -> x' <= x -> y <= y' -> moves u x' v y'.
Proof. intros way ? ?. apply (moves_trans (waits _ _ x ltac:(eassumption))), (moves_trans way). now apply waits. Qed.

Lemma drives {v w c b next} :
  road (shop D) v w c -> b + c + paused (breaks_of D q) taken b next <= next -> moves v b w next.
Proof.
  intros joined ?. pose proof (road_nonneg _ ok _ _ _ joined). pose proof (paused_nonneg taken (breaks_of D q) b next).
  split; [lia|]. apply (reach_road _ _ _ _ _ _ joined). constructor. lia.
Qed.

Lemma route_home {a v R L} : stays D q taken a v R L -> moves v a home L.
Proof.
  induction 1 as [|a v b w c next R L ? joined room _ IH]; [now apply waits|].
  apply (moves_wider _ _ (moves_trans (drives joined room) IH)); lia.
Qed.

Lemma route_passes {a v R L} : stays D q taken a v R L -> forall w x y, present R w x y -> x <= y ->
  moves v a w x /\ moves w y home L.
Proof.
  induction 1 as [|a v b w c next R L ? joined room rest IH]; intros u x y (a' & b' & [[= <- <- <-]|later] & ? & ?) ?;
    try easy.
  - split; now apply waits.
  - split; [now apply waits|]. apply (moves_wider _ _ (moves_trans (drives joined room) (route_home rest))); lia.
  - destruct (IH u x y) as [there ?]; [red; eauto | easy |]. split; auto.
    apply (moves_wider _ _ (moves_trans (drives joined room) there)); lia.
Qed.

Lemma route_apart {a v R L} : stays D q taken a v R L -> forall u x y w x' y',
  present R u x y -> present R w x' y' -> x <= y -> x' <= y' -> u = w \/ moves u y w x' \/ moves w y' u x.
Proof.
  induction 1 as [|a v b w c next R L ? joined room rest IH];
    intros u x y u' x' y' (? & ? & [[= <- <- <-]|one] & ? & ?) (? & ? & [[= <- <- <-]|two] & ? & ?) ? ?;
    try easy; auto.
  - right. left. destruct (route_passes rest u' x' y') as [way _]; [red; eauto | easy |].
    apply (moves_wider _ _ (moves_trans (drives joined room) way)); lia.
  - right. right. destruct (route_passes rest u x y) as [way _]; [red; eauto | easy |].
    apply (moves_wider _ _ (moves_trans (drives joined room) way)); lia.
  - apply IH; auto; red; eauto.
Qed.
End Route.

(** * One machine's operations and breaks *)

Section Machine.
Context {D : day} {s : roster} {q : Z} {taken : pause -> Z} {length : Z}.
Hypotheses (ok : sane D) (real : machine (shop D) q) (working : works D s q taken length).
Notation moves := (moves D q taken).
Notation home := (depot_of D q).
Notation begins := (begins (start_of s)).
Notation ends := (ends (start_of s)).

Lemma works_break b : In b (breaks_of D q) ->
  0 <= duration b /\ earliest b <= taken b /\ taken b + duration b <= latest b /\
  forall o, performed D s o -> machine_of o = q -> ends o <= taken b \/ taken b + duration b <= begins o.
Proof.
  intros (w & there & named)%in_breaks_of. destruct working as (R & _ & _ & all).
  destruct (all _ there named) as (? & ? & clear). repeat split; eauto using duration_nonneg.
  intros o own%performed_done <-. exact (clear _ _ _ own).
Qed.

Lemma works_separate : ForallOrdPairs (separate taken) (breaks_of D q).
Proof.
  pose proof (breaks_in_turn _ ok q real) as turns. pose proof works_break as placed.
  induction (breaks_of D q) as [|b l IH]; constructor; apply andb_prop in turns as [first ?]; auto with datatypes.
  apply Forall_forall. intros b' there. pose proof (all_true first _ there).
  destruct (placed b) as (_ & ? & ? & _), (placed b') as (_ & ? & ? & _); auto with datatypes.
  unfold separate, disjoint, in_turn in *. lia.
Qed.

Lemma works_length : 0 <= length.
Proof. destruct working as (R & walk & _). apply (route_home (shop_sensible _ ok) works_separate walk). Qed.

Lemma works_depot o : performed D s o -> machine_of o = q ->
  (forall h, sets_out D q h = true -> h <= begins o -> moves home h (site o) (begins o)) /\
  (forall h, comes_home D q h = true \/ length <= h -> ends o <= h -> moves (site o) (ends o) home h) /\
  0 <= begins o /\ ends o <= length.
Proof.
  intros own E. pose proof (time_nonneg _ (shop_sensible _ ok) _ (proj1 own)). apply performed_done in own.
  rewrite E in own. pose proof works_separate as apart. destruct working as (R & walk & fits & all).
  assert (present R (site o) (begins o) (ends o)) as here by (rewrite <- E in *; exact (fits _ _ _ own)).
  assert (begins o <= ends o) as forward by (unfold Operations.ends; lia).
  destruct (route_passes (shop_sensible _ ok) apart walk _ _ _ here forward) as [out back].
  pose proof (proj1 out). pose proof (proj1 back).
  assert (forall t, existsb (fun within => negb (covers within t (t + 1))) (shifts_of D q) = true -> 0 <= t < length ->
            site o = home \/ moves (site o) (ends o) home t \/ moves home (t + 1) (site o) (begins o)) as night.
  { intros t (within & (w & there & named)%in_shifts_of & shut%negb_true_iff)%existsb_exists during.
    destruct (proj2 (all _ there named) t during) as [?%covers_inside|away]; [congruence|].
    apply (route_apart (shop_sensible _ ok) apart walk _ _ _ _ _ _ here away); lia. }
  split; [|split; [|lia]]; intros h turn ?.
  - destruct (Z_le_gt_dec h 0); [apply (moves_wider apart _ _ out); lia|].
    apply orb_prop in turn as [?|turn]; [lia|]. specialize (night (h - 1)). rewrite Z.sub_add in night.
    destruct (night turn) as [->|[[? _]|?]]; auto using waits; lia.
  - destruct (Z_le_gt_dec length h); [apply (moves_wider apart _ _ back); lia|]. destruct turn as [turn|]; [|lia].
    destruct (night h turn) as [->|[?|[? _]]]; auto using waits; lia.
Qed.

Lemma works_in_turn a c : no_overlap D s -> performed D s a -> performed D s c ->
  machine_of a = q -> machine_of c = q -> a <> c ->
  moves (site a) (ends a) (site c) (begins c) \/ moves (site c) (ends c) (site a) (begins a).
Proof.
  intros single one two Ea Ec differ. pose proof (same_operation (proj1 one) (proj1 two)) as same.
  pose proof (time_nonneg _ (shop_sensible _ ok) _ (proj1 one)).
  pose proof (time_nonneg _ (shop_sensible _ ok) _ (proj1 two)).
  apply performed_done in one, two. unfold Operations.ends, Operations.begins. rewrite Ea, Ec in *.
  pose proof works_separate as apart. destruct working as (R & walk & fits & _).
  destruct (route_apart (shop_sensible _ ok) apart walk _ _ _ _ _ _ (fits _ _ _ one) (fits _ _ _ two)) as [->|?];
    auto; try lia.
  destruct (single _ _ _ _ _ _ _ _ one two); [tauto | left | right]; now apply waits.
Qed.
End Machine.

(** * The whole schedule *)

Section Consequences.
Context {D : day} {s : roster} {taken : Z -> pause -> Z} {L : Z} (solved : fulfils D s taken L).
Notation begins := (begins (start_of s)).
Notation ends := (ends (start_of s)).
Notation performed := (performed D s).
Notation moves q := (moves D q (taken q)).

Lemma performed_machine o : performed o -> machine (shop D) (machine_of o).
Proof. now intros [[? _] _]%performed_done. Qed.

Lemma limit_nonneg : 0 <= L.
Proof.
  destruct solved as [ok _ _ all]. assert (machine (shop D) 0) as first by (destruct ok as [[] ? ? ?]; red; lia).
  destruct (all 0 first) as (length & ?%(works_length ok first) & ?). lia.
Qed.

(** ** Teams *)

Theorem team_does o : In o (operations (shop D)) ->
  exists o', performed o' /\ job_of o' = job_of o /\ team_of D (machine_of o') = team_of D (machine_of o).
Proof.
  intros (r & [? [p own]] & _)%in_operations%(is_shared_out _ _ _ _ solved).
  exists (Build_op (job_of o) r (site o) p). now rewrite performed_done.
Qed.

Theorem team_does_once a c : performed a -> performed c -> job_of a = job_of c ->
  team_of D (machine_of a) = team_of D (machine_of c) -> a = c.
Proof.
  intros one two job team. apply (same_operation (proj1 one) (proj1 two) job).
  pose proof (same_job_same_site (proj1 one) (proj1 two) job) as near. apply performed_done in one, two.
  destruct (is_shared_out _ _ _ _ solved _ _ _ _ (proj1 one)) as (r & _ & only).
  rewrite <- job, <- near in two. transitivity r; [symmetry|]; apply only; eauto.
Qed.

(** ** Windows, orders and shifts *)

Lemma obeyed o c : performed o -> In c (constraints D) ->
  exists R length, obeys D s (machine_of o) (taken (machine_of o)) R length c.
Proof. intros (? & (R & _ & _ & all) & _)%performed_machine%(all_work _ _ _ _ solved) ?. eauto. Qed.

Theorem in_window o w within : performed o -> In (Window (job_of o) w within) (constraints D) ->
  names D w (machine_of o) = true -> inside within (begins o) (ends o).
Proof. intros own (? & ? & H)%(obeyed o _ own) named. eapply (H named), performed_done, own. Qed.

Theorem in_sequence a c w w' lag : performed a -> performed c ->
  In (Order (job_of a) w (job_of c) w' lag) (constraints D) ->
  names D w (machine_of a) = true -> names D w' (machine_of c) = true -> ends a + lag <= begins c.
Proof. intros one two (? & ? & H)%(obeyed a _ one) named ?. eapply (H named); auto; now apply performed_done. Qed.

Theorem in_shift o within : performed o -> In within (shifts_of D (machine_of o)) -> inside within (begins o) (ends o).
Proof.
  intros own (w & (? & ? & H)%(obeyed o _ own) & named)%in_shifts_of. eapply (H named), performed_done, own.
Qed.

(** ** Breaks *)

Theorem break_placed q b : machine (shop D) q -> In b (breaks_of D q) ->
  0 <= duration b /\ earliest b <= taken q b /\ taken q b + duration b <= latest b /\
  forall o, performed o -> machine_of o = q -> ends o <= taken q b \/ taken q b + duration b <= begins o.
Proof.
  intros real. destruct (all_work _ _ _ _ solved q real) as (? & working & _).
  apply (works_break (is_sane _ _ _ _ solved) real working).
Qed.

(** With this, [waits], [moves_wider] and [paused_le] apply. *)
Theorem breaks_separate q : machine (shop D) q -> ForallOrdPairs (separate (taken q)) (breaks_of D q).
Proof.
  intros real. destruct (all_work _ _ _ _ solved q real) as (? & working & _).
  exact (works_separate (is_sane _ _ _ _ solved) real working).
Qed.

Theorem never_paused o : performed o ->
  paused (breaks_of D (machine_of o)) (taken (machine_of o)) (begins o) (ends o) = 0.
Proof.
  intros own. apply paused_none. intros b (_ & _ & _ & clear)%(break_placed _ _ (performed_machine _ own)).
  specialize (clear o own eq_refl). red. lia.
Qed.

(** ** Travel *)

Theorem within_limit o : performed o -> 0 <= begins o /\ 0 <= time o /\ ends o <= L.
Proof.
  intros own. pose proof (performed_machine _ own) as real. destruct solved as [ok _ _ all].
  destruct (all _ real) as (? & working & ?). destruct (works_depot ok real working o own eq_refl) as (_ & _ & ?).
  pose proof (time_nonneg _ (shop_sensible _ ok) _ (proj1 own)). lia.
Qed.

(** [shift_ends] shows that [h] may be the begin of any interval of a shift. *)
Theorem from_depot o h t : performed o -> sets_out D (machine_of o) h = true -> t <= h <= begins o ->
  moves (machine_of o) (depot_of D (machine_of o)) t (site o) (begins o).
Proof.
  intros own turn []. pose proof (performed_machine _ own) as real. pose proof (breaks_separate _ real) as apart.
  destruct solved as [ok _ _ all]. destruct (all _ real) as (? & working & _).
  destruct (works_depot ok real working o own eq_refl) as (out & _).
  now apply (moves_wider apart _ _ (out h turn ltac:(easy))).
Qed.

Theorem to_depot o h t : performed o -> comes_home D (machine_of o) h = true \/ L <= h -> ends o <= h <= t ->
  moves (machine_of o) (site o) (ends o) (depot_of D (machine_of o)) t.
Proof.
  intros own turn []. pose proof (performed_machine _ own) as real. pose proof (breaks_separate _ real) as apart.
  destruct solved as [ok _ _ all]. destruct (all _ real) as (? & working & ?).
  destruct (works_depot ok real working o own eq_refl) as (_ & back & _).
  now apply (moves_wider apart _ _ (back h ltac:(destruct turn; [now left | right; lia]) ltac:(easy))).
Qed.

(** Machine [q] has time to go from the end of [a] to the start of [c]. *)
Definition leads_to (q : Z) (a c : op) : Prop := 0 <= time a /\ moves q (site a) (ends a) (site c) (begins c).

Theorem machine_in_turn a c : performed a -> performed c -> a <> c -> machine_of a = machine_of c ->
  leads_to (machine_of a) a c \/ leads_to (machine_of a) c a.
Proof.
  intros one two differ shared. pose proof (performed_machine _ one) as real.
  destruct (within_limit _ one) as (_ & ? & _), (within_limit _ two) as (_ & ? & _), solved as [ok _ single all].
  destruct (all _ real) as (? & working & _). unfold leads_to.
  destruct (works_in_turn ok real working a c); auto.
Qed.

Theorem job_in_turn a c : performed a -> performed c -> a <> c -> job_of a = job_of c ->
  ends a <= begins c \/ ends c <= begins a.
Proof.
  intros one two differ shared. pose proof (same_operation (proj1 one) (proj1 two) shared).
  apply performed_done in one, two. apply (has_no_overlap _ _ _ _ solved _ _ _ _ _ _ _ _ one two). tauto.
Qed.

Lemma leads_to_trans q : machine (shop D) q -> forall a b c, leads_to q a b -> leads_to q b c -> leads_to q a c.
Proof.
  intros apart%breaks_separate a b c [? one] [? two]. split; auto.
  apply (moves_trans one), (moves_wider apart _ _ two); unfold Operations.ends; lia.
Qed.

(** Any operations that a machine does can be listed so that each leads to all later ones. *)
Theorem machine_in_order q l : machine (shop D) q -> NoDup l -> (forall o, In o l -> performed o /\ machine_of o = q) ->
  exists order, Permutation l order /\ StronglySorted (leads_to q) order.
Proof.
  intros real distinct own. apply put_in_order; [now apply leads_to_trans | easy |].
  intros a c [? <-]%own [? ?]%own ?. apply machine_in_turn; auto.
Qed.
End Consequences.
