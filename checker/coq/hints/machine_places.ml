(* The places of a certificate. They must stand for exactly the depot and the jobs of one machine. *)

open Field

(* [points] has the places first, and then the other vertices with jobs of the machine. [place_of] is by point. *)
type t = { machine : int; load : int; distances : Distances.t; points : Distances.t; place_of : int array }

let machine (instance : Instance.t) certificate =
  let number field = Day_keys.machine instance.machines field (string field) in
  Option.value (optional "machine" number certificate) ~default:0

let read (instance : Instance.t) (network : Network.t) certificate field =
  let machine = machine instance certificate in
  let named = list (fun place -> Z.to_int (Instance.vertex instance.vertices place (string place))) field in
  if List.nth_opt named 0 <> Some network.depot then fail field "the first must be the depot";
  let g = List.length named in
  if Array.length (Distances.distinct named) < g then fail field "two of them are at distance 0";
  let own = List.filter (fun (o : Network.operation) -> o.machine = machine) (Array.to_list network.operations) in
  let sites = Distances.distinct (List.map (fun (o : Network.operation) -> o.site) own) in
  let all = Distances.among network (Distances.distinct (named @ Array.to_list sites)) in
  let place_of row =
    match List.filter (Distances.twins all row) (List.init g Fun.id) with
    | [ k ] -> k
    | [] -> fail field "a job of the machine is in none of them"
    | _ -> fail field "two of them are at distance 0"
  in
  let place_of = Array.init (Distances.count all) place_of in
  (* A place other than the depot is handed on as the vertex of one of its jobs, which has the same distances. *)
  let chosen = Array.make g (-1) in
  all.vertices |> Array.iteri (fun row v -> if Array.mem v sites then chosen.(place_of.(row)) <- row);
  chosen.(0) <- 0;
  if Array.mem (-1) chosen then fail field "the machine has no job in one of them";
  let load = List.fold_left (fun total (o : Network.operation) -> total + o.time) 0 own in
  { machine; load; distances = Distances.choose all chosen; points = all; place_of }
