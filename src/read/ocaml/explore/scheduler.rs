//! The event loop of an asynchronous program.
//!
//! A *global state* is the contents of the cells that outlive a task. A *kind* of task is a function that is posted, with the
//! values that it holds. Each kind is run in each state, whether or not it can be pending there: the Petri net knows that.
//!
//! Take `let on = ref false  let rec flip () = on := not !on; post flip`. The items end in the state `false`. There `flip` ends in
//! `true`, so it is run in that state too. A task gets only the cells that it can reach, so one block serves all states that agree
//! on those.

use itertools::Itertools;

use super::collections::{Below, Kind};
use super::growth::CurbRule;
use super::precision::GrowthLimit;
use super::steps::{Ended, Frame};
use super::{Activation, BlockId, End, Explorer, Passed};
use crate::base::support::{Interner, Map};
use crate::read::ocaml::core::Tag;
use crate::read::ocaml::values::{CodeId, Name, Node, Value};

/// A function that is posted with more nesting or in more variants than this becomes "any that was posted".
const KINDS: GrowthLimit = GrowthLimit { rises: 4, variants: 1024 };

/// The name of a task shows its arguments to this depth, if they have no more fields than this.
const SHOWN_DEPTH: usize = 2;
const SHOWN_FIELDS: usize = 4;

/// What the event loop can do.
#[derive(Default)]
pub(in crate::read::ocaml) struct Schedules {
    /// The function of each kind, if it has one function, and its arguments as text.
    pub(in crate::read::ocaml) kinds: Vec<(Option<CodeId>, String)>,
    /// The first runs the top-level items.
    pub(in crate::read::ocaml) dispatches: Vec<Dispatch>,
    pub(in crate::read::ocaml) states: usize,
}

/// A task that is run in a state. State 0 is that before the items, and they are no kind.
pub(in crate::read::ocaml) struct Dispatch {
    pub(in crate::read::ocaml) state: usize,
    pub(in crate::read::ocaml) kind: Option<usize>,
    pub(in crate::read::ocaml) block: BlockId,
    /// The state after each outcome of the block.
    pub(in crate::read::ocaml) ends: Vec<usize>,
    /// The cells that the task cannot reach.
    rest: Value,
}

#[derive(Default)]
pub(super) struct Scheduler {
    states: Interner<Value>,
    kinds: Interner<Value>,
    /// The dispatches that start at each block.
    starting: Map<BlockId, Vec<usize>>,
    /// For each state, how many kinds have been run in it.
    tried: Vec<usize>,
    /// The cells that a task may use. They are kept even where nothing else needs them.
    pub(super) lasting: Value,
}

