//! The least summaries that hold some exits, and their own images under some substitutions.
//!
//! With the exit `x y` and the step `x := a x`, the next ideal `a x y` is above the first. So the step is a *cycle*, and its limit
//! `x := a* x` gives `a* x y` at once.
//!
//! The *limit* of a cycle h is the least N with `N(x) = h(x)[N]`, and with x in `N(x)` if it is in `h(x)`. By induction, the j-th
//! approximation of N lies within hᵏ for all k ≥ j. So a summary includes its image under N, whatever the cycle. Every summary
//! here thus stays below the true one, and they are the true ones once no step adds anything.

use std::rc::Rc;

use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::insert_maximal;
use crate::languages::regular::{Dag, Ideal, Minimal, MinimalId, NodeId};
use crate::solve::bounds::grammar::{Equations, Production, Symbol};

/// A cycle is repeated at most this often, to find a power that uses the same holes as its square.
const PERIOD: usize = 64;
/// So many of the latest limits are tried on each new ideal.
const REUSED: usize = 24;

/// For each hole of the callee, a language with the holes of the caller. Rules have the numbers of [`System::exits`].
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Step {
    pub(super) caller: usize,
    pub(super) callee: usize,
    pub(super) images: Rc<[NodeId]>,
}

pub(super) struct System<'a> {
    pub(super) dag: &'a mut Dag,
    pub(super) budget: &'a Budget,
    /// For each rule, what it writes without a call.
    pub(super) exits: Vec<NodeId>,
    pub(super) steps: Vec<Step>,
}

/// An ideal of a rule's summary, on the path of the search.
struct Place {
    rule: usize,
    ideal: Ideal,
    /// What leads here from the place before.
    step: Option<Step>,
    /// The steps from here that are still to take, each with an ideal that it gives. The last goes first.
    pending: Vec<(usize, Ideal)>,
}

struct Search {
    /// For each rule, the maximal ideals so far.
    known: Vec<Vec<Ideal>>,
    path: Vec<Place>,
    limits: Vec<Step>,
}

