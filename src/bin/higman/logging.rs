//! `-v`: the library's log, on standard error.

use std::io::Write;
use std::time::Instant;

use higman::front::printable;
use log::{LevelFilter, Log, Metadata, Record};

struct Logger {
    start: Instant,
}

pub fn install(verbosity: u8) {
    if verbosity > 0 && log::set_logger(Box::leak(Box::new(Logger { start: Instant::now() }))).is_ok() {
        log::set_max_level(if verbosity == 1 { LevelFilter::Debug } else { LevelFilter::Trace });
    }
}

impl Log for Logger {
    fn enabled(&self, _: &Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &Record<'_>) {
        // A worker that runs out of memory never goes on, so it must not allocate while it holds standard error.
        let line = format!("[{:.3} s] {}\n", self.start.elapsed().as_secs_f64(), printable(&record.args().to_string()));
        let _ = std::io::stderr().write_all(line.as_bytes());
    }

    fn flush(&self) {}
}
