(* Models of the standard library, as far as Higman has them.

   Each definition is closed, and is copied to each place that uses it. It must call its arguments in the order in
   which the real function does. An external "%name" is a primitive. Any other has no model: it is silent and returns
   any value, and its string names the exception that it is known to raise.

   Each module of the other files starts a line with `module`. It is read only if the program names it, or a module
   that is read does. *)

exception Not_found
exception Failure of string
exception Exit
exception End_of_file
exception Division_by_zero
exception Sys_error of string
exception Sys_blocked_io
exception Stack_overflow
exception Out_of_memory
exception Undefined_recursive_module of (string * int * int)

type 'a ref = { mutable contents : 'a }
type ('a, 'b) result = Ok of 'a | Error of 'b
type floatarray
type extension_constructor
type in_channel


type out_channel
type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

type open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text
  | Open_nonblock

type ('a, 'b, 'c) format = Foreign.t
type ('a, 'b, 'c, 'd) format4 = Foreign.t
type ('a, 'b, 'c, 'd, 'e, 'f) format6 = Foreign.t


(* These stay within the prelude. *)
open struct
  external reraise : exn -> 'a = "%reraise"
  external quotient : int -> int -> int = "%/"
  external remainder : int -> int -> int = "%mod"
  external below : int -> int = "%below"
  external some_int : int = ""
  external some_float : float = ""
  external some_string : string = ""
  external either : bool = ""
  external array : int -> 'a array = "%array"
  external element : 'a array -> 'a = "%element"
  external store : 'a array -> 'a -> unit = "%store"

  type 'a thunk = Pending of (unit -> 'a) | Running | Forced of 'a | Raised of exn
end

type 'a lazy_t = 'a thunk ref

external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise"
external exit : int -> 'a = "%exit"
external print_string : string -> unit = "%print"
external print_endline : string -> unit = "%print"
external ( = ) : 'a -> 'a -> bool = "%="
external ( <> ) : 'a -> 'a -> bool = "%<>"
external ( < ) : 'a -> 'a -> bool = "%<"
external ( > ) : 'a -> 'a -> bool = "%>"
external ( <= ) : 'a -> 'a -> bool = "%<="
external ( >= ) : 'a -> 'a -> bool = "%>="
external ( == ) : 'a -> 'a -> bool = "%=="
external compare : 'a -> 'a -> int = "%compare"
external ( + ) : int -> int -> int = "%+"
external ( - ) : int -> int -> int = "%-"
external ( * ) : int -> int -> int = "%*"
external ( land ) : int -> int -> int = "%land"
external ( lor ) : int -> int -> int = "%lor"
external ( lxor ) : int -> int -> int = "%lxor"
external ( lsl ) : int -> int -> int = "%lsl"
external ( asr ) : int -> int -> int = "%asr"

let failwith message = raise (Failure message)
let invalid_arg message = raise (Invalid_argument message)
let not a = if a then false else true
let ( && ) a b = if a then b else false
let ( & ) a b = if a then b else false
let ( || ) a b = if a then true else b
let ( or ) a b = if a then true else b
let ( != ) a b = not (a == b)
let ( |> ) x f = f x
let ( @@ ) f x = f x
let ignore _ = ()
let fst (a, _) = a
let snd (_, b) = b
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b
let ( ~- ) n = 0 - n
let ( ~+ ) (n : int) = n
let succ n = n + 1
let pred n = n - 1
let abs n = if n >= 0 then n else 0 - n
let lnot n = -1 - n
let ( lsr ) n by = if n >= 0 then n asr by else some_int
let ( / ) a b = if b = 0 then raise Division_by_zero else quotient a b
let ( mod ) a b = if b = 0 then raise Division_by_zero else remainder a b
let max_int = 4611686018427387903
let min_int = some_int
let ref contents = { contents }
let ( ! ) r = r.contents
let ( := ) r x = r.contents <- x
let incr r = r.contents <- r.contents + 1
let decr r = r.contents <- r.contents - 1
let rec ( @ ) l rest = match l with [] -> rest | x :: l -> x :: (l @ rest)
let ( ^ ) (_ : string) (_ : string) = some_string
let ( +. ) (_ : float) (_ : float) = some_float
let ( -. ) = ( +. ) and ( *. ) = ( +. ) and ( /. ) = ( +. ) and ( ** ) = ( +. )
let ( ~-. ) (_ : float) = some_float
let ( ~+. ) = ( ~-. )
let float (_ : int) = some_float
let float_of_int = float
let int_of_float (_ : float) = some_int
let truncate = int_of_float
let string_of_int (_ : int) = some_string
let string_of_float (_ : float) = some_string
let string_of_bool (_ : bool) = some_string
let read_int () = some_int
let print_newline () = ()
