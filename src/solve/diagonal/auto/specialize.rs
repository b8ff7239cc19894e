//! Makes the scheme productive. That also evaluates finite data such as Booleans away, so it is tried on any scheme.

use super::super::Reason;
use super::Level;
use crate::base::budget::{Budget, Progress, Share, Steps, Stop};
use crate::solve::model::Productive;

/// A productive scheme gives way to its specialisation unless that is more than this many times larger.
const TOLERATED_GROWTH: usize = 8;

pub(super) fn turn(level: &mut Level, steps: Steps, budget: &Budget) -> Result<Progress<Reason>, Stop> {
    // A productive scheme can do without, and a level below is specialising the same trees.
    let share = steps.share(if level.below.is_some() {
        Share::SPECIALIZE_ABOVE
    } else if level.scheme.is_ok() {
        Share::SPECIALIZE_PRODUCTIVE
    } else {
        Share::WHOLE
    });
    budget.turn(share, || {
        if !level.specialized {
            let scheme = Productive::specialized(level.scheme(), budget)?;
            if level.scheme.is_err() || scheme.size() <= TOLERATED_GROWTH * level.scheme().size() {
                level.scheme = Ok(scheme);
                // What the other strategies have learnt was about the old scheme.
                level.cycles = Default::default();
                level.effort = 0;
                level.below = None;
            }
            level.specialized = true;
        }
        Ok(Progress::Spent)
    })
}
