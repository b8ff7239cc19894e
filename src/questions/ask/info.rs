//! The facts about a scheme.

use super::asker::unless_limited;
use super::{Answer, Asker, Described, Subject};
use crate::base::error::Error;
use crate::read::formats::InputFormat;
use crate::solve::diagonal::Letters;

impl Asker<'_> {
    /// The order, the sorts and the alphabet, and whether the scheme is safe, empty and finite.
    pub fn info(&self, subject: &Subject) -> Result<Answer<Described>, Error> {
        let scheme = subject.scheme()?;
        let budget = self.budget;
        let letters = scheme.letters();
        let finding = Described {
            order: scheme.order(),
            alphabet: letters.iter().map(|&name| name.to_owned()).collect(),
            safe: scheme.is_safe(),
            empty: None,
            finite: None,
            longest: None,
            repeats: Vec::new(),
            nonterminals: scheme.nonterminals(),
        };
        let mut answer = Answer::about(&[subject], scheme.classes(), finding);
        answer.finding.empty = unless_limited(&mut answer, "emptiness is", scheme.is_empty(budget))?;
        // There are finitely many trees exactly if their sizes are bounded.
        let sizes = scheme.diagonal(Letters::Total(&letters), self.engine, budget);
        answer.finding.finite = unless_limited(&mut answer, "finiteness is", sizes)?.map(|sizes| !sizes.unbounded);
        if answer.finding.finite == Some(true) {
            if matches!(
                subject.input.format,
                InputFormat::Yacc | InputFormat::Menhir | InputFormat::Antlr | InputFormat::Lark
            ) {
                answer.note("`finite` and the longest word count tokens; one token may match texts of any length");
            }
            if let Ok(language) = subject.words() {
                answer.finding.longest =
                    self.evidence(&mut answer, "the longest word is", || language.longest(budget))?.flatten();
            }
        } else if answer.finding.finite == Some(false) {
            let search = || subject.input.repetitions(budget);
            answer.finding.repeats =
                self.evidence(&mut answer, "the rules that repeat are", search)?.unwrap_or_default();
        }
        Ok(self.finish(answer, &[subject]))
    }
}
