//! The maximal markings that a net can cover: Karp and Miller's tree, pruned as by Valmari and Hansen (2012).
//!
//! If `accept` posts `accept` and `client`, the marking `{accept}` leads to `{accept, client}`. That is larger, so the way between
//! them can be repeated, and it becomes `{accept, ω client}`.
//!
//! Each marking of the tree is the limit of real ones. A marking that another covers is not expanded, since the successors of that
//! one cover its own. So when nothing is left to expand, all that is reachable is covered. No subtree is ever taken back.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Demand, TOO_MANY};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::Map;
use crate::languages::net::{Bag, Net, OMEGA, Transition};

/// Which marking is expanded next.
#[derive(Clone, Copy)]
pub(super) enum Order {
    Oldest,
    Fullest,
}

pub(super) struct Node {
    pub(super) state: usize,
    pub(super) bag: Bag,
    /// The node before it, and the transition from there.
    pub(super) parent: Option<(usize, usize)>,
    pub(super) pumps: Vec<Pump>,
    is_maximal: bool,
}

/// The way from an ancestor can be repeated, and that adds to some tasks.
pub(super) struct Pump {
    pub(super) ancestor: usize,
    /// Those tasks, and their counts without any repetition.
    pub(super) counts: Bag,
}

pub(super) struct Cover<'a> {
    pub(super) net: &'a Net,
    pub(super) nodes: Vec<Node>,
    /// The transitions for each state and task.
    transitions: Map<(usize, Option<u32>), Vec<usize>>,
    /// For each state, its maximal nodes, each with one bit for each of its tasks.
    maximal: Vec<Vec<(u128, usize)>>,
    order: Order,
    waiting: BinaryHeap<([u64; 2], Reverse<usize>)>,
    /// The first node at which a task can fail, with that transition, and the first with an ω.
    pub(super) failure: Option<(usize, usize)>,
    pub(super) first_unbounded: Option<usize>,
}

fn signature(bag: &Bag) -> u128 {
    bag.iter().fold(0, |bits, (task, _)| bits | 1 << (task % 128))
}

impl<'a> Cover<'a> {
    pub(super) fn new(net: &'a Net, order: Order) -> Self {
        let mut transitions: Map<_, Vec<usize>> = Map::default();
        net.transitions
            .iter()
            .enumerate()
            .for_each(|(at, each)| transitions.entry((each.from, each.takes)).or_default().push(at));
        let nodes = Vec::new();
        let maximal = vec![Vec::new(); net.states];
        let waiting = BinaryHeap::new();
        let mut cover = Self { net, nodes, transitions, maximal, order, waiting, failure: None, first_unbounded: None };
        cover.insert(Node { state: 0, bag: Bag::default(), parent: None, pumps: Vec::new(), is_maximal: true });
        cover
    }

    pub(super) fn maximal(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.nodes.len()).filter(|&node| self.nodes[node].is_maximal)
    }

    /// The transitions that can fire at a node.
    pub(super) fn enabled(&self, node: usize) -> impl Iterator<Item = usize> {
        let Node { state, bag, .. } = &self.nodes[node];
        let tasks = bag.iter().map(|entry| Some(entry.0)).chain([None]);
        tasks.filter_map(|task| self.transitions.get(&(*state, task))).flatten().copied()
    }

    /// The tasks after a transition that can fire.
    pub(super) fn after(&self, node: usize, Transition { takes, posts, .. }: &Transition) -> Result<Bag, Stop> {
        self.nodes[node].bag.clone().without(*takes).and_then(|bag| bag.plus(posts)).ok_or(TOO_MANY)
    }

    /// Works for some steps, or until the demand is plainly not met. Says whether the cover is then whole.
    pub(super) fn grow(&mut self, demand: Demand, steps: Steps, budget: &Budget) -> Result<bool, Stop> {
        let end = budget.end_of(steps);
        while let Some(&(_, Reverse(node))) = self.waiting.peek() {
            let is_refuted = demand == Demand::Safe && self.failure.is_some()
                || demand == Demand::Bounded && self.first_unbounded.is_some();
            if is_refuted || budget.steps() > end {
                return Ok(false);
            }
            self.waiting.pop();
            for number in self.enabled(node).collect::<Vec<usize>>() {
                let transition = &self.net.transitions[number];
                match transition.to {
                    _ if !self.nodes[node].is_maximal => break,
                    None => self.failure = self.failure.or(Some((node, number))),
                    Some(state) => {
                        let bag = self.after(node, transition)?;
                        let parent = Some((node, number));
                        self.offer(Node { state, bag, parent, pumps: Vec::new(), is_maximal: true }, budget)?;
                    }
                }
            }
        }
        Ok(true)
    }

    fn offer(&mut self, mut node: Node, budget: &Budget) -> Result<(), Stop> {
        let bits = signature(&node.bag);
        let mut work = 4 + self.maximal[node.state].len() / 16;
        let mut candidates =
            self.maximal[node.state].iter().rev().filter(|other| bits & !other.0 == 0).inspect(|_| work += 1);
        if candidates.any(|other| self.nodes[other.1].bag.includes(&node.bag)) {
            return budget.spend(work);
        }
        let mut next = node.parent;
        while let Some((ancestor, _)) = next {
            let old = &self.nodes[ancestor];
            next = old.parent;
            work += 1;
            if old.state == node.state && node.bag.includes(&old.bag) {
                let counts: Bag =
                    node.bag.iter().filter(|&(task, count)| count != OMEGA && count > old.bag.get(task)).collect();
                counts.iter().for_each(|(task, _)| node.bag.set(task, OMEGA));
                node.pumps.extend((!counts.is_empty()).then_some(Pump { ancestor, counts }));
            }
        }
        self.insert(node);
        budget.spend(2 * work)
    }

    fn insert(&mut self, node: Node) {
        let number = self.nodes.len();
        let bits = signature(&node.bag);
        let nodes = &mut self.nodes;
        self.maximal[node.state].retain(|&(other_bits, other)| {
            let is_covered = other_bits & !bits == 0 && node.bag.includes(&nodes[other].bag);
            if is_covered {
                nodes[other].is_maximal = false;
            }
            !is_covered
        });
        self.maximal[node.state].push((bits, number));
        let unbounded = node.bag.unbounded().count() as u64;
        let others =
            node.bag.iter().filter(|entry| entry.1 != OMEGA).fold(0u64, |sum, entry| sum.saturating_add(entry.1));
        self.waiting
            .push((if let Order::Fullest = self.order { [unbounded, others] } else { [0; 2] }, Reverse(number)));
        self.first_unbounded = self.first_unbounded.or((unbounded > 0).then_some(number));
        self.nodes.push(node);
    }
}
