//! The shortest words of a language.

use super::{Language, Prepared};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::error::Error;
use crate::languages::regular::{Dfa, Word};
use crate::languages::scheme::BinaryGrammar;
use crate::languages::scheme::{Grammar, WordScheme};
use crate::solve::model::Productive;
use crate::solve::tables::WordTable;

/// The result of [`Language::words`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Words {
    /// The words, the shorter first.
    pub words: Vec<Vec<String>>,
    /// Every word shorter than this is listed. `None` means that every word is.
    pub complete_below: Option<usize>,
    /// The limit that cut the list short, if one did.
    pub stopped: Option<Stop>,
}

/// A list under construction. It is true at every moment.
struct Listing<'a> {
    words: Vec<Word>,
    complete_below: Option<usize>,
    count: usize,
    length: usize,
    budget: &'a Budget,
}

impl Language {
    /// Up to `count` of the shortest words, of at most `length` letters.
    ///
    /// Those of a grammar come from a table. Those of a higher-order scheme come from plain rewriting, as for
    /// [`Scheme::trees`](crate::Scheme::trees); where that sets derivations aside, a finite model finds what they would have given.
    ///
    /// ```
    /// let language: higman::Language = "S -> e | a (b S).".parse()?;
    /// assert_eq!(language.words(2, 100, &higman::Budget::default())?.words, [vec![], vec!["a", "b"]]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn words(&self, count: usize, length: usize, budget: &Budget) -> Result<Words, Error> {
        let listed = self.words_so_far(count, length, budget);
        listed.stopped.map_or(Ok(listed), |stop| Err(stop.into()))
    }

    /// Like [`words`](Self::words), but at a limit it gives those that it has found.
    #[doc(hidden)]
    pub fn words_so_far(&self, count: usize, length: usize, budget: &Budget) -> Words {
        // With this many members as letters of their own, the rest of a class is never needed to fill the list.
        let members = self.letters().classes().flat_map(|(_, class)| class.examples().take(count));
        let members: Vec<String> = members.map(String::from).collect();
        let alphabet = self.letters().naming(members.iter().map(String::as_str));
        let mut listing = Listing { words: Vec::new(), complete_below: Some(0), count, length, budget };
        let stopped = self.over(&alphabet).prepared(budget).and_then(|language| listing.fill(&language)).err();
        let words = listing.words.iter().map(|word| alphabet.witness(word)).collect();
        Words { words, complete_below: listing.complete_below, stopped }
    }
}

impl Listing<'_> {
    fn fill(&mut self, language: &Prepared) -> Result<(), Stop> {
        let budget = self.budget;
        match language {
            _ if self.count == 0 => Ok(()),
            Prepared::Grammar(grammar) => self.tabulate(grammar),
            Prepared::Paths(paths, _) => {
                let rewritten = budget.once(Steps::LISTING, || self.rewrite(paths))?.is_some();
                let full = |size: usize| self.words.get(self.count - 1).is_some_and(|last| last.len() <= size);
                if self.complete_below.is_none_or(|size| size > self.length || full(size)) {
                    return Ok(());
                }
                // A list that rewriting has filled is worth only so much more work.
                let steps = if rewritten && self.words.len() == self.count { Steps::LISTING } else { Steps::UNLIMITED };
                budget.once(steps, || self.add_missing(language)).map(drop)
            }
        }
    }

    fn tabulate(&mut self, grammar: &Grammar) -> Result<(), Stop> {
        let grammar = BinaryGrammar::new(grammar);
        // One word more than is wanted tells how far the list is complete.
        let mut table = WordTable::new(&grammar, self.count.saturating_add(1), self.budget)?;
        loop {
            match table.next(self.length, self.budget)? {
                Some(word) => {
                    self.complete_below = Some(word.len());
                    if self.words.len() == self.count {
                        return Ok(());
                    }
                    self.words.push(word);
                }
                None => {
                    self.complete_below = table.has_more().then_some(self.length.saturating_add(1));
                    return Ok(());
                }
            }
        }
    }

    fn rewrite(&mut self, paths: &WordScheme) -> Result<(), Stop> {
        let listed = Productive::of(paths, self.budget)?.trees_so_far(self.count, self.length, self.budget);
        let words = listed.trees.iter().filter_map(|tree| paths.alphabet.word(&tree.letters().collect::<Vec<_>>()));
        self.words = words.collect();
        self.complete_below = listed.complete_below;
        listed.stopped.map_or(Ok(()), Err)
    }

    /// Asks the finite model for words that the list lacks.
    fn add_missing(&mut self, language: &Prepared) -> Result<(), Stop> {
        let letters = language.alphabet().len();
        let budget = self.budget;
        let words = &mut self.words;
        let mut limit = None;
        loop {
            limit = words.get(self.count - 1).map(Vec::len).or(limit);
            let longer = |&read: &usize, _| Ok(limit.map_or(0, |limit| limit.min(read + 1)));
            let mut wanted = Dfa::explore(letters, 0, longer, |&read| Some(read) != limit, budget)?;
            for word in words.iter() {
                let only = Dfa::of_word(letters, word, budget)?;
                wanted = wanted.combine(&only, |wanted, listed| wanted && !listed, budget)?;
            }
            match language.find(&wanted.to_nfa(), budget) {
                Ok(None) => break,
                Ok(Some(word)) if word.len() <= self.length => {
                    words.insert(words.partition_point(|other| (other.len(), other) < (word.len(), &word)), word);
                    words.truncate(self.count);
                }
                Ok(Some(_)) => limit = Some(self.length + 1),
                Err(Stop::TooLarge(_)) if limit.is_none() => limit = Some(self.length.saturating_add(1)),
                Err(stop) => return Err(stop),
            }
        }
        self.complete_below = limit;
        Ok(())
    }
}
