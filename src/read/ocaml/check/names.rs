//! The use of a value's name, with what the options say of it.

use std::rc::Rc;

use super::Checker;
use super::scope::{Binding, Entry, Lookup, Origin, Path, Space};
use super::tracking::Typed;
use super::unknown::{ForeignValue, Raising};
use crate::base::error::{Fault, Remark, Span};
use crate::read::ocaml::core::{Arm, Expr, ExprId, Guess, Pattern, Primitive, Statement, Tag, Use};
use crate::read::ocaml::library::Callbacks;
use crate::read::ocaml::types::{GENERIC, Shape, TypeId};

/// What the options say of one function.
#[derive(Clone, Copy, Default)]
pub(super) struct FunctionOptions<'a> {
    pub(super) event: Option<&'a str>,
    pub(super) track: Option<&'a str>,
    pub(super) raises: bool,
    pub(super) never_raises: bool,
}

impl FunctionOptions<'_> {
    pub(super) fn is_empty(self) -> bool {
        self.event.is_none() && self.track.is_none() && !self.raises && !self.never_raises
    }
}

impl<'a> Checker<'a> {
    /// The value at a path, and the names of the foreign values that may be meant instead.
    pub(super) fn binding(&mut self, path: &Path<'a>) -> Result<(Rc<Binding>, Vec<String>), Fault> {
        let mut found = self.lookup(Space::Value, path)?;
        if path.module.is_none() && found.rivals.is_empty() && !self.context.in_library {
            let names = self.context.scope.foreign_names_over(Space::Value, path.name);
            if !names.is_empty() && self.hiding.hidden.contains(path.name) {
                found = Lookup { entry: None, rivals: names };
            } else if !names.is_empty() {
                self.hiding.maybe_hidden.insert(path.node.span(), path.name);
            }
        }
        if let Some(Entry::Value(binding)) = found.entry {
            return Ok((binding, found.rivals));
        }
        if self.table(path).foreign_module().is_none() && path.rivals.is_empty() {
            let near = self.table(path).closest(Space::Value, path.name);
            let advice = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
            let message = format!("the library has no `{}`, so it was taken for an unknown function", found.rivals[0]);
            self.report.remarks.push(Remark::guess(path.node.span(), message + &advice));
            self.report.lacks_a_name = true;
        }
        Ok((self.foreign_value(found.rivals), Vec::new()))
    }

    fn foreign_value(&mut self, mut names: Vec<String>) -> Rc<Binding> {
        let name = names.remove(0);
        let ty = self.types.foreign_variable(GENERIC);
        let refused = self
            .modules
            .refused_modules
            .iter()
            .find(|(path, _)| names.iter().chain([&name]).any(|name| name.starts_with(path)));
        let origin = refused.map_or_else(|| Origin::Foreign(names.into()), |&(_, refusal)| Origin::Refused(refusal));
        Rc::new(Binding::new(name, ty, origin, None))
    }

    pub(super) fn value(&mut self, path: &Path<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let (binding, rivals) = self.binding(path)?;
        let span = path.node.span();
        let (mut value, ty) = self.use_of(&binding, span);
        if !rivals.is_empty() {
            let rival = self.foreign_value(rivals);
            let foreign_value = ForeignValue { is_shared: false, ..self.behaviour(&rival) };
            let other = self.unknown(ty, foreign_value, span);
            value = self.core.add(Expr::Choose(vec![value, other], Some(Guess::Name)), span);
        }
        self.coerced(path.node, value, ty, expected)
    }

