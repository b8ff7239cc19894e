//! A text that has been read, with the notes that its reader and the checks here make about it.

use std::sync::Arc;

use itertools::Itertools;

use super::diagnostic::{position, positions};
use super::parsed::{Content, Parsed, some_of};
use super::{InputFormat, Source};
use crate::base::error::{Error, Remark, Span};
use crate::base::files::Files;
use crate::base::support::{Set, printable};
use crate::languages::caveats::{Abstracted, Caveats, SharedCaveats};
use crate::languages::program::Program;
use crate::languages::scheme::{RuleId, Scheme};
use crate::languages::tree_automaton::TreeAutomaton;

/// A [`Source`] that has been read.
///
/// ```
/// let input = higman::Source::new("in.bnf", "S -> aSb | ab").read()?;
/// assert!(input.notes()[0].contains("each character"));
/// assert_eq!(input.scheme().letters(), ["a", "b"]);
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Input {
    /// The name and the format of its source.
    pub(crate) name: String,
    pub(crate) format: InputFormat,
    pub(crate) content: Content,
    pub(super) unicode: bool,
    pub(crate) is_open: bool,
    /// Whether a dead end of its scheme may be no more than a move that does not apply.
    pub(crate) tries_moves: bool,
    /// What it was read from.
    pub(crate) source: Arc<Source>,
    files: Files,
    places: Vec<Span>,
    notes: Vec<String>,
    guesses: Vec<String>,
    pub(crate) caveats: SharedCaveats,
    pub(crate) program: Option<Arc<Program>>,
    pub(crate) automaton: Option<TreeAutomaton>,
}

/// The most notes about places in one text.
const SHOWN: usize = 8;
const IGNORED_EXCEPTION: &str =
    "this exception was ignored, since a side of it is recursive or very large; that only adds words";

/// The places of those rules that the start reaches, in the order of the text.
fn reached_places(scheme: &Scheme, rules: &[(RuleId, Span)]) -> Vec<Span> {
    if rules.is_empty() {
        return Vec::new();
    }
    let reached = scheme.reachable();
    rules.iter().filter(|(rule, _)| reached[*rule]).map(|&(_, place)| place).sorted().collect()
}

impl Input {
    /// `about_file` has the guesses about the text as a whole.
    pub(super) fn new(source: &Source, parsed: Parsed, about_file: Vec<String>) -> Self {
        let Parsed {
            content,
            places,
            mut remarks,
            unicode,
            is_open,
            tries_moves,
            spent,
            ignored_exceptions,
            program,
            automaton,
        } = parsed;
        let ignored = reached_places(content.scheme(), &ignored_exceptions);
        remarks.extend(ignored.first().map(|&place| Remark::guess(place, IGNORED_EXCEPTION)));
        let rules = &content.scheme().rules;
        let reached = content.scheme().reached_from(spent);
        let used: Set<&str> =
            rules.iter().zip(reached).take(places.len()).filter(|rule| rule.1).map(|rule| &*rule.0.name).collect();
        let is_implied = |rule: usize| places[rule] == Span::default();
        let unused: Vec<usize> =
            (0..places.len()).filter(|&rule| !used.contains(&*rules[rule].name) && !is_implied(rule)).collect();
        // Guesses come first, so that no other note pushes one out.
        let mut remarks = remarks.sorted();
        remarks.sort_by_key(|remark| !remark.is_guess);
        let hidden = remarks.drain(SHOWN.min(remarks.len())..).count();
        remarks.sort();
        if let Some(&first) = unused.first() {
            let names = some_of(&unused.iter().map(|&rule| &rules[rule].name).collect_vec());
            let message = format!("the start `{}` never reaches {names}", rules[Scheme::START].name);
            remarks.push(Remark::fact(places[first], message));
        }
        let files = source.files();
        let mut notes = about_file.clone();
        let mut guesses = about_file;
        for Remark { span, message, is_guess } in remarks {
            let (file, within) = files.find(span);
            let (line, column) = position(&file.text, within);
            let place = if span == Span::default() { String::new() } else { format!(":{line}:{column}") };
            notes.push(printable(&format!("{}{place}: {message}", file.name)));
            guesses.extend(notes.last().filter(|_| is_guess).cloned());
        }
        notes.extend((hidden > 0).then(|| format!("{}: {hidden} more places are suspect", source.name)));
        let abstracted = positions(&source.text, &ignored).map(|(line, column)| Abstracted {
            file: source.given_name.clone(),
            line,
            column,
            reason: IGNORED_EXCEPTION.to_owned(),
        });
        let caveats = match &program {
            Some(program) => program.caveats.clone(),
            None => Caveats { abstracted: abstracted.collect(), assumed: Vec::new() }.into(),
        };
        let program = program.map(Arc::new);
        Self {
            name: source.name.clone(),
            format: source.format,
            content,
            unicode,
            is_open,
            tries_moves,
            source: Arc::new(source.clone()),
            files,
            places,
            notes,
            guesses,
            caveats,
            program,
            automaton,
        }
    }

