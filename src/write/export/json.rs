//! A JSON object for scripts. Within one version, keys are only ever added.

use serde::Serialize;
use serde_json::{Value, json};

use super::{Abstraction, Subject};
use crate::base::error::Error;
use crate::languages::caveats::{Abstracted, Assumed};
use crate::languages::regular::Nfa;
use crate::solve::diagonal::Explanation;

/// The key `version` of every JSON answer.
pub const JSON_VERSION: u32 = 1;

#[derive(Serialize)]
pub(super) struct Document<'a> {
    version: u32,
    #[serde(flatten)]
    content: Content,
    alphabet: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    classes: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    automaton: Option<Automaton<'a>>,
    abstracted: &'a [Abstracted],
    assumed: &'a [Assumed],
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Value>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Content {
    Closure { exact: bool, regex: String },
    Separator { separable: bool, formula: String, longest_subword: Option<usize>, layers: Vec<String> },
}

#[derive(Serialize)]
struct Automaton<'a> {
    states: usize,
    initial: u32,
    accepting: Vec<u32>,
    transitions: Vec<(u32, &'a str, u32)>,
}

pub(super) fn write(abstraction: &Abstraction<'_>, automaton: Option<&Nfa>) -> Result<String, Error> {
    let text = serde_json::to_string(&document(abstraction, automaton));
    text.map(|text| text + "\n").map_err(|error| Error::Invalid(error.to_string()))
}

pub(super) fn explanation(explanation: &Explanation) -> Value {
    json!({ "method": explanation.method, "evidence": explanation.evidence })
}

pub(super) fn document<'a>(abstraction: &Abstraction<'a>, automaton: Option<&Nfa>) -> Document<'a> {
    let alphabet = abstraction.alphabet();
    let content = match abstraction.subject {
        Subject::Closure(set) => Content::Closure { exact: true, regex: set.to_string() },
        Subject::UpperBound(set) => Content::Closure { exact: false, regex: set.to_string() },
        Subject::Separator(separator) => Content::Separator {
            separable: true,
            formula: separator.to_string(),
            longest_subword: separator.longest_subword(),
            layers: separator.layers().iter().map(ToString::to_string).collect(),
        },
    };
    let automaton = automaton.map(|nfa| Automaton {
        states: nfa.edges.len(),
        initial: 0,
        accepting: nfa.states().filter(|&state| nfa.accepting[state]).map(|state| state.0).collect(),
        transitions: nfa.all_edges().map(|(from, letter, to)| (from.0, alphabet.name(letter), to.0)).collect(),
    });
    Document {
        version: JSON_VERSION,
        content,
        alphabet: alphabet.names().collect(),
        classes: alphabet.class_names(),
        automaton,
        abstracted: abstraction.abstracted,
        assumed: abstraction.assumed,
        explanation: abstraction.explanation.map(explanation),
    }
}
