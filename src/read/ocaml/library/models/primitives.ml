(* What the models stand on. No program sees these names; `primitives.rs` says what each "%name" does. *)

module Primitives = struct
  external raise : exn -> 'a = "%raise"
  external reraise : exn -> 'a = "%reraise"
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

  (* Takes the arguments of a format, and gives `k` a function that runs the printers of its `%a` and `%t`. A format
     that is unknown may take any number. *)
  let collect format k =
    let finish printers = full_call (); k printers in
    let rec more () = if perhaps then finish (fun _ -> ()) else magic (fun x -> hand_over x; more ()) in
    if is_literal format then takes format finish else more ()

  let write letter format =
    collect format (fun printers ->
        printed (if is_literal format then letter format else some_string);
        printers some_value)
end
