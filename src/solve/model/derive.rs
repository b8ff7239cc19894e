//! The derivations of one rule's body in one context: which typings of the parameters each one needs.
//!
//! For `F x y -> a x | y` and the state `odd`, there are two: one needs `x` to be `even`, and the other needs `y` to be
//! `odd`.
//!
//! A binding with the empty label is only required to exist, so fewer of them are better, and only the minimal sets
//! are kept. A binding with another label is *tracked*: the derivation really uses it, and its weight counts. Using
//! it twice copies the letters that it produces, which the [`Measure`] is told.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::types::{SetId, TypeId, Types};
use super::{Label, Measure, Typing};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Map, deep, insert_maximal, is_subset};
use crate::languages::regular::State;
use crate::languages::scheme::{Head, Rule, TermId};

/// A parameter and one of its typings.
pub(super) type Binding = (u32, Typing);

#[derive(Clone, Default)]
pub(super) struct Derivation<W> {
    pub(super) label: Label,
    /// Sorted.
    pub(super) bindings: SmallVec<[Binding; 6]>,
    /// One bit for each binding, by hash. Most failing inclusions already fail here.
    pub(super) signature: u64,
    pub(super) weight: W,
}

impl<W> Derivation<W> {
    fn tracked(&self) -> impl Iterator<Item = &Binding> {
        self.bindings.iter().filter(|(_, typing)| typing.label() != 0)
    }

    /// Whether this derivation can stand in for the other.
    pub(super) fn covers<M: Measure<Weight = W>>(&self, other: &Self) -> bool {
        self.signature & !other.signature == 0
            && self.label == other.label
            && M::covers(&self.weight, &other.weight, self.label)
            // Long lists fill the signature, and most of those differ at an end.
            && (self.bindings.is_empty() || self.bindings.first() >= other.bindings.first() && self.bindings.last() <= other.bindings.last())
            && is_subset(&self.bindings, &other.bindings)
            && (!M::COUNTS || self.tracked().count() == other.tracked().count())
    }
}

/// A derivation of a whole body, with its state.
pub(super) type Conclusion<W> = (TypeId, Derivation<W>);

/// What is known of one nonterminal.
#[derive(Clone, Default)]
pub(super) struct Facts<W> {
    /// In order of discovery, each with its time.
    pub(super) typings: Vec<(Typing, u32)>,
    /// The same, with a further entry each time that a weight improves.
    pub(super) changes: Vec<(Typing, u32)>,
    pub(super) value: SetId,
    /// Those of its typings that no other one covers. A call with all its arguments needs no others.
    pub(super) strongest: SetId,
    /// The best weight of each typing, where weights count.
    pub(super) weights: Map<Typing, W>,
    /// For each state, the derivations that no other one covers.
    pub(super) best: Map<TypeId, Vec<(Derivation<W>, Typing)>>,
}

pub(super) struct Deriver<'a, M: Measure> {
    pub(super) types: &'a Types<'a>,
    pub(super) facts: &'a [Facts<M::Weight>],
    pub(super) measure: &'a mut M,
    pub(super) budget: &'a Budget,
    pub(super) rule: &'a Rule,
    pub(super) params: &'a [SetId],
    /// For each parameter, the values one of which must have all its bindings. It may be empty.
    pub(super) pools: &'a [Vec<SetId>],
    pub(super) values: &'a [SetId],
    pub(super) scratch: &'a mut Scratch<M::Weight>,
}

/// Tables that are cleared and used again for each context.
#[derive(Default)]
pub(super) struct Scratch<W> {
    derivations: Vec<Derivation<W>>,
    found: Map<(TermId, TypeId), Range<usize>>,
    /// For each application, the typings of its head that fit, sorted by the type of the result.
    fitting: Map<TermId, Range<usize>>,
    heads: Vec<(TypeId, Typing)>,
}

type Derivations<M> = Vec<Derivation<<M as Measure>::Weight>>;

