//! The worklist that finds the types of the nonterminals.
//!
//! A *context* gives a value to each parameter of a rule. Arguments reach a rule in stretches, one for each partial
//! application, so contexts are the chains of stretches that cover its parameters. Only maximal stretches are kept:
//! a derivation records the bindings it needs, so it serves every smaller context that has them.
//!
//! Every fact has a finite derivation from earlier ones, so it is sound whatever context suggested it. At the
//! fixpoint every call of every derivation lies within some context, so no needed fact is missing.

use std::collections::{BTreeSet, VecDeque};

use itertools::Itertools;

use super::derive::{Conclusion, Derivation, Deriver, Facts, Scratch};
use super::types::{NO_ARGS, SetId, TupleId, Types};
use super::{Machine, Measure, Typing};
use crate::budget::{Budget, Stop};
use crate::regular::State;
use crate::scheme::{Flow, Head, RuleId, Scheme};
use crate::support::{Map, Set, insert_maximal};

/// The types found for a scheme under a machine.
pub(crate) struct Model<'a, W = ()> {
    pub(super) scheme: &'a Scheme,
    pub(super) types: Types<'a>,
    pub(super) facts: Vec<Facts<W>>,
    /// The weight of the derivation that ended the search, if one did.
    pub(crate) goal: Option<W>,
}

impl<W> Model<'_, W> {
    /// A state in which the machine accepts some generated tree.
    pub(crate) fn accepted(&self) -> Option<State> {
        self.types
            .machine
            .accepting
            .iter()
            .copied()
            .find(|&state| self.types.has_state(self.facts[Scheme::START].value, state))
    }
}

/// Values for the parameters from `start` on.
#[derive(Clone, Copy)]
struct Stretch {
    start: u32,
    values: TupleId,
    explored: bool,
}

struct Saturation<'a, 'm, M: Measure> {
    model: Model<'a, M::Weight>,
    measure: &'m mut M,
    budget: &'m Budget,
    flow: Flow,
    scratch: Scratch<M::Weight>,
    stretches: Vec<Vec<Stretch>>,
    /// The arguments already sent to a head: a nonterminal, or a parameter of a rule.
    sent: Set<(RuleId, Option<u32>, TupleId)>,
    /// For each context, when it was last known to be up to date, and the arguments of each of its terms.
    evaluated: Map<(RuleId, TupleId), (u32, Vec<TupleId>)>,
    callers: Vec<Vec<RuleId>>,
    /// Rules with a stretch that is not explored.
    fresh: VecDeque<RuleId>,
    /// Rules that call one with new facts, by rank. Callees rank before their callers.
    stale: BTreeSet<u32>,
    ranks: Vec<u32>,
    clock: u32,
}

pub(crate) fn saturate<'a, M: Measure>(
    scheme: &'a Scheme,
    machine: &'a Machine,
    measure: &mut M,
    budget: &Budget,
) -> Result<Model<'a, M::Weight>, Stop> {
    budget.pass(if M::COUNTS { "pumping" } else { "finite model" }, scheme.size(), || {
        let rules = scheme.rules.len();
        let order = scheme.components().order;
        let (mut callers, mut ranks) = (vec![Vec::new(); rules], vec![0; rules]);
        for (rank, id) in order.iter().copied().map(RuleId).enumerate() {
            ranks[id] = rank as u32;
            for callee in scheme.rules[id].callees() {
                if callers[callee].last() != Some(&id) {
                    callers[callee].push(id);
                }
            }
        }
        let letters =
            scheme.alphabet.letters().take_while(|_| M::COUNTS).map(|letter| measure.letter_labels(letter)).collect();
        let mut saturation = Saturation {
            model: Model {
                scheme,
                types: Types::new(machine, letters),
                facts: vec![Facts::default(); rules],
                goal: None,
            },
            measure,
            budget,
            flow: Flow::of(scheme, budget)?,
            scratch: Scratch::default(),
            stretches: vec![Vec::new(); rules],
            sent: Set::default(),
            evaluated: Map::default(),
            callers,
            fresh: VecDeque::new(),
            stale: BTreeSet::new(),
            ranks,
            clock: 0,
        };
        saturation.run(&order).map(|()| saturation.model)
    })
}

impl<M: Measure> Saturation<'_, '_, M> {
    /// New contexts and new facts get equal shares of the work. So a goal near the start is found before all contexts
    /// are, and a rule that calls thousands of others is not evaluated again for each of them.
    fn run(&mut self, order: &[u32]) -> Result<(), Stop> {
        self.offer(Scheme::START, 0, NO_ARGS)?;
        let (mut cursor, mut credit) = (0, 0i64);
        while self.model.goal.is_none() {
            let before = self.budget.steps();
            let stale = self.stale.range(cursor..).next().or(self.stale.first()).copied();
            if let Some(rank) = stale.filter(|_| credit > 0 || self.fresh.is_empty()) {
                self.stale.remove(&rank);
                cursor = rank + 1;
                self.explore(RuleId(order[rank as usize]), true)?;
                credit = (credit - (self.budget.steps() - before) as i64).max(if self.fresh.is_empty() {
                    0
                } else {
                    i64::MIN
                });
            } else if let Some(rule) = self.fresh.pop_front() {
                self.explore(rule, false)?;
                credit += (self.budget.steps() - before) as i64;
            } else {
                break;
            }
        }
        Ok(())
    }

