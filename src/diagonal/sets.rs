//! The maximal sets of letters that can all be many in one tree.

use super::auto::steps;
use super::{Letters, decide};
use crate::bounds::bounds;
use crate::regular::{Dag, Letter};
use crate::scheme::Head;
use crate::support::{Map, insert_maximal, is_subset};
use crate::{Budget, Engine, Error, Scheme, Stop};

impl Scheme {
    /// The letters that have a child somewhere. They are what a diagonal question asks about by default.
    pub fn inner_letters(&self) -> Vec<&str> {
        let mut inner = vec![false; self.alphabet.len()];
        for (head, rank) in self.symbols() {
            if let Head::Letter(letter) = head {
                inner[letter] |= rank > 0;
            }
        }
        self.alphabet.names().zip(inner).filter_map(|(name, inner)| inner.then_some(name)).collect()
    }

    /// The maximal subsets of `letters` that are unbounded together. A scheme without a tree has none.
    ///
    /// ```
    /// use higman::{Budget, Engine, Scheme};
    ///
    /// let scheme: Scheme = "S -> A | B.  A -> e | a (c A).  B -> e | b B.".parse()?;
    /// let sets = scheme.unbounded_sets(&["a", "b", "c"], Engine::Auto, &Budget::default())?;
    /// assert_eq!(sets, [vec!["a", "c"], vec!["b"]]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn unbounded_sets(&self, letters: &[&str], engine: Engine, budget: &Budget) -> Result<Vec<Vec<String>>, Error> {
        let scheme = self.counting(Letters::Each(letters))?;
        let everything = vec![scheme.alphabet.letters().collect()];
        let (mut maximal, mut candidates) = match engine {
            Engine::Auto => {
                budget.attempt(steps(&scheme, 2), || estimate(&scheme, budget))?.unwrap_or((Vec::new(), everything))
            }
            Engine::Reference => (Vec::new(), everything),
        };
        let mut known: Map<Vec<Letter>, bool> = Map::default();
        let mut unbounded = |set: &[Letter], maximal: &[Vec<Letter>]| -> Result<bool, Error> {
            if !maximal.iter().any(|big| is_subset(set, big)) && !known.contains_key(set) {
                let names: Vec<&str> = set.iter().map(|&letter| scheme.alphabet.name(letter)).collect();
                known.insert(
                    set.to_vec(),
                    decide(&scheme.counting(Letters::Each(&names))?, engine, budget)?.reason.unbounded(),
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
}

/// The unbounded sets of a lower and of an upper bound.
fn estimate(scheme: &Scheme, budget: &Budget) -> Result<Estimate, Stop> {
    let (mut dag, simple) = (Dag::default(), scheme.simplified(budget)?);
    let frontier = if simple.is_unary() { simple.lowered(budget)? } else { simple };
    let bounds = bounds(&frontier.productive(budget)?, 0, &mut dag, budget)?;
    let lower = dag.unbounded_sets(bounds.lower, budget)?;
    Ok((lower, if bounds.is_exact() { Vec::new() } else { dag.unbounded_sets(bounds.upper, budget)? }))
}

type Estimate = (Vec<Vec<Letter>>, Vec<Vec<Letter>>);
