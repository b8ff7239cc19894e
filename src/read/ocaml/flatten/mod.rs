//! From the core language to [steps](super::flow).
//!
//! In `let f x = if x then g 1 else 0`, the body becomes a switch on `x` with two targets. One binds `1` and applies `g` to it,
//! and the other binds `0`. Both go on at the step that returns.
//!
//! Steps are made from the last to the first, so what is live after a step is known when it is made, and a value that
//! nothing needs is not computed. A function that is applied where it is written, as the models of the library are, leaves no
//! call.

mod agreement;
mod exceptions;
mod matching;

use super::core::{Assumption, Constant, Core, Expr, ExprId, OfUse, Primitive, Statement, Tag, Text, Var};
use super::flow::{Code, Flow, Operation, Point, Step, Target, Test};
use super::values::{CodeId, Value, Values};
use crate::base::budget::{Budget, Stop};
use crate::base::error::Span;
use crate::base::support::{Map, deep};
use agreement::Literal;

struct Flattener<'a> {
    core: &'a Core,
    values: &'a mut Values,
    flow: Flow,
    variables: usize,
    /// The parameters of the functions that leave no call, and the variables of their arguments.
    renamed: Map<Var, Var>,
    allocates: bool,
    literals: Map<Var, Literal>,
    /// The program's own tests in the functions that are being flattened.
    tests: Vec<(Test, Span)>,
    /// Where a run ends.
    end: Point,
    budget: &'a Budget,
}

/// What surrounds an expression.
#[derive(Clone, Copy)]
struct Around {
    handler: Target,
    /// Whether a handler of the program is among those of its own function.
    is_handled: bool,
    span: Span,
    /// The use of a library function that it belongs to.
    library: Option<ExprId>,
}

pub(super) fn flatten(core: &Core, run: ExprId, values: &mut Values, budget: &Budget) -> Result<Flow, Stop> {
    let mut flattener = Flattener {
        core,
        values,
        flow: Flow::default(),
        variables: core.variables,
        renamed: Map::default(),
        allocates: false,
        literals: Map::default(),
        tests: Vec::new(),
        end: Point::default(),
        budget,
    };
    let span = Span::default();
    let [unused, function, argument] = [(); 3].map(|()| flattener.variable());
    flattener.end = flattener.halt();
    let end = Target(unused, flattener.end);
    let report =
        flattener.add(Step::Bind(Operation::Primitive(Primitive::Event(Text::UNCAUGHT), Vec::new()), end), span);
    let last = if core.has_tasks { Target(unused, flattener.add(Step::Rest, span)) } else { end };
    let entry =
        flattener.expr(run, last, Around { handler: Target(unused, report), is_handled: false, span, library: None });
    flattener.flow.start = flattener.code("Program".to_owned(), span, entry, Vec::new());
    let exits = flattener.exits(true, span);
    let entry = flattener.apply(function, argument, exits, false, span);
    flattener.flow.answer = flattener.code("Apply".to_owned(), span, entry, vec![function, argument]);
    if core.has_tasks {
        let call = flattener.apply(function, argument, [last, Target(unused, report)], false, span);
        let entry = flattener.bind(Operation::Make(Tag::TUPLE, Vec::new()), Target(argument, call), span);
        flattener.flow.task = flattener.code("Task".to_owned(), span, entry, vec![function]);
    }
    budget.check().map(|()| flattener.flow)
}

