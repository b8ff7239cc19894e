//! The questions about trees: the diagonal problem, and the paper's transformations.

use super::answer::Pending;
use super::{Answer, Asker, Subject, Unbounded};
use crate::base::error::Error;
use crate::languages::scheme::Scheme;
use crate::languages::transducer::Transducer;
use crate::questions::transform;
use crate::solve::diagonal::Letters;
use crate::solve::engine::Engine;

/// A step of [`transform`](crate::transform).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Transformation<'a> {
    /// None: the scheme that the input is read as.
    Scheme,
    /// Drops whatever cannot be finished.
    Productive,
    /// Makes every argument a nonterminal.
    Normalize,
    /// Drops unused rules and parameters, and inlines small rules.
    Simplify,
    /// Keeps one path for each of these letters. The default is that of [`Asker::diagonal`].
    Narrow(Option<&'a [&'a str]>),
    /// Lowers the order of a narrow scheme by one.
    Lower,
    /// Applies a transducer.
    Transduce(&'a Transducer),
}

/// The letters of a question: the given ones, else those that the scheme counts, else all that have a child.
fn chosen<'a>(scheme: &'a Scheme, given: Option<&[&'a str]>) -> Vec<&'a str> {
    given.map(<[&str]>::to_vec).or_else(|| scheme.counted()).unwrap_or_else(|| scheme.inner_letters())
}

/// The letters that a scheme counts are all counted as one.
fn counted<'a>(scheme: &Scheme, given: Option<&[&str]>, names: &'a [&'a str]) -> Letters<'a> {
    if given.is_none() && scheme.counted().is_some() { Letters::Total(names) } else { Letters::Each(names) }
}

impl Asker<'_> {
    /// Whether, for every n, some tree has n or more of each of the letters.
    ///
    /// Without letters, the question is about those that an `.inf` file counts, all as one. For any other input it is about
    /// all letters that have a child, and the answer then has the maximal unbounded sets of those.
    pub fn diagonal(&self, subject: &Subject, letters: Option<&[&str]>) -> Result<Answer<Unbounded>, Error> {
        let scheme = subject.scheme()?;
        let names = chosen(&scheme, letters);
        let mut result = match self.engine {
            Engine::Auto if self.explains => scheme.explain_diagonal(counted(&scheme, letters, &names), self.budget)?,
            engine => scheme.diagonal(counted(&scheme, letters, &names), engine, self.budget)?,
        };
        let all: Vec<String> = names.iter().map(|&name| name.to_owned()).collect();
        let as_one = matches!(counted(&scheme, letters, &names), Letters::Total(_));
        let finding = Unbounded {
            as_one,
            unbounded: result.unbounded,
            letters: all.clone(),
            maximal_sets: None,
            explanation: None,
        };
        let mut answer = Answer::about(&[subject], scheme.classes(), finding);
        self.secure(&answer, Pending::Notes);
        if letters.is_none() && scheme.counted().is_none() {
            let sets = || {
                if result.unbounded { Ok(vec![all]) } else { scheme.unbounded_sets(&names, self.engine, self.budget) }
            };
            answer.finding.maximal_sets = self.evidence(&mut answer, "the verdict on each letter is", sets)?;
        }
        if self.explains {
            subject.input.locate(&mut result.explanation, &names);
            answer.finding.explanation = Some(result.explanation);
        }
        Ok(self.finish(answer, &[subject]))
    }

    /// The scheme after one step.
    pub fn transform(&self, subject: &Subject, step: Transformation<'_>) -> Result<Answer<Scheme>, Error> {
        let scheme = subject.scheme()?;
        let budget = self.budget;
        let result = match step {
            Transformation::Scheme => scheme.clone(),
            Transformation::Productive => transform::productive(&scheme, budget)?,
            Transformation::Normalize => transform::normalize(&scheme, budget)?,
            Transformation::Simplify => transform::simplify(&scheme, budget)?,
            Transformation::Narrow(given) => {
                transform::narrow(&scheme, counted(&scheme, given, &chosen(&scheme, given)), budget)?
            }
            Transformation::Lower => transform::lower(&scheme, budget)?,
            Transformation::Transduce(transducer) => transform::transduce(&scheme, transducer, budget)?,
        };
        Ok(self.finish(Answer::about(&[subject], scheme.classes(), result), &[subject]))
    }
}
