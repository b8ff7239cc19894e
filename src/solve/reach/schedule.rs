//! From an ideal that supports the target to a run with a concrete number of contributors.
//!
//! If the leader reads `ack` twice, with a write of its own in between, two contributors are brought to just before
//! `w_ack`. Each read gets one of them.
//!
//! The contributors for one value form a *crew* that moves in step, and stops just before writing that value. Each
//! time someone needs the value, one of them writes it. Between two writes of the leader, the crews first read the
//! leader's value, then the leader does its own reads, and only then do the crews disturb the register.

use std::collections::VecDeque;

use super::contributor::{Place, Timeline};
use super::{Action, System, Value, leader};
use crate::base::budget::Stop;
use crate::languages::regular::{Ideal, Letter, Nfa, Word};

/// A run of the whole system that ends in writing the target. Internal steps are left out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Schedule {
    /// The number of contributors that take part.
    pub contributors: usize,
    /// The reads and writes, in order.
    pub steps: Vec<Step>,
}

/// One read or write in a [`Schedule`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// 0 for the leader; contributors count from 1.
    pub process: usize,
    /// The letter: `r_V` or `w_V`.
    pub action: String,
}

/// A schedule has at most this many steps.
const LONGEST: usize = 1 << 22;

#[derive(Clone, Copy)]
enum Event {
    Leader(Action),
    /// Every member of a value's crew does this.
    Crew(Value, Action),
    /// One member of a value's crew writes it.
    Supply(Value),
}

/// Events under construction, and the register after them.
struct Script {
    events: Vec<Event>,
    register: Value,
}

impl Script {
    fn push(&mut self, event: Event) {
        match event {
            Event::Leader(Action::Read(value)) | Event::Crew(_, Action::Read(value)) if value != self.register => {
                self.push(Event::Supply(value))
            }
            Event::Leader(Action::Write(value)) | Event::Crew(_, Action::Write(value)) | Event::Supply(value) => {
                self.register = value
            }
            _ => {}
        }
        self.events.push(event);
    }
}

