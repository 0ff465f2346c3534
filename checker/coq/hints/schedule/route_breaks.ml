(* The begins of breaks that explain a given route. As breaks come in turn, the time paused so far says how far the
   machine is with each. So this follows the ranges that this total can have, and then goes back along one choice. *)

open Proved
open Z.Compare

(* The machine may pause for any of the [amounts], which are ranges. *)
type stretch = { first : Z.t; last : Z.t; amounts : (Z.t * Z.t) list; is_work : bool }

let stretches (network : Network.t) (stays : Spec.stay list) work =
  let rec drives = function
    | ((_, u), first) :: (((last, v), _) :: _ as rest) ->
      let spare (arc : Network.arc) =
        let spare = Z.(last - first - of_int arc.length) in
        if Z.of_int arc.other = v && spare >= Z.zero then Some (spare, spare) else None
      in
      { first; last; amounts = List.filter_map spare network.ahead.(Z.to_int u); is_work = false } :: drives rest
    | _ -> []
  in
  let working (first, last) = { first; last; amounts = [ Z.zero, Z.zero ]; is_work = true } in
  let with_idle now next =
    next.last, [ { first = now; last = next.first; amounts = [ Z.zero, Z.sub next.first now ]; is_work = false }; next ]
  in
  let busy = List.sort Stdlib.compare (List.map working work @ drives stays) in
  let now, pairs = List.fold_left_map with_idle Z.zero busy in
  now, List.concat pairs

let clip low high =
  List.filter_map (fun (a, b) -> if Z.max a low <= Z.min b high then Some (Z.max a low, Z.min b high) else None)

let joined ranges =
  let add found (a, b) = match found with (x, y) :: rest when a <= y -> (x, Z.max y b) :: rest | _ -> (a, b) :: found in
  List.rev (List.fold_left add [] (List.sort Stdlib.compare ranges))

let find network stays parts (breaks : Spec.Day.pause list) =
  let span = function Working_day.Work (start, o) -> Some Z.(~$start, ~$start + ~$(o.time)) | _ -> None in
  let work = List.filter_map span parts in
  let now, stretches = stretches network stays work in
  let number total (b : Spec.Day.pause) = Z.add total b.duration, (b, total) in
  let _, numbered = List.fold_left_map number Z.zero breaks in
  let paused begins time = Spec.Day.paused breaks begins Z.zero time in
  (* Each way through a stretch: the totals before it, the amounts, and the least total after it. A break that has
     begun is finished, unless it fills the whole stretch. *)
  let moves totals stretch =
    let length = Z.sub stretch.last stretch.first in
    let from full part =
      stretch.amounts |> List.concat_map (fun (least, most) ->
        let filled = if most = length && not stretch.is_work then [ part, (most, most), Z.zero ] else [] in
        (part, (least, most), full) :: filled)
    in
    let at low high full = List.concat_map (from full) (clip low high totals) in
    at Z.zero Z.zero Z.zero @ (numbered |> List.concat_map (fun ((b : Spec.Day.pause), before) ->
      let full = Z.add before b.duration in
      at (Z.succ before) (Z.pred full) full @ at full full full))
  in
  let reach ((a, b), (least, most), full) = Z.max (Z.add a least) full, Z.add b most in
  let forward (totals, passed) stretch =
    let moves = moves totals stretch and time = stretch.last in
    let least = paused (fun b -> Z.sub b.latest b.duration) time and most = paused (fun b -> b.earliest) time in
    joined (clip least most (List.map reach moves)), (stretch, moves) :: passed
  in
  match List.fold_left forward ([ Z.zero, Z.zero ], []) stretches with
  | [], _ -> None
  | (final, _) :: _, passed ->
    let back after (stretch, moves) =
      let (a, _), (_, most), _ = List.find (fun move -> let a, b = reach move in a <= after && after <= b) moves in
      let before = Z.max a (Z.sub after most) in
      before, (stretch, before, after)
    in
    let _, chosen = List.fold_left_map back final passed in
    let begins ((b : Spec.Day.pause), total) =
      let past time (first, last) = if first < time && time < last then last else time in
      if b.duration = Z.zero then List.fold_left past b.earliest work
      else
        match List.find_opt (fun (_, before, after) -> before <= total && total < after) chosen with
        | Some (stretch, _, after) when after < Z.add total b.duration -> Z.sub stretch.last (Z.sub after total)
        | Some (stretch, _, _) -> Z.max b.earliest stretch.first
        | None -> Z.max b.earliest now
    in
    Some (List.map (fun entry -> fst entry, begins entry) numbered)
