//! `separate`, `compare` and `reach`, the commands on two languages.

use std::path::Path;

use higman::export::Abstraction;
use higman::{Error, Pattern, Registers, Relation, Separation, Separator, show_word};
use serde_json::json;

use super::Context;
use crate::arguments::Format;
use crate::report::{Answer, Exit, Report};

impl Context<'_> {
    pub(super) fn separate(&mut self, left: &Path, right: Option<&Path>) -> Result<Report, Error> {
        let [left, right] = self.reader.pair(left, right)?;
        match left.separate(&right, self.options.engine(), self.budget)? {
            Separation::Separable(separator) if self.options.format == Format::Text => {
                Ok(separable(&separator).report(self.options))
            }
            Separation::Separable(separator) => {
                let output = self.exporter()?.write(Abstraction::separator(&separator), self.budget)?;
                Ok(Report { exit: Exit::Yes, output, notes: Vec::new() })
            }
            Separation::Inseparable(pattern) => Ok(inseparable(&pattern).report(self.options)),
            _ => unreachable!("the binary is built with its own library"),
        }
    }

    pub(super) fn compare(&mut self, left: &Path, right: Option<&Path>) -> Result<Report, Error> {
        let [left, right] = self.reader.pair(left, right)?;
        let engine = self.options.engine();
        let comparison = left
            .closure(engine, self.budget)
            .exact()?
            .compare(&right.closure(engine, self.budget).exact()?, self.budget)?;
        let (relation, gloss) = match comparison.relation {
            Relation::Equal => ("equal", ": the closures are the same, though the languages may differ"),
            Relation::Included => ("included", ": the left closure is a proper part of the right one"),
            Relation::Includes => ("includes", ": the right closure is a proper part of the left one"),
            _ => ("incomparable", ""),
        };
        let exit = (comparison.relation == Relation::Equal).into();
        let mut answer =
            Answer { exit, lines: vec![format!("{relation}{gloss}")], json: json!({ "relation": relation }) };
        add_word(&mut answer, "only left", comparison.only_left.as_deref());
        add_word(&mut answer, "only right", comparison.only_right.as_deref());
        Ok(self.report(answer))
    }

    pub(super) fn reach(
        &mut self,
        leader: &Path,
        contributor: &Path,
        initial: &str,
        target: &str,
    ) -> Result<Report, Error> {
        let processes = self.reader.pair(leader, Some(contributor))?;
        let write = format!("w_{target}");
        if !processes.iter().any(|process| process.has_letter(&write)) {
            self.status.note(format!("neither input has the letter `{write}`"));
        }
        let values =
            || processes.iter().flat_map(|process| process.alphabet()).filter_map(|name| name.strip_prefix("r_"));
        if let Some(near) = values().find(|value| value.len() > 3 && strsim::osa_distance(value, initial) == 1)
            && !processes
                .iter()
                .any(|process| ["r", "w"].iter().any(|kind| process.has_letter(&format!("{kind}_{initial}"))))
        {
            self.status.note(format!("neither input has the initial value `{initial}`; did you mean `{near}`?"));
        }
        let result =
            Registers::new(&processes[0], &processes[1], initial).reach(target, self.options.engine(), self.budget)?;
        let verdict = if result.reachable { "reachable" } else { "unreachable" };
        let mut answer = Answer {
            exit: result.reachable.into(),
            lines: vec![verdict.to_owned()],
            json: json!({ "reachable": result.reachable }),
        };
        if let Some(schedule) = result.schedule {
            answer.add(
                format!("contributors: {}", schedule.contributors),
                "contributors",
                json!(schedule.contributors),
            );
            let steps = schedule.steps.iter().map(|step| json!({ "process": step.process, "action": step.action }));
            answer.add("schedule:".to_owned(), "schedule", steps.collect());
            answer.lines.extend(schedule.steps.iter().map(|step| match step.process {
                0 => format!("  leader: {}", show_word(&[&step.action])),
                number => format!("  contributor {number}: {}", show_word(&[&step.action])),
            }));
        } else if result.reachable {
            self.status.note("the schedule is too long to find or to write");
        }
        Ok(self.report(answer))
    }
}

/// Adds a word under a label, and under the label's JSON form as a key.
fn add_word(answer: &mut Answer, label: &str, word: Option<&[String]>) {
    answer.add(word.map(|word| format!("{label}: {}", show_word(word))), &label.replace(' ', "_"), json!(word));
}

fn separable(separator: &Separator) -> Answer {
    let mut lines = vec!["separable".to_owned(), format!("separator: {separator}")];
    lines.extend(separator.longest_subword().map(|length| format!("longest subword: {length}")));
    for (index, layer) in separator.layers().iter().enumerate() {
        lines.push(format!("layer {}: {}", index + 1, layer.to_string().replace('\n', "\n  ")));
    }
    Answer { exit: Exit::Yes, lines, json: json!({}) }
}

fn inseparable(pattern: &Pattern) -> Answer {
    let mut answer =
        Answer { exit: Exit::No, lines: vec!["inseparable".to_owned()], json: json!({ "separable": false }) };
    answer.add(format!("pattern: {}", pattern.ideal), "pattern", json!(pattern.ideal.to_string()));
    add_word(&mut answer, "left word", pattern.left_word.as_deref());
    add_word(&mut answer, "right word", pattern.right_word.as_deref());
    add_word(&mut answer, "common word", pattern.common_word.as_deref());
    answer
}
