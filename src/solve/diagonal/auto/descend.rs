//! The complete strategy: narrows and lowers the scheme, and asks the same question of the result.

use super::super::Verdict;
use super::{Decider, Stage};
use crate::base::budget::{Attempt, Budget, Progress, Steps, Stop};
use crate::base::support::deep;
use crate::solve::order::one_order_lower;

pub(super) fn turn(stage: &mut Stage, steps: Steps, budget: &Budget) -> Result<Progress<Verdict>, Stop> {
    let narrowed = stage.narrowed || !stage.scheme().is_unary();
    // Lowering a path costs little and leaves fewer parameters, so it need not wait for a specialisation that is late.
    let early = !stage.specialized && stage.scheme().is_unary();
    if stage.below.is_none() && (stage.specialized || early) && !stage.scheme().is_grammar() {
        let lower = || one_order_lower(stage.scheme(), budget)?.simplified(budget);
        match budget.attempt(steps.times(if narrowed { 1 } else { 4 }), lower)? {
            Attempt::Done(scheme) => stage.below = Some(Box::new(Decider::new(scheme))),
            Attempt::Later => {}
            Attempt::Never(limit) => return Ok(Progress::Never(limit)),
        }
    }
    let Some(below) = &mut stage.below else { return Ok(Progress::Later) };
    below.stage.narrowed = narrowed;
    // Narrowed stages are larger and seldom easier, so together they get less than the others.
    let steps = steps.part(if narrowed && !below.stage.scheme().is_grammar() { 4 } else { 1 });
    let steps = steps.times(if early && !below.stage.specialized { 4 } else { 1 });
    let progress = deep(|| below.round(steps, budget))?;
    Ok(progress.map(|verdict| Verdict { lowerings: verdict.lowerings + 1, ..verdict }))
}
