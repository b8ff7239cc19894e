//! Evidence for a closure that a person can check against the input.

use super::Closure;
use crate::base::budget::{Budget, Steps};
use crate::base::error::Error;
use crate::languages::regular::show_word;
use crate::languages::regular::{DownSet, Letter};
use crate::solve::diagonal::Explanation;
use crate::solve::language::Language;

/// At most this many ideals and forbidden subwords are shown.
const SHOWN: usize = 12;
/// A longer word is cut short.
const LONGEST: usize = 60;

pub(crate) fn explain_closure(language: &Language, closure: &Closure, budget: &Budget) -> Result<Explanation, Error> {
    let set = &closure.set;
    let alphabet = language.letters();
    if set.alphabet != *alphabet {
        return Err(Error::Invalid("this closure belongs to another language".to_owned()));
    }
    let show = |word: &[Letter]| {
        let text = show_word(&alphabet.witness(&word[..word.len().min(LONGEST)]));
        if word.len() > LONGEST { format!("{text} … ({} letters)", word.len()) } else { text }
    };
    let language = language.prepared(budget)?;
    let mut evidence = Vec::new();
    let ideals = budget.once(Steps::EVIDENCE, || set.dag.ideals(set.root, budget))?;
    for ideal in ideals.iter().flatten().take(SHOWN) {
        let text = DownSet::of_ideal(alphabet, ideal);
        evidence.push(
            match budget.once(Steps::EVIDENCE, || language.find_above(&ideal.pumped(2), budget))?.flatten() {
                Some(word) if ideal.stars() > 0 => format!("{text} is approached by the word: {}", show(&word)),
                Some(word) => format!("{text} is the subwords of the word: {}", show(&word)),
                None => format!("{text}: no word was found quickly"),
            },
        );
    }
    match ideals {
        Some(ideals) if ideals.len() > SHOWN => evidence.push(format!("and {} more ideals", ideals.len() - SHOWN)),
        Some(_) => {}
        None => evidence.push("the ideals are too many or too long to list".to_owned()),
    }
    match budget.once(Steps::EVIDENCE, || set.automaton(budget)?.forbidden(SHOWN + 1, budget))? {
        Some(words) => {
            evidence.extend(words.iter().take(SHOWN).map(|word| format!("no word has the subword: {}", show(word))));
            evidence.extend((words.len() > SHOWN).then(|| "and more forbidden subwords".to_owned()));
        }
        None => evidence.push("the forbidden subwords are too long to list".to_owned()),
    }
    Ok(Explanation { method: closure.method.to_owned(), evidence, rules: Vec::new() })
}
