(* C EOF; A C EOF; A A C EOF; B B C EOF *)
%token A B C EOF
%start <unit> main
%%
let main := ~ = body; EOF; <>
let body ==
  | (_, _) = pair(A+, C); { () }
  | _ = endrule(| B; B; { () } | { () }); C
