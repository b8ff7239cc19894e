//! Lists for people: the maximal ideals, or the minimal forbidden subwords. A separator gets one list for each layer.

use super::{Abstraction, Subject, amount, minimal_automaton, too_large};
use crate::base::budget::{Budget, Steps};
use crate::base::error::Error;
use crate::languages::regular::DownSet;
use crate::languages::regular::show_word;

/// A list has at most this many lines.
const MAX_LINES: usize = 100_000;

pub(super) fn ideals(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    write(abstraction, |set| {
        let ideals = budget.once(Steps::ALL_IDEALS, || set.dag.ideals(set.root, budget))?.ok_or_else(|| {
            let count = amount(set.dag.ideal_estimate(set.root));
            let longest = amount(set.dag.longest_ideal(set.root));
            too_large(&format!("the list, with up to {count} ideals of up to {longest} atoms,"))
        })?;
        Ok(ideals.iter().map(|ideal| DownSet::of_ideal(&set.alphabet, ideal).to_string()).collect())
    })
}

pub(super) fn forbidden(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    write(abstraction, |set| {
        let automaton = minimal_automaton(set, budget)?;
        let words = budget
            .once(Steps::EXPORT, || automaton.forbidden(MAX_LINES + 1, budget))?
            .filter(|words| words.len() <= MAX_LINES);
        let words = words.ok_or_else(|| {
            too_large(&format!(
                "the list of forbidden subwords, for an automaton of {} states (the limit is {MAX_LINES} lines),",
                automaton.states()
            ))
        })?;
        Ok(words.iter().map(|word| show_word(&set.alphabet.spell(word))).collect())
    })
}

fn write(
    abstraction: &Abstraction<'_>,
    list: impl Fn(&DownSet) -> Result<Vec<String>, Error>,
) -> Result<String, Error> {
    let mut lines = Vec::new();
    if abstraction.needs_title() || matches!(abstraction.subject, Subject::Separator(_)) {
        lines.push(format!("# {}", abstraction.title()));
    }
    match abstraction.subject {
        Subject::Closure(set) | Subject::UpperBound(set) => lines.extend(list(set)?),
        Subject::Separator(separator) => {
            lines.push("# its words are those that lie in an odd number of layers".to_owned());
            for (index, layer) in separator.layers().iter().enumerate() {
                lines.push(format!("# layer {}", index + 1));
                lines.extend(list(layer)?);
            }
        }
    }
    Ok(lines.into_iter().map(|line| line + "\n").collect())
}
