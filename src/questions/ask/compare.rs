//! The comparison of two closures.

use super::{Answer, Asker, Compared, Subject};
use crate::base::budget::Steps;
use crate::base::error::Error;
use crate::languages::regular::Relation;
use crate::solve::language::Language;

impl Asker<'_> {
    /// How the closures of two languages lie to each other, with words that show each difference.
    pub fn compare(&self, left: &Subject, right: &Subject) -> Result<Answer<Compared>, Error> {
        let subjects = [left, right];
        let budget = self.budget;
        let languages = [left.words()?, right.words()?];
        let [left, right] = languages.map(|side| side.closure(self.engine, budget).exact());
        let left = left?;
        let right = right?;
        let relation = left.relation(&right, budget)?;
        let finding = Compared {
            relation,
            only_left: None,
            only_right: None,
            left_word: None,
            right_word: None,
            differing: None,
        };
        let mut answer = Answer::about(&subjects, Vec::new(), finding);
        if relation == Relation::Equal {
            let search = || languages[0].differing_word(languages[1], budget);
            answer.finding.differing =
                self.evidence(&mut answer, "the search for a differing word is", search)?.flatten();
        }
        if matches!(relation, Relation::Includes | Relation::Incomparable) {
            let search = || left.shortest_outside(&right, budget);
            answer.finding.only_left = self.evidence(&mut answer, "a shortest subword is", search)?.flatten();
        }
        if matches!(relation, Relation::Included | Relation::Incomparable) {
            let search = || right.shortest_outside(&left, budget);
            answer.finding.only_right = self.evidence(&mut answer, "a shortest subword is", search)?.flatten();
        }
        answer.finding.left_word = self.whole_word(languages[0], answer.finding.only_left.clone(), &mut answer)?;
        answer.finding.right_word = self.whole_word(languages[1], answer.finding.only_right.clone(), &mut answer)?;
        Ok(self.finish(answer, &subjects))
    }

    fn whole_word(
        &self,
        language: &Language,
        subword: Option<Vec<String>>,
        answer: &mut Answer<Compared>,
    ) -> Result<Option<Vec<String>>, Error> {
        let Some(subword) = subword else { return Ok(None) };
        let search = || self.briefly(Steps::WHOLE_WORD, |budget| language.word_above(&subword, budget));
        Ok(self.evidence(answer, "a whole word is", search)?.flatten())
    }
}
