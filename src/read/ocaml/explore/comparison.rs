//! OCaml's polymorphic comparison, on values that may be partly unknown.

use std::cmp::Ordering;

use itertools::Itertools;

use super::Explorer;
use super::refinement::Outcome;
use super::steps::{Ended, Frame};
use crate::read::ocaml::core::{Guess, Relation, Tag};
use crate::read::ocaml::flow::Step;
use crate::read::ocaml::values::{Node, Value};

/// What a comparison may give.
#[derive(Default)]
struct Verdicts {
    less: bool,
    equal: bool,
    greater: bool,
    fails: bool,
}

/// A comparison looks at this many pairs of parts. The values may be cyclic.
const MAX_PAIRS: usize = 10_000;

impl Verdicts {
    fn allows(&self, order: Ordering) -> bool {
        match order {
            Ordering::Less => self.less,
            Ordering::Equal => self.equal,
            Ordering::Greater => self.greater,
        }
    }
}

impl Explorer<'_> {
    pub(super) fn comparison(&mut self, frame: &mut Frame) -> Result<(), Ended> {
        let Step::Compare { relation, operands, then, fails, literals } = self.flow.steps[frame.point] else {
            unreachable!("only this step compares")
        };
        let pair = [self.operand(frame, operands[0])?, self.operand(frame, operands[1])?];
        if matches!(
            (relation, pair.map(|value| self.values.node(value))),
            (Relation::Is(..), [Node::Float(_), Node::Float(_)])
        ) {
            frame.jump(then, self.result_of(relation, self.order_of_literals(pair[0], pair[1])));
            return Ok(());
        }
        for (side, other) in [(0, 1), (1, 0)] {
            let Some(mut outcomes) = self.outcomes(relation, pair[side], pair[other], side == 1) else { continue };
            // A counter is known too, but remembering each of its values would only cost time.
            let remembers = self.precision.refines && literals[other] && outcomes.len() > 1;
            if !remembers {
                outcomes = outcomes.into_iter().unique_by(|outcome| outcome.result).collect();
            }
            let alternative = |Outcome { result, refined }: Outcome| {
                if remembers {
                    self.knowing(frame, operands[side], refined).jumped(then, result)
                } else {
                    frame.jumped(then, result)
                }
            };
            let alternatives = outcomes.into_iter().map(alternative).collect();
            return self.fork(frame, alternatives, Some(Guess::Comparison));
        }
        let verdicts =
            if relation == Relation::Same { self.identity(frame, pair) } else { self.order(frame, pair, relation) };
        let mut results = Vec::new();
        for order in
            [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter().filter(|&order| verdicts.allows(order))
        {
            let result = self.result_of(relation, Some(order));
            if !results.contains(&result) {
                results.push(result);
            }
        }
        let returned = results.into_iter().map(|result| frame.jumped(then, result));
        let alternatives = returned.chain(fails.filter(|_| verdicts.fails).map(|fails| frame.at(fails))).collect();
        self.fork(frame, alternatives, Some(Guess::Comparison))
    }

    /// `==`: equal stands for the same, and less for different.
    fn identity(&mut self, frame: &Frame, pair: [Value; 2]) -> Verdicts {
        let cell = |value: Value| {
            let mut candidates = std::iter::once(value).chain(self.values.parts(value));
            let is_data = matches!(self.values.node(value), Node::Data(..) | Node::Cell(_) | Node::Shared { .. });
            candidates.find(|&part| is_data && matches!(self.values.node(part), Node::Cell(_) | Node::Shared { .. }))
        };
        let is_immediate = |value: Value| match self.values.node(value) {
            Node::Data(tag, fields) => fields.is_empty() && *tag != Tag::HANDLED,
            node => matches!(node, Node::Integer(_)),
        };
        let is_plain = |value: Value| matches!(self.values.node(value), Node::Data(Tag::ARRAY, _));
        let are_namesakes = matches!(pair.map(|value| self.values.node(value)),
            [Node::Data(one, _), Node::Data(other, _)] if self.may_be_equal(*one, *other));
        let (same, different) = match pair.map(cell).map(|cell| cell.map(|cell| self.values.node(cell))) {
            // All empty arrays are one.
            _ if pair.into_iter().all(is_plain) => (true, true),
            [Some(Node::Cell(one)), Some(Node::Cell(other))] => (one == other, one != other),
            _ if pair.into_iter().all(is_immediate) && !are_namesakes => (pair[0] == pair[1], pair[0] != pair[1]),
            _ => (self.order(frame, pair, Relation::Same).equal, true),
        };
        Verdicts { less: different, equal: same, ..Verdicts::default() }
    }

    fn are_siblings(&self, one: Tag, other: Tag) -> bool {
        self.core.layouts[one].siblings.as_ref().is_some_and(|siblings| siblings.contains(&other.0))
    }

    /// Whether values with these tags may be equal or not, whatever their fields are.
    fn may_be_equal(&self, one: Tag, other: Tag) -> bool {
        [one, other].iter().any(|tag| [Tag::FORMAT, Tag::HANDLED].contains(tag))
            || one != other && self.core.layouts[one].may_be(&self.core.layouts[other])
    }

    /// Compares parts from left to right for as long as they may be equal.
    fn order(&mut self, frame: &Frame, pair: [Value; 2], relation: Relation) -> Verdicts {
        let mut verdicts = Verdicts::default();
        let mut pending = vec![pair];
        for _ in 0..MAX_PAIRS {
            let Some(pair) = pending.pop() else { return Verdicts { equal: true, ..verdicts } };
            self.work += 1;
            let pair = pair.map(|value| self.values.unwrapped(value).0);
            let order = match pair.map(|value| self.values.node(value)) {
                [Node::Integer(one), Node::Integer(other)] | [Node::Boxed(one), Node::Boxed(other)] => one.cmp(other),
                [Node::Text(one), Node::Text(other)] => {
                    self.core.texts[one.index()].cmp(&self.core.texts[other.index()])
                }
                [Node::Data(tag, _), Node::Data(other, _)] if self.may_be_equal(*tag, *other) => {
                    verdicts.less = true;
                    verdicts.greater = true;
                    continue;
                }
                [Node::Data(tag, fields), Node::Data(other, others)] if tag == other => {
                    pending.extend(fields.iter().zip(others).rev().map(|(&one, &other)| [one, other]));
                    continue;
                }
                [Node::Data(tag, fields), Node::Data(other, others)] if self.are_siblings(*tag, *other) => {
                    (!fields.is_empty(), tag).cmp(&(!others.is_empty(), other))
                }
                [Node::Data(..), Node::Data(..)] => return Verdicts { less: true, greater: true, ..verdicts },
                [Node::Cell(one), Node::Cell(other)] => {
                    let Some(contents) = self.values.get(frame.state, one.0).zip(self.values.get(frame.state, other.0))
                    else {
                        return Verdicts { less: true, equal: true, greater: true, ..verdicts };
                    };
                    pending.push(contents.into());
                    continue;
                }
                [Node::Closure(..) | Node::Partial(..) | Node::Hole { .. }, _]
                | [_, Node::Closure(..) | Node::Partial(..) | Node::Hole { .. }] => {
                    verdicts.fails = true;
                    // `compare` passes over a function that is the same on both sides.
                    if matches!(relation, Relation::Is(..)) {
                        return verdicts;
                    }
                    continue;
                }
                _ => {
                    self.compared.extend(pair.map(|value| (value, frame.point)));
                    verdicts.fails |= self.findings.failing.contains(&frame.point);
                    verdicts.less = true;
                    verdicts.greater = true;
                    continue;
                }
            };
            if order.is_ne() {
                return Verdicts {
                    less: verdicts.less || order.is_lt(),
                    greater: verdicts.greater || order.is_gt(),
                    ..verdicts
                };
            }
        }
        Verdicts { less: true, equal: true, greater: true, fails: true }
    }
}
