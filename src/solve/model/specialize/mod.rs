//! Writes out the product of a scheme and a machine, keeping only what can finish: the paper's reflection.
//!
//! In `S -> F L | F e.  F x -> a x | b e.  L -> L.`, the argument `L` has no tree. So `F` gets two copies: one for an argument with
//! a tree, and one for an argument without, which keeps only `b e`.
//!
//! A nonterminal gets a copy for each list of argument values and each state. An argument is passed as one copy for
//! each *demand* on it: values for the arguments that it still lacks, and a state. Demands are collected for each
//! parameter position and value, so all functions that can meet agree on their parameters. A term is written only
//! under a demand that its value meets. So the result is productive, and a discarded subtree is known to exist.

mod invariant;

pub(crate) use invariant::Invariant;

use super::Model;
use super::Typing;
use super::types::{NO_ARGS, SetId, TupleId};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, OrderedMap, Set, deep};
use crate::languages::machine::Transition;
use crate::languages::regular::State;
use crate::languages::scheme::{Args, Body, Head, RuleId, Scheme, SortId, Sorting, Term, TermId};

type Demand = (TupleId, State);

/// A rule with values for its parameters.
struct Context {
    rule: RuleId,
    positions: Vec<SortId>,
    values: Vec<SetId>,
    tuples: Vec<TupleId>,
}

/// A parameter position with one value.
#[derive(Default)]
struct Slot {
    demands: Interner<Demand>,
    /// The arguments passed there: a context and a term.
    suppliers: Interner<(usize, TermId)>,
}

struct Specializer<'a> {
    model: Model<'a>,
    sorting: Sorting,
    budget: &'a Budget,
    contexts: OrderedMap<(RuleId, TupleId), Context>,
    copies: Interner<(usize, State)>,
    slots: Map<(SortId, SetId), Slot>,
    pending: Vec<Task>,
    /// Whether some alternative of a choice was left out.
    dropped: bool,
    /// Whether to follow every run instead, and so the demands that values do *not* meet.
    follows_all: bool,
    /// If so: the contexts whose body meets a demand after all, for want of a fact.
    unforeseen: Interner<usize>,
}

/// One copy of a rule while it is written.
struct RuleCopy {
    context: usize,
    /// The first new parameter of each old one.
    offsets: Vec<usize>,
    body: Body,
    written: Map<(TermId, Demand), TermId>,
}

/// A term that will be written in the context of this number, under a demand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Task {
    context: usize,
    term: TermId,
    demand: Demand,
}

impl<'a> Model<'a> {
    /// The model must be saturated to the end.
    pub(super) fn specialize(self, budget: &'a Budget) -> Result<Scheme, Stop> {
        let alphabet = &self.types.machine.alphabet;
        let (mut this, starts) = Specializer::explore(self, budget)?;
        if starts == 0 {
            return Ok(Scheme::empty(alphabet));
        }
        let rules = (0..this.copies.len()).map(|copy| this.write_rule(copy)).collect::<Result<_, _>>()?;
        Ok(Scheme::new(alphabet, rules).starting_anywhere_below(starts))
    }

    /// Whether specialising would leave out the start, or an alternative of a choice that it reaches.
    pub(super) fn drops_a_run(self, budget: &'a Budget) -> Result<bool, Stop> {
        Specializer::explore(self, budget).map(|(this, starts)| starts == 0 || this.dropped)
    }
}

impl<'a> Specializer<'a> {
    /// Finds all copies and demands. The first so many copies are starts.
    fn explore(model: Model<'a>, budget: &'a Budget) -> Result<(Self, usize), Stop> {
        let start = model.facts[Scheme::START].value;
        let accepting = model.types.machine.accepting.iter().copied();
        let states: Vec<State> = accepting.filter(|&state| model.types.has_state(start, state)).collect();
        Ok((Self::explore_from(model, &states, false, budget)?, states.len()))
    }

    fn explore_from(model: Model<'a>, states: &[State], follows_all: bool, budget: &'a Budget) -> Result<Self, Stop> {
        let sorting = Sorting::of(model.scheme);
        let (contexts, copies, slots, pending, unforeseen) = Default::default();
        let mut this =
            Self { model, sorting, budget, contexts, copies, slots, pending, dropped: false, follows_all, unforeseen };
        for &state in states {
            this.copy(Scheme::START, (NO_ARGS, state))?;
        }
        let mut seen = Set::default();
        while let Some(task) = this.pending.pop() {
            if seen.insert(task) {
                this.discover(task)?;
            }
        }
        Ok(this)
    }

    fn copy(&mut self, rule: RuleId, (params, state): Demand) -> Result<RuleId, Stop> {
        let Model { scheme, types, facts, .. } = &mut self.model;
        let context = match self.contexts.get_index_of(&(rule, params)) {
            Some(context) => context,
            None => {
                let given = types.tuple(params).to_vec();
                let (values, tuples) =
                    types.evaluate(&scheme.rules[rule], &given, |_, callee| facts[callee].value, self.budget)?;
                let context = Context { rule, positions: self.sorting.positions_of_rule(rule), values, tuples };
                self.contexts.insert_full((rule, params), context).0
            }
        };
        let (copy, new) = self.copies.insert_full((context, state));
        let root = scheme.rules[rule].root();
        if self.follows_all && types.has_state(self.contexts[context].values[root], state) {
            self.unforeseen.insert(context);
        } else if new {
            self.pending.push(Task { context, term: root, demand: (NO_ARGS, state) });
        }
        Ok(RuleId::new(copy))
    }

