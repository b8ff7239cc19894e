//! The states that the lines `%Initial` and `%Final` choose.

use super::lines::Word;
use crate::base::error::Fault;
use crate::base::support::{Interner, Set};

const OPERATORS: [&str; 3] = ["!", "&", "|"];
const SIGNS: [&str; 7] = ["!", "&", "|", "(", ")", "\\true", "\\false"];

/// The names in a formula.
pub(super) fn names<'a>(words: &[Word<'a>]) -> impl Iterator<Item = &'a str> {
    words.iter().filter(|word| !word.is(&SIGNS)).map(|word| word.text)
}

/// The formulas on all lines of one key. Mata joins those lines, so an operator at the end of one goes on to the next.
pub(super) fn formulas<'a, 'b>(lines: impl Iterator<Item = &'b [Word<'a>]>) -> Result<Vec<Vec<Word<'a>>>, Fault>
where
    'a: 'b,
{
    let mut formulas: Vec<Vec<Word<'a>>> = Vec::new();
    let mut depth = 0;
    for words in lines.filter(|words| !words.is_empty()) {
        let goes_on = |earlier: &&mut Vec<Word<'a>>| {
            depth > 0 || earlier[earlier.len() - 1].is(&OPERATORS) || words[0].is(&["&", "|"])
        };
        match formulas.last_mut().filter(goes_on) {
            Some(earlier) => earlier.extend(words),
            None => formulas.push(words.to_vec()),
        }
        depth += words.iter().map(|word| i64::from(word.is(&["("])) - i64::from(word.is(&[")"]))).sum::<i64>();
    }
    if let Some(last) = formulas.iter().map(|words| words[words.len() - 1]).find(|last| last.is(&OPERATORS)) {
        return Err(Fault::new(last.span, "this operator has no state after it", "add one, or remove the operator"));
    }
    match formulas.iter().flatten().find(|word| word.is(&["!"])).filter(|_| formulas.len() > 1) {
        Some(negation) => {
            Err(Fault::new(negation.span, "this negation has another formula beside it", "join the two with `&`"))
        }
        None => Ok(formulas),
    }
}

/// The states of `q0 q1`, `q0 | q1` or `!q0 & !q1`, out of all.
pub(super) fn chosen<'a>(words: &[Word<'a>], all: &Interner<&'a str>) -> Result<Vec<&'a str>, Fault> {
    let names: Vec<&str> = names(words).collect();
    let count = |sign: &str| words.iter().filter(|word| word.is(&[sign])).count();
    let is_negation = |pair: &[Word<'_>]| pair[0].is(&["!"]) && !pair[1].is(&["!", "("]);
    if count("!") + count("&") + count("\\true") == 0 {
        Ok(names)
    } else if count("|") + count("\\false") == 0
        && words.windows(2).filter(|pair| is_negation(pair)).count() == names.len()
        && count("!") == names.len()
    {
        let excluded: Set<&str> = names.into_iter().collect();
        Ok(all.iter().copied().filter(|state| !excluded.contains(state)).collect())
    } else {
        Err(Fault::new(
            words[0].span,
            "this formula over states is not read",
            "list the states, or write `!q0 & !q1` for all others",
        ))
    }
}
