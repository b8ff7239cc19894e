//! Where the model of an input may differ from the input.
//!
//! A reader states the caveats once. Every public value that is made from the input then carries them: its scheme, its language,
//! a closure, a separator. So an export can say what it rests on, and no caller has to pass that on.

use std::ops::Deref;
use std::sync::Arc;

use itertools::Itertools;

use crate::base::support::printable;

/// What a result rests on. It is true of the input itself if both lists are empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Caveats {
    /// Where the model may have words that the input lacks.
    pub abstracted: Vec<Abstracted>,
    /// What the model takes for granted.
    pub assumed: Vec<Assumed>,
}

impl Caveats {
    /// Whether the model has just the words of the input.
    pub fn is_empty(&self) -> bool {
        self.abstracted.is_empty() && self.assumed.is_empty()
    }
}

/// Caveats that are cheap to copy. Having none costs no allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct SharedCaveats(Option<Arc<Caveats>>);

impl SharedCaveats {
    /// What a result about several inputs rests on.
    pub(crate) fn of_all<'a>(inputs: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let abstracted = inputs.clone().flat_map(|input| &input.abstracted).unique().cloned().collect();
        let assumed = inputs.flat_map(|input| &input.assumed).unique().cloned().collect();
        Caveats { abstracted, assumed }.into()
    }
}

impl From<Caveats> for SharedCaveats {
    fn from(caveats: Caveats) -> Self {
        Self((!caveats.is_empty()).then(|| Arc::new(caveats)))
    }
}

impl Deref for SharedCaveats {
    type Target = Caveats;

    fn deref(&self) -> &Caveats {
        static NONE: Caveats = Caveats { abstracted: Vec::new(), assumed: Vec::new() };
        self.0.as_deref().unwrap_or(&NONE)
    }
}

/// A place at which the model of an input may have words that the input lacks: a guess in a program, or an exception that is
/// left out of a grammar.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Abstracted {
    /// The name of the source.
    pub file: String,
    /// The line, counting from 1.
    pub line: usize,
    /// The column in characters, counting from 1.
    pub column: usize,
    /// What the model does not know there. The wording may change.
    pub reason: String,
}

impl std::fmt::Display for Abstracted {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&printable(&format!("{}:{}:{}: {}", self.file, self.line, self.column, self.reason)))
    }
}

/// Something that the model of a program cannot see, and takes for granted. Most often it is a function without a model.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Assumed {
    /// The name of the source.
    pub file: String,
    /// The first line that relies on it, counting from 1.
    pub line: usize,
    /// The function, or else the value, module or exception.
    pub name: String,
    /// What is assumed of it. The wording may change.
    pub reason: String,
}

impl std::fmt::Display for Assumed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&printable(&format!("{}:{}: `{}` {}", self.file, self.line, self.name, self.reason)))
    }
}
