//! Mutable cells.
//!
//! A top-level `let count = ref 0` is made once, so each block knows its value. In
//! `let rec f () = let r = ref 0 in … f () … !r`, two cells from the one `ref` are live at once, and `!r` may give either's value.
//!
//! A cell is named by the place that makes it and the caller of that function. As long as no two cells of one name are
//! live at once, its contents are tracked in the state, which is exact. That is assumed at first. An exploration that
//! finds two, or that hands the cell to an unknown function, notes that and is done again: such a cell is then *shared*,
//! and holds all that is ever written to any cell of its name. Only an exploration that learns nothing is used.

use super::collections::{Below, Kind};
use super::holes::KnownHoles;
use super::steps::{Ended, Frame};
use super::{Escape, Explorer};
use crate::base::support::{Interner, Map, Set};
use crate::read::ocaml::core::{Tag, Text};
use crate::read::ocaml::flow::{Point, Step, Target};
use crate::read::ocaml::values::{CellId, Name, Node, Value};

/// What earlier explorations have found.
#[derive(Default)]
pub(in crate::read::ocaml) struct Findings {
    /// The place and the caller of each cell.
    cells: Interner<(Point, u32)>,
    shared: Set<CellId>,
    /// The cells that unknown functions may write.
    escaped: Set<CellId>,
    /// For a shared cell, the tracked ones that its contents may lead to.
    leads_to: Map<CellId, Interner<u32>>,
    /// The comparisons that may meet a function within a collection.
    pub(super) failing: Set<Point>,
    /// Whether a result of the entry may hold the followed resource within a collection.
    pub(super) returns_within_collections: bool,
    pub(super) holes: KnownHoles,
    /// The cells that tasks may use.
    pub(super) lasting: Interner<u32>,
}

#[cfg(test)]
impl Findings {
    /// As after an exploration that met too many combinations of functions.
    pub(in crate::read::ocaml) fn with_holes_everywhere() -> Self {
        let mut findings = Self::default();
        findings.holes.are_everywhere = true;
        findings
    }
}

