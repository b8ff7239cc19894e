//! Letters that a scheme does not tell apart.
//!
//! In `S -> a S | b S | c e`, the letters `a` and `b` are twins, and `c` has none.
//!
//! Two letters are *twins* if each occurs only in alternatives of choices, and wherever one does, the same choice also
//! has that alternative with the other in its place. Any one occurrence of either in a tree can then be replaced by
//! the other, so the language is the preimage of the one in which they are merged.

use super::{Args, Head, RuleId, Scheme, TermId};
use crate::base::support::OrderedMap;
use crate::languages::regular::Letter;

/// An alternative of a choice, with one letter taken out. Twins fill the same gaps.
#[derive(PartialEq, Eq, Hash)]
struct Gap {
    scheme: usize,
    rule: RuleId,
    choice: TermId,
    /// The other arguments of the alternative.
    rest: Args,
    /// Which argument the letter was, unless it was the head.
    at: Option<usize>,
}

/// The sets of letters that are twins in all the schemes, which have one alphabet.
pub(crate) fn twins(schemes: &[&Scheme]) -> Vec<Vec<Letter>> {
    let letters = schemes[0].alphabet.len();
    let mut places: Vec<Vec<u32>> = vec![Vec::new(); letters];
    let mut alone = vec![false; letters];
    let mut numbers: OrderedMap<Gap, ()> = OrderedMap::default();
    for (which, scheme) in schemes.iter().enumerate() {
        for (id, rule) in scheme.rule_ids().zip(&scheme.rules) {
            let leaf = |term: TermId| rule.terms[term].letter().filter(|_| rule.terms[term].args.is_empty());
            let uses = rule
                .terms
                .iter()
                .enumerate()
                .flat_map(|(at, term)| term.args.iter().map(move |&arg| (Some(TermId::new(at)), arg)));
            for (parent, used) in uses.chain([(None, rule.root())]) {
                let term = &rule.terms[used];
                let above = parent.map(|parent| rule.terms[parent].head);
                let head_letter = term.letter().filter(|_| above != Some(Head::Join) || leaf(used).is_none());
                let leaves = term.args.iter().enumerate().filter(|_| term.head == Head::Join);
                let leaves = leaves.filter_map(|(at, &arg)| Some((leaf(arg)?, Some(at))));
                for (letter, at) in head_letter.map(|letter| (letter, None)).into_iter().chain(leaves) {
                    match parent.filter(|_| above == Some(Head::Choice) && term.args.len() <= LONGEST) {
                        Some(choice) => {
                            let mut rest = term.args.clone();
                            at.into_iter().for_each(|at| _ = rest.remove(at));
                            let gap = Gap { scheme: which, rule: id, choice, rest, at };
                            places[letter].push(numbers.insert_full(gap, ()).0 as u32);
                        }
                        None => alone[letter] = true,
                    }
                }
            }
        }
    }
    let mut classes: OrderedMap<Result<Vec<u32>, Letter>, Vec<Letter>> = OrderedMap::default();
    for (letter, mut occurrences) in schemes[0].alphabet.letters().zip(places) {
        occurrences.sort_unstable();
        classes.entry(if alone[letter] { Err(letter) } else { Ok(occurrences) }).or_default().push(letter);
    }
    classes.into_values().collect()
}

/// A longer alternative is not compared with others.
const LONGEST: usize = 16;
