(* What the models stand on. No program sees these names; `primitives.rs` says what each "%name" does. *)

module Primitives = struct
  external raise : exn -> 'a = "%raise"
  external reraise : exn -> 'a = "%reraise"
  external halt : int -> 'a = "%exit"
  external magic : 'a -> 'b = "%identity"
  external quotient : int -> int -> int = "%/"
  external remainder : int -> int -> int = "%mod"
  external below : int -> int = "%below"
  external some_int : int = "%scalar"
  external some_float : float = "%scalar"
  external some_string : string = "%scalar"
  external some_value : 'a = "%unknown"
  external either : bool = "%choice"
  external perhaps : bool = "%guess"
  external array : int -> 'a array = "%array"
  external element : 'a array -> 'a = "%element"
  external store : 'a array -> 'a -> unit = "%store"
  external measure : 'a -> int = "%measure"
  external measured : int -> 'a = "%measured"

  (* A format is its letters and two functions; `check/formats.rs` makes them of a literal. *)
  external is_literal : 'format -> bool = "%is_format"
  external printf_letter : 'format -> string = "%format 0"
  external format_letter : 'format -> string = "%format 1"
  external takes : 'format -> (('out -> unit) -> 'result) -> 'function_ = "%format 2"
  external feeds : 'format -> 'function_ -> 'result = "%format 3"
  external joined : 'takes -> 'feeds -> 'format = "%joined"

  (* These speak of the program's own use of the function that is being modelled. *)
  external full_call : unit -> unit = "%full_call"
  external may_raise : bool = "%may_raise"
  external printed : string -> unit = "%printed"
  external silently : unit -> unit = "%silently"
  external hand_over : 'a -> unit = "%hand_over"
  external never_calls : unit -> unit = "%assume is taken never to call the function that it gets"

  (* Whether the program uses these anywhere. If it does not, the state that they need costs nothing. *)
  external uses_at_exit : bool = "%uses at_exit"
  external uses_printers : bool = "%uses Printexc.register_printer"
  external uses_last_resort : bool = "%uses Printexc.set_uncaught_exception_handler"
  external uses_keeps : bool = "%uses keeps"

  type 'a box = { mutable inside : 'a }

  let the_exit_function = { inside = (fun () -> ()) }
  let the_last_resort : (exn -> unit) box = { inside = (fun _ -> ()) }
  let the_printers : (exn -> string option) array = array 0
  let the_kept : (unit -> unit) array = array 0
  let keep f = store the_kept f
  let run_kept () = if uses_keeps then while perhaps do element the_kept () done
  let run_printers e = if uses_printers then while perhaps do try let _ = element the_printers e in () with _ -> () done
  let before_exit () = if uses_at_exit then the_exit_function.inside (); run_kept ()

  (* What the run-time system does around the items of a program. *)
  let whole_run main =
    try main (); before_exit ()
    with e ->
      (try before_exit () with _ -> ());
      if uses_last_resort then (try the_last_resort.inside e with other -> run_printers other);
      run_printers e; reraise e

  (* Takes the arguments of a format, and gives `k` a function that runs the printers of its `%a` and `%t`. A format
     that is unknown may take any number. *)
  let collect format k =
    let finish printers = full_call (); k (fun out -> run_kept (); printers out) in
    let rec more () = if perhaps then finish (fun _ -> ()) else magic (fun x -> hand_over x; more ()) in
    if is_literal format then takes format finish else more ()

  let write letter format =
    collect format (fun printers ->
        printed (if is_literal format then letter format else some_string);
        printers some_value)
end
