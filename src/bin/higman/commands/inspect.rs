//! `check` and `info`.

use std::path::Path;

use higman::{Budget, Error, Language, Letters, Repetition, parse_word, show_word};
use itertools::Itertools;
use serde_json::json;

use super::{Context, show_sentence};
use crate::arguments::Question;
use crate::report::{Answer, Exit, Report};

/// A question gets notes on this many names that the input lacks.
const SHOWN_NAMES: usize = 8;

impl Context<'_> {
    pub(super) fn check(&mut self, file: &Path, question: &Question) -> Result<Report, Error> {
        let (language, property) = match &question.within_file {
            Some(other) => {
                self.reader.has_property = true;
                let [language, property] = self.reader.pair(file, Some(other))?;
                self.note_misspelt(&language, &property)?;
                (language, Some(property))
            }
            None => (self.reader.language(file)?, None),
        };
        let verdict = |holds: bool| {
            let line = if holds { "holds" } else { "does not hold" };
            Answer { exit: holds.into(), lines: vec![line.to_owned()], json: json!({ "holds": holds }) }
        };
        let within = |language: &Language, budget: &Budget| match (&question.within, &property) {
            (Some(expression), _) => language.within(expression, budget).map(Some),
            (_, Some(property)) => language.within_language(property, budget).map(Some),
            _ => Ok(None),
        };
        if let Some(inclusion) = within(&language, self.budget)? {
            self.note_lacking(&inclusion.unknown, &language, question)?;
            let mut answer = verdict(inclusion.holds);
            if !inclusion.holds {
                answer.add(None, "counterexample", json!(null));
                self.secure(&answer, "the counterexample is");
                let definite =
                    self.definite_word(|runs, budget| Ok(within(runs, budget)?.and_then(|own| own.counterexample)))?;
                self.add_evidence(&mut answer, "counterexample", definite.or(inclusion.counterexample))?;
            }
            return Ok(self.report(answer));
        }
        let letters = match &question.text {
            Some(text) => text.chars().map(String::from).collect(),
            None => parse_word(question.word.as_ref().or(question.subword.as_ref()).map_or("", String::as_str))?,
        };
        self.note_lacking(&letters, &language, question)?;
        if question.subword.is_none() {
            let mut answer = verdict(language.contains(&letters, self.budget)?);
            if answer.exit == Exit::Yes {
                self.add_trace(&mut answer, &letters)?;
            }
            return Ok(self.report(answer));
        }
        let mut answer = verdict(language.contains_subword(&letters, self.budget)?);
        if answer.exit == Exit::Yes {
            answer.add(None, "witness", json!(null));
            self.secure(&answer, "the witness is");
            let witness = match self.definite_word(|runs, budget| runs.word_above(&letters, budget))? {
                None => language.word_above(&letters, self.budget)?,
                definite => definite,
            };
            self.add_evidence(&mut answer, "witness", witness)?;
        }
        Ok(self.report(answer))
    }

    /// Tells of the first few names in a question that are no letters.
    fn note_lacking(&self, names: &[String], language: &Language, question: &Question) -> Result<(), Error> {
        // Any program could write these.
        let is_program = self.reader.inputs[0].1.program().is_some();
        let is_standard = |name: &str| is_program && ["assert_failure", "uncaught", "print"].contains(&name);
        let advice = if question.text.is_some() {
            "--text takes each character as one"
        } else {
            "letters are separated by spaces"
        };
        let lacking = names.iter().filter(|name| !language.has_letter(name) && !is_standard(name));
        lacking.unique().take(SHOWN_NAMES).try_for_each(|name| self.note_unknown(name, &[language], advice))
    }

    /// A property may well have letters that the input lacks. Tells of those that look like one that it has.
    fn note_misspelt(&self, language: &Language, property: &Language) -> Result<(), Error> {
        let lacking = property.alphabet().into_iter().filter(|name| name.len() > 3 && !language.has_letter(name));
        let is_misspelt = |name: &&str| language.nearest_letter(name).is_some();
        lacking.take(SHOWN_NAMES).filter(is_misspelt).try_for_each(|name| self.note_unknown(name, &[language], ""))
    }

    fn add_evidence(&mut self, answer: &mut Answer, key: &str, word: Option<Vec<String>>) -> Result<(), Error> {
        if word.is_none() {
            self.status.note(format!("the {key} is too long to find or to write"));
        }
        answer.add(word.as_ref().map(|word| format!("{key}: {}", show_word(word))), key, json!(word));
        word.map_or(Ok(()), |word| self.add_trace(answer, &word))
    }

    fn add_repetitions(&mut self, answer: &mut Answer) -> Result<(), Error> {
        let found = self.optional("the rules that repeat are", self.reader.inputs[0].1.repetitions(self.budget))?;
        let mut entries = Vec::new();
        for Repetition { rule, word, .. } in found.into_iter().flatten() {
            let line = self.reader.inputs[0].1.line_of(&rule);
            let place = line.map_or(String::new(), |line| format!(" (line {line})"));
            let example = word.as_deref().map_or(String::new(), |word| format!(", as in: {}", show_sentence(word)));
            answer.lines.push(format!("repeats: {rule}{place}{example}"));
            entries.push(json!({ "rule": rule, "line": line, "word": word }));
        }
        answer.add(None, "repeats", entries.into());
        Ok(())
    }

    pub(super) fn info(&mut self, file: &Path) -> Result<Report, Error> {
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
        answer.add(None, "longest", json!(null));
        if finite == Some(true) && self.reader.has_tokens {
            self.status.note("`finite` and the longest word count tokens; one token may match texts of any length");
        }
        if finite == Some(true)
            && let Ok(language) = self.reader.words(0)
        {
            let longest = self.optional("the longest word is", language.longest(self.budget))?.flatten();
            answer.add(longest.as_ref().map(|length| format!("longest word: {length}")), "longest", json!(longest));
        } else if finite == Some(false) {
            self.add_repetitions(&mut answer)?;
        }
        let sorts =
            nonterminals.iter().map(|each| json!({ "name": each.name, "sort": each.sort, "order": each.order }));
        answer.add("sorts:".to_owned(), "nonterminals", sorts.collect());
        answer.lines.extend(nonterminals.iter().map(|each| format!("  {} : {}", each.name, each.sort)).unique());
        answer.exit = if empty.and(finite).is_some() { Exit::Yes } else { Exit::Limit };
        Ok(self.report(answer))
    }
}
