//! A certificate as it is stored. Everything is named by its place in a list, counting from 0.
//!
//! No value here holds another of its own kind, so a deeply nested text is no certificate.

use serde::{Deserialize, Serialize};

use crate::base::error::Error;
use crate::base::support::printable;

pub(crate) const VERSION: u64 = 1;
pub(crate) const MAX_BYTES: usize = 256 << 20;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with a version and a claim")]
pub(crate) struct Document {
    pub(crate) version: u64,
    pub(crate) claim: Claim,
    /// If the claim is about a language and its complement: an automaton of the complement.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) complement: Option<Automaton>,
    /// One entry for each language of the claim.
    #[serde(default)]
    pub(crate) evidence: Vec<Evidence>,
}

/// What is claimed. A field that is `None` was too long to find, and its part is then unproved.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, deny_unknown_fields, expecting = "the claim is none of the known kinds")]
pub(crate) enum Claim {
    Closure {
        closure: String,
    },
    Diagonal {
        unbounded: bool,
        letters: Vec<String>,
        as_one: bool,
    },
    Separation {
        separable: bool,
        complement: bool,
        layers: Option<Vec<String>>,
        pattern: Option<String>,
    },
    /// Without an expression, the property is the second input.
    Inclusion {
        holds: bool,
        within: Option<String>,
        counterexample: Option<Vec<String>>,
    },
}

/// The evidence about one language.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Evidence {
    /// These three repeat the input as it was read, so that the numbers below mean something without a reader.
    pub(crate) letters: Vec<String>,
    pub(crate) grammar: Option<Rules>,
    pub(crate) scheme: Option<Rules>,
    /// An automaton that accepts every word, and an invariant of the grammar or of the scheme which shows that.
    pub(crate) automaton: Option<Automaton>,
    pub(crate) table: Option<Vec<Row>>,
    pub(crate) invariant: Option<Typings>,
    /// For bounded letters: every accepted word has fewer than this of some letter.
    pub(crate) bound: Option<usize>,
    /// For a finite language: the rules, each after all that it calls.
    pub(crate) ranking: Option<Vec<usize>>,
    /// The loops of the grammar.
    pub(crate) loops: Option<Loops>,
    pub(crate) derivations: Vec<Derivation>,
}

/// A scheme. The word of one of its trees is the letters, each node before its children.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Rules {
    /// The first is the start.
    pub(crate) rules: Vec<Rule>,
    pub(crate) terms: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Rule {
    pub(crate) arity: usize,
    pub(crate) body: usize,
}

/// A head and its arguments.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Term(pub(crate) Head, pub(crate) Vec<usize>);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Head {
    Letter(usize),
    Silent,
    Choice,
    Param(usize),
    Call(usize),
}

/// A deterministic automaton that starts in state 0.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Automaton {
    pub(crate) accepting: Vec<bool>,
    /// The next state, for each state and letter.
    pub(crate) moves: Vec<Vec<usize>>,
}

/// Every word of a rule leads from one state to one of some others.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Row {
    pub(crate) rule: usize,
    pub(crate) from: usize,
    pub(crate) to: Vec<usize>,
}

/// Types for the rules of a scheme. The first fact is about the start.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Typings {
    pub(crate) types: Vec<Type>,
    pub(crate) facts: Vec<Fact>,
}

/// Once each argument has all the types that are listed for it, the term is a word that is read from this state.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Type {
    pub(crate) state: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) args: Vec<Vec<usize>>,
    /// In a derivation: counters to which each use of the term adds.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) gains: Vec<usize>,
}

/// A rule has a type. Each proof lists the choices that are made on a walk through the body.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Fact {
    pub(crate) rule: usize,
    #[serde(rename = "type")]
    pub(crate) ty: usize,
    pub(crate) proofs: Vec<Vec<usize>>,
}

/// A factor of an ideal: at most one of a letter, or any word over some letters.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(untagged, expecting = "an atom is a letter or a list of letters")]
pub(crate) enum Atom {
    Optional(usize),
    Star(Vec<usize>),
}

/// How to find a lower bound on the closure of a grammar.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Loops {
    /// Lists of terms that lead to each other.
    pub(crate) groups: Vec<Vec<usize>>,
    /// If letters are to be unbounded: stars of them, whose product lies in the closure.
    #[serde(default)]
    pub(crate) stars: Vec<Vec<usize>>,
}

/// Runs of a scheme that approach an ideal. Without one, they have many of each letter of the claim.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Derivation {
    pub(crate) ideal: Option<Vec<Atom>>,
    pub(crate) typings: Typings,
    pub(crate) loops: Loops,
}

impl Document {
    pub(crate) fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u64,
        }
        let refusal = |reason: String| {
            // The reason may quote the file.
            let reason: String = printable(&reason);
            let (start, place) = reason.rsplit_once(" at line ").map_or((&*reason, None), |(a, b)| (a, Some(b)));
            let place = place.map_or(String::new(), |place| format!(" at line {place}"));
            Error::Invalid(format!("{} is no certificate: {start:.300}{place}", printable(name)))
        };
        if bytes.len() > MAX_BYTES {
            return Err(refusal(format!("it has more than {} MiB", MAX_BYTES >> 20)));
        }
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let document = serde_json::from_slice::<Self>(bytes);
        // Another version may have other keys, so its number explains more than the first of those.
        let version = match &document {
            Ok(document) => document.version,
            Err(_) => serde_json::from_slice::<Versioned>(bytes).map_or(VERSION, |other| other.version),
        };
        if version != VERSION {
            return Err(refusal(format!("it has version {version}, and this release reads version {VERSION}")));
        }
        document.map_err(|error| refusal(error.to_string()))
    }
}
