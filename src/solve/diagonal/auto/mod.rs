//! The fast decider: sound tests for both answers, in rounds of growing effort.
//!
//! Each file here is one strategy, and [`DIAGONAL`] says when it runs. The last, [`descend`], narrows and lowers the
//! scheme and runs a decider on the result. That chain ends at order 0, where the answer is exact, so the procedure is
//! complete; and no single slow test can hold up a quick one for long.

mod bounded;
mod count;
mod cycles;
mod descend;
mod shape;
mod specialize;
#[cfg(test)]
mod tests;

use super::{Reason, Verdict};
use crate::base::budget::{Budget, DIAGONAL, DiagonalMethod, Progress, Rounds, Steps, Stop};
use crate::languages::scheme::Scheme;
use crate::solve::model::Productive;

/// One scheme of the chain, and what the strategies have found out about it.
struct Level {
    /// It is `Err` until it is known to be productive.
    scheme: Result<Productive, Scheme>,
    specialized: bool,
    /// Whether narrowing has changed the counts on the way here.
    narrowed: bool,
    cycles: cycles::Searched,
    effort: u32,
    /// A count that is not yet known to be reached.
    count: usize,
    /// The decider for the scheme of one order less.
    below: Option<Box<Decider>>,
}

/// A diagonal question, about all letters of a scheme's alphabet, that can be worked on in rounds.
pub(crate) struct Decider {
    level: Level,
    rounds: Rounds<DiagonalMethod>,
}

impl Decider {
    /// The scheme must be trimmed.
    pub(super) fn new(scheme: Scheme) -> Self {
        Self { level: Level::new(Productive::plainly(scheme)), rounds: Rounds::new(DIAGONAL) }
    }

    /// For a scheme that has just been specialised.
    pub(crate) fn of_specialized(scheme: Productive) -> Self {
        Self { level: Level { specialized: true, ..Level::new(Ok(scheme)) }, rounds: Rounds::new(DIAGONAL) }
    }

    pub(super) fn size(&self) -> usize {
        self.level.scheme().size()
    }

    pub(crate) fn round(&mut self, steps: Steps, budget: &Budget) -> Result<Progress<Verdict>, Stop> {
        self.rounds.next(steps, budget, |method, steps| self.level.turn(method, steps, budget))
    }
}

impl Level {
    fn new(scheme: Result<Productive, Scheme>) -> Self {
        Self {
            scheme,
            specialized: false,
            narrowed: false,
            cycles: Default::default(),
            effort: 0,
            count: 2,
            below: None,
        }
    }

    fn scheme(&self) -> &Scheme {
        self.scheme.as_deref().unwrap_or_else(|scheme| scheme)
    }

    fn turn(&mut self, method: DiagonalMethod, steps: Steps, budget: &Budget) -> Result<Progress<Verdict>, Stop> {
        let progress = match method {
            DiagonalMethod::Descend => return descend::turn(self, steps, budget),
            DiagonalMethod::Shape => shape::turn(self, steps, budget),
            DiagonalMethod::Cycles(search) => cycles::turn(self, search, steps, budget),
            DiagonalMethod::Specialize => specialize::turn(self, steps, budget),
            DiagonalMethod::Bounds => bounded::turn(self, steps, budget),
            DiagonalMethod::Count => count::turn(self, steps, budget),
        };
        Ok(progress?.map(|reason| Verdict { reason, lowerings: 0, narrowed: self.narrowed }))
    }
}

/// A reason for the same answer that is easier to check, if a bounded effort finds one.
pub(super) fn plainer_reason(scheme: &Scheme, verdict: &Verdict, budget: &Budget) -> Option<Reason> {
    use DiagonalMethod::{Bounds, Count, Cycles, Specialize};
    let methods: &[DiagonalMethod] = match verdict.reason {
        Reason::SomeTree | Reason::NoTree | Reason::Absent(_) if !verdict.narrowed => &[],
        _ if verdict.reason.unbounded() => &[Cycles(0), Cycles(1), Specialize, Cycles(0), Cycles(3)],
        _ => &[Specialize, Bounds, Count],
    };
    let mut level = Level::new(Productive::plainly(scheme.trimmed()));
    let steps = Steps::of_round(scheme.size(), 3);
    methods.iter().find_map(|&method| match level.turn(method, steps, budget) {
        Ok(Progress::Answer(verdict)) => Some(verdict.reason),
        _ => None,
    })
}
