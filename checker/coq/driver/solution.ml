(* Reads a solution. Keys that it does not know are ignored, as other programs may add their own. *)

open Proved
open Field

type starts =
  | Absent
  | Given of Spec.Day.roster  (* a machine does a job if it has a start time for it *)
  | Faulty of string  (* a start time has no operation *)

type t = {
  starts : starts;
  status : string option;
  makespan : Z.t option;
  lower_bound : Z.t option;
  routes : (string * (Z.t * string * Z.t) list) list;
  breaks : (string * (Z.t * Z.t) list) list;
  conflict : Z.t list option;
  certificate : Field.t option;
}

let max_start = Z.of_string "2000000000000000000"

let read_starts (instance : Instance.t) field =
  let jobs = Array.of_list instance.spec.jobs and machines = Hashtbl.length instance.machines in
  let rows = Array.make (Array.length jobs) [||] and fault = ref None in
  let faulty format = Printf.ksprintf (fun text -> if !fault = None then fault := Some text) format in
  let store label job row =
    match job, array (nullable integer) row with
    | None, _ -> faulty "the instance has no job %s" label
    | Some i, times ->
      if Array.length times > machines then faulty "job %s has more start times than there are machines" label;
      rows.(i) <- Array.sub times 0 (min machines (Array.length times));
      if Array.exists (Option.fold ~none:false ~some:(fun time -> Z.gt (Z.abs time) max_start)) rows.(i) then
        fail row "a start time is past the limit of %s" (Z.to_string max_start)
  in
  (match field.value with
   | List _ -> array Fun.id field |> Array.iteri (fun i ->
       store (Printf.sprintf "number %d" (i + 1)) (if i < Array.length jobs then Some i else None))
   | _ ->
     members field |> List.iter (fun (job, row) -> store ("'" ^ job ^ "'") (Hashtbl.find_opt instance.jobs job) row));
  let start i q = if q < Array.length rows.(i) then rows.(i).(q) else None in
  jobs |> Array.iteri (fun i (job : Spec.job) ->
    job.times |> List.iteri (fun q time ->
      if Option.is_none time && Option.is_some (start i q) then
        faulty "job number %d has a start time on machine number %d, which skips it" (i + 1) (q + 1)));
  match !fault with
  | Some text -> Faulty text
  | None ->
    let time i q = Option.fold (start i q) ~none:0 ~some:Z.to_int in
    Given { does = Frozen.flags (Array.length jobs) machines (fun i q -> Option.is_some (start i q));
            start_of = Frozen.grid (Array.length jobs) machines time }

let stay field =
  let arrival, vertex, departure = triple field in
  stated arrival, name vertex, stated departure

let span field =
  let first, last = pair field in
  stated first, stated last

let read instance document =
  check_format "solution" document;
  List.iter (fun key -> ignore (optional key string document)) [ "bound_step"; "schedule_step" ];
  let by_machine key read =
    Option.value (optional key members document) ~default:[] |> List.map (fun (machine, own) -> machine, list read own)
  in
  let solution = {
    starts = Option.value (optional "starts" (read_starts instance) document) ~default:Absent;
    status = optional "status" (one_of [ "optimal"; "feasible"; "infeasible"; "unknown" ]) document;
    makespan = optional "makespan" stated document;
    lower_bound = optional "lower_bound" stated document;
    routes = by_machine "routes" stay;
    breaks = by_machine "breaks" span;
    conflict = optional "conflict" (list stated) document;
    certificate = optional "certificate" (fun field -> ignore (members field); field) document;
  } in
  (match solution.starts, solution.status with
   | _, Some ("infeasible" | "unknown") -> ()
   | Absent, _ when Option.is_none solution.certificate || Option.is_none (find "makespan" document) ->
     fail document "the key 'starts' is required"
   | _ -> ());
  (match optional "listed_rows" (list Fun.id) document with
   | Some (_ :: _) -> raise (Not_verified "the solution has listed rows, which only routeshop check judges")
   | _ -> ());
  solution
