//! The public face of a downward-closed language.

use std::fmt;

use super::print::Printer;
use super::tidy::tidy;
use super::{Alphabet, Dag, Dfa, Ideal, NodeId, Word};
use crate::budget::{Budget, Stop};
use crate::error::Error;

/// A downward-closed language: with each word it holds all its subwords.
///
/// It prints as a closure expression, and parsing any regular expression gives that expression's closure.
///
/// ```
/// let set: higman::DownSet = "open (read | write)+ close".parse()?;
/// assert_eq!(set.to_string(), "open? (read|write)* close?");
/// assert!(set.contains(&["read", "close"]));
/// assert!(!set.contains(&["close", "read"]));
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DownSet {
    pub(crate) alphabet: Alphabet,
    pub(crate) dag: Dag,
    pub(crate) root: NodeId,
}

/// How one language lies to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// They have the same words.
    Equal,
    /// The left one is a proper subset of the right one.
    Included,
    /// The left one is a proper superset of the right one.
    Includes,
    /// Each has a word that the other lacks.
    Incomparable,
}

/// The result of [`DownSet::compare`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// How the left language lies to the right one.
    pub relation: Relation,
    /// A shortest word that only the left language has.
    pub only_left: Option<Vec<String>>,
    /// A shortest word that only the right language has.
    pub only_right: Option<Vec<String>>,
}

impl DownSet {
    pub(crate) fn new(alphabet: &Alphabet, dag: &Dag, root: NodeId) -> Self {
        let (dag, root) = tidy(dag, root);
        Self { alphabet: alphabet.clone(), dag, root }
    }

    pub(crate) fn of_ideal(alphabet: &Alphabet, ideal: &Ideal) -> Self {
        let mut dag = Dag::default();
        let root = dag.ideal(ideal);
        Self { alphabet: alphabet.clone(), dag, root }
    }

    /// The language of a minimal automaton, which must be downward closed.
    pub(crate) fn of_automaton(alphabet: &Alphabet, automaton: &Dfa, budget: &Budget) -> Result<Self, Stop> {
        let mut dag = Dag::default();
        let root = dag.of_automaton(automaton, budget)?;
        Ok(Self::new(alphabet, &dag, root))
    }

    pub(crate) fn automaton(&self, budget: &Budget) -> Result<Dfa, Stop> {
        self.dag.clone().automaton(self.root, self.alphabet.len(), budget)
    }

    /// All words over the given letters.
    ///
    /// ```
    /// assert_eq!(higman::DownSet::everything(&["b", "a"]).to_string(), "(a|b)*");
    /// ```
    pub fn everything(letters: &[impl AsRef<str>]) -> Self {
        Self::all_words(&Alphabet::sorted(letters.iter().map(AsRef::as_ref)))
    }

    pub(crate) fn all_words(alphabet: &Alphabet) -> Self {
        let mut dag = Dag::default();
        let root = dag.star(alphabet.letters());
        Self { alphabet: alphabet.clone(), dag, root }
    }

    /// All words over the same [`alphabet`](Self::alphabet).
    #[must_use]
    pub fn coarsest(&self) -> Self {
        Self::all_words(&self.alphabet)
    }

    /// The letters of the input that this language came from. Some may occur in no word.
    pub fn alphabet(&self) -> Vec<&str> {
        self.alphabet.names().collect()
    }

    /// The letters of the [`alphabet`](Self::alphabet) that stand for a class of characters.
    pub fn classes(&self) -> Vec<&str> {
        self.alphabet.class_names()
    }

    /// Whether there is no word at all, not even the empty one.
    pub fn is_empty(&self) -> bool {
        self.root == Dag::EMPTY
    }

    /// Whether the word, given as its letters, lies in the language.
    pub fn contains(&self, word: &[impl AsRef<str>]) -> bool {
        self.alphabet.word(word).is_some_and(|word| self.dag.contains(self.root, &word))
    }

    /// The maximal ideals, whose union is the language. There may be exponentially many.
    ///
    /// ```
    /// let set: higman::DownSet = "a* (b | c)".parse()?;
    /// let ideals = set.ideals(&higman::Budget::default())?;
    /// assert_eq!(ideals.iter().map(|ideal| ideal.to_string()).collect::<Vec<_>>(), ["a* b?", "a* c?"]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn ideals(&self, budget: &Budget) -> Result<Vec<DownSet>, Error> {
        Ok(self.dag.ideals(self.root, budget)?.iter().map(|ideal| Self::of_ideal(&self.alphabet, ideal)).collect())
    }

    /// The minimal words outside the language, shortest first, and at most `limit` of them.
    ///
    /// ```
    /// let set: higman::DownSet = "a* b*".parse()?;
    /// assert_eq!(set.forbidden(10, &higman::Budget::default())?, [["b", "a"]]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn forbidden(&self, limit: usize, budget: &Budget) -> Result<Vec<Vec<String>>, Error> {
        Ok(self.automaton(budget)?.forbidden(limit, budget)?.iter().map(|word| self.alphabet.spell(word)).collect())
    }

    /// Compares two languages over the union of their alphabets.
    ///
    /// ```
    /// use higman::{Budget, DownSet, Relation};
    ///
    /// let (left, right): (DownSet, DownSet) = ("a* b*".parse()?, "(a|b)*".parse()?);
    /// let comparison = left.compare(&right, &Budget::default())?;
    /// assert_eq!(comparison.relation, Relation::Included);
    /// assert_eq!(comparison.only_right.unwrap(), ["b", "a"]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn compare(&self, other: &Self, budget: &Budget) -> Result<Comparison, Error> {
        let alphabet = self.alphabet.union(&other.alphabet);
        let mut dag = Dag::default();
        let [left, right] = [self, other].map(|side| {
            let images: Vec<NodeId> =
                side.alphabet.refinement(&alphabet).into_iter().map(|parts| dag.one_of(parts)).collect();
            dag.import_as(&side.dag, side.root, &images)
        });
        let spell = |word: Option<Word>| word.map(|word| alphabet.witness(&word));
        let only_left = spell(dag.difference(left, right, budget)?);
        let only_right = spell(dag.difference(right, left, budget)?);
        let relation = match (&only_left, &only_right) {
            (None, None) => Relation::Equal,
            (None, Some(_)) => Relation::Included,
            (Some(_), None) => Relation::Includes,
            (Some(_), Some(_)) => Relation::Incomparable,
        };
        Ok(Comparison { relation, only_left, only_right })
    }
}

impl fmt::Display for DownSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printer::print(&self.dag, self.root, &self.alphabet, f)
    }
}
