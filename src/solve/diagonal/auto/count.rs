//! Looks for a number of which no tree has that many of each letter.

use super::super::Reason;
use super::Stage;
use crate::base::budget::{Budget, Progress, Steps, Stop};
use crate::solve::model::reaches_count;

pub(super) fn turn(stage: &mut Stage, steps: Steps, budget: &Budget) -> Result<Progress<Reason>, Stop> {
    budget.turn(steps, || {
        while reaches_count(stage.scheme(), stage.count, budget)? {
            stage.count *= 2;
        }
        Ok(Progress::Answer(Reason::Counted(stage.count)))
    })
}
