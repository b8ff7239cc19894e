//! Each strategy alone, against the whole automaton and the reference engine's form of the language.

use super::{Finding, Inquiry, Property};
use crate::base::budget::{Budget, InclusionMethod, Progress, Steps};
use crate::generate::{self, Automaton, Shape, for_seeds};
use crate::languages::regular::{Graph, Nfa, Subsets};
use crate::languages::scheme::Fit;
use crate::read::formats::parse_expressions_over;
use crate::solve::engine::Engine;
use crate::solve::language::{Language, Prepared};

fn steps(steps: u64) -> Budget {
    Budget::default().with_steps(steps)
}

fn expression(rng: &mut fastrand::Rng, depth: usize) -> String {
    let choice = if depth == 0 { rng.usize(0..4) } else { rng.usize(3..12) };
    let count = rng.usize(2..40);
    let mut part = || expression(rng, depth - 1);
    match choice {
        0..4 => ["a", "b", "[^a]", "."][choice].to_owned(),
        4..7 => format!("{} {}", part(), part()),
        7 => format!("({} | {})", part(), part()),
        _ => format!("({}){}", part(), ["*", "+", "?", &format!("{{0,{count}}}")][choice - 8]),
    }
}

#[test]
fn every_strategy_agrees_with_the_whole_automaton() {
    let mut verdicts = [0, 0];
    for_seeds(400, 70, |seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text = match seed % 3 {
            0 => generate::grammar(seed),
            1 => Automaton::random(&mut rng, 4, 5, &["a", "b"]).text(),
            _ => generate::scheme(seed, Shape::words(2)),
        };
        let language: Language = text.parse().unwrap();
        let text = format!("{}{}", expression(&mut rng, 3), [" .*", "", " | .{0,3}"][seed as usize / 3 % 3]);
        let (alphabet, mut parsed) =
            parse_expressions_over("", &[&text], language.letters(), &Budget::default()).unwrap();
        let regular = parsed.remove(0);
        let budget = steps(1_000_000);
        let form = language.form();
        let Ok(whole) =
            Subsets::of_expression(regular.clone(), &budget).and_then(|mut all| all.automaton(alphabet.len(), &budget))
        else {
            return false;
        };
        let plain = Prepared::new(&form, Engine::Reference, &budget).unwrap();
        let Ok(fails) = whole.minimized(&budget).and_then(|whole| plain.meets(&whole.complement().to_nfa(), &budget))
        else {
            return false;
        };
        let prepared = language.prepared(&steps(1_000_000)).unwrap();
        for method in [InclusionMethod::Product, InclusionMethod::Draw, InclusionMethod::Closures] {
            let budget = steps(if method == InclusionMethod::Draw { 20_000 } else { 1_000_000 });
            let mut inquiry = Inquiry::new(&prepared, Property::Expression(regular.clone()), &budget).unwrap();
            inquiry.states = 1;
            let Ok(Progress::Answer(finding)) = inquiry.turn(method, Steps::of_optional_work(0)) else { continue };
            assert_eq!(matches!(finding, Finding::Holds), !fails, "{method:?} on {text}");
            if let Finding::Counterexample(word) = finding {
                assert!(!whole.accepts_word(&word));
                assert_ne!(plain.meets(&Nfa::of_word(&word), &steps(300_000)), Ok(false));
            }
        }
        verdicts[usize::from(fails)] += 1;
        true
    });
    assert!(verdicts[0] > 40 && verdicts[1] > 40, "{verdicts:?}");
}

#[test]
fn the_automata_of_a_grammar_lie_on_the_side_that_they_claim() {
    for_seeds(200, 100, |seed| {
        let language: Language = generate::grammar(seed).parse().unwrap();
        let budget = Budget::default();
        let prepared = language.prepared(&budget).unwrap();
        let letters = language.letters();
        let [exact, above, below] =
            [Fit::Exact, Fit::Above, Fit::Below(2)].map(|fit| prepared.automaton(fit, &budget).unwrap());
        let mut words = vec![Vec::new()];
        while let Some(word) = words.pop() {
            let only = Nfa::of_word(&word);
            let inside = prepared.meets(&Nfa::of_word(&word), &budget).unwrap();
            let has = |graph: &Option<Graph>| {
                Some(graph.as_ref()?.common_word(&Graph::from(&only), &budget).unwrap().is_some())
            };
            assert!(
                has(&exact).is_none_or(|has| has == inside)
                    && has(&above) >= Some(inside)
                    && has(&below) <= Some(inside)
            );
            words.extend(letters.letters().filter(|_| word.len() < 4).map(|letter| [&word[..], &[letter]].concat()));
        }
        if let Some(graph) = exact {
            let set = language.closure(Engine::Reference, &steps(1_000_000)).exact();
            let expected = set.ok().map(|set| (!set.is_empty()).then(|| set.automaton(&budget).unwrap()));
            assert!(expected.is_none_or(|expected| graph.closure(letters.len(), &budget).unwrap() == expected));
        }
        true
    });
}

#[test]
fn counts_and_subsets_are_built_only_as_far_as_needed() {
    let holds = |text: &str, expression: &str| {
        let inclusion = text.parse::<Language>().unwrap().within(expression, &steps(20_000_000)).unwrap();
        assert_eq!(inclusion.holds, inclusion.counterexample.is_none());
        inclusion.holds
    };
    assert!(holds("<S> ::= a b", "a{0,1000000000000} b"));
    assert!(holds(
        &format!("<S> ::= a <S> | b <S> | a{}\n<X> ::= a | b", " <X>".repeat(30)),
        &format!(".* a{}", " .".repeat(30))
    ));
    assert!(holds("S -> D (D (D (D (D T)))) a e.  D g f x -> g (g f) x.  T f x -> f (f x).", "a{0,4294967296}"));
    assert!(!holds("<S> ::= ε | a <S> b <S>", ".{0,500}"));
}
