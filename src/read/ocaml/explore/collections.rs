//! Values that stand for any one of those that were met at a position.
//!
//! If a queue has held `"a"` and `"b"`, and is no longer followed exactly, then taking from it forks: once with `"a"`, and once with
//! `"b"`. That fork is a guess.
//!
//! A collection only grows, and whoever has looked at it hears of each later member. So the real value is always among
//! those that are tried. To keep it finite, a recursive constructor, and any member once there are many, has its parts
//! put into collections of their own, one for each field. A string literal is never forgotten, since it may be printed.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{BlockId, Explorer, Task};
use crate::base::support::{Interner, OrderedMap, deep};
use crate::read::ocaml::core::{Guess, Tag};
use crate::read::ocaml::flow::Point;
use crate::read::ocaml::values::{CellId, CodeId, Fields, Name, Node, Value};

/// A collection with more integers than this gets an unknown one in place of the next.
const MAX_INTEGERS: usize = 4;

/// Why values were collected.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Cell,
    Array,
    Data,
    Function,
    Variant,
}

impl Kind {
    pub(super) fn guess(self) -> Guess {
        match self {
            Self::Cell => Guess::Cell,
            Self::Array => Guess::Array,
            Self::Data => Guess::Data,
            Self::Function => Guess::Function,
            Self::Variant => Guess::Variant,
        }
    }
}

pub(super) struct Collection {
    pub(super) kind: Kind,
    pub(super) members: Interner<Value>,
    /// The tracked cells that its members lead to.
    pub(super) cells: Value,
    pub(super) readers: Vec<BlockId>,
    /// For holes: the ways in which they are called, and how deep they lie in the arguments of other holes.
    pub(super) entries: OrderedMap<Value, BlockId>,
    pub(super) order: u32,
    integers: usize,
}

/// One step down in the tree of names.
#[derive(Clone, Copy)]
pub(super) enum Below {
    /// A variable, a cell or a field.
    Part(u32),
    Tag(Tag),
    Code(CodeId),
    Point(Point),
    Cell(CellId),
    Family(u32),
    Holes(usize),
    Members,
    /// The arguments of a hole, or else its results.
    Passed(bool),
}

impl Name {
    pub(super) const ROOT: Self = Self(0);
}

impl Explorer<'_> {
    pub(super) fn name(&mut self, above: Name, step: Below) -> Name {
        let (kind, number): (u64, u32) = match step {
            Below::Part(number) => (1, number),
            Below::Tag(tag) => (2, tag.0),
            Below::Code(code) => (3, code.0),
            Below::Point(point) => (4, point.0),
            Below::Cell(cell) => (5, cell.0),
            Below::Family(number) => (6, number),
            Below::Holes(arity) => (7, arity as u32),
            Below::Members => (8, 0),
            Below::Passed(is_result) => (9, is_result.into()),
        };
        let (name, is_new) = self.names.insert_full((above, kind << 32 | u64::from(number)));
        if is_new {
            let lasting = if matches!(step, Below::Family(_)) { 0 } else { number };
            self.keys.push(FxBuildHasher.hash_one((self.keys[above], kind, lasting)));
        }
        Name::new(name)
    }

    /// The name for a recursion that starts with this frame.
    pub(super) fn family(&mut self, code: CodeId, frame: Value) -> Name {
        let function = self.name(Name::ROOT, Below::Code(code));
        let frame = self.numbered(frame).value;
        self.name(function, Below::Family(if self.precision.separates { frame.0 } else { 0 }))
    }

    pub(super) fn collection(&mut self, name: Name, kind: Kind) -> &mut Collection {
        self.collections.entry(name).or_insert_with(|| Collection {
            kind,
            members: Interner::default(),
            cells: Value::EMPTY,
            readers: Vec::new(),
            entries: OrderedMap::default(),
            order: 0,
            integers: 0,
        })
    }

    /// Adds a member as it is. Gives its number, and the cells of the collection.
    pub(super) fn join(&mut self, name: Name, kind: Kind, member: Value) -> (usize, Value) {
        let (number, is_new) = self.collection(name, kind).members.insert_full(member);
        let collection = self.collections.get_mut(&name).expect("it was just made");
        if is_new {
            collection.cells = self.values.union(collection.cells, self.values.cells(member));
            self.tasks.extend(collection.readers.iter().map(|&reader| Task::Resolve(reader, member)));
            self.tasks.extend(collection.entries.values().map(|&entry| Task::Answer(entry, name)));
        }
        (number, collection.cells)
    }

    /// Adds a value to a collection, and gives the value that stands for any member.
    pub(super) fn collect(&mut self, name: Name, kind: Kind, value: Value) -> Value {
        let value = self.without_holes(value);
        self.collect_below(name, name, kind, value)
    }

    /// `root` is the collection below which those for parts are named.
    fn collect_below(&mut self, root: Name, name: Name, kind: Kind, value: Value) -> Value {
        self.work += 1;
        let is_known = self.collection(name, kind).members.contains(&value);
        let is_spent = self.is_spent();
        let member = match self.values.node(value).clone() {
            Node::Among { name: collected_at, .. } if collected_at == name => return value,
            _ if is_known || is_spent => value,
            Node::Integer(_) | Node::Boxed(_) | Node::Float(_) | Node::Tested(_) => {
                let collection = self.collection(name, kind);
                collection.integers += 1;
                if collection.integers > MAX_INTEGERS { self.values.add(Node::Scalar) } else { value }
            }
            Node::Data(tag, _) if self.values.is_recursive(tag) => self.flattened(root, kind, value),
            Node::Data(..) | Node::Closure(..) | Node::Partial(..)
                if self.overflows(None, name, value, value, self.precision.members) =>
            {
                self.flattened(root, kind, value)
            }
            _ => value,
        };
        let cells = self.join(name, kind, member).1;
        self.values.add(Node::Among { name, cells })
    }

    /// The same constructor or function, with any member of a collection for each part.
    fn flattened(&mut self, root: Name, kind: Kind, value: Value) -> Value {
        let (step, parts): (Below, Vec<(u32, Value)>) = match *self.values.node(value) {
            Node::Closure(code, captured) => (Below::Code(code), self.values.entries(captured)),
            Node::Data(tag, ref fields) => {
                (Below::Tag(tag), ((fields.len() as u32) << 16..).zip(fields.iter().copied()).collect())
            }
            _ => (Below::Holes(self.spine(value).1.len()), (0..).zip(self.values.parts(value)).collect()),
        };
        let above = self.name(root, step);
        let mut collected = Fields::new();
        for &(key, part) in &parts {
            let name = self.name(above, Below::Part(key));
            collected.push(deep(|| self.collect_below(root, name, kind, part)));
        }
        if let Below::Code(_) = step {
            let entries = parts.iter().zip(&collected);
            let captured = entries.fold(Value::EMPTY, |map, (&(key, _), &part)| self.values.insert(map, key, part));
            collected = Fields::from_slice(&[captured]);
        }
        self.values.with_parts(value, collected)
    }

    /// Whether a value stands for the members of a collection, or of one for the parts of those.
    pub(super) fn is_collected_at(&self, value: Value, root: Name) -> bool {
        let Node::Among { name, .. } = *self.values.node(value) else { return false };
        name == root || self.names[self.names[name.index()].0.index()].0 == root
    }
}
