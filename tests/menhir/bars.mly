(* A EOF; C EOF; A B EOF; B C EOF *)
%token A B C EOF
%start <unit> main
%%
main:
  | A tail EOF
  | head; C; EOF { () };
tail: { () } | B { () }
/* The second bar follows an empty production, which shares the action. */
head: | | B { () }
