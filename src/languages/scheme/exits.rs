//! Where the runs of a scheme of order 1 end, if its parameters only ever come last.
//!
//! `F x y -> a x | b (F y x)` can exit by `x` at once, and by `y` after one round. `G x -> a e` exits only by a leaf.
//!
//! That holds if its trees are paths, or if no node has a parameter in any child but the last. A run of a term then ends at
//! one *exit*: a parameter of its rule, or a leaf. A call leaves by some exit of the callee, and goes on in the argument of
//! that number.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::{Head, Rule, RuleId, Scheme};
use crate::base::budget::{Budget, Stop};

/// The exit at a leaf. That at parameter i is i + 1.
pub(crate) const LEAF: usize = 0;

/// Whether the order is at most 1, and no node has a parameter in any child but the last.
pub(crate) fn has_exits(scheme: &Scheme) -> bool {
    let ends_in_parameters = |rule: &Rule| {
        let mut is_open: Vec<bool> = Vec::with_capacity(rule.terms.len());
        rule.terms.iter().all(|term| {
            is_open.push(matches!(term.head, Head::Param(_)) || term.args.iter().any(|&arg| is_open[arg]));
            !term.is_symbol() || term.args.iter().rev().skip(1).all(|&arg| !is_open[arg])
        })
    };
    scheme.rules.iter().all(ends_in_parameters) && scheme.order() <= 1
}

/// The exits of each rule, as a least fixpoint.
pub(crate) fn exits(scheme: &Scheme, budget: &Budget) -> Result<Vec<FixedBitSet>, Stop> {
    let mut callers: Vec<Vec<RuleId>> = vec![Vec::new(); scheme.rules.len()];
    scheme.rule_ids().for_each(|rule| scheme.rules[rule].callees().for_each(|callee| callers[callee].push(rule)));
    let mut exits: Vec<FixedBitSet> =
        scheme.rules.iter().map(|rule| FixedBitSet::with_capacity(rule.arity + 1)).collect();
    let mut queue: VecDeque<RuleId> = scheme.components().order.into_iter().map(RuleId).collect();
    let mut queued = vec![true; scheme.rules.len()];
    while let Some(rule) = queue.pop_front() {
        queued[rule] = false;
        let found = term_exits(&scheme.rules[rule], &exits, budget)?.pop().expect("a rule has a body");
        if found != exits[rule] {
            exits[rule] = found;
            budget.spend(callers[rule].len())?;
            queue.extend(callers[rule].iter().filter(|&&caller| !std::mem::replace(&mut queued[caller], true)));
        }
    }
    Ok(exits)
}

/// The exits of each term of a rule, given those of the rules.
pub(crate) fn term_exits(rule: &Rule, exits: &[FixedBitSet], budget: &Budget) -> Result<Vec<FixedBitSet>, Stop> {
    let mut all: Vec<FixedBitSet> = Vec::with_capacity(rule.terms.len());
    for term in &rule.terms {
        budget.spend(2 + term.args.len() * (1 + rule.arity / 512))?;
        let mut reached = FixedBitSet::with_capacity(rule.arity + 1);
        match term.head {
            Head::Param(index) => reached.insert(index as usize + 1),
            Head::Join | Head::Letter(_) if term.args.is_empty() => reached.insert(LEAF),
            Head::Join if term.args.iter().any(|&arg| all[arg].is_clear()) => {}
            Head::Join => reached.union_with(&all[term.args[term.args.len() - 1]]),
            Head::Call(callee) => exits[callee].ones().for_each(|exit| match exit {
                LEAF => reached.insert(LEAF),
                _ => reached.union_with(&all[term.args[exit - 1]]),
            }),
            _ => term.args.iter().for_each(|&arg| reached.union_with(&all[arg])),
        }
        all.push(reached);
    }
    Ok(all)
}

/// Whether every run of a scheme of paths can be finished: it can if each term that a run gets to has an exit.
pub(crate) fn always_exits(scheme: &Scheme, budget: &Budget) -> Result<bool, Stop> {
    let exits = exits(scheme, budget)?;
    let mut seen = vec![false; scheme.rules.len()];
    let mut pending = vec![Scheme::START];
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut seen[id], true) {
            continue;
        }
        let rule = &scheme.rules[id];
        let of_terms = term_exits(&scheme.rules[id], &exits, budget)?;
        let mut reached = vec![false; rule.terms.len()];
        reached[rule.root()] = true;
        for (at, term) in rule.terms.iter().enumerate().rev() {
            match term.head {
                _ if !reached[at] => {}
                _ if of_terms[at].is_clear() => return Ok(false),
                Head::Call(callee) => {
                    pending.push(callee);
                    exits[callee]
                        .ones()
                        .filter(|&exit| exit != LEAF)
                        .for_each(|exit| reached[term.args[exit - 1]] = true);
                }
                _ => term.args.iter().for_each(|&arg| reached[arg] = true),
            }
        }
    }
    Ok(true)
}
