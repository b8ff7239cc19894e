//! Runs one block, step by step.

use super::collections::Kind;
use super::{BlockId, End, Escape, Explorer, Passed, Task};
use crate::read::ocaml::core::{Arithmetic, Guess, Primitive, Tag, Text, Var};
use crate::read::ocaml::flow::{Operation, Point, Step, Target};
use crate::read::ocaml::preconditions::Known;
use crate::read::ocaml::values::{Fields, Node, Value};

/// A frame keeps this many bindings aside. Most are dead before it ends, and never enter a map.
const RECENT: usize = 24;

/// A running block.
#[derive(Clone)]
pub(super) struct Frame {
    pub(super) block: BlockId,
    pub(super) point: Point,
    variables: Value,
    recent: Vec<(Var, Value)>,
    /// The contents of the tracked cells.
    pub(super) state: Value,
    /// The cells that the callers of its function will need.
    pub(super) kept: Value,
    /// The variable whose value it waits to have resolved.
    inspected: Var,
}

/// The block has ended. Its end is set, or it has no successor.
pub(super) struct Ended;

impl Frame {
    /// Binds a variable and goes on.
    pub(super) fn jump(&mut self, Target(variable, point): Target, value: Value) {
        self.recent.push((variable, value));
        self.point = point;
    }

    pub(super) fn jumped(&self, target: Target, value: Value) -> Self {
        let mut other = self.clone();
        other.jump(target, value);
        other
    }

    pub(super) fn at(&self, point: Point) -> Self {
        Self { point, ..self.clone() }
    }
}

