(** The hint that uses a list of tours: a machine passes its places in the order of one of them. *)

From Routeshop Require Import Lists Ordering Pairs Paths Tour Tree Listing Rows Model Knowledge.

(** Place [i] of a tour is the point [through i], and operation [a] lies in the place [key a]. Each short tour has
    a rank that rises along it. Machine [q] has the operations [crew q], and among them [usual q i] in place [i].
    Every machine is home by the [deadline]. *)
Record tour_list := {
  tour_size : Z;
  through : Z -> Z;
  deadline : Z;
  allowance : Z;
  listing : option tour_proof;
  ranks : list (Z -> Z);
  key : Z -> Z;
  crew_count : Z;
  crew : Z -> list Z;
  usual : Z -> Z -> Z
}.

Fixpoint rising (l : list Z) : bool :=
  match l with a :: ((b :: _) as rest) => (a <? b) && rising rest | _ => true end.

Fixpoint all_ranked (tours : list (list Z)) (ranks : list (Z -> Z)) : bool :=
  match tours, ranks with
  | [], _ => true
  | t :: tours, rank :: ranks => rising (map rank t) && all_ranked tours ranks
  | _, [] => false
  end.

Lemma all_ranked_sound t tours : forall ranks, all_ranked tours ranks = true -> In t tours ->
  exists rank, In rank ranks /\ StronglySorted Z.lt (map rank t).
