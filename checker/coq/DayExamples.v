(** Each clause about depots, teams and constraints accepts a right schedule and rejects a wrong one. *)

From Routeshop Require Import Routes Least Feasible Examples Consequences Dropping.

(** The yard 0 and the mill 1 are 10 apart. Machines 0 and 1 each need 5 for the one job, which lies in the mill. *)
Definition mill : instance := {|
  depot := 0; directed := false; edges := [(0, 1, 10)]; machines := 2;
  jobs := [ {| location := 1; times := [Some 5; Some 5] |} ]
|}.

(** The two as a team, each by itself, and with machine 0 at home in the mill. *)
Definition team (l : list constraint) : day := Build_day mill (fun _ => 0) (fun _ => 0) l.
Definition trades (l : list constraint) : day := Build_day mill (fun _ => 0) (fun q => q) l.
Definition miller : day := Build_day mill (lookup [1] 0) (fun _ => 0) [].

Definition first_at (t : Z) : roster := Build_roster (fun _ q => q =? 0) (fun _ _ => t).
Definition both_at (t t' : Z) : roster := all_done (starts [[t; t']]).
Definition lunch (from until : Z) : constraint := Break (Machine 0) (Build_pause 4 from until).

(** * Right schedules, by the checker *)

Definition work (q : Z) : op := Build_op 0 q 1 5.
Definition homeward : vertex -> Z := lookup [10] 0.
Definition one_road : edge_index := Build_edge_index 1 (fun _ => (0, 1, 10)) (fun _ _ _ => 0).
Definition idle : itinerary := along [(0, 0, 0)] [] 0.
Definition trip (leave arrive depart back break : Z) :=
  along [(0, 0, leave); (arrive, 1, depart); (back, 0, back)] [1] break.
Definition late (q L : Z) : delays := Stuck (Homeward (work q) (L - 1) homeward).

Ltac by_routes first second q steps :=
  match goal with |- achieves _ _ ?L =>
    now apply (check_schedule_sound _ _
                 (Build_schedule_hints one_road (lookup [first] second) (fun _ t => t) L (Some (q, steps))))
  end.

Example one_of_the_team : achieves (team []) (first_at 10) 25.
Proof. by_routes (trip 0 10 15 25 0) idle 0 (late 0 25). Qed.

Example from_its_own_depot : achieves miller (first_at 0) 5.
Proof. by_routes (along [(0, 1, 5)] [0] 0) idle 0 (late 0 5). Qed.

Example in_the_window : achieves (team [Window 0 (Team 0) [(0, Some 12); (20, Some 25)]]) (first_at 20) 35.
Proof. by_routes (trip 0 10 25 35 0) idle 0 (late 0 35). Qed.

Example window_of_another : achieves (team [Window 0 (Machine 1) []]) (first_at 10) 25.
Proof. by_routes (trip 0 10 15 25 0) idle 0 (late 0 25). Qed.

Example after_the_lag : achieves (trades [Order 0 (Machine 0) 0 (Machine 1) 3]) (both_at 10 18) 33.
Proof. by_routes (trip 0 10 15 25 0) (trip 0 10 23 33 0) 1 (late 1 33). Qed.

Example on_the_second_day : achieves (team [Shift Everyone [(0, Some 24); (30, None)]]) (first_at 40) 55.
Proof. by_routes (trip 30 40 45 55 0) idle 0 (late 0 55). Qed.

Example break_on_the_way_home : achieves (team [lunch 16 22]) (first_at 10) 29.
Proof. by_routes (trip 0 10 15 29 16) idle 0 (late 0 29). Qed.

Example break_at_home : achieves (team [lunch 16 29]) (first_at 10) 25.
Proof. by_routes (trip 0 10 15 25 25) idle 0 (late 0 25). Qed.

(** * Wrong schedules *)

