//! Shows that all words of the certificate's automaton have the property that is claimed.
//!
//! Each state of the automaton stands for the words that lead to it. For an [`Nfa`], we find the states that *all* those
//! words reach, and the states that *some* of them reach. If the first set accepts, the NFA has all those words. If the
//! second does not, it has none. Each set only shrinks or only grows, so this takes polynomial time.

use std::collections::BTreeSet;

use super::flaw::{Check, require};
use super::format::Automaton;
use super::nfa::{Nfa, States};
use crate::base::budget::Budget;

/// A property of words.
#[derive(Clone)]
pub(crate) enum Property {
    /// One of these automata accepts.
    Any(Vec<Nfa>),
    /// The number of those that accept is odd, or is even.
    Parity { layers: Vec<Nfa>, is_odd: bool },
}

impl Automaton {
    pub(super) fn check_shape(&self, letters: usize) -> Check {
        let states = self.accepting.len();
        require(states > 0 && self.moves.len() == states, "the automaton needs a state, and a row of moves for each")?;
        let is_row = |row: &Vec<usize>| row.len() == letters && row.iter().all(|&next| next < states);
        require(self.moves.iter().all(is_row), "a row of moves needs a state for each letter")
    }

    /// Every accepted word has the property.
    pub(crate) fn check_within(&self, property: &Property, budget: &Budget) -> Check {
        let mut has = vec![Some(false); self.accepting.len()];
        match property {
            Property::Any(members) => {
                for nfa in members {
                    let all = self.accepted(nfa, true, budget)?;
                    has.iter_mut().zip(all).filter(|pair| pair.1).for_each(|(has, _)| *has = Some(true));
                }
            }
            Property::Parity { layers, is_odd } => {
                has.fill(Some(!is_odd));
                for nfa in layers {
                    let verdicts = self.verdicts(nfa, budget)?;
                    has.iter_mut()
                        .zip(verdicts)
                        .for_each(|(has, lies_in)| *has = has.zip(lies_in).map(|(a, b)| a != b));
                }
            }
        }
        let is_sound = |(&accepts, has): (&bool, Option<bool>)| !accepts || has == Some(true);
        require(self.accepting.iter().zip(has).all(is_sound), "the automaton may accept a word without the property")
    }

    /// The accepted words are just those that the NFA lacks.
    pub(super) fn check_complement(&self, nfa: &Nfa, budget: &Budget) -> Check {
        let verdicts = self.verdicts(nfa, budget)?;
        let is_opposite = |(&accepts, lies_in): (&bool, Option<bool>)| lies_in == Some(!accepts);
        require(self.accepting.iter().zip(verdicts).all(is_opposite), "the automaton may not be the complement")
    }

    /// For each state: whether the NFA has its words, if that is known to be the same for all.
    fn verdicts(&self, nfa: &Nfa, budget: &Budget) -> Check<Vec<Option<bool>>> {
        let all = self.accepted(nfa, true, budget)?;
        let some = self.accepted(nfa, false, budget)?;
        Ok(all.into_iter().zip(some).map(|(all, some)| (all == some).then_some(all)).collect())
    }

    /// For each state: whether an accepting state of the NFA is reached by all its words, or by some.
    fn accepted(&self, nfa: &Nfa, by_all: bool, budget: &Budget) -> Check<Vec<bool>> {
        let mut reached: Vec<Option<States>> = vec![None; self.moves.len()];
        reached[0] = Some(nfa.start());
        let mut changed = BTreeSet::from([0]);
        while let Some(state) = changed.pop_first() {
            let moves = &self.moves[state];
            let before = reached[state].clone().unwrap_or_default();
            budget.spend(moves.len() + before.len())?;
            for (letters, after) in nfa.after(&before, moves.len()) {
                for next in letters.into_iter().map(|letter| moves[letter]).collect::<BTreeSet<usize>>() {
                    let old = reached[next].as_ref().unwrap_or(&after);
                    budget.spend(old.len() + after.len())?;
                    let new: States = if by_all {
                        old.iter().copied().filter(|member| after.binary_search(member).is_ok()).collect()
                    } else {
                        old.iter().chain(&after).copied().collect::<BTreeSet<usize>>().into_iter().collect()
                    };
                    if reached[next].as_ref() != Some(&new) {
                        reached[next] = Some(new);
                        changed.insert(next);
                    }
                }
            }
        }
        require(reached.iter().all(Option::is_some), "no word leads to some state of the automaton")?;
        Ok(reached.iter().flatten().map(Nfa::accepts).collect())
    }
}