impl Explorer<'_> {
    pub(super) fn start_loop(&mut self, items: BlockId) {
        let known = self.findings.lasting.iter();
        self.scheduler.lasting = known.fold(Value::EMPTY, |cells, &cell| self.values.insert(cells, cell, Value::EMPTY));
        self.dispatch(Dispatch { state: 0, kind: None, block: items, ends: Vec::new(), rest: Value::EMPTY });
    }

    /// From now on, some cells are kept for tasks. Says whether one of them was not so far.
    pub(super) fn keep_for_tasks(&mut self, cells: Value) -> bool {
        let new = self.values.without(cells, self.scheduler.lasting);
        self.findings.lasting.extend(self.values.entries(new).into_iter().map(|entry| entry.0));
        self.scheduler.lasting = self.values.union(self.scheduler.lasting, new);
        new != Value::EMPTY
    }

    pub(super) fn post(&mut self, frame: &Frame, function: Value) {
        let mut function = self.without_holes(function);
        if let Node::Closure(code, _) = *self.values.node(self.spine(function).0) {
            let all = self.position(Name::ROOT, frame.point);
            let name = self.position(Name::ROOT, self.flow.codes[code].entry);
            let name = self.name(name, Below::Passed(false));
            if !self.scheduler.kinds.contains(&function) && self.overflows(None, name, function, function, KINDS) {
                let all = self.name(all, Below::Members);
                function = self.collect(all, Kind::Function, function);
            }
        }
        // A block that was explored earlier may have dropped such a cell.
        self.has_learnt |= self.keep_for_tasks(self.values.cells(function));
        let (kind, is_new) = self.scheduler.kinds.insert_full(function);
        if is_new {
            let (head, arguments) = self.spine(function);
            let code = if let Node::Closure(code, _) = *self.values.node(head) { Some(code) } else { None };
            let arguments =
                arguments.into_iter().map(|argument| format!(" {}", self.shown(argument, SHOWN_DEPTH))).collect();
            self.graph.schedules.kinds.push((code, arguments));
        }
        self.mark(frame, Passed::Post(kind));
    }

    /// A small value as in OCaml, and any other as `_`.
    fn shown(&self, value: Value, depth: usize) -> String {
        match self.values.node(value) {
            Node::Integer(number @ 0..) => number.to_string(),
            Node::Integer(number) => format!("({number})"),
            Node::Text(text) => format!("{:?}", self.core.shown(*text)),
            Node::Data(tag, fields) if fields.is_empty() || depth > 0 && fields.len() <= SHOWN_FIELDS => {
                let layout = &self.core.layouts[*tag];
                let parts = fields.iter().map(|&field| self.shown(field, depth - 1)).join(", ");
                match (self.core.shown(layout.name), fields.len()) {
                    (name, 0) if *tag != Tag::TUPLE => name.into_owned(),
                    (name, 1) if name.starts_with(char::is_uppercase) => format!("({name} {parts})"),
                    (name, 2..) if name.starts_with(char::is_uppercase) => format!("({name} ({parts}))"),
                    _ if *tag == Tag::TUPLE || layout.is_alone() => format!("({parts})"),
                    _ => "_".to_owned(),
                }
            }
            Node::Closure(code, _) if self.flow.codes[*code].name != "fun" => self.flow.codes[*code].name.clone(),
            _ => "_".to_owned(),
        }
    }

    /// The end of the items or of a task. Its outcome is the state, in which no function is a hole any more.
    pub(super) fn rest(&mut self, frame: &Frame) -> Ended {
        let roots = self.needed_with(frame, Value::EMPTY);
        let state = self.reachable(frame.state, roots).0;
        let outcome = [Value::EMPTY, self.without_holes(state), Value::EMPTY];
        let outcome = self.values.data(Tag::TUPLE, &outcome);
        self.graph.blocks[frame.block].end = End::Leave(Vec::new());
        self.add_outcome(frame.block, outcome);
        Ended
    }

    /// Runs each kind in each state where it has not been run. Says whether there was such a pair.
    pub(super) fn dispatch_more(&mut self) -> bool {
        let before = self.graph.schedules.dispatches.len();
        let code = self.flow.task;
        let call = Activation { code, context: 0, lineage: Value::EMPTY, family: Name::ROOT };
        let entry = self.flow.codes[code].entry;
        let parameter = self.flow.codes[code].parameters[0];
        for state in 0..self.scheduler.states.len() {
            for kind in std::mem::replace(&mut self.scheduler.tried[state], self.scheduler.kinds.len())
                ..self.scheduler.kinds.len()
            {
                let function = self.scheduler.kinds[kind];
                let whole = self.scheduler.states[state];
                let (part, cells) = self.reachable(whole, self.values.cells(function));
                let variables = self.values.insert(Value::EMPTY, parameter.0, function);
                let frame = self.values.data(Tag::TUPLE, &[variables, part, cells]);
                let block = self.block(entry, frame, call).block;
                let rest = self.values.without(whole, cells);
                self.dispatch(Dispatch { state: 1 + state, kind: Some(kind), block, ends: Vec::new(), rest });
                if self.is_spent() {
                    return true;
                }
            }
        }
        self.graph.schedules.dispatches.len() > before
    }

    fn dispatch(&mut self, dispatch: Dispatch) {
        let number = self.graph.schedules.dispatches.len();
        self.work += 4;
        self.scheduler.starting.entry(dispatch.block).or_default().push(number);
        self.graph.schedules.dispatches.push(dispatch);
        self.follow(number);
    }

    /// A block has new outcomes. If tasks start at it, those lead to states.
    pub(super) fn follow_all(&mut self, block: BlockId) {
        for at in 0..self.scheduler.starting.get(&block).map_or(0, Vec::len) {
            self.follow(self.scheduler.starting[&block][at]);
        }
    }

    fn follow(&mut self, number: usize) {
        while let Dispatch { block, ref ends, rest, .. } = self.graph.schedules.dispatches[number]
            && let Some(&outcome) = self.graph.blocks[block].outcomes.get_index(ends.len())
        {
            let state = self.rejoined(self.values.tuple::<3>(outcome)[1], rest);
            let mut state = self.reachable(state, self.scheduler.lasting).0;
            if !self.scheduler.states.contains(&state) {
                state = self.finite(state);
            }
            let state = self.scheduler.states.insert_full(state).0;
            self.scheduler.tried.resize(self.scheduler.states.len(), 0);
            self.graph.schedules.states = self.scheduler.states.len();
            self.graph.schedules.dispatches[number].ends.push(1 + state);
        }
    }

    /// A state that covers this one. The loop is a recursion, so what grows in it is curbed, and too many variants are widened.
    fn finite(&mut self, state: Value) -> Value {
        let code = self.flow.task;
        let triple = self.values.data(Tag::TUPLE, &[Value::EMPTY, state, Value::EMPTY]);
        let name = self.name(Name::ROOT, Below::Code(code));
        let first = *self.firsts.entry(name).or_insert(triple);
        let triple = self.curbed(first, triple, name, CurbRule { is_recursive: true, ..CurbRule::default() });
        let triple = self.widened(code, self.flow.codes[code].entry, triple);
        self.values.tuple::<3>(triple)[1]
    }
}
