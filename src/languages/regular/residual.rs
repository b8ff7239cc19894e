//! Residuals of DAG nodes: the states of a deterministic automaton, built on demand.
//!
//! After the letter `b`, what is left of `a* b? c*` is `c*`. After `a`, all of it is left.
//!
//! The residual of L by `a` is `{w : a w ∈ L}`. For downward-closed X and Y with `a` in X, that of `X Y` is
//! `(a⁻¹X) Y`, since this includes Y and so `a⁻¹Y`. Residuals only shrink, so a node has finitely many.

use std::collections::VecDeque;

use super::dfa::spell_back;
use super::{Dag, Dfa, Letter, Node, NodeId, Word};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, Set, deep};

#[derive(Default)]
struct Residuals {
    found: Map<(NodeId, Letter), NodeId>,
    /// Long concatenations as chains of pairs, in which each suffix is a node already.
    chains: Map<NodeId, NodeId>,
}

/// A concatenation with more parts is made a chain.
const FLAT_PARTS: usize = 32;

impl Dag {
    fn residual(&mut self, id: NodeId, letter: Letter, known: &mut Residuals, budget: &Budget) -> Result<NodeId, Stop> {
        budget.spend(1)?;
        match self.node(id) {
            Node::Optional(optional) => return Ok(if *optional == letter { Self::EPSILON } else { Self::EMPTY }),
            Node::Star(letters) => return Ok(if letters.binary_search(&letter).is_ok() { id } else { Self::EMPTY }),
            _ => {}
        }
        if let Some(&result) = known.found.get(&(id, letter)) {
            return Ok(result);
        }
        let node = self.node(id).clone();
        if let Node::Concat(parts) = &node
            && parts.len() > FLAT_PARTS
        {
            let chain = || parts.iter().copied().rev().reduce(|rest, part| self.product(&[part, rest])).unwrap_or(id);
            let chain = *known.chains.entry(id).or_insert_with(chain);
            return self.residual(chain, letter, known, budget);
        }
        let mut alternatives = Vec::new();
        for (at, &part) in node.children().iter().enumerate() {
            let first = deep(|| self.residual(part, letter, known, budget))?;
            match &node {
                _ if first == Self::EMPTY => {}
                Node::Concat(parts) => {
                    alternatives.push(self.concat(std::iter::once(first).chain(parts[at + 1..].iter().copied())));
                    break;
                }
                Node::Repeat(_, count) => {
                    budget.spend(count.bits() as usize / 64)?;
                    let rest = self.repeat(part, count - 1u8);
                    alternatives.push(self.concat([first, rest]));
                }
                _ => alternatives.push(first),
            }
        }
        self.charge(budget)?;
        let result = self.union(alternatives);
        known.found.insert((id, letter), result);
        Ok(result)
    }

    /// The first of the shortest words of `small` that are not in `big`.
    pub(crate) fn difference(&mut self, small: NodeId, big: NodeId, budget: &Budget) -> Result<Option<Word>, Stop> {
        let mut known = Residuals::default();
        let mut pairs = Interner::from_iter([(small, big)]);
        let mut parents = vec![(0, Letter(0))];
        let mut queue = VecDeque::from([0]);
        let mut tested = Set::default();
        while let Some(at) = queue.pop_front() {
            let (small, big) = pairs[at];
            // The test is costly, and seldom succeeds on two nodes that it has failed on with others.
            if small == big || (tested.insert(small) | tested.insert(big)) && self.evidently_includes(big, small) {
                continue;
            }
            if big == Self::EMPTY {
                return Ok(Some(spell_back(&parents, at)));
            }
            for &letter in self.letters(small).iter() {
                let next = (
                    self.residual(small, letter, &mut known, budget)?,
                    self.residual(big, letter, &mut known, budget)?,
                );
                if let (index, true) = pairs.insert_full(next) {
                    parents.push((at, letter));
                    queue.push_back(index);
                }
            }
        }
        Ok(None)
    }

    /// The minimal automaton over the first `letters` letters.
    pub(crate) fn automaton(&mut self, root: NodeId, letters: usize, budget: &Budget) -> Result<Dfa, Stop> {
        let mut known = Residuals::default();
        let next = |&state: &NodeId, letter: Letter| self.residual(state, letter, &mut known, budget);
        Dfa::explore(letters, root, next, |&state| state != Self::EMPTY, budget)?.minimized(budget)
    }

    /// The language of a minimal automaton of a downward-closed language. Its only cycles are self-loops.
    pub(crate) fn of_automaton(&mut self, dfa: &Dfa, budget: &Budget) -> Result<NodeId, Stop> {
        let nfa = dfa.to_nfa();
        let mut languages = vec![Self::EMPTY; nfa.edges.len()];
        for state in nfa.successors_first().into_iter().filter(|&state| nfa.accepting[state]) {
            self.charge(budget)?;
            let mut staying = Self::EPSILON;
            let mut leaving = vec![Self::EPSILON];
            for (next, letters) in nfa.edges_by_target(state) {
                if next == state {
                    staying = self.star(letters);
                } else {
                    let first = self.one_of(letters);
                    leaving.push(self.concat([first, languages[next]]));
                }
            }
            let rest = self.union(leaving);
            languages[state] = self.concat([staying, rest]);
        }
        Ok(languages[0])
    }
}
