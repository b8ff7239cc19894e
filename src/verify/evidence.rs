//! Checks each part of a claim against the evidence about its language.

use std::cell::OnceCell;

use super::automaton::Property;
use super::claim::{Goal, Inputs, Task};
use super::derivation::Track;
use super::flaw::{Check, NO_EVIDENCE, require};
use super::format::{Atom, Derivation, Document, Evidence};
use super::inputs::Side;
use super::invariant::{check_ranking, check_table};
use super::loops::Bounds;
use super::nfa::Nfa;
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::base::support::Map;

/// Each part of the claim as a sentence, and whether it is proved. The claim is true if all are.
pub(crate) fn verify(document: &Document, inputs: &Inputs<'_>, budget: &Budget) -> Result<Vec<(String, Check)>, Error> {
    let Task { sides, parts } = Task::new(&document.claim, inputs, document.complement.as_ref(), budget)?;
    let checkers: Vec<Check<Checker<'_>>> =
        sides.iter().zip(&document.evidence).map(|(side, evidence)| Checker::new(side, evidence, budget)).collect();
    let check = |side: usize, goal: Check<Goal>| match (goal?, checkers.get(side)) {
        (Goal::Settled, _) => Ok(()),
        (_, None) => Err(NO_EVIDENCE),
        (goal, Some(checker)) => checker.as_ref().map_err(Clone::clone)?.check(&goal),
    };
    Ok(parts.into_iter().map(|part| (part.statement, check(part.side, part.goal))).collect())
}

struct Checker<'a> {
    side: &'a Side,
    evidence: &'a Evidence,
    derivations: Map<Option<&'a [Atom]>, &'a Derivation>,
    /// What the loops of a grammar give. That serves all its ideals.
    bounds: OnceCell<Check<Bounds>>,
    budget: &'a Budget,
}

impl<'a> Checker<'a> {
    /// The rules that the evidence repeats are only compared. All checks use those of the input.
    fn new(side: &'a Side, evidence: &'a Evidence, budget: &'a Budget) -> Check<Self> {
        require(evidence.letters == side.letters, "the evidence is about an input with other letters")?;
        let same_grammar = evidence.grammar.is_none() || evidence.grammar == side.grammar;
        let same_scheme = evidence.scheme.as_ref().is_none_or(|scheme| scheme == side.scheme());
        require(same_grammar && same_scheme, "the evidence is about an input with other rules")?;
        let derivations = evidence.derivations.iter().map(|each| (each.ideal.as_deref(), each)).collect();
        Ok(Self { side, evidence, derivations, bounds: OnceCell::new(), budget })
    }

    fn check(&self, goal: &Goal) -> Check {
        let Self { side, evidence, budget, .. } = *self;
        match (goal, &evidence.loops) {
            (Goal::Within(property), _) => self.within(property),
            (Goal::Approaches { ideal, is_exact: false }, Some(loops)) => {
                let bounds = self.bounds.get_or_init(|| Bounds::new(side.grammar()?, &loops.groups, budget));
                bounds.as_ref().map_err(Clone::clone)?.check_ideal(ideal, budget)
            }
            (Goal::Approaches { ideal, is_exact }, _) => {
                let derivation = self.derivations.get(&Some(&ideal[..])).ok_or(NO_EVIDENCE)?;
                derivation.check(side.scheme(), &Track::of_ideal(ideal, *is_exact), budget)
            }
            (Goal::Unbounded(counters), Some(loops)) => loops.check_unbounded(side.grammar()?, counters, budget),
            (Goal::Unbounded(counters), None) => {
                let derivation = self.derivations.get(&None).ok_or(NO_EVIDENCE)?;
                derivation.check(side.scheme(), &Track::of_counters(counters), budget)
            }
            (Goal::Bounded(counters), _) => self.bounded(counters),
            (Goal::Settled, _) => Ok(()),
        }
    }

    fn within(&self, property: &Property) -> Check {
        let Self { side, evidence, budget, .. } = *self;
        let automaton = evidence.automaton.as_ref().ok_or(NO_EVIDENCE)?;
        automaton.check_shape(side.letters.len())?;
        automaton.check_within(property, budget)?;
        match (&evidence.table, &evidence.invariant) {
            (Some(table), _) => check_table(table, side.grammar()?, automaton, budget),
            (_, invariant) => invariant.as_ref().ok_or(NO_EVIDENCE)?.check_invariant(side.scheme(), automaton, budget),
        }
    }

    fn bounded(&self, counters: &[Vec<usize>]) -> Check {
        if let Some(ranking) = &self.evidence.ranking {
            // Without a counter, "bounded" says that there is no word at all.
            require(!counters.is_empty(), "a ranking bounds letters, and the claim has none")?;
            return check_ranking(ranking, self.side.scheme(), self.budget);
        }
        let bound = self.evidence.bound.ok_or(NO_EVIDENCE)?;
        let letters = self.side.letters.len();
        let fewer = counters.iter().map(|counted| {
            self.budget.spend(bound.min(1 << 20) * (1 + letters) / 8)?;
            Nfa::of_fewer(bound, counted, letters)
        });
        self.within(&Property::Any(fewer.collect::<Check<_>>()?))
    }
}
