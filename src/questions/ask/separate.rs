//! Separation by a piecewise testable language.

use super::answer::Pending;
use super::asker::unless_limited;
use super::{Answer, Asker, Separated, Subject};
use crate::base::error::Error;
use crate::solve::language::Language;

impl Asker<'_> {
    /// Whether a piecewise testable language includes `left` and misses `right`.
    pub fn separate(&self, left: &Subject, right: &Subject) -> Result<Answer<Separated>, Error> {
        self.separation(&[left, right], [left.words()?, right.words()?], &[])
    }

    /// Whether a regular language is itself piecewise testable, over the letters that it names.
    pub fn separate_from_complement(&self, subject: &Subject) -> Result<Answer<Separated>, Error> {
        let language = subject.words()?;
        self.separation(&[subject], [language, &language.complement(self.budget)?], &language.classes())
    }

    fn separation(
        &self,
        subjects: &[&Subject],
        [left, right]: [&Language; 2],
        classes: &[&str],
    ) -> Result<Answer<Separated>, Error> {
        let bare = |separable: bool| Answer::about(subjects, classes.to_vec(), Separated { separable, evidence: None });
        let evidence = |separable: bool| if separable { "the separator is" } else { "the pattern is" };
        let report = |separable: bool| self.secure(&bare(separable), Pending::Evidence(evidence(separable)));
        let found = left.separability(right, self.engine, self.budget, report)?;
        let mut answer = bare(found.separable);
        answer.finding.evidence =
            unless_limited(&mut answer, evidence(found.separable), found.evidence.map_err(Error::Limit))?;
        Ok(self.finish(answer, subjects))
    }
}
