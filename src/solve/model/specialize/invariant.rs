//! Types which show that a word scheme has *no* word that a deterministic machine accepts.
//!
//! The model says from which states a term has a bad word. Here a term gets a type for each demand that its value does
//! *not* meet. The type of an argument is all demands on its slot. So if `F x` is called in `even` with an `x` that is bad only
//! from `odd`, and `x` is only run in `even`, the type is `{even} → even`.
//!
//! Two functions with one value share a slot, so one may be demanded with arguments that it never really gets. The model
//! may lack facts for those. They are then added, and the demands are collected again.

use super::{Demand, Specializer};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, Set, deep};
use crate::languages::machine::Machine;
use crate::languages::regular::State;
use crate::languages::scheme::{Head, RuleId, Scheme, SortId, TermId};
use crate::solve::model::saturation::Saturation;
use crate::solve::model::types::{NO_ARGS, SetId};
use crate::solve::model::{Plain, saturate};

/// Types that the rules keep. The first fact is about the start.
pub(crate) struct Invariant {
    /// Each is the types of its arguments, which come earlier, and a state.
    pub(crate) types: Interner<(Vec<Vec<usize>>, State)>,
    /// A rule and its type.
    pub(crate) facts: Interner<(RuleId, usize)>,
    /// For each fact: the type of each parameter and the fact of each call, as a walk through the body first meets them.
    pub(crate) proofs: Vec<Vec<usize>>,
}

struct Writer<'a> {
    demands: Specializer<'a>,
    invariant: Invariant,
    /// The types of each slot in increasing order, each with one of its demands.
    slots: Map<(SortId, SetId), Vec<(usize, Demand)>>,
    /// A context for each fact.
    contexts: Vec<usize>,
}

impl Invariant {
    /// There is none if the machine accepts some word. It needs one move for each state and letter.
    pub(crate) fn find(scheme: &Scheme, machine: &Machine, budget: &Budget) -> Result<Option<Self>, Stop> {
        let mut model = saturate(scheme, machine, &mut Plain::until_accepted(), budget)?;
        while model.accepted().is_none() {
            let demands = Specializer::explore_from(model, &[State(0)], true, budget)?;
            if demands.unforeseen.is_empty() {
                let invariant = Self { types: Interner::default(), facts: Interner::default(), proofs: Vec::new() };
                return Writer { demands, invariant, slots: Map::default(), contexts: Vec::new() }.run().map(Some);
            }
            let mut plain = Plain::to_the_end();
            let mut saturation = Saturation::new(scheme, machine, &mut plain, budget)?;
            saturation.model = demands.model;
            for context in demands.unforeseen {
                let (&(rule, params), context) =
                    demands.contexts.get_index(context).expect("contexts are never removed");
                let params = saturation.model.types.tuple(params).to_vec();
                saturation.conclude(rule, &params, &[], &context.values)?;
            }
            model = saturation.model;
        }
        Ok(None)
    }
}

impl Writer<'_> {
    fn run(mut self) -> Result<Invariant, Stop> {
        self.fact(Scheme::START, (NO_ARGS, State(0)))?;
        while let Some(&(_, ty)) = self.invariant.facts.get_index(self.invariant.proofs.len()) {
            let proof = self.proof(self.contexts[self.invariant.proofs.len()], ty)?;
            self.invariant.proofs.push(proof);
        }
        Ok(self.invariant)
    }

    fn fact(&mut self, rule: RuleId, demand: Demand) -> Result<usize, Stop> {
        let ty = self.type_of(self.demands.sorting.of_rule(rule), demand)?;
        let (fact, is_new) = self.invariant.facts.insert_full((rule, ty));
        self.contexts.extend(self.demands.contexts.get_index_of(&(rule, demand.0)).filter(|_| is_new));
        Ok(fact)
    }

    fn type_of(&mut self, sort: SortId, (values, state): Demand) -> Result<usize, Stop> {
        let values = self.demands.model.types.tuple(values).iter().copied();
        let slots: Vec<(SortId, SetId)> = self.demands.sorting.positions(sort).zip(values).collect();
        let mut args = Vec::new();
        for slot in slots {
            args.push(deep(|| self.slot(slot))?.into_iter().map(|entry| entry.0).collect());
        }
        Ok(self.invariant.types.insert_full((args, state)).0)
    }

    fn slot(&mut self, slot: (SortId, SetId)) -> Result<Vec<(usize, Demand)>, Stop> {
        if !self.slots.contains_key(&slot) {
            let demands = self.demands.slots.get(&slot).map(|known| known.demands.clone()).unwrap_or_default();
            let sort = self.demands.sorting.param(slot.0);
            let typed = demands.into_iter().map(|demand| Ok((self.type_of(sort, demand)?, demand)));
            let mut types: Vec<(usize, Demand)> = typed.collect::<Result<_, Stop>>()?;
            types.sort_unstable();
            types.dedup_by_key(|entry| entry.0);
            self.slots.insert(slot, types);
        }
        self.demands.budget.spend(1 + self.slots[&slot].len() / 4)?;
        Ok(self.slots[&slot].clone())
    }

    fn proof(&mut self, context: usize, ty: usize) -> Result<Vec<usize>, Stop> {
        let model = &self.demands.model;
        let machine = model.types.machine;
        let root = model.scheme.rules[self.demands.contexts[context].rule].root();
        let state = self.invariant.types[ty].1;
        let mut pending: Vec<(TermId, (usize, Demand))> = vec![(root, self.ground(state))];
        let mut seen = Set::default();
        let mut picks = Vec::new();
        while let Some((id, wanted @ (ty, demand))) = pending.pop() {
            self.demands.budget.spend(2)?;
            if !seen.insert((id, ty)) {
                continue;
            }
            let term = self.demands.term(context, id);
            let before = pending.len();
            let on_head = self.demands.on_head(context, id, demand);
            match term.head {
                Head::Call(callee) => picks.push(self.fact(callee, on_head)?),
                Head::Param(index) => {
                    let position = self.demands.param_slot(context, index as usize).0;
                    picks.push(self.type_of(self.demands.sorting.param(position), on_head)?);
                }
                Head::Choice | Head::Join => pending.extend(term.args.iter().map(|&arg| (arg, wanted))),
                Head::Letter(_) => {
                    let next = machine.transitions_in(term.head, 1, demand.1)[0].children[0].unwrap_or_default();
                    pending.push((term.args[0], self.ground(next)));
                }
            }
            for (arg, slot) in self.demands.arguments(context, term) {
                pending.extend(self.slot(slot)?.into_iter().map(|wanted| (arg, wanted)));
            }
            pending[before..].reverse();
        }
        Ok(picks)
    }

    fn ground(&mut self, state: State) -> (usize, Demand) {
        (self.invariant.types.insert_full((Vec::new(), state)).0, (NO_ARGS, state))
    }
}
