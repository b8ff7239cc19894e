//! Puts the arguments of a call in the places of their parameters, as OCaml does.
//!
//! For `f : ?tries:int -> key:string -> data:string -> unit -> unit`, the call `f ~data:d ()` becomes
//! `fun key -> f None key d ()`. A call that gives every argument may leave out every label, unless the result is a type
//! variable. So the meaning of `g 1 2` depends on the result of `g`, and the call is refused if that is not known.

use itertools::Itertools;

use super::Checker;
use crate::base::error::{Fault, Span};
use crate::base::support::deep;
use crate::read::ocaml::core::{Constant, Expr, ExprId, Guess, Primitive, Statement, Tag};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{Label, Shape, TypeId};

/// The most arguments with effects that get each of their orders, where the order is not known.
const MAX_UNORDERED: usize = 4;

#[derive(Clone, Copy)]
pub(super) enum Given<'a> {
    Written(Node<'a>),
    Checked(ExprId, TypeId),
}

#[derive(Clone, Copy)]
pub(super) struct Argument<'a> {
    node: Node<'a>,
    label: Label<'a>,
    pub(super) given: Given<'a>,
}

impl<'a> Argument<'a> {
    pub(super) fn plain(node: Node<'a>, given: Given<'a>) -> Self {
        Self { node: if let Given::Written(written) = given { written } else { node }, label: Label::None, given }
    }

    pub(super) fn written(node: Node<'a>) -> Self {
        let label = match node.child("label_name").filter(|_| node.kind() == "labeled_argument") {
            Some(name) if node.has("?") => Label::Optional(name.text()),
            Some(name) => Label::Named(name.text()),
            None => Label::None,
        };
        Self { node, label, given: Given::Written(node) }
    }
}

/// The argument for one parameter unless that is left for later, and whether the parameter is optional.
type Placed = (Option<ExprId>, bool);

