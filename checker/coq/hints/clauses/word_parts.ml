(* The numbers in the words of a clause proof, and the demands that several kinds of word make on them. *)

open Proved

exception Malformed of string

let require condition cause = if not condition then raise (Malformed cause)
let after text position = String.sub text position (String.length text - position)

let natural text =
  let length = String.length text in
  require (length >= 1 && length <= 19 && String.for_all (fun c -> c >= '0' && c <= '9') text
    && (length = 1 || text.[0] <> '0'))
    "a number is badly written";
  if length <= 18 then Z.of_int (int_of_string text) else Z.of_string text

let signed text =
  if text <> "-0" && String.starts_with ~prefix:"-" text then Z.neg (natural (after text 1)) else natural text

(* An operation or a break, by its number in the model. *)
let item (subject : Subject.t) text =
  let given = natural text in
  match if Z.lt given (Z.of_int (Array.length subject.number)) then subject.number.(Z.to_int given) else None with
  | Some a -> Z.of_int a
  | None -> raise (Malformed "an operation does not exist or is skipped")

let all_same owner = function [] -> true | a :: rest -> List.for_all (fun b -> Z.equal (owner a) (owner b)) rest

let require_different items =
  require (List.compare_lengths (List.sort_uniq Z.compare items) items = 0) "an operation occurs twice"

let require_rivals ({ model; _ } : Subject.t) a b =
  require (Model.shares model a b && (Model.is_work model a || Model.is_work model b)
    && Z.sign (Z.add (Model.gap model a b) (Model.gap model b a)) > 0)
    "two operations are no rivals"
