//! The paper's procedure, with no shortcut: narrow and lower until the order is 0.
//!
//! Lowering `S -> F e.  F x -> x | F (b x).` once gives a grammar. There the letter `b` lies on a cycle, so it is
//! unbounded.

use std::collections::BTreeSet;

use super::{Reason, Verdict};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Components, insert_maximal};
use crate::languages::regular::Letter;
use crate::languages::scheme::{Head, Scheme, Term};
use crate::solve::model::Productive;
use crate::solve::order::one_order_lower;

pub(super) fn decide(scheme: &Scheme, budget: &Budget) -> Result<Verdict, Stop> {
    let letters = scheme.alphabet.len();
    let mut scheme = Productive::of(scheme, budget)?;
    let mut lowerings = 0;
    let mut narrowed = false;
    while letters > 0 && !scheme.is_grammar() {
        narrowed |= !scheme.is_unary();
        scheme = Productive::of(&one_order_lower(&scheme, budget)?, budget)?;
        lowerings += 1;
    }
    let reason = match letters {
        _ if scheme.is_nothing() => Reason::NoTree,
        0 => Reason::SomeTree,
        _ => Reason::OrderZero(order_zero(&scheme, budget)?.iter().any(|set| set.len() == letters)),
    };
    Ok(Verdict { reason, lowerings, narrowed })
}

type LetterSet = BTreeSet<Letter>;

/// The maximal sets of letters that are unbounded together in a scheme without parameters.
///
/// Terms form a graph, in which a call points to the body of its rule. A node has the sets of all its children
/// together, and a choice those of any one. A component can take all its cycles as often as it likes, and each round
/// gains every letter of a node on a cycle and of its other children; then it is left through some choice.
fn order_zero(scheme: &Productive, budget: &Budget) -> Result<Vec<LetterSet>, Stop> {
    let mut roots = Vec::new();
    let mut terms: Vec<(&Term, usize)> = Vec::new();
    for rule in &scheme.rules {
        let first = terms.len();
        terms.extend(rule.terms.iter().map(|term| (term, first)));
        roots.push(terms.len() - 1);
    }
    let children = |vertex: usize| {
        let (term, first) = terms[vertex];
        let body = if let Head::Call(callee) = term.head { Some(roots[callee]) } else { None };
        term.args.iter().map(move |arg| first + arg.index()).chain(body)
    };
    let components = Components::new(terms.len(), children);
    // For each component, the letters that it can write and its unbounded sets.
    let mut results: Vec<(LetterSet, Vec<LetterSet>)> = Vec::new();
    for group in components.groups() {
        let result = |vertex: usize| results.get(components.of[vertex] as usize);
        let mut all = LetterSet::new();
        let mut gained = LetterSet::new();
        let mut branches = false;
        let mut sets = Vec::new();
        let keep = |sets: &mut Vec<LetterSet>, set: LetterSet| {
            budget.spend(1 + sets.len() + set.len()).map(|()| insert_maximal(sets, set, LetterSet::is_superset))
        };
        for vertex in group.iter().map(|&vertex| vertex as usize) {
            let term = terms[vertex].0;
            let below = children(vertex).filter_map(result);
            let letters: LetterSet =
                below.clone().flat_map(|(letters, _)| letters).copied().chain(term.letter()).collect();
            budget.spend(2 + letters.len())?;
            if !term.is_symbol() {
                below.flat_map(|(_, sets)| sets).try_for_each(|set| keep(&mut sets, set.clone()).map(drop))?;
            } else if components.cyclic[vertex] {
                gained.extend(&letters);
                branches |= children(vertex).filter(|&child| result(child).is_none()).count() > 1;
            } else {
                sets.push(LetterSet::new());
                for (_, more) in below {
                    for (old, new) in itertools::iproduct!(&std::mem::take(&mut sets), more) {
                        keep(&mut sets, old | new)?;
                    }
                }
            }
            all.extend(letters);
        }
        let gained = if branches { &all } else { &gained };
        let mut closed = Vec::new();
        sets.iter().try_for_each(|set| keep(&mut closed, set | gained).map(drop))?;
        results.push((all, closed));
    }
    Ok(results.swap_remove(components.of[roots[Scheme::START]] as usize).1)
}
