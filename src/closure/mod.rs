//! Downward closures.
//!
//! The default engine starts from the [`bounds`](crate::bounds), which usually meet. Where they do not, it runs
//! [Zetzsche's loop](zetzsche) between them, in rounds that alternate with deeper bounds. [`CLOSURE`] says when
//! each strategy runs. The reference engine runs the
//! loop alone, from Σ*. Either way the upper bound is sound at every moment.

mod explain;
mod instantiate;
mod prepare;
mod refine;
mod zetzsche;

use crate::bounds::{Bounds, Exact, Lower, Upper};
use crate::budget::{Budget, CLOSURE, ClosureMethod, Progress, Rounds, Steps, Stop};
use crate::engine::Engine;
use crate::model::Productive;
use crate::regular::{Dag, DownSet};
use crate::scheme::Form;
pub(crate) use explain::explain_closure;
#[cfg(test)]
pub(crate) use prepare::productive_frontier;
use zetzsche::Refinement;

/// A downward closure, or the best upper bound on it that was proved within the limits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Closure {
    /// The closure if [`stopped`](Self::stopped) is `None`, and otherwise a language that includes it.
    pub set: DownSet,
    /// The limit that was reached, if one was.
    pub stopped: Option<Stop>,
    method: &'static str,
}

impl Closure {
    /// Whether [`set`](Self::set) is the closure itself.
    pub fn is_exact(&self) -> bool {
        self.stopped.is_none()
    }

    /// The closure itself, or the limit that kept it from being found.
    pub fn exact(self) -> Result<DownSet, Stop> {
        self.stopped.map_or(Ok(self.set), Err)
    }
}

/// A question, and what the strategies have found out about it.
struct Inquiry<'a> {
    form: &'a Form,
    engine: Engine,
    /// A scheme whose letters in preorder have the same closure.
    frontier: Option<Productive>,
    effort: u32,
    refinement: Option<Refinement>,
    dag: Dag,
    bounds: Bounds,
    report: &'a mut dyn FnMut(&DownSet),
}

/// The closure, and the name of the method that found it.
type Answer = (Exact, &'static str);

/// Calls `report` with each upper bound on the way that is not yet exact.
pub(crate) fn closure_of(form: &Form, engine: Engine, budget: &Budget, report: &mut dyn FnMut(&DownSet)) -> Closure {
    let (mut dag, alphabet) = (Dag::default(), &form.scheme().alphabet);
    let bounds = Bounds::new(Lower(Dag::EMPTY), Upper(dag.star(alphabet.letters())));
    let mut inquiry = Inquiry { form, engine, frontier: None, effort: 0, refinement: None, dag, bounds, report };
    let mut rounds = Rounds::new(CLOSURE);
    let outcome = Progress::settle(form.scheme().size(), |steps| match engine {
        Engine::Auto => rounds.next(steps, |method, steps| match method {
            ClosureMethod::Prepare => prepare::turn(&mut inquiry, steps, budget),
            ClosureMethod::Instantiate => instantiate::turn(&mut inquiry, steps, budget),
            ClosureMethod::Refine => refine::turn(&mut inquiry, steps, budget),
        }),
        Engine::Reference => refine::turn(&mut inquiry, Steps::UNLIMITED, budget),
    });
    let (dag, upper) = (&mut inquiry.dag, inquiry.bounds.upper.0);
    match outcome {
        Ok((exact, method)) if dag.is_writable(exact.node()) => {
            Closure { set: DownSet::new(alphabet, dag, exact.node()), stopped: None, method }
        }
        _ => {
            let (upper, stop) = (dag.rounded(upper, true), outcome.err().unwrap_or(Dag::COUNT_TOO_LARGE));
            Closure { set: DownSet::new(alphabet, dag, upper), stopped: Some(stop), method: "an upper bound" }
        }
    }
}

impl Inquiry<'_> {
    /// The answer if the bounds meet. Otherwise it reports the upper one.
    fn conclude(&mut self, method: &'static str) -> Progress<Answer> {
        if self.bounds.exact().is_none() {
            (self.report)(&DownSet::new(&self.form.scheme().alphabet, &self.dag, self.bounds.upper.0));
        }
        Progress::of(self.bounds.exact().map(|exact| (exact, method)))
    }
}
