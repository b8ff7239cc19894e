//! Makes the scheme productive. That also evaluates finite data such as Booleans away, so it is tried on any scheme.

use super::super::Reason;
use super::Stage;
use crate::base::budget::{Budget, Progress, Steps, Stop};
use crate::solve::model::Productive;

/// A productive scheme gives way to its specialisation unless that is more than this many times larger.
const TOLERATED_GROWTH: usize = 8;

pub(super) fn turn(stage: &mut Stage, steps: Steps, budget: &Budget) -> Result<Progress<Reason>, Stop> {
    // A productive scheme can do without, and a stage below is specialising the same trees.
    let share = steps.part(if stage.below.is_some() {
        16
    } else if stage.scheme.is_ok() {
        4
    } else {
        1
    });
    budget.turn(share, || {
        if !stage.specialized {
            let scheme = Productive::specialized(stage.scheme(), budget)?;
            if stage.scheme.is_err() || scheme.size() <= TOLERATED_GROWTH * stage.scheme().size() {
                (stage.scheme, stage.cycles, stage.effort, stage.below) = (Ok(scheme), Default::default(), 0, None);
            }
            stage.specialized = true;
        }
        Ok(Progress::Spent)
    })
}
