//! One number for each downward-closed language, so that equal languages are seen to be equal at once.
//!
//! `a? b* | b*` and `a? b*` are different nodes of a DAG. Both get the state that reads `a` or `b`, and goes on as `b*`.
//!
//! The minimal automaton of a downward-closed language has no cycles but self-loops. So its states can be built from the
//! end and shared, as the nodes of a decision diagram are. Counts are written out, so this is for small languages.

use itertools::{EitherOrBoth, Itertools};

use super::{Dag, Letter, Node, NodeId};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, OrderedMap, deep, id};

id! {
    /// A language that holds the empty word, as the start of its minimal automaton.
    MinimalId
}

/// The target of a self-loop, while its state has no number yet.
const ITSELF: MinimalId = MinimalId(u32::MAX);
const EPSILON: MinimalId = MinimalId(0);

/// The moves of a state, sorted by their letters.
type Moves = Vec<(Letter, MinimalId)>;

/// The minimal automata of nodes of one DAG.
pub(crate) struct Minimal {
    states: Interner<Moves>,
    /// For a node and a state, the state of the first followed by the second.
    products: Map<(NodeId, MinimalId), MinimalId>,
    unions: Map<(MinimalId, MinimalId), MinimalId>,
    inclusions: Map<(MinimalId, MinimalId), bool>,
    expressions: Map<MinimalId, NodeId>,
}

impl Default for Minimal {
    fn default() -> Self {
        let (products, unions, inclusions, expressions) = Default::default();
        Self { states: Interner::from_iter([Moves::new()]), products, unions, inclusions, expressions }
    }
}

impl Minimal {
    /// The state of a language that is not empty.
    pub(crate) fn of(&mut self, dag: &Dag, node: NodeId, budget: &Budget) -> Result<MinimalId, Stop> {
        self.product(dag, node, EPSILON, budget)
    }

