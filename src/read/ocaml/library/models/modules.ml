(* Models of numbers and small modules. *)

module Fun = struct
  let id x = x
  let const x _ = x
  let compose f g x = f (g x)
  let flip f a b = f b a
  let negate holds x = not (holds x)

  let protect finally work =
    let finish () = try finally () with e -> reraise (Finally_raised e) in
    match work () with
    | result -> finish (); result
    | exception e -> finish (); reraise e
end

module Bool = struct
  let not a = not a
  let ( && ) a b = a && b
  let ( || ) a b = a || b
  let equal a b = a = b
  let compare a b = compare a b
  let to_int a = if a then 1 else 0
end

module Int = struct
  let zero = 0
  let one = 1
  let minus_one = -1
  let neg = ( ~- )
  let add = ( + )
  let sub = ( - )
  let mul = ( * )
  let div = ( / )
  let rem = ( mod )
  let succ = succ
  let pred = pred
  let abs = abs
  let max_int = max_int
  let logand = ( land )
  let logor = ( lor )
  let logxor = ( lxor )
  let lognot = lnot
  let shift_left = ( lsl )
  let shift_right = ( asr )
  let shift_right_logical = ( lsr )
  let to_string = string_of_int
  let equal = ( = )
  let compare = compare
  let min = min
  let max = max
end

(* A character is its code. *)
module Char = struct
  let code c = c
  let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else n
  let equal a b = a = b
  let compare a b = a - b
end

module Lazy = struct
  type 'a thunk = Pending of (unit -> 'a) | Running | Forced of 'a | Raised of exn

  let from_fun f = ref (Pending f)
  let from_val x = ref (Forced x)
  let is_val value = match !value with Forced _ -> true | Pending _ -> perhaps | _ -> false

  let force value =
    match !value with
    | Forced x -> x
    | Raised e -> raise e
    | Running -> raise Undefined
    | Pending f -> (
        value := Running;
        match f () with
        | x -> value := Forced x; x
        | exception e -> value := Raised e; reraise e)

  (* An exception leaves the value running. *)
  let force_val value =
    match !value with
    | Pending f -> value := Running; let x = f () in value := Forced x; x
    | _ -> force value

  let map f value = from_fun (fun () -> f (force value))
  let map_val f value = if is_val value then from_val (f (force value)) else map f value
  let lazy_from_fun = from_fun
  let lazy_from_val = from_val
  let lazy_is_val = is_val
end

module Atomic = struct
  let make x = ref x
  let make_contended = make
  let get cell = !cell
  let set cell x = cell := x
  let exchange cell x = let old = !cell in cell := x; old
  let compare_and_set cell seen x = !cell == seen && (cell := x; true)
  let fetch_and_add cell n = exchange cell (!cell + n)
  let incr cell = incr cell
  let decr cell = decr cell
end

module Random = struct
  let bool () = either

  (* Programs written for verifiers say `Random.int 0` for any integer. Really, it raises. *)
  let int bound =
    if bound > 0 && bound < 0x40000000 then below bound
    else if some_int = 0 then invalid_arg "Random.int"
    else some_int

  let float _ = some_float
  let self_init () = ()
  let init _ = ()
end
