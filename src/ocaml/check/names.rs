//! The use of a value's name, and the event that a call of it writes.

use std::rc::Rc;

use super::Checker;
use super::scope::{Binding, Entry, Origin, Path, Space};
use super::unknown::Stranger;
use crate::error::{Fault, Span};
use crate::ocaml::core::{Expr, ExprId};
use crate::ocaml::prelude;
use crate::ocaml::types::{GENERIC, Shape, TypeId};

impl<'a> Checker<'a> {
    pub(super) fn binding(&mut self, path: &Path<'a>) -> Result<Rc<Binding>, Fault> {
        let table = self.table(path);
        if let Some(Entry::Value(binding)) = table.get(Space::Value, path.name) {
            return Ok(binding);
        }
        let is_standard = path.module.is_none() && prelude::OTHER_NAMES.split(' ').any(|name| name == path.name);
        let name = table.foreign_name(path.name).or_else(|| is_standard.then(|| path.name.to_owned()));
        let name = name.ok_or_else(|| self.unbound(Space::Value, path))?;
        let ty = self.types.add(Shape::Variable(GENERIC), []);
        Ok(Binding::new(name, ty, Origin::Unknown(None), None))
    }

    pub(super) fn value(&mut self, path: &Path<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let binding = self.binding(path)?;
        let (value, ty) = self.use_of(&binding, path.node.span());
        self.coerced(path.node, value, ty, expected)
    }

    /// The name in `--events` for a value. That of the program's own may leave out the modules around it.
    pub(super) fn event_of(&self, name: &str, is_own: bool) -> Option<&'a str> {
        let short = |event: &str| is_own && name.strip_suffix(event).is_some_and(|modules| modules.ends_with('.'));
        let mut events =
            self.options.events.iter().map(String::as_str).filter(|_| !self.in_prelude && !name.is_empty());
        events.find(|&event| event.strip_prefix("Stdlib.").unwrap_or(event) == name || short(event))
    }

    /// An expression for a binding at one place, and its type there.
    pub(super) fn use_of(&mut self, binding: &Binding, span: Span) -> (ExprId, TypeId) {
        binding.uses.set(binding.uses.get() + 1);
        let ty = self.instance(binding.ty);
        let event = self.event_of(&binding.name, matches!(binding.origin, Origin::Variable(_) | Origin::External));
        let mut stranger = Stranger {
            name: binding.name.clone(),
            event: event.map(str::to_owned),
            arity: binding.arity,
            raises: None,
            is_listed: false,
            is_guarded: self.catch_alls > 0,
        };
        let expr = match binding.origin {
            Origin::Variable(variable) => Expr::Var(variable),
            Origin::Library(definition) => {
                let copy = self.core.add(Expr::Library(definition), span);
                self.core.names.insert(copy, stranger.name);
                return (self.announced(copy, event, binding, span), ty);
            }
            Origin::External | Origin::Unknown(_) => {
                if let Origin::Unknown(raises) = binding.origin {
                    (stranger.raises, stranger.is_listed) = (raises, event.is_none() && !self.in_prelude);
                } else {
                    stranger.event.get_or_insert_with(|| binding.name.rsplit('.').next().unwrap_or("").to_owned());
                }
                self.used_events.extend(event);
                return (self.unknown(ty, stranger, span), ty);
            }
        };
        let value = self.core.add(expr, span);
        (self.announced(value, event, binding, span), ty)
    }

    /// A function that writes the event just before it takes its last argument, and otherwise is the given one.
    fn announced(&mut self, function: ExprId, event: Option<&'a str>, binding: &Binding, span: Span) -> ExprId {
        let Some(event) = event else { return function };
        let arity = binding.arity.unwrap_or_else(|| self.types.arrows(binding.ty).0.len());
        self.used_events.extend((arity > 0).then_some(event));
        let (mut stages, mut partial) = (Vec::new(), function);
        for taken in 1..=arity {
            let ((parameter, argument), mut statements) = (self.core.parameter(span), Vec::new());
            statements.extend((taken == arity).then(|| self.core.event(event, span)));
            let call = self.core.add(Expr::Apply(partial, vec![argument]), span);
            partial = if taken == arity { call } else { self.core.keep(call, &mut statements) };
            stages.push((parameter, statements));
        }
        stages.into_iter().rev().fold(partial, |inner, (parameter, statements)| {
            let body = self.core.block(statements, inner, span);
            self.core.add(Expr::Function(vec![parameter], body), span)
        })
    }
}
