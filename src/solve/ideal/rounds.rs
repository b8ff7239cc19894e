//! Finds rounds through the stars of an ideal in a word.
//!
//! The word `b a a b m c` has two rounds through `(a|b)*`, then `m?`, and one round through `c*`.

use crate::languages::regular::{Ideal, Letter, Word};
use crate::solve::model::Label;

/// For each atom of the ideal, the order in which its automaton looks for the letters. Any order gives the same ideal.
pub(super) type Orders = Vec<Word>;

/// A letter of a run that the automaton waits for.
pub(super) struct Match {
    /// Its place in the word.
    pub(super) at: usize,
    pub(super) next: u32,
    pub(super) gain: Label,
}

/// The orders, if a word has so many rounds through each star. Otherwise it is the number of letters that it has of those.
pub(super) fn found_in(ideal: &Ideal, letters: usize, word: &[Letter], rounds: usize) -> Result<Orders, usize> {
    let mut rest = word.iter();
    let mut found: usize = 0;
    let mut orders = Orders::new();
    let mut is_missing = vec![false; letters];
    for atom in ideal.atoms() {
        let mut order = Word::new();
        for round in 0..if atom.is_star() { rounds } else { 1 } {
            atom.letters().iter().for_each(|&letter| is_missing[letter] = true);
            for _ in atom.letters() {
                let &letter = rest.find(|&&letter| is_missing[letter]).ok_or(found)?;
                is_missing[letter] = false;
                found += 1;
                order.extend((round == 0).then_some(letter));
            }
        }
        orders.push(order);
    }
    Ok(orders)
}

/// For each atom: where it has to end at the latest, so that the later ones have this many rounds. `None` if the word has too few.
pub(super) fn latest_ends(ideal: &Ideal, word: &[Letter], orders: &Orders, rounds: usize) -> Option<Vec<usize>> {
    let mut ends = vec![0; orders.len()];
    let mut end = word.len();
    for (at, atom) in ideal.atoms().iter().enumerate().rev() {
        ends[at] = end;
        for letter in (0..if atom.is_star() { rounds } else { 1 }).flat_map(|_| orders[at].iter().rev()) {
            end = word[..end].iter().rposition(|other| other == letter)?;
        }
    }
    Some(ends)
}

/// The moves of the automaton on a word. It stays in each star for `most` rounds, or until that has to end.
pub(super) fn matches(ideal: &Ideal, word: &[Letter], orders: &Orders, ends: &[usize], most: usize) -> Vec<Match> {
    let mut matches: Vec<Match> = Vec::new();
    let mut first_state = 0;
    let mut star = 0;
    for ((atom, letters), &end) in ideal.atoms().iter().zip(orders).zip(ends) {
        let before = matches.len();
        let mut rest = word[..end].iter().enumerate().skip(matches.last().map_or(0, |last| last.at + 1));
        for (place, letter) in
            letters.iter().enumerate().cycle().take(if atom.is_star() { most * letters.len() } else { 1 })
        {
            let Some((at, _)) = rest.find(|(_, other)| *other == letter) else { break };
            let next = (place + 1) % letters.len();
            let gain = if next == 0 && atom.is_star() { 1 << star } else { 0 };
            matches.push(Match { at, next: (first_state + next) as u32, gain });
        }
        // The last whole round leads on to the next atom.
        matches.truncate(matches.len() - (matches.len() - before) % letters.len());
        first_state += letters.len();
        star += usize::from(atom.is_star());
        let last = matches.last_mut().expect("each atom has a round before its end");
        *last = Match { next: first_state as u32, gain: 0, ..*last };
    }
    matches
}
