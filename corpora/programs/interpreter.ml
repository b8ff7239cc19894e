(* A small imperative language: tokens from a keyboard, a parser, and an interpreter. *)

module Env = Map.Make (String)

type token = NUM of int | ID of string | PLUS | SLASH | LPAR | RPAR | ASSIGN | SEMI | PRINT | IF | EOF

type expr =
  | Num of int
  | Var of string
  | Binop of { op : [ `Add | `Div ]; left : expr; right : expr }

and stmt = Assign of string * expr | Print of expr | If of expr * stmt

exception Syntax_error of string
exception Runtime_error of string

module Lexer = struct
  type t = { mutable peeked : token option; mutable count : int }

  let create () = { peeked = None; count = 0 }

  let scan lexer =
    lexer.count <- lexer.count + 1;
    match Random.int 8 with
    | 0 -> EOF
    | 1 -> PRINT
    | 2 -> NUM (Random.int 2)
    | 3 -> SEMI
    | 4 -> ID "x"
    | 5 -> if Random.bool () then PLUS else SLASH
    | 6 -> if Random.bool () then LPAR else RPAR
    | _ -> if Random.bool () then ASSIGN else IF

  let peek lexer =
    match lexer.peeked with
    | Some token -> token
    | None ->
      let token = scan lexer in
      lexer.peeked <- Some token;
      token

  let next lexer =
    let token = peek lexer in
    lexer.peeked <- None;
    token

  let expect lexer token what =
    if next lexer <> token then raise (Syntax_error (Printf.sprintf "expected %s at token %d" what lexer.count))
end

let rec parse_expr lexer =
  let rec more left =
    match Lexer.peek lexer with
    | (PLUS | SLASH) as token ->
      ignore (Lexer.next lexer);
      let right = parse_atom lexer in
      more (Binop { op = (if token = PLUS then `Add else `Div); left; right })
    | _ -> left
  in
  more (parse_atom lexer)

and parse_atom lexer =
  match Lexer.next lexer with
  | NUM n -> Num n
  | ID name -> Var name
  | LPAR ->
    let inner = parse_expr lexer in
    Lexer.expect lexer RPAR ")";
    inner
  | _ -> raise (Syntax_error "expected an expression")

let rec parse_stmt lexer =
  Lexer.(
    match next lexer with
    | PRINT -> Print (parse_expr lexer)
    | ID name ->
      expect lexer ASSIGN ":=";
      Assign (name, parse_expr lexer)
    | IF ->
      let condition = parse_expr lexer in
      If (condition, parse_stmt lexer)
    | _ -> raise (Syntax_error "expected a statement"))

let parse_program lexer =
  let statements = ref [] in
  while Lexer.peek lexer <> EOF do
    statements := parse_stmt lexer :: !statements;
    Lexer.expect lexer SEMI ";"
  done;
  List.rev !statements

let rec eval env = function
  | Num n -> n
  | Var name -> (
    match Env.find_opt name env with
    | Some value -> value
    | None -> raise (Runtime_error ("unbound " ^ name)))
  | Binop b -> (
    let x = eval env b.left and y = eval env b.right in
    match b.op with
    | `Add -> x + y
    | `Div -> ( try x / y with Division_by_zero -> raise (Runtime_error "division by zero")))

let rec exec env = function
  | Assign (name, e) -> Env.add name (eval env e) env
  | Print e ->
    ignore (eval env e : int);
    print_endline "output";
    env
  | If (condition, body) -> if eval env condition <> 0 then exec env body else env

let () =
  print_endline "prompt";
  match parse_program (Lexer.create ()) with
  | exception Syntax_error _ -> print_endline "syntax_error"; exit 2
  | program -> (
    print_endline "parsed";
    try
      ignore (List.fold_left exec Env.empty program);
      print_endline "done"
    with Runtime_error _ -> print_endline "runtime_error"; exit 1)
