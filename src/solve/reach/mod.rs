//! Reachability for one leader and any number of contributors that share a register (La Torre, Muscholl, Walukiewicz).
//!
//! Say that the leader writes `go`, and that a contributor reads `go` and writes `ack`. From then on the crowd can write `ack`
//! whenever that is needed, so a leader that reads `ack` three times needs only three contributors.
//!
//! Once a contributor has written a value, copies of it can write that value at any later time. So all that matters
//! of the contributors is the order in which values are first written, each marked by a letter ν. For one such order,
//! the [`leader`] becomes a language of its writes and the ν's. More writes never hurt a contributor, so it is enough to
//! look at the ideals of that language's closure, and to ask whether one of them supports a [`contributor`]'s run for
//! every ν. An order that no ideal supports has no extension that one does.
//!
//! [`finite`] processes need none of this. A grammar is first replaced by automata above and below it, which settle
//! most systems: more runs can only reach more.

mod contributor;
mod finite;
mod leader;
mod schedule;

use std::collections::VecDeque;

use crate::base::budget::{Budget, Steps, Stop};
use crate::base::error::Error;
use crate::languages::regular::{Alphabet, Atom, Ideal, Letter, Nfa, State};
use crate::languages::scheme::Fit;
use crate::solve::closure::closure_of;
use crate::solve::engine::Engine;
use crate::solve::language::{Language, Prepared};
use contributor::Timeline;
use finite::{Automata, Order};
pub use schedule::{Schedule, Step};

/// A leader and a contributor that communicate through one register.
///
/// The letter `r_V` reads the value V, `w_V` writes it, and any other letter is an internal step. Runs need not finish.
///
/// ```
/// use higman::{Budget, Engine, Registers};
///
/// let leader = "S -> w_go (r_done (w_bad e)).".parse()?;
/// let worker = "S -> r_go (w_done e).".parse()?;
/// let result = Registers::new(&leader, &worker, "idle").reach("bad", Engine::Auto, &Budget::default())?;
/// assert!(result.reachable);
/// assert_eq!(result.schedule.unwrap().contributors, 1);
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Registers<'a> {
    leader: &'a Language,
    contributor: &'a Language,
    initial: &'a str,
}

/// The result of [`Registers::reach`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reachability {
    /// Whether, with some number of contributors, some process writes the target.
    pub reachable: bool,
    /// If so, a run that does it, unless that is too long to write.
    pub schedule: Option<Schedule>,
}

/// A value of the register, by its number.
type Value = usize;

/// The letters of the processes, and of the leader's summary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Read(Value),
    Write(Value),
    /// The letter ν: a contributor writes this value for the first time.
    First(Value),
}

impl Action {
    const PREFIXES: [&'static str; 3] = ["r_", "w_", "first_"];

    fn letter(self) -> Letter {
        Letter::new(match self {
            Self::Read(value) => 3 * value,
            Self::Write(value) => 3 * value + 1,
            Self::First(value) => 3 * value + 2,
        })
    }

    fn of(letter: Letter) -> Self {
        [Self::Read, Self::Write, Self::First][letter.index() % 3](letter.index() / 3)
    }
}

/// The prefixes of both processes without internal steps, over an alphabet of [`Action`]s.
struct System<'a> {
    leader: Prepared,
    contributor: Prepared,
    alphabet: Alphabet,
    initial: Value,
    target: Value,
    engine: Engine,
    budget: &'a Budget,
}

impl<'a> Registers<'a> {
    /// The system whose register starts with the value `initial`. That does not count as written.
    pub fn new(leader: &'a Language, contributor: &'a Language, initial: &'a str) -> Self {
        Self { leader, contributor, initial }
    }

