//! Runs a program on every choice at once, and keeps the finite graph of what it meets.
//!
//! ```ocaml
//! let toss () = if Random.bool () then (print_string "h"; true) else false
//! let () = if toss () then print_string "won"
//! ```
//!
//! Here the call of `toss` forks, and has the outcomes `true` and `false`. Its caller goes on once with each, so its `if` tests a
//! known value. No block holds both, and `won` never comes without `h`.
//!
//! A [`Block`] is a point of the program with the values of its live variables and cells. It runs up to the next call,
//! choice or return, and knows its *outcomes*: each way in which its function can end from there. A call goes on once for
//! each outcome of the callee. So data is evaluated away, and what is left is a scheme with one continuation for each
//! outcome.
//!
//! Three things keep the graph finite.
//!
//! - A function that grows in a recursion becomes a [hole](holes), which the scheme passes around. That is exact.
//! - Data that grows, or that has too many variants, becomes [any one of a collection](collections). That adds runs.
//! - A cell of which several can be live at once [holds all that is ever written to it](cells). That adds runs too.
//!
//! A test of an unknown value is [remembered](refinement), so that the next one agrees with it.
//!
//! Runs are added only where a block forks on what it does not know, and each such fork is marked. A block that meets a
//! value of the wrong kind, or a cell that does not exist, has no successor: no real run gets there. Where the checker does
//! not know a type, it says so in the step, and no value is of the wrong kind.

mod calls;
mod cells;
mod collections;
mod comparison;
mod growth;
mod holes;
mod precision;
mod refinement;
mod returning;
mod scheduler;
mod steps;
mod switch;

use std::cell::Cell;
use std::collections::VecDeque;

use super::core::{Assumption, Core, Guess, Tag, Text};
use super::flow::{Flow, Point};
use super::values::{CodeId, Name, Source, Value, Values};
use crate::base::budget::Budget;
use crate::base::error::Span;
use crate::base::support::{Interner, Map, OrderedMap, Set, id};
pub(super) use cells::Findings;
use collections::Collection;
use growth::{BlocksAtPoint, History};
use holes::Numbered;
pub(super) use holes::Origin;
pub(super) use precision::{LEVELS, Precision};
use scheduler::Scheduler;
pub(super) use scheduler::Schedules;
use steps::Frame;

id! {
    /// A block.
    BlockId
}

/// Callbacks that wrap callbacks can double the combinations of functions at each layer, without any recursion. Past this many
/// combinations, and one more for each step of the program, every function that varies becomes a hole.
const MAX_COMBINATIONS: usize = 8_000;

/// What a run passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Passed {
    Event(Text),
    Raise,
    /// A call of a helper that starts with the event at this place.
    Call(Span),
    Guess(Guess),
    /// A post of a task of this kind, and the end of a task with the outcome of this number.
    Post(usize),
    Rest(usize),
}

pub(super) type Mark = (Passed, Span);

/// A jump, with the functions for the holes of its block.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub(super) block: BlockId,
    pub(super) holes: Vec<Source>,
}

pub(super) enum End {
    Halt,
    /// Any one edge. With several, the fork may be a guess.
    Fork(Vec<Edge>, Option<Guess>),
    /// The first outcome of the block, with the functions for its holes.
    Leave(Vec<Source>),
    /// A call of a block, or of a hole at one of its entries. For each outcome in turn, it has the collections of the
    /// holes in it, and the edge at which it goes on.
    Call {
        hole: Option<Source>,
        callee: Edge,
        resumed: Vec<(Vec<Name>, Edge)>,
    },
    /// Not a rule: one way in which the holes of a collection are called, with an edge for each member.
    Entry(Vec<Edge>),
}

pub(super) struct Block {
    pub(super) point: Point,
    /// The collection of each hole.
    pub(super) holes: Vec<Name>,
    pub(super) marks: Vec<Mark>,
    /// The place of its last step.
    pub(super) span: Span,
    pub(super) end: End,
    /// Triples of a value, the state that outlives the function, and whether the value is raised.
    pub(super) outcomes: Interner<Value>,
    pub(super) call: Activation,
    /// Its variables, its state and the cells that its callers need.
    frame: Value,
    /// Where it stopped to wait for the outcomes of a call, or for the members of a collection.
    waiting: Option<Box<Frame>>,
    /// The blocks that have all its outcomes, and those that call it.
    heirs: Vec<BlockId>,
    callers: Vec<BlockId>,
}

/// The call of a function within which a block was first met.
#[derive(Clone, Copy)]
pub(super) struct Activation {
    pub(super) code: CodeId,
    /// The caller, if the function makes cells, or the collection for which it answers. Blocks differ by this.
    context: u32,
    /// For each function that is running, the outermost of its blocks.
    lineage: Value,
    /// The name under which one recursion collects values.
    family: Name,
}

