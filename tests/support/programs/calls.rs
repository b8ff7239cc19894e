//! Scenes about calls: labels, partial calls, operators, formats, and library functions that raise.

use super::{UNKNOWN_RESULTS, Writer};

/// Last expressions of a function, and whether their type is a variable. A call cannot leave out its labels then.
const ENDINGS: &[(&str, bool)] = &[
    ("()", false),
    ("1", false),
    ("`Done", false),
    ("[]", false),
    ("Buffer.clear (Buffer.create 1)", false),
    ("Hashtbl.reset (Hashtbl.create 1)", false),
    ("Printf.ifprintf () \"%d\" 1", false),
    ("Printf.sprintf \"%s\" \"a\"", false),
    ("String.uppercase_ascii \"a\"", false),
    ("List.iter ignore []", false),
    ("while true do raise Stop done", false),
    ("(raise Stop : unit)", false),
    ("(let r = if true then ref [] else ref [] in r)", false),
    ("raise Stop", true),
    ("failwith \"no\"", true),
    ("List.hd []", true),
    ("Printf.ksprintf failwith \"%d\" 1", true),
];

/// Calls that may raise, with `S` for a string and `N` for an integer.
const RAISING: &[&str] = &[
    "int_of_string S",
    "float_of_string S",
    "bool_of_string S",
    "Int64.of_string S",
    "String.sub S N N",
    "S.[N]",
    "String.index S '1'",
    "String.index_from S N '1'",
    "String.make N 'a'",
    "Bytes.set (Bytes.of_string S) N 'a'",
    "Bytes.blit_string S N (Bytes.create 2) N N",
    "Bytes.get_int16_le (Bytes.make N 'a') N",
    "Buffer.add_substring (Buffer.create 1) S N N",
    "Buffer.nth (Buffer.create 1) N",
    "StringLabels.sub S ~len:N ~pos:N",
    "Char.chr N",
    "Array.make N 0",
    "Array.sub [| 1; 2 |] N N",
    "List.nth [ 1 ] N",
    "Filename.chop_extension S",
    "Sys.getenv S",
    "Int32.div 1l (Int32.of_int N)",
    "Uchar.of_int N",
    "Scanf.sscanf S \"%d\" (fun _ -> p \"scanned\")",
    "(let t = Hashtbl.create 1 in Hashtbl.add t 1 (); Hashtbl.find t N)",
    "(let module M = Map.Make (Int) in M.find N (M.singleton 1 ()))",
    "(let module M = Set.Make (Int) in M.choose (M.remove N (M.singleton 1)))",
    "Stream.next (Stream.of_string S)",
    "open_in (\"/no/such/\" ^ S)",
    "Unix.stat (\"/no/such/\" ^ S)",
    "(let c = open_in \"all.ml\" in close_in c; input_line c)",
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    Labelled,
    Optional,
}

