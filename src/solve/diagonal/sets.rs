//! The maximal sets of letters that can all be many in one tree.
//!
//! Suppose that `{a, b, c}` is bounded, and that its part `{a, b}` is bounded too. The next candidates are then `{b,
//! c}` and `{a, c}`.

use super::{Letters, counting, decide};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::error::Error;
use crate::base::support::{Map, insert_maximal, is_subset};
use crate::languages::regular::Letter;
use crate::languages::scheme::Scheme;
use crate::solve::bounds::Instantiation;
use crate::solve::engine::Engine;
use crate::solve::model::Productive;
use crate::solve::order::Narrow;

/// The maximal subsets of all letters of the scheme that are unbounded together.
pub(crate) fn unbounded_sets(scheme: &Scheme, engine: Engine, budget: &Budget) -> Result<Vec<Vec<String>>, Error> {
    let everything = vec![scheme.alphabet.letters().collect()];
    let (mut maximal, mut candidates) = match engine {
        Engine::Auto => budget
            .once(Steps::of_round(scheme.size(), 2), || estimate(scheme, budget))?
            .unwrap_or((Vec::new(), everything)),
        Engine::Reference => (Vec::new(), everything),
    };
    let mut known: Map<Vec<Letter>, bool> = Map::default();
    let mut unbounded = |set: &[Letter], maximal: &[Vec<Letter>]| -> Result<bool, Error> {
        if !maximal.iter().any(|big| is_subset(set, big)) && !known.contains_key(set) {
            let names: Vec<&str> = set.iter().map(|&letter| scheme.alphabet.name(letter)).collect();
            known.insert(
                set.to_vec(),
                decide(&counting(scheme, Letters::Each(&names))?, engine, budget)?.reason.unbounded(),
            );
        }
        Ok(known.get(set).copied().unwrap_or(true))
    };
    // Every unbounded set lies within a candidate. A bounded candidate loses one letter of a bounded part of it.
    while let Some(set) = candidates.pop() {
        budget.spend(set.len() * (1 + maximal.len()))?;
        let mut culprit = None;
        for part in set.chunks(1).chain((0..=set.len()).map(|length| &set[..length])) {
            if !unbounded(part, &maximal)? {
                culprit = Some(part);
                break;
            }
        }
        for letter in culprit.unwrap_or(&[]) {
            let smaller = set.iter().copied().filter(|other| other != letter).collect();
            insert_maximal(&mut candidates, smaller, |big, small| is_subset(small, big));
        }
        if culprit.is_none() {
            insert_maximal(&mut maximal, set, |big, small| is_subset(small, big));
        }
    }
    maximal.sort();
    Ok(maximal.iter().map(|set| scheme.alphabet.spell(set)).collect())
}

/// The unbounded sets of a lower and of an upper bound.
fn estimate(scheme: &Scheme, budget: &Budget) -> Result<(LetterSets, LetterSets), Stop> {
    let simple = scheme.simplified(budget)?;
    let lowered = Narrow::of_paths(&simple).map(|paths| paths.lowered(budget)).transpose()?;
    let mut instantiation = Instantiation::new(Productive::of(lowered.as_deref().unwrap_or(&simple), budget)?, budget);
    let found = instantiation.next()?;
    let dag = instantiation.dag();
    let lower = dag.unbounded_sets(found.lower.0, budget)?;
    Ok((lower, if found.exact().is_some() { Vec::new() } else { dag.unbounded_sets(found.upper.0, budget)? }))
}

type LetterSets = Vec<Vec<Letter>>;
