//! One function for each command: it reads the inputs, asks the library, and words the answer.

mod closure;
mod diagonal;
mod inspect;
mod pairs;
mod program;
mod words;

use clap::CommandFactory;
use higman::{Budget, Error, Explanation, Language, Stop};
use serde_json::{Value, json};

use crate::arguments::{Cli, Command, Options};
use crate::input::Reader;
use crate::report::{Answer, Exit, Report};
use crate::status::Status;

/// What every command works with.
struct Context<'a> {
    reader: Reader<'a>,
    options: &'a Options,
    budget: &'a Budget,
    status: &'a Status,
}

pub fn run(cli: &Cli, budget: &Budget, status: &Status) -> Result<Report, Error> {
    let options = &cli.options;
    let reader = Reader {
        options: &cli.input,
        status,
        inputs: Vec::new(),
        has_property: false,
        has_tokens: false,
        classes: Vec::new(),
    };
    let mut context = Context { reader, options, budget, status };
    let report = match &cli.command {
        Command::Closure { file, explain } => context.closure(file, *explain)?,
        Command::Diagonal { file, letters, explain } => context.diagonal(file, letters.as_deref(), *explain)?,
        Command::Separate { left, right, complement } => context.separate(left, right.as_deref(), *complement)?,
        Command::Reach { leader, contributor, initial, target } => {
            return context.reach(leader, contributor, initial, target);
        }
        Command::Check { file, question } => context.check(file, question)?,
        Command::Compare { left, right } => context.compare(left, right.as_deref())?,
        Command::Words { file, count, max_length } => context.words(file, *count, *max_length)?,
        Command::Info { file } => context.info(file)?,
        Command::Transform { step, file, letters, with } => {
            context.transform(*step, file, letters.as_deref(), with.as_deref())?
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "higman", &mut script);
            Report { exit: Exit::Yes, output: Some(String::from_utf8_lossy(&script).into_owned()), notes: Vec::new() }
        }
    };
    let kept = report.clone();
    status.publish(move |_| Ok(kept));
    context.note_assumptions();
    context.reader.note_dead_ends(budget)?;
    // The process ends with the report, and need not free the inputs first.
    std::mem::forget(context);
    Ok(report)
}

impl Context<'_> {
    fn report(&self, mut answer: Answer) -> Report {
        answer.lines.extend(self.reader.caveats().unwrap_or_default().lines());
        self.finish(answer)
    }

    /// The report of a list or a scheme, whose text must hold nothing else.
    fn listing(&self, answer: Answer) -> Report {
        self.note_caveats();
        self.finish(answer)
    }

    fn note_caveats(&self) {
        self.reader.caveats().unwrap_or_default().lines().iter().for_each(|line| self.status.note(line));
    }

    /// Tells of a name in a question that none of some languages has.
    fn note_unknown(&self, name: &str, languages: &[&Language], advice: &str) -> Result<(), Error> {
        let near = languages.iter().find_map(|language| language.nearest_letter(name));
        let advice = near.map_or_else(|| advice.to_owned(), |near| format!("did you mean `{near}`?"));
        self.reader.note_guess(format!("`{name}` is not a letter of the input; {advice}"))
    }

    fn finish(&self, mut answer: Answer) -> Report {
        self.add_caveats(&mut answer);
        if !self.reader.classes.is_empty() {
            answer.add(None, "classes", json!(self.reader.classes));
        }
        answer.report(self.options)
    }

    /// Keeps a verdict, to be reported even if a limit ends the work on what else is wanted.
    fn secure(&self, answer: &Answer, missing: &'static str) {
        let mut report = self.report(answer.clone());
        self.status.publish(move |stop| {
            report.notes.push(format!("note: {}", left_out(missing, stop)));
            Ok(report)
        });
    }

    /// An addition to an answer that is already known. A limit costs the addition, and not the answer.
    fn optional<T>(&mut self, what: &str, outcome: Result<T, Error>) -> Result<Option<T>, Error> {
        if let Err(Error::Limit(stop)) = outcome {
            self.status.note(left_out(what, stop));
            return Ok(None);
        }
        outcome.map(Some)
    }
}

fn explanation_json(explanation: &Explanation) -> Value {
    json!({ "method": explanation.method, "evidence": explanation.evidence })
}

/// The command line sets no limit on steps, so running out of them means that evidence was to be brief.
fn left_out(what: &str, stop: Stop) -> String {
    match stop {
        Stop::Steps => format!("{what} left out, because that takes long; --full goes on until a limit"),
        _ => format!("{what} left out, because {stop}"),
    }
}

/// A word whose letters are characters, as one string in backquotes. Any other is shown letter by letter.
fn show_sentence(word: &[String]) -> String {
    if word.is_empty() || word.iter().any(|letter| letter.chars().count() > 1) {
        return higman::show_word(word);
    }
    let escaped = |c: char| {
        if c.is_control() || "`\\\u{2028}\u{2029}".contains(c) { c.escape_default().to_string() } else { c.into() }
    };
    format!("`{}`", word.concat().chars().map(escaped).collect::<String>())
}
