//! Lowers the language once and makes it productive, which the bounds need.

use super::{Answer, Inquiry};
use crate::bounds::{Lower, Upper};
use crate::budget::{Budget, Progress, Steps, Stop};
use crate::model::Productive;
use crate::order::Narrow;
use crate::regular::Dag;
use crate::scheme::{Form, Term};

pub(super) fn turn(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    budget.turn(steps, || {
        let frontier = inquiry.frontier.insert(productive_frontier(inquiry.form, budget)?);
        let used = Upper(inquiry.dag.star(frontier.terms().filter_map(Term::letter)));
        inquiry.bounds.improve(Lower(Dag::EMPTY), used, &mut inquiry.dag, budget)?;
        Ok(Progress::Spent)
    })
}

/// A frontier scheme with the same closure.
pub(crate) fn productive_frontier(form: &Form, budget: &Budget) -> Result<Productive, Stop> {
    match form {
        Form::Leaves(leaves) => Productive::of(leaves, budget),
        Form::Paths(paths) | Form::Prefixes(_, Some(paths)) | Form::Prefixes(paths, None) => {
            Productive::of(&*Narrow::from(&paths.simplified(budget)?).lowered(budget)?, budget)
        }
    }
}