Proof.
  induction tours as [|t' tours IH]; [easy|]. intros [|rank ranks]; [easy|]. intros [rises rest]%andb_prop [->|?].
  - exists rank. split; [now left|]. apply Sorted_StronglySorted; [exact Z.lt_trans|].
    induction (map rank t) as [|a [|b l] IHl]; auto. apply andb_prop in rises as [?%Z.ltb_lt ?]. auto.
  - destruct (IH ranks) as (? & ? & ?); eauto with datatypes.
Qed.

Lemma sorted_choice (R : Z -> Z -> Prop) keep f l : StronglySorted R l -> StronglySorted Z.lt (map f (filter keep l)) ->
  StronglySorted (fun a b => R a b /\ f a < f b) (filter keep l).
Proof.
  induction 1 as [|a l _ IH first]; simpl; [constructor|]. destruct (keep a); auto.
  intros [? lower]%StronglySorted_inv. constructor; auto. rewrite Forall_forall in *.
  intros b there. split; [now apply first, (incl_filter keep) | now apply lower, in_map].
Qed.

Section Sequences.
Variables (M : model) (T : tour_list).
Notation L := (deadline T).

Definition apart (i j : Z) : Z := dist M (through T i) (through T j).

Definition in_reach (k : knowledge) (a : Z) : bool :=
  is_work M a && knows k (at_least a (dist M 0 (place M a)))
  && knows k (at_most a (L - takes M a - dist M (place M a) 0)).

Definition check_tour_list (k : knowledge) : bool :=
  (through T 0 =? 0) && check_short_tours (tour_size T) apart (allowance T) (listing T)
  && all_ranked (short_tours (tour_size T) (listing T)) (ranks T)
  && forallb (fun q => exclusive M (crew T q) && forallb (in_reach k) (crew T q)) (range 0 (crew_count T)).

(** The operation that stands for place [i]: one that the hint names, or else the usual one. *)
Definition pick (q : Z) (named : list Z) (i : Z) : Z :=
  match find (fun a => key T a =? i) named with Some a => a | None => usual T q i end.

Definition picked (choice : Z -> Z) (a : Z) : bool :=
  (1 <=? key T a) && (key T a <? tour_size T) && (choice (key T a) =? a).

(** No short tour of machine [q] has all these pairs of operations in order. *)
Definition impossible (q : Z) (pairs : list (Z * Z)) : bool :=
  let choice := pick q (map fst pairs ++ map snd pairs) in
  let keys := map (fun e => (key T (fst e), key T (snd e))) pairs in
  below (crew_count T) q && (2 <=? tour_size T) && (L - sum (takes M) (crew T q) <=? allowance T)
  && forallb (fun i => let a := choice i in
                       (key T a =? i) && member a (crew T q) && twins (dist M) (through T i) (place M a))
             (range 1 (tour_size T))
  && forallb (fun '(a, b) => picked choice a && picked choice b && (0 <? gap M a b + gap M b a)) pairs
  && forallb (fun rank => existsb (fun e => rank (snd e) <=? rank (fst e)) keys) (ranks T).

Definition by_tours (q a b : Z) (pairs : list (Z * Z)) (k : knowledge) : outcome :=
  provided (forallb (fun e => knows k (order M (fst e) (snd e))) pairs
            && impossible q ((b, a) :: pairs) && shares M a b)
           (learn (order M a b) k).

Variables (s : Z -> Z) (first : knowledge).
Hypotheses (facts : timed M s) (ranges : true_of s first) (checked : check_tour_list first = true).
Notation precedes := (precedes (dist M) (place M) s (takes M)).

Lemma crew_in_order q : below (crew_count T) q = true -> crew T q <> [] ->
  (forall a, In a (crew T q) -> is_work M a = true) /\
  exists order, Permutation (crew T q) order /\ StronglySorted precedes order /\ NoDup order /\
    sum (takes M) (crew T q) + path (dist M) 0 (map (place M) order) 0 <= L.
Proof.
  unfold below. intros real some. apply andb_prop in checked as [_ crews].
  pose proof (all_in_range crews q ltac:(lia)) as [alone fits]%andb_prop. rewrite exclusive_is in alone.
  assert (forall a, In a (crew T q) -> is_work M a = true) as work
    by now intros a [[? _]%andb_prop _]%(all_true fits)%andb_prop.
  assert (NoDup (crew T q)) as distinct by (apply (all_pairs_distinct _ _ alone); auto using shares_self).
  destruct (row _ (dist_metric _ _ facts) (place M) s _ (takes_nonneg _ _ facts) 0 0 0 L (crew T q))
    as (order & same & ? & ?); auto; [| |split; [|exists order]; eauto 6 using Permutation_NoDup].
  - intros a b one two differ. apply (all_pairs_any _ _ (shares_sym M) alone), (one_ahead _ _ facts) in differ; auto.
    unfold ahead, Rows.precedes in *. rewrite !gap_is, !work in differ by easy. simpl in differ. lia.
  - intros a [[_ out%(knows_right _ ranges)]%andb_prop back%(knows_right _ ranges)]%(all_true fits)%andb_prop.
    unfold holds in *. simpl in *. lia.
Qed.

Lemma chosen_path keep l : through T 0 = 0 ->
  (forall a, keep a = true -> twins (dist M) (through T (key T a)) (place M a) = true) -> forall i u,
  path apart i (map (key T) (filter keep l)) 0 <= dist M (through T i) u + path (dist M) u (map (place M) l) 0.
Proof.
  intros home near. pose proof (d_triangle _ (dist_metric _ _ facts)) as triangle.
  induction l as [|a l IH]; simpl; intros i u; [unfold apart; rewrite home; apply triangle|].
  pose proof (triangle (through T i) u (place M a)). destruct (keep a) eqn:E; simpl.
  - apply near in E. specialize (IH (key T a) (place M a)). unfold twins in E.
    pose proof (triangle (through T i) (place M a) (through T (key T a))). unfold apart at 1. lia.
  - specialize (IH i (place M a)). lia.
Qed.

Lemma impossible_sound q pairs : impossible q pairs = true -> ~ forall e, In e pairs -> ahead M s (fst e) (snd e).
Proof.
  unfold impossible. set (choice := pick q _). set (g := tour_size T).
  intros [[[[[known some]%andb_prop room]%andb_prop chosen]%andb_prop rivals]%andb_prop none]%andb_prop all_hold.
  pose proof checked as [[[home%Z.eqb_eq complete]%andb_prop ranked]%andb_prop _]%andb_prop.
  assert (forall i, 1 <= i < g -> key T (choice i) = i /\ In (choice i) (crew T q)
                                  /\ twins (dist M) (through T i) (place M (choice i)) = true) as stands.
  { now intros i [[?%Z.eqb_eq ?%member_in]%andb_prop ?]%(all_in_range chosen)%andb_prop. }
  assert (forall a, picked choice a = true <-> 1 <= key T a < g /\ choice (key T a) = a) as is_picked
    by (unfold picked; lia).
  destruct (crew_in_order q known) as (work & order & same & sorted & distinct & short).
  { intros E. destruct (stands 1) as (_ & there & _); [lia | now rewrite E in there]. }
  assert (forall a, picked choice a = true -> In a (filter (picked choice) order)) as kept.
  { intros a E. apply filter_In. split; auto. apply is_picked in E as [? <-]. rewrite <- same. now apply stands. }
  destruct (all_ranked_sound (map (key T) (filter (picked choice) order)) _ _ ranked) as (rank & there & rises).
  { apply (short_tours_sound _ _ _ _ _ complete).
    - apply NoDup_Permutation; [apply range_distinct | |].
      + apply (NoDup_map_inv choice). rewrite map_map, (map_ext_in _ (fun a => a)), map_id.
        * now apply NoDup_filter.
        * now intros a [_ ?%is_picked]%filter_In.
      + intros i. rewrite in_range, in_map_iff. split; [|now intros (a & <- & [_ ?%is_picked]%filter_In)].
        intros Hi. destruct (stands i Hi) as [E _]. exists (choice i). split; auto. apply kept, is_picked.
        now rewrite E.
    - etransitivity; [apply chosen_path with (u := 0); auto|].
      + intros a [Hk E]%is_picked. rewrite <- E at 2. now apply stands.
      + rewrite home, (d_self _ (dist_metric _ _ facts)). lia. }
  rewrite map_map in rises. apply (sorted_choice _ _ _ _ sorted) in rises.
  apply (all_true none), existsb_exists in there as (? & ([a b] & <- & there)%in_map_iff & against).
  pose proof (all_hold _ there) as holds. apply (all_true rivals), andb_prop in there as [[Ha Hb]%andb_prop ?].
  assert (forall c, picked choice c = true -> is_work M c = true) as real
    by (intros c [there _]%kept%filter_In; apply work; now rewrite same).
  simpl in *. unfold ahead in holds. rewrite !gap_is, !real in * by easy. cbn [andb] in *.
  assert (precedes a b /\ ~ precedes b a) as [? strict] by (unfold Rows.precedes; lia).
  destruct (sorted_pairs _ _ rises a b) as [[_ ?]|[? _]]; auto; [now intros -> | lia].
Qed.

Lemma by_tours_right q a b pairs k : true_of s k -> right_of s (by_tours q a b pairs k).
Proof.
  intros known. apply provided_right.
  intros [[others none%impossible_sound]%andb_prop [?|?]%(one_ahead _ _ facts)]%andb_prop.
  - now apply learn_right, order_holds.
  - destruct none. intros e [<-|?%(all_true others)%(knows_right _ known)%order_holds]; auto.
Qed.
End Sequences.
