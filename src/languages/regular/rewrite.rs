//! Rebuilding DAG nodes with other letters: substitution, and copying between DAGs.
//!
//! Putting `b? c?` for `a` in `a* d?` gives `(b|c)* d?`.

use super::{Dag, Letter, Node, NodeId};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Map, deep};

impl Dag {
    /// Replaces the letters from `first` on by nonempty languages, as far as `images` goes.
    pub(crate) fn substitute(
        &mut self,
        root: NodeId,
        first: Letter,
        images: &[NodeId],
        budget: &Budget,
    ) -> Result<NodeId, Stop> {
        self.substitute_below(root, (first, images), &mut Map::default(), budget)
    }

    fn substitute_below(
        &mut self,
        id: NodeId,
        (first, images): (Letter, &[NodeId]),
        done: &mut Map<NodeId, NodeId>,
        budget: &Budget,
    ) -> Result<NodeId, Stop> {
        if !self.has_hole(id) && self.letter_bound(id) <= first.0 {
            return Ok(id);
        }
        if let Some(&known) = done.get(&id) {
            return Ok(known);
        }
        let node = self.node(id).clone();
        let mut parts = Vec::new();
        for &child in node.children() {
            parts.push(deep(|| self.substitute_below(child, (first, images), done, budget))?);
        }
        for &letter in node.letters() {
            let replacement = letter.0.checked_sub(first.0).and_then(|offset| images.get(offset as usize).copied());
            parts.push(replacement.unwrap_or_else(|| self.optional(letter)));
        }
        let result = self.rebuild(&node, parts);
        done.insert(id, result);
        self.charge(budget).map(|()| result)
    }

    /// A node like `node`, with new languages for its letters or children.
    fn rebuild(&mut self, node: &Node, parts: Vec<NodeId>) -> NodeId {
        match node {
            Node::Optional(_) => parts[0],
            Node::Star(_) => self.star_of(parts),
            Node::Concat(_) => self.concat(parts),
            Node::Union(_) => self.union(parts),
            Node::Repeat(_, count) => self.repeat(parts[0], count.clone()),
        }
    }

    /// A writable language above this one if `up`, and otherwise below it.
    pub(crate) fn rounded(&mut self, id: NodeId, up: bool) -> NodeId {
        self.round_below(id, up, &mut Map::default())
    }

    fn round_below(&mut self, id: NodeId, up: bool, done: &mut Map<NodeId, NodeId>) -> NodeId {
        if self.is_writable(id) {
            return id;
        }
        if let Some(&known) = done.get(&id) {
            return known;
        }
        let node = self.node(id).clone();
        let parts: Vec<NodeId> =
            node.children().iter().map(|&part| deep(|| self.round_below(part, up, done))).collect();
        let result = match self.rebuild(&node, parts.clone()) {
            whole if self.is_writable(whole) => whole,
            whole if up => self.star_of([whole]),
            _ => parts[0],
        };
        *done.entry(id).or_insert(result)
    }

    /// Copies a language from another DAG.
    pub(crate) fn import(&mut self, other: &Self, root: NodeId) -> NodeId {
        self.import_coarsely(other, root, u64::MAX)
    }

    /// Like [`import`](Self::import), but each part that is heavier than `limit` grows to the star of its letters.
    pub(crate) fn import_coarsely(&mut self, other: &Self, root: NodeId, limit: u64) -> NodeId {
        self.import_with(other, root, limit, Self::optional)
    }

    /// Like [`import`](Self::import), with a nonempty language for each letter.
    pub(crate) fn import_as(&mut self, other: &Self, root: NodeId, images: &[NodeId]) -> NodeId {
        self.import_with(other, root, u64::MAX, |_, letter| images[letter])
    }

    fn import_with(
        &mut self,
        other: &Self,
        root: NodeId,
        limit: u64,
        image: impl Fn(&mut Self, Letter) -> NodeId,
    ) -> NodeId {
        let mut copies: Map<NodeId, NodeId> = Map::default();
        for id in other.below(root) {
            let node = other.node(id);
            let mut parts: Vec<NodeId> = node.children().iter().map(|child| copies[child]).collect();
            parts.extend(node.letters().iter().map(|&letter| image(self, letter)));
            let copy = self.rebuild(node, parts);
            copies.insert(id, if self.weight(copy) > limit { self.star_of([copy]) } else { copy });
        }
        copies[&root]
    }
}
