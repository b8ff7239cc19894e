/* Lists of numbers, for yacc or Bison. */
%token NUM "number"
%%
list: '[' items ']' { $$ = $2; } ;
items: %empty | items "number" ';' ;
