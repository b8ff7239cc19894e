//! Bounds a scheme with a tower of numerals that is too tall to count by two schemes without it.
//!
//! In a loop that goes round any number of times, a tower of `a` has the closure `a*` whether it is read as four `a` or
//! as any number. So the two bounds meet.

use super::{Answer, Inquiry, closure_of};
use crate::base::budget::{Budget, Progress, Steps, Stop};
use crate::languages::regular::{Dag, NodeId};
use crate::languages::scheme::{Form, Frontier, WordScheme};
use crate::solve::engine::Engine;

pub(super) fn turn(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    let Some(schemes) = inquiry.form.scheme().without_towers() else { return Ok(Progress::Spent) };
    let bounds = budget.once(steps, || {
        let mut bounds: Vec<NodeId> = Vec::new();
        for scheme in schemes {
            let form = match inquiry.form {
                Form::Leaves(_) => Form::Leaves(Frontier::new(scheme.trimmed())),
                _ => Form::Paths(WordScheme::new(scheme.trimmed())),
            };
            let set = closure_of(&form, Engine::Auto, budget, &mut |_| ()).exact()?;
            bounds.push(inquiry.dag.import(&set.dag, set.root));
        }
        Ok(bounds)
    })?;
    let Some(bounds) = bounds else { return Ok(Progress::Later) };
    inquiry.tighten(bounds[0], bounds[1], budget)?;
    match inquiry.conclude("bounds on a tower of numerals, whose height does not matter") {
        Progress::Later => Err(Dag::COUNT_TOO_LARGE),
        progress => Ok(progress),
    }
}
