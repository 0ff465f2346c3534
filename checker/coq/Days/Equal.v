(** Equal machines: when two of a team exchange their days, a schedule stays feasible and ends no later. *)

From Routeshop Require Import Consequences.

Definition time_for (inst : instance) (i q : Z) : option Z :=
  match entry (jobs inst) i with
  | Some J => match entry (times J) q with Some t => t | None => None end
  | None => None
  end.

Definition capable (inst : instance) (i q : Z) : bool :=
  match time_for inst i q with Some _ => true | None => false end.

Lemma operation_capable {inst i q v p} : operation inst i q v p -> capable inst i q = true.
Proof. unfold capable, time_for. now intros (_ & J & -> & _ & ->). Qed.

Definition same_option {A} (same : A -> A -> bool) (x y : option A) : bool :=
  match x, y with Some x, Some y => same x y | None, None => true | _, _ => false end.

Fixpoint same_list {A} (same : A -> A -> bool) (l l' : list A) : bool :=
  match l, l' with x :: l, y :: l' => same x y && same_list same l l' | [], [] => true | _, _ => false end.

Lemma same_list_eq {A} (same : A -> A -> bool) : (forall x y, same x y = true -> x = y) ->
  forall l l', same_list same l l' = true -> l = l'.
Proof. intros sound. induction l; intros []; try easy. intros [?%sound ?%IHl]%andb_prop. congruence. Qed.

Lemma same_number_eq x y : same_option Z.eqb x y = true -> x = y.
Proof. destruct x, y; try easy. now intros ->%Z.eqb_eq. Qed.

Definition same_intervals : list interval -> list interval -> bool :=
  same_list (fun x y => (fst x =? fst y) && same_option Z.eqb (snd x) (snd y)).

Lemma same_intervals_eq l l' : same_intervals l l' = true -> l = l'.
Proof. apply same_list_eq. intros [] []. simpl. now intros [->%Z.eqb_eq ->%same_number_eq]%andb_prop. Qed.

(** Breaks that come in turn are all different, but for those that have no time to be taken in. *)
Lemma sum_in_turn (f : pause -> Z) some l : all_in_turn some = true -> incl some l -> (forall b, In b l -> 0 <= f b) ->
  (forall b, In b some -> latest b <= earliest b -> f b = 0) -> sum f some <= sum f l.
Proof.
  intros turns known nonneg empty. set (keep := fun b => earliest b <? latest b).
  replace (sum f some) with (sum f (filter keep some)).
  - apply sum_incl; [|now intros b [?%known _]%filter_In | easy]. clear - turns.
    induction some as [|b some IH]; simpl; [constructor|]. apply andb_prop in turns as [first ?].
    destruct (keep b) eqn:E; auto. constructor; auto. intros [?%(all_true first) _]%filter_In.
    unfold in_turn, keep in *. lia.
  - rewrite sum_filter. apply sum_ext. intros b there. unfold keep. destruct (_ <? _) eqn:?; [easy|].
    symmetry. apply empty; [easy | lia].
Qed.

Section Equal.
Variables (D : day) (q r : Z).

Definition swap (m : Z) : Z := if m =? q then r else if m =? r then q else m.

Lemma swap_cases m : (m = q /\ swap m = r) \/ (m = r /\ swap m = q) \/ (m <> q /\ m <> r /\ swap m = m).
Proof. unfold swap. destruct (Z.eqb_spec m q), (Z.eqb_spec m r); auto. Qed.

Lemma swap_twice m : swap (swap m) = m.
Proof. pose proof (swap_cases m). pose proof (swap_cases (swap m)). lia. Qed.

(** [w'] is [w] with the two exchanged, among the machines that [matter]. *)
Definition mirrors (matter : Z -> bool) (w w' : who) : bool :=
  forallb (fun m => eqb (names D w m) (names D w' (swap m)) || negb (matter m)) (range 0 (machines (shop D))).

Lemma mirrors_sound {matter w w' m} : mirrors matter w w' = true -> machine (shop D) m -> matter m = true ->
  names D w m = true -> names D w' (swap m) = true.
Proof.
  intros H real E named. apply (all_in_range H) in real. rewrite E, named in real. now destruct (names D w' _).
Qed.

Definition is_image (c c' : constraint) : bool :=
  let has := capable (shop D) in
  match c, c' with
  | Window i w within, Window i' w' within' => (i =? i') && same_intervals within within' && mirrors (has i) w w'
  | Order i w j u lag, Order i' w' j' u' lag' =>
    (i =? i') && (j =? j') && (lag =? lag') && mirrors (has i) w w' && mirrors (has j) u u'
  | Shift w within, Shift w' within' => same_intervals within within' && mirrors (fun _ => true) w w'
  | Break w b, Break w' b' => same_pause b b' && mirrors (fun _ => true) w w'
  | _, _ => false
  end.

(** Most constraints are their own image. *)
Definition are_equal : bool :=
  below (machines (shop D)) q && below (machines (shop D)) r
  && (team_of D q =? team_of D r) && (depot_of D q =? depot_of D r)
  && forallb (fun J => same_option (same_option Z.eqb) (entry (times J) q) (entry (times J) r)) (jobs (shop D))
  && forallb (fun c => existsb (is_image c) (c :: constraints D)) (constraints D).

Definition exchanged (s : roster) : roster :=
  {| does := fun i m => does s i (swap m); start_of := fun i m => start_of s i (swap m) |}.

Hypothesis equal : are_equal = true.

Lemma swap_keeps m :
  (machine (shop D) m -> machine (shop D) (swap m)) /\
  team_of D (swap m) = team_of D m /\ depot_of D (swap m) = depot_of D m.
Proof.
  apply andb_prop in equal as [[H _]%andb_prop _]. unfold below, machine in *.
  destruct (swap_cases m) as [[-> ->]|[[-> ->]|(_ & _ & ->)]]; lia.
Qed.

Lemma swap_times J m : In J (jobs (shop D)) -> entry (times J) (swap m) = entry (times J) m.
Proof.
  apply andb_prop in equal as [[_ H]%andb_prop _]. intros same%(all_true H).
  assert (entry (times J) q = entry (times J) r).
  { destruct (entry _ q), (entry _ r); try easy. f_equal. now apply same_number_eq. }
  now destruct (swap_cases m) as [[-> ->]|[[-> ->]|(_ & _ & ->)]].
Qed.

Lemma swap_capable i m : capable (shop D) i (swap m) = capable (shop D) i m.
Proof.
  unfold capable, time_for. destruct (entry _ i) eqn:E; [now rewrite (swap_times _ _ (entry_in _ _ _ E)) | easy].
Qed.

Lemma swap_operation {i m v p} : operation (shop D) i m v p -> operation (shop D) i (swap m) v p.
Proof.
  intros (?%swap_keeps & J & E & ?). split; auto. exists J. now rewrite (swap_times _ _ (entry_in _ _ _ E)).
Qed.

Lemma swap_done s i m v p : done D (exchanged s) i m v p <-> done D s i (swap m) v p.
Proof. split; intros [H%swap_operation ?]; split; auto. now rewrite swap_twice in H. Qed.

Lemma has_image c : In c (constraints D) -> exists c', In c' (constraints D) /\ is_image c c' = true.
Proof.
  apply andb_prop in equal as [_ H]. intros there.
  pose proof (all_true H _ there) as (c' & [<-|?] & ?)%existsb_exists; eauto.
Qed.

Lemma swap_breaks m : machine (shop D) m -> incl (breaks_of D m) (breaks_of D (swap m)).
Proof.
  intros real b (w & ([| | |w' b'] & ? & image)%has_image & ?)%in_breaks_of; try easy.
  apply andb_prop in image as [<-%same_pause_eq image]. apply in_breaks_of. exists w'. eauto using mirrors_sound.
Qed.

Lemma swap_obeys s m taken R L c c' : machine (shop D) m -> is_image c c' = true ->
  obeys D s (swap m) taken R L c' -> obeys D (exchanged s) m taken R L c.
Proof.
  intros real. destruct c, c'; try easy; cbn [is_image obeys exchanged start_of].
  - intros [[<-%Z.eqb_eq <-%same_intervals_eq]%andb_prop image]%andb_prop H named v p own.
    apply (H (mirrors_sound image real (operation_capable (proj1 own)) named) v), swap_done, own.
  - intros [[[[<-%Z.eqb_eq <-%Z.eqb_eq]%andb_prop <-%Z.eqb_eq]%andb_prop image]%andb_prop image']%andb_prop
      H named v p m' v' p' own named' other.
    apply (H (mirrors_sound image real (operation_capable (proj1 own)) named) v p _ v' p'); try now apply swap_done.
    exact (mirrors_sound image' (proj1 (proj1 other)) (operation_capable (proj1 other)) named').
  - intros [<-%same_intervals_eq image]%andb_prop H [inner away]%(mirrors_sound image real eq_refl)%H.
    destruct (swap_keeps m) as (_ & _ & <-). split; auto. now intros i v p ?%swap_done%inner.
  - intros [<-%same_pause_eq image]%andb_prop H (? & ? & clear)%(mirrors_sound image real eq_refl)%H.
    repeat split; auto. now intros i v p ?%swap_done%clear.
Qed.

Lemma swap_works s m taken L : sane D -> machine (shop D) m -> works D s (swap m) taken L ->
  works D (exchanged s) m taken L.
Proof.
  intros ok real working. destruct (swap_keeps m) as (real' & _ & home).
  assert (forall x y, paused (breaks_of D m) taken x y <= paused (breaks_of D (swap m)) taken x y) as less.
  { intros. rewrite !paused_sum. unfold overlap.
    apply sum_in_turn; [now apply breaks_in_turn | now apply swap_breaks | intros; lia |].
    intros b (_ & ? & ? & _)%(swap_breaks m real)%(works_break ok (real' real) working). lia. }
  destruct working as (R & walk & fits & all). exists R. split; [|split].
  - rewrite <- home. clear - walk less home. revert walk. generalize (depot_of D (swap m)).
    induction 1 as [|a v b w c next]; [rewrite home; now constructor|].
    apply next_stay with w c next; auto. specialize (less b next). lia.
  - now intros i v p ?%swap_done%fits.
  - intros c (c' & ?%all & ?)%has_image. eapply swap_obeys; eauto.
Qed.

Theorem exchange s taken L : fulfils D s taken L -> fulfils D (exchanged s) (fun m => taken (swap m)) L.
Proof.
  intros [ok shared single all]. pose proof (fun m => proj1 (proj2 (swap_keeps m))) as team. split; auto.
  - intros i m v p (u & [same [p' own]] & only)%shared. exists (swap u). split.
    + rewrite team. split; auto. exists p'. apply swap_done. now rewrite swap_twice.
    + intros u' [? [? ?%swap_done]]. rewrite (only (swap u')); [apply swap_twice | rewrite team; eauto].
  - intros i m v p j u w p' one%swap_done two%swap_done rivals. apply (single _ _ _ _ _ _ _ _ one two).
    pose proof (swap_cases m). pose proof (swap_cases u). lia.
  - intros m real. destruct (all (swap m)) as (length & ? & ?); [now apply swap_keeps|]. eauto using swap_works.
Qed.
End Equal.
