(* Reads the keys depots, teams and constraints into the form of Spec.v. A team has the number of its first machine. *)

open Proved.Spec
open Field

let max_constraints = 200_000

let machine machines field name =
  match Hashtbl.find_opt machines name with Some q -> q | None -> fail field "unknown machine '%s'" name

(* The number of each machine's team, and of each team by its name. *)
let read_teams machines field =
  let team_of = Array.init (Hashtbl.length machines) Fun.id and numbers = Hashtbl.create 8 in
  let taken = Array.map (fun _ -> false) team_of in
  Option.fold field ~none:[] ~some:members |> List.iter (fun (team, field) ->
    if Hashtbl.mem machines team then fail field "a machine has that name too";
    let own = list (fun member -> machine machines member (name member)) field in
    if own = [] then fail field "must have a machine";
    let number = List.fold_left min max_int own in
    Hashtbl.add numbers team number;
    own |> List.iter (fun q ->
      if taken.(q) then fail field "a machine may be in one team only, and only once";
      taken.(q) <- true;
      team_of.(q) <- number));
  team_of, numbers

let intervals ~gap field : Day.interval list =
  let within = field |> list (fun interval -> let first, last = pair interval in time first, nullable time last) in
  let rec check = function
    | (first, Some last) :: _ when Z.lt last first -> fail field "an interval ends before it begins"
    | (_, None) :: _ :: _ -> fail field "only the last interval may end in null"
    | (_, Some last) :: (next, _) :: _ when Z.lt next (Z.add last gap) ->
      fail field "the intervals must rise, and those of a shift have a gap between them"
    | _ :: rest -> check rest
    | [] -> within
  in
  check within

let read_constraint (day : Day.day) ~machines ~teams ~jobs times field : Day.coq_constraint =
  let who field : Day.who =
    match optional "machine" name field with
    | None -> Everyone
    | Some name -> (
      match Hashtbl.find_opt machines name, Hashtbl.find_opt teams name with
      | Some q, _ -> Machine (Z.of_int q)
      | None, Some t -> Team (Z.of_int t)
      | None, None -> fail field "unknown machine or team '%s'" name)
  in
  (* A job, who is named, and those of them that have a time for it. *)
  let side field =
    let job = name (get "job" field) and w = who field in
    let i = match Hashtbl.find_opt jobs job with Some i -> i | None -> fail field "unknown job '%s'" job in
    let named = List.mapi (fun q time -> Option.is_some time && Day.names day w (Z.of_int q)) times.(i) in
    if not (List.mem true named) then fail field "it names no operation";
    Z.of_int i, w, named
  in
  let keys own = only ("kind" :: "name" :: own) field in
  ignore (optional "name" string field);
  match one_of [ "window"; "order"; "shift"; "break" ] (get "kind" field) with
  | "window" ->
    keys [ "job"; "machine"; "within" ];
    let i, w, _ = side field in
    Window (i, w, intervals ~gap:Z.zero (get "within" field))
  | "order" ->
    keys [ "first"; "then"; "lag" ];
    let side key = only [ "job"; "machine" ] (get key field); side (get key field) in
    let (i, w, first), (j, w', later) = side "first", side "then" in
    if Z.equal i j && List.exists2 ( && ) first later then fail field "an operation is on both sides of the order";
    Order (i, w, j, w', Option.fold (find "lag" field) ~none:Z.zero ~some:time)
  | "shift" ->
    keys [ "machine"; "within" ];
    Shift (who field, intervals ~gap:Z.one (get "within" field))
  | _ ->
    keys [ "machine"; "duration"; "between" ];
    let duration = time (get "duration" field) and first, last = pair (get "between" field) in
    if Z.gt (Z.add (time first) duration) (time last) then fail field "the break does not fit between these times";
    Break (who field, { duration; earliest = time first; latest = time last })

let read (shop : instance) ~vertex ~machines ~jobs document : Day.day =
  let given key = optional key Fun.id document in
  let depot_of = Array.make (Hashtbl.length machines) shop.depot in
  Option.fold (given "depots") ~none:[] ~some:members
  |> List.iter (fun (own, field) -> depot_of.(machine machines field own) <- vertex field (name field));
  let team_of, teams = read_teams machines (given "teams") in
  let day : Day.day =
    { shop; depot_of = Frozen.of_array depot_of; team_of = Frozen.of_ints team_of; constraints = [] }
  in
  match given "constraints" with
  | None -> day
  | Some field ->
    let times = Array.map (fun job -> job.times) (Array.of_list shop.jobs) in
    let day = { day with constraints = list (read_constraint day ~machines ~teams ~jobs times) field } in
    if List.length day.constraints > max_constraints then fail field "the limit is %d" max_constraints;
    machines |> Hashtbl.iter (fun name q ->
      if not (Proved.Sane.all_in_turn (Day.breaks_of day (Z.of_int q))) then
        fail field "the times between which machine '%s' takes its breaks overlap" name);
    day
