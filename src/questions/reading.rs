//! From a text to the inputs of a question.

use std::str::FromStr;
use std::sync::Arc;

use crate::base::budget::{Budget, Steps};
use crate::base::error::Error;
use crate::base::support::Set;
use crate::languages::program::{Mark, Program};
use crate::languages::regular::{Alphabet, DownSet, Letter};
use crate::languages::scheme::{Reading, Runs, Scheme, Term};
use crate::languages::transducer::Transducer;
use crate::read::formats::{Content, Input, InputFormat, Source, parse_closure, parse_transducer};
use crate::solve::language::Language;
use crate::solve::model::Productive;

impl Source {
    /// Reads the text, and keeps the notes about it.
    pub fn read(&self) -> Result<Input, Error> {
        self.read_within(&Budget::default())
    }

    /// Like [`read`](Self::read), but gives up with [`Error::Limit`] when the budget says so.
    ///
    /// ```
    /// use higman::{Budget, Error, Source, Stop};
    ///
    /// let budget = Budget::default().with_steps(1);
    /// let outcome = Source::new("in.hrs", "S -> a S | e.").read_within(&budget);
    /// assert!(matches!(outcome, Err(Error::Limit(Stop::Steps))));
    /// ```
    pub fn read_within(&self, budget: &Budget) -> Result<Input, Error> {
        budget.pass("read", 0, || Ok(self.finished(self.input(budget)?, budget)))
    }

    /// Reads two texts for one question. `.` and negated classes in each range over the letters of both.
    pub fn read_beside(&self, other: &Self) -> Result<[Input; 2], Error> {
        Self::read_pair([(self, &Reading::default()), (other, &Reading::default())])
    }

    /// Like [`read_beside`](Self::read_beside), for texts whose words will be taken under these readings.
    ///
    /// ```
    /// use higman::{Budget, Language, Reading, Source};
    ///
    /// let (system, property) = (Source::new("in.hrs", "S -> boot (end S)."), Source::new("in.regex", ".*"));
    /// let (prefixes, plain) = (Reading::default().with_prefixes(true), Reading::default());
    /// let [system, property] = Source::read_pair([(&system, &prefixes), (&property, &plain)])?;
    /// let (runs, allowed) = (Language::of_input(&system, &prefixes)?, Language::of_input(&property, &plain)?);
    /// assert!(runs.within_language(&allowed, &Budget::default())?.holds);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn read_pair(texts: [(&Self, &Reading); 2]) -> Result<[Input; 2], Error> {
        Self::read_pair_within(texts, &Budget::default())
    }

    /// Like [`read_pair`](Self::read_pair), but gives up with [`Error::Limit`] when the budget says so.
    pub fn read_pair_within(texts: [(&Self, &Reading); 2], budget: &Budget) -> Result<[Input; 2], Error> {
        budget.pass("read", 0, || {
            let [first, second] = Self::input_pair(texts, budget)?;
            Ok([texts[0].0.finished(first, budget), texts[1].0.finished(second, budget)])
        })
    }

    /// Lets a program list only the guesses that some run reaches, and notes the events that no run writes.
    fn finished(&self, mut input: Input, budget: &Budget) -> Input {
        let Some(program) = &mut input.program else { return input };
        let has_idle_marks = program.may_have_idle_marks && self.uses_solver;
        let reached = if has_idle_marks { reached_marks(program, budget) } else { None };
        let is_reached = |mark: Letter| reached.as_ref().is_none_or(|reached| reached.contains(&mark));
        let unwritten = program.unwritten_events(is_reached);
        if reached.is_some() {
            Arc::make_mut(program).keep_guesses(is_reached);
            input.caveats = program.caveats.clone();
        }
        for name in unwritten {
            input.note(&format!(
                "the option `events` names `{name}`, but no run writes it, so no answer says anything about it"
            ));
        }
        input
    }
}

/// The guesses and the named events that a run can reach, unless there are none or finding them takes long.
///
/// That takes a finite model, which a reader has not.
fn reached_marks(program: &Program, budget: &Budget) -> Option<Set<Letter>> {
    let alphabet = &program.traced.scheme().alphabet;
    let matters = |letter: Letter| match &program.marks[letter] {
        Mark::Guess(_) => true,
        Mark::Event(event) => program.named_events.contains(&event.letter),
        _ => false,
    };
    if !alphabet.letters().any(matters) {
        return None;
    }
    budget.pass("reached marks", 0, || {
        let budget = budget.for_reading();
        let runs = program.traced.relabeled(alphabet, |letter| matters(letter).then_some(letter)).prefixes();
        let search = || Productive::specialized(&runs.scheme().simplified(&budget)?, &budget);
        let productive = budget.evidence(Steps::REACHED_GUESSES, search)?;
        Some(productive.terms().filter_map(Term::letter).collect())
    })
}

impl Language {
    /// Reads a text in any format. Of the reading, only prefixes apply to a grammar or a regular expression.
    pub fn read(source: &Source, reading: &Reading) -> Result<Self, Error> {
        Self::of_input(&source.read()?, reading)
    }

    /// Like [`read`](Self::read), for a text that has been read already.
    pub fn of_input(input: &Input, reading: &Reading) -> Result<Self, Error> {
        match &input.content {
            Content::Trees(scheme) => Ok(Self::of_runs(Runs::read(scheme, reading)?, reading, &input.caveats)),
            Content::Runs(runs) => Ok(Self::of_runs(runs.clone(), reading, &input.caveats)),
        }
    }
}

impl Transducer {
    /// Reads a transducer from a named text.
    pub fn read(source: &Source) -> Result<Self, Error> {
        parse_transducer(source, &Budget::default())
    }
}

impl FromStr for Language {
    type Err = Error;

    /// Reads a text in any format but a regular expression, under the default reading.
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(&Source::new("<text>", text), &Reading::default())
    }
}

impl FromStr for Scheme {
    type Err = Error;

    /// Reads the `.hrs` format.
    fn from_str(text: &str) -> Result<Self, Error> {
        Source::new("<text>", text).with_format(InputFormat::Hrs).scheme()
    }
}

impl FromStr for DownSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse_closure("<expression>", text, &Alphabet::default(), &Budget::default())
    }
}

impl FromStr for Transducer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(&Source::new("<text>", text))
    }
}