    /// What the options say of a name. That of the program's own function may leave out the modules around it.
    pub(super) fn function_options(&self, name: &str, is_of_program: bool) -> FunctionOptions<'a> {
        if self.context.in_library || name.is_empty() {
            return FunctionOptions::default();
        }
        let short =
            |given: &str| is_of_program && name.strip_suffix(given).is_some_and(|modules| modules.ends_with('.'));
        let among = |list: &'a [String]| {
            list.iter()
                .map(String::as_str)
                .find(|&given| given.strip_prefix("Stdlib.").unwrap_or(given) == name || short(given))
        };
        let options = self.options;
        let [event, track, raises, never_raises] =
            [&options.events, &options.track, &options.raises, &options.never_raises].map(|list| among(list));
        self.report.named_by_options.borrow_mut().extend([event, track, raises, never_raises].into_iter().flatten());
        FunctionOptions { event, track, raises: raises.is_some(), never_raises: never_raises.is_some() }
    }

    /// How a value without a model behaves.
    fn behaviour(&mut self, binding: &Binding) -> ForeignValue {
        let others = if let Origin::Foreign(others) = &binding.origin { &others[..] } else { &[] };
        let is_external = matches!(binding.origin, Origin::External(_));
        let names = std::iter::once(&binding.name).chain(others);
        let all: Vec<FunctionOptions<'a>> =
            names.clone().map(|name| self.function_options(name, is_external)).collect();
        let raising = match &binding.origin {
            _ if all.iter().any(|function_options| function_options.raises) => Raising::Anywhere,
            _ if all.iter().any(|function_options| function_options.never_raises) => Raising::Never,
            Origin::External(true) => Raising::Anywhere,
            Origin::Library(conduct) => Raising::Listed(conduct.failures.clone()),
            Origin::Foreign(_) => Raising::IfHandled,
            _ => Raising::Never,
        };
        let external_name = || binding.name.rsplit('.').next().filter(|_| is_external);
        let events =
            all.iter().map(|function_options| function_options.event.or_else(external_name).map(str::to_owned));
        ForeignValue {
            name: names.cloned().collect::<Vec<_>>().join(" or "),
            events: itertools::Itertools::unique(events).collect(),
            arity: binding.arity,
            ends: matches!(&binding.origin, Origin::Library(conduct) if conduct.ends),
            callbacks: if let Origin::Library(conduct) = &binding.origin {
                conduct.callbacks
            } else {
                Callbacks::Refused
            },
            track: all.iter().find_map(|function_options| function_options.track).map(str::to_owned),
            is_shared: true,
            ..ForeignValue::new(String::new(), raising)
        }
    }

    /// An expression for a binding at one place, and its type there.
    pub(super) fn use_of(&mut self, binding: &Binding, span: Span) -> (ExprId, TypeId) {
        binding.uses.set(binding.uses.get() + 1);
        let ty = self.instance(binding.ty);
        let value = match binding.origin {
            Origin::Variable(variable) => self.core.add(Expr::Var(variable), span),
            Origin::Model(definition) => self.core.add(Expr::Library(definition), span),
            Origin::Refused(refusal) => return (self.core.primitive(Primitive::Refuse(refusal), [], span), ty),
            _ => {
                let foreign_value = self.behaviour(binding);
                return (self.unknown(ty, foreign_value, span), ty);
            }
        };
        let is_model = matches!(binding.origin, Origin::Model(_));
        let function_options = self.function_options(&binding.name, !is_model);
        let (parameters, result) =
            if is_model || !function_options.is_empty() { self.types.arrows(binding.ty) } else { (Vec::new(), ty) };
        if is_model && !self.context.in_library {
            let name = self.core.text(binding.name.as_str());
            let unit = self.core.constant(Tag::TUPLE, span);
            self.core.names.insert(value, binding.name.clone());
            self.core.used.insert(name);
            self.core.uses.insert(value, Use { name, full_call: unit, may_raise: !function_options.never_raises });
            let format = parameters.iter().position(|&(_, parameter)| self.expects_format(parameter));
            if let Some(before) = format.filter(|_| matches!(self.types.shape(result), Shape::Variable(_))) {
                let types = self.types.arrows(ty).0.into_iter().map(|(_, parameter)| parameter);
                let heard = types.take(if self.core.has_chosen.is_some() { before } else { 0 }).collect();
                return (self.with_format(value, heard, function_options, &binding.name, span), ty);
            }
        }
        if function_options.is_empty() {
            return (value, ty);
        }
        let arity = binding.arity.unwrap_or(parameters.len());
        (self.wrapped(value, (ty, arity), function_options, &binding.name, span), ty)
    }

    /// A model that takes a format, and so tells by itself when its call is full. Its event may depend on the arguments before the
    /// format, which have these types.
    fn with_format(
        &mut self,
        model: ExprId,
        types: Vec<TypeId>,
        function_options: FunctionOptions<'a>,
        name: &str,
        span: Span,
    ) -> ExprId {
        let (parameters, values): (Vec<_>, Vec<_>) = types.iter().map(|_| self.core.parameter(span)).unzip();
        let arguments: Vec<Typed> = values.iter().copied().zip(types).collect();
        let statements = self.at_full_call(function_options, name, &arguments, span);
        let unit = self.core.constant(Tag::TUPLE, span);
        let full_call = self.core.block(statements, unit, span);
        self.core.uses.entry(model).and_modify(|library_use| library_use.full_call = full_call);
        if parameters.is_empty() {
            return model;
        }
        let call = self.core.add(Expr::Apply(model, values), span);
        self.core.add(Expr::Function(parameters, call), span)
    }

    /// What the options add to a function that has a model, just before it takes its last argument.
    fn at_full_call(
        &mut self,
        function_options: FunctionOptions<'a>,
        name: &str,
        arguments: &[Typed],
        span: Span,
    ) -> Vec<Statement> {
        let mut statements: Vec<Statement> =
            function_options.event.map(|event| self.event_of_call(event, arguments, span)).into_iter().collect();
        if function_options.raises {
            let unit = self.core.constant(Tag::TUPLE, span);
            let outcome = self.core.or_raise(unit, span);
            statements.push(self.core.assume(
                name,
                "is taken to raise any exception, as the option `raises` says",
                span,
            ));
            statements.push(self.core.effect(outcome));
        } else if function_options.never_raises {
            statements.push(self.core.assume(
                name,
                "is taken to return where it would raise, as the option `never_raises` says",
                span,
            ));
        }
        statements
    }

    /// A function that does what the options say at a full call, and otherwise is the given one.
    fn wrapped(
        &mut self,
        function: ExprId,
        (mut ty, arity): (TypeId, usize),
        function_options: FunctionOptions<'a>,
        name: &str,
        span: Span,
    ) -> ExprId {
        if arity == 0 {
            self.report
                .remarks
                .push(Remark::guess(span, format!("`{name}` is no function, so the options do not apply to it")));
        }
        let mut stages = Vec::new();
        let mut partial = function;
        let mut arguments = Vec::new();
        for taken in 1..=arity {
            let (parameter, argument) = self.core.parameter(span);
            let mut statements = Vec::new();
            ty = self.types.revealed(ty);
            arguments.push((argument, self.types.arrow(ty).map_or(ty, |(_, parameter, _)| parameter)));
            ty = self.types.arrow(ty).map_or(ty, |(_, _, result)| result);
            partial = self.core.add(Expr::Apply(partial, vec![argument]), span);
            if taken < arity {
                partial = self.core.keep(partial, &mut statements);
            } else {
                statements = self.at_full_call(function_options, name, &arguments, span);
            }
            stages.push((parameter, statements));
        }
        if function_options.never_raises && arity > 0 {
            let (variable, result) = self.core.parameter(span);
            let any = self.core.pattern(Pattern::Any);
            let returned = Arm { pattern: self.core.pattern(Pattern::Bind(variable, any)), guard: None, body: result };
            let instead = self.unknown(ty, ForeignValue::new(name.to_owned(), Raising::Never), span);
            partial = self.core.add(
                Expr::Match(partial, vec![returned], vec![Arm { pattern: any, guard: None, body: instead }]),
                span,
            );
        }
        if let Some(track) = function_options.track.filter(|_| arity > 0) {
            partial = self.perhaps_followed(track, (partial, ty), span);
        }
        stages.into_iter().rev().fold(partial, |inner, (parameter, statements)| {
            let body = self.core.block(statements, inner, span);
            self.core.add(Expr::Function(vec![parameter], body), span)
        })
    }
}
