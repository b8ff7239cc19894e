//! What a net shows without any counting.
//!
//! A task can be pending in a state only if some way to that state posts it. That rules out many transitions. Of those that are
//! left, suppose that `a` posts `b`, and `b` posts `c`. Then each task has finitely many descendants, so every schedule ends.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::Demand;
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Components, Interner, Map, Set};
use crate::languages::net::{Net, Transition};

/// For each transition, whether it might fire.
///
/// Each state passes on only the tasks that are new to it. So a long chain of tasks costs a step for each, and not a round.
pub(crate) fn possible(net: &Net, budget: &Budget) -> Result<Vec<bool>, Stop> {
    let mut taking: Map<(usize, Option<u32>), Vec<usize>> = Map::default();
    for (number, each) in net.transitions.iter().enumerate() {
        taking.entry((each.from, each.takes)).or_default().push(number);
    }
    let mut fires = vec![false; net.transitions.len()];
    let mut pending: Vec<Option<FixedBitSet>> = vec![None; net.states];
    let mut successors: Vec<Interner<usize>> = vec![Interner::default(); net.states];
    let mut arriving = BTreeMap::from([(0, FixedBitSet::new())]);
    while let Some((state, mut new)) = arriving.pop_first() {
        let is_first_visit = pending[state].is_none();
        let known = pending[state].get_or_insert_default();
        new.difference_with(known);
        known.union_with(&new);
        if new.is_clear() && !is_first_visit {
            continue;
        }
        for &to in &successors[state] {
            budget.spend(1 + net.tasks / 512)?;
            arriving.entry(to).or_default().union_with(&new);
        }
        let taken = new.ones().map(|task| Some(task as u32)).chain(is_first_visit.then_some(None));
        for &number in taken.filter_map(|task| taking.get(&(state, task))).flatten() {
            budget.spend(1 + net.tasks / 512)?;
            fires[number] = true;
            let Transition { to: Some(to), posts, .. } = &net.transitions[number] else { continue };
            let after = arriving.entry(*to).or_default();
            if successors[state].insert(*to) {
                after.union_with(known);
            }
            after.extend(posts.iter().map(|entry| entry.0 as usize));
        }
    }
    Ok(fires)
}

/// Whether the net plainly meets a demand.
pub(super) fn settles(net: &Net, demand: Demand) -> bool {
    let mut posted: Vec<Set<usize>> = vec![Set::default(); net.tasks];
    for Transition { takes, posts, .. } in &net.transitions {
        takes.iter().for_each(|&task| posted[task as usize].extend(posts.iter().map(|entry| entry.0 as usize)));
    }
    let components = Components::new(net.tasks, |task| posted[task].iter().copied());
    // A task that leads back to itself must only hand on its one token. Then the number of all descendants is bounded.
    let stays_few = |Transition { takes, posts, .. }: &Transition| {
        let returns =
            |task: u32| takes.is_some_and(|taken| components.of[taken as usize] == components.of[task as usize]);
        posts.unbounded().next().is_none()
            && posts.iter().all(|(task, count)| !returns(task) || count == 1 && posts.iter().len() == 1)
    };
    match demand {
        Demand::Safe => net.transitions.iter().all(|each| each.to.is_some()),
        Demand::Terminates => !components.cyclic.contains(&true),
        Demand::Bounded => net.transitions.iter().all(stays_few),
    }
}
