(* One machine's day as its start times fix it: operations, and the trips between them and to and from its depot. *)

open Proved
open Network

exception Infeasible of string

type errand = Between of operation * operation | Outward of operation | Homeward of operation
type trip = { errand : errand; origin : int; target : int; leave : int; arrive : int }
type part = Work of int * operation | Trip of trip

let never = max_int

let infeasible (o : operation) cause =
  raise (Infeasible (Printf.sprintf "machine number %d starts job number %d %s" (o.machine + 1) (o.job + 1) cause))

let ints : Spec.Day.interval list -> _ =
  List.map (fun (first, last) -> Z.to_int first, Option.fold last ~none:never ~some:Z.to_int)

(* The intervals in which all the machine's shifts let it be away. *)
let spans day q =
  let rec meet one other =
    match one, other with
    | (a, b) :: rest, (c, d) :: rest' ->
      let onward = if b < d then meet rest other else meet one rest' in
      if max a c <= min b d then (max a c, min b d) :: onward else onward
    | _ -> []
  in
  List.fold_left (fun spans within -> meet spans (ints within)) [ 0, never ] (Sane.shifts_of day (Z.of_int q))

(* The parts in order of time, for operations in order of their starts. *)
let parts (day : Spec.Day.day) q sequence =
  let depot = Z.to_int (day.depot_of (Z.of_int q)) and found = ref [] in
  let add errand origin target leave arrive = found := Trip { errand; origin; target; leave; arrive } :: !found in
  let go_home = Option.iter (fun (free, last, until) -> add (Homeward last) last.site depot free until) in
  let rec next previous spans sequence =
    match sequence, spans, previous with
    | [], _, _ -> go_home previous
    | (start, o) :: _, (_, until) :: later, _ when until < start + o.time -> go_home previous; next None later sequence
    | (start, o) :: rest, (from, until) :: _, _ when from <= start ->
      (match previous with
       | None -> add (Outward o) depot o.site from start
       | Some (free, _, _) when start < free -> infeasible o "before it is free"
       | Some (free, last, _) -> if last.site <> o.site then add (Between (last, o)) last.site o.site free start);
      found := Work (start, o) :: !found;
      next (Some (start + o.time, o, until)) spans rest
    | (start, o) :: _, _, _ -> infeasible o (if start < 0 then "before 0" else "outside its shift")
  in
  next None (spans day q) sequence;
  List.rev !found

let trips = List.filter_map (function Trip trip -> Some trip | Work _ -> None)

(* The same, but home by [limit] at the latest. *)
let by limit parts =
  match List.rev parts with
  | Trip last :: rest -> List.rev (Trip { last with arrive = min limit last.arrive } :: rest)
  | _ -> parts

(* When a drive of this [length] ends that begins at [now]. The breaks are spans, in order of time. *)
let rec arrival breaks now length =
  match breaks with
  | (_, last) :: rest when last <= now -> arrival rest now length
  | (first, last) :: rest when length > 0 && first < now + length -> arrival rest last (length - max 0 (first - now))
  | _ -> now + length

(* The route that leaves as early as it may, and goes along shortest paths. *)
let stays path depot parts breaks : Spec.stay array =
  let stays = ref [] and here = ref depot and arrived = ref 0 and free = ref 0 in
  let leave () = stays := ((Z.of_int !arrived, Z.of_int !here), Z.of_int !free) :: !stays in
  parts |> List.iter (function
    | Work (start, o) -> free := start + o.time
    | Trip trip ->
      path trip |> List.iteri (fun step (v, length) ->
        if step = 0 then free := trip.leave;
        leave ();
        here := v;
        arrived := arrival breaks trip.leave length;
        free := !arrived));
  leave ();
  Array.of_list (List.rev !stays)
