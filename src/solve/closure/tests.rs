//! The shortcuts on inputs that are close to a star and are none, and against plain rewriting.

use std::collections::BTreeSet;

use crate::base::budget::{Budget, Progress, Steps, Stop};
use crate::generate::{self, Shape, for_seeds};
use crate::languages::regular::{Dag, DownSet, Ideal, Letter, Nfa, State};
use crate::languages::scheme::{Form, Reading, Scheme};
use crate::solve::bounds::Upper;
use crate::solve::engine::Engine;
use crate::solve::language::{Language, Prepared};

fn plenty() -> Budget {
    Budget::default().with_steps(50_000_000)
}

fn closure(text: &str) -> super::Closure {
    text.parse::<Language>().unwrap().closure(Engine::Auto, &plenty())
}

fn assert_closure(text: &str, expected: &str) {
    let found: DownSet = closure(text).exact().unwrap();
    let expected: DownSet = expected.parse().unwrap();
    let comparison = found.compare(&expected, &plenty()).unwrap();
    assert_eq!((comparison.only_left, comparison.only_right), (None, None), "{found} is not {expected}");
}

/// Forty rules that call each other with arguments that grow, write `letter`, and end by `last`.
fn component(name: &str, letter: &str, last: &str) -> String {
    let rule = |i: usize| {
        let next = (i + 1) % 40;
        let far = (7 * i + 3) % 40;
        format!("{name}{i} f x -> f ({name}{next} (Cat {letter} f) x) | {name}{far} f (f x) | {last}.\n")
    };
    (0..40).map(rule).collect()
}

#[test]
fn near_misses_of_a_star_are_no_stars() {
    let with = |start: &str, rules: String| format!("S -> {start}.\n{rules}Cat f g x -> f (g x).\nI x -> x.\n");
    let both = component("A", "a", "x") + &component("B", "b", "x");
    assert_closure(&with("A0 I (B0 I e)", both.clone()), "a* b*");
    assert_closure(&with("A0 I e | B0 I e", both.clone()), "a* | b*");
    assert_closure(&with("A0 b e", both), "(a|b)*");
    assert_closure(&with("A0 I e", component("A", "a", "b x")), "a* b? a*");
    assert_closure(&with("A0 I e", component("A", "a", "b e | x")), "a* b?");
    assert_closure(&with("A0 I e", component("A", "a", "B0 I x") + &component("B", "b", "x")), "a* b* a*");
}

#[test]
fn loops_of_several_steps_give_a_star_only_if_they_can_be_repeated() {
    let with = |rules: &str| format!("S -> F a a.\n{rules}\nC f g x -> f (g x).");
    assert_closure(&with("F f g -> g (g (g e)) | F f f | F (C b g) g."), "b* a? b* a? b* a?");
    assert_closure(&with("F f g -> g (g (g e)) | F g g | F (C b g) g."), "a? a? a?");
    assert_closure(&with("F f g -> g (g (g e)) | F a f | F (C b a) g."), "b? a? b? a? b? a?");
    assert_closure(&with("F f g -> f (c (g e)) | F (C b g) f."), "b* a? c? b* a?");
    assert_closure(&with("F f g -> f (c (g e)) | F (C b g) a."), "b? a? c? a?");
    assert_closure(&with("F f g -> f (f e) | F g (C b f) | F (C c f) a."), "(b|c)* a? (b|c)* a?");
}

#[test]
fn a_recursion_may_be_handed_a_closure_of_itself() {
    let rules = "F k m x -> k m x | k (Wrap (F k m)) x | F k (Grow m) x.
        Use m x -> m c x.  Add h x -> a (h x).  Wrap w h x -> h (w x).  Grow m h x -> m h (b x).";
    assert_closure(&format!("S -> F (F Use) Add e. {rules}"), "c* a? c? b*");
}

