(** The rules for the paper's problem serve a day too: on operations that must be done, by machines of one depot. *)

From Routeshop Require Import Timing Plain Consequences Dropping.

Lemma relaxes {D s taken L} inst : fulfils D s taken L ->
  directed inst = directed (shop D) -> edges inst = edges (shop D) -> machines inst = machines (shop D) ->
  (forall i q v p, operation inst i q v p -> done D s i q v p /\ depot inst = depot_of D q) ->
  solves inst (start_of s) L.
Proof.
  intros solved oneway network fleet kept. pose proof (limit_nonneg solved). destruct solved as [[ok] _ single all].
  assert (forall u v c, road (shop D) u v c <-> road inst u v c) as roads by (unfold road; now rewrite oneway, network).
  assert (Spec.ends_by inst (start_of s) L) as in_time.
  { intros q real. red in real. rewrite fleet in real. destruct (Z.eq_dec (depot inst) (depot_of D q)) as [home|other].
    - destruct (all q real) as (length & (R & walk & fits & _) & ?).
      destruct (hurried _ _ _ inst _ _ _ _ home (fun u v c => proj1 (roads u v c)) walk 0) as (R' & ? & same); [lia|].
      exists R', length. unfold route. rewrite home. repeat split; auto. now intros i v p [?%fits%same _]%kept.
    - exists [(0, depot inst, 0)], 0. repeat split; [now constructor | now intros i v p [_ ?]%kept | easy]. }
  split; auto; [split|repeat split].
  - rewrite fleet. apply ok.
  - intros u v c ?%roads. eapply road_nonneg; eauto.
  - intros o [[?%in_operations _] _]%in_operations%kept. eapply time_nonneg; eauto.
  - intros q i j v w p p' ? [one _]%kept [two _]%kept. apply (single _ _ _ _ _ _ _ _ one two). auto.
  - intros i q r v w p p' ? [one _]%kept [two _]%kept. apply (single _ _ _ _ _ _ _ _ one two). auto.
  - intros q (R & length & ? & ? & _)%in_time. eauto.
Qed.

(** An operation is done if no other machine of the team has a time for its job. *)
Lemma sole_done {D s i q v p} : shared_out D s -> operation (shop D) i q v p ->
  (forall r p', team_of D r = team_of D q -> operation (shop D) i r v p' -> r = q) -> done D s i q v p.
Proof.
  intros shared own sole. destruct (shared _ _ _ _ own) as (r & [same (p' & other & ?)] & _).
  split; auto. now rewrite <- (sole r p').
Qed.

(** * All machines, if none has a team or a depot of its own *)

Definition check_common (D : day) : bool :=
  forallb (fun q => (depot (shop D) =? depot_of D q) && (team_of D q =? q)) (range 0 (machines (shop D))).

Theorem common_sound D L : check_common D = true -> refuted (shop D) L -> ruled_out D (Some L).
Proof.
  intros common none s taken ? -> solved. apply (none (start_of s)), (relaxes _ solved); auto.
  intros i q v p own. pose proof (all_in_range common q (proj1 own)) as [?%Z.eqb_eq ?%Z.eqb_eq]%andb_prop. split; auto.
  apply sole_done; [apply solved | easy |].
  intros r p' ? [[_ ?%Z.eqb_eq]%(all_in_range common)%andb_prop _]. congruence.
Qed.

(** And a rule for days serves the paper's problem. *)
Theorem plain_sound inst L : ruled_out (plain inst) (Some L) -> refuted inst L.
Proof.
  intros none start [ok possible in_time].
  destruct (feasible_fulfils (plain inst) (all_done start) L) as [taken solved].
  - now split.
  - now apply plain_feasible.
  - now apply plain_ends_by.
  - exact (none _ _ _ eq_refl solved).
Qed.

(** * One machine, with the operations that no other can take over *)

Section Alone.
Variables (D : day) (q : Z).

Definition sole (J : job) : bool :=
  forallb (fun '(r, p) => match p with Some _ => (r =? q) || negb (team_of D r =? team_of D q) | None => true end)
          (numbered 0 (times J)).

Definition own_part (J : job) : job :=
  Build_job (location J) (map (fun '(r, p) => if (r =? q) && sole J then p else None) (numbered 0 (times J))).

Definition alone : instance :=
  {| depot := depot_of D q; directed := directed (shop D); edges := edges (shop D); machines := machines (shop D);
     jobs := map own_part (jobs (shop D)) |}.

Theorem alone_sound L : refuted alone L -> ruled_out D (Some L).
Proof.
  intros none s taken ? -> solved. apply (none (start_of s)), (relaxes _ solved); auto.
  intros i r v p (real & J' & row & <- & column). simpl in row. rewrite entry_map in row.
  destruct (entry (jobs (shop D)) i) as [J|] eqn:found; [injection row as <- | easy]. simpl in *.
  rewrite entry_map, entry_numbered in column. destruct (entry (times J) r) as [cell|] eqn:?; [simpl in column | easy].
  destruct (Z.eqb_spec r q) as [->|], (sole J) eqn:only; try easy. injection column as ->. split; auto.
  apply sole_done; [apply solved | split; eauto |]. intros r p' ? (_ & J' & ? & _ & other).
  replace J' with J in * by congruence. rewrite <- (Z.sub_0_r r) in other.
  apply in_numbered, (all_true only) in other. lia.
Qed.
End Alone.
