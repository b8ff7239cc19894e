//! `check --tree-automaton`: the three ways to write an automaton, the evidence, and the faults.

#![cfg(feature = "cli")]

use serde_json::{Value, json};

use crate::support::{Run, higman, root};

const SCHEME: &str = "%BEGING\nS -> br (a S) c.\n%ENDG\n";
const RANKS: &str = "%BEGINR\nbr -> 2.\na -> 1.\nc -> 0.\n%ENDR\n";

fn check(text: &str) -> Run {
    higman(root(), "check - --tree-automaton --format json", text)
}

fn answer(text: &str) -> Value {
    serde_json::from_str(&check(text).out).unwrap()
}

#[test]
fn each_way_to_write_an_automaton_gives_the_same_verdict() {
    for (leaf, holds) in [("true", true), ("false", false)] {
        let plain = format!("{SCHEME}%BEGINA\nq br -> q q.\nq a -> q.\n{}%ENDA", if holds { "q c -> .\n" } else { "" });
        let moves = format!("q br -> (1,q) /\\ (2,q).\nq a -> (1,q).\nq c -> {leaf}.\n");
        let alternating = format!("{SCHEME}{RANKS}%BEGINATA\n{moves}%ENDATA");
        let moves = moves.replace("/\\", "\\land");
        let parity =
            format!("%HORS\nS -> br (a S) c.\n%APT\nintial state: q\ntransitions:\n{moves}priorities:\nq -> 2.\n");
        for text in [plain, alternating, parity] {
            assert_eq!(answer(&text)["holds"], holds, "{text}");
        }
    }
}

#[test]
fn a_counterexample_is_a_path_or_a_part_of_the_tree() {
    let path = answer(&format!("{SCHEME}%BEGINA\nq br -> q q.\nq a -> q.\n%ENDA"));
    assert_eq!((&path["counterexample"], &path["children"]), (&json!(["br", "c"]), &json!([2])));
    let part = answer(&format!("{SCHEME}{RANKS}%BEGINATA\nq br -> (1,q) \\/ (2,q).\n%ENDATA"));
    assert_eq!(part["part"], "br (a _) c");
}

#[test]
fn a_part_that_is_never_produced_is_accepted() {
    assert_eq!(answer("%BEGING\nS -> a L.\nL -> L.\n%ENDG\n%BEGINA\nq a -> r.\n%ENDA")["holds"], true);
}

#[test]
fn a_fault_is_reported_with_its_place() {
    for (text, expected) in [
        (SCHEME.to_owned(), ":1:1: this file has no automaton"),
        (format!("{SCHEME}%BEGINA\nq br -> q.\n%ENDA"), ":5:3: the number of children of `br` is 1 here, and 2"),
        (format!("{SCHEME}%BEGINA\nq c -> .\n"), ":5:9: expected `%ENDA`"),
        ("S -> a S | c.\n%BEGINA\nq a -> q.\n%ENDA".to_owned(), ":1:1: a tree automaton needs a scheme with one tree"),
        (
            "%HORS\nS -> a S.\n%APT\nintial state: q\ntransitions:\nq a -> (1,q).\npriorities:\nq -> 1.\n".to_owned(),
            ":8:6: odd priorities",
        ),
    ] {
        let run = higman(root(), "check - --tree-automaton", &text);
        assert!(run.code == Some(2) && run.err.contains(expected), "{text}\n{}", run.err);
    }
}
