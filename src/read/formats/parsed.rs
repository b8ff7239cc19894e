//! What every reader gives.

use super::remarks::Remarks;
use crate::base::error::Span;
use crate::base::support;
use crate::languages::program::Program;
use crate::languages::scheme::{RuleId, Runs, Scheme};
use crate::languages::tree_automaton::TreeAutomaton;

/// The most names in one note.
const SHOWN: usize = 8;

/// What a text holds.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    Trees(Scheme),
    Runs(Runs),
}

/// One language of a text, with the places of its rules and the notes of its reader.
pub(super) struct Parsed {
    pub(super) content: Content,
    /// The place of each rule that was written. Those rules come first.
    pub(super) places: Vec<Span>,
    pub(super) remarks: Remarks,
    /// Whether its classes range over all characters, and not just the named ones.
    pub(super) unicode: bool,
    /// Whether it has a `.` or a negation, which also takes the letters of another input.
    pub(super) is_open: bool,
    /// Whether its scheme also has a dead end for each move of an automaton that does not apply.
    pub(super) tries_moves: bool,
    /// Rules that are used, though no other rule calls them any more.
    pub(super) spent: Vec<RuleId>,
    /// The rule of each exception that is left out, with its place.
    pub(super) ignored_exceptions: Vec<(RuleId, Span)>,
    pub(super) program: Option<Program>,
    pub(super) automaton: Option<TreeAutomaton>,
}

impl Content {
    pub(super) fn start_at(&mut self, rule: RuleId) {
        match self {
            Self::Trees(scheme) => scheme.start_at(rule),
            Self::Runs(runs) => runs.start_at(rule),
        }
    }

    pub(crate) fn scheme(&self) -> &Scheme {
        match self {
            Self::Trees(scheme) => scheme,
            Self::Runs(runs) => runs.scheme(),
        }
    }
}

impl Parsed {
    pub(super) fn new(content: Content) -> Self {
        Self {
            content,
            places: Vec::new(),
            remarks: Remarks::default(),
            is_open: false,
            unicode: false,
            tries_moves: false,
            spent: Vec::new(),
            ignored_exceptions: Vec::new(),
            program: None,
            automaton: None,
        }
    }
}

/// Some names in backquotes, and how many more there are.
pub(super) fn some_of(names: &[impl AsRef<str>]) -> String {
    support::some_of(names.iter().map(|name| format!("`{}`", name.as_ref())), SHOWN)
}
