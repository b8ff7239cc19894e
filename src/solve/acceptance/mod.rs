//! Whether a trivial tree automaton accepts the tree of a scheme, which may be infinite.
//!
//! A rejection has a finite *proof*: it takes a node, picks a way in which the move is false, and goes on in the children that this
//! way names. If the only move is `q br -> (1, q) /\ (2, q)`, then `S -> br S fail` has the proof "second child of `br`, then `fail`".
//!
//! So each node of the scheme is replaced by a choice among its *cuts*: the lists of children that some such way names. Here
//! `br s t` becomes `br₁ s | br₂ t`. A child that must fail in two states stands twice. The finished trees of that scheme are the
//! candidates for a proof, and an ordinary tree automaton tells which are right. That is a question for a finite model. A part of
//! the tree that is never produced finishes no tree, and so is accepted.

mod counterexample;
#[cfg(test)]
mod tests;

pub use counterexample::RejectedPart;

use crate::base::budget::{Budget, Stop};
use crate::base::support::Interner;
use crate::languages::machine::{Machine, Transition};
use crate::languages::regular::{Alphabet, Letter, State};
use crate::languages::scheme::{Args, Head, Scheme};
use crate::languages::tree_automaton::TreeAutomaton;
use crate::solve::model::{Model, Plain, saturate};

/// A terminal, and some of its children.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Cut {
    letter: Letter,
    rank: usize,
    children: Vec<usize>,
}

/// The candidates for a proof, and the machine that accepts the right ones. Letter i is cut i.
pub(crate) struct Proofs<'a> {
    original: &'a Scheme,
    automaton: &'a TreeAutomaton,
    cuts: Interner<Cut>,
    scheme: Scheme,
    machine: Machine,
}

/// The knowledge that a tree is rejected.
pub(crate) struct Rejection<'a> {
    proofs: &'a Proofs<'a>,
    model: Model<'a>,
}

impl<'a> Proofs<'a> {
    /// The scheme must have no choice.
    pub(crate) fn new(original: &'a Scheme, automaton: &'a TreeAutomaton, budget: &Budget) -> Result<Self, Stop> {
        let mut cuts = Interner::default();
        let mut transitions = Vec::new();
        let mut of_letter = vec![0..0; original.alphabet.len()];
        for (head, rank) in original.symbols() {
            let (Head::Letter(letter), first) = (head, cuts.len()) else { continue };
            for state in (0..automaton.states).map(State::new) {
                // Only a terminal that is never applied can have fewer children than its move names.
                for demands in automaton.formula(state, letter).refutations(budget)? {
                    let (children, states): (Vec<usize>, Vec<State>) = demands.into_iter().unzip();
                    if children.iter().all(|&child| child < rank) {
                        let cut = Head::Letter(Letter::new(cuts.insert_full(Cut { letter, rank, children }).0));
                        transitions.push((cut, Transition::copying(cut, states, state)));
                    }
                }
            }
            of_letter[letter] = first..cuts.len();
        }
        let mut alphabet = Alphabet::default();
        (0..cuts.len()).for_each(|number| _ = alphabet.add(&number.to_string()));
        budget.spend(original.size() + transitions.len())?;
        let cut = original.map_terms(|body, head, args| {
            let Head::Letter(letter) = head else { return body.add(head, args) };
            let node = |number: usize| {
                body.add(Head::Letter(Letter::new(number)), cuts[number].children.iter().map(|&child| args[child]))
            };
            let nodes: Args = of_letter[letter].clone().map(node).collect();
            body.add(Head::Choice, nodes)
        });
        let scheme = Scheme::new(&alphabet, cut.rules).simplified(budget)?;
        let machine = Machine::new(automaton.states, vec![State(0)], &alphabet, transitions);
        Ok(Self { original, automaton, cuts, scheme, machine })
    }

    pub(crate) fn rejection(&'a self, budget: &Budget) -> Result<Option<Rejection<'a>>, Stop> {
        let model = saturate(&self.scheme, &self.machine, &mut Plain::until_accepted(), budget)?;
        Ok(model.accepted().map(|_| Rejection { proofs: self, model }))
    }
}

impl Rejection<'_> {
    /// A finite part of the tree that is rejected, whatever the rest is. Plain rewriting and a run of the automaton confirm it.
    pub(crate) fn part(&mut self, budget: &Budget) -> Result<RejectedPart, Stop> {
        let Proofs { original, automaton, cuts, .. } = self.proofs;
        let proof = self.model.witness(State(0), budget)?;
        let part = counterexample::Part::of_proof(proof.into_iter().map(|cut| &cuts[cut.index()]));
        if !(part.lies_in(original, budget)? && part.is_rejected_by(automaton, budget)?) {
            return Err(Stop::TooLarge("the one that was found failed its check, which is a fault of Higman"));
        }
        Ok(part.named(&original.alphabet))
    }
}
