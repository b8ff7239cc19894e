//! Minimal automata of downward-closed languages, built bottom-up and shared like decision diagrams.
//!
//! Over the letters `a` and `b`, the state for `b*` has the row (nothing, itself), and that for `a? b*` has the row
//! (`b*`, `b*`).
//!
//! Residuals of such a language only shrink, so its automaton has no cycles but loops. A state is its row of
//! successors, in which a loop has a mark of its own. Two states with distinct successors are equal only if their rows
//! are, or if one is a successor of the other that loops where it leads to it. Both are tested when a state is made.

use super::{Dfa, Letter};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, deep, id};

id! {
    /// A state of a [`Diagram`]. It is greater than its other successors.
    Down
}

const EMPTY: Down = Down(0);
const ITSELF: Down = Down(u32::MAX);

pub(super) struct Diagram<'a> {
    letters: usize,
    /// The row of each state but the empty one, which all hold the empty word.
    rows: Interner<Box<[Down]>>,
    unions: Map<(Down, Down), Down>,
    budget: &'a Budget,
}

impl<'a> Diagram<'a> {
    pub(super) const EPSILON: Down = Down(1);

    pub(super) fn new(letters: usize, budget: &'a Budget) -> Self {
        Self { letters, rows: Interner::from_iter([vec![EMPTY; letters].into()]), unions: Map::default(), budget }
    }

    fn next(&self, state: Down, letter: usize) -> Down {
        match state.index().checked_sub(1).map_or(EMPTY, |row| self.rows[row][letter]) {
            ITSELF => state,
            next => next,
        }
    }

    fn make(&mut self, row: Box<[Down]>) -> Result<Down, Stop> {
        self.budget.spend(4 + self.letters / 2)?;
        let top = row.iter().copied().filter(|&next| next != ITSELF).max().unwrap_or(EMPTY);
        let same = |(letter, &next): (usize, &Down)| self.next(top, letter) == if next == ITSELF { top } else { next };
        if top != EMPTY && row.iter().enumerate().all(same) {
            return Ok(top);
        }
        Ok(Down::new(self.rows.insert_full(row).0 + 1))
    }

    /// At most one of some letters, or if `starred` any number of them, and then a language that is not empty.
    pub(super) fn prefixed(
        &mut self,
        letters: impl Iterator<Item = Letter>,
        starred: bool,
        rest: Down,
    ) -> Result<Down, Stop> {
        let mut row: Box<[Down]> = (0..self.letters).map(|letter| self.next(rest, letter)).collect();
        let changed = letters.map(|letter| row[letter.index()] = if starred { ITSELF } else { rest }).count();
        if changed == 0 { Ok(rest) } else { self.make(row) }
    }

    pub(super) fn union(&mut self, a: Down, b: Down) -> Result<Down, Stop> {
        let key = (a.min(b), a.max(b));
        if key.0 <= Self::EPSILON || a == b {
            return Ok(key.1);
        }
        if let Some(&known) = self.unions.get(&key) {
            return Ok(known);
        }
        self.budget.spend(self.letters)?;
        let mut row = Vec::with_capacity(self.letters);
        for letter in 0..self.letters {
            let p = self.next(a, letter);
            let q = self.next(b, letter);
            row.push(if (p, q) == (a, b) { ITSELF } else { deep(|| self.union(p, q))? });
        }
        let union = self.make(row.into())?;
        Ok(*self.unions.entry(key).or_insert(union))
    }

    pub(super) fn automaton(&self, start: Down) -> Result<Dfa, Stop> {
        let next = |&state: &Down, letter: Letter| Ok(self.next(state, letter.index()));
        Dfa::explore(self.letters, start, next, |&state| state != EMPTY, self.budget)
    }
}
