//! One function for each command: it reads the inputs, asks the library, and words the answer.

mod closure;
mod diagonal;
mod inspect;
mod pairs;

use clap::CommandFactory;
use higman::{Budget, Error, Explanation};
use serde_json::{Value, json};

pub use closure::upper_bound;

use crate::arguments::{Cli, Command, Options};
use crate::input::Reader;
use crate::report::{Exit, Report};
use crate::supervisor::Status;

/// What every command works with.
struct Context<'a> {
    reader: Reader<'a>,
    options: &'a Options,
    budget: &'a Budget,
}

pub fn run(cli: &Cli, budget: &Budget, status: &Status) -> Result<Report, Error> {
    let options = &cli.options;
    let mut context = Context { reader: Reader { options: &cli.input, notes: Vec::new() }, options, budget };
    let mut report = match &cli.command {
        Command::Closure { file, explain } => context.closure(file, *explain, status)?,
        Command::Diagonal { file, letters, explain } => {
            context.diagonal(file, letters.as_deref(), *explain)?.report(options)
        }
        Command::Separate { left, right } => context.separate(left, right.as_deref())?,
        Command::Reach { leader, contributor, initial, target } => {
            context.reach(leader, contributor, initial, target)?.report(options)
        }
        Command::Check { file, word, subword, within } => {
            context.check(file, word.as_deref(), subword.as_deref(), within.as_deref())?.report(options)
        }
        Command::Compare { left, right } => context.compare(left, right.as_deref())?.report(options),
        Command::Words { file, count, max_length } => context.words(file, *count, *max_length)?.report(options),
        Command::Info { file } => context.info(file)?.report(options),
        Command::Transform { step, file, letters, with } => {
            context.transform(*step, file, letters.as_deref(), with.as_deref())?.report(options)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "higman", &mut script);
            Report { exit: Exit::Yes, output: Some(String::from_utf8_lossy(&script).into_owned()), notes: Vec::new() }
        }
    };
    report.notes.splice(..0, context.reader.notes);
    Ok(report)
}

impl Context<'_> {
    /// An addition to an answer that is already known. A limit costs the addition, and not the answer.
    fn optional<T>(&mut self, what: &str, outcome: Result<T, Error>) -> Result<Option<T>, Error> {
        if let Err(Error::Limit(stop)) = outcome {
            self.reader.notes.push(format!("note: {what} left out, because {stop}"));
            return Ok(None);
        }
        outcome.map(Some)
    }
}

fn explanation_json(explanation: &Explanation) -> Value {
    json!({ "method": explanation.method, "evidence": explanation.evidence })
}