impl<M: Measure> Deriver<'_, M> {
    /// The derivations of the whole body.
    pub(super) fn run(mut self) -> Result<Vec<Conclusion<M::Weight>>, Stop> {
        let Scratch { derivations, found, fitting, heads } = &mut *self.scratch;
        derivations.clear();
        heads.clear();
        // A table that one large rule has grown would be slow to clear for all the small ones.
        if found.capacity() > 256 {
            (*found, *fitting) = Default::default();
        }
        found.clear();
        fitting.clear();
        let mut all = Vec::new();
        for same in self.types.set(self.values[self.rule.root()]).chunk_by(|a, b| a.ty() == b.ty()) {
            let ty = same[0].ty();
            if !M::COUNTS && self.params.is_empty() {
                all.push((ty, Derivation::default()));
            } else {
                let range = self.derive(self.rule.root(), ty)?;
                all.extend(self.scratch.derivations[range].iter().map(|derivation| (ty, derivation.clone())));
            }
        }
        Ok(all)
    }

    fn derive(&mut self, id: TermId, ty: TypeId) -> Result<Range<usize>, Stop> {
        if let Some(range) = self.scratch.found.get(&(id, ty)) {
            return Ok(range.clone());
        }
        let mut all = deep(|| self.search(id, ty))?;
        let start = self.scratch.derivations.len();
        self.scratch.derivations.append(&mut all);
        self.scratch.found.insert((id, ty), start..self.scratch.derivations.len());
        Ok(start..self.scratch.derivations.len())
    }

    fn keep(&self, all: &mut Derivations<M>, derivation: Derivation<M::Weight>) -> Result<(), Stop> {
        self.budget.spend(2 + all.len() / 4)?;
        let label = derivation.label;
        if insert_maximal(all, derivation, Derivation::covers::<M>) && all.len() > self.measure.width() {
            let rivals = (0..all.len()).filter(|&at| all[at].label == label);
            if rivals.clone().count() > self.measure.width() {
                // The one that gains most is spared, since a cycle needs it; of the rest, the most demanding goes.
                let best =
                    rivals.clone().reduce(|a, b| if M::covers(&all[a].weight, &all[b].weight, label) { a } else { b });
                let worst = rivals.filter(|&at| Some(at) != best).max_by_key(|&at| all[at].bindings.len());
                all.remove(worst.unwrap_or(0));
            }
        }
        Ok(())
    }

    /// Whether nothing can improve on these derivations.
    fn is_best(all: &Derivations<M>) -> bool {
        !M::COUNTS && all.first().is_some_and(|derivation| derivation.bindings.is_empty())
    }

    /// Whether some argument can meet what two derivations ask of each parameter.
    fn are_consistent(&self, left: &[Binding], right: &[Binding]) -> bool {
        self.pools.is_empty()
            || right.chunk_by(|a, b| a.0 == b.0).all(|asked| {
                let pool = &self.pools[asked[0].0 as usize];
                let others = left.iter().filter(|binding| binding.0 == asked[0].0);
                let has = |value: SetId, binding: &Binding| self.types.set(value).binary_search(&binding.1).is_ok();
                pool.len() < 2
                    || others.clone().next().is_none()
                    || pool.iter().any(|&value| asked.iter().chain(others.clone()).all(|binding| has(value, binding)))
            })
    }

    fn search(&mut self, id: TermId, ty: TypeId) -> Result<Derivations<M>, Stop> {
        let types = self.types;
        let term = &self.rule.terms[id];
        let mut all = Vec::new();
        match term.head {
            Head::Choice => {
                for &arg in &term.args {
                    if !Self::is_best(&all) && !types.of_type(self.values[arg], ty).is_empty() {
                        for at in self.derive(arg, ty)? {
                            self.keep(&mut all, self.scratch.derivations[at].clone())?;
                        }
                    }
                }
            }
            Head::Letter(_) | Head::Join => {
                for transition in types.machine.transitions_in(term.head, term.args.len(), State(ty.0)) {
                    if !types.allows(transition, term, self.values) {
                        continue;
                    }
                    let none = M::Weight::default();
                    let emit = |&label: &Label| Derivation {
                        label,
                        bindings: smallvec![],
                        signature: 0,
                        weight: self.measure.add(&none, &none, label),
                    };
                    let mut partial = types.labels(term.head).iter().map(emit).collect();
                    for (&arg, state) in
                        term.args.iter().zip(&transition.children).filter_map(|(arg, state)| Some((arg, (*state)?)))
                    {
                        partial = self.extend(&partial, arg, TypeId(state.0), None)?;
                    }
                    self.keep_all(&mut all, partial)?;
                }
            }
            Head::Param(_) | Head::Call(_) => {
                for at in self.fitting(id, ty)? {
                    if !Self::is_best(&all) {
                        let partial = self.application(id, self.scratch.heads[at].1)?;
                        self.keep_all(&mut all, partial)?;
                    }
                }
            }
        }
        Ok(all)
    }

    fn keep_all(&self, all: &mut Derivations<M>, more: Derivations<M>) -> Result<(), Stop> {
        if all.is_empty() {
            *all = more;
            return Ok(());
        }
        more.into_iter().try_for_each(|derivation| self.keep(all, derivation))
    }

    /// The places in `heads` of the typings of the head that give an application this type.
    fn fitting(&mut self, id: TermId, ty: TypeId) -> Result<Range<usize>, Stop> {
        let term = &self.rule.terms[id];
        let heads = &mut self.scratch.heads;
        let value = match term.head {
            Head::Call(callee) if self.types.is_state(ty) => self.facts[callee].strongest,
            Head::Call(callee) => self.facts[callee].value,
            Head::Param(index) => self.params[index as usize],
            _ => SetId::default(),
        };
        let start = heads.len();
        if term.args.is_empty() {
            heads.extend(self.types.of_type(value, ty).iter().map(|&typing| (ty, typing)));
            return Ok(start..heads.len());
        }
        let range = self.scratch.fitting.entry(id).or_insert_with(|| {
            let args: SmallVec<[SetId; 16]> = term.args.iter().map(|&arg| self.values[arg]).collect();
            heads.extend(
                self.types.set(value).iter().filter_map(|&head| Some((self.types.result(head, &args)?.ty(), head))),
            );
            heads[start..].sort_unstable();
            start..heads.len()
        });
        self.budget.spend(if range.start == start { 1 + self.types.set(value).len() / 4 } else { 1 })?;
        let all = &heads[range.clone()];
        Ok(range.start + all.partition_point(|head| head.0 < ty)
            ..range.start + all.partition_point(|head| head.0 <= ty))
    }

    /// The derivations of an application that use one typing of its head.
    fn application(&mut self, id: TermId, head: Typing) -> Result<Derivations<M>, Stop> {
        let types = self.types;
        let term = &self.rule.terms[id];
        let mut first = Derivation { label: head.label(), ..Derivation::default() };
        match term.head {
            Head::Param(_) if head.label() != 0 && self.measure.tracked() == 0 => return Ok(Vec::new()),
            Head::Param(index) => (first.bindings, first.signature) = (smallvec![(index, head)], head.bit(index)),
            Head::Call(callee) if head.label() != 0 => first.weight = self.facts[callee].weights[&head],
            _ => {}
        }
        let mut partial = vec![first];
        let mut ty = head.ty();
        for &arg in &term.args {
            let (wanted, rest) = types.split(ty);
            for &typing in types.set(wanted) {
                partial = self.extend(&partial, arg, typing.ty(), Some(typing.label()))?;
            }
            ty = rest;
        }
        Ok(partial)
    }

    /// Joins each partial derivation with each one of an argument that has this type, and this label if one is given.
    fn extend(
        &mut self,
        partial: &Derivations<M>,
        arg: TermId,
        ty: TypeId,
        label: Option<Label>,
    ) -> Result<Derivations<M>, Stop> {
        let mut joined = Vec::new();
        if partial.is_empty() {
            return Ok(joined);
        }
        for (at, left) in itertools::iproduct!(self.derive(arg, ty)?, partial) {
            let right = &self.scratch.derivations[at];
            if label.is_some_and(|label| label != right.label) {
                continue;
            }
            if !self.are_consistent(&left.bindings, &right.bindings) {
                continue;
            }
            let mut bindings = left.bindings.clone();
            let mut copied = 0;
            for binding in &right.bindings {
                match bindings.binary_search(binding) {
                    Ok(_) => copied |= binding.1.label(),
                    Err(place) => bindings.insert(place, *binding),
                }
            }
            let weight = self.measure.add(&left.weight, &right.weight, copied);
            let both = Derivation {
                label: left.label | right.label,
                bindings,
                signature: left.signature | right.signature,
                weight,
            };
            if !M::COUNTS || both.tracked().count() <= self.measure.tracked() {
                self.keep(&mut joined, both)?;
            }
        }
        Ok(joined)
    }
}