    /// The moves of a state, with its own number as the target of its self-loops.
    fn moves(&self, state: MinimalId) -> impl Iterator<Item = (Letter, MinimalId)> + '_ {
        self.states[state.index()].iter().map(move |&(letter, to)| (letter, if to == ITSELF { state } else { to }))
    }

    fn next(&self, state: MinimalId, letter: Letter) -> Option<MinimalId> {
        let moves = &self.states[state.index()];
        let to = moves[moves.binary_search_by_key(&letter, |&(letter, _)| letter).ok()?].1;
        Some(if to == ITSELF { state } else { to })
    }

    /// The state with these moves. It may be one of their targets, if that loops where this one leads to it.
    fn state(&mut self, moves: Moves, budget: &Budget) -> Result<MinimalId, Stop> {
        budget.spend(2 + moves.len() / 4)?;
        let is_same = |other: MinimalId| {
            let renamed = moves.iter().map(|&(letter, to)| (letter, if to == other { ITSELF } else { to }));
            self.states[other.index()].len() == moves.len() && self.states[other.index()].iter().copied().eq(renamed)
        };
        // A state is newer than those that it leads to, so only the newest target can lead to all the others.
        let newest = moves.iter().map(|&(_, to)| to).filter(|&to| to != ITSELF).max();
        Ok(newest.filter(|&other| is_same(other)).unwrap_or_else(|| MinimalId::new(self.states.insert_full(moves).0)))
    }

    /// The state that goes to `target` on some letters, and does on all others what `rest` does.
    fn before(
        &mut self,
        letters: &[Letter],
        target: MinimalId,
        rest: MinimalId,
        budget: &Budget,
    ) -> Result<MinimalId, Stop> {
        let first = letters.iter().map(|&letter| (letter, target));
        let moves = first.merge_join_by(self.moves(rest), |a, b| a.0.cmp(&b.0)).map(EitherOrBoth::into_left).collect();
        self.state(moves, budget)
    }

    fn product(&mut self, dag: &Dag, node: NodeId, rest: MinimalId, budget: &Budget) -> Result<MinimalId, Stop> {
        budget.spend(1)?;
        if let Some(&known) = self.products.get(&(node, rest)) {
            return Ok(known);
        }
        let product = deep(|| match dag.node(node) {
            Node::Optional(letter) => self.before(&[*letter], rest, rest, budget),
            Node::Star(letters) => self.before(letters, ITSELF, rest, budget),
            Node::Concat(parts) => parts.iter().try_rfold(rest, |rest, &part| self.product(dag, part, rest, budget)),
            Node::Union(members) => members.iter().try_fold(rest, |all, &member| {
                let one = self.product(dag, member, rest, budget)?;
                self.union(all, one, budget)
            }),
            Node::Repeat(part, count) => (0..u64::try_from(count).unwrap_or(u64::MAX))
                .try_fold(rest, |rest, _| self.product(dag, *part, rest, budget)),
        })?;
        self.products.insert((node, rest), product);
        Ok(product)
    }

    pub(crate) fn union(&mut self, a: MinimalId, b: MinimalId, budget: &Budget) -> Result<MinimalId, Stop> {
        let key = (a.min(b), a.max(b));
        if a == b || key.0 == EPSILON {
            return Ok(key.1);
        }
        if let Some(&known) = self.unions.get(&key) {
            return Ok(known);
        }
        let pairs: Vec<_> = self.moves(a).merge_join_by(self.moves(b), |a, b| a.0.cmp(&b.0)).collect();
        let mut moves = Moves::with_capacity(pairs.len());
        for pair in pairs {
            moves.push(match pair {
                EitherOrBoth::Both((letter, left), (_, right)) if (left, right) == (a, b) => (letter, ITSELF),
                EitherOrBoth::Both((letter, left), (_, right)) => (letter, deep(|| self.union(left, right, budget))?),
                EitherOrBoth::Left(only) | EitherOrBoth::Right(only) => only,
            });
        }
        let union = self.state(moves, budget)?;
        self.unions.insert(key, union);
        Ok(union)
    }

    pub(crate) fn includes(&mut self, big: MinimalId, small: MinimalId, budget: &Budget) -> Result<bool, Stop> {
        if big == small || small == EPSILON {
            return Ok(true);
        }
        if let Some(&known) = self.inclusions.get(&(big, small)) {
            return Ok(known);
        }
        budget.spend(2 + self.states[small.index()].len() / 4)?;
        let pairs: Option<Vec<_>> = self.moves(small).map(|(letter, to)| Some((self.next(big, letter)?, to))).collect();
        let mut included = pairs.is_some();
        for pair in pairs.into_iter().flatten().dedup().filter(|&pair| pair != (big, small)) {
            if !deep(|| self.includes(pair.0, pair.1, budget))? {
                included = false;
                break;
            }
        }
        self.inclusions.insert((big, small), included);
        Ok(included)
    }

    /// The language of a state, written along its moves. A move that can also be made one state later is left out.
    pub(crate) fn expression(&mut self, state: MinimalId, dag: &mut Dag, budget: &Budget) -> Result<NodeId, Stop> {
        if let Some(&known) = self.expressions.get(&state) {
            return Ok(known);
        }
        let mut letters_to: OrderedMap<MinimalId, Vec<Letter>> = OrderedMap::default();
        self.moves(state).for_each(|(letter, to)| letters_to.entry(to).or_default().push(letter));
        let staying = dag.star(letters_to.swap_remove(&state).unwrap_or_default());
        letters_to.sort_unstable_by(|a, _, b, _| b.cmp(a));
        let mut needed = Vec::new();
        let mut leaving = vec![Dag::EPSILON];
        for (to, mut letters) in letters_to {
            budget.spend(1 + letters.len() * needed.len() / 4)?;
            letters.retain(|&letter| needed.iter().all(|&later| self.next(later, letter) != Some(to)));
            if !letters.is_empty() {
                let parts = [dag.one_of(letters), deep(|| self.expression(to, dag, budget))?];
                leaving.push(dag.concat(parts));
                needed.push(to);
            }
        }
        let rest = dag.union(leaving);
        let expression = dag.concat([staying, rest]);
        self.expressions.insert(state, expression);
        dag.charge(budget).map(|()| expression)
    }
}
