(* Reads the lemmas of a clause proof (docs/clause-proofs.md), and refuses words that are not well formed. *)

open Proved
open Word_parts

type context = {
  subject : Subject.t;
  base : Z.t -> Z.t;  (* the number of a machine's base *)
  given : Givens.given -> Z.t;  (* a number for its clause *)
  crew_for : int list -> (int, string) result;  (* the machine of a hint on listed tours, or what is wrong with it *)
}

let order subject word at =
  let a = item subject (String.sub word 0 at) and b = item subject (after word (at + 1)) in
  require_rivals subject a b;
  a, b

let literal (subject : Subject.t) word : Knowledge.literal =
  match String.index_opt word '=', String.index_opt word '<' with
  | Some at, _ when at > 0 -> (
    let value = signed (after word (at + 1)) in
    match List.map (item subject) (String.split_on_char '-' (String.sub word 0 (at - 1))), word.[at - 1] with
    | [ a ], '>' -> Knowledge.at_least a value
    | [ a ], '<' -> Knowledge.at_most a value
    | [ b; a ], '>' -> require_different [ a; b ]; Between (a, b), value
    | _ -> raise (Malformed "it is no literal"))
  | None, Some at -> let a, b = order subject word at in Knowledge.order subject.model a b
  | _ -> raise (Malformed "it is no literal")

let rec pairs subject = function
  | [] -> []
  | a :: b :: rest -> require_rivals subject a b; (a, b) :: pairs subject rest
  | [ _ ] -> raise (Malformed "it needs pairs of operations")

let on_tours context operations : Lemmas.hint =
  match pairs context.subject operations, context.crew_for (List.map Z.to_int operations) with
  | (a, b) :: known, Ok crew -> Tours (Z.of_int crew, a, b, known)
  | _, Error cause -> raise (Malformed cause)
  | [], _ -> raise (Malformed "it needs pairs of operations")

(* The base of the first operation's machine. *)
let base_of { subject = { model; _ }; base; _ } items =
  require_different items;
  require (all_same (Model.crew_of model) items
    || (List.for_all (Model.is_work model) items && all_same (Moments.job_at model) items))
    "the operations are not all of one job or machine";
  match List.find_opt (Model.is_work model) items with
  | Some a -> base (Model.crew_of model a)
  | None -> raise (Malformed "it needs an operation")

let on_items ({ subject; _ } as context) letter items : Lemmas.hint =
  let round require a rest = require a (List.fold_left (fun u v -> require u v; v) a rest) in
  match letter, items with
  | 'T', _ -> on_tours context items
  | 'C', a :: (_ :: _ as rest) -> round (require_rivals subject) a rest; Chain (a, rest)
  | 'Y', a :: (_ :: _ as rest) -> round (fun u v -> require_different [ u; v ]) a rest; Cycle (a, rest)
  | 'O', a :: (_ :: _ as rest) -> Overload (base_of context items, a, rest)
  | ('B' | 'A'), o :: a :: rest ->
    require (Model.is_work subject.model o) "it must begin with an operation";
    List.iter (require_rivals subject o) (a :: rest);
    if letter = 'B' then Before (base_of context items, o, a, rest) else After (base_of context items, o, a, rest)
  | _ -> raise (Malformed "it is no hint")

let hint ({ subject; _ } as context) lemma word : Lemmas.hint =
  match if word = "" then ' ' else word.[0] with
  | 'A' .. 'Z' as letter ->
    let numbers = String.split_on_char ',' (after word 1) in
    if String.contains Given_words.letters letter then Earlier (context.given (Given_words.read subject letter numbers))
    else on_items context letter (List.map (item subject) numbers)
  | _ -> (
    match String.contains word '=', String.index_opt word '<' with
    | true, _ -> (
      match literal subject word with
      | Between (a, b), least -> Differ (a, b, least)
      | _ -> raise (Malformed "it is no hint"))
    | false, Some at -> let a, b = order subject word at in Push (a, b)
    | false, None ->
      let n = natural word in
      require (Z.lt n (Z.of_int lemma)) "it names no earlier lemma";
      Earlier n)

(* The literals and the hints of each lemma. Most words come many times, and are read once. *)
let read context lemmas =
  let literals = Hashtbl.create 4096 and hints = Hashtbl.create 4096 in
  lemmas |> Array.mapi (fun lemma field ->
    let once seen read word =
      match Hashtbl.find_opt seen word with
      | Some meaning -> meaning
      | None ->
        let meaning = try read word with Malformed cause -> Field.fail field "'%s': %s" word cause in
        Hashtbl.add seen word meaning;
        meaning
    in
    let rec split found = function
      | [] -> Field.fail field "it has no ':'"
      | ":" :: rest -> List.rev found, List.map (once hints (hint context lemma)) rest
      | word :: rest -> split (once literals (literal context.subject) word :: found) rest
    in
    split [] (String.split_on_char ' ' (Field.string field)))
