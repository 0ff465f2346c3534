(** The hints before, after and overload: some operations and breaks of one job or machine need room. *)

From Routeshop Require Import Lists Pairs Paths Table Rows Pauses Model Knowledge.

(** A depot, which is stop 0, and the walks from and to it. A break counts as [far_out] and [far_home] from it. *)
Record base := { stops_of : stops; home_table : table; out_table : table; far_out : Z; far_home : Z }.

Definition check_base (M : model) (B : base) : bool :=
  check_stops (dist M) (stops_of B) (home_table B) && check_stops (transposed (dist M)) (stops_of B) (out_table B).

(** The least value of [f] on [a :: rest], if all are known. *)
Fixpoint least_known (f : Z -> option Z) (cost : Z -> Z) (a : Z) (rest : list Z) : option Z :=
  match f a, rest with
  | None, _ => None
  | Some x, [] => Some (x - cost a)
  | Some x, b :: rest => option_map (Z.min (x - cost a)) (least_known f cost b rest)
  end.

Lemma least_known_le f cost rest : forall a m, least_known f cost a rest = Some m ->
  forall b, In b (a :: rest) -> exists x, f b = Some x /\ m + cost b <= x.
Proof.
  induction rest as [|c rest IH]; cbn [least_known]; intros a m; destruct (f a) as [x|] eqn:?; try easy.
  - intros [= <-] b [<-|[]]. exists x. split; [easy | lia].
  - destruct (least_known f cost c rest) eqn:E; [|easy]. intros [= <-] b [<-|there].
    + exists x. split; [easy | lia].
    + destruct (IH _ _ E b there) as (y & ? & ?). exists y. split; [easy | lia].
Qed.

Section Crowds.
Variables (M : model) (B : base) (k : knowledge).

(** The set is [a :: rest]. *)
Variables (a : Z) (rest : list Z).
Notation depot := (stop_at (stops_of B) 0).
Notation works := (filter (is_work M) (a :: rest)).
Notation rests := (filter (fun b => negb (is_work M b)) (a :: rest)).
Notation sites := (map (place M) works).
Notation busy := (sum (takes M) (a :: rest)).

Definition trip (d : Z -> Z) (far b : Z) : Z := if is_work M b then d (place M b) else far.
Definition trip_out : Z -> Z := trip (dist M depot) (far_out B).
Definition trip_home : Z -> Z := trip (fun u => dist M u depot) (far_home B).

Definition leave : option Z := least_known (fun b => lowest k (Start b)) trip_out a rest.
Definition minus_home : option Z := least_known (fun b => lowest k (Minus b)) (fun b => takes M b + trip_home b) a rest.

(** If the set has a break, neither [u] nor any of its operations is farther away than that. *)
Definition is_far (d : Z -> Z) (far u : Z) : bool :=
  forallb (is_work M) (a :: rest) || forallb (fun w => d w <=? far) (u :: sites).

Definition walk_home (u : Z) : Z := walk (dist M) (stops_of B) (home_table B) u sites.
Definition walk_out (u : Z) : Z := walk (transposed (dist M)) (stops_of B) (out_table B) u sites.

Definition before (o : Z) : outcome :=
  provided (is_work M o && exclusive M (o :: a :: rest) && is_far (dist M depot) (far_out B) (place M o)
            && forallb (fun b => knows k (order M b o)) (a :: rest))
           (learn_from (Start o) leave (busy + walk_out (place M o)) k).

Definition after (o : Z) : outcome :=
  provided (is_work M o && exclusive M (o :: a :: rest) && is_far (fun u => dist M u depot) (far_home B) (place M o)
            && forallb (fun b => knows k (order M o b)) (a :: rest))
           (learn_from (Minus o) minus_home (takes M o + busy + walk_home (place M o)) k).

Definition overload : outcome :=
  match leave, minus_home with
  | Some x, Some y =>
    let room := - y - x - busy in
    provided (exclusive M (a :: rest) && is_far (dist M depot) (far_out B) depot
              && is_far (fun u => dist M u depot) (far_home B) depot
              && (existsb (fun v => room <? dist M depot v + dist M v depot) sites || (room <? walk_home depot)))
             Contradiction
  | _, _ => Stuck
  end.

Variable s : Z -> Z.
Hypotheses (facts : timed M s) (tables : check_base M B = true) (known : true_of s k).
Notation leads := (leads s (takes M) (dist M) (place M) rests).
Notation clear_of := (clear_of s (takes M)).
Let metrical := dist_metric _ _ facts.
Let nonneg := takes_nonneg _ _ facts.

Lemma is_far_sound d far u : is_far d far u = true ->
  forall x w, In x rests -> In w (u :: sites) -> d w <= trip d far x.
