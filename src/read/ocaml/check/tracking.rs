//! Follows one resource in each run (Kobayashi, POPL 2009).
//!
//! Under `--track open_in --events close_in`, the two functions become
//!
//! ```text
//! fun name -> let c = open_in name in if !has_chosen then c else (c | has_chosen := true; event open_in; Followed c)
//! fun c -> if is_followed c then event close_in; close_in c
//! ```
//!
//! So each value that `open_in` returns is the followed one in some run, and no run follows two. `Followed` is a wrapper that all
//! other steps look through, and it goes wherever the value does. A run that has chosen nothing gives no word.

use super::Checker;
use crate::base::error::Span;
use crate::base::support::deep;
use crate::read::ocaml::core::{Arm, Expr, ExprId, Pattern, Primitive, RETURNED, Statement, Tag, Text};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{Shape, TypeId};

/// A resource is looked for within so many tuples and options.
const DEPTH: usize = 3;

/// An argument of a call, and its type.
pub(super) type Typed = (ExprId, TypeId);

impl<'a> Checker<'a> {
    pub(super) fn start_tracking(&mut self, root: Node<'a>) {
        if !self.options.track.is_empty() {
            let variable = self.core.variable();
            let unit = self.core.constant(Tag::TUPLE, root.span());
            let cell = self.core.primitive(Primitive::Allocate, [unit], root.span());
            self.deferred.preamble.push(Statement::Let(variable, cell));
            self.core.has_chosen = Some(variable);
        }
    }

    /// The call of the entry, and then a mark if its result holds the followed resource.
    pub(super) fn noting_return(&mut self, call: ExprId, span: Span) -> ExprId {
        if self.core.has_chosen.is_none() {
            return call;
        }
        let letter = self.core.text(RETURNED);
        self.core.letters.extend(self.options.returned.then_some(letter));
        let holds = self.core.primitive(Primitive::HoldsFollowed, [call], span);
        let unit = self.core.constant(Tag::TUPLE, span);
        let event = self.core.primitive(Primitive::Event(Text::RETURNED), [], span);
        self.core.add(Expr::If(holds, event, unit), span)
    }

    /// Writes the event of a call. If a resource is followed, the call must get that.
    pub(super) fn event_of_call(&mut self, name: &str, arguments: &[Typed], span: Span) -> Statement {
        let event = self.core.event(name, span);
        if self.core.has_chosen.is_none() {
            return event;
        }
        let is_heard = self.any_is_followed(arguments, DEPTH, span);
        let unit = self.core.constant(Tag::TUPLE, span);
        let event = self.core.block(vec![event], unit, span);
        let test = self.core.add(Expr::If(is_heard, event, unit), span);
        self.core.effect(test)
    }

    /// Whether one of some values is the followed one, or is a tuple or an option that holds it.
    fn any_is_followed(&mut self, values: &[Typed], depth: usize, span: Span) -> ExprId {
        let [no, yes] = [Tag::FALSE, Tag::TRUE].map(|tag| self.core.constant(tag, span));
        values.iter().rev().fold(no, |later, &(value, ty)| {
            let ty = self.types.revealed(ty);
            let (tag, parts) = self.wrapped_parts(ty).filter(|_| depth > 0).unwrap_or((Tag::TUPLE, Vec::new()));
            let fields: Vec<Typed> = parts
                .into_iter()
                .enumerate()
                .map(|(at, part)| (self.core.add(Expr::Field(value, at), span), part))
                .collect();
            let within = deep(|| self.any_is_followed(&fields, depth.saturating_sub(1), span));
            let within = if fields.is_empty() { no } else { self.if_tag(value, tag, [within, no], span) };
            let itself = self.core.primitive(Primitive::IsFollowed, [value], span);
            [within, itself]
                .into_iter()
                .fold(later, |otherwise, test| self.core.add(Expr::If(test, yes, otherwise), span))
        })
    }

