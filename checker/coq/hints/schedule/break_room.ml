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
