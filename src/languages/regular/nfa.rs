//! Nondeterministic automata without ε-moves, and regular expressions.

use num_bigint::BigUint;

use super::{Alphabet, Dag, Letter, NodeId};
use crate::base::budget::{Budget, Stop};

use crate::base::support::{Components, OrderedMap, id};

id! {
    /// A state of an automaton.
    State
}

/// The first state added is the start.
#[derive(Clone, Debug, Default)]
pub(crate) struct Nfa {
    pub(crate) edges: Vec<Vec<(Letter, State)>>,
    pub(crate) accepting: Vec<bool>,
}

impl Nfa {
    pub(crate) fn add_state(&mut self, accepting: bool) -> State {
        self.edges.push(Vec::new());
        self.accepting.push(accepting);
        State::new(self.edges.len() - 1)
    }

    pub(crate) fn add_edge(&mut self, from: State, letter: Letter, to: State) {
        self.edges[from].push((letter, to));
    }

    /// The automaton of one word.
    pub(crate) fn of_word(word: &[Letter]) -> Self {
        let mut nfa = Self::default();
        let mut state = nfa.add_state(word.is_empty());
        for (at, &letter) in word.iter().enumerate() {
            let next = nfa.add_state(at + 1 == word.len());
            nfa.add_edge(std::mem::replace(&mut state, next), letter, next);
        }
        nfa
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.edges.len()).map(State::new)
    }

    /// The states, each after those it reaches but that do not reach it.
    pub(crate) fn successors_first(&self) -> Vec<State> {
        let successors = |state: usize| self.edges[state].iter().map(|(_, next)| next.index());
        Components::new(self.edges.len(), successors).order.into_iter().map(State).collect()
    }

    /// The successors of a state, each with the letters that lead there.
    pub(crate) fn edges_by_target(&self, state: State) -> OrderedMap<State, Vec<Letter>> {
        let mut targets: OrderedMap<State, Vec<Letter>> = OrderedMap::default();
        self.edges[state].iter().for_each(|&(letter, next)| targets.entry(next).or_default().push(letter));
        targets
    }

    pub(crate) fn all_edges(&self) -> impl Iterator<Item = (State, Letter, State)> {
        let edges = self.edges.iter().enumerate();
        edges.flat_map(|(from, edges)| edges.iter().map(move |&(letter, to)| (State::new(from), letter, to)))
    }
}

id! {
    /// A part of a [`Regular`].
    ExpressionId
}

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Letter(Letter),
    /// Any letter but these.
    Except(Vec<Letter>),
    Concat(Vec<ExpressionId>),
    Union(Vec<ExpressionId>),
    Plus(ExpressionId),
    AtMost(ExpressionId, BigUint),
}

/// A regular expression. Children come before their parents.
#[derive(Clone, Debug, Default)]
pub(crate) struct Regular {
    pub(crate) alphabet: Alphabet,
    pub(crate) parts: Vec<Expression>,
    pub(crate) root: ExpressionId,
}

impl Regular {
    /// The downward closure.
    pub(crate) fn closure(&self, dag: &mut Dag, budget: &Budget) -> Result<NodeId, Stop> {
        let mut nodes: Vec<NodeId> = Vec::new();
        for part in &self.parts {
            budget.spend(1)?;
            nodes.push(match part {
                Expression::Letter(letter) => dag.optional(*letter),
                Expression::Except(others) => {
                    dag.one_of(self.alphabet.letters().filter(|letter| !others.contains(letter)))
                }
                Expression::Concat(parts) => dag.concat(parts.iter().map(|&part| nodes[part])),
                Expression::Union(parts) => dag.union(parts.iter().map(|&part| nodes[part])),
                Expression::Plus(part) if nodes[*part] == Dag::EMPTY => Dag::EMPTY,
                Expression::Plus(part) => dag.star_of([nodes[*part]]),
                Expression::AtMost(part, count) => dag.repeat(nodes[*part], count.clone()),
            });
        }
        Ok(nodes[self.root])
    }

    /// Whether the form of the expression shows that it equals its downward closure.
    pub(crate) fn is_plainly_closed(&self) -> bool {
        // For each part: whether it is closed once the empty word is added, and whether it has that word.
        let mut found: Vec<(bool, bool)> = Vec::new();
        for part in &self.parts {
            found.push(match part {
                Expression::Letter(_) | Expression::Except(_) => (true, false),
                Expression::Concat(parts) if parts.len() == 1 => found[parts[0]],
                Expression::Concat(parts) => {
                    (parts.iter().all(|&part| found[part] == (true, true)), parts.iter().all(|&part| found[part].1))
                }
                Expression::Union(parts) => {
                    (parts.iter().all(|&part| found[part].0), parts.iter().any(|&part| found[part].1))
                }
                Expression::Plus(part) => found[*part],
                Expression::AtMost(part, _) => (found[*part].0, true),
            });
        }
        found[self.root] == (true, true)
    }
}