impl Flattener<'_> {
    fn variable(&mut self) -> Var {
        self.variables += 1;
        Var::new(self.variables - 1)
    }

    /// The end of a run. If it was to follow a resource and has chosen none, it is marked.
    fn halt(&mut self) -> Point {
        let span = Span::default();
        let halt = self.add(Step::Halt, Span::default());
        let Some(cell) = self.core.has_chosen else { return halt };
        let [unused, contents, has_chosen] = [(); 3].map(|()| self.variable());
        let dropped =
            self.bind(Operation::Primitive(Primitive::Event(Text::DROPPED), Vec::new()), Target(unused, halt), span);
        let test = self.test(has_chosen, Tag::TRUE, false, [halt, dropped], span);
        let ask =
            self.bind(Operation::Primitive(Primitive::IsFollowed, vec![contents]), Target(has_chosen, test), span);
        self.bind(Operation::Primitive(Primitive::Read, vec![cell]), Target(contents, ask), span)
    }

    fn set(&mut self, variables: impl IntoIterator<Item = Var>) -> Value {
        variables.into_iter().fold(Value::EMPTY, |set, variable| self.values.insert(set, variable.0, Value::EMPTY))
    }

    /// The variables that are needed at a target, without its own.
    fn needed(&mut self, Target(variable, point): Target) -> Value {
        let bound = self.values.singleton(variable.0);
        self.values.without(self.flow.live[point], bound)
    }

    fn is_needed(&self, Target(variable, point): Target) -> bool {
        self.values.get(self.flow.live[point], variable.0).is_some()
    }

    fn read_by(&mut self, operation: &Operation) -> Value {
        match operation {
            Operation::Copy(variable) | Operation::Field(variable, _) => self.set([*variable]),
            Operation::Make(_, variables) | Operation::Primitive(_, variables) => self.set(variables.iter().copied()),
            Operation::Close(code) => self.flow.codes[*code].captured,
            Operation::Constant(_) => Value::EMPTY,
        }
    }

    fn add(&mut self, step: Step, span: Span) -> Point {
        let sets = match &step {
            Step::Bind(operation, target) => vec![self.read_by(operation), self.needed(*target)],
            Step::Share(operation, target) => vec![self.read_by(operation), self.flow.live[target.1]],
            Step::Switch { on, .. } => vec![self.set([*on])],
            Step::Compare { operands, then, fails, .. } => {
                vec![self.set(*operands), self.needed(*then), fails.map_or(Value::EMPTY, |fails| self.flow.live[fails])]
            }
            Step::Choose(points, _) => points.iter().map(|&point| self.flow.live[point]).collect(),
            Step::Foresee(test, next) => vec![self.set([test.variable()]), self.flow.live[*next]],
            Step::IfHandled(points) => points.iter().map(|&point| self.flow.live[point]).collect(),
            Step::Apply { function, argument, after, .. } => vec![self.set([*function, *argument]), *after],
            Step::Leave { value, .. } => vec![self.set([*value])],
            Step::Rest | Step::Halt => Vec::new(),
        };
        self.flow.live.push(sets.into_iter().fold(Value::EMPTY, |all, set| self.values.union(all, set)));
        self.note_parents(&step);
        self.flow.spans.push(span);
        self.flow.steps.push(step);
        Point::new(self.flow.steps.len() - 1)
    }

    fn bind(&mut self, operation: Operation, target: Target, span: Span) -> Point {
        let has_effect = matches!(
            operation,
            Operation::Primitive(
                Primitive::Write
                    | Primitive::Print
                    | Primitive::Event(_)
                    | Primitive::Escape(..)
                    | Primitive::Assume(_)
                    | Primitive::Post
                    | Primitive::Raise,
                _
            )
        );
        if !has_effect && !self.is_needed(target) {
            return target.1;
        }
        self.allocates |= matches!(operation, Operation::Primitive(Primitive::Allocate | Primitive::Gather, _));
        self.add(Step::Bind(operation, target), span)
    }

    /// A test for one constructor. It takes in the tests of the same variable that would follow.
    fn test(&mut self, on: Var, tag: Tag, is_unsure: bool, [yes, no]: [Point; 2], span: Span) -> Point {
        let (cases, otherwise, is_unsure) = match self.flow.steps[no] {
            Step::Switch { on: same, cases, otherwise, is_unsure: later, tag: other }
                if same == on && self.core.layouts[other].siblings == self.core.layouts[tag].siblings =>
            {
                (cases, otherwise, is_unsure || later)
            }
            _ => (Value::EMPTY, no, is_unsure),
        };
        let cases = self.values.insert_number(cases, tag.0, yes.0);
        let test = self.add(Step::Switch { on, tag, is_unsure, cases, otherwise }, span);
        self.flow.live[test] =
            [yes, no, test].into_iter().fold(Value::EMPTY, |all, point| self.values.union(all, self.flow.live[point]));
        test
    }

    fn exits(&mut self, answers: bool, span: Span) -> [Target; 2] {
        let value = self.variable();
        [false, true].map(|raises| Target(value, self.add(Step::Leave { value, raises, answers }, span)))
    }

    fn apply(&mut self, function: Var, argument: Var, exits: [Target; 2], is_handled: bool, span: Span) -> Point {
        let [returned, raised] = exits.map(|exit| self.needed(exit));
        let after = self.values.union(returned, raised);
        self.add(Step::Apply { function, argument, exits, after, is_handled }, span)
    }

    fn named(&self, expr: ExprId) -> Option<Var> {
        let Expr::Var(variable) = self.core.exprs[expr].0 else { return None };
        Some(self.renamed.get(&variable).copied().unwrap_or(variable))
    }

    /// Runs expressions from right to left, and then the steps that `rest` makes for the variables of their values.
    fn operands(&mut self, exprs: &[ExprId], around: Around, rest: impl FnOnce(&mut Self, Vec<Var>) -> Point) -> Point {
        let variables: Vec<Var> =
            exprs.iter().map(|&expr| self.named(expr).unwrap_or_else(|| self.variable())).collect();
        for (&expr, &variable) in exprs.iter().zip(&variables) {
            if let Expr::Constant(constant) = self.core.exprs[expr].0
                && !matches!(constant, Constant::Scalar | Constant::Unknown)
            {
                self.literals.insert(variable, Literal { constant, is_of_program: around.library.is_none() });
            }
        }
        let mut next = rest(self, variables.clone());
        for (&expr, variable) in exprs.iter().zip(variables) {
            if self.named(expr).is_none() {
                next = self.expr(expr, Target(variable, next), around);
            }
        }
        next
    }

    fn within(&self, expr: ExprId, around: Around) -> Around {
        match (&self.core.exprs[expr], around.library) {
            (_, Some(_)) => around,
            ((Expr::Library(_), span), None) => Around { span: *span, library: Some(expr), ..around },
            ((_, span), None) => Around { span: *span, ..around },
        }
    }

    fn expr(&mut self, expr: ExprId, target: Target, around: Around) -> Point {
        if self.budget.spend(4).is_err() {
            // The steps are thrown away, so any point will do.
            return self.end;
        }
        deep(|| self.expr_within(expr, target, self.within(expr, around)))
    }

    fn expr_within(&mut self, expr: ExprId, target: Target, around: Around) -> Point {
        let core = self.core;
        let span = around.span;
        match &core.exprs[expr].0 {
            Expr::Var(_) => {
                self.operands(&[expr], around, |this, operands| this.bind(Operation::Copy(operands[0]), target, span))
            }
            Expr::Constant(constant) => self.bind(Operation::Constant(*constant), target, span),
            Expr::Library(definition) => self.expr(*definition, target, around),
            Expr::Make(tag, fields) => {
                self.operands(fields, around, |this, operands| this.bind(Operation::Make(*tag, operands), target, span))
            }
            Expr::Field(record, at) => self.operands(&[*record], around, |this, operands| {
                this.bind(Operation::Field(operands[0], *at), target, span)
            }),
            Expr::Function(..) if !self.is_needed(target) => target.1,
            Expr::Function(..) => {
                let first_test = self.tests.len();
                let code = self.function(expr, around);
                let close = self.bind(Operation::Close(code), target, span);
                self.foreseeing(first_test, self.flow.codes[code].captured, close)
            }
            Expr::Apply(function, arguments) => self.application(*function, arguments, target, around),
            Expr::Primitive(primitive, arguments) => {
                self.operands(arguments, around, |this, operands| this.primitive(*primitive, operands, target, around))
            }
            Expr::Block(statements, result) => {
                let last = self.expr(*result, target, around);
                statements.iter().rev().fold(last, |next, statement| self.statement(statement, next, around))
            }
            Expr::If(condition, then, otherwise) => {
                if let Some(is_used) = self.is_used(*condition) {
                    return self.expr(if is_used { *then } else { *otherwise }, target, around);
                }
                let [yes, no] = [*then, *otherwise].map(|branch| self.expr(branch, target, around));
                self.branch(*condition, yes, no, around)
            }
            Expr::Match(value, arms, handlers) => self.matching(*value, arms, handlers, target, around),
            Expr::Choose(alternatives, guess) => {
                let points = alternatives.iter().map(|&alternative| self.expr(alternative, target, around)).collect();
                self.add(Step::Choose(points, *guess), span)
            }
            Expr::IfHandled(then, otherwise) => {
                let points = [*then, *otherwise].map(|branch| self.expr(branch, target, around));
                self.if_handled(points, around)
            }
            Expr::AnyException => self.any_exception(target, span),
            Expr::IsUsed(_) => unreachable!("the models ask this only in an `if`"),
            Expr::OfUse(question) => self.of_use(*question, target, around),
        }
    }

    /// The answer, if an expression asks whether the program uses a function.
    fn is_used(&self, expr: ExprId) -> Option<bool> {
        let Expr::Library(definition) = self.core.exprs[expr].0 else { return None };
        if let Expr::IsUsed(name) = self.core.exprs[definition].0 { Some(self.core.used.contains(&name)) } else { None }
    }

    fn of_use(&mut self, question: OfUse, target: Target, around: Around) -> Point {
        let library_use = self.core.uses[&around.library.expect("only the model of a library function asks")];
        let operation = match question {
            OfUse::FullCall => return self.expr(library_use.full_call, target, around),
            OfUse::MayRaise => Operation::Make(if library_use.may_raise { Tag::TRUE } else { Tag::FALSE }, Vec::new()),
            OfUse::Assume(reason) => {
                Operation::Primitive(Primitive::Assume(Assumption { name: library_use.name, reason }), Vec::new())
            }
        };
        self.bind(operation, target, around.span)
    }

    fn branch(&mut self, condition: ExprId, yes: Point, no: Point, around: Around) -> Point {
        let span = self.within(condition, around).span;
        self.operands(&[condition], around, |this, operands| {
            this.tests.extend(
                around.library.is_none().then_some((Test::Constructor { on: operands[0], tag: Tag::TRUE }, span)),
            );
            this.test(operands[0], Tag::TRUE, false, [yes, no], span)
        })
    }

    fn primitive(&mut self, primitive: Primitive, operands: Vec<Var>, target: Target, around: Around) -> Point {
        match primitive {
            Primitive::Compare(relation) => {
                let fails = Some(self.failure(Tag::INVALID_ARGUMENT, around));
                self.comparison(relation, [operands[0], operands[1]], target, fails, around.span)
            }
            Primitive::Raise => self.bind(Operation::Primitive(primitive, operands), around.handler, around.span),
            Primitive::Reraise => self.bind(Operation::Copy(operands[0]), around.handler, around.span),
            Primitive::Exit => self.end,
            Primitive::Refuse(_) => {
                let nowhere = self.add(Step::Choose(Vec::new(), None), around.span);
                self.add(Step::Bind(Operation::Primitive(primitive, operands), Target(target.0, nowhere)), around.span)
            }
            _ => self.bind(Operation::Primitive(primitive, operands), target, around.span),
        }
    }

    fn application(&mut self, function: ExprId, arguments: &[ExprId], target: Target, around: Around) -> Point {
        let core = self.core;
        let inner = self.within(function, around);
        let written = if let Expr::Library(definition) = core.exprs[function].0 { definition } else { function };
        if let Expr::Function(parameters, body) = &core.exprs[written].0
            && parameters.len() == arguments.len()
        {
            return self.operands(arguments, around, |this, variables| {
                let outer: Vec<Option<Var>> =
                    parameters.iter().zip(variables).map(|(&name, new)| this.renamed.insert(name, new)).collect();
                let entry = this.expr(*body, target, inner);
                for (&name, old) in parameters.iter().zip(outer) {
                    this.renamed.insert(name, old.unwrap_or(name));
                }
                entry
            });
        }
        self.operands(&[&[function], arguments].concat(), around, |this, variables| {
            let mut target = target;
            for (at, &argument) in variables.iter().enumerate().skip(1).rev() {
                let function = if at == 1 { variables[0] } else { this.variable() };
                let call = this.apply(function, argument, [target, around.handler], around.is_handled, around.span);
                target = Target(function, call);
            }
            target.1
        })
    }

    fn statement(&mut self, statement: &Statement, next: Point, around: Around) -> Point {
        match statement {
            Statement::Let(variable, value) => self.expr(*value, Target(*variable, next), around),
            Statement::Destructure(pattern, value) => self.destructure(*pattern, *value, next, around),
            Statement::Recursive(functions)
                if !functions.iter().any(|member| self.is_needed(Target(member.0, next))) =>
            {
                next
            }
            Statement::Recursive(functions) => {
                let first_test = self.tests.len();
                let codes: Vec<CodeId> =
                    functions.iter().map(|member| self.function(member.1, self.within(member.1, around))).collect();
                let mut group = Value::EMPTY;
                let mut captured = Value::EMPTY;
                for (&(variable, _), &code) in functions.iter().zip(&codes) {
                    group = self.values.insert_number(group, variable.0, code.0);
                    captured = self.values.union(captured, self.flow.codes[code].captured);
                }
                let captured = self.values.without(captured, group);
                let close = functions.iter().zip(&codes).fold(next, |next, (&(variable, _), &code)| {
                    let used = self.values.keep(group, self.flow.codes[code].captured);
                    let used = self
                        .values
                        .entries(used)
                        .into_iter()
                        .map(|(sibling, code)| (Var(sibling), CodeId(self.values.number(code))));
                    self.flow.codes[code].group = used.collect();
                    self.flow.codes[code].captured = captured;
                    self.bind(Operation::Close(code), Target(variable, next), around.span)
                });
                self.foreseeing(first_test, captured, close)
            }
        }
    }

    fn function(&mut self, expr: ExprId, around: Around) -> CodeId {
        let Expr::Function(parameters, body) = &self.core.exprs[expr].0 else {
            unreachable!("the checker saw a function")
        };
        let outer = std::mem::take(&mut self.allocates);
        let [result, handler] = self.exits(false, around.span);
        // Within the model of a library function, another copy of that function may have left no call.
        let renamed: Vec<(Var, Var)> = parameters.iter().filter_map(|name| self.renamed.remove_entry(name)).collect();
        let entry = self.expr(*body, result, Around { handler, is_handled: false, ..around });
        self.renamed.extend(renamed);
        let name = self.core.names.get(&around.library.unwrap_or(expr)).map_or("fun", String::as_str);
        let code = self.code(name.to_owned(), around.span, entry, parameters.clone());
        self.allocates = outer;
        code
    }

    fn code(&mut self, name: String, span: Span, entry: Point, parameters: Vec<Var>) -> CodeId {
        let bound = self.set(parameters.iter().copied());
        let captured = self.values.without(self.flow.live[entry], bound);
        let allocates = std::mem::take(&mut self.allocates);
        self.flow.codes.push(Code { name, span, entry, parameters, captured, group: Vec::new(), allocates });
        CodeId::new(self.flow.codes.len() - 1)
    }
}
