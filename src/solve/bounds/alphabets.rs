//! The letters that a call can write, found without looking at their order or number.
//!
//! `F x y -> a (b x) | c x` has the letters `a`, `b` and `c`, and uses `x` but not `y`. So `F (d e) (f e)` has those
//! three and `d`.
//!
//! A function on trees is made *flat*: only its letters are kept, and which arguments it can use. For the upper bound it
//! then stands for the star of all those, and for the lower bound for any one of them. Both are right, because a
//! downward-closed language holds each of its letters as a word. Functions on functions stay closures, up to a depth.
//! Beyond it they are made flat too: below, by giving them constant arguments; above, by granting them every letter
//! that their rules and their arguments name.
//!
//! The letters of a call depend on the letters of its arguments only by union. So they are found once for each *shape*
//! of call, with one placeholder for the letters of each flat part, as a least fixpoint.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Side;
use super::outline::Outline;
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, OrderedMap, deep, id};
use crate::languages::scheme::{Head, RuleId};

id! {
    /// A sorted set of letters and placeholders.
    SetId
}

id! {
    /// An [`Abstract`] value.
    AbstractId
}

pub(super) type Abstracts = SmallVec<[AbstractId; 4]>;
pub(super) type Call = (RuleId, Abstracts);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Abstract {
    /// Its letters, and one bit for each argument that it can use. The sign stands for all further ones.
    Flat(SetId, i64),
    Closure(RuleId, Abstracts),
}

/// Placeholders are numbered from here on.
const PLACEHOLDERS: u32 = 1 << 30;
const NO_LETTERS: SetId = SetId(0);

#[derive(Default)]
struct Shape {
    letters: SetId,
    readers: Vec<usize>,
    queued: bool,
}

pub(super) struct Alphabets<'a> {
    pub(super) outline: Rc<Outline>,
    pub(super) side: Side,
    pub(super) budget: &'a Budget,
    /// How deep closures may nest.
    depth: usize,
    /// The most shapes or contexts that one rule gets.
    pub(super) width: usize,
    sets: Interner<Box<[u32]>>,
    unions: Map<(SetId, SetId), SetId>,
    /// Each with its depth.
    values: OrderedMap<Abstract, usize>,
    shapes: OrderedMap<Call, Shape>,
    shapes_of_rule: Vec<usize>,
    queue: Vec<usize>,
    /// The shape that is being evaluated.
    reader: Option<usize>,
    /// For each component, the letters that it and those below it name.
    named: Vec<SetId>,
}

impl<'a> Alphabets<'a> {
    /// The constant `{ε}` of any sort.
    pub(super) const LEAST: AbstractId = AbstractId(0);

    pub(super) fn new(outline: Rc<Outline>, side: Side, effort: u32, budget: &'a Budget) -> Self {
        let (unions, shapes, queue, named) = Default::default();
        Self {
            shapes_of_rule: vec![0; outline.scheme.rules.len()],
            outline,
            side,
            budget,
            depth: 1 + effort as usize,
            width: 8 << (2 * effort).min(20),
            sets: Interner::from_iter([Box::from([])]),
            values: OrderedMap::from_iter([(Abstract::Flat(NO_LETTERS, 0), 0)]),
            reader: None,
            unions,
            shapes,
            queue,
            named,
        }
    }

    pub(super) fn value(&self, id: AbstractId) -> &Abstract {
        self.values.get_index(id.index()).expect("values are never removed").0
    }

    pub(super) fn members(&self, set: SetId) -> &[u32] {
        &self.sets[set.index()]
    }

    pub(super) fn set(&mut self, sorted: &[u32]) -> SetId {
        SetId::new(self.sets.get_index_of(sorted).unwrap_or_else(|| self.sets.insert_full(sorted.into()).0))
    }

    fn union(&mut self, a: SetId, b: SetId) -> Result<SetId, Stop> {
        let key = (a.min(b), a.max(b));
        if a == b || key.0 == NO_LETTERS {
            return Ok(key.1);
        }
        if let Some(&known) = self.unions.get(&key) {
            return Ok(known);
        }
        let mut members = [self.members(a), self.members(b)].concat();
        self.budget.spend(1 + members.len() / 4)?;
        members.sort();
        members.dedup();
        let union = self.set(&members);
        Ok(*self.unions.entry(key).or_insert(union))
    }

    pub(super) fn flat(&mut self, letters: SetId, uses: i64) -> AbstractId {
        AbstractId::new(self.values.insert_full(Abstract::Flat(letters, uses), 0).0)
    }

