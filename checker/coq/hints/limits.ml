(* Refuses the instances that routeshop check refuses for their size or for a job out of reach. What is left fits
   the machine integers of the hints. *)

open Network

let refuse format = Printf.ksprintf (fun cause -> raise (Field.Bad cause)) format

let two_way network =
  let sorted arcs = List.sort compare (List.map (fun arc -> arc.other, arc.length) arcs) in
  Array.for_all2 (fun ahead behind -> sorted ahead = sorted behind) network.ahead network.behind

(* The last time that a constraint names, and all lags and breaks. *)
let waiting (day : Proved.Spec.Day.day) =
  let later latest (first, last) = Z.max latest (Option.value last ~default:first) in
  let add (latest, waits) : Proved.Spec.Day.coq_constraint -> _ = function
    | Window (_, _, within) | Shift (_, within) -> List.fold_left later latest within, waits
    | Order (_, _, _, _, lag) -> latest, Z.add waits lag
    | Break (_, b) -> Z.max latest b.latest, Z.add waits b.duration
  in
  let latest, waits = List.fold_left add (Z.zero, Z.zero) day.constraints in
  Z.add latest waits

let check document (instance : Instance.t) network =
  let vertices = vertex_count network and given key = Field.optional key Fun.id document in
  if vertices > 2_000_000 then refuse "edges: %d vertices, and the limit is 2000000" vertices;
  if vertices > 5_000 && Option.is_some (given "travel_times") then
    refuse "travel_times: %d vertices, and the limit is 5000" vertices;
  if Option.is_some (given "edges") && List.compare_length_with network.spec.edges 10_000_000 > 0 then
    refuse "edges: the limit is 10000000";
  let sites =
    List.sort_uniq compare (List.rev_map (fun (job : Proved.Spec.job) -> Z.to_int job.location) network.spec.jobs)
  in
  let longest = List.fold_left (fun most (_, length) -> Z.max most length) Z.zero network.spec.edges in
  let work =
    match (Field.get "jobs" document).value with
    | Object _ -> Z.of_int (Hashtbl.length instance.jobs)
    | _ -> Array.fold_left (fun total o -> Z.add total (Z.of_int o.time)) Z.zero network.operations
  in
  let fits uses = Z.(leq (of_int uses * of_int vertices * longest + work) (pow (of_int 10) 18)) in
  let symmetric () = if Option.is_some (given "travel_times") then two_way network else not network.spec.directed in
  if not (fits (max 2 (List.length sites + 1)) || (fits 2 && symmetric ())) then refuse "the times are too large";
  let machines = machine_count network in
  let operations = machines * Hashtbl.length instance.jobs in
  let trips = Z.(of_int 2 * succ (of_int operations) * of_int vertices * longest) in
  if List.exists (fun key -> Option.is_some (given key)) [ "depots"; "teams"; "constraints" ]
     && Z.(gt (waiting instance.day + trips + work * of_int machines) (pow (of_int 10) 18))
  then refuse "the times are too large";
  let out = from_vertex network network.depot and home = to_vertex network network.depot in
  let name v = Hashtbl.fold (fun name number found -> if number = v then name else found) instance.vertices "" in
  sites |> List.iter (fun v ->
    if out.(v) = far then refuse "jobs: vertex '%s' is unreachable from the depot" (name v);
    if home.(v) = far then refuse "jobs: no way leads from vertex '%s' back to the depot" (name v));
  for q = 0 to machines - 1 do
    let v = Z.to_int (instance.day.depot_of (Z.of_int q)) in
    if out.(v) = far || home.(v) = far then refuse "depots: no way leads from the depot to '%s' and back" (name v)
  done
