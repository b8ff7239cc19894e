//! Runs a command on a worker thread, and watches the limits, Ctrl-C and the progress line from the main one.
//!
//! The worker stops by itself when its budget says so. If it is slow to, because it is waiting for input or freeing
//! gigabytes, the supervisor answers in its place with the last upper bound that the worker published.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use higman::{Budget, DownSet, Error, Stop};
use indicatif::ProgressBar;

use crate::arguments::{Cli, Options};
use crate::commands;
use crate::report::{Failure, Report, statistics};

const TICK: Duration = Duration::from_millis(50);
const PROGRESS_AFTER: Duration = Duration::from_secs(1);
/// How long after a limit the worker may take to answer by itself.
const GRACE: Duration = Duration::from_millis(450);

/// What the worker tells the supervisor while it runs.
#[derive(Clone, Default)]
pub struct Status(Arc<Mutex<(&'static str, Option<DownSet>)>>);

impl Status {
    fn with<T>(&self, access: impl FnOnce(&mut (&'static str, Option<DownSet>)) -> T) -> T {
        access(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Records a sound upper bound on the closure that is being computed.
    pub fn publish(&self, bound: DownSet) {
        self.with(|status| status.1 = Some(bound));
    }
}

pub fn run(cli: Cli) -> Result<Report, Failure> {
    let (start, options, key) = (Instant::now(), cli.options.clone(), cli.command.verdict_key());
    let (status, interrupt) = (Status::default(), Arc::new(AtomicBool::new(false)));
    let flag = interrupt.clone();
    // Without a handler, Ctrl-C simply ends the program.
    let _ = ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed));
    let (observed, published) = (status.clone(), status.clone());
    let mut budget = Budget::default().with_memory(options.memory.as_u64()).with_interrupt(interrupt.clone());
    budget = budget.with_observer(move |pass| observed.with(|status| status.0 = pass));
    if let Some(timeout) = options.timeout {
        budget = budget.with_timeout(timeout);
    }
    let (sender, receiver) = mpsc::channel();
    let work = move || {
        let outcome = settle(commands::run(&cli, &budget, &published), key, &cli.options).map(|mut report| {
            report.notes.extend(statistics(&budget.passes()).into_iter().filter(|_| cli.options.stats));
            report
        });
        let _ = sender.send(outcome);
    };
    std::thread::Builder::new()
        .stack_size(16 << 20)
        .spawn(work)
        .map_err(|error| Failure(format!("cannot start: {error}")))?;
    let (mut progress, mut tripped): (Option<ProgressBar>, Option<(Instant, Stop)>) = (None, None);
    let outcome = loop {
        match (receiver.recv_timeout(TICK), tripped) {
            (Ok(outcome), _) => break outcome,
            (Err(RecvTimeoutError::Disconnected), _) => {
                break Err(Failure("this is a bug in higman; please report it with the input".to_owned()));
            }
            (_, Some((when, stop))) if when.elapsed() >= GRACE => {
                let bound = status.with(|status| status.1.take()).ok_or(Error::Limit(stop));
                break settle(bound.and_then(|bound| commands::upper_bound(&bound, stop, &options)), key, &options);
            }
            _ => tripped = tripped.or_else(|| Some((Instant::now(), exceeded(start, &options, &interrupt)?))),
        }
        if start.elapsed() >= PROGRESS_AFTER && std::io::stderr().is_terminal() {
            let line = format!(
                "{} s: {} (Ctrl-C stops, and keeps what is proved)",
                start.elapsed().as_secs(),
                status.with(|status| status.0)
            );
            let bar = progress.get_or_insert_with(ProgressBar::new_spinner);
            bar.set_message(line);
            bar.tick();
        }
    };
    progress.iter().for_each(ProgressBar::finish_and_clear);
    outcome
}

fn exceeded(start: Instant, options: &Options, interrupt: &AtomicBool) -> Option<Stop> {
    if interrupt.load(Ordering::Relaxed) {
        Some(Stop::Interrupted)
    } else if options.timeout.is_some_and(|timeout| start.elapsed() >= timeout) {
        Some(Stop::Time)
    } else {
        memory_stats::memory_stats()
            .filter(|used| used.physical_mem as u64 > options.memory.as_u64())
            .map(|_| Stop::Memory)
    }
}

/// A limit is a report with exit 3. Any other error is a failure.
fn settle(outcome: Result<Report, Error>, key: Option<&str>, options: &Options) -> Result<Report, Failure> {
    match outcome {
        Ok(report) => Ok(report),
        Err(Error::Limit(stop)) => Ok(Report::undecided(stop, key, options)),
        Err(error) => Err(Failure(error.to_string())),
    }
}
