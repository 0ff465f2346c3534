(* Turns a certificate into a proof for Days/DayRules.v. It raises Field.Bad if it sees that the certificate is
   wrong, and Field.Not_verified if its rule is not covered or its hints would be too large. *)

open Proved
open Field

(* The tour rule. Where a tour fits in the allowance, [otherwise] gets the table or the list to go on with. *)
let tour_rule (own : Machine_places.t) ~limit tours ~otherwise : Rules.proof =
  let q = Z.of_int own.machine and places = Distances.places own.distances in
  let g = Distances.count own.distances and allowance = limit - own.load in
  let table () = Subsets.table g (fun u v -> own.distances.between.(u).(v)) in
  match Option.map (Tour_proofs.read own.distances) tours with
  | None ->
    let table = table () in
    let shortest = table.label (Z.of_int ((1 lsl (g - 1)) - 1)) Z.zero in
    if Z.to_int shortest <= allowance then otherwise (Guides.FromTable table) else ByTable (q, places, table)
  | Some (listed, proof) when Array.exists (fun order -> Tour_proofs.length own.distances order <= allowance) listed ->
    otherwise (FromList proof)
  | Some (_, Some proof) -> ByTree (q, places, proof)
  | Some (_, None) -> ByTable (q, places, table ())

let require_covered crowding =
  match find "rule" crowding with
  | Some { value = String ("count" | "weights" as rule); _ } ->
    raise (Not_verified
      ("the crowding rule '" ^ rule ^ "' of version 1 is not covered; routeshop certify writes a new certificate"))
  | _ -> ()

let refutation instance network ~limit certificate : Rules.proof =
  let given key = optional key Fun.id certificate in
  match given "places", given "tours", given "crowding" with
  | None, _, _ -> fail certificate "it has no places, and the free rule proves less"
  | Some places, tours, crowding -> (
    let own = Machine_places.read instance network certificate places in
    Option.iter require_covered crowding;
    let by_crowding field source = Rules.ByCrowding (Crowding_proofs.read network own ~limit source field) in
    match crowding, Option.bind crowding (optional "walks" Fun.id), tours with
    | None, _, _ ->
      tour_rule own ~limit tours ~otherwise:(fun _ ->
        fail certificate "a tour fits in the allowance, and no crowding is shown")
    | Some field, None, _ -> tour_rule own ~limit tours ~otherwise:(by_crowding field)
    | Some field, Some walks, None ->
      by_crowding field (FromWalks (Walk_bounds.read (Distances.count own.distances) walks))
    | Some _, Some _, Some tours -> fail tours "they have no use where crowding has walks")

let divides factor (spec : Spec.instance) =
  List.for_all (fun (_, length) -> Z.divisible length factor) spec.edges
  && spec.jobs |> List.for_all (fun (job : Spec.job) ->
    List.for_all (Option.fold ~none:true ~some:(fun time -> Z.divisible time factor)) job.times)

let rule_keys = [ "places"; "tours"; "crowding"; "clauses"; "rounds" ]
let is_plain (day : Spec.Day.day) = day.constraints = [] && Relaxed.check_common day

(* [day] has the constraints at the positions [allowed]. Without a [limit] the proof must rule out every makespan. *)
let of_day instance (day : Spec.Day.day) network ~allowed ~limit certificate : DayRules.day_proof =
  let given key = optional key Fun.id certificate in
  let by_itself field =
    if List.length (List.filter_map given rule_keys) > 1 then fail field "they are a proof by themselves"
  in
  List.iter by_itself (List.filter_map given [ "clauses"; "rounds" ]);
  match given "clauses", given "rounds", limit with
  | _, Some rounds, _ -> ByRounds (Round_proofs.read instance day network ~allowed ~limit rounds)
  | Some clauses, _, _ -> ByClauses (Clause_proofs.read instance day network ~allowed ~limit clauses)
  | _, _, Some limit when is_plain day -> Common (refutation instance network ~limit certificate)
  | None, _, None -> fail certificate "only clauses or rounds can show that no schedule exists"
  | None, _, Some limit ->
    Option.iter (fun field -> fail field "it holds only without own depots, teams or constraints") (given "crowding");
    let q = Z.of_int (Machine_places.machine instance certificate) in
    let alone = Network.of_spec (Network.vertex_count network) (Relaxed.alone day q) in
    Alone (q, refutation instance alone ~limit certificate)

(* A proof of the [bound], or without one that no schedule exists, from the constraints at the positions [allowed]. *)
let read (instance : Instance.t) network ~allowed ~bound certificate : DayRules.day_proof =
  let day = Spec.Day.keeping allowed instance.day and below bound = Z.to_int bound - 1 in
  match bound, Option.fold (find "factor" certificate) ~none:Z.one ~some:integer with
  | Some bound, _ when Z.gt bound Solution.max_start ->
    fail certificate "every instance that has a schedule has one that ends before its bound"
  | _, factor when Z.equal factor Z.one ->
    of_day instance day network ~allowed ~limit:(Option.map below bound) certificate
  | Some bound, factor when is_plain day ->
    if not (Z.divisible bound factor && divides factor day.shop) then
      fail certificate "the factor must divide the bound, every travel time and every processing time";
    let small = Factor.divided factor day.shop and limit = Some (below (Z.div bound factor)) in
    let network = Network.of_spec (Network.vertex_count network) small in
    Divided (factor, of_day instance (Spec.Day.plain small) network ~allowed ~limit certificate)
  | _ -> fail certificate "a factor holds only for a bound without own depots, teams or constraints"

(* Why the proved checker refused a proof. *)
let why_not : Rules.proof -> string = function
  | ByCrowding _ -> "crowding: its prices or its bounds on walks do not hold"
  | ByTree _ -> "tours.tree: it does not show that every tour is too long"
  | Negative | ByFreeRule _ | ByTable _ -> failwith "the proved checker refuses a bound that the hints worked out"

let rec why_refused (day : Spec.Day.day) limit (proof : DayRules.day_proof) =
  match proof, limit with
  | Divided (factor, proof), Some limit ->
    why_refused (Spec.Day.plain (Factor.divided factor day.shop)) (Some (Z.div limit factor)) proof
  | (Common proof | Alone (_, proof)), _ -> why_not proof
  | ByClauses proof, _ -> Clause_proofs.why_refused day limit proof
  | _ -> failwith "the proved checker refuses a bound that the hints worked out"