impl Activation {
    /// The collection for which it answers.
    pub(super) fn collection(self) -> Name {
        Name(self.context)
    }
}

/// What tells two blocks apart.
#[derive(PartialEq, Eq, Hash)]
struct BlockKey {
    point: Point,
    context: u32,
    frame: Value,
}

/// A value that is handed to an unknown function.
#[derive(PartialEq, Eq, Hash)]
struct Escape {
    value: Value,
    /// The name of that function, if it has one.
    function: Option<Text>,
    point: Point,
}

enum Task {
    Run(BlockId),
    /// A block has a new outcome.
    Spread(BlockId, Value),
    /// The callee of a block has outcomes that it has not seen.
    Resume(BlockId),
    /// A block looks at a value, which may be this member of a collection.
    Resolve(BlockId, Value),
    /// An entry, and the collection with members that it has not seen.
    Answer(BlockId, Name),
}

pub(super) struct Graph {
    /// Whether another exploration, which foresees its holes, would give a plainer one.
    pub(super) has_late_holes: bool,
    /// Whether it has a guess. It is then worth less work to stay at one level of precision.
    pub(super) has_guessed: bool,
    pub(super) blocks: Vec<Block>,
    pub(super) origins: Interner<Origin>,
    /// The entries of each collection that is used for holes.
    pub(super) entries: Map<Name, Vec<BlockId>>,
    /// The assumptions that runs get to, each with the first of its places.
    pub(super) assumed: OrderedMap<Assumption, Span>,
    /// The first place at which a value that is unknown is called.
    pub(super) unknown_call: Option<Span>,
    pub(super) schedules: Schedules,
}

/// How an exploration ended.
pub(super) enum Explored {
    Whole(Box<Graph>),
    /// It has learnt something about cells that it had to know from the start.
    Again,
    TooLarge,
    /// A function of the program reaches the unknown function of this name.
    Escaped(Option<Text>, Span),
    /// A run gets to the refusal of this number.
    Refused(usize),
}

pub(super) struct Explorer<'a> {
    core: &'a Core,
    flow: &'a Flow,
    values: Values,
    precision: &'a Precision,
    /// The integers up to this size are exact.
    ints: i64,
    findings: &'a mut Findings,
    has_learnt: bool,
    /// The first refusal that a run has got to.
    refusal: Option<usize>,
    graph: Graph,
    scheduler: Scheduler,
    known: Map<BlockKey, BlockId>,
    tasks: VecDeque<Task>,
    names: Interner<(Name, u64)>,
    /// For each name, a hash that is the same in every exploration.
    keys: Vec<u64>,
    collections: Map<Name, Collection>,
    histories: Map<(Option<BlockId>, Name), History>,
    variants: Map<(Point, Option<u32>), BlocksAtPoint>,
    /// The first arguments and the first outcome of each collection of holes, and the first frame of each function.
    firsts: Map<Name, Value>,
    /// The values that unknown functions get, and those that are compared without an answer.
    escapes: Interner<Escape>,
    compared: Interner<(Value, Point)>,
    /// The results of the entry that seem not to hold the followed resource, each with its state.
    results: Vec<(Value, Value)>,
    work: usize,
    /// For each step, whether a run has got to it, and the number of those.
    is_reached: Vec<bool>,
    steps_reached: usize,
    /// The outcomes that have been left as they were.
    exact_outcomes: Set<(Point, Value)>,
    /// The values that it started with.
    given: usize,
    budget: &'a Budget,
    /// The work that the budget has been told of.
    reported: Cell<usize>,
}

impl<'a> Explorer<'a> {
    pub(super) fn new(
        core: &'a Core,
        flow: &'a Flow,
        values: &Values,
        precision: &'a Precision,
        ints: u32,
        findings: &'a mut Findings,
        budget: &'a Budget,
    ) -> Self {
        Self {
            core,
            flow,
            values: values.clone(),
            precision,
            ints: ints.into(),
            findings,
            has_learnt: false,
            refusal: None,
            graph: Graph {
                has_late_holes: false,
                has_guessed: false,
                blocks: Vec::new(),
                origins: Interner::default(),
                entries: Map::default(),
                assumed: OrderedMap::default(),
                unknown_call: None,
                schedules: Schedules::default(),
            },
            scheduler: Scheduler::default(),
            known: Map::default(),
            tasks: VecDeque::new(),
            names: [(Name::ROOT, 0)].into_iter().collect(),
            keys: vec![0],
            collections: Map::default(),
            histories: Map::default(),
            variants: Map::default(),
            firsts: Map::default(),
            escapes: Interner::default(),
            compared: Interner::default(),
            results: Vec::new(),
            work: 0,
            is_reached: vec![false; flow.steps.len()],
            steps_reached: 0,
            exact_outcomes: Set::default(),
            given: values.size(),
            budget,
            reported: Cell::new(0),
        }
    }

