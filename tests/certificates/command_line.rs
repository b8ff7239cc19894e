//! `--certificate` and `verify`: exit codes, files, and texts that are no certificates.
#![cfg(all(feature = "cli", feature = "ocaml"))]

use std::fs;

use crate::support::{higman, root};
use serde_json::Value;

fn folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("in.hrs", "S -> F e.  F x -> x | a (F (b x))."),
        ("other.hrs", "S -> F e.  F x -> x | b (F (a x))."),
        ("tree.hrs", "S -> F (br A B).  F x -> node x x.  A -> b e | a A.  B -> a e | b B."),
        ("two.cfg", "(S -> [\"a\" S \"b\", \"a\"]) (T -> [\"b\" T, \"b\"])"),
        ("class.regex", r"\w+@[a-c]"),
        ("pairs.regex", "(..)*"),
        (
            "in.ml",
            "let rec go k = if Random.bool () then k () else go (fun () -> print_string \"x\"; k ())\nlet () = go Mailer.send",
        ),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn each_question_is_certified_and_keeps_its_answer() {
    let folder = folder();
    for (command, rest) in [
        ("closure", "in.hrs"),
        ("closure", "in.hrs --prefixes"),
        ("closure", "tree.hrs --frontier"),
        ("closure", "class.regex --unicode"),
        ("closure", "in.ml"),
        ("diagonal", "tree.hrs --letters a,b"),
        ("diagonal", "tree.hrs --letters a,b --paths"),
        ("diagonal", "class.regex --unicode --letters é,@"),
        ("separate", "in.hrs other.hrs"),
        ("separate", "two.cfg"),
        ("separate", "in.hrs class.regex --unicode"),
        ("separate", "class.regex --complement"),
        ("check", "in.hrs --within 'a* b*'"),
        ("check", "class.regex --unicode --within '[^é]*'"),
        ("check", "in.hrs --within-file pairs.regex"),
        ("check", "in.hrs --prefixes --within-file pairs.regex"),
    ] {
        let run = |arguments: &str| higman(folder.path(), arguments, "");
        let (plain, made) =
            (run(&format!("{command} {rest}")), run(&format!("{command} {rest} --certificate proof.json")));
        assert_eq!((&plain.code, &plain.out, &plain.err), (&made.code, &made.out, &made.err));
        let checked = run(&format!("verify {rest} --certificate proof.json --format json"));
        let answer: Value = serde_json::from_str(&checked.out).unwrap();
        assert_eq!((checked.code, &answer["verified"]), (Some(0), &Value::Bool(true)), "{command} {rest}: {checked:?}");
        assert_eq!(answer["about_model"], rest == "in.ml");
    }
}

#[test]
fn a_certificate_is_about_its_inputs_their_reading_and_its_question() {
    let folder = folder();
    let code =
        |arguments: &str| higman(folder.path(), &format!("{arguments} --certificate proof.json"), "").code.unwrap();
    assert_eq!(code("check in.hrs --within 'a* b*'"), 0);
    assert_eq!([code("verify in.hrs"), code("verify other.hrs"), code("verify in.hrs --prefixes")], [0, 1, 1]);
    assert_eq!(
        [code("verify in.hrs --within 'a*'"), code("verify in.hrs other.hrs"), code("verify in.hrs --letters a")],
        [2; 3]
    );
    assert_eq!([code("info in.hrs"), code("check in.hrs --word a"), code("closure in.hrs -o ./proof.json")], [2; 3]);
    assert_eq!(code("verify in.hrs -o proof.json"), 2);
    assert_eq!(higman(folder.path(), "closure in.hrs --certificate in.hrs", "").code, Some(2));
    assert_eq!(code("verify in.hrs"), 0);
}

