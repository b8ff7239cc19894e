(* C EOF; A A C EOF; B B C EOF *)
%token A B C EOF
%start <unit> main
%%
main: apply(twice, A)? C EOF { () } | either(B) forgetful(A) EOF { () }
apply(F, A): F(A) { () }
twice(X): X X { () }
%inline either(X): midrule(x = X; X { x } | X C X C { () }) { () }
forgetful(X): ignore(forgetful(list(X))) { () }
ignore(X): C { () }
