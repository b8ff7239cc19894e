//! The shortcut for order 1, against the general lowering.

use super::Narrow;
use super::first::grammar_of;
use crate::budget::Budget;
use crate::generate::{self, Shape, for_seeds};
use crate::language::Language;

use crate::scheme::{Frontier, Reading, Runs, WordScheme};

fn words(seed: u64) -> WordScheme {
    let shape = if seed.is_multiple_of(2) { Shape::words(1) } else { Shape::dense(1, 6, 3) };
    generate::scheme(seed, shape).parse::<Language>().unwrap().form().to_paths()
}

#[test]
fn both_lowerings_give_the_same_words() {
    for_seeds(300, 60, |seed| {
        let (scheme, budget) = (words(seed), Budget::default());
        let list = |grammar: Frontier| {
            let language =
                Language::of_runs(Runs::of_grammar(&grammar.alphabet, grammar.rules.clone()), &Reading::default());
            language.words(usize::MAX, 5, &budget).unwrap().words.into_iter().collect::<std::collections::BTreeSet<_>>()
        };
        let general = list(Narrow::from(&scheme).lowered(&budget).unwrap());
        assert_eq!(list(grammar_of(&scheme, &budget).unwrap()), general);
        !general.is_empty()
    });
}
