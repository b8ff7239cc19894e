//! Watches the work from the main thread: its limits, Ctrl-C, and the progress line.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use higman::front::{Ending, Watchdog};
use higman::{Budget, Stop};

use crate::arguments::Options;
use crate::memory;
use crate::progress::Progress;
use crate::report::Failure;
use crate::status::Status;

/// How often the work is looked at, and how often a write that may block.
const TICK: Duration = Duration::from_millis(4);
const WRITE_TICK: Duration = Duration::from_millis(110);

pub struct Supervisor {
    watchdog: Watchdog,
    /// The progress line would be drawn over the log.
    shows_progress: bool,
    pub status: Status,
}

impl Supervisor {
    pub fn new(options: &Options) -> Self {
        let watchdog = Watchdog::new(options.timeout, options.memory.as_u64(), memory::STARVATION);
        let interrupted = watchdog.clone();
        // Without a handler, Ctrl-C simply ends the program.
        let _ = std::panic::catch_unwind(move || ctrlc::set_handler(move || interrupted.set_interrupted(true)).is_ok());
        // A stack that cannot be grown is reported by a panic. That is a limit, and no bug to print.
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if panic.location().is_some_and(|place| place.file().contains("stacker")) {
                memory::starve();
            }
            report(panic);
        }));
        Self { watchdog, shows_progress: options.verbose == 0, status: Status::default() }
    }

    pub fn budget(&self) -> Budget {
        let status = self.status.clone();
        self.watchdog.budget().with_observer(move |pass| status.with(|state| state.pass = pass))
    }

    /// The result of the work, or the limit at which it was given up.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<Result<T, Stop>, Failure> {
        let mut job = self.watchdog.start(work);
        let mut progress = Progress::default();
        let mut working_since = Instant::now();
        loop {
            match job.wait(TICK) {
                Some(Ending::Done(result)) => return Ok(Ok(result)),
                Some(Ending::GivenUp(stop)) => return Ok(Err(stop)),
                Some(Ending::Panicked(_)) => {
                    return Err(Failure("this is a bug in higman; please report it with the input".to_owned()));
                }
                None => {}
            }
            let (awaits_input, pass) = self.status.with(|state| (state.awaits_input, state.pass));
            if awaits_input {
                working_since = Instant::now();
            } else if self.shows_progress {
                progress.show(working_since.elapsed(), if pass.is_empty() { "read" } else { pass });
            }
        }
    }

    /// Runs a write that may block, until Ctrl-C is pressed anew, or the time is over before `started` is set.
    pub fn deliver<T: Send + 'static>(&self, write: impl FnOnce(&AtomicBool) -> T + Send + 'static) -> Result<T, Stop> {
        self.watchdog.set_interrupted(false);
        let started = Arc::new(AtomicBool::new(false));
        let (sender, receiver) = mpsc::channel();
        let flag = started.clone();
        std::thread::Builder::new()
            .stack_size(256 << 10)
            .spawn(move || sender.send(write(&flag)).is_ok())
            .map_err(|_| Stop::Memory)?;
        loop {
            match receiver.recv_timeout(WRITE_TICK) {
                Ok(result) => return Ok(result),
                _ if self.watchdog.is_interrupted() => return Err(Stop::Interrupted),
                _ if self.watchdog.is_late() && !started.load(Ordering::Relaxed) => return Err(Stop::Time),
                _ => {}
            }
        }
    }
}
