//! The maximal counts of letters in the closure of a slice, read off its DAG without listing ideals.
//!
//! `(a? | b?) (a? | b?)` has four ideals, and three vectors: two `a`, one of each, and two `b`. A star counts as ω.

use std::rc::Rc;

use super::slice::Shape;
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Map, insert_maximal};
use crate::languages::net::{Bag, OMEGA};
use crate::languages::regular::{Letter, Node, NodeId, Word};
use crate::languages::scheme::{Form, WordScheme};
use crate::solve::closure::closure_of;
use crate::solve::engine::Engine;
use crate::solve::net::TOO_MANY;

/// The most that runs with one end can post.
pub(super) struct Vector {
    pub(super) end: usize,
    pub(super) counts: Bag,
    /// An ideal that has those counts, as a place among the pieces.
    order: usize,
    pieces: Rc<[Piece]>,
}

enum Piece {
    /// The letters, and the most of each.
    Atom(Bag),
    Pair(usize, usize),
}

/// Counts, each with its piece.
type Family = Vec<(Bag, usize)>;

struct Reader<'a> {
    pieces: Vec<Piece>,
    budget: &'a Budget,
}

pub(super) fn maximal(shape: &Shape, engine: Engine, budget: &Budget) -> Result<Vec<Vector>, Stop> {
    let set = closure_of(&Form::Paths(WordScheme::new(shape.scheme())), engine, budget, &mut |_| {}).exact()?;
    let mut reader = Reader { pieces: vec![Piece::Atom(Bag::default())], budget };
    let mut families = Map::<NodeId, Family>::default();
    for id in set.dag.below(set.root) {
        let node = set.dag.node(id);
        let mut family = vec![(Bag::default(), 0)];
        match node {
            Node::Optional(_) | Node::Star(_) => {
                let count = if matches!(node, Node::Star(_)) { OMEGA } else { 1 };
                family[0] = (node.letters().iter().map(|letter| (letter.0, count)).collect(), reader.pieces.len());
                reader.pieces.push(Piece::Atom(family[0].0.clone()));
            }
            Node::Concat(parts) => {
                family = parts.iter().try_fold(family, |start, part| reader.product(&start, &families[part]))?
            }
            Node::Union(parts) => {
                family.clear();
                parts
                    .iter()
                    .flat_map(|part| &families[part])
                    .try_for_each(|member| reader.keep(&mut family, member.clone()))?;
            }
            Node::Repeat(part, count) => {
                for bit in (0..count.bits()).rev() {
                    family = reader.product(&family, &family)?;
                    if count.bit(bit) {
                        family = reader.product(&family, &families[part])?;
                    }
                }
            }
        }
        families.insert(id, family);
    }
    // A word without an end is that of a run which exits the program.
    let pieces: Rc<[Piece]> = reader.pieces.into();
    let with_end = |(counts, order): (Bag, usize)| {
        let end = counts.iter().map(|entry| entry.0 as usize).find(|&letter| shape.ends[letter])?;
        Some(Vector { end, counts, order, pieces: pieces.clone() })
    };
    Ok(families.remove(&set.root).unwrap_or_default().into_iter().filter_map(with_end).collect())
}

impl Reader<'_> {
    fn keep(&self, family: &mut Family, member: (Bag, usize)) -> Result<(), Stop> {
        insert_maximal(family, member, |big, small| big.0.includes(&small.0));
        self.budget.spend(2 + family.len())
    }

    fn product(&mut self, left: &Family, right: &Family) -> Result<Family, Stop> {
        let mut family = Family::new();
        for (start, end) in itertools::iproduct!(left, right) {
            self.pieces.push(Piece::Pair(start.1, end.1));
            self.keep(&mut family, (start.0.clone().plus(&end.0).ok_or(TOO_MANY)?, self.pieces.len() - 1))?;
        }
        Ok(family)
    }
}

impl Vector {
    /// A word of the closure with just these counts, which must be finite and no greater than those of the vector.
    pub(super) fn word(&self, mut wanted: Bag, budget: &Budget) -> Result<Word, Stop> {
        let mut word = Word::new();
        let mut pending = vec![self.order];
        while let Some(piece) = pending.pop().filter(|_| !wanted.is_empty()) {
            budget.spend(1)?;
            match &self.pieces[piece] {
                &Piece::Pair(start, end) => pending.extend([end, start]),
                Piece::Atom(counts) => {
                    for (letter, most) in counts.iter() {
                        let count = wanted.get(letter).min(most);
                        word.extend((0..count).map(|_| Letter(letter)));
                        wanted.set(letter, wanted.get(letter) - count);
                    }
                }
            }
        }
        Ok(word)
    }
}
