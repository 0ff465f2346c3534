(* Asks the functions of Audit.v. The makespan, the bound and the conflict come from them and from nowhere else. *)

open Proved

type t = {
  makespan : Z.t option;
  bound : Z.t;
  conflict : Z.t list option;  (* constraints that are proved to allow no schedule *)
  violations : string list;
  not_verified : string option;  (* why the certificate was left aside *)
}

let valid verdict = Option.is_some verdict.makespan && verdict.violations = []
let optimal verdict = valid verdict && Option.equal Z.equal verdict.makespan (Some verdict.bound)

(* The makespan if the schedule is feasible, and the violations. *)
let of_schedule (instance : Instance.t) network (solution : Solution.t) =
  match solution.starts with
  | Absent -> None, []
  | Faulty cause -> None, [ cause ]
  | Given roster -> (
    match Witness.of_schedule instance.day network roster with
    | exception Working_day.Infeasible cause -> None, [ cause ]
    | witness -> (
      match Audit.check_schedule instance.day roster witness.hints with
      | Some makespan -> Some makespan, Claims.of_schedule instance network witness solution roster makespan
      | None -> None, [ Witness.why_refused instance.day roster witness ]))

(* What the certificate adds to a verdict that has the free rule's bound. *)
let with_certificate (instance : Instance.t) network solution verdict certificate =
  let wrong cause =
    { verdict with violations = verdict.violations @ [ "the certificate does not prove its claim: " ^ cause ] }
  in
  try
    let { Envelope.bound; allowed } = Envelope.read instance solution certificate in
    let rules_out makespan = Option.fold bound ~none:true ~some:(Z.lt makespan) in
    if not (rules_out verdict.bound) then verdict
    else if Option.fold verdict.makespan ~none:false ~some:rules_out then wrong "it rules out this feasible schedule"
    else
      let proof = Certificate.read instance network ~allowed ~bound certificate in
      match bound with
      | Some bound when Audit.check_bound instance.day allowed bound proof -> { verdict with bound }
      | None when Audit.check_impossible instance.day allowed proof -> { verdict with conflict = Some allowed }
      | _ -> wrong (Certificate.why_refused (Spec.Day.keeping allowed instance.day) (Option.map Z.pred bound) proof)
  with
  | Field.Bad cause -> wrong cause
  | Field.Not_verified cause -> { verdict with not_verified = Some cause }

let judge (instance : Instance.t) network (solution : Solution.t) =
  let makespan, violations = of_schedule instance network solution in
  let bound, proof = Free_rule.best instance.day network in
  if not (Audit.check_bound instance.day [] bound proof) then
    failwith "the proved checker refuses the free rule's bound";
  let free = { makespan; bound; conflict = None; violations; not_verified = None } in
  let verdict = Option.fold solution.certificate ~none:free ~some:(with_certificate instance network solution free) in
  match solution.starts with
  | Absent ->
    let no_schedule = Option.is_some verdict.conflict in
    let false_ones = Claims.without_schedule solution ~bound:verdict.bound ~no_schedule in
    { verdict with violations = verdict.violations @ false_ones }
  | _ -> verdict
