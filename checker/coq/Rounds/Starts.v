(** Steps 1 to 3 of the rule [rounds]: when each operation can start, if it is done. *)

From Routeshop Require Import Consequences Times.

(** Lower bounds on the distances from some vertices. Those from one vertex are a potential. *)
Record distances := { sources : list vertex; far : vertex -> vertex -> Z }.

Definition check_distances (inst : instance) (d : distances) : bool :=
  forallb (fun u => (far d u u =? 0) && check_potential inst (far d u)) (sources d).

Lemma far_sound {inst d u v t} : check_distances inst d = true -> member u (sources d) = true ->
  reach inst u v t -> far d u v <= t.
Proof. intros H [? potential]%member_in%(all_true H)%andb_prop ?%(potential_sound _ potential). lia. Qed.

Definition table := list (op * list interval).

Definition narrowed (f : op -> list interval -> list interval) (T : table) : table := map (fun '(o, X) => (o, f o X)) T.

Section Starts.
Variables (D : day) (limit : option Z) (d : distances).

Definition spans (q : Z) : list interval := fold_right meet [(0, limit)] (shifts_of D q).

Definition way (u v : vertex) : Z := if member u (sources d) then far d u v else 0.

Definition at_first (o : op) : list interval :=
  let q := machine_of o in let z := depot_of D q in
  fold_right (fun c X =>
    match c with
    | Window i w within => if (i =? job_of o) && names D w q then meet X (moved 0 (- time o) within) else X
    | _ => X
    end) (clip (moved (way z (site o)) (- time o - way (site o) z) (spans q)) 0 None) (constraints D).

Definition is_named (i : Z) (w : who) (o : op) : bool := (job_of o =? i) && names D w (machine_of o).

(** For each team whose operations on job [i] are all named, the entries of these. One of them is done. *)
Definition whole_groups (ops : list op) (i : Z) (w : who) (T : table) : list table :=
  let own := filter (fun e => job_of (fst e) =? i) T in
  filter (forallb (fun e => is_named i w (fst e)))
    (map (fun t => filter (fun e => team_of D (machine_of (fst e)) =? t) own)
         (nodup Z.eq_dec (map (fun o => team_of D (machine_of o)) (filter (is_named i w) ops)))).

Definition after_group (j : Z) (w : who) (lag : Z) (group : table) : table -> table :=
  let first := lowest (flat_map (fun '(o, X) => moved (time o) (time o) X) group) in
  narrowed (fun o X => if is_named j w o then match first with Some e => clip X (e + lag) None | None => [] end else X).

Definition before_group (i : Z) (w : who) (lag : Z) (group : table) : table -> table :=
  let last := highest (-1) (flat_map snd group) in
  narrowed (fun o X => if is_named i w o then clip X 0 (plus last (- lag - time o)) else X).

(** Follows the order that is constraint number [k]. *)
Definition follow (ops : list op) (T : table) (k : Z) : table :=
  match entry (constraints D) k with
  | Some (Order i w j w' lag) =>
    let T := fold_right (after_group j w' lag) T (whole_groups ops i w T) in
    fold_right (before_group i w lag) T (whole_groups ops j w' T)
  | _ => T
  end.

Definition start_times (orders : list Z) : table :=
  let ops := operations (shop D) in fold_left (follow ops) orders (map (fun o => (o, at_first o)) ops).

Context {s : roster} {taken : Z -> pause -> Z} {L : Z}.
Hypotheses (solved : fulfils D s taken L) (in_time : match limit with Some given => L = given | None => True end)
           (checked : check_distances (shop D) d = true).
Notation begins := (begins (start_of s)).
Notation ends := (ends (start_of s)).

Lemma in_a_span o : performed D s o -> inside (spans (machine_of o)) (begins o) (ends o).
Proof.
  intros own. pose proof (within_limit solved o own) as range.
  pose proof (fun within => in_shift solved o within own) as all.
  unfold spans. induction (shifts_of D _); simpl.
  - exists 0, limit. simpl. destruct limit; intuition lia.
  - apply meet_inside; auto with datatypes. unfold Operations.ends. lia.
Qed.

(** The machine leaves its depot no earlier than a span begins, and is back when it ends. *)
Lemma span_travel o x y : performed D s o -> In (x, y) (spans (machine_of o)) ->
  x <= begins o -> upto (ends o) y = true ->
  let q := machine_of o in
  moves D q (taken q) (depot_of D q) x (site o) (begins o) /\
  forall e, y = Some e -> moves D q (taken q) (site o) (ends o) (depot_of D q) e.
Proof.
  intros own there ? early q.
  assert (ends_in (fun h => sets_out D q h = true) (fun h => comes_home D q h = true \/ L <= h) (spans q)) as turns.
  { pose proof (fun within a b => shift_ends D q within a b (is_sane _ _ _ _ solved)) as all. clear there.
    unfold spans. induction (shifts_of D q) as [|within l IH]; simpl.
    - intros a b [[= <- <-]|[]]. split; auto. intros e ->. lia.
    - apply meet_ends; [|apply IH; eauto with datatypes]. intros a b [? ?]%all; auto with datatypes. }
  destruct (turns _ _ there) as [? home]. split; [now apply (from_depot solved o x)|].
  intros e ->. apply (to_depot solved o e); auto. simpl in early. lia.
Qed.

Lemma way_sound q u x v y : moves D q (taken q) u x v y -> x + way u v <= y.
Proof.
  intros [? trip]. pose proof (paused_nonneg (taken q) (breaks_of D q) x y) as nonneg. unfold way.
  destruct (member _ _) eqn:E; [apply (far_sound checked E) in trip|]; lia.
Qed.

Lemma at_first_has o : performed D s o -> has (at_first o) (begins o).
Proof.
  intros own. pose proof (fun w within => in_window solved o w within own) as windows. unfold at_first.
  induction (constraints D) as [|c l IH]; cbn [fold_right].
  - pose proof (within_limit solved o own) as range. apply clip_has; [|lia | easy].
    destruct (proj1 (inside_upto _ _ _) (in_a_span o own)) as (x & y & there & late & early).
    destruct (span_travel o x y own there late early) as [out%way_sound back].
    eapply moved_has with (x := x) (y := ends o + way (site o) (depot_of D (machine_of o)));
      [|unfold Operations.ends; lia].
    exists x, y. repeat split; [easy | lia |]. destruct y; [now eapply way_sound, back | easy].
  - assert (has _ _) as rest by (apply IH; eauto with datatypes). destruct c; auto.
    destruct (_ && _) eqn:E; auto. apply andb_prop in E as [->%Z.eqb_eq ?]. apply meet_inside; [lia | easy |].
    eapply moved_has; [eapply windows; eauto with datatypes | unfold Operations.ends; lia].
Qed.

(** The table has the start of each operation that is done and is [wanted]. *)
Definition lists (wanted : op -> Prop) (T : table) : Prop :=
  forall o, performed D s o -> wanted o -> exists X, In (o, X) T /\ has X (begins o).

Lemma narrowed_lists (wanted : op -> Prop) f T : lists wanted T ->
  (forall o X, performed D s o -> wanted o -> has X (begins o) -> has (f o X) (begins o)) ->
    lists wanted (narrowed f T).
Proof.
  intros all keeps o own ?. destruct (all o own) as (X & there & ?); auto. exists (f o X).
  split; [exact (in_map (fun '(o, X) => (o, f o X)) _ _ there) | auto].
Qed.

Notation complete := (lists (fun _ => True)).

Lemma group_done i w T group : complete T -> In group (whole_groups (operations (shop D)) i w T) ->
  exists o X, performed D s o /\ is_named i w o = true /\ In (o, X) group /\ has X (begins o).
Proof.
  intros all [(t & <- & (o & <- & [real [job%Z.eqb_eq _]%andb_prop]%filter_In)%nodup_In%in_map_iff)%in_map_iff
    whole]%filter_In.
  destruct (team_does solved o real) as (a & own & ? & ?), (all a own I) as (X & ? & ?). exists a, X.
  set (group := filter _ _) in *. assert (In (a, X) group) as there.
  { apply filter_In. rewrite filter_In. simpl. rewrite !Z.eqb_eq. intuition congruence. }
  pose proof (all_true whole _ there). auto.
Qed.

Lemma follow_complete T k : complete T -> complete (follow (operations (shop D)) T k).
Proof.
  intros all. unfold follow. destruct (entry _ k) as [[|i w j w' lag| |]|] eqn:order; auto. apply entry_in in order.
  assert (forall a c, performed D s a -> performed D s c -> is_named i w a = true -> is_named j w' c = true ->
            ends a + lag <= begins c) as ordered.
  { intros a c ? ? [<-%Z.eqb_eq ?]%andb_prop [<-%Z.eqb_eq ?]%andb_prop. now apply (in_sequence solved a c w w'). }
  assert (forall f (groups : list table) T, (forall g T, In g groups -> complete T -> complete (f g T)) -> complete T ->
            complete (fold_right f T groups)) as each by (induction groups; simpl; auto).
  set (T' := fold_right _ T _). assert (complete T') as later.
  { apply each; auto. intros g ? (a & Xa & ? & ? & ? & ?)%(group_done _ _ _ _ all) ?. apply narrowed_lists; auto.
    intros c X ? _ ?. destruct (is_named j w' c) eqn:?; auto.
    destruct (lowest_le (flat_map (fun '(o, X) => moved (time o) (time o) X) g) (ends a)) as (low & -> & ?).
    - destruct (moved_has (time a) (time a) Xa (begins a) (begins a) (ends a)) as (x & y & ? & ?);
      [easy | now unfold Operations.ends|].
      exists x, y. split; auto. apply in_flat_map. now exists (a, Xa).
    - apply clip_has; auto. enough (ends a + lag <= begins c) by lia. auto. }
  apply each; auto. intros g ? (c & Xc & ? & ? & ? & (x & y & ? & ?))%(group_done _ _ _ _ later) ?.
  apply narrowed_lists; auto.
  intros a X own _ ?. destruct (is_named i w a) eqn:?; auto.
  apply clip_has; [easy | apply (within_limit solved a own)|].
  assert (upto (begins c) (highest (-1) (flat_map snd g)) = true) as last.
  { apply highest_ge. exists x, y. split; auto. apply in_flat_map. now exists (c, Xc). }
  assert (ends a + lag <= begins c) by auto. unfold Operations.ends in *. destruct (highest _ _); simpl in *; lia.
Qed.

Theorem start_times_complete orders : complete (start_times orders).
Proof.
  unfold start_times. set (T := map _ _). assert (complete T) as all.
  { intros o own _. exists (at_first o).
    split; [apply (in_map (fun o => (o, at_first o))), own | now apply at_first_has]. }
  clearbody T. revert T all. induction orders; simpl; auto using follow_complete.
Qed.
End Starts.
