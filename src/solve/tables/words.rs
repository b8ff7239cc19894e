//! The first words of a grammar, by length and then alphabetically.
//!
//! For `S -> a S b | c`, the word `c` of `S` makes `a c b` a candidate, and that makes `a a c b b` one.
//!
//! Concatenation keeps that order on both sides, so the first k words of the start are made from the first k of each
//! part. Candidates leave a queue in the order of the shortest whole word that could hold them. Within one part that
//! is the order of the words, and no candidate comes before those that it is made from.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::shortest::shortest;
use crate::base::budget::{Budget, Stop};
use crate::languages::regular::Word;
use crate::languages::scheme::{BinaryGrammar, Part, PartId};

/// A word that a part may have.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The length of the shortest whole word that holds it.
    total: u64,
    length: usize,
    word: Word,
    part: PartId,
    /// For a pair, the numbers of the words of its halves.
    halves: (usize, usize),
}

pub(crate) struct WordTable<'a> {
    grammar: &'a BinaryGrammar,
    /// The most words that a part keeps.
    count: usize,
    /// For each part, the fewest letters around it in a whole word.
    around: Vec<Option<u64>>,
    users: Vec<Vec<PartId>>,
    words: Vec<Vec<Word>>,
    queue: BinaryHeap<Reverse<Candidate>>,
    /// For each pair, the words of its left half that wait for the next word of its right half.
    waiting: Vec<Vec<usize>>,
}

impl<'a> WordTable<'a> {
    pub(crate) fn new(grammar: &'a BinaryGrammar, count: usize, budget: &Budget) -> Result<Self, Stop> {
        let shortest = shortest(grammar, budget)?;
        let parts = grammar.0.len();
        let mut around = vec![None; parts];
        let mut users = vec![Vec::new(); parts];
        let mut heap = BinaryHeap::from([Reverse((0u64, PartId(0)))]);
        while let Some(Reverse((letters, id))) = heap.pop() {
            budget.spend(2)?;
            if around[id].is_some() || shortest[id].is_none() {
                continue;
            }
            around[id] = Some(letters);
            let least = |part: PartId| shortest[part].map_or(0, |(length, _)| length);
            let children = match &grammar.0[id] {
                Part::Pair(left, right) => vec![(*left, least(*right)), (*right, least(*left))],
                Part::Any(children) => children.iter().map(|&child| (child, 0)).collect(),
                _ => Vec::new(),
            };
            for (child, beside) in children {
                heap.push(Reverse((letters.saturating_add(beside), child)));
                if users[child].last() != Some(&id) {
                    users[child].push(id);
                }
            }
        }
        let words = vec![Vec::new(); parts];
        let waiting = vec![Vec::new(); parts];
        let mut table = Self { grammar, count, around, users, words, queue: BinaryHeap::new(), waiting };
        for (id, part) in (0..).map(PartId).zip(&grammar.0) {
            match part {
                Part::Empty => table.offer(id, Word::new(), (0, 0)),
                Part::Letter(letter) => table.offer(id, vec![*letter], (0, 0)),
                _ => {}
            }
        }
        Ok(table)
    }

    fn offer(&mut self, part: PartId, word: Word, halves: (usize, usize)) {
        if let Some(around) = self.around[part].filter(|_| self.words[part].len() < self.count) {
            let total = around.saturating_add(word.len() as u64);
            let length = word.len();
            self.queue.push(Reverse(Candidate { total, length, word, part, halves }));
        }
    }

    /// Offers two words of a pair's halves, now or as soon as the right one is there.
    fn offer_halves(&mut self, pair: PartId, (first, second): (usize, usize)) {
        let Part::Pair(left, right) = self.grammar.0[pair] else { return };
        match self.words[right].get(second) {
            Some(end) => self.offer(pair, [&self.words[left][first][..], end].concat(), (first, second)),
            None => self.waiting[pair].push(first),
        }
    }

    /// The next word of the start, if it has at most `length` letters.
    pub(crate) fn next(&mut self, length: usize, budget: &Budget) -> Result<Option<Word>, Stop> {
        while self.queue.peek().is_some_and(|next| next.0.total <= length as u64)
            && let Some(Reverse(Candidate { word, part, halves, .. })) = self.queue.pop()
        {
            budget.spend(4 + word.len() / 16)?;
            let number = self.words[part].len();
            if number == self.count {
                continue;
            }
            self.offer_halves(part, (halves.0, halves.1 + 1));
            if self.words[part].last() == Some(&word) {
                continue;
            }
            self.words[part].push(word.clone());
            for at in 0..self.users[part].len() {
                let user = self.users[part][at];
                let Part::Pair(left, right) = self.grammar.0[user] else {
                    self.offer(user, word.clone(), (0, 0));
                    continue;
                };
                if right == part {
                    std::mem::take(&mut self.waiting[user])
                        .into_iter()
                        .for_each(|first| self.offer_halves(user, (first, number)));
                }
                if left == part {
                    self.offer_halves(user, (number, 0));
                }
            }
            if part == PartId(0) {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }

    /// Whether there may be words that have not been given.
    pub(crate) fn has_more(&self) -> bool {
        !self.queue.is_empty()
    }
}
