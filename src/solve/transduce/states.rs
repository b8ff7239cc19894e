//! Schemes with states, and their translation into plain schemes of the same order.
//!
//! A rule that changes the state becomes a plain rule that writes a mark. A transducer then checks the marks and the
//! rules for terminals, and erases the marks.

use smallvec::smallvec;

use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::base::support::Interner;
use crate::languages::machine::{Machine, Output, Transition};
use crate::languages::regular::State;
use crate::languages::scheme::{Head, Rule, Scheme};
use crate::solve::model::Productive;

/// A scheme whose rewriting carries a control state from the root to the leaves.
///
/// It starts as a plain scheme with no step allowed. [`call`](Self::call) lets a nonterminal be rewritten in a state,
/// and [`emit`](Self::emit) lets a terminal be written. A nonterminal that `call` never names keeps the state; to make
/// a change of state depend on the rule that is chosen, give that rule a nonterminal of its own.
///
/// ```
/// use higman::{Budget, SchemeWithStates};
///
/// // The state is the parity of the number of times that T has been rewritten, and only an even number may end.
/// let mut scheme = SchemeWithStates::new("S -> e | a T.  T -> S.".parse()?, 0);
/// scheme.call(0, "T", 1).call(1, "T", 0).emit(0, "a", &[0]).emit(1, "a", &[1]).emit(0, "e", &[]);
/// let budget = Budget::default();
/// let trees = scheme.without_states(&budget)?.trees(2, 9, &budget)?.trees;
/// assert_eq!(trees[1].to_string(), "a (a e)");
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SchemeWithStates {
    scheme: Scheme,
    /// The first is the initial state.
    states: Interner<usize>,
    calls: Vec<Call>,
    emits: Vec<Emit>,
}

/// A nonterminal may be rewritten in the state `from`, and its body then starts in `to`.
#[derive(Clone, Debug)]
struct Call {
    from: State,
    nonterminal: String,
    to: State,
}

/// A terminal may be written in a state, and its children then start in theirs.
#[derive(Clone, Debug)]
struct Emit {
    state: State,
    terminal: String,
    children: Vec<State>,
}

impl SchemeWithStates {
    /// The rules of `scheme`, starting in the state `initial`.
    pub fn new(scheme: Scheme, initial: usize) -> Self {
        Self { scheme, states: Interner::from_iter([initial]), calls: Vec::new(), emits: Vec::new() }
    }

    fn state(&mut self, number: usize) -> State {
        State::new(self.states.insert_full(number).0)
    }

    /// In the state `from`, `nonterminal` may be rewritten, and its body goes on in the state `to`.
    pub fn call(&mut self, from: usize, nonterminal: &str, to: usize) -> &mut Self {
        let call = Call { from: self.state(from), nonterminal: nonterminal.to_owned(), to: self.state(to) };
        self.calls.push(call);
        self
    }

    /// In `state`, `terminal` may be written, and its children go on in the given states.
    pub fn emit(&mut self, state: usize, terminal: &str, children: &[usize]) -> &mut Self {
        let emit = Emit {
            state: self.state(state),
            terminal: terminal.to_owned(),
            children: children.iter().map(|&child| self.state(child)).collect(),
        };
        self.emits.push(emit);
        self
    }

    /// A plain scheme with the same trees and at most the same order.
    pub fn without_states(&self, budget: &Budget) -> Result<Scheme, Error> {
        let mut marked = self.scheme.with_spelled_nodes();
        let alphabet = marked.alphabet.clone();
        let mut transitions = Vec::new();
        for Emit { state, terminal, children } in &self.emits {
            let symbol = Head::Letter(alphabet.require(terminal)?);
            transitions.push((symbol, Transition::copying(symbol, children.iter().copied(), *state)));
        }
        for name in self.calls.iter().map(|call| &call.nonterminal).collect::<Interner<_>>() {
            let rule = marked.rules.iter_mut().find(|rule| *rule.name == **name);
            let rule = rule.ok_or_else(|| Error::Invalid(format!("`{name}` is not a nonterminal of the scheme")))?;
            let mark = Head::Letter(marked.alphabet.fresh(name));
            *rule = Rule::build(rule.name.clone(), rule.arity, |body, _| {
                let original = rule.copy_into(body, |body, head, args| body.verbatim(head, args));
                body.add(mark, [original])
            });
            transitions.extend(self.calls.iter().filter(|call| call.nonterminal == *name).map(
                |&Call { from: state, to, .. }| {
                    (mark, Transition { state, children: smallvec![Some(to)], output: smallvec![Output::Child(0)] })
                },
            ));
        }
        let machine = Machine::new(self.states.len(), vec![State(0)], &alphabet, transitions);
        Ok(Scheme::from(Productive::through(&marked, &machine, budget)?).resting_on(&self.scheme.caveats))
    }
}
