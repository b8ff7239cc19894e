//! Word transducers that read one letter at each step.

use smallvec::smallvec;

use crate::languages::machine::{Machine, Output, Transition};
use crate::languages::regular::{Alphabet, Letter, Nfa, State, Word};
use crate::languages::scheme::Head;

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub(crate) from: State,
    pub(crate) reads: Letter,
    pub(crate) writes: Word,
    pub(crate) to: State,
}

/// State 0 is the start.
#[derive(Clone, Debug)]
pub(crate) struct WordTransducer {
    pub(crate) states: usize,
    pub(crate) edges: Vec<Edge>,
    /// The states in which the input may end, each with what is then written.
    pub(crate) ends: Vec<(State, Word)>,
    /// The alphabet of the outputs.
    pub(crate) alphabet: Alphabet,
}

impl WordTransducer {
    /// The transducer that copies the words of an automaton.
    pub(crate) fn restricting(nfa: &Nfa, alphabet: &Alphabet) -> Self {
        let edges = nfa.all_edges().map(|(from, reads, to)| Edge { from, reads, writes: vec![reads], to }).collect();
        let ends =
            (0..nfa.edges.len()).filter(|&state| nfa.accepting[state]).map(|state| (State::new(state), Word::new()));
        Self { states: nfa.edges.len(), edges, ends: ends.collect(), alphabet: alphabet.clone() }
    }

    /// The same transducer on the trees of a word scheme, except that it asks nothing of what follows a letter that
    /// leads to a state that is `done`.
    pub(crate) fn machine_until(&self, done: impl Fn(State) -> bool) -> Machine {
        let output = |last: Output, word: &Word| {
            std::iter::once(last)
                .chain(word.iter().rev().map(|&letter| Output::Node(Head::Letter(letter), 1)))
                .collect()
        };
        let edges = self.edges.iter().filter(|edge| !done(edge.from)).map(|edge| {
            let output = output(Output::Child(0), &edge.writes);
            (
                Head::Letter(edge.reads),
                Transition { state: edge.from, children: smallvec![Some(edge.to).filter(|&to| !done(to))], output },
            )
        });
        let ends = self.ends.iter().filter(|end| !done(end.0)).map(|(state, word)| {
            (
                Head::Join,
                Transition { state: *state, children: smallvec![], output: output(Output::Node(Head::Join, 0), word) },
            )
        });
        Machine::new(self.states, vec![State(0)], &self.alphabet, edges.chain(ends))
    }

    /// The same transducer on the trees of a word scheme.
    pub(crate) fn machine(&self) -> Machine {
        self.machine_until(|_| false)
    }
}
