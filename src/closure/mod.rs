//! Downward closures.
//!
//! The default engine starts from the [`bounds`](crate::bounds), which usually meet. Where they do not, it runs
//! [Zetzsche's loop](zetzsche) between them, in rounds that alternate with deeper bounds. The reference engine runs the
//! loop alone, from Σ*. Either way the upper bound is sound at every moment.

mod explain;
mod zetzsche;

use crate::bounds::{Bounds, bounds};
use crate::diagonal::steps;
use crate::regular::{Dag, NodeId};
use crate::{Budget, DownSet, Engine, Language, Scheme, Stop};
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

/// What is known so far.
struct Progress<'a> {
    language: &'a Language,
    dag: Dag,
    bounds: Bounds,
    budget: &'a Budget,
    report: &'a mut dyn FnMut(&DownSet),
}

impl Language {
    /// The downward closure: all words that some word of the language has as a subword.
    ///
    /// This cannot fail. When a limit is reached, the result is an upper bound and says so.
    ///
    /// ```
    /// use higman::{Budget, Engine, Language};
    ///
    /// let language: Language = "S -> F b e.  F g x -> g x | a (F (B g) (c x)).  B g x -> b (g x).".parse()?;
    /// let closure = language.closure(Engine::Auto, &Budget::default());
    /// assert!(closure.is_exact());
    /// assert_eq!(closure.set.to_string(), "a* b* c*");
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn closure(&self, engine: Engine, budget: &Budget) -> Closure {
        self.closure_reporting(engine, budget, |_| {})
    }

    /// Like [`closure`](Self::closure), and calls `report` with each upper bound on the way that is not yet exact.
    pub fn closure_reporting(&self, engine: Engine, budget: &Budget, mut report: impl FnMut(&DownSet)) -> Closure {
        let mut dag = Dag::default();
        let bounds = Bounds { lower: Dag::EMPTY, upper: dag.star(self.scheme.alphabet.letters()), accelerated: false };
        let mut progress = Progress { language: self, dag, bounds, budget, report: &mut report };
        let outcome = match engine {
            Engine::Auto => progress.auto(),
            Engine::Reference => progress.reference(),
        };
        Closure { set: progress.set(), stopped: outcome.err(), method: outcome.unwrap_or("an upper bound") }
    }
}

impl Progress<'_> {
    fn set(&self) -> DownSet {
        DownSet::new(&self.language.scheme.alphabet, &self.dag, self.bounds.upper)
    }

    fn announce(&mut self) {
        let set = self.set();
        (self.report)(&set);
    }

    /// Runs one round of the loop, and keeps its bounds even if it is stopped. Returns whether they meet.
    fn refine(&mut self, refinement: &mut Refinement, allowed: u64) -> Result<bool, Stop> {
        let outcome =
            self.budget.pass("Zetzsche's loop", self.language.scheme.size(), || refinement.round(allowed, self.budget));
        let (lower, upper): (NodeId, NodeId) = refinement.bounds(&mut self.dag);
        self.bounds.upper = upper;
        self.bounds.lower = self.dag.union([self.bounds.lower, lower]);
        self.announce();
        outcome
    }

    fn reference(&mut self) -> Result<&'static str, Stop> {
        let mut refinement = Refinement::new(self.language.as_words(self.budget)?, Engine::Reference);
        refinement.start_from(&mut self.dag, &self.bounds, self.budget)?;
        self.refine(&mut refinement, u64::MAX)?;
        Ok("Zetzsche's loop over the paper's reductions")
    }

    fn auto(&mut self) -> Result<&'static str, Stop> {
        let (language, budget) = (self.language, self.budget);
        let mut frontier: Option<Scheme> = None;
        let mut refinement: Option<Refinement> = None;
        let mut effort = 0;
        for round in 0.. {
            let allowed = steps(&language.scheme, round);
            // The first bounds settle nearly every input, so they get far more than a round's share.
            let generous = allowed.saturating_mul(if effort == 0 { 32 } else { 2 });
            if frontier.is_none() {
                frontier = budget.attempt(generous, || language.frontier(budget))?;
            }
            if let Some(frontier) = &frontier {
                if self.bound(frontier, &mut effort, generous)? {
                    return Ok(match (frontier.is_grammar(), self.bounds.accelerated) {
                        (true, _) => "the closure of a context-free grammar",
                        (_, false) => "instantiation",
                        (_, true) => "instantiation, with growing arguments accelerated",
                    });
                }
                self.announce();
            }
            let refinement = match &mut refinement {
                Some(refinement) => refinement,
                None => refinement.insert(Refinement::new(language.prepared(budget)?, Engine::Auto)),
            };
            let started = budget.attempt(allowed, || refinement.start_from(&mut self.dag, &self.bounds, budget))?;
            if started.is_some() && self.refine(refinement, allowed.saturating_mul(2))? {
                break;
            }
        }
        Ok("Zetzsche's loop, from the bounds that instantiation gave")
    }

    /// Improves the bounds by unfolding. Returns whether they meet.
    fn bound(&mut self, frontier: &Scheme, effort: &mut u32, allowed: u64) -> Result<bool, Stop> {
        let budget = self.budget;
        // Each try has a DAG of its own, so that its scaffolding is freed, and a count that it rounds spoils nothing.
        let mut dag = Dag::default();
        let Some(found) = budget.attempt(allowed, || bounds(frontier, *effort, &mut dag, budget))? else {
            if *effort == 0 {
                let used = frontier.terms().filter_map(crate::scheme::Term::letter);
                let star = self.dag.star(used);
                self.bounds.improve(Dag::EMPTY, star, &mut self.dag, budget)?;
            }
            return Ok(false);
        };
        *effort += 1;
        if found.is_exact() {
            (self.dag, self.bounds) = (dag, found);
            return Ok(true);
        }
        let [lower, upper] = [found.lower, found.upper].map(|bound| self.dag.import(&dag, bound, |letter| letter));
        self.bounds.accelerated = true;
        self.bounds.improve(lower, upper, &mut self.dag, budget)?;
        // A finite language has no star in its closure. If rounding made one, no further work can give an answer.
        if dag.rounded() && !self.bounds.is_exact() && !frontier.is_recursive() {
            return Err(Dag::COUNT_TOO_LARGE);
        }
        Ok(self.bounds.is_exact())
    }
}