impl System<'_> {
    pub(super) fn schedule(&self, order: &[Value], ideal: &Ideal) -> Result<Schedule, Stop> {
        let timeline = Timeline::new(self.initial, ideal.atoms());
        let mut runs: Vec<(Value, Word)> = Vec::new();
        for &value in order {
            let run = self.contributor.find(&timeline.runs_ending_in(value, self.values()), self.budget)?;
            runs.push((value, run.expect("the ideal supports the value")));
        }
        let leader = self.leader_run(order, ideal, &runs)?;
        self.schedule_of(&leader, &runs)
    }

    /// The schedule for a run of the leader with its ν's, and a contributor's run for each of those.
    pub(super) fn schedule_of(&self, leader: &[Letter], runs: &[(Value, Word)]) -> Result<Schedule, Stop> {
        let steps = self.expand(&self.interleave(leader, runs))?;
        assert!(self.replays(&steps)?, "a schedule is a run of the system");
        let contributors = steps.iter().map(|&(process, _)| process).max().unwrap_or(0);
        let step = |(process, action): (usize, Action)| Step {
            process,
            action: self.alphabet.name(action.letter()).to_owned(),
        };
        Ok(Schedule { contributors, steps: steps.into_iter().map(step).collect() })
    }

    /// A run of the leader, with its ν's, that has the writes which the contributors' runs need. It ends at the target.
    fn leader_run(&self, order: &[Value], ideal: &Ideal, runs: &[(Value, Word)]) -> Result<Word, Stop> {
        let pumped = ideal.pumped(runs.iter().map(|(_, run)| run.len()).max().unwrap_or(1));
        self.budget.spend(pumped.len())?;
        let timeline = Timeline::new(self.initial, Ideal::of_word(&pumped).atoms());
        let is_goal =
            |letter: &Letter| [Action::Write(self.target), Action::First(self.target)].contains(&Action::of(*letter));
        let goal = pumped.iter().position(is_goal).expect("the ideal holds the target");
        let mut needed: Vec<bool> =
            pumped.iter().map(|&letter| matches!(Action::of(letter), Action::First(_))).collect();
        needed[goal] = true;
        for (_, place) in runs.iter().flat_map(|(value, run)| timeline.follow(run, *value)) {
            if place.holding.is_some() && place.passed > 1 {
                needed[place.passed - 2] = true;
            }
        }
        let subword: Word =
            pumped.iter().zip(needed).filter_map(|(&letter, needed)| needed.then_some(letter)).collect();
        let leader = self.leader.transduced(&leader::summary(self, order, true), self.budget)?;
        Ok(leader.find_above(&subword, self.budget)?.expect("the ideal lies in the closure"))
    }

    fn interleave(&self, leader: &[Letter], runs: &[(Value, Word)]) -> Vec<Event> {
        let writes: Word =
            leader.iter().copied().filter(|&letter| !matches!(Action::of(letter), Action::Read(_))).collect();
        let timeline = Timeline::new(self.initial, Ideal::of_word(&writes).atoms());
        let mut crews: Vec<(Value, VecDeque<(Action, Place)>)> =
            runs.iter().map(|(value, run)| (*value, timeline.follow(run, *value).into())).collect();
        let mut script = Script { events: Vec::new(), register: self.initial };
        let mut advance = |script: &mut Script, passed: usize, quietly: bool| {
            for (value, steps) in &mut crews {
                while let Some(&(action, _)) =
                    steps.front().filter(|(_, place)| place.passed <= passed && (place.holding.is_some() || !quietly))
                {
                    script.push(Event::Crew(*value, action));
                    steps.pop_front();
                }
            }
        };
        let mut passed = 1;
        advance(&mut script, passed, true);
        for action in leader.iter().map(|&letter| Action::of(letter)) {
            if !matches!(action, Action::Read(_)) {
                advance(&mut script, passed, false);
                passed += 1;
            }
            match action {
                Action::First(value) if value == self.target => script.push(Event::Supply(value)),
                Action::First(_) => continue,
                _ => script.push(Event::Leader(action)),
            }
            if action == Action::Write(self.target) || action == Action::First(self.target) {
                break;
            }
            advance(&mut script, passed, true);
        }
        script.events
    }

    /// Gives each crew as many members as it has to supply, and at least one if it writes on its way.
    fn expand(&self, events: &[Event]) -> Result<Vec<(usize, Action)>, Stop> {
        let mut sizes = vec![0; self.values().len()];
        let mut writes = vec![false; self.values().len()];
        for event in events {
            match *event {
                Event::Supply(value) => sizes[value] += 1,
                Event::Crew(value, Action::Write(_)) => writes[value] = true,
                _ => {}
            }
        }
        let mut next = 1;
        let mut members = |(size, writes): (usize, bool)| {
            let first = next;
            next += size.max(usize::from(writes));
            first..next
        };
        let mut crews: Vec<std::ops::Range<usize>> = sizes.into_iter().zip(writes).map(&mut members).collect();
        let mut steps = Vec::new();
        for event in events {
            match *event {
                _ if steps.len() > LONGEST => {
                    return Err(Stop::TooLarge("the schedule has more than four million steps"));
                }
                Event::Leader(action) => steps.push((0, action)),
                Event::Crew(value, action) => steps.extend(crews[value].clone().map(|member| (member, action))),
                Event::Supply(value) => steps.extend(crews[value].next().map(|member| (member, Action::Write(value)))),
            }
        }
        Ok(steps)
    }

    /// The plain simulator: every read sees the register, every process follows its own program, the target comes last.
    fn replays(&self, steps: &[(usize, Action)]) -> Result<bool, Stop> {
        let mut register = self.initial;
        let mut runs = Vec::<Word>::new();
        for &(process, action) in steps {
            match action {
                Action::Write(value) => register = value,
                Action::Read(value) if value == register => {}
                _ => return Ok(false),
            }
            runs.resize(runs.len().max(process + 1), Word::new());
            runs[process].push(action.letter());
        }
        for (process, run) in runs.iter().enumerate().filter(|&(process, run)| process < 2 || *run != runs[process - 1])
        {
            if !if process == 0 { &self.leader } else { &self.contributor }.meets(&Nfa::of_word(run), self.budget)? {
                return Ok(false);
            }
        }
        Ok(steps.last().is_some_and(|&(_, action)| action == Action::Write(self.target)))
    }
}
