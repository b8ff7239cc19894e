//! Saturation by contexts: each rule is tried with the lists of values that really reach it.
//!
//! If the only calls of `F x y` are `F even odd` and `F odd even`, it is tried with those two lists, and never with `even even`.
//!
//! A *context* gives a value to each parameter of a rule. Arguments reach a rule in stretches, one for each partial
//! application, so contexts are the chains of stretches that cover its parameters. Only maximal stretches are kept:
//! a derivation records the bindings it needs, so it serves every smaller context that has them.

use std::collections::VecDeque;

use super::saturation::Saturation;
use super::types::{NO_ARGS, SetId, TupleId};
use super::{Measure, Model};
use crate::base::budget::Stop;
use crate::base::support::{Map, Set, insert_maximal};
use crate::languages::scheme::{Head, RuleId, Scheme};

/// Values for the parameters from `start` on.
#[derive(Clone, Copy)]
struct Stretch {
    start: u32,
    values: TupleId,
    explored: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Receiver {
    Rule(RuleId),
    Parameter(RuleId, u32),
}

pub(super) struct Contexts<'s, 'a, 'm, M: Measure> {
    saturation: &'s mut Saturation<'a, 'm, M>,
    stretches: Vec<Vec<Stretch>>,
    /// The arguments that each head has been given already.
    sent: Set<(Receiver, TupleId)>,
    /// For each context, when it was last known to be up to date, and the arguments of each of its terms.
    evaluated: Map<(RuleId, TupleId), (u32, Vec<TupleId>)>,
    /// Rules with a stretch that is not explored.
    fresh: VecDeque<RuleId>,
}

impl<'s, 'a, 'm, M: Measure> Contexts<'s, 'a, 'm, M> {
    pub(super) fn new(saturation: &'s mut Saturation<'a, 'm, M>) -> Self {
        let stretches = vec![Vec::new(); saturation.order.len()];
        Self { saturation, stretches, sent: Set::default(), evaluated: Map::default(), fresh: VecDeque::new() }
    }

    /// New contexts and new facts get equal shares of the work. So a goal near the start is found before all contexts
    /// are, and a rule that calls thousands of others is not evaluated again for each of them.
    pub(super) fn run(mut self) -> Result<(), Stop> {
        self.offer(Scheme::START, 0, NO_ARGS)?;
        let mut cursor = 0;
        let mut credit = 0i64;
        while self.saturation.model.goal.is_none() {
            let before = self.saturation.budget.steps();
            let stale = self.saturation.stale.range(cursor..).next().or(self.saturation.stale.first()).copied();
            if let Some(rank) = stale.filter(|_| credit > 0 || self.fresh.is_empty()) {
                self.saturation.stale.remove(&rank);
                cursor = rank + 1;
                self.explore(RuleId(self.saturation.order[rank as usize]), true)?;
                credit = (credit - (self.saturation.budget.steps() - before) as i64).max(if self.fresh.is_empty() {
                    0
                } else {
                    i64::MIN
                });
            } else if let Some(rule) = self.fresh.pop_front() {
                self.explore(rule, false)?;
                credit += (self.saturation.budget.steps() - before) as i64;
            } else {
                break;
            }
        }
        Ok(())
    }

    fn offer(&mut self, rule: RuleId, start: u32, values: TupleId) -> Result<(), Stop> {
        let types = &self.saturation.model.types;
        let stretches = &mut self.stretches[rule];
        self.saturation.budget.spend(1 + stretches.len() / 2)?;
        let covers = |big: &Stretch, small: &Stretch| {
            let bigs = types.tuple(big.values);
            let smalls = types.tuple(small.values);
            big.start == small.start
                && bigs.len() == smalls.len()
                && bigs.iter().zip(smalls).all(|(&a, &b)| types.includes(a, b))
        };
        let queued = stretches.iter().any(|stretch| !stretch.explored);
        if insert_maximal(stretches, Stretch { start, values, explored: false }, covers) && !queued {
            self.fresh.push_back(rule);
        }
        Ok(())
    }

    /// The contexts of a rule: all of them, or those with a stretch that is not explored.
    fn contexts(&mut self, rule: RuleId, all: bool) -> Result<Vec<Vec<SetId>>, Stop> {
        let types = &self.saturation.model.types;
        let arity = self.saturation.model.scheme.rules[rule].arity;
        let stretches = &mut self.stretches[rule];
        stretches.sort_by_key(|stretch| stretch.start);
        let mut contexts = Vec::new();
        let mut partial = vec![(Vec::new(), all)];
        while let Some((prefix, wanted)) = partial.pop() {
            let first = stretches.partition_point(|stretch| (stretch.start as usize) < prefix.len());
            for stretch in stretches[first..].iter().take_while(|stretch| stretch.start as usize == prefix.len()) {
                self.saturation.budget.spend(1)?;
                if !wanted && stretch.explored && prefix.len() + types.tuple(stretch.values).len() == arity {
                    continue;
                }
                let longer = [&prefix[..], types.tuple(stretch.values)].concat();
                if longer.len() < arity {
                    partial.push((longer, wanted || !stretch.explored));
                } else {
                    contexts.push(longer);
                }
            }
        }
        stretches.iter_mut().for_each(|stretch| stretch.explored = true);
        Ok(contexts)
    }

    fn explore(&mut self, id: RuleId, all: bool) -> Result<(), Stop> {
        let rule = &self.saturation.model.scheme.rules[id];
        for params in self.contexts(id, all)? {
            let context = (id, self.saturation.model.types.intern_tuple(&params));
            if self.is_current(context)? {
                continue;
            }
            let Model { types, facts, .. } = &mut self.saturation.model;
            let (values, tuples) =
                types.evaluate(rule, &params, |_, callee| facts[callee].value, self.saturation.budget)?;
            let time = self.saturation.clock;
            self.saturation.conclude(id, &params, &[], &values)?;
            if self.saturation.model.goal.is_some() {
                break;
            }
            for (term, tuple) in rule.terms.iter().zip(tuples.iter().copied()) {
                match term.head {
                    Head::Call(callee) if tuple == NO_ARGS && self.saturation.model.scheme.rules[callee].arity > 0 => {}
                    Head::Call(callee) if self.sent.insert((Receiver::Rule(callee), tuple)) => {
                        self.offer(callee, 0, tuple)?
                    }
                    Head::Param(index)
                        if tuple != NO_ARGS && self.sent.insert((Receiver::Parameter(id, index), tuple)) =>
                    {
                        for at in 0..self.saturation.flow.of_param(id, index).len() {
                            let (callee, given) = self.saturation.flow.of_param(id, index)[at];
                            self.offer(callee, given, tuple)?;
                        }
                    }
                    _ => {}
                }
            }
            self.evaluated.insert(context, (time, tuples));
        }
        Ok(())
    }

    /// Whether a context was evaluated before, and no fact found since then fits any of its calls.
    fn is_current(&mut self, context: (RuleId, TupleId)) -> Result<bool, Stop> {
        let Some((time, tuples)) = self.evaluated.get_mut(&context) else { return Ok(false) };
        if self.saturation.has_news(context.0, tuples, *time)? {
            return Ok(false);
        }
        *time = self.saturation.clock;
        self.saturation.budget.spend(1 + tuples.len() / 4).map(|()| true)
    }
}
