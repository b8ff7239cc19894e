//! Downward closures.
//!
//! The default engine starts from the [`bounds`](crate::solve::bounds), which usually meet. Where they do not, it tests the
//! lower one and runs [Zetzsche's loop](zetzsche) between them, in rounds that alternate with deeper bounds.
//! [`CLOSURE`] says when each strategy runs. The reference engine runs the loop alone, from Σ*. Either way the upper
//! bound is sound at every moment.
mod confirm;
mod ends;
mod explain;
mod instantiate;
mod prepare;
mod prove;
mod refine;
mod skeleton;
mod stages;
#[cfg(test)]
mod tests;
mod towers;
mod watch;
mod zetzsche;

use std::borrow::Cow;
use std::rc::Rc;

use crate::base::budget::{Budget, CLOSURE, ClosureMethod, Progress, Rounds, Steps, Stop};
use crate::languages::regular::{Dag, DownSet, Letter, NodeId};
use crate::languages::scheme::{Form, Frontier};
use crate::solve::bounds::{Bounds, Exact, Instantiation, Lower, Upper};
use crate::solve::engine::Engine;
use crate::solve::language::Prepared;
pub(crate) use explain::explain_closure;
#[cfg(test)]
pub(crate) use prepare::frontier;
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
    /// Whether [`set`](Self::set) is the closure itself. If that has [caveats](DownSet::caveats), it is the closure of the model.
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
    /// The language lowered once, until that has been made productive.
    frontier: Option<Cow<'a, Frontier>>,
    /// For a scheme whose letters in preorder have the same closure.
    instantiation: Option<Instantiation<'a>>,
    language: Option<Rc<Prepared>>,
    /// The letters that only ever end a word.
    finals: Vec<Letter>,
    proofs: prove::Proofs,
    refinement: Option<Refinement>,
    dag: Dag,
    bounds: Bounds,
    report: &'a mut dyn FnMut(DownSet),
}

/// The closure, and the name of the method that found it.
type Answer = (Exact, &'static str);

/// Calls `report` with each upper bound on the way that is not yet exact.
pub(crate) fn closure_of(form: &Form, engine: Engine, budget: &Budget, report: &mut dyn FnMut(DownSet)) -> Closure {
    let mut inquiry = Inquiry::new(form, engine, report);
    let alphabet = &form.scheme().alphabet;
    let mut rounds = Rounds::new(CLOSURE);
    let outcome = Progress::settle(form.scheme().size(), |steps| match engine {
        Engine::Auto => rounds.next(steps, budget, |method, steps| {
            let before = inquiry.bounds;
            let progress = match method {
                ClosureMethod::Prepare => prepare::turn(&mut inquiry, steps, budget),
                ClosureMethod::Skeleton => skeleton::turn(&mut inquiry, steps, budget),
                ClosureMethod::FirstBounds => instantiate::first(&mut inquiry, steps, budget),
                ClosureMethod::DeeperBounds => instantiate::deeper(&mut inquiry, steps, budget),
                ClosureMethod::Prove => prove::turn(&mut inquiry, steps, budget),
                ClosureMethod::Confirm => confirm::turn(&mut inquiry, steps, budget),
                ClosureMethod::Stages => stages::turn(&mut inquiry, steps, budget),
                ClosureMethod::Towers => towers::turn(&mut inquiry, steps, budget),
                ClosureMethod::Refine => refine::turn(&mut inquiry, steps, budget),
            }?;
            if (before.lower.0, before.upper.0) != (inquiry.bounds.lower.0, inquiry.bounds.upper.0) {
                watch::log(&inquiry);
                assert!(
                    !(cfg!(self_checks) && watch::bounds_cross(&inquiry, budget)),
                    "{method:?} left a lower bound outside the upper one"
                );
            }
            // A lower bound may creep up for ever, so only the upper one shows progress.
            let has_moved = matches!(progress, Progress::Later) && before.upper.0 != inquiry.bounds.upper.0;
            Ok(if has_moved { Progress::Moved } else { progress })
        }),
        Engine::Reference => refine::turn(&mut inquiry, Steps::UNLIMITED, budget),
    });
    let dag = &mut inquiry.dag;
    let upper = inquiry.bounds.upper.0;
    match outcome {
        Ok((exact, method)) if dag.is_writable(exact.node()) => {
            Closure { set: DownSet::new(alphabet, dag, exact.node()), stopped: None, method }
        }
        _ => {
            // A count that is too large to write becomes a star, which keeps the bound sound.
            let upper = dag.rounded(upper, true);
            let stop = outcome.err().unwrap_or(Dag::COUNT_TOO_LARGE);
            Closure {
                set: DownSet::new(alphabet, dag, upper).into_upper_bound(),
                stopped: Some(stop),
                method: "an upper bound",
            }
        }
    }
}

impl<'a> Inquiry<'a> {
    fn new(form: &'a Form, engine: Engine, report: &'a mut dyn FnMut(DownSet)) -> Self {
        let mut dag = Dag::default();
        let letters = form.scheme().alphabet.letters();
        let finals = if engine == Engine::Auto { ends::final_letters(form) } else { Vec::new() };
        // The first upper bound has all words, with at most one final letter.
        let parts =
            [dag.star(letters.filter(|letter| finals.binary_search(letter).is_err())), dag.one_of(finals.clone())];
        let bounds =
            Bounds::new(Lower(Dag::EMPTY), Upper(if finals.is_empty() { parts[0] } else { dag.concat(parts) }));
        let frontier = None;
        let instantiation = None;
        let language = None;
        let refinement = None;
        Self {
            form,
            engine,
            frontier,
            instantiation,
            language,
            finals,
            proofs: prove::Proofs::default(),
            refinement,
            dag,
            bounds,
            report,
        }
    }

    /// Takes in bounds that instantiation has found.
    fn adopt(&mut self, found: Bounds, method: &'static str, budget: &Budget) -> Result<Progress<Answer>, Stop> {
        let Some(instantiation) = &mut self.instantiation else { return Ok(Progress::Later) };
        if found.exact().is_some() {
            // The work is over, so the DAG need not be copied.
            self.dag = std::mem::take(instantiation.dag());
            self.bounds = found;
        } else {
            let [lower, upper] =
                [found.lower.0, found.upper.0].map(|bound| self.dag.import(instantiation.dag(), bound));
            self.tighten(lower, upper, budget)?;
        }
        Ok(self.conclude(method))
    }

    /// Takes in two bounds that are in its own DAG.
    fn tighten(&mut self, lower: NodeId, upper: NodeId, budget: &Budget) -> Result<(), Stop> {
        let upper = ends::capped(Upper(upper), &self.finals, &mut self.dag, budget)?;
        self.bounds.improve(Lower(lower), upper, &mut self.dag, budget)
    }

    fn language(&mut self, budget: &Budget) -> Result<Rc<Prepared>, Stop> {
        Ok(match &mut self.language {
            Some(language) => language.clone(),
            none => none.insert(Rc::new(Prepared::new(self.form, self.engine, budget)?)).clone(),
        })
    }

    fn report_upper(&mut self) {
        (self.report)(DownSet::new(&self.form.scheme().alphabet, &self.dag, self.bounds.upper.0).into_upper_bound());
    }

    /// The answer if the bounds meet. Otherwise it reports the upper one.
    fn conclude(&mut self, method: &'static str) -> Progress<Answer> {
        if self.bounds.exact().is_none() {
            self.report_upper();
        }
        Progress::of(self.bounds.exact().map(|exact| (exact, method)))
    }
}
