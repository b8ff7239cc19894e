//! Scenes about names: what an `open` hides, what a signature shows, and which constructors are one.

use super::Writer;

/// A module of the library, one of its functions, and arguments with which a call neither raises nor prints.
const FUNCTIONS: &[(&str, &str, &str)] = &[
    ("Buffer", "reset", "(Buffer.create 1)"),
    ("Hashtbl", "clear", "(Hashtbl.create 1)"),
    ("List", "remove_assq", "1 []"),
    ("List", "rev", "[]"),
    ("String", "trim", "\"a\""),
    ("String", "concat", "\"\" []"),
    ("Printf", "ifprintf", "() \"a\""),
    ("Filename", "basename", "\"a\""),
    ("Float", "round", "1.0"),
    ("Int64", "neg", "1L"),
    ("Char", "escaped", "'a'"),
    ("Sys", "time", "()"),
    ("Unix", "getpid", "()"),
    ("Array", "to_seq", "[||]"),
    ("Either", "left", "1"),
];

/// Ways to make one exception, and ways to name it.
const EXCEPTIONS: &[(&[&str], &[&str])] = &[
    (
        &["invalid_arg \"a\"", "raise (Stdlib.Invalid_argument \"a\")", "Option.get None"],
        &["Invalid_argument _", "Stdlib.Invalid_argument _", "Pervasives.(Invalid_argument _)"],
    ),
    (
        &["(match 1 with 0 -> ())", "raise (Stdlib.Match_failure (\"\", 0, 0))"],
        &["Match_failure _", "Stdlib.Match_failure _"],
    ),
    (&["List.assoc 1 []", "raise Stdlib.Not_found"], &["Not_found", "Stdlib.Not_found"]),
    (&["raise Exit", "raise Stdlib.Exit", "raise Pervasives.Exit"], &["Exit", "Stdlib.Exit"]),
    (&["Stack.pop (Stack.create ())", "raise Stdlib.Stack.Empty"], &["Stack.Empty", "Stack.(Empty)"]),
    (&["Queue.pop (Queue.create ())", "Queue.(raise Empty)"], &["Queue.Empty", "Stdlib.Queue.Empty"]),
    (&["raise (Arg.Bad \"a\")", "Arg.(Printf.(raise (Bad \"a\")))"], &["Arg.Bad _", "Arg.(Bad _)"]),
    (&["raise Parsing.Parse_error", "Parsing.(raise Parse_error)"], &["Parsing.Parse_error"]),
    (&["raise Stream.Failure", "Stream.(raise Failure)"], &["Stream.Failure"]),
    (&["raise Parse_error"], &["Parse_error"]),
    (
        &["raise (Unix.Unix_error (Unix.EPERM, \"\", \"\"))"],
        &["UnixLabels.Unix_error (EPERM, _, _)", "Unix.Unix_error _"],
    ),
];

impl Writer {
    /// A call within the scope of a module's names, which gets there in any way.
    fn within(&mut self, module: &str, call: &str) -> String {
        match self.rng.usize(..6) {
            0 => format!("{module}.({call})"),
            1 => format!("let module N = {module} in let open N in {call}"),
            2 => format!("let module N = struct include {module} end in N.({call})"),
            3 => format!("let module N = struct open {module} open Printf let () = {call} end in ()"),
            4 => format!("let open struct include {module} end in {call}"),
            _ => format!("let open {module} in {call}"),
        }
    }

    pub(super) fn opens(&mut self) -> String {
        let (module, name, arguments) = FUNCTIONS[self.rng.usize(..FUNCTIONS.len())];
        let parameters = "_ ".repeat(if ["remove_assq", "concat", "ifprintf"].contains(&name) { 2 } else { 1 });
        let (own, call) =
            (format!("let {name} {parameters}= p \"own\" in"), format!("ignore ({name} {arguments}); p \"after\""));
        match self.rng.usize(..5) {
            0 => self.within(module, &format!("{own} {call}")),
            1 => format!("{own} {}", self.within("Complex", &call)).replace("ignore (neg", "ignore (Int64.neg"),
            2 => {
                "let flag = Sys.unix in let h () = p (if flag then \"unix\" else \"other\") in h (); h () ".to_owned()
                    + super::UNKNOWN_RESULTS
            }
            _ => format!("{own} {}", self.within(module, &call)),
        }
    }

