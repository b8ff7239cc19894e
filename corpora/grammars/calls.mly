(* Calls such as f(x, g()), for Menhir. *)
%token <string> NAME
%token OPEN "(" CLOSE ")" COMMA "," EOF
%start <unit> main
%%
main:
  | call EOF { () }
call:
  | NAME arguments(call)? { () }
let arguments(X) ==
  delimited("(", separated_list(",", X), ")")