impl<'a> Checker<'a> {
    pub(super) fn apply(
        &mut self,
        node: Node<'a>,
        (function, mut ty): (ExprId, TypeId),
        mut arguments: Vec<Argument<'a>>,
        expected: TypeId,
    ) -> Result<ExprId, Fault> {
        let whole = ty;
        let (parameters, result) = self.types.arrows(ty);
        let needed = parameters.iter().filter(|parameter| !parameter.0.is_optional()).count();
        let has_no_label = arguments.iter().all(|argument| argument.label == Label::None);
        let omits_labels = has_no_label && parameters.iter().any(|parameter| matches!(parameter.0, Label::Named(_)));
        let is_open = self.types.is_unknown(result) && self.types.shape(result) != Shape::Endless;
        if omits_labels && is_open && needed <= arguments.len() {
            return Err(node.unsupported(
                "this call leaves out labels, and is full only if the type of its result allows that, which is not known",
                "write the labels, or annotate the function's result with its type",
            ));
        }
        let by_position =
            has_no_label && needed == arguments.len() && !matches!(self.types.shape(result), Shape::Variable(_));
        let mut placed = Vec::<Placed>::new();
        let mut omitted = Vec::new();
        let mut is_unordered = false;
        let has_event = self.deferred.pending.get_mut(&function).is_some_and(|pending| {
            pending.foreign_value.given = arguments.len();
            pending.foreign_value.has_event() && pending.foreign_value.arity.is_none()
        });
        self.types.work += parameters.len() + arguments.len() * arguments.len() / 64;
        while let Some(&next) = arguments.first() {
            is_unordered |= !has_no_label && self.types.is_unknown(ty);
            if matches!(self.types.shape(ty), Shape::Loose | Shape::Endless) {
                let parameter = if next.label.is_optional() { self.builtin("option", &[ty]) } else { ty };
                ty = self.arrow(next.label, parameter, ty);
            } else if matches!(self.types.shape(ty), Shape::Variable(_)) {
                let (parameter, result) = self.expect_function(node, next.label, ty)?;
                ty = self.arrow(next.label, parameter, result);
            }
            let Some((label, parameter, rest)) = self.types.arrow(ty) else { return Err(self.surplus(next, whole)) };
            let fits = |argument: &Argument<'a>| {
                if by_position { !label.is_optional() } else { argument.label.name() == label.name() }
            };
            let value = match arguments.iter().position(fits) {
                Some(at) => Some(self.argument(arguments.remove(at), label, parameter)?),
                None if label.is_optional() && arguments.iter().any(|argument| argument.label == Label::None) => {
                    Some(self.core.constant(Tag::NONE, node.span()))
                }
                None => None,
            };
            omitted.extend(value.is_none().then_some((label, parameter)));
            placed.push((value, label.is_optional()));
            ty = rest;
        }
        let ty = omitted.into_iter().rev().fold(ty, |result, (label, parameter)| self.arrow(label, parameter, result));
        if has_event {
            // Whether the call is full shows only where its result is used.
            self.types.pin(ty);
        }
        let mut statements = Vec::new();
        if is_unordered {
            let mut values: Vec<ExprId> = placed.iter().filter_map(|argument| argument.0).collect();
            self.in_any_order(node, &mut values, &mut statements);
            placed.iter_mut().filter_map(|argument| argument.0.as_mut()).zip(values).for_each(|(old, new)| *old = new);
        }
        let call = self.arranged(function, Vec::new(), &placed, node.span());
        let call = self.core.block(statements, call, node.span());
        self.coerced(node, call, ty, expected)
    }

    /// Whether running an expression may do more than give a value.
    fn may_act(&self, expr: ExprId) -> bool {
        deep(|| match &self.core.exprs[expr].0 {
            Expr::Var(_) | Expr::Constant(_) | Expr::Function(..) | Expr::Library(_) => false,
            Expr::Make(_, parts) | Expr::Choose(parts, _) => parts.iter().any(|&part| self.may_act(part)),
            Expr::Field(record, _) => self.may_act(*record),
            _ => true,
        })
    }

    /// Adds statements that run some expressions in an order that a type decides which is not known, and puts their values
    /// in their places.
    pub(super) fn in_any_order(&mut self, node: Node<'a>, exprs: &mut [ExprId], statements: &mut Vec<Statement>) {
        let span: Span = node.span();
        let acting: Vec<usize> = (0..exprs.len()).filter(|&at| self.may_act(exprs[at])).collect();
        if acting.len() < 2 {
            return;
        }
        let unit = self.core.constant(Tag::TUPLE, span);
        // Each becomes a function, so that its text stands once.
        let mut calls = Vec::new();
        for &at in &acting {
            let function = Expr::Function(vec![self.core.variable()], exprs[at]);
            let function = self.core.add(function, span);
            let function = self.core.keep(function, statements);
            calls.push(self.core.add(Expr::Apply(function, vec![unit]), span));
        }
        let all = if calls.len() <= MAX_UNORDERED {
            self.each_order(&calls, span)
        } else {
            self.any_sequence(&calls, Guess::Order, span)
        };
        let all = self.core.keep(all, statements);
        acting.into_iter().enumerate().for_each(|(field, at)| exprs[at] = self.core.add(Expr::Field(all, field), span));
    }

    /// The tuple of some calls' results, which run in each order.
    fn each_order(&mut self, calls: &[ExprId], span: Span) -> ExprId {
        let in_order = |order: Vec<usize>| {
            let mut statements = Vec::new();
            let mut values = calls.to_vec();
            order.into_iter().for_each(|at| values[at] = self.core.keep(calls[at], &mut statements));
            let tuple = self.core.add(Expr::Make(Tag::TUPLE, values), span);
            self.core.block(statements, tuple, span)
        };
        let orders = (0..calls.len()).permutations(calls.len()).map(in_order).collect();
        self.core.add(Expr::Choose(orders, Some(Guess::Order)), span)
    }

    /// The same for many calls: any of them run, any number of times. Their results go to the outside, and are unknown.
    pub(super) fn any_sequence(&mut self, calls: &[ExprId], guess: Guess, span: Span) -> ExprId {
        let (again, function) = self.core.parameter(span);
        let unknown = self.core.add(Expr::Constant(Constant::Unknown), span);
        let mut alternatives = vec![self.core.add(Expr::Make(Tag::TUPLE, vec![unknown; calls.len()]), span)];
        let round = self.core.add(Expr::Apply(function, vec![unknown]), span);
        for &call in calls {
            let escape = self.core.primitive(Primitive::Escape(None), [call], span);
            let statement = self.core.effect(escape);
            alternatives.push(self.core.block(vec![statement], round, span));
        }
        let body = self.core.add(Expr::Choose(alternatives, Some(guess)), span);
        let looping = Expr::Function(vec![self.core.variable()], body);
        let looping = self.core.add(looping, span);
        self.core.block(vec![Statement::Recursive(vec![(again, looping)])], round, span)
    }

    fn surplus(&mut self, argument: Argument<'a>, function: TypeId) -> Fault {
        let [shown, _] = self.types.show([function; 2]);
        let message = match argument.label {
            Label::None => format!("a value of the type `{shown}` cannot take this argument"),
            label => format!("a value of the type `{shown}` takes no argument `{}`", label.name()),
        };
        argument.node.type_error(message, "is a `;` or a pair of brackets missing?")
    }

    fn argument(
        &mut self,
        Argument { node, label, given }: Argument<'a>,
        given_label: Label<'a>,
        mut ty: TypeId,
    ) -> Result<ExprId, Fault> {
        let wraps = given_label.is_optional() && !label.is_optional();
        if wraps {
            ty = self.expect_container(node, "option", ty)?;
        }
        let value = match given {
            Given::Checked(value, found) => self.coerced(node, value, found, ty)?,
            Given::Written(_) if label == Label::None => self.expression(node, ty)?,
            Given::Written(_) => self.annotated(node, node.field("expression").or(node.child("label_name")), ty)?,
        };
        Ok(if wraps { self.core.add(Expr::Make(Tag::SOME, vec![value]), node.span()) } else { value })
    }

    /// A call in which parameters may be left for later. It runs in the order that `ocamlc` gives it: the arguments before
    /// the first gap and the call with them, then the later arguments from left to right.
    fn arranged(
        &mut self,
        mut function: ExprId,
        mut before: Vec<(ExprId, bool)>,
        placed: &[Placed],
        span: Span,
    ) -> ExprId {
        before.extend(placed.iter().map_while(|&(value, optional)| Some((value?, optional))));
        let gap = placed.iter().position(|argument| argument.0.is_none());
        if gap.is_none() || before.iter().any(|argument| !argument.1) {
            function =
                self.core.add(Expr::Apply(function, before.drain(..).map(|argument| argument.0).collect()), span);
        }
        let Some(gap) = gap else { return function };
        let mut statements = Vec::new();
        let function = self.core.keep(function, &mut statements);
        let mut kept =
            |(value, optional): &Placed| (value.map(|value| self.core.keep(value, &mut statements)), *optional);
        let later: Vec<Placed> = placed[gap + 1..].iter().map(&mut kept).collect();
        let (parameter, value) = self.core.parameter(span);
        before.push((value, placed[gap].1));
        self.types.work += placed.len();
        let body = deep(|| self.arranged(function, before, &later, span));
        let waiting = self.core.add(Expr::Function(vec![parameter], body), span);
        self.core.block(statements, waiting, span)
    }

    /// Makes the type of a value the expected one. Where a plain function is expected, optional parameters are left out.
    pub(super) fn coerced(
        &mut self,
        node: Node<'a>,
        value: ExprId,
        mut found: TypeId,
        expected: TypeId,
    ) -> Result<ExprId, Fault> {
        let mut arguments = Vec::new();
        let span = node.span();
        while let (Some((Label::Optional(_), _, rest)), Some((Label::None, ..))) =
            (self.types.arrow(found), self.types.arrow(expected))
        {
            arguments.push(self.core.constant(Tag::NONE, span));
            found = rest;
        }
        self.expect(node, found, expected)?;
        if arguments.is_empty() {
            return Ok(value);
        }
        let mut statements = Vec::new();
        let (parameter, last) = self.core.parameter(span);
        arguments.push(last);
        let function = self.core.keep(value, &mut statements);
        let call = self.core.add(Expr::Apply(function, arguments), span);
        let plain = self.core.add(Expr::Function(vec![parameter], call), span);
        Ok(self.core.block(statements, plain, span))
    }
}
