//! Times a whole process.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub struct Timed {
    pub time: Duration,
    /// Missing if the process was stopped at the limit, or died of a signal.
    pub code: Option<i32>,
    pub errors: String,
}

fn once(command: &mut Command, limit: Duration) -> std::io::Result<Timed> {
    let mut log = tempfile::tempfile()?;
    let start = Instant::now();
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(log.try_clone()?).spawn()?;
    while child.try_wait()?.is_none() {
        if start.elapsed() > limit {
            child.kill()?;
        }
        std::thread::sleep(start.elapsed() / 200);
    }
    let (time, mut errors) = (start.elapsed(), Vec::new());
    log.rewind().and_then(|()| log.read_to_end(&mut errors))?;
    Ok(Timed { time, code: child.wait()?.code(), errors: String::from_utf8_lossy(&errors).into_owned() })
}

/// The run of median time among five, or the only run if that takes over a second.
pub fn median(command: &mut Command, limit: Duration) -> std::io::Result<Timed> {
    let mut runs = vec![once(command, limit)?];
    while runs.len() < 5 && runs[0].time < Duration::from_secs(1) {
        runs.push(once(command, limit)?);
    }
    runs.sort_by_key(|run| run.time);
    Ok(runs.swap_remove(runs.len() / 2))
}
