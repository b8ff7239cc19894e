//! Closures without the decider: a lower and an upper bound, which usually meet.
//!
//! The input is a productive scheme, and its language is the letters of its trees in preorder. Everything here is
//! reasoning in one model. A tree denotes a downward-closed language that holds the empty word, a function denotes a
//! monotone function, and recursion is the least fixpoint above the constant `{ε}`. In a productive scheme every
//! unfinished derivation can be finished, so the start denotes exactly the closure. Since the model is monotone,
//! replacing any term by a larger one gives an upper bound, and by a smaller one a lower bound.
//!
//! Take `S -> F e.  F x -> x | a (F (b x)).` The argument of `F` grows: `e`, `b e`, `b (b e)` and so on. The upper bound
//! passes any of these each time, and gets `a* b*`. The lower bound notices that each round makes the argument larger, so it
//! may go to the limit `b*` at once, and gets `a* b*` too. The bounds meet, so that is the closure.
//!
//! [`values`] evaluates what is not recursive and summarises each call into a recursive component. To [`solve`] one
//! such call, its [`skeleton`] is tried first. Then [`unfold`] turns it into a [`grammar`]. For an argument that
//! grows, [`limits`] looks for the exact limit, or the call is solved [`backwards`]. Failing that, it is merged for the upper bound, and [`accelerate`] gives
//! a part of the limit for the lower one.

mod accelerate;
mod alphabets;
mod backwards;
mod grammar;
mod interval;
mod limits;
mod outline;
mod representatives;
mod skeleton;
mod solve;
mod stages;
#[cfg(test)]
mod tests;
mod unfold;
mod uses;
mod values;

use std::rc::Rc;

use grammar::{Equations, Symbol};
use interval::Side;
pub(crate) use interval::{Bounds, Exact, Lower, Upper};

use crate::base::budget::{Budget, Stop};
use crate::languages::regular::{Dag, NodeId};
use crate::languages::scheme::Scheme;
use crate::solve::model::Productive;
use outline::Outline;
use skeleton::Skeletons;
use values::Values;

/// The skeleton of a whole scheme is quadratic in the letters, so it is tried up to this many.
const FEW_LETTERS: usize = 512;

/// How a summary was found, from the plainest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Method {
    Instantiation,
    Skeleton,
    Acceleration,
}

/// The bounds of one scheme, which get better with each try.
pub(crate) struct Instantiation<'a> {
    values: Values<'a>,
    /// The effort of the next try, and its upper bound if that is known already.
    effort: u32,
    upper: Option<NodeId>,
    /// Whether nothing parted the last bounds but counts that are too large to write.
    only_rounded: bool,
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

impl<'a> Instantiation<'a> {
    pub(crate) fn new(scheme: Productive, budget: &'a Budget) -> Self {
        Self { values: Values::new(Rc::new(Outline::new(scheme)), budget), effort: 0, upper: None, only_rounded: false }
    }

    /// Skips the first so many tries.
    pub(crate) fn with_effort(self, effort: u32) -> Self {
        Self { effort, ..self }
    }

    pub(crate) fn scheme(&self) -> &Productive {
        &self.values.outline.scheme
    }

    /// The DAG that the bounds are in.
    pub(crate) fn dag(&mut self) -> &mut Dag {
        &mut self.values.dag
    }

    /// The closure, if the scheme has [stages] and the first try is exact on each.
    pub(crate) fn in_stages(&self, dag: &mut Dag) -> Result<Option<Exact>, Stop> {
        let outline = &self.values.outline;
        let budget = self.values.budget;
        let closure = budget.pass("stages", outline.size, || stages::closure(outline, dag, budget))?;
        Ok(closure.and_then(|closure| Bounds::new(Lower(closure), Upper(closure)).exact()))
    }

    pub(crate) fn is_first_try(&self) -> bool {
        self.effort == 0
    }

    pub(crate) fn only_rounded(&self) -> bool {
        self.only_rounded
    }

    /// The name of the method that the tries have needed.
    pub(crate) fn method(&self) -> &'static str {
        match self.values.method {
            _ if self.scheme().is_grammar() => "the closure of a context-free grammar",
            Method::Instantiation => "instantiation",
            Method::Skeleton => "instantiation, with recursion bounded by its context-free skeleton",
            Method::Acceleration => "instantiation, with growing arguments accelerated",
        }
    }

    /// The bounds that the [`skeleton`] of the whole scheme gives, unless that takes too many steps.
    pub(crate) fn skeleton(&mut self) -> Result<Option<Bounds>, Stop> {
        let Values { outline, skeletons, dag, budget, .. } = &mut self.values;
        if outline.scheme.alphabet.len() > FEW_LETTERS {
            return Ok(None);
        }
        let found = skeletons.bounds(budget, |skeleton| skeleton.bound((Scheme::START, Default::default()), dag));
        if !matches!(found, Ok(Some(_))) {
            // The skeletons of single calls may still be in reach.
            *skeletons = Skeletons::new(outline, self.effort, budget);
        }
        found?.map(|found| Bounds::of_pair(found, dag, budget)).transpose()
    }

    /// The next bounds. A try that runs out of steps goes on later from the summaries that it has found.
    pub(crate) fn next(&mut self) -> Result<Bounds, Stop> {
        let outline = self.values.outline.clone();
        let budget = self.values.budget;
        if let Some(closure) = grammar_closure(&outline.scheme, self.dag(), budget)? {
            return Ok(closure.into());
        }
        budget.pass("instantiate", outline.size, || {
            let upper = match self.upper {
                Some(upper) => upper,
                None => {
                    let upper = self.values.pass(Side::Upper, self.effort)?;
                    if let Some(closure) = upper.exact() {
                        return Ok(Bounds::new(Lower(closure), Upper(closure)));
                    }
                    self.only_rounded = !self.values.unsolved;
                    *self.upper.insert(upper.into_bound())
                }
            };
            let lower = self.values.pass(Side::Lower, self.effort)?.into_bound();
            let bounds = Bounds::of_pair((Lower(lower), Upper(upper)), self.dag(), budget)?;
            self.effort += 1;
            self.upper = None;
            Ok(bounds)
        })
    }
}
