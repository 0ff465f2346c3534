(* The command line. Its exit statuses are those of routeshop check. *)

let usage = "usage: routeshop-verified INSTANCE.json SOLUTION.json [--json] [--require-optimal] [--time-limit SECONDS]"

(* Text from a file must not steer the terminal. *)
let harmless = String.map (fun c -> if c < ' ' || c = '\127' then '?' else c)

let stop status message =
  close_out_noerr stdout;
  prerr_endline ("routeshop-verified: " ^ harmless message);
  exit status

let contents path =
  let channel = if path = "-" then stdin else open_in_bin path and buffer = Buffer.create 65536 in
  (try while true do Buffer.add_channel buffer channel 65536 done with End_of_file -> close_in channel);
  Buffer.contents buffer

let reading path read =
  try read (Field.root (Json.parse (contents path))) with
  | Sys_error cause -> stop 2 (if String.starts_with ~prefix:path cause then cause else path ^ ": " ^ cause)
  | Json.Broken cause | Field.Bad cause -> stop 2 (path ^ ": " ^ cause)

let print_object pairs =
  print_endline ("{" ^ String.concat ", " (List.map (fun (key, value) -> Json.quote key ^ ": " ^ value) pairs) ^ "}")

let listed show items = "[" ^ String.concat ", " (List.map show items) ^ "]"

let print_json verdict not_verified =
  let or_null show = Option.fold ~none:"null" ~some:show in
  let of_verdict show = or_null show verdict in
  print_object
    [ "valid", of_verdict (fun v -> string_of_bool (Verdict.valid v));
      "feasible", of_verdict (fun v -> string_of_bool (Option.is_some v.makespan));
      "makespan", of_verdict (fun v -> or_null Z.to_string v.makespan);
      "certified_bound", of_verdict (fun v -> Z.to_string v.bound);
      "optimal", of_verdict (fun v -> string_of_bool (Verdict.optimal v));
      "no_schedule", of_verdict (fun v -> string_of_bool (Option.is_some v.conflict));
      "conflict", of_verdict (fun v -> or_null (listed Z.to_string) v.conflict);
      "violations", of_verdict (fun v -> listed Json.quote v.violations);
      "not_verified", or_null Json.quote not_verified ]

let print_words (verdict : Verdict.t) =
  let bound = Z.to_string verdict.bound in
  match verdict.violations, verdict.makespan, verdict.conflict with
  | _ :: _, _, _ -> List.iter (fun cause -> print_endline ("invalid: " ^ harmless cause)) verdict.violations
  | [], _, Some conflict ->
    Printf.printf "no schedule exists, proved from the constraints %s, counted from 0\n" (listed Z.to_string conflict)
  | [], None, _ -> Printf.printf "no start times to check; proved: nothing ends before %s\n" bound
  | [], Some _, _ when Verdict.optimal verdict -> Printf.printf "valid, makespan %s: proved optimal\n" bound
  | [], Some makespan, _ ->
    Printf.printf "valid, makespan %s; proved: nothing ends before %s\n" (Z.to_string makespan) bound

let judge instance solution =
  let instance, network = reading instance (fun document ->
    let instance = Instance.read document in
    let network = Network.of_spec (Hashtbl.length instance.vertices) instance.spec in
    Limits.check document instance network;
    instance, network)
  in
  Verdict.judge instance network (reading solution (Solution.read instance))

(* A small certificate can ask for any amount of work. *)
let give_up_after seconds =
  let give_up _ = raise (Field.Not_verified (Printf.sprintf "it takes more than the time limit of %g s" seconds)) in
  Sys.set_signal Sys.sigprof (Signal_handle give_up);
  ignore (Unix.setitimer ITIMER_PROF { it_value = seconds; it_interval = 0. })

let run instance solution ~json ~require_optimal ~seconds =
  let verdict, not_verified =
    match give_up_after seconds; judge instance solution with
    | verdict -> Some verdict, verdict.not_verified
    | exception Field.Not_verified cause -> None, Some cause
    | exception (Stack_overflow | Out_of_memory) -> None, Some "there is not enough memory or stack"
  in
  Sys.set_signal Sys.sigprof Signal_ignore;
  if json then print_json verdict not_verified
  else (Option.iter print_words verdict; Option.iter (Printf.printf "not verified: %s\n") not_verified);
  flush stdout;
  let passes = if require_optimal then Verdict.optimal else Verdict.valid in
  match verdict with
  | Some { violations = _ :: _; _ } -> 1
  | Some { conflict = Some _; _ } -> 5
  | Some verdict when not_verified = None && passes verdict -> 0
  | _ -> 3

(* The proved code recurses along lists. OCaml 4 does that on the system's stack, which only a shell can enlarge. *)
let restart_with_large_stack () =
  let mark = "ROUTESHOP_STACK_RAISED" in
  if Sys.getenv_opt mark = None then (
    Unix.putenv mark "1";
    let shell =
      [| "sh"; "-c"; "ulimit -s \"$(ulimit -H -s)\" 2>/dev/null; exec \"$0\" \"$@\""; Sys.executable_name |]
    in
    try Unix.execv "/bin/sh" (Array.append shell (Array.sub Sys.argv 1 (Array.length Sys.argv - 1)))
    with Unix.Unix_error _ -> ())

let () =
  restart_with_large_stack ();
  Gc.set { (Gc.get ()) with space_overhead = 200 };
  let json = ref false and require_optimal = ref false and seconds = ref 120. and files = ref [] in
  let add_file file = files := file :: !files in
  let rec flags () =
    Arg.align
      [ "--json", Arg.Set json, " print the verdict as JSON";
        "--require-optimal", Set require_optimal, " exit 3 unless optimality is proved";
        "--time-limit", Set_float seconds, "SECONDS exit 3 after so much CPU time (by default 120)";
        "-", Unit (fun () -> add_file "-"), " in place of a file: standard input";
        "-h", Unit (fun () -> print_string (Arg.usage_string (flags ()) usage); exit 0), "" ]
  in
  Arg.parse (flags ()) add_file usage;
  if not (!seconds >= 0.001 && !seconds <= 1e9) then stop 2 "--time-limit: must lie between 0.001 and 1e9 seconds";
  match !files with
  | [ solution; instance ] -> (
    match run instance solution ~json:!json ~require_optimal:!require_optimal ~seconds:!seconds with
    | status -> exit status
    | exception Sys_error cause -> stop 2 ("cannot write the verdict: " ^ cause)
    | exception error -> stop 4 ("a fault in this program: " ^ Printexc.to_string error))
  | _ -> stop 2 usage
