//! Types as they are written, in annotations and declarations.

use std::rc::Rc;

use super::Checker;
use super::scope::{Entry, Space};
use crate::base::error::Fault;
use crate::base::support::{OrderedMap, deep};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{GENERIC, Label, Shape, TypeId};

impl<'a> Checker<'a> {
    pub(super) fn type_of(&mut self, node: Node<'a>) -> Result<TypeId, Fault> {
        deep(|| self.type_within(node.bare()))
    }

    fn type_within(&mut self, node: Node<'a>) -> Result<TypeId, Fault> {
        Ok(match node.kind() {
            "any_type" => self.wildcard(node),
            "type_variable" => {
                let (known, level) = &mut self.context.type_variables;
                *known.entry(node.text()).or_insert_with(|| self.types.add(Shape::Variable(*level), []))
            }
            "type_constructor_path" => self.constructed(node, Vec::new())?,
            "constructed_type" => {
                let arguments = node.children().take(node.children().count() - 1).map(|part| self.type_of(part));
                let arguments = arguments.collect::<Result<_, _>>()?;
                self.constructed(node.last()?, arguments)?
            }
            "tuple_type" => {
                let parts: Vec<TypeId> = node.children().map(|part| self.type_of(part)).collect::<Result<_, _>>()?;
                self.types.add(Shape::Tuple, parts)
            }
            "function_type" => {
                let domain = node.part("domain")?;
                let result = self.type_of(node.part("codomain")?)?;
                let name = domain.child("label_name").filter(|_| domain.kind() == "labeled_argument_type");
                let given = self.type_of(if name.is_some() { domain.part("type")? } else { domain })?;
                match name {
                    None => self.arrow(Label::None, given, result),
                    Some(name) if domain.has("?") => {
                        let option = self.builtin("option", &[given]);
                        self.arrow(Label::Optional(name.text()), option, result)
                    }
                    Some(name) => self.arrow(Label::Named(name.text()), given, result),
                }
            }
            "polymorphic_type" => {
                let outer = self.context.type_variables.0.clone();
                for variable in node.all("type_variable").filter(|variable| variable.role().is_empty()) {
                    let new_variable =
                        self.types.add(Shape::Variable(self.context.type_variables.1.max(self.context.level)), []);
                    self.context.type_variables.0.insert(variable.text(), new_variable);
                }
                node.all("abstract_type").for_each(|names| self.abstract_types(names));
                let ty = self.type_of(node.part("type")?)?;
                self.context.type_variables.0 = outer;
                ty
            }
            "aliased_type" => {
                let ty = self.type_of(node.part("type")?)?;
                let alias = node.part("alias")?;
                let loose = self.types.add(Shape::Loose, []);
                if self.context.type_variables.1 != GENERIC {
                    let variable = self.type_of(alias)?;
                    self.expect(node, variable, ty)?;
                    return Ok(ty);
                }
                // In a declaration no variable may be bound, so neither side says anything of the other.
                self.context.type_variables.0.insert(alias.text(), loose);
                loose
            }
            "polymorphic_variant_type" => self.variant_type(node)?,
            // Objects, first-class modules and extensions. Their values are refused where they are made.
            _ => self.types.add(Shape::Loose, []),
        })
    }

    /// ``[ `A of int | other ]``, with or without bounds.
    fn variant_type(&mut self, node: Node<'a>) -> Result<TypeId, Fault> {
        let mut rest = self.types.add(Shape::Variable(self.context.type_variables.1), []);
        let mut variants = OrderedMap::default();
        variants.insert("", self.unit());
        for part in node.children().filter(|part| part.kind() != "tag") {
            if part.kind() != "tag_specification" {
                let included = self.type_of(part)?;
                let (included_variants, end) = self.types.variants(included);
                variants.extend(included_variants);
                rest = if self.types.is_unknown(end) { end } else { rest };
            } else if let Some(argument) = part.children().nth(1) {
                variants.insert(variant_name(part.first()?), self.type_of(argument)?);
            }
        }
        Ok(variants.into_iter().fold(rest, |rest, (name, ty)| self.types.add(Shape::Variant(name), [ty, rest])))
    }

    /// `(type a b)`: each name stands for a variable.
    pub(super) fn abstract_types(&mut self, node: Node<'a>) {
        for name in node.all("type_constructor") {
            let variable = self.fresh();
            self.name_locally(Space::Type, name.text(), Entry::Type(Rc::new([]), variable));
        }
    }

    pub(super) fn constructed(&mut self, node: Node<'a>, arguments: Vec<TypeId>) -> Result<TypeId, Fault> {
        let path = self.path(node)?;
        let found = self.lookup(Space::Type, &path)?;
        match found.entry.filter(|_| found.rivals.is_empty()) {
            Some(Entry::Type(parameters, body)) if parameters.len() == arguments.len() => {
                let mut copies = parameters.iter().copied().zip(arguments).collect();
                Ok(self.types.instance(body, self.context.type_variables.1, &mut copies))
            }
            Some(Entry::Type(parameters, _)) if self.table(&path).foreign_module().is_none() => Err(node.type_error(
                format!("`{}` takes {} arguments, not {}", path.name, parameters.len(), arguments.len()),
                "they stand before its name, as in `int list`",
            )),
            _ => Ok(self.types.add(Shape::Loose, [])),
        }
    }

    /// Notes the names of the variants that a type is written with, for patterns such as `#colour`.
    pub(super) fn list_variants(&mut self, written: Node<'a>, ty: TypeId) {
        if let Some(names) = self.variants_of(written) {
            self.declarations.variant_names.insert(ty, names);
        }
    }

    /// The names of a polymorphic variant type's variants, if they are all known.
    pub(super) fn variants_of(&mut self, written: Node<'a>) -> Option<Vec<&'a str>> {
        let written = written.bare();
        match written.kind() {
            "tag_specification" => Some(vec![variant_name(written.first().ok()?)]),
            "polymorphic_variant_type" => {
                let parts =
                    written.children().filter(|part| part.kind() != "tag").map(|part| deep(|| self.variants_of(part)));
                parts.collect::<Option<Vec<_>>>().map(|parts| parts.concat())
            }
            "constructed_type" => self.variants_of(written.last().ok()?),
            "type_constructor_path" => {
                let path = self.path(written).ok()?;
                let found = self.lookup(Space::Type, &path).ok().filter(|found| found.rivals.is_empty())?;
                let Some(Entry::Type(_, ty)) = found.entry else { return None };
                self.declarations.variant_names.get(&ty).cloned()
            }
            _ => None,
        }
    }
}

/// The name of a polymorphic variant.
pub(super) fn variant_name(tag: Node<'_>) -> &str {
    tag.text().trim_start_matches('`').trim_start()
}
