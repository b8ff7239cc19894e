//! A proof of inclusion by form. It only ever matches a part with parts that include it, so `true` is always right.
//!
//! To find `a? (b? a?){0,999}` in `(a? b?){0,1000}`, both are read from the left, and a repeat gives up one copy at a
//! time. After two letters, both look as they did before, with each count one less. The same steps would then be taken
//! again, so they are skipped until the counts are small.

use std::collections::hash_map::Entry;

use itertools::Itertools;

use super::{Dag, Node, NodeId};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Map, deep, is_subset};

pub(super) struct Alignment<'a> {
    dag: &'a Dag,
    /// The length of each node's longest word, roughly. A part cannot lie within a shorter one.
    lengths: Map<NodeId, f64>,
    known: Map<(NodeId, NodeId), bool>,
    budget: &'a Budget,
}

/// Repeats up to this count are simply read to their end.
const FEW: u128 = 8;

/// Some copies of a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    node: NodeId,
    copies: u128,
}

/// What is left to read of one side, with the next part last.
struct Rest {
    runs: Vec<Run>,
    /// For each run, a number that no other has had.
    serials: Vec<usize>,
    made: usize,
}

/// All of a [`Rest`] but one count: the serial of its next long run, and the runs before that.
type Look = (Option<usize>, Vec<Run>);

impl Rest {
    fn of(node: NodeId) -> Self {
        Self { runs: vec![Run { node, copies: 1 }], serials: vec![0], made: 0 }
    }

    fn next(&self) -> Option<Run> {
        self.runs.last().copied()
    }

    /// Drops copies of the next node.
    fn skip(&mut self, copies: u128) {
        self.runs.last_mut().into_iter().for_each(|run| run.copies -= copies);
        self.runs.pop_if(|run| run.copies == 0);
        self.serials.truncate(self.runs.len());
    }

    /// Replaces one copy of the next node by its factors, if it has several.
    fn split(&mut self, dag: &Dag) -> bool {
        let runs: Vec<Run> = match self.next().map(|run| dag.node(run.node)) {
            Some(Node::Concat(parts)) => parts.iter().rev().map(|&node| Run { node, copies: 1 }).collect(),
            Some(&Node::Repeat(node, ref count)) => {
                count.try_into().map(|copies| Run { node, copies }).into_iter().collect()
            }
            _ => Vec::new(),
        };
        if runs.is_empty() {
            return false;
        }
        self.skip(1);
        self.serials.extend(self.made + 1..=self.made + runs.len());
        self.made += runs.len();
        self.runs.extend(runs);
        true
    }

    fn long_run(&self) -> Option<usize> {
        self.runs.iter().rposition(|run| run.copies > FEW)
    }

    fn look(&self) -> (Look, u128) {
        let at = self.long_run();
        let before = self.runs[at.map_or(0, |at| at + 1)..].to_vec();
        ((at.map(|at| self.serials[at]), before), at.map_or(0, |at| self.runs[at].copies))
    }
}

/// If both sides have looked like this before, skips as many repetitions of the steps since then as the counts allow.
fn skip_periods(sides: [&mut Rest; 2], seen: &mut Map<[Look; 2], [u128; 2]>, budget: &Budget) -> Result<(), Stop> {
    let [(big, big_count), (small, small_count)] = [sides[0].look(), sides[1].look()];
    budget.spend(big.1.len() + small.1.len())?;
    let Some(earlier) = seen.insert([big, small], [big_count, small_count]) else { return Ok(()) };
    let used = [earlier[0] - big_count, earlier[1] - small_count];
    let periods = [big_count, small_count]
        .into_iter()
        .zip(used)
        .filter_map(|(left, used)| left.saturating_sub(1).checked_div(used));
    let periods = periods.min().unwrap_or(0);
    for (side, used) in sides.into_iter().zip(used) {
        side.long_run().into_iter().for_each(|at| side.runs[at].copies -= periods * used);
    }
    Ok(())
}

/// Whether one language without a union includes another, unless a count is too large to read.
///
/// Each atom of `small` goes into the first atom of `big` that can take it. For ideals that is exact, and the steps depend on
/// the counts only where one runs out. So skipping periods keeps a "no" as well as a "yes".
pub(super) fn ideal_includes(dag: &Dag, big: NodeId, small: NodeId, budget: &Budget) -> Result<Option<bool>, Stop> {
    let mut bigs = Rest::of(big);
    let mut smalls = Rest::of(small);
    let mut seen = Map::default();
    while let Some(small) = smalls.next() {
        budget.spend(2)?;
        let is_atom = |run: Run| !dag.node(run.node).letters().is_empty();
        let Some(big) = bigs.next() else { return Ok(Some(small.node == Dag::EPSILON)) };
        let is_star = matches!(dag.node(big.node), Node::Star(_));
        if small.node == Dag::EPSILON || is_star && dag.evidently_includes(big.node, small.node) {
            smalls.skip(small.copies);
        } else if big.node == Dag::EPSILON {
            bigs.skip(big.copies);
        } else if is_atom(big) && is_atom(small) {
            let fits = is_subset(dag.node(small.node).letters(), dag.node(big.node).letters());
            if is_star && fits {
                smalls.skip(small.copies);
            } else if big.node == small.node {
                let copies = small.copies.min(big.copies);
                smalls.skip(copies);
                bigs.skip(copies);
            } else {
                bigs.skip(big.copies);
            }
        } else if !if is_atom(big) { smalls.split(dag) } else { bigs.split(dag) } {
            return Ok(None);
        } else if big.copies.max(small.copies) > FEW {
            skip_periods([&mut bigs, &mut smalls], &mut seen, budget)?;
        }
    }
    Ok(Some(true))
}

