(** Definition 1 and Definition 2 (iii), with shifts and breaks, checked on routes that a hint supplies. *)

From Routeshop Require Import Sane.

(** The edges as a table, and where in it to find an edge from [u] to [v] of time [c]. *)
Record edge_index := { edge_count : Z; edge_at : Z -> vertex * vertex * Z; find_edge : vertex -> vertex -> Z -> Z }.

(** The stays of a route as a table, which of them holds each job, and when each break begins. *)
Record itinerary := { stay_count : Z; stay_at : Z -> stay; stay_of : Z -> Z; break_at : pause -> Z }.

Definition stays_of (r : itinerary) : list stay := map (stay_at r) (range 0 (stay_count r)).

Definition same_edge (e e' : vertex * vertex * Z) : bool :=
  let '(u, v, c) := e in let '(u', v', c') := e' in (u =? u') && (v =? v') && (c =? c').

Lemma same_edge_eq e e' : same_edge e e' = true -> e = e'.
Proof. destruct e as [[]], e' as [[]]. simpl. intros. repeat f_equal; lia. Qed.

Section Roads.
Variables (inst : instance) (index : edge_index).

Fixpoint indexed_from (i : Z) (l : list (vertex * vertex * Z)) : bool :=
  match l with
  | [] => edge_count index <=? i
  | e :: rest => same_edge (edge_at index i) e && indexed_from (i + 1) rest
  end.

Definition check_index : bool := indexed_from 0 (edges inst).

Lemma indexed_in l : forall from i, indexed_from from l = true -> from <= i < edge_count index ->
  In (edge_at index i) l.
Proof.
  induction l; simpl; intros from i H ?; [lia|]. apply andb_prop in H as [?%same_edge_eq ?].
  destruct (Z.eq_dec from i) as [<-|]; auto. right. apply (IHl (from + 1)); auto. lia.
Qed.

Definition is_road (u v : vertex) (c : Z) : bool :=
  let i := find_edge index u v c in
  below (edge_count index) i
  && (same_edge (edge_at index i) (u, v, c) || negb (directed inst) && same_edge (edge_at index i) (v, u, c)).

Lemma is_road_sound u v c : check_index = true -> is_road u v c = true -> road inst u v c.
Proof.
  unfold is_road, road, below. intros indexed [? found]%andb_prop.
  apply (indexed_in _ _ (find_edge index u v c)) in indexed; [|lia].
  apply orb_prop in found as [<-%same_edge_eq | [?%negb_true_iff <-%same_edge_eq]%andb_prop]; auto.
Qed.
End Roads.

Definition holds (start : schedule) (r : itinerary) (o : op) : bool :=
  let k := stay_of r (job_of o) in
  let '(a, v, b) := stay_at r k in
  below (stay_count r) k && (v =? site o) && (a <=? begins start o) && (ends start o <=? b).

Lemma holds_sound start r o : holds start r o = true -> present (stays_of r) (site o) (begins start o) (ends start o).
Proof.
  unfold holds, below. destruct (stay_at _ _) as [[a w] b] eqn:E. intros. exists a, b. split; [|lia].
  replace (site o) with w by lia. rewrite <- E. apply in_map, in_range. lia.
Qed.

Section Route.
Variables (D : day) (index : edge_index) (q : Z) (taken : pause -> Z).
Let shifts := shifts_of D q.
Let breaks := breaks_of D q.

Definition on_duty (x y : Z) : bool := forallb (fun within => covers within x y) shifts.

(** The stays begin at [a] in [v], and end in the machine's depot by [L]. *)
Fixpoint check_stays (L a : Z) (v : vertex) (R : list stay) : bool :=
  match R with
  | [] => false
  | (a', v', b) :: rest =>
    (a' =? a) && (v' =? v) && (a <=? b) &&
    match rest with
    | [] => (v =? depot_of D q) && (b <=? L)
    | (next, w, _) :: _ =>
      is_road (shop D) index v w (next - b - paused breaks taken b next)
      && ((v =? depot_of D q) || on_duty a b) && on_duty b next && check_stays L next w rest
    end
  end.

Lemma on_duty_sound within x y t : In within shifts -> on_duty x y = true -> x <= t < y -> inside within t (t + 1).
Proof.
  intros shift duty ?. apply (all_true duty), covers_inside in shift as (a & b & ? & ? & ?).
  exists a, b. split; auto. destruct b; lia.
Qed.

Theorem check_stays_sound L R : check_index (shop D) index = true -> forall a v, check_stays L a v R = true ->
  exists length, stays D q taken a v R length /\ length <= L /\
    forall within t, In within shifts -> a <= t < length ->
      inside within t (t + 1) \/ present R (depot_of D q) t (t + 1).
Proof.
  intros indexed. induction R as [|[[a' v'] b] rest IH]; [easy|]. intros a v.
  cbn [check_stays]. intros [[[->%Z.eqb_eq ->%Z.eqb_eq]%andb_prop ?%Z.leb_le]%andb_prop onward]%andb_prop.
  destruct rest as [|[[next w] b'] rest]; apply andb_prop in onward as [step later].
  - apply Z.eqb_eq in step as ->. exists b. split; [now constructor | split; [lia|]].
    right. exists a, b. simpl. intuition lia.
  - apply andb_prop in step as [[joined%(is_road_sound _ _ _ _ _ indexed) here]%andb_prop driving].
    destruct (IH _ _ later) as (length & ? & ? & nights). exists length. repeat split; auto.
    + eapply next_stay; eauto. fold breaks. lia.
    + intros within t shift ?. destruct (Z_lt_le_dec t b); [|destruct (Z_lt_le_dec t next)].
      * apply orb_prop in here as [->%Z.eqb_eq|here]; [right; exists a, b; simpl; intuition lia|].
        left. apply (on_duty_sound _ _ _ _ shift here). lia.
      * left. now apply (on_duty_sound _ _ _ _ shift driving).
      * destruct (nights within t shift) as [|(x & y & ? & ?)]; [lia | auto | right; exists x, y; simpl in *; tauto].
Qed.
End Route.

Definition check_route (D : day) (index : edge_index) (q L : Z) (r : itinerary) : bool :=
  check_stays D index q (break_at r) L 0 (depot_of D q) (stays_of r).
