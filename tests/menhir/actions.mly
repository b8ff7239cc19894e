(* A EOF; A B EOF *)
%{ let brace = "%}" (* "*)" %} *) let id (x : 'a) = x %}
%token <[> `A of int -> int ]> A "a"
%token B "\"" [@cost 1] EOF
%[@trace true]
%attribute A B [@cost [1; 2]]
%start main
%type <unit> main
%%
main [@name "main"]:
  x = "a" rest EOF { ignore ('}', '"', '\'', "}", x); (* } *) { contents = () }.contents }
rest: // The empty production comes first.
  { () } | "\"" { () }
%%
let trailer : unit = ()