/// Checks a closure with the finite model, and with the reference engine if that ends soon.
fn is_checked(text: &str) -> bool {
    let language: Language = text.parse().unwrap();
    let budget = Budget::default().with_steps(10_000_000);
    let check = || {
        let set = language.closure(Engine::Auto, &budget).exact().ok()?;
        let plain = Prepared::new(&language.form(), Engine::Reference, &budget).ok()?;
        assert!(!plain.meets(&set.automaton(&budget).ok()?.complement().to_nfa(), &budget).ok()?, "{text}");
        for ideal in set.dag.ideals(set.root, &budget).ok()?.iter().take(3) {
            assert!(plain.has_subword(&ideal.pumped(3), &budget).ok()?, "{text}{ideal:?}");
        }
        if let Ok(exact) = language.closure(Engine::Reference, &Budget::default().with_steps(100_000)).exact() {
            assert_eq!(exact.to_string(), set.to_string(), "{text}");
        }
        Some(())
    };
    check().is_some()
}

#[test]
fn closures_of_loops_hold_the_language_and_can_be_pumped() {
    for_seeds(120, 80, |seed| is_checked(&generate::loops(seed)));
}

#[test]
fn templates_undo_an_encoding_and_keep_the_words() {
    use generate::Encoding::{Continuation, List, Plain, TwoContinuations, Writer};
    for_seeds(60, 70, |seed| {
        let text = generate::registers(seed, [Continuation, Writer, TwoContinuations, List][seed as usize % 4]);
        let encoded: Language = text.parse().unwrap();
        let plain: Language = generate::registers(seed, Plain).parse().unwrap();
        let leaves = super::frontier(&encoded.form(), &plenty()).unwrap().into_owned();
        assert!(leaves.recursive_order() <= 1, "{text}");
        let lowered = Prepared::new(&Form::Leaves(leaves), Engine::Reference, &plenty()).unwrap();
        let plain = Prepared::new(&plain.form(), Engine::Reference, &plenty()).unwrap();
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut has_word = false;
        for length in [1, 2, 3, 3, 4, 4, 5, 6] {
            // The automaton of all words that differ from a random one in a few places.
            let mut nfa = Nfa::of_word(
                &(0..length).map(|_| Letter::new(rng.usize(..plain.alphabet().len()))).collect::<Vec<_>>(),
            );
            for at in (0..length).filter(|_| rng.bool()) {
                plain.alphabet().letters().for_each(|letter| nfa.add_edge(State::new(at), letter, State::new(at + 1)));
            }
            let expected = plain.meets(&nfa, &plenty()).unwrap();
            assert_eq!(lowered.meets(&nfa, &plenty()).unwrap(), expected, "{text}");
            has_word |= expected;
        }
        has_word
    });
}

#[test]
fn closures_of_encoded_registers_hold_the_language_and_can_be_pumped() {
    use generate::Encoding::{Irregular, Plain};
    for_seeds(40, 60, |seed| is_checked(&generate::registers(seed, if seed % 4 == 0 { Irregular } else { Plain })));
}

#[test]
fn the_default_engine_needs_at_most_ten_times_the_steps_of_the_reference_engine() {
    const CONSTANT: u64 = 1_000_000;
    for_seeds(120, 60, |seed| {
        let text = match seed % 4 {
            0 => generate::counter(seed),
            1 => generate::registers(seed, generate::Encoding::Plain),
            _ => generate::scheme(seed, Shape::words(1 + seed as usize / 4 % 3)),
        };
        let language: Language = text.parse().unwrap();
        let budget = Budget::default().with_steps(300_000);
        let Ok(exact) = language.closure(Engine::Reference, &budget).exact() else { return false };
        let found = language.closure(Engine::Auto, &Budget::default().with_steps(10 * budget.steps() + CONSTANT));
        assert_eq!(found.exact().map(|set| set.to_string()), Ok(exact.to_string()), "{text}");
        true
    });
}

