//! The complete strategy: narrows and lowers the scheme, and asks the same question of the result.

use super::super::Verdict;
use super::{Decider, Level};
use crate::base::budget::{Attempt, Budget, Progress, Share, Steps, Stop};
use crate::base::support::deep;
use crate::languages::scheme::Frontier;
use crate::solve::order::one_order_lower;

pub(super) fn turn(level: &mut Level, steps: Steps, budget: &Budget) -> Result<Progress<Verdict>, Stop> {
    let narrowed = level.narrowed || !level.scheme().is_unary();
    // Lowering a path costs little and leaves fewer parameters, so it need not wait for a specialisation that is late.
    let early = !level.specialized && level.scheme().is_unary();
    if level.below.is_none() && (level.specialized || early) && !level.scheme().is_grammar() {
        let lower = || {
            let leaves = Frontier::new(one_order_lower(level.scheme(), budget)?.simplified(budget)?);
            // Templates keep each frontier, and so the count of each letter.
            Ok(leaves.templated(budget)?.unwrap_or(leaves).into())
        };
        match budget.attempt(if narrowed { steps } else { steps.share(Share::LOWER_PATHS) }, lower)? {
            Attempt::Done(scheme) => level.below = Some(Box::new(Decider::new(scheme))),
            Attempt::Later => {}
            Attempt::Never(limit) => return Ok(Progress::Never(limit)),
        }
    }
    let Some(below) = &mut level.below else { return Ok(Progress::Later) };
    below.level.narrowed = narrowed;
    // Narrowed levels are larger and seldom easier, so together they get less than the others.
    let steps = if narrowed && !below.level.scheme().is_grammar() { steps.share(Share::BELOW_NARROWED) } else { steps };
    let steps = if early && !below.level.specialized { steps.share(Share::BELOW_UNSPECIALIZED) } else { steps };
    let progress = deep(|| below.round(steps, budget))?;
    Ok(progress.map(|verdict| Verdict { lowerings: verdict.lowerings + 1, ..verdict }))
}