    fn offer(&mut self, rule: RuleId, start: u32, values: TupleId) -> Result<(), Stop> {
        let (types, stretches) = (&self.model.types, &mut self.stretches[rule]);
        self.budget.spend(1 + stretches.len() / 2)?;
        let covers = |big: &Stretch, small: &Stretch| {
            let (bigs, smalls) = (types.tuple(big.values), types.tuple(small.values));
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
        let (types, arity) = (&self.model.types, self.model.scheme.rules[rule].arity);
        let stretches = &mut self.stretches[rule];
        stretches.sort_by_key(|stretch| stretch.start);
        let (mut contexts, mut partial) = (Vec::new(), vec![(Vec::new(), all)]);
        while let Some((prefix, wanted)) = partial.pop() {
            let first = stretches.partition_point(|stretch| (stretch.start as usize) < prefix.len());
            for stretch in stretches[first..].iter().take_while(|stretch| stretch.start as usize == prefix.len()) {
                self.budget.spend(1)?;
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
        let rule = &self.model.scheme.rules[id];
        for params in self.contexts(id, all)? {
            let context = (id, self.model.types.intern_tuple(&params));
            if self.is_current(context)? {
                continue;
            }
            let Model { types, facts, .. } = &mut self.model;
            let (values, tuples) = types.evaluate(rule, &params, |_, callee| facts[callee].value, self.budget)?;
            let (measure, scratch, budget) = (&mut *self.measure, &mut self.scratch, self.budget);
            let derivations =
                Deriver { types, facts, measure, budget, rule, params: &params, values: &values, scratch }.run()?;
            let time = self.clock;
            self.record(id, derivations)?;
            if self.model.goal.is_some() {
                break;
            }
            for (term, tuple) in rule.terms.iter().zip(tuples.iter().copied()) {
                match term.head {
                    Head::Call(callee) if tuple == NO_ARGS && self.model.scheme.rules[callee].arity > 0 => {}
                    Head::Call(callee) if self.sent.insert((callee, None, tuple)) => self.offer(callee, 0, tuple)?,
                    Head::Param(index) if tuple != NO_ARGS && self.sent.insert((id, Some(index), tuple)) => {
                        for at in 0..self.flow.of_param(id, index).len() {
                            let (callee, given) = self.flow.of_param(id, index)[at];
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
        let Model { types, facts, scheme, .. } = &self.model;
        for (term, &tuple) in scheme.rules[context.0].terms.iter().zip(&*tuples) {
            if let Head::Call(callee) = term.head {
                for &(typing, _) in facts[callee].changes.iter().rev().take_while(|change| change.1 > *time) {
                    self.budget.spend(1)?;
                    if types.result(typing, types.tuple(tuple)).is_some() {
                        return Ok(false);
                    }
                }
            }
        }
        *time = self.clock;
        self.budget.spend(1 + tuples.len() / 4).map(|()| true)
    }

    /// Makes a fact of each derivation that no earlier one covers.
    fn record(&mut self, id: RuleId, derivations: Vec<Conclusion<M::Weight>>) -> Result<(), Stop> {
        let Model { types, facts, scheme, goal } = &mut self.model;
        let (facts, arity) = (&mut facts[id], scheme.rules[id].arity);
        let (known, changes) = (facts.typings.len(), facts.changes.len());
        self.clock += 1;
        for (state, derivation) in derivations {
            for label in self.measure.fact_labels(&derivation.weight) {
                let weight = if label == 0 { M::Weight::default() } else { derivation.weight };
                let mut fact = Derivation { label, weight, bindings: derivation.bindings.clone() };
                let best = facts.best.entry(state).or_default();
                self.budget.spend(1 + best.len() / 4)?;
                if best.iter().any(|kept| kept.covers::<M>(&fact)) {
                    continue;
                }
                let (mut ty, mut rest) = (state, fact.bindings.iter().rev());
                for param in (0..arity as u32).rev() {
                    let mut wanted =
                        rest.take_while_ref(|binding| binding.0 == param).map(|binding| binding.1).collect();
                    let wanted = types.intern_set(&mut wanted);
                    ty = types.arrow(wanted, ty);
                }
                let typing = Typing::new(ty, label);
                if label != 0 {
                    fact.weight = self.measure.settle(id, typing, weight, self.budget)?;
                }
                if !M::COUNTS || facts.weights.insert(typing, fact.weight).is_none() {
                    facts.typings.push((typing, self.clock));
                }
                if id == Scheme::START
                    && types.machine.accepting.contains(&State(state.0))
                    && self.measure.suffices(&fact.weight)
                {
                    *goal = Some(fact.weight);
                }
                insert_maximal(best, fact, Derivation::covers::<M>);
                facts.changes.push((typing, self.clock));
            }
        }
        self.measure.forget();
        if facts.typings.len() > known {
            self.budget.spend(facts.typings.len())?;
            facts.value = types.intern_set(&mut facts.typings.iter().map(|fact| fact.0).collect());
        }
        if facts.changes.len() > changes {
            self.budget.spend(self.callers[id].len())?;
            self.stale.extend(self.callers[id].iter().map(|&caller| self.ranks[caller]));
        }
        Ok(())
    }
}
