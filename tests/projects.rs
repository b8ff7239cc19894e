//! Programs as people have them: several files, functors, the library's containers, and resources that are followed.
#![cfg(feature = "ocaml")]

use higman::{Error, Language, Reading, Source};

use crate::support::{closure, unlimited};

fn source(text: &str) -> Source {
    Source::new("main.ml", &format!("let p = print_endline let flip = Random.bool\n{text}"))
}

fn with_files(text: &str, files: &[(&str, &str)]) -> Source {
    files.iter().fold(source(text), |program, (name, text)| program.with_module(Source::new(name, text)))
}

fn assert_closures(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(closure(&source(text)), *expected, "{text}");
    }
}

/// All words of a program that has few.
fn words(source: &Source) -> Vec<String> {
    let language = Language::read(source, &Reading::default()).unwrap_or_else(|error| panic!("{error}"));
    language.words_so_far(20, 8, &unlimited()).words.iter().map(|word| word.join(" ")).collect()
}

fn refusal(source: &Source) -> String {
    let Err(Error::Syntax(fault)) = source.read() else { panic!("it was read") };
    fault.to_string()
}

#[test]
fn the_modules_that_are_used_run_first_and_once() {
    let files = [
        ("api.ml", "let () = print_endline \"api\" let call = Storage.save"),
        ("storage.ml", "let () = print_endline \"storage\" let save () = print_endline \"save\""),
        ("unused.ml", "this is no ( program"),
    ];
    assert_eq!(
        words(&with_files("let () = p \"main\"; Api.call (); Storage.save ()", &files)),
        ["storage api main save save"]
    );
    assert_eq!(
        words(&with_files("module Api = struct let call () = p \"own\" end let () = Api.call ()", &files)),
        ["own"]
    );
    assert_eq!(words(&with_files("", &files).with_entry("Storage.save")), ["storage save"]);
}

#[test]
fn an_interface_hides_names_and_a_module_may_extend_the_librarys() {
    let files = [
        ("log.ml", "let p _ = print_endline \"hidden\" let write () = p ()"),
        ("log.mli", "val write : unit -> unit"),
        ("list.ml", "include List let twice f l = iter f l; iter f l"),
    ];
    assert_eq!(words(&with_files("open Log let () = p \"own\"; write ()", &files)), ["own hidden"]);
    assert_eq!(words(&with_files("let () = List.twice p [ \"a\" ]", &files)), ["a a"]);
}

#[test]
fn a_fault_in_a_module_names_its_file() {
    let cycle = [("a.ml", "let x = B.y"), ("b.ml", "\nlet y = A.x")];
    let message = refusal(&with_files("let _ = A.x", &cycle));
    assert!(message.starts_with("b.ml:2:9") && message.contains("A → B → A"), "{message}");
    assert!(refusal(&with_files("let _ = A.x", &[("a.ml", "\n\nlet x = )")])).starts_with("a.ml:3:9: syntax error"));
    let twice = [("one/a.ml", "let x = 1"), ("two/a.ml", "let x = 2")];
    assert!(refusal(&with_files("let _ = A.x", &twice)).contains("is also in one/a.ml"));
}

#[test]
fn a_file_gives_an_unknown_function_its_model() {
    let text = "let () = Retry.twice (fun () -> p \"try\")";
    assert!(refusal(&source(text)).contains("define `twice` in a file retry.ml"));
    assert_eq!(words(&with_files(text, &[("retry.ml", "let twice f = f (); f ()")])), ["try try"]);
}

#[test]
fn what_has_no_model_is_refused_only_if_a_run_gets_there() {
    for part in ["object end", "[%log 1]", "(module List : Set.S)", "let rec l = 1 :: l in l"] {
        let text =
            |is_on: bool| format!("let on = {is_on} let f () = ignore ({part}) let () = if on then f (); p \"a\"");
        assert_eq!(closure(&source(&text(false))), "a?");
        assert!(refusal(&source(&text(true))).contains("not supported"), "{part}");
    }
    assert_closures(&[("class c = object end let%test _ = p \"test\"; true let () = p \"a\"", "a?")]);
}

#[test]
fn types_that_ocaml_accepts_are_accepted() {
    assert_closures(&[
        (
            "module F (A : sig type t end) : sig type elt val put : A.t -> elt val all : elt -> A.t list end = \
             struct type elt = A.t let put x = x let all x = [ x ] end \
             let f (type a) (x : a) = let module M = F (struct type t = a end) in M.all (M.put x) \
             let () = List.iter p (f \"a\")",
            "a?",
        ),
        ("let () = Graph.path () |> fun node -> if node.weight > 0 then p \"a\"", "a?"),
        ("external ( |> ) : 'a -> ('a -> 'b) -> 'b = \"%revapply\" let () = \"a\" |> p", "a?"),
    ]);
}

