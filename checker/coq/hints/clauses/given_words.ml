(* The hints that name a clause of the instance. Clauses/Givens.v decides whether the instance gives it. *)

open Proved
open Word_parts

let letters = "WPDLMRSXEUQ"

let read (subject : Subject.t) letter numbers : Givens.given =
  let item = item subject and model = subject.model in
  let position text =
    match subject.position (natural text) with
    | Some position -> position
    | None -> raise (Malformed "it names no constraint that the proof may use")
  in
  let detour kind a x rest = Givens.Detour (kind, item a, item x, List.map item rest) in
  match letter, numbers with
  | 'W', [ c; a; i ] -> InInterval (position c, item a, natural i)
  | 'P', [ c; a; b ] -> Follows (position c, item a, item b)
  | 'D', a :: x :: (_ :: _ as rest) ->
    let backwards = List.rev rest in
    detour (Drive (item (List.hd backwards))) a x (List.rev (List.tl backwards))
  | 'L', h :: a :: x :: rest -> detour (Leave (natural h)) a x rest
  | 'M', h :: a :: x :: rest -> detour (LeaveInBreak (natural h)) a x rest
  | 'R', h :: a :: x :: rest -> detour (ComeHome (natural h)) a x rest
  | 'S', h :: a :: x :: rest -> detour (ComeHomeInBreak (natural h)) a x rest
  | 'X', [ a ] -> Reached (item a)
  | 'E', a :: rest ->
    let a = item a and rest = List.map item rest in
    require_different rest;
    require (List.for_all (Givens.team_mates subject.day model a) rest) "it must list one team on one job";
    Someone (a, rest)
  | 'U', [ a; b ] -> NotBoth (item a, item b)
  | 'Q', [ a; b ] ->
    let a = item a in
    FirstOfEquals (a, item b, List.filter (Z.gt a) (Subject.own subject (Model.crew_of model a)))
  | _ -> raise (Malformed "it has too few or too many numbers")