    /// Decides whether some process can write `target`. A schedule has been replayed by the time it is returned.
    pub fn reach(&self, target: &str, engine: Engine, budget: &Budget) -> Result<Reachability, Error> {
        let value = |name: &'a str| Action::PREFIXES[..2].iter().find_map(|prefix| name.strip_prefix(prefix));
        let named = [self.leader, self.contributor].into_iter().flat_map(Language::alphabet).filter_map(value);
        let values = Alphabet::sorted(named.chain([self.initial, target]));
        let mut alphabet = Alphabet::default();
        for (name, prefix) in itertools::iproduct!(values.names(), Action::PREFIXES) {
            alphabet.add(&format!("{prefix}{name}"));
        }
        let process = |language: &'a Language| {
            let images: Vec<Option<Letter>> =
                language.alphabet().into_iter().map(|name| value(name).and(alphabet.find(name))).collect();
            Prepared::new(&language.runs.relabeled(&alphabet, |letter| images[letter]).prefixes(), engine, budget)
        };
        let leader = process(self.leader)?;
        let contributor = process(self.contributor)?;
        let initial = values.require(self.initial)?.index();
        let target = values.require(target)?.index();
        let system = System { leader, contributor, alphabet, initial, target, engine, budget };
        Ok(system.decide()?)
    }
}

