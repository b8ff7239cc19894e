//! OCaml programs: what is exact, what is abstracted and what is refused. `compiler/` checks against `ocamlc`.
#![cfg(feature = "ocaml")]

use crate::support::generate::for_seeds;
use crate::support::{decided, programs, steps, unlimited};
use higman::export::{Abstraction, Format};
use higman::{DeadEnds, Engine, Error, Input, Language, Letters, Reading, Source};

const HEADER: &str = "let p = print_endline let flip = Random.bool\n";

fn source(text: &str) -> Source {
    Source::new("in.ml", &format!("{HEADER}{text}"))
}

fn language(input: &Input) -> Language {
    Language::of_input(input, &Reading::default()).unwrap()
}

/// The closure, and the lines at which the model abstracts, not counting the header.
fn model(source: &Source) -> (String, Vec<usize>) {
    let input = source.read().unwrap_or_else(|error| panic!("{error}"));
    let mut lines: Vec<usize> = input.program().unwrap().abstracted().iter().map(|place| place.line - 1).collect();
    lines.dedup();
    (language(&input).closure(Engine::Auto, &unlimited()).exact().unwrap().to_string(), lines)
}

fn assert_exact(cases: &[(&str, &str)]) {
    for (text, closure) in cases {
        assert_eq!(model(&source(text)), (closure.to_string(), vec![]), "{text}");
    }
}

#[test]
fn parts_run_in_the_order_of_ocamlc() {
    assert_exact(&[
        ("let f _ _ = p \"f\" let () = (p \"g\"; f) (p \"a\") (p \"b\")", "b? a? g? f?"),
        ("let _ = (p \"a\", [ p \"b\"; p \"c\" ])", "c? b? a?"),
        ("let () = match p \"a\", p \"b\" with _ -> ()", "a? b?"),
        ("let () = match p \"a\", p \"b\" with _ -> () | exception Exit -> ()", "b? a?"),
        ("let () = let x, _ = p \"a\", p \"b\" in let (), _ = p \"c\", p \"d\" in x", "b? a? c? d?"),
        ("type r = { a : unit; b : unit } let _ = { b = p \"b\"; a = p \"a\" }", "b? a?"),
        ("let f ~a ~b = () let () = f ~b:(p \"b\") ~a:(p \"a\")", "b? a?"),
        ("let f ?(x = p \"x\") () () = () let () = let g = f () in p \"g\"; g ()", "g? x?"),
        ("let f ?(x = 1) (Some _) _ = x let _ = f None let () = p \"a\"", "uncaught?"),
        ("let\u{a0}() =\u{2003}p \"a\"", "a?"),
        ("let f (Some _) _ = () let _ = let g = f None in p \"g\"; g ()", "uncaught?"),
    ]);
}

#[test]
fn finite_data_and_functions_are_exact() {
    assert_exact(&[
        ("let twice f x = f (f x) let () = twice twice twice (fun () -> p \"a\") ()", "a{0,16}"),
        (
            "let rec f k = if flip () then (p \"a\"; f (fun b -> p \"b\"; k (not b))) else k true\nlet () = f (fun b -> if b then p \"even\")",
            "a* b* even?",
        ),
        (
            "let rec f : 'a. int -> 'a -> unit = fun n x -> if n > 0 then (p \"a\"; f (n - 1) (x, x)) let () = f 2 ()",
            "a? a?",
        ),
        ("let main (x : bool option) = if x = None then p \"a\"; if x <> None then p \"b\"", "a? | b?"),
        ("let () = List.iter p [ \"a\"; \"b\" ]; p (List.assoc 404 [ (200, \"ok\"); (404, \"gone\") ])", "a? b? gone?"),
        ("let f () = let n = ref 0 in while !n < 2 do p \"a\"; incr n done let () = f (); f ()", "a{0,4}"),
        ("let l = lazy (p \"a\") let () = p \"b\"; Lazy.force l; Lazy.force l", "b? a?"),
        (
            "let q = Queue.create () let () = Queue.add \"a\" q; Queue.add \"b\" q; Queue.iter p q; p (Queue.pop q)",
            "a? b? a?",
        ),
        ("let () = match `A 1 with `B -> p \"b\" | `A n -> if 6 / n = 6 then p \"a\"", "a?"),
        ("let log f = Printf.printf (f ^^ \"!\") let () = log \"%d\" 1; log \"\"; p \"a\"", "a?"),
        ("let () = Fun.protect ~finally:(fun () -> p \"never\") (fun () -> p \"a\"; exit 0)", "a?"),
        (
            "let f () = p \"outer\" module M : sig end = struct let f () = p \"inner\" end open M let () = f ()",
            "outer?",
        ),
        (
            "type a = { x : int } type b = { y : int; x : int } let f (r : a) = r.x let () = if f { x = 1 } = 1 then p \"a\"",
            "a?",
        ),
        ("let () = print_string \"a\\n\"; print_string \"\\n\"; p \"\\x62\\\n   c\"; p {|\\n|}", "a? bc? \"\\\\n\"?"),
    ]);
}

