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
    for text in ["@NFA-intervals\n%Initial p", "@NFA-explicit\n%Initial p\np a", "@NFA-explicit\n%Initial p & q", ""] {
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

#[test]
fn timbuk_words_are_read_from_the_leaf_up() {
    let header = "Ops a:1 b: 1 x:0\n\nAutomaton A\nStates p:0 q r\nFinal States q\nTransitions\n";
    assert_words("in.tmb", &format!("{header}x -> p a(p)->q (* a remark *) b( q ) -> q"), "ab*");
    assert_words("in", &format!("{header}x() -> p\nx -> r\na(r) -> r\nb(r) -> p\np -> q"), "(a*b)?");
    assert_words("in.timbuk", "Ops\nAutomaton anonymous\nStates\nFinal States q\nTransitions\nx -> p\nc(p) -> q", "c");
    assert!(read("in.tmb", &format!("{header}x -> p a(p) -> qq")).unwrap().guesses()[0].contains("`qq` is not among"));
    assert!(
        read("in.tmb", &format!("{header}x -> p a(p, p) -> q")).unwrap().guesses()[0].contains("rank 2 here, and 1")
    );
    let unlisted = read("in.tmb", "Ops\nAutomaton A\nStates\nFinal States q\nTransitions\nx -> p\nq -> p\na(p) -> q");
    assert!(unlisted.unwrap().guesses()[0].contains("7:1: `q` was read as a symbol"));
    for (rest, reason) in [
        ("a(p) q", "`->`"),
        ("a(p) -> ", "a state"),
        ("x -> p\nAutomaton B", "second automaton"),
        ("x -> p\nPatterns a(x)", "`Patterns` is not read"),
        ("x -> p )", "a transition"),
    ] {
        assert!(read("in.tmb", &format!("{header}{rest}")).unwrap_err().to_string().contains(reason), "{rest}");
    }
}

#[test]
fn a_timbuk_tree_automaton_has_just_its_accepted_trees() {
    let text = "Ops l:0 r:0 br:2 Dead:1\nAutomaton A\nStates p q s t\nFinal States s\nTransitions\n\
        l -> p  r -> q  br(p, q) -> s  br(s, q) -> s  Dead(t) -> t  br(q, t) -> s";
    let source = Source::new("in.tmb", text);
    let closure = |branching: higman::Branching| {
        let language = Language::read(&source, &Reading::default().with_branching(branching)).unwrap();
        language.closure(higman::Engine::Auto, &unlimited()).exact().unwrap().to_string()
    };
    assert_eq!([closure(higman::Branching::Frontier), closure(higman::Branching::Paths)], ["l? r*", "br* (l|r)?"]);
    assert_eq!(source.scheme().unwrap().order(), 0);
}

/// A formula over `a0` to `a3`, and the assignments that satisfy it, as bits of a number.
fn formula(rng: &mut fastrand::Rng, depth: usize) -> (String, u16) {
    let bit = rng.usize(..4);
    match rng.usize(..if depth == 0 { 1 } else { 6 }) {
        0 => (format!("a{bit}"), (0..16).filter(|value| value >> (3 - bit) & 1 == 1).map(|value| 1u16 << value).sum()),
        1 => Some(formula(rng, depth - 1)).map(|(text, set)| (format!("!{text}"), !set)).unwrap(),
        kind => {
            let [(a, left), (b, right), (c, third)] = [(); 3].map(|()| formula(rng, depth - 1));
            if kind < 4 {
                (format!("({a}&{b})"), left & right)
            } else {
                (format!("({a} | {b} & {c})"), left | right & third)
            }
        }
    }
}

#[test]
fn automata_over_bits_agree_with_those_that_list_each_assignment() {
    crate::support::generate::for_seeds(60, 100, |seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let [left, right] = [(); 2].map(|()| {
            let header = "%Initial q0\n%Final q1 q2\n";
            let mut texts =
                [format!("@NFA-bits\n{header}q3 a0 & a1 & a2 & a3 q3\n"), format!("@NFA-explicit\n{header}")];
            for _ in 0..rng.usize(2..6) {
                let (from, (text, set), to) = (rng.usize(..2), formula(&mut rng, 2), rng.usize(..3));
                texts[0] += &format!("q{from} {text} q{to}\n");
                texts[1].extend(
                    (0..16).filter(|value| set >> value & 1 == 1).map(|value| format!("q{from} {value:04b} q{to}\n")),
                );
            }
            texts
        });
        let answers = |left: &str, right: &str| {
            let inputs = Source::new("l.mata", left).read_beside(&Source::new("r.mata", right)).unwrap();
            let [left, right] = inputs.map(|input| Language::of_input(&input, &Reading::default()).unwrap());
            let within = |one: &Language, other: &Language| one.within_language(other, &unlimited()).unwrap().holds;
            let separable = left.separability(&right, higman::Engine::Auto, &unlimited(), |_| {}).unwrap().separable;
            [within(&left, &right), within(&right, &left), separable]
        };
        assert_eq!(answers(&left[0], &left[1])[..2], [true; 2], "{}", left[0]);
        for (one, other) in [(0, 0), (0, 1), (1, 0)] {
            assert_eq!(answers(&left[one], &right[other]), answers(&left[1], &right[1]), "{}{}", left[0], right[0]);
        }
        true
    });
}

#[test]
fn assignments_that_no_formula_tells_apart_are_one_letter() {
    let all = |sign: &str| (0..32).map(|bit| format!("a{bit}")).collect::<Vec<_>>().join(sign);
    let text = format!("@NFA-bits\n%Initial p\n%Final q\np {} q\nq ({}) q\n", all(" & "), all("|"));
    assert_eq!(language("in.mata", &text).alphabet().len(), 3);
    let small = "@NFA-bits\n%Initial p\n%Final q\np a1 & a2 & q\nq a1 q";
    assert_eq!(language("in.mata", small).alphabet(), ["10", "11", "0-"]);
    let named = Language::read(&Source::new("in.mata", small).with_letters(&["01"]), &Reading::default()).unwrap();
    assert_eq!(named.alphabet(), ["00", "01", "10", "11"]);
    let numbered = read("in.mata", "@NFA-bits\n%Initial p\n%Final q\np 01 q").unwrap();
    assert!(numbered.guesses()[0].contains("`01` was read as the name of a bit"));
    for (line, reason) in [
        ("p a1 & q", ""),
        ("p a1 a2 q", "`&`, `|` or the target"),
        ("p (a1 q", "`)`"),
        ("p a1 & q p", "the state `q`"),
        ("p & q", "a bit"),
        ("p a1 | ) q", "a bit"),
    ] {
        let outcome = read("in.mata", &format!("@NFA-bits\n%Initial p\n%Final q\n{line}"));
        assert!(
            outcome.as_ref().map_or_else(|error| error.to_string().contains(reason), |_| reason.is_empty()),
            "{line}: {outcome:?}"
        );
    }
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (name, text, format) in [
        ("in.mona", "m2l-str;\nvar2 P;\nall1 x: x in P;", "MONA"),
        ("in", "HOA: v1\nStates: 1\n--BODY--", "Hanoi"),
        ("in", "Automaton: 1 transitions, 1 states\nTransitions\nI: 0 -[a]-> 0", "SVPA"),
        ("in", "@AFA-bits\n%Initial q", "@AFA-bits"),
    ] {
        assert!(read(name, text).unwrap_err().to_string().contains(format), "{format}");
    }
}
