(** The routing open shop problem, after Definitions 1 and 2 of van Bevern and Pyatkin, "A fixed-parameter
    algorithm for a routing open shop problem: unit processing times, few machines and locations".

    This is the only Coq file that a reader has to trust. Its first half goes beyond the paper in these ways: edges
    may be one-way or take no time, the graph need not be simple or connected, and a machine may skip a job. Numbers
    are integers of any size. The checker accepts no negative travel or processing time, so by (iii) no start is
    negative. The second half, [Day], adds own depots, teams and constraints, and says what each answer promises. *)

From Coq Require Import List ZArith.
Import ListNotations.
Open Scope Z_scope.

Definition vertex := Z.

(** A job has a processing time for each machine, or [None] where the machine skips it. *)
Record job := { location : vertex; times : list (option Z) }.

(** An edge [(u, v, c)] takes the time [c]. Jobs and machines are numbered from 0. *)
Record instance := {
  depot : vertex;
  directed : bool;
  edges : list (vertex * vertex * Z);
  machines : Z;
  jobs : list job
}.

(** [start i q] is the time at which machine [q] starts job [i]. *)
Definition schedule := Z -> Z -> Z.

(** A stay [(a, v, b)] is in vertex [v] from time [a] to time [b]. *)
Definition stay := (Z * vertex * Z)%type.

(** Entry number [i] of a list. *)
Fixpoint entry {A} (l : list A) (i : Z) : option A :=
  match l with
  | [] => None
  | x :: rest => if i =? 0 then Some x else entry rest (i - 1)
  end.

Section Definitions.
Variable inst : instance.

(** * Definition 1 *)

(** An edge leads from [u] to [v] in time [c]. *)
Definition road (u v : vertex) (c : Z) : Prop :=
  In (u, v, c) (edges inst) \/ (directed inst = false /\ In (v, u, c) (edges inst)).

(** [stays a v R L]: the stays [R] begin at time [a] in [v], follow the edges, and end at time [L] in the depot. *)
Inductive stays : Z -> vertex -> list stay -> Z -> Prop :=
| last_stay a b :
    a <= b -> stays a (depot inst) [(a, depot inst, b)] b
| next_stay a v b w c R L :
    a <= b -> road v w c -> stays (b + c) w R L -> stays a v ((a, v, b) :: R) L.

(** [R] is a route of length [L]. *)
Definition route (R : list stay) (L : Z) : Prop := stays 0 (depot inst) R L.

(** * Definition 2 *)

Definition machine (q : Z) : Prop := 0 <= q < machines inst.

(** Job [i] lies in [v], and machine [q] needs the time [p] for it. *)
Definition operation (i q : Z) (v : vertex) (p : Z) : Prop :=
  machine q /\ exists J, entry (jobs inst) i = Some J /\ location J = v /\ entry (times J) q = Some (Some p).

Variable start : schedule.

(** (i) No machine processes two jobs at the same time. *)
Definition one_job_at_a_time : Prop :=
  forall q i j v w p p', i <> j -> operation i q v p -> operation j q w p' ->
    start i q + p <= start j q \/ start j q + p' <= start i q.

(** (ii) No job is processed by two machines at the same time. *)
Definition one_machine_at_a_time : Prop :=
  forall i q r v w p p', q <> r -> operation i q v p -> operation i r w p' ->
    start i q + p <= start i r \/ start i r + p' <= start i q.

