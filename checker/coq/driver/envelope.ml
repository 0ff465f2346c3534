(* What a certificate claims, and which constraints its proof may use. It raises Field.Bad if that is malformed. *)

open Field

(* Without a [bound] it claims that no schedule exists. *)
type t = { bound : Z.t option; allowed : Z.t list }

let read (instance : Instance.t) (solution : Solution.t) certificate =
  let rules = [ "tours"; "crowding"; "clauses"; "rounds" ] in
  only ([ "format"; "bound"; "no_schedule"; "constraints"; "factor"; "machine"; "places" ] @ rules) certificate;
  check_format "certificate" certificate;
  ignore (optional "machine" string certificate, optional "places" (list string) certificate);
  ignore (Option.map (between Z.one max_stated) (find "factor" certificate));
  List.iter (fun key -> ignore (optional key members certificate)) rules;
  let bound = optional "bound" stated certificate in
  if Option.is_some bound = Option.fold (find "no_schedule" certificate) ~none:false ~some:bool then
    fail certificate "there must be either a bound, or else no_schedule";
  let count = List.length instance.day.constraints in
  let restrict allowed positions =
    let named = Array.make count false in
    positions |> List.iter (fun position ->
      if Z.sign position < 0 || Z.geq position (Z.of_int count) then
        fail certificate "there is no constraint %s" (Z.to_string position);
      named.(Z.to_int position) <- true);
    List.filter (Array.get named) allowed
  in
  let lists = List.filter_map Fun.id [ solution.conflict; optional "constraints" (list natural) certificate ] in
  { bound; allowed = List.map Z.of_int (List.fold_left restrict (List.init count Fun.id) lists) }
