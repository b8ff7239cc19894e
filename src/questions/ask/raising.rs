//! Finds the functions of other modules that must not raise, if a "holds" is to stand.
//!
//! The model lets such a function raise only where a handler waits for that. In
//!
//! ```ocaml
//! let load path = let channel = open_in path in let tree = Json.read channel in close_in channel; tree
//! ```
//!
//! every run thus closes the channel. To tell the user what that rests on, the program is read again with `Json.read` free to raise,
//! and the question is asked again. With several functions, a set that breaks the property is halved for as long as a half does.

use super::Finding;
use super::answer::{Answer, Pending};
use super::{Asker, Subject};
use crate::base::budget::{Budget, Steps};
use crate::base::error::Error;
use crate::read::formats::Source;

/// The search ends once it has found this many ways to break the property.
const SHOWN: usize = 4;

/// Whether the property holds of the program in this source.
type Question<'a> = dyn Fn(&Source, &Budget) -> Result<bool, Error> + 'a;

struct Search<'a> {
    source: &'a Source,
    holds: &'a Question<'a>,
    budget: &'a Budget,
    /// Sets of functions, each of which breaks the property if they all may raise.
    found: Vec<&'a [String]>,
}

impl Asker<'_> {
    /// For an answer that says "holds": notes each option that would show a run which breaks the property.
    pub(super) fn note_raising<F: Clone + Into<Finding>>(
        &self,
        answer: &mut Answer<F>,
        subject: &Subject,
        holds: &Question<'_>,
    ) {
        let Some(program) = subject.input.program().filter(|program| !program.foreign_calls.is_empty()) else { return };
        let functions = &program.foreign_calls;
        let untried = format!(
            "this may hold only because functions of other modules are taken not to raise; the option `raises = {}` tries that",
            functions.join(",")
        );
        let mut hurried = answer.clone();
        hurried.note(&untried);
        self.secure(&hurried, Pending::Notes);

        let budget = &self.budget.descendant_within(self.budget.if_brief(Steps::RAISING, Steps::UNLIMITED));
        let mut search = Search { source: &subject.input.source, holds, budget, found: Vec::new() };
        if search.among(functions).is_err() {
            answer.note(untried);
        }
        for names in search.found {
            let verb = if names.len() == 1 { "does" } else { "do" };
            let quoted = names.join("`, `");
            answer.note(format!(
                "this holds only if `{quoted}` {verb} not raise; the option `raises = {}` shows the run",
                names.join(",")
            ));
        }
    }
}

impl<'a> Search<'a> {
    /// Says whether these functions can break the property. If so, it has found them or some of them.
    fn among(&mut self, functions: &'a [String]) -> Result<bool, Error> {
        // Each reading has a budget of its own, so the allowance pays for it here.
        self.budget.spend(Steps::of_reading(self.source.size()).count() as usize)?;
        if (self.holds)(&self.source.with_more_raises(functions), self.budget)? {
            return Ok(false);
        }
        let mut has_part = false;
        if functions.len() > 1 {
            for half in functions.chunks(functions.len().div_ceil(2)) {
                // If a half cannot be tried, the whole is still a true answer.
                has_part |= self.found.len() < SHOWN && self.among(half).unwrap_or(false);
            }
        }
        self.found.extend((!has_part).then_some(functions));
        Ok(true)
    }
}
