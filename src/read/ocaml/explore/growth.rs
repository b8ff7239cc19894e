//! Notices values that grow, and points with too many variants, and puts something finite in their place.
//!
//! In `let rec go l = … go (1 :: l)`, the argument is `[]`, then `[1]`, then `[1; 1]`. Each is deeper than all before. After as many
//! such rises as the [precision](super::precision) allows, the argument is *curbed*: it becomes "any list that was met here".
//! A function that grows in this way becomes a hole instead. A *position* is the place of a value within the arguments or the
//! outcomes of a recursion, such as the first field of the second argument.
//!
//! Whatever is put in a value's place covers that value, so it is sound to do so at any time. What is decided here is
//! only when.

use super::collections::{Below, Kind};
use super::precision::GrowthLimit;
use super::{BlockId, Explorer};
use crate::base::support::{Set, deep};
use crate::read::ocaml::core::Tag;
use crate::read::ocaml::flow::Point;
use crate::read::ocaml::values::{CodeId, Fields, Name, Node, Value};

/// What has been met at one position: the deepest and the newest value, how often either rose, and all values.
pub(super) struct History {
    depth: u32,
    newest: Name,
    rises: u32,
    seen: Set<Value>,
}

/// The blocks at one point.
#[derive(Default)]
pub(super) struct BlocksAtPoint {
    count: usize,
    /// Once there are too many: a frame in which all that has differed since is widened.
    pattern: Value,
}

/// When the parts of a value are curbed, and what they become.
#[derive(Clone, Copy, Default)]
pub(super) struct CurbRule {
    /// The call whose outcomes are compared, if it is not the arguments of a recursion.
    pub(super) owner: Option<BlockId>,
    pub(super) is_recursive: bool,
    /// For what a hole takes or gives, its nesting among holes. No hole of another collection may then stay.
    pub(super) order: Option<u32>,
    /// A function in a cell can be given that cell, so it has no sort, and never becomes a hole.
    pub(super) in_state: bool,
    /// Whether functions become holes as soon as they differ, and all else is left alone.
    pub(super) makes_holes_early: bool,
}

/// A point may have this many times the variants of one outline, beside one for each step of the program.
const OUTLINES: usize = 8;

