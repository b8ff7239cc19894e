//! Piecewise testable separation, against an independent method for finite automata.

mod support;

use std::collections::BTreeSet;

use fastrand::Rng;
use higman::{Engine, Language, Separation, Source};
use support::generate::{self, Automaton, Shape, for_seeds};
use support::{decided, is_subword, pumped, steps, unlimited, words_up_to};

/// The states that `from` reaches by letters of `allowed`.
fn reached(automaton: &Automaton, from: usize, allowed: &[&str]) -> BTreeSet<usize> {
    let mut states = BTreeSet::from([from]);
    for _ in 0..automaton.states {
        let edges =
            automaton.edges.iter().filter(|edge| states.contains(&edge.0) && allowed.contains(&edge.1.as_str()));
        states.extend(edges.map(|edge| edge.2).collect::<Vec<_>>());
    }
    states
}

/// The states at the end of a path over `letters` that passes a loop with exactly these letters.
fn after_loop(automaton: &Automaton, from: usize, letters: &[&str]) -> BTreeSet<usize> {
    let loops = |state: &usize| {
        let on_cycle = |edge: &&(usize, String, usize)| {
            reached(automaton, *state, letters).contains(&edge.0) && reached(automaton, edge.2, letters).contains(state)
        };
        letters.iter().all(|letter| automaton.edges.iter().filter(on_cycle).any(|edge| edge.1 == *letter))
    };
    reached(automaton, from, letters)
        .into_iter()
        .filter(loops)
        .flat_map(|state| reached(automaton, state, letters))
        .collect()
}

/// Two automata are inseparable exactly if they accept a common path of single letters and of loops over equal alphabets
/// (Place, van Rooijen and Zeitoun, 2013).
fn inseparable(left: &Automaton, right: &Automaton) -> bool {
    let (mut seen, mut stack) = (BTreeSet::new(), vec![(0, 0)]);
    while let Some((p, q)) = stack.pop() {
        if !seen.insert((p, q)) {
            continue;
        }
        for one in left.edges.iter().filter(|edge| edge.0 == p) {
            stack.extend(
                right.edges.iter().filter(|other| other.0 == q && other.1 == one.1).map(|other| (one.2, other.2)),
            );
        }
        for letters in [&["a"][..], &["b"], &["a", "b"]] {
            for next in after_loop(left, p, letters) {
                stack.extend(after_loop(right, q, letters).into_iter().map(|other| (next, other)));
            }
        }
    }
    seen.iter().any(|(p, q)| left.accepting.contains(p) && right.accepting.contains(q))
}

/// Evaluates a printed Boolean combination. Its groups nest to the right, and each uses one connective.
fn satisfies(formula: &str, word: &[&str]) -> bool {
    let Some((test, rest)) = formula.trim_start_matches('(').split_once('`') else { return formula == "true" };
    let (subword, rest) = rest.split_once('`').unwrap();
    let holds = is_subword(&subword.split(' ').collect::<Vec<_>>(), word) == (test == "contains ");
    match (rest.strip_prefix(" and "), rest.strip_prefix(" or ")) {
        (Some(rest), _) => holds && satisfies(rest, word),
        (_, Some(rest)) => holds || satisfies(rest, word),
        _ => holds,
    }
}

/// Checks everything that a result claims, and returns the verdict.
fn checked(left: &Language, right: &Language, engine: Engine) -> Option<bool> {
    let has = |language: &Language, word: &[String]| decided(language.contains(word, &steps(300_000))) != Some(false);
    match decided(left.separate(right, engine, &steps(5_000_000)))? {
        Separation::Separable(separator) => {
            for (language, inside) in [(left, true), (right, false)] {
                let words = decided(language.words(30, 10, &steps(300_000))).map_or(vec![], |listed| listed.words);
                assert!(words.iter().all(|word| separator.contains(word) == inside), "{separator}");
            }
            let formula = separator.to_string();
            assert_eq!(formula.matches('(').count(), formula.matches(')').count(), "{formula}");
            for word in words_up_to(&separator.alphabet(), 4) {
                assert_eq!(satisfies(&formula, &word), separator.contains(&word), "{formula} on {word:?}");
                assert!(separator.layers().is_sorted_by_key(|layer| !layer.contains(&word)));
            }
            Some(true)
        }
        Separation::Inseparable(pattern) => {
            for (language, word) in [(left, &pattern.left_word), (right, &pattern.right_word)] {
                assert!(word.iter().all(|word| has(language, word)
                    && pattern.ideal.contains(word)
                    && is_subword(&pumped(&pattern.ideal, 2), word)));
                assert!(pattern.common_word.iter().all(|word| has(language, word)));
            }
            Some(false)
        }
        _ => unreachable!(),
    }
}

