//! Shares out the letters of a word among the atoms of an ideal.
//!
//! For `a* b? a*` and the word `a a b a b a a`, either `b` can be the one of the ideal. Each star first gets as many rounds as
//! all can have together. Among the ways to do that, those are best that pass over the fewest letters: they follow the
//! structure of the run, so its types repeat soon.

use crate::base::budget::{Budget, Stop};
use crate::base::support::Dice;
use crate::verify::derivation::Track;
use crate::verify::format::Atom;

/// More rounds than this are not asked of a star.
const MOST_ROUNDS: usize = 8;

/// A state of the track, and the rounds that its star has had.
type Position = (usize, usize);

/// The ways to read one word with some rounds for each star.
pub(super) struct Shares<'a> {
    track: &'a Track<'a>,
    ideal: &'a [Atom],
    /// The atom of each state but the last.
    atoms: Vec<usize>,
    word: &'a [usize],
    rounds: usize,
    /// Before each letter and after the last, for each position: how many of the other letters can be put into their atoms.
    /// There is no score if the rest cannot be read.
    scores: Vec<Vec<Option<u32>>>,
}

impl<'a> Shares<'a> {
    /// The word must have one round for each star.
    pub(super) fn new(
        track: &'a Track<'a>,
        ideal: &'a [Atom],
        word: &'a [usize],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let atoms: Vec<usize> =
            ideal.iter().enumerate().flat_map(|(at, atom)| vec![at; atom.letters().len()]).collect();
        let with_rounds = |rounds: usize| {
            let mut shares = Self { track, ideal, atoms: atoms.clone(), word, rounds, scores: Vec::new() };
            shares.find_scores(budget).map(|()| shares)
        };
        let mut best = with_rounds(1)?;
        while track.counters > 1 && best.rounds < MOST_ROUNDS {
            match with_rounds(2 * best.rounds)? {
                more if more.scores[0][0].is_some() => best = more,
                _ => break,
            }
        }
        Ok(best)
    }

    fn index(&self, (state, rounds): Position) -> usize {
        state * (self.rounds + 1) + rounds
    }

    /// The atom of a state, if that is a star.
    fn star(&self, state: usize) -> Option<usize> {
        self.atoms.get(state).copied().filter(|&atom| matches!(self.ideal[atom], Atom::Star(_)))
    }

    /// Those that stay in the atom come first.
    fn moves(&self, (state, rounds): Position, letter: usize) -> impl Iterator<Item = Position> {
        self.track.moves(state, letter).filter_map(move |(next, gain)| {
            let gain = usize::from(gain.is_some());
            match self.star(state) {
                star @ Some(_) if self.star(next) == star => Some((next, self.rounds.min(rounds + gain))),
                Some(_) if rounds < self.rounds => None,
                _ => Some((next, gain)),
            }
        })
    }

    /// The score of the rest of the word, if it starts with this move.
    fn score(&self, from: Position, letter: usize, to: Position, after: &[Option<u32>]) -> Option<u32> {
        let in_star = self.star(to.0).is_some_and(|star| self.ideal[star].letters().binary_search(&letter).is_ok());
        Some(
            after[self.index(to)]?
                + u32::from(
                    in_star
                        || from != to
                            && self
                                .atoms
                                .get(to.0.wrapping_sub(1))
                                .is_some_and(|&atom| self.ideal[atom] == Atom::Optional(letter)),
                ),
        )
    }

    fn find_scores(&mut self, budget: &Budget) -> Result<(), Stop> {
        let last = self.atoms.len();
        let all: Vec<Position> =
            (0..=last).flat_map(|state| (0..=self.rounds).map(move |rounds| (state, rounds))).collect();
        let is_real = |&(state, rounds): &Position| rounds == 0 || self.star(state).is_some();
        let ends = |&(state, rounds): &Position| {
            state == last || self.atoms[state] + 1 == self.ideal.len() && rounds == self.rounds
        };
        let mut scores: Vec<Vec<Option<u32>>> =
            vec![all.iter().map(|position| (is_real(position) && ends(position)).then_some(0)).collect()];
        for &letter in self.word.iter().rev() {
            budget.spend(all.len())?;
            let after = &scores[scores.len() - 1];
            let best =
                |&from: &Position| self.moves(from, letter).filter_map(|to| self.score(from, letter, to, after)).max();
            scores.push(all.iter().map(|position| Some(position).filter(|it| is_real(it)).and_then(best)).collect());
        }
        scores.reverse();
        self.scores = scores;
        Ok(())
    }

    /// The state before each letter, and after the last.
    ///
    /// Where several ways are as good, a star is left as late as possible. With dice it is left at a random place.
    pub(super) fn states(&self, mut dice: Option<&mut Dice>) -> Vec<usize> {
        let length = self.word.len();
        let mut position = (0, 0);
        let mut states = vec![0];
        let mut leaves_at = None;
        for (at, &letter) in self.word.iter().enumerate() {
            let wanted =
                *leaves_at.get_or_insert_with(|| dice.as_mut().map_or(length, |dice| at + dice.below(length - at)));
            let best = self.scores[at][self.index(position)];
            let ways = self
                .moves(position, letter)
                .filter(|&to| self.score(position, letter, to, &self.scores[at + 1]) == best);
            let leaves = |next: &Position| self.atoms.get(next.0) != self.atoms.get(position.0);
            let next =
                ways.min_by_key(|next| at >= wanted && !leaves(next)).expect("the word has a round for each star");
            leaves_at = leaves_at.filter(|_| !leaves(&next));
            position = next;
            states.push(next.0);
        }
        states
    }

    /// The same states, but each star has only one of its shorter rounds, and waits at its first letter otherwise.
    ///
    /// A function that holds that round then has one simple type wherever it is used, and can gain by being copied.
    pub(super) fn thinned(&self, states: &[usize], dice: &mut Dice) -> Vec<usize> {
        let mut thin = states.to_vec();
        for stretch in thin.chunk_by_mut(|&a, &b| self.star(a).is_some() && self.star(a) == self.star(b)) {
            let Some(first) = self.star(stretch[0]).map(|star| self.atoms.partition_point(|&atom| atom < star)) else {
                continue;
            };
            let is_finished = stretch[stretch.len() - 1] == first;
            let mut rounds: Vec<&mut [usize]> =
                stretch.split_mut(|&state| state == first).filter(|round| !round.is_empty()).collect();
            let whole = rounds.len() - usize::from(!is_finished);
            let kept = (0..2).map(|_| dice.below(whole)).min_by_key(|&at| rounds.get(at).map(|round| round.len()));
            rounds.iter_mut().enumerate().filter(|(at, _)| Some(*at) != kept).for_each(|(_, round)| round.fill(first));
        }
        thin
    }
}
