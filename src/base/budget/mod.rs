//! Limits on time, memory and work, and the record of where they went.
//!
//! Every long pass reports its work with [`Budget::spend`]. Strategies are switched by counted steps and never by
//! the clock, so a run that finishes gives the same answer on every machine.

mod plan;
mod rounds;

use std::cell::{Cell, RefCell};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub(crate) use plan::{
    CLOSURE, ClosureMethod, DIAGONAL, DiagonalMethod, INCLUSION, InclusionMethod, SUBSET, Share, Steps, SubsetMethod,
};
pub(crate) use rounds::{Progress, Rounds};

/// Why a computation ended without its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit passed.
    #[error("the time limit was reached")]
    Time,
    /// The process grew past the memory limit.
    #[error("the memory limit was reached")]
    Memory,
    /// The step limit was used up.
    #[error("the step limit was reached")]
    Steps,
    /// The interrupt flag was raised.
    #[error("the run was interrupted")]
    Interrupted,
    /// Something that the answer needs is too large to represent.
    #[error("{0}")]
    TooLarge(&'static str),
}

/// The totals for one kind of pass.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pass {
    /// What the pass does.
    pub name: &'static str,
    /// How often it ran.
    pub runs: u64,
    /// The time spent in it, without the passes that it called.
    pub time: Duration,
    /// The size of its largest input, in terms.
    pub size: usize,
}

/// How work with an allowance of steps ended.
#[must_use]
pub(crate) enum Attempt<T> {
    Done(T),
    /// More steps may do.
    Later,
    /// It met this permanent limit, so no number of steps will do.
    Never(Stop),
}

