//! `separate`, `compare` and `reach`, the commands on two languages.

use std::path::Path;

use higman::export::Abstraction;
use higman::{Budget, Error, Pattern, Registers, Relation, Separation, Separator, show_word};
use serde_json::json;

use super::{Context, show_sentence};
use crate::arguments::{Format, Options};
use crate::report::{Answer, Exit, Report};

/// The work on a whole word of one language that the other lacks, unless all evidence is wanted.
const SENTENCE_STEPS: u64 = 5_000_000;

impl Context<'_> {
    pub(super) fn separate(&mut self, left: &Path, right: Option<&Path>, complement: bool) -> Result<Report, Error> {
        let [left, right] = if complement {
            let language = self.reader.language(left)?;
            let outside = language.complement(self.budget)?;
            [language, outside]
        } else {
            self.reader.pair(left, right)?
        };
        let missing = |separable: bool| if separable { "the separator is" } else { "the pattern is" };
        let secure = |separable: bool| self.secure(&bare_verdict(separable, self.options), missing(separable));
        let found = left.separability(&right, self.options.engine(), self.budget, secure)?;
        let bare = bare_verdict(found.separable, self.options);
        match self.optional(missing(found.separable), found.evidence.map_err(Error::Limit))? {
            Some(Separation::Separable(separator)) if self.options.format == Format::Text => {
                Ok(self.report(separable(&separator, self.options.full)))
            }
            Some(Separation::Separable(separator)) => {
                let written = self.exporter()?.write(Abstraction::separator(&separator), self.budget);
                Ok(match self.optional(missing(true), written)? {
                    Some(output) => Report { exit: Exit::Yes, output, notes: Vec::new() },
                    None => self.report(bare),
                })
            }
            Some(Separation::Inseparable(pattern)) => Ok(self.report(inseparable(&pattern))),
            _ => Ok(self.report(bare)),
        }
    }

    pub(super) fn compare(&mut self, left: &Path, right: Option<&Path>) -> Result<Report, Error> {
        let languages = self.reader.pair(left, right)?;
        let [left, right] = languages.each_ref().map(|side| side.closure(self.options.engine(), self.budget).exact());
        let (left, right) = (left?, right?);
        let found = left.relation(&right, self.budget)?;
        let (relation, gloss) = match found {
            Relation::Equal => ("equal", ": the closures are the same, though the languages may differ"),
            Relation::Included => ("included", ": the left closure is a proper part of the right one"),
            Relation::Includes => ("includes", ": the right closure is a proper part of the left one"),
            _ => ("incomparable", ": each closure has a word that the other lacks"),
        };
        let json = json!({ "relation": relation, "only_left": null, "only_right": null, "left_word": null, "right_word": null, "differing_word": null, "differing_side": null });
        let mut answer =
            Answer { exit: (found == Relation::Equal).into(), lines: vec![format!("{relation}{gloss}")], json };
        if found == Relation::Equal {
            self.secure(&answer, "the search for a differing word is");
            let found = languages[0].differing_word(&languages[1], self.budget);
            if let Some(found) = self.optional("the search for a differing word is", found)?.flatten() {
                let side = if found.is_left { "left" } else { "right" };
                answer.lines[0] = "equal: the closures are the same, but the languages differ".to_owned();
                answer.add(
                    format!("only the {side} language has: {}", show_sentence(&found.word)),
                    "differing_word",
                    json!(found.word),
                );
                answer.add(None, "differing_side", json!(side));
            }
        }
        let sides = [("left", &left, &right, Relation::Included), ("right", &right, &left, Relation::Includes)];
        let mut subwords = Vec::new();
        for ((side, own, other, within), language) in sides.into_iter().zip(&languages) {
            if found != Relation::Equal && found != within {
                self.secure(&answer, "a shortest subword is");
                let word = self.optional("a shortest subword is", own.shortest_outside(other, self.budget))?.flatten();
                add_word(&mut answer, &format!("only {side}"), word.as_deref());
                subwords.extend(word.map(|word| (side, language, word)));
            }
        }
        for (side, language, subword) in subwords {
            self.secure(&answer, "a whole word is");
            let brief = Budget::default().with_steps(SENTENCE_STEPS);
            let word = language.word_above(&subword, if self.options.full { self.budget } else { &brief });
            let word = self.optional("a whole word is", word)?.flatten();
            answer.add(
                word.as_deref().map(|word| format!("{side} word: {}", show_sentence(word))),
                &format!("{side}_word"),
                json!(word),
            );
        }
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
            self.note_unknown(&write, &processes.each_ref(), "neither process ever writes the target")?;
        }
        let values =
            || processes.iter().flat_map(|process| process.alphabet()).filter_map(|name| name.strip_prefix("r_"));
        if let Some(near) = values().find(|value| value.len() > 3 && strsim::osa_distance(value, initial) == 1)
            && !processes
                .iter()
                .any(|process| ["r", "w"].iter().any(|kind| process.has_letter(&format!("{kind}_{initial}"))))
        {
            self.reader
                .note_guess(format!("neither input has the initial value `{initial}`; did you mean `{near}`?"))?;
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

/// A verdict without its evidence. In an export format there is then nothing to write, which is a limit.
fn bare_verdict(separable: bool, options: &Options) -> Answer {
    let (line, json) = match separable {
        true => ("separable", json!({ "separable": true, "formula": null, "longest_subword": null, "layers": null })),
        false => (
            "inseparable",
            json!({ "separable": false, "pattern": null, "left_word": null, "right_word": null, "common_word": null }),
        ),
    };
    let is_export = separable && !matches!(options.format, Format::Text | Format::Json);
    Answer { exit: if is_export { Exit::Limit } else { separable.into() }, lines: vec![line.to_owned()], json }
}

/// A formula, or all layers together, with more characters than this are printed on request only.
const READABLE: usize = 2000;

fn separable(separator: &Separator, full: bool) -> Answer {
    let formula = match (separator.to_string(), separator.subwords()) {
        (text, Some(count)) if !full && text.len() > READABLE => {
            format!("a combination of {count} subwords; --full prints it")
        }
        (text, _) => text,
    };
    let mut lines = vec!["separable".to_owned(), format!("separator: {formula}")];
    lines.extend(separator.longest_subword().map(|length| format!("longest subword: {length}")));
    let layers: Vec<String> = separator.layers().iter().map(ToString::to_string).collect();
    let length: usize = layers.iter().map(String::len).sum();
    if full || length <= READABLE {
        lines.extend(
            (1..)
                .zip(layers)
                .map(|(number, layer): (usize, _)| format!("layer {number}: {}", layer.replace('\n', "\n  "))),
        );
    } else {
        lines.push(format!("layers: {}, of {length} characters in all; --full prints them", layers.len()));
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
