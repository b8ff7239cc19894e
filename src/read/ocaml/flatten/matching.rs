//! Patterns as tests, one arm after another.
//!
//! For `match p with (true, _) -> a | (_, None) -> b`, the first arm tests the first part of `p`. If that fails, the second arm
//! tests the second part. If that fails too, `Match_failure` is raised.

use itertools::Itertools;

use super::{Around, Flattener};
use crate::base::error::Span;
use crate::base::support::{Map, deep};
use crate::read::ocaml::core::{Arm, Expr, ExprId, Pattern, PatternId, Primitive, Tag, Var};
use crate::read::ocaml::flow::{Operation, Point, Step, Target, Test};

/// A constructor, or none for a cell, and the number of a field.
type Place = (Option<Tag>, usize);

/// The variables for the parts of one matched value.
#[derive(Default)]
struct Parts {
    /// By the variable that they are taken from, and their place in that.
    known: Map<(Var, Place), Var>,
    made: Vec<Var>,
}

impl Flattener<'_> {
    pub(super) fn matching(
        &mut self,
        value: ExprId,
        arms: &[Arm],
        handlers: &[Arm],
        target: Target,
        around: Around,
    ) -> Point {
        // An arm such as `None | exception Not_found` is in both lists, and its body is flattened once.
        let bodies = arms.iter().chain(handlers).map(|arm| arm.body).unique().collect_vec();
        let bodies: Map<ExprId, Point> =
            bodies.into_iter().map(|body| (body, self.expr(body, target, around))).collect();
        let mut inner = around;
        if !handlers.is_empty() {
            let exception = self.variable();
            let onwards = self.bind(Operation::Copy(exception), around.handler, around.span);
            let mut entry = self.arms(exception, Parts::default(), handlers, onwards, &bodies, around);
            if self.core.asks_for_handlers && around.library.is_none() {
                entry = self.before_handler(exception, handlers, [entry, onwards], around);
                inner.is_handled = true;
            }
            inner.handler = Target(exception, entry);
        }
        self.operands(&[value], inner, |this, operand| {
            // What is found out about the parts of `x, y` holds for those variables.
            let mut parts = Parts::default();
            if let Expr::Make(Tag::TUPLE, fields) = &this.core.exprs[value].0 {
                let named = fields.iter().enumerate().filter_map(|(at, &field)| Some((at, this.named(field)?)));
                parts.known.extend(named.map(|(at, variable)| ((operand[0], (Some(Tag::TUPLE), at)), variable)));
            }
            let failure = this.failure(Tag::MATCH_FAILURE, around);
            this.arms(operand[0], parts, arms, failure, &bodies, around)
        })
    }

    pub(super) fn destructure(&mut self, pattern: PatternId, value: ExprId, next: Point, around: Around) -> Point {
        let around = self.within(value, around);
        self.operands(&[value], around, |this, operands| {
            let mut parts = Parts::default();
            let failure = this.failure(Tag::MATCH_FAILURE, around);
            let entry = this.pattern(pattern, operands[0], [next, failure], &mut parts, around);
            this.start(entry, parts, around.span)
        })
    }

    fn arms(
        &mut self,
        on: Var,
        mut parts: Parts,
        arms: &[Arm],
        otherwise: Point,
        bodies: &Map<ExprId, Point>,
        around: Around,
    ) -> Point {
        let entry = arms.iter().rev().fold(otherwise, |no, arm| {
            let body = bodies[&arm.body];
            let yes = arm.guard.map_or(body, |guard| self.branch(guard, body, no, around));
            self.pattern(arm.pattern, on, [yes, no], &mut parts, around)
        });
        self.start(entry, parts, around.span)
    }

    /// A step before the first test, at which no part is needed yet.
    fn start(&mut self, entry: Point, parts: Parts, span: Span) -> Point {
        if parts.made.is_empty() {
            return entry;
        }
        let start = self.add(Step::Choose(vec![entry], None), span);
        let made = self.set(parts.made);
        self.flow.live[start] = self.values.without(self.flow.live[start], made);
        start
    }

    fn pattern(
        &mut self,
        pattern: PatternId,
        on: Var,
        [yes, no]: [Point; 2],
        parts: &mut Parts,
        around: Around,
    ) -> Point {
        let core = self.core;
        let span = around.span;
        let mut part = |this: &mut Self, place: Place, operation: Operation, inner: PatternId, yes: Point| {
            let variable = *parts.known.entry((on, place)).or_insert_with(|| {
                parts.made.push(this.variable());
                parts.made[parts.made.len() - 1]
            });
            let target = Target(variable, deep(|| this.pattern(inner, variable, [yes, no], parts, around)));
            if target.1 == yes { yes } else { this.add(Step::Share(operation, target), span) }
        };
        match &core.patterns[pattern] {
            Pattern::Any => yes,
            Pattern::Bind(variable, inner) => {
                let yes = self.bind(Operation::Copy(on), Target(*variable, yes), span);
                deep(|| self.pattern(*inner, on, [yes, no], parts, around))
            }
            Pattern::Make(tag, fields) | Pattern::Unsure(tag, fields) => {
                let field = |at: usize| match *tag {
                    Tag::FOREIGN_RECORD => Operation::Primitive(Primitive::ForeignField, vec![on]),
                    _ => Operation::Field(on, at),
                };
                let yes = fields
                    .iter()
                    .rev()
                    .fold(yes, |yes, &(at, inner)| part(self, (Some(*tag), at), field(at), inner, yes));
                let is_unsure = matches!(core.patterns[pattern], Pattern::Unsure(..));
                if core.layouts[*tag].is_alone() && !is_unsure {
                    yes
                } else {
                    let is_foreseeable = around.library.is_none() && !is_unsure;
                    let first =
                        core.layouts[*tag].siblings.as_ref().filter(|_| is_foreseeable).map(|all| Tag(all.start));
                    self.tests.extend(first.map(|tag| (Test::Constructor { on, tag }, span)));
                    self.test(on, *tag, is_unsure, [yes, no], span)
                }
            }
            Pattern::Contents(at, inner) => {
                part(self, (None, *at), Operation::Primitive(Primitive::Read, vec![on]), *inner, yes)
            }
            Pattern::Related(relations) => relations.iter().fold(yes, |yes, &(relation, other)| {
                let holds = self.variable();
                let then = Target(holds, self.test(holds, Tag::TRUE, false, [yes, no], span));
                self.operands(&[other], around, |this, variables| {
                    this.comparison(relation, [on, variables[0]], then, None, span)
                })
            }),
            Pattern::Or(alternatives) => alternatives
                .iter()
                .rev()
                .fold(no, |no, &inner| deep(|| self.pattern(inner, on, [yes, no], parts, around))),
        }
    }
}
