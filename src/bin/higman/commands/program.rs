//! What the commands say of a program: where its model abstracts, and where the events of a run are.

use higman::{Budget, Error, Language, show_word};
use serde_json::{Value, json};

use super::Context;
use crate::arguments::Format;
use crate::caveats::places_under;
use crate::report::Answer;

/// The work on a word that passes no abstraction, unless all evidence is wanted.
const DEFINITE_STEPS: u64 = 20_000_000;

impl Context<'_> {
    /// If an input is a program, adds to the JSON what the answer rests on.
    pub(super) fn add_caveats(&self, answer: &mut Answer) {
        if let Some(caveats) = self.reader.caveats() {
            answer.add(None, "abstracted", json!(caveats.abstracted));
            answer.add(None, "assumed", json!(caveats.assumed));
        }
    }

    /// Names the assumptions on standard error too, where the output is for another program.
    pub(super) fn note_assumptions(&self) {
        if self.options.format != Format::Text {
            self.reader
                .caveats()
                .and_then(|caveats| caveats.assumption_line())
                .into_iter()
                .for_each(|line| self.status.note(line));
        }
    }

    /// A word that `find` gives for the runs that the first input is sure to have, if that is an abstracted program.
    pub(super) fn definite_word(
        &self,
        find: impl FnOnce(&Language, &Budget) -> Result<Option<Vec<String>>, Error>,
    ) -> Result<Option<Vec<String>>, Error> {
        let program = self.reader.inputs[0].1.program().filter(|program| !program.abstracted().is_empty());
        let Some(program) = program else { return Ok(None) };
        let brief = Budget::default().with_steps(DEFINITE_STEPS);
        match find(&program.definite(&self.reader.reading()?), if self.options.full { self.budget } else { &brief }) {
            Err(Error::Limit(_)) => Ok(None),
            outcome => outcome,
        }
    }

    /// If the first input is a program, adds a run of it that writes this word.
    pub(super) fn add_trace(&mut self, answer: &mut Answer, word: &[String]) -> Result<(), Error> {
        let (name, input) = &self.reader.inputs[0];
        let Some(program) = input.program() else { return Ok(()) };
        answer.add(None, "trace", Value::Null);
        self.secure(answer, "the lines are");
        let (name, found) = (name.clone(), program.trace(word, &self.reader.reading()?, self.budget));
        let is_exact = program.abstracted().is_empty();
        let Some(found) = self.optional("the lines are", found)? else { return Ok(()) };
        let Some(trace) = found else {
            self.status.note("the lines of the events take too long to find");
            return Ok(());
        };
        answer.add(None, "trace", json!({ "events": trace.events, "abstracted": trace.abstracted }));
        answer.lines.extend(
            trace.events.iter().map(|event| format!("  {name}:{}: {}", event.line, show_word(&[&event.letter]))),
        );
        if !trace.abstracted.is_empty() {
            answer.lines.push("this run passes through an abstraction, so the program may not have it".to_owned());
            answer.lines.extend(places_under("  passes", &trace.abstracted));
        } else if !is_exact {
            answer.lines.push("this run passes through no abstraction".to_owned());
        }
        Ok(())
    }
}
