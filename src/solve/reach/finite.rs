//! Reachability when both processes are automata.
//!
//! Take a contributor that reads `go` and then writes `ack`. At first the crowd has only its start. Once the leader has
//! written `go`, it has all three states, and can write `ack` at any later time.
//!
//! A state that one contributor has reached stays available, since any number of copies can wait there. After a write
//! of the leader, the contributors lose nothing by first reading that value as often as they can, and then, just
//! before the leader needs the register to change, doing everything else that they can. So the set of their states is
//! a function of the leader's writes, and only the leader's choices are searched. A larger set can do all that a smaller
//! one can, so smaller ones are dropped. Joining the sets that meet at a state of the leader only adds runs: that gives
//! a test in polynomial time that proves most safe systems safe. The problem itself is NP-complete (Esparza, Ganty and
//! Majumdar).

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use fixedbitset::FixedBitSet;

use super::{Action, Value};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, insert_maximal};
use crate::languages::regular::{Graph, State, Word};

/// How the leader's runs are searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// The shortest first.
    Shortest,
    /// Those that have let the contributors do most first.
    Greedy,
    /// With the contributors' sets joined. Only its "no" is right.
    Joined,
}

/// What the contributors can do: their states, and then the values that they can write.
type Crowd = FixedBitSet;

pub(super) struct Automata<'a> {
    pub(super) leader: Graph,
    pub(super) contributor: Graph,
    pub(super) values: usize,
    pub(super) initial: Value,
    pub(super) target: Value,
    pub(super) budget: &'a Budget,
}

#[derive(Clone, Copy)]
struct Position {
    state: State,
    /// The value that the leader wrote, if the register may still hold it.
    leader_value: Option<Value>,
    /// The number of the crowd.
    crowd: usize,
}

/// A position that the search has reached, with the number of the visit before it and the leader's action between the two.
#[derive(Clone, Copy)]
struct Visit {
    position: Position,
    parent: usize,
    action: Option<Action>,
}

/// The step by which a contributor first got to a state.
#[derive(Clone, Copy)]
struct Way {
    before: State,
    action: Option<Action>,
    /// Whether the register still held the leader's value.
    quietly: bool,
}

/// How a crowd came about, for the schedule.
#[derive(Default)]
struct History {
    ways: Map<State, Way>,
    /// The values in the order of their first writes, each with the state that writes it.
    firsts: Vec<(Value, State)>,
}

