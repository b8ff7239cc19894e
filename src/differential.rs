//! Tiny allowances of steps may leave a question undecided, and must never change an answer.

use crate::base::budget::Budget;
use crate::generate::{self, Shape, for_seeds};
use crate::solve::diagonal::Letters;
use crate::solve::engine::Engine;
use crate::solve::language::Language;
use crate::solve::separate::Separation;

/// Budgets whose allowances are a sixteenth, a thousandth and a sixty-thousandth of the usual ones.
fn small_allowances() -> impl Iterator<Item = Budget> {
    [4, 10, 16].into_iter().map(|halvings| Budget::default().with_steps(2_000_000).with_halvings(halvings))
}

fn plenty() -> Budget {
    Budget::default().with_steps(2_000_000)
}

fn language(seed: u64) -> Language {
    let text = match seed % 5 {
        0 => generate::grammar(seed),
        1 => generate::ladder(seed),
        _ => generate::scheme(seed, Shape::words(1 + seed as usize / 5 % 3)),
    };
    text.parse().unwrap()
}

#[test]
fn closures_do_not_depend_on_allowances() {
    for_seeds(100, 80, |seed| {
        let language = language(seed);
        let reference = language.closure(Engine::Reference, &plenty()).exact();
        let Ok(exact) = reference.or_else(|_| language.closure(Engine::Auto, &plenty()).exact()) else { return false };
        small_allowances().all(|budget| {
            let closure = language.closure(Engine::Auto, &budget);
            let Ok(comparison) = exact.compare(&closure.set, &plenty()) else { return false };
            assert_eq!(comparison.only_left, None, "{exact} against {}", closure.set);
            assert!(!closure.is_exact() || comparison.only_right.is_none(), "{exact} against {}", closure.set);
            true
        })
    });
}

#[test]
fn diagonal_answers_do_not_depend_on_allowances() {
    for_seeds(120, 70, |seed| {
        let scheme = match seed % 3 {
            0 => language(seed / 3).to_scheme(),
            _ => generate::scheme(seed, Shape::trees(1 + seed as usize / 3 % 3)).parse().unwrap(),
        };
        let letters: Vec<&str> = scheme.letters().into_iter().filter(|name| ["a", "b"].contains(name)).collect();
        let ask = |engine, budget: &Budget| {
            scheme.diagonal(Letters::Each(&letters), engine, budget).ok().map(|answer| answer.unbounded)
        };
        let Some(expected) = ask(Engine::Reference, &plenty()) else { return false };
        for budget in small_allowances() {
            assert!(ask(Engine::Auto, &budget).is_none_or(|found| found == expected));
            let sets = scheme.unbounded_sets(&letters, Engine::Auto, &budget);
            assert!(sets.ok().is_none_or(|sets| sets.iter().any(|set| set.len() == letters.len()) == expected));
        }
        true
    });
}

#[test]
fn separability_does_not_depend_on_allowances() {
    for_seeds(40, 60, |seed| {
        let left = language(5 * seed);
        let right = language(5 * seed + 2 + seed % 4);
        let ask = |budget: &Budget| {
            left.separate(&right, Engine::Auto, budget).ok().map(|found| matches!(found, Separation::Separable(_)))
        };
        let Some(expected) = ask(&plenty()) else { return false };
        assert!(small_allowances().all(|budget| ask(&budget).is_none_or(|found| found == expected)));
        true
    });
}
