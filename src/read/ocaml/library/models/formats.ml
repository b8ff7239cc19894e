(* Functions that take a format, and then as many arguments as that says. *)

module Printf = struct
  let printf format = write printf_letter format
  let eprintf format = write printf_letter format
  let kfprintf k out format = collect format (fun printers -> silently (); printers out; k out)
  let fprintf out format = kfprintf (fun _ -> ()) out format
  let kbprintf k buffer format = collect format (fun printers -> printers buffer; k buffer)
  let bprintf buffer format = kbprintf (fun _ -> ()) buffer format
  (* `k` runs as soon as the format is there. *)
  let ikfprintf k out format = let result = k out in collect format (fun _ -> result)
  let ikbprintf k buffer format = ikfprintf k buffer format
  let ifprintf _ format = collect format (fun _ -> ())
  let ibprintf _ format = collect format (fun _ -> ())
  let ksprintf k format = collect format (fun printers -> printers (); k some_string)
  let kprintf k format = ksprintf k format
  let sprintf format = ksprintf (fun text -> text) format
end

module Format = struct
  let printf format = write format_letter format
  let eprintf format = write format_letter format
  let kfprintf k out format = collect format (fun printers -> silently (); printers out; k out)
  let fprintf out format = kfprintf (fun _ -> ()) out format
  let bprintf _ format = collect format (fun printers -> printers some_value)
  (* `k` runs as soon as the format is there. *)
  let ikfprintf k out format = let result = k out in collect format (fun _ -> result)
  let ifprintf _ format = collect format (fun _ -> ())
  let ksprintf k format = collect format (fun printers -> printers (); k some_string)
  let kprintf k format = ksprintf k format
  let sprintf format = ksprintf (fun text -> text) format
  let kasprintf k format = collect format (fun printers -> printers some_value; k some_string)
  let asprintf format = kasprintf (fun text -> text) format
  let kdprintf k format = collect format k
  let dprintf format = collect format (fun printers -> printers)
  let call_or_print printer out = match printer with Some print -> print out () | None -> run_kept ()

  let pp_print_iter separator iter print out items =
    let is_first = ref true in
    iter (fun x -> if !is_first then is_first := false else call_or_print separator out; print out x) items

  let rec pp_print_list separator print out l =
    match l with
    | [] -> ()
    | [ x ] -> print out x
    | x :: l -> print out x; call_or_print separator out; pp_print_list separator print out l

  let pp_print_seq separator print out s = pp_print_iter separator Seq.iter print out s
  let pp_print_array separator print out a = pp_print_iter separator Array.iter print out a
  let pp_print_option none print out o = match o with Some x -> print out x | None -> Option.iter (fun f -> f out ()) none
  let pp_print_result ok error out r = match r with Ok x -> ok out x | Error e -> error out e
  let pp_print_either left right out e = match e with Either.Left x -> left out x | Either.Right x -> right out x
end

module Scanf = struct
  (* `failed` gets the exception of a text that does not fit. `read` comes first, and may raise too. *)
  let scan_to finish read failed format f =
    let rec more f = if perhaps then magic f else more (magic f some_value) in
    full_call ();
    run_kept ();
    read ();
    if may_raise && perhaps then
      failed (if either then Scan_failure some_string else if either then Failure some_string else End_of_file)
    else finish (if is_literal format then feeds format f else more f)

  let scan read failed format f = scan_to (fun result -> result) read failed format f
  let scan_opt read format f = scan_to (fun result -> Some result) read (fun _ -> None) format f
  let from_channel () = if may_raise && perhaps then raise (Sys_error some_string)
  let sscanf _ format f = scan ignore raise format f
  let scanf format f = scan from_channel raise format f
  let bscanf _ format f = scan from_channel raise format f
  let fscanf _ format f = scan from_channel raise format f
  let sscanf_opt _ format f = scan_opt ignore format f
  let scanf_opt format f = scan_opt from_channel format f
  let bscanf_opt _ format f = scan_opt from_channel format f
  let sscanf_format _ _ f = if may_raise && perhaps then raise (Scan_failure some_string) else f some_value
  let bscanf_format source format f = run_kept (); from_channel (); sscanf_format source format f
  let ksscanf _ failed format f = scan ignore (fun e -> failed some_value e) format f
  let kscanf _ failed format f = scan from_channel (fun e -> failed some_value e) format f
  let kfscanf _ failed format f = scan from_channel (fun e -> failed some_value e) format f
end