impl Explorer<'_> {
    pub(super) fn position(&mut self, family: Name, point: Point) -> Name {
        self.name(family, Below::Point(point))
    }

    /// Whether a position has had more than its share, with this value.
    pub(super) fn overflows(
        &mut self,
        owner: Option<BlockId>,
        name: Name,
        first: Value,
        value: Value,
        growth_limit: GrowthLimit,
    ) -> bool {
        let first = self.values.summary(first);
        let newer = self.values.summary(value);
        let start = || History { depth: first.depth, newest: first.newest, rises: 0, seen: Set::default() };
        let history = self.histories.entry((owner, name)).or_insert_with(start);
        if history.rises <= growth_limit.rises && history.seen.len() <= growth_limit.variants {
            history.rises += u32::from(newer.depth > history.depth || newer.newest > history.newest);
            (history.depth, history.newest) = (history.depth.max(newer.depth), history.newest.max(newer.newest));
            history.seen.insert(value);
        }
        history.rises > growth_limit.rises || history.seen.len() > growth_limit.variants
    }

    /// Curbs a triple whose first parts are a value and a state, by comparison with the first one at its position.
    pub(super) fn curbed(&mut self, first: Value, triple: Value, name: Name, rule: CurbRule) -> Value {
        let first = self.values.tuple::<3>(first);
        let mut parts = self.values.tuple::<3>(triple);
        for (at, in_state) in [false, true].into_iter().enumerate() {
            let name = self.name(name, Below::Part(at as u32));
            parts[at] = self.curb(first[at], parts[at], name, CurbRule { in_state, ..rule });
        }
        self.values.data(Tag::TUPLE, &parts)
    }

    /// Curbs the arguments or an outcome of a hole.
    pub(super) fn for_hole(&mut self, triple: Value, collection: Name, is_result: bool) -> Value {
        let name = self.name(collection, Below::Passed(is_result));
        let order = self.collections[&collection].order + 1;
        let first = *self.firsts.entry(name).or_insert(triple);
        self.curbed(first, triple, name, CurbRule { is_recursive: true, order: Some(order), ..CurbRule::default() })
    }

    /// The frame at which a function starts, with a hole for each function that has not always been the same there.
    pub(super) fn with_early_holes(&mut self, code: CodeId, frame: Value) -> Value {
        let name = self.name(Name::ROOT, Below::Code(code));
        let first = *self.firsts.entry(name).or_insert(frame);
        self.curbed(first, frame, name, CurbRule { makes_holes_early: true, ..CurbRule::default() })
    }

    fn curb(&mut self, first: Value, value: Value, name: Name, rule: CurbRule) -> Value {
        let summary = self.values.summary(value);
        let key = self.keys[name];
        let is_foreseen = self.findings.holes.is_within(key);
        let must = rule.order.is_some() && summary.has_holes;
        self.work += 1;
        if summary.depth == 0 || first == value && !must && !is_foreseen || self.is_spent() {
            return value;
        }
        let is_function = match *self.values.node(value) {
            Node::Closure(..) | Node::Partial(..) | Node::Hole { .. } => true,
            Node::Among { .. } => false,
            Node::Data(tag, _) if self.values.is_recursive(tag) => false,
            _ => {
                return self.pairwise(first, value, name, |this, first, part, name| this.curb(first, part, name, rule));
            }
        };
        let growth_limit = match (rule.is_recursive, is_function) {
            (_, true) if rule.makes_holes_early && !rule.in_state => GrowthLimit { rises: 0, variants: 0 },
            _ if rule.makes_holes_early => return value,
            (true, true) => self.precision.functions,
            (true, false) => self.precision.data,
            (false, _) => self.precision.elsewhere,
        };
        let is_due = must || is_function && self.findings.holes.is_at(key);
        if !is_due && !self.overflows(rule.owner, name, first, value, growth_limit) {
            return value;
        }
        let order = rule.order.unwrap_or(0);
        if let Some(arity) = self.missing(value).filter(|_| !rule.in_state && order < self.precision.order) {
            if rule.is_recursive || rule.makes_holes_early {
                self.foresee(name);
            }
            let name = self.name(name, Below::Holes(arity));
            return self.hole(name, value, arity, order);
        }
        let name = self.name(name, Below::Members);
        if self.is_collected_at(value, name) {
            return value;
        }
        self.collect(name, if is_function { Kind::Function } else { Kind::Data }, value)
    }

    /// Changes each part of a value, given the part of another at the same position, or else nothing.
    fn pairwise(
        &mut self,
        other: Value,
        value: Value,
        name: Name,
        mut change: impl FnMut(&mut Self, Value, Value, Name) -> Value,
    ) -> Value {
        let node = self.values.node(value).clone();
        let others = self.values.parts(other);
        let is_alike = match (&node, self.values.node(other)) {
            (Node::Branch(node_prefix, ..), Node::Branch(prefix, ..)) => node_prefix == prefix,
            _ => self.is_same_form(other, value),
        };
        let mut parts: Fields = self.values.parts(value);
        for (at, part) in parts.iter_mut().enumerate() {
            let beside = if is_alike { others[at] } else { Value::EMPTY };
            let (beside, name) = match node {
                Node::Branch(..) => (if is_alike { beside } else { other }, name),
                Node::Leaf(key, _) => {
                    (self.values.get(other, key).unwrap_or_default(), self.name(name, Below::Part(key)))
                }
                Node::Data(tag, _) => {
                    let name = self.name(name, Below::Tag(tag));
                    (beside, self.name(name, Below::Part(at as u32)))
                }
                _ => (beside, self.name(name, Below::Part(at as u32))),
            };
            *part = deep(|| change(self, beside, *part, name));
        }
        self.values.with_parts(value, parts)
    }

    fn is_same_form(&self, one: Value, other: Value) -> bool {
        match (self.values.node(one), self.values.node(other)) {
            (Node::Data(tag, fields), Node::Data(other_tag, others)) => {
                tag == other_tag && fields.len() == others.len()
            }
            (Node::Closure(code, _), Node::Closure(other_code, _)) => code == other_code,
            (Node::Partial(..), Node::Partial(..)) => true,
            _ => false,
        }
    }

    /// A frame for a new block: the given one, unless its point has too many.
    ///
    /// Callers that pass different functions or strings are counted apart, so that a helper which many use is not
    /// widened for that alone.
    pub(super) fn widened(&mut self, code: CodeId, point: Point, frame: Value) -> Value {
        let limit = self.precision.variants;
        let outline = self.values.summary(frame).outline;
        let is_spared = !self.precision.merges && code != self.flow.start;
        let steps = if is_spared { self.flow.steps.len() } else { 0 };
        let [alike, all] = [Some(outline), None].map(|outline| {
            let variants = self.variants.entry((point, outline)).or_default();
            variants.count += 1;
            variants.count
        });
        let (outline, only_integers) = match () {
            _ if all > OUTLINES * limit + steps => (None, false),
            _ if alike > limit => (Some(outline), alike <= 2 * limit),
            _ => return frame,
        };
        let pattern = self.variants[&(point, outline)].pattern;
        let name = self.position(Name::ROOT, point);
        let name = self.name(name, Below::Family(outline.unwrap_or(0)));
        let mut parts = self.values.tuple::<3>(frame);
        if pattern != Value::EMPTY {
            for (at, old) in self.values.tuple::<3>(pattern).into_iter().enumerate().take(2) {
                let name = self.name(name, Below::Part(at as u32));
                parts[at] = self.widen(old, parts[at], name, only_integers);
            }
        }
        let frame = self.values.data(Tag::TUPLE, &parts);
        self.variants.entry((point, outline)).or_default().pattern = frame;
        frame
    }

    fn widen(&mut self, old: Value, value: Value, name: Name, only_integers: bool) -> Value {
        self.work += 1;
        if old == value || old == Value::EMPTY || self.is_spent() {
            return value;
        }
        // Whether a value is the followed resource is never forgotten.
        if let [(old, was_followed), (inner, is_followed)] = [old, value].map(|value| self.values.unwrapped(value))
            && (was_followed || is_followed)
        {
            let inner = self.widen(old, inner, name, only_integers);
            return self.values.wrapped_like(value, inner);
        }
        // Closures share much of what they hold, so to go into each would cost more than to collect it whole.
        let is_function = matches!(self.values.node(value), Node::Closure(..) | Node::Partial(..));
        let is_like = self.is_same_form(old, value) && !(is_function && self.precision.merges);
        match (self.values.node(old), self.values.node(value)) {
            (one, other) if one.is_scalar() && other.is_scalar() => self.values.add(Node::Scalar),
            (Node::Unknown, other) if other.is_scalar() => old,
            (one, Node::Unknown) if one.is_scalar() => value,
            (Node::Hole { name, .. }, Node::Hole { name: other_name, .. }) if name == other_name => value,
            (_, Node::Empty) => value,
            (_, node) if is_like || matches!(node, Node::Branch(..) | Node::Leaf(..)) => {
                self.pairwise(old, value, name, |this, old, part, name| this.widen(old, part, name, only_integers))
            }
            _ if only_integers => value,
            _ => {
                let name = self.name(name, Below::Members);
                self.collect(name, Kind::Variant, value)
            }
        }
    }
}
