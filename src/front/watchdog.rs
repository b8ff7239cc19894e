//! Runs work on a thread of its own, and watches its limits from the calling one.
//!
//! The worker stops by itself when its budget says so. It may be slow to, because it is waiting for input or freeing gigabytes.
//! The watchdog then gives it up, and the front end answers in its place with the best result that it has kept.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use crate::base::budget::{Budget, Stop};

/// How long after a limit the worker may take to answer by itself.
const GRACE: Duration = Duration::from_millis(400);
const STACK: usize = 16 << 20;
/// The memory that is set aside for answering when the system has no more.
const RESERVE: usize = 2 << 20;

/// The hooks of an allocator that puts a worker to sleep when the system has no memory for it.
#[derive(Clone, Copy)]
pub struct Starvation {
    /// Says that another thread can answer for this one.
    pub mark_worker: fn(),
    /// How many workers have gone to sleep.
    pub starved: fn() -> usize,
}

/// The limits of one call of a front end.
#[derive(Clone)]
pub struct Watchdog {
    start: Instant,
    timeout: Option<Duration>,
    memory: u64,
    interrupt: Arc<AtomicBool>,
    starvation: Starvation,
}

/// How the work ended.
pub enum Ending<T> {
    /// It returned this.
    Done(T),
    /// It was given up at this limit.
    GivenUp(Stop),
    /// It panicked with this message.
    Panicked(String),
}

/// Work that is under way.
pub struct Job<T> {
    watchdog: Watchdog,
    /// There is none if the worker could not be started.
    receiver: Option<mpsc::Receiver<std::thread::Result<T>>>,
    starved_before: usize,
    passed: Option<PassedLimit>,
    _reserve: Vec<u8>,
}

#[derive(Clone, Copy)]
struct PassedLimit {
    stop: Stop,
    when: Instant,
    memory_then: u64,
}

/// The physical memory of the whole process, in bytes.
pub fn used_memory() -> u64 {
    memory_stats::memory_stats().map_or(0, |used| used.physical_mem as u64)
}

impl Watchdog {
    /// The time counts from now, and the memory is that of the whole process.
    pub fn new(timeout: Option<Duration>, memory: u64, starvation: Starvation) -> Self {
        Self { start: Instant::now(), timeout, memory, interrupt: Arc::default(), starvation }
    }

    /// A budget with its limits.
    pub fn budget(&self) -> Budget {
        let budget = Budget::default().with_memory(self.memory).with_interrupt(self.interrupt.clone());
        match self.timeout {
            Some(timeout) => budget.with_timeout(timeout.saturating_sub(self.start.elapsed())),
            None => budget,
        }
    }

    /// Tells the worker to stop, or takes that back.
    pub fn set_interrupted(&self, is_interrupted: bool) {
        self.interrupt.store(is_interrupted, Ordering::Relaxed);
    }

    /// Whether the worker has been told to stop.
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// Whether the time is over.
    pub fn is_late(&self) -> bool {
        self.timeout.is_some_and(|timeout| self.start.elapsed() >= timeout)
    }

    /// Starts a worker.
    pub fn start<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Job<T> {
        let starved_before = (self.starvation.starved)();
        let mark_worker = self.starvation.mark_worker;
        let (sender, receiver) = mpsc::sync_channel(1);
        let run = move || {
            mark_worker();
            let _ = sender.send(catch_unwind(AssertUnwindSafe(work)));
        };
        let mut reserve = Vec::<u8>::new();
        let has_started =
            reserve.try_reserve(RESERVE).is_ok() && std::thread::Builder::new().stack_size(STACK).spawn(run).is_ok();
        Job {
            watchdog: self.clone(),
            receiver: has_started.then_some(receiver),
            starved_before,
            passed: None,
            _reserve: std::hint::black_box(reserve),
        }
    }

    fn passed_limit(&self) -> Option<PassedLimit> {
        let used = used_memory();
        let stop = if self.is_interrupted() {
            Stop::Interrupted
        } else if self.is_late() {
            Stop::Time
        } else if used > self.memory {
            Stop::Memory
        } else {
            return None;
        };
        Some(PassedLimit { stop, when: Instant::now(), memory_then: used })
    }
}

impl<T> Job<T> {
    /// Waits at most this long for the end. Between two calls, a front end looks for Ctrl-C or draws its progress.
    pub fn wait(&mut self, time: Duration) -> Option<Ending<T>> {
        let Some(receiver) = &self.receiver else { return Some(Ending::GivenUp(Stop::Memory)) };
        if let Ok(outcome) = receiver.recv_timeout(time) {
            return Some(outcome.map_or_else(|panic| ending_of_panic(&*panic), Ending::Done));
        }
        if (self.watchdog.starvation.starved)() != self.starved_before {
            return Some(Ending::GivenUp(Stop::Memory));
        }
        self.passed = self.passed.or_else(|| self.watchdog.passed_limit());
        let PassedLimit { stop, when, memory_then } = self.passed?;
        // A worker that still grows has not noticed.
        let still_grows = stop == Stop::Memory && used_memory() > memory_then + (memory_then / 32).max(4 << 20);
        (still_grows || when.elapsed() >= GRACE).then_some(Ending::GivenUp(stop))
    }
}

fn ending_of_panic<T>(panic: &(dyn Any + Send)) -> Ending<T> {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    match message.unwrap_or("a panic") {
        // The library that grows stacks has no other way to say that it got no memory.
        message if message.contains("allocate stack") => Ending::GivenUp(Stop::Memory),
        message => Ending::Panicked(message.to_owned()),
    }
}
