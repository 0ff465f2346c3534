(* Room for a machine's breaks. Their spans do not overlap, so each is best taken as early as it fits. *)

open Proved
open Working_day

(* The delays that lead to a dead end, and the part of the day that blocks it. *)
type failure = { pushes : (Spec.Day.pause * int * part) list; blocked : part }

let in_order day q =
  let order (a : Spec.Day.pause) (b : Spec.Day.pause) = compare (a.earliest, a.latest) (b.earliest, b.latest) in
  List.sort order (Spec.Day.breaks_of day (Z.of_int q))

(* The span of each break. [length] gives the driving that a trip needs. *)
let place length parts (breaks : Spec.Day.pause list) : ((int * int) list, failure) result =
  let exception Blocked of part in
  let pushes = ref [] in
  let spare = function
    | Work _ as part -> part, ref 0
    | Trip trip as part ->
      let spare = trip.arrive - trip.leave - length trip in
      if spare < 0 then raise (Blocked part) else part, ref spare
  in
  let take parts (b : Spec.Day.pause) =
    let duration = Z.to_int b.duration in
    let overlap begins trip = max 0 (min trip.arrive (begins + duration) - max trip.leave begins) in
    let past begins (part, spare) =
      let later =
        match part with
        | Work (start, o) when begins < start + o.time && start < begins + duration -> start + o.time
        | Trip trip when overlap begins trip > !spare -> trip.arrive - !spare
        | _ -> begins
      in
      if later > Z.to_int b.latest - duration then raise (Blocked part);
      if later > begins then pushes := (b, later, part) :: !pushes;
      later
    in
    let begins = List.fold_left past (Z.to_int b.earliest) parts in
    List.iter (function Trip trip, spare -> spare := !spare - overlap begins trip | _ -> ()) parts;
    begins, begins + duration
  in
  match
    let parts = List.map spare parts in
    List.rev (List.fold_left (fun spans b -> take parts b :: spans) [] breaks)
  with
  | spans -> Ok spans
  | exception Blocked blocked -> Error { pushes = List.rev !pushes; blocked }

(* The earliest time at which the machine can be home, if the breaks fit at all. They delay it by their sum at most. *)
let earliest_return length parts breaks =
  match List.rev parts with
  | Trip last :: _ ->
    let rec search low high =
      let middle = low + ((high - low) / 2) in
      if low = high then low
      else if Result.is_ok (place length (by middle parts) breaks) then search low middle
      else search (middle + 1) high
    in
    let direct = last.leave + length last in
    search direct (List.fold_left (fun time (b : Spec.Day.pause) -> time + Z.to_int b.duration) direct breaks)
  | _ -> 0

let delays network { pushes; blocked } : Least.delays =
  let height = Network.remembered (fun v -> Frozen.of_ints (Network.from_vertex network v)) and op = Network.as_op in
  let obstacle : part -> Least.obstacle = function
    | Work (_, o) -> During (op o)
    | Trip { errand = Between (a, c); origin; _ } -> Between (op a, op c, height origin)
    | Trip { errand = Outward o; origin; leave; _ } -> Outward (Z.of_int leave, op o, height origin)
    | Trip { errand = Homeward o; origin; arrive; _ } -> Homeward (op o, Z.of_int arrive, height origin)
  in
  List.fold_right (fun (b, t, part) rest -> Least.Delay (b, Z.of_int t, obstacle part, rest)) pushes
    (Stuck (obstacle blocked))

(* The begins of breaks that explain a given route: each lies wholly in one drive, which is just so much longer than a
   road, or else where the machine is idle. *)
let in_route ~is_road (stays : Spec.stay list) parts (breaks : Spec.Day.pause list) =
  let work = List.filter_map (function Work (start, o) -> Some Z.(~$start, ~$start + ~$(o.time)) | _ -> None) parts in
  let rec drives = function
    | ((_, u), leave) :: (((arrive, v), _) :: _ as rest) -> (leave, arrive, is_road u v) :: drives rest
    | _ -> []
  in
  let drives = Array.of_list (drives stays) and breaks = Array.of_list breaks in
  let busy = List.sort compare (work @ List.map (fun (leave, arrive, _) -> leave, arrive) (Array.to_list drives)) in
  let fitting (b : Spec.Day.pause) until begins =
    if Z.(leq (begins + b.duration) (min until b.latest)) then Some begins else None
  in
  let idle = breaks |> Array.map (fun (b : Spec.Day.pause) ->
    let past begins (first, last) = if Z.(lt begins last && lt first (begins + b.duration)) then last else begins in
    fitting b b.latest (List.fold_left past b.earliest busy))
  in
  let failed = Hashtbl.create 64 and ( ||| ) found other = if Option.is_some found then found else other () in
  (* Drives before [k] are explained, and of the breaks before [i] the time [used] lies in drive [k]. *)
  let rec explain k i used =
    let put begins used =
      Option.bind begins (fun begins -> Option.map (List.cons (breaks.(i), begins)) (explain k (i + 1) used))
    in
    let left = i < Array.length breaks in
    if k = Array.length drives then if left then put idle.(i) used else Some []
    else if Hashtbl.mem failed (k, i, used) then None
    else (
      Hashtbl.add failed (k, i, used) ();
      let leave, arrive, is_road = drives.(k) in
      (if is_road Z.(arrive - leave - used) then explain (k + 1) i Z.zero else None) ||| fun () ->
      if not left || Z.gt breaks.(i).earliest arrive then None
      else
        let b = breaks.(i) in
        put (fitting b arrive (Z.max leave b.earliest)) (Z.add used b.duration) ||| fun () -> put idle.(i) used)
  in
  explain 0 0 Z.zero
