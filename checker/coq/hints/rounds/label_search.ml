(* The search of docs/rounds.md for one round. It keeps the labels that are neither hopeless nor dominated. *)

open Proved

let max_labels = 10_000_000
let beams_at = [ 2_000; 8_000; 32_000; 128_000; 512_000 ]
let never = Working_day.never

(* [place] is the number of an open job, or their count for the depot, and [memory] has a bit for each job. Labels are
   taken in order of falling time, so one is dominated unless its prize is a [record]. [offered] is the last to wait. *)
type state = { place : int; memory : Z.t; mutable record : int; mutable offered : int * int }
type label = { state : state; time : int; prize : int }

module States = Hashtbl.Make (Z)
module Agenda = Map.Make (Int)

let of_time = Option.fold ~none:never ~some:Z.to_int
let key count place memory = Z.add (Z.mul memory (Z.of_int (count + 1))) (Z.of_int place)

(* The labels with one more job in front that are [wanted] and not hopeless, each as its job, memory, time and prize. *)
let successors ~gap ~openings ~soonest ~prices ~remember ~most =
  let count = Array.length prices in
  let latest place time j = if time = never then never else time - gap.(place).(j) in
  let fits place time memory j = latest place time j >= soonest.(j) && not (Z.testbit memory j) in
  let jobs = List.init count Fun.id in
  fun wanted (place, memory, time, prize) ->
    List.filter (fits place time memory) jobs |> List.filter_map (fun j ->
      let limit = latest place time j and prize = prize + prices.(j) in
      let later time (first, last) = if first <= limit then Int.max time (Int.min last limit) else time in
      let time = List.fold_left later min_int openings.(j) and memory = remember memory j in
      let rec has_hope total i =
        total > most || (i < count && has_hope (if fits j time memory i then total + prices.(i) else total) (i + 1))
      in
      if wanted j memory time prize && has_hope prize 0 then Some (j, memory, time, prize) else None)

(* Ways to rank a beam's labels. A job that is done earns nothing, or its least gap, or more for opening late, which
   makes it urgent. Each finds walks that the others miss. *)
let credits ~gap ~soonest =
  let least j = Array.fold_left min never (Array.mapi (fun v row -> if v = j then never else row.(j)) gap) in
  [ Array.map (fun _ -> 0) soonest; Array.mapi (fun j _ -> least j) soonest;
    Array.mapi (fun j opens -> least j + opens / 4) soonest ]

(* Whether a beam meets a prize above [most]. Of each number of jobs it keeps the [width] labels with the most time
   and credit. *)
let beam_exceeds ~successors ~home ~most width credit =
  let count = Array.length credit in
  let rec exceeds depth layer =
    let best = States.create width in
    let is_later j memory time _ =
      match States.find_opt best (key count j memory) with Some (_, (_, _, t, _)) -> t < time | None -> true
    in
    layer |> List.iter (fun (earned, label) ->
      successors is_later label |> List.iter (fun ((j, memory, _, _) as next) ->
        States.replace best (key count j memory) (earned + credit.(j), next)));
    let next = List.of_seq (States.to_seq_values best) in
    let loss (earned, (_, _, time, _)) = -earned - Int.min time (max_int / 2) in
    let kept = List.sort (fun a b -> Int.compare (loss a) (loss b)) next |> List.filteri (fun k _ -> k < width) in
    List.exists (fun (_, (_, _, _, prize)) -> prize > most) next || (depth < count && exceeds (depth + 1) kept)
  in
  exceeds 1 [ 0, (count, Z.zero, home, 0) ]

