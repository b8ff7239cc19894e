//! Narrowing (the paper's section 4): from any trees to trees with one path for each counted letter.
//!
//! For the one letter `a`, the tree `node (a (a e)) (a e)` can become the path into its left child. That path writes one `a` for the
//! right child, which it leaves behind, and then the two that it passes.
//!
//! A path follows the child that has more of its letter, and writes a letter whenever the subtree that it leaves
//! behind has one. So n letters leave at least log n on the path, and nothing is written that was not there.
//!
//! Two things differ from the printed transducer. A leaf outside the alphabet may be discarded, which its rule (Check₀)
//! overlooks. And a discarded subtree gives at most one letter, not a set: the letters then take turns, which divides
//! the counts by at most their number, and leaves one checking state for each letter instead of one for each set.

use std::borrow::Cow;

use smallvec::{SmallVec, smallvec};

use super::Narrow;
use crate::base::budget::{Budget, Stop};
use crate::languages::machine::{Machine, Output, Transition};
use crate::languages::regular::{Alphabet, Letter, State};
use crate::languages::scheme::{Head, Scheme};
use crate::solve::model::Productive;

/// The transducer has a transition for every two disjoint sets of letters.
const MAX_LETTERS: usize = 14;

impl Narrow<'_> {
    /// For a nonempty alphabet: a scheme of at most the same order with the same answer to the diagonal problem.
    ///
    /// Its alphabet has one new leaf for each letter, after the letters, and each tree has each new leaf once.
    pub(crate) fn of(scheme: &Scheme, budget: &Budget) -> Result<Self, Stop> {
        if scheme.alphabet.len() > MAX_LETTERS {
            return Err(Stop::TooLarge("narrowing takes at most 14 letters"));
        }
        budget.spend(3usize.pow(scheme.alphabet.len() as u32))?;
        budget.pass("narrow", scheme.size(), || {
            let binary = Productive::of(scheme, budget)?.binarized();
            Ok(Self(Cow::Owned(Productive::through(&binary, &narrowing(&scheme.alphabet), budget)?.into())))
        })
    }
}

/// State `s - 1` writes a tree whose leaves are the set `s`. The states after those each check for one letter.
fn narrowing(counted: &Alphabet) -> Machine {
    let letters: Vec<Letter> = counted.letters().collect();
    let mut alphabet = counted.clone();
    let ends: Vec<Letter> = (1..=letters.len()).map(|number| alphabet.fresh(&format!("end{number}"))).collect();
    let full = (1usize << letters.len()) - 1;
    let writes = |set: usize| State::new(set - 1);
    let checks = |letter: Letter| State::new(full + letter.index());
    let mut transitions: Vec<(Head, Transition)> = Vec::new();
    let mut add = |symbol: Head, children: &[Option<State>], state: State, output: &[Output]| {
        transitions.push((symbol, Transition { state, children: children.into(), output: output.into() }));
    };
    let silent = [Output::Node(Head::Join, 0)];
    for &letter in &letters {
        add(Head::Letter(letter), &[], checks(letter), &silent);
        add(Head::Join, &[Some(checks(letter)), None], checks(letter), &silent);
        add(Head::Join, &[None, Some(checks(letter))], checks(letter), &silent);
    }
    for set in 1..=full {
        let written = Some(writes(set));
        let members = ends.iter().enumerate().filter(|&(bit, _)| set >> bit & 1 == 1);
        let mut leaves: SmallVec<[Output; 8]> = members.map(|(_, &end)| Output::Node(Head::Letter(end), 0)).collect();
        leaves.push(Output::Node(Head::Join, leaves.len()));
        for symbol in letters.iter().map(|&letter| Head::Letter(letter)).chain([Head::Join]) {
            add(symbol, &[], writes(set), &leaves);
        }
        for left in std::iter::successors(Some(set), |&left| Some((left - 1) & set).filter(|&left| left > 0)).skip(1) {
            let both = [Output::Child(0), Output::Child(1), Output::Node(Head::Join, 2)];
            add(Head::Join, &[Some(writes(left)), Some(writes(set ^ left))], writes(set), &both);
        }
        for (side, letter) in itertools::iproduct!(0..2, letters.iter().copied().map(Some).chain([None])) {
            let mut children = [letter.map(checks); 2];
            children[side] = written;
            let mut output: SmallVec<[Output; 2]> = smallvec![Output::Child(side)];
            output.extend(letter.map(|letter| Output::Node(Head::Letter(letter), 1)));
            add(Head::Join, &children, writes(set), &output);
        }
    }
    Machine::new(full + letters.len(), vec![writes(full)], &alphabet, transitions)
}
