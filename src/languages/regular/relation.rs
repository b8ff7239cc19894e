//! Inclusion of closures that may be far too long to walk through: sound tests for both answers, in rounds.
//!
//! `a{0,1000} b?` is not within `a{0,999} b*`, since it can have more `a`. No word has to be written to see that.
//!
//! Two closures of nearly the same text share most of their nodes. Where the left one is included, its form usually
//! shows that. Where it is not, it usually has more of some letter, or an ideal drawn at random is outside.

use std::collections::hash_map::Entry;

use itertools::Itertools;

use super::{Dag, Node, NodeId};
use crate::base::budget::{Budget, Progress, Rounds, SUBSET, Stop, SubsetMethod};
use crate::base::support::{Dice, Map, deep};

/// A proof of inclusion by form. It only ever matches a part with parts that include it, so `true` is always right.
pub(super) struct Alignment<'a> {
    dag: &'a Dag,
    /// The length of each node's longest word, roughly. A part cannot lie within a shorter one.
    lengths: Map<NodeId, f64>,
    known: Map<(NodeId, NodeId), bool>,
    budget: &'a Budget,
}

/// Repeats up to this count are written out.
const UNROLLED: usize = 4;

impl Dag {
    /// Exact inclusion, by tests that take turns.
    pub(crate) fn includes(&mut self, big: NodeId, small: NodeId, budget: &Budget) -> Result<bool, Stop> {
        let evident = self.evidently_includes(big, small);
        if evident || big == Self::EMPTY {
            return Ok(evident);
        }
        let (size, mut dice) = (self.below(big).len() + self.below(small).len(), Dice::default());
        let mut rounds = Rounds::new(SUBSET);
        let mut turn = |method: SubsetMethod| {
            // A one-sided test that has ended without an answer has no more to give.
            let if_found = |found: bool, answer: bool| if found { Progress::Answer(answer) } else { Progress::Spent };
            Ok(match method {
                SubsetMethod::Counts => if_found(self.has_more(small, big, budget)?, false),
                SubsetMethod::Ideals => Progress::Answer(self.includes_each_ideal(big, small, budget)?),
                SubsetMethod::Align => if_found(Alignment::new(self, [big, small], budget).includes(big, small)?, true),
                SubsetMethod::Draw => if_found(self.draw_outsider(big, small, &mut dice, budget)?, false),
                SubsetMethod::Residuals => Progress::Answer(self.difference(small, big, budget)?.is_none()),
            })
        };
        Progress::settle(size, |steps| rounds.next(steps, budget, |method, steps| budget.turn(steps, || turn(method))))
    }

    /// Whether some word of `small` has more of some letter than every word of `big`.
    fn has_more(&mut self, small: NodeId, big: NodeId, budget: &Budget) -> Result<bool, Stop> {
        let size = self.below(big).len() + self.below(small).len();
        for &letter in self.letters(small).iter() {
            budget.spend(2 * size)?;
            if self.most(big, letter).is_some_and(|most| self.most(small, letter).is_none_or(|count| count > most)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the node is written without a union.
    pub(crate) fn is_ideal(&self, root: NodeId) -> bool {
        self.below(root).into_iter().all(|id| !matches!(self.node(id), Node::Union(_)))
    }

    fn includes_each_ideal(&self, big: NodeId, small: NodeId, budget: &Budget) -> Result<bool, Stop> {
        let known = self.members(big);
        for member in self.members(small).into_iter().filter(|member| !known.contains(member)) {
            let is_ideal = self.is_ideal(member);
            for ideal in
                if is_ideal { vec![self.heaviest_ideal(member, budget)?] } else { self.ideals(member, budget)? }
            {
                budget.spend(ideal.atoms().len() * known.len())?;
                if !self.includes_ideal(big, &ideal) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Draws ideals of `small` until one is not in `big`, or the steps are used up.
    fn draw_outsider(&self, big: NodeId, small: NodeId, dice: &mut Dice, budget: &Budget) -> Result<bool, Stop> {
        let size = self.below(big).len();
        let mut ideal = self.heaviest_ideal(small, budget)?;
        loop {
            budget.spend((1 + ideal.atoms().len()) * size.min(64))?;
            if !self.includes_ideal(big, &ideal) {
                return Ok(true);
            }
            ideal = self.chosen_ideal(small, |members| members[dice.below(members.len())], budget)?;
        }
    }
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

    fn by_parts(&mut self, big: NodeId, small: NodeId) -> Result<bool, Stop> {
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

    /// Replaces the top of a stack of factors by its own factors, if it has several.
    fn split(&self, stack: &mut Vec<NodeId>) -> bool {
        let parts: Vec<NodeId> = match stack.last().map(|&top| self.dag.node(top)) {
            Some(Node::Concat(parts)) => parts.to_vec(),
            Some(Node::Repeat(part, count)) if *count <= UNROLLED.into() => vec![*part; count.try_into().unwrap_or(0)],
            _ => return false,
        };
        stack.pop();
        stack.extend(parts.into_iter().rev());
        true
    }

    fn in_sequence(&mut self, big: NodeId, small: NodeId) -> Result<bool, Stop> {
        let (mut bigs, mut smalls) = (vec![big], vec![small]);
        self.split(&mut bigs);
        self.split(&mut smalls);
        while let (Some(&big), Some(&small)) = (bigs.last(), smalls.last()) {
            if self.includes(big, small)? {
                smalls.pop();
                bigs.pop_if(|_| !matches!(self.dag.node(big), Node::Star(_)));
                continue;
            }
            // Parts of like length are split together. A whole spent on the first factor of the other would be wasted.
            let split_big = self.lengths[&small] <= 2.0 * self.lengths[&big] && self.split(&mut bigs);
            let split_small =
                (!split_big || self.lengths[&big] <= 2.0 * self.lengths[&small]) && self.split(&mut smalls);
            if !(split_big || split_small || self.split(&mut bigs)) {
                bigs.pop();
            }
        }
        Ok(smalls.is_empty())
    }
}
