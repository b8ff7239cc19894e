//! Looks for a number of which no tree has that many of each letter.
//!
//! It tries 2, 4, 8 and so on. If no tree has more than five `a`, the answer comes at 8.

use super::super::Reason;
use super::Level;
use crate::base::budget::{Budget, Progress, Steps, Stop};
use crate::solve::model::reaches_count;

pub(super) fn turn(level: &mut Level, steps: Steps, budget: &Budget) -> Result<Progress<Reason>, Stop> {
    budget.turn(steps, || {
        while reaches_count(level.scheme(), level.count, budget)? {
            level.count *= 2;
        }
        Ok(Progress::Answer(Reason::Counted(level.count)))
    })
}
