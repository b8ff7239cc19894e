//! The values of the model, each stored once, and the finite maps that hold them.
//!
//! A map is a big-endian Patricia tree whose nodes are values too, so equal maps are one number, and a map that differs
//! from another in one key costs a logarithm. A set is a map to [`Value::EMPTY`].

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::core::{Constant, Layout, Tag, Text};
use crate::base::support::{Interner, Map, deep, id};

id! {
    /// A value, a map or a set.
    Value
}

id! {
    /// The text of a function.
    CodeId
}

id! {
    /// The cells that one place makes for one caller.
    CellId
}

id! {
    /// A position at which values are collected.
    Name
}

id! {
    /// Where the scheme gets a function that is a [`Node::Hole`].
    Source
}

impl Value {
    pub(super) const EMPTY: Self = Self(0);
}

pub(super) type Fields = SmallVec<[Value; 3]>;

/// Where a node names `cells`, that set holds every tracked cell that the value can lead to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Empty,
    Leaf(u32, Value),
    /// The bits that all keys start with, followed by a one for the bit in which the two halves differ.
    Branch(u32, Value, Value),
    Integer(i64),
    Text(Text),
    /// Some number, character or string.
    Scalar,
    /// Some string or bytes of this length.
    Measured(i64),
    /// An `int32`, `int64` or `nativeint`.
    Boxed(i64),
    /// The bits of a float.
    Float(u64),
    /// Some number, character or string that tests have told something of.
    Tested(Facts),
    /// Some value from outside the program. It holds none of the program's functions or tracked cells.
    Unknown,
    Data(Tag, Fields),
    /// A function, and the variables that it has captured.
    Closure(CodeId, Value),
    /// A function and one more argument, which is not its last.
    Partial(Value, Value),
    /// A cell whose contents are tracked in the state.
    Cell(CellId),
    /// A cell that holds any of the values that are ever written to it.
    Shared {
        cell: CellId,
        cells: Value,
    },
    /// Any member of a collection.
    Among {
        name: Name,
        cells: Value,
    },
    /// One member of a collection of functions. Which one, a parameter of the scheme knows.
    Hole {
        name: Name,
        arity: u32,
        cells: Value,
        source: Source,
    },
}

/// The literals that bound a value, or [`Value::EMPTY`], and the set of those that it differs from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Facts {
    pub(super) least: Value,
    pub(super) greatest: Value,
    pub(super) excluded: Value,
}

impl Node {
    /// Whether it is a number, or a string that is no literal. [`Node::Scalar`] covers all those.
    pub(super) fn is_scalar(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Boxed(_) | Self::Float(_) | Self::Tested(_) | Self::Scalar)
    }
}

impl From<Constant> for Node {
    fn from(constant: Constant) -> Self {
        match constant {
            Constant::Integer(number) => Self::Integer(number),
            Constant::Text(text) => Self::Text(text),
            Constant::Scalar => Self::Scalar,
            Constant::Boxed(number) => Self::Boxed(number),
            Constant::Float(bits) => Self::Float(bits),
            Constant::Unknown => Self::Unknown,
        }
    }
}

/// What is known of a value without looking into it.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    pub(super) cells: Value,
    /// The nesting of functions and of recursive constructors.
    pub(super) depth: u32,
    /// The latest collection that it names.
    pub(super) newest: Name,
    /// A hash of all but its integers and its choices among finitely many constructors.
    pub(super) outline: u32,
    pub(super) has_holes: bool,
}

#[derive(Clone)]
pub(super) struct Values {
    nodes: Interner<Node>,
    summaries: Vec<Summary>,
    recursive: Vec<bool>,
    merged: Map<(Merge, [Value; 2]), Value>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Merge {
    Union,
    Keep,
    Drop,
}

impl Values {
    pub(super) fn new(layouts: &[Layout]) -> Self {
        let recursive = layouts.iter().map(|layout| layout.recursive).collect();
        let mut values = Self { nodes: Interner::default(), summaries: Vec::new(), recursive, merged: Map::default() };
        values.nodes.insert(Node::Empty);
        values.summaries.push(Summary::default());
        values
    }

    /// A measure of the work so far.
    pub(super) fn size(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn node(&self, value: Value) -> &Node {
        &self.nodes[value.index()]
    }

    pub(super) fn summary(&self, value: Value) -> Summary {
        self.summaries[value]
    }

    pub(super) fn cells(&self, value: Value) -> Value {
        self.summaries[value].cells
    }

    pub(super) fn is_recursive(&self, tag: Tag) -> bool {
        self.recursive[tag]
    }

    pub(super) fn add(&mut self, node: Node) -> Value {
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.summaries.push(Summary::default());
            self.summaries[index] = self.summarize(Value::new(index));
        }
        Value::new(index)
    }

