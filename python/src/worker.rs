//! Runs each call on a thread of its own, while the calling thread waits without the GIL and looks for Ctrl-C.
//!
//! A worker stops by itself when its budget says so. If it is slow to, because it has much memory to free, it is left to
//! finish alone. That is safe because it never touches Python.

use std::time::Duration;

use higman::front::{Ending, Watchdog, used_memory};
use higman::{Budget, Error};
use pyo3::prelude::*;

use crate::errors::{InputError, InternalError, raised};
use crate::memory;

const TICK: Duration = Duration::from_millis(20);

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
    let ceiling = used_memory().saturating_add(allowed.as_u64());
    let timeout = limits.seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let watchdog = Watchdog::new(timeout, ceiling, memory::STARVATION);
    let budget = watchdog.budget();
    let mut job = watchdog.start(move || work(budget));
    let outcome = loop {
        match py.detach(|| job.wait(TICK)) {
            Some(Ending::Done(outcome)) => return Ok(outcome),
            Some(Ending::GivenUp(stop)) => break Ok(Err(stop.into())),
            Some(Ending::Panicked(message)) => {
                let message = format!("{message}; this is a bug in higman, please report it with the input");
                return Err(InternalError::new_err(message));
            }
            None => {}
        }
        if let Err(signal) = py.check_signals() {
            break Err(signal);
        }
    };
    watchdog.set_interrupted(true);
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
