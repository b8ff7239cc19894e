//! Values from outside the program, written out by their types once all types are known.
//!
//! A value of a small finite type is a choice among all its values, which is exact. A function hands its arguments to the
//! outside and returns such a value. Anything else stays unknown until the program looks at it.

use super::Checker;
use crate::error::Span;
use crate::ocaml::core::{Constant, Expr, ExprId, Primitive, Tag};
use crate::ocaml::types::{Shape, TypeId};
use crate::support::deep;

/// A type with more values than this is not written out as a choice.
pub(super) const MAX_CHOICES: usize = 1024;
/// The most parts of one type that are looked at.
const MAX_PARTS: usize = 4096;

/// What is known of a function from outside.
#[derive(Clone)]
pub(super) struct Stranger {
    pub(super) name: String,
    pub(super) event: Option<String>,
    pub(super) arity: Option<usize>,
    /// It raises this if the program is prepared for that: if a pattern names it, or if `is_guarded`.
    pub(super) raises: Option<Tag>,
    /// Whether the user should hear that it has no model.
    pub(super) is_listed: bool,
    /// Whether it stands within a handler for `_`.
    pub(super) is_guarded: bool,
}

impl Stranger {
    pub(super) fn silent(name: String) -> Self {
        Self { name, event: None, arity: None, raises: None, is_listed: false, is_guarded: false }
    }
}

pub(super) type Pending = (ExprId, TypeId, Stranger);

impl Checker<'_> {
    /// Stands for any value of a type that may not be known yet.
    pub(super) fn unknown(&mut self, ty: TypeId, stranger: Stranger, span: Span) -> ExprId {
        let expr = self.core.add(Expr::Constant(Constant::Unknown), span);
        self.pending.push((expr, ty, stranger));
        expr
    }

    pub(super) fn spell_out_unknowns(&mut self) {
        for (expr, ty, stranger) in std::mem::take(&mut self.pending) {
            let (own, _) = self.any(ty, &stranger, self.core.exprs[expr].1, &mut { MAX_PARTS });
            self.core.exprs[expr].0 = self.core.exprs[own].0.clone();
        }
    }

    /// An expression for any value of a type, and the number of values that it chooses from.
    fn any(&mut self, ty: TypeId, stranger: &Stranger, span: Span, fuel: &mut usize) -> (ExprId, usize) {
        *fuel = fuel.saturating_sub(1);
        let tags: Vec<Tag> = self.tags_of(ty).collect();
        let is_finite = |tag: &Tag| {
            *tag != Tag::ARRAY
                && !self.core.layouts[*tag].recursive
                && self.declared[*tag].fields.iter().all(|field| !field.is_mutable)
        };
        let is_finite = !tags.is_empty() && tags.iter().all(is_finite);
        let found = deep(|| match self.types.shape(ty) {
            Shape::Arrow(_) if *fuel > 0 => Some((self.any_function(ty, stranger, span, fuel), 1)),
            _ if *fuel == 0 => None,
            Shape::Tuple => {
                let parts = self.types.parts(ty);
                Some(self.any_fields(Tag::TUPLE, parts, stranger, span, fuel))
            }
            Shape::Named(_) if is_finite => {
                let (mut alternatives, mut count) = (Vec::new(), 0);
                for tag in tags {
                    let (fields, result) = self.signature_of(tag);
                    self.types.unify(result, ty);
                    let (alternative, own) = self.any_fields(tag, fields, stranger, span, fuel);
                    alternatives.push(alternative);
                    count += own;
                }
                (count <= MAX_CHOICES).then(|| (self.core.add(Expr::Choose(alternatives), span), count))
            }
            _ if self.is_scalar(ty) => Some((self.core.add(Expr::Constant(Constant::Scalar), span), 1)),
            _ => None,
        });
        found.unwrap_or_else(|| (self.core.add(Expr::Constant(Constant::Unknown), span), 1))
    }

    fn any_fields(
        &mut self,
        tag: Tag,
        types: Vec<TypeId>,
        stranger: &Stranger,
        span: Span,
        fuel: &mut usize,
    ) -> (ExprId, usize) {
        let (mut fields, mut count, inner) = (Vec::new(), 1, Stranger::silent(stranger.name.clone()));
        for ty in types {
            let (field, own) = self.any(ty, &inner, span, fuel);
            let fits = count * own <= MAX_CHOICES;
            count *= if fits { own } else { 1 };
            fields.push(if fits { field } else { self.core.add(Expr::Constant(Constant::Unknown), span) });
        }
        (self.core.add(Expr::Make(tag, fields), span), count)
    }

    fn is_scalar(&mut self, ty: TypeId) -> bool {
        let shape = self.types.shape(ty);
        ["int", "char", "string", "float"].iter().any(|name| shape == Shape::Named(self.builtins[name]))
    }

    fn any_function(&mut self, mut ty: TypeId, stranger: &Stranger, span: Span, fuel: &mut usize) -> ExprId {
        let (mut parameters, mut handed) = (Vec::new(), Vec::new());
        while let Some((_, parameter, result)) = self.types.arrow(ty)
            && (parameters.is_empty() || stranger.arity.is_none_or(|arity| parameters.len() < arity))
        {
            let (variable, value) = self.core.parameter(span);
            parameters.push(variable);
            handed.extend((!self.is_scalar(parameter)).then_some(value));
            ty = result;
        }
        let raises = stranger.raises.filter(|tag| stranger.is_guarded || self.matched.contains(tag));
        let name = self.core.text(stranger.name.as_str());
        let except = raises.map_or(String::new(), |tag| format!(" (except `{}`)", self.declared[tag].name));
        let listed = stranger.is_listed.then(|| self.core.text(format!("`{}`{except}", stranger.name)));
        let escape = self.core.primitive(Primitive::Escape(name, listed), handed, span);
        let mut statements = vec![self.core.effect(escape)];
        statements.extend(stranger.event.as_ref().map(|event| self.core.event(event, span)));
        let mut result = self.any(ty, &Stranger::silent(stranger.name.clone()), span, fuel).0;
        if let Some(tag) = raises {
            let outcomes = vec![result, self.core.raise(tag, span)];
            result = self.core.add(Expr::Choose(outcomes), span);
        }
        let body = self.core.block(statements, result, span);
        let function = self.core.add(Expr::Function(parameters, body), span);
        self.core.names.insert(function, stranger.name.clone());
        function
    }
}
