//! From a text to the inputs of a question.

use std::str::FromStr;
use std::sync::Arc;

use crate::base::budget::{Budget, Steps};
use crate::base::error::Error;
use crate::base::support::Set;
use crate::languages::program::{Mark, Program};
use crate::languages::regular::{Alphabet, DownSet, Letter};
use crate::languages::scheme::{Reading, Scheme, Term};
use crate::languages::transducer::Transducer;
use crate::read::formats::{Content, Input, InputFormat, Source, parse_closure, parse_transducer};
use crate::solve::language::Language;
use crate::solve::model::Productive;

impl Source {
    /// Reads the text, and keeps the notes about it.
    pub fn read(&self) -> Result<Input, Error> {
        self.input().map(without_idle_guesses)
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
        Ok(Self::input_pair(texts)?.map(without_idle_guesses))
    }
}

/// A program then lists only the places at which some run guesses. That takes a finite model, which a reader has not.
fn without_idle_guesses(mut input: Input) -> Input {
    if let Some(program) = input.program.as_mut().filter(|program| program.may_have_idle_guesses)
        && let Some(reached) = reached_guesses(program)
    {
        Arc::make_mut(program).keep_guesses(|mark| reached.contains(&mark));
    }
    input
}

/// The guesses that a run can reach, unless there are none or finding them takes long.
fn reached_guesses(program: &Program) -> Option<Set<Letter>> {
    let (alphabet, budget) = (&program.traced.scheme().alphabet, Budget::default());
    let is_guess = |letter: Letter| matches!(program.marks[letter], Mark::Guess(_));
    alphabet.letters().find(|&letter| is_guess(letter))?;
    let guesses = program.traced.relabeled(alphabet, |letter| is_guess(letter).then_some(letter)).prefixes();
    let productive = budget.evidence(Steps::REACHED_GUESSES, || {
        Productive::specialized(&guesses.scheme().simplified(&budget)?, &budget)
    })?;
    Some(productive.terms().filter_map(Term::letter).collect())
}

impl Language {
    /// Reads a text in any format. Of the reading, only prefixes apply to a grammar or a regular expression.
    pub fn read(source: &Source, reading: &Reading) -> Result<Self, Error> {
        Self::of_input(&source.read()?, reading)
    }

    /// Like [`read`](Self::read), for a text that has been read already.
    pub fn of_input(input: &Input, reading: &Reading) -> Result<Self, Error> {
        match &input.content {
            Content::Trees(scheme) => Self::new(scheme, reading),
            Content::Runs(runs) => Ok(Self::of_runs(runs.clone(), reading)),
        }
    }
}

impl Transducer {
    /// Reads a transducer from a named text.
    pub fn read(source: &Source) -> Result<Self, Error> {
        parse_transducer(source)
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
        parse_closure("<expression>", text, &Alphabet::default())
    }
}

impl FromStr for Transducer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(&Source::new("<text>", text))
    }
}