impl Writer {
    /// A function with any mix of parameters, and a call of it: with its labels in any order and in steps, or without.
    pub(super) fn labels(&mut self) -> String {
        let mut kinds: Vec<Kind> = (0..self.rng.usize(1..4))
            .map(|_| [Kind::Plain, Kind::Labelled, Kind::Optional][self.rng.usize(..3)])
            .collect();
        kinds.push(if kinds.contains(&Kind::Optional) || self.rng.bool() { Kind::Plain } else { Kind::Labelled });
        let (ending, is_variable) = ENDINGS[self.rng.usize(..ENDINGS.len())];
        let mut function = format!("p \"body\"; {ending}");
        for (at, kind) in kinds.iter().enumerate().rev() {
            let parameter = match kind {
                Kind::Plain => self.one(&["(_ : int)", "_", "_x", "(_x : int)", "(_ as _x)", "(0 | 1)"]).to_owned(),
                Kind::Labelled if self.rng.bool() => format!("~l{at}"),
                Kind::Labelled => format!("~(l{at} : int)"),
                Kind::Optional if self.rng.bool() => format!("?(l{at} = {})", self.noisy()),
                Kind::Optional => format!("?(l{at} : int option)"),
            };
            function = match self.rng.usize(..8) {
                0 => format!("(fun {parameter} -> {function} : _)"),
                1 => format!("p \"stage\"; fun {parameter} -> {function}"),
                2 => format!("let open List in fun {parameter} -> {function}"),
                3 if *kind == Kind::Plain => format!("function {parameter} -> {function}"),
                _ => format!("fun {parameter} -> {function}"),
            };
        }
        let definition = match self.rng.usize(..4) {
            0 => format!("let module M = struct let f = {function} end in let f = M.f"),
            1 => format!("let g = {function} in let f = g"),
            _ => format!("let f = {function}"),
        };
        if self.rng.usize(..3) == 0 {
            let needed = kinds.iter().filter(|&&kind| kind != Kind::Optional).count();
            let arguments: Vec<String> = (0..needed).map(|_| self.noisy()).collect();
            return format!("{definition} in let _r = f {} in p \"after\"", arguments.join(" "));
        }
        // An optional argument comes before the plain one that would leave it out.
        let (mut early, mut late) = (Vec::new(), Vec::new());
        for (at, kind) in kinds.iter().enumerate() {
            match kind {
                Kind::Plain => late.push(self.noisy()),
                Kind::Labelled => late.push(format!("~l{at}:{}", self.noisy())),
                Kind::Optional if self.rng.bool() => early.push(format!("~l{at}:{}", self.noisy())),
                Kind::Optional => {}
            }
        }
        self.rng.shuffle(&mut late);
        early.append(&mut late);
        let (first, rest) = early.split_at(self.rng.usize(1..=early.len()));
        let rest = if rest.is_empty() || is_variable && self.rng.bool() {
            "()".to_owned()
        } else {
            format!("h {}", rest.join(" "))
        };
        format!("{definition} in let h = f {} in p \"between\"; let _r = {rest} in p \"after\"", first.join(" "))
    }

    pub(super) fn library_labels(&mut self) -> String {
        let (function, arguments): (&str, &[&str]) = [
            ("StringLabels.sub", &["(@; \"abcd\")", "~pos:(@; 1)", "~len:(@; 2)"][..]),
            ("ListLabels.fold_left", &["~f:(@; fun a _ -> p \"step\"; a)", "~init:(@; 0)", "(@; [ 1 ])"]),
            ("StdLabels.List.iter", &["~f:(@; fun _ -> p \"step\")", "(@; [ 1; 2 ])"]),
            ("Option.fold", &["~none:(@; ())", "~some:(@; fun () -> p \"some\")", "(@; Some ())"]),
            ("Fun.protect", &["~finally:(@; fun () -> p \"finally\")", "(@; fun () -> p \"work\")"]),
            ("MoreLabels.Hashtbl.replace", &["(@; Hashtbl.create 1)", "~key:(@; 1)", "~data:(@; 2)"]),
            ("Result.compare", &["~ok:(@; fun _ _ -> p \"ok\"; 0)", "~error:(@; compare)", "(@; Ok 1)", "(Ok 2)"]),
        ][self.rng.usize(..7)];
        let mut arguments: Vec<String> =
            arguments.iter().map(|own| own.replace('@', &format!("p \"{}\"", self.name()))).collect();
        self.rng.shuffle(&mut arguments);
        let (first, rest) = arguments.split_at(self.rng.usize(1..=arguments.len()));
        format!("let h = {function} {} in p \"between\"; ignore (h {})", first.join(" "), rest.join(" "))
    }

    /// The operators that the compiler knows, under their own names and under others.
    pub(super) fn operators(&mut self) -> String {
        let (operator, ty, left, right) = [
            ("&&", "bool -> bool -> bool", "flip ()", "(p \"right\"; true)"),
            ("||", "bool -> bool -> bool", "flip ()", "(p \"right\"; false)"),
            ("|>", "'a -> ('a -> 'b) -> 'b", "(p \"left\"; 1)", "(p \"right\"; fun _ -> p \"call\")"),
            ("@@", "('a -> 'b) -> 'a -> 'b", "(p \"left\"; fun _ -> p \"call\")", "(p \"right\"; 1)"),
        ][self.rng.usize(..4)];
        let (infix, prefix) =
            (format!("ignore ({left} {operator} {right})"), format!("{left} {right}").replace("flip ()", "(flip ())"));
        let tuple = "p \"one\", p \"two\"";
        match self.rng.usize(..11) {
            0 => format!("let ( {operator} ) = ( {operator} ) in {infix}"),
            1 => format!("let ( >> ) = ( {operator} ) in ignore ({left} >> {right})"),
            2 => format!("ignore (Stdlib.( {operator} ) {prefix})"),
            3 => format!("let module M : sig val ( {operator} ) : {ty} end = Stdlib in M.({infix})"),
            4 => format!("let module M = struct include Bool end in M.({infix})"),
            5 => format!("let module M : module type of Bool = Bool in let open M in {infix}"),
            6 => format!("let h = ( {operator} ) in ignore (h {prefix})"),
            7 => format!("match List.({tuple}) with (), () -> ()"),
            8 => format!("match ({tuple} : _ * _) with (), () -> ()"),
            9 => format!(
                "let (), _ = {} in ()",
                self.one(&["List.(@)", "(@ : _)", "let open List in @", "(); @"]).replace('@', tuple)
            ),
            _ => infix,
        }
    }

