//! A short search for a word that only one of two languages has.

use crate::base::budget::{Budget, Steps, Stop};
use crate::base::error::Error;
use crate::solve::language::Language;

/// The search lists this many of the shortest words of each language, of at most this length.
const LISTED: usize = 400;
const LONGEST: usize = 200;

/// A word that one language has, and another lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DifferingWord {
    /// Its letters.
    pub word: Vec<String>,
    /// Whether it is a word of the first language, and not of the second.
    pub is_left: bool,
}

impl Language {
    /// A word that only one of the two languages has, if a short search finds one.
    ///
    /// Equality of languages is undecidable, so `None` does not say that they are equal.
    ///
    /// ```
    /// use higman::{Budget, Language};
    ///
    /// let (balanced, any): (Language, Language) = ("<S> ::= a <S> b | ε".parse()?, "<S> ::= {a} {b}".parse()?);
    /// let found = balanced.differing_word(&any, &Budget::default())?.unwrap();
    /// assert_eq!((found.word, found.is_left), (vec!["a".to_owned()], false));
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn differing_word(&self, other: &Self, budget: &Budget) -> Result<Option<DifferingWord>, Error> {
        let alphabet = self.letters().union(other.letters());
        let sides = [self.over(&alphabet), other.over(&alphabet)];
        let sides = [&*sides[0], &*sides[1]];
        if let Some(found) = among_the_shortest(sides, budget)? {
            return Ok(Some(found));
        }
        // If one side is regular by its form, inclusion in that is decided, however long a counterexample is.
        for (side, other, is_left) in [(sides[0], sides[1], true), (sides[1], sides[0], false)] {
            let outside = briefly(budget, || side.within_language(other, budget))?;
            if let Some(word) = outside.and_then(|inclusion| inclusion.counterexample) {
                return Ok(Some(DifferingWord { word, is_left }));
            }
        }
        Ok(None)
    }
}

/// The result, unless that takes long or the question does not apply.
fn briefly<T>(budget: &Budget, work: impl FnOnce() -> Result<T, Error>) -> Result<Option<T>, Stop> {
    let outcome = budget.once(Steps::DIFFERING_WORD, || match work() {
        Err(Error::Limit(stop)) => Err(stop),
        other => Ok(other.ok()),
    });
    Ok(outcome?.flatten())
}

fn among_the_shortest(sides: [&Language; 2], budget: &Budget) -> Result<Option<DifferingWord>, Stop> {
    let mut lists = [Vec::new(), Vec::new()];
    for (list, language) in lists.iter_mut().zip(sides) {
        briefly(budget, || {
            let listed = language.words_so_far(LISTED, LONGEST, budget);
            *list = listed.words;
            listed.stopped.map_or(Ok(()), |stop| Err(stop.into()))
        })?;
    }
    let lacking = |side: usize| {
        lists[side]
            .iter()
            .filter(|word| !lists[1 - side].contains(word))
            .map(move |word| (word, side))
            .collect::<Vec<_>>()
    };
    let mut candidates = [lacking(0), lacking(1)].concat();
    candidates.sort_by_key(|&(word, _)| (word.len(), word));
    // A list may lack a word only because it is short, so each candidate is put to the test.
    let found = briefly(budget, || {
        for (word, side) in candidates {
            if !sides[1 - side].contains(word, budget)? {
                return Ok(Some(DifferingWord { word: word.clone(), is_left: side == 0 }));
            }
        }
        Ok(None)
    });
    Ok(found?.flatten())
}