    /// The bits for these arguments. Those that have no bit are all used above, and none is below.
    pub(super) fn bits(&self, used: impl Iterator<Item = usize>) -> i64 {
        used.filter(|&at| at < 63 || self.side == Side::Upper).fold(0, |bits, at| bits | 1 << at.min(63))
    }

    fn closure(&mut self, rule: RuleId, args: Abstracts) -> AbstractId {
        let depth = 1 + args.iter().map(|arg| self.values[arg.index()]).max().unwrap_or(0);
        AbstractId::new(self.values.insert_full(Abstract::Closure(rule, args), depth).0)
    }

    /// A rule with some or all of its arguments.
    pub(super) fn partial(&mut self, rule: RuleId, mut args: Abstracts) -> Result<AbstractId, Stop> {
        if args.len() >= self.outline.prefixes[rule] {
            return self.flat_call(rule, args);
        }
        for arg in &mut args {
            if self.values[arg.index()] >= self.depth {
                *arg = self.flattened(*arg)?;
            }
        }
        Ok(self.closure(rule, args))
    }

    pub(super) fn flattened(&mut self, value: AbstractId) -> Result<AbstractId, Stop> {
        match (self.value(value).clone(), self.side) {
            (Abstract::Flat(..), _) => Ok(value),
            (Abstract::Closure(rule, args), Side::Lower) => self.flat_call(rule, args),
            (Abstract::Closure(rule, args), Side::Upper) => {
                let named = self.named_below(rule)?;
                self.with_letters_of(named, args).map(|letters| self.flat(letters, -1))
            }
        }
    }

    /// The letters of a value, without those of any arguments.
    pub(super) fn letters(&mut self, value: AbstractId) -> Result<SetId, Stop> {
        match *self.value(value) {
            Abstract::Flat(letters, _) => Ok(letters),
            Abstract::Closure(..) => self.flattened(value).and_then(|flat| self.letters(flat)),
        }
    }

    fn with_letters_of(&mut self, start: SetId, values: impl IntoIterator<Item = AbstractId>) -> Result<SetId, Stop> {
        values.into_iter().try_fold(start, |all, value| self.letters(value).and_then(|more| self.union(all, more)))
    }

    fn named_below(&mut self, rule: RuleId) -> Result<SetId, Stop> {
        let outline = self.outline.clone();
        if self.named.is_empty() {
            let mut named: Vec<SetId> = Vec::new();
            for group in outline.components.groups() {
                let mut all = NO_LETTERS;
                for term in group.iter().flat_map(|&member| &outline.scheme.rules[member as usize].terms) {
                    let more = match term.head {
                        Head::Letter(letter) => self.set(&[letter.0]),
                        Head::Call(callee) => named.get(outline.components.of[callee] as usize).copied().unwrap_or(all),
                        _ => all,
                    };
                    all = self.union(all, more)?;
                }
                named.push(all);
            }
            self.named = named;
        }
        Ok(self.named[outline.components.of[rule] as usize])
    }

    /// A call with the least value for each argument that it lacks.
    fn flat_call(&mut self, rule: RuleId, args: Abstracts) -> Result<AbstractId, Stop> {
        let given = args.len();
        let (letters, used) = self.call(rule, args)?;
        let uses = self.bits(used.into_iter().filter_map(|at| at.checked_sub(given)));
        Ok(self.flat(letters, uses))
    }

    /// The letters of a call, and the flat arguments that it can use. Those that it lacks are the least value.
    pub(super) fn call(&mut self, rule: RuleId, mut args: Abstracts) -> Result<(SetId, SmallVec<[usize; 4]>), Stop> {
        args.resize(self.outline.scheme.rules[rule].arity, Self::LEAST);
        self.budget.spend(2 + args.len())?;
        let mut parts = Vec::new();
        let mut places = SmallVec::<[Option<u32>; 8]>::new();
        let mut shape: Call = (rule, Abstracts::new());
        for &arg in &args {
            places.push(matches!(self.value(arg), Abstract::Flat(..)).then_some(PLACEHOLDERS + parts.len() as u32));
            shape.1.push(self.with_placeholders(arg, &mut parts));
        }
        if self.shapes_of_rule[rule] >= self.width && places.contains(&None) && !self.shapes.contains_key(&shape) {
            let flat = args.into_iter().map(|arg| self.flattened(arg)).collect::<Result<_, _>>()?;
            return self.call(rule, flat);
        }
        let found = self.solve(shape)?;
        let members = self.members(found).to_vec();
        let (known_letters, placeholders) = members.split_at(members.partition_point(|&member| member < PLACEHOLDERS));
        let known_letters = self.set(known_letters);
        let letters = placeholders
            .iter()
            .try_fold(known_letters, |all, at| self.union(all, parts[(at - PLACEHOLDERS) as usize]))?;
        let is_used = |at: &usize| places[*at].is_some_and(|place| placeholders.binary_search(&place).is_ok());
        Ok((letters, (0..args.len()).filter(is_used).collect()))
    }