Lemma rejected D s : check_day D = true -> (forall taken L, ~ fulfils D s taken L) -> ~ feasible D s.
Proof.
  intros ok%check_day_sound none possible.
  destruct (feasible_ends _ _ possible) as [L in_time], (feasible_fulfils _ _ _ ok possible in_time).
  eapply none; eauto.
Qed.

Ltac suppose := apply rejected; [easy | intros ?taken ?L ?solved].
Ltac known := vm_compute; tauto.

(** Machine 0 meets this obstacle wherever it takes its breaks. *)
Ltac blocked cause :=
  suppose; match goal with solved : fulfils _ _ _ ?L |- _ =>
    apply (check_delays_sound _ _ 0 L [work 0] _ solved) with (steps := Stuck cause);
      [easy | intros ? [<-|[]]; known |];
    cbn [check_delays blocks]; rewrite ?orb_true_r; easy
  end.

Example nobody_of_the_team : ~ feasible (team []) (Build_roster (fun _ _ => false) (fun _ _ => 10)).
Proof. suppose. now destruct (team_does solved (work 0)) as (? & [_ ?] & _); [known|]. Qed.

Example two_of_the_team : ~ feasible (team []) (both_at 10 15).
Proof. suppose. discriminate (team_does_once solved (work 0) (work 1)); known. Qed.

Example not_its_depot : ~ feasible (team []) (first_at 0).
Proof. blocked (Outward 0 (work 0) (lookup [0] 10)). Qed.

Example past_the_window : ~ feasible (team [Window 0 (Team 0) [(0, Some 12); (20, Some 25)]]) (first_at 21).
Proof.
  suppose. enough (inside [(0, Some 12); (20, Some 25)] 21 26) as ?%covers_inside by easy.
  apply (in_window solved (work 0) (Team 0)); known.
Qed.

Example before_the_lag : ~ feasible (trades [Order 0 (Machine 0) 0 (Machine 1) 3]) (both_at 10 17).
Proof. suppose. now apply (in_sequence solved (work 0) (work 1) (Machine 0) (Machine 1) 3); try known. Qed.

Example away_at_night : ~ feasible (team [Shift Everyone [(0, Some 24); (30, None)]]) (first_at 10).
Proof. blocked (Homeward (work 0) 24 homeward). Qed.

Example leaves_at_night : ~ feasible (team [Shift Everyone [(0, Some 24); (30, None)]]) (first_at 39).
Proof. blocked (Outward 30 (work 0) (lookup [0] 10)). Qed.

Example works_in_its_break : ~ feasible (team [lunch 9 16]) (first_at 10).
Proof. blocked (During (work 0)). Qed.

Example drives_in_its_break : ~ feasible (team [lunch 2 8]) (first_at 13).
Proof. blocked (Outward 0 (work 0) (lookup [0] 10)). Qed.

(** * No schedule *)

Definition closed : day := team [lunch 16 29; Window 0 Everyone []].

Example a_conflict : impossible closed [1].
Proof.
  intros s. enough (~ feasible (keeping [1] closed) s) by auto using feasible_fewer.
  suppose. destruct (team_does solved (work 0)) as (o & own & job & _); [known|].
  now destruct (in_window solved o Everyone []) as (? & ? & [] & _); [|rewrite job; left|].
Qed.

Example no_conflict : ~ impossible closed [0].
Proof. intros none. apply (proj2 (none (first_at 10))), break_at_home. Qed.

Example a_vacuous_bound B : lower_bound closed B.
Proof. now intros s L ?%(proj1 (a_conflict s)). Qed.

Definition all :=
  (one_of_the_team, from_its_own_depot, in_the_window, window_of_another, after_the_lag, on_the_second_day,
   break_on_the_way_home, break_at_home, nobody_of_the_team, two_of_the_team, not_its_depot, past_the_window,
   before_the_lag, away_at_night, leaves_at_night, works_in_its_break, drives_in_its_break, a_conflict, no_conflict,
   a_vacuous_bound).
