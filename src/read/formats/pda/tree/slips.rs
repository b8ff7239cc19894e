//! Finds moves that can never apply, because no tree has the shape of their left side.
//!
//! The usual cause is a wrong declaration. If `x` has order 2 and the child of `c` always has order 1, then `c(x)` matches nothing.
//! The automaton then lacks words that its author meant it to have, so the user is told.
//!
//! Each node of a real tree was written in the first tree, or on the right side of a move that applied. A variable there has the
//! order of what it stands for. So the symbols and orders that are collected from those sides include all real ones.

use super::{Automaton, Tree};
use crate::base::error::Remark;
use crate::base::support::{Interner, Map, Set};

/// Something that a tree has somewhere.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Symbol(usize),
    Child { symbol: usize, place: usize, order: usize },
}

impl Automaton<'_> {
    /// A note for each move that cannot apply to any tree which is made from the first.
    pub(super) fn idle_moves(&self, first: usize) -> Vec<Remark> {
        let mut missing: Vec<Interner<Shape>> = Vec::new();
        let mut waiting: Map<Shape, Vec<usize>> = Map::default();
        for (number, each) in self.moves.iter().enumerate() {
            missing.push(self.shapes(each.left).into_iter().collect());
            missing[number].iter().for_each(|&shape| waiting.entry(shape).or_default().push(number));
        }
        let mut made = self.shapes(first);
        while let Some(shape) = made.pop() {
            for number in waiting.remove(&shape).unwrap_or_default() {
                missing[number].swap_remove(&shape);
                if missing[number].is_empty() {
                    made.extend(self.shapes(self.moves[number].right));
                }
            }
        }
        let name = |symbol: usize| self.names.get_index(symbol).map_or("", |entry| entry.0);
        let note = |(number, shapes): (usize, &Interner<Shape>)| {
            let cause = match *shapes.iter().min_by_key(|shape| matches!(shape, Shape::Child { .. }))? {
                Shape::Symbol(symbol) => format!("no tree has the symbol `{}`", name(symbol)),
                Shape::Child { symbol, place, order } => {
                    format!("child {} of `{}` never has order {order}", place + 1, name(symbol))
                }
            };
            Some(Remark::guess(self.moves[number].step.from.place, format!("this move never applies: {cause}")))
        };
        missing.iter().enumerate().filter_map(note).collect()
    }

    fn shapes(&self, tree: usize) -> Vec<Shape> {
        let mut shapes = Vec::new();
        let mut seen = Set::default();
        let mut pending = vec![tree];
        while let Some(tree) = pending.pop() {
            let Tree::Node(symbol, ref children) = self.trees[tree] else { continue };
            shapes.push(Shape::Symbol(symbol));
            for (place, &child) in children.iter().enumerate() {
                shapes.extend(self.order(child).map(|order| Shape::Child { symbol, place, order }));
                pending.extend(seen.insert(child).then_some(child));
            }
        }
        shapes
    }
}
