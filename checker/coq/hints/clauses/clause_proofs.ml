(* Reads a clause proof, and works out the distances, tables and clauses that its hints need. *)

open Proved
open Field

let listed_tours (subject : Subject.t) ~limit field =
  match limit with
  | Some limit when subject.day.constraints = [] && Relaxed.check_common subject.day ->
    Listed_tours.read subject ~limit field
  | _ -> fail field "they need a bound, and no own depots, teams or constraints"

(* [day] has only the constraints at the positions [allowed]. *)
let read instance day network ~allowed ~limit field : Clauses.clause_proof =
  only [ "jobs"; "machines"; "stops"; "own_stops"; "breaks"; "tours"; "lemmas" ] field;
  let subject = Subject.read instance day network ~allowed field in
  let base, bases = Bases.read subject field and listed = optional "tours" (listed_tours subject ~limit) field in
  let job_order = List.map Z.of_int (Array.to_list subject.jobs) in
  let machine_rank =
    Frozen.lookup (List.mapi (fun rank q -> Z.of_int q, Z.of_int rank) (Array.to_list subject.machines)) Z.zero
  in
  let givens = ref [] and first_clause = ref Z.zero in
  let given reason =
    match Givens.clause_of day (Option.map Z.of_int limit) subject.model job_order machine_rank reason with
    | None -> raise (Word_parts.Malformed "the instance does not give this clause")
    | Some clause ->
      givens := (reason, clause) :: !givens;
      first_clause := Z.pred !first_clause;
      !first_clause
  in
  let crew_for = Option.fold listed ~none:(fun _ -> Error "the proof has no tours") ~some:snd in
  let lemmas = get "lemmas" field in
  let clauses, hints = Array.split (Lemma_words.read { subject; base; given; crew_for } (array Fun.id lemmas)) in
  if Array.length clauses = 0 || clauses.(Array.length clauses - 1) <> [] then
    fail lemmas "the last lemma must have no literal";
  let reasons, given_clauses = Array.split (Array.of_list !givens) in
  let bases = bases () and first_clause = !first_clause in
  let from_first entries = let table = Frozen.of_array entries in fun n -> table (Z.sub n first_clause) in
  { subject = subject.model;
    job_order;
    machine_rank;
    reason = from_first reasons;
    lemmas = {
      base_count = Z.of_int (Array.length bases);
      bases = Frozen.of_array bases;
      tours = Option.map fst listed;
      first_clause;
      lemma_count = Z.of_int (Array.length hints);
      clause = from_first (Array.append given_clauses clauses);
      hints = Frozen.of_array hints } }

let why_refused day limit (proof : Clauses.clause_proof) =
  let first = Knowledge.(each learn (Clauses.first_ranges day limit proof) (Known nothing)) in
  Option.fold (Lemmas.failing_lemma proof.subject proof.lemmas first) ~none:"clauses: they speak of no operation"
    ~some:(fun n -> Printf.sprintf "clauses.lemmas[%s]: its hints lead to no contradiction" (Z.to_string n))
