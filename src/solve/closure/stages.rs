//! Solves a long chain of recursions one stage at a time, as a program of many steps in a row needs.

use super::{Answer, Inquiry};
use crate::base::budget::{Budget, Progress, Steps, Stop};

pub(super) fn turn(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    let Some(instantiation) = &inquiry.instantiation else { return Ok(Progress::Later) };
    budget.turn(steps, || {
        let closure = instantiation.in_stages(&mut inquiry.dag)?;
        Ok(closure.map_or(Progress::Spent, |closure| Progress::Answer((closure, "instantiation, one stage at a time"))))
    })
}
