//! Searches for [pumping](super::super::pumping) cycles.

use super::super::Reason;
use super::super::pumping::{Search, pump, with_cuts};
use super::Level;
use crate::base::budget::{Budget, Progress, Steps, Stop};

/// The searches, the cheapest first.
const SEARCHES: [Search; 4] = [
    Search { optional: false, tracked: usize::MAX, width: 16 },
    Search { optional: true, tracked: 1, width: 16 },
    Search { optional: true, tracked: 3, width: 32 },
    Search { optional: true, tracked: usize::MAX, width: 256 },
];

/// For each search, the most steps that it has failed with on this scheme. One that ended has failed with any number.
pub(super) type Searched = [Steps; SEARCHES.len()];

pub(super) fn turn(level: &mut Level, search: usize, steps: Steps, budget: &Budget) -> Result<Progress<Reason>, Stop> {
    // The search is deterministic, so with no more steps it would fail again.
    if level.cycles[search] >= steps || level.scheme().alphabet.len() == 0 {
        return Ok(Progress::Later);
    }
    level.cycles[search] = steps;
    budget.turn(steps, || {
        let cut = level.scheme.as_ref().ok().map(with_cuts);
        let cycles = pump(cut.as_ref().unwrap_or(level.scheme()), SEARCHES[search], budget)?;
        level.cycles[search] = Steps::UNLIMITED;
        Ok(Progress::of(cycles.map(Reason::Pumped)))
    })
}