impl<'a> Alignment<'a> {
    pub(super) fn new(dag: &'a Dag, roots: [NodeId; 2], budget: &'a Budget) -> Self {
        let mut lengths: Map<NodeId, f64> = Map::default();
        for id in roots.into_iter().flat_map(|root| dag.below(root)) {
            let parts = dag.node(id).children().iter().map(|part| lengths[part]);
            let length = match dag.node(id) {
                Node::Optional(_) => 1.0,
                Node::Star(_) => f64::INFINITY,
                Node::Concat(_) => parts.sum(),
                Node::Union(_) => parts.fold(0.0, f64::max),
                Node::Repeat(part, count) => {
                    lengths[part] * u64::try_from(count).map_or(f64::INFINITY, |count| count as f64)
                }
            };
            lengths.insert(id, length);
        }
        Self { dag, lengths, known: Map::default(), budget }
    }

    pub(super) fn includes(&mut self, big: NodeId, small: NodeId) -> Result<bool, Stop> {
        self.budget.spend(1)?;
        if big == small {
            return Ok(true);
        }
        if self.lengths[&small] > self.lengths[&big] * 1.000_001 || self.dag.has_letters_of(big, small) == Some(false) {
            return Ok(false);
        }
        // A question that is under way counts as failed, so no proof rests on itself.
        match self.known.entry((big, small)) {
            Entry::Occupied(known) => return Ok(*known.get()),
            Entry::Vacant(new) => new.insert(false),
        };
        self.budget.spend(16)?;
        let included = self.dag.evidently_includes(big, small) || deep(|| self.by_parts(big, small))?;
        self.known.insert((big, small), included);
        Ok(included)
    }

    pub(super) fn by_parts(&mut self, big: NodeId, small: NodeId) -> Result<bool, Stop> {
        match (self.dag.node(big), self.dag.node(small)) {
            (_, Node::Union(members)) => {
                members.iter().map(|&member| self.includes(big, member)).process_results(|mut all| all.all(|yes| yes))
            }
            (Node::Union(members), _) => {
                members.iter().map(|&member| self.includes(member, small)).process_results(|mut all| all.any(|yes| yes))
            }
            (Node::Repeat(a, m), Node::Repeat(b, n)) if m >= n && self.includes(*a, *b)? => Ok(true),
            _ => self.in_sequence(big, small),
        }
    }

    fn in_sequence(&mut self, big: NodeId, small: NodeId) -> Result<bool, Stop> {
        let dag = self.dag;
        let mut bigs = Rest::of(big);
        let mut smalls = Rest::of(small);
        let mut seen = Map::default();
        bigs.split(dag);
        smalls.split(dag);
        while let (Some(big), Some(small)) = (bigs.next(), smalls.next()) {
            let big_length = self.lengths[&big.node];
            let small_length = self.lengths[&small.node];
            // A product that is spent on one letter, or a long repeat on short parts, would be missed later.
            let is_wasteful = big_length > small_length
                && match (dag.node(big.node), dag.node(small.node)) {
                    (Node::Concat(_) | Node::Repeat(..), Node::Optional(_)) => true,
                    (Node::Repeat(..), Node::Concat(_) | Node::Repeat(..)) => true,
                    (Node::Concat(_), Node::Concat(_)) => big.copies > 1,
                    _ => false,
                };
            if !is_wasteful && self.includes(big.node, small.node)? {
                let is_star = matches!(dag.node(big.node), Node::Star(_));
                let copies = if is_star { small.copies } else { small.copies.min(big.copies) };
                smalls.skip(copies);
                bigs.skip(if is_star { 0 } else { copies });
                continue;
            }
            // Parts of like length are split together. A whole spent on the first factor of the other would be wasted.
            let split_big = small_length <= 2.0 * big_length && bigs.split(dag);
            let split_small = (!split_big || big_length <= 2.0 * small_length) && smalls.split(dag);
            if !(split_big || split_small || bigs.split(dag)) {
                bigs.skip(big.copies);
            } else if big.copies.max(small.copies) > FEW {
                skip_periods([&mut bigs, &mut smalls], &mut seen, self.budget)?;
            }
        }
        Ok(smalls.next().is_none())
    }
}
