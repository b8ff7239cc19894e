(* Models of what every program sees without `open`. *)

module Stdlib = struct
  let raise e = raise e
  let raise_notrace e = raise e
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
  let ( ~+ ) n = n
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
  let ( ^ ) _ _ = some_string
  let ( +. ) _ _ = some_float
  let ( -. ) _ _ = some_float
  let ( *. ) _ _ = some_float
  let ( /. ) _ _ = some_float
  let ( ** ) _ _ = some_float
  let ( ~-. ) _ = some_float
  let ( ~+. ) _ = some_float
  let float _ = some_float
  let float_of_int _ = some_float
  let int_of_float _ = some_int
  let truncate _ = some_int
  let int_of_char c = c
  let char_of_int n = if n < 0 || n > 255 then invalid_arg "char_of_int" else n
  let string_of_int _ = some_string
  let string_of_float _ = some_string
  let string_of_bool _ = some_string
  let bool_of_string s = match s with "true" -> true | "false" -> false | _ -> invalid_arg "bool_of_string"
  let print_newline () = ()
  let __LOC_OF__ x = (some_string, x)
  let __LINE_OF__ x = (some_int, x)
  let __POS_OF__ x = (some_value, x)
  let format_of_string format = format
  let string_of_format _ = some_string
  let do_at_exit () = before_exit ()
  let exit code = before_exit (); halt code

  (* The latest runs first, and each only once. *)
  let at_exit (f : unit -> unit) =
    let earlier, has_run = (the_exit_function.inside, ref false) in
    the_exit_function.inside <- (fun () -> if not !has_run then (has_run := true; f ()); earlier ())

  let ( ^^ ) a b =
    if is_literal a && is_literal b then
      joined
        (fun k -> takes a (fun first -> takes b (fun second -> k (fun out -> first out; second out))))
        (fun f -> feeds b (feeds a f))
    else some_value
end
