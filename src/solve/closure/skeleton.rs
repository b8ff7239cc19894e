//! Bounds the whole scheme by its context-free skeleton. That is quick, so a limit leaves a good upper bound.

use super::{Answer, Inquiry};
use crate::base::budget::{Budget, Progress, Steps, Stop};

pub(super) fn turn(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    let Some(instantiation) = &mut inquiry.instantiation else { return Ok(Progress::Later) };
    let found = if instantiation.scheme().is_grammar() {
        None
    } else {
        budget.once(steps, || instantiation.skeleton())?.flatten()
    };
    let Some(found) = found else { return Ok(Progress::Spent) };
    Ok(match inquiry.adopt(found, "the context-free skeleton of the scheme", budget)? {
        Progress::Later => Progress::Spent,
        progress => progress,
    })
}
