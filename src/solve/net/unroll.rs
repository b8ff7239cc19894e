//! From a way through the tree of markings to real firings.
//!
//! It goes backwards, and keeps what is still *needed*. If three `client`s are needed where a pump made them ω, and there is one
//! without the pump, then the way from its ancestor is put in twice more. Each time, the need falls.

use super::cover::Cover;
use crate::base::budget::{Budget, Stop};
use crate::base::support::deep;
use crate::languages::net::{Bag, Transition};

/// A schedule with more firings than this is not written.
pub(super) const LONGEST: usize = 100_000;
pub(super) const TOO_LONG: Stop = Stop::TooLarge("it would have more than 100,000 tasks");

/// A transition, and how many of its posts the rest of the schedule needs.
#[derive(Clone, Debug)]
pub(crate) struct Firing {
    pub(crate) transition: usize,
    pub(crate) needed: Bag,
}

pub(super) struct Unrolling<'a> {
    cover: &'a Cover<'a>,
    pub(super) need: Bag,
    /// The last first.
    firings: Vec<Firing>,
    budget: &'a Budget,
}

impl<'a> Unrolling<'a> {
    pub(super) fn new(cover: &'a Cover<'a>, need: Bag, budget: &'a Budget) -> Self {
        Self { cover, need, firings: Vec::new(), budget }
    }

    /// Puts some transitions before the firings so far.
    pub(super) fn before(&mut self, transitions: &[usize]) -> Result<(), Stop> {
        for &transition in transitions.iter().rev() {
            let Transition { takes, posts, .. } = &self.cover.net.transitions[transition];
            let needed: Bag = posts.iter().map(|(task, count)| (task, count.min(self.need.get(task)))).collect();
            needed.iter().for_each(|(task, count)| self.need.set(task, self.need.get(task) - count));
            takes.iter().for_each(|&task| self.need.set(task, self.need.get(task) + 1));
            self.firings.push(Firing { transition, needed });
            self.budget.spend(4)?;
        }
        if self.firings.len() > LONGEST { Err(TOO_LONG) } else { Ok(()) }
    }

    /// All firings, from the start on. The marking of the node must cover what is needed.
    pub(super) fn back_from(mut self, node: usize) -> Result<Vec<Firing>, Stop> {
        self.back(node, self.cover.nodes[node].pumps.len(), 0)?;
        self.firings.reverse();
        Ok(self.firings)
    }

    /// Goes from a node, as it was after so many of its pumps, back to an ancestor.
    fn back(&mut self, mut node: usize, mut pumps: usize, ancestor: usize) -> Result<(), Stop> {
        let nodes = &self.cover.nodes;
        while let Some((parent, transition)) = nodes[node].parent.filter(|_| node != ancestor) {
            for (earlier, pump) in nodes[node].pumps[..pumps].iter().enumerate().rev() {
                while pump.counts.iter().any(|(task, count)| self.need.get(task) > count) {
                    deep(|| self.back(node, earlier, pump.ancestor))?;
                }
            }
            self.before(&[transition])?;
            node = parent;
            pumps = nodes[parent].pumps.len();
        }
        Ok(())
    }
}
