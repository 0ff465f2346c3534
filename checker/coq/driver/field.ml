(* A JSON value that knows where it stands, so that a complaint can name the place. *)

type step = Key of string | Position of int
type t = { value : Json.t; path : step list }

exception Bad of string

(* The document may be right, but this checker does not cover it. *)
exception Not_verified of string

let root value = { value; path = [] }

let fail field format =
  let step = function Key key -> "." ^ key | Position i -> Printf.sprintf "[%d]" i in
  let place = String.concat "" (List.rev_map step field.path) in
  let prefix = if place = "" then "" else String.sub place 1 (String.length place - 1) ^ ": " in
  Printf.ksprintf (fun cause -> raise (Bad (prefix ^ cause))) format

let members field =
  match field.value with
  | Object pairs -> List.map (fun (key, value) -> key, { value; path = Key key :: field.path }) pairs
  | _ -> fail field "must be an object, in braces"

let only keys field =
  List.iter (fun (key, _) -> if not (List.mem key keys) then fail field "unknown key '%s'" key) (members field)

let find key field = List.assoc_opt key (members field)
let has key field = Option.is_some (find key field)
let get key field = match find key field with Some found -> found | None -> fail field "the key '%s' is required" key
let nullable read field = match field.value with Null -> None | _ -> Some (read field)

(* A key that may be left out or be null. *)
let optional key read field = Option.bind (find key field) (nullable read)

let array read field =
  match field.value with
  | List values -> Array.mapi (fun i value -> read { value; path = Position i :: field.path }) (Array.of_list values)
  | _ -> fail field "must be a list"

let list read field = Array.to_list (array read field)
let pair field = match list Fun.id field with [ a; b ] -> a, b | _ -> fail field "must have two entries"
let triple field = match list Fun.id field with [ a; b; c ] -> a, b, c | _ -> fail field "must have three entries"

let bool field = match field.value with Bool b -> b | _ -> fail field "must be true or false"
let string field = match field.value with String text -> text | _ -> fail field "must be a string"
let integer field = match field.value with Int n -> n | _ -> fail field "must be an integer"

let name field =
  match field.value with
  | String text -> text
  | Int n -> Z.to_string n
  | _ -> fail field "a name must be a string or an integer"

let between low high field =
  let n = integer field in
  if Z.lt n low || Z.gt n high then fail field "must lie between %s and %s" (Z.to_string low) (Z.to_string high);
  n

let int_between low high field = Z.to_int (between (Z.of_int low) (Z.of_int high) field)
let max_stated = Z.pow (Z.of_int 10) 100
let stated = between (Z.neg max_stated) max_stated
let natural = between Z.zero max_stated
let time = between Z.zero (Z.pow (Z.of_int 10) 16)

let one_of words field =
  let word = string field in
  if not (List.mem word words) then fail field "must be '%s'" (String.concat "' or '" words);
  word

let check_format kind field =
  let known = List.map (Printf.sprintf "routeshop-%s/%d" kind) [ 1; 2; 3 ] in
  Option.iter (fun format -> ignore (one_of known format)) (find "format" field)

(* Names with their numbers. *)
let numbering field names =
  let numbers = Hashtbl.create (Array.length names) in
  names |> Array.iteri (fun i name ->
    if Hashtbl.mem numbers name then fail field "the name '%s' is used twice" name;
    Hashtbl.add numbers name i);
  numbers
