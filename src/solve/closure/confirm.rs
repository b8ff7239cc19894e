//! Tests the lower bound, which is often the closure long before an upper bound shows that.
//!
//! Suppose that the lower bound is `a*`, and that the model finds the word `b`. If it then finds no word outside `a* |
//! b?`, that is the closure.
//!
//! The bound is regular, so a finite model decides whether it holds every word of the language. If it does, it is the
//! closure. If not, the word that it lacks joins it. That ends for a closure that lacks only finitely many words.

use super::{Answer, Inquiry};
use crate::base::budget::{Budget, Progress, Steps, Stop};
use crate::languages::regular::{Dag, Ideal};
use crate::solve::bounds::{Lower, Upper};

/// A bound that lacks more words than this in one turn most likely lacks a star.
const WORDS: usize = 6;

pub(super) fn turn(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    if inquiry.bounds.lower.0 == Dag::EMPTY {
        return Ok(Progress::Later);
    }
    let language = inquiry.language(budget)?;
    let outcome = budget.once(steps, || {
        let mut lower = inquiry.bounds.lower.0;
        for _ in 0..WORDS {
            let automaton = inquiry.dag.automaton(lower, language.alphabet().len(), budget)?;
            match language.find(&automaton.minimized(budget)?.complement().to_nfa(), budget)? {
                None => return Ok(Some(lower)),
                // The word is real, so its subwords may join the lower bound.
                Some(word) => {
                    let word = inquiry.dag.ideal(&Ideal::of_word(&word));
                    lower = inquiry.dag.union([lower, word]);
                }
            }
        }
        Ok(None)
    })?;
    let Some(closure) = outcome.flatten() else { return Ok(Progress::Later) };
    inquiry.bounds.improve(Lower(closure), Upper(closure), &mut inquiry.dag, budget)?;
    Ok(inquiry.conclude("a lower bound, in which a finite model found every word"))
}
