//! Files that one notation's habits could make another reader misread. Each is read as meant, or gets a note, or is refused.

use crate::support::unlimited;
use higman::{Language, Reading, Source};

/// The first few words, without spaces.
fn words(source: &Source) -> String {
    let language = Language::read(source, &Reading::default()).unwrap_or_else(|error| panic!("{error}"));
    language.words(3, 9, &unlimited()).unwrap().words.iter().map(|word| word.concat()).collect::<Vec<_>>().join(" ")
}

/// An empty note says that there is no guess.
#[track_caller]
fn assert_read(name: &str, cases: &[(&str, &str, &str)]) {
    for (text, expected, note) in cases {
        let source = Source::new(name, text);
        assert_eq!(words(&source), *expected, "{text}");
        let guesses = source.read().unwrap().guesses().concat();
        assert!(guesses.contains(note) && guesses.is_empty() == note.is_empty(), "{text}: {guesses}");
    }
}

#[track_caller]
fn assert_refused(name: &str, cases: &[(&str, &str)]) {
    for (text, reason) in cases {
        let refusal = Source::new(name, text).read().unwrap_err().to_string();
        assert!(refusal.contains(reason), "{text}: {refusal}");
    }
}

#[test]
fn indices_without_brackets_are_read_as_aho_writes_them() {
    assert_read(
        "in.ig",
        &[
            (
                "S -> T g\nT -> T f | A B\nA f -> a A\nB f -> b B\nA g -> a\nB g -> b",
                "ab aabb aaabbb",
                "indices: `f`, `g`",
            ),
            ("S -> A f g c\nA f -> a A; A g -> b", "abc", "indices"),
            ("S -> a\n  b | Λ", " ab", "`Λ` was read as the empty word"),
            ("S -> a T  T -> b", "ab", ""),
        ],
    );
    assert_refused(
        "in.ig",
        &[
            ("S -> A f\nA f g -> a", "at most one index"),
            ("S -> a A\na A -> b", "one nonterminal"),
            ("S -> A B\nA B -> b\nB -> b", "two nonterminals"),
            ("S -> a f A f\nA f -> b", "follows no nonterminal"),
        ],
    );
}

#[test]
fn a_left_side_of_several_words_gets_a_note() {
    let note = "the words before it on this line";
    assert_read("in.ebnf", &[("s ::= 'x' t\n'a' t ::= 'b'", "xba", note), ("[1] s ::= t\n[2] t ::= 'b'", "b", "")]);
    assert_read("in.gbnf", &[("root ::= t\n\"a\" t ::= \"b\"", "ba", note)]);
    assert_read("in.abnf", &[("s = t\n\"1\" t = \"2\"", "21", note)]);
}

#[test]
fn an_expression_over_named_letters_is_not_taken_for_characters_in_silence() {
    let note = "goes with the option `within`";
    assert_read("in.regex", &[("a? b?", "   b a ", note), ("ε", "ε", note), ("a b", "a b", ""), ("(ab)?", " ab", "")]);
    for (other, property, is_noted) in [
        ("<S> ::= open close", "(open|close)*", true),
        ("<S> ::= a b", "a+ b+", true),
        ("<S> ::= a ' ' b", "a+ b+", false),
    ] {
        let [_, read] = Source::new("in.bnf", other).read_beside(&Source::new("in.regex", property)).unwrap();
        assert_eq!(read.guesses().concat().contains(note), is_noted, "{property}");
    }
}

#[test]
fn lines_of_mata_are_read_as_mata_joins_and_splits_them() {
    let bits = |lines: &str| format!("@NFA-bits\n%Initial q0\n{lines}");
    for label in
        ["(a1&!a2)&q1", "(a1 & !a2)q1", "a1 & !a2&q1", "(a1&!a2) &q1", "(a1&!a2)& q1", "a1&!a2&q1", "(a1 & !a2) & q1"]
    {
        assert_read("in.mata", &[(&bits(&format!("%Final q1\nq0 {label}")), "10", "")]);
    }
    assert_read(
        "in.mata",
        &[
            (&bits("%Final !q0 &\n%Final !q1\nq0 a1 q1\nq1 a1 q2"), "11", ""),
            (&bits("%Final q1\n%Final q2\nq0 a1 q1\nq1 a1 q2"), "1 11", ""),
            (&bits("%Final q1\n%Epsilon eps\nq0 eps q2\nq2 a1 q1"), "1", ""),
            ("@NFA-explicit\n%Initial q0\n%Final q1\nq0 a & q1\nq0 b&q1\nq0 & q1", "& a b", ""),
            ("@NFA-explicit\n%Initial q0\n%Final \"p&q\"\nq0 a p&q", "a", ""),
            ("@NFA-explicit\n%Initial q0\n%Final q0,q1\nq0 a q1", "", "as one state"),
            ("@NFA-explicit\n%Alphabet-auto", "", "no initial state"),
        ],
    );
    assert_refused(
        "in.mata",
        &[
            (&bits("%Final q1\n%Epsilon a1 & a2\nq0 a1 q1"), "not read as a formula"),
            (&bits("%Final q1\n%Epsilon a1\nq0 (a1 & a2) q1"), "not read as a formula"),
            (&bits("%Final !q0 &\nq0 a1 q1"), "no state after it"),
            (&bits("%Final !q0\n%Final !q1\nq0 a1 q1"), "another formula beside it"),
        ],
    );
}

