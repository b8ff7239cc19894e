//! The form in which small closures are shown: their maximal ideals, with common parts factored out.
//!
//! So `a? b? | a? c? | a?` is shown as `a? (b|c)?`.
//!
//! It depends on the language alone, so every engine prints a small closure the same way.

use super::{Atom, Dag, Ideal, Minimal, NodeId};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::{OrderedMap, deep};

/// A closure is small if its ideals have at most this many atoms, and are found quickly.
const ATOMS: u64 = 4096;
/// A closure with at most this many ideals is always shown by them.
const LISTED: usize = 20;

/// A DAG that holds only the given language, in its tidy form if it is small.
pub(super) fn tidy(dag: &Dag, root: NodeId) -> (Dag, NodeId) {
    let mut tidy = Dag::default();
    // This also shows the bound that is left when a limit has been reached. So it has only its own small, fixed allowance.
    let budget = Budget::default();
    let listed = dag.few_ideals(root, &budget).ok().flatten();
    let is_short = listed.as_ref().is_some_and(|ideals| ideals.len() <= LISTED);
    let root = match listed {
        Some(ideals) => tidy.of_ideals(&ideals),
        None => tidy.import(dag, root),
    };
    match if is_short { None } else { rewritten(&tidy, root, &budget).ok().flatten() } {
        Some(shorter) => shorter,
        None => (tidy, root),
    }
}

/// The language written along its minimal automaton, if that shows few ideals or is much shorter.
///
/// No state of the automaton has more ideals than the whole language. So few are listed quickly, however they were written.
fn rewritten(dag: &Dag, root: NodeId, budget: &Budget) -> Result<Option<(Dag, NodeId)>, Stop> {
    if dag.longest_ideal(root) > ATOMS {
        return Ok(None);
    }
    let size = dag.below(root).len();
    let mut minimal = Minimal::default();
    let mut other = Dag::default();
    let write = || minimal.of(dag, root, budget).and_then(|state| minimal.expression(state, &mut other, budget));
    let Some(written) = budget.once(Steps::of_tidying(size), write)? else { return Ok(None) };
    let mut tidy = Dag::default();
    let shorter = match other.few_ideals(written, budget)? {
        Some(ideals) if ideals.len() <= LISTED => tidy.of_ideals(&ideals),
        _ if 3 * other.length(written) <= 2 * dag.length(root) => tidy.import(&other, written),
        _ => return Ok(None),
    };
    Ok(Some((tidy, shorter)))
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

    /// About how long a language is when printed, with a name for each part that is used twice.
    fn length(&self, root: NodeId) -> usize {
        self.below(root).into_iter().map(|id| self.node(id).children().len() + self.node(id).letters().len()).sum()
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
