//! Reads the answer off a lower or an upper bound on the closure of the letters in preorder.

use super::super::Reason;
use super::Level;
use crate::base::budget::{Budget, Progress, Steps, Stop};
use crate::solve::bounds::Instantiation;

pub(super) fn turn(level: &mut Level, steps: Steps, budget: &Budget) -> Result<Progress<Reason>, Stop> {
    let Ok(scheme) = &level.scheme else { return Ok(Progress::Later) };
    budget.turn(steps, || {
        let mut instantiation = Instantiation::new(scheme.clone(), budget).with_effort(level.effort);
        let found = instantiation.next()?;
        let dag = &*instantiation.dag();
        level.effort += 1;
        let writable = scheme.alphabet.letters().filter(|_| dag.is_writable(found.upper.0));
        let most = || { writable }.find_map(|letter| Some((letter, dag.most(found.upper.0, letter)?)));
        let unbounded = found.unbounded(dag, scheme.alphabet.len(), budget)?;
        Ok(Progress::of(unbounded.map(|yes| if yes { Reason::LowerBound } else { Reason::UpperBound(most()) })))
    })
}
