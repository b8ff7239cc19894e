//! Finds the types of the nonterminals.
//!
//! Every fact has a finite derivation from earlier ones, so it is sound whatever values of the parameters suggested
//! it. There are two ways to choose those, [`contexts`](super::contexts) and [`pools`](super::pools). At the fixpoint
//! of either, the arguments of every call of every derivation lie within values that were tried, so no needed fact is
//! missing.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::contexts::Contexts;
use super::derive::{Conclusion, Derivation, Deriver, Facts, Scratch};
use super::pools::Pools;
use super::types::{SetId, TupleId, Types};
use super::{Machine, Measure, Typing};
use crate::budget::{Attempt, Budget, Progress, Steps, Stop};
use crate::regular::State;
use crate::scheme::{Flow, Head, RuleId, Scheme};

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

/// A model on the way to its fixpoint.
pub(super) struct Saturation<'a, 'm, M: Measure> {
    pub(super) model: Model<'a, M::Weight>,
    measure: &'m mut M,
    pub(super) budget: &'m Budget,
    pub(super) flow: Flow,
    scratch: Scratch<M::Weight>,
    callers: Vec<Vec<RuleId>>,
    /// Rules that call one with new facts, by rank.
    pub(super) stale: BTreeSet<u32>,
    /// The rules by rank, and the rank of each rule. Callees rank before their callers.
    pub(super) order: Vec<u32>,
    pub(super) ranks: Vec<u32>,
    pub(super) clock: u32,
}

/// Which values of the parameters are tried.
#[derive(Clone, Copy, Debug)]
pub(super) enum Explorer {
    Pools,
    Contexts,
}

/// Pools are nearly always quicker, but each way can be exponentially slower than the other. So they take turns.
pub(crate) fn saturate<'a, M: Measure>(
    scheme: &'a Scheme,
    machine: &'a Machine,
    measure: &mut M,
    budget: &Budget,
) -> Result<Model<'a, M::Weight>, Stop> {
    budget.pass(if M::COUNTS { "pumping" } else { "finite model" }, scheme.size(), || {
        // A measure that counts keeps only so many derivations, and those of calls that never happen would crowd it.
        if M::COUNTS || scheme.is_grammar() {
            return saturate_with(Explorer::Contexts, scheme, machine, measure, budget);
        }
        Progress::settle(scheme.size() * machine.states, |steps| {
            for (explorer, share) in Steps::of_explorers(steps, [Explorer::Pools, Explorer::Contexts]) {
                match budget.attempt(share, || saturate_with(explorer, scheme, machine, measure, budget))? {
                    Attempt::Done(model) => return Ok(Progress::Answer(model)),
                    Attempt::Later => {}
                    Attempt::Never(limit) => return Err(limit),
                }
            }
            Ok(Progress::Later)
        })
    })
}

pub(super) fn saturate_with<'a, M: Measure>(
    explorer: Explorer,
    scheme: &'a Scheme,
    machine: &'a Machine,
    measure: &mut M,
    budget: &Budget,
) -> Result<Model<'a, M::Weight>, Stop> {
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
    let model = Model { scheme, types: Types::new(machine, letters), facts: vec![Facts::default(); rules], goal: None };
    let (flow, scratch, stale) = (Flow::of(scheme, budget)?, Scratch::default(), BTreeSet::new());
    let mut saturation = Saturation { model, measure, budget, flow, scratch, callers, stale, order, ranks, clock: 0 };
    match explorer {
        Explorer::Pools => Pools::new(&mut saturation).run()?,
        Explorer::Contexts => Contexts::new(&mut saturation).run()?,
    }
    Ok(saturation.model)
}

impl<M: Measure> Saturation<'_, '_, M> {
    /// Records what follows for a rule whose parameters and terms have these values. If there are `pools`, one value
    /// in each has to meet all that a fact asks of its parameter.
    pub(super) fn conclude(
        &mut self,
        id: RuleId,
        params: &[SetId],
        pools: &[Vec<SetId>],
        values: &[SetId],
    ) -> Result<(), Stop> {
        let Model { types, facts, scheme, .. } = &self.model;
        let (measure, scratch, budget, rule) = (&mut *self.measure, &mut self.scratch, self.budget, &scheme.rules[id]);
        let derivations = Deriver { types, facts, measure, budget, rule, params, pools, values, scratch }.run()?;
        self.record(id, derivations)
    }

    /// Whether some fact found after `time` fits a call of a rule whose terms have these arguments.
    pub(super) fn has_news(&self, id: RuleId, tuples: &[TupleId], time: u32) -> Result<bool, Stop> {
        let Model { types, facts, scheme, .. } = &self.model;
        for (term, &tuple) in scheme.rules[id].terms.iter().zip(tuples) {
            if let Head::Call(callee) = term.head {
                for &(typing, _) in facts[callee].changes.iter().rev().take_while(|change| change.1 > time) {
                    self.budget.spend(1)?;
                    if types.result(typing, types.tuple(tuple)).is_some() {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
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
                let mut fact = Derivation { label, weight, ..derivation.clone() };
                let best = facts.best.entry(state).or_default();
                self.budget.spend(1 + best.len() / 4)?;
                if best.iter().any(|kept| kept.0.covers::<M>(&fact)) {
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
                best.retain(|kept| !fact.covers::<M>(&kept.0));
                best.push((fact, typing));
                facts.changes.push((typing, self.clock));
            }
        }
        self.measure.forget();
        if facts.typings.len() > known {
            self.budget.spend(facts.typings.len())?;
            facts.value = types.intern_set(&mut facts.typings.iter().map(|fact| fact.0).collect());
        }
        if facts.changes.len() > changes {
            facts.strongest = types.intern_set(&mut facts.best.values().flatten().map(|fact| fact.1).collect());
            self.budget.spend(self.callers[id].len())?;
            self.stale.extend(self.callers[id].iter().map(|&caller| self.ranks[caller]));
        }
        Ok(())
    }
}