type Observer = Box<dyn Fn(&'static str) + Send>;

/// The limits of a computation. The default has none.
///
/// ```
/// use higman::{Budget, Error, Scheme, Stop};
///
/// let scheme: Scheme = "S -> F e. F x -> x | F (a x).".parse()?;
/// let budget = Budget::default().with_steps(1);
/// assert!(matches!(scheme.is_empty(&budget), Err(Error::Limit(Stop::Steps))));
/// # Ok::<(), Error>(())
/// ```
#[derive(Default)]
pub struct Budget {
    deadline: Option<Instant>,
    memory: Option<u64>,
    interrupt: Option<Arc<AtomicBool>>,
    observer: Option<Observer>,
    steps: Cell<u64>,
    step_limit: Cell<Option<u64>>,
    next_look: Cell<u64>,
    last_weighed: Cell<Option<Instant>>,
    /// The limit on time or memory that has been met, or the interrupt that has come.
    met: Cell<Option<Stop>>,
    /// For so many steps, only the limit on steps counts.
    head_start: u64,
    passes: RefCell<Vec<Pass>>,
    time_in_passes: Cell<Duration>,
    /// Whether evidence that could take for ever gets an allowance.
    brief: bool,
    /// Every allowance is halved this many times. Only tests raise it.
    halvings: u32,
}

const STEPS_BETWEEN_LOOKS: u64 = 2048;
const TIME_BETWEEN_WEIGHINGS: Duration = Duration::from_millis(10);

impl Budget {
    /// Stops the work this long from now.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.deadline = Instant::now().checked_add(timeout);
        self
    }

    /// Stops the work when the whole process holds more than this many bytes of physical memory.
    #[must_use]
    pub fn with_memory(mut self, bytes: u64) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Stops the work after this many steps. Unlike a timeout, this is repeatable within one release.
    #[must_use]
    pub fn with_steps(self, steps: u64) -> Self {
        self.step_limit.set(Some(steps));
        self
    }

    /// Stops the work when another thread sets the flag. A budget can be sent to the thread that does the work.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use std::sync::atomic::{AtomicBool, Ordering};
    ///
    /// use higman::ask::{Asker, Subject};
    /// use higman::{Budget, Stop};
    ///
    /// let subject: Subject = "S -> a (b e).".parse()?;
    /// let flag = Arc::new(AtomicBool::new(false));
    /// let budget = Budget::default().with_interrupt(flag.clone());
    /// flag.store(true, Ordering::Relaxed);
    /// let worker = std::thread::spawn(move || Asker::new(&budget).closure(&subject));
    /// assert_eq!(worker.join().unwrap()?.stopped, Some(Stop::Interrupted));
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[must_use]
    pub fn with_interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = Some(flag);
        self
    }

    /// Gives up on evidence that costs far more than its verdict: layers, formulas, and shortest subwords.
    ///
    /// A call that has nothing else to return then fails with [`Stop::Steps`]. By default such work goes on until a limit.
    #[must_use]
    pub fn with_brief_evidence(mut self, brief: bool) -> Self {
        self.brief = brief;
        self
    }

    /// Calls `observer` with the name of each pass as it starts.
    #[must_use]
    pub fn with_observer(mut self, observer: impl Fn(&'static str) + Send + 'static) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// The passes run so far, in order of first completion.
    pub fn passes(&self) -> Vec<Pass> {
        self.passes.borrow().clone()
    }

    /// A budget for a side job. It has the same limits, and the steps that are left, but counts its steps apart.
    ///
    /// This is the only way in which the library makes a budget while it has the caller's. Allowances that follow the work on
    /// the question, such as that for dead ends, thus do not depend on side jobs.
    pub(crate) fn descendant(&self) -> Self {
        let left = self.step_limit.get().map(|limit| limit.saturating_sub(self.steps.get()));
        Self {
            deadline: self.deadline,
            memory: self.memory,
            interrupt: self.interrupt.clone(),
            step_limit: Cell::new(left),
            ..Self::default()
        }
    }

    /// A [`descendant`](Self::descendant) that has no more than this allowance.
    pub(crate) fn descendant_within(&self, steps: Steps) -> Self {
        let descendant = self.descendant();
        let allowed = descendant.step_limit.get().unwrap_or(u64::MAX).min(steps.count());
        descendant.with_steps(allowed)
    }

    /// A [`descendant`](Self::descendant) for a reader. It gets through a small text even if the time is over already. A closure
    /// then still has its letters for an upper bound, and a fault in the text is still reported.
    pub(crate) fn for_reading(&self) -> Self {
        Self { head_start: Steps::SMALL_TEXT.count(), ..self.descendant() }
    }

    /// Fails if any work so far has met a limit, even work that went on without its result.
    pub(crate) fn check(&self) -> Result<(), Stop> {
        self.met.get().map_or_else(|| self.look(), Err)
    }

    /// The steps spent so far.
    pub(crate) fn steps(&self) -> u64 {
        self.steps.get()
    }

    /// Accounts for some work, and fails once a limit is passed.
    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> Result<(), Stop> {
        let total = self.steps.get().saturating_add(steps as u64);
        self.steps.set(total);
        if total < self.next_look.get() { Ok(()) } else { self.look() }
    }

    /// The limit other than steps that is passed now, if one is.
    fn passed_limit(&self) -> Option<Stop> {
        let now = Instant::now();
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Some(Stop::Interrupted);
        }
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Some(Stop::Time);
        }
        if let Some(limit) = self.memory
            && self.last_weighed.get().is_none_or(|then| now - then >= TIME_BETWEEN_WEIGHINGS)
        {
            if memory_stats::memory_stats().is_some_and(|used| used.physical_mem as u64 > limit) {
                return Some(Stop::Memory);
            }
            self.last_weighed.set(Some(now));
        }
        None
    }

    /// Fails if a limit is passed now. Work whose steps were paid in advance calls this as it goes.
    #[cold]
    pub(crate) fn look(&self) -> Result<(), Stop> {
        if self.steps.get() >= self.head_start
            && let Some(stop) = self.passed_limit()
        {
            self.met.set(Some(stop));
            return Err(stop);
        }
        let limit = self.step_limit.get().unwrap_or(u64::MAX);
        if self.steps.get() >= limit {
            return Err(Stop::Steps);
        }
        self.next_look.set(limit.min(self.steps.get() + STEPS_BETWEEN_LOOKS));
        Ok(())
    }

    /// Halves every allowance this many times. That may cost an answer, and must never change one.
    #[cfg(test)]
    pub(crate) fn with_halvings(mut self, halvings: u32) -> Self {
        self.halvings = halvings;
        self
    }

    /// The step at which an allowance that starts now is used up.
    pub(crate) fn end_of(&self, steps: Steps) -> u64 {
        self.steps.get().saturating_add(steps.count() >> self.halvings)
    }

    /// Runs `work` within an allowance. Only the limits of the whole computation are errors.
    pub(crate) fn attempt<T>(&self, steps: Steps, work: impl FnOnce() -> Result<T, Stop>) -> Result<Attempt<T>, Stop> {
        let outer = self.step_limit.get();
        let inner = self.end_of(steps).min(outer.unwrap_or(u64::MAX));
        self.step_limit.set(Some(inner));
        self.next_look.set(self.next_look.get().min(inner));
        let result = work();
        self.step_limit.set(outer);
        match result {
            Ok(value) => Ok(Attempt::Done(value)),
            Err(Stop::Steps) => self.look().map(|()| Attempt::Later),
            Err(limit @ Stop::TooLarge(_)) => Ok(Attempt::Never(limit)),
            Err(stop) => Err(stop),
        }
    }

    /// An [`attempt`](Self::attempt) that is not repeated, so that it does not matter why it failed.
    pub(crate) fn once<T>(&self, steps: Steps, work: impl FnOnce() -> Result<T, Stop>) -> Result<Option<T>, Stop> {
        Ok(if let Attempt::Done(value) = self.attempt(steps, work)? { Some(value) } else { None })
    }

    /// Work on evidence for a verdict that is known. Any limit costs the evidence, and not the verdict.
    pub(crate) fn evidence<T>(&self, steps: Steps, work: impl FnOnce() -> Result<T, Stop>) -> Option<T> {
        self.once(steps, work).ok().flatten()
    }

    pub(crate) fn is_brief(&self) -> bool {
        self.brief
    }

    /// The allowance if evidence is to be brief, and otherwise `full`.
    pub(crate) fn if_brief(&self, steps: Steps, full: Steps) -> Steps {
        if self.brief { steps } else { full }
    }

    /// Work that has this allowance if evidence is to be brief.
    pub(crate) fn optional<T>(&self, steps: Steps, work: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
        match self.attempt(self.if_brief(steps, Steps::UNLIMITED), work)? {
            Attempt::Done(value) => Ok(value),
            Attempt::Later => Err(Stop::Steps),
            Attempt::Never(limit) => Err(limit),
        }
    }

    /// An [`attempt`](Self::attempt) as one turn of a strategy.
    pub(crate) fn turn<A>(
        &self,
        steps: Steps,
        work: impl FnOnce() -> Result<Progress<A>, Stop>,
    ) -> Result<Progress<A>, Stop> {
        Ok(match self.attempt(steps, work)? {
            Attempt::Done(progress) => progress,
            Attempt::Later => Progress::Later,
            Attempt::Never(limit) => Progress::Never(limit),
        })
    }

    /// Runs `work` as the named pass over an input of the given size.
    pub(crate) fn pass<T>(&self, name: &'static str, size: usize, work: impl FnOnce() -> T) -> T {
        if let Some(observer) = &self.observer {
            observer(name);
        }
        log::trace!("pass {name} starts, on size {size}");
        let start = Instant::now();
        let before = self.time_in_passes.get();
        let result = work();
        let elapsed = start.elapsed();
        let time = elapsed.saturating_sub(self.time_in_passes.replace(before + elapsed) - before);
        let mut passes = self.passes.borrow_mut();
        match passes.iter_mut().find(|pass| pass.name == name) {
            Some(pass) => *pass = Pass { name, runs: pass.runs + 1, time: pass.time + time, size: pass.size.max(size) },
            None => passes.push(Pass { name, runs: 1, time, size }),
        }
        result
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget").field("deadline", &self.deadline).field("memory", &self.memory).finish_non_exhaustive()
    }
}
