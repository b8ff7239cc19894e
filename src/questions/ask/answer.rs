//! What every answer has beside its finding.

use super::Finding;
use super::subject::Subject;
use crate::base::budget::Stop;
use crate::base::support::printable;
use crate::languages::caveats::{Caveats, SharedCaveats};

/// A finding, and what a user must know to trust it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<F = Finding> {
    /// What was found.
    pub finding: F,
    /// The limit that cut the finding short. A closure is then an upper bound, and a list has what was found so far.
    pub stopped: Option<Stop>,
    /// Where the model may differ from an input. It is `None` if no input is a program, and none is abstracted.
    pub caveats: Option<Caveats>,
    /// Remarks on the question, on runs that do not count, and on evidence that is missing. The wording may change. Those on
    /// the text itself are [the input's](crate::Input::notes).
    pub notes: Vec<String>,
    /// The letters that stand for classes of characters.
    pub classes: Vec<String>,
}

/// The best answer so far, for a caller that may have to do without the final one.
#[derive(Clone, Debug)]
pub struct Interim {
    pub(super) answer: Answer,
    pub(super) pending: Pending,
}

/// The work that is under way.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pending {
    /// The finding itself is not complete.
    Finding,
    /// This evidence, as in "the witness is".
    Evidence(&'static str),
    Notes,
}

impl<F> Answer<F> {
    /// An answer that rests on the models of these subjects.
    pub(super) fn about(subjects: &[&Subject], classes: Vec<&str>, finding: F) -> Self {
        let caveats = SharedCaveats::of_all(subjects.iter().map(|subject| &subject.input.caveats));
        let has_program = subjects.iter().any(|subject| subject.input.program().is_some());
        let caveats = (has_program || !caveats.is_empty()).then(|| Caveats::clone(&caveats));
        let classes = classes.into_iter().map(str::to_owned).collect();
        Self { finding, stopped: None, caveats, notes: Vec::new(), classes }
    }

    /// The same answer, in the type that all questions share.
    pub fn general(self) -> Answer
    where
        F: Into<Finding>,
    {
        let Self { finding, stopped, caveats, notes, classes } = self;
        Answer { finding: finding.into(), stopped, caveats, notes, classes }
    }

    pub(super) fn note(&mut self, note: impl Into<String>) {
        let note = printable(&note.into());
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Notes that a limit cost some evidence. A budget that keeps evidence brief does so by steps.
    ///
    /// `evidence` starts the sentence, as in "the separator is".
    pub fn note_left_out(&mut self, evidence: &str, stop: Stop) {
        self.note(match stop {
            Stop::Steps => {
                format!("{evidence} left out, because that takes long; the option `full` goes on until a limit")
            }
            _ => format!("{evidence} left out, because {stop}"),
        });
    }
}

impl Answer {
    /// Yes or no, or `None` if a limit left the finding incomplete. A question without a verdict gives yes.
    pub fn verdict(&self) -> Option<bool> {
        self.finding.verdict().filter(|_| self.stopped.is_none())
    }
}

impl Interim {
    /// The answer, if this limit ends the work now.
    pub fn at_limit(self, stop: Stop) -> Answer {
        let mut answer = self.answer;
        match self.pending {
            Pending::Finding => answer.stopped = Some(stop),
            Pending::Evidence(evidence) => answer.note_left_out(evidence, stop),
            Pending::Notes => {}
        }
        answer
    }
}
