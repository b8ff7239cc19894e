//! Solves a linear recursion on trees backwards: from what a call writes of its parameters, and not from its arguments.
//!
//! `F x y -> x · y | F (a · x) y | F x b` writes `x y` at once. Putting `a x` for `x` gives `a x y`, and doing so for ever `a* x y`.
//! Putting `b` for `y` adds `a* x b`. Nothing adds more, so the summary is `a* x (y|b)`. The arguments are never looked at, so ten
//! parameters with three values each do not make 3¹⁰ calls.
//!
//! Each call in a body is a *step*: a substitution that turns the summary of the callee into a part of that of the caller. What the
//! caller writes before and after the call goes into two further holes, which stand at both ends of each summary.
//! This file finds the steps, and [`system`] the summaries.

mod system;
#[cfg(test)]
mod tests;

use super::values::{Arguments, Callee, ValueId, Values};
use crate::base::budget::{Steps, Stop};
use crate::base::support::{Interner, deep};
use crate::languages::regular::{Dag, Letter, NodeId};
use crate::languages::scheme::RuleId;
use system::{Step, System};

/// The holes for what is written before and after a call come first, and then those for its parameters.
const ENDS: usize = 2;

/// One alternative of a body: what it writes before its call, the call if it has one, and what it writes after.
type Alternative = (NodeId, Option<ValueId>, NodeId);

impl Values<'_> {
    /// The closure of a call with settled arguments, if its component takes only trees and has one call in each alternative.
    pub(super) fn backwards(&mut self, rule: RuleId, args: &[ValueId], allowed: Steps) -> Result<Option<NodeId>, Stop> {
        let first = Letter::new(self.outline.scheme.alphabet.len());
        let ends = [0, 1].map(|end| self.dag.optional(Dag::hole(end)));
        let mut rules = Interner::from_iter([rule]);
        let mut exits = Vec::new();
        let mut steps = Vec::new();
        while let Some(&id) = rules.get_index(exits.len()) {
            if self.outline.prefixes[id] > 0 {
                return Ok(None);
            }
            let arity = self.outline.scheme.rules[id].arity;
            let holes: Vec<NodeId> = (0..arity).map(|at| self.dag.optional(Dag::hole(ENDS + at))).collect();
            let letters: Vec<NodeId> =
                (first.0..).take(arity).map(|letter| self.dag.optional(Letter(letter))).collect();
            let params: Arguments = letters.into_iter().map(|letter| self.known(letter)).collect();
            let body = self.instantiate(id, &params)?;
            let Some(alternatives) = self.alternatives(body)? else { return Ok(None) };
            let mut written = Vec::new();
            for (before, call, after) in alternatives {
                let mut images = vec![self.dag.concat([ends[0], before]), self.dag.concat([after, ends[1]])];
                let Some((Callee::Again(callee), args)) = call.map(|call| self.term(call).clone()) else {
                    written.push(self.dag.concat(images));
                    continue;
                };
                for arg in args {
                    let Some(language) = self.language(arg) else { return Ok(None) };
                    images.push(language);
                }
                let images = images.into_iter().map(|image| self.dag.substitute(image, first, &holes, self.budget));
                let images = images.collect::<Result<_, _>>()?;
                steps.push(Step { caller: exits.len(), callee: rules.insert_full(callee).0, images });
            }
            // A run of a productive scheme can always be finished, so it may as well be cut here.
            written.push(self.dag.concat(ends));
            let written = self.dag.union(written);
            exits.push(self.dag.substitute(written, first, &holes, self.budget)?);
        }
        let languages = args.iter().filter_map(|&arg| self.language(arg));
        let images: Vec<NodeId> = [Dag::EPSILON; ENDS].into_iter().chain(languages).collect();
        let mut system = System { dag: &mut self.dag, budget: self.budget, exits, steps };
        let Some(summary) = system.solve(allowed)? else { return Ok(None) };
        self.dag.substitute(summary, Dag::hole(0), &images, self.budget).map(Some)
    }

    /// The alternatives of a tree, unless one of them has two calls.
    fn alternatives(&mut self, tree: ValueId) -> Result<Option<Vec<Alternative>>, Stop> {
        self.budget.spend(4)?;
        if let Some(language) = self.language(tree) {
            return Ok(Some(vec![(language, None, Dag::EPSILON)]));
        }
        let (callee, args) = self.term(tree).clone();
        match callee {
            Callee::Again(_) => Ok(Some(vec![(Dag::EPSILON, Some(tree), Dag::EPSILON)])),
            Callee::Choice => {
                let all: Option<Vec<_>> =
                    args.iter().map(|&arg| deep(|| self.alternatives(arg))).collect::<Result<_, _>>()?;
                Ok(all.map(|all| all.concat()))
            }
            Callee::Join => {
                let at = args.iter().position(|&arg| self.language(arg).is_none()).unwrap_or(0);
                let languages =
                    |args: &[ValueId]| args.iter().map(|&arg| self.language(arg)).collect::<Option<Vec<_>>>();
                let Some((left, right)) = languages(&args[..at]).zip(languages(&args[at + 1..])) else {
                    return Ok(None);
                };
                let inner = deep(|| self.alternatives(args[at]))?;
                let mut surround = |(before, call, after): Alternative| {
                    let before = self.dag.concat(left.iter().copied().chain([before]));
                    (before, call, self.dag.concat([after].into_iter().chain(right.iter().copied())))
                };
                Ok(inner.map(|inner| inner.into_iter().map(&mut surround).collect()))
            }
            _ => Ok(None),
        }
    }
}
