//! The form in which small closures are shown: their maximal ideals, with common parts factored out.
//!
//! So `a? b? | a? c? | a?` is shown as `a? (b|c)?`.
//!
//! It depends on the language alone, so every engine prints a small closure the same way.

use super::{Atom, Dag, Ideal, NodeId};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::{OrderedMap, deep};

/// A closure is small if its ideals have at most this many atoms, and are found quickly.
const ATOMS: u64 = 4096;

/// A DAG that holds only the given language, in its tidy form if it is small.
pub(super) fn tidy(dag: &Dag, root: NodeId) -> (Dag, NodeId) {
    let mut tidy = Dag::default();
    // This also shows the bound that is left when a limit has been reached. So it has only its own small, fixed allowance.
    let root = match dag.few_ideals(root, &Budget::default()) {
        Ok(Some(ideals)) => tidy.of_ideals(&ideals),
        _ => tidy.import(dag, root),
    };
    (tidy, root)
}

impl Dag {
    /// The maximal ideals, if the language is small.
    pub(crate) fn few_ideals(&self, root: NodeId, budget: &Budget) -> Result<Option<Vec<Ideal>>, Stop> {
        if self.longest_ideal(root) > ATOMS {
            Ok(None)
        } else {
            budget.once(Steps::FEW_IDEALS, || self.ideals(root, budget))
        }
    }

    /// The same language, in its tidy form if it is small.
    pub(crate) fn tidied(&mut self, root: NodeId, budget: &Budget) -> Result<NodeId, Stop> {
        Ok(self.few_ideals(root, budget)?.map_or(root, |ideals| self.of_ideals(&ideals)))
    }

    /// The tidy form of the language with these maximal ideals, which must be sorted.
    pub(crate) fn of_ideals(&mut self, ideals: &[Ideal]) -> NodeId {
        self.factored(&ideals.iter().map(Ideal::atoms).collect::<Vec<_>>())
    }

    /// The union of incomparable ideals.
    fn factored(&mut self, ideals: &[&[Atom]]) -> NodeId {
        let Some(&first) = ideals.first() else { return Self::EMPTY };
        let shortest = ideals.iter().map(|atoms| atoms.len()).min().unwrap_or(0);
        let before = (0..shortest).take_while(|&at| ideals.iter().all(|atoms| atoms[at] == first[at])).count();
        let after = (1..=shortest - before)
            .take_while(|&back| ideals.iter().all(|atoms| atoms[atoms.len() - back] == first[first.len() - back]))
            .count();
        let mut parts: Vec<NodeId> = first[..before].iter().map(|atom| self.atom(atom)).collect();
        if ideals.len() > 1 {
            let middles: Vec<&[Atom]> = ideals.iter().map(|atoms| &atoms[before..atoms.len() - after]).collect();
            parts.push(deep(|| self.branches(&middles)));
        }
        parts.extend(first[first.len() - after..].iter().map(|atom| self.atom(atom)));
        self.sequence(parts)
    }

    /// Groups ideals by their first atom, and joins the groups that go on alike.
    fn branches(&mut self, ideals: &[&[Atom]]) -> NodeId {
        let mut heads_by_tail: OrderedMap<NodeId, Vec<NodeId>> = OrderedMap::default();
        for group in ideals.chunk_by(|a, b| a[0] == b[0]) {
            let head = self.atom(&group[0][0]);
            let tail = self.factored(&group.iter().map(|atoms| &atoms[1..]).collect::<Vec<_>>());
            heads_by_tail.entry(tail).or_default().push(head);
        }
        let mut members = Vec::new();
        for (tail, heads) in heads_by_tail {
            if tail == Self::EPSILON {
                members.extend(heads);
            } else {
                let head = self.alternatives(&heads);
                members.push(self.sequence([head, tail]));
            }
        }
        self.alternatives(&members)
    }

    /// A flat concatenation.
    fn sequence(&mut self, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        let mut factors = Vec::new();
        for part in parts {
            match self.node(part).clone() {
                super::Node::Concat(inner) => inner.iter().for_each(|&factor| self.push_factor(&mut factors, factor)),
                _ => self.push_factor(&mut factors, part),
            }
        }
        self.product(&factors)
    }
}
