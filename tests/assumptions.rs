//! What the model of a program takes for granted, which exceptions it has, and that each answer says so.
#![cfg(feature = "ocaml")]

use crate::support::{closure, unlimited};
use higman::{Language, Reading, Source};

fn source(text: &str) -> Source {
    Source::new("in.ml", &format!("let p = print_endline\n{text}"))
}

fn assert_closures(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(closure(&source(text)), *expected, "{text}");
    }
}

/// The names, and the lines, not counting the header.
fn assumed(source: &Source) -> Vec<(String, usize)> {
    source.read().unwrap().program().unwrap().assumed().iter().map(|own| (own.name.clone(), own.line - 1)).collect()
}

#[test]
fn the_library_raises_what_its_manual_says() {
    assert_closures(&[
        (r#"let () = ignore (read_line ()); p "a""#, "a? | uncaught?"),
        (r#"let () = try ignore (read_line ()) with End_of_file -> p "a" | Sys_error _ -> p "b""#, "a? | b?"),
        (r#"let () = try ignore (int_of_string "x") with Stdlib.Failure _ -> p "a""#, "a?"),
        (r#"let () = ignore (int_of_string "12", String.sub "abc" 1 2); p "a""#, "a?"),
        (r#"let () = try ignore (Unix.dup Unix.stdin) with Unix.Unix_error _ -> p "a""#, "a?"),
        (r#"let m = Mutex.create () let () = Mutex.lock m; flush stdout; Mutex.unlock m; p "a""#, "a?"),
    ]);
}

#[test]
fn other_functions_raise_where_that_is_seen() {
    assert_closures(&[
        (r#"let () = Store.save (); p "a""#, "a?"),
        (r#"exception E let save () = Store.save () let () = try save () with E -> p "a""#, "a?"),
        (r#"external save : unit -> unit = "c" let () = try save () with _ -> p "a""#, "save?"),
        (r#"let main body = p "a"; body (); p "b""#, "a? (b|uncaught)?"),
    ]);
}

#[test]
fn options_say_which_functions_raise() {
    let external = source(r#"external save : unit -> unit = "c" let () = save (); p "a""#);
    assert_eq!(closure(&external.with_raises(&["save"])), "save? (a|uncaught)?");
    let library = source(r#"let () = ignore (read_line ()); p "a""#);
    assert_eq!(closure(&library.with_never_raises(&["read_line"])), "a?");
    let argument = source(r#"let main body = body (); p "a""#);
    assert_eq!(closure(&argument.with_never_raises(&["body"])), "a?");
}

#[test]
fn a_format_is_an_event_on_request() {
    let text = r#"let say = Printf.printf "got %d\n%!" let () = p "a"; say 1"#;
    assert_eq!(closure(&source(text)), "a?");
    assert!(source(text).read().unwrap().notes().join("").contains("the option `printf`"));
    assert_eq!(closure(&source(text).with_printf(true)), r#"a? "got %d"?"#);
}

#[test]
fn each_function_without_a_model_that_a_run_calls_is_assumed() {
    let text = "let unused () = Store.drop ()\nlet () = List.iter p [ \"a\" ];\n Store.save ()";
    assert_eq!(assumed(&source(text)), [("Store.save".to_owned(), 3)]);
    assert_eq!(assumed(&source(r#"let () = p "a""#)), []);
}

#[test]
fn names_and_labels_mean_what_they_do_to_the_compiler() {
    assert_closures(&[
        (r#"let write ~fd ~data = p "write" let () = p "close"; write 1 2"#, "close? write?"),
        (r#"let printf _ = p "own" open Printf let () = printf "x"; p "a""#, "a?"),
        (r#"let f () = p "a" module M : sig end = struct let f () = p "b" end open M let () = f ()"#, "a?"),
        (r#"let () = try raise Pervasives.Exit with Exit -> p "a" | Pervasives.Exit -> p "b""#, "b?"),
        (r#"let () = try invalid_arg "x" with Stdlib.Invalid_argument _ -> p "a""#, "a?"),
    ]);
}

#[test]
fn a_name_that_an_unknown_module_may_hide_has_both_readings() {
    let text = r#"let step () = p "a" open Store let () = step ()"#;
    let input = source(text).read().unwrap();
    assert_eq!(input.program().unwrap().abstracted().len(), 1);
    let words = Language::of_input(&input, &Reading::default()).unwrap().words(5, 5, &unlimited()).unwrap().words;
    assert_eq!(words, [vec![], vec!["a"]]);
}

#[test]
fn an_operator_that_fits_only_as_that_of_an_opened_module_is_taken_for_it() {
    let text = r#"open Path let check name = ignore (root / name); invalid_arg ("no " ^ name) let () = check "a""#;
    assert_eq!(closure(&source(text)), "uncaught?");
    assert!(assumed(&source(text)).iter().any(|(name, _)| name.contains('/')));
}
