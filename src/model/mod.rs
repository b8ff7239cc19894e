//! Least fixpoints of a scheme in the finite model of a tree automaton.
//!
//! The value of a term is its set of intersection types: a state for a tree, and `A → τ` for a function that has type
//! τ once its argument has all the types in A. [`saturate`] finds the types of the nonterminals, and only those that
//! the flow of arguments calls for. From them come emptiness, a witness, and the specialised, productive scheme.

mod derive;
mod machine;
mod measure;
mod saturate;
mod shortest;
mod specialize;
mod types;
mod witness;

pub(crate) use machine::{Machine, Output, Transition};
pub(crate) use measure::{Measure, Plain};
pub(crate) use saturate::{Model, saturate};
pub(crate) use shortest::{BinaryGrammar, Part, PartId};
pub(crate) use types::{Label, Typing};

use crate::{Budget, Error, Scheme, Stop};

impl Scheme {
    /// Whether the scheme generates no finite tree.
    ///
    /// ```
    /// let budget = higman::Budget::default();
    /// assert!("S -> a S.".parse::<higman::Scheme>()?.is_empty(&budget)?);
    /// assert!(!"S -> K e S.  K x y -> x.".parse::<higman::Scheme>()?.is_empty(&budget)?);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn is_empty(&self, budget: &Budget) -> Result<bool, Error> {
        let scheme = self.simplified(budget)?;
        Ok(!scheme.plainly_has_a_tree() && !scheme.meets(&Machine::identity(&scheme), budget)?)
    }

    /// Whether the machine accepts some generated tree.
    pub(crate) fn meets(&self, machine: &Machine, budget: &Budget) -> Result<bool, Stop> {
        Ok(saturate(self, machine, &mut Plain::until_accepted(), budget)?.accepted().is_some())
    }

    /// The machine's outputs on the generated trees, as a productive scheme of at most the same order.
    pub(crate) fn through(&self, machine: &Machine, budget: &Budget) -> Result<Self, Stop> {
        let model = saturate(self, machine, &mut Plain::to_the_end(), budget)?;
        budget.pass("specialize", self.size(), || model.specialize(budget))?.simplified(budget)
    }

    /// A scheme with the same trees, in which every term that a derivation reaches can finish.
    pub(crate) fn productive(&self, budget: &Budget) -> Result<Self, Stop> {
        if self.is_grammar() {
            return budget.spend(self.size()).map(|()| self.trimmed());
        }
        let scheme = self.simplified(budget)?;
        if scheme.is_grammar() || scheme.is_plainly_productive() {
            return Ok(scheme);
        }
        scheme.through(&Machine::identity(&scheme), budget)
    }
}
