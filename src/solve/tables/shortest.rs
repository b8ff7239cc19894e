//! The shortest words of a grammar, by Knuth's generalisation of Dijkstra's algorithm.
//!
//! Parts are settled in the order of their lengths. In `S -> a S b | c`, the letters come first, then `S` by its second
//! alternative, and only then the pairs that hold `S`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::budget::{Budget, Stop};
use crate::languages::regular::{LONGEST, TOO_LONG, Word};
use crate::languages::scheme::{BinaryGrammar, Part, PartId};

/// For each part that has a word: the length of its shortest, and for a choice the alternative that gives it.
pub(super) fn shortest(grammar: &BinaryGrammar, budget: &Budget) -> Result<Vec<Option<(u64, PartId)>>, Stop> {
    let mut users: Vec<Vec<PartId>> = vec![Vec::new(); grammar.0.len()];
    // Each entry is a length, a part, and for a choice the alternative that has this length.
    let mut heap: BinaryHeap<Reverse<(u64, PartId, PartId)>> = BinaryHeap::new();
    for (id, part) in (0..).map(PartId).zip(&grammar.0) {
        match part {
            Part::Empty => heap.push(Reverse((0, id, id))),
            Part::Letter(_) => heap.push(Reverse((1, id, id))),
            Part::Pair(left, right) => [left, right].into_iter().for_each(|&child| users[child].push(id)),
            Part::Any(children) => children.iter().for_each(|&child| users[child].push(id)),
        }
    }
    let mut best: Vec<Option<(u64, PartId)>> = vec![None; grammar.0.len()];
    while let Some(Reverse((length, id, choice))) = heap.pop() {
        budget.spend(2)?;
        if best[id].is_none() {
            best[id] = Some((length, choice));
            for &user in &users[id] {
                let total = match grammar.0[user] {
                    Part::Pair(left, right) => best[left].zip(best[right]).map(|(a, b)| a.0.saturating_add(b.0)),
                    _ => Some(length),
                };
                heap.extend(total.map(|total| Reverse((total, user, id))));
            }
        }
    }
    Ok(best)
}

/// The length of the shortest word, or less if that does not fit the type.
pub(crate) fn shortest_length(grammar: &BinaryGrammar, budget: &Budget) -> Result<Option<u64>, Stop> {
    Ok(shortest(grammar, budget)?[0].map(|(length, _)| length))
}

pub(crate) fn shortest_word(grammar: &BinaryGrammar, budget: &Budget) -> Result<Option<Word>, Stop> {
    let best = shortest(grammar, budget)?;
    match best[0] {
        None => return Ok(None),
        Some((length, _)) if length > LONGEST as u64 => return Err(TOO_LONG),
        Some(_) => {}
    }
    let mut word = Word::new();
    let mut stack = vec![PartId(0)];
    while let Some(id) = stack.pop() {
        budget.spend(1)?;
        match (&grammar.0[id], best[id]) {
            (_, None | Some((0, _))) | (Part::Empty, _) => {}
            (Part::Letter(letter), _) => word.push(*letter),
            (Part::Pair(left, right), _) => stack.extend([*right, *left]),
            (Part::Any(_), Some((_, choice))) => stack.push(choice),
        }
    }
    Ok(Some(word))
}
