//! Proves that an ideal lies in the closure, from runs of the scheme and their types. No product is built.
//!
//! Take `S -> F a.  F g -> g e | F (Twice g).  Twice f x -> f (f x).` and the ideal `a*`. A [`run`] with three rounds of `F` writes
//! eight `a`. Read backwards, it gives each call a [type](typing) that says how the call's arguments were used. Two of the calls of `F`
//! get the same type, and between them an argument that writes an `a` is copied. So that part can be repeated.
//!
//! Runs are found by a random search, which keeps a change if the run then has more rounds through the stars. The search only
//! suggests: each proof rests on the types alone. It may fail on an ideal that is in the closure, so failure proves nothing.

mod rounds;
mod run;
#[cfg(test)]
mod tests;
mod typing;

use std::rc::Rc;

use crate::base::budget::{Budget, Stop};
use crate::base::support::Dice;
use crate::languages::regular::Ideal;
use crate::solve::model::Label;
use rounds::{Orders, found_in, latest_ends, matches};
pub(crate) use run::Walkable;
use run::{Pick, Run};
use typing::Facts;

/// The first runs have at most this many steps, and the last ones that many.
const SHORTEST: usize = 1 << 10;
const LONGEST: usize = 1 << 18;
/// After so many runs without a better score, for each letter of the ideal, the search allows longer ones or starts afresh.
const PATIENCE: usize = 12;
/// No run is asked for more rounds than this.
const MOST_ROUNDS: usize = 64;

/// How close a run comes: its rounds through each star, and the letters that it has of one round more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    pub(crate) rounds: usize,
    pub(crate) letters: usize,
    /// A run that is cut short has types that no loop repeats.
    is_finished: bool,
}

/// The search for a proof of one ideal. It can be stopped and taken up again.
pub(crate) struct Prover {
    scheme: Rc<Walkable>,
    ideal: Ideal,
    orders: Orders,
    facts: Facts,
    dice: Dice,
    /// The choices of the run that is being improved, its score and its length.
    picks: Vec<Pick>,
    score: Score,
    length: usize,
    /// The letters that it lacks, while it has no round.
    is_wanted: Vec<bool>,
    /// The best score of any run so far.
    record: Score,
    allowed_length: usize,
    /// The runs since the score last rose.
    idle: usize,
    /// How often the search has started.
    attempts: usize,
}

impl Prover {
    /// `None` if the ideal has too many stars.
    pub(crate) fn new(scheme: Rc<Walkable>, ideal: Ideal) -> Option<Self> {
        (ideal.stars() <= Label::BITS as usize).then(|| Self {
            facts: Facts::new(ideal.stars()),
            is_wanted: vec![false; scheme.alphabet.len()],
            orders: Orders::new(),
            scheme,
            ideal,
            dice: Dice::default(),
            picks: Vec::new(),
            score: Score::default(),
            length: 0,
            record: Score::default(),
            allowed_length: SHORTEST,
            idle: 0,
            attempts: 1,
        })
    }

    /// How close the best run has come.
    pub(crate) fn record(&self) -> Score {
        self.record
    }

    /// Searches until it has a proof. Otherwise only the budget ends it.
    pub(crate) fn prove(&mut self, budget: &Budget) -> Result<(), Stop> {
        let scheme = self.scheme.clone();
        let letters: usize = self.ideal.atoms().iter().map(|atom| atom.letters().len()).sum();
        let mut run = Run::default();
        loop {
            let picks = self.changed_picks();
            run.start(&scheme, &picks, &self.is_wanted, self.allowed_length, &mut self.dice, budget)?;
            budget.spend(run.word.len())?;
            let (score, orders) = self.score_of(&run);
            let is_better = score > self.score;
            self.idle = if is_better { 0 } else { self.idle + 1 };
            // A run that is as good is taken too, and now and then if it is longer. That lets the search cross a plain.
            let slack = if self.dice.below(4) == 0 { self.length / 4 + 16 } else { 0 };
            if is_better || score == self.score && run.steps.len() <= self.length + slack {
                let has_more_rounds = score.rounds > self.score.rounds;
                self.is_wanted.fill(score.rounds == 0);
                run.word.iter().for_each(|&letter| self.is_wanted[letter] = false);
                self.picks.clone_from(&run.picks);
                self.score = score;
                self.length = run.steps.len();
                self.record = self.record.max(score);
                let is_worth_types = score.rounds >= 2 && (has_more_rounds || self.dice.below(4) == 0);
                if is_worth_types && self.is_proved_with(&run, orders, budget)? {
                    return Ok(());
                }
            }
            let has_goal = self.score.rounds == self.goal();
            if self.idle > if has_goal { 2 * PATIENCE } else { PATIENCE * (4 + letters) } {
                self.idle = 0;
                if !has_goal && 4 * self.length > self.allowed_length && self.allowed_length < LONGEST {
                    self.allowed_length *= 2;
                } else {
                    self.start_afresh();
                }
            }
        }
    }

