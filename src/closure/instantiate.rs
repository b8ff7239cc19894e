//! Improves the [bounds](crate::bounds) by unfolding, further each time.

use super::{Answer, Inquiry};
use crate::bounds::{Lower, Upper, bounds};
use crate::budget::{Attempt, Budget, Progress, Steps, Stop};
use crate::regular::Dag;

pub(super) fn turn(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    let Some(frontier) = &inquiry.frontier else { return Ok(Progress::Later) };
    // The first bounds settle nearly every input, so they get far more than a round's share.
    let steps =
        if frontier.is_grammar() { Steps::UNLIMITED } else { steps.times(if inquiry.effort == 0 { 16 } else { 1 }) };
    // Each try has a DAG of its own, so that its scaffolding is freed.
    let mut dag = Dag::default();
    let found = match budget.attempt(steps, || bounds(frontier, inquiry.effort, &mut dag, budget))? {
        Attempt::Done(found) => found,
        Attempt::Later => return Ok(Progress::Later),
        Attempt::Never(limit) => return Ok(Progress::Never(limit)),
    };
    inquiry.effort += 1;
    if found.bounds.exact().is_some() {
        (inquiry.dag, inquiry.bounds) = (dag, found.bounds);
        return Ok(inquiry.conclude(found.method));
    }
    let [lower, upper] = [found.bounds.lower.0, found.bounds.upper.0].map(|bound| inquiry.dag.import(&dag, bound));
    inquiry.bounds.improve(Lower(lower), Upper(upper), &mut inquiry.dag, budget)?;

    if found.only_rounded && inquiry.bounds.exact().is_none() {
        return Err(Dag::COUNT_TOO_LARGE);
    }
    Ok(inquiry.conclude(found.method))
}
