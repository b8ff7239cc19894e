//! The downward closure.

use super::answer::Pending;
use super::{Answer, Asker, Closed, Subject};
use crate::base::error::Error;
use crate::languages::regular::DownSet;

impl Asker<'_> {
    /// The downward closure. At a limit the answer is an upper bound, and is [stopped](Answer::stopped).
    pub fn closure(&self, subject: &Subject) -> Result<Answer<Closed>, Error> {
        let language = subject.words()?;
        let answer_of = |set: DownSet| Answer::about(&[subject], language.classes(), Closed { set, explanation: None });
        let report = |bound: &DownSet| self.secure(&answer_of(bound.clone()), Pending::Finding);
        let closure = language.closure_reporting(self.engine, self.budget, report);
        let mut answer = Answer { stopped: closure.stopped, ..answer_of(closure.set.clone()) };
        if self.explains && closure.is_exact() {
            let explain = || language.explain_closure(&closure, self.budget);
            answer.finding.explanation = self.evidence(&mut answer, "the explanation is", explain)?;
            if let Some(explanation) = &mut answer.finding.explanation {
                subject.input.locate(explanation, &language.alphabet());
            }
        }
        Ok(self.finish(answer, &[subject]))
    }
}
