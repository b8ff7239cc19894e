//! Whether a run can reach a point from which it cannot finish.
//!
//! In `S -> a e | b L.  L -> c L.`, a run that has written `b` can never finish.
//!
//! A run that can finish keeps that property at every step but a choice. So there is a dead end exactly if the start
//! has no tree, or specialising the scheme leaves out an alternative of a choice that it reaches.

use super::{Plain, saturate};
use crate::base::budget::{Budget, Steps};
use crate::languages::machine::Machine;
use crate::languages::scheme::exits::{always_exits, has_exits};
use crate::languages::scheme::{RuleId, Scheme};

/// The result of [`Language::dead_ends`](crate::Language::dead_ends).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeadEnds {
    /// Every run can be finished, so each prefix of a run is one of a word.
    None,
    /// Some run cannot be finished. This names a rule that never finishes, if that is the plain cause.
    Some(Option<String>),
    /// A quick look did not tell.
    Unknown,
}

/// Takes few steps beside those that the budget has spent.
pub(crate) fn dead_ends(scheme: &Scheme, budget: &Budget) -> DeadEnds {
    if scheme.is_plainly_productive() {
        return DeadEnds::None;
    }
    let by_exits = !scheme.is_grammar() && scheme.is_unary() && has_exits(scheme);
    let search = || {
        if by_exits {
            return always_exits(scheme, budget).map(|always| !always);
        }
        let machine = Machine::identity(scheme);
        saturate(scheme, &machine, &mut Plain::to_the_end(), budget)?.drops_a_run(budget)
    };
    let steps = Steps::of_dead_ends(budget.steps(), if by_exits { scheme.size() } else { 0 });
    match if scheme.is_grammar() { Some(true) } else { budget.evidence(steps, search) } {
        Some(true) => {
            let finishes = scheme.finishing(false);
            let reached = scheme.reachable();
            let mut callees_first = scheme.components().order.into_iter().map(RuleId);
            let cause = callees_first.find(|&rule| reached[rule] && !finishes[rule]);
            DeadEnds::Some(cause.map(|rule| scheme.rules[rule].name.to_string()))
        }
        Some(false) => DeadEnds::None,
        None => DeadEnds::Unknown,
    }
}
