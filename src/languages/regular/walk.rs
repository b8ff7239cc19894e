//! A closure as data that a user of the library can walk.

use super::{Atom, DownSet, Letter, Node, NodeId};
use crate::base::budget::Budget;
use crate::base::error::Error;

/// One part of a closure expression. A number is the position of an earlier part in the same list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part<'a> {
    /// `a?`: this letter, or the empty word.
    Optional(&'a str),
    /// `(a|b)*`: any word of these letters.
    Star(Vec<&'a str>),
    /// A word of each part in turn. Without parts, this is the empty word.
    Concat(Vec<usize>),
    /// A word of any one part. Without parts, this is the empty language.
    Union(Vec<usize>),
    /// `(…){0,n}`: at most so many words of a part. The count is in decimal digits, since it can have very many.
    Repeat(usize, String),
}

/// One factor of an ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Factor<'a> {
    /// `a?`: this letter, or the empty word.
    Optional(&'a str),
    /// `(a|b)*`: any word of these letters.
    Star(Vec<&'a str>),
}

impl DownSet {
    /// The parts of its expression. Each comes after those that it uses, and the last is the whole.
    ///
    /// A part that is used twice is listed once, so the list is short even where the flat expression would be huge.
    ///
    /// ```
    /// use higman::{DownSet, Part};
    ///
    /// let set: DownSet = "a* b".parse()?;
    /// let parts = set.parts();
    /// let Some(Part::Concat(whole)) = parts.last() else { panic!() };
    /// assert_eq!([&parts[whole[0]], &parts[whole[1]]], [&Part::Star(vec!["a"]), &Part::Optional("b")]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn parts(&self) -> Vec<Part<'_>> {
        let nodes = self.dag.below(self.root);
        let position = |node: &NodeId| nodes.partition_point(|earlier| earlier < node);
        let part = |&node: &NodeId| match self.dag.node(node) {
            Node::Optional(letter) => Part::Optional(self.alphabet.name(*letter)),
            Node::Star(letters) => Part::Star(self.names(letters)),
            Node::Concat(parts) => Part::Concat(parts.iter().map(position).collect()),
            Node::Union(parts) => Part::Union(parts.iter().map(position).collect()),
            Node::Repeat(part, count) => Part::Repeat(position(part), count.to_string()),
        };
        nodes.iter().map(part).collect()
    }

    /// The factors of each of the [maximal ideals](Self::ideals). The ideal of a [`Pattern`](crate::Pattern) gives one list.
    ///
    /// ```
    /// use higman::{Budget, DownSet, Factor};
    ///
    /// let set: DownSet = "(a | b)* c".parse()?;
    /// assert_eq!(set.factors(&Budget::default())?, [[Factor::Star(vec!["a", "b"]), Factor::Optional("c")]]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn factors(&self, budget: &Budget) -> Result<Vec<Vec<Factor<'_>>>, Error> {
        let factor = |atom: &Atom| match atom {
            Atom::Optional(letter) => Factor::Optional(self.alphabet.name(*letter)),
            Atom::Star(letters) => Factor::Star(self.names(letters)),
        };
        Ok(self.dag.ideals(self.root, budget)?.iter().map(|ideal| ideal.atoms().iter().map(factor).collect()).collect())
    }

    fn names(&self, letters: &[Letter]) -> Vec<&str> {
        letters.iter().map(|&letter| self.alphabet.name(letter)).collect()
    }
}