    pub(super) fn data(&mut self, tag: Tag, fields: &[Value]) -> Value {
        self.add(Node::Data(tag, fields.into()))
    }

    /// A value without the wrapper of the followed resource, and whether it had that.
    pub(super) fn unwrapped(&self, value: Value) -> (Value, bool) {
        let mut inner = value;
        while let Node::Data(Tag::FOLLOWED, fields) = self.node(inner) {
            inner = fields[0];
        }
        (inner, inner != value)
    }

    /// A value in place of another, with the wrapper of the followed resource if either has it.
    pub(super) fn wrapped_like(&mut self, old: Value, new: Value) -> Value {
        if self.unwrapped(old).1 && !self.unwrapped(new).1 { self.data(Tag::FOLLOWED, &[new]) } else { new }
    }

    /// The fields of a tuple of known length.
    pub(super) fn tuple<const N: usize>(&self, value: Value) -> [Value; N] {
        self.parts(value)[..].try_into().expect("the tuple was made with this length")
    }

    fn summarize(&mut self, value: Value) -> Summary {
        let mut sum = Summary::default();
        for part in self.parts(value) {
            let of_part = self.summaries[part];
            sum = Summary {
                cells: self.union(sum.cells, of_part.cells),
                depth: sum.depth.max(of_part.depth),
                newest: sum.newest.max(of_part.newest),
                outline: sum.outline.wrapping_add(of_part.outline),
                has_holes: sum.has_holes || of_part.has_holes,
            };
        }
        let mixed = |kind: u8, number: u32| FxBuildHasher.hash_one((kind, number, sum.outline)) as u32;
        match *self.node(value) {
            Node::Text(text) => Summary { outline: mixed(0, text.0), ..sum },
            Node::Data(tag, _) if self.recursive[tag] => Summary { depth: sum.depth + 1, ..sum },
            Node::Closure(code, _) => Summary { depth: sum.depth + 1, outline: mixed(1, code.0), ..sum },
            Node::Partial(..) => Summary { depth: sum.depth + 1, ..sum },
            Node::Cell(cell) => Summary { outline: mixed(2, cell.0), cells: self.singleton(cell.0), ..sum },
            Node::Shared { cell, cells } => Summary { outline: mixed(2, cell.0), cells, ..sum },
            Node::Among { name, cells } => Summary { cells, depth: 1, newest: name, ..sum },
            Node::Hole { name, cells, .. } => {
                Summary { cells, depth: 1, newest: name, outline: mixed(3, name.0), has_holes: true }
            }
            _ => sum,
        }
    }

    /// The values directly within one.
    pub(super) fn parts(&self, value: Value) -> Fields {
        match self.node(value) {
            Node::Leaf(_, part) | Node::Closure(_, part) => Fields::from_slice(&[*part]),
            Node::Branch(_, one, other) | Node::Partial(one, other) => Fields::from_slice(&[*one, *other]),
            Node::Data(_, fields) => fields.clone(),
            _ => Fields::new(),
        }
    }

    /// A value of the same form with other parts.
    pub(super) fn with_parts(&mut self, value: Value, parts: Fields) -> Value {
        self.add(match *self.node(value) {
            Node::Leaf(key, _) => Node::Leaf(key, parts[0]),
            Node::Closure(code, _) => Node::Closure(code, parts[0]),
            Node::Branch(prefix, ..) => Node::Branch(prefix, parts[0], parts[1]),
            Node::Partial(..) => Node::Partial(parts[0], parts[1]),
            Node::Data(tag, _) => Node::Data(tag, parts),
            _ => return value,
        })
    }

    /// Replaces each hole, in a fixed order.
    pub(super) fn map_holes(&mut self, value: Value, change: &mut impl FnMut(Node) -> Node) -> Value {
        self.map_holes_within(value, change, &mut Map::default())
    }

    fn map_holes_within(
        &mut self,
        value: Value,
        change: &mut impl FnMut(Node) -> Node,
        done: &mut Map<Value, Value>,
    ) -> Value {
        if !self.summaries[value].has_holes {
            return value;
        }
        if let Some(&known) = done.get(&value) {
            return known;
        }
        let image = if let hole @ Node::Hole { .. } = self.node(value) {
            self.add(change(hole.clone()))
        } else {
            let parts = self.parts(value).into_iter().map(|part| deep(|| self.map_holes_within(part, change, done)));
            let parts = parts.collect();
            self.with_parts(value, parts)
        };
        done.insert(value, image);
        image
    }

    pub(super) fn singleton(&mut self, key: u32) -> Value {
        self.add(Node::Leaf(key, Value::EMPTY))
    }

