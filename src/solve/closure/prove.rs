//! Proves the ideals of the upper bound [one by one](crate::solve::ideal). It is often the closure long before a lower bound shows that.

use std::rc::Rc;

use super::{Answer, Inquiry};
use crate::base::budget::{Budget, Progress, Steps, Stop};
use crate::base::support::OrderedMap;
use crate::languages::regular::{DownSet, Ideal};
use crate::solve::ideal::{Prover, Score, Walkable};
use crate::solve::language::Prepared;
use crate::solve::model::Productive;

/// A search gets its share anew as long as its runs get better, up to this many times in one turn.
const STRETCHES: usize = 8;
/// So does one that has a run with this many rounds. Its ideal is then very likely in the closure.
const LIKELY: usize = 8;

/// The searches that are under way.
#[derive(Default)]
pub(super) struct Proofs {
    scheme: Option<Rc<Walkable>>,
    provers: OrderedMap<Ideal, Prover>,
}

pub(super) fn turn(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    // Without this the scheme may have no word at all, and making it productive is the work of another strategy.
    if inquiry.instantiation.is_none() {
        return Ok(Progress::Later);
    }
    let language = inquiry.language(budget)?;
    let Prepared::Paths(paths, _) = &*language else { return Ok(Progress::Spent) };
    if inquiry.proofs.scheme.is_none() {
        inquiry.proofs.scheme =
            budget.once(steps, || Walkable::new(Productive::of(paths, budget)?, budget))?.map(Rc::new);
    }
    let Some(scheme) = inquiry.proofs.scheme.clone() else { return Ok(Progress::Later) };
    // A scheme without a word has not even the empty one, which any run would seem to show.
    if scheme.is_nothing() {
        return Ok(Progress::Spent);
    }
    let Some(mut open) = inquiry.dag.few_ideals(inquiry.bounds.upper.0, budget)? else { return Ok(Progress::Later) };
    open.retain(|ideal| !inquiry.dag.includes_ideal(inquiry.bounds.lower.0, ideal));
    let provers = &mut inquiry.proofs.provers;
    provers.retain(|ideal, _| open.contains(ideal));
    let mut proved = Vec::new();
    let mut has_moved = false;
    let share = steps.among(open.len());
    for ideal in &open {
        if !provers.contains_key(ideal) {
            provers.extend(Prover::new(scheme.clone(), ideal.clone()).map(|prover| (ideal.clone(), prover)));
        }
        let Some(prover) = provers.get_mut(ideal) else { continue };
        let mut is_proved = false;
        for _ in 0..STRETCHES {
            let record = prover.record();
            is_proved = budget.once(share, || budget.pass("runs", scheme.size(), || prover.prove(budget)))?.is_some();
            let is_promising = prover.record() > record || record.rounds >= LIKELY;
            has_moved |= is_proved || is_promising;
            if is_proved || !is_promising {
                break;
            }
        }
        let shown = || DownSet::of_ideal(&scheme.alphabet, ideal);
        if is_proved {
            log::debug!("closure: {} lies within", shown());
            proved.push(inquiry.dag.ideal(ideal));
        } else {
            let Score { rounds, letters, .. } = prover.record();
            log::debug!("closure: {} has a run with {rounds} rounds, and {letters} letters of one more", shown());
        }
    }
    if !proved.is_empty() || open.is_empty() {
        let upper = inquiry.bounds.upper.0;
        let lower = if proved.len() == open.len() { upper } else { inquiry.dag.union(proved) };
        inquiry.tighten(lower, upper, budget)?;
    }
    Ok(match inquiry.conclude("an upper bound, whose ideals were proved from runs and their types") {
        Progress::Later if has_moved => Progress::Moved,
        progress => progress,
    })
}
