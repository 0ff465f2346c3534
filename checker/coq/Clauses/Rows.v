(** Operations that must be done one after another take their own time plus a walk through their stops. *)

From Routeshop Require Import Lists Ordering Metric Tour Table.

(** The least value of [f] on [x :: l]. *)
Definition least {A} (f : A -> Z) (x : A) (l : list A) : Z := fold_right (fun y => Z.min (f y)) (f x) l.

Lemma least_le {A} (f : A -> Z) x l y : In y (x :: l) -> least f x l <= f y.
Proof. induction l; simpl in *; intuition subst; lia. Qed.

(** Stop 0 is a depot, and the others are numbered from 1 to [stop_count - 1]. *)
Record stops := { stop_count : Z; stop_at : Z -> Z }.

Section Rows.
Variables (d : Z -> Z -> Z) (st : stops) (T : table).

Notation depot := (stop_at st 0).

Definition check_stops : bool := check_table (stop_count st) (fun k l => d (stop_at st k) (stop_at st l)) T.

(** At most the length of each path from [u] through the places [l] to the depot. *)
Definition walk (u : Z) (l : list Z) : Z :=
  match filter (fun k => existsb (twins d (stop_at st k)) l) (range 1 (stop_count st)) with
  | [] => d u depot
  | k :: rest => let code := sum (bit T) (k :: rest) in
                 least (fun w => d u (stop_at st w) + label T (code - bit T w) w) k rest
  end.

Hypothesis metrical : is_metric d.

Lemma walk_sound u l l' : check_stops = true -> Permutation l l' -> walk u l <= path d u l' depot.
Proof.
  intros table same. unfold walk. set (U := filter _ _).
  assert (NoDup U /\ incl U (range 1 (stop_count st))) as [distinct within]
    by (split; [apply NoDup_filter, range_distinct | apply incl_filter]).
  destruct (path_some metrical (stop_at st) l' u depot U) as (order & ordered & shorter).
  { intros k [_ (x & ? & ?)%existsb_exists]%filter_In. apply existsb_exists. exists x. now rewrite <- same. }
  etransitivity; [|exact shorter]. destruct U as [|k rest]; [now apply Permutation_nil in ordered as ->|].
  destruct order as [|w t]; [now apply Permutation_sym, Permutation_nil in ordered|].
  etransitivity; [apply least_le with (y := w); rewrite ordered; now left|].
  rewrite (sum_perm _ _ _ ordered). simpl. rewrite Z.add_simpl_l. apply Z.add_le_mono_l.
  rewrite ordered in distinct. inversion_clear distinct.
  assert (incl (w :: t) (range 1 (stop_count st))) as [?%in_range ?]%incl_cons_inv
    by (intros x; rewrite <- ordered; auto).
  etransitivity; [apply (table_sound _ _ _ table); auto; lia|].
  clear. revert w. unfold way. induction t; simpl; intros; [|specialize (IHt a)]; lia.
Qed.

Lemma round_trip_le u x l : In x l -> d u x + d x u <= path d u l u.
Proof.
  intros there. destruct (path_some metrical (fun v => v) l u u [x]) as (? & ->%Permutation_length_1_inv & ?); auto.
  intros ? [<-|[]]. apply existsb_exists. exists x. unfold twins. now rewrite (d_self _ metrical).
Qed.

(** Operation [a] lies in [place a], starts at [s a] and takes [p a]. *)
Variables (place s p : Z -> Z).
Hypothesis p_nonneg : forall a, 0 <= p a.

Definition precedes (a b : Z) : Prop := s a + p a + d (place a) (place b) <= s b.

Lemma precedes_trans a b c : precedes a b -> precedes b c -> precedes a c.
Proof.
  unfold precedes. pose proof (d_triangle _ metrical (place a) (place b) (place c)). specialize (p_nonneg b). lia.
Qed.

Theorem row u v now home l : l <> [] -> NoDup l ->
  (forall a b, In a l -> In b l -> a <> b -> precedes a b \/ precedes b a) ->
  (forall a, In a l -> now + d u (place a) <= s a /\ s a + p a + d (place a) v <= home) ->
  exists order, Permutation l order /\ StronglySorted precedes order /\
    now + sum p l + path d u (map place order) v <= home.
Proof.
  intros some distinct total fits.
  destruct (put_in_order precedes precedes_trans l distinct total) as (order & same & sorted).
  exists order. repeat split; auto. rewrite (sum_perm _ _ _ same).
  assert (order <> []) as nonempty by (intros ->; now apply Permutation_sym, Permutation_nil in same).
  setoid_rewrite same in fits. clear - sorted fits nonempty. revert u now fits.
  induction sorted as [|a rest _ IH first]; [easy|]. intros u now fits. destruct (fits a); [now left|].
  destruct rest as [|b rest]; [simpl; lia|]. rewrite Forall_forall in first.
  enough (s a + p a + sum p (b :: rest) + path d (place a) (map place (b :: rest)) v <= home) by (simpl in *; lia).
  apply IH; [easy|]. intros x there. split; [now apply first | apply fits; now right].
Qed.
End Rows.
