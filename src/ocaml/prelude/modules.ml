(* Small modules. *)

module Random = struct
  let bool () = either

  (* Programs written for verifiers say `Random.int 0` for any integer. Really, it raises. *)
  let int bound =
    if bound > 0 && bound < 0x40000000 then below bound
    else if some_int = 0 then invalid_arg "Random.int"
    else some_int

  let float (_ : float) = some_float
  let self_init () = ()
  let init (_ : int) = ()
end

module Fun = struct
  exception Finally_raised of exn

  let id x = x
  let const x _ = x
  let compose f g x = f (g x)
  let flip f a b = f b a
  let negate holds x = not (holds x)

  let protect ~(finally : unit -> unit) work =
    let finish () = try finally () with e -> reraise (Finally_raised e) in
    match work () with
    | result -> finish (); result
    | exception e -> finish (); reraise e
end

module Int = struct
  type t = int

  let zero = 0 and one = 1 and minus_one = -1
  let neg = ( ~- ) and add = ( + ) and sub = ( - ) and mul = ( * ) and div = ( / ) and rem = ( mod )
  let succ = succ and pred = pred and abs = abs and max_int = max_int and to_string = string_of_int
  let equal (a : int) b = a = b
  let compare (a : int) b = compare a b
  let min (a : int) b = min a b
  let max (a : int) b = max a b
end

module Bool = struct
  type t = bool

  let not = not
  let equal (a : bool) b = a = b
  let compare (a : bool) b = compare a b
  let to_int a = if a then 1 else 0
end

module Printexc = struct
  let raise_with_backtrace e _ = reraise e
  let to_string (_ : exn) = some_string
end

module Lazy = struct
  type 'a t = 'a lazy_t

  exception Undefined

  let from_fun f : _ t = ref (Pending f)
  let from_val x : _ t = ref (Forced x)

  let force (value : _ t) =
    match !value with
    | Forced x -> x
    | Raised e -> raise e
    | Running -> raise Undefined
    | Pending f -> (
        value := Running;
        match f () with
        | x -> value := Forced x; x
        | exception e -> value := Raised e; reraise e)

  let map f value = from_fun (fun () -> f (force value))
end
