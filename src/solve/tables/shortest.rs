//! Context-free grammars in binary form, and their shortest words by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::budget::{Budget, Stop};
use crate::base::support::id;
use crate::languages::regular::{LONGEST, Letter, TOO_LONG, Word};
use crate::languages::scheme::{Grammar, Head};

id! {
    /// A nonterminal of a [`BinaryGrammar`].
    PartId
}

#[derive(Clone, Debug)]
pub(crate) enum Part {
    Empty,
    Letter(Letter),
    Pair(PartId, PartId),
    Any(Vec<PartId>),
}

/// Part 0 is the start.
pub(crate) struct BinaryGrammar(pub(crate) Vec<Part>);

impl BinaryGrammar {
    pub(crate) fn new(scheme: &Grammar) -> Self {
        let mut parts = vec![Part::Empty; scheme.rules.len()];
        for (id, rule) in scheme.rule_ids().zip(&scheme.rules) {
            let mut add = |part: Part| {
                parts.push(part);
                PartId::new(parts.len() - 1)
            };
            let mut images: Vec<PartId> = Vec::new();
            for term in &rule.terms {
                let args = term.args.iter().map(|&arg| images[arg]);
                images.push(match term.head {
                    Head::Call(callee) => PartId(callee.0),
                    Head::Letter(letter) => add(Part::Letter(letter)),
                    Head::Join => {
                        args.reduce(|left, right| add(Part::Pair(left, right))).unwrap_or_else(|| add(Part::Empty))
                    }
                    Head::Choice | Head::Param(_) => add(Part::Any(args.collect())),
                });
            }
            parts[id] = Part::Any(vec![images[rule.root()]]);
        }
        Self(parts)
    }

    /// For each part that has a word: the length of its shortest, and for a choice the alternative that gives it.
    pub(super) fn shortest(&self, budget: &Budget) -> Result<Vec<Option<(u64, PartId)>>, Stop> {
        let mut users: Vec<Vec<PartId>> = vec![Vec::new(); self.0.len()];
        // Each entry is a length, a part, and for a choice the alternative that has this length.
        let mut heap: BinaryHeap<Reverse<(u64, PartId, PartId)>> = BinaryHeap::new();
        for (id, part) in (0..).map(PartId).zip(&self.0) {
            match part {
                Part::Empty => heap.push(Reverse((0, id, id))),
                Part::Letter(_) => heap.push(Reverse((1, id, id))),
                Part::Pair(left, right) => [left, right].into_iter().for_each(|&child| users[child].push(id)),
                Part::Any(children) => children.iter().for_each(|&child| users[child].push(id)),
            }
        }
        let mut best: Vec<Option<(u64, PartId)>> = vec![None; self.0.len()];
        while let Some(Reverse((length, id, choice))) = heap.pop() {
            budget.spend(2)?;
            if best[id].is_none() {
                best[id] = Some((length, choice));
                for &user in &users[id] {
                    let total = match self.0[user] {
                        Part::Pair(left, right) => best[left].zip(best[right]).map(|(a, b)| a.0.saturating_add(b.0)),
                        _ => Some(length),
                    };
                    heap.extend(total.map(|total| Reverse((total, user, id))));
                }
            }
        }
        Ok(best)
    }

    pub(crate) fn shortest_word(&self, budget: &Budget) -> Result<Option<Word>, Stop> {
        let best = self.shortest(budget)?;
        match best[0] {
            None => return Ok(None),
            Some((length, _)) if length > LONGEST as u64 => return Err(TOO_LONG),
            Some(_) => {}
        }
        let (mut word, mut stack) = (Word::new(), vec![PartId(0)]);
        while let Some(id) = stack.pop() {
            budget.spend(1)?;
            match (&self.0[id], best[id]) {
                (_, None | Some((0, _))) | (Part::Empty, _) => {}
                (Part::Letter(letter), _) => word.push(*letter),
                (Part::Pair(left, right), _) => stack.extend([*right, *left]),
                (Part::Any(_), Some((_, choice))) => stack.push(choice),
            }
        }
        Ok(Some(word))
    }
}
