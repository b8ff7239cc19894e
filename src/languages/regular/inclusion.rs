//! A quick, one-sided inclusion test on DAG nodes, for the constructors.
//!
//! To test `a? b? a?` against `(a|b)* c?`, the star takes all three factors, and none is left over.
//!
//! The smaller language is read as a list of factors, and the larger one consumes as many of them as it can, from
//! left to right. Each step consumes only what it includes, so `true` is always right. The work is capped, so
//! `false` means nothing.

use smallvec::SmallVec;

use super::{Dag, Node, NodeId};
use crate::base::support::is_subset;

const WORK: u32 = 256;
/// A language is not split further once it has this many factors.
const FACTORS: usize = 32;
/// Repeats up to this count are written out.
const UNROLLED: usize = 8;

type Factors = SmallVec<[NodeId; 16]>;

struct Test<'a> {
    dag: &'a Dag,
    work: u32,
}

impl Dag {
    pub(crate) fn evidently_includes(&self, big: NodeId, small: NodeId) -> bool {
        let mut test = Test { dag: self, work: WORK };
        let included = test.includes(big, small);
        self.note_work(WORK - test.work);
        included
    }
}

impl Test<'_> {
    fn work(&mut self) -> bool {
        self.work = self.work.saturating_sub(1);
        self.work > 0
    }

    fn includes(&mut self, big: NodeId, small: NodeId) -> bool {
        let dag = self.dag;
        if big == small || small == Dag::EMPTY || big == Dag::EMPTY || small == Dag::EPSILON {
            return big != Dag::EMPTY || small == Dag::EMPTY;
        }
        if dag.has_letters_of(big, small) == Some(false) || !self.work() {
            return false;
        }
        match (dag.node(big), dag.node(small)) {
            (Node::Star(_), _) => self.uses_only(small, big),
            (Node::Optional(_), _) => false,
            (_, Node::Union(members)) => members.iter().all(|&member| self.includes(big, member)),
            (Node::Repeat(a, m), Node::Repeat(b, n)) if m >= n && self.includes(*a, *b) => true,
            _ => {
                let mut factors = Factors::new();
                self.factorize(small, &mut factors);
                self.consume(big, &factors) == factors.len()
            }
        }
    }

    fn uses_only(&mut self, id: NodeId, star: NodeId) -> bool {
        self.dag.has_letters_of(star, id).unwrap_or_else(|| match self.dag.known_letters(id) {
            Some(used) => self.work() && is_subset(used, self.dag.node(star).letters()),
            None => self.work() && self.dag.node(id).children().iter().all(|&child| self.uses_only(child, star)),
        })
    }

    fn factorize(&mut self, id: NodeId, factors: &mut Factors) {
        match self.dag.node(id) {
            _ if factors.len() >= FACTORS => factors.push(id),
            Node::Concat(parts) if parts.len() <= FACTORS && self.work() => {
                parts.iter().for_each(|&part| self.factorize(part, factors));
            }
            Node::Repeat(part, count) if self.work() => match usize::try_from(count) {
                Ok(count) if count <= UNROLLED => (0..count).for_each(|_| self.factorize(*part, factors)),
                _ => factors.push(id),
            },
            _ => factors.push(id),
        }
    }

    /// A number of leading factors whose product lies in `big`.
    fn consume(&mut self, big: NodeId, factors: &[NodeId]) -> usize {
        let Some(&first) = factors.first() else { return 0 };
        let node = self.dag.node(big);
        if let Node::Star(_) = node {
            return factors.iter().take_while(|&&factor| self.uses_only(factor, big)).count();
        }
        if big == first {
            return 1;
        }
        if matches!(node, Node::Optional(_)) || self.dag.has_letters_of(big, first) == Some(false) || !self.work() {
            return 0;
        }
        let mut taken = 0;
        match node {
            Node::Union(members) => {
                for &member in members.iter() {
                    if !self.work() {
                        break;
                    }
                    taken = taken.max(self.consume(member, factors));
                }
            }
            Node::Concat(parts) => {
                for &part in parts.iter() {
                    if taken == factors.len() || !self.work() {
                        break;
                    }
                    taken += self.consume(part, &factors[taken..]);
                }
            }
            Node::Repeat(part, count) => {
                for _ in 0..usize::try_from(count).unwrap_or(usize::MAX) {
                    match self.consume(*part, &factors[taken..]) {
                        0 => break,
                        more => taken += more,
                    }
                }
            }
            Node::Optional(_) | Node::Star(_) => {}
        }
        let whole = matches!(self.dag.node(first), Node::Union(_));
        if taken == 0 && whole { usize::from(self.includes(big, first)) } else { taken }
    }
}
