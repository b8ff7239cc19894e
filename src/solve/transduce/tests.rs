//! Relations on states, against a finite model.

use super::Relations;
use crate::base::budget::Budget;
use crate::generate::{self, Shape, for_seeds};
use crate::languages::regular::Letter;
use crate::languages::regular::{Nfa, State};
use crate::solve::language::Language;
use crate::solve::model::meets;
use crate::solve::order::frontier_of;
use crate::solve::transduce::WordTransducer;

#[test]
fn relations_agree_with_a_finite_model_and_give_a_real_word() {
    for_seeds(200, 80, |seed| {
        let text = match seed % 2 {
            0 => generate::registers(seed, generate::Encoding::Plain),
            _ => generate::scheme(seed, Shape::words(2)),
        };
        let paths = text.parse::<Language>().unwrap().form().to_paths();
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut nfa = Nfa::default();
        let states: Vec<State> = (0..5).map(|state| nfa.add_state(state == 4)).collect();
        for _ in 0..(4 * paths.alphabet.len()).min(14) {
            nfa.add_edge(
                states[rng.usize(..5)],
                Letter::new(rng.usize(..paths.alphabet.len())),
                states[rng.usize(..5)],
            );
        }
        let budget = Budget::default().with_steps(1_000_000);
        let by_model =
            |nfa: &Nfa| meets(&paths, &WordTransducer::restricting(nfa, &paths.alphabet).machine(), &budget).ok();
        let check = || {
            let leaves = frontier_of(&paths, &budget).ok()?;
            let word = Relations::of(&leaves, &nfa, &budget).ok()?.word().ok()?;
            assert_eq!(word.is_some(), by_model(&nfa)?, "{text}");
            let Some(word) = word else { return Some(()) };
            let step = |from: Vec<State>, letter: &Letter| {
                nfa.all_edges().filter(|edge| edge.1 == *letter && from.contains(&edge.0)).map(|edge| edge.2).collect()
            };
            assert!(word.iter().fold(vec![states[0]], step).contains(&states[4]), "{text}");
            assert!(by_model(&Nfa::of_word(&word))?, "{text}");
            Some(())
        };
        check().is_some()
    });
}
