//! Interned intersection types, and the value of a term from the values of its parts.
//!
//! There is no subtyping. A nonterminal never loses a type, so values only grow and matching is by identity.

use smallvec::{SmallVec, smallvec};

use super::{Machine, Transition};
use crate::regular::State;
use crate::scheme::{Head, Rule, RuleId, Term};
use crate::support::{Interner, Map, id, is_subset};
use crate::{Budget, Stop};

id! {
    /// A type. The states of the machine come first.
    TypeId
}

id! {
    /// A sorted set of typings: the value of a term, or what a function asks of an argument.
    SetId
}

id! {
    /// A list of values.
    TupleId
}

/// The counted letters that a term produces, as bits. Plain fixpoints count none.
pub(crate) type Label = u8;

/// A type with a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Typing(u32);

impl Typing {
    pub(super) fn new(ty: TypeId, label: Label) -> Self {
        Self(ty.0 << Label::BITS | u32::from(label))
    }

    pub(super) fn of_state(state: State) -> Self {
        Self::new(TypeId(state.0), 0)
    }

    pub(super) fn ty(self) -> TypeId {
        TypeId(self.0 >> Label::BITS)
    }

    pub(crate) fn label(self) -> Label {
        self.0 as Label
    }
}

pub(super) const EMPTY: SetId = SetId(0);
pub(super) const NO_ARGS: TupleId = TupleId(0);

pub(super) struct Types<'a> {
    pub(super) machine: &'a Machine,
    /// The labels that each letter may have. One that is not listed has the empty label.
    letters: Vec<SmallVec<[Label; 2]>>,
    arrows: Interner<(SetId, TypeId)>,
    sets: Interner<Box<[Typing]>>,
    tuples: Interner<Box<[SetId]>>,
    applied: Map<(SetId, TupleId), SetId>,
}

fn intern<T: Copy + Eq + std::hash::Hash>(table: &mut Interner<Box<[T]>>, items: &[T]) -> usize {
    table.get_index_of(items).unwrap_or_else(|| table.insert_full(items.into()).0)
}

impl<'a> Types<'a> {
    pub(super) fn new(machine: &'a Machine, letters: Vec<SmallVec<[Label; 2]>>) -> Self {
        let (sets, tuples) = (Interner::from_iter([Box::from([])]), Interner::from_iter([Box::from([])]));
        Self { machine, letters, arrows: Interner::default(), sets, tuples, applied: Map::default() }
    }

    pub(super) fn arrow(&mut self, wanted: SetId, result: TypeId) -> Result<TypeId, Stop> {
        let index = self.machine.states + self.arrows.insert_full((wanted, result)).0;
        if index >> (u32::BITS - Label::BITS) > 0 {
            return Err(Stop::TooLarge("more than 16 million types are needed"));
        }
        Ok(TypeId::new(index))
    }

    /// What a function type asks of its argument, and what it then gives.
    pub(super) fn split(&self, ty: TypeId) -> (SetId, TypeId) {
        self.arrows[ty.index() - self.machine.states]
    }

    pub(super) fn set(&self, id: SetId) -> &[Typing] {
        &self.sets[id.index()]
    }

    pub(super) fn intern_set(&mut self, typings: &mut Vec<Typing>) -> SetId {
        typings.sort_unstable();
        typings.dedup();
        SetId::new(intern(&mut self.sets, typings))
    }

    pub(super) fn tuple(&self, id: TupleId) -> &[SetId] {
        &self.tuples[id.index()]
    }

    pub(super) fn intern_tuple(&mut self, values: &[SetId]) -> TupleId {
        TupleId::new(intern(&mut self.tuples, values))
    }

    pub(super) fn includes(&self, big: SetId, small: SetId) -> bool {
        match self.set(small) {
            _ if big == small => true,
            few if few.len() <= 4 => few.iter().all(|typing| self.set(big).binary_search(typing).is_ok()),
            many => is_subset(many, self.set(big)),
        }
    }

    /// The typings of one type in a value.
    pub(super) fn of_type(&self, value: SetId, ty: TypeId) -> &[Typing] {
        let rest = &self.set(value)[self.set(value).partition_point(|typing| typing.ty() < ty)..];
        &rest[..rest.iter().take_while(|typing| typing.ty() == ty).count()]
    }

    pub(super) fn has_state(&self, value: SetId, state: State) -> bool {
        !self.of_type(value, TypeId(state.0)).is_empty()
    }

