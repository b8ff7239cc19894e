let write = print_endline and read = print_endline

let () =
  read "r_prepare";
  write "w_yes";
  if Random.bool () then begin
    read "r_commit";
    if Random.bool () then (read "r_abort"; write "w_corrupt")
  end
