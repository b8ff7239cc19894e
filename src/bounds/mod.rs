//! Closures without the decider: a lower and an upper bound, which usually meet.
//!
//! The input is a productive scheme, and its language is the letters of its trees in preorder. Everything here is
//! reasoning in one model. A tree denotes a downward-closed language that holds the empty word, a function denotes a
//! monotone function, and recursion is the least fixpoint above the constant `{ε}`. In a productive scheme every
//! unfinished derivation can be finished, so the start denotes exactly the closure. Since the model is monotone,
//! replacing any term by a larger one gives an upper bound, and by a smaller one a lower bound.
//!
//! [`values`] evaluates what is not recursive and summarises each call into a recursive component. To [`solve`] one
//! such call, [`unfold`] turns it into a [`grammar`], merging or [`accelerate`]-ing arguments that grow.

mod accelerate;
mod grammar;
mod solve;
#[cfg(test)]
mod tests;
mod unfold;
mod uses;
mod values;

use crate::regular::{Dag, NodeId};
use crate::{Budget, Scheme, Stop};
use values::Values;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Lower,
    Upper,
}

/// Two languages with the closure between them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) lower: NodeId,
    pub(crate) upper: NodeId,
    /// Whether some argument had to be merged or accelerated.
    pub(crate) accelerated: bool,
}

/// The steps allowed for finding out that two bounds are the same language.
const COMPARISON_STEPS: u64 = 200_000;

impl Bounds {
    pub(crate) fn is_exact(&self) -> bool {
        self.lower == self.upper
    }

    /// Keeps the better of the old and the new bound on each side, and notices when they meet.
    pub(crate) fn improve(&mut self, lower: NodeId, upper: NodeId, dag: &mut Dag, budget: &Budget) -> Result<(), Stop> {
        let includes = |dag: &mut Dag, big: NodeId, small: NodeId| {
            Ok(budget.attempt(COMPARISON_STEPS, || dag.includes(big, small, budget))? == Some(true))
        };
        if lower == upper || !includes(dag, upper, self.upper)? {
            self.upper = upper;
        }
        self.lower = if dag.rounded() { self.lower } else { dag.union([self.lower, lower]) };
        if includes(dag, self.lower, self.upper)? {
            self.lower = self.upper;
        }
        Ok(())
    }
}

/// Bounds the closure of a productive scheme. More `effort` unfolds further. For a grammar the bounds are equal.
pub(crate) fn bounds(scheme: &Scheme, effort: u32, dag: &mut Dag, budget: &Budget) -> Result<Bounds, Stop> {
    if scheme.is_nothing() {
        return Ok(Bounds { lower: Dag::EMPTY, upper: Dag::EMPTY, accelerated: false });
    }
    budget.pass(if scheme.is_grammar() { "grammar closure" } else { "instantiate" }, scheme.size(), || {
        let mut values = Values::new(scheme, Side::Upper, effort, dag, budget);
        let upper = values.start()?;
        let (exact, accelerated) = (values.exact, values.accelerated);
        let lower = if exact { upper } else { Values::new(scheme, Side::Lower, effort, dag, budget).start()? };
        let mut bounds = Bounds { lower: Dag::EPSILON, upper, accelerated };
        bounds.improve(lower, upper, dag, budget).map(|()| bounds)
    })
}
