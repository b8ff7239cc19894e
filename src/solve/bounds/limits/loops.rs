//! The limit of the arguments of a call, when a path that made them larger is repeated for ever.
//!
//! The path from `F x` to `F (b x)` turns `a?` into `b? a?`. The limit is the least `N` with `N = b? a? | b N`, which
//! is `b* a?`. For arguments that are trees, such equations are a grammar. For functions on trees they are a recursion
//! of lower order, which another [solver](super::Solver) solves.
//!
//! Write T for what the path does to the arguments. From `v ⊑ T v` follows `T v ⊑ T (T v)` and so on, and `F v`
//! includes `F` of each of those. So by continuity it includes `F` of their limit, and of anything below that.
//!
//! A loop can be a step of a longer one, and must then work for any arguments `x ⊒ v`. Repeating it from `x` reaches
//! the limit from `v`. It also keeps each part of `x` that T is known to keep or enlarge. So it reaches the least `N`
//! that includes those two and `T N`.

use std::rc::Rc;

use super::Solver;
use crate::base::budget::Stop;
use crate::base::support::{Map, deep};
use crate::languages::scheme::SortId;
use crate::solve::bounds::values::{Arguments, Callee, ValueId, Values};

/// A way from one call to another that it includes. It works for all larger arguments too.
#[derive(Clone)]
pub(super) enum Step {
    /// A call in the body, with its arguments as terms over the parameters.
    Call(Arguments),
    Loop(Rc<Loop>),
}

/// A path that is repeated for ever.
pub(super) struct Loop {
    steps: Vec<Step>,
    sorts: Vec<SortId>,
    /// For each argument, whether one round is sure to keep or enlarge it.
    keeps: Vec<bool>,
    /// The call that the repetition was first found to reach.
    pub(super) limit: ValueId,
}

/// The rewriting steps for showing that a path keeps an argument, for each step of the path.
const FUEL: usize = 32;
/// The longest rotation of arguments that is looked for.
const PERIOD: usize = 3;

impl Solver<'_, '_, '_> {
    /// Repeats a path from `start` to `end`, which is above it. All letters in play are below `letters`.
    pub(super) fn repeated(
        &mut self,
        start: ValueId,
        steps: Vec<Step>,
        end: ValueId,
        letters: u32,
    ) -> Result<Loop, Stop> {
        let (callee, mut args) = self.shared.values.term(end).clone();
        let sorts = self.params(callee);
        let values = &mut *self.shared.values;
        let (steps, keeps) = values.most_keeping(start, steps, &sorts)?;
        let first_merge = values.merges.len();
        let repeated = Loop { steps, sorts, keeps, limit: end };
        let unknowns = values.repeat(&repeated, &args)?;
        let mut solver = Solver::new(self.shared, Some(first_merge), letters);
        let mut places = Vec::new();
        let mut calls = Vec::new();
        for (at, &unknown) in unknowns.iter().enumerate().filter(|&(at, &unknown)| unknown != args[at]) {
            let (call, holes) = solver.generic_call(&solver.shared.values.term(unknown).clone());
            places.push((at, holes));
            calls.push(call);
        }
        for ((at, holes), closure) in places.into_iter().zip(solver.solve(&calls, None)?.0) {
            let summary = solver.with_holes(closure, &holes)?;
            let values = &mut *solver.shared.values;
            let both = values.dag.union(values.language(args[at]).into_iter().chain([summary]));
            args[at] = values.known(both);
        }
        let limit = self.shared.values.verbatim(callee, args);
        Ok(Loop { limit: self.shared.values.normalized(limit)?, ..repeated })
    }
}

