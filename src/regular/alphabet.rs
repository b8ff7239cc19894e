//! Letters and their names.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use crate::Error;
use crate::support::{Interner, closest, id};

id! {
    /// A letter, as an index into an [`Alphabet`].
    Letter
}

pub(crate) type Word = Vec<Letter>;

/// The names of the letters. Copies share their storage.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Alphabet(Arc<Interner<Box<str>>>);

impl Alphabet {
    /// The given names, in the order that people sort them: `a2` before `a10`.
    pub(crate) fn sorted<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let key = |name: &&'a str| (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), *name);
        Self(Arc::new(names.into_iter().sorted_by_key(key).map(Box::from).collect()))
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        Self::sorted(self.names().chain(other.names()))
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn letters(&self) -> impl Iterator<Item = Letter> + Clone + use<> {
        (0..self.len()).map(Letter::new)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|name| &**name)
    }

    pub(crate) fn name(&self, letter: Letter) -> &str {
        &self.0[letter.index()]
    }

    pub(crate) fn find(&self, name: &str) -> Option<Letter> {
        self.0.get_index_of(name).map(Letter::new)
    }

    /// The letter of that name, or an error that suggests what was meant.
    pub(crate) fn require(&self, name: &str) -> Result<Letter, Error> {
        self.find(name).ok_or_else(|| {
            let hint = match closest(name, self.names()) {
                Some(other) => format!("did you mean `{other}`?"),
                None if self.len() == 0 => "it has no letters".to_owned(),
                None => {
                    let more = if self.len() > 20 { ", …" } else { "" };
                    format!("its letters are {}{more}", self.names().take(20).map(Spelled).join(", "))
                }
            };
            Error::Invalid(format!("`{name}` is not a letter of the input; {hint}"))
        })
    }

    /// The letter of that name, which is added if it is new.
    pub(crate) fn add(&mut self, name: &str) -> Letter {
        self.find(name).unwrap_or_else(|| Letter::new(Arc::make_mut(&mut self.0).insert_full(name.into()).0))
    }

    /// A new letter, named `stem` followed by as many primes as it takes.
    pub(crate) fn fresh(&mut self, stem: &str) -> Letter {
        let mut name = stem.to_owned();
        while self.find(&name).is_some() {
            name.push('\'');
        }
        self.add(&name)
    }

    /// For each of our letters, its namesake in `other`, which must have them all.
    pub(crate) fn embedding(&self, other: &Self) -> Vec<Letter> {
        self.names().map(|name| other.find(name).expect("the larger alphabet has every letter")).collect()
    }

    /// The word with these names, unless one of them is not a letter.
    pub(crate) fn word(&self, names: &[impl AsRef<str>]) -> Option<Word> {
        names.iter().map(|name| self.find(name.as_ref())).collect()
    }

    pub(crate) fn spell(&self, word: &[Letter]) -> Vec<String> {
        word.iter().map(|&letter| self.name(letter).to_owned()).collect()
    }
}

fn is_name_start(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_'
}

pub(crate) fn is_name_continuation(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '\''
}

/// A letter as expressions write it: bare if it is a name, else as a JSON string.
pub(crate) struct Spelled<'a>(pub(crate) &'a str);

impl Spelled<'_> {
    /// The JSON string, with every character escaped that some reader takes for a line end.
    pub(crate) fn quoted(&self) -> String {
        let text = serde_json::Value::from(self.0).to_string();
        text.replace('\u{85}', "\\u0085").replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029")
    }
}

impl fmt::Display for Spelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.starts_with(is_name_start) && self.0.chars().all(is_name_continuation) {
            f.write_str(self.0)
        } else {
            f.write_str(&self.quoted())
        }
    }
}
