//! How the command line reads a question and a second input, and what it says that an answer rests on.
#![cfg(all(feature = "cli", feature = "ocaml"))]

use crate::support::{Run, higman};
use serde_json::{Value, json};

fn run(files: &[(&str, &str)], arguments: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    higman(folder.path(), arguments, "")
}

fn answer(files: &[(&str, &str)], arguments: &str) -> Value {
    let run = run(files, &format!("{arguments} --format json"));
    serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{run:?}"))
}

const LOCKING: [(&str, &str); 1] = [("in.ml", "let m = Mutex.create ()\nlet () = Mutex.lock m; Store.save ()")];

#[test]
fn every_format_names_what_was_assumed() {
    for format in ["text", "json", "regex", "pcre", "dot", "promela", "smtlib", "mata", "ideals", "forbidden"] {
        let run = run(&LOCKING, &format!("closure in.ml --events Mutex.lock --format {format}"));
        assert!(run.out.replace(['\\', '[', ']'], "").contains("Store.save"), "{run:?}");
        assert!(!run.out.contains("the exact"), "{run:?}");
    }
    let assumed = &answer(&LOCKING, "check in.ml --within .*")["assumed"];
    let entry = assumed.as_array().unwrap().iter().find(|entry| entry["name"] == "Store.save").unwrap();
    assert_eq!((&entry["file"], &entry["line"]), (&json!("in.ml"), &json!(2)));
}

#[test]
fn a_dotted_letter_needs_no_quotes() {
    assert_eq!(run(&LOCKING, "check in.ml --events Mutex.lock --within Mutex.lock").code, Some(0));
}

#[test]
fn a_letter_that_the_input_lacks_gets_its_nearest_name_and_fails_if_strict() {
    let files = [("in.hrs", "S -> close e.")];
    for question in ["--subword clsoe", "--word clsoe", "--within clsoe"] {
        let noted = run(&files, &format!("check in.hrs {question}"));
        assert!(noted.code == Some(1) && noted.err.contains("`close`"), "{noted:?}");
        let strict = run(&files, &format!("check in.hrs {question} --strict"));
        assert!(strict.code == Some(2) && strict.out.is_empty(), "{strict:?}");
    }
    assert_eq!(run(&files, "check in.hrs --subword close --strict").code, Some(0));
}

#[test]
fn a_guessed_reading_fails_if_strict() {
    let files = [("in.y", "%%\ns: A;")];
    assert_eq!(run(&files, "closure in.y").code, Some(0));
    assert_eq!(run(&files, "closure in.y --strict").code, Some(2));
}

#[test]
fn prefixes_are_those_of_the_input_and_not_of_the_property() {
    let files = [("in.hrs", "S -> a (b e)."), ("whole.regex", "ab"), ("any.regex", "(ab?)?")];
    assert_eq!(run(&files, "check in.hrs --prefixes --within-file whole.regex").code, Some(1));
    assert_eq!(run(&files, "check in.hrs --prefixes --within-file any.regex").code, Some(0));
}

#[test]
fn prefixes_keep_the_letters_before_a_dead_end() {
    for (name, text) in [
        ("in.att", "0 1 a\n1 2 b\n0\n"),
        ("in.pda", "start p Z\naccept f\np, a, Z -> q, ε\nq, b, ε -> r, ε\n"),
        ("in.ig", "S -> a b A[f]\nA[g] -> c\n"),
        ("in.g4", "grammar G; s : a b W ; a : 'a' ; b : 'b' ; W : ' ' -> skip ;"),
    ] {
        assert_eq!(answer(&[(name, text)], &format!("closure {name} --prefixes"))["regex"], "a? b?", "{text}");
    }
}

#[test]
fn a_dot_ranges_over_the_letters_of_the_other_input() {
    let files = [("in.gbnf", "root ::= [^a]"), ("events.hrs", "S -> open e."), ("any.regex", ".")];
    assert_eq!(run(&files, "check events.hrs --within-file any.regex").code, Some(0));
    assert_eq!(run(&files, "check events.hrs --within-file in.gbnf").code, Some(0));
}

#[test]
fn equal_closures_come_with_a_word_that_only_one_language_has() {
    let files = [("even.regex", "(aa)*"), ("all.regex", "a*")];
    let different = answer(&files, "compare even.regex all.regex");
    assert_eq!(
        [&different["relation"], &different["differing_word"], &different["differing_side"]],
        [&json!("equal"), &json!(["a"]), &json!("right")]
    );
    assert_eq!(answer(&files, "compare all.regex all.regex")["differing_word"], Value::Null);
}

#[test]
fn many_abstractions_are_summed_up_unless_all_are_wanted() {
    let program =
        "external n : unit -> int = \"n\"\n".to_owned() + &"let () = if n () > 0 then print_string \"a\"\n".repeat(5);
    let lines = |arguments: &str| -> Vec<String> {
        let out = run(&[("in.ml", &program)], arguments).out;
        out.lines().filter(|line| line.contains("abstracted")).map(str::to_owned).collect()
    };
    assert_eq!(lines("closure in.ml"), ["# abstracted: 5 places in in.ml, lines 2, 3, 4, 5, 6; --full lists them"]);
    assert_eq!(lines("closure in.ml --full").len(), 5);
}

#[test]
fn an_event_of_a_helper_names_the_line_that_called_it() {
    let program =
        "let log text =\n print_endline text\nlet () = log \"a\"\nlet () = print_endline \"b\"\nlet () = log \"a\"";
    let events = answer(&[("in.ml", program)], "check in.ml --within a")["trace"]["events"].clone();
    let lines: Vec<Value> =
        events.as_array().unwrap().iter().map(|event| json!([event["line"], event["called_from"]])).collect();
    assert_eq!(lines, [json!([2, 3]), json!([4, null]), json!([2, 5])]);
    assert!(
        run(&[("in.ml", program)], "check in.ml --within a").out.contains("in.ml:2: a (in log, called from line 5)")
    );
}