    fn term(&self, context: usize, id: TermId) -> &'a Term {
        &self.model.scheme.rules[self.contexts[context].rule].terms[id]
    }

    /// The demand on the head of an application.
    fn on_head(&mut self, context: usize, id: TermId, (extra, state): Demand) -> Demand {
        let types = &mut self.model.types;
        let given = self.contexts[context].tuples[id];
        match (given, extra) {
            (NO_ARGS, only) | (only, NO_ARGS) => (only, state),
            _ => (types.intern_tuple(&[types.tuple(given), types.tuple(extra)].concat()), state),
        }
    }

    fn param_slot(&self, context: usize, index: usize) -> (SortId, SetId) {
        let (&(_, params), context) = self.contexts.get_index(context).expect("contexts are never removed");
        (context.positions[index], self.model.types.tuple(params)[index])
    }

    /// The arguments of an application, each with its slot.
    fn arguments(&self, context: usize, term: &Term) -> Vec<(TermId, (SortId, SetId))> {
        let context = &self.contexts[context];
        let positions = self.sorting.positions(self.sorting.of_head(term.head, &context.positions));
        term.args.iter().zip(positions).map(|(&arg, position)| (arg, (position, context.values[arg]))).collect()
    }

    fn branches(&self, context: usize, term: &Term, state: State) -> Args {
        let values = &self.contexts[context].values;
        term.args
            .iter()
            .copied()
            .filter(|&arg| {
                self.follows_all || self.model.types.set(values[arg]).binary_search(&Typing::of_state(state)).is_ok()
            })
            .collect()
    }

    fn transitions(&self, context: usize, term: &Term, state: State) -> Vec<&'a Transition> {
        let all = self.model.types.machine.transitions_in(term.head, term.args.len(), state);
        all.iter()
            .filter(|transition| {
                self.follows_all || self.model.types.allows(transition, term, &self.contexts[context].values)
            })
            .collect()
    }

    /// Notes the copies and demands that writing a term will need.
    fn discover(&mut self, Task { context, term: id, demand }: Task) -> Result<(), Stop> {
        let term = self.term(context, id);
        self.budget.spend(4 + 2 * term.args.len())?;
        match term.head {
            Head::Choice => {
                let branches = self.branches(context, term, demand.1);
                self.dropped |= branches.len() < term.args.len();
                self.pending.extend(branches.into_iter().map(|arg| Task { context, term: arg, demand }));
            }
            Head::Letter(_) | Head::Join => {
                let kept = self.transitions(context, term, demand.1).into_iter().flat_map(Transition::kept);
                self.pending.extend(kept.map(|(child, state)| Task {
                    context,
                    term: term.args[child],
                    demand: (NO_ARGS, state),
                }));
            }
            Head::Call(callee) => {
                let demand = self.on_head(context, id, demand);
                self.copy(callee, demand)?;
            }
            Head::Param(index) => {
                let demand = self.on_head(context, id, demand);
                let slot = self.slots.entry(self.param_slot(context, index as usize)).or_default();
                if slot.demands.insert(demand) {
                    self.pending.extend(slot.suppliers.iter().map(|&(context, arg)| Task {
                        context,
                        term: arg,
                        demand,
                    }));
                }
            }
        }
        for (arg, key) in self.arguments(context, term) {
            let slot = self.slots.entry(key).or_default();
            if slot.suppliers.insert((context, arg)) {
                self.pending.extend(slot.demands.iter().map(|&demand| Task { context, term: arg, demand }));
            }
        }
        Ok(())
    }

    fn write_rule(&mut self, copy: usize) -> Result<crate::languages::scheme::Rule, Stop> {
        let (context, state) = self.copies[copy];
        let rule = &self.model.scheme.rules[self.contexts[context].rule];
        let mut offsets = vec![0];
        for index in 0..rule.arity {
            offsets.push(
                offsets[index] + self.slots.get(&self.param_slot(context, index)).map_or(0, |slot| slot.demands.len()),
            );
        }
        let mut copy = RuleCopy { context, offsets, body: Body::default(), written: Map::default() };
        let root = self.write(&mut copy, rule.root(), (NO_ARGS, state))?;
        Ok(copy.body.finish(rule.name.clone(), copy.offsets[rule.arity], root))
    }

    fn write(&mut self, copy: &mut RuleCopy, id: TermId, demand: Demand) -> Result<TermId, Stop> {
        self.budget.spend(3)?;
        if let Some(&known) = copy.written.get(&(id, demand)) {
            return Ok(known);
        }
        let context = copy.context;
        let term = self.term(copy.context, id);
        let mut parts = Args::new();
        let head = match term.head {
            Head::Choice => {
                for arg in self.branches(context, term, demand.1) {
                    parts.push(deep(|| self.write(copy, arg, demand))?);
                }
                Head::Choice
            }
            Head::Letter(_) | Head::Join => {
                for transition in self.transitions(context, term, demand.1) {
                    let kept = transition
                        .kept()
                        .map(|(child, state)| deep(|| self.write(copy, term.args[child], (NO_ARGS, state))));
                    let children: Args = kept.collect::<Result<_, _>>()?;
                    parts.push(transition.write(&mut copy.body, &children));
                }
                Head::Choice
            }
            Head::Call(callee) => {
                let demand = self.on_head(context, id, demand);
                Head::Call(self.copy(callee, demand)?)
            }
            Head::Param(index) => {
                let demand = self.on_head(context, id, demand);
                let place = self.slots[&self.param_slot(context, index as usize)].demands.get_index_of(&demand);
                Head::Param((copy.offsets[index as usize] + place.expect("the demand was discovered")) as u32)
            }
        };
        for (arg, key) in self.arguments(context, term) {
            for at in 0..self.slots[&key].demands.len() {
                let demand = self.slots[&key].demands[at];
                parts.push(deep(|| self.write(copy, arg, demand))?);
            }
        }
        let image = copy.body.add(head, parts);
        copy.written.insert((id, demand), image);
        Ok(image)
    }
}
