//! `words`.

use std::path::Path;

use higman::{Error, Stop, show_word, transform};
use serde_json::json;

use super::Context;
use crate::arguments::Options;
use crate::report::{Answer, Exit, Report};

/// A longer list takes a while to give up, so it is reached through shorter ones, which are kept in case a limit comes.
const FIRST_COUNT: usize = 20_000;

impl Context<'_> {
    pub(super) fn words(&mut self, file: &Path, count: usize, length: usize) -> Result<Report, Error> {
        self.reader.only(file)?;
        self.note_caveats();
        let (mut wanted, mut kept) = (count.min(FIRST_COUNT), 0);
        let answer = loop {
            match self.list(wanted, length)? {
                (answer, Some(stop)) if answer.lines.len() < kept => return Err(stop.into()),
                (answer, Some(stop)) => return Ok(cut_short(answer, stop, self.options)),
                (answer, None) if wanted == count || answer.lines.len() < wanted => break answer,
                (answer, None) => {
                    let options = self.options.clone();
                    self.status.publish(move |stop| Ok(cut_short(answer, stop, &options)));
                    (kept, wanted) = (wanted, count.min(wanted.saturating_mul(4)));
                }
            }
        };
        match answer.json["complete_below"].as_u64() {
            Some(0) => self.status.note("there may be more, and not only longer ones"),
            Some(size) => self.status.note(format!("all with fewer than {size} letters are listed; there may be more")),
            None if answer.lines.is_empty() => self.status.note("the language is empty"),
            None => {}
        }
        Ok(self.finish(answer))
    }

    fn list(&mut self, count: usize, length: usize) -> Result<(Answer, Option<Stop>), Error> {
        let (lines, json, stopped) = match self.reader.words(0) {
            Ok(language) => {
                let listed = language.words_so_far(count, length, self.budget);
                let lines = listed.words.iter().map(|word| show_word(word)).collect();
                (lines, json!({ "words": listed.words, "complete_below": listed.complete_below }), listed.stopped)
            }
            Err(Error::Invalid(_)) if !self.reader.reads_words() => {
                let scheme = transform::productive(&self.reader.inputs[0].1.scheme(), self.budget)?;
                let listed = scheme.trees_so_far(count, length, self.budget);
                let trees: Vec<String> = listed.trees.iter().map(ToString::to_string).collect();
                (trees.clone(), json!({ "trees": trees, "complete_below": listed.complete_below }), listed.stopped)
            }
            Err(error) => return Err(error),
        };
        let mut answer = Answer { exit: Exit::Yes, lines, json };
        self.add_caveats(&mut answer);
        Ok((answer, stopped))
    }
}

fn cut_short(mut answer: Answer, stop: Stop, options: &Options) -> Report {
    answer.add(None, "limit", json!(stop.to_string()));
    let notes = vec![format!("undecided: {stop}; these are the ones found so far")];
    Report { exit: Exit::Limit, notes, ..answer.report(options) }
}