    pub(super) fn get(&self, mut map: Value, key: u32) -> Option<Value> {
        loop {
            match *self.node(map) {
                Node::Branch(prefix, low, high) => map = if key & lowest_bit(prefix) == 0 { low } else { high },
                Node::Leaf(leaf_key, value) if leaf_key == key => return Some(value),
                _ => return None,
            }
        }
    }

    pub(super) fn entries(&self, map: Value) -> Vec<(u32, Value)> {
        let mut entries = Vec::new();
        let mut pending = vec![map];
        while let Some(next) = pending.pop() {
            match *self.node(next) {
                Node::Branch(_, low, high) => pending.extend([high, low]),
                Node::Leaf(key, value) => entries.push((key, value)),
                _ => {}
            }
        }
        entries
    }

    pub(super) fn insert(&mut self, map: Value, key: u32, value: Value) -> Value {
        let leaf = self.add(Node::Leaf(key, value));
        self.union(leaf, map)
    }

    /// For a map to points, blocks or functions.
    pub(super) fn insert_number(&mut self, map: Value, key: u32, number: u32) -> Value {
        let number = self.add(Node::Integer(number.into()));
        self.insert(map, key, number)
    }

    /// A value of such a map.
    pub(super) fn number(&self, value: Value) -> u32 {
        let Node::Integer(number) = *self.node(value) else { unreachable!("the map holds numbers") };
        number as u32
    }

    /// The keys of both maps. The first one's values win.
    pub(super) fn union(&mut self, first: Value, second: Value) -> Value {
        self.merge(Merge::Union, first, second)
    }

    /// The entries whose keys another map has too.
    pub(super) fn keep(&mut self, map: Value, keys: Value) -> Value {
        self.merge(Merge::Keep, map, keys)
    }

    /// The entries whose keys another map lacks.
    pub(super) fn without(&mut self, map: Value, keys: Value) -> Value {
        self.merge(Merge::Drop, map, keys)
    }

    /// The bits that the keys of a map share, the bit after those or 0 for a single key, and the two halves.
    fn split(&self, map: Value) -> (u32, u32, [Value; 2]) {
        match *self.node(map) {
            Node::Branch(prefix, low, high) => (prefix ^ lowest_bit(prefix), lowest_bit(prefix), [low, high]),
            Node::Leaf(key, _) => (key, 0, [map; 2]),
            _ => unreachable!("the value is a map with a key"),
        }
    }

    fn branch(&mut self, prefix: u32, [low, high]: [Value; 2]) -> Value {
        match (low, high) {
            (Value::EMPTY, only) | (only, Value::EMPTY) => only,
            _ => self.add(Node::Branch(prefix, low, high)),
        }
    }

    fn merge(&mut self, how: Merge, left: Value, right: Value) -> Value {
        let unless = |empties: Merge| if how == empties { Value::EMPTY } else { left };
        if left == Value::EMPTY {
            return if how == Merge::Union { right } else { left };
        } else if right == Value::EMPTY {
            return unless(Merge::Keep);
        } else if left == right {
            return unless(Merge::Drop);
        }
        let (left_prefix, left_bit, mut halves) = self.split(left);
        let (right_prefix, right_bit, mut others) = self.split(right);
        let above = |bit: u32| !(bit | (bit - 1));
        if (left_prefix, left_bit) == (right_prefix, right_bit) {
            if left_bit == 0 {
                return unless(Merge::Drop);
            } else if let Some(&known) = self.merged.get(&(how, [left, right])) {
                return known;
            }
            let halves = [0, 1].map(|side| self.merge(how, halves[side], others[side]));
            let merged = self.branch(left_prefix | left_bit, halves);
            self.merged.insert((how, [left, right]), merged);
            merged
        } else if left_bit > right_bit && right_prefix & above(left_bit) == left_prefix {
            let side = usize::from(right_prefix & left_bit != 0);
            halves[side] = self.merge(how, halves[side], right);
            if how == Merge::Keep { halves[side] } else { self.branch(left_prefix | left_bit, halves) }
        } else if right_bit > left_bit && left_prefix & above(right_bit) == right_prefix {
            let side = usize::from(left_prefix & right_bit != 0);
            others[side] = self.merge(how, left, others[side]);
            if how == Merge::Union { self.branch(right_prefix | right_bit, others) } else { others[side] }
        } else if how == Merge::Union {
            let bit = 1 << (left_prefix ^ right_prefix).ilog2();
            self.branch(
                left_prefix & above(bit) | bit,
                if left_prefix & bit == 0 { [left, right] } else { [right, left] },
            )
        } else {
            unless(Merge::Keep)
        }
    }
}

fn lowest_bit(bits: u32) -> u32 {
    bits & bits.wrapping_neg()
}
