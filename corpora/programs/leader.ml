let write = print_endline and read = print_endline

let rec round tries =
  write "w_prepare";
  if Random.bool () then (read "r_yes"; write "w_commit")
  else if tries > 1 then round (tries - 1)
  else write "w_abort"

let () = round 2