#[test]
fn each_use_of_a_local_exception_is_another_one() {
    let text = "let rec f outer = let exception E in match outer with
        | None -> (try f (Some (fun () -> raise E)) with E -> p \"outer\")
        | Some k -> (try k () with E -> p \"inner\")
        let () = f None";
    assert!(language(&source(text).read().unwrap()).contains(&["outer"], &unlimited()).unwrap());
}

#[test]
fn a_guess_that_no_run_reaches_is_no_abstraction() {
    // Any number of these functions could count past the bound, but there are never more than five.
    let text = "let n = ref 0
        let rec wrap i k = if i < 5 && flip () then wrap (i + 1) (fun () -> k (); incr n) else k
        let () = wrap 0 ignore (); if !n > 5 then p \"many\" else p \"few\"";
    assert_exact(&[(text, "few?")]);
}

#[test]
fn abstraction_adds_runs_and_names_its_line() {
    for (text, closure, line) in [
        ("let () =\n if read_int () > 0 then p \"a\"", "a? | uncaught?", 2),
        ("let () = for _ = 1 to 40 do p \"a\" done", "a*", 1),
        ("let () =\n\n p (\"a\" ^ \"b\")", "print?", 3),
        ("let a = [| \"a\"; \"b\" |]\nlet () = p a.(0)", "a? | b?", 2),
        (
            "external poke : bool ref -> unit = \"c\"\nlet r = ref false\nlet () = poke r; if !r then p \"a\"",
            "poke? a?",
            3,
        ),
        ("let rec l () = if flip () then [] else \"a\" :: l ()\nlet () = List.iter p (l ())", "a*", 2),
    ] {
        assert_eq!(model(&source(text)), (closure.to_owned(), vec![line]), "{text}");
    }
    assert_eq!(
        model(&source("let () = for _ = 1 to 40 do p \"a\" done").with_ints(40)),
        ("a{0,40}".to_owned(), vec![])
    );
}

#[test]
fn options_choose_the_entry_and_the_events() {
    let text = "module M = struct let step () () = p \"a\" let via step = step () () let run b = if b then via step end
        let make () = p \"m\"; fun () -> ()
        let () = ignore (make ()); let open Mutex in lock (create ())";
    let events = ["step", "Mutex.lock", "make", "typo"];
    let source = source(text).with_entry("M.run").with_events(&events);
    assert_eq!(model(&source).0, "make? m? \"Mutex.lock\"? step? a?");
    let notes = source.read().unwrap().notes().join("\n");
    assert!(notes.contains("`events` names `typo`"), "{notes}");
    assert!(source.with_entry("M.rum").read().unwrap_err().to_string().contains("did you mean `run`?"));
}

#[test]
fn a_function_that_nothing_calls_gets_a_note() {
    for (text, name) in [("let main () = p \"a\" let other = 1", "main"), ("let check n = assert (n > 0)", "check")] {
        assert!(source(text).read().unwrap().notes()[0].contains(&format!("`entry = {name}` runs it")), "{text}");
    }
    assert!(source("let main () = () let () = main ()").read().unwrap().notes().is_empty());
}

#[test]
fn what_is_wrong_or_left_out_is_refused_with_its_place() {
    for (text, place, message) in [
        ("let f x =\n  let y = 1\n  y\n\nlet g = 2", (5, 1), "syntax error at `let`"),
        ("let x = if true then (); 1 else 2", (1, 28), "syntax error at `else`"),
        ("let x = 1\n(* (* *)", (2, 1), "comment never ends"),
        ("let method = 1", (1, 5), "syntax error at `method`"),
        ("let x = 1 + \"a\"", (1, 13), "the type `string`, where `int` is expected"),
        ("let r = ref None let () = r := Some 1; r := Some true", (1, 50), "type error"),
        ("let f x = x x", (1, 13), "type error"),
        ("let () = print_endlin \"a\"", (1, 10), "did you mean `print_endline`?"),
        ("let o = object end", (1, 9), "objects and classes"),
        ("let f () = (module List : Set.S) let _ = f ()", (1, 12), "first-class modules"),
        ("let rec ones = 1 :: ones", (1, 9), "recursive values"),
        ("let () = let%lwt x = y in x", (1, 14), "syntax extensions"),
        ("let () = Timer.after ignore", (1, 10), "define `after` in a file timer.ml"),
        ("let r = ref [] let () = Thread.share r; r := [ ignore ]", (1, 25), "`Thread.share` is handed a function"),
        ("let main f = f (fun () -> ())", (1, 5), "is handed a function"),
        ("module S = Heap.Make (struct let compare _ _ = 0 end)", (1, 12), "is handed `compare`"),
    ] {
        let Err(Error::Syntax(fault)) = Source::new("in.ml", text).read() else { panic!("{text}") };
        assert!((fault.line, fault.column) == place && fault.to_string().contains(message), "{fault}");
    }
}

#[test]
fn deep_programs_overflow_no_stack() {
    let count = 3000;
    for text in [
        format!("let () = {}p \"a\"{}", "(ignore (".repeat(count), "))".repeat(count)),
        format!("let () = {}p \"a\"", "let _ = 1 in if false then () else ".repeat(count)),
        format!("let () = match [ {} ] with [] -> () | _ -> p \"a\"", "0; ".repeat(count)),
        format!("{}let () = p \"a\"{}", "module M = struct ".repeat(count), " end".repeat(count)),
    ] {
        let small = std::thread::Builder::new().stack_size(256 << 10);
        assert_eq!(small.spawn(move || model(&source(&text)).0).unwrap().join().unwrap(), "a?");
    }
}

#[test]
fn long_programs_stay_exact() {
    let lines = |count: usize, line: &dyn Fn(usize) -> String| (1..=count).map(line).collect::<Vec<_>>().join("\n");
    let stages = lines(40, &|i| {
        format!(
            "let rec f{i} k = if flip () then (p \"a\"; f{i} (fun () -> p \"b\"; k ())) else k let () = f{i} ignore (); p \"c\""
        )
    });
    let flags = lines(60, &|i| format!("let r{i} = ref false let f{i} () = r{i} := flip (); if !r{i} then p \"a\""));
    let calls = lines(60, &|i| format!("f{i} ();"));
    let wrappers =
        lines(24, &|i| format!("let f{i} k = if flip () then f{0} k else f{0} (fun () -> p \"a\"; k ())", i - 1));
    let (names, arms) = (lines(3000, &|i| format!("| C{i}")), lines(2999, &|i| format!("| C{i} -> f C{}", i + 1)));
    assert_exact(&[
        (&stages, &["a* b* c?"; 40].join(" ")),
        (&format!("{flags}\nlet main () = {calls} ()"), "a{0,60}"),
        (&format!("let f0 k = k ()\n{wrappers}\nlet () = f24 ignore"), "a{0,24}"),
        (&format!("type t = {names} let rec f = function {arms} | _ -> p \"a\" let () = f C1"), "a?"),
    ]);
}

#[test]
fn a_trace_has_the_line_of_each_event_and_guesses_only_if_it_must() {
    let text = "let fail () =\n failwith \"no\"\nlet () =\n if read_int () > 0 then p \"b\"\nlet () = p \"a\"; fail ()";
    let trace = |text: &str, word: &[&str]| {
        let input = source(text).read().unwrap();
        let found = input.program().unwrap().trace(word, &Reading::default(), &unlimited()).unwrap()?;
        Some((found.events.iter().map(|event| event.line - 1).collect::<Vec<_>>(), found.abstracted.len()))
    };
    assert_eq!(trace(text, &["b", "a", "uncaught"]), Some((vec![4, 5, 2], 1)));
    assert_eq!(trace(text, &["a"]), None);
    assert_eq!(trace("let () = if flip () && read_int () > 0 then p \"a\"\n else p \"a\"", &["a"]), Some((vec![2], 0)));
}

#[test]
fn explanations_name_functions_and_lines() {
    let input = source("\nlet rec serve () =\n p \"a\"; serve ()\nlet () = serve ()").read().unwrap();
    assert_eq!(language(&input).dead_ends(&unlimited()), DeadEnds::Some(Some("serve".to_owned())));
    let prefixes = Language::of_input(&input, &Reading::default().with_prefixes(true)).unwrap().to_scheme();
    let mut explanation = prefixes.explain_diagonal(Letters::Each(&["a"]), &unlimited()).unwrap().explanation;
    input.locate(&mut explanation, &["a"]);
    assert_eq!(explanation.evidence[1..], ["serve is defined on line 3", "a is written on line 4 in serve"]);
}

#[test]
fn every_export_says_that_the_model_is_abstracted() {
    let input = source("let () = if read_int () > 0 then p \"a\"").read().unwrap();
    let (closure, places) =
        (language(&input).closure(Engine::Auto, &unlimited()), input.program().unwrap().abstracted());
    use Format::*;
    for format in [Regex, Pcre, Ideals, Forbidden, Dot, Promela, Smtlib, Mata, Hrs, Json] {
        let write =
            |places| Abstraction::closure(&closure).with_abstracted(places).write(format, &unlimited()).unwrap();
        let sign =
            if format == Json { "\"abstracted\":[{\"file\":\"in.ml\",\"line\":2" } else { "ABSTRACTED at line 2" };
        assert!(write(places).contains(sign) && write(&[]) == write(places), "{}", write(places));
    }
}

#[test]
fn the_scheme_of_a_program_reads_back_with_the_same_words() {
    for_seeds(60, 90, |seed| {
        let input = Source::new("in.ml", &programs::program(seed, seed % 2 == 0)).read().unwrap();
        let own = language(&input);
        let again: Language = input.scheme().to_string().parse().unwrap();
        let words = own.words_so_far(5, 30, &steps(5_000_000)).words;
        words
            .iter()
            .all(|word| decided(again.contains(word, &steps(5_000_000))).inspect(|holds| assert!(holds)).is_some())
    });
}
