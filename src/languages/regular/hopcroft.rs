//! Hopcroft's algorithm, on flat arrays.
//!
//! It starts with two blocks, the states that accept and the others. A block is split when some letter leads only some
//! of its states into another block. The states that are never parted have the same language.

use std::ops::Range;

use super::State;
use crate::base::budget::{Budget, Stop};

/// Each block is a stretch of one array, with its marked states first.
struct Partition {
    states: Vec<u32>,
    places: Vec<usize>,
    block_of: Vec<u32>,
    /// Each block's stretch, and the number of its marked states.
    blocks: Vec<(Range<usize>, usize)>,
    touched: Vec<usize>,
}

impl Partition {
    /// A state is marked at most once between two splits.
    fn mark(&mut self, state: u32) {
        let block = self.block_of[state as usize] as usize;
        let (stretch, marked) = &mut self.blocks[block];
        let from = self.places[state as usize];
        let to = stretch.start + *marked;
        self.touched.extend((*marked == 0).then_some(block));
        *marked += 1;
        self.states.swap(from, to);
        self.places[self.states[from] as usize] = from;
        self.places[state as usize] = to;
    }

    /// Parts the marked states of each block from the others. The smaller part becomes a new block.
    fn split(&mut self) {
        while let Some(block) = self.touched.pop() {
            let (Range { start, end }, marked) = std::mem::take(&mut self.blocks[block]);
            let first = start..start + marked;
            let second = start + marked..end;
            let (small, large) = if first.len() <= second.len() { (first, second) } else { (second, first) };
            self.blocks[block].0 = large;
            if !small.is_empty() {
                self.states[small.clone()]
                    .iter()
                    .for_each(|&state| self.block_of[state as usize] = self.blocks.len() as u32);
                self.blocks.push((small, 0));
            }
        }
    }
}

/// For each state of a complete automaton, a number that it shares with the states that have its language.
pub(super) fn equivalent_states(table: &[State], accepting: &[bool], budget: &Budget) -> Result<Vec<u32>, Stop> {
    let count = accepting.len();
    let letters = table.len() / accepting.len();
    budget.spend(count + table.len())?;
    // The moves into each state by each letter, as linked lists of places in the table.
    let mut first = vec![usize::MAX; table.len()];
    let mut next = Vec::with_capacity(table.len());
    for (place, to) in table.iter().enumerate() {
        next.push(std::mem::replace(&mut first[to.index() * letters + place % letters], place));
    }
    let states = (0..count as u32).collect();
    let places = (0..count).collect();
    let mut partition =
        Partition { states, places, block_of: vec![0; count], blocks: vec![(0..count, 0)], touched: Vec::new() };
    (0..count as u32).filter(|&state| accepting[state as usize]).for_each(|state| partition.mark(state));
    partition.split();
    let mut splitter = 1;
    let mut members = Vec::new();
    while let Some((stretch, _)) = partition.blocks.get(splitter) {
        partition.states[stretch.clone()].clone_into(&mut members);
        budget.spend(1 + members.len() * letters / 2)?;
        for letter in 0..letters {
            for &member in &members {
                let mut place = first[member as usize * letters + letter];
                while let Some(&after) = next.get(place) {
                    partition.mark((place / letters) as u32);
                    place = after;
                }
            }
            partition.split();
        }
        splitter += 1;
    }
    Ok(partition.block_of)
}
