(* A A EOF; A A C EOF; A A C B C EOF *)
%token A B C EOF
%start <unit> main
%%
main: A* separated_list(B, C) EOF { () }
(* This replaces the library's rule, and so the meaning of the star. *)
list(X): X X { () }
