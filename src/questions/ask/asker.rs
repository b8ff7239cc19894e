//! The settings of a question, and the steps that all questions share.

use super::Finding;
use super::answer::{Answer, Interim, Pending};
use super::subject::Subject;
use crate::base::budget::{Budget, Steps};
use crate::base::error::Error;
use crate::base::support::printable;
use crate::languages::scheme::Branching;
use crate::solve::engine::Engine;
use crate::solve::language::Language;
use crate::solve::model::DeadEnds;

/// Asks questions within a budget.
pub struct Asker<'a> {
    pub(super) budget: &'a Budget,
    pub(super) engine: Engine,
    pub(super) explains: bool,
    is_strict: bool,
    observer: Option<Box<dyn Fn(Interim) + 'a>>,
}

impl<'a> Asker<'a> {
    /// Uses the default engine, gives no explanations, and is not strict.
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, engine: Engine::Auto, explains: false, is_strict: false, observer: None }
    }

    /// Chooses the procedure.
    #[must_use]
    pub fn with_engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Adds an explanation to a closure, and to the answer of the diagonal problem.
    #[must_use]
    pub fn with_explanations(mut self, explains: bool) -> Self {
        self.explains = explains;
        self
    }

    /// Refuses a question that names a letter which its input lacks. Otherwise that gets a note.
    #[must_use]
    pub fn with_strict(mut self, is_strict: bool) -> Self {
        self.is_strict = is_strict;
        self
    }

    /// Calls `observer` whenever there is a better answer to fall back on, should the call not return in time.
    #[must_use]
    pub fn with_observer(mut self, observer: impl Fn(Interim) + 'a) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// Tells the observer of an answer, before more work on it.
    pub(super) fn secure<F: Clone + Into<Finding>>(&self, answer: &Answer<F>, pending: Pending) {
        if let Some(observer) = &self.observer {
            observer(Interim { answer: answer.clone().general(), pending });
        }
    }

    /// Searches for evidence for an answer that is known. A limit costs the evidence, and not the answer.
    pub(super) fn evidence<F: Clone + Into<Finding>, T>(
        &self,
        answer: &mut Answer<F>,
        evidence: &'static str,
        search: impl FnOnce() -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.secure(answer, Pending::Evidence(evidence));
        unless_limited(answer, evidence, search())
    }

    /// Work on optional evidence. If evidence is to be brief, it gets a small budget of its own.
    pub(super) fn briefly<T>(&self, steps: Steps, work: impl FnOnce(&Budget) -> T) -> T {
        if self.budget.is_brief() { work(&self.budget.descendant_within(steps)) } else { work(self.budget) }
    }

    /// A note about a name that the input lacks, unless that is an error.
    pub(super) fn suspect(&self, note: String) -> Result<String, Error> {
        let note = printable(&note);
        if self.is_strict { Err(Error::guessed(&note)) } else { Ok(note) }
    }

    /// The note on a name in a question that none of some languages has.
    pub(super) fn unknown_letter(&self, name: &str, languages: &[&Language], advice: &str) -> Result<String, Error> {
        let near = languages.iter().find_map(|language| language.nearest_letter(name));
        let advice = near.map_or_else(|| advice.to_owned(), |near| format!("did you mean `{near}`?"));
        self.suspect(format!("`{name}` is not a letter of the input; {advice}"))
    }

    /// Points out the subjects with runs that the answer does not cover. This takes a share of the work so far, so it is last.
    pub(super) fn finish<F: Clone + Into<Finding>>(&self, mut answer: Answer<F>, subjects: &[&Subject]) -> Answer<F> {
        self.secure(&answer, Pending::Notes);
        for subject in subjects.iter().filter(|subject| !subject.reading.prefixes) {
            let input = &subject.input;
            let name = &subject.input.name;
            let all_runs = input.program().and_then(|program| program.all_runs.clone());
            let all_runs = all_runs.map(|runs| Language::of_runs(runs, &subject.reading, &input.caveats));
            let (found, option) = match all_runs.as_ref().map_or_else(|| subject.words(), Ok) {
                Ok(language) if subject.reading.branching == Branching::Frontier => {
                    (language.dead_ends(self.budget), "the option `paths + prefixes`")
                }
                Ok(language) => (language.dead_ends(self.budget), "the option `prefixes`"),
                Err(_) => (input.scheme().dead_ends(self.budget), "the option `paths + prefixes`"),
            };
            let fact = match found {
                DeadEnds::None => continue,
                DeadEnds::Some(None) if input.tries_moves => format!("some runs of {name} may not finish"),
                DeadEnds::Some(rule) => match rule.and_then(|rule| Some((input.place_of(&rule)?, rule))) {
                    Some(((file, line), rule)) => format!("{file}:{line}: `{rule}` never finishes"),
                    None => format!("some runs of {name} cannot finish"),
                },
                DeadEnds::Unknown => format!("some runs of {name} may not finish"),
            };
            answer.note(format!("{fact}; only finished runs count, and {option} adds the others"));
        }
        answer
    }
}

/// An addition to an answer. If a limit cost it, the answer gets a note.
pub(super) fn unless_limited<F, T>(
    answer: &mut Answer<F>,
    evidence: &str,
    outcome: Result<T, Error>,
) -> Result<Option<T>, Error> {
    if let Err(Error::Limit(stop)) = outcome {
        answer.note_left_out(evidence, stop);
        return Ok(None);
    }
    outcome.map(Some)
}

impl std::fmt::Debug for Asker<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Asker").field("budget", self.budget).field("engine", &self.engine).finish_non_exhaustive()
    }
}
