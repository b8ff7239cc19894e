//! What a net shows without any counting.
//!
//! A task can be pending in a state only if some way to that state posts it. That rules out many transitions. Of those that are
//! left, suppose that `a` posts `b`, and `b` posts `c`. Then each task has finitely many descendants, so every schedule ends.

use fixedbitset::FixedBitSet;

use super::Demand;
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Components, Set};
use crate::languages::net::{Net, Transition};

/// For each transition, whether it might fire.
pub(crate) fn possible(net: &Net, budget: &Budget) -> Result<Vec<bool>, Stop> {
    let mut leaving: Vec<Vec<usize>> = vec![Vec::new(); net.states];
    net.transitions.iter().enumerate().for_each(|(number, each)| leaving[each.from].push(number));
    let (mut pending, mut fires) = (vec![None; net.states], vec![false; net.transitions.len()]);
    pending[0] = Some(FixedBitSet::with_capacity(net.tasks));
    let mut changed = std::collections::BTreeSet::from([0]);
    while let Some(state) = changed.pop_first() {
        let before: FixedBitSet = pending[state].clone().unwrap_or_default();
        for &number in &leaving[state] {
            let Transition { takes, to, posts, .. } = &net.transitions[number];
            budget.spend(1 + net.tasks / 512)?;
            fires[number] = takes.is_none_or(|task| before.contains(task as usize));
            let Some(to) = to.filter(|_| fires[number]) else { continue };
            let known = pending[to].as_ref().map(|tasks| tasks.count_ones(..));
            let after = pending[to].get_or_insert_with(|| before.clone());
            after.union_with(&before);
            after.extend(posts.iter().map(|entry| entry.0 as usize));
            changed.extend((known != Some(after.count_ones(..))).then_some(to));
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
