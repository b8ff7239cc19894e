//! Lowers the language once and makes it productive, which the bounds need.
//!
//! While the second takes too long, the skeleton of a scheme whose calls may be cut gives an upper bound.

use std::borrow::Cow;

use super::{Answer, Inquiry};
use crate::base::budget::{Attempt, Budget, Progress, Steps, Stop};
use crate::languages::regular::Dag;
use crate::languages::scheme::{Form, Frontier, Term};
use crate::solve::bounds::Instantiation;
use crate::solve::model::Productive;
use crate::solve::order::frontier_of;

pub(super) fn turn<'a>(inquiry: &mut Inquiry<'a>, steps: Steps, budget: &'a Budget) -> Result<Progress<Answer>, Stop> {
    let first = inquiry.frontier.is_none();
    let leaves = match inquiry.frontier.take() {
        Some(leaves) => leaves,
        None => match budget.attempt(steps, || frontier(inquiry.form, budget))? {
            Attempt::Done(leaves) => leaves,
            Attempt::Later => return Ok(Progress::Later),
            Attempt::Never(limit) => return Ok(Progress::Never(limit)),
        },
    };
    let progress = budget.turn(steps, || {
        let scheme =
            inquiry.instantiation.insert(Instantiation::new(Productive::of(&leaves, budget)?, budget)).scheme();
        budget.look()?;
        // A productive scheme writes each letter that it has, and no other.
        let used = inquiry.dag.star(scheme.terms().filter_map(Term::letter));
        inquiry.tighten(Dag::EMPTY, used, budget).map(|()| Progress::Spent)
    })?;
    if inquiry.instantiation.is_none() {
        // A limit may come before the scheme is productive, and should then find a bound.
        if first {
            budget.once(steps, || bound_from_above(inquiry, &leaves, budget))?;
        }
        inquiry.frontier = Some(leaves);
    }
    Ok(progress)
}

fn bound_from_above(inquiry: &mut Inquiry<'_>, leaves: &Frontier, budget: &Budget) -> Result<(), Stop> {
    let mut larger = Instantiation::new(Productive::above(leaves), budget);
    if let Some(found) = larger.skeleton()? {
        let upper = inquiry.dag.import(larger.dag(), found.upper.0);
        inquiry.tighten(Dag::EMPTY, upper, budget)?;
        inquiry.report_upper();
    }
    Ok(())
}

/// A frontier scheme with the same closure.
pub(crate) fn frontier<'a>(form: &'a Form, budget: &Budget) -> Result<Cow<'a, Frontier>, Stop> {
    let leaves = match form {
        Form::Leaves(leaves) if leaves.is_grammar() => return Ok(Cow::Borrowed(leaves)),
        Form::Leaves(leaves) => leaves.fused(budget)?,
        Form::Paths(paths) | Form::Prefixes(_, Some(paths)) | Form::Prefixes(paths, None) => {
            frontier_of(&paths.fused(budget)?, budget)?
        }
    };
    Ok(Cow::Owned(leaves.templated(budget)?.unwrap_or(leaves)))
}
