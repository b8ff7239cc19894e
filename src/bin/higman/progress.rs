//! The progress line on a terminal.

use std::io::{IsTerminal, Write};
use std::time::Duration;

const FIRST: Duration = Duration::from_secs(1);
const BETWEEN: Duration = Duration::from_millis(100);
/// Returns to the start of the line and clears it, with the `^C` that the terminal may have echoed there.
const CLEAR: &str = "\r\x1b[K";

/// Clears itself when it is dropped.
#[derive(Default)]
pub struct Progress {
    drawn: u32,
    last: Duration,
}

impl Progress {
    /// Shows the pass after so much time of work. The line is short, so that it does not wrap.
    pub fn show(&mut self, worked: Duration, pass: &str) {
        let dumb = || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        if worked >= FIRST.max(self.last + BETWEEN) && std::io::stderr().is_terminal() && !dumb() {
            let sign = ['|', '/', '-', '\\'][self.drawn as usize % 4];
            let _ = write!(std::io::stderr(), "{CLEAR}{sign} {} s: {pass} (Ctrl-C stops)", worked.as_secs());
            self.drawn += 1;
            self.last = worked;
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.drawn > 0 {
            let _ = write!(std::io::stderr(), "{CLEAR}");
        }
    }
}