impl Automata<'_> {
    fn can_write(&self, crowd: &Crowd, value: Value) -> bool {
        crowd.contains(self.contributor.edges.len() + value)
    }

    /// The crowd after the register has held a value of the leader's, and then whatever contributors can write.
    fn grown(&self, crowd: &Crowd, offered: Value, history: &mut History) -> Result<Crowd, Stop> {
        let graph = &self.contributor;
        let mut crowd = crowd.clone();
        for quietly in [true, false] {
            let mut states: Vec<State> =
                crowd.ones().take_while(|&at| at < graph.edges.len()).map(State::new).collect();
            let mut waiting: Map<Value, Vec<State>> = Map::default();
            let mut next = 0;
            while let Some(&state) = states.get(next) {
                self.budget.spend(1 + graph.edges[state].len())?;
                for &(letter, to) in &graph.edges[state] {
                    let action = letter.map(Action::of);
                    match action {
                        Some(Action::Read(value)) if quietly && value != offered => continue,
                        Some(Action::Read(value)) if !quietly && !self.can_write(&crowd, value) => {
                            waiting.entry(value).or_default().push(state);
                            continue;
                        }
                        Some(Action::Write(_)) if quietly => continue,
                        Some(Action::Write(value)) if !crowd.put(graph.edges.len() + value) => {
                            history.firsts.push((value, state));
                            states.extend(waiting.remove(&value).into_iter().flatten());
                        }
                        _ => {}
                    }
                    if !crowd.put(to.index()) {
                        history.ways.insert(to, Way { before: state, action, quietly });
                        states.push(to);
                    }
                }
                next += 1;
            }
        }
        Ok(crowd)
    }

    fn first_crowd(&self, history: &mut History) -> Result<Crowd, Stop> {
        let mut crowd = Crowd::with_capacity(self.contributor.edges.len() + self.values);
        crowd.insert(Graph::START.index());
        self.grown(&crowd, self.initial, history)
    }

    /// The actions of a run of the leader after which the target is written, by the leader or by a contributor.
    pub(super) fn search(&self, order: Order) -> Result<Option<Vec<Action>>, Stop> {
        let mut crowds = Interner::from_iter([self.first_crowd(&mut History::default())?]);
        let mut growths: Map<(usize, Value), usize> = Map::default();
        let mut best: Map<(State, Option<Value>), Vec<usize>> = Map::default();
        let mut tree = vec![Visit {
            position: Position { state: Graph::START, leader_value: Some(self.initial), crowd: 0 },
            parent: 0,
            action: None,
        }];
        let mut queue = BinaryHeap::from([(0, 0, 0)]);
        while let Some((_, _, at)) = queue.pop() {
            let Visit { position: Position { state, leader_value, mut crowd }, action: last, .. } = tree[at];
            if last == Some(Action::Write(self.target)) || self.can_write(&crowds[crowd], self.target) {
                let back = std::iter::successors(Some(at), |&at| (at != 0).then(|| tree[at].parent));
                return Ok(Some(back.filter_map(|at| tree[at].action).collect::<Vec<_>>().into_iter().rev().collect()));
            }
            let rivals = best.entry((state, leader_value)).or_default();
            self.budget.spend((1 + rivals.len()) * (1 + crowds[0].len() / 256) + self.leader.edges[state].len())?;
            if let Some(&other) = rivals.first().filter(|_| order == Order::Joined) {
                crowd = crowds.insert_full(&crowds[crowd] | &crowds[other]).0;
            }
            if !insert_maximal(rivals, crowd, |&big, &small| crowds[small].is_subset(&crowds[big])) {
                continue;
            }
            for &(letter, to) in &self.leader.edges[state] {
                let action = letter.map(Action::of);
                let position = match action {
                    Some(Action::Write(value)) => {
                        if let Entry::Vacant(new) = growths.entry((crowd, value)) {
                            let grown = self.grown(&crowds[crowd], value, &mut History::default())?;
                            new.insert(crowds.insert_full(grown).0);
                        }
                        Position { state: to, leader_value: Some(value), crowd: growths[&(crowd, value)] }
                    }
                    Some(Action::Read(value))
                        if leader_value != Some(value) && self.can_write(&crowds[crowd], value) =>
                    {
                        Position { state: to, leader_value: None, crowd }
                    }
                    Some(Action::Read(value)) if leader_value != Some(value) => continue,
                    _ => Position { state: to, leader_value, crowd },
                };
                let gain = if order == Order::Shortest { 0 } else { crowds[position.crowd].count_ones(..) };
                queue.push((gain, -(tree.len() as isize), tree.len()));
                tree.push(Visit { position, parent: at, action });
            }
        }
        Ok(None)
    }

    /// For a run that the search has found: the run with its ν's, and a contributor's run for each ν.
    pub(super) fn plan(&self, run: &[Action]) -> Result<(Word, Vec<(Value, Word)>), Stop> {
        let mut history = History::default();
        let mut crowd = self.first_crowd(&mut history)?;
        let mut leader_value = Some(self.initial);
        let mut actions = Vec::new();
        let mut announced = 0;
        let mut needed = Interner::default();
        for action in run.iter().copied().map(Some).chain([None]) {
            if leader_value.is_none_or(|leader_value| action != Some(Action::Read(leader_value))) {
                actions.extend(history.firsts[announced..].iter().map(|first| Action::First(first.0)));
                announced = history.firsts.len();
                leader_value = None;
            }
            match action {
                Some(Action::Write(value)) => {
                    (crowd, leader_value) = (self.grown(&crowd, value, &mut history)?, Some(value))
                }
                Some(Action::Read(value)) if leader_value.is_none() => _ = needed.insert(value),
                _ => {}
            }
            actions.extend(action);
        }
        needed.extend((run.last() != Some(&Action::Write(self.target))).then_some(self.target));
        let writers: Map<Value, State> = history.firsts.into_iter().collect();
        let mut runs: Vec<(Value, Word)> = Vec::new();
        while let Some(&value) = needed.get_index(runs.len()) {
            let mut state = writers[&value];
            let mut word = vec![Action::Write(value).letter()];
            while let Some(&Way { before, action, quietly }) = history.ways.get(&state) {
                self.budget.spend(1)?;
                if let Some(Action::Read(used) | Action::Write(used)) = action.filter(|_| !quietly) {
                    needed.insert(used);
                }
                word.extend(action.map(Action::letter));
                state = before;
            }
            word.reverse();
            runs.push((value, word));
        }
        runs.reverse();
        actions.retain(|action| !matches!(action, Action::First(value) if !needed.contains(value)));
        Ok((actions.into_iter().map(Action::letter).collect(), runs))
    }
}