#[test]
fn a_verdict_is_not_lost_for_want_of_evidence() {
    let folder = tempfile::tempdir().unwrap();
    let (tower, proof) = (root().join("corpora/classic/tower.hrs"), folder.path().join("proof.json"));
    let run =
        |command: &str| higman(root(), &format!("{command} {} --certificate {}", tower.display(), proof.display()), "");
    let undecided = run("closure --engine reference --timeout 0.05");
    assert!(undecided.code == Some(3) && undecided.err.contains("no certificate") && !proof.exists(), "{undecided:?}");
    let made = run("closure");
    assert!(made.code == Some(0) && made.err.contains("does not prove"), "{made:?}");
    let checked = run("verify --format json");
    let answer: Value = serde_json::from_str(&checked.out).unwrap();
    assert_eq!((checked.code, &answer["verified"]), (Some(3), &Value::Null));
    assert_eq!(answer["unproved"].as_array().unwrap().len(), 2);
}

#[test]
fn a_text_that_is_no_certificate_is_refused() {
    let whole = fs::read_to_string(root().join("corpora/paper/example2.proof.json")).unwrap();
    let claiming = |claim: &str| format!(r#"{{"version":1,"claim":{claim}}}"#);
    for (text, reason) in [
        (String::new(), "EOF"),
        (whole[..whole.len() / 2].to_owned(), "at line 1 column"),
        (format!("{whole}{whole}"), "trailing"),
        ("[".repeat(1_000_000), "no certificate"),
        (claiming(&"[".repeat(1_000_000)), "recursion limit"),
        (claiming(&format!(r#"{{"closure":"{}"}}"#, "(".repeat(1_000_000))), "nest"),
        (claiming(r#"{"closure":"@1 = @1\n@1"}"#), "not defined"),
        (claiming(r#"{"closure":"a*","holds":true}"#), "known kinds"),
        (r#"{"version":2,"claim":7,"more":1}"#.to_owned(), "version 2"),
        (r#"{"version":1,"exact":true,"regex":"a*"}"#.to_owned(), "unknown field"),
        (format!(r#"{{"\u001b{}":1}}"#, "x".repeat(100_000)), "unknown field"),
    ] {
        let run = higman(root(), "verify corpora/paper/example2.hrs --certificate -", text);
        assert!(run.code == Some(2) && run.out.is_empty() && run.err.contains(reason), "{reason}: {:.400}", run.err);
        assert!(run.err.len() < 2000 && !run.err.contains('\u{1b}'), "{reason}");
    }
}

#[test]
fn a_total_does_not_pass_for_each_of_its_letters() {
    let folder = tempfile::tempdir().unwrap();
    let text = "Grammar. S -> b P Q.  P -> b e (p P).  Q -> b e (q Q). End. Terminals. p -> 1 $.  q -> 1 $. End.";
    std::fs::write(folder.path().join("in.inf"), text).unwrap();
    let code = |arguments: &str| higman(folder.path(), &format!("{arguments} --certificate proof.json"), "").code;
    assert_eq!(
        [code("diagonal in.inf"), code("verify in.inf"), code("verify in.inf --letters p,q")],
        [0, 0, 2].map(Some)
    );
}

#[test]
#[cfg(feature = "ocaml")]
fn verify_runs_no_pass_of_the_solver() {
    // Functions that are kept in data make the other commands ask the solver which guesses a run reaches.
    let program = "let rec wrap f n = if n > 0 then wrap (fun () -> print_string \"a\"; f ()) (n - 1) else f ()\n\
        let () = wrap (fun () -> ()) (read_int ())";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.ml"), program).unwrap();
    let passes = |command: &str| {
        let run = higman(folder.path(), &format!("{command} in.ml --certificate proof.json --stats"), "");
        assert_eq!(run.code, Some(0), "{run:?}");
        let table = run.err.lines().skip_while(|line| !line.starts_with("pass ")).skip(1);
        table
            .filter_map(|line| Some(line.split_once("  ")?.0.to_owned()))
            .filter(|name| !name.starts_with("peak"))
            .collect::<Vec<_>>()
    };
    assert!(passes("closure").contains(&"reached marks".to_owned()));
    assert_eq!(passes("verify"), ["read", "verify"]);
}
