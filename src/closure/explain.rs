//! Evidence for a closure that a person can check against the input.

use super::Closure;
use crate::regular::Letter;
use crate::{Budget, DownSet, Error, Explanation, Language, show_word};

/// At most this many ideals and forbidden subwords are shown.
const SHOWN: usize = 12;
/// A longer word is cut short.
const LONGEST: usize = 60;
/// The steps allowed for each piece of evidence.
const STEPS: u64 = 20_000_000;

impl Language {
    /// The method that gave a closure of this language, a real word for each ideal, and the shortest forbidden subwords.
    ///
    /// ```
    /// use higman::{Budget, Engine, Language};
    ///
    /// let (language, budget): (Language, _) = ("S -> F e.  F x -> x | a (F (b x)).".parse()?, Budget::default());
    /// let explanation = language.explain_closure(&language.closure(Engine::Auto, &budget), &budget)?;
    /// assert_eq!(explanation.evidence, ["a* b* is approached by the word: a a b b", "no word has the subword: b a"]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn explain_closure(&self, closure: &Closure, budget: &Budget) -> Result<Explanation, Error> {
        let (set, alphabet) = (&closure.set, &self.scheme.alphabet);
        if set.alphabet != *alphabet {
            return Err(Error::Invalid("this closure belongs to another language".to_owned()));
        }
        let show = |word: &[Letter]| {
            let text = show_word(&alphabet.spell(&word[..word.len().min(LONGEST)]));
            if word.len() > LONGEST { format!("{text} … ({} letters)", word.len()) } else { text }
        };
        let language = self.prepared(budget)?;
        let mut evidence = Vec::new();
        let ideals = budget.attempt(STEPS, || set.dag.ideals(set.root, budget))?;
        for ideal in ideals.iter().flatten().take(SHOWN) {
            let text = DownSet::of_ideal(alphabet, ideal);
            evidence.push(match budget.attempt(STEPS, || language.find_above(&ideal.pumped(2), budget))?.flatten() {
                Some(word) if ideal.stars() > 0 => format!("{text} is approached by the word: {}", show(&word)),
                Some(word) => format!("{text} is the subwords of the word: {}", show(&word)),
                None => format!("{text}: no word was found quickly"),
            });
        }
        match ideals {
            Some(ideals) if ideals.len() > SHOWN => evidence.push(format!("and {} more ideals", ideals.len() - SHOWN)),
            Some(_) => {}
            None => evidence.push("the ideals are too many or too long to list".to_owned()),
        }
        match budget.attempt(STEPS, || set.automaton(budget)?.forbidden(SHOWN + 1, budget))? {
            Some(words) => {
                evidence
                    .extend(words.iter().take(SHOWN).map(|word| format!("no word has the subword: {}", show(word))));
                evidence.extend((words.len() > SHOWN).then(|| "and more forbidden subwords".to_owned()));
            }
            None => evidence.push("the forbidden subwords are too long to list".to_owned()),
        }
        Ok(Explanation { method: closure.method.to_owned(), evidence })
    }
}
