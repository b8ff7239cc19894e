//! A question as data. Every front end makes one, and hands it to [`run`](super::run()).
//!
//! In JSON, `{"command": "diagonal", "letters": ["a", "b"], "explain": true}` is one. Python's pickles store requests, so a key
//! keeps its meaning in every later release.

use serde::{Deserialize, Serialize};

use super::expected::Expected;
use crate::base::error::Error;
use crate::languages::transducer::Transducer;
use crate::questions::ask::{Answer, Asker, Certificate, Demand, Property, Subject, Transformation};

/// A question, and how to work on it. The inputs come from the front end, and the limits from its budget.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    /// What is asked.
    #[serde(flatten)]
    pub question: Question,
    /// Whether to use only the paper's procedure.
    #[serde(default)]
    pub reference: bool,
    /// Whether to explain the answer.
    #[serde(default)]
    pub explain: bool,
    /// Whether to work on long evidence until a limit is reached.
    #[serde(default)]
    pub full: bool,
    /// Whether to make a certificate.
    #[serde(default)]
    pub certify: bool,
}

/// What can be asked.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "snake_case")]
#[expect(missing_docs, reason = "each variant is a command or an option of `check`, and each field an option of that")]
pub enum Question {
    Closure,
    Diagonal { letters: Option<Vec<String>> },
    Separate { complement: bool },
    Reach { initial: String, target: String },
    Async { question: String },
    Net { format: String },
    Word { word: Vec<String> },
    Text { text: String },
    Subword { subword: Vec<String> },
    Within { within: String },
    WithinFile,
    TreeAutomaton,
    Verify(Expected),
    Compare,
    Words { count: usize, max_length: usize },
    Info,
    Transform { step: String, letters: Option<Vec<String>> },
}

/// What the inputs of a question are read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Purpose {
    /// One language, or one scheme of trees.
    Words,
    /// A program that posts tasks.
    Tasks,
    /// A scheme with the tree automaton of its file.
    TreeAutomaton,
    /// Two languages, which may stand in one file.
    Pair,
    /// A language, and a property of its words.
    Property,
}

/// What a question needs beside its subjects.
#[derive(Clone, Copy)]
pub(super) struct Attached<'a> {
    pub(super) certificate: Option<&'a Certificate>,
    pub(super) transducer: Option<&'a Transducer>,
}

impl Question {
    /// What its inputs are read as. For `Verify`, the certificate decides.
    pub(super) fn purpose(&self) -> Purpose {
        match self {
            Self::Async { .. } | Self::Net { .. } => Purpose::Tasks,
            Self::TreeAutomaton => Purpose::TreeAutomaton,
            Self::Separate { complement: false } | Self::Compare | Self::Reach { .. } => Purpose::Pair,
            Self::WithinFile => Purpose::Property,
            _ => Purpose::Words,
        }
    }

    /// Makes the one call of an [`Asker`] that answers it.
    pub(super) fn ask(
        &self,
        asker: &Asker<'_>,
        subjects: &[&Subject],
        attached: Attached<'_>,
    ) -> Result<Answer, Error> {
        let first = subjects[0];
        let last = subjects[subjects.len() - 1];
        Ok(match self {
            Self::Closure => asker.closure(first)?.general(),
            Self::Diagonal { letters } => asker.diagonal(first, borrowed(letters).as_deref())?.general(),
            Self::Separate { complement: true } => asker.separate_from_complement(first)?.general(),
            Self::Separate { complement: false } => asker.separate(first, last)?.general(),
            Self::Reach { initial, target } => asker.reach(first, last, initial, target)?.general(),
            Self::Async { question } => asker.schedules(first, named(question, &DEMANDS)?)?.general(),
            Self::Word { word } => asker.check(first, Property::Word(word))?.general(),
            Self::Text { text } => asker.check(first, Property::Text(text))?.general(),
            Self::Subword { subword } => asker.check(first, Property::Subword(subword))?.general(),
            Self::Within { within } => asker.check(first, Property::Within(within))?.general(),
            Self::WithinFile => asker.check(first, Property::WithinLanguage(last))?.general(),
            Self::TreeAutomaton => asker.check(first, Property::TreeAutomaton)?.general(),
            Self::Verify(_) => asker.verify(attached.certificate.expect("`run` has read it"), subjects)?.general(),
            Self::Compare => asker.compare(first, last)?.general(),
            Self::Words { count, max_length } => asker.words(first, *count, *max_length)?.general(),
            Self::Info => asker.info(first)?.general(),
            Self::Transform { step, letters } => {
                let letters = borrowed(letters);
                asker.transform(first, transformation(step, letters.as_deref(), attached.transducer)?)?.general()
            }
            Self::Net { .. } => unreachable!("a net is no answer, and `run` writes it"),
        })
    }

    /// The JSON key that holds the answer.
    pub fn verdict_key(&self) -> Option<&'static str> {
        match self {
            Self::Closure => Some("regex"),
            Self::Diagonal { .. } => Some("unbounded"),
            Self::Separate { .. } => Some("separable"),
            Self::Reach { .. } => Some("reachable"),
            Self::Word { .. }
            | Self::Text { .. }
            | Self::Subword { .. }
            | Self::Within { .. }
            | Self::WithinFile
            | Self::TreeAutomaton
            | Self::Async { .. } => Some("holds"),
            Self::Verify(_) => Some("verified"),
            Self::Compare => Some("relation"),
            Self::Net { .. } | Self::Words { .. } | Self::Info | Self::Transform { .. } => None,
        }
    }
}

const DEMANDS: [(&str, Demand); 3] =
    [("safe", Demand::Safe), ("terminates", Demand::Terminates), ("bounded", Demand::Bounded)];

fn transformation<'a>(
    step: &str,
    letters: Option<&'a [&'a str]>,
    transducer: Option<&'a Transducer>,
) -> Result<Transformation<'a>, Error> {
    let mut steps = vec![
        ("scheme", Transformation::Scheme),
        ("productive", Transformation::Productive),
        ("normalize", Transformation::Normalize),
        ("simplify", Transformation::Simplify),
        ("narrow", Transformation::Narrow(letters)),
        ("lower", Transformation::Lower),
    ];
    steps.extend(transducer.map(|transducer| ("transduce", Transformation::Transduce(transducer))));
    named(step, &steps)
}

fn borrowed(letters: &Option<Vec<String>>) -> Option<Vec<&str>> {
    letters.as_ref().map(|names| names.iter().map(String::as_str).collect())
}

/// The value of that name.
pub fn named<T: Copy>(name: &str, values: &[(&str, T)]) -> Result<T, Error> {
    values.iter().find(|value| value.0 == name).map(|value| value.1).ok_or_else(|| {
        let names: Vec<&str> = values.iter().map(|value| value.0).collect();
        Error::Invalid(format!("`{name}` is none of {}", names.join(", ")))
    })
}
