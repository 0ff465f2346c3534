(** The checker, and its theorems. Hints and proofs may be anything: wrong ones can only make it refuse. *)

From Routeshop Require Import Consequences Dropping Plain Feasible DayRules.

(** A proof uses only the constraints at the positions [allowed]. *)
Definition check_proof (D : day) (allowed : list Z) (limit : option Z) (pf : day_proof) : bool :=
  let fewer := keeping allowed D in check_day fewer && rules_out fewer limit pf.

Definition check_bound (D : day) (allowed : list Z) (B : Z) (pf : day_proof) : bool :=
  check_proof D allowed (Some (B - 1)) pf.
Definition check_impossible (D : day) (conflict : list Z) (pf : day_proof) : bool := check_proof D conflict None pf.

Theorem check_bound_sound D allowed B pf : check_bound D allowed B pf = true -> lower_bound D B.
Proof.
  intros [ok%check_day_sound none%rules_out_sound]%andb_prop s L possible%(feasible_fewer allowed)
    in_time%(ends_by_fewer allowed).
  apply Z.nlt_ge. intros early. destruct (feasible_fulfils _ s (B - 1) ok possible) as [taken solved].
  - apply (ends_by_later in_time). lia.
  - exact (none _ _ _ eq_refl solved).
Qed.

Theorem check_impossible_sound D conflict pf : check_impossible D conflict pf = true -> impossible D conflict.
Proof.
  intros [ok%check_day_sound none%rules_out_sound]%andb_prop s.
  enough (~ feasible (keeping conflict D) s) by auto using feasible_fewer. intros possible.
  destruct (feasible_ends _ _ possible) as [L in_time], (feasible_fulfils _ _ _ ok possible in_time) as [taken solved].
  exact (none _ _ _ I solved).
Qed.

Theorem optimal_sound D s hints allowed L pf :
  check_schedule D s hints = Some L -> check_bound D allowed L pf = true -> optimal D s L.
Proof. now intros ?%check_schedule_sound ?%check_bound_sound. Qed.

(** For an instance without the new keys, the answers are about Definitions 1 and 2. *)
Theorem checker_sound inst start hints allowed pf L B :
  check_schedule (plain inst) (all_done start) hints = Some L -> check_bound (plain inst) allowed B pf = true ->
  promise inst start L B.
Proof.
  intros [? ?]%check_schedule_sound ?%check_bound_sound.
  pose proof (plain_is_the_paper's inst start L). pose proof (plain_is_the_paper's inst start B). unfold promise. tauto.
Qed.
