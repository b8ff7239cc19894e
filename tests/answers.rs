//! The typed answers of the library: their JSON, what a limit leaves of them, and their evidence as data.

use std::cell::RefCell;

use crate::support::generate::{self, for_seeds};
use crate::support::{decided, steps, unlimited, words_up_to};
use higman::ask::{Asker, Finding, Subject};
use higman::{DownSet, Engine, Factor, Language, Part, Reading, Separation, Source, Stop};

fn subject(name: &str, text: &str) -> Subject {
    Subject::read(&Source::new(name, text), &Reading::default()).unwrap()
}

#[test]
#[cfg(all(feature = "cli", feature = "ocaml"))]
fn each_answer_serialises_to_what_the_command_line_prints() {
    use higman::ask::{Property, Transformation};
    use serde_json::json;

    let (one, other) = ("corpora/programs/backoff.ml", "corpora/classic/a-then-b.bnf");
    let [left, right] =
        [one, other].map(|name| subject(name, &std::fs::read_to_string(crate::support::root().join(name)).unwrap()));
    let budget = unlimited().with_brief_evidence(true);
    let asker = Asker::new(&budget);
    for (arguments, answer) in [
        (format!("closure {one}"), json!(asker.closure(&left).unwrap())),
        (format!("diagonal {one}"), json!(asker.diagonal(&left, None).unwrap())),
        (format!("separate {one} {other}"), json!(asker.separate(&left, &right).unwrap())),
        (format!("separate {other} {other}"), json!(asker.separate(&right, &right).unwrap())),
        (format!("reach {one} {other} --initial x --target y"), json!(asker.reach(&left, &right, "x", "y").unwrap())),
        (format!("check {one} --within dial"), json!(asker.check(&left, Property::Within("dial")).unwrap())),
        (format!("compare {one} {other}"), json!(asker.compare(&left, &right).unwrap())),
        (format!("words {one}"), json!(asker.words(&left, 10, 1000).unwrap())),
        (format!("info {other}"), json!(asker.info(&right).unwrap())),
        (format!("transform lower {other}"), json!(asker.transform(&right, Transformation::Lower).unwrap())),
    ] {
        assert_eq!(
            crate::support::higman(crate::support::root(), &format!("{arguments} --format json"), "").out,
            format!("{answer}\n")
        );
    }
}

#[test]
fn each_interim_answer_is_true_and_says_what_it_lacks() {
    let (interim, budget) = (RefCell::new(Vec::new()), unlimited());
    let asker = Asker::new(&budget).with_observer(|so_far| interim.borrow_mut().push(so_far.at_limit(Stop::Time)));
    let (left, right) = (subject("in.bnf", "<S> ::= a <S> b | a b"), subject("in.bnf", "<S> ::= b a"));
    asker.separate(&left, &right).unwrap();
    let first = interim.take().remove(0);
    assert_eq!(first.verdict(), Some(true));
    assert_eq!(first.notes, ["the separator is left out, because the time limit was reached"]);
    asker.closure(&left).unwrap();
    let first = interim.take().remove(0);
    assert_eq!((first.verdict(), first.stopped), (None, Some(Stop::Time)));
    assert!(matches!(first.finding, Finding::Closure(bound) if bound.set.to_string() == "(a|b)*"));
}

fn expression_of_parts(set: &DownSet) -> String {
    let mut texts: Vec<String> = Vec::new();
    for part in set.parts() {
        let joined =
            |parts: &[usize], sign: &str| parts.iter().map(|&at| texts[at].as_str()).collect::<Vec<_>>().join(sign);
        texts.push(match part {
            Part::Optional(letter) => format!("{letter}?"),
            Part::Star(letters) => format!("({})*", letters.join("|")),
            Part::Concat(parts) => format!("(ε {})", joined(&parts, " ")),
            Part::Union(parts) if parts.is_empty() => "∅".to_owned(),
            Part::Union(parts) => format!("({})", joined(&parts, "|")),
            Part::Repeat(part, count) => format!("({}){{0,{count}}}", texts[part]),
            _ => unreachable!(),
        });
    }
    texts.pop().unwrap()
}

fn expression_of_factors(set: &DownSet) -> String {
    let factor = |factor: &Factor<'_>| match factor {
        Factor::Optional(letter) => format!(" {letter}?"),
        Factor::Star(letters) => format!(" ({})*", letters.join("|")),
        _ => unreachable!(),
    };
    let ideals = set.factors(&unlimited()).unwrap();
    ideals.iter().fold("∅".to_owned(), |text, ideal| text + " | ε" + &ideal.iter().map(factor).collect::<String>())
}

#[test]
fn the_parts_and_the_factors_of_a_closure_spell_it() {
    let is_spelt = |set: &DownSet| {
        let spelt = [expression_of_parts(set), expression_of_factors(set)];
        spelt.iter().all(|text| set.relation(&text.parse().unwrap(), &unlimited()).unwrap() == higman::Relation::Equal)
    };
    assert!(is_spelt(&"(a? b*){0,30} c".parse().unwrap()));
    for_seeds(200, 100, |seed| {
        let language: Language = generate::grammar(seed).parse().unwrap();
        assert!(is_spelt(&language.closure(Engine::Auto, &unlimited()).set));
        true
    });
}

#[test]
fn the_excluded_subwords_of_a_separator_define_it() {
    for_seeds(60, 100, |seed| {
        let separator = generate::redrawn(seed, |seed| {
            let [left, right]: [Language; 2] = [seed, !seed].map(|seed| generate::grammar(seed).parse().unwrap());
            let Separation::Separable(separator) = decided(left.separate(&right, Engine::Auto, &steps(2_000_000)))?
            else {
                return None;
            };
            (separator.subwords()? > 0).then_some(separator)
        });
        let layers = separator.excluded_subwords().unwrap();
        for word in words_up_to(&separator.alphabet(), 4) {
            let has = |subword: &Vec<Vec<&str>>| {
                let mut rest = word.iter();
                subword.iter().all(|place| rest.any(|letter| place.contains(letter)))
            };
            let depth = layers.iter().take_while(|excluded| !excluded.iter().any(has)).count();
            assert_eq!(depth % 2 == 1, separator.contains(&word), "{word:?} and {separator}");
        }
        true
    });
}
