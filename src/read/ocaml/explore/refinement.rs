//! Remembers what a test has found out about an unknown value, so that later tests of it agree.
//!
//! After `if n > 0`, one branch goes on with `n` as "some integer from 1 up", and the other with "some integer up to 0". A second
//! `n > 0` then has one outcome in each.
//!
//! This loses no run: the branches together cover the old value, and a variable never changes. What is mutable is read into a new
//! variable each time, so nothing is remembered of it.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::Explorer;
use super::steps::{Ended, Frame};
use crate::read::ocaml::core::{Guess, Relation, Tag, Var};
use crate::read::ocaml::flow::{Point, Target, Test};
use crate::read::ocaml::values::{Facts, Node, Value};

/// A test tells of this many variables above the one that it looks at.
const MAX_PARENTS: usize = 8;

/// One way in which a comparison can end.
pub(super) struct Outcome {
    pub(super) result: Value,
    /// What is then known of the side that was not known.
    pub(super) refined: Value,
}

impl Explorer<'_> {
    /// The order of two known values of one type. A float that is no number has none.
    pub(super) fn order_of_literals(&self, one: Value, other: Value) -> Option<Ordering> {
        match (self.values.node(one), self.values.node(other)) {
            (Node::Integer(one), Node::Integer(other)) | (Node::Boxed(one), Node::Boxed(other)) => Some(one.cmp(other)),
            (Node::Float(one), Node::Float(other)) => f64::from_bits(*one).partial_cmp(&f64::from_bits(*other)),
            (Node::Text(one), Node::Text(other)) => {
                Some(self.core.texts[one.index()].cmp(&self.core.texts[other.index()]))
            }
            _ => None,
        }
    }

    /// The result of a comparison of values in this order, or in none.
    pub(super) fn result_of(&mut self, relation: Relation, order: Option<Ordering>) -> Value {
        match (relation, order) {
            (Relation::Order, order) => self.values.add(Node::Integer(order.map_or(0, |order| order as i64))),
            (Relation::Same, order) => self.truth(order == Some(Equal)),
            (Relation::Is(wanted, holds), Some(order)) => self.truth((order == wanted) == holds),
            // Of all comparisons with `nan`, only `<>` is true.
            (Relation::Is(wanted, holds), None) => self.truth((wanted, holds) == (Equal, false)),
        }
    }

    /// The outcomes of comparing an unknown value with a known one, if they are such. If `is_flipped`, the known one is on the left.
    pub(super) fn outcomes(
        &mut self,
        relation: Relation,
        value: Value,
        known: Value,
        is_flipped: bool,
    ) -> Option<Vec<Outcome>> {
        let (facts, is_untested) = match *self.values.node(value) {
            Node::Tested(facts) => (facts, false),
            Node::Scalar | Node::Measured(_) | Node::Unknown => (Facts::default(), true),
            _ => return None,
        };
        self.order_of_literals(known, known)?;
        let is_float = matches!(self.values.node(known), Node::Float(_));
        match relation {
            Relation::Same if !matches!(self.values.node(known), Node::Integer(_)) => return None,
            Relation::Order if is_float => return None,
            _ => {}
        }
        let orders = [Less, Equal, Greater];
        let results =
            orders.map(|order| self.result_of(relation, Some(if is_flipped { order.reverse() } else { order })));
        let mut outcomes = Vec::new();
        for (at, &result) in results.iter().enumerate().filter(|&(at, result)| !results[..at].contains(result)) {
            let allowed = [0, 1, 2].map(|other| other >= at && results[other] == result);
            outcomes.extend(self.refined(facts, known, allowed).map(|refined| Outcome { result, refined }));
        }
        if is_float && is_untested {
            outcomes.push(Outcome {
                result: self.result_of(relation, None),
                refined: self.values.add(Node::Float(f64::NAN.to_bits())),
            });
        }
        Some(outcomes)
    }

    /// The value that has some facts, and is less than, equal to or greater than a literal only as allowed. There may be none.
    fn refined(&mut self, mut facts: Facts, literal: Value, [less, equal, greater]: [bool; 3]) -> Option<Value> {
        if !less && self.order_of_literals(facts.least, literal) != Some(Greater) {
            facts.least = literal;
        }
        if !greater && self.order_of_literals(facts.greatest, literal) != Some(Less) {
            facts.greatest = literal;
        }
        if !equal {
            facts.excluded = self.values.insert(facts.excluded, literal.0, Value::EMPTY);
        }
        let is_excluded = |this: &Self, bound: Value| this.values.get(facts.excluded, bound.0).is_some();
        for (bound, step) in [(&mut facts.least, 1), (&mut facts.greatest, -1)] {
            while let (&Node::Integer(number), true) = (self.values.node(*bound), is_excluded(self, *bound)) {
                *bound = self.values.add(Node::Integer(number + step));
            }
        }
        match self.order_of_literals(facts.least, facts.greatest) {
            Some(Greater) => return None,
            Some(Equal) if is_excluded(self, facts.least) => return None,
            // A string that is found to equal a literal is still not printed as one.
            Some(Equal) if !matches!(self.values.node(literal), Node::Text(_)) => return Some(facts.least),
            _ => {}
        }
        for (excluded, _) in self.values.entries(facts.excluded) {
            self.work += 1;
            if self.order_of_literals(Value(excluded), facts.least) == Some(Less)
                || self.order_of_literals(Value(excluded), facts.greatest) == Some(Greater)
            {
                let outside = self.values.singleton(excluded);
                facts.excluded = self.values.without(facts.excluded, outside);
            }
        }
        Some(self.values.add(Node::Tested(facts)))
    }

    /// The frame in which a variable is known to have this value, as are the parts of its parents that it came from.
    pub(super) fn knowing(&mut self, frame: &Frame, mut variable: Var, value: Value) -> Frame {
        let mut known = frame.clone();
        let mut path = Vec::new();
        for _ in 0..=if self.precision.refines { MAX_PARENTS } else { 0 } {
            if let Some(new) = self.find(frame, variable).and_then(|old| self.replaced(old, &path, value)) {
                known.jump(Target(variable, frame.point), new);
            }
            let Some(&Some((parent, field))) = self.flow.parents.get(&variable) else { break };
            path.extend(field);
            variable = parent;
        }
        known
    }

    /// A value with another at the end of a path of fields, the innermost first.
    fn replaced(&mut self, old: Value, path: &[usize], new: Value) -> Option<Value> {
        let Some((&at, rest)) = path.split_last() else { return Some(self.values.wrapped_like(old, new)) };
        let Node::Data(tag, mut fields) = self.values.node(self.values.unwrapped(old).0).clone() else { return None };
        fields[at] = self.replaced(*fields.get(at)?, rest, new)?;
        let changed = self.values.data(tag, &fields);
        Some(self.values.wrapped_like(old, changed))
    }

    /// Forks on what a test would find, if the value is unknown.
    pub(super) fn foresee_test(&mut self, frame: &mut Frame, test: Test, next: Point) -> Result<(), Ended> {
        let value = self.values.unwrapped(self.get(frame, test.variable())).0;
        let (cases, guess): (Vec<Value>, _) = match test {
            _ if !self.precision.foresees => (Vec::new(), Guess::Comparison),
            Test::Literal { relation, literal, is_flipped, .. } => {
                let literal = self.values.add(literal.into());
                let outcomes = self.outcomes(relation, value, literal, is_flipped).unwrap_or_default();
                (outcomes.into_iter().map(|outcome| outcome.refined).collect(), Guess::Comparison)
            }
            Test::Constructor { tag, .. } => {
                let tags =
                    self.core.layouts[tag].siblings.clone().filter(|_| *self.values.node(value) == Node::Unknown);
                (tags.into_iter().flatten().map(|tag| self.with_unknown_fields(Tag(tag))).collect(), Guess::Constructor)
            }
        };
        if cases.len() < 2 {
            frame.point = next;
            return Ok(());
        }
        let alternatives = cases.into_iter().map(|case| self.knowing(frame, test.variable(), case).at(next)).collect();
        self.fork(frame, alternatives, Some(guess))
    }

    pub(super) fn with_unknown_fields(&mut self, tag: Tag) -> Value {
        let unknown = self.values.add(Node::Unknown);
        self.values.data(tag, &vec![unknown; self.core.layouts[tag].fields])
    }
}
