//! Membership, subwords and inclusion, with the run of a program behind each word.

use itertools::Itertools;

use super::answer::Pending;
use super::asker::unless_limited;
use super::{Answer, Asker, Checked, Evidence, Origin, Subject};
use crate::base::budget::{Budget, Steps};
use crate::base::error::Error;
use crate::languages::scheme::Reading;
use crate::read::formats::{Input, Source};
use crate::solve::acceptance::{Proofs, RejectedPart};
use crate::solve::language::Language;
use crate::solve::within::Inclusion;

/// A question gets notes on this many names that the input lacks.
const SHOWN_NAMES: usize = 8;
const SPACES: &str = "letters are separated by spaces";
/// Any program could write these letters, so one that does not gets no note.
const STANDARD_EVENTS: [&str; 3] = ["assert_failure", "uncaught", "print"];

/// What to [check](Asker::check) of a language.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Property<'a> {
    /// It has the word of these letters.
    Word(&'a [String]),
    /// The same, with each character as one letter.
    Text(&'a str),
    /// Some word has these letters, in this order.
    Subword(&'a [String]),
    /// Every word matches this expression.
    Within(&'a str),
    /// Every word lies in this language, which must be regular by its form.
    WithinLanguage(&'a Subject),
    /// The tree of a scheme is accepted by the trivial automaton in its own file. The source must have been read
    /// [with that](crate::Source::with_tree_automaton).
    ///
    /// ```
    /// use higman::ask::{Asker, Property, Subject};
    /// use higman::{Budget, Reading, Source};
    ///
    /// let text = "%BEGING S -> br S fail. %ENDG  %BEGINA q br -> q q. %ENDA";
    /// let subject = Subject::read(&Source::new("in.hrs", text).with_tree_automaton(true), &Reading::default())?;
    /// let answer = Asker::new(&Budget::default()).check(&subject, Property::TreeAutomaton)?;
    /// assert_eq!(answer.finding.rejected.unwrap().to_string(), "br _ fail");
    /// # Ok::<(), higman::Error>(())
    /// ```
    TreeAutomaton,
}

type Word = Vec<String>;

impl Asker<'_> {
    /// Whether a language has a property, and a word that shows it.
    pub fn check(&self, subject: &Subject, property: Property<'_>) -> Result<Answer<Checked>, Error> {
        if matches!(property, Property::TreeAutomaton) {
            return self.acceptance(subject);
        }
        let language = subject.words()?;
        let finding = Checked::default();
        let answer = match property {
            Property::WithinLanguage(other) => Answer::about(&[subject, other], Vec::new(), finding),
            _ => Answer::about(&[subject], language.classes(), finding),
        };
        let mut check = Check { asker: self, subject, language, answer };
        match property {
            Property::Word(word) => check.word(word, SPACES)?,
            Property::Text(text) => check
                .word(&text.chars().map(String::from).collect_vec(), "the option `text` takes each character as one")?,
            Property::Subword(subword) => check.subword(subword)?,
            Property::Within(expression) => check.inclusion(|runs, budget| runs.within(expression, budget))?,
            Property::TreeAutomaton => unreachable!("that question is not about words"),
            Property::WithinLanguage(other) => {
                let allowed = other.words()?;
                check.note_misspelt(allowed)?;
                check.inclusion(|runs, budget| runs.within_language(allowed, budget))?;
                if check.answer.finding.holds && !allowed.caveats().abstracted.is_empty() {
                    check.answer.note("the property is abstracted, so it may allow words that its text forbids");
                }
            }
        }
        let mut answer = self.finish(check.answer, &[subject]);
        if answer.finding.holds && matches!(property, Property::Within(_) | Property::WithinLanguage(_)) {
            self.note_raising(&mut answer, subject, &|source, budget| {
                is_within(source, &subject.reading, property, budget)
            });
        }
        Ok(answer)
    }

    fn acceptance(&self, subject: &Subject) -> Result<Answer<Checked>, Error> {
        let input = &subject.input;
        let budget = self.budget;
        let Some(automaton) = &input.automaton else {
            return Err(Error::Invalid(format!(
                "{} was read without a tree automaton\nhelp: only an .hrs file has one",
                input.name
            )));
        };
        let start = budget.steps();
        let proofs = Proofs::new(input.content.scheme(), automaton, budget)?;
        let rejection = proofs.rejection(budget)?;
        let finding = Checked { holds: rejection.is_none(), is_of_tree: true, ..Checked::default() };
        let mut answer = Answer::about(&[subject], Vec::new(), finding);
        if let Some(mut rejection) = rejection {
            answer.finding.evidence = Some(Evidence::Counterexample);
            let steps = Steps::of_rejected_part(budget.steps() - start);
            let search = || Ok(budget.optional(steps, || rejection.part(budget))?);
            let rejected = self.evidence(&mut answer, "the counterexample is", search)?;
            let path = rejected.as_ref().and_then(RejectedPart::path);
            answer.finding.counterexample = path.map(|path| path.iter().map(|step| step.0.to_owned()).collect());
            answer.finding.rejected = rejected;
        }
        Ok(answer)
    }
}

/// Whether every word of a text lies within an expression or a language.
fn is_within(source: &Source, reading: &Reading, property: Property<'_>, budget: &Budget) -> Result<bool, Error> {
    let words = |input: &Input| Language::of_input(input, reading);
    let inclusion = match property {
        // A `.` in the property must also take the letters that the text has gained.
        Property::WithinLanguage(other) if other.input.is_open => {
            let [own, allowed] =
                Source::input_pair([(source, reading), (&other.input.source, &other.reading)], budget)?;
            words(&own)?.within_language(&Language::of_input(&allowed, &other.reading)?, budget)
        }
        Property::WithinLanguage(other) => words(&source.input(budget)?)?.within_language(other.words()?, budget),
        Property::Within(expression) => words(&source.input(budget)?)?.within(expression, budget),
        _ => unreachable!("the property is an inclusion"),
    };
    Ok(inclusion?.holds)
}

/// One check, and its answer so far.
struct Check<'a> {
    asker: &'a Asker<'a>,
    subject: &'a Subject,
    language: &'a Language,
    answer: Answer<Checked>,
}

impl Check<'_> {
    fn word(&mut self, word: &[String], advice: &str) -> Result<(), Error> {
        self.note_lacking(word, advice)?;
        self.answer.finding.holds = self.language.contains(word, self.asker.budget)?;
        if self.answer.finding.holds { self.add_trace(word) } else { Ok(()) }
    }

    fn subword(&mut self, subword: &[String]) -> Result<(), Error> {
        self.note_lacking(subword, SPACES)?;
        self.answer.finding.holds = self.language.contains_subword(subword, self.asker.budget)?;
        if !self.answer.finding.holds {
            return Ok(());
        }
        self.answer.finding.evidence = Some(Evidence::Witness);
        self.asker.secure(&self.answer, Pending::Evidence("the witness is"));
        let found = match self.definite_word(|runs, budget| runs.word_above(subword, budget))? {
            None => self.language.word_above(subword, self.asker.budget),
            definite => Ok(definite),
        };
        match unless_limited(&mut self.answer, "the witness is", found)? {
            Some(witness) => self.add_evidence(Evidence::Witness, witness),
            None => Ok(()),
        }
    }

    fn inclusion(&mut self, within: impl Fn(&Language, &Budget) -> Result<Inclusion, Error>) -> Result<(), Error> {
        let inclusion = within(self.language, self.asker.budget)?;
        self.note_lacking(&inclusion.unknown, SPACES)?;
        self.answer.finding.holds = inclusion.holds;
        if inclusion.holds {
            return Ok(());
        }
        self.answer.finding.evidence = Some(Evidence::Counterexample);
        self.asker.secure(&self.answer, Pending::Evidence("the counterexample is"));
        let definite = self.definite_word(|runs, budget| Ok(within(runs, budget)?.counterexample))?;
        self.add_evidence(Evidence::Counterexample, definite.or(inclusion.counterexample))
    }

    /// For an abstracted program: the word that `find` gives among the runs that pass no guess, which are real.
    fn definite_word(
        &self,
        find: impl FnOnce(&Language, &Budget) -> Result<Option<Word>, Error>,
    ) -> Result<Option<Word>, Error> {
        let program = self.subject.input.program().filter(|program| !program.abstracted().is_empty());
        let Some(program) = program else { return Ok(None) };
        match self.asker.briefly(Steps::DEFINITE_WORD, |budget| find(&program.definite(&self.subject.reading), budget))
        {
            Err(Error::Limit(_)) => Ok(None),
            outcome => outcome,
        }
    }

    fn add_evidence(&mut self, kind: Evidence, word: Option<Word>) -> Result<(), Error> {
        let Some(word) = word else {
            self.answer.note(format!("the {} is too long to find or to write", kind.name()));
            return Ok(());
        };
        match kind {
            Evidence::Counterexample => self.answer.finding.counterexample = Some(word.clone()),
            Evidence::Witness => self.answer.finding.witness = Some(word.clone()),
        }
        self.add_trace(&word)
    }

    /// If the subject is a program, adds a run of it that writes this word.
    fn add_trace(&mut self, word: &[String]) -> Result<(), Error> {
        let Subject { input, reading, .. } = self.subject;
        let Some(program) = input.program() else { return Ok(()) };
        self.answer.finding.origin = Some(Origin { is_abstracted: !program.abstracted().is_empty() });
        match self
            .asker
            .evidence(&mut self.answer, "the lines are", || program.trace(word, reading, self.asker.budget))?
        {
            Some(None) => self.answer.note("the lines of the events take too long to find"),
            found => self.answer.finding.trace = found.flatten(),
        }
        Ok(())
    }

    /// Tells of the first few names in a question that are no letters.
    fn note_lacking(&mut self, names: &[String], advice: &str) -> Result<(), Error> {
        let is_standard = |name: &str| self.subject.input.program().is_some() && STANDARD_EVENTS.contains(&name);
        let lacking = names.iter().filter(|name| !self.language.has_letter(name) && !is_standard(name));
        for name in lacking.unique().take(SHOWN_NAMES) {
            self.answer.note(self.asker.unknown_letter(name, &[self.language], advice)?);
        }
        Ok(())
    }

    /// A property may well have letters that the input lacks. Tells of those that look like one that it has.
    fn note_misspelt(&mut self, allowed: &Language) -> Result<(), Error> {
        let lacking = allowed.alphabet().into_iter().filter(|name| name.len() > 3 && !self.language.has_letter(name));
        for name in lacking.take(SHOWN_NAMES).filter(|name| self.language.nearest_letter(name).is_some()) {
            self.answer.note(self.asker.unknown_letter(name, &[self.language], "")?);
        }
        Ok(())
    }
}
