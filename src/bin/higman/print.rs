//! From an answer to what is printed: the output in the chosen format, the notes, and the exit code.

use std::sync::Arc;
use std::time::Duration;

use higman::ask::{Answer, Finding, Subject};
use higman::export::Abstraction;
use higman::front::{Spelling, Style};
use higman::{Budget, Error, Reading, Scheme, front};

use crate::arguments::{Format, Options};
use crate::report::{Exit, Report};

/// The time allowed for an export after a limit was reached.
const LAST_EXPORT: Duration = Duration::from_millis(250);

pub struct Printer {
    options: Options,
    style: Style,
    /// For the format `hrs`: the scheme that the automaton must fit, and how it is read.
    scheme: Option<Scheme>,
    reading: Reading,
}

impl Printer {
    pub fn new(options: &Options, subject: &Subject, read_as: &front::Options) -> Arc<Self> {
        let scheme = (options.format == Format::Hrs && !read_as.frontier).then(|| subject.input().scheme());
        let style = Style { full: options.full, spelling: Spelling::CommandLine };
        Arc::new(Self { options: options.clone(), style, scheme, reading: read_as.reading() })
    }

    pub fn report(&self, mut answer: Answer, budget: &Budget) -> Result<Report, Error> {
        self.style.respell(&mut answer);
        if answer.stopped.is_some() {
            return self.at_limit(answer);
        }
        match (self.output(&answer, budget), &answer.finding) {
            (Err(Error::Limit(_)), Finding::Closure(_)) => self.at_limit(answer),
            (output, _) => self.with_notes(answer, output),
        }
    }

    /// The report when the budget is used up.
    pub fn at_limit(&self, mut answer: Answer) -> Result<Report, Error> {
        self.style.respell(&mut answer);
        let hurried = |answer: &Answer| self.output(answer, &Budget::default().with_timeout(LAST_EXPORT));
        let mut output = hurried(&answer);
        // Any upper bound is sound, so one that cannot be exported in time gives way to the coarsest.
        if let (Err(_), Some(_), Finding::Closure(found)) = (&output, answer.stopped, &mut answer.finding) {
            found.set = found.set.coarsest();
            output = hurried(&answer);
        }
        self.with_notes(answer, output)
    }

    /// The text for standard output. An export has none if the answer has no language.
    fn output(&self, answer: &Answer, budget: &Budget) -> Result<Option<String>, Error> {
        let Some(format) = self.options.export() else { return Ok(Some(self.style.text(answer))) };
        match Abstraction::of_answer(answer) {
            Some(abstraction) => {
                let abstraction = self.scheme.iter().fold(abstraction, Abstraction::with_ranks_of);
                abstraction.with_ends_of(&self.reading).write(format, budget).map(Some)
            }
            None if self.options.format == Format::Json => Ok(Some(format!("{}\n", serde_json::json!(answer)))),
            None => Ok(None),
        }
    }

    fn with_notes(&self, mut answer: Answer, output: Result<Option<String>, Error>) -> Result<Report, Error> {
        let output = match (output, &mut answer.finding) {
            // The verdict stands without its separator.
            (Err(Error::Limit(stop)), Finding::Separate(found)) => {
                found.evidence = None;
                answer.note_left_out("the separator is", stop);
                self.style.respell(&mut answer);
                self.output(&answer, &Budget::default().with_timeout(LAST_EXPORT))?
            }
            (output, _) => output?,
        };
        let is_export = self.options.is_export();
        let is_listing = matches!(answer.finding, Finding::Words(_) | Finding::Transform(_));
        let mut caveats = answer.caveats.clone().unwrap_or_default();
        // A listing has no room for caveats. Where the output is for another program, the user still hears of assumptions.
        if !is_listing {
            caveats.abstracted.clear();
            caveats.assumed.retain(|_| self.options.format != Format::Text && output.is_some());
        }
        let caveats = self.style.caveat_lines(&caveats);
        let mut notes: Vec<String> = caveats.iter().chain(&answer.notes).map(|note| format!("note: {note}")).collect();
        match (&answer.finding, answer.stopped) {
            (Finding::Closure(_), Some(stop)) => notes.push(format!("undecided: {stop}; the result is an upper bound")),
            (_, Some(stop)) => notes.push(format!("undecided: {stop}; these are the ones found so far")),
            (Finding::Closure(found), None) if is_export => {
                notes.extend(found.explanation.as_ref().map(ToString::to_string))
            }
            _ if output.is_none() => notes.extend(self.style.text(&answer).lines().map(str::to_owned)),
            _ => {}
        }
        let exit = match answer.verdict() {
            // An export was asked for, and there is a separator, but none was written.
            Some(true) if output.is_none() => Exit::Limit,
            Some(verdict) => verdict.into(),
            None => Exit::Limit,
        };
        std::mem::forget(answer);
        Ok(Report { exit, output, notes, certificate: None })
    }
}