    pub(super) fn qualified_names(&mut self) -> String {
        if self.rng.usize(..4) == 0 {
            let (values, patterns): (&[&str], &[&str]) = [
                (&["FP_nan", "Float.FP_nan", "Stdlib.FP_zero"][..], &["FP_nan", "Float.FP_nan", "Float.FP_zero"][..]),
                (&["Ok 1", "Result.Error 1", "Result.Ok 1"], &["Stdlib.Ok _", "Result.Ok _", "Error _"]),
                (&["Option.None", "Some 1"], &["Option.Some _", "None"]),
                (&["Unix.SEEK_SET", "UnixLabels.SEEK_END"], &["UnixLabels.SEEK_SET", "Unix.SEEK_END"]),
            ][self.rng.usize(..4)];
            return format!("match {} with {} -> p \"same\" | _ -> p \"other\"", self.one(values), self.one(patterns));
        }
        let raised = self.rng.usize(..EXCEPTIONS.len());
        let caught = if self.rng.bool() { raised } else { self.rng.usize(..EXCEPTIONS.len()) };
        let (raise, mut pattern) =
            (self.one(EXCEPTIONS[raised].0), self.one(EXCEPTIONS[caught].1).replace("Pervasives", "Stdlib"));
        let mut header = "let exception Parse_error in".to_owned();
        if !pattern.contains('(') && self.rng.usize(..3) == 0 {
            let (name, arguments) = pattern.split_once(' ').unwrap_or((&pattern, ""));
            header += &format!(" let open struct exception Again = {name} end in");
            pattern = format!("Again {arguments}");
        }
        format!("{header} try (if flip () then {raise}); p \"returned\" with {pattern} -> p \"handled\"")
    }

    pub(super) fn signatures(&mut self) -> String {
        let structure = "struct type t = int -> int type u = On | Off let helper () = p \"inner\" \
            let compare _ _ = helper (); 0 let fail ~why _ = p \"fail\"; failwith why \
            let make ~by = p \"make\"; fun n -> n + by end";
        let (before, signature, call) = [
            ("", "sig end", "helper ()"),
            ("", "sig val helper : unit -> unit end", "helper ()"),
            ("", "Set.OrderedType", "helper ()"),
            ("", "Map.OrderedType with type t = int -> int", "ignore (compare succ succ); helper ()"),
            ("", "sig include Set.OrderedType val helper : unit -> unit end", "helper ()"),
            ("module type S = sig type t val compare : t -> t -> int end", "S with type t := int -> int", "helper ()"),
            ("module P = struct let compare () () = 1 end", "module type of P", "ignore (compare () ()); helper ()"),
            (
                "module P = struct let fail ~why () = ignore (why ^ \"\") end",
                "module type of P",
                "ignore (fail \"a\" ())",
            ),
            ("", "sig val fail : why:string -> int -> unit end", "ignore (fail \"a\" 1)"),
            ("", "sig val fail : why:string -> string -> 'a end", "let _r = fail \"a\" \"b\" in ()"),
            ("", "sig type t val make : by:int -> t end", "let _r = make 1 in ()"),
            ("", "sig type t = int -> int val make : by:int -> t end", "let _r = make 1 in ()"),
            ("", "sig type t val make : by:int -> t end with type t = int -> int", "let _r = make 1 2 in ()"),
            ("type v = Off | On", "sig type u end", "p (if On > Off then \"outer\" else \"inner\")"),
            ("type v = Off | On", "sig type u = On | Off end", "p (if On > Off then \"outer\" else \"inner\")"),
        ][self.rng.usize(..15)];
        let module = match self.rng.usize(..4) {
            0 => format!("module M = ({structure} : {signature})"),
            1 => {
                format!("module O : sig module M : {signature} end = struct module M = {structure} end module M = O.M")
            }
            2 => format!("module type T = {signature} module I = {structure} module M : T = I"),
            _ => format!("module M : {signature} = {structure}"),
        };
        let call = self.within("M", call);
        format!("let helper () = p \"outer\" in let open struct {before} {module} end in {call}; p \"after\"")
    }

    /// Polymorphic variants whose arguments only their types tell apart.
    pub(super) fn variants(&mut self) -> String {
        let types = "type access = Read | Write type phase = Write | Read \
            type request = { urgent : bool; signed : bool } type receipt = { signed : bool; urgent : bool }";
        let (ty, value, used) = [
            ("access", "(if flip () then Read else Write)", "(match x with Read -> p \"read\" | Write -> p \"write\")"),
            ("access list", "[ Write ]", "List.iter (fun (y : access) -> if y > Read then p \"write\") x"),
            ("request", "{ urgent = flip (); signed = flip () }", "(if x.signed then p \"signed\")"),
            ("(unit -> unit)", "optional", "x ()"),
            ("(a:int -> b:int -> unit)", "labelled", "x ~b:(p \"b\"; 1) ~a:(p \"a\"; 0)"),
            (
                "[ `Inner of access ]",
                "(`Inner Read)",
                "(match x with `Inner Read -> p \"read\" | `Inner _ -> p \"write\")",
            ),
        ][self.rng.usize(..6)];
        let (declared, whole) = match self.rng.usize(..3) {
            0 => (String::new(), format!("[ `Full of {ty} | `Empty ]")),
            1 => (format!("type full = [ `Full of {ty} ]"), "[ full | `Empty ]".to_owned()),
            _ => (format!("type whole = [ `Empty | `Full of {ty} ]"), "whole".to_owned()),
        };
        format!(
            "let open struct {types} {declared} end in let optional ?(o = p \"default\") () = o in \
             let labelled ~a ~b = p (if a < b then \"less\" else \"more\") in \
             let h : {whole} -> unit = function `Full x -> {used} | `Empty -> p \"empty\" in \
             h (if flip () then `Full {value} else `Empty)"
        )
    }
}
