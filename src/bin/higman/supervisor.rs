//! Runs work on a thread of its own, and watches the limits, Ctrl-C and the progress line from the main one.
//!
//! The worker stops by itself when its budget says so. If it is slow to, because it is reading, waiting or freeing
//! gigabytes, the supervisor answers in its place with the last report that the worker published.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use higman::{Budget, Stop};

use crate::arguments::{Format, Options};
use crate::memory;
use crate::progress::Progress;
use crate::report::Failure;
use crate::status::Status;

const TICK: Duration = Duration::from_millis(4);
/// How long after a limit the worker may take to answer by itself.
const GRACE: Duration = Duration::from_millis(450);
/// The memory that is set aside for answering when the system has no more.
const RESERVE: usize = 2 << 20;

pub struct Supervisor {
    start: Instant,
    timeout: Option<Duration>,
    memory: u64,
    brief: bool,
    interrupt: Arc<AtomicBool>,
    pub status: Status,
}

impl Supervisor {
    pub fn new(options: &Options) -> Self {
        let interrupt = Arc::new(AtomicBool::new(false));
        let flag = interrupt.clone();
        // Without a handler, Ctrl-C simply ends the program.
        let _ =
            std::panic::catch_unwind(move || ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed)).is_ok());
        let (timeout, memory) = (options.timeout, options.memory.as_u64());
        // An export is nothing but evidence.
        let brief = !options.full && matches!(options.format, Format::Text | Format::Json);
        Self { start: Instant::now(), timeout, memory, brief, interrupt, status: Status::default() }
    }

    pub fn budget(&self) -> Budget {
        let status = self.status.clone();
        let budget = Budget::default().with_memory(self.memory).with_interrupt(self.interrupt.clone());
        let budget =
            budget.with_brief_evidence(self.brief).with_observer(move |pass| status.with(|state| state.pass = pass));
        self.timeout.into_iter().fold(budget, Budget::with_timeout)
    }

    /// The result of the work, or the limit at which it was given up.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<Result<T, Stop>, Failure> {
        let _reserve = std::hint::black_box(Vec::<u8>::with_capacity(RESERVE));
        let (sender, receiver) = mpsc::sync_channel(1);
        let worker = std::thread::Builder::new().stack_size(16 << 20).spawn(move || {
            memory::mark_worker();
            let _ = sender.send(work());
        });
        let (mut progress, mut working_since, mut tripped) = (Progress::default(), Instant::now(), None);
        while worker.is_ok() && !memory::is_exhausted() {
            match receiver.recv_timeout(TICK) {
                Ok(result) => return Ok(Ok(result)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(_) => return Err(Failure("this is a bug in higman; please report it with the input".to_owned())),
            }
            let used = memory_stats::memory_stats().map_or(0, |used| used.physical_mem as u64);
            tripped = tripped.or_else(|| Some((Instant::now(), self.exceeded(used)?, used)));
            match (tripped, self.status.with(|state| (state.awaits_input, state.pass))) {
                (Some((when, stop, _)), _) if when.elapsed() >= GRACE => return Ok(Err(stop)),
                // A worker that still grows has not noticed.
                (Some((_, Stop::Memory, then)), _) if used > then + (then / 32).max(4 << 20) => {
                    return Ok(Err(Stop::Memory));
                }
                (_, (true, _)) => working_since = Instant::now(),
                (_, (_, pass)) => progress.show(working_since.elapsed(), if pass.is_empty() { "read" } else { pass }),
            }
        }
        Ok(Err(Stop::Memory))
    }

    fn exceeded(&self, used: u64) -> Option<Stop> {
        if self.interrupt.load(Ordering::Relaxed) {
            Some(Stop::Interrupted)
        } else if self.is_late() {
            Some(Stop::Time)
        } else {
            (used > self.memory).then_some(Stop::Memory)
        }
    }

    fn is_late(&self) -> bool {
        self.timeout.is_some_and(|timeout| self.start.elapsed() >= timeout)
    }

    /// Runs a write that may block, until Ctrl-C is pressed anew, or the time is over before `started` is set.
    pub fn deliver<T: Send + 'static>(&self, write: impl FnOnce(&AtomicBool) -> T + Send + 'static) -> Result<T, Stop> {
        self.interrupt.store(false, Ordering::Relaxed);
        let (started, (sender, receiver)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
        let flag = started.clone();
        std::thread::Builder::new()
            .stack_size(256 << 10)
            .spawn(move || sender.send(write(&flag)).is_ok())
            .map_err(|_| Stop::Memory)?;
        loop {
            match receiver.recv_timeout(GRACE / 4) {
                Ok(result) => return Ok(result),
                _ if self.interrupt.load(Ordering::Relaxed) => return Err(Stop::Interrupted),
                _ if self.is_late() && !started.load(Ordering::Relaxed) => return Err(Stop::Time),
                _ => {}
            }
        }
    }
}
