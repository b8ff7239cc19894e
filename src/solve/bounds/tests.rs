//! Each bound alone, against the reference engine and against the finite-model engine.

use std::rc::Rc;

use super::outline::Outline;
use super::unfold::Unfolding;
use super::values::{Arguments, Callee, Values};
use super::{Instantiation, Side};
use crate::base::budget::{Budget, Steps};
use crate::generate::{self, Shape, for_seeds};
use crate::languages::regular::{Dag, Letter, NodeId};
use crate::languages::scheme::{Branching, Reading, Scheme};
use crate::solve::closure::frontier;
use crate::solve::engine::Engine;
use crate::solve::language::{Language, Prepared};
use crate::solve::model::Productive;

fn steps(steps: u64) -> Budget {
    Budget::default().with_steps(steps)
}

/// A bound that unfolds the start at depth 1, so that even shortcuts that a later round would hide are seen.
fn first_bound(scheme: &Productive, side: Side, dag: &mut Dag) -> Option<NodeId> {
    let budget = steps(1_000_000);
    let mut values = Values::new(Rc::new(Outline::new(scheme.clone())), &budget);
    values.side = side;
    let start = values.verbatim(Callee::Again(Scheme::START), Default::default());
    let bound = Unfolding::closure(&mut values, start, side, 1, Steps::UNLIMITED).ok()?.into_bound();
    Some(dag.import(&values.dag, bound))
}

/// Runs a property on the lower and upper bounds of random languages that are not empty.
fn each_pair(seeds: u64, percent: u64, property: impl Fn(&Language, &mut Dag, NodeId, NodeId) -> Option<()>) {
    for_seeds(seeds, percent, |seed| {
        let text = match seed % 4 {
            0 => generate::scheme(seed, Shape::dense(2 + seed as usize / 4 % 2, 8, 3)),
            _ => generate::scheme(
                seed,
                Shape { depth: 2 + seed as usize / 3 % 2, ..Shape::words(2 + seed as usize % 3) },
            ),
        };
        let language: Language = text.parse().unwrap();
        let mut dag = Dag::default();
        let budget = steps(2_000_000);
        let mut check = || {
            let leaves = frontier(&language.form(), &budget).ok()?.into_owned();
            let scheme = Productive::of(&leaves, &budget).ok().filter(|scheme| !scheme.is_nothing())?;
            let mut lowers = vec![first_bound(&scheme, Side::Lower, &mut dag)?];
            let mut above = Instantiation::new(Productive::above(&leaves), &budget);
            let coarse = above.skeleton().ok()??.upper.0;
            let mut uppers = vec![dag.import(above.dag(), coarse)];
            let mut instantiation = Instantiation::new(scheme, &budget);
            for found in [instantiation.skeleton().ok()??, instantiation.next().ok()?] {
                lowers.push(dag.import(instantiation.dag(), found.lower.0));
                uppers.push(dag.import(instantiation.dag(), found.upper.0));
            }
            let lower = dag.union(lowers);
            uppers.into_iter().try_for_each(|upper| property(&language, &mut dag, lower, upper))
        };
        check().is_some()
    });
}

#[test]
fn the_reference_closure_lies_between_the_bounds() {
    each_pair(90, 60, |language, dag, lower, upper| {
        let exact = language.closure(Engine::Reference, &steps(1_000_000)).exact().ok()?;
        let exact = dag.import(&exact.dag, exact.root);
        assert_eq!(dag.difference(lower, exact, &steps(1_000_000)).ok()?, None);
        assert_eq!(dag.difference(exact, upper, &steps(1_000_000)).ok()?, None);
        Some(())
    });
}

#[test]
fn the_upper_bound_holds_the_language_and_the_lower_one_can_be_pumped() {
    each_pair(150, 60, |language, dag, lower, upper| {
        let budget = steps(2_000_000);
        let language = Prepared::new(&language.form(), Engine::Reference, &budget).ok()?;
        let outside = dag.automaton(upper, language.alphabet().len(), &budget).ok()?.complement();
        assert!(!language.meets(&outside.to_nfa(), &budget).ok()?);
        for ideal in dag.ideals(lower, &budget).ok()? {
            assert!(language.has_subword(&ideal.pumped(4), &budget).ok()?, "{ideal:?}");
        }
        Some(())
    });
}

#[test]
fn a_linear_recursion_solved_backwards_has_the_summary_that_limits_find() {
    for_seeds(150, 70, |seed| {
        let text = generate::registers(seed, generate::Encoding::Plain);
        let language: Language = text.parse().unwrap();
        let budget = steps(5_000_000);
        let check = || {
            let scheme = Productive::of(&frontier(&language.form(), &budget).ok()?.into_owned(), &budget).ok()?;
            let mut values = Values::new(Rc::new(Outline::new(scheme)), &budget);
            let outline = values.outline.clone();
            let rule = outline.scheme.rule_ids().find(|&rule| outline.components.cyclic[rule])?;
            let letters = outline.scheme.alphabet.len();
            let fresh = (letters..letters + outline.scheme.rules[rule].arity).map(Letter::new);
            let args: Arguments = fresh
                .map(|letter| values.dag.optional(letter))
                .collect::<Vec<_>>()
                .into_iter()
                .map(|node| values.known(node))
                .collect();
            let found = values.backwards(rule, &args, Steps::SHORT_SEARCH).ok()??;
            let call = values.verbatim(Callee::Again(rule), args);
            let forwards = values.by_limits(rule, call, None, Steps::SHORT_SEARCH).ok()?.exact()?;
            assert!(values.dag.includes(forwards, found, &budget).ok()?, "{text}");
            assert!(values.dag.includes(found, forwards, &budget).ok()?, "{text}");
            Some(())
        };
        check().is_some()
    });
}

#[test]
fn stages_give_the_closure_of_the_whole() {
    for_seeds(150, 80, |seed| {
        let text = generate::chain(seed);
        let leaves = Reading::default().with_branching(Branching::Frontier);
        let language = Language::new(&text.parse().unwrap(), &leaves).unwrap();
        let mut dag = Dag::default();
        let budget = steps(1_000_000);
        let mut check = || {
            let scheme = Productive::of(&frontier(&language.form(), &budget).ok()?.into_owned(), &budget).ok()?;
            let staged = super::stages::in_stages(&Outline::new(scheme), &mut dag, &budget).ok()??;
            let whole = language.closure(Engine::Auto, &steps(3_000_000)).exact().ok()?;
            let whole = dag.import(&whole.dag, whole.root);
            assert!(dag.includes(whole, staged, &budget).ok()? && dag.includes(staged, whole, &budget).ok()?, "{text}");
            Some(())
        };
        check().is_some()
    });
}
