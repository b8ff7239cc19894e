//! Finds the types of the nonterminals.
//!
//! Every fact has a finite derivation from earlier ones, so it is sound whatever values of the parameters suggested
//! it. There are two ways to choose those, [`contexts`](super::contexts) and [`pools`](super::pools). At the fixpoint
//! of either, the arguments of every call of every derivation lie within values that were tried, so no needed fact is
//! missing.

use super::contexts::Contexts;
use super::pools::Pools;
use super::saturation::Saturation;
use super::{Measure, Model};
use crate::base::budget::{Attempt, Budget, Progress, Steps, Stop};
use crate::languages::machine::Machine;
use crate::languages::scheme::Scheme;

/// Which values of the parameters are tried.
#[derive(Clone, Copy, Debug)]
pub(super) enum Approach {
    Pools,
    Contexts,
}

/// Pools are nearly always quicker, but each way can be exponentially slower than the other. So they take turns.
pub(crate) fn saturate<'a, M: Measure>(
    scheme: &'a Scheme,
    machine: &'a Machine,
    measure: &mut M,
    budget: &Budget,
) -> Result<Model<'a, M::Weight>, Stop> {
    budget.pass(if M::COUNTS { "pumping" } else { "finite model" }, scheme.size(), || {
        // A measure that counts keeps only so many derivations, and those of calls that never happen would crowd it.
        if M::COUNTS || scheme.is_grammar() {
            return saturate_with(Approach::Contexts, scheme, machine, measure, budget);
        }
        Progress::settle(scheme.size() * machine.states, |steps| {
            for (approach, share) in Steps::of_saturation(steps, [Approach::Pools, Approach::Contexts]) {
                match budget.attempt(share, || saturate_with(approach, scheme, machine, measure, budget))? {
                    Attempt::Done(model) => return Ok(Progress::Answer(model)),
                    Attempt::Later => {}
                    Attempt::Never(limit) => return Err(limit),
                }
            }
            Ok(Progress::Later)
        })
    })
}

pub(super) fn saturate_with<'a, M: Measure>(
    approach: Approach,
    scheme: &'a Scheme,
    machine: &'a Machine,
    measure: &mut M,
    budget: &Budget,
) -> Result<Model<'a, M::Weight>, Stop> {
    let mut saturation = Saturation::new(scheme, machine, measure, budget)?;
    match approach {
        Approach::Pools => Pools::new(&mut saturation).run()?,
        Approach::Contexts => Contexts::new(&mut saturation).run()?,
    }
    Ok(saturation.model)
}
