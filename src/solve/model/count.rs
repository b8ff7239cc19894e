//! The finite question behind a bound: does some tree have n or more of each letter?

use super::meets;
use crate::base::budget::{Budget, Stop};
use crate::languages::machine::{Machine, Output, Transition};
use crate::languages::regular::State;
use crate::languages::scheme::{Head, Scheme};

/// The automaton has at most this many transitions.
const MAX_TRANSITIONS: usize = 1 << 20;

/// Whether some tree has `least` or more of every letter of the alphabet.
///
/// A state is a number for each letter, as the digits of a number in base `least + 1`, and holds of the trees that
/// have at least as many.
pub(crate) fn reaches_count(scheme: &Scheme, least: usize, budget: &Budget) -> Result<bool, Stop> {
    let base = least + 1;
    let letters = scheme.alphabet.len() as u32;
    let pairs = base.checked_pow(2 * letters).filter(|&pairs| pairs <= MAX_TRANSITIONS);
    budget.spend(pairs.ok_or(Stop::TooLarge("the counting automaton has over a million transitions"))?)?;
    let states = base.pow(letters);
    let accept = |children: &[usize], state: usize| Transition {
        state: State::new(state),
        children: children.iter().map(|&child| Some(State::new(child))).collect(),
        output: [Output::Node(Head::Join, 0)].into_iter().collect(),
    };
    let digit = |state: usize, letter: u32| state / base.pow(letter) % base;
    let mut transitions = vec![(Head::Join, accept(&[], 0))];
    for letter in scheme.alphabet.letters() {
        transitions.extend([0, base.pow(letter.0)].map(|state| (Head::Letter(letter), accept(&[], state))));
    }
    for (total, left) in itertools::iproduct!(0..states, 0..states) {
        if (0..letters).all(|letter| digit(left, letter) <= digit(total, letter)) {
            transitions.push((Head::Join, accept(&[left, total - left], total)));
        }
    }
    meets(
        &scheme.binarized(),
        &Machine::new(states, vec![State::new(states - 1)], &scheme.alphabet, transitions),
        budget,
    )
}
