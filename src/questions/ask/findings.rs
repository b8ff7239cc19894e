//! What each question finds. Evidence is `None` if there is none, or if a limit ended the search for it.

use crate::languages::net::Net;
use crate::languages::program::Task;
use crate::languages::regular::{DownSet, Relation};
use crate::languages::scheme::{Nonterminal, Tree};
use crate::questions::compare::DifferingWord;
use crate::questions::info::Repetition;
use crate::questions::tasks::TaskRun;
use crate::questions::trace::Trace;
use crate::solve::acceptance::RejectedPart;
use crate::solve::diagonal::Explanation;
use crate::solve::net::Demand;
use crate::solve::separate::Separation;
use crate::verify::format::Claim;

/// A downward closure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Closed {
    /// The closure. If the answer was [stopped](super::Answer::stopped), this is an upper bound on it.
    pub set: DownSet,
    /// The method, and words that show the result, if those were asked for.
    pub explanation: Option<Explanation>,
}

/// Whether some letters can all be many in one tree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unbounded {
    /// Whether they can.
    pub unbounded: bool,
    /// The letters.
    pub letters: Vec<String>,
    /// If the question named no letters: the maximal sets of them that are unbounded together.
    pub maximal_sets: Option<Vec<Vec<String>>>,
    /// The method, and a cycle or a bound, if those were asked for.
    pub explanation: Option<Explanation>,
    /// Whether the letters were counted as one.
    pub(crate) as_one: bool,
}

/// Whether a piecewise testable language includes one language and misses another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Separated {
    /// Whether there is one.
    pub separable: bool,
    /// The separator, or the pattern that rules one out.
    pub evidence: Option<Separation>,
}

/// Whether a language has a [`Property`](super::Property).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Checked {
    /// Whether it has.
    pub holds: bool,
    /// If an inclusion does not hold: a word that lies outside.
    pub counterexample: Option<Vec<String>>,
    /// If a subword is there: a word that has it.
    pub witness: Option<Vec<String>>,
    /// For a program: a run that writes the counterexample, the witness, or the word that was asked for.
    pub trace: Option<Trace>,
    /// If a tree automaton rejects the tree: a part of it that shows that. If that is a path, its terminals are the
    /// [`counterexample`](Self::counterexample).
    pub rejected: Option<RejectedPart>,
    /// Whether the question was that of a tree automaton.
    pub(crate) is_of_tree: bool,
    /// The kind of word that this verdict calls for, whether or not one was found.
    pub(crate) evidence: Option<Evidence>,
    /// Set if a trace was looked for.
    pub(crate) origin: Option<Origin>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Evidence {
    Counterexample,
    Witness,
}

/// The program that a trace is of.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(crate) is_abstracted: bool,
}

/// Whether all schedules of an asynchronous program meet a demand.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scheduled {
    /// The demand.
    pub demand: Demand,
    /// Whether they do.
    pub holds: bool,
    /// If not: a schedule that fails, that leads to a cycle, or that starts to pile up tasks. It begins with the top-level items.
    pub schedule: Option<Vec<TaskRun>>,
    /// If the program does not terminate: runs that can follow the schedule again and again.
    pub cycle: Vec<TaskRun>,
    /// If it is not bounded: tasks of which any number can be pending. There may be others.
    pub piling: Vec<Task>,
}

/// The Petri net of an asynchronous program.
#[derive(Clone, Debug)]
pub struct PetriNet {
    pub(crate) net: Net,
    pub(crate) tasks: Vec<Task>,
}

/// How two closures lie to each other.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compared {
    /// How the left closure lies to the right one.
    pub relation: Relation,
    /// A shortest word that only the left closure has.
    pub only_left: Option<Vec<String>>,
    /// A shortest word that only the right closure has.
    pub only_right: Option<Vec<String>>,
    /// A whole word of the left language that has [`only_left`](Self::only_left) as a subword.
    pub left_word: Option<Vec<String>>,
    /// The same for the right language.
    pub right_word: Option<Vec<String>>,
    /// If the closures are equal: a word that only one of the languages has.
    pub differing: Option<DifferingWord>,
}

/// The shortest words of a language, or the smallest trees of a scheme.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listed {
    /// The words, shortest first. There are none if the subject has trees.
    pub words: Vec<Vec<String>>,
    /// The trees, smallest first, if the subject has those and no words.
    pub trees: Option<Vec<Tree>>,
    /// All with fewer letters than this are listed. `None` says that all are listed.
    pub complete_below: Option<usize>,
}

/// The facts about a scheme.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Described {
    /// The greatest order of a nonterminal.
    pub order: usize,
    /// The letters.
    pub alphabet: Vec<String>,
    /// Whether no argument holds a parameter of lower order than its own.
    pub safe: bool,
    /// Whether there is no tree, unless that is undecided.
    pub empty: Option<bool>,
    /// Whether there are finitely many trees, unless that is undecided.
    pub finite: Option<bool>,
    /// For a finite language of words: the length of the longest, in decimal digits.
    pub longest: Option<String>,
    /// For an infinite one: rules that repeat without bound.
    pub repeats: Vec<Repetition>,
    /// The nonterminals, with their sorts.
    pub nonterminals: Vec<Nonterminal>,
}

/// The outcome of checking a certificate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// True if every part is proved, and false if some evidence is wrong. `None` says that some part has none.
    pub verified: Option<bool>,
    /// How many parts are proved.
    pub proved: usize,
    /// The parts whose evidence breaks a rule.
    pub failed: Vec<Doubt>,
    /// The parts without evidence, and those that are too large to check.
    pub unproved: Vec<Doubt>,
    pub(crate) claim: Claim,
}

/// A part of a claim that is not proved. The wording may change.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Doubt {
    /// The part, as a sentence.
    pub part: String,
    /// Why it is not proved.
    pub reason: String,
}

impl Checked {
    pub(crate) fn word(&self) -> Option<&[String]> {
        self.counterexample.as_deref().or(self.witness.as_deref())
    }
}

impl Evidence {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Counterexample => "counterexample",
            Self::Witness => "witness",
        }
    }
}

impl Listed {
    pub(super) fn count(&self) -> usize {
        self.trees.as_ref().map_or(self.words.len(), Vec::len)
    }
}
