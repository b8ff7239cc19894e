//! How often letters can occur in the words of a DAG node.
//!
//! In `a? a? (b* | c*)`, the letter `a` occurs at most twice. `b` and `c` are each unbounded, but not together.

use num_bigint::BigUint;

use super::dag::sorted_set;
use super::{Dag, Letter, Node, NodeId};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Map, insert_maximal, is_subset};

impl Dag {
    /// Whether the first `letters` letters, which are all that occur, can all be many in one word.
    pub(crate) fn all_unbounded(&self, root: NodeId, letters: usize, budget: &Budget) -> Result<bool, Stop> {
        let nodes = self.below(root);
        let stars = nodes.iter().map(|&id| self.node(id)).filter(|node| matches!(node, Node::Star(_)));
        Ok(sorted_set(stars.flat_map(Node::letters)).len() == letters
            && self.unbounded_sets(root, budget)?.iter().any(|set| set.len() == letters))
    }

    /// The maximal sets of letters that can all be many in one word. The empty language has none.
    pub(crate) fn unbounded_sets(&self, root: NodeId, budget: &Budget) -> Result<Vec<Vec<Letter>>, Stop> {
        type Family = Vec<Vec<Letter>>;
        let insert = |family: &mut Family, set: Vec<Letter>| {
            budget.spend(1 + set.len() / 8 + family.len())?;
            Ok(insert_maximal(family, set, |big, small| is_subset(small, big)))
        };
        let times = |left: &Family, right: &Family| {
            let mut family = Family::new();
            for (a, b) in itertools::iproduct!(left, right) {
                insert(&mut family, sorted_set(a.iter().chain(b).copied()))?;
            }
            Ok::<Family, Stop>(family)
        };
        let mut families: Map<NodeId, Family> = Map::default();
        for id in self.below(root) {
            let mut family = vec![Vec::new()];
            match self.node(id) {
                Node::Optional(_) => {}
                Node::Star(letters) => family = vec![letters.to_vec()],
                Node::Concat(parts) => {
                    family = parts.iter().try_fold(family, |all, part| times(&all, &families[part]))?
                }
                Node::Union(parts) => {
                    family.clear();
                    for set in parts.iter().flat_map(|part| &families[part]) {
                        insert(&mut family, set.clone())?;
                    }
                }
                Node::Repeat(part, count) => {
                    let once = &families[part];
                    for _ in 0..usize::try_from(count).unwrap_or(usize::MAX).min(once.len()) {
                        family = times(&family, once)?;
                    }
                }
            }
            families.insert(id, family);
        }
        Ok(families.remove(&root).unwrap_or_default())
    }

    /// The most atoms in an ideal as the DAG writes it, saturating.
    pub(crate) fn longest_ideal(&self, root: NodeId) -> u64 {
        self.measure(root, |node, parts| match node {
            Node::Optional(_) | Node::Star(_) => 1,
            Node::Concat(_) => parts.iter().copied().fold(0, u64::saturating_add),
            Node::Union(_) => parts.iter().copied().max().unwrap_or(0),
            Node::Repeat(_, count) => parts[0].saturating_mul(u64::try_from(count).unwrap_or(u64::MAX)),
        })
    }

    /// At least the number of maximal ideals, saturating.
    pub(crate) fn ideal_estimate(&self, root: NodeId) -> u64 {
        self.measure(root, |node, parts| match node {
            Node::Union(_) => parts.iter().copied().fold(0, u64::saturating_add),
            Node::Repeat(_, count) => parts[0].saturating_pow(u32::try_from(count).unwrap_or(u32::MAX)),
            _ => parts.iter().copied().fold(1, u64::saturating_mul),
        })
    }

    /// Computes a value for each node from those of its children, and returns the root's.
    pub(crate) fn measure<T: Clone>(&self, root: NodeId, combine: impl Fn(&Node, &[T]) -> T) -> T {
        let mut values: Map<NodeId, T> = Map::default();
        for id in self.below(root) {
            let parts: Vec<T> = self.node(id).children().iter().map(|child| values[child].clone()).collect();
            values.insert(id, combine(self.node(id), &parts));
        }
        values[&root].clone()
    }

    /// The greatest number of times that a letter occurs in one word, if there is one.
    pub(crate) fn most(&self, root: NodeId, letter: Letter) -> Option<BigUint> {
        self.heaviest(root, |other| usize::from(other == letter))
    }

    /// The greatest weight of a word, if there is one. That is the sum of the weights of its letters.
    pub(crate) fn heaviest(&self, root: NodeId, weight: impl Fn(Letter) -> usize) -> Option<BigUint> {
        self.measure(root, |node, parts: &[Option<BigUint>]| match node {
            Node::Optional(optional) => Some(weight(*optional).into()),
            Node::Star(starred) => starred.iter().all(|&letter| weight(letter) == 0).then_some(BigUint::ZERO),
            Node::Concat(_) => parts.iter().map(Option::as_ref).sum(),
            Node::Union(_) => parts.iter().try_fold(BigUint::ZERO, |most, part| Some(most.max(part.clone()?))),
            Node::Repeat(_, count) => parts[0].as_ref().map(|once| once * count),
        })
    }
}
