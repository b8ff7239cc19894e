(* The functions that take callbacks from the command line, channels and the run-time system. *)

module Sys = struct
  let max_array_length = 18014398509481983
  let max_string_length = 144115188075855863
  let opaque_identity x = x

  let signal _ behaviour =
    if may_raise && either then raise (if either then Sys_error some_string else Invalid_argument some_string);
    (match behaviour with Signal_handle _ -> never_calls () | _ -> ());
    some_value

  let set_signal number behaviour = ignore (signal number behaviour)
end

module Printexc = struct
  let raise_with_backtrace e _ = reraise e
  let register_printer printer = store the_printers printer
  let use_printers e = run_printers e; if perhaps then Some some_string else None
  let to_string e = run_printers e; some_string
  let to_string_default _ = some_string
  let default_uncaught_exception_handler e _ = run_printers e
  let set_uncaught_exception_handler handler = the_last_resort.inside <- (fun e -> handler e some_value)
  let print f x = try f x with e -> run_printers e; reraise e
  let catch f x = try f x with e -> run_printers e; exit 2
end

(* The command line may be any. *)
module Arg = struct
  let rec obey spec =
    let rec all specs = match specs with [] -> () | spec :: later -> obey spec; if perhaps then all later else raise (Bad some_string) in
    match spec with
    | Unit f -> f ()
    | Bool f -> f either
    | Set flag -> flag := true
    | Clear flag -> flag := false
    | String f | Symbol (_, f) -> f some_string
    | Set_string place -> place := some_string
    | Int f -> f some_int
    | Set_int place -> place := some_int
    | Float f -> f some_float
    | Set_float place -> place := some_float
    | Tuple specs -> all specs
    | Rest f -> while either do f some_string done
    | Rest_all f -> f some_value
    | Expand f -> ignore (f some_string)

  let rec obey_one options = match options with [] -> () | (_, spec, _) :: later -> if perhaps then obey spec else obey_one later

  (* `options` gives the list as it is by then. *)
  let read options (anonymous : _ -> unit) position =
    while either do
      position := some_int;
      if either then anonymous some_string else obey_one (options ())
    done;
    position := some_int;
    if may_raise && either then raise (if either then Bad some_string else Help some_string)

  let given position = match position with Some position -> position | None -> magic some_value
  let parse_argv position _ options anonymous _ = read (fun () -> options) anonymous (given position)
  let parse_argv_dynamic position _ options anonymous _ = read (fun () -> !options) anonymous (given position)

  let parse_and_expand_argv_dynamic position arguments options anonymous _ =
    hand_over arguments; read (fun () -> !options) anonymous position

  let or_exit options anonymous = try read options anonymous some_value with Bad _ | Help _ -> exit 2
  let parse options anonymous _ = or_exit (fun () -> options) anonymous
  let parse_dynamic options anonymous _ = or_exit (fun () -> !options) anonymous
  let parse_expand = parse
  let usage _ _ = ()
  let usage_string _ _ = some_string

  (* It adds `-help` and `--help`, which raise. The model gives any list of those and the others. *)
  let align _ options =
    let all = array 0 in
    let rec any_list () = if perhaps then [] else element all :: any_list () in
    List.iter (fun (key, spec, _) -> store all (key, spec, some_string)) options;
    store all (some_string, Unit (fun () -> raise (Help some_string)), some_string);
    any_list ()
end

(* A parser reads tokens and runs its actions in any order. The last action raises the result. *)
module Parsing = struct
  let yyparse tables _ lexer source =
    let rec go_on () =
      if perhaps then hand_over (lexer source)
      else if perhaps then tables.error_function some_string
      else (try hand_over (element tables.actions some_value) with Parse_error -> ());
      if perhaps then raise Parse_error else go_on ()
    in
    try go_on () with YYexit _ -> some_value
end

module Gc = struct
  let finalise_last _ _ = never_calls (); if may_raise && perhaps then invalid_arg "Gc.finalise"
  let finalise = finalise_last
  let create_alarm _ = never_calls (); some_value
end

module In_channel = struct
  let may_fail () = if may_raise && either then raise (Sys_error some_string)
  let with_open_bin _ use = may_fail (); use some_value
  let with_open_text = with_open_bin
  let with_open_gen _ _ name use = with_open_bin name use
  let rec fold_lines f acc channel = may_fail (); if either then acc else fold_lines f (f acc some_string) channel
end

module Out_channel = struct
  let with_open_bin name use = In_channel.with_open_bin name (magic use)
  let with_open_text = with_open_bin
  let with_open_gen _ _ name use = with_open_bin name use
end

module Unix = struct
  external in_child : unit -> unit = "%assume is followed into one child process, which serves one client"

  (* A channel and its descriptor are one resource, since closing either closes the file. *)
  let in_channel_of_descr file =
    if may_raise && either then raise (Unix_error (some_value, some_string, some_string));
    file

  let out_channel_of_descr = in_channel_of_descr
  let descr_of_in_channel channel = if may_raise && either then raise (Sys_error some_string) else channel
  let descr_of_out_channel = descr_of_in_channel
  let handle_unix_error f x = try f x with Unix_error _ -> exit 2

  let establish_server serve _ =
    if may_raise && either then raise (Unix_error (some_value, some_string, some_string));
    in_child (); serve some_value some_value; exit 0
end

module Mutex = struct
  let protect _ work = work ()
end
