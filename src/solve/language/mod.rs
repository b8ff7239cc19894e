//! Word languages, and the questions about them that a finite model answers.

mod listing;
mod prepared;

use std::borrow::Cow;

use crate::base::budget::{Budget, Steps, Stop};
use crate::base::error::Error;
use crate::base::support::closest;
use crate::languages::caveats::{Caveats, SharedCaveats};
use crate::languages::regular::{Alphabet, Graph, Nfa, Subsets};
use crate::languages::scheme::{Form, Reading, Runs, Scheme};
use crate::solve::engine::Engine;
use crate::solve::model::{DeadEnds, dead_ends};

pub use listing::Words;
pub(crate) use prepared::Prepared;

/// A language of finite words, given by a scheme, a grammar or a regular expression.
///
/// ```
/// use higman::{Budget, Language};
///
/// let language: Language = "S -> F e.  F x -> x | a (F (b x)).".parse()?;
/// let budget = Budget::default();
/// assert!(language.contains(&["a", "a", "b", "b"], &budget)?);
/// assert!(!language.contains(&["a", "b", "b"], &budget)?);
/// assert!(language.contains_subword(&["a", "b", "b"], &budget)?);
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Language {
    pub(crate) runs: Runs,
    /// Whether the words are the prefixes of all runs, and not the runs that finish.
    prefixes: bool,
    pub(crate) caveats: SharedCaveats,
}

impl Language {
    /// The words of a scheme under a reading.
    pub fn new(scheme: &Scheme, reading: &Reading) -> Result<Self, Error> {
        Ok(Self::of_runs(Runs::read(scheme, reading)?, reading, &scheme.caveats))
    }

    /// The language of some runs, to which of a reading only prefixes apply.
    pub(crate) fn of_runs(runs: Runs, reading: &Reading, caveats: &SharedCaveats) -> Self {
        Self { runs, prefixes: reading.prefixes, caveats: caveats.clone() }
    }

    /// Where it may differ from the input that it was made from. Every answer about it rests on these.
    pub fn caveats(&self) -> &Caveats {
        &self.caveats
    }

    /// The letters that the input names. Some may occur in no word.
    pub fn alphabet(&self) -> Vec<&str> {
        self.letters().names().collect()
    }

    /// The letters of the [`alphabet`](Self::alphabet) that stand for a class of characters.
    pub fn classes(&self) -> Vec<&str> {
        self.letters().class_names()
    }

    /// Whether this is a letter of the [`alphabet`](Self::alphabet), or a member of one of its classes.
    pub fn has_letter(&self, name: &str) -> bool {
        self.letters().reading(name).is_some()
    }

    /// The letter that a name which is none most likely stands for.
    ///
    /// ```
    /// let language: higman::Language = r#"<S> ::= commit | "Mutex.lock""#.parse()?;
    /// assert_eq!(language.nearest_letter("comit"), Some("commit"));
    /// assert_eq!(language.nearest_letter("lock"), Some("Mutex.lock"));
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn nearest_letter(&self, name: &str) -> Option<&str> {
        let names = || self.letters().plain_names();
        let by_part =
            || names().find(|letter| letter.contains('.') && closest(name, letter.rsplit('.').take(1)).is_some());
        closest(name, names()).or_else(by_part)
    }

    /// A scheme whose trees are these words: unary letters above a silent leaf.
    pub fn to_scheme(&self) -> Scheme {
        Scheme { counted: self.runs.scheme().counted.clone(), ..self.form().to_paths().into() }
            .resting_on(&self.caveats)
    }

    /// Whether some run cannot be finished, so that [prefixes](Reading::with_prefixes) could change an answer.
    ///
    /// This takes a small part of the steps that the budget has spent so far, so ask after the main question.
    ///
    /// ```
    /// use higman::{Budget, DeadEnds, Language};
    ///
    /// let server: Language = "S -> boot Serve.  Serve -> get (put Serve).".parse()?;
    /// assert_eq!(server.dead_ends(&Budget::default()), DeadEnds::Some(Some("Serve".to_owned())));
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn dead_ends(&self, budget: &Budget) -> DeadEnds {
        if self.prefixes { DeadEnds::None } else { dead_ends(self.runs.scheme(), budget) }
    }

    /// Whether the word, given as its letters, is in the language.
    pub fn contains(&self, word: &[impl AsRef<str>], budget: &Budget) -> Result<bool, Error> {
        let Some(word) = self.letters().word(word) else { return Ok(false) };
        Ok(self.prepared(budget)?.meets(&Nfa::of_word(&word), budget)?)
    }

    /// Whether some word of the language has this one as a subword.
    pub fn contains_subword(&self, word: &[impl AsRef<str>], budget: &Budget) -> Result<bool, Error> {
        let Some(word) = self.letters().word(word) else { return Ok(false) };
        Ok(self.prepared(budget)?.has_subword(&word, budget)?)
    }

    /// A word of the language that has this one as a subword, unless there is none or it is too long to write.
    ///
    /// ```
    /// let language: higman::Language = "S -> open R.  R -> read R | close e.".parse()?;
    /// let run = language.word_above(&["read"], &higman::Budget::default())?;
    /// assert_eq!(run.unwrap(), ["open", "read", "close"]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn word_above(&self, word: &[impl AsRef<str>], budget: &Budget) -> Result<Option<Vec<String>>, Error> {
        let alphabet = self.letters().naming(word.iter().map(AsRef::as_ref));
        let Some(word) = alphabet.word(word) else { return Ok(None) };
        let found = budget.once(Steps::WITNESS, || self.over(&alphabet).prepared(budget)?.find_above(&word, budget))?;
        Ok(found.flatten().map(|found| alphabet.witness(&found)))
    }

    /// All other words over the same [`alphabet`](Self::alphabet). The language must be regular by its form.
    pub fn complement(&self, budget: &Budget) -> Result<Self, Error> {
        let automaton = Subsets::of_graph(self.automaton(budget)?, budget)?.automaton(self.letters().len(), budget)?;
        let outside = automaton.minimized(budget)?.complement().to_nfa();
        Ok(Self::of_runs(Runs::of_automaton(self.letters(), &outside), &Reading::default(), &self.caveats))
    }

    /// The automaton of a language that is regular by its form.
    pub(crate) fn automaton(&self, budget: &Budget) -> Result<Graph, Error> {
        self.prepared(budget)?.regular(budget)?.ok_or_else(|| {
            Error::Invalid(
                "a regular language is needed, and the form of this one does not show that it is regular\n\
                 help: give an expression, an automaton, or a grammar that recurses only at the left or only at the right"
                    .to_owned(),
            )
        })
    }

    pub(crate) fn letters(&self) -> &Alphabet {
        &self.runs.scheme().alphabet
    }

    /// The same language over a finer alphabet.
    pub(crate) fn over(&self, alphabet: &Alphabet) -> Cow<'_, Self> {
        if alphabet == self.letters() {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.with_runs(self.runs.over(alphabet)))
        }
    }

    /// Other runs, read in the same way.
    pub(crate) fn with_runs(&self, runs: Runs) -> Self {
        Self { runs, prefixes: self.prefixes, caveats: self.caveats.clone() }
    }

    pub(crate) fn form(&self) -> Form {
        if self.prefixes { self.runs.prefixes() } else { self.runs.finished() }
    }

    pub(crate) fn prepared(&self, budget: &Budget) -> Result<Prepared, Stop> {
        Prepared::new(&self.form(), Engine::Auto, budget)
    }
}
