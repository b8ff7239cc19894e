//! What a command hands back: its output, its notes and its exit code.

use higman::{Pass, Stop};
use serde_json::{Value, json};

use crate::arguments::{Format, Options};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Yes = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
}

impl From<bool> for Exit {
    fn from(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

/// Bad input or usage. Nothing goes to standard output.
pub struct Failure(pub String);

#[derive(Clone)]
pub struct Report {
    pub exit: Exit,
    pub output: Option<String>,
    /// Lines for standard error.
    pub notes: Vec<String>,
}

/// An answer in both general formats.
#[derive(Clone)]
pub struct Answer {
    pub exit: Exit,
    pub lines: Vec<String>,
    /// The keys of the JSON object, other than its version.
    pub json: Value,
}

impl Answer {
    /// Adds a line of text, and the same fact as a JSON key.
    pub fn add(&mut self, line: impl Into<Option<String>>, key: &str, value: Value) {
        self.lines.extend(line.into());
        self.json[key] = value;
    }

    /// In an export format the text is only a note, since it is not what was asked for.
    pub fn report(self, options: &Options) -> Report {
        let (output, notes) = match options.format {
            Format::Text => (Some(self.lines.iter().flat_map(|line| [line, "\n"]).collect()), Vec::new()),
            Format::Json => {
                let mut document = json!({ "version": 1 });
                self.json.as_object().into_iter().flatten().for_each(|(key, value)| document[key] = value.clone());
                (Some(format!("{document}\n")), Vec::new())
            }
            _ => (None, self.lines),
        };
        Report { exit: self.exit, output, notes }
    }
}

impl Report {
    /// No answer. JSON says so too, with `null` under the key that would have held it.
    pub fn undecided(stop: Stop, key: Option<&str>, options: &Options) -> Self {
        let mut answer = Answer { exit: Exit::Limit, lines: Vec::new(), json: json!({ "limit": stop.to_string() }) };
        key.into_iter().for_each(|key| answer.json[key] = Value::Null);
        let output = answer.report(options).output.filter(|_| options.format == Format::Json);
        Self { exit: Exit::Limit, output, notes: vec![format!("undecided: {stop}")] }
    }
}

pub fn statistics(passes: &[Pass]) -> Vec<String> {
    let mut lines = vec![format!("{:<18} {:>7} {:>12} {:>14}", "pass", "runs", "time (ms)", "largest input")];
    for Pass { name, runs, time, size, .. } in passes {
        lines.push(format!("{name:<18} {runs:>7} {:>12.3} {size:>14}", time.as_secs_f64() * 1000.0));
    }
    // Only Linux tells this without unsafe code.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    lines.extend(status.lines().find_map(|line| Some(format!("peak memory: {}", line.strip_prefix("VmHWM:")?.trim()))));
    lines
}
