//! Downward-closed languages as a hash-consed DAG with counted repeats.
//!
//! Invariants: a node's children have smaller ids, and only [`Dag::EMPTY`] denotes the empty language. The
//! constructors simplify as far as a bounded amount of work allows, so building is linear; equal ids mean equal
//! languages, but not conversely.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use num_bigint::BigUint;

use super::Letter;
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, Set, id, insert_maximal};

id! {
    /// A language in a [`Dag`].
    NodeId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Optional(Letter),
    /// All words over a sorted, nonempty set of letters.
    Star(Arc<[Letter]>),
    Concat(Arc<[NodeId]>),
    Union(Arc<[NodeId]>),
    /// At most this many copies, and the count is at least two.
    Repeat(NodeId, BigUint),
}

impl Node {
    pub(crate) fn children(&self) -> &[NodeId] {
        match self {
            Self::Optional(_) | Self::Star(_) => &[],
            Self::Concat(parts) | Self::Union(parts) => parts,
            Self::Repeat(part, _) => std::slice::from_ref(part),
        }
    }

    pub(crate) fn letters(&self) -> &[Letter] {
        match self {
            Self::Optional(letter) => std::slice::from_ref(letter),
            Self::Star(letters) => letters,
            _ => &[],
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Info {
    /// The number of atoms when written flat, saturating.
    weight: u64,
    /// The same with each repeat written once.
    written: u64,
    /// One more than the greatest letter below [`Dag::FIRST_HOLE`].
    letter_bound: u32,
    /// One more than the index of the last hole.
    holes: u32,
    /// The most bits that the counts along one path down from the node have together.
    count_bits: u64,
    /// One bit for each letter, and for each letter under a star. Letters count up from bit 0 and holes down from 63.
    letters: u64,
    starred: u64,
}

/// A counter that a shared DAG can add to. A copy starts from zero.
#[derive(Debug, Default)]
struct Work(AtomicUsize);

impl Clone for Work {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Dag {
    nodes: Interner<Node>,
    info: Vec<Info>,
    letter_sets: Map<NodeId, Arc<[Letter]>>,

    /// The work of the constructors that no budget has been charged for yet.
    unpaid: Work,
}

/// Concatenations and unions up to this length are spliced into their parents and compared pairwise.
const SHORT: usize = 24;
/// Splicing a concatenation with more written atoms would cost more sharing than its simplifications are worth.
const LIGHT: u64 = 64;
/// Larger counts stay nested, as repeats of repeats, so that a long chain of doublings takes linear space.
const MERGED_BITS: u64 = 1024;
/// The greatest count that is written has this many bits, nested repeats multiplied out.
const COUNT_BITS: u64 = 1 << 20;

impl Default for Dag {
    fn default() -> Self {
        let mut dag =
            Self { nodes: Interner::default(), info: Vec::new(), letter_sets: Map::default(), unpaid: Work::default() };
        dag.intern(Node::Union(Arc::from([])));
        dag.intern(Node::Concat(Arc::from([])));
        dag
    }
}

impl Dag {
    pub(crate) const EMPTY: NodeId = NodeId(0);
    pub(crate) const EPSILON: NodeId = NodeId(1);
    /// What to report of a language that is not [writable](Self::is_writable).
    pub(crate) const COUNT_TOO_LARGE: Stop = Stop::TooLarge("a count has more than a million bits");
    /// Letters from here on are holes: the parameters of a function on languages.
    pub(crate) const FIRST_HOLE: u32 = 1 << 31;

    pub(crate) fn hole(index: usize) -> Letter {
        Letter(Self::FIRST_HOLE + index as u32)
    }

    pub(crate) fn hole_index(letter: Letter) -> Option<usize> {
        letter.0.checked_sub(Self::FIRST_HOLE).map(|index| index as usize)
    }

    pub(crate) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    pub(crate) fn weight(&self, id: NodeId) -> u64 {
        self.info[id].weight
    }

    pub(crate) fn letter_bound(&self, id: NodeId) -> u32 {
        self.info[id].letter_bound
    }

    pub(crate) fn has_hole(&self, id: NodeId) -> bool {
        self.info[id].holes > 0
    }

    pub(crate) fn holes(&self, id: NodeId) -> usize {
        self.info[id].holes as usize
    }

    /// The numbers of the holes that occur in a summary.
    pub(crate) fn used_holes(&mut self, id: NodeId) -> Vec<usize> {
        self.letters(id).iter().filter_map(|&letter| Self::hole_index(letter)).collect()
    }

    /// Whether `big` has each letter of `small`, and each of its starred letters under a star, if their bits tell.
    pub(crate) fn has_letters_of(&self, big: NodeId, small: NodeId) -> Option<bool> {
        let big = &self.info[big];
        let small = &self.info[small];
        if small.letters & !big.letters != 0
            || small.starred & !big.starred != 0
            || small.letter_bound > big.letter_bound
        {
            return Some(false);
        }
        (big.letter_bound + big.holes.max(small.holes) <= 64).then_some(true)
    }

    /// What a node repeats and how often, with repeats of repeats multiplied out.
    pub(crate) fn as_power(&self, mut id: NodeId) -> (NodeId, BigUint) {
        let mut counts = Vec::new();
        while let Node::Repeat(part, count) = self.node(id) {
            id = *part;
            counts.push(count.clone());
        }
        // Numbers of like length are multiplied first. One after another, a thousand long counts would take quadratic time.
        let total = counts.into_iter().tree_reduce(|left, right| left * right).unwrap_or_else(|| 1u8.into());
        self.note_work((total.bits() / 4) as u32);
        (id, total)
    }

    /// The most bits that a count in a language has, with repeats of repeats multiplied out.
    pub(super) fn count_bits(&self, id: NodeId) -> u64 {
        self.info[id].count_bits
    }

    /// Whether every count is small enough to write. The constructors are exact either way.
    pub(crate) fn is_writable(&self, id: NodeId) -> bool {
        self.info[id].count_bits <= COUNT_BITS
    }

    pub(super) fn note_work(&self, amount: u32) {
        self.unpaid.0.store(self.unpaid.0.load(Ordering::Relaxed) + amount as usize, Ordering::Relaxed);
    }

    /// Charges a budget for what has been built since the last charge.
    pub(crate) fn charge(&mut self, budget: &Budget) -> Result<(), Stop> {
        budget.spend(1 + std::mem::take(self.unpaid.0.get_mut()) / 4)
    }

    /// The node as it is, without simplification.
    pub(super) fn intern(&mut self, node: Node) -> NodeId {
        self.note_work(12 + 2 * (node.children().len() + node.letters().len()) as u32);
        let (index, new) = self.nodes.insert_full(node);
        if new {
            let node = &self.nodes[index];
            let atoms = node.letters().len() as u64;
            let mut info = Info { weight: atoms, written: atoms, ..Info::default() };
            for &letter in node.letters() {
                match Self::hole_index(letter) {
                    Some(index) => {
                        (info.holes, info.letters) = (index as u32 + 1, info.letters | 1 << (63 - index % 64))
                    }
                    None => (info.letter_bound, info.letters) = (letter.0 + 1, info.letters | 1 << (letter.0 % 64)),
                }
            }
            info.starred = if matches!(node, Node::Star(_)) { info.letters } else { 0 };
            for &child in node.children() {
                info.weight = info.weight.saturating_add(self.info[child].weight);
                info.written = info.written.saturating_add(self.info[child].written);
                info.letter_bound = info.letter_bound.max(self.info[child].letter_bound);
                info.holes = info.holes.max(self.info[child].holes);
                info.letters |= self.info[child].letters;
                info.starred |= self.info[child].starred;
                info.count_bits = info.count_bits.max(self.info[child].count_bits);
            }
            if let Node::Repeat(_, count) = node {
                info.count_bits += count.bits();
                info.weight = info.weight.saturating_mul(u64::try_from(count).unwrap_or(u64::MAX));
            }
            self.info.push(info);
        }
        NodeId::new(index)
    }

    pub(crate) fn optional(&mut self, letter: Letter) -> NodeId {
        self.intern(Node::Optional(letter))
    }

    /// At most one of some letters.
    pub(crate) fn one_of(&mut self, letters: impl IntoIterator<Item = Letter>) -> NodeId {
        let members: Vec<NodeId> = sorted_set(letters).into_iter().map(|letter| self.optional(letter)).collect();
        self.alternatives(&sorted_set(members))
    }

    /// The letters, if the node is at most one of them.
    pub(crate) fn single_letters(&self, id: NodeId) -> Option<Vec<Letter>> {
        let letter = |id: &NodeId| if let Node::Optional(letter) = self.node(*id) { Some(*letter) } else { None };
        match self.node(id) {
            Node::Union(members) if !members.is_empty() => {
                members.iter().map(letter).collect::<Option<Vec<_>>>().map(sorted_set)
            }
            _ => letter(&id).map(|letter| vec![letter]),
        }
    }

    pub(crate) fn star(&mut self, letters: impl IntoIterator<Item = Letter>) -> NodeId {
        let letters = sorted_set(letters);
        if letters.is_empty() { Self::EPSILON } else { self.intern(Node::Star(letters.into())) }
    }

    /// The star of the union of some languages.
    pub(crate) fn star_of(&mut self, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        let mut letters = Vec::new();
        for part in sorted_set(parts) {
            letters.extend_from_slice(&self.letters(part));
        }
        self.star(letters)
    }

    pub(crate) fn repeat(&mut self, part: NodeId, count: BigUint) -> NodeId {
        match (self.node(part), count.bits()) {
            (_, 0) => Self::EPSILON,
            _ if part == Self::EMPTY || part == Self::EPSILON => Self::EPSILON,
            (_, 1) | (Node::Star(_), _) => part,
            (Node::Repeat(inner, times), bits) if bits + times.bits() <= MERGED_BITS => {
                self.repeat(*inner, times * count)
            }
            _ => self.intern(Node::Repeat(part, count)),
        }
    }

    pub(crate) fn concat(&mut self, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        let parts: Vec<NodeId> = parts.into_iter().filter(|&part| part != Self::EPSILON).collect();
        if parts.contains(&Self::EMPTY) {
            return Self::EMPTY;
        }
        let mut factors = Vec::new();
        for &part in &parts {
            match self.node(part) {
                Node::Concat(inner) if inner.len() <= SHORT && self.info[part].written <= LIGHT => {
                    inner.clone().iter().for_each(|&factor| self.push_factor(&mut factors, factor));
                }
                _ => self.push_factor(&mut factors, part),
            }
        }
        if factors.len() > SHORT {
            // Splicing would hide that long neighbours are equal.
            factors.clear();
            parts.iter().for_each(|&part| self.push_factor(&mut factors, part));
        }
        self.product(&factors)
    }

    /// The concatenation of nonempty factors as they are.
    pub(super) fn product(&mut self, factors: &[NodeId]) -> NodeId {
        if let [only] = factors { *only } else { self.intern(Node::Concat(factors.into())) }
    }

    /// Appends a factor, letting a star absorb its neighbour and equal neighbours become a repeat.
    pub(super) fn push_factor(&mut self, factors: &mut Vec<NodeId>, mut factor: NodeId) {
        while let Some(&last) = factors.last() {
            if self.absorbs(last, factor) {
                return;
            }
            if !self.absorbs(factor, last) {
                factor = match (self.base(last), self.base(factor)) {
                    _ if last == factor => self.repeat(factor, 2u8.into()),
                    (base, other) if base == other && self.count(last).bits() < MERGED_BITS => {
                        self.repeat(base, self.count(last) + self.count(factor))
                    }
                    _ => break,
                };
            }
            factors.pop();
        }
        factors.push(factor);
    }

    fn base(&self, id: NodeId) -> NodeId {
        if let Node::Repeat(part, _) = self.node(id) { *part } else { id }
    }

    fn count(&self, id: NodeId) -> BigUint {
        if let Node::Repeat(_, count) = self.node(id) { count.clone() } else { 1u8.into() }
    }

    fn absorbs(&self, star: NodeId, other: NodeId) -> bool {
        matches!(self.node(star), Node::Star(_)) && self.evidently_includes(star, other)
    }

    pub(crate) fn union(&mut self, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        let mut members = Vec::new();
        for part in parts {
            match self.node(part) {
                Node::Union(inner) if inner.len() <= SHORT => members.extend_from_slice(inner),
                _ => members.push(part),
            }
        }
        members = sorted_set(members);
        if members.len() > 1 {
            members.retain(|&member| member != Self::EPSILON);
        }
        let stars = members.iter().copied().filter(|&member| matches!(self.node(member), Node::Star(_)));
        if let Some(widest) = stars.max_by_key(|&star| self.weight(star)).filter(|_| members.len() > 2 * SHORT) {
            members.retain(|&member| member == widest || !self.evidently_includes(widest, member));
        }
        if members.len() <= 2 * SHORT {
            for member in std::mem::take(&mut members) {
                insert_maximal(&mut members, member, |&big, &small| self.evidently_includes(big, small));
            }
        }
        self.alternatives(&members)
    }

    /// The union of nonempty members as they are.
    pub(super) fn alternatives(&mut self, members: &[NodeId]) -> NodeId {
        if let [only] = members { *only } else { self.intern(Node::Union(members.into())) }
    }

    /// The nodes below `root`, itself included, children first.
    pub(crate) fn below(&self, root: NodeId) -> Vec<NodeId> {
        self.below_where(root, |_| true)
    }

    /// Like [`below`](Self::below), but only the nodes that pass a test are taken apart.
    pub(crate) fn below_where(&self, root: NodeId, enter: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        let mut seen = Set::from_iter([root]);
        let mut found = vec![root];
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            found.extend(self.node(id).children().iter().filter(|&&child| enter(id) && seen.insert(child)));
            next += 1;
        }
        found.sort_unstable();
        found
    }

    /// The alternatives of a language that are not unions themselves.
    pub(crate) fn members(&self, root: NodeId) -> Interner<NodeId> {
        let mut members = Interner::from_iter([root]);
        let mut next = 0;
        while let Some(&id) = members.get_index(next) {
            if let Node::Union(parts) = self.node(id) {
                members.extend(parts.iter());
            }
            next += 1;
        }
        members.retain(|&id| !matches!(self.node(id), Node::Union(_)));
        members
    }

    /// The letters of an atom, or of a node that has been asked for them before.
    pub(super) fn known_letters(&self, id: NodeId) -> Option<&[Letter]> {
        Some(self.node(id).letters())
            .filter(|child_letters| !child_letters.is_empty())
            .or_else(|| self.letter_sets.get(&id).map(|set| &**set))
    }

    /// The letters that occur in the language, sorted.
    pub(crate) fn letters(&mut self, root: NodeId) -> Arc<[Letter]> {
        if let Some(known) = self.letter_sets.get(&root) {
            return known.clone();
        }
        let mut letters = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            if let Some(known) = self.letter_sets.get(&id) {
                letters.extend_from_slice(known);
            } else {
                letters.extend_from_slice(self.node(id).letters());
                stack.extend(self.node(id).children().iter().filter(|&&child| seen.insert(child)));
            }
        }
        self.note_work((4 * seen.len() + letters.len()) as u32);
        self.letter_sets.entry(root).or_insert(sorted_set(letters).into()).clone()
    }
}

pub(super) fn sorted_set<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items.dedup();
    items
}
