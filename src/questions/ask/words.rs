//! The shortest words, or the smallest trees.

use super::answer::Pending;
use super::{Answer, Asker, Listed, Subject};
use crate::base::error::Error;
use crate::questions::transform;

/// A longer list takes a while to give up, so it is reached through shorter ones, which are kept in case a limit comes.
const FIRST_COUNT: usize = 20_000;

impl Asker<'_> {
    /// At most `count` of the shortest words, each of at most `max_length` letters. A scheme without words gives its trees.
    pub fn words(&self, subject: &Subject, count: usize, max_length: usize) -> Result<Answer<Listed>, Error> {
        let mut wanted = count.min(FIRST_COUNT);
        let mut answer = self.list(subject, wanted, max_length)?;
        while answer.stopped.is_none() && wanted < count && answer.finding.count() == wanted {
            self.secure(&answer, Pending::Finding);
            wanted = count.min(wanted.saturating_mul(4));
            match self.list(subject, wanted, max_length) {
                Ok(longer) if longer.stopped.is_none() || longer.finding.count() >= answer.finding.count() => {
                    answer = longer
                }
                Ok(shorter) => answer.stopped = shorter.stopped,
                Err(Error::Limit(stop)) => answer.stopped = Some(stop),
                Err(error) => return Err(error),
            }
        }
        match answer.finding.complete_below {
            _ if answer.stopped.is_some() => {}
            Some(0) => answer.note("there may be more, and not only longer ones"),
            Some(size) => answer.note(format!("all with fewer than {size} letters are listed; there may be more")),
            None if answer.finding.count() == 0 => answer.note("the language is empty"),
            None => {}
        }
        Ok(self.finish(answer, &[subject]))
    }

    fn list(&self, subject: &Subject, count: usize, max_length: usize) -> Result<Answer<Listed>, Error> {
        match subject.words() {
            Ok(language) => {
                let found = language.words_so_far(count, max_length, self.budget);
                let finding = Listed { words: found.words, trees: None, complete_below: found.complete_below };
                Ok(Answer { stopped: found.stopped, ..Answer::about(&[subject], language.classes(), finding) })
            }
            Err(Error::Invalid(_)) if !subject.asks_for_words() => {
                let scheme = transform::productive(&subject.input.scheme(), self.budget)?;
                let found = scheme.trees_so_far(count, max_length, self.budget);
                let finding =
                    Listed { words: Vec::new(), trees: Some(found.trees), complete_below: found.complete_below };
                Ok(Answer { stopped: found.stopped, ..Answer::about(&[subject], Vec::new(), finding) })
            }
            Err(error) => Err(error),
        }
    }
}