impl System<'_> {
    fn values(&self) -> std::ops::Range<Value> {
        0..self.alphabet.len() / Action::PREFIXES.len()
    }

    fn decide(&self) -> Result<Reachability, Stop> {
        let budget = self.budget;
        let unreachable = Reachability { reachable: false, schedule: None };
        let reached = |schedule: &dyn Fn() -> Result<Schedule, Stop>| Reachability {
            reachable: true,
            schedule: budget.evidence(Steps::WITNESS, schedule),
        };
        let by_plan = |automata: &Automata<'_>, run: &[Action]| {
            reached(&|| automata.plan(run).and_then(|(leader, runs)| self.schedule_of(&leader, &runs)))
        };
        if let Some(automata) = self.automata(Fit::Exact)? {
            return Ok(self.run_of(&automata)?.map_or(unreachable, |run| by_plan(&automata, &run)));
        }
        let allowed = Steps::of_round(self.leader.scheme().size() + self.contributor.scheme().size(), 3);
        for fit in [Fit::Above, Fit::Below(1), Fit::Below(3), Fit::Below(8)] {
            let search = || self.automata(fit)?.map(|automata| Ok((self.run_of(&automata)?, automata))).transpose();
            match budget.once(allowed, search)?.flatten() {
                Some((None, _)) if fit == Fit::Above => return Ok(unreachable),
                Some((Some(run), automata)) if fit != Fit::Above => return Ok(by_plan(&automata, &run)),
                _ => {}
            }
        }
        Ok(self.search()?.map_or(unreachable, |(order, ideal)| reached(&|| self.schedule(&order, &ideal))))
    }

    /// Both processes as automata. The reference engine has none.
    fn automata(&self, fit: Fit) -> Result<Option<Automata<'_>>, Stop> {
        let Self { initial, target, budget, .. } = *self;
        let Some(leader) = self.leader.automaton(fit, budget)? else { return Ok(None) };
        let contributor = self.contributor.automaton(fit, budget)?;
        Ok(contributor.map(|contributor| Automata {
            leader,
            contributor,
            values: self.values().len(),
            initial,
            target,
            budget,
        }))
    }

    /// A run of the leader that leads to the target, and a short one if that is found quickly.
    fn run_of(&self, automata: &Automata<'_>) -> Result<Option<Vec<Action>>, Stop> {
        self.budget.pass("finite reach", automata.leader.size() + automata.contributor.size(), || {
            if automata.search(Order::Joined)?.is_none() {
                return Ok(None);
            }
            let shortest = self.budget.once(Steps::SHORT_SEARCH, || automata.search(Order::Shortest))?;
            shortest.map_or_else(|| automata.search(Order::Greedy), Ok)
        })
    }

    /// An order of first writes, and an ideal that supports them and holds a write of the target.
    fn search(&self) -> Result<Option<(Vec<Value>, Ideal)>, Stop> {
        let shortcuts = self.engine == Engine::Auto;
        let candidates = if shortcuts { self.possible_first_writes()? } else { Some(self.values().collect()) };
        let Some(candidates) = candidates else { return Ok(None) };
        let mut orders = VecDeque::from([Vec::new()]);
        while let Some(mut order) = orders.pop_front() {
            // Right after a ν the leader has lost its own value anyway, so a ν that needs nothing of it can only help.
            while shortcuts && let Some(value) = self.free_value(&order, &candidates)? {
                order.push(value);
            }
            let summary = self.leader.transduced(&leader::summary(self, &order, false), self.budget)?;
            let closure = closure_of(&summary.into_form(), self.engine, self.budget, &mut |_| {}).exact()?;
            let mut next: Vec<Value> = Vec::new();
            for ideal in closure.dag.ideals(closure.root, self.budget)? {
                let timeline = Timeline::new(self.initial, ideal.atoms());
                if !self.supports_all(&timeline, &order)? {
                    continue;
                }
                if ideal.atoms().iter().any(|atom| atom.letters().contains(&Action::Write(self.target).letter())) {
                    return Ok(Some((order, ideal)));
                }
                for &value in candidates.iter().filter(|value| !order.contains(value)) {
                    if !next.contains(&value) && self.supports(&timeline, value)? {
                        next.push(value);
                    }
                }
                if next.contains(&self.target) {
                    order.push(self.target);
                    let last = Atom::Optional(Action::First(self.target).letter());
                    return Ok(Some((order, ideal.atoms().iter().cloned().chain([last]).collect())));
                }
            }
            orders.extend(next.into_iter().map(|value| [&order[..], &[value]].concat()));
        }
        Ok(None)
    }

    fn supports(&self, timeline: &Timeline, value: Value) -> Result<bool, Stop> {
        self.contributor.meets(&timeline.runs_ending_in(value, self.values()), self.budget)
    }

    fn supports_all(&self, timeline: &Timeline, order: &[Value]) -> Result<bool, Stop> {
        for &value in order {
            if !self.supports(timeline, value)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// After at least one ν: a value other than the target that a contributor can write without the leader's help.
    fn free_value(&self, order: &[Value], candidates: &[Value]) -> Result<Option<Value>, Stop> {
        let firsts: Vec<Atom> = order.iter().map(|&value| Atom::Optional(Action::First(value).letter())).collect();
        let timeline = Timeline::new(self.initial, &firsts);
        for &value in
            candidates.iter().filter(|value| !order.is_empty() && !order.contains(value) && **value != self.target)
        {
            if self.supports(&timeline, value)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    /// The values that contributors could write if any value once written could be read at any time, or `None` if not
    /// even then is the target written.
    fn possible_first_writes(&self) -> Result<Option<Vec<Value>>, Stop> {
        let mut written: [Vec<Value>; 2] = Default::default();
        loop {
            let before = written.clone();
            for (side, value) in itertools::iproduct!(0..2, self.values()) {
                let mut runs = Nfa::default();
                let going: State = runs.add_state(false);
                let done: State = runs.add_state(true);
                let reads = written.iter().flatten().chain([&self.initial]).map(|&value| Action::Read(value));
                reads
                    .chain(self.values().map(Action::Write))
                    .for_each(|action| runs.add_edge(going, action.letter(), going));
                runs.add_edge(going, Action::Write(value).letter(), done);
                if !written[side].contains(&value)
                    && [&self.leader, &self.contributor][side].meets(&runs, self.budget)?
                {
                    written[side].push(value);
                }
            }
            if written == before {
                let possible = written.iter().flatten().any(|&value| value == self.target);
                let [_, by_contributors] = written;
                return Ok(possible.then_some(by_contributors));
            }
        }
    }
}
