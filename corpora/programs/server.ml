let guard = Mutex.create ()

let rec serve () =
  Mutex.lock guard;
  if Random.bool () then print_endline "reply";
  Mutex.unlock guard;
  serve ()

let () = print_endline "boot"; serve ()
