//! Improves the [bounds](crate::solve::bounds) by unfolding, further each time.

use super::{Answer, Inquiry};
use crate::base::budget::{Attempt, Budget, Progress, Steps, Stop};
use crate::languages::regular::Dag;
use crate::solve::bounds::Instantiation;

/// The most tries in one turn. Each is deeper than the one before.
const TRIES: usize = 3;

pub(super) fn turn(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    let mut left = steps;
    for _ in 0..TRIES {
        let (before, first) = (budget.steps(), inquiry.instantiation.as_ref().is_some_and(Instantiation::is_first_try));
        // The first bounds settle nearly every input, so they get far more than a round's share.
        match try_once(inquiry, if first { steps.times(4) } else { left }, budget)? {
            Progress::Spent => left = left.less(if first { 0 } else { budget.steps() - before }),
            progress => return Ok(progress),
        }
    }
    Ok(Progress::Later)
}

/// `Spent` if the try ends with bounds that do not meet.
fn try_once(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    let Some(instantiation) = &mut inquiry.instantiation else { return Ok(Progress::Later) };
    let steps = if instantiation.scheme().is_grammar() { Steps::UNLIMITED } else { steps };
    let found = match budget.attempt(steps, || instantiation.next())? {
        Attempt::Done(found) => found,
        Attempt::Later => return Ok(Progress::Later),
        Attempt::Never(limit) => return Ok(Progress::Never(limit)),
    };
    let (method, only_rounded) = (instantiation.method(), instantiation.only_rounded());
    match inquiry.adopt(found, method, budget)? {
        Progress::Later if only_rounded => Err(Dag::COUNT_TOO_LARGE),
        Progress::Later => Ok(Progress::Spent),
        progress => Ok(progress),
    }
}