Proof.
  intros H x w [there E%negb_true_iff]%filter_In near. unfold trip. rewrite E.
  apply orb_prop in H as [H|H]; [apply (all_true H) in there; congruence | now apply Z.leb_le, (all_true H)].
Qed.

Lemma after_leave x : leave = Some x -> forall b, In b (a :: rest) -> x + trip_out b <= s b.
Proof. intros E b (? & H%known & ?)%(least_known_le _ _ _ _ _ E). simpl in H. lia. Qed.

Lemma before_home y : minus_home = Some y -> forall b, In b (a :: rest) -> s b + takes M b + trip_home b <= - y.
Proof. intros E b (? & H%known & ?)%(least_known_le _ _ _ _ _ E). simpl in H. lia. Qed.

Lemma shares_clear b c : shares M b c = true -> clear_of b c.
Proof.
  intros total%(one_ahead _ _ facts). pose proof (gap_le M s b c facts). pose proof (gap_le M s c b facts).
  unfold Pauses.clear_of, ahead in *. lia.
Qed.

Lemma busy_split : busy = sum (takes M) works + sum (takes M) rests.
Proof. rewrite <- sum_app. apply sum_perm, filter_split. Qed.

Lemma not_empty : works ++ rests <> [].
Proof.
  intros E. pose proof (filter_split (is_work M) (a :: rest)) as same. rewrite E in same.
  now apply Permutation_length in same.
Qed.

Section Exclusive.
Hypothesis apart : all_pairs (shares M) (a :: rest) = true.

Lemma works_distinct : NoDup works.
Proof.
  apply (all_pairs_distinct (shares M)); [now apply all_pairs_filter|]. now intros b [_ ?%shares_self]%filter_In.
Qed.

Lemma rests_clear : ForallOrdPairs clear_of rests.
Proof. apply (all_pairs_ordered (shares M)); auto using all_pairs_filter, shares_clear. Qed.

