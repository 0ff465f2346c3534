(* What a solution says besides its start times. Its routes and breaks go through the checks of Schedule/. *)

open Proved

exception False of string

let refuse format = Printf.ksprintf (fun cause -> raise (False cause)) format

let given_stays (instance : Instance.t) machine stays : Spec.stay list =
  if stays = [] then refuse "the route of machine '%s' is empty" machine;
  stays |> List.map (fun (arrival, vertex, departure) ->
    match Hashtbl.find_opt instance.vertices vertex with
    | Some v -> (arrival, Z.of_int v), departure
    | None -> refuse "the route of machine '%s' names an unknown vertex" machine)

(* The spans that a solution gives and the machine's breaks belong together in order of time. *)
let given_breaks (day : Spec.Day.day) q machine spans =
  let key (b : Spec.Day.pause) = b.earliest, b.latest in
  let breaks = List.sort (fun a b -> compare (key a) (key b)) (Spec.Day.breaks_of day (Z.of_int q)) in
  if List.compare_lengths breaks spans <> 0 then refuse "machine '%s' has the wrong number of breaks" machine;
  List.combine breaks (List.sort compare spans) |> List.map (fun ((b : Spec.Day.pause), (first, last)) ->
    if not (Z.equal (Z.sub last first) b.duration) then refuse "a break of machine '%s' has the wrong length" machine;
    b, first)

(* Hints supply the route or the breaks of a machine only if the solution does not. *)
let judge_machines (instance : Instance.t) network (witness : Witness.t) (solution : Solution.t) roster makespan =
  let day = instance.day and start = roster.Spec.Day.start_of in
  let ops = Constraints.done_ops roster (Operations.operations day.shop) in
  let taken = Array.init (Hashtbl.length instance.machines) (fun q -> (witness.hints.routes (Z.of_int q)).break_at) in
  let own = Array.map (fun _ -> []) taken in
  ops |> List.iter (fun (o : Operations.op) -> own.(Z.to_int o.machine_of) <- o :: own.(Z.to_int o.machine_of));
  let routes = Hashtbl.of_seq (List.to_seq solution.routes) and breaks = Hashtbl.of_seq (List.to_seq solution.breaks) in
  List.sort_uniq compare (List.map fst solution.routes @ List.map fst solution.breaks) |> List.iter (fun machine ->
    let q = try Hashtbl.find instance.machines machine with Not_found -> refuse "there is no machine '%s'" machine in
    let stays = Option.map (given_stays instance machine) (Hashtbl.find_opt routes machine) in
    let begins =
      match Hashtbl.find_opt breaks machine with
      | Some spans -> given_breaks day q machine spans
      | None -> (
        match Option.bind stays (witness.breaks_for q) with
        | Some begins -> begins
        | None -> refuse "the route of machine '%s' does not follow the edges with room for its breaks" machine)
    in
    let what = if Option.is_some stays then "the route" else "with the given breaks, the route" in
    let stays = match stays with Some stays -> Array.of_list stays | None -> witness.route_for q begins in
    let route : Routes.itinerary =
      { stay_count = Z.of_int (Array.length stays);
        stay_at = Frozen.of_array stays;
        stay_of = Itineraries.stay_of network start q stays;
        break_at = Frozen.lookup begins Z.zero }
    in
    taken.(q) <- route.break_at;
    if not (Routes.check_route day witness.hints.index (Z.of_int q) makespan route) then
      refuse "%s of machine '%s' does not follow the edges from its depot at 0 back to it by the makespan" what machine;
    if not (List.for_all (Routes.holds start route) own.(q)) then
      refuse "%s of machine '%s' is not in a job's vertex for all of its operation" what machine);
  if not (List.for_all (Constraints.check_constraint day roster (Frozen.of_array taken) ops) day.constraints) then
    refuse "a break lies outside its times, or in an operation"

let those_that_apply = List.filter_map (fun (applies, cause) -> if applies then Some cause else None)
let is test = Option.fold ~none:false ~some:test

(* The false claims about a feasible schedule. *)
let of_schedule instance network witness (solution : Solution.t) roster makespan =
  let but what = Printf.sprintf "%s, but the makespan is %s" what (Z.to_string makespan) in
  let stated what value = but ("the stated " ^ what ^ " is " ^ Option.fold value ~none:"" ~some:Z.to_string) in
  those_that_apply
    [ is (Fun.negate (Z.equal makespan)) solution.makespan, stated "makespan" solution.makespan;
      is (Z.lt makespan) solution.lower_bound, stated "lower bound" solution.lower_bound;
      solution.status = Some "optimal" && is (Z.gt makespan) solution.lower_bound,
      stated "status is 'optimal' and the bound" solution.lower_bound;
      solution.status = Some "infeasible" || Option.is_some solution.conflict, but "it says that no schedule exists" ]
  @ if solution.routes = [] && solution.breaks = [] then []
    else try judge_machines instance network witness solution roster makespan; [] with False cause -> [ cause ]

(* The false claims of a solution without start times. *)
let without_schedule (solution : Solution.t) ~bound ~no_schedule =
  those_that_apply
    [ is (fun stated -> no_schedule || Z.lt stated bound) solution.makespan, "no schedule ends by the stated makespan";
      no_schedule && List.mem solution.status [ Some "optimal"; Some "feasible" ],
      "the status says that there is a schedule, but none exists" ]
