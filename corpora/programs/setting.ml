external save : int -> unit = "store_save"

let guard = Mutex.create ()

let set text =
  Mutex.lock guard;
  save (int_of_string text);
  Mutex.unlock guard

let () = set (if Random.bool () then "12" else "twelve")