#[test]
fn tests_of_one_value_agree_and_those_of_a_mutable_one_do_not() {
    let ends = |between: &str, test: &str| {
        words(&source(&format!(
            "let main n = let r = ref n in if {test} then p \"lock\"; {between}; if {test} then p \"unlock\""
        )))
    };
    assert_eq!(ends("()", "n > 0"), ["", "lock unlock"]);
    assert_eq!(ends("r := Unix.getpid ()", "!r > 0").len(), 4);
    assert_eq!(
        words(&source("let main n = if n > 5 then (if n < 3 then p \"never\" else p \"large\")")),
        ["", "large"]
    );
    // Every comparison with `nan` is false.
    assert!(words(&source("let main x = if not (x < 1.0) && not (x >= 1.0) then p \"nan\"")).contains(&"nan".into()));
}

/// These are later than the compiler that `compiler/` asks.
#[test]
fn later_functions_call_as_their_manual_says() {
    let source = "(Seq.forever (fun () -> p \"next\"; 1))";
    for (text, word) in [
        (format!("let () = Seq.iter (fun _ -> p \"use\") (Seq.take 2 {source})"), "next use next use"),
        (format!("let _ = Seq.drop 2 {source} ()"), "next next next"),
        (format!("let s = Seq.memoize {source} let _ = s (), s ()"), "next"),
        (format!("let s = Seq.once {source} let _ = s (), s ()"), "next uncaught"),
        (format!("let _ = Seq.zip Seq.empty {source} (); Seq.zip {source} Seq.empty ()"), "next"),
        (format!("let _ = Seq.exists (fun n -> p \"test\"; n = 1) {source}"), "next test"),
        ("let _ = Seq.length (Seq.init 2 (fun _ -> p \"make\"))".to_owned(), "make make"),
        ("let () = Mutex.protect (Mutex.create ()) (fun () -> p \"work\")".to_owned(), "work"),
    ] {
        assert_eq!(words(&self::source(&text)), [word], "{text}");
    }
    assert_closures(&[
        (
            "let () = In_channel.with_open_text \"f\" (In_channel.fold_lines (fun () _ -> p \"line\") ())",
            "line* uncaught?",
        ),
        ("let () = Printexc.set_uncaught_exception_handler (fun _ _ -> p \"last\"); raise Exit", "last? uncaught?"),
    ]);
}

#[test]
fn a_handler_of_signals_is_named_as_assumed() {
    let input = source("let () = Sys.set_signal 2 (Signal_handle (fun _ -> p \"signal\"))").read().unwrap();
    assert!(input.program().unwrap().assumed().iter().any(|assumed| assumed.reason.contains("never to call")));
}

fn tracked(text: &str) -> Source {
    source(text).with_track(&["open_in", "Unix.pipe"]).with_events(&["close_in", "Unix.close"])
}

#[test]
fn each_resource_has_its_own_word() {
    let two = "let main () = let a = open_in \"a\" in let b = try open_in \"b\" with e -> close_in a; raise e in";
    assert_eq!(words(&tracked(&format!("{two} close_in a; p \"silent\"; close_in b"))), ["open_in close_in"]);
    assert_eq!(
        words(&tracked(&format!("{two} close_in a; close_in a; ignore b"))),
        ["open_in", "open_in close_in", "open_in close_in close_in"]
    );
    assert_eq!(
        words(&tracked("let main () = let r, w = Unix.pipe () in Unix.close r; ignore w")),
        ["Unix.pipe", "Unix.pipe Unix.close"]
    );
    let channel =
        tracked("let main () = let r, w = Unix.pipe () in Unix.close w; close_in (Unix.in_channel_of_descr r)");
    assert!(words(&channel).contains(&"Unix.pipe close_in".into()));
    assert!(words(&tracked("let () = close_in stdin")).is_empty());
}

#[test]
fn a_resource_that_the_entry_returns_is_told_from_one_that_it_loses() {
    let returning = |result: &str| {
        words(&tracked(&format!("let main name = let c = open_in name in {result}")).with_returned(true))
    };
    for result in ["(name, Some c)", "ref c", "fun () -> close_in c"] {
        let text = if result.starts_with("fun") { format!("Some ({result})") } else { result.to_owned() };
        assert_eq!(returning(&text), ["open_in returned"], "{result}");
    }
    assert_eq!(returning("[| c |]"), ["open_in", "open_in returned"]);
    assert_eq!(returning("ignore c; Some ([| name |], fun () -> open_in name)"), ["open_in"]);
    let quiet = tracked("let main name = open_in name");
    assert_eq!(words(&quiet), ["open_in"]);
    assert!(quiet.read().unwrap().notes().iter().any(|note| note.to_string().contains("the option `returned`")));
}

#[test]
fn the_trace_of_a_leak_has_the_place_of_the_resource_and_of_the_exception() {
    let files =
        [("files.ml", "let first name =\n let c = open_in name in\n let line = input_line c in\n close_in c; line")];
    let input = with_files("let main = Files.first", &files)
        .with_track(&["open_in"])
        .with_events(&["close_in"])
        .read()
        .unwrap();
    let trace = input.program().unwrap().trace(&["open_in"], &Reading::default(), &unlimited()).unwrap().unwrap();
    let places = trace.events.iter().chain(&trace.raised).map(|event| (&*event.file, event.line, &*event.letter));
    assert_eq!(places.collect::<Vec<_>>(), [("files.ml", 2, "open_in"), ("files.ml", 3, "uncaught")]);
}