impl Explorer<'_> {
    pub(super) fn run(&mut self, block: BlockId) {
        let point = self.graph.blocks[block].point;
        let [variables, state, kept] = self.values.tuple(self.graph.blocks[block].frame);
        let mut frame = Frame { block, point, variables, recent: Vec::new(), state, kept, inspected: Var(0) };
        while self.step(&mut frame).is_ok() {
            self.work += 1;
            if frame.recent.len() > RECENT {
                frame.variables = self.variables(&frame, self.flow.live[frame.point]);
                frame.recent.clear();
            }
        }
        self.graph.blocks[block].span = self.flow.spans[frame.point];
    }

    pub(super) fn find(&self, frame: &Frame, variable: Var) -> Option<Value> {
        let recent = frame.recent.iter().rfind(|binding| binding.0 == variable);
        recent.map(|binding| binding.1).or_else(|| self.values.get(frame.variables, variable.0))
    }

    pub(super) fn get(&self, frame: &Frame, variable: Var) -> Value {
        self.find(frame, variable).expect("a live variable has a value")
    }

    /// The values of a set of variables.
    pub(super) fn variables(&mut self, frame: &Frame, wanted: Value) -> Value {
        let mut recent = Value::EMPTY;
        for &(variable, value) in &frame.recent {
            if self.values.get(wanted, variable.0).is_some() {
                recent = self.values.insert(recent, variable.0, value);
            }
        }
        let older = self.values.keep(frame.variables, wanted);
        self.values.union(recent, older)
    }

    /// The cells that a value leads to, and those that the callers of a frame or later tasks need.
    pub(super) fn needed_with(&mut self, frame: &Frame, value: Value) -> Value {
        let later = self.values.union(frame.kept, self.scheduler.lasting);
        self.values.union(self.values.cells(value), later)
    }

    /// What of a frame matters at its point.
    pub(super) fn packed(&mut self, frame: &Frame) -> Value {
        let variables = self.variables(frame, self.flow.live[frame.point]);
        let roots = self.needed_with(frame, variables);
        let state = self.reachable(frame.state, roots).0;
        self.values.data(Tag::TUPLE, &[variables, state, frame.kept])
    }

    pub(super) fn mark(&mut self, frame: &Frame, passed: Passed) {
        self.graph.blocks[frame.block].marks.push((passed, self.flow.spans[frame.point]));
    }

    /// Goes on with any of some frames.
    pub(super) fn fork(
        &mut self,
        frame: &mut Frame,
        mut alternatives: Vec<Frame>,
        guess: Option<Guess>,
    ) -> Result<(), Ended> {
        if alternatives.len() == 1 {
            *frame = alternatives.remove(0);
            return Ok(());
        }
        Err(self.end_with(frame.block, alternatives, guess))
    }

    fn end_with(&mut self, block: BlockId, alternatives: Vec<Frame>, guess: Option<Guess>) -> Ended {
        self.graph.has_guessed |= guess.is_some();
        let mut edges = Vec::new();
        for alternative in alternatives {
            let packed = self.packed(&alternative);
            let edge = self.enter(alternative.point, packed, self.graph.blocks[block].call);
            self.inherit(block, edge.block);
            edges.push(edge);
        }
        self.graph.blocks[block].end = End::Fork(edges, guess);
        Ended
    }

    /// The value of an operand. If that is any member of a collection, a coarse exploration leaves it so.
    pub(super) fn operand(&mut self, frame: &Frame, variable: Var) -> Result<Value, Ended> {
        if self.precision.merges {
            Ok(self.values.unwrapped(self.get(frame, variable)).0)
        } else {
            self.inspect(frame, variable)
        }
    }

    /// The value of a variable. If that is any member of a collection, or a partial call of one, the block ends with a
    /// fork to this step for each member.
    pub(super) fn inspect(&mut self, frame: &Frame, variable: Var) -> Result<Value, Ended> {
        let value = self.values.unwrapped(self.get(frame, variable)).0;
        let Node::Among { name, .. } = *self.values.node(self.spine(value).0) else { return Ok(value) };
        if self.precision.merges && frame.point != self.graph.blocks[frame.block].point {
            return Err(self.end_with(frame.block, vec![frame.clone()], None));
        }
        let collection = self.collection(name, Kind::Function);
        let block = frame.block;
        collection.readers.push(block);
        let guess = collection.kind.guess();
        let tasks = collection.members.iter().map(|&member| Task::Resolve(block, member));
        let tasks: Vec<Task> = tasks.collect();
        self.tasks.extend(tasks);
        self.graph.blocks[block].end = End::Fork(Vec::new(), Some(guess));
        self.graph.blocks[block].waiting = Some(Box::new(Frame { inspected: variable, ..frame.clone() }));
        Err(Ended)
    }

    /// The new block is not widened, which could lead back to the value that is being resolved.
    pub(super) fn resolve(&mut self, block: BlockId, member: Value) {
        let frame = self.graph.blocks[block].waiting.as_deref().expect("a reader waits").clone();
        let old = self.get(&frame, frame.inspected);
        let member = self.without_holes(member);
        let arguments = self.spine(self.values.unwrapped(old).0).1;
        let member = if arguments.is_empty() { member } else { self.values.unwrapped(member).0 };
        let value =
            arguments.into_iter().fold(member, |function, argument| self.values.add(Node::Partial(function, argument)));
        let value = self.values.wrapped_like(old, value);
        let packed = self.packed(&frame.jumped(Target(frame.inspected, frame.point), value));
        let edge = self.block(frame.point, packed, self.graph.blocks[block].call);
        self.inherit(block, edge.block);
        if let End::Fork(edges, _) = &mut self.graph.blocks[block].end {
            edges.push(edge);
            self.graph.has_guessed |= edges.len() > 1;
        }
    }

    fn step(&mut self, frame: &mut Frame) -> Result<(), Ended> {
        self.steps_reached += usize::from(!std::mem::replace(&mut self.is_reached[frame.point], true));
        match &self.flow.steps[frame.point] {
            Step::Share(_, target) if self.find(frame, target.0).is_some() => frame.point = target.1,
            Step::Bind(Operation::Primitive(Primitive::Below, operands), target) => {
                return self.below(frame, operands[0], *target);
            }
            Step::Bind(Operation::Primitive(Primitive::HoldsFollowed, operands), target) => {
                return self.test_for_followed(frame, operands[0], *target);
            }
            Step::Bind(operation, target) | Step::Share(operation, target) => {
                let value = self.operation(frame, operation)?;
                frame.jump(*target, value);
            }
            Step::Switch { .. } => return self.switch(frame),
            Step::Compare { .. } => return self.comparison(frame),
            &Step::Foresee(test, next) => return self.foresee_test(frame, test, next),
            Step::Choose(points, _) if points.iter().all(|&point| point == points[0]) => {
                frame.point = *points.first().ok_or(Ended)?
            }
            Step::Choose(points, guess) => {
                return self.fork(frame, points.iter().map(|&point| frame.at(point)).collect(), *guess);
            }
            &Step::IfHandled([yes, no]) => frame.point = if self.is_handled(frame) { yes } else { no },
            &Step::Apply { function, argument, exits, .. } => {
                return self.application(frame, function, argument, exits);
            }
            &Step::Leave { value, raises, answers } => return Err(self.leave(frame, value, raises, answers)),
            Step::Rest => return Err(self.rest(frame)),
            Step::Halt => {
                self.graph.blocks[frame.block].end = End::Halt;
                return Err(Ended);
            }
        }
        Ok(())
    }

    fn operation(&mut self, frame: &mut Frame, operation: &Operation) -> Result<Value, Ended> {
        let node = match operation {
            Operation::Copy(variable) => return Ok(self.get(frame, *variable)),
            Operation::Constant(constant) => (*constant).into(),
            Operation::Make(tag, fields) => {
                Node::Data(*tag, fields.iter().map(|&field| self.get(frame, field)).collect())
            }
            Operation::Field(record, at) => {
                let record = self.inspect(frame, *record)?;
                return match self.values.node(record) {
                    Node::Data(_, fields) => fields.get(*at).copied().ok_or(Ended),
                    Node::Unknown => Ok(record),
                    _ => Err(Ended),
                };
            }
            Operation::Close(code) => Node::Closure(*code, self.variables(frame, self.flow.codes[*code].captured)),
            Operation::Primitive(primitive, operands) => return self.primitive(frame, *primitive, operands),
        };
        Ok(self.values.add(node))
    }

    fn primitive(&mut self, frame: &mut Frame, primitive: Primitive, operands: &[Var]) -> Result<Value, Ended> {
        let given: Fields = operands.iter().map(|&operand| self.get(frame, operand)).collect();
        match primitive {
            Primitive::Arithmetic(operator) => {
                let left = self.integer(frame, operands[0])?;
                let right = self.integer(frame, operands[1])?;
                let result =
                    calculate(operator, left, right).filter(|result| result.unsigned_abs() <= self.ints as u64);
                return Ok(self.values.add(result.map_or(Node::Scalar, Node::Integer)));
            }
            Primitive::Allocate => return Ok(self.allocate(frame, &given, false)),
            Primitive::Gather => return Ok(self.allocate(frame, &given, true)),
            Primitive::Read => return self.inspect(frame, operands[0]).and_then(|cell| self.read(frame, cell)),
            Primitive::Write => self.inspect(frame, operands[0]).and_then(|cell| self.write(frame, cell, given[1]))?,
            Primitive::Print => {
                let text = self.inspect(frame, operands[0])?;
                match *self.values.node(text) {
                    Node::Text(text) => self.mark(frame, Passed::Event(text)),
                    Node::Scalar | Node::Measured(_) | Node::Tested(_) | Node::Unknown => {
                        [Passed::Guess(Guess::Text), Passed::Event(Text::PRINT)]
                            .into_iter()
                            .for_each(|passed| self.mark(frame, passed));
                    }
                    _ => return Err(Ended),
                }
            }
            Primitive::Event(name) => self.mark(frame, Passed::Event(name)),
            Primitive::Measure => {
                let node = self.known(given[0]).map_or(Node::Scalar, |known| Node::Integer(known.measure));
                return Ok(self.values.add(node));
            }
            Primitive::Measured => {
                let node = self.known(given[0]).map_or(Node::Scalar, |known| Node::Measured(known.measure));
                return Ok(self.values.add(node));
            }
            Primitive::Passes(check) => {
                let known: Option<Vec<Known<'_>>> = given.iter().map(|&value| self.known(value)).collect();
                return Ok(self.truth(known.is_some_and(|known| check.passes(&known))));
            }
            Primitive::Has(tag) => {
                let value = self.inspect(frame, operands[0])?;
                return Ok(self.truth(matches!(*self.values.node(value), Node::Data(found_tag, _) if found_tag == tag)));
            }
            Primitive::IsFollowed => {
                self.inspect(frame, operands[0])?;
                return Ok(self.truth(self.values.unwrapped(given[0]).1));
            }
            Primitive::Refuse(number) => {
                self.refusal = self.refusal.or(Some(number));
                return Err(Ended);
            }
            Primitive::ForeignField => {
                // If the program made this record, it is as if the outside had it.
                self.escapes.insert(Escape { value: given[0], function: None, point: frame.point });
                return Ok(self.values.add(Node::Unknown));
            }
            Primitive::Escape(name) => {
                self.escapes.extend(given.iter().map(|&value| Escape { value, function: name, point: frame.point }))
            }
            Primitive::Assume(assumption) => {
                let span = self.flow.spans[frame.point];
                self.graph.assumed.entry(assumption).and_modify(|first| *first = span.min(*first)).or_insert(span);
            }
            Primitive::Post => self.post(frame, given[0]),
            Primitive::Raise => {
                self.mark(frame, Passed::Raise);
                return Ok(given[0]);
            }
            Primitive::Compare(_)
            | Primitive::Below
            | Primitive::HoldsFollowed
            | Primitive::Reraise
            | Primitive::Exit => {
                unreachable!("these are steps")
            }
        }
        Ok(self.values.data(Tag::TUPLE, &[]))
    }

    pub(super) fn truth(&mut self, holds: bool) -> Value {
        self.values.data(if holds { Tag::TRUE } else { Tag::FALSE }, &[])
    }

    /// What is known of a number or a string without a guess.
    fn known(&self, value: Value) -> Option<Known<'_>> {
        match *self.values.node(value) {
            Node::Integer(measure) | Node::Measured(measure) | Node::Boxed(measure) => {
                Some(Known { measure, text: None })
            }
            Node::Text(text) => {
                let text = &self.core.texts[text.index()];
                Some(Known { measure: text.len() as i64, text: Some(text) })
            }
            _ => None,
        }
    }

    /// The value of an integer, if it is known.
    fn integer(&mut self, frame: &Frame, variable: Var) -> Result<Option<i64>, Ended> {
        let value = self.operand(frame, variable)?;
        match *self.values.node(value) {
            Node::Integer(number) => Ok(Some(number)),
            Node::Among { .. } | Node::Scalar | Node::Tested(_) | Node::Unknown => Ok(None),
            _ => Err(Ended),
        }
    }

    fn below(&mut self, frame: &mut Frame, bound: Var, target: Target) -> Result<(), Ended> {
        let nodes: Vec<Node> = match self.integer(frame, bound)? {
            Some(bound) if bound <= (self.ints + 1).min(self.precision.variants.max(2) as i64) => {
                (0..bound).map(Node::Integer).collect()
            }
            _ => vec![Node::Scalar],
        };
        let alternatives = nodes.into_iter().map(|node| frame.jumped(target, self.values.add(node))).collect();
        self.fork(frame, alternatives, None)
    }
}

/// The result, if the operands tell it and it needs no wrapping around.
fn calculate(operator: Arithmetic, left: Option<i64>, right: Option<i64>) -> Option<i64> {
    if matches!(operator, Arithmetic::Multiply | Arithmetic::And) && (left == Some(0) || right == Some(0)) {
        return Some(0);
    }
    let left = left?;
    let right = right?;
    let shift = u32::try_from(right).ok().filter(|&shift| shift < 62);
    match operator {
        Arithmetic::Add => left.checked_add(right),
        Arithmetic::Subtract => left.checked_sub(right),
        Arithmetic::Multiply => left.checked_mul(right),
        Arithmetic::Divide => left.checked_div(right),
        Arithmetic::Remainder => left.checked_rem(right),
        Arithmetic::And => Some(left & right),
        Arithmetic::Or => Some(left | right),
        Arithmetic::Xor => Some(left ^ right),
        Arithmetic::ShiftLeft => left.checked_mul(1 << shift?),
        Arithmetic::ShiftRight => Some(left >> shift?),
    }
}
