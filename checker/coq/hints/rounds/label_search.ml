(* The search of docs/rounds.md for one round. It keeps the labels that are neither hopeless nor dominated, and raises
   Field.Bad if one has too great a prize. *)

open Proved

let max_labels = 10_000_000
let never = Working_day.never

(* [place] is the number of an open job, or their count for the depot. [memory] has a bit for each job. *)
type label = { place : int; time : int; memory : Z.t; prize : int; mutable dominated : bool }

module States = Hashtbl.Make (struct
  type t = int * Z.t
  let equal (v, memory) (w, memory') = v = w && Z.equal memory memory'
  let hash (v, memory) = Z.hash memory + (v * 7919)
end)

let of_time = Option.fold ~none:never ~some:Z.to_int

let search ~gap ~openings ~prices ~remember ~home ~most ~exceeded =
  let count = Array.length prices and soonest = Array.map (List.fold_left (fun t (a, _) -> min t a) never) openings in
  let latest label j = if label.time = never then never else label.time - gap.(label.place).(j) in
  let jobs = List.init count Fun.id in
  let fitting label = List.filter (fun j -> latest label j >= soonest.(j) && not (Z.testbit label.memory j)) jobs in
  let has_hope label = List.fold_left (fun total j -> total + prices.(j)) label.prize (fitting label) > most in
  let fronts = States.create 1024 and waiting = Queue.create () and kept = ref [] and made = ref 0 in
  let beats a b = a.time >= b.time && a.prize >= b.prize in
  let keep label =
    let state = label.place, label.memory in
    let front = Option.value (States.find_opt fronts state) ~default:[] in
    if not (List.exists (fun old -> beats old label) front) && (label.place = count || has_hope label) then (
      if label.prize > most then exceeded ();
      incr made;
      if !made > max_labels then raise (Field.Not_verified "a round needs too many labels");
      List.iter (fun old -> old.dominated <- beats label old) front;
      States.replace fronts state (label :: List.filter (fun old -> not old.dominated) front);
      Queue.add label waiting)
  in
  keep { place = count; time = home; memory = Z.zero; prize = 0; dominated = false };
  while not (Queue.is_empty waiting) do
    let label = Queue.take waiting in
    if not label.dominated then (
      kept := label :: !kept;
      fitting label |> List.iter (fun j ->
        let limit = latest label j in
        let time = List.fold_left (fun t (a, b) -> if a <= limit then Int.max t (Int.min b limit) else t) min_int openings.(j) in
        keep { place = j; time; memory = remember label.memory j; prize = label.prize + prices.(j); dominated = false }))
  done;
  Array.of_list (List.rev (List.filter (fun label -> not label.dominated) !kept))

(* [near] tells which jobs are neighbours of one. All tables are new, so the answer depends on the arguments alone. *)
let labels ~far ~near ~exceeded (round : Prizes.round) : Prizes.labels =
  let stops = Array.of_list round.stops in
  let each f = Array.map f stops and bit = Z.shift_left Z.one in
  let vertices = Array.append (each (fun x -> x.lies)) [| round.base |] in
  let number = Frozen.of_numbers (each (fun x -> Z.to_int x.id)) in
  let neighbours = Frozen.of_array (each (fun x ->
    let is_near = near x.id in
    Array.fold_right (fun (y : Prizes.stop) set -> Z.add (Z.shift_left set 1) (Z.of_int (Bool.to_int (is_near y.id)))) stops Z.zero))
  in
  let remember memory j = Z.logor (Z.logand memory (neighbours (Z.of_int j))) (bit j) in
  let found =
    search ~remember ~exceeded ~home:(of_time round.home) ~most:(Z.to_int (Z.min round.most (Z.of_int Network.far)))
      ~gap:(Array.map (fun v -> each (fun x -> Z.to_int (Z.add x.work (far x.lies v)))) vertices)
      ~openings:(each (fun x -> Working_day.ints x.openings)) ~prices:(each (fun x -> Z.to_int x.worth))
  in
  let front = Frozen.groups (Array.mapi (fun k l -> (l.place, l.memory), (k, l.time, l.prize)) found) in
  let frozen { place; time; memory; prize; _ } : Prizes.label =
    let onward job t z =
      let j = number job and t = of_time t and z = Z.to_int z in
      List.find_opt (fun (_, time, prize) -> time >= t && prize >= z) (front (j, remember memory j))
      |> Option.fold ~none:Z.minus_one ~some:(fun (k, _, _) -> Z.of_int k)
    in
    { place = vertices.(place); due = (if time = never then None else Some (Z.of_int time)); prize = Z.of_int prize;
      coq_open = (fun job -> not (Z.testbit memory (number job))); onward }
  in
  { label_count = Z.of_int (Array.length found); label_at = Frozen.of_array (Array.map frozen found) }
