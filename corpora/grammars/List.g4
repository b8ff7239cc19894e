grammar List;
list : '[' (items+=NUM ';')* ']' EOF ;
OPEN : '[' ;
NUM  : [0-9]+ ;
WS   : [ \t]+ -> skip ;
