//! What a question is about.

use std::str::FromStr;
use std::sync::OnceLock;

use crate::base::error::Error;
use crate::languages::scheme::{Branching, Reading, Scheme};
use crate::read::formats::{Input, Source};
use crate::solve::language::Language;

/// An input, and the way to read its trees as words.
#[derive(Clone, Debug)]
pub struct Subject {
    pub(super) input: Input,
    pub(super) reading: Reading,
    words: OnceLock<Result<Language, Error>>,
}

impl Subject {
    /// An input that has been read already. The two of one question should come from [`Source::read_pair`].
    pub fn new(input: Input, reading: &Reading) -> Self {
        Self { input, reading: reading.clone(), words: OnceLock::new() }
    }

    /// Reads a text.
    pub fn read(source: &Source, reading: &Reading) -> Result<Self, Error> {
        Ok(Self::new(source.read()?, reading))
    }

    /// A scheme that was [built](crate::SchemeBuilder) or [transformed](crate::transform). It keeps its caveats.
    pub fn of_scheme(scheme: &Scheme, reading: &Reading) -> Self {
        Self::new(Input::of_scheme(scheme), reading)
    }

    /// The input, with the notes of its reader.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// Its words.
    pub fn language(&self) -> Result<Language, Error> {
        self.words().cloned()
    }

    /// The same, built only once.
    pub(super) fn words(&self) -> Result<&Language, Error> {
        self.words.get_or_init(|| Language::of_input(&self.input, &self.reading)).as_ref().map_err(Error::clone)
    }

    /// Whether the reading asks for words, even of a scheme that has trees.
    pub(super) fn asks_for_words(&self) -> bool {
        self.reading.branching != Branching::Refuse || self.reading.prefixes
    }

    /// The scheme as it is, or that of its words if the reading asks for those.
    pub(super) fn scheme(&self) -> Result<Scheme, Error> {
        Ok(if self.asks_for_words() { self.words()?.to_scheme() } else { self.input.scheme() })
    }
}

impl FromStr for Subject {
    type Err = Error;

    /// Reads a text in any format but a regular expression, under the default reading.
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(&Source::new("<text>", text), &Reading::default())
    }
}