    pub(super) fn explore(mut self) -> Explored {
        let call = Activation { code: self.flow.start, context: 0, lineage: Value::EMPTY, family: Name::ROOT };
        let frame = self.values.data(Tag::TUPLE, &[Value::EMPTY; 3]);
        let items = self.block(self.flow.codes[call.code].entry, frame, call).block;
        if self.core.has_tasks {
            self.start_loop(items);
        }
        while !self.tasks.is_empty() || self.core.has_tasks && self.dispatch_more() {
            self.work += 1;
            match self.tasks.pop_front() {
                None => {}
                Some(Task::Run(block)) => self.run(block),
                Some(Task::Spread(block, outcome)) => self.spread(block, outcome),
                Some(Task::Resume(block)) => self.resume(block),
                Some(Task::Resolve(block, member)) => self.resolve(block, member),
                Some(Task::Answer(entry, name)) => self.answer(entry, name),
            }
            if self.variants.len() > MAX_COMBINATIONS + self.flow.steps.len()
                && !std::mem::replace(&mut self.findings.holes.are_everywhere, true)
            {
                return Explored::Again;
            }
            if self.is_spent() {
                return Explored::TooLarge;
            }
            if let Some(number) = self.refusal.filter(|_| !self.has_learnt) {
                return Explored::Refused(number);
            }
        }
        match (self.review(), self.has_learnt) {
            (_, true) => Explored::Again,
            (Some((name, point)), _) => Explored::Escaped(name, self.flow.spans[point]),
            (None, _) => {
                self.graph.entries = self
                    .collections
                    .into_iter()
                    .map(|(name, collection)| (name, collection.entries.into_values().collect()))
                    .collect();
                Explored::Whole(Box::new(self.graph))
            }
        }
    }

    /// Once this holds, nothing that is computed is used.
    fn is_spent(&self) -> bool {
        let work = self.work + self.values.size() - self.given;
        let is_stopped = self.budget.spend(work.saturating_sub(self.reported.replace(work))).is_err();
        is_stopped || work > self.precision.allowance(self.steps_reached, &self.graph)
    }

    fn push(&mut self, point: Point, frame: Value, holes: Vec<Name>, call: Activation, end: End) -> BlockId {
        let marks = Vec::new();
        let span = self.flow.spans[point];
        let outcomes = Interner::default();
        self.work += 4;
        self.graph.blocks.push(Block {
            point,
            holes,
            marks,
            span,
            end,
            outcomes,
            call,
            frame,
            waiting: None,
            heirs: Vec::new(),
            callers: Vec::new(),
        });
        BlockId::new(self.graph.blocks.len() - 1)
    }

    /// The edge to the block of a frame, just as it is.
    fn block(&mut self, point: Point, frame: Value, call: Activation) -> Edge {
        let Numbered { value: frame, names, holes } = self.numbered(frame);
        if let Some(&block) = self.known.get(&BlockKey { point, context: call.context, frame }) {
            return Edge { block, holes };
        }
        let block = self.push(point, frame, names, call, End::Fork(Vec::new(), None));
        self.known.insert(BlockKey { point, context: call.context, frame }, block);
        self.tasks.push_back(Task::Run(block));
        Edge { block, holes }
    }

    fn is_known(&mut self, point: Point, frame: Value, call: Activation) -> bool {
        let frame = self.numbered(frame).value;
        self.known.contains_key(&BlockKey { point, context: call.context, frame })
    }

    /// The edge to a block that covers a frame.
    fn enter(&mut self, point: Point, frame: Value, call: Activation) -> Edge {
        let frame = if self.is_known(point, frame, call) { frame } else { self.widened(call.code, point, frame) };
        self.block(point, frame, call)
    }

    fn add_outcome(&mut self, block: BlockId, outcome: Value) {
        self.work += 1;
        if self.graph.blocks[block].outcomes.insert(outcome) {
            self.tasks.push_back(Task::Spread(block, outcome));
        }
    }

    fn spread(&mut self, block: BlockId, outcome: Value) {
        for at in 0..self.graph.blocks[block].heirs.len() {
            self.add_outcome(self.graph.blocks[block].heirs[at], outcome);
        }
        self.follow_all(block);
        self.tasks.extend(self.graph.blocks[block].callers.iter().map(|&caller| Task::Resume(caller)));
    }

    /// Gives a block all outcomes that another has or will have.
    fn inherit(&mut self, heir: BlockId, from: BlockId) {
        self.graph.blocks[from].heirs.push(heir);
        for at in 0..self.graph.blocks[from].outcomes.len() {
            self.add_outcome(heir, self.graph.blocks[from].outcomes[at]);
        }
    }
}