impl Explorer<'_> {
    /// The part of a state that some cells lead to, and all cells that they lead to.
    pub(super) fn reachable(&mut self, state: Value, mut cells: Value) -> (Value, Value) {
        loop {
            let part = self.values.keep(state, cells);
            let more = self.values.union(cells, self.values.cells(part));
            if std::mem::replace(&mut cells, more) == more {
                return (part, cells);
            }
        }
    }

    fn share(&mut self, cell: CellId) {
        self.has_learnt |= self.findings.shared.insert(cell);
    }

    /// The state after a call. A cell that both sides have was made anew by the callee.
    pub(super) fn rejoined(&mut self, returned: Value, waiting: Value) -> Value {
        let twice = self.values.keep(returned, waiting);
        self.values.entries(twice).into_iter().for_each(|(cell, _)| self.share(CellId(cell)));
        self.values.union(returned, waiting)
    }

    pub(super) fn contents(&mut self, cell: CellId) -> Name {
        self.name(Name::ROOT, Below::Cell(cell))
    }

    pub(super) fn allocate(&mut self, frame: &mut Frame, initial: &[Value], is_array: bool) -> Value {
        let cell =
            CellId::new(self.findings.cells.insert_full((frame.point, self.graph.blocks[frame.block].call.context)).0);
        let is_choice = matches!(self.flow.steps[frame.point], Step::Bind(_, Target(variable, _)) if Some(variable) == self.core.has_chosen);
        if !is_array && (self.precision.separates || is_choice) && !self.findings.shared.contains(&cell) {
            if self.values.get(frame.state, cell.0).is_some() {
                let packed = self.packed(frame);
                if self.values.get(self.values.tuple::<3>(packed)[1], cell.0).is_some() {
                    self.share(cell);
                }
            }
            frame.state = self.values.insert(frame.state, cell.0, initial[0]);
            // No block has had this cell yet, so keeping it from now on saves a second exploration.
            if self.core.has_tasks && self.graph.blocks[frame.block].call.code == self.flow.start {
                let cells = self.values.singleton(cell.0);
                self.keep_for_tasks(cells);
            }
            return self.values.add(Node::Cell(cell));
        }
        let name = self.contents(cell);
        let unknown = self.values.add(Node::Unknown);
        self.collection(name, if is_array { Kind::Array } else { Kind::Cell });
        let outside = self.findings.escaped.contains(&cell).then_some(unknown);
        initial.iter().copied().chain(outside).for_each(|value| self.store(cell, value));
        let known = self.findings.leads_to.get(&cell).into_iter().flatten();
        let cells = known.fold(Value::EMPTY, |cells, &tracked| self.values.insert(cells, tracked, Value::EMPTY));
        self.values.add(Node::Shared { cell, cells })
    }

    fn store(&mut self, cell: CellId, value: Value) {
        let name = self.contents(cell);
        let before = self.collection(name, Kind::Cell).cells;
        self.collect(name, Kind::Cell, value);
        let new = self.values.without(self.collections[&name].cells, before);
        for (tracked, _) in self.values.entries(new) {
            self.has_learnt |= self.findings.leads_to.entry(cell).or_default().insert(tracked);
        }
    }

    pub(super) fn read(&mut self, frame: &Frame, cell: Value) -> Result<Value, Ended> {
        match *self.values.node(cell) {
            // An exploration that will be done again goes on as far as it can, to learn more.
            Node::Cell(cell) => self
                .values
                .get(frame.state, cell.0)
                .or_else(|| self.has_learnt.then(|| self.values.add(Node::Unknown)))
                .ok_or(Ended),
            Node::Shared { cell, cells } => {
                let name = self.contents(cell);
                Ok(self.values.add(Node::Among { name, cells }))
            }
            Node::Unknown => Ok(cell),
            _ => Err(Ended),
        }
    }

    pub(super) fn write(&mut self, frame: &mut Frame, cell: Value, value: Value) -> Result<(), Ended> {
        match *self.values.node(cell) {
            Node::Cell(cell) if self.has_learnt || self.values.get(frame.state, cell.0).is_some() => {
                frame.state = self.values.insert(frame.state, cell.0, value);
            }
            Node::Shared { cell, .. } => self.store(cell, value),
            Node::Unknown => drop(self.escapes.insert(Escape { value, function: None, point: frame.point })),
            _ => return Err(Ended),
        }
        Ok(())
    }

    /// Looks at what unknown functions get and at what is compared, now that the collections are complete. Gives the first
    /// place at which a function is handed out.
    pub(super) fn review(&mut self) -> Option<(Option<Text>, Point)> {
        let mut escaped = None;
        let mut seen = Set::default();
        for Escape { value, function: name, point } in std::mem::take(&mut self.escapes) {
            let (has_function, cells) = self.search(value, &mut seen);
            escaped = escaped.or(has_function.then_some((name, point)));
            for cell in cells {
                self.has_learnt |= self.findings.escaped.insert(cell);
                self.findings.shared.insert(cell);
            }
        }
        self.review_results();
        let mut plain = Set::default();
        for (value, point) in std::mem::take(&mut self.compared) {
            if self.search(value, &mut plain).0 {
                self.has_learnt |= self.findings.failing.insert(point);
                plain.clear();
            }
        }
        escaped
    }

    /// Whether a value may hold a function, and the cells that it may hold, among the parts that have not been seen.
    fn search(&mut self, value: Value, seen: &mut Set<Value>) -> (bool, Vec<CellId>) {
        let mut has_function = false;
        let mut cells = Vec::new();
        let mut pending = vec![value];
        while let Some(next) = pending.pop() {
            let name = match *self.values.node(next) {
                _ if !seen.insert(next) => continue,
                // The functions within a format are not the program's.
                Node::Data(Tag::FORMAT, _) => continue,
                Node::Closure(..) | Node::Partial(..) | Node::Hole { .. } => {
                    has_function = true;
                    continue;
                }
                Node::Cell(cell) | Node::Shared { cell, .. } => {
                    cells.push(cell);
                    self.contents(cell)
                }
                Node::Among { name, .. } => name,
                _ => {
                    pending.extend(self.values.parts(next));
                    continue;
                }
            };
            pending.extend(self.collections.get(&name).into_iter().flat_map(|collection| &collection.members));
        }
        (has_function, cells)
    }
}
