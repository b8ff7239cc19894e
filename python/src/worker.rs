//! Runs each call on a thread of its own, while the calling thread waits without the GIL and looks for Ctrl-C.
//!
//! A worker stops by itself when its budget says so. If it is slow to, because it has much memory to free, it is left to
//! finish alone. That is safe because it never touches Python.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use higman::{Budget, Error, Stop};
use pyo3::prelude::*;

use crate::errors::{InputError, InternalError, raised};
use crate::memory;

const TICK: Duration = Duration::from_millis(20);
/// How long after a limit the worker may take to answer by itself.
const GRACE: Duration = Duration::from_millis(400);
const STACK: usize = 16 << 20;
/// The memory that is set aside for answering when the system has no more.
const RESERVE: usize = 2 << 20;

/// Python's `Limits`.
#[derive(FromPyObject)]
pub struct Limits {
    seconds: Option<f64>,
    memory: String,
}

/// The result of the work, or the limit at which it was given up.
pub fn attempt<T: Send + 'static>(
    py: Python<'_>,
    limits: &Limits,
    work: impl FnOnce(Budget) -> Result<T, Error> + Send + 'static,
) -> PyResult<Result<T, Error>> {
    let allowed: bytesize::ByteSize = limits
        .memory
        .parse()
        .map_err(|_| InputError::new_err("memory is a number of bytes, or a size such as '2GiB'"))?;
    // What the rest of the process holds does not count.
    let ceiling = memory::used().saturating_add(allowed.as_u64());
    let timeout = limits.seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let (start, starved, interrupt) = (Instant::now(), memory::starved(), Arc::new(AtomicBool::new(false)));
    let budget = Budget::default().with_memory(ceiling).with_interrupt(interrupt.clone());
    let budget = timeout.into_iter().fold(budget, Budget::with_timeout);

    let mut reserve = Vec::<u8>::new();
    let (sender, mut receiver) = mpsc::sync_channel(1);
    let run = move || {
        memory::mark_worker();
        let _ = sender.send(catch_unwind(AssertUnwindSafe(|| work(budget))));
    };
    if reserve.try_reserve(RESERVE).is_err() || std::thread::Builder::new().stack_size(STACK).spawn(run).is_err() {
        return Ok(Err(Stop::Memory.into()));
    }
    let _reserve = std::hint::black_box(reserve);
    let mut reached: Option<(Instant, Stop)> = None;
    let outcome = loop {
        let receiver = &mut receiver;
        if let Ok(outcome) = py.detach(move || receiver.recv_timeout(TICK)) {
            return outcome.or_else(of_panic);
        }
        if let Err(signal) = py.check_signals() {
            break Err(signal);
        }
        match reached {
            _ if memory::starved() != starved => break Ok(Err(Stop::Memory.into())),
            Some((when, stop)) if when.elapsed() >= GRACE => break Ok(Err(stop.into())),
            None if timeout.is_some_and(|timeout| start.elapsed() >= timeout) => {
                reached = Some((Instant::now(), Stop::Time));
            }
            None if memory::used() > ceiling => reached = Some((Instant::now(), Stop::Memory)),
            _ => {}
        }
    };
    interrupt.store(true, Ordering::Relaxed);
    outcome
}

/// The same, with each error as an exception.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    limits: &Limits,
    work: impl FnOnce(Budget) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    attempt(py, limits, work)?.map_err(raised)
}

fn of_panic<T>(panic: Box<dyn Any + Send>) -> PyResult<Result<T, Error>> {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    match message.unwrap_or("a panic") {
        // This is how a stack that cannot be grown is reported.
        message if message.contains("allocate stack") => Ok(Err(Stop::Memory.into())),
        message => {
            Err(InternalError::new_err(format!("{message}; this is a bug in higman, please report it with the input")))
        }
    }
}
