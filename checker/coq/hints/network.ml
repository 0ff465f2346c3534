(* An instance as arrays of machine integers, with shortest paths. *)

open Proved

type arc = { other : int; length : int; edge : int }
type operation = { job : int; machine : int; site : int; time : int }

type t = {
  spec : Spec.instance;
  depot : int;
  ahead : arc list array;
  behind : arc list array;
  operations : operation array;
}

(* Longer than any path. Where a vertex cannot be reached, distances with this value are still a potential. *)
let far = max_int / 2

let of_spec vertices (spec : Spec.instance) =
  let ahead = Array.make vertices [] and behind = Array.make vertices [] in
  spec.edges |> List.iteri (fun edge ((u, v), length) ->
    let length = Z.to_int length in
    let add u v =
      ahead.(u) <- { other = v; length; edge } :: ahead.(u);
      behind.(v) <- { other = u; length; edge } :: behind.(v)
    in
    add (Z.to_int u) (Z.to_int v);
    if not spec.directed then add (Z.to_int v) (Z.to_int u));
  let operation (o : Operations.op) =
    { job = Z.to_int o.job_of; machine = Z.to_int o.machine_of; site = Z.to_int o.site; time = Z.to_int o.time }
  in
  let operations = Array.map operation (Array.of_list (Operations.operations spec)) in
  { spec; depot = Z.to_int spec.depot; ahead; behind; operations }

let vertex_count network = Array.length network.ahead
let machine_count network = Z.to_int network.spec.machines

module Queue = Set.Make (struct
  type t = int * int
  let compare (a, u) (b, v) = if a <> b then Int.compare a b else Int.compare u v
end)

(* Dijkstra's method on a [distance] that is [far] throughout. It goes on while [settled] says so. *)
let search arcs distance source ~improved ~settled =
  let relax u queue arc =
    let length = distance.(u) + arc.length in
    if length >= distance.(arc.other) then queue
    else (
      let queue = Queue.remove (distance.(arc.other), arc.other) queue in
      distance.(arc.other) <- length;
      improved u arc.other;
      Queue.add (length, arc.other) queue)
  in
  let rec next queue =
    match Queue.min_elt_opt queue with
    | Some ((_, u) as first) when settled u -> next (List.fold_left (relax u) (Queue.remove first queue) arcs.(u))
    | _ -> ()
  in
  distance.(source) <- 0;
  next (Queue.singleton (0, source))

let distances arcs source =
  let distance = Array.make (Array.length arcs) far in
  search arcs distance source ~improved:(fun _ _ -> ()) ~settled:(fun _ -> true);
  distance

let from_vertex network = distances network.ahead
let to_vertex network = distances network.behind

(* The same function, which works out each answer once. *)
let remembered f =
  let known = Hashtbl.create 8 in
  fun key ->
    if not (Hashtbl.mem known key) then Hashtbl.add known key (f key);
    Hashtbl.find known key

let as_op o : Operations.op =
  { job_of = Z.of_int o.job; machine_of = Z.of_int o.machine; site = Z.of_int o.site; time = Z.of_int o.time }

(* A shortest path for each pair, as the vertices after the first with their distances from it. *)
let paths network pairs =
  let wanted = Array.make (vertex_count network) [] and found = Hashtbl.create 64 in
  List.iter (fun (u, v) -> wanted.(u) <- v :: wanted.(u)) pairs;
  let distance = Array.map (fun _ -> far) wanted and previous = Array.map (fun _ -> 0) wanted in
  wanted |> Array.iteri (fun source targets ->
    let missing = Hashtbl.create 8 and touched = ref [ source ] in
    List.iter (fun v -> Hashtbl.replace missing v ()) targets;
    let rec back v path = if v = source then path else back previous.(v) ((v, distance.(v)) :: path) in
    search network.ahead distance source
      ~improved:(fun u v -> previous.(v) <- u; touched := v :: !touched)
      ~settled:(fun v ->
        if Hashtbl.mem missing v then (Hashtbl.remove missing v; Hashtbl.add found (source, v) (back v []));
        Hashtbl.length missing > 0);
    List.iter (fun v -> distance.(v) <- far) !touched);
  Hashtbl.find found

(* Ranks that never fall along a road of time 0, and are equal only where such roads lead both ways (Kosaraju). *)
let zero_ranks network =
  let free arcs = List.filter_map (fun arc -> if arc.length = 0 then Some arc.other else None) arcs in
  let seen = Array.make (vertex_count network) false and finished = ref [] in
  let rec explore u =
    if not seen.(u) then (seen.(u) <- true; List.iter explore (free network.ahead.(u)); finished := u :: !finished)
  in
  Array.iteri (fun u _ -> explore u) seen;
  let rank = Array.map (fun _ -> -1) seen in
  let rec spread number u =
    if rank.(u) < 0 then (rank.(u) <- number; List.iter (spread number) (free network.behind.(u)))
  in
  List.iteri spread !finished;
  rank
