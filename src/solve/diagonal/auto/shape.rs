//! Answers that the text of a trimmed scheme shows, and the exact answer at order 0.

use super::super::Reason;
use super::Level;
use crate::base::budget::{Budget, Progress, Share, Steps, Stop};
use crate::languages::regular::{Dag, Letter};
use crate::languages::scheme::{Head, Scheme};
use crate::solve::bounds::grammar_closure;

pub(super) fn turn(level: &mut Level, steps: Steps, budget: &Budget) -> Result<Progress<Reason>, Stop> {
    let scheme = level.scheme();
    let letters = level.scheme().alphabet.len();
    if let Some(reason) = plainly_bounded(scheme) {
        return Ok(Progress::Answer(reason));
    }
    match &level.scheme {
        Ok(_) if letters == 0 => Ok(Progress::Answer(Reason::SomeTree)),
        Ok(scheme) => budget.turn(steps.share(Share::GRAMMAR), || {
            let mut dag = Dag::default();
            let closure = grammar_closure(scheme, &mut dag, budget)?;
            let unbounded = closure.map(|closure| dag.all_unbounded(closure.node(), letters, budget)).transpose()?;
            Ok(Progress::of(unbounded.map(Reason::OrderZero)))
        }),
        Err(_) => Ok(Progress::Later),
    }
}

fn plainly_bounded(scheme: &Scheme) -> Option<Reason> {
    if scheme.is_nothing() {
        return Some(Reason::NoTree);
    }
    let mut ranks: Vec<Option<usize>> = vec![None; scheme.alphabet.len()];
    for term in scheme.terms() {
        if let Head::Letter(letter) = term.head {
            ranks[letter] = ranks[letter].max(Some(term.args.len()));
        }
    }
    let with_rank = |rank: Option<usize>| ranks.iter().position(|&greatest| greatest == rank).map(Letter::new);
    // A path has one leaf.
    let once = || with_rank(Some(0)).filter(|_| scheme.is_unary()).map(Reason::Once);
    // Simply typed terms are strongly normalising, so without recursion there are finitely many trees.
    let finite = || (!ranks.is_empty() && !scheme.is_recursive()).then_some(Reason::NoRecursion);
    with_rank(None).map(Reason::Absent).or_else(once).or_else(finite)
}
