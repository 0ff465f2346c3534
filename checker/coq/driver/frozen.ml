(* Coq's functions give one answer for one argument. So every table that goes to the proved code is made here:
   it is filled at once, and nothing can write to it later. An index out of range raises, and so accepts nothing. *)

let table size entry =
  let entries = Array.init size entry in
  fun i -> entries.(Z.to_int i)

let of_array entries = table (Array.length entries) (Array.get entries)
let of_ints entries = table (Array.length entries) (fun i -> Z.of_int entries.(i))

(* Values for some keys, which are compared by what they hold, and [default] for all others. *)
let lookup entries default =
  let entries = Hashtbl.of_seq (List.to_seq entries) in
  fun key -> Option.value (Hashtbl.find_opt entries key) ~default

(* For values with rising keys: the first value whose key is at least the wanted one, or else the last. *)
let first_from (entries : (int * int) list) =
  let entries = Array.of_list entries in
  let rec search wanted low high =
    let middle = (low + high) / 2 in
    if low = high then fst entries.(low)
    else if snd entries.(middle) >= wanted then search wanted low middle
    else search wanted (middle + 1) high
  in
  fun wanted -> search wanted 0 (Array.length entries - 1)

(* Where each of some small numbers stands among them, and -1 for the others. *)
let of_numbers numbers =
  let positions = Array.make (1 + Array.fold_left max 0 numbers) (-1) in
  Array.iteri (fun position number -> positions.(number) <- position) numbers;
  fun number -> positions.(Z.to_int number)

(* Values for some pairs, and -1 for all others. *)
let sparse entries =
  let entries = Hashtbl.of_seq (List.to_seq entries) in
  fun i j -> Z.of_int (Option.value (Hashtbl.find_opt entries (Z.to_int i, Z.to_int j)) ~default:(-1))

let grid rows columns entry =
  let entries = Array.init rows (fun i -> Array.init columns (fun j : int -> entry i j)) in
  Sys.opaque_identity (fun i j -> Z.of_int entries.(Z.to_int i).(Z.to_int j))

(* Rows of different lengths in one array: entry [j] of row [i] stands at [origins.(i) + j]. *)
let ragged origins entries =
  let origins = Array.copy origins and entries = Array.copy entries in
  Sys.opaque_identity (fun i j -> Z.of_int entries.(origins.(Z.to_int i) + Z.to_int j))

let flags rows columns entry =
  let entries = Array.init rows (fun i -> Array.init columns (fun j : bool -> entry i j)) in
  Sys.opaque_identity (fun i j -> entries.(Z.to_int i).(Z.to_int j))
