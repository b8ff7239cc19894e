//! Values from outside the program, written out by their types once all types are known.
//!
//! A value of a small finite type is a choice among all its values, which is exact. A function hands its arguments to the
//! outside, and then returns such a value or raises. Anything else stays unknown until the program looks at it. So under
//! `--events Store.has`, the `Store.has` in `if Store.has key then …` becomes
//!
//! ```text
//! fun key -> escape key; assume Store.has; event Store.has; (false | true | raise if a handler is around)
//! ```
//!
//! The uses of a foreign function tell its type, but not how many arguments make a full call. Where that matters, because
//! it is an event, the model has each reading.

use std::rc::Rc;

use itertools::Itertools;

use super::Checker;
use super::tracking::Typed;
use crate::base::error::Span;
use crate::base::support::{Map, Set, deep};
use crate::read::ocaml::core::{Constant, Expr, ExprId, Guess, Primitive, Statement, Tag};
use crate::read::ocaml::library::{Callbacks, Failure, KEEPS};
use crate::read::ocaml::types::{Shape, TypeId};

/// A type with more values than this is not written out as a choice.
const MAX_CHOICES: usize = 1024;
/// The most parts of one type that are looked at.
const MAX_PARTS: usize = 4096;
/// Values such as `Sys.win32` are chosen once for a whole run, up to this many combinations. The others stay unknown.
const MAX_SHARED: usize = 64;

/// An argument of a type such as `string list` cannot be called or changed. That is looked for to this depth.
const PLAIN_DEPTH: usize = 3;

/// When a function from outside raises.
#[derive(Clone)]
pub(super) enum Raising {
    Never,
    /// Whatever a handler around the call catches.
    IfHandled,
    Anywhere,
    /// What the manual says.
    Listed(Rc<[Failure<Tag>]>),
}

/// What is known of a value from outside.
#[derive(Clone)]
pub(super) struct ForeignValue {
    pub(super) name: String,
    /// What a full call writes. If it is not known which function this is, there is one entry for each.
    pub(super) events: Vec<Option<String>>,
    /// The number of arguments of a full call, if that is known.
    pub(super) arity: Option<usize>,
    /// The number of arguments that it is applied to where it is named.
    pub(super) given: usize,
    pub(super) raising: Raising,
    /// Whether a call that does not raise ends the run.
    pub(super) ends: bool,
    pub(super) callbacks: Callbacks,
    /// The event with which a run starts to follow its result, if it is tracked.
    pub(super) track: Option<String>,
    /// Whether each use of its name means the same value.
    pub(super) is_shared: bool,
}

impl ForeignValue {
    pub(super) fn new(name: String, raising: Raising) -> Self {
        Self {
            name,
            events: vec![None],
            arity: None,
            given: 0,
            raising,
            ends: false,
            callbacks: Callbacks::Refused,
            track: None,
            is_shared: false,
        }
    }

    /// A function that it holds or returns.
    fn part(&self) -> Self {
        let raising = if let Raising::Listed(_) = self.raising { Raising::IfHandled } else { self.raising.clone() };
        Self::new(self.name.clone(), raising)
    }

    pub(super) fn has_event(&self) -> bool {
        self.events.iter().any(Option::is_some)
    }

    fn reason(&self, has_tasks: bool, names: impl Fn(Tag) -> String) -> String {
        let raising = match &self.raising {
            Raising::Listed(failures) if !failures.is_empty() => {
                format!(
                    "to raise only {}",
                    failures.iter().map(|failure| failure.exception).unique().map(names).join(" or ")
                )
            }
            Raising::Never | Raising::Listed(_) => "not to raise".to_owned(),
            Raising::IfHandled => "to raise only what a handler around the call catches".to_owned(),
            Raising::Anywhere => "to raise any exception".to_owned(),
        };
        let writing = if self.has_event() { "write only its event" } else { "be silent" };
        let ending = if self.ends { "end the run" } else { "return any value" };
        let arity = if self.has_event() && self.arity.is_none() {
            "; a call whose result is dropped is taken to be full"
        } else {
            ""
        };
        // The function that runs the event loop is such a one, and a program may call it halfway.
        let tasks = if has_tasks { ", to run no pending task" } else { "" };
        format!("has no model, and is taken to {writing}{tasks}, to {ending}, and {raising}{arity}")
    }
}

pub(super) struct Pending {
    expr: ExprId,
    ty: TypeId,
    pub(super) foreign_value: ForeignValue,
}

/// One value that is being written out.
struct Spelling<'s> {
    span: Span,
    /// The parts that may still be looked at.
    fuel: usize,
    /// The types of the results that the program drops.
    dropped: &'s Set<TypeId>,
}

/// When a function writes its event: after how many more arguments, and which.
type Moment<'s> = Option<(usize, &'s str)>;

