let guard = Mutex.create ()

let set text =
  Mutex.lock guard;
  Store.save (int_of_string text);
  Mutex.unlock guard

let main text = set text