(* A false proof can have countless labels where the true one has a few. So as they grow, ever wider beams run ahead. *)
let search ~gap ~openings ~prices ~remember ~home ~most ~exceeded =
  let count = Array.length prices and soonest = Array.map (List.fold_left (fun t (a, _) -> min t a) never) openings in
  let successors = successors ~gap ~openings ~soonest ~prices ~remember ~most in
  let states = States.create 1024 and agenda = ref Agenda.empty and kept = ref [] and taken = ref 0 in
  let state_of place memory =
    match States.find_opt states (key count place memory) with
    | Some state -> state
    | None ->
      let state = { place; memory; record = -1; offered = min_int, -1 } in
      States.add states (key count place memory) state;
      state
  in
  let is_record place memory _ prize =
    match States.find_opt states (key count place memory) with Some state -> prize > state.record | None -> true
  in
  let offer (place, memory, time, prize) =
    let state = state_of place memory in
    if time > fst state.offered || prize > snd state.offered then (
      if prize > most then exceeded ();
      state.offered <- time, prize;
      match Agenda.find_opt time !agenda with
      | Some waiting -> waiting := { state; time; prize } :: !waiting
      | None -> agenda := Agenda.add time (ref [ { state; time; prize } ]) !agenda)
  in
  let extend ({ state = { place; memory; _ }; time; prize } as label) =
    label.state.record <- prize;
    kept := label :: !kept;
    incr taken;
    if !taken > max_labels then raise (Field.Not_verified "a round needs too many labels");
    if List.mem !taken beams_at then (
      let width = 1 + !taken / (4 * count) in
      if List.exists (beam_exceeds ~successors ~home ~most width) (credits ~gap ~soonest) then exceeded ());
    List.iter offer (successors is_record (place, memory, time, prize))
  in
  offer (count, Z.zero, home, 0);
  while not (Agenda.is_empty !agenda) do
    let time, waiting = Agenda.max_binding !agenda in
    agenda := Agenda.remove time !agenda;
    List.sort (fun a b -> Int.compare b.prize a.prize) !waiting
    |> List.iter (fun label -> if label.prize > label.state.record then extend label)
  done;
  Array.of_list (List.rev !kept)

(* The numbers of each state's labels, whose prizes rise. *)
let fronts count found =
  let own = States.create 1024 in
  found |> Array.iteri (fun k { state; prize; _ } ->
    let key = key count state.place state.memory in
    States.replace own key ((k, prize) :: Option.value (States.find_opt own key) ~default:[]));
  let add key front all = (key, Frozen.first_from (List.rev front)) :: all in
  Frozen.lookup (States.fold add own []) (fun _ -> -1)

(* [near] tells which jobs are neighbours of one, and [exceeded] raises. All tables are new, so the answer depends on
   the arguments alone. *)
let labels ~far ~near ~exceeded (round : Prizes.round) : Prizes.labels =
  let stops = Array.of_list round.stops and bit = Z.shift_left Z.one in
  let each f = Array.map f stops and count = Array.length stops in
  let vertex = Frozen.of_array (Array.append (each (fun x -> x.lies)) [| round.base |]) in
  let number = Frozen.of_numbers (each (fun x -> Z.to_int x.id)) in
  let add test set (y : Prizes.stop) = if test y.id then Z.add set (bit (number y.id)) else set in
  let neighbours = Frozen.of_array (each (fun x -> Array.fold_left (add (near x.id)) Z.zero stops)) in
  let remember memory j = Z.logor (Z.logand memory (neighbours (Z.of_int j))) (bit j) in
  let gaps_to v = each (fun x -> Z.to_int (Z.add x.work (far x.lies v))) in
  let found =
    search ~remember ~exceeded ~home:(of_time round.home) ~most:(Z.to_int (Z.min round.most (Z.of_int Network.far)))
      ~gap:(Array.init (count + 1) (fun v -> gaps_to (vertex (Z.of_int v))))
      ~openings:(each (fun x -> Working_day.ints x.openings)) ~prices:(each (fun x -> Z.to_int x.worth))
  in
  let front = fronts count found in
  let frozen { state = { place; memory; _ }; time; prize } : Prizes.label =
    { place = vertex (Z.of_int place);
      due = (if time = never then None else Some (Z.of_int time));
      prize = Z.of_int prize;
      coq_open = (fun job -> not (Z.testbit memory (number job)));
      onward = (fun job z -> let j = number job in Z.of_int (front (key count j (remember memory j)) (Z.to_int z))) }
  in
  { label_count = Z.of_int (Array.length found); label_at = Frozen.of_array (Array.map frozen found) }
