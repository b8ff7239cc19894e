//! Looks at the bounds between two turns: for the log, and for the check in a debug build.
//!
//! Both work on copies, with a budget apart. So the same strategies take the same steps whether or not anyone watches.

use super::Inquiry;
use crate::base::budget::{Budget, Steps};
use crate::languages::regular::{Dag, DownSet, NodeId};

/// The log shows this many characters of a bound.
const SHOWN: usize = 120;

pub(super) fn log(inquiry: &Inquiry<'_>) {
    log::debug!("closure: at least {}", shown(inquiry, inquiry.bounds.lower.0));
    log::debug!("closure: at most {}", shown(inquiry, inquiry.bounds.upper.0));
}

fn shown(inquiry: &Inquiry<'_>, bound: NodeId) -> String {
    let text =
        DownSet::as_written(&inquiry.form.scheme().alphabet, &inquiry.dag, bound).to_string().replace('\n', "; ");
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{} … ({} characters)", &text[..end], text.chars().count()),
        None => text,
    }
}

/// Whether a short search finds that the lower bound has a word that the upper one lacks.
pub(super) fn bounds_cross(inquiry: &Inquiry<'_>, budget: &Budget) -> bool {
    let mut dag = Dag::default();
    let lower = dag.import(&inquiry.dag, inquiry.bounds.lower.0);
    let upper = dag.import(&inquiry.dag, inquiry.bounds.upper.0);
    dag.includes(upper, lower, &budget.descendant_within(Steps::SELF_CHECK)) == Ok(false)
}