    /// For a tuple, an option or a result: the constructor that holds what matters, and the types of its fields.
    fn wrapped_parts(&mut self, ty: TypeId) -> Option<(Tag, Vec<TypeId>)> {
        let parts = self.types.parts(ty);
        match self.types.shape(ty) {
            Shape::Tuple if !parts.is_empty() => Some((Tag::TUPLE, parts)),
            Shape::Named(nominal) if ["option", "result"].contains(&&*self.types.nominals[nominal].0) => {
                let tag = self.tags_of(ty).find(|&tag| {
                    ["Some", "Ok"].contains(&self.declarations.declared[tag].name)
                        && self.declarations.declared[tag].fields.len() == 1
                })?;
                Some((tag, vec![*parts.first()?]))
            }
            _ => None,
        }
    }

    fn if_tag(&mut self, value: ExprId, tag: Tag, [then, otherwise]: [ExprId; 2], span: Span) -> ExprId {
        let arms = [(Pattern::Make(tag, Vec::new()), then), (Pattern::Any, otherwise)].map(|(pattern, body)| Arm {
            pattern: self.core.pattern(pattern),
            guard: None,
            body,
        });
        self.core.add(Expr::Match(value, arms.into(), Vec::new()), span)
    }

    /// The result of a call of a tracked function, which the run may choose to follow.
    pub(super) fn perhaps_followed(&mut self, name: &str, (result, ty): Typed, span: Span) -> ExprId {
        let reason = "is taken to give a new resource each time, which comes back from no function without a model";
        let mut statements = Vec::new();
        let result = self.core.keep(result, &mut statements);
        statements.push(self.core.assume(name, reason, span));
        let result = self.with_choice(name, (result, ty), DEPTH, span);
        self.core.block(statements, result, span)
    }

    /// In an option the resource is the content, as `None` is none. In a tuple, each part of an abstract type is one, or failing
    /// those each integer.
    fn with_choice(&mut self, name: &str, (value, ty): Typed, depth: usize, span: Span) -> ExprId {
        let ty = self.types.revealed(ty);
        if let Some((tag, parts)) = self.wrapped_parts(ty).filter(|_| depth > 0) {
            let mut are_resources: Vec<bool> =
                parts.iter().map(|&part| tag != Tag::TUPLE || self.is_handle(part)).collect();
            if !are_resources.contains(&true) {
                are_resources = parts
                    .iter()
                    .map(|&part| self.types.shape(part) == Shape::Named(self.declarations.builtins["int"]))
                    .collect();
            }
            if are_resources.contains(&true) {
                let field = |(at, part): (usize, TypeId)| {
                    let field = self.core.add(Expr::Field(value, at), span);
                    if are_resources[at] { self.with_choice(name, (field, part), depth - 1, span) } else { field }
                };
                let fields = parts.into_iter().enumerate().map(field).collect();
                let rebuilt = self.core.add(Expr::Make(tag, fields), span);
                return self.if_tag(value, tag, [rebuilt, value], span);
            }
        }
        let cell = self.core.add(Expr::Var(self.core.has_chosen.expect("a resource is followed")), span);
        let unit = self.core.constant(Tag::TUPLE, span);
        let yes = self.core.add(Expr::Make(Tag::FOLLOWED, vec![unit]), span);
        let choose = self.core.primitive(Primitive::Write, [cell, yes], span);
        let statements = vec![self.core.effect(choose), self.core.event(name, span)];
        let followed = self.core.add(Expr::Make(Tag::FOLLOWED, vec![value]), span);
        let followed = self.core.block(statements, followed, span);
        let contents = self.core.primitive(Primitive::Read, [cell], span);
        let has_chosen = self.core.primitive(Primitive::IsFollowed, [contents], span);
        let either = self.core.add(Expr::Choose(vec![value, followed], None), span);
        self.core.add(Expr::If(has_chosen, value, either), span)
    }

    fn is_handle(&mut self, ty: TypeId) -> bool {
        let ty = self.types.revealed(ty);
        !self.is_scalar(ty)
            && self.tags_of(ty).next().is_none()
            && !matches!(self.types.shape(ty), Shape::Tuple | Shape::Arrow(_))
    }
}