#[test]
fn the_header_of_timbuk_may_be_as_loose_as_vata_lets_it() {
    for header in [
        "Ops a x\nAutomaton A\nStates p q\nFinal States q",
        "Final States q",
        "States p q\nOps a:1 x\nFinal States q\nAutomaton",
    ] {
        assert_read("in.tmb", &[(&format!("{header}\nTransitions\nx -> p\na(p) -> q"), "a", "")]);
    }
    assert_read(
        "in.tmb",
        &[
            ("Transitions\nx -> p", "", "no `Final States`"),
            ("Ops x\nFinal States q\nTransitions\nx -> p\nb(p) -> q", "b", "`b` is not among the `Ops`"),
        ],
    );
    assert_refused(
        "in.tmb",
        &[("Automaton A B\nTransitions", "found `B`"), ("States p\nStates q\nTransitions", "found `States`")],
    );
}

#[test]
fn a_pushdown_automaton_says_how_it_reads_the_empty_word_and_its_acceptance() {
    let with = |accept: &str, empty: &str| {
        format!("start p Z\n{accept}\np, a, Z -> f, Z\nf, b, Z -> f, {empty}\np, c, Z -> g, {empty}")
    };
    assert_read(
        "in.pda",
        &[
            (&with("accept f with empty stack", "ε"), "ab", ""),
            (&with("accept {f, g} and empty stack", "λ"), "c ab", ""),
            (&with("accept f\naccept by empty stack", "ε"), "a c ab", "either line is enough"),
            (&with("accept by empty stack", "Λ"), "c ab", "`Λ` was read as the empty word"),
            (&with("accept by empty stack", "Lambda"), "", "`Lambda` was read as a name"),
            (&with("accept by empty stack", "e"), "", "no move looks for it"),
        ],
    );
}

#[test]
fn a_multi_pushdown_automaton_may_be_written_as_in_the_papers() {
    let moves = "δ(p, a, Z) = {(p, Z, B)}\nδ(p, b, Z) = {(q, ε, ε)}\nδ(q, c, B) = {(q, ε, ε)}";
    assert_read(
        "in.mpda",
        &[
            (&format!("start p, Z, ε\naccept q with empty stacks\n{moves}"), "b abc aabcc", ""),
            (
                &format!("start p, Z, ε\naccept f with empty stacks\n{moves}\nδ(q, d, ⊥) = {{(f, ⊥, ⊥)}}"),
                "bd abcd aabccd",
                "",
            ),
            (&format!("start p, Z, ε\naccept q\n{moves}"), "b ab aab", "the papers mean"),
            // One symbol may be on both stacks. The first that is not empty loses it.
            ("start p, A, A B\naccept by empty stacks\np, a, A -> p, ε, ε\np, b, B -> p, ε, ε", "aab", ""),
            ("start p\naccept f\np, a, ⟂, ε -> q, A⟂, ε\nq, b, A, ε -> f, ε, ε", "ab", ""),
        ],
    );
}

#[test]
fn inputs_within_the_stated_limits_are_read() {
    let moves: String = (0..4200).map(|state| format!("q{state}, a, ε, ε -> q{}, ε, B\n", state + 1)).collect();
    let automaton = Source::new("in.mpda", &format!("start q0\naccept q4200\n{moves}"));
    assert_eq!(crate::support::closure(&automaton), "a{0,4200}");
    let nested = |depth: usize| Source::new("in.regex", &("(a".repeat(depth) + &")*".repeat(depth)));
    assert_eq!(crate::support::closure(&nested(34_000)), "a*");
    assert!(nested(100_001).read().unwrap_err().to_string().contains("nested more than 100000 deep"));
}

#[test]
fn columns_and_escapes_that_have_two_meanings_are_pointed_out() {
    assert_read(
        "in.att",
        &[
            ("0\t1\tone\t1\n1\t2\tten\t10\n2", "oneten", "read as weights"),
            ("0\t1\tone\t0.5\n1\t2\tten\t10\n2", "oneten", ""),
            ("1\t2\tb\tb\n0\t1\t@0@\t@0@\n2", "b", "foma and HFST would start at 0"),
        ],
    );
    assert_read("in.y", &[("%%\npair: '\\x041' '\\x0042' \"\\x43\" ;", "ABC", "")]);
    assert_read(
        "in.ebnf",
        &[
            (r"s ::= [\u{e8}-\u{ea}]", "è é ê", "were read as escapes"),
            (r"s ::= '\u{e8}'", r"\u{e8}", "a backslash is a character"),
        ],
    );
}

#[test]
fn a_format_without_a_reader_is_named() {
    let schema = r#"{ "$schema": "https://json-schema.org/draft/2020-12/schema", "type": "object" }"#;
    for (name, text, format) in [
        ("in.json", schema, "JSON Schema"),
        ("in", r#"{"type": "string"}"#, "JSON Schema"),
        ("grammar.json", r#"{"name": "x", "rules": {"a": {"type": "BLANK"}}}"#, "tree-sitter"),
        ("grammar.js", "module.exports = grammar({ name: 'x', rules: { a: $ => 'a' } });", "tree-sitter"),
        ("in.txt", "Sum <- Num ('+' Num)* / !.", "(PEG)"),
        ("in.pest", "sum = { num ~ \"+\" ~ num }", "(PEG)"),
        ("in.pegjs", "start = a:\"a\" { return a; }", "(PEG)"),
    ] {
        assert_refused(name, &[(text, format)]);
    }
}

#[test]
fn a_printed_scheme_reads_back_whatever_its_letters_are_called() {
    for letters in [["end", "e"], ["e", "nil"], ["br", "end"], ["del\u{7f}", "\u{1b}[2J"]] {
        let text = format!("S -> {} S | {}", serde_json::json!(letters[0]), serde_json::json!(letters[1]));
        let printed = Source::new("in.bnf", &text).scheme().unwrap().to_string();
        assert!(!printed.contains(|c: char| c.is_control() && c != '\n'), "{printed}");
        assert_eq!(words(&Source::new("in.hrs", &printed)), words(&Source::new("in.bnf", &text)), "{printed}");
    }
}