#[test]
fn finite_automata_agree_with_the_pattern_method() {
    let mut verdicts = [0, 0];
    for_seeds(200, 95, |seed| {
        let mut rng = Rng::with_seed(seed);
        let [left, right] = [0; 2].map(|_| {
            let (states, extra) = (rng.usize(2..=5), rng.usize(0..=3));
            Automaton::random(&mut rng, states, states + extra, &["a", "b"])
        });
        let engine = if seed % 10 == 0 { Engine::Reference } else { Engine::Auto };
        let Some(separable) = checked(&left.text().parse().unwrap(), &right.text().parse().unwrap(), engine) else {
            return false;
        };
        assert_eq!(separable, !inseparable(&left, &right));
        verdicts[usize::from(separable)] += 1;
        true
    });
    assert!(verdicts[0] > 30 && verdicts[1] > 30, "{verdicts:?}");
}

#[test]
fn separability_is_symmetric_and_languages_that_meet_are_inseparable() {
    for_seeds(60, 70, |seed| {
        let left: Language = generate::scheme(seed, Shape::words(1 + seed as usize % 3)).parse().unwrap();
        let other = if seed % 2 == 0 { generate::grammar(seed) } else { generate::scheme(!seed, Shape::words(2)) };
        let right: Language = other.parse().unwrap();
        let Some((forth, back)) = checked(&left, &right, Engine::Auto).zip(checked(&right, &left, Engine::Auto)) else {
            return false;
        };
        assert_eq!(forth, back);
        for word in decided(left.words(5, 6, &steps(300_000))).map_or(vec![], |listed| listed.words) {
            assert!(!forth || decided(right.contains(&word, &steps(300_000))) != Some(true));
        }
        true
    });
}

fn regex(pattern: &str) -> Language {
    Language::read(&Source::new("in.regex", pattern), &Default::default()).unwrap()
}

fn outcome(left: &str, right: &str) -> String {
    match regex(left).separate(&regex(right), Engine::Auto, &steps(200_000_000)).unwrap() {
        Separation::Separable(separator) => separator.to_string(),
        Separation::Inseparable(pattern) => format!("pattern {}", pattern.ideal),
        _ => unreachable!(),
    }
}

#[test]
fn separators_read_well() {
    assert_eq!(outcome("a+b+", "b+a+"), "contains `a b`");
    assert_eq!(outcome("a*", "a*ba*"), "does not contain `b`");
    assert_eq!(outcome("aa", "a|aaa"), "does not contain `a a a` and contains `a a`");
    assert_eq!(outcome(r"[^\s\S]", "a"), "false");
    assert_eq!(outcome("a", r"[^\s\S]"), "true");
}

#[test]
fn long_finite_parts_do_not_cost_a_layer_for_each_letter() {
    assert_eq!(outcome("(cc){0,100}(aa)*", "c(cc){0,100}(aa)*|a(aa)*"), "pattern a*");
    assert_eq!(outcome("(cc){0,100}", "(ccc){0,67}"), "pattern c{0,198}");
    assert_eq!(outcome("(cc){0,100}", "c(cc){0,100}|cc"), "pattern c? c?");
}

#[test]
fn disjoint_languages_can_be_inseparable() {
    let [left, right]: [Language; 2] =
        [r#"S ::= "a" S "b" | "a" "b""#, r#"S ::= "a" S "b" "b" | "a" "b" "b""#].map(|text| text.parse().unwrap());
    let Separation::Inseparable(pattern) = left.separate(&right, Engine::Auto, &unlimited()).unwrap() else { panic!() };
    assert_eq!((pattern.ideal.to_string().as_str(), pattern.common_word), ("a* b*", None));
}
