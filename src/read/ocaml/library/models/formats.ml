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
end

module Scanf = struct
  (* `failed` gets the exception of a text that does not fit. `read` comes first, and may raise too. *)
  let scan read failed format f =
    let rec more f = if perhaps then magic f else more (magic f some_value) in
    full_call ();
    read ();
    if may_raise && perhaps then
      failed (if either then Scan_failure some_string else if either then Failure some_string else End_of_file)
    else if is_literal format then feeds format f
    else more f

  let from_channel () = if may_raise && perhaps then raise (Sys_error some_string)
  let sscanf _ format f = scan ignore raise format f
  let scanf format f = scan from_channel raise format f
  let bscanf _ format f = scan from_channel raise format f
  let fscanf _ format f = scan from_channel raise format f
  let ksscanf _ failed format f = scan ignore (fun e -> failed some_value e) format f
  let kscanf _ failed format f = scan from_channel (fun e -> failed some_value e) format f
  let kfscanf _ failed format f = scan from_channel (fun e -> failed some_value e) format f
end