impl System<'_> {
    /// The summary of the first rule, if one of the two ways finds it within the allowance.
    pub(super) fn solve(&mut self, allowed: Steps) -> Result<Option<NodeId>, Stop> {
        match self.budget.once(allowed, || self.by_ideals())? {
            None => self.budget.once(allowed, || self.by_automata()),
            found => Ok(found),
        }
    }

    /// Follows each ideal on its own, depth first. By Higman's lemma, a long path comes to an ideal above an earlier one, and the steps
    /// between those two are a cycle. That finds cycles of any length, and is slow if a summary has very many ideals.
    pub(super) fn by_ideals(&mut self) -> Result<NodeId, Stop> {
        let mut search = Search { known: vec![Vec::new(); self.exits.len()], path: Vec::new(), limits: Vec::new() };
        for rule in 0..self.exits.len() {
            for ideal in self.dag.ideals(self.exits[rule], self.budget)? {
                self.enter(Place { rule, ideal, step: None, pending: Vec::new() }, &mut search)?;
                while let Some(place) = search.path.last_mut() {
                    let known = &search.known[place.rule];
                    self.budget.spend(1 + known.len() / 8)?;
                    // An ideal that a larger one has replaced needs no more work, since the steps are monotone.
                    match place.pending.pop().filter(|_| known.contains(&place.ideal)) {
                        Some((step, ideal)) => {
                            let step = self.steps[step].clone();
                            self.enter(
                                Place { rule: step.caller, ideal, step: Some(step), pending: Vec::new() },
                                &mut search,
                            )?;
                        }
                        None => drop(search.path.pop()),
                    }
                }
            }
        }
        search.known[0].sort();
        Ok(self.dag.of_ideals(&search.known[0]))
    }

    /// Puts an ideal on the path if it is new, after making it as large as the limits can.
    fn enter(&mut self, mut place: Place, search: &mut Search) -> Result<(), Stop> {
        let Search { known, path, limits } = search;
        let known = &mut known[place.rule];
        self.budget.spend(1 + known.len() + path.len())?;
        if known.iter().any(|other| other.includes(&place.ideal)) {
            return Ok(());
        }
        // A cycle that has helped once often helps again. Without that, each part of an ideal would grow anew for each of the others.
        for limit in limits.iter().rev().take(REUSED) {
            self.enlarge(&mut place, limit)?;
        }
        let start = path.iter().rposition(|earlier| earlier.rule == place.rule && place.ideal.includes(&earlier.ideal));
        if let Some(start) = start {
            let steps: Vec<Step> =
                path[start + 1..].iter().chain([&place]).filter_map(|later| later.step.clone()).collect();
            let cycle = steps[1..].iter().try_fold(steps[0].clone(), |all, next| self.then(&all, next))?;
            let limit = self.limit(&cycle)?;
            if self.enlarge(&mut place, &limit)? && !limits.contains(&limit) {
                limits.push(limit);
            }
        }
        insert_maximal(known, place.ideal.clone(), Ideal::includes);
        let node = self.dag.ideal(&place.ideal);
        for (at, step) in self.steps.iter().enumerate().filter(|(_, step)| step.callee == place.rule) {
            let image = self.dag.substitute(node, Dag::hole(0), &step.images, self.budget)?;
            place.pending.extend(self.dag.ideals(image, self.budget)?.into_iter().map(|ideal| (at, ideal)));
        }
        // Short cycles are cheap and save most, so they go first.
        place.pending.sort_by_cached_key(|(_, ideal)| ideal.includes(&place.ideal));
        path.push(place);
        Ok(())
    }

    /// Replaces an ideal by a larger one that a limit makes of it, and says whether there is one.
    fn enlarge(&mut self, place: &mut Place, limit: &Step) -> Result<bool, Stop> {
        if limit.callee != place.rule {
            return Ok(false);
        }
        let node = self.dag.ideal(&place.ideal);
        let image = self.dag.substitute(node, Dag::hole(0), &limit.images, self.budget)?;
        if image == node || !self.dag.includes_ideal(image, &place.ideal) {
            return Ok(false);
        }
        let is_larger = |ideal: &Ideal| *ideal != place.ideal && ideal.includes(&place.ideal);
        let Some(larger) = self.dag.ideals(image, self.budget)?.into_iter().find(is_larger) else { return Ok(false) };
        place.step = place.step.as_ref().map(|step| self.then(step, limit)).transpose()?;
        place.ideal = larger;
        Ok(true)
    }

    /// Applies each step to whole summaries, which are kept as minimal automata. That takes any number of ideals, and knows only the
    /// cycles of one step.
    pub(super) fn by_automata(&mut self) -> Result<NodeId, Stop> {
        let mut steps = self.steps.clone();
        for step in self.steps.clone().iter().filter(|step| step.caller == step.callee) {
            let limit = self.limit(step)?;
            steps.extend((limit.images != step.images).then_some(limit));
        }
        let mut minimal = Minimal::default();
        let of_exits = self.exits.iter().map(|&exit| minimal.of(self.dag, exit, self.budget));
        let mut summaries: Vec<MinimalId> = of_exits.collect::<Result<_, _>>()?;
        loop {
            let before = summaries.clone();
            // Limits and callees go first, since they add most.
            for Step { caller, callee, images } in steps.iter().rev() {
                let summary = minimal.expression(summaries[*callee], self.dag, self.budget)?;
                let image = self.dag.substitute(summary, Dag::hole(0), images, self.budget)?;
                let image = minimal.of(self.dag, image, self.budget)?;
                summaries[*caller] = minimal.union(summaries[*caller], image, self.budget)?;
            }
            if summaries == before {
                return minimal.expression(summaries[0], self.dag, self.budget);
            }
        }
    }

    /// One step, and then another that takes the summary further back.
    fn then(&mut self, first: &Step, second: &Step) -> Result<Step, Stop> {
        let images =
            first.images.iter().map(|&image| self.dag.substitute(image, Dag::hole(0), &second.images, self.budget));
        Ok(Step { caller: second.caller, callee: first.callee, images: images.collect::<Result<_, _>>()? })
    }

    fn limit(&mut self, cycle: &Step) -> Result<Step, Stop> {
        // A cycle that swaps two holes has no useful limit, and its square has.
        let mut power = cycle.clone();
        for _ in 1..PERIOD {
            let square = self.then(&power, &power)?;
            if power.images.iter().zip(&*square.images).all(|(&a, &b)| self.dag.used_holes(a) == self.dag.used_holes(b))
            {
                break;
            }
            power = self.then(&power, cycle)?;
        }
        let mut equations = Equations::default();
        let unknowns: Vec<_> =
            power.images.iter().map(|_| Some(equations.add(Production::Union(Vec::new())))).collect();
        for (hole, &image) in power.images.iter().enumerate() {
            let body = equations.embed(image, &unknowns, self.dag, self.budget)?;
            equations.link(Symbol::new(hole), body);
            if self.dag.used_holes(image).contains(&hole) {
                let itself = equations.add(Production::Known(self.dag.optional(Dag::hole(hole))));
                equations.link(Symbol::new(hole), itself);
            }
        }
        let closures = equations.closures(self.dag, self.budget)?;
        // One more round brings back the holes that are only handed on, such as `y` under `x := y x` and `y := a`.
        let limit = self.then(&Step { images: closures[..unknowns.len()].into(), ..power }, &power)?;
        let images = limit.images.iter().map(|&image| self.dag.tidied(image, self.budget));
        Ok(Step { images: images.collect::<Result<_, _>>()?, ..limit })
    }
}
