//! Languages below, above and equal to a closure, as types that cannot be taken for each other.

use crate::base::budget::{Budget, Steps, Stop};
use crate::languages::regular::{Dag, NodeId};

/// A language within the closure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lower(pub(crate) NodeId);

/// A language that includes the closure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Upper(pub(crate) NodeId);

/// The closure itself. Only [`Bounds`] that meet give one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exact(NodeId);

/// Two languages with the closure between them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) lower: Lower,
    pub(crate) upper: Upper,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Lower,
    Upper,
}

/// How a result stands to the true value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Precision {
    Exact,
    Bound(Side),
}

/// A result that says whether it is exact, or which side it bounds. Its value cannot be had without a choice between those.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate<T> {
    value: T,
    precision: Precision,
}

impl<T> Estimate<T> {
    pub(super) fn new(value: T, precision: Precision) -> Self {
        Self { value, precision }
    }

    pub(super) fn is_exact(&self) -> bool {
        self.precision == Precision::Exact
    }

    pub(super) fn exact(self) -> Option<T> {
        self.is_exact().then_some(self.value)
    }

    /// The value, for a use that needs no more than a bound.
    pub(super) fn into_bound(self) -> T {
        self.value
    }
}

impl Exact {
    pub(crate) fn node(self) -> NodeId {
        self.0
    }
}

impl From<Exact> for Bounds {
    fn from(Exact(closure): Exact) -> Self {
        Self::new(Lower(closure), Upper(closure))
    }
}

impl Bounds {
    pub(crate) fn new(lower: Lower, upper: Upper) -> Self {
        Self { lower, upper }
    }

    /// Bounds on a language that is not empty, which have not been compared yet.
    pub(super) fn of_pair((lower, upper): (Lower, Upper), dag: &mut Dag, budget: &Budget) -> Result<Self, Stop> {
        let mut bounds = Self::new(Lower(Dag::EPSILON), upper);
        bounds.improve(lower, upper, dag, budget).map(|()| bounds)
    }

    pub(crate) fn exact(&self) -> Option<Exact> {
        (self.lower.0 == self.upper.0).then_some(Exact(self.upper.0))
    }

    /// One of the two bounds, which is exact if they meet.
    pub(super) fn on_side(&self, side: Side) -> Estimate<NodeId> {
        let precision = if self.exact().is_some() { Precision::Exact } else { Precision::Bound(side) };
        Estimate::new(if side == Side::Upper { self.upper.0 } else { self.lower.0 }, precision)
    }

    /// The answer to the diagonal question about the first so many letters, if the bounds give it.
    pub(crate) fn unbounded(&self, dag: &Dag, letters: usize, budget: &Budget) -> Result<Option<bool>, Stop> {
        if !dag.all_unbounded(self.upper.0, letters, budget)? {
            return Ok(Some(false));
        }
        Ok((self.exact().is_some() || dag.all_unbounded(self.lower.0, letters, budget)?).then_some(true))
    }

    /// Keeps the better of the old and the new bound on each side, and notices when they meet.
    pub(crate) fn improve(&mut self, lower: Lower, upper: Upper, dag: &mut Dag, budget: &Budget) -> Result<(), Stop> {
        if lower.0 == upper.0 {
            *self = Self::new(lower, upper);
            return Ok(());
        }
        let includes = |dag: &mut Dag, big: NodeId, small: NodeId| {
            Ok(budget.once(Steps::COMPARISON, || dag.includes(big, small, budget))? == Some(true))
        };
        // Either upper bound is sound. The new one is taken unless it is known to be no better.
        if !includes(dag, upper.0, self.upper.0)? {
            self.upper = upper;
        }
        self.lower = Lower(dag.union([self.lower.0, lower.0]));
        if includes(dag, self.lower.0, self.upper.0)? {
            self.lower = Lower(self.upper.0);
        }
        Ok(())
    }
}
