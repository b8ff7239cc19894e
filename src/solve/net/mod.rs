//! Safety, boundedness and termination of the net of an asynchronous program.
//!
//! One construction answers all three: the [maximal markings](cover) that can be covered. The net is unsafe if one of them lets a
//! task fail, and unbounded if one has an ω. It runs for ever if they have a [cycle](cycles) that loses no task. Before that,
//! the [outline] of the net often settles the question.

mod cover;
mod cycles;
mod outline;
mod simplex;
#[cfg(test)]
mod tests;
mod unroll;

use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::Set;
use crate::languages::net::{Bag, Net};
use cover::{Cover, Order};
pub(crate) use outline::possible;
pub(crate) use unroll::Firing;
use unroll::Unrolling;

pub(crate) const TOO_MANY: Stop = Stop::TooLarge("a count of tasks has more than 62 bits");

/// A schedule that is shown for a pile of tasks has this many more of one than the pile had when it began to grow.
const SHOWN_GROWTH: u64 = 3;

/// A question about all schedules of an asynchronous program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Demand {
    /// No schedule fails an assertion, or lets an exception out of a task.
    #[default]
    Safe,
    /// No schedule takes infinitely many tasks.
    Terminates,
    /// Some number bounds the tasks that are pending between two tasks.
    Bounded,
}

/// Why a net does not meet a demand.
pub(crate) struct Violation {
    /// The tasks of which any number can be pending, if that was the question.
    pub(crate) piling: Vec<u32>,
    /// The limit, if writing the schedule met one.
    pub(crate) schedule: Result<Lasso, Stop>,
}

/// Firings from the start, and then some that can be repeated for ever.
#[derive(Default)]
pub(crate) struct Lasso {
    pub(crate) stem: Vec<Firing>,
    pub(crate) cycle: Vec<Firing>,
}

/// Breadth first gives short schedules, and the fullest marking first gives ω soon. So the two take turns.
pub(crate) fn violation(net: &Net, demand: Demand, budget: &Budget) -> Result<Option<Violation>, Stop> {
    budget.pass("net", net.transitions.len(), || {
        if outline::settles(net, demand) {
            return Ok(None);
        }
        let mut covers = [Order::Oldest, Order::Fullest].map(|order| Cover::new(net, order));
        for round in 0.. {
            for (cover, share) in covers.iter_mut().zip(Steps::of_covers(round)) {
                let is_whole = cover.grow(demand, share, budget)?;
                let found = match demand {
                    Demand::Safe => cover.failure.map(|(node, transition)| failing(cover, node, transition, budget)),
                    Demand::Bounded => cover.first_unbounded.map(|node| piling(cover, node, budget)),
                    Demand::Terminates if is_whole => looping(cover, budget)?,
                    Demand::Terminates => budget.once(share, || looping(cover, budget))?.flatten(),
                };
                if found.is_some() || is_whole {
                    return Ok(found);
                }
            }
        }
        unreachable!("the rounds do not end")
    })
}

/// Whether each task can be pending in each state, unless that takes long to find.
pub(crate) fn pending(net: &Net, budget: &Budget) -> Option<impl Fn(usize, u32) -> bool + use<>> {
    let mut cover = Cover::new(net, Order::Fullest);
    cover.grow(Demand::Terminates, Steps::PENDING_TASKS, budget).ok().filter(|&is_whole| is_whole)?;
    let pairs: Set<(usize, u32)> = cover
        .maximal()
        .flat_map(|node| cover.nodes[node].bag.iter().map(move |entry| (node, entry.0)))
        .map(|(node, task)| (cover.nodes[node].state, task))
        .collect();
    Some(move |state: usize, task: u32| pairs.contains(&(state, task)))
}

fn failing(cover: &Cover<'_>, node: usize, transition: usize, budget: &Budget) -> Violation {
    let mut unrolling = Unrolling::new(cover, Bag::default(), budget);
    let stem = unrolling.before(&[transition]).and_then(|()| unrolling.back_from(node));
    Violation { piling: Vec::new(), schedule: stem.map(|stem| Lasso { stem, cycle: Vec::new() }) }
}

/// More work may show that other tasks pile up too.
fn piling(cover: &mut Cover<'_>, node: usize, budget: &Budget) -> Violation {
    let _ = cover.grow(Demand::Terminates, Steps::SHORT_SEARCH, budget);
    let first = &cover.nodes[node];
    let all = cover.maximal().flat_map(|node| cover.nodes[node].bag.unbounded());
    let task = first.bag.unbounded().next().expect("the marking has an ω");
    let before = first.pumps.iter().find_map(|pump| pump.counts.iter().find(|entry| entry.0 == task));
    let stem =
        Unrolling::new(cover, Bag::of(task, before.map_or(0, |entry| entry.1) + SHOWN_GROWTH), budget).back_from(node);
    let piling = all.collect::<std::collections::BTreeSet<u32>>().into_iter().collect();
    Violation { piling, schedule: stem.map(|stem| Lasso { stem, cycle: Vec::new() }) }
}

fn looping(cover: &Cover<'_>, budget: &Budget) -> Result<Option<Violation>, Stop> {
    let lasso = |node: usize, cycle: Result<Vec<usize>, Stop>| {
        // One round tells what the cycle needs. A round before that one then leaves just that.
        let cycle = cycle?;
        let mut last = Unrolling::new(cover, Bag::default(), budget);
        last.before(&cycle)?;
        let mut unrolling = Unrolling::new(cover, last.need, budget);
        unrolling.before(&cycle)?;
        let mut stem = unrolling.back_from(node)?;
        Ok(Lasso { cycle: stem.split_off(stem.len() - cycle.len()), stem })
    };
    Ok(cycles::lossless(cover, budget)?
        .map(|(node, cycle)| Violation { piling: Vec::new(), schedule: lasso(node, cycle) }))
}
