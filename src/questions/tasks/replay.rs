//! Replays a schedule of the net on the model of the program.
//!
//! For each firing it finds a real run of that task in that state, which ends as the transition does and posts what the rest of the
//! schedule needs. It keeps the pending tasks of those runs, and not of the net. So a schedule that is shown is one of the model.

use std::collections::hash_map::Entry;

use super::Translation;
use super::slice::{Sign, Slice};
use crate::base::budget::{Budget, Stop};
use crate::base::support::Map;
use crate::languages::caveats::Abstracted;
use crate::languages::net::Bag;
use crate::languages::program::{Dispatch, Event, Mark, Task};
use crate::languages::regular::{Dfa, Letter, Word};
use crate::languages::scheme::{Form, WordScheme};
use crate::solve::engine::Engine;
use crate::solve::language::Prepared;
use crate::solve::net::{Firing, Lasso, TOO_MANY};

/// One run of a task, or of the top-level items.
#[derive(Clone, Debug, Default, serde::Serialize)]
#[non_exhaustive]
pub struct TaskRun {
    /// The task that is taken. The top-level items are none.
    pub task: Option<Task>,
    /// What it posts, in order.
    pub posts: Vec<Task>,
    /// Where it fails, if it does. The letter is `assert_failure` or `uncaught`.
    pub failure: Option<Event>,
    /// The places at which it guesses. If no run of a schedule has one, the program has that schedule.
    pub abstracted: Vec<Abstracted>,
}

impl Translation<'_> {
    /// The runs of the stem, and those of the cycle.
    pub(crate) fn replay(&self, lasso: &Lasso, budget: &Budget) -> Result<[Vec<TaskRun>; 2], Stop> {
        let mut known = Map::<_, (TaskRun, Bag)>::default();
        let mut runs = Vec::new();
        let mut state = Some(0);
        let mut pending = Bag::default();
        // The cycle is run twice, to see that it can be.
        for Firing { transition, needed } in lasso.stem.iter().chain(&lasso.cycle).chain(&lasso.cycle) {
            let (run, posts) = &*match known.entry((transition, needed)) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(self.run(*transition, needed, budget)?),
            };
            let fired = &self.net.transitions[*transition];
            let rest = pending.without(fired.takes).filter(|_| state == Some(fired.from));
            state = fired.to;
            pending = rest.expect("each task of a schedule is pending").plus(posts).ok_or(TOO_MANY)?;
            budget.spend(4 + 4 * run.posts.len())?;
            runs.push(run.clone());
        }
        runs.truncate(lasso.stem.len() + lasso.cycle.len());
        let cycle = runs.split_off(lasso.stem.len());
        Ok([runs, cycle])
    }

    /// A run for a transition, and its posts. It guesses only if it must.
    fn run(&self, transition: usize, needed: &Bag, budget: &Budget) -> Result<(TaskRun, Bag), Stop> {
        let (dispatch, vector) = self.origins[transition];
        let Dispatch { kind, rule, .. } = self.tasks.dispatches[dispatch];
        let plain = Slice::of_posts(self.program, rule, budget)?;
        let detailed = Slice::in_detail(self.program, rule, budget)?;
        let vector = &self.vectors[&plain.shape][vector];
        let count = |(letter, sign): (usize, &Sign)| {
            (letter as u32, if let Sign::Post(task) = *sign { needed.get(task) } else { (letter == vector.end).into() })
        };
        let in_detail = |letter: Letter| {
            Letter::new(detailed.signs.iter().position(|&sign| sign == plain.signs[letter]).unwrap_or_default())
        };
        let subword: Word = vector
            .word(plain.signs.iter().enumerate().map(count).collect(), budget)?
            .into_iter()
            .map(in_detail)
            .collect();

        let language = Prepared::new(&Form::Paths(WordScheme::new(detailed.shape.scheme())), Engine::Auto, budget)?;
        let mark = |letter: Letter| {
            if let Sign::Mark(mark) = detailed.signs[letter] { Some(&self.program.marks[mark]) } else { None }
        };
        let above = Dfa::containing(detailed.signs.len(), &subword, budget)?.to_nfa();
        let mut definite = above.clone();
        definite.edges.iter_mut().for_each(|edges| edges.retain(|edge| !matches!(mark(edge.0), Some(Mark::Guess(_)))));
        let word = match language.find(&definite, budget)? {
            Some(word) => word,
            None => language.find(&above, budget)?.expect("the closure has only subwords of runs"),
        };

        let mut run = TaskRun { task: kind.map(|kind| self.tasks.kinds[kind].clone()), ..TaskRun::default() };
        let mut posts = Bag::default();
        let mut raised = None;
        let mut failure = None::<&Event>;
        for letter in word {
            match (detailed.signs[letter], mark(letter)) {
                (Sign::Post(task), _) => {
                    posts.set(task, posts.get(task) + 1);
                    run.posts.push(self.tasks.kinds[task as usize].clone());
                }
                (Sign::Failure, _) => run.failure = failure.cloned(),
                (_, Some(Mark::Raise(event))) => raised = Some(event),
                // An assertion that fails is the cause, even if its exception then leaves the task.
                (_, Some(Mark::Failure(event))) => failure = failure.or(Some(event)),
                (_, Some(Mark::Uncaught)) => failure = failure.or(raised),
                (_, Some(Mark::Guess(place))) if !run.abstracted.contains(place) => run.abstracted.push(place.clone()),
                _ => {}
            }
        }
        Ok((run, posts))
    }
}
