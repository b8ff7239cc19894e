//! Saturation by pools: each rule is tried once, with all the values that reach each parameter.
//!
//! If the only calls of `F x y` are `F even odd` and `F odd even`, it is tried once, with both values in the pool of each parameter.
//!
//! A parameter's *pool* holds the maximal values passed to it, and the body is evaluated with their union. Evaluation
//! is monotone, so that covers every real call. A derivation is kept only if one value of each pool meets all that it
//! asks of that parameter, as a real argument would. So a rule with n Booleans costs the types that it has, and not
//! the 2ⁿ ways to call it.

use std::collections::BTreeSet;

use super::saturation::Saturation;
use super::types::SetId;
use super::{Measure, Model};
use crate::base::budget::Stop;
use crate::base::support::{Set, insert_maximal};
use crate::languages::scheme::{Head, RuleId, Term};

/// A value that a parameter has been offered.
#[derive(PartialEq, Eq, Hash)]
struct Offer {
    rule: RuleId,
    parameter: u32,
    value: SetId,
}

pub(super) struct Pools<'s, 'a, 'm, M: Measure> {
    saturation: &'s mut Saturation<'a, 'm, M>,
    /// For each rule and parameter, its pool, and the union of that.
    pools: Vec<Vec<Vec<SetId>>>,
    unions: Vec<Vec<SetId>>,
    /// For each rule, the values of its terms when they were last handed on.
    handed: Vec<Vec<SetId>>,
    offered: Set<Offer>,
    /// Rules with a pool that has grown, by rank.
    fed: BTreeSet<u32>,
    /// For each rule and parameter, whether its pool has grown since it was handed on.
    grown: Vec<Vec<bool>>,
    /// For each rule, when its facts were last drawn from the pools that it has now.
    concluded: Vec<Option<u32>>,
}

impl<'s, 'a, 'm, M: Measure> Pools<'s, 'a, 'm, M> {
    pub(super) fn new(saturation: &'s mut Saturation<'a, 'm, M>) -> Self {
        let rules = &saturation.model.scheme.rules;
        Self {
            pools: rules.iter().map(|rule| vec![Vec::new(); rule.arity]).collect(),
            unions: rules.iter().map(|rule| vec![SetId::default(); rule.arity]).collect(),
            handed: rules.iter().map(|rule| vec![SetId::default(); rule.terms.len()]).collect(),
            grown: rules.iter().map(|rule| vec![false; rule.arity]).collect(),
            concluded: vec![None; rules.len()],
            offered: Set::default(),
            fed: BTreeSet::new(),
            saturation,
        }
    }

    /// Facts travel from callees to callers and values the other way, so it sweeps up and down in turn.
    pub(super) fn run(mut self) -> Result<(), Stop> {
        let rules = self.saturation.order.len() as u32;
        self.saturation.stale.extend(0..rules);
        while !self.saturation.stale.is_empty() {
            let mut cursor = 0;
            while let Some(&rank) = self.saturation.stale.range(cursor..).next() {
                self.saturation.stale.remove(&rank);
                self.fed.remove(&rank);
                cursor = rank + 1;
                self.visit(rank, true)?;
                if self.saturation.model.goal.is_some() {
                    return Ok(());
                }
            }
            while let Some(rank) = self.fed.pop_last() {
                self.saturation.stale.insert(rank);
                self.visit(rank, false)?;
            }
        }
        Ok(())
    }

    fn visit(&mut self, rank: u32, conclude: bool) -> Result<(), Stop> {
        let id = RuleId(self.saturation.order[rank as usize]);
        let Model { types, facts, scheme, .. } = &mut self.saturation.model;
        let rule = &scheme.rules[id];
        let budget = self.saturation.budget;
        let grown = std::mem::replace(&mut self.grown[id], vec![false; rule.arity]);
        for index in (0..rule.arity).filter(|&index| grown[index]) {
            self.concluded[id] = None;
            self.unions[id][index] = match self.pools[id][index][..] {
                [only] => only,
                ref pool => types.intern_set(&mut pool.iter().flat_map(|&value| types.set(value)).copied().collect()),
            };
        }
        let (values, tuples) = types.evaluate(rule, &self.unions[id], |_, callee| facts[callee].value, budget)?;
        if conclude {
            let since = self.concluded[id].replace(self.saturation.clock);
            if since.map_or(Ok(true), |time| self.saturation.has_news(id, &tuples, time))? {
                self.saturation.conclude(id, &self.unions[id], &self.pools[id], &values)?;
            }
        }
        for term in rule.terms.iter().filter(|term| matches!(term.head, Head::Call(_) | Head::Param(_))) {
            for (at, &arg) in term.args.iter().enumerate() {
                let offered: Vec<SetId> = match rule.terms[arg] {
                    Term { head: Head::Param(index), ref args } if args.is_empty() => {
                        self.pools[id][index as usize].iter().copied().filter(|_| grown[index as usize]).collect()
                    }
                    _ => (values[arg] != self.handed[id][arg]).then_some(values[arg]).into_iter().collect(),
                };
                offered.into_iter().try_for_each(|value| self.hand_on(id, term.head, at as u32, value))?;
            }
        }
        self.handed[id] = values;
        Ok(())
    }

    /// Offers a value to every parameter that this argument of a head can be bound to.
    fn hand_on(&mut self, rule: RuleId, head: Head, at: u32, value: SetId) -> Result<(), Stop> {
        let Saturation { model, flow, ranks, budget, .. } = &*self.saturation;
        let targets: &[(RuleId, u32)] = match head {
            Head::Call(callee) => &[(callee, 0)],
            Head::Param(index) => flow.of_param(rule, index),
            _ => &[],
        };
        budget.spend(targets.len())?;
        for &(callee, given) in targets {
            let index = (given + at) as usize;
            if self.offered.insert(Offer { rule: callee, parameter: given + at, value }) {
                budget.spend(self.pools[callee][index].len() / 4)?;
                if insert_maximal(&mut self.pools[callee][index], value, |&a, &b| model.types.includes(a, b)) {
                    self.grown[callee][index] = true;
                    self.fed.insert(ranks[callee]);
                }
            }
        }
        Ok(())
    }
}
