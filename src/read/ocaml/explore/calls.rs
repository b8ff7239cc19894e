//! Calls and returns.
//!
//! A callee gets the part of the state that it can reach, and gives back the part of that which its caller needs. The
//! rest waits with the caller, so one block serves callers that differ elsewhere.

use super::growth::CurbRule;
use super::holes::Numbered;
use super::steps::{Ended, Frame};
use super::{Activation, BlockId, Edge, End, Escape, Explorer, Passed, Task};
use crate::read::ocaml::core::{Tag, Var};
use crate::read::ocaml::flow::{Step, Target};
use crate::read::ocaml::values::{CodeId, Node, Source, Value};

/// Among the cells that the callers of a function need, this number says that one of them has a handler around its call.
const HANDLER: u32 = 1 << 30;

impl Explorer<'_> {
    /// A function without the arguments that it has got so far, and those.
    pub(super) fn spine(&self, mut function: Value) -> (Value, Vec<Value>) {
        let mut arguments = Vec::new();
        while let Node::Partial(inner, argument) = *self.values.node(function) {
            arguments.push(argument);
            function = inner;
        }
        arguments.reverse();
        (function, arguments)
    }

    /// The number of arguments that a function still needs, if that is known.
    pub(super) fn missing(&self, function: Value) -> Option<usize> {
        let (head, arguments) = self.spine(function);
        let arity = match *self.values.node(head) {
            Node::Closure(code, _) => self.flow.codes[code].parameters.len(),
            Node::Hole { arity, .. } => arity as usize,
            _ => return None,
        };
        arity.checked_sub(arguments.len()).filter(|&missing| missing > 0)
    }

    pub(super) fn application(
        &mut self,
        frame: &mut Frame,
        function: Var,
        argument: Var,
        exits: [Target; 2],
    ) -> Result<(), Ended> {
        let function = self.inspect(frame, function)?;
        let argument = self.get(frame, argument);
        if *self.values.node(function) == Node::Unknown {
            self.escapes.insert(Escape { value: argument, function: None, point: frame.point });
            return self.call_unknown(frame, function, exits);
        }
        if self.missing(function).ok_or(Ended)? > 1 {
            frame.jump(exits[0], self.values.add(Node::Partial(function, argument)));
            return Ok(());
        }
        let (head, mut arguments) = self.spine(function);
        arguments.push(argument);
        let (hole, callee) = match *self.values.node(head) {
            Node::Closure(code, captured) => (None, self.call_closure(frame, code, captured, &arguments)),
            Node::Hole { name, cells, source, .. } => {
                let arguments = self.values.data(Tag::TUPLE, &arguments);
                let roots = self.values.union(cells, self.values.cells(arguments));
                let [state, kept] = self.divide_state(frame, roots);
                (Some(source), self.call_hole(name, [arguments, state, kept], frame.block))
            }
            _ => return Err(Ended),
        };
        Err(self.wait(frame, hole, callee))
    }

    /// Whether a handler of the program is around the step at hand, in its own function or in a caller.
    pub(super) fn is_handled(&self, frame: &Frame) -> bool {
        matches!(self.flow.steps[frame.point], Step::Apply { is_handled: true, .. })
            || self.values.get(frame.kept, HANDLER).is_some()
    }

    /// A call of a value that is unknown gives another, or raises.
    fn call_unknown(
        &mut self,
        frame: &mut Frame,
        unknown: Value,
        [returned, raised]: [Target; 2],
    ) -> Result<(), Ended> {
        let span = self.flow.spans[frame.point];
        self.graph.unknown_call = Some(self.graph.unknown_call.map_or(span, |first| first.min(span)));
        let mut alternatives = vec![frame.jumped(returned, unknown)];
        if self.core.unknown_calls_raise || self.is_handled(frame) {
            let exception = if self.core.unknown_calls_raise { unknown } else { self.values.data(Tag::HANDLED, &[]) };
            self.mark(frame, Passed::Raise);
            alternatives.push(frame.jumped(raised, exception));
        }
        self.fork(frame, alternatives, None)
    }

    fn wait(&mut self, frame: &Frame, hole: Option<Source>, callee: Edge) -> Ended {
        self.graph.blocks[callee.block].callers.push(frame.block);
        self.graph.blocks[frame.block].end = End::Call { hole, callee, resumed: Vec::new() };
        self.graph.blocks[frame.block].waiting = Some(Box::new(frame.clone()));
        self.tasks.push_back(Task::Resume(frame.block));
        Ended
    }

    /// Takes the state for a callee with these cells out of a frame. Gives that, and the cells that are wanted back.
    fn divide_state(&mut self, frame: &mut Frame, roots: Value) -> [Value; 2] {
        let Step::Apply { after, .. } = self.flow.steps[frame.point] else { unreachable!("only this step calls") };
        let (passed, footprint) = self.reachable(frame.state, roots);
        let later = self.variables(frame, after);
        let roots = self.needed_with(frame, later);
        let (needed, wanted) = self.reachable(frame.state, roots);
        frame.state = self.values.without(needed, footprint);
        let kept = self.values.keep(footprint, wanted);
        [passed, if self.is_handled(frame) { self.values.insert(kept, HANDLER, Value::EMPTY) } else { kept }]
    }

    fn call_closure(&mut self, frame: &mut Frame, id: CodeId, captured: Value, arguments: &[Value]) -> Edge {
        let code = &self.flow.codes[id];
        let mut bound = Value::EMPTY;
        for (parameter, &argument) in code.parameters.iter().zip(arguments) {
            bound = self.values.insert(bound, parameter.0, argument);
        }
        for &(variable, sibling) in &code.group {
            let closure = self.values.add(Node::Closure(sibling, captured));
            bound = self.values.insert(bound, variable.0, closure);
        }
        let all = self.values.union(bound, captured);
        let variables = self.values.keep(all, self.flow.live[code.entry]);
        let [state, kept] = self.divide_state(frame, self.values.cells(variables));
        let packed = self.values.data(Tag::TUPLE, &[variables, state, kept]);
        let caller = self.graph.blocks[frame.block].call;
        let context = if code.allocates && self.precision.separates { frame.point.0 } else { 0 };
        let mut call = Activation { code: id, context, ..caller };
        if self.is_known(code.entry, packed, call) {
            return self.block(code.entry, packed, call);
        }
        let Some(outermost) = self.outermost(caller, id) else {
            let packed = if self.findings.holes.are_everywhere { self.with_early_holes(id, packed) } else { packed };
            call.lineage = self.values.insert_number(caller.lineage, id.0, self.graph.blocks.len() as u32);
            call.family = self.family(id, packed);
            let packed = self.curbed(packed, packed, call.family, CurbRule::default());
            return self.enter(code.entry, packed, call);
        };
        let first = &self.graph.blocks[outermost];
        call.family = first.call.family;
        let rule = CurbRule { owner: None, is_recursive: !code.group.is_empty(), ..CurbRule::default() };
        let packed = self.curbed(first.frame, packed, call.family, rule);
        self.enter(code.entry, packed, call)
    }

    /// The block at which a function that is running was entered.
    fn outermost(&self, call: Activation, code: CodeId) -> Option<BlockId> {
        self.values.get(call.lineage, code.0).map(|block| BlockId(self.values.number(block)))
    }

    pub(super) fn leave(&mut self, frame: &Frame, value: Var, raises: bool, answers: bool) -> Ended {
        let value = self.get(frame, value);
        let raises = self.values.data(if raises { Tag::TRUE } else { Tag::FALSE }, &[]);
        let roots = self.needed_with(frame, value);
        let state = self.reachable(frame.state, roots).0;
        let mut outcome = self.values.data(Tag::TUPLE, &[value, state, raises]);
        if self.precision.merges && !self.exact_outcomes.contains(&(frame.point, outcome)) {
            outcome = self.widened(self.graph.blocks[frame.block].call.code, frame.point, outcome);
            self.exact_outcomes.insert((frame.point, outcome));
        }
        if answers {
            outcome = self.for_hole(outcome, self.graph.blocks[frame.block].call.collection(), true);
        }
        let Numbered { value: outcome, holes, .. } = self.numbered(outcome);
        self.graph.blocks[frame.block].end = End::Leave(holes);
        self.add_outcome(frame.block, outcome);
        Ended
    }

    /// Goes on after a call, for each outcome that is new.
    pub(super) fn resume(&mut self, block: BlockId) {
        while let End::Call { hole, callee, resumed } = &self.graph.blocks[block].end
            && let Some(&outcome) = self.graph.blocks[callee.block].outcomes.get_index(resumed.len())
            && !self.is_spent()
        {
            let call = self.graph.blocks[block].call;
            let callee = &self.graph.blocks[callee.block];
            let first = callee.outcomes[0];
            let code = callee.call.code;
            let is_recursive =
                hole.is_none() && !self.flow.codes[code].group.is_empty() && self.outermost(call, code).is_some();
            let mut frame = self.graph.blocks[block].waiting.as_deref().expect("a caller waits").clone();
            let Step::Apply { exits, .. } = self.flow.steps[frame.point] else { unreachable!("only this step calls") };
            let names = self.numbered(outcome).names;
            let mut outcome = self.received(outcome);
            let raises = self.values.tuple::<3>(outcome)[2];
            let target = exits[usize::from(matches!(self.values.node(raises), Node::Data(Tag::TRUE, _)))];
            // What is only passed on does not grow here.
            if !matches!(self.flow.steps[target.1], Step::Leave { .. }) {
                let name = self.position(call.family, frame.point);
                outcome = self.curbed(
                    first,
                    outcome,
                    name,
                    CurbRule { owner: Some(block), is_recursive, ..CurbRule::default() },
                );
            }
            let [value, state, _] = self.values.tuple(outcome);
            frame.state = self.rejoined(state, frame.state);
            frame.jump(target, value);
            let packed = self.packed(&frame);
            let edge = self.enter(frame.point, packed, call);
            self.inherit(block, edge.block);
            if let End::Call { resumed, .. } = &mut self.graph.blocks[block].end {
                resumed.push((names, edge));
            }
        }
    }
}
