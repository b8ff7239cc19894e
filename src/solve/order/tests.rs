//! The shortcut for order 1, against the general lowering.

use std::collections::BTreeSet;

use super::{Narrow, frontier_of};
use crate::base::budget::Budget;
use crate::generate::{self, Shape, for_seeds};
use crate::solve::language::Language;

use crate::languages::scheme::{Frontier, Reading, Runs};

fn short_words(leaves: &Frontier) -> Option<BTreeSet<Vec<String>>> {
    let language = Language::of_runs(
        Runs::of_grammar(&leaves.alphabet, leaves.rules.clone()),
        &Reading::default(),
        &leaves.caveats,
    );
    let listed = language.words(usize::MAX, 5, &Budget::default().with_steps(2_000_000)).ok()?;
    listed.complete_below.is_none_or(|length| length > 5).then(|| listed.words.into_iter().collect())
}

fn assert_same_words(order: usize, seeds: u64, percent: u64) {
    for_seeds(seeds, percent, |seed| {
        let (general, direct) = generate::redrawn(seed, |seed| {
            let shape = if seed.is_multiple_of(2) { Shape::words(order) } else { Shape::dense(order, 4, 3) };
            let scheme = generate::scheme(seed, shape).parse::<Language>().unwrap().form().to_paths();
            let budget = Budget::default();
            let general = Narrow::from(&scheme).lowered(&budget).unwrap();
            let direct = frontier_of(&scheme, &budget).unwrap();
            (direct.is_grammar() && (order == 1 || !general.is_grammar())).then_some((general, direct))
        });
        let Some((general, direct)) = short_words(&general).zip(short_words(&direct)) else { return false };
        assert_eq!(direct, general);
        !general.is_empty()
    });
}

#[test]
fn both_lowerings_give_the_same_words() {
    assert_same_words(1, 300, 60);
}

#[test]
fn continuations_that_are_left_after_lowering_give_the_same_words() {
    assert_same_words(2, 200, 60);
}