impl Checker<'_> {
    /// Stands for any value of a type that may not be known yet.
    pub(super) fn unknown(&mut self, ty: TypeId, foreign_value: ForeignValue, span: Span) -> ExprId {
        let expr = self.core.add(Expr::Constant(Constant::Unknown), span);
        if foreign_value.callbacks == Callbacks::Later {
            let keeps = self.core.text(KEEPS);
            self.core.used.insert(keeps);
        }
        self.deferred.pending.insert(expr, Pending { expr, ty, foreign_value });
        expr
    }

    /// Gives the statements that choose the values which a whole run shares.
    pub(super) fn spell_out_unknowns(&mut self) -> Vec<Statement> {
        let dropped: Set<TypeId> =
            std::mem::take(&mut self.deferred.dropped).into_iter().map(|ty| self.types.find(ty)).collect();
        let mut statements = Vec::new();
        let mut shared = Map::default();
        let mut combinations = 1;
        for Pending { expr, ty, foreign_value } in std::mem::take(&mut self.deferred.pending).into_values() {
            // Past a limit the program is thrown away.
            if self.budget.spend(16).is_err() {
                break;
            }
            let span = self.core.exprs[expr].1;
            self.core.asks_for_handlers |= !matches!(foreign_value.raising, Raising::Never | Raising::Listed(_));
            let (mut spelt, count) =
                self.any(ty, &foreign_value, &mut Spelling { span, fuel: MAX_PARTS, dropped: &dropped });
            if foreign_value.is_shared && count > 1 {
                let [shown, _] = self.types.show([ty; 2]);
                let value = *shared.entry((foreign_value.name.clone(), shown)).or_insert_with(|| {
                    combinations = count.saturating_mul(combinations);
                    let choice =
                        if combinations <= MAX_SHARED { spelt } else { self.constant(Constant::Unknown, span) };
                    self.core.keep(choice, &mut statements)
                });
                let assumption =
                    self.core.assume(&foreign_value.name, "has no model, and is taken to be any one value", span);
                spelt = self.core.block(vec![assumption], value, span);
            }
            self.core.exprs[expr].0 = self.core.exprs[spelt].0.clone();
        }
        statements
    }

    fn constant(&mut self, constant: Constant, span: Span) -> ExprId {
        self.core.add(Expr::Constant(constant), span)
    }

    /// An expression for any value of a type, and the number of values that it chooses from.
    fn any(&mut self, ty: TypeId, foreign_value: &ForeignValue, spelling: &mut Spelling<'_>) -> (ExprId, usize) {
        spelling.fuel = spelling.fuel.saturating_sub(1);
        let ty = self.types.revealed(ty);
        let span = spelling.span;
        let tags: Vec<Tag> = self.tags_of(ty).collect();
        let is_finite = |tag: &Tag| {
            *tag != Tag::ARRAY
                && !self.core.layouts[*tag].recursive
                && self.declarations.declared[*tag].fields.iter().all(|field| !field.is_mutable)
        };
        let is_finite = !tags.is_empty() && tags.iter().all(is_finite);
        let found = deep(|| match self.types.shape(ty) {
            _ if spelling.fuel == 0 => None,
            // Such as `Seq.empty`.
            Shape::Arrow(_) if foreign_value.arity == Some(0) => None,
            Shape::Arrow(_) => Some((self.any_function(ty, foreign_value, spelling), 1)),
            Shape::Tuple => {
                let parts = self.types.parts(ty);
                Some(self.any_fields(Tag::TUPLE, parts, foreign_value, spelling))
            }
            Shape::Named(_) if is_finite => {
                let mut alternatives = Vec::new();
                let mut count = 0;
                for tag in tags {
                    let (fields, result) = self.signature_of(tag);
                    self.types.unify(result, ty);
                    let (alternative, choices) = self.any_fields(tag, fields, foreign_value, spelling);
                    alternatives.push(alternative);
                    count += choices;
                }
                (count <= MAX_CHOICES).then(|| (self.core.add(Expr::Choose(alternatives, None), span), count))
            }
            _ if self.is_scalar(ty) => Some((self.constant(Constant::Scalar, span), 1)),
            _ => None,
        });
        found.unwrap_or_else(|| (self.unspelled(foreign_value, span), 1))
    }

    /// A value that stays unknown. It may be or hold a function.
    fn unspelled(&mut self, foreign_value: &ForeignValue, span: Span) -> ExprId {
        self.core.unknown_calls_raise |= matches!(foreign_value.raising, Raising::Anywhere);
        self.constant(Constant::Unknown, span)
    }

    fn any_fields(
        &mut self,
        tag: Tag,
        types: Vec<TypeId>,
        foreign_value: &ForeignValue,
        spelling: &mut Spelling<'_>,
    ) -> (ExprId, usize) {
        let mut fields = Vec::new();
        let mut count = 1;
        let part = foreign_value.part();
        for ty in types {
            let (field, choices) = self.any(ty, &part, spelling);
            let fits = count * choices <= MAX_CHOICES;
            count *= if fits { choices } else { 1 };
            fields.push(if fits { field } else { self.unspelled(&part, spelling.span) });
        }
        (self.core.add(Expr::Make(tag, fields), spelling.span), count)
    }

    pub(super) fn is_scalar(&mut self, ty: TypeId) -> bool {
        let shape = self.types.shape(ty);
        ["int", "char", "string", "float"].iter().any(|name| shape == Shape::Named(self.declarations.builtins[name]))
    }

    /// Whether the values of a type hold no function and no cell, as far as so many levels show.
    fn is_plain_data(&mut self, ty: TypeId, depth: usize) -> bool {
        let shape = self.types.shape(ty);
        let is_container = shape == Shape::Tuple
            || ["list", "option", "bool", "bytes"]
                .iter()
                .any(|name| shape == Shape::Named(self.declarations.builtins[name]));
        self.is_scalar(ty)
            || is_container
                && depth > 0
                && self.types.parts(ty).into_iter().all(|part| self.is_plain_data(part, depth - 1))
    }

    /// A function with each of its readings.
    fn any_function(&mut self, ty: TypeId, foreign_value: &ForeignValue, spelling: &mut Spelling<'_>) -> ExprId {
        let (parameters, result) = self.types.arrows(ty);
        let first = foreign_value.arity.unwrap_or(foreign_value.given).clamp(1, parameters.len());
        let last = if foreign_value.arity.is_some() { first } else { parameters.len() };
        // Nothing tells that the result is no function, which would still wait for arguments.
        let may_stay_partial = foreign_value.arity.is_none()
            && matches!(self.types.shape(result), Shape::Variable(_))
            && !spelling.dropped.contains(&self.types.find(result));
        let events = foreign_value.events.iter().flatten();
        let mut moments: Vec<Moment<'_>> =
            events.flat_map(|event| (first..=last).map(move |at| Some((at, &**event)))).collect();
        moments.extend((may_stay_partial || foreign_value.events.contains(&None)).then_some(None));
        let readings =
            moments.into_iter().map(|moment| self.stage(ty, first, moment, &[], foreign_value, spelling)).collect_vec();
        let guess = if foreign_value.events.len() > 1 { Guess::Name } else { Guess::Arity };
        match readings[..] {
            [only] => only,
            _ => self.core.add(Expr::Choose(readings, Some(guess)), spelling.span),
        }
    }

    /// A function that takes `count` arguments and is then called. If its arity is not known, each later one is a call too.
    fn stage(
        &mut self,
        mut ty: TypeId,
        count: usize,
        moment: Moment<'_>,
        earlier: &[Typed],
        foreign_value: &ForeignValue,
        spelling: &mut Spelling<'_>,
    ) -> ExprId {
        let span = spelling.span;
        let mut parameters = Vec::new();
        let mut values = Vec::new();
        let mut handed = Vec::new();
        let mut arguments = earlier.to_vec();
        let mut callbacks = Vec::new();
        while let Some((_, parameter, result)) = self.types.arrow(ty).filter(|_| parameters.len() < count) {
            let (variable, value) = self.core.parameter(span);
            let functions = if foreign_value.callbacks == Callbacks::Refused {
                Vec::new()
            } else {
                self.functions_in((value, parameter), span)
            };
            if !functions.is_empty() {
                callbacks
                    .extend(functions.into_iter().map(|function| self.any_call(function, foreign_value, spelling)));
            } else if !self.is_plain_data(parameter, PLAIN_DEPTH) {
                handed.push(value);
            }
            arguments.push((value, parameter));
            parameters.push(variable);
            values.push(value);
            ty = result;
        }
        let name = self.core.text(foreign_value.name.as_str());
        self.core.foreign_calls.extend(matches!(foreign_value.raising, Raising::IfHandled).then_some(name));
        let escape = self.core.primitive(Primitive::Escape(Some(name)), handed, span);
        let reason =
            foreign_value.reason(!self.options.post.is_empty(), |tag| self.declarations.declared[tag].name.to_owned());
        let mut statements = vec![self.core.effect(escape), self.core.assume(&foreign_value.name, &reason, span)];
        statements.extend(
            moment.filter(|&(at, _)| at == count).map(|(_, event)| self.event_of_call(event, &arguments, span)),
        );
        statements.extend(self.calling_back(callbacks, foreign_value.callbacks, span));
        let is_function = self.types.arrow(ty).is_some();
        let result = if foreign_value.ends {
            self.core.primitive(Primitive::Exit, [], span)
        } else if is_function && foreign_value.arity.is_none() {
            let later = moment.filter(|&(at, _)| at > count).map(|(at, event)| (at - count, event));
            deep(|| self.stage(ty, 1, later, &arguments, foreign_value, spelling))
        } else if is_function && matches!(foreign_value.raising, Raising::Listed(_)) {
            // A sequence of the library, say, which may be handed back to it.
            self.core.asks_for_handlers = true;
            self.constant(Constant::Unknown, span)
        } else {
            let result = self.any(ty, &foreign_value.part(), spelling).0;
            foreign_value.track.iter().fold(result, |result, name| self.perhaps_followed(name, (result, ty), span))
        };
        let result = self.or_failure(result, &foreign_value.raising, &values, span);
        let body = self.core.block(statements, result, span);
        let function = self.core.add(Expr::Function(parameters, body), span);
        self.core.names.insert(function, foreign_value.name.clone());
        function
    }

    /// A value that is a function, or the fields of a record that holds only functions.
    fn functions_in(&mut self, (value, ty): Typed, span: Span) -> Vec<Typed> {
        let record = self
            .tags_of(ty)
            .exactly_one()
            .ok()
            .filter(|&tag| self.declarations.declared[tag].fields.iter().all(|field| !field.is_mutable));
        let parts = match record {
            Some(tag) => (0..)
                .map(|at| self.core.add(Expr::Field(value, at), span))
                .zip(self.declarations.declared[tag].fields.iter().map(|field| field.ty))
                .collect(),
            None => vec![(value, ty)],
        };
        if parts.iter().all(|&(_, ty)| self.types.arrow(ty).is_some()) { parts } else { Vec::new() }
    }

    /// A call of a function with any arguments.
    fn any_call(&mut self, (function, ty): Typed, foreign_value: &ForeignValue, spelling: &mut Spelling<'_>) -> ExprId {
        let parameters = self.types.arrows(ty).0;
        let part = foreign_value.part();
        let arguments = parameters.into_iter().map(|(_, parameter)| self.any(parameter, &part, spelling).0).collect();
        self.core.add(Expr::Apply(function, arguments), spelling.span)
    }

    /// Makes some calls any number of times, or keeps them for later. What has been kept may run too.
    fn calling_back(&mut self, mut calls: Vec<ExprId>, when: Callbacks, span: Span) -> Vec<Statement> {
        let unit = self.core.constant(Tag::TUPLE, span);
        let keeps = self.core.text(KEEPS);
        let kept = self.core.used.contains(&keeps).then(|| self.call_helper("run_kept", unit, span));
        let effects = if calls.is_empty() {
            Vec::from_iter(kept)
        } else if when == Callbacks::Later {
            let sequence = self.any_sequence(&calls, Guess::Library, span);
            let statement = self.core.effect(sequence);
            let later = Expr::Function(vec![self.core.variable()], self.core.block(vec![statement], unit, span));
            let later = self.core.add(later, span);
            [self.call_helper("keep", later, span)].into_iter().chain(kept).collect()
        } else {
            calls.extend(kept);
            vec![self.any_sequence(&calls, Guess::Library, span)]
        };
        effects.into_iter().map(|effect| self.core.effect(effect)).collect()
    }

    /// Gives a result, or else raises what a call with these arguments may.
    fn or_failure(&mut self, result: ExprId, raising: &Raising, arguments: &[ExprId], span: Span) -> ExprId {
        let unit = self.core.constant(Tag::TUPLE, span);
        let or_raise = |this: &mut Self, tag: Tag| {
            let raise = this.core.raise(tag, span);
            this.core.add(Expr::Choose(vec![unit, raise], None), span)
        };
        let outcomes: Vec<ExprId> = match raising {
            Raising::Never => Vec::new(),
            Raising::Anywhere => vec![self.core.or_raise(unit, span)],
            Raising::IfHandled => {
                let handled = or_raise(self, Tag::HANDLED);
                vec![self.core.add(Expr::IfHandled(handled, unit), span)]
            }
            Raising::Listed(failures) => {
                let outcome = |failure: &Failure<Tag>| {
                    let fails = or_raise(self, failure.exception);
                    let Some((check, places)) = &failure.unless else { return fails };
                    let operands: Vec<ExprId> = places.iter().map(|&place| arguments[place]).collect();
                    let passes = self.core.primitive(Primitive::Passes(*check), operands, span);
                    self.core.add(Expr::If(passes, unit, fails), span)
                };
                failures.iter().map(outcome).collect()
            }
        };
        let statements = outcomes.into_iter().map(|outcome| self.core.effect(outcome)).collect();
        self.core.block(statements, result, span)
    }
}
