//! Proofs from runs, on the ideals of a closure and on near misses of them.

use std::rc::Rc;

use super::{Prover, Walkable};
use crate::base::budget::Budget;
use crate::generate::{self, Encoding, Shape, for_seeds};
use crate::languages::regular::{Atom, Ideal};
use crate::solve::engine::Engine;
use crate::solve::language::Language;
use crate::solve::model::Productive;

fn steps(steps: u64) -> Budget {
    Budget::default().with_steps(steps)
}

/// The ideals that have one star more than this one, or two neighbours under one star, or two neighbours swapped.
fn near_misses(ideal: &Ideal) -> Vec<Ideal> {
    let atoms = ideal.atoms();
    let star = |parts: &[Atom]| {
        let letters: std::collections::BTreeSet<_> = parts.iter().flat_map(Atom::letters).copied().collect();
        Atom::Star(letters.into_iter().collect())
    };
    let with = |at: usize, count: usize, new: &[Atom]| {
        [&atoms[..at], new, &atoms[at + count..]].concat().into_iter().collect()
    };
    let starred = (0..atoms.len()).map(|at| with(at, 1, &[star(&atoms[at..=at])]));
    let pairs = atoms.windows(2).enumerate();
    starred
        .chain(
            pairs.flat_map(|(at, pair)| [with(at, 2, &[star(pair)]), with(at, 2, &[pair[1].clone(), pair[0].clone()])]),
        )
        .collect()
}

#[test]
fn runs_prove_most_ideals_of_a_closure_and_no_other() {
    for_seeds(90, 55, |seed| {
        let text = match seed % 6 {
            0 => generate::loops(seed / 6),
            1 => generate::folds(seed),
            2 => generate::registers(seed, Encoding::Continuation),
            _ => generate::scheme(seed, Shape::words(1 + seed as usize / 6 % 4)),
        };
        let language: Language = text.parse().unwrap();
        let closure = language.closure(Engine::Reference, &steps(100_000)).exact();
        // Within these steps it is nearly always the bounds that answer, and they do not rest on runs.
        let Ok(closure) = closure.or_else(|_| language.closure(Engine::Auto, &steps(600_000)).exact()) else {
            return false;
        };
        let Ok(scheme) = Productive::of(&language.form().to_paths(), &steps(1_000_000)) else { return false };
        let scheme = Rc::new(Walkable::new(scheme, &steps(1_000_000)).unwrap());
        let is_proved =
            |ideal: &Ideal| Prover::new(scheme.clone(), ideal.clone()).unwrap().prove(&steps(60_000)).is_ok();
        let Ok(ideals) = closure.dag.ideals(closure.root, &steps(100_000)) else { return false };
        let Some(ideal) = ideals.iter().max_by_key(|ideal| ideal.stars()) else { return false };
        for miss in near_misses(ideal).iter().filter(|miss| !closure.dag.includes_ideal(closure.root, miss)).take(6) {
            assert!(!is_proved(miss), "{miss:?} is not within {closure}, for\n{text}");
        }
        is_proved(ideal)
    });
}

#[test]
fn many_rounds_are_no_proof_of_a_star() {
    // A long word, and a loop that only hands the word on.
    let text = "S -> F (Two3 Two2 Two1 (Two1 a)).  F g -> g e | F (Same g).  Same g x -> g x.
        Two1 f x -> f (f x).  Two2 f g x -> f (f g) x.  Two3 f g h x -> f (f g) h x.";
    let language: Language = text.parse().unwrap();
    let scheme = Productive::of(&language.form().to_paths(), &steps(100_000)).unwrap();
    let star = Ideal::from_iter([Atom::Star(language.letters().letters().collect())]);
    let mut prover = Prover::new(Rc::new(Walkable::new(scheme, &steps(100_000)).unwrap()), star).unwrap();
    assert!(prover.prove(&steps(2_000_000)).is_err());
    assert!(prover.record().rounds >= 16);
}
