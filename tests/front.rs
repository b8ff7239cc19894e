//! What all front ends share: requests, the kinds of error, the names of options, and the log.

use std::fs;

use higman::ask::{Asker, Subject};
use higman::front::{Request, Spelling};
use higman::{Error, ErrorKind, Reading, Source};
use regex::Regex;
use serde_json::{Value, json};

use crate::support::{files, root, steps, unlimited};

#[test]
fn a_request_survives_json() {
    let questions = [
        json!({"command": "closure", "explain": true}),
        json!({"command": "diagonal", "letters": ["a", "b"], "reference": true}),
        json!({"command": "separate", "complement": true, "certify": true}),
        json!({"command": "reach", "initial": "idle", "target": "done"}),
        json!({"command": "within", "within": "a*", "full": true}),
        json!({"command": "verify", "within": "a*"}),
        json!({"command": "words", "count": 3, "max_length": 9}),
    ];
    for given in questions {
        let written = json!(serde_json::from_value::<Request>(given.clone()).unwrap());
        assert!(given.as_object().unwrap().iter().all(|(key, value)| written[key] == *value), "{written}");
        assert_eq!(json!(serde_json::from_value::<Request>(written.clone()).unwrap()), written);
    }
    assert!(serde_json::from_value::<Request>(json!({"command": "guess"})).is_err());
    assert!(serde_json::from_value::<Request>(Value::Null).is_err());
}

fn refusal(name: &str, text: &str) -> Error {
    let subject = Subject::read(&Source::new(name, text), &Reading::default());
    subject.and_then(|subject| Asker::new(&unlimited()).closure(&subject)).unwrap_err()
}

#[test]
fn an_error_has_a_kind() {
    for (name, text, kind) in [
        ("in.hrs", "S -> (e.", ErrorKind::Malformed),
        ("in.hrs", "S -> F a.  F g -> g e | F (g e).", ErrorKind::Sort),
        ("in.hrs", "S -> F e.  F x -> x x.", ErrorKind::RecursiveSort),
        ("in.hrs", "S -> node e e.", ErrorKind::Request),
        #[cfg(feature = "ocaml")]
        ("in.ml", "let () = (", ErrorKind::ProgramSyntax),
        #[cfg(feature = "ocaml")]
        ("in.ml", "let () = print_string missing", ErrorKind::Unbound),
        #[cfg(feature = "ocaml")]
        ("in.ml", "let () = print_string 1", ErrorKind::Type),
        #[cfg(feature = "ocaml")]
        ("in.ml", "let () = (object method m = () end)#m", ErrorKind::Unsupported),
    ] {
        assert_eq!(refusal(name, text).kind(), kind, "{text}");
    }
    let subject = "S -> a S | e.".parse().unwrap();
    assert_eq!(Asker::new(&steps(0)).diagonal(&subject, None).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_library_names_an_option_and_the_command_line_its_flag() {
    let message = refusal("in.hrs", "S -> node e e.").to_string();
    assert!(message.contains("the option `paths`") && !message.contains("--"), "{message}");
    #[cfg(feature = "cli")]
    {
        let told = crate::support::higman(root(), "closure -", "S -> node e e.").err;
        assert!(told.contains("with --paths") && told.contains("--choice node"), "{told}");
    }
}

#[test]
fn no_message_of_the_library_has_a_flag_and_each_option_in_one_is_respelled() {
    let comment = Regex::new(r"(?m)^\s*//.*").unwrap();
    let flag = Regex::new(r"[^-\w]--[a-z{]{2}.*").unwrap();
    let option = Regex::new(r"the option `[^`]*`").unwrap();
    let mut options = 0;
    for file in files(&root().join("src")) {
        // Two files spell the flags, and one quotes those of LoLA.
        let has_flags = ["spelling.rs", "style.rs", "nets.rs"].iter().any(|name| file.ends_with(name));
        if has_flags || file.starts_with(root().join("src/bin")) || file.extension().unwrap() != "rs" {
            continue;
        }
        let text = fs::read_to_string(&file).unwrap();
        let text = comment.replace_all(&text, "");
        assert_eq!(flag.find(&text), None, "{}", file.display());
        for named in option.find_iter(&text).filter(|named| !named.as_str().contains("`{")) {
            assert!(Spelling::CommandLine.message(named.as_str()).starts_with("--"), "{}", named.as_str());
            options += 1;
        }
    }
    assert!(options > 50);
}

#[cfg(feature = "cli")]
#[test]
fn the_log_shows_each_turn_and_the_bounds_and_changes_no_answer() {
    let run =
        |options: &str| crate::support::higman(root(), &format!("closure corpora/paper/example2.hrs {options}"), "");
    let quiet = run("");
    let logged = run("-v");
    assert_eq!((&quiet.out, &*quiet.err), (&logged.out, ""));
    for line in [
        r"closure: FirstBounds gets \d+ steps",
        r"closure: FirstBounds took \d+ and has the answer",
        r"closure: at most a\* b\* c\*",
        r"closure: at least ",
    ] {
        assert!(Regex::new(line).unwrap().is_match(&logged.err), "{line}\n{}", logged.err);
    }
    assert!(run("-vv").err.lines().count() > logged.err.lines().count());
}
