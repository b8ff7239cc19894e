(* C EOF; A C EOF; C A EOF; A A C EOF; A C A EOF *)
%token A B C EOF
%start <unit> main
%%
main:
  A* terminated(C, nothing) separated_list(B, A) ioption(pair(C, B+)) EOF { () }
nothing:
  { () }
