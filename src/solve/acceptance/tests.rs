//! The verdict against a run of the automaton on the first levels of the tree, which plain rewriting gives.

use std::rc::Rc;

use fastrand::Rng;

use super::Proofs;
use crate::base::budget::Budget;
use crate::generate::{self, Shape, for_seeds};
use crate::languages::regular::State;
use crate::languages::scheme::{Head, RuleId, Scheme, TermId};
use crate::languages::tree_automaton::{Formula, TreeAutomaton};

#[derive(Clone)]
struct Closure(RuleId, TermId, Rc<Vec<Closure>>);

/// Whether a tree is accepted, if all that is deeper or is not produced soon is taken to be.
fn seems_accepted(scheme: &Scheme, automaton: &TreeAutomaton, mut tree: Closure, state: State, depth: usize) -> bool {
    let mut stack = Vec::new();
    for _ in 0..if depth > 0 { 300 } else { 0 } {
        let Closure(rule, id, bound) = tree;
        let term = &scheme.rules[rule].terms[id];
        stack.extend(term.args.iter().rev().map(|&arg| Closure(rule, arg, bound.clone())));
        tree = match term.head {
            Head::Param(index) => bound[index as usize].clone(),
            Head::Call(callee) => {
                Closure(callee, scheme.rules[callee].root(), Rc::new(stack.drain(..).rev().collect()))
            }
            Head::Letter(letter) => {
                stack.reverse();
                let mut is_met = |(child, state): (usize, State)| {
                    seems_accepted(scheme, automaton, stack[child].clone(), state, depth - 1)
                };
                return automaton.formula(state, letter).holds(&mut is_met);
            }
            _ => break,
        };
    }
    true
}

fn formula(rng: &mut Rng, rank: usize, depth: usize) -> Formula {
    match rng.usize(..if depth == 0 { 8 } else { 16 }) {
        0 => Formula::Any(Vec::new()),
        _ if rank == 0 => Formula::All(Vec::new()),
        1..8 => Formula::Child((rng.usize(..rank), State(rng.u32(..3)))),
        8..12 => Formula::All((0..2).map(|_| formula(rng, rank, depth - 1)).collect()),
        _ => Formula::Any((0..2).map(|_| formula(rng, rank, depth - 1)).collect()),
    }
}

#[test]
fn a_tree_is_rejected_exactly_if_a_finite_part_of_it_is() {
    let mut accepted = 0;
    let mut rejected_below_the_root = 0;
    for_seeds(400, 90, |seed| {
        let mut rng = Rng::with_seed(seed);
        let mut scheme: Scheme = generate::scheme(seed, Shape::trees(1 + seed as usize % 4)).parse().unwrap();
        // Each choice becomes nodes of a terminal, so that there is one tree.
        let branch = Head::Letter(scheme.alphabet.fresh("branch"));
        let scheme = scheme.map_terms(|body, head, args| match head {
            Head::Choice if !args.is_empty() => {
                args.into_iter().reduce(|left, right| body.verbatim(branch, [left, right][..].into())).unwrap()
            }
            _ => body.verbatim(head, args),
        });
        let mut automaton = TreeAutomaton { states: 3, ..TreeAutomaton::default() };
        for ((head, rank), state) in itertools::iproduct!(scheme.symbols(), (0..3).map(State)) {
            let Head::Letter(letter) = head else { return false };
            automaton.moves.insert((state, letter), formula(&mut rng, rank, 2));
        }
        let budget = Budget::default().with_steps(20_000_000);
        let proofs = Proofs::new(&scheme, &automaton, &budget).unwrap();
        let start = Closure(Scheme::START, scheme.rules[0].root(), Rc::default());
        match proofs.rejection(&budget).unwrap() {
            None => {
                assert!(seems_accepted(&scheme, &automaton, start, State(0), 7));
                accepted += 1;
            }
            // Giving the part checks it.
            Some(mut rejection) => {
                rejected_below_the_root += usize::from(rejection.part(&budget).unwrap().to_string().contains(' '))
            }
        }
        true
    });
    assert!(accepted > 40 && rejected_below_the_root > 40, "{accepted} and {rejected_below_the_root}");
}
