(* The key "tours" of a clause proof. The result is the list, and the check that a hint on it is well formed. *)

open Proved
open Field

let read ({ distances; jobs; machines; point; operations; _ } : Subject.t) ~limit field =
  only [ "through"; "allowance"; "proof" ] field;
  let through = get "through" field |> array (fun position -> jobs.(int_between 0 (Array.length jobs - 1) position)) in
  if through = [||] || Array.length (Distances.distinct (Array.to_list through)) < Array.length through then
    fail field "it must go through one or more jobs, each once";
  let points = Array.append [| 0 |] (Array.map point through) and allowance = natural (get "allowance" field) in
  let g = Array.length points in
  let _, listing = Tour_proofs.read (Distances.choose distances points) (get "proof" field) in
  let rank tour =
    let position = Array.make g 0 in
    List.iteri (fun i place -> position.(Z.to_int place) <- i) tour;
    Frozen.of_ints position
  in
  let key = operations |> Array.map (fun (o : Network.operation) ->
    Option.value ~default:0
      (List.find_opt (fun i -> Distances.twins distances points.(i) (point o.job)) (List.init (g - 1) succ)))
  in
  let numbers = List.init (Array.length operations) Fun.id in
  let crews = Array.map (fun machine -> List.filter (fun a -> operations.(a).machine = machine) numbers) machines in
  let usual = crews |> Array.map (fun crew ->
    through |> Array.map (fun job -> List.find_opt (fun a -> operations.(a).job = job) crew))
  in
  let crew_for named =
    let distinct f = List.length (List.sort_uniq Int.compare (List.map f named)) in
    let crew =
      List.find (fun q -> machines.(q) = operations.(List.hd named).machine) (List.init (Array.length machines) Fun.id)
    in
    let load = List.fold_left (fun total a -> total + operations.(a).time) 0 crews.(crew) in
    if distinct (fun a -> operations.(a).machine) > 1 then Error "its operations must be of one machine"
    else if List.exists (fun a -> key.(a) = 0) named || distinct (Array.get key) < distinct Fun.id then
      Error "each of its operations needs a place of the tours to itself"
    else if Array.mem None usual.(crew) then Error "its machine skips a job that the tours go through"
    else if Z.gt (Z.of_int (limit - load)) allowance then Error "its machine may travel more than the allowance"
    else Ok crew
  in
  let list : Sequences.tour_list = {
    tour_size = Z.of_int g;
    through = Frozen.of_ints points;
    deadline = Z.of_int limit;
    allowance;
    listing;
    ranks = List.map rank (Listing.short_tours (Z.of_int g) listing);
    key = Frozen.of_ints key;
    crew_count = Z.of_int (Array.length crews);
    crew = Frozen.of_array (Array.map (List.map Z.of_int) crews);
    usual = Frozen.grid (Array.length crews) g (fun q i ->
      if i = 0 then 0 else Option.value usual.(q).(i - 1) ~default:0);
  } in
  list, crew_for
