(* Reads an instance into the form of Spec.v. Names become numbers, a matrix becomes one-way edges, and compact
   jobs are written out. *)

open Proved
open Field

type t = {
  spec : Spec.instance;
  day : Spec.Day.day;  (* its shop is [spec] *)
  vertices : (string, int) Hashtbl.t;
  machines : (string, int) Hashtbl.t;
  jobs : (string, int) Hashtbl.t;
}

let max_operations = 3_000_000

let of_edges depot edges =
  let vertices = Hashtbl.create 64 in
  let number name =
    if not (Hashtbl.mem vertices name) then Hashtbl.add vertices name (Hashtbl.length vertices);
    Z.of_int (Hashtbl.find vertices name)
  in
  ignore (number (name depot));
  let edge field =
    let tail, head, length = triple field in
    let tail = number (name tail) in
    (tail, number (name head)), time length
  in
  vertices, Option.fold edges ~none:[] ~some:(list edge)

let of_matrix names rows =
  let vertices = numbering names (array name names) in
  let each read field =
    let entries = array read field in
    if Array.length entries <> Hashtbl.length vertices then fail field "must have an entry for each vertex";
    entries
  in
  let edges = ref [] in
  each Fun.id rows |> Array.iteri (fun u row ->
    each (nullable time) row |> Array.iteri (fun v -> function
      | Some length when u <> v -> edges := ((Z.of_int u, Z.of_int v), length) :: !edges
      | Some length when Z.sign length > 0 -> fail row "the time from a vertex to itself must be 0"
      | _ -> ()));
  vertices, !edges

let machine_names field =
  match field.value with
  | List names when names <> [] && List.length names <= 100_000 -> array name field
  | List _ -> fail field "must have 1 to 100000 names"
  | _ -> Array.init (int_between 1 100_000 field) (fun q -> Printf.sprintf "M%d" (q + 1))

let vertex vertices field name =
  match Hashtbl.find_opt vertices name with Some v -> Z.of_int v | None -> fail field "unknown vertex '%s'" name

(* The jobs in order, each with its name. *)
let named_jobs vertices machines field =
  let ones = List.init machines (fun _ -> Some Z.one) in
  let limit jobs =
    if Z.(gt (jobs * of_int machines) (of_int max_operations)) then
      raise (Not_verified (Printf.sprintf "the instance has more than %d operations" max_operations))
  in
  match field.value with
  | List entries ->
    limit (Z.of_int (List.length entries));
    field |> array (fun job ->
      only [ "name"; "vertex"; "times" ] job;
      let times = Option.value (optional "times" (list (nullable time)) job) ~default:ones in
      if List.length times <> machines then fail job "%d times for %d machines" (List.length times) machines;
      name (get "name" job), { Spec.location = vertex vertices job (name (get "vertex" job)); times })
  | _ ->
    let sites = members field |> List.map (fun (site, count) -> site, vertex vertices count site, time count) in
    limit (List.fold_left (fun total (_, _, count) -> Z.add total count) Z.zero sites);
    sites
    |> List.map (fun (site, location, count) ->
      Array.init (Z.to_int count) (fun k -> Printf.sprintf "%s#%d" site (k + 1), { Spec.location; times = ones }))
    |> Array.concat

let check_coordinates vertices field =
  let degrees limit field =
    let angle = match field.value with Float angle -> angle | _ -> Z.to_float (integer field) in
    if Float.abs angle > limit then fail field "must lie between -%.0f and %.0f" limit limit
  in
  members field |> List.iter (fun (site, point) ->
    ignore (vertex vertices point site);
    let latitude, longitude = pair point in
    degrees 90. latitude;
    degrees 180. longitude)

let read document =
  if has "starts" document then fail document "this looks like a solution, which comes after the instance";
  document |> only
    [ "format"; "name"; "depot"; "directed"; "edges"; "vertices"; "travel_times"; "machines"; "jobs"; "coordinates";
      "depots"; "teams"; "constraints" ];
  check_format "instance" document;
  ignore (optional "name" string document);
  let depot = get "depot" document and given key = optional key Fun.id document in
  let directed = Option.fold (find "directed" document) ~none:false ~some:bool in
  let (vertices, edges), directed =
    match given "edges", given "vertices", given "travel_times" with
    | edges, None, None -> of_edges depot edges, directed
    | None, Some names, Some rows -> of_matrix names rows, true
    | _ -> fail document "the network is either 'edges', or 'vertices' together with 'travel_times'"
  in
  let depot = vertex vertices depot (name depot) in
  Option.iter (check_coordinates vertices) (given "coordinates");
  let machines = numbering (get "machines" document) (machine_names (get "machines" document)) in
  let names, jobs = Array.split (named_jobs vertices (Hashtbl.length machines) (get "jobs" document)) in
  let spec =
    { Spec.depot; directed; edges; machines = Z.of_int (Hashtbl.length machines); jobs = Array.to_list jobs }
  in
  let jobs = numbering (get "jobs" document) names in
  { spec; day = Day_keys.read spec ~vertex:(vertex vertices) ~machines ~jobs document; vertices; machines; jobs }
