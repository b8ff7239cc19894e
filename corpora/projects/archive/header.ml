exception Malformed

(* The number of members, from the first two lines. *)
let read channel =
  if input_line channel <> "ARCHIVE 1" then raise Malformed;
  int_of_string (input_line channel)
