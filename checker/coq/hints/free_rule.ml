(* The best bound of the free rule, and the job or machine that shows it. *)

open Proved
open Network

let best (day : Spec.Day.day) network : Z.t * DayRules.day_proof =
  let out = remembered (from_vertex network) and home = remembered (to_vertex network) in
  let by_machine f = Array.init (machine_count network) (fun q -> Z.to_int (f (Z.of_int q))) in
  let depot = by_machine day.depot_of and team = by_machine day.team_of and common = Relaxed.check_common day in
  let ways = Array.map (fun z -> out z, home z) depot in
  let radii depots : Travel.radii =
    let nearest from =
      Frozen.of_ints (List.fold_left (Array.map2 min) (from (List.hd depots)) (List.map from depots))
    in
    { outward = nearest out; homeward = nearest home }
  in
  let best = ref (0, lazy (DayRules.Alone (Z.zero, Negative))) in
  let consider bound proof = if bound > fst !best then best := bound, proof in
  let by_job = Array.make (List.length network.spec.jobs) [] in
  Array.iter (fun o -> by_job.(o.job) <- o :: by_job.(o.job)) network.operations;
  let rivals = Array.map (fun _ -> 0) team and quickest = Array.map (fun _ -> far) team in
  let load = Array.map (fun _ -> 0) team and farthest = Array.map (fun _ -> -1, 0) team in
  let free ~by_job number site z : Rules.proof =
    ByFreeRule { by_job; number = Z.of_int number; farthest = Z.of_int site; trips = radii [ z ] }
  in
  by_job |> Array.iteri (fun job ops ->
    let teams = List.sort_uniq Int.compare (List.map (fun o -> team.(o.machine)) ops) in
    List.iter (fun t -> rivals.(t) <- 0; quickest.(t) <- far) teams;
    ops |> List.iter (fun o ->
      let t = team.(o.machine) in
      rivals.(t) <- rivals.(t) + 1;
      quickest.(t) <- min quickest.(t) o.time);
    let way side o = (side ways.(o.machine)).(o.site) in
    ops |> List.iter (fun o ->
      let q = o.machine and trip = way fst o + way snd o in
      if rivals.(team.(q)) = 1 then (
        load.(q) <- load.(q) + o.time;
        if trip > fst farthest.(q) then farthest.(q) <- trip, o.site));
    if ops <> [] then
      let least side = List.fold_left (fun least o -> min least (way side o)) far ops and site = (List.hd ops).site in
      let times = List.map (fun t -> t, quickest.(t)) teams in
      consider (List.fold_left (fun total (_, time) -> total + time) (least fst + least snd) times) (lazy (
        if common then Common (free ~by_job:true job site network.depot)
        else ByJob {
          which_job = Z.of_int job;
          job_site = Z.of_int site;
          teams = List.map Z.of_int teams;
          quickest = Frozen.lookup (List.map (fun (t, time) -> Z.of_int t, Z.of_int time) times) Z.zero;
          ways = radii (List.sort_uniq Int.compare (List.map (fun o -> depot.(o.machine)) ops)) })));
  farthest |> Array.iteri (fun q (trip, site) ->
    consider (load.(q) + trip) (lazy (
      let proof = free ~by_job:false q site depot.(q) in
      if common then Common proof else Alone (Z.of_int q, proof))));
  Z.of_int (fst !best), Lazy.force (snd !best)
