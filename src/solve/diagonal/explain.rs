//! Words for why a diagonal answer is what it is.
//!
//! A reason is found on a scheme that has been simplified, specialised or lowered, and perhaps narrowed. The first three
//! keep the count of each letter in each tree, but not the shape of trees or rules; narrowing keeps only the answer.
//! Each statement here is about the user's scheme, so it says no more than those passes keep.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use super::{Reason, Verdict, auto};
use crate::base::budget::Budget;
use crate::languages::regular::Letter;
use crate::languages::scheme::Scheme;

/// The method that gave an answer, and evidence that a person can check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The name of the method.
    pub method: String,
    /// One statement on each line.
    pub evidence: Vec<String>,
    /// The rules that the evidence names.
    pub(crate) rules: Vec<Arc<str>>,
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "method: {}", self.method)?;
        self.evidence.iter().try_for_each(|line| write!(f, "\n  {line}"))
    }
}

/// The explanation of a verdict about all letters of `scheme`.
pub(crate) fn explain(scheme: &Scheme, verdict: &Verdict) -> Explanation {
    let method = match verdict.reason {
        Reason::NoTree | Reason::SomeTree => "emptiness",
        Reason::Absent(_) => "usefulness",
        Reason::Once(_) => "shape",
        Reason::NoRecursion => "no recursion",
        Reason::UpperBound(_) => "upper bound",
        Reason::LowerBound => "lower bound",
        Reason::Counted(_) => "counting",
        Reason::Pumped(_) => "type-based pumping",
        Reason::OrderZero(_) => "components at order 0",
    };
    let method = match verdict.lowerings {
        0 => method.to_owned(),
        1 => format!("{method}, after lowering the order once"),
        times => format!("{method}, after lowering the order {times} times"),
    };
    Explanation {
        method,
        evidence: evidence(scheme, &verdict.reason, verdict.narrowed),
        rules: rules_of(&verdict.reason),
    }
}

/// Like [`explain`], after a bounded search for evidence that is easier to check.
pub(crate) fn explain_well(scheme: &Scheme, verdict: &Verdict, budget: &Budget) -> Explanation {
    let explanation = explain(scheme, verdict);
    match auto::plainer_reason(scheme, verdict, budget) {
        Some(reason) => {
            Explanation { evidence: evidence(scheme, &reason, false), rules: rules_of(&reason), ..explanation }
        }
        None => explanation,
    }
}

fn evidence(scheme: &Scheme, reason: &Reason, narrowed: bool) -> Vec<String> {
    let name = |letter: &Letter| scheme.alphabet.name(*letter);
    vec![match reason {
        Reason::NoTree => "no derivation ends in a finite tree".to_owned(),
        Reason::SomeTree => "there is a finite tree, and no letter is asked for".to_owned(),
        Reason::Pumped(cycles) => return cycles.iter().map(|cycle| cycle.describe(&scheme.alphabet)).collect(),
        Reason::LowerBound | Reason::OrderZero(true) => {
            "loops that one tree can take together add every letter".to_owned()
        }
        Reason::Absent(letter) if !narrowed => format!("no finished tree has {}", name(letter)),
        Reason::Once(letter) if !narrowed => format!("no tree has more than 1 of {}", name(letter)),
        Reason::UpperBound(Some((letter, most))) if !narrowed => {
            format!("no tree has more than {most} of {}", name(letter))
        }
        Reason::Counted(n) if !narrowed => format!("no tree has {n} of each letter"),
        Reason::NoRecursion if !scheme.is_recursive() => {
            "no rule leads back to itself, so there are finitely many trees".to_owned()
        }
        Reason::NoRecursion => "no recursion that can finish adds to the letters for ever".to_owned(),
        _ => "no loops that one tree can take together add every letter".to_owned(),
    }]
}

/// The rules of cycles that add to the one letter of a scheme for ever, if a bounded search finds some.
pub(crate) fn pumped_rules(scheme: &Scheme, budget: &Budget) -> Vec<Arc<str>> {
    let unbounded = Verdict { reason: Reason::LowerBound, lowerings: 0, narrowed: false };
    auto::plainer_reason(scheme, &unbounded, budget).as_ref().map_or_else(Vec::new, rules_of)
}

/// The rules on the cycles of a reason.
fn rules_of(reason: &Reason) -> Vec<Arc<str>> {
    match reason {
        Reason::Pumped(cycles) => cycles.iter().flat_map(|cycle| &cycle.rules).unique().cloned().collect(),
        _ => Vec::new(),
    }
}
