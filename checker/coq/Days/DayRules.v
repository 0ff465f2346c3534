(** All the rules for a day. A limit of [None] asks for a proof that no schedule exists at any makespan. *)

From Routeshop Require Import Rules Factor Consequences Relaxed Jobs Clauses Rounds.

Inductive day_proof :=
| Common (pf : proof)
| Alone (q : Z) (pf : proof)
| ByJob (p : job_proof)
| ByClauses (p : clause_proof)
| ByRounds (p : rounds_proof)
| Divided (f : Z) (rest : day_proof).

Fixpoint rules_out (D : day) (limit : option Z) (pf : day_proof) : bool :=
  match pf, limit with
  | Common pf, Some L => check_common D && refutes (shop D) L pf
  | Alone q pf, Some L => refutes (alone D q) L pf
  | ByJob p, Some L => check_job D L p
  | ByClauses p, _ => check_clauses D limit p
  | ByRounds p, _ => check_rounds D limit p
  | Divided f rest, Some L =>
    let small := divided f (shop D) in
    check_common D && check_factor f (shop D) && check_instance small && rules_out (plain small) (Some (L / f)) rest
  | _, None => false
  end.

Theorem rules_out_sound pf : forall D limit, rules_out D limit pf = true -> ruled_out D limit.
Proof.
  induction pf; cbn [rules_out]; intros D limit H.
  - destruct limit; [|easy]. apply andb_prop in H as [? ?%refutes_sound]. now apply common_sound.
  - destruct limit; [|easy]. eapply alone_sound, refutes_sound, H.
  - destruct limit; [|easy]. eapply check_job_sound, H.
  - eapply check_clauses_sound, H.
  - eapply check_rounds_sound, H.
  - destruct limit; [|easy].
    apply andb_prop in H as [[[? ?]%andb_prop ?%check_instance_sound]%andb_prop ?%IHpf%plain_sound].
    apply common_sound, (factor_sound f); auto.
Qed.
