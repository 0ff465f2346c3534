(** The rules for the paper's problem. A proof holds what a certificate says, together with the hints for it. *)

From Routeshop Require Import Timing Free Places Tour Table Tree Crowding.

Inductive proof :=
| Negative
| ByFreeRule (p : free_proof)
| ByTable (q : Z) (p : places) (T : table)
| ByTree (q : Z) (p : places) (t : tour_proof)
| ByCrowding (p : crowding_proof).

(** The tour rule for machine [q]. [exceeds A] must show that every tour is longer than [A]. *)
Definition check_tours (inst : instance) (L q : Z) (p : places) (exceeds : Z -> bool) : bool :=
  let ops := on_machine inst q in check_places inst p && check_visited ops p && exceeds (L - sum time ops).

Lemma check_tours_sound inst L q p exceeds : check_tours inst L q p exceeds = true ->
  (forall A t, 1 <= place_count p -> exceeds A = true -> tour (place_count p) t -> A < way (distance p) 0 t) ->
  refuted inst L.
Proof.
  intros [[checked visited]%andb_prop long]%andb_prop sound start solved.
  destruct (machine_tours solved checked visited) as (t & is_tour & ?).
  specialize (sound _ t (some_place checked) long is_tour). lia.
Qed.

Definition refutes (inst : instance) (L : Z) (pf : proof) : bool :=
  match pf with
  | Negative => L <? 0
  | ByFreeRule p => check_free inst L p
  | ByTable q p T => check_tours inst L q p (table_exceeds (place_count p) (distance p) T)
  | ByTree q p t => check_tours inst L q p (fun A => tree_exceeds (place_count p) (distance p) A t)
  | ByCrowding p => check_crowding inst L p
  end.

Theorem refutes_sound pf : forall inst L, refutes inst L pf = true -> refuted inst L.
Proof.
  destruct pf; cbn [refutes]; intros inst L H.
  - intros start [ok _ ?%(ends_by_nonneg ok)]. lia.
  - eapply check_free_sound, H.
  - apply (check_tours_sound _ _ _ _ _ H), table_exceeds_sound.
  - apply (check_tours_sound _ _ _ _ _ H). intros A ? _. apply tree_exceeds_sound.
  - eapply check_crowding_sound, H.
Qed.
