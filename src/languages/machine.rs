//! Tree automata with output: linear tree transducers without ε-transitions.

use smallvec::SmallVec;

use crate::base::support::Map;
use crate::languages::regular::{Alphabet, State};
use crate::languages::scheme::{Body, Head, Scheme, TermId};

/// One instruction of an output term, in postfix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Output {
    Child(usize),
    /// A node over this many of the terms before it.
    Node(Head, usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub(crate) state: State,
    /// The state of each child. `None` asks nothing of a discarded child, which suits a productive scheme only.
    pub(crate) children: SmallVec<[Option<State>; 2]>,
    pub(crate) output: SmallVec<[Output; 2]>,
}

impl Transition {
    /// The transition that copies its node.
    pub(crate) fn copying(symbol: Head, children: impl IntoIterator<Item = State>, state: State) -> Self {
        let children: SmallVec<_> = children.into_iter().map(Some).collect();
        let output = (0..children.len()).map(Output::Child).chain([Output::Node(symbol, children.len())]).collect();
        Self { state, children, output }
    }

    /// The children that the output keeps, with their states.
    pub(crate) fn kept(&self) -> impl Iterator<Item = (usize, State)> {
        self.output.iter().filter_map(|output| match *output {
            Output::Child(index) => Some((index, self.children[index]?)),
            Output::Node(..) => None,
        })
    }

    /// Builds the output from the images of the [`kept`](Self::kept) children.
    pub(crate) fn write(&self, body: &mut Body, children: &[TermId]) -> TermId {
        let mut stack = Vec::new();
        let mut children = children.iter();
        for output in &self.output {
            match *output {
                Output::Child(_) => stack.extend(children.next()),
                Output::Node(head, rank) => {
                    let node = body.add(head, stack.drain(stack.len() - rank..));
                    stack.push(node);
                }
            }
        }
        stack[0]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub(crate) states: usize,
    /// The states in which a whole tree is accepted.
    pub(crate) accepting: Vec<State>,
    /// The alphabet of the outputs.
    pub(crate) alphabet: Alphabet,
    /// For each symbol and rank, sorted by state.
    transitions: Map<(Head, usize), Vec<Transition>>,
}

impl Machine {
    pub(crate) fn new(
        states: usize,
        accepting: Vec<State>,
        alphabet: &Alphabet,
        all: impl IntoIterator<Item = (Head, Transition)>,
    ) -> Self {
        let mut transitions: Map<(Head, usize), Vec<Transition>> = Map::default();
        for (symbol, transition) in all {
            transitions.entry((symbol, transition.children.len())).or_default().push(transition);
        }
        transitions.values_mut().for_each(|list| list.sort_by_key(|transition| transition.state));
        Self { states, accepting, alphabet: alphabet.clone(), transitions }
    }

    /// The machine with one state that copies every tree of a scheme.
    pub(crate) fn identity(scheme: &Scheme) -> Self {
        let only = State(0);
        let copy = |(head, rank): (Head, usize)| (head, Transition::copying(head, vec![only; rank], only));
        Self::new(1, vec![only], &scheme.alphabet, scheme.symbols().into_iter().map(copy))
    }

    pub(crate) fn transitions(&self, symbol: Head, rank: usize) -> &[Transition] {
        self.transitions.get(&(symbol, rank)).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn transitions_in(&self, symbol: Head, rank: usize, state: State) -> &[Transition] {
        let all = self.transitions(symbol, rank);
        &all[all.partition_point(|each| each.state < state)..all.partition_point(|each| each.state <= state)]
    }
}