#[test]
fn unpacking_lowers_the_order_and_keeps_the_closure() {
    for_seeds(40, 70, |seed| {
        let text = generate::curried(seed);
        let scheme: Scheme = text.parse().unwrap();
        let unpacked = scheme.unpacked(&plenty()).unwrap().unwrap();
        assert!(unpacked.order() < scheme.order());
        let trees = |scheme: &Scheme| {
            let listed = scheme.trees_so_far(usize::MAX, 7, &Budget::default().with_steps(100_000));
            listed.stopped.is_none().then(|| listed.trees.iter().map(ToString::to_string).collect::<BTreeSet<_>>())
        };
        if let (Some(before), Some(after)) = (trees(&scheme), trees(&unpacked)) {
            assert_eq!(before, after, "{text}");
        }
        is_checked(&text)
    });
}

#[test]
fn unpacking_keeps_the_sorts_whatever_a_closure_holds() {
    for_seeds(30, 80, |seed| {
        let text = generate::holders(seed);
        let scheme = text.parse::<Scheme>().unwrap().trimmed();
        let unpacked = scheme.unpacked(&plenty()).unwrap();
        assert!(unpacked.map_or(seed % 5 >= 2, |unpacked| unpacked.order() < scheme.order()), "{text}");
        is_checked(&text)
    });
}

#[test]
fn fusion_keeps_the_words() {
    for_seeds(120, 60, |seed| {
        let text = if seed % 4 == 0 {
            generate::scheme(seed, Shape::words(3 + seed as usize / 4 % 2))
        } else {
            generate::folds(seed)
        };
        let scheme: Scheme = text.parse().unwrap();
        let Some(fused) = scheme.simplified(&plenty()).unwrap().fused(&plenty()).unwrap() else { return false };
        assert!(fused.order() < scheme.order());
        let few = || Budget::default().with_steps(100_000);
        for (one, other) in [(&scheme, &fused), (&fused, &scheme)] {
            let other = Language::new(other, &Default::default()).unwrap();
            let other = Prepared::new(&other.form(), Engine::Reference, &plenty()).unwrap();
            for tree in one.trees_so_far(8, 7, &few()).trees {
                let letters: Vec<&str> = tree.letters().filter(|&letter| letter != "e").collect();
                let word = Nfa::of_word(&other.alphabet().word(&letters).unwrap());
                assert!(other.meets(&word, &plenty()).unwrap(), "{tree}");
            }
        }
        true
    });
}

#[test]
fn closures_of_folds_and_planted_components_hold_the_language_and_can_be_pumped() {
    for_seeds(60, 70, |seed| {
        let text = if seed % 3 == 0 { generate::planted(seed, 2, 5) } else { generate::folds(seed) };
        is_checked(&text)
    });
}

fn tower(height: usize, function: &str) -> String {
    let rules: String = (0..height).map(|i| format!("F{i} f x y z -> F{0} (F{0} f) x y z.\n", i + 1)).collect();
    format!(
        "S -> b (F0 Three Two G e).\n{rules}F{height} f x y z -> f (f x) y z.\n\
         Three f x y -> f (f x) y.\nTwo f x -> f (f x).\nG x -> {function}.\nLoop x -> x | a (Loop x).\n"
    )
}

#[test]
fn a_tower_that_cannot_be_written_says_so_unless_its_height_does_not_matter() {
    let tall = closure(&tower(100, "a x"));
    assert_eq!((tall.stopped, tall.set.to_string().trim()), (Some(Dag::COUNT_TOO_LARGE), "b? a*"));
    assert_closure(&tower(100, "x"), "b?");
    assert_closure(&tower(100, "a e"), "b? a?");
    assert_closure(&tower(100, "Loop x"), "b? a*");
    // Two to the power of 2^2^2 is written, and with one more floor it is not.
    assert_closure(&tower(0, "a x"), "b? a{0,16}");
    assert_eq!(closure(&tower(1, "a x")).set.to_string().trim(), "b? a{0,65536}");
    assert!(tower(2, "a x").parse::<Scheme>().unwrap().without_towers().is_none());
    assert!(tower(3, "a x").parse::<Scheme>().unwrap().without_towers().is_some());
}