    /// A format with printers, whose arguments come in two steps.
    pub(super) fn formats(&mut self) -> String {
        let (function, result) = [
            ("Printf.sprintf", "\"\""),
            ("Printf.ksprintf (fun _ -> p \"then\")", "\"\""),
            ("Printf.bprintf (Buffer.create 1)", "()"),
            ("Printf.ifprintf ()", "()"),
            ("Printf.ikfprintf (fun _ -> p \"then\") ()", "()"),
            ("Printf.kbprintf (fun _ -> p \"then\") (Buffer.create 1)", "()"),
            ("Format.asprintf", "()"),
            ("Format.kasprintf (fun _ -> p \"then\")", "()"),
            ("(fun f -> Format.kdprintf (fun k -> p \"then\"; k Format.str_formatter) f)", "()"),
            ("(fun f -> Printf.sprintf (\"%%\" ^^ f ^^ \"!\"))", "\"\""),
        ][self.rng.usize(..10)];
        let (mut format, mut arguments) = (String::new(), Vec::new());
        for _ in 0..self.rng.usize(..4) {
            let printer = |parameters: &str, name: String| format!("(fun {parameters} -> p \"{name}\"; {result})");
            let (conversion, own) = match self.rng.usize(..7) {
                0 => ("%a", vec![printer("_ _", self.name()), self.noisy()]),
                1 => ("%t", vec![printer("_", self.name())]),
                2 => ("%-*d", vec![self.noisy(), self.noisy()]),
                3 => ("%05.2f %S", vec!["1.0".to_owned(), "\"s\"".to_owned()]),
                4 => ("%Ld%c", vec!["1L".to_owned(), "'c'".to_owned()]),
                5 => ("100%% @[%!@]%,", Vec::new()),
                _ => ("%i", vec![self.noisy()]),
            };
            format += conversion;
            arguments.extend(own);
        }
        let (first, rest) = arguments.split_at(self.rng.usize(..=arguments.len()));
        format!("let h = {function} \"{format}\" {} in p \"between\"; ignore (h {})", first.join(" "), rest.join(" "))
    }

    /// A call of the library that may raise, with or without a handler.
    pub(super) fn raising_call(&mut self) -> String {
        let mut call = String::new();
        let written = self.one(RAISING);
        for (at, c) in written.char_indices() {
            let is_alone =
                !written[at + 1..].starts_with(char::is_alphabetic) && !written[..at].ends_with(char::is_alphabetic);
            let values: &[&str] = match c {
                'S' if is_alone => &["\"\"", "\"1\"", "\"12.ml\"", "\"true\"", "\"1.5\"", "(\"1\" ^ \"x\")"],
                'N' if is_alone => &["(-1)", "0", "0", "1", "1", "2", "300", "max_int"],
                _ => {
                    call.push(c);
                    continue;
                }
            };
            let (one, other) = (self.one(values), self.one(values));
            call += &if self.rng.bool() { one.to_owned() } else { format!("(if flip () then {one} else {other})") };
        }
        let call = format!("ignore ({call}); p \"returned\" {UNKNOWN_RESULTS}");
        match self.rng.usize(..5) {
            0 => format!("try {call} with Failure _ -> p \"failure\" | Not_found -> p \"not_found\""),
            1 => format!("try {call} with Invalid_argument _ | Sys_error _ -> p \"invalid\""),
            2 => format!("let h () = {call} in try h () with e -> p \"cleanup\"; raise e"),
            3 => format!("Fun.protect ~finally:(fun () -> p \"finally\") (fun () -> {call})"),
            _ => call,
        }
    }
}
