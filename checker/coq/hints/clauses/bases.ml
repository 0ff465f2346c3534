(* The keys "stops" and "own_stops" of a clause proof. A machine's tables of walks are worked out when a hint first
   needs them, and machines with the same depot and stops share them. *)

open Proved
open Field

let max_stops = 16
let max_cells = 100_000_000

let read_stops (subject : Subject.t) field =
  let stops = list (int_between 0 (Array.length subject.jobs - 1)) field in
  if List.length stops > max_stops then fail field "there may be %d stops at most" max_stops;
  List.sort Int.compare (List.map (fun position -> subject.point subject.jobs.(position)) stops)

let stops_by_machine (subject : Subject.t) field =
  let common = read_stops subject (get "stops" field) in
  match optional "own_stops" (list (read_stops subject)) field with
  | None -> fun _ -> common
  | Some own when common = [] && List.length own = Array.length subject.machines ->
    Frozen.lookup (List.combine (Array.to_list subject.machines) own) []
  | Some _ -> fail field "own_stops needs a list for each machine, and stops must then be empty"

(* How far a break counts from the depot: as far as the machine's farthest operation. *)
let farthest (subject : Subject.t) machine way =
  match List.partition (Model.is_work subject.model) (Subject.own subject machine) with
  | _, [] -> Z.zero
  | operations, _ -> List.fold_left (fun most a -> Z.max most (way subject.model a)) Z.zero operations

(* The result gives the number of a machine's base, and the bases so far. *)
let read (subject : Subject.t) field =
  let stops = stops_by_machine subject field and d = subject.distances.between in
  let bases = ref [] and cells = ref 0 in
  let add = Network.remembered (fun (stop_at, far_out, far_home) ->
    let count = Array.length stop_at in
    cells := !cells + count lsl count;
    if !cells > max_cells then raise (Not_verified "the clause proof needs too many tables of walks");
    let base : Crowds.base = {
      stops_of = { stop_count = Z.of_int count; stop_at = Frozen.of_ints stop_at };
      home_table = Subsets.table count (fun k l -> d.(stop_at.(k)).(stop_at.(l)));
      out_table = Subsets.table count (fun k l -> d.(stop_at.(l)).(stop_at.(k)));
      far_out;
      far_home;
    } in
    bases := base :: !bases;
    Z.of_int (List.length !bases - 1))
  in
  let number machine =
    let q = Z.to_int machine and far = farthest subject machine in
    add (Distances.distinct (subject.depot q :: stops q), far Moments.way_out, far Moments.way_home)
  in
  Network.remembered number, fun () -> Array.of_list (List.rev !bases)
