(* What the proved checker needs to see that a schedule is feasible, and that its makespan is the least. It raises
   Working_day.Infeasible with the first reason why it is not. *)

open Proved
open Network
open Working_day

(* Where a solution gives only the breaks or only the route of a machine, these functions look for the other. *)
type t = {
  hints : Feasible.schedule_hints;
  route_for : int -> (Spec.Day.pause * Z.t) list -> Spec.stay array;
  breaks_for : int -> Spec.stay list -> (Spec.Day.pause * Z.t) list option;
}

let fault format = Printf.ksprintf (fun cause -> raise (Infeasible cause)) format
let is_done (roster : Spec.Day.roster) o = roster.does (Z.of_int o.job) (Z.of_int o.machine)

(* The operations that each owner does, with their starts, in order of time. At one instant, those of time 0 come
   first, in the order that roads of time 0 allow. *)
let sequences network (roster : Spec.Day.roster) owners owner =
  let rank = zero_ranks network and own = Array.make owners [] in
  network.operations |> Array.iter (fun o ->
    if is_done roster o then
      own.(owner o) <- (Z.to_int (roster.start_of (Z.of_int o.job) (Z.of_int o.machine)), o) :: own.(owner o));
  let order (s, a) (t, b) =
    if s <> t then Int.compare s t
    else if a.time <> b.time then Int.compare a.time b.time
    else Int.compare rank.(a.site) rank.(b.site)
  in
  Array.map (List.sort order) own

let doers (day : Spec.Day.day) network roster =
  let jobs = List.length network.spec.jobs and team o = Z.to_int (day.team_of (Z.of_int o.machine)) in
  let doer = Array.make_matrix jobs (machine_count network) (-1) in
  network.operations |> Array.iter (fun o ->
    if is_done roster o then (
      if doer.(o.job).(team o) >= 0 then infeasible o "although another machine of its team does it";
      doer.(o.job).(team o) <- o.machine));
  network.operations |> Array.iter (fun o ->
    if doer.(o.job).(team o) < 0 then
      fault "job number %d has no start time on machine number %d, nor in its team" (o.job + 1) (o.machine + 1));
  Frozen.grid jobs (machine_count network) (fun i t -> doer.(i).(t))

let refuse_overlapping_jobs network roster =
  sequences network roster (List.length network.spec.jobs) (fun o -> o.job) |> Array.iter (fun sequence ->
    let next free (start, o) = if start < free then infeasible o "while another machine has it"; start + o.time in
    ignore (List.fold_left next min_int sequence))

let refuse_late q length parts breaks =
  match Break_room.place length parts [], Break_room.place length parts breaks with
  | Error { blocked = Trip { errand = Homeward o; _ }; _ }, _ -> infeasible o "too late to be home within its shift"
  | Error { blocked = Trip { errand = Between (_, o) | Outward o; _ }; _ }, _ -> infeasible o "before it can be there"
  | _, Error _ -> fault "machine number %d has no room for its breaks" (q + 1)
  | _, Ok _ -> ()

let of_schedule (day : Spec.Day.day) network (roster : Spec.Day.roster) =
  let doer = doers day network roster and index = Itineraries.edge_index network in
  refuse_overlapping_jobs network roster;
  let parts = Array.mapi (parts day) (sequences network roster (machine_count network) (fun o -> o.machine)) in
  let ends trip = if trip.origin = trip.target then None else Some (trip.origin, trip.target) in
  let paths = paths network (List.concat_map (fun own -> List.filter_map ends (trips own)) (Array.to_list parts)) in
  let path trip = Option.fold (ends trip) ~none:[] ~some:paths in
  let length trip = List.fold_left (fun _ (_, length) -> length) 0 (path trip) in
  let breaks = Array.mapi (fun q _ -> Break_room.in_order day q) parts in
  Array.iteri (fun q own -> refuse_late q length own breaks.(q)) parts;
  let home = Array.map2 (Break_room.earliest_return length) parts breaks in
  let last = ref 0 in
  Array.iteri (fun q time -> if time > home.(!last) then last := q) home;
  let makespan = home.(!last) in
  let place q limit = Break_room.place length (by limit parts.(q)) breaks.(q) in
  let own_breaks q =
    List.map2 (fun b (first, _) -> b, Z.of_int first) breaks.(q) (Result.get_ok (place q home.(q)))
  in
  let route_for q taken =
    let span ((b : Spec.Day.pause), first) =
      let first = Z.to_int (Z.max b.earliest (Z.min b.latest first)) in
      first, first + Z.to_int b.duration
    in
    stays path (Z.to_int (day.depot_of (Z.of_int q))) parts.(q) (List.map span taken)
  in
  let routes = Frozen.table (machine_count network) (fun q ->
    let taken = own_breaks q in
    Itineraries.make network roster.start_of q (route_for q taken) taken)
  in
  let breaks_for q stays = if breaks.(q) = [] then Some [] else Route_breaks.find network stays parts.(q) breaks.(q) in
  let last_machine =
    if makespan = 0 then None
    else Some (Z.of_int !last, Break_room.delays network (Result.get_error (place !last (makespan - 1))))
  in
  { hints = { index; routes; doer; last_return = Z.of_int makespan; last_machine }; route_for; breaks_for }

(* What is left when the proved checker refuses these hints: a window or an order. *)
let why_refused (day : Spec.Day.day) roster { hints; _ } =
  let ops = Constraints.done_ops roster (Operations.operations day.shop) in
  let broken (_, (c : Spec.Day.coq_constraint)) =
    match c with
    | Window _ | Order _ -> not (Constraints.check_constraint day roster (fun q -> (hints.routes q).break_at) ops c)
    | Shift _ | Break _ -> false
  in
  match List.find_opt broken (List.mapi (fun position c -> position, c) day.constraints) with
  | Some (position, _) -> Printf.sprintf "constraints[%d] does not hold" position
  | None -> failwith "the hints and the proved checker disagree on feasibility"
