//! The complete strategy: one round of [Zetzsche's loop](super::zetzsche) on what lies between the bounds.

use super::zetzsche::Refinement;
use super::{Answer, Inquiry};
use crate::base::budget::{Attempt, Budget, Progress, Share, Steps, Stop};
use crate::solve::engine::Engine;

pub(super) fn turn(inquiry: &mut Inquiry<'_>, steps: Steps, budget: &Budget) -> Result<Progress<Answer>, Stop> {
    let form = inquiry.form;
    let engine = inquiry.engine;
    let language = inquiry.language(budget)?;
    let refinement = match &mut inquiry.refinement {
        Some(refinement) => refinement,
        none => none.insert(Refinement::new(language, engine)),
    };
    match budget.attempt(steps, || refinement.start_from(&mut inquiry.dag, &inquiry.bounds, budget))? {
        Attempt::Done(()) => {}
        Attempt::Later => return Ok(Progress::Later),
        Attempt::Never(limit) => return Ok(Progress::Never(limit)),
    }
    // The upper bound may have so many ideals that work on their list would starve the other strategies.
    let whole = if engine == Engine::Auto { steps.share(Share::REFINEMENT_WITH_LISTS) } else { Steps::UNLIMITED };
    let round = || budget.attempt(whole, || refinement.round(steps.share(Share::REFINEMENT), budget));
    let outcome = budget.pass("Zetzsche's loop", form.scheme().size(), round);
    // What it has proved is kept even if it was stopped.
    inquiry.bounds = refinement.bounds(inquiry.bounds.lower, &mut inquiry.dag);
    let progress = inquiry.conclude(match engine {
        Engine::Auto => "Zetzsche's loop, from the bounds that instantiation gave",
        Engine::Reference => "Zetzsche's loop over the paper's reductions",
    });
    Ok(match outcome? {
        Attempt::Done(Some(limit)) | Attempt::Never(limit) => Progress::Never(limit),
        Attempt::Done(None) | Attempt::Later => progress,
    })
}
