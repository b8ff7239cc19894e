//! Interned intersection types, and the value of a term from the values of its parts.
//!
//! There is no subtyping. A nonterminal never loses a type, so values only grow and matching is by identity.

use smallvec::{SmallVec, smallvec};

use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, id, is_subset};
use crate::languages::machine::{Machine, Transition};
use crate::languages::regular::State;
use crate::languages::scheme::{Head, Rule, RuleId, Term};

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
pub(crate) type Label = u32;

/// A type with a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Typing(u64);

impl Typing {
    pub(super) fn new(ty: TypeId, label: Label) -> Self {
        Self(u64::from(ty.0) << Label::BITS | u64::from(label))
    }

    pub(super) fn of_state(state: State) -> Self {
        Self::new(TypeId(state.0), 0)
    }

    /// One bit, by a hash with some salt.
    pub(super) fn bit(self, salt: u32) -> u64 {
        1 << (((self.0 ^ self.0 >> 29) + (u64::from(salt) << 20)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58)
    }

    pub(super) fn ty(self) -> TypeId {
        TypeId((self.0 >> Label::BITS) as u32)
    }

    pub(crate) fn label(self) -> Label {
        self.0 as Label
    }
}

pub(super) const EMPTY: SetId = SetId(0);
pub(super) const NO_ARGS: TupleId = TupleId(0);

#[derive(Clone, Copy)]
struct Arrow {
    wanted: SetId,
    result: TypeId,
    /// The signature of `wanted`, and the union of its labels.
    signature: u64,
    label: Label,
}

pub(super) struct Types<'a> {
    pub(super) machine: &'a Machine,
    /// The labels that each letter may have. One that is not listed has the empty label.
    letters: Vec<SmallVec<[Label; 2]>>,
    arrows: Vec<Arrow>,
    arrow_numbers: Map<(SetId, TypeId), TypeId>,
    sets: Interner<Box<[Typing]>>,
    /// For each set, one bit for each of its typings, by hash. Most failing inclusions already fail here.
    signatures: Vec<u64>,
    tuples: Interner<Box<[SetId]>>,
    applied: Map<(SetId, TupleId), SetId>,
}

fn intern<T: Copy + Eq + std::hash::Hash>(table: &mut Interner<Box<[T]>>, items: &[T]) -> usize {
    table.get_index_of(items).unwrap_or_else(|| table.insert_full(items.into()).0)
}

impl<'a> Types<'a> {
    pub(super) fn new(machine: &'a Machine, letters: Vec<SmallVec<[Label; 2]>>) -> Self {
        let sets = Interner::from_iter([Box::from([])]);
        let tuples = Interner::from_iter([Box::from([])]);
        Self {
            machine,
            letters,
            arrows: Vec::new(),
            arrow_numbers: Map::default(),
            sets,
            signatures: vec![0],
            tuples,
            applied: Map::default(),
        }
    }

    pub(super) fn arrow(&mut self, wanted: SetId, result: TypeId) -> TypeId {
        let next = TypeId::new(self.machine.states + self.arrows.len());
        let ty = *self.arrow_numbers.entry((wanted, result)).or_insert(next);
        if ty == next {
            let label = self.set(wanted).iter().fold(0, |label, typing| label | typing.label());
            self.arrows.push(Arrow { wanted, result, signature: self.signatures[wanted], label });
        }
        ty
    }

    /// What a function type asks of its argument, and what it then gives.
    pub(super) fn split(&self, ty: TypeId) -> (SetId, TypeId) {
        let arrow = &self.arrows[ty.index() - self.machine.states];
        (arrow.wanted, arrow.result)
    }

    pub(super) fn set(&self, id: SetId) -> &[Typing] {
        &self.sets[id.index()]
    }

    pub(super) fn is_state(&self, ty: TypeId) -> bool {
        ty.index() < self.machine.states
    }

    pub(super) fn intern_set(&mut self, typings: &mut Vec<Typing>) -> SetId {
        typings.sort_unstable();
        typings.dedup();
        let index = intern(&mut self.sets, typings);
        if index == self.signatures.len() {
            self.signatures.push(typings.iter().fold(0, |bits, typing| bits | typing.bit(0)));
        }
        SetId::new(index)
    }

    pub(super) fn tuple(&self, id: TupleId) -> &[SetId] {
        &self.tuples[id.index()]
    }

    pub(super) fn intern_tuple(&mut self, values: &[SetId]) -> TupleId {
        TupleId::new(intern(&mut self.tuples, values))
    }

    pub(super) fn includes(&self, big: SetId, small: SetId) -> bool {
        big == small
            || (self.signatures[small] & !self.signatures[big] == 0 && is_subset(self.set(small), self.set(big)))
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
    #[inline]
    pub(super) fn result(&self, head: Typing, args: &[SetId]) -> Option<Typing> {
        let arrow = |ty: TypeId| &self.arrows[ty.index() - self.machine.states];
        let mut ty = head.ty();
        for &arg in args {
            if arrow(ty).signature & !self.signatures[arg] != 0 {
                return None;
            }
            ty = arrow(ty).result;
        }
        let mut ty = head.ty();
        let mut label = head.label();
        for &arg in args {
            let Arrow { wanted, result, label: more, .. } = *arrow(ty);
            if wanted != EMPTY && wanted != arg && !is_subset(self.set(wanted), self.set(arg)) {
                return None;
            }
            ty = result;
            label |= more;
        }
        Some(Typing::new(ty, label))
    }

    fn apply(&mut self, head: SetId, args: TupleId, budget: &Budget) -> Result<SetId, Stop> {
        if let Some(&known) = self.applied.get(&(head, args)) {
            return Ok(known);
        }
        budget.spend(2 + self.set(head).len() / 4)?;
        let given = self.tuple(args);
        let results = self.set(head).iter().filter_map(|&typing| self.result(typing, given));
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
        let mut values = Vec::with_capacity(rule.terms.len());
        let mut tuples = vec![NO_ARGS; rule.terms.len()];
        let mut args: Vec<SetId> = Vec::new();
        let mut typings: Vec<Typing> = Vec::new();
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
