//! The paper's transformations, one by one. Each result prints as text that reads back, and keeps the caveats of its input.
//!
//! ```
//! use higman::{Budget, Scheme, transform};
//!
//! let scheme: Scheme = "S -> F e.  F x -> x | F (b x).".parse()?;
//! let lowered = transform::lower(&scheme, &Budget::default())?;
//! assert_eq!((scheme.order(), lowered.order()), (1, 0));
//! # Ok::<(), higman::Error>(())
//! ```

use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::languages::scheme::{Head, Scheme};
use crate::languages::transducer::Transducer;
use crate::solve::diagonal::{Letters, counting};
use crate::solve::model::Productive;
use crate::solve::order::Narrow;
use crate::solve::transduce::image;

/// A scheme with the same trees, in which every derivation can be finished.
pub fn productive(scheme: &Scheme, budget: &Budget) -> Result<Scheme, Error> {
    Ok(Scheme::from(Productive::of(scheme, budget)?).resting_on(&scheme.caveats))
}

/// A scheme with the same trees, in which every argument is a nonterminal applied to all parameters of its rule.
pub fn normalize(scheme: &Scheme, budget: &Budget) -> Result<Scheme, Error> {
    Ok(scheme.normalized(budget)?.resting_on(&scheme.caveats))
}

/// A scheme with the same trees, without unused rules and parameters, and with small rules inlined.
pub fn simplify(scheme: &Scheme, budget: &Budget) -> Result<Scheme, Error> {
    Ok(scheme.simplified(budget)?.resting_on(&scheme.caveats))
}

/// A scheme whose trees have one leaf for each of `letters`, with the same answer to their diagonal problem.
pub fn narrow(scheme: &Scheme, letters: Letters<'_>, budget: &Budget) -> Result<Scheme, Error> {
    let counted = counting(scheme, letters)?;
    if counted.alphabet.len() == 0 {
        return Err(Error::Invalid("narrowing needs at least one letter".to_owned()));
    }
    Ok(Scheme::clone(&*Narrow::of(&counted, budget)?).resting_on(&scheme.caveats))
}

/// A scheme of one order less whose trees have the same numbers of each letter. All its letters are leaves.
///
/// The scheme must be narrow: no tree may have the same leaf twice. A word scheme always is, and then the leaves of
/// each new tree, from left to right, are the old word.
pub fn lower(scheme: &Scheme, budget: &Budget) -> Result<Scheme, Error> {
    let narrow = Narrow::checked(scheme, budget)?.map_err(|leaf| {
        let name = if let Head::Letter(letter) = leaf { scheme.alphabet.name(letter) } else { "•" };
        Error::Invalid(format!(
            "the scheme is not narrow: some tree has the leaf `{name}` twice\nhelp: run `transform narrow` first"
        ))
    })?;
    Ok(narrow.lowered(budget)?.trimmed().resting_on(&scheme.caveats))
}

/// The scheme that generates the transducer's outputs on all trees of `scheme`. Its order is no higher.
pub fn transduce(scheme: &Scheme, transducer: &Transducer, budget: &Budget) -> Result<Scheme, Error> {
    Ok(image(transducer, scheme, budget)?.resting_on(&scheme.caveats))
}