#[test]
fn the_bound_at_a_limit_has_a_final_letter_once() {
    let language: Language = "S -> F a. F g -> g (F (B g)) | g done | fail. B g x -> b (g x).".parse().unwrap();
    let early = language.closure(Engine::Auto, &Budget::default().with_steps(1));
    assert_eq!((early.stopped, early.set.to_string().trim()), (Some(Stop::Steps), "(a|b)* (done|fail)?"));
}

#[test]
fn a_lower_bound_is_confirmed_only_if_it_holds_every_word() {
    for_seeds(60, 60, |seed| {
        let language: Language = generate::scheme(seed, Shape::words(1 + seed as usize % 3)).parse().unwrap();
        let budget = Budget::default().with_steps(2_000_000);
        let form = language.form();
        let Ok(exact) = language.closure(Engine::Reference, &budget).exact() else { return false };
        let Ok(ideals) = exact.dag.ideals(exact.root, &budget) else { return false };
        let mut confirmed = false;
        for lower in ideals.iter().flat_map(|ideal| [ideal.clone(), Ideal::of_word(&ideal.pumped(2))]) {
            let mut report = |_: DownSet| ();
            let mut inquiry = super::Inquiry::new(&form, Engine::Auto, &mut report);
            inquiry.bounds.lower.0 = inquiry.dag.ideal(&lower);
            let turn = super::confirm::turn(&mut inquiry, Steps::EVIDENCE, &plenty());
            if let Ok(Progress::Answer((found, _))) = turn {
                let found = DownSet::new(&exact.alphabet, &inquiry.dag, found.node());
                assert_eq!(found.to_string(), exact.to_string());
                confirmed = true;
            }
        }
        confirmed || ideals.is_empty()
    });
}

#[test]
fn the_bounds_on_a_tower_agree_with_a_few_rounds_written_out() {
    const PARTS: [&str; 8] = ["x", "e", "a x", "a e", "c (a x)", "Loop x", "c (Loop e)", "Loop (c x)"];
    for_seeds(32, 90, |seed| {
        let function = format!("{} | {}", PARTS[seed as usize % 8], PARTS[(seed as usize / 8 + seed as usize) % 8]);
        let short = format!("S -> b (G (G (G (G (G e))))). G x -> {function}. Loop x -> x | a (Loop x).");
        let Ok(short) = short.parse::<Language>().unwrap().closure(Engine::Reference, &plenty()).exact() else {
            return false;
        };
        let tall = closure(&tower(6, &function));
        let comparison = short.compare(&tall.set, &plenty()).unwrap();
        assert_eq!(comparison.only_left, None, "{function}");
        assert!(!tall.is_exact() || comparison.only_right.is_none(), "{function}");
        true
    });
}

#[test]
fn a_bound_with_its_final_letters_capped_holds_the_closure() {
    for_seeds(100, 60, |seed| {
        let scheme: Scheme = generate::scheme(seed, Shape::words(1 + seed as usize % 2)).parse().unwrap();
        let language = Language::new(&scheme, &Reading::default().with_ends(&[""; 0])).unwrap();
        let Ok(exact) = language.closure(Engine::Reference, &Budget::default().with_steps(2_000_000)).exact() else {
            return false;
        };
        let finals = super::ends::final_letters(&language.form());
        let mut dag = Dag::default();
        let all = dag.star(language.letters().letters());
        let exact = dag.import(&exact.dag, exact.root);
        let capped = super::ends::capped(Upper(all), &finals, &mut dag, &plenty()).unwrap().0;
        assert!(dag.includes(capped, exact, &plenty()).unwrap());
        capped != all && exact != Dag::EMPTY
    });
}
