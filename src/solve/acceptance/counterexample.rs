//! A finite part of a tree, and the two checks that it is a counterexample. They use nothing of the solver.
//!
//! The part `br _ fail` of `S -> br S fail` is checked by rewriting `S` once, and by evaluating the automaton's move for `br` with
//! its first child taken as accepted.

use std::fmt;

use super::Cut;
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Map, deep};
use crate::languages::regular::{Alphabet, Letter, Spelled, State};
use crate::languages::scheme::{Head, RuleId, Scheme, TermId};
use crate::languages::tree_automaton::TreeAutomaton;

/// A finite part of a scheme's tree that its automaton rejects, whatever the rest of the tree is.
///
/// It prints as a term, with `_` for each child that does not matter.
#[derive(Clone, Debug)]
pub struct RejectedPart {
    nodes: Vec<Node<String>>,
}

/// A terminal, and the numbers of the nodes below it. The root has the number 0.
#[derive(Clone, Debug)]
struct Node<T> {
    terminal: T,
    children: Vec<Option<usize>>,
}

pub(super) struct Part(Vec<Node<Letter>>);

/// A term of a rule that is being rewritten, and the number of that rewriting.
type Thunk = (usize, TermId);

impl Part {
    /// The nodes that a proof visits. Its cuts come in preorder.
    pub(super) fn of_proof<'a>(cuts: impl Iterator<Item = &'a Cut>) -> Self {
        let mut nodes = Vec::<Node<Letter>>::new();
        let mut places = Vec::<(usize, usize)>::new();
        for cut in cuts {
            let next = nodes.len();
            let number = places.pop().map_or(0, |(parent, child)| *nodes[parent].children[child].get_or_insert(next));
            nodes.extend((number == next).then(|| Node { terminal: cut.letter, children: vec![None; cut.rank] }));
            places.extend(cut.children.iter().rev().map(|&child| (number, child)));
        }
        Self(nodes)
    }

    /// Whether rewriting the scheme produces each node.
    pub(super) fn lies_in(&self, scheme: &Scheme, budget: &Budget) -> Result<bool, Stop> {
        let mut rewritings: Vec<(RuleId, Vec<Thunk>)> = vec![(Scheme::START, Vec::new())];
        let mut pending = vec![(0, (0, scheme.rules[Scheme::START].root()))];
        while let Some((node, (mut at, mut id))) = pending.pop() {
            let Node { terminal, children } = &self.0[node];
            let mut stack = Vec::<Thunk>::new();
            loop {
                let term = &scheme.rules[rewritings[at].0].terms[id];
                budget.spend(1 + term.args.len() / 2)?;
                let args = term.args.iter().map(|&arg| (at, arg));
                match term.head {
                    Head::Param(index) => {
                        stack.extend(args.rev());
                        (at, id) = rewritings[at].1[index as usize];
                    }
                    Head::Call(callee) => {
                        rewritings.push((callee, args.chain(stack.drain(..).rev()).collect()));
                        at = rewritings.len() - 1;
                        id = scheme.rules[callee].root();
                    }
                    head if head == Head::Letter(*terminal) && args.len() == children.len() => {
                        pending.extend(children.iter().zip(args).filter_map(|(&child, arg)| Some((child?, arg))));
                        break;
                    }
                    _ => return Ok(false),
                }
            }
        }
        Ok(true)
    }

    /// Whether the automaton rejects it, even if it accepts every child that is left out.
    pub(super) fn is_rejected_by(&self, automaton: &TreeAutomaton, budget: &Budget) -> Result<bool, Stop> {
        let mut known = Map::default();
        let is_accepted = self.is_accepted(0, State(0), automaton, &mut known);
        budget.spend(known.len()).map(|()| !is_accepted)
    }

    fn is_accepted(
        &self,
        node: usize,
        state: State,
        automaton: &TreeAutomaton,
        known: &mut Map<(usize, State), bool>,
    ) -> bool {
        if let Some(&is_accepted) = known.get(&(node, state)) {
            return is_accepted;
        }
        let Node { terminal, children } = &self.0[node];
        let is_accepted = automaton.formula(state, *terminal).holds(&mut |(child, state)| {
            children
                .get(child)
                .copied()
                .flatten()
                .is_none_or(|child| deep(|| self.is_accepted(child, state, automaton, known)))
        });
        *known.entry((node, state)).or_insert(is_accepted)
    }

    pub(super) fn named(self, alphabet: &Alphabet) -> RejectedPart {
        let named = |Node { terminal, children }| Node { terminal: alphabet.name(terminal).to_owned(), children };
        RejectedPart { nodes: self.0.into_iter().map(named).collect() }
    }
}

impl RejectedPart {
    /// If it is one path: each terminal from the root on, with the child at which the path goes on. Children count from 1, and
    /// the last terminal has none.
    pub fn path(&self) -> Option<Vec<(&str, Option<usize>)>> {
        let step = |node: &'_ Node<String>| {
            let mut taken = (1..).zip(&node.children).filter(|(_, child)| child.is_some()).map(|(place, _)| place);
            Some(taken.next()).filter(|_| taken.next().is_none())
        };
        self.nodes.iter().map(|node| Some((&*node.terminal, step(node)?))).collect()
    }

    fn write(&self, node: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Spelled(&self.nodes[node].terminal))?;
        self.nodes[node].children.iter().try_for_each(|&child| match child {
            None => f.write_str(" _"),
            Some(child) => {
                let (open, close) = if self.nodes[child].children.is_empty() { (" ", "") } else { (" (", ")") };
                f.write_str(open)?;
                deep(|| self.write(child, f))?;
                f.write_str(close)
            }
        })
    }
}

impl fmt::Display for RejectedPart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(0, f)
    }
}
