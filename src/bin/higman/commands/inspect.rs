//! `check`, `words` and `info`.

use std::path::Path;

use higman::{Error, InputFormat, Language, Letters, parse_word, show_word, transform};
use serde_json::json;

use super::Context;
use crate::report::{Answer, Exit};

impl Context<'_> {
    pub(super) fn check(
        &mut self,
        file: &Path,
        word: Option<&str>,
        subword: Option<&str>,
        within: Option<&str>,
    ) -> Result<Answer, Error> {
        let language = self.reader.language(file)?;
        let (holds, counterexample) = if let Some(expression) = within {
            let inclusion = language.within(expression, self.budget)?;
            if !inclusion.holds && inclusion.counterexample.is_none() {
                self.reader.notes.push("note: the counterexample is too long to write".to_owned());
            }
            (inclusion.holds, inclusion.counterexample)
        } else {
            let letters = parse_word(word.or(subword).unwrap_or_default())?;
            if let Some(unknown) = letters.iter().find(|letter| !language.alphabet().contains(&letter.as_str())) {
                self.reader
                    .notes
                    .push(format!("note: `{unknown}` is not a letter of the input; letters are separated by spaces"));
            }
            (
                if word.is_some() {
                    language.contains(&letters, self.budget)?
                } else {
                    language.contains_subword(&letters, self.budget)?
                },
                None,
            )
        };
        let verdict = if holds { "holds" } else { "does not hold" };
        let mut answer =
            Answer { exit: holds.into(), lines: vec![verdict.to_owned()], json: json!({ "holds": holds }) };
        if let Some(word) = counterexample {
            answer.add(format!("counterexample: {}", show_word(&word)), "counterexample", json!(word));
        }
        Ok(answer)
    }

    pub(super) fn words(&mut self, file: &Path, count: usize, length: usize) -> Result<Answer, Error> {
        let source = self.reader.only_source(file)?;
        let (lines, mut json, complete_below): (Vec<String>, _, _) =
            match Language::read(&source, &self.reader.reading()?) {
                Ok(language) => {
                    let listed = language.words(count, length, self.budget)?;
                    (
                        listed.words.iter().map(|word| show_word(word)).collect(),
                        json!({ "words": listed.words }),
                        listed.complete_below,
                    )
                }
                Err(Error::Invalid(_))
                    if !self.reader.reads_words() && matches!(source.format(), InputFormat::Hrs | InputFormat::Inf) =>
                {
                    let listed =
                        transform::productive(&source.scheme()?, self.budget)?.trees(count, length, self.budget)?;
                    let trees: Vec<String> = listed.trees.iter().map(ToString::to_string).collect();
                    (trees.clone(), json!({ "trees": trees }), listed.complete_below)
                }
                Err(error) => return Err(error),
            };
        json["complete_below"] = json!(complete_below);
        match complete_below {
            Some(0) => self.reader.notes.push("note: there may be more, and not only longer ones".to_owned()),
            Some(size) => self
                .reader
                .notes
                .push(format!("note: all with fewer than {size} letters are listed; there may be more")),
            None if lines.is_empty() => self.reader.notes.push("note: the language is empty".to_owned()),
            None => {}
        }
        Ok(Answer { exit: Exit::Yes, lines, json })
    }

    pub(super) fn info(&mut self, file: &Path) -> Result<Answer, Error> {
        let scheme = self.reader.scheme(file)?;
        let (letters, nonterminals) = (scheme.letters(), scheme.nonterminals());
        let mut answer = Answer { exit: Exit::Yes, lines: Vec::new(), json: json!({}) };
        answer.add(format!("order: {}", scheme.order()), "order", json!(scheme.order()));
        answer.add(
            format!("alphabet: {}", if letters.is_empty() { String::new() } else { show_word(&letters) }),
            "alphabet",
            json!(letters),
        );
        let empty = self.optional("emptiness is", scheme.is_empty(self.budget))?;
        // There are finitely many trees exactly if their sizes are bounded.
        let sizes = scheme.diagonal(Letters::Total(&letters), self.options.engine(), self.budget);
        let finite = self.optional("finiteness is", sizes)?.map(|sizes| !sizes.unbounded);
        for (key, value) in [("safe", Some(scheme.is_safe())), ("empty", empty), ("finite", finite)] {
            answer.add(
                format!("{key}: {}", value.map_or("undecided", |yes| if yes { "yes" } else { "no" })),
                key,
                json!(value),
            );
        }
        let sorts =
            nonterminals.iter().map(|each| json!({ "name": each.name, "sort": each.sort, "order": each.order }));
        answer.add("sorts:".to_owned(), "nonterminals", sorts.collect());
        answer.lines.extend(nonterminals.iter().map(|each| format!("  {} : {}", each.name, each.sort)));
        answer.exit = if empty.and(finite).is_some() { Exit::Yes } else { Exit::Limit };
        Ok(answer)
    }
}
