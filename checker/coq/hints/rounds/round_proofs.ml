(* Reads a proof by rounds. The proved checker works out the rounds, and asks Label_search for the labels of each. *)

open Proved
open Field

let most_price = 1_000_000_000

let position items field = items.(int_between 0 (Array.length items - 1) field)

let read_leaf ~far ~jobs ~rounds field : Rounds.leaf =
  only [ "prices"; "most"; "neighbours" ] field;
  let for_each keys read field =
    if Array.length (array Fun.id field) <> Array.length keys then
      fail field "must have %d entries" (Array.length keys);
    List.combine (Array.to_list keys) (list read field)
  in
  let prices = for_each jobs (between Z.zero (Z.of_int most_price)) (get "prices" field) in
  let most = for_each rounds natural (get "most" field) in
  let total entries = List.fold_left (fun total (_, value) -> Z.add total value) Z.zero entries in
  if Z.geq (total most) (total prices) then fail field "the rounds may collect all the prices";
  let near =
    match optional "neighbours" (for_each jobs (list (position jobs))) field with
    | None -> fun _ _ -> true
    | Some lists -> fun job -> let own = List.assoc job lists in fun other -> List.exists (Z.equal other) own
  in
  let exceeded () = fail (get "most" field) "a round may collect more" and most = Frozen.lookup most Z.zero in
  { price = Frozen.lookup prices Z.zero; allowed = (fun q first -> most (q, first));
    search = Label_search.labels ~far ~near ~exceeded }

let read_cases leaf ~jobs ~crews field =
  let rec next : _ -> Rounds.cases * _ = function
    | [] -> fail field "they end with some left open"
    | case :: rest when has "job" case ->
      only [ "job"; "crews"; "by" ] case;
      let yes, rest = next rest in
      let no, rest = next rest in
      let crews = list (position crews) (get "crews" case) in
      Split (position jobs (get "job" case), crews, natural (get "by" case), yes, no), rest
    | case :: rest -> Leaf (leaf case), rest
  in
  match next (list Fun.id field) with tree, [] -> tree | _, extra :: _ -> fail extra "no case is left open"

let distances network vertices : Starts.distances =
  let known = Distances.among network (Distances.distinct (List.map Z.to_int vertices)) in
  let origins = Array.make (Network.vertex_count network) 0 in
  Array.iteri (fun row v -> origins.(v) <- row * Array.length origins) known.vertices;
  { sources = List.map Z.of_int (Array.to_list known.vertices);
    far = Frozen.ragged origins (Array.concat (Array.to_list known.from)) }

(* [day] has the constraints at the positions [allowed]. *)
let read (instance : Instance.t) (day : Spec.Day.day) network ~allowed ~limit field : Rounds.rounds_proof =
  only [ "machine"; "jobs"; "orders"; "cases" ] field;
  let machines = List.init (Hashtbl.length instance.machines) Z.of_int and all_jobs = Array.of_list day.shop.jobs in
  let team = day.team_of (Z.of_int (Day_keys.machine instance.machines field (string (get "machine" field)))) in
  let crews = List.filter (Spec.Day.names day (Team team)) machines in
  ignore (numbering (get "jobs" field) (array string (get "jobs" field)));
  let jobs = get "jobs" field |> array (fun name ->
    let manned i = List.exists (fun q -> Option.is_some (List.nth all_jobs.(i).times (Z.to_int q))) crews in
    match Hashtbl.find_opt instance.jobs (string name) with
    | Some i when manned i -> Z.of_int i
    | _ -> fail name "it is no job for which one of the crews has a time")
  in
  let kept = Frozen.lookup (List.mapi (fun k (at, c) -> at, Some (k, c)) (List.combine allowed day.constraints)) None in
  let order field =
    match kept (natural field) with
    | Some (k, Order (i, w, j, w', _)) -> Z.of_int k, [ i, w; j, w' ]
    | _ -> fail field "it is no order that the proof may use"
  in
  let followed, sides = List.split (Option.value (optional "orders" (list order) field) ~default:[]) in
  let sides = List.sort_uniq compare (List.concat sides) in
  let site i = all_jobs.(Z.to_int i).location and named (_, w) = List.filter (Spec.Day.names day w) machines in
  let sites = List.map site (Array.to_list jobs @ List.map fst sides) in
  let ways = distances network (sites @ List.map day.depot_of (crews @ List.concat_map named sides)) in
  let spans q = List.map (fun (first, _) -> q, first) (Starts.spans day (Option.map Z.of_int limit) q) in
  let leaf = read_leaf ~far:ways.far ~jobs ~rounds:(Array.of_list (List.concat_map spans crews)) in
  { team; priced = Array.to_list jobs; followed; ways;
    tree = read_cases leaf ~jobs ~crews:(Array.of_list crews) (get "cases" field) }
