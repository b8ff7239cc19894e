//! Schemes in which every derivation can be finished.

use std::ops::Deref;

use super::{Machine, Plain, saturate};
use crate::budget::{Budget, Stop};
use crate::scheme::Scheme;

/// A scheme in which every term that a derivation reaches can finish, or else the scheme without a tree.
#[derive(Clone, Debug)]
pub(crate) struct Productive(Scheme);

impl Productive {
    /// A scheme with the same trees.
    pub(crate) fn of(scheme: &Scheme, budget: &Budget) -> Result<Self, Stop> {
        budget.spend(scheme.size())?;
        let simple = if scheme.is_grammar() { scheme.trimmed() } else { scheme.simplified(budget)? };
        Self::plainly(simple).or_else(|scheme| Self::specialized(&scheme, budget))
    }

    /// The scheme itself, if its text shows that it is productive.
    pub(crate) fn plainly(scheme: Scheme) -> Result<Self, Scheme> {
        if scheme.is_nothing() || scheme.is_plainly_productive() { Ok(Self(scheme)) } else { Err(scheme) }
    }

    /// A scheme with the same trees, and with finite data such as Booleans evaluated away.
    pub(crate) fn specialized(scheme: &Scheme, budget: &Budget) -> Result<Self, Stop> {
        Self::through(scheme, &Machine::identity(scheme), budget)
    }

    /// The machine's outputs on the generated trees, as a scheme of at most the same order.
    pub(crate) fn through(scheme: &Scheme, machine: &Machine, budget: &Budget) -> Result<Self, Stop> {
        let model = saturate(scheme, machine, &mut Plain::to_the_end(), budget)?;
        budget.pass("specialize", scheme.size(), || model.specialize(budget))?.simplified(budget).map(Self)
    }
}

impl Deref for Productive {
    type Target = Scheme;

    fn deref(&self) -> &Scheme {
        &self.0
    }
}

impl From<Productive> for Scheme {
    fn from(productive: Productive) -> Self {
        productive.0
    }
}
