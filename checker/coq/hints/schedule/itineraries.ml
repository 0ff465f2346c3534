(* Routes in the form that the proved checker takes. *)

open Proved
open Network

let edge_index network : Routes.edge_index =
  let edges = Array.of_list network.spec.edges and ahead = Frozen.of_array network.ahead in
  let find_edge u v length =
    let fits arc = arc.other = Z.to_int v && Z.equal (Z.of_int arc.length) length in
    Option.fold (List.find_opt fits (ahead u)) ~none:Z.minus_one ~some:(fun arc -> Z.of_int arc.edge)
  in
  { edge_count = Z.of_int (Array.length edges); edge_at = Frozen.of_array edges; find_edge }

(* An operation can only lie in the last stay in its vertex that began by its start. *)
let stay_of network (start : Spec.schedule) machine (stays : Spec.stay array) =
  let key k = let (arrival, vertex), _ = stays.(k) in vertex, arrival in
  let order (v, a) (w, b) = if Z.equal v w then Z.compare a b else Z.compare v w in
  let sorted = Array.init (Array.length stays) Fun.id in
  Array.stable_sort (fun k l -> order (key k) (key l)) sorted;
  let rec last_by wanted low high =
    if high - low <= 1 then sorted.(low)
    else
      let middle = (low + high) / 2 in
      if order (key sorted.(middle)) wanted <= 0 then last_by wanted middle high else last_by wanted low middle
  in
  let holding i (job : Spec.job) =
    last_by (job.location, start (Z.of_int i) (Z.of_int machine)) 0 (Array.length stays)
  in
  Frozen.of_ints (Array.mapi holding (Array.of_list network.spec.jobs))

(* [taken] has the begin of each break. *)
let make network start machine stays (taken : (Spec.Day.pause * Z.t) list) : Routes.itinerary =
  { stay_count = Z.of_int (Array.length stays);
    stay_at = Frozen.of_array stays;
    stay_of = stay_of network start machine stays;
    break_at = Frozen.lookup taken Z.zero }
