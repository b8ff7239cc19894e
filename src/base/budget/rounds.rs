//! Runs the strategies of a table in turn, with more steps in each round.
//!
//! A strategy that has met a permanent limit is never run again. If it was a complete one, the others get a bounded
//! number of further rounds, and then the limit is reported.

use std::fmt::Debug;

use log::log;

use super::Budget;
use super::plan::{Row, Table};
use super::{Steps, Stop};

/// What one turn of a strategy came to. Every strategy is a function from its question and its steps to this.
#[must_use]
pub(crate) enum Progress<A> {
    Answer(A),
    /// It may answer with more steps, or once another strategy has helped.
    Later,
    /// The same, and it has made progress, so it keeps its whole share.
    Moved,
    /// It has made progress, and can go on with what is left of its share.
    Again,
    /// It has done all that it can.
    Spent,
    /// It has met this permanent limit.
    Never(Stop),
}

/// The most turns of one strategy in a round.
const TURNS: usize = 3;

pub(crate) struct Rounds<M: 'static> {
    table: Table<M>,
    /// The strategies that may still answer, each with how often its share is halved now.
    rows: Vec<(&'static Row<M>, u32)>,
    /// The limit that a complete strategy has met.
    limit: Option<Stop>,
}

impl<M: Copy + Debug> Rounds<M> {
    pub(crate) fn new(table: Table<M>) -> Self {
        Self { rows: table.rows.iter().map(|row| (row, 0)).collect(), table, limit: None }
    }

    /// Gives each strategy its share of `steps`, until one answers.
    pub(crate) fn next<A>(
        &mut self,
        steps: Steps,
        budget: &Budget,
        mut turn: impl FnMut(M, Steps) -> Result<Progress<A>, Stop>,
    ) -> Result<Progress<A>, Stop> {
        let Table { question, level, .. } = self.table;
        let mut at = 0;
        while let Some(&(row, faded)) = self.rows.get(at) {
            let share = steps.part(4 << faded).times(row.quarters);
            let start = budget.steps();
            log!(level, "{question}: {:?} gets {} steps", row.method, share.count());
            let mut progress = Progress::Again;
            for _ in 0..TURNS {
                if matches!(progress, Progress::Again) {
                    progress = turn(row.method, share.less(budget.steps() - start))?;
                }
            }
            log!(level, "{question}: {:?} took {} and {}", row.method, budget.steps() - start, progress.outcome());
            match progress {
                Progress::Answer(answer) => return Ok(Progress::Answer(answer)),
                Progress::Later | Progress::Moved | Progress::Again => {
                    self.rows[at].1 = if matches!(progress, Progress::Moved) { 0 } else { row.fades.min(faded + 1) };
                    at += 1;
                }
                Progress::Spent => drop(self.rows.remove(at)),
                Progress::Never(limit) => {
                    self.limit = self.limit.or(row.complete.then_some(limit));
                    self.rows.remove(at);
                }
            }
        }
        Ok(self.limit.filter(|_| steps >= Steps::PATIENCE).map_or(Progress::Later, Progress::Never))
    }
}

impl<A> Progress<A> {
    /// Runs rounds for an input with this many terms, until one answers or reports a limit.
    pub(crate) fn settle(size: usize, mut round: impl FnMut(Steps) -> Result<Self, Stop>) -> Result<A, Stop> {
        let mut steps = Steps::of_round(size, 0);
        loop {
            match round(steps)? {
                Self::Answer(answer) => return Ok(answer),
                Self::Never(limit) => return Err(limit),
                Self::Later | Self::Moved | Self::Again | Self::Spent => steps = steps.times(4),
            }
        }
    }

    /// What the log says of the strategy.
    fn outcome(&self) -> String {
        match self {
            Self::Answer(_) => "has the answer".to_owned(),
            Self::Later | Self::Again => "has no answer yet".to_owned(),
            Self::Moved => "has made progress".to_owned(),
            Self::Spent => "has no more to give".to_owned(),
            Self::Never(limit) => format!("gave up: {limit}"),
        }
    }

    /// The answer if there is one, and otherwise [`Later`](Self::Later).
    pub(crate) fn of(answer: Option<A>) -> Self {
        answer.map_or(Self::Later, Self::Answer)
    }

    pub(crate) fn map<B>(self, change: impl FnOnce(A) -> B) -> Progress<B> {
        match self {
            Self::Answer(answer) => Progress::Answer(change(answer)),
            Self::Later => Progress::Later,
            Self::Moved => Progress::Moved,
            Self::Again => Progress::Again,
            Self::Spent => Progress::Spent,
            Self::Never(limit) => Progress::Never(limit),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::budget::{DIAGONAL, DiagonalMethod};

    #[test]
    fn a_permanent_limit_is_met_once_and_then_reported() {
        let limit = Stop::TooLarge("too many");
        let mut tries = 0;
        let mut rounds = Rounds::new(DIAGONAL);
        let outcome = Progress::<()>::settle(1, |steps| {
            rounds.next(steps, &Budget::default(), |method, _| {
                tries += u32::from(method == DiagonalMethod::Descend);
                Ok(if method == DiagonalMethod::Descend { Progress::Never(limit) } else { Progress::Later })
            })
        });
        assert_eq!((outcome, tries), (Err(limit), 1));
    }
}
