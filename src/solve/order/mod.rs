//! The paper's way from one order to the next lower: [`narrow`], and then [`lower`].

mod first;
mod lower;
mod narrow;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::Deref;

use crate::base::budget::{Budget, Stop};
use crate::languages::regular::{Alphabet, Letter};
use crate::languages::scheme::exits::has_exits;
use crate::languages::scheme::{Frontier, Head, Scheme, Sorting, WordScheme};
use crate::solve::model::reaches_count;

/// A scheme in whose trees no leaf occurs twice.
pub(crate) struct Narrow<'a>(Cow<'a, Scheme>);

impl<'a> Narrow<'a> {
    /// The scheme itself, if each of its trees is one path.
    pub(crate) fn of_paths(scheme: &'a Scheme) -> Option<Self> {
        scheme.is_unary().then_some(Self(Cow::Borrowed(scheme)))
    }

    /// The scheme itself, or a leaf that one of its trees has twice.
    pub(crate) fn checked(scheme: &'a Scheme, budget: &Budget) -> Result<Result<Self, Head>, Stop> {
        for (leaf, _) in scheme.symbols().into_iter().filter(|&(_, rank)| rank == 0 && !scheme.is_unary()) {
            let marked = scheme.map_terms(|body, head, args| match head {
                _ if head == leaf && args.is_empty() => body.leaf(Head::Letter(Letter(0))),
                Head::Letter(_) => body.add(Head::Join, args),
                _ => body.add(head, args),
            });
            if reaches_count(&Scheme::new(&Alphabet::sorted(["leaf"]), marked.rules), 2, budget)? {
                return Ok(Err(leaf));
            }
        }
        Ok(Ok(Self(Cow::Borrowed(scheme))))
    }
}

impl<'a> From<&'a WordScheme> for Narrow<'a> {
    fn from(words: &'a WordScheme) -> Self {
        Self(Cow::Borrowed(words))
    }
}

impl Deref for Narrow<'_> {
    type Target = Scheme;

    fn deref(&self) -> &Scheme {
        &self.0
    }
}

/// A scheme of lower order over the same alphabet, with the same answer to the diagonal problem for all its letters.
pub(crate) fn one_order_lower(scheme: &Scheme, budget: &Budget) -> Result<Scheme, Stop> {
    if let Some(paths) = Narrow::of_paths(scheme) {
        return paths.lowered(budget).map(Scheme::from);
    }
    let narrow = Narrow::of(scheme, budget)?;
    Sorting::debug_check(&narrow);
    let lowered = narrow.lowered(budget)?;
    Ok(lowered.relabeled(&scheme.alphabet, |letter| (letter.index() < scheme.alphabet.len()).then_some(letter)))
}

/// A frontier scheme with the same words: a grammar if the order is at most 1, or if all that is left after lowering once
/// are continuations.
pub(crate) fn frontier_of(words: &WordScheme, budget: &Budget) -> Result<Frontier, Stop> {
    if has_exits(words) {
        return first::grammar_of(words, budget);
    }
    let leaves = Narrow::from(words).lowered(budget)?;
    if has_exits(&leaves) { first::grammar_of(&leaves, budget) } else { Ok(leaves) }
}