    /// The rounds that the present attempt is after. Most want few, since short runs are cheap and what counts is their shape.
    fn goal(&self) -> usize {
        MOST_ROUNDS.min(4 << self.attempts.trailing_zeros().min(4))
    }

    fn start_afresh(&mut self) {
        self.attempts += 1;
        self.picks.clear();
        self.score = Score::default();
        self.allowed_length = SHORTEST.max(self.allowed_length / 2);
    }

    /// The present choices, with a stretch repeated or dropped, or with one of them left open.
    fn changed_picks(&mut self) -> Vec<Pick> {
        let mut picks = self.picks.clone();
        if picks.is_empty() {
            return picks;
        }
        // Of two choices, the one at the rarer place is changed. It is likelier to belong to an outer loop.
        let count = |&at: &usize| picks.iter().filter(|pick| pick.place == picks[at].place).count();
        let start = [(); 2].map(|()| self.dice.below(picks.len())).into_iter().min_by_key(count).unwrap_or(0);
        // A stretch between two choices at one place is a loop.
        let same: Vec<usize> = (start + 1..picks.len()).filter(|&at| picks[at].place == picks[start].place).collect();
        let reach = 1 + self.dice.below(same.len().max(1));
        let end = same.get(self.dice.below(reach)).copied();
        match (self.dice.below(8), end) {
            (copies @ 0..=2, Some(end)) => drop(picks.splice(start..start, self.picks[start..end].repeat(1 + copies))),
            (3, Some(end)) => drop(picks.drain(start..end)),
            (4, _) => picks.truncate(start),
            (5, _) => picks[start].alternative = None,
            _ => picks.insert(start, Pick { alternative: None, ..picks[start] }),
        }
        picks
    }

    /// The score of a run, in which a round may have its letters in any order. With it comes the order of each atom's first round.
    fn score_of(&self, run: &Run) -> (Score, Orders) {
        let word = &run.word;
        let letters = self.scheme.alphabet.len();
        let is_finished = run.steps.len() < self.allowed_length;
        let rounds = most(|rounds| rounds <= self.goal() && found_in(&self.ideal, letters, word, rounds).is_ok());
        let more = found_in(&self.ideal, letters, word, rounds + 1).err().filter(|_| rounds < self.goal()).unwrap_or(0);
        (Score { rounds, letters: more, is_finished }, found_in(&self.ideal, letters, word, rounds).unwrap_or_default())
    }

    /// Adds the types of a run to the facts, and says whether those now prove the ideal.
    fn is_proved_with(&mut self, run: &Run, orders: Orders, budget: &Budget) -> Result<bool, Stop> {
        if self.ideal.stars() == 0 {
            return Ok(true);
        }
        // Facts about one automaton say nothing of another, so the orders are kept while they lose few rounds.
        let rounds_with =
            |orders: &Orders| most(|rounds| latest_ends(&self.ideal, &run.word, orders, rounds).is_some());
        let mut rounds = if self.orders.is_empty() { 0 } else { rounds_with(&self.orders) };
        if 2 * rounds < rounds_with(&orders) {
            rounds = rounds_with(&orders);
            self.orders = orders;
            self.facts = Facts::new(self.ideal.stars());
        }
        let ends = latest_ends(&self.ideal, &run.word, &self.orders, rounds).expect("the word has so many rounds");
        // Where the automaton leaves a star, a call gets a type that may not come again. So that place is varied.
        let most = if self.dice.below(2) == 0 { run.word.len() } else { 1 + self.dice.below(rounds).max(rounds / 2) };
        let matches = matches(&self.ideal, &run.word, &self.orders, &ends, most);
        self.facts.add(&self.scheme, run, &matches, budget)?;
        self.facts.are_unbounded(budget)
    }
}

/// The most rounds that pass a test, which fewer rounds pass too. It is 0 if none does.
fn most(passes: impl Fn(usize) -> bool) -> usize {
    let counts: [usize; MOST_ROUNDS] = std::array::from_fn(|at| at + 1);
    if passes(1) { counts.partition_point(|&rounds| passes(rounds)) } else { 0 }
}
