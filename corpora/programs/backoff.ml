let rec connect delay =
  print_endline "dial";
  if Random.bool () then print_endline "online"
  else if delay > 60 then print_endline "give_up"
  else (print_endline "sleep"; connect (2 * delay))

let () = connect 1
