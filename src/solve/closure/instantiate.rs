//! Improves the [bounds](crate::solve::bounds) by unfolding, further each time.

use super::{Answer, Inquiry};
use crate::base::budget::{Attempt, Budget, Progress, Steps, Stop};
use crate::languages::regular::Dag;
use crate::solve::bounds::Instantiation;

pub(super) fn first(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    Ok(match try_once(inquiry, steps, budget)? {
        Progress::Again => Progress::Spent,
        progress => progress,
    })
}

/// Waits until the first bounds are known.
pub(super) fn deeper(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    if inquiry.instantiation.as_ref().is_none_or(Instantiation::is_first_try) {
        Ok(Progress::Later)
    } else if inquiry.instantiation.as_ref().is_some_and(Instantiation::only_rounded) {
        Ok(Progress::Spent)
    } else {
        try_once(inquiry, steps, budget)
    }
}

/// `Again` if the try ends with bounds that do not meet.
fn try_once(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    let Some(instantiation) = &mut inquiry.instantiation else { return Ok(Progress::Later) };
    // A grammar takes linear time, and a try that is cut short would only have to start again.
    let steps = if instantiation.scheme().is_grammar() { Steps::UNLIMITED } else { steps };
    let found = match budget.attempt(steps, || instantiation.next())? {
        Attempt::Done(found) => found,
        Attempt::Later => return Ok(Progress::Later),
        Attempt::Never(limit) => return Ok(Progress::Never(limit)),
    };
    let method = instantiation.method();
    let is_recursive = instantiation.scheme().is_recursive();
    let only_rounded = instantiation.only_rounded();
    match inquiry.adopt(found, method, budget)? {
        // More effort would not make the counts smaller. Another strategy may still show that they are stars.
        Progress::Later if only_rounded && !is_recursive => Err(Dag::COUNT_TOO_LARGE),
        Progress::Later if only_rounded => Ok(Progress::Never(Dag::COUNT_TOO_LARGE)),
        Progress::Later => Ok(Progress::Again),
        progress => Ok(progress),
    }
}