    /// The value with a new placeholder for the letters of each flat part. Those letters are added to `parts`.
    pub(super) fn with_placeholders(&mut self, value: AbstractId, parts: &mut Vec<SetId>) -> AbstractId {
        match self.value(value).clone() {
            Abstract::Flat(letters, uses) => {
                let placeholder = self.set(&[PLACEHOLDERS + parts.len() as u32]);
                parts.push(letters);
                self.flat(placeholder, uses)
            }
            Abstract::Closure(rule, args) => {
                let args = args.into_iter().map(|arg| self.with_placeholders(arg, parts)).collect();
                self.closure(rule, args)
            }
        }
    }

    /// The letters of a shape: those found so far while another is being evaluated, and otherwise all of them.
    fn solve(&mut self, shape: Call) -> Result<SetId, Stop> {
        let rule = shape.0;
        let known = self.shapes.len();
        let entry = self.shapes.entry(shape);
        let index = entry.index();
        entry.or_default();
        if index == known {
            self.shapes_of_rule[rule] += 1;
            deep(|| self.update(index))?;
        }
        match self.reader {
            Some(reader) if self.shapes[index].readers.last() == Some(&reader) => {}
            Some(reader) => self.shapes[index].readers.push(reader),
            None => {
                while !self.queue.is_empty() {
                    for next in std::mem::take(&mut self.queue) {
                        self.update(next)?;
                    }
                }
            }
        }
        Ok(self.shapes[index].letters)
    }

    fn update(&mut self, index: usize) -> Result<(), Stop> {
        let (rule, args) = self.shapes.get_index(index).expect("shapes are never removed").0.clone();
        self.shapes[index].queued = false;
        let outer = self.reader.replace(index);
        let values = self.evaluate(rule, &args)?;
        let letters = self.with_letters_of(self.shapes[index].letters, values.last().copied())?;
        self.reader = outer;
        if std::mem::replace(&mut self.shapes[index].letters, letters) != letters {
            for reader in std::mem::take(&mut self.shapes[index].readers) {
                if !std::mem::replace(&mut self.shapes[reader].queued, true) {
                    self.queue.push(reader);
                }
            }
        }
        Ok(())
    }

    /// What the head of a term is bound to.
    pub(super) fn head(&self, head: Head, args: &[AbstractId]) -> Option<Abstract> {
        match head {
            Head::Param(index) => Some(self.value(args[index as usize]).clone()),
            Head::Call(callee) => Some(Abstract::Closure(callee, Abstracts::new())),
            _ => None,
        }
    }

    /// The value of each term of a rule.
    pub(super) fn evaluate(&mut self, rule: RuleId, args: &[AbstractId]) -> Result<Vec<AbstractId>, Stop> {
        let outline = self.outline.clone();
        let mut values = Vec::<AbstractId>::new();
        for term in &outline.scheme.rules[rule].terms {
            self.budget.spend(1 + term.args.len())?;
            let given = term.args.iter().map(|&arg| values[arg]);
            let value = match (self.head(term.head, args), term.letter()) {
                (Some(Abstract::Closure(callee, captured)), _) => {
                    self.partial(callee, captured.into_iter().chain(given).collect())?
                }
                (Some(Abstract::Flat(letters, uses)), _) => {
                    let used = given.enumerate().filter(|&(at, _)| uses >> at.min(63) & 1 == 1).map(|(_, value)| value);
                    let letters = self.with_letters_of(letters, used)?;
                    self.flat(letters, uses >> term.args.len().min(63))
                }
                (None, letter) => {
                    let head_letters = letter.map_or(NO_LETTERS, |letter| self.set(&[letter.0]));
                    self.with_letters_of(head_letters, given).map(|letters| self.flat(letters, 0))?
                }
            };
            values.push(value);
        }
        Ok(values)
    }
}
