(* A build tool: it orders targets by their dependencies, and runs the stale ones under a lock. *)

external is_stale : string -> bool = "fs_is_stale"
external take_lock : unit -> bool = "fs_take_lock"
external drop_lock : unit -> unit = "fs_drop_lock"

type outcome = Built | Skipped | Failed of string
type mark = Unseen | Visiting | Done

type target = {
  name : string;
  needs : string list;
  action : unit -> (unit, string) result;
  mutable mark : mark;
}

exception Cycle of string list
exception Unknown_target of string

let ( >>= ) = Result.bind

let tool name () =
  print_endline name;
  if Random.int 4 = 0 then Error (name ^ " failed") else Ok ()

let rule ?(needs = []) name steps =
  let action () = List.fold_left (fun so_far step -> so_far >>= step) (Ok ()) steps in
  { name; needs; action; mark = Unseen }

let rules =
  [ rule "parser.ml" [ tool "yacc" ];
    rule "lib.cma" ~needs:[ "parser.ml" ] [ tool "compile"; tool "archive" ];
    rule "main.exe" ~needs:[ "lib.cma"; "parser.ml" ] [ tool "compile"; tool "link" ];
    rule "test" ~needs:[ "main.exe" ] [ tool "run_tests" ] ]

let find name =
  try List.find (fun rule -> rule.name = name) rules with Not_found -> raise (Unknown_target name)

(* Depth first, so that each target comes after all that it needs. *)
let plan goal =
  let order = Queue.create () in
  let rec visit path name =
    let target = find name in
    match target.mark with
    | Done -> ()
    | Visiting -> raise (Cycle (List.rev (name :: path)))
    | Unseen ->
      target.mark <- Visiting;
      List.iter (visit (name :: path)) target.needs;
      target.mark <- Done;
      Queue.add target order
  in
  visit [] goal;
  order

type options = { keep_going : bool; dry_run : bool; verbose : bool }

let parse_options args =
  let rec go options = function
    | "-k" :: rest -> go { options with keep_going = true } rest
    | ("-n" | "--dry-run") :: rest -> go { options with dry_run = true } rest
    | "-v" :: rest -> go { options with verbose = true } rest
    | [ goal ] -> (options, goal)
    | [] -> (options, "test")
    | arg :: _ -> invalid_arg arg
  in
  go { keep_going = false; dry_run = false; verbose = false } args

let banner = lazy (print_endline "banner"; Sys.time ())

let build options target =
  if not (is_stale target.name) then Skipped
  else if options.dry_run then (print_endline "would_build"; Skipped)
  else begin
    let started = Lazy.force banner in
    if options.verbose then Printf.printf "[%.2f] %s\n%!" (Sys.time () -. started) target.name;
    match target.action () with Ok () -> Built | Error why -> Failed why
  end

let run options order =
  let failures = ref 0 in
  (try
     while not (Queue.is_empty order) do
       match build options (Queue.pop order) with
       | Built | Skipped -> ()
       | Failed _ ->
         incr failures;
         print_endline "report";
         if not options.keep_going then raise Exit
     done
   with Exit -> ());
  !failures = 0

let with_lock f =
  if not (take_lock ()) then (print_endline "busy"; exit 3);
  match f () with
  | result -> drop_lock (); result
  | exception e -> drop_lock (); raise e

let main () =
  let args = match Random.int 3 with 0 -> [] | 1 -> [ "-k"; "lib.cma" ] | _ -> [ "-n"; "-v" ] in
  let options, goal = parse_options args in
  match with_lock (fun () -> run options (plan goal)) with
  | true -> print_endline "success"
  | false -> print_endline "failure"; exit 1
  | exception (Cycle _ | Unknown_target _) -> print_endline "bad_rules"; exit 2
