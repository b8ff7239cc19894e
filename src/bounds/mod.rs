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
mod interval;
mod solve;
#[cfg(test)]
mod tests;
mod unfold;
mod uses;
mod values;

use crate::budget::{Budget, Stop};
use crate::model::Productive;
use crate::regular::Dag;
use grammar::{Equations, Symbol};
pub(crate) use interval::{Bounds, Exact, Lower, Upper};
use values::Values;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Lower,
    Upper,
}

/// What one try has found.
pub(crate) struct Found {
    pub(crate) bounds: Bounds,
    /// The name of the method that it took.
    pub(crate) method: &'static str,
    /// Whether nothing parts the bounds but counts that were too large to write.
    pub(crate) only_rounded: bool,
}

/// The closure of a scheme that has no parameter, in linear time.
pub(crate) fn grammar_closure(scheme: &Productive, dag: &mut Dag, budget: &Budget) -> Result<Option<Exact>, Stop> {
    if !scheme.is_grammar() {
        return Ok(None);
    }
    let closure = match scheme.is_nothing() {
        true => Dag::EMPTY,
        false => budget
            .pass("grammar closure", scheme.size(), || Equations::of_grammar(scheme, dag).closures(dag, budget))?
            [Symbol(0)],
    };
    Ok(Bounds::new(Lower(closure), Upper(closure)).exact())
}

/// Bounds the closure. More `effort` unfolds further.
pub(crate) fn bounds(scheme: &Productive, effort: u32, dag: &mut Dag, budget: &Budget) -> Result<Found, Stop> {
    if let Some(closure) = grammar_closure(scheme, dag, budget)? {
        return Ok(Found {
            bounds: closure.into(),
            method: "the closure of a context-free grammar",
            only_rounded: false,
        });
    }
    budget.pass("instantiate", scheme.size(), || {
        let mut values = Values::new(scheme, Side::Upper, effort, dag, budget);
        let upper = values.start()?;
        let (exact, accelerated, rounded) = (values.exact, values.accelerated, values.rounded);
        let lower =
            if exact && !rounded { upper } else { Values::new(scheme, Side::Lower, effort, dag, budget).start()? };
        let mut bounds = Bounds::new(Lower(Dag::EPSILON), Upper(upper));
        bounds.improve(Lower(lower), Upper(upper), dag, budget)?;
        let method = if accelerated { "instantiation, with growing arguments accelerated" } else { "instantiation" };
        Ok(Found { bounds, method, only_rounded: exact && rounded })
    })
}
