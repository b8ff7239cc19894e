//! The diagonal problem: can all of some letters be many in one tree?
//!
//! In `S -> e | a (b S)`, the letters `a` and `b` are unbounded together. In `S -> A | B.  A -> e | a A.  B -> e | b B.` each is
//! unbounded alone, and the two together are not.
//!
//! [`reference`] is the paper's procedure: narrow, lower, and again, down to order 0. [`auto`] runs sound tests for both
//! answers on each scheme of that chain, with [`pumping`] among them, and extends the chain only when none answers.

mod auto;
mod explain;
mod pumping;
mod reference;
mod sets;

use num_bigint::BigUint;

use crate::base::budget::{Budget, Progress, Stop};
use crate::base::error::Error;
use crate::languages::regular::{Alphabet, Letter};
use crate::languages::scheme::Scheme;
use crate::solve::engine::Engine;

pub(crate) use auto::Decider;
pub use explain::Explanation;
pub(crate) use explain::{explain, explain_well, pumped_rules};
pub(crate) use sets::unbounded_sets;

/// Which letters must all be many.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Letters<'a> {
    /// Each of these. With none, the question is whether there is any tree.
    Each(&'a [&'a str]),
    /// These, counted together as one letter.
    Total(&'a [&'a str]),
}

/// The answer to a diagonal question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagonal {
    /// Whether, for every n, some tree has n or more of each letter.
    pub unbounded: bool,
    /// Why. The wording is for people, and may change.
    pub explanation: Explanation,
}

/// Why the answer is what it is.
#[derive(Clone, Debug)]
pub(crate) enum Reason {
    NoTree,
    SomeTree,
    Absent(Letter),
    /// No tree has this letter twice.
    Once(Letter),
    NoRecursion,
    /// The upper bound is bounded. No tree has more than this many of each letter at once, if that is known.
    UpperBound(Option<(Letter, BigUint)>),
    LowerBound,
    Counted(usize),
    Pumped(Vec<pumping::Cycle>),
    OrderZero(bool),
}

impl Reason {
    pub(crate) fn unbounded(&self) -> bool {
        matches!(self, Self::SomeTree | Self::LowerBound | Self::Pumped(_) | Self::OrderZero(true))
    }
}

/// A reason that holds after some rounds of narrowing and lowering.
#[derive(Clone, Debug)]
pub(crate) struct Verdict {
    pub(crate) reason: Reason,
    lowerings: usize,
    /// Whether narrowing has changed the counts, so that a bound is no longer one of the input.
    narrowed: bool,
}

/// Decides whether all letters of the scheme's alphabet can be many in one tree.
pub(crate) fn decide(scheme: &Scheme, engine: Engine, budget: &Budget) -> Result<Verdict, Stop> {
    match engine {
        Engine::Auto => {
            let mut decider = Decider::new(scheme.fused_fully(budget)?);
            Progress::settle(decider.size(), |steps| decider.round(steps, budget))
        }
        Engine::Reference => reference::decide(scheme, budget),
    }
}

/// The scheme over just the letters asked for. The others become silent nodes.
pub(crate) fn counting(scheme: &Scheme, letters: Letters<'_>) -> Result<Scheme, Error> {
    let (Letters::Each(names) | Letters::Total(names)) = letters;
    let named = scheme.alphabet.naming(names.iter().copied());
    // A class that is asked for beside one of its members stands for the others.
    let spelled =
        |name: &str| scheme.alphabet.find(name).and_then(|found| named.within(scheme.alphabet.class(found)?).pop());
    let alphabet = match (letters, names) {
        (Letters::Each(_), _) | (_, [_]) => Alphabet::sorted(names.iter().copied()),
        (Letters::Total(_), _) => Alphabet::sorted(["the counted letters"]),
    };
    let mut images = vec![None; named.len()];
    for name in names {
        images[spelled(name).map_or_else(|| named.require(name), Ok)?] = Some(alphabet.find(name).unwrap_or(Letter(0)));
    }
    let finer = (named != scheme.alphabet).then(|| scheme.over(&named));
    Ok(finer.as_ref().unwrap_or(scheme).relabeled(&alphabet, |letter| images[letter]))
}