    /// Whether the children of a node are in the states that a transition asks for.
    pub(super) fn allows(&self, transition: &Transition, term: &Term, values: &[SetId]) -> bool {
        transition
            .children
            .iter()
            .zip(&term.args)
            .all(|(state, &arg)| state.is_none_or(|state| self.has_state(values[arg], state)))
    }

    pub(super) fn labels(&self, symbol: Head) -> &[Label] {
        match symbol {
            Head::Letter(letter) if letter.index() < self.letters.len() => &self.letters[letter],
            _ => &[0],
        }
    }

    /// The typing of an application, if the arguments have what this typing of the head asks for.
    pub(super) fn result(&self, head: Typing, args: impl IntoIterator<Item = SetId>) -> Option<Typing> {
        let (mut ty, mut label) = (head.ty(), head.label());
        for arg in args {
            let (wanted, rest) = self.split(ty);
            if wanted != EMPTY {
                if !self.includes(arg, wanted) {
                    return None;
                }
                label = self.set(wanted).iter().fold(label, |label, typing| label | typing.label());
            }
            ty = rest;
        }
        Some(Typing::new(ty, label))
    }

    fn apply(&mut self, head: SetId, args: TupleId, budget: &Budget) -> Result<SetId, Stop> {
        if let Some(&known) = self.applied.get(&(head, args)) {
            return Ok(known);
        }
        budget.spend(self.set(head).len())?;
        let results = self.set(head).iter().filter_map(|&typing| self.result(typing, self.tuple(args).iter().copied()));
        let value = self.intern_set(&mut results.collect());
        self.applied.insert((head, args), value);
        Ok(value)
    }

    /// The value of each term of a rule, and for an application also the values of its arguments.
    pub(super) fn evaluate(
        &mut self,
        rule: &Rule,
        params: &[SetId],
        mut callee: impl FnMut(&mut Self, RuleId) -> SetId,
        budget: &Budget,
    ) -> Result<(Vec<SetId>, Vec<TupleId>), Stop> {
        budget.spend(2 * rule.terms.len())?;
        let (mut values, mut tuples) = (Vec::with_capacity(rule.terms.len()), vec![NO_ARGS; rule.terms.len()]);
        let (mut args, mut typings): (Vec<SetId>, Vec<Typing>) = (Vec::new(), Vec::new());
        for (term, tuple) in rule.terms.iter().zip(&mut tuples) {
            args.clear();
            args.extend(term.args.iter().map(|&arg| -> SetId { values[arg] }));
            typings.clear();
            let head = match term.head {
                Head::Param(index) => Some(params[index as usize]),
                Head::Call(rule) => Some(callee(self, rule)),
                Head::Choice => {
                    args.dedup();
                    args.iter().for_each(|&arg| typings.extend_from_slice(self.set(arg)));
                    None
                }
                symbol => {
                    self.read(symbol, &args, &mut typings, budget)?;
                    None
                }
            };
            values.push(match head {
                None => self.intern_set(&mut typings),
                Some(head) if args.is_empty() => head,
                Some(head) => {
                    *tuple = self.intern_tuple(&args);
                    if head == EMPTY { EMPTY } else { self.apply(head, *tuple, budget)? }
                }
            });
        }
        Ok((values, tuples))
    }

    /// Adds the typings of a tree node.
    fn read(&self, symbol: Head, children: &[SetId], typings: &mut Vec<Typing>, budget: &Budget) -> Result<(), Stop> {
        let transitions = self.machine.transitions(symbol, children.len());
        budget.spend(transitions.len())?;
        for transition in transitions {
            let mut labels: SmallVec<[Label; 16]> = SmallVec::from_slice(self.labels(symbol));
            for (&child, state) in
                children.iter().zip(&transition.children).filter_map(|(child, state)| Some((child, (*state)?)))
            {
                match self.of_type(child, TypeId(state.0)) {
                    [] => labels = smallvec![],
                    [only] if only.label() == 0 => {}
                    more => {
                        labels =
                            itertools::iproduct!(&labels, more).map(|(label, typing)| label | typing.label()).collect();
                        labels.sort_unstable();
                        labels.dedup();
                    }
                }
            }
            typings.extend(labels.into_iter().map(|label| Typing::new(TypeId(transition.state.0), label)));
        }
        Ok(())
    }
}
