(* The operations and breaks that a clause proof names. The model leaves out those that are skipped, so it numbers
   the others anew. *)

open Proved
open Field

type t = {
  day : Spec.Day.day;
  position : Z.t -> Z.t option;  (* in [day], of a constraint of the instance *)
  jobs : int array;
  machines : int array;
  distances : Distances.t;
  point : int -> int;  (* a job's row of the distances *)
  depot : int -> int;  (* and that of a machine's depot *)
  operations : Network.operation array;
  number : int option array;
  model : Model.model;
}

let numbers known field =
  ignore (numbering field (array string field));
  field |> array (fun name ->
    match Hashtbl.find_opt known (string name) with
    | Some number -> number
    | None -> fail name "the instance has no such name")

let read_breaks (day : Spec.Day.day) ~position machines field =
  let constraints = Array.of_list day.constraints in
  let named = field |> array (fun entry ->
    let given, machine = pair entry in
    let q = Z.of_int machines.(int_between 0 (Array.length machines - 1) machine) in
    match Option.map (fun at -> constraints.(Z.to_int at)) (position (natural given)) with
    | Some (Break (who, pause)) when Spec.Day.names day who q ->
      let task : Operations.op = { job_of = Z.zero; machine_of = q; site = Z.zero; time = pause.duration } in
      (natural given, q), Model.{ task; own_place = Z.zero; depot_place = Z.zero; as_break = Some pause }
    | _ -> fail entry "it is no break of this machine that the proof may use")
  in
  if Array.length (Distances.distinct (List.map fst (Array.to_list named))) < Array.length named then
    fail field "one is named twice";
  Array.map snd named

(* [day] has only the constraints at the positions [allowed]. *)
let read (instance : Instance.t) (day : Spec.Day.day) network ~allowed field =
  let jobs = numbers instance.jobs (get "jobs" field) and machines = numbers instance.machines (get "machines" field) in
  let position = Frozen.lookup (List.mapi (fun at given -> given, Some (Z.of_int at)) allowed) None in
  let all_jobs = Array.of_list day.shop.jobs in
  let site job = Z.to_int all_jobs.(job).location and home machine = Z.to_int (day.depot_of (Z.of_int machine)) in
  let vertices = Array.to_list (Array.append (Array.map site jobs) (Array.map home machines)) in
  let distances = Distances.among network (Distances.distinct (network.depot :: vertices)) in
  let rows = Hashtbl.create 64 in
  Array.iteri (fun row v -> Hashtbl.add rows v row) distances.vertices;
  let point job = Hashtbl.find rows (site job) and depot machine = Hashtbl.find rows (home machine) in
  let named = jobs |> Array.to_list |> List.concat_map (fun job ->
    let times = Array.of_list all_jobs.(job).times in
    machines |> Array.to_list |> List.map (fun machine ->
      times.(machine) |> Option.map (fun time -> { Network.job; machine; site = site job; time = Z.to_int time })))
  in
  let operations = Array.of_list (List.filter_map Fun.id named) in
  let breaks = Option.fold (find "breaks" field) ~none:[||] ~some:(read_breaks day ~position machines) in
  let item (o : Network.operation) : Model.item =
    { task = Network.as_op o; own_place = Z.of_int (point o.job); depot_place = Z.of_int (depot o.machine);
      as_break = None }
  in
  let items = Array.append (Array.map item operations) breaks in
  let _, number =
    Array.append (Array.map Option.is_some (Array.of_list named)) (Array.map (fun _ -> true) breaks)
    |> Array.fold_left_map (fun next exists -> if exists then next + 1, Some next else next, None) 0
  in
  let model : Model.model =
    { points = Distances.places distances; item_count = Z.of_int (Array.length items); item_at = Frozen.of_array items }
  in
  { day; position; jobs; machines; distances; point; depot; operations; number; model }

(* The numbers of a machine's operations and breaks. *)
let own subject machine =
  List.filter (fun a -> Z.equal (Model.crew_of subject.model a) machine) (Lists.range Z.zero subject.model.item_count)