impl Values<'_> {
    /// Whether the values of a sort are languages or summaries. Only those are taken to a limit.
    fn has_summaries(&self, sort: SortId) -> bool {
        self.outline.sorting.order(sort) <= 1
    }

    /// A path or a few rounds of it, whichever keeps the most arguments. One that swaps two keeps both in two rounds.
    fn most_keeping(
        &mut self,
        start: ValueId,
        once: Vec<Step>,
        sorts: &[SortId],
    ) -> Result<(Vec<Step>, Vec<bool>), Stop> {
        let lost = |keeps: &[bool]| keeps.iter().filter(|&&keeps| !keeps).count();
        let mut best = (once.clone(), self.kept(start, &once, sorts)?);
        for rounds in 2..=lost(&best.1).min(PERIOD) {
            let steps: Vec<Step> = std::iter::repeat_n(&once, rounds).flatten().cloned().collect();
            let keeps = self.kept(start, &steps, sorts)?;
            if lost(&keeps) < lost(&best.1) {
                best = (steps, keeps);
            }
        }
        Ok(best)
    }

    /// For each argument, whether a path keeps or enlarges it, whenever the arguments are at least those of `start`.
    fn kept(&mut self, start: ValueId, steps: &[Step], sorts: &[SortId]) -> Result<Vec<bool>, Stop> {
        let mut before = self.term(start).1.clone();
        let places: Vec<usize> = (0..sorts.len()).filter(|&at| self.has_summaries(sorts[at])).collect();
        places.iter().for_each(|&at| before[at] = self.merge(before[at], sorts[at]).1);
        let first_merge = self.merges.len();
        let after = self.follow(steps, before.clone())?;
        let mut keeps = vec![false; sorts.len()];
        let fuel = FUEL * steps.len() + 4 * (self.merges.len() - first_merge);
        for at in places {
            keeps[at] = self.is_below(before[at], after[at], sorts[at], &mut { fuel })?;
        }
        Ok(keeps)
    }

    /// The arguments after some steps, as terms.
    fn follow(&mut self, steps: &[Step], args: Arguments) -> Result<Arguments, Stop> {
        steps.iter().try_fold(args, |args, step| match step {
            Step::Call(terms) => {
                let mut done = Map::default();
                terms.iter().map(|&term| self.with_variables(term, &args, &mut done)).collect()
            }
            Step::Loop(repeated) => deep(|| self.repeat(repeated, &args)),
        })
    }

    /// The arguments after a loop, as merges.
    fn repeat(&mut self, repeated: &Loop, args: &[ValueId]) -> Result<Arguments, Stop> {
        let mut unknowns = self.term(repeated.limit).1.clone();
        let mut merges = Vec::new();
        for (at, &sort) in repeated.sorts.iter().enumerate() {
            if self.has_summaries(sort) {
                let (merge, unknown) = self.merge(unknowns[at], sort);
                if repeated.keeps[at] && args[at] != unknowns[at] {
                    self.merges[merge].members.push(args[at]);
                }
                unknowns[at] = unknown;
                merges.push((at, merge));
            }
        }
        let after = self.follow(&repeated.steps, unknowns.clone())?;
        for (at, merge) in merges {
            if after[at] == unknowns[at] && self.merges[merge].members.len() == 1 {
                // The loop leaves it as it is, so there is nothing to solve.
                unknowns[at] = self.merges[merge].members[0];
            } else if after[at] != unknowns[at] {
                self.merges[merge].members.push(after[at]);
            }
        }
        Ok(unknowns)
    }

    /// A term with values for its variables.
    fn with_variables(
        &mut self,
        term: ValueId,
        args: &[ValueId],
        done: &mut Map<ValueId, ValueId>,
    ) -> Result<ValueId, Stop> {
        if self.traits(term).settled {
            return Ok(term);
        }
        if let Some(&known) = done.get(&term) {
            return Ok(known);
        }
        let (callee, parts) = self.term(term).clone();
        let parts: Arguments =
            parts.into_iter().map(|part| deep(|| self.with_variables(part, args, done))).collect::<Result<_, _>>()?;
        let image = match callee {
            Callee::Variable(at) => self.apply(args[at], &parts)?,
            _ => self.make(callee, parts)?,
        };
        done.insert(term, image);
        Ok(image)
    }
}
