//! From an asynchronous program to a Petri net (Majumdar, Thinniyam and Zetzsche, TACAS 2021).
//!
//! Take a task that posts `load` any number of times, and then either `save` or two of `retry`. The closure of its posts is
//! `load* (save? | retry? retry?)`. So it gets two transitions: one posts ω `load` and one `save`, and the other ω `load` and two `retry`.
//!
//! Each real run of the task posts no more than some transition, and some run posts no less than any finite part of a transition.
//! More pending tasks can do all that fewer can. So the net and the program agree on safety, termination and boundedness.

mod replay;
mod slice;
mod vectors;

use std::cell::OnceCell;

use crate::base::budget::{Budget, Stop};
use crate::base::error::Error;
use crate::base::support::{Map, OrderedMap, Set};
use crate::languages::caveats::Abstracted;
use crate::languages::net::{Net, Transition};
use crate::languages::program::{Dispatch, Mark, Program, Tasks};
use crate::languages::scheme::RuleId;
use crate::solve::engine::Engine;
use crate::solve::model::{DeadEnds, dead_ends};
use crate::solve::net::{pending, possible};
pub use replay::TaskRun;
use slice::{Shape, Sign, Slice};
use vectors::Vector;

/// The net of a program, and what ties it to that.
pub(crate) struct Translation<'a> {
    program: &'a Program,
    pub(crate) tasks: &'a Tasks,
    pub(crate) net: Net,
    /// For each transition, its dispatch and the number of its vector.
    origins: Vec<(usize, usize)>,
    /// The maximal runs of each shape of slice.
    vectors: OrderedMap<Shape, Vec<Vector>>,
    reached: OnceCell<Vec<&'a Dispatch>>,
}

impl<'a> Translation<'a> {
    pub(crate) fn new(program: Option<&'a Program>, engine: Engine, budget: &Budget) -> Result<Self, Error> {
        let Some((program, tasks)) = program.and_then(|program| Some((program, program.tasks.as_ref()?))) else {
            return Err(Error::Invalid(
                "this question is about an OCaml program that has been read with its function for posting".to_owned(),
            ));
        };
        let net = Net { states: tasks.states, tasks: tasks.kinds.len(), transitions: Vec::new() };
        let mut this =
            Self { program, tasks, net, origins: Vec::new(), vectors: OrderedMap::default(), reached: OnceCell::new() };
        budget.pass("posts of tasks", tasks.dispatches.len(), || this.add_transitions(engine, budget))?;
        let fires = possible(&this.net, budget)?;
        let all = std::mem::take(&mut this.net.transitions).into_iter().zip(std::mem::take(&mut this.origins));
        (this.net.transitions, this.origins) = all.zip(fires).filter(|pair| pair.1).map(|pair| pair.0).unzip();
        Ok(this)
    }

    fn add_transitions(&mut self, engine: Engine, budget: &Budget) -> Result<(), Stop> {
        let mut known: Map<RuleId, (usize, Vec<Sign>)> = Map::default();
        for (number, Dispatch { state, kind, rule, ends }) in self.tasks.dispatches.iter().enumerate() {
            if !known.contains_key(rule) {
                let Slice { shape, signs } = Slice::of_posts(self.program, *rule, budget)?;
                let entry = self.vectors.entry(shape);
                known.insert(*rule, (entry.index(), signs));
                if let indexmap::map::Entry::Vacant(entry) = entry {
                    let vectors = vectors::maximal(entry.key(), engine, budget)?;
                    entry.insert(vectors);
                }
            }
            let (shape, signs) = &known[rule];
            for (at, vector) in self.vectors[*shape].iter().enumerate() {
                let task = |(letter, count): (u32, u64)| {
                    if let Sign::Post(task) = signs[letter as usize] { Some((task, count)) } else { None }
                };
                let to = if let Sign::Rest(outcome) = signs[vector.end] { Some(ends[outcome]) } else { None };
                let posts = vector.counts.iter().filter(|_| to.is_some()).filter_map(task).collect();
                self.net.transitions.push(Transition { from: *state, takes: kind.map(|kind| kind as u32), to, posts });
                self.origins.push((number, at));
                budget.spend(4)?;
            }
        }
        Ok(())
    }

    /// Whether some schedule takes a task. The first is one that the top level has posted.
    pub(crate) fn runs_a_task(&self) -> bool {
        self.net.transitions.iter().any(|each| each.takes.is_none() && each.to.is_some() && !each.posts.is_empty())
    }

    /// The dispatches that some schedule may get to, one for each rule.
    fn reached(&self, budget: &Budget) -> &[&'a Dispatch] {
        self.reached.get_or_init(|| self.find_reached(budget))
    }

    fn find_reached(&self, budget: &Budget) -> Vec<&'a Dispatch> {
        let exact = pending(&self.net, budget);
        let entered: Set<usize> = self.net.transitions.iter().filter_map(|each| each.to).collect();
        let posted: Set<u32> =
            self.net.transitions.iter().flat_map(|each| each.posts.iter()).map(|entry| entry.0).collect();
        let is_pending = |state: usize, task: u32| {
            exact.as_ref().map_or(entered.contains(&state) && posted.contains(&task), |it| it(state, task))
        };
        let mut rules = Set::default();
        let all = self.tasks.dispatches.iter();
        all.filter(|each| each.kind.is_none_or(|kind| is_pending(each.state, kind as u32)) && rules.insert(each.rule))
            .collect()
    }

    /// The places at which the model guesses, without those that only a task meets where it is never pending.
    pub(crate) fn abstracted(&self, budget: &Budget) -> Vec<Abstracted> {
        if self.program.abstracted().is_empty() {
            return Vec::new();
        }
        let scheme = self.program.traced.scheme();
        let rules = slice::reached(scheme, self.reached(budget).iter().map(|each| each.rule));
        let letters = rules.iter().flat_map(|&rule| &scheme.rules[rule].terms).filter_map(|term| term.letter());
        let places: Set<usize> = letters.map(|letter| letter.index()).collect();
        let guesses = places
            .into_iter()
            .filter_map(|mark| if let Mark::Guess(place) = &self.program.marks[mark] { Some(place) } else { None });
        guesses.collect::<std::collections::BTreeSet<_>>().into_iter().cloned().collect()
    }

    /// The kinds of task that may not return, and whether they can get to where they surely do not. `None` is the top level.
    pub(crate) fn hanging(&self, budget: &Budget) -> Result<OrderedMap<Option<usize>, bool>, Stop> {
        let mut found: OrderedMap<Option<usize>, bool> = OrderedMap::default();
        if !self.program.traced.scheme().is_recursive() {
            return Ok(found);
        }
        let mut known: Map<Shape, Option<bool>> = Map::default();
        for Dispatch { kind, rule, .. } in self.reached(budget) {
            let verdict =
                *known.entry(Slice::of_control(self.program, *rule, budget)?.shape).or_insert_with_key(|shape| {
                    let scheme = shape.scheme();
                    scheme.is_recursive().then(|| matches!(dead_ends(&scheme, budget), DeadEnds::Some(_)))
                });
            verdict.into_iter().for_each(|is_stuck| *found.entry(*kind).or_default() |= is_stuck);
        }
        Ok(found)
    }
}