    /// A scheme that comes from no text. Its source is empty.
    pub(crate) fn of_scheme(scheme: &Scheme) -> Self {
        let source = Source::new("<scheme>", "").with_format(InputFormat::Hrs);
        let input = Self::new(&source, Parsed::new(Content::Trees(scheme.clone())), Vec::new());
        Self { caveats: scheme.caveats().clone().into(), ..input }
    }

    /// Adds a note about the text as a whole. It is no guess.
    pub(crate) fn note(&mut self, message: &str) {
        self.notes.push(printable(&format!("{}: {message}", self.name)));
    }

    /// Refuses an input in whose reading something was guessed, if the source asks for that.
    pub(super) fn unless_guessed(self, source: &Source) -> Result<Self, Error> {
        if source.is_strict && !self.guesses.is_empty() {
            Err(Error::guessed(&self.guesses.join("\n")))
        } else {
            Ok(self)
        }
    }

    /// Where the model that was read may differ from the text. Its scheme, its language and their results all carry these.
    ///
    /// ```
    /// let text = "s ::= 'a'+ - even\neven ::= 'a' even 'a' | 'a' 'a'";
    /// assert_eq!(higman::Source::new("in.ebnf", text).read()?.caveats().abstracted[0].line, 1);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn caveats(&self) -> &Caveats {
        &self.caveats
    }

    /// If the text is a program: where its model abstracts, and where its words come from.
    pub fn program(&self) -> Option<&Program> {
        self.program.as_deref()
    }

    /// What was guessed in reading the text, and what in it looks like a slip. The wording may change.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Those of the [notes](Self::notes) that tell of a guess, or of a name that the text lacks.
    /// [A strict source](Source::with_strict) is refused if there is one.
    pub fn guesses(&self) -> &[String] {
        &self.guesses
    }

    /// The scheme. A grammar or regular expression gives a scheme of order 1 that generates its words.
    pub fn scheme(&self) -> Scheme {
        let scheme = match &self.content {
            Content::Trees(scheme) => scheme.clone(),
            Content::Runs(runs) => runs.to_paths(),
        };
        scheme.resting_on(&self.caveats)
    }

    /// The line on which the text first defines a rule.
    pub fn line_of(&self, rule: &str) -> Option<usize> {
        self.place_of(rule).map(|(_, line)| line)
    }

    /// The same, with the name of the file.
    pub(crate) fn place_of(&self, rule: &str) -> Option<(&str, usize)> {
        let mut written = self.content.scheme().rules.iter().zip(&self.places);
        written
            .find(|(defined, _)| *defined.name == *rule)
            .filter(|(_, span)| **span != Span::default())
            .map(|(_, &span)| self.files.find(span))
            .map(|(file, span)| (&*file.name, position(&file.text, span).0))
    }

    /// The number of rules, from the first on, that the text defines.
    pub(crate) fn written(&self) -> usize {
        self.places.len()
    }
}