Lemma works_share b x : In b works -> In x rests -> shares M x b = true.
Proof.
  intros [? E]%filter_In [? E']%filter_In. apply (all_pairs_any _ _ (shares_sym M) apart); auto.
  intros ->. now rewrite E in E'.
Qed.

Lemma rests_for b : (forall x, In x rests -> shares M x b = true) -> breaks_for M (crew_of M b) rests.
Proof.
  intros shared. split; [now apply all_pairs_filter|]. intros x there.
  pose proof there as [_ ?%negb_true_iff]%filter_In. auto using shares_break.
Qed.

Lemma works_in_turn b c : In b works -> In c works -> b <> c -> leads b c \/ leads c b.
Proof.
  intros one two differ. pose proof one as [Hb ?]%filter_In. pose proof two as [Hc ?]%filter_In.
  pose proof (all_pairs_any _ _ (shares_sym M) apart) as shared.
  destruct (one_ahead _ _ facts b c); [auto | left | right]; apply (drives_beside _ _ facts);
    auto using rests_for, works_share.
Qed.

Lemma beside o b : is_work M o = true -> forallb (shares M o) (a :: rest) = true -> In b works ->
  (ahead M s o b -> leads o b) /\ (ahead M s b o -> leads b o).
Proof.
  intros ? shared there. pose proof there as [?%(all_true shared) ?]%filter_In.
  assert (breaks_for M (crew_of M o) rests).
  { apply rests_for. intros x [?%(all_true shared) _]%filter_In. now rewrite shares_sym. }
  split; apply (drives_beside _ _ facts); auto using rests_for, works_share. now rewrite shares_sym.
Qed.

Lemma row_home u now y : minus_home = Some y -> is_far (fun u => dist M u depot) (far_home B) u = true ->
  (forall x, In x rests -> now <= s x) ->
  (forall b, In b works -> now + dist M u (place M b) + enclosed s (takes M) rests now (s b) <= s b) ->
  exists order, Permutation sites order /\ now + busy + path (dist M) u order depot <= - y.
Proof.
  intros home far early reached. pose proof (before_home _ home) as back.
  destruct (row_with_pauses s _ nonneg (dist M) (place M) rests u depot now (- y) works metrical not_empty
              works_distinct rests_clear) as (order & ? & ?);
    [| apply works_in_turn | | | exists order; rewrite busy_split; split; [easy | lia]].
  - intros. apply shares_clear. rewrite shares_sym. now apply works_share.
  - intros x w there near. pose proof (is_far_sound _ _ _ far x w there near). split; auto.
    apply filter_In in there as [?%back _]. unfold trip_home in *. lia.
  - intros b there. split; auto. apply filter_In in there as [H%back E]. unfold trip_home, trip in H.
    now rewrite E in H.
Qed.
End Exclusive.

Lemma after_right o : right_of s (after o).
Proof.
  apply provided_right. rewrite exclusive_is.
  intros [[[work [shared apart]%andb_prop]%andb_prop far]%andb_prop ordered]%andb_prop.
  apply learn_from_right; auto. intros y home.
  assert (forall b, In b (a :: rest) -> ahead M s o b) as first
    by now intros b ?%(all_true ordered)%(knows_right _ known)%order_holds.
  destruct (row_home apart (place M o) (s o + takes M o) y home far) as (order & same & ?).
  - intros x [H%first _]%filter_In. pose proof (gap_le M s o x facts). red in H. lia.
  - intros b there. apply (beside apart o b work shared there), first, (incl_filter _ _ _ there).
  - apply (walk_sound _ _ _ metrical (place M o) _ _ (proj1 (andb_prop _ _ tables))) in same.
    unfold value, walk_home. lia.
Qed.

Lemma overload_right : right_of s overload.
Proof.
  unfold overload. destruct leave as [x|] eqn:E; [|easy]. destruct minus_home as [y|] eqn:home; [|easy].
  apply provided_right. rewrite exclusive_is. intros [[[apart out]%andb_prop far]%andb_prop full]%andb_prop.
  pose proof (after_leave _ E) as reached.
  assert (forall w z, In w (depot :: sites) -> In z rests -> x + dist M depot w <= s z) as late.
  { intros w z near there. pose proof (is_far_sound _ _ _ out z w there near).
    apply filter_In in there as [?%reached _]. unfold trip_out in *. lia. }
  destruct (row_home apart depot x y home far) as (order & same & ?).
  - intros z H%(late depot); [|now left]. rewrite (d_self _ metrical) in H. lia.
  - intros b there.
    apply (enclosed_late _ _ nonneg); [now apply rests_clear | intros z; apply late; right; now apply in_map |].
    apply filter_In in there as [H%reached work]. unfold trip_out, trip in H. now rewrite work in H.
  - unfold right_of. apply orb_prop in full as [(v & there & ?)%existsb_exists | ?].
    + rewrite same in there. apply (round_trip_le _ metrical depot) in there. lia.
    + apply (walk_sound _ _ _ metrical depot _ _ (proj1 (andb_prop _ _ tables))) in same. unfold walk_home in *. lia.
Qed.

(** This is [after] with time running backwards. *)
Lemma before_right o : right_of s (before o).
Proof.
  apply provided_right. rewrite exclusive_is.
  intros [[[work [shared apart]%andb_prop]%andb_prop far]%andb_prop ordered]%andb_prop.
  apply learn_from_right; auto. intros x E. pose proof (after_leave _ E) as reached.
  assert (forall b, In b (a :: rest) -> ahead M s b o) as first
    by now intros b ?%(all_true ordered)%(knows_right _ known)%order_holds.
  pose proof (transposed_metric _ metrical) as backwards. set (s' := fun b => - s b - takes M b).
  assert (forall b c, shares M b c = true -> Pauses.clear_of s' (takes M) b c) as clear.
  { intros b c ?%shares_clear. unfold Pauses.clear_of, s' in *. lia. }
  assert (forall b c, leads c b -> Pauses.leads s' (takes M) (transposed (dist M)) (place M) rests b c) as turned.
  { intros b c. unfold Pauses.leads, s', transposed. rewrite enclosed_backwards.
    replace (- (- s c - takes M c)) with (s c + takes M c) by lia. replace (- (_ + takes M b)) with (s b) by lia. lia. }
  destruct (row_with_pauses s' _ nonneg _ (place M) rests (place M o) depot (s' o + takes M o) (- x) works backwards
              not_empty (works_distinct apart)) as (order & same & ?).
  - apply (all_pairs_ordered (shares M)); auto using all_pairs_filter.
  - intros. apply clear. rewrite shares_sym. now apply works_share.
  - intros b c ? ? ?. destruct (works_in_turn apart b c); auto.
  - intros z w there near. pose proof (is_far_sound _ _ _ far z w there near). apply filter_In in there as [there _].
    specialize (reached z there). specialize (first z there). pose proof (gap_le M s z o facts).
    unfold trip_out, s', transposed, ahead in *. lia.
  - intros b there. split; [apply turned, (beside apart o b work shared there), first, (incl_filter _ _ _ there)|].
    apply filter_In in there as [H%reached E']. unfold trip_out, trip in H. rewrite E' in H. unfold s', transposed. lia.
  - apply (walk_sound _ _ _ backwards (place M o) _ _ (proj2 (andb_prop _ _ tables))) in same.
    rewrite busy_split. unfold value, walk_out, s' in *. lia.
Qed.
End Crowds.
