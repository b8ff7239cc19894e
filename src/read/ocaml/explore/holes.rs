//! Functions that the scheme passes around, because there are infinitely many of them.
//!
//! In `let rec go k = if Random.bool () then k () else go (fun () -> print_string "a"; k ())`, the argument `k` is a new function
//! in each round. So the explorer stops telling those apart, and leaves `k` to the scheme. In effect that has the rules
//! `Go k -> k | Go (Wrap k)` and `Wrap k -> a k`.
//!
//! The functions at one position form a collection. Each way in which one of them is called, by its arguments and the
//! state, is an *entry*. In the scheme a hole is one parameter for each entry, and a member gives, for each entry, the
//! rule that runs it there. A member that never really meets an entry gets a rule that is never called, so no run is
//! added.
//!
//! A hole in the arguments or the results of an entry belongs to a collection whose name lies below that of the entry's
//! own. Names form a tree, so the sorts are finite and the scheme is simply typed, whatever polymorphism the program has.

use super::collections::Kind;
use super::{Activation, BlockId, Edge, End, Explorer, Task};
use crate::base::support::{Interner, Map, Set};
use crate::read::ocaml::core::Tag;
use crate::read::ocaml::values::{Name, Node, Source, Value};

/// What a [`Source`] stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::read::ocaml) enum Origin {
    /// A hole of the block at hand, or of the member that answers.
    Own(usize),
    /// A hole of the outcome with which a block goes on, or of the entry that is answered.
    Received(usize),
    /// A member of a collection, by its number, with the collection and the function for each of its own holes.
    Member(Name, usize, Vec<(Name, Source)>),
}

/// Where earlier explorations have made holes, by the keys of names.
///
/// A function that is a hole from the first call on, and always has the same cells, needs no rules for the first rounds of
/// its recursion. That only makes the scheme plainer, so it does no harm if two names have one key.
#[derive(Default)]
pub(super) struct KnownHoles {
    /// Whether functions combine in so many ways that each one that is not always the same is to be a hole.
    pub(super) are_everywhere: bool,
    positions: Set<u64>,
    /// Those, and all that lie above them.
    paths: Set<u64>,
    cells: Map<u64, Interner<u32>>,
}

impl KnownHoles {
    pub(super) fn is_at(&self, key: u64) -> bool {
        self.positions.contains(&key)
    }

    pub(super) fn is_within(&self, key: u64) -> bool {
        self.paths.contains(&key)
    }
}

/// A value whose holes are numbered from 0.
pub(super) struct Numbered {
    pub(super) value: Value,
    /// The collection of each hole.
    pub(super) names: Vec<Name>,
    /// What filled each hole before.
    pub(super) holes: Vec<Source>,
}

fn source(origins: &mut Interner<Origin>, origin: Origin) -> Source {
    Source::new(origins.insert_full(origin).0)
}

impl Explorer<'_> {
    /// Numbers the holes of a value in their order, so that values which differ only in what fills those become equal.
    pub(super) fn numbered(&mut self, value: Value) -> Numbered {
        let mut names = Vec::new();
        let mut sources = Vec::new();
        let origins = &mut self.graph.origins;
        let value = self.values.map_holes(value, &mut |mut hole| {
            if let Node::Hole { name, source: hole_source, .. } = &mut hole {
                names.push(*name);
                sources.push(std::mem::replace(hole_source, source(origins, Origin::Own(sources.len()))));
            }
            hole
        });
        self.work += names.len();
        Numbered { value, names, holes: sources }
    }

    /// A numbered value as it looks to the block that receives it.
    pub(super) fn received(&mut self, value: Value) -> Value {
        let origins = &mut self.graph.origins;
        self.values.map_holes(value, &mut |mut hole| {
            if let Node::Hole { source: hole_source, .. } = &mut hole
                && let Origin::Own(number) = origins[hole_source.index()]
            {
                *hole_source = source(origins, Origin::Received(number));
            }
            hole
        })
    }

    /// Forgets which member each hole is.
    pub(super) fn without_holes(&mut self, value: Value) -> Value {
        self.values.map_holes(value, &mut |hole| match hole {
            Node::Hole { name, cells, .. } => Node::Among { name, cells },
            other => other,
        })
    }

    /// Notes that the functions at a position are holes.
    pub(super) fn foresee(&mut self, mut position: Name) {
        self.graph.has_late_holes |= self.findings.holes.positions.insert(self.keys[position]);
        while position != Name::ROOT && self.findings.holes.paths.insert(self.keys[position]) {
            position = self.names[position.index()].0;
        }
    }

    /// A function of this arity as a hole of a collection, whose nesting among holes is `order`.
    pub(super) fn hole(&mut self, name: Name, function: Value, arity: usize, order: u32) -> Value {
        if matches!(*self.values.node(function), Node::Hole { name: hole_name, .. } if hole_name == name) {
            return function;
        }
        let Numbered { value: member, names, holes } = self.numbered(function);
        self.collection(name, Kind::Function).order = order;
        let (number, mut cells) = self.join(name, Kind::Function, member);
        let foreseen = self.findings.holes.cells.entry(self.keys[name]).or_default();
        for (cell, _) in self.values.entries(cells) {
            self.graph.has_late_holes |= foreseen.insert(cell);
        }
        cells = foreseen.iter().fold(cells, |cells, &cell| self.values.insert(cells, cell, Value::EMPTY));
        self.work += foreseen.len();
        let source =
            source(&mut self.graph.origins, Origin::Member(name, number, names.into_iter().zip(holes).collect()));
        self.values.add(Node::Hole { name, arity: arity as u32, cells, source })
    }

    /// The edge to the entry for some arguments, a state and the cells that are wanted back.
    pub(super) fn call_hole(&mut self, name: Name, given: [Value; 3], caller: BlockId) -> Edge {
        let given = self.values.data(Tag::TUPLE, &given);
        let code = self.flow.answer;
        let given = self.for_hole(given, name, false);
        let Numbered { value: given, names, holes } = self.numbered(given);
        if let Some(&block) = self.collection(name, Kind::Function).entries.get(&given) {
            return Edge { block, holes };
        }
        let call = Activation { code, context: name.0, family: name, ..self.graph.blocks[caller].call };
        let block = self.push(self.flow.codes[code].entry, given, names, call, End::Entry(Vec::new()));
        self.collection(name, Kind::Function).entries.insert(given, block);
        self.tasks.push_back(Task::Answer(block, name));
        Edge { block, holes }
    }

    /// Runs at an entry each member that has not been run there.
    pub(super) fn answer(&mut self, entry: BlockId, name: Name) {
        while let End::Entry(edges) = &self.graph.blocks[entry].end
            && let Some(&member) = self.collections[&name].members.get_index(edges.len())
            && !self.is_spent()
        {
            let code = &self.flow.codes[self.flow.answer];
            let given = self.received(self.graph.blocks[entry].frame);
            let [arguments, state, kept] = self.values.tuple(given);
            let mut arguments = self.values.parts(arguments);
            let last = arguments.pop().expect("a call has an argument");
            let function = arguments
                .into_iter()
                .fold(member, |function, argument| self.values.add(Node::Partial(function, argument)));
            let variables = self.values.insert(Value::EMPTY, code.parameters[0].0, function);
            let variables = self.values.insert(variables, code.parameters[1].0, last);
            let frame = self.values.data(Tag::TUPLE, &[variables, state, kept]);
            let edge = self.block(code.entry, frame, self.graph.blocks[entry].call);
            self.inherit(entry, edge.block);
            if let End::Entry(edges) = &mut self.graph.blocks[entry].end {
                edges.push(edge);
            }
        }
    }
}
