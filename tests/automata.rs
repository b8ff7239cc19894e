//! The readers of automata.

use crate::support::exported::ODD;
use crate::support::unlimited;
use higman::export::{Abstraction, Format};
use higman::{Error, Input, Language, Reading, Source};

fn read(name: &str, text: &str) -> Result<Input, Error> {
    Source::new(name, text).read()
}

fn language(name: &str, text: &str) -> Language {
    Language::of_input(&read(name, text).unwrap(), &Reading::default()).unwrap()
}

fn assert_words(name: &str, text: &str, pattern: &str) {
    let (found, expected) = (language(name, text), language("in.regex", pattern));
    for (left, right) in [(&found, &expected), (&expected, &found)] {
        assert_eq!(left.within_language(right, &unlimited()).unwrap().counterexample, None, "{text}");
    }
}

#[test]
fn every_dialect_of_att_gives_the_same_words() {
    for text in [
        "7\t3\ta\n3\t3\tb\n3\t0\t<eps>\n0\n",
        "7 3 a a\r\n3 3 b b\r\n3 0 @0@ @0@\r\n0\r\n",
        "7\t3\ta\t0.5\n3\t3\tb\n3\t0\t<epsilon>\t-2\n0\t1.5\n3\t9\tc\n9\tInfinity\n",
        "7\t3\ta\ta\t0.5\n\n3\t3\tb\tb\n3\t3\tc\tc\tInfinity\n3\t0.0",
    ] {
        assert_words("in.att", text, "ab*");
        assert_words("no-extension", text, "ab*");
    }
    assert_words("in.att", "0\t1\t \t \n1\t2\t@_SPACE_@\t@_SPACE_@\n2\n", "[ ]{2}");
    assert_words("in.att", "5\n5 5 a\n", "a*");
}

#[test]
fn what_an_att_file_may_mean_otherwise_gets_a_note_or_a_refusal() {
    let noted = [
        ("0 1 0\n1 2 3\n2", "silent move"),
        ("0 1 1 2\n1", "weights"),
        ("", "no state"),
        ("0 0 @_IDENTITY_SYMBOL_@\n0", "foma"),
    ];
    for (text, word) in noted {
        assert!(read("in.att", text).unwrap().notes().iter().any(|note| note.contains(word)), "{text}");
    }
    for (text, word) in
        [("0 1 a b\n1", "transducer"), ("0 1 a\n1\n--\n0", "second"), ("0 1 a\n1 x", "weight"), ("0 1 a a 1 1", "five")]
    {
        assert!(read("in.att", text).unwrap_err().to_string().contains(word), "{text}");
    }
}

#[test]
fn mata_files_may_have_several_starts_formulas_and_silent_moves() {
    assert_words(
        "in.mata",
        "@NFA-explicit\n%Alphabet-auto\n%Initial p q\n%Final r\np a r # one\nq \"b\" \\\n r\nr c r",
        "[ab]c*",
    );
    assert_words("in.mata", "@NFA-explicit\n%Epsilon e\n%Initial p\n%Final !p & !q\np a q\nq e r\nr b s\n", "ab?");
    assert_eq!(
        language("in.mata", "@NFA-explicit\n%Alphabet-enum a b\n%Initial p\n%Final p\np a p").alphabet(),
        ["a", "b"]
    );
    for text in [
        "@NFA-bits\n%Initial p",
        "@NFA-explicit\np a q",
        "@NFA-explicit\n%Initial p\np a",
        "@NFA-explicit\n%Initial p & q",
        "",
    ] {
        assert!(read("in.mata", text).is_err(), "{text}");
    }
}

#[test]
fn the_mata_export_reads_back() {
    for expression in [ODD, "a* b? (c | d)*", "ε", "∅"] {
        let set: higman::DownSet = expression.parse().unwrap();
        let text = Abstraction::set(&set).write(Format::Mata, &unlimited()).unwrap();
        let back = language("in.mata", &text).closure(higman::Engine::Auto, &unlimited()).exact().unwrap();
        assert_eq!(back.relation(&set, &unlimited()).unwrap(), higman::Relation::Equal, "{text}");
    }
}