(** (iii) Each operation of machine [q] lies within a stay of [R] in the job's vertex. *)
Definition compatible (q : Z) (R : list stay) : Prop :=
  forall i v p, operation i q v p -> exists a b, In (a, v, b) R /\ a <= start i q /\ start i q + p <= b.

Definition feasible : Prop :=
  one_job_at_a_time /\ one_machine_at_a_time /\
  forall q, machine q -> exists R length, route R length /\ compatible q R.

(** There are compatible routes, each of length at most [L]. *)
Definition ends_by (L : Z) : Prop :=
  forall q, machine q -> exists R length, route R length /\ compatible q R /\ length <= L.

Definition makespan (L : Z) : Prop := ends_by L /\ forall L', ends_by L' -> L <= L'.

End Definitions.

(** No feasible schedule ends before [B]. *)
Definition lower_bound (inst : instance) (B : Z) : Prop :=
  forall start L, feasible inst start -> ends_by inst start L -> B <= L.

(** What the checker promises when it answers with the makespan [L] and the bound [B]. *)
Definition promise (inst : instance) (start : schedule) (L B : Z) : Prop :=
  feasible inst start /\ makespan inst start L /\ lower_bound inst B.

(** * Own depots, teams and constraints *)

Module Day.

(** Both ends belong to an interval. One that ends in [None] has no end. *)
Definition interval := (Z * option Z)%type.

(** A break begins at [earliest] or later, and is over by [latest]. The checker accepts no negative [duration], and
    no two breaks of one machine for which these spans overlap. *)
Record pause := { duration : Z; earliest : Z; latest : Z }.

Inductive who := Everyone | Machine (q : Z) | Team (t : Z).

Inductive constraint :=
| Window (i : Z) (w : who) (within : list interval)
| Order (i : Z) (w : who) (j : Z) (w' : who) (lag : Z)
| Shift (w : who) (within : list interval)
| Break (w : who) (b : pause).

(** Each machine has a depot and a team's number. One that is in no team has a number to itself. *)
Record day := { shop : instance; depot_of : Z -> vertex; team_of : Z -> Z; constraints : list constraint }.

(** Whether machine [q] does job [i], and if so, when it starts. *)
Record roster := { does : Z -> Z -> bool; start_of : schedule }.

(** The time from [x] to [y] lies within one of the intervals. *)
Definition inside (within : list interval) (x y : Z) : Prop :=
  exists a b, In (a, b) within /\ a <= x /\ match b with Some b => y <= b | None => True end.

(** The route is in [v] from [x] to [y]. *)
Definition present (R : list stay) (v : vertex) (x y : Z) : Prop := exists a b, In (a, v, b) R /\ a <= x /\ y <= b.

(** Of two things that start at [x] and [y] and take [p] and [p'], one has ended when the other starts. *)
Definition disjoint (x p y p' : Z) : Prop := x + p <= y \/ y + p' <= x.

(** How much of the time from [x] to [y] goes to these breaks, if each break [b] begins at [taken b]. *)
Fixpoint paused (breaks : list pause) (taken : pause -> Z) (x y : Z) : Z :=
  match breaks with
  | [] => 0
  | b :: rest => Z.max 0 (Z.min y (taken b + duration b) - Z.max x (taken b)) + paused rest taken x y
  end.

Section Definitions.
Variable D : day.

Definition names (w : who) (q : Z) : bool :=
  match w with Everyone => true | Machine r => q =? r | Team t => team_of D q =? t end.

Definition breaks_of (q : Z) : list pause :=
  flat_map (fun c => match c with Break w b => if names w q then [b] else [] | _ => [] end) (constraints D).

(** Definition 1 for machine [q]. It ends in its own depot, and a drive from [b] to [next] has time for the road
    besides the breaks. (A drive that is slower than it need be gains nothing: the machine may as well wait.) *)
Inductive stays (q : Z) (taken : pause -> Z) : Z -> vertex -> list stay -> Z -> Prop :=
| last_stay a b :
    a <= b -> stays q taken a (depot_of D q) [(a, depot_of D q, b)] b
| next_stay a v b w c next R L :
    a <= b -> road (shop D) v w c -> b + c + paused (breaks_of q) taken b next <= next ->
    stays q taken next w R L -> stays q taken a v ((a, v, b) :: R) L.

Variable s : roster.
Notation start := (start_of s).

(** An operation that is done. All that follows speaks only of these. *)
Definition done (i q : Z) (v : vertex) (p : Z) : Prop := operation (shop D) i q v p /\ does s i q = true.

(** Of a team's machines that have a time for a job, exactly one does it. *)
Definition shared_out : Prop :=
  forall i q v p, operation (shop D) i q v p -> exists! r, team_of D r = team_of D q /\ exists p', done i r v p'.

(** Definition 2 (i) and (ii). *)
Definition no_overlap : Prop :=
  forall i q v p j r w p', done i q v p -> done j r w p' -> (q = r /\ i <> j) \/ (i = j /\ q <> r) ->
    disjoint (start i q) p (start j r) p'.

(** What a constraint asks of machine [q], whose route [R] has the length [L]. From [L] on it is in its depot.
    All times are whole, so the steps from [t] to [t + 1] make up all the time that passes. *)
Definition obeys (q : Z) (taken : pause -> Z) (R : list stay) (L : Z) (c : constraint) : Prop :=
  match c with
  | Window i w within => names w q = true ->
      forall v p, done i q v p -> inside within (start i q) (start i q + p)
  | Order i w j w' lag => names w q = true ->
      forall v p r v' p', done i q v p -> names w' r = true -> done j r v' p' -> start i q + p + lag <= start j r
  | Shift w within => names w q = true ->
      (forall i v p, done i q v p -> inside within (start i q) (start i q + p)) /\
      (forall t, 0 <= t < L -> inside within t (t + 1) \/ present R (depot_of D q) t (t + 1))
  | Break w b => names w q = true ->
      earliest b <= taken b /\ taken b + duration b <= latest b /\
      forall i v p, done i q v p -> disjoint (start i q) p (taken b) (duration b)
  end.

(** With its breaks so taken, machine [q] has a route of length [L] that meets (iii) and every constraint. A break
    may come after [L], and a machine that does nothing has a route of length 0. Routes begin at 0, so no start is
    negative. *)
Definition works (q : Z) (taken : pause -> Z) (L : Z) : Prop :=
  exists R, stays q taken 0 (depot_of D q) R L /\
    (forall i v p, done i q v p -> present R v (start i q) (start i q + p)) /\
    (forall c, In c (constraints D) -> obeys q taken R L c).

Definition feasible : Prop :=
  shared_out /\ no_overlap /\ forall q, machine (shop D) q -> exists taken length, works q taken length.

Definition ends_by (L : Z) : Prop :=
  forall q, machine (shop D) q -> exists taken length, works q taken length /\ length <= L.

(** The least over all routes and all ways to take the breaks. *)
Definition makespan (L : Z) : Prop := ends_by L /\ forall L', ends_by L' -> L <= L'.

End Definitions.

(** An instance without own depots, teams and constraints, and a schedule for it. [Plain.v] proves that for these the
    definitions above are those of the first half. *)
Definition plain (inst : instance) : day :=
  {| shop := inst; depot_of := fun _ => depot inst; team_of := fun q => q; constraints := [] |}.
Definition all_done (start : schedule) : roster := {| does := fun _ _ => true; start_of := start |}.

(** The entries of a list that stand at these positions, if its first entry has the position [k]. *)
Fixpoint only {A} (positions : list Z) (k : Z) (l : list A) : list A :=
  match l with
  | [] => []
  | x :: rest => if existsb (Z.eqb k) positions then x :: only positions (k + 1) rest else only positions (k + 1) rest
  end.

Definition keeping (positions : list Z) (D : day) : day :=
  {| shop := shop D; depot_of := depot_of D; team_of := team_of D; constraints := only positions 0 (constraints D) |}.

(** * What each answer promises *)

(** "Makespan [L]". *)
Definition achieves (D : day) (s : roster) (L : Z) : Prop := feasible D s /\ makespan D s L.

(** "Nothing ends before [B]". This does not say that a schedule exists: if none does, it holds for every [B]. *)
Definition lower_bound (D : day) (B : Z) : Prop := forall s L, feasible D s -> ends_by D s L -> B <= L.

(** "Optimal". Here a schedule is at hand, so the bound is not vacuous. *)
Definition optimal (D : day) (s : roster) (L : Z) : Prop := achieves D s L /\ lower_bound D L.

(** "No schedule exists", at any makespan, and not even if all constraints outside the conflict are dropped. This
    does not say that the conflict is the smallest. *)
Definition impossible (D : day) (conflict : list Z) : Prop :=
  forall s, ~ feasible D s /\ ~ feasible (keeping conflict D) s.

End Day.
