//! The options on how to read an input, and the lists of names that users type for them.

use serde::{Deserialize, Deserializer};

use crate::base::error::Error;
use crate::languages::scheme::{Branching, Reading};
use crate::read::formats::{InputFormat, parse_word};

/// How to read an input.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[expect(missing_docs, reason = "each field is the command-line option of its name")]
pub struct Options {
    #[serde(deserialize_with = "format")]
    pub from: Option<InputFormat>,
    pub start: Option<String>,
    pub encoding: Option<String>,
    pub paths: bool,
    pub frontier: bool,
    pub prefixes: bool,
    pub choice: Option<Vec<String>>,
    pub end: Option<Vec<String>>,
    pub grammar: Vec<usize>,
    pub alphabet: Option<Vec<String>>,
    pub unicode: bool,
    pub entry: Option<String>,
    pub track: Option<Vec<String>>,
    pub returned: bool,
    pub events: Option<Vec<String>>,
    pub raises: Option<Vec<String>>,
    pub never_raises: Option<Vec<String>>,
    pub printf: bool,
    pub ints: Option<u32>,
    pub strict: bool,
}

fn format<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<InputFormat>, D::Error> {
    let name = String::deserialize(deserializer)?;
    let mut formats = InputFormat::ALL.iter().copied();
    let known: Vec<&str> = formats.clone().map(InputFormat::name).collect();
    let unknown = || serde::de::Error::custom(format!("`{name}` is no format; those are {}", known.join(", ")));
    formats.find(|format| format.name() == name).map(Some).ok_or_else(unknown)
}

impl Options {
    /// Refuses options that contradict each other, or that would be ignored.
    pub fn check(&self) -> Result<(), Error> {
        let message = if self.frontier && (self.paths || self.prefixes) {
            "the option `frontier` combines with neither the option `paths` nor the option `prefixes`"
        } else if self.returned && self.track.is_none() {
            "the option `returned` goes with the option `track`"
        } else {
            return Ok(());
        };
        Err(Error::Invalid(message.to_owned()))
    }

    /// How trees and runs become words.
    pub fn reading(&self) -> Reading {
        let branching = match (self.paths, self.frontier) {
            (true, _) => Branching::Paths,
            (_, true) => Branching::Frontier,
            _ => Branching::Refuse,
        };
        let reading = Reading::default().with_branching(branching).with_prefixes(self.prefixes);
        self.end.as_deref().into_iter().fold(reading, Reading::with_ends)
    }
}

/// The names in some comma-separated lists. A quoted name may hold commas.
pub fn names(lists: &[String]) -> Result<Vec<String>, Error> {
    let mut names = Vec::new();
    for list in lists {
        let mut quoted = false;
        let mut escaped = false;
        let separates = |c: char| {
            quoted ^= c == '"' && !escaped;
            escaped = quoted && c == '\\' && !escaped;
            c == ',' && !quoted
        };
        for name in list.split(separates).map(str::trim).filter(|name| !name.is_empty()) {
            names.extend(if name.starts_with('"') { parse_word(name)? } else { vec![name.to_owned()] });
        }
    }
    Ok(names)
}

/// The same, where `none` is the empty list.
pub fn names_or_none(lists: &[String]) -> Result<Vec<String>, Error> {
    if lists == ["none"] { Ok(Vec::new()) } else { names(lists) }
}

/// The letters of `--alphabet`: names if there is a comma, and otherwise characters.
pub fn letters(list: &str) -> Result<Vec<String>, Error> {
    if list.contains(',') { names(&[list.to_owned()]) } else { Ok(list.chars().map(String::from).collect()) }
}
