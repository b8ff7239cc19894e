//! The public face of a downward-closed language.

use std::fmt;

use super::print::Printer;
use super::tidy::tidy;
use super::{Alphabet, Dag, Dfa, Ideal, NodeId};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::error::Error;
use crate::languages::caveats::{Caveats, SharedCaveats};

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
    pub(crate) caveats: SharedCaveats,
    /// Whether it stands in for a closure that may be smaller.
    pub(crate) is_upper_bound: bool,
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
    pub(super) fn of_parts(alphabet: &Alphabet, dag: Dag, root: NodeId) -> Self {
        Self { alphabet: alphabet.clone(), dag, root, caveats: SharedCaveats::default(), is_upper_bound: false }
    }

    /// The same language, as one that was made from an input with these caveats.
    pub(crate) fn resting_on(self, caveats: &SharedCaveats) -> Self {
        Self { caveats: caveats.clone(), ..self }
    }

    pub(crate) fn into_upper_bound(self) -> Self {
        Self { is_upper_bound: true, ..self }
    }

    /// Where the model that it was computed from may differ from the input. Every export names these.
    pub fn caveats(&self) -> &Caveats {
        &self.caveats
    }

    pub(crate) fn new(alphabet: &Alphabet, dag: &Dag, root: NodeId) -> Self {
        let (dag, root) = tidy(dag, root);
        Self::of_parts(alphabet, dag, root)
    }

    /// The language in the form that it has.
    pub(crate) fn as_written(alphabet: &Alphabet, dag: &Dag, root: NodeId) -> Self {
        let mut copy = Dag::default();
        let root = copy.import(dag, root);
        Self::of_parts(alphabet, copy, root)
    }

    /// Whether another language over the same alphabet has the same form.
    pub(crate) fn is_written_as(&self, other: &Self) -> bool {
        let mut dag = Dag::default();
        dag.import(&self.dag, self.root) == dag.import(&other.dag, other.root)
    }

    pub(crate) fn of_ideal(alphabet: &Alphabet, ideal: &Ideal) -> Self {
        let mut dag = Dag::default();
        let root = dag.ideal(ideal);
        Self::of_parts(alphabet, dag, root)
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
        Self::of_parts(alphabet, dag, root)
    }

    /// All words over the same [`alphabet`](Self::alphabet). An export calls that an upper bound.
    #[must_use]
    pub fn coarsest(&self) -> Self {
        Self::all_words(&self.alphabet).resting_on(&self.caveats).into_upper_bound()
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
        let part = |ideal: &Ideal| Self {
            is_upper_bound: self.is_upper_bound,
            ..Self::of_ideal(&self.alphabet, ideal).resting_on(&self.caveats)
        };
        Ok(self.dag.ideals(self.root, budget)?.iter().map(part).collect())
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
        let relation = self.relation(other, budget)?;
        let only = |left: &Self, right: &Self, included: Relation| {
            if relation == Relation::Equal || relation == included {
                Ok(None)
            } else {
                left.shortest_outside(right, budget)
            }
        };
        let only_left = only(self, other, Relation::Included)?;
        let only_right = only(other, self, Relation::Includes)?;
        Ok(Comparison { relation, only_left, only_right })
    }

    /// How this language lies to another. That is often far quicker to find than the words that show it.
    ///
    /// ```
    /// use higman::{Budget, DownSet, Relation};
    ///
    /// let (left, right): (DownSet, DownSet) = ("a{0,99999999999}".parse()?, "a*".parse()?);
    /// assert_eq!(left.relation(&right, &Budget::default())?, Relation::Included);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn relation(&self, other: &Self, budget: &Budget) -> Result<Relation, Error> {
        let (_, mut dag, [left, right]) = self.beside(other);
        Ok(match (dag.includes(right, left, budget)?, dag.includes(left, right, budget)?) {
            (true, true) => Relation::Equal,
            (true, false) => Relation::Included,
            (false, true) => Relation::Includes,
            (false, false) => Relation::Incomparable,
        })
    }

    /// A shortest word of this language that the other lacks, if there is one.
    pub fn shortest_outside(&self, other: &Self, budget: &Budget) -> Result<Option<Vec<String>>, Error> {
        let (alphabet, mut dag, [left, right]) = self.beside(other);
        Ok(budget.optional(Steps::SUBWORD, || dag.difference(left, right, budget))?.map(|word| alphabet.witness(&word)))
    }

    /// Both languages in one DAG, over the union of their alphabets.
    fn beside(&self, other: &Self) -> (Alphabet, Dag, [NodeId; 2]) {
        let alphabet = self.alphabet.union(&other.alphabet);
        let mut dag = Dag::default();
        let roots = [self, other].map(|side| {
            let images: Vec<NodeId> =
                side.alphabet.refinement(&alphabet).into_iter().map(|parts| dag.one_of(parts)).collect();
            dag.import_as(&side.dag, side.root, &images)
        });
        (alphabet, dag, roots)
    }
}

impl fmt::Display for DownSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printer::print(&self.dag, self.root, &self.alphabet, f)
    }
}
