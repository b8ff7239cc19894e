//! The facts that are known so far, and how a derivation adds to them. [`saturate`](super::saturate()) drives this to the end.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::derive::{Conclusion, Derivation, Deriver, Facts, Scratch};
use super::types::{SetId, TupleId, Types};
use super::{Measure, Typing};
use crate::base::budget::{Budget, Stop};
use crate::languages::machine::Machine;
use crate::languages::regular::State;
use crate::languages::scheme::{Flow, Head, RuleId, Scheme};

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

impl<'a, 'm, M: Measure> Saturation<'a, 'm, M> {
    /// The state before any fact is known.
    pub(super) fn new(
        scheme: &'a Scheme,
        machine: &'a Machine,
        measure: &'m mut M,
        budget: &'m Budget,
    ) -> Result<Self, Stop> {
        let rules = scheme.rules.len();
        let order = scheme.components().order;
        let mut callers = vec![Vec::new(); rules];
        let mut ranks = vec![0; rules];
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
        let model =
            Model { scheme, types: Types::new(machine, letters), facts: vec![Facts::default(); rules], goal: None };
        let flow = Flow::of(scheme, budget)?;
        let scratch = Scratch::default();
        let stale = BTreeSet::new();
        Ok(Self { model, measure, budget, flow, scratch, callers, stale, order, ranks, clock: 0 })
    }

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
        let measure = &mut *self.measure;
        let scratch = &mut self.scratch;
        let budget = self.budget;
        let rule = &scheme.rules[id];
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
        let facts = &mut facts[id];
        let arity = scheme.rules[id].arity;
        let known = facts.typings.len();
        let changes = facts.changes.len();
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
                let mut ty = state;
                let mut rest = fact.bindings.iter().rev();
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
