//! Patterns.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Checker;
use super::constructors::Construction;
use super::scope::{Binding, Entry, Origin, Space};
use crate::base::error::Fault;
use crate::base::support::deep;
use crate::read::ocaml::core::{Expr, Pattern, PatternId, Relation, Tag, Var};
use crate::read::ocaml::literals;
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::TypeId;

const EQUAL: Relation = Relation::Is(Ordering::Equal, true);

type Named<'a> = (&'a str, Var, TypeId);

/// The names that a pattern binds.
#[derive(Default)]
pub(super) struct Bound<'a> {
    pub(super) names: Vec<Named<'a>>,
    /// Those of the first alternatives of the or-patterns around, whose variables the later alternatives share.
    shared: Vec<Named<'a>>,
}

impl<'a> Checker<'a> {
    pub(super) fn define_all(&mut self, bound: &Bound<'a>) {
        for &(name, variable, ty) in &bound.names {
            let binding = Rc::new(Binding::new(String::new(), ty, Origin::Variable(variable), None));
            self.name_locally(Space::Value, name, Entry::Value(binding));
        }
    }

    pub(super) fn pattern(&mut self, node: Node<'a>, ty: TypeId, bound: &mut Bound<'a>) -> Result<PatternId, Fault> {
        let pattern = deep(|| self.pattern_within(node.bare(), ty, bound))?;
        Ok(self.core.pattern(pattern))
    }

    fn pattern_within(&mut self, node: Node<'a>, ty: TypeId, bound: &mut Bound<'a>) -> Result<Pattern, Fault> {
        Ok(match node.kind() {
            "any_pattern" => Pattern::Any,
            "value_pattern" | "value_name" | "parenthesized_operator" | "field_name" => {
                Pattern::Bind(self.variable(node, ty, bound)?, self.core.pattern(Pattern::Any))
            }
            "alias_pattern" => {
                let inner = self.pattern(node.part("pattern")?, ty, bound)?;
                let alias_type = self.type_of_alias(inner, ty);
                Pattern::Bind(self.variable(node.part("alias")?, alias_type, bound)?, inner)
            }
            "typed_pattern" => {
                let declared = self.type_of(node.part("type")?)?;
                self.expect(node, declared, ty)?;
                deep(|| self.pattern_within(node.part("pattern")?.bare(), declared, bound))?
            }
            "or_pattern" => {
                let parts: Vec<(Node<'a>, TypeId)> = node.children().map(|part| (part, ty)).collect();
                Pattern::Or(self.alternatives(&parts, bound)?)
            }
            "local_open_pattern" => self.scoped(|this| {
                let module = this.module_at(node.first()?)?;
                this.open(&module, node, false);
                deep(|| this.pattern_within(node.part("pattern")?.bare(), ty, bound))
            })?,
            "number" | "signed_number" | "character" | "string" | "quoted_string" => {
                Pattern::Related(vec![(EQUAL, self.literal(node, node.text(), ty)?)])
            }
            "range_pattern" => {
                let mut ends = [node.part("left")?, node.part("right")?];
                if literals::bytes(ends[0])? > literals::bytes(ends[1])? {
                    ends.reverse();
                }
                self.expect_builtin(node, "char", ty)?;
                let low = self.literal(ends[0], "", ty)?;
                let high = self.literal(ends[1], "", ty)?;
                let not = |order: Ordering| Relation::Is(order, false);
                Pattern::Related(vec![(not(Ordering::Less), low), (not(Ordering::Greater), high)])
            }
            "unit" | "boolean" | "empty_list" => Pattern::Make(self.plain_constructor(node, ty)?, Vec::new()),
            "tuple_pattern" => {
                let types = self.expect_tuple(node, node.children().count(), ty)?;
                Pattern::Make(Tag::TUPLE, self.patterns(node.children().zip(types), bound)?)
            }
            "cons_pattern" => {
                let element = self.expect_container(node, "list", ty)?;
                Pattern::Make(
                    Tag::CONS,
                    self.patterns([(node.part("left")?, element), (node.part("right")?, ty)], bound)?,
                )
            }
            "list_pattern" => {
                let element = self.expect_container(node, "list", ty)?;
                let elements = self.patterns(node.children().map(|part| (part, element)), bound)?;
                elements.into_iter().rev().fold(Pattern::Make(Tag::NIL, Vec::new()), |rest, (_, head)| {
                    Pattern::Make(Tag::CONS, vec![(0, head), (1, self.core.pattern(rest))])
                })
            }
            "array_pattern" => {
                let element = self.expect_container(node, "array", ty)?;
                let elements = self.patterns(node.children().map(|part| (part, element)), bound)?;
                let length = self.core.integer(elements.len() as i64, node.span());
                let mut fields = vec![(0, self.core.pattern(Pattern::Related(vec![(EQUAL, length)])))];
                fields.extend(
                    elements
                        .into_iter()
                        .map(|(at, element_pattern)| (1, self.core.pattern(Pattern::Contents(at, element_pattern)))),
                );
                Pattern::Make(Tag::ARRAY, fields)
            }
            "constructor_path" | "tag" => self.constructed_pattern(node, None, ty, bound)?,
            "constructor_pattern" | "tag_pattern" => {
                self.constructed_pattern(node.first()?, node.field("pattern"), ty, bound)?
            }
            "polymorphic_variant_pattern" => self.type_pattern(node.first()?, ty)?,
            "record_pattern" => self.record_pattern(node, ty, bound)?,
            "exception_pattern" => {
                return Err(node.fault("`exception` cannot stand here", "it starts an arm of `match`"));
            }
            _ => return Err(node.refused()),
        })
    }

    /// In `(None as x)` or `(Error _ as x)`, `x` may have other type arguments than the value that is matched.
    fn type_of_alias(&mut self, pattern: PatternId, ty: TypeId) -> TypeId {
        let alias_type = self.fresh();
        let mut pending = vec![pattern];
        while let Some(next) = pending.pop() {
            match self.core.patterns[next].clone() {
                Pattern::Or(parts) => pending.extend(parts),
                Pattern::Make(tag, _) if self.core.layouts[tag].siblings.as_ref().is_some_and(|all| all.len() > 1) => {
                    let [(fields, result), (others, other)] = [(); 2].map(|()| self.signature_of(tag));
                    let pairs = [(result, ty), (other, alias_type)].into_iter().chain(fields.into_iter().zip(others));
                    pairs.for_each(|(one, other)| _ = self.types.unify(one, other));
                }
                _ => return ty,
            }
        }
        alias_type
    }

    fn patterns(
        &mut self,
        parts: impl IntoIterator<Item = (Node<'a>, TypeId)>,
        bound: &mut Bound<'a>,
    ) -> Result<Vec<(usize, PatternId)>, Fault> {
        parts.into_iter().enumerate().map(|(at, (part, ty))| Ok((at, self.pattern(part, ty, bound)?))).collect()
    }

    fn variable(&mut self, node: Node<'a>, ty: TypeId, bound: &mut Bound<'a>) -> Result<Var, Fault> {
        let name = node.name();
        self.types.work += bound.names.len() / 16;
        if bound.names.iter().any(|other| other.0 == name) {
            return Err(
                node.fault(format!("this pattern binds `{name}` twice"), "use two names, and compare them with `when`")
            );
        }
        let variable = match bound.shared.iter().rfind(|other| other.0 == name) {
            Some(&(_, variable, first)) => self.expect(node, ty, first).map(|()| variable)?,
            None => self.core.variable(),
        };
        bound.names.push((name, variable, ty));
        Ok(variable)
    }

    /// Patterns that all bind the same variables.
    pub(super) fn alternatives(
        &mut self,
        parts: &[(Node<'a>, TypeId)],
        bound: &mut Bound<'a>,
    ) -> Result<Vec<PatternId>, Fault> {
        let before = bound.names.len();
        let shared = bound.shared.len();
        let mut patterns = Vec::new();
        for &(part, ty) in parts {
            bound.names.truncate(before);
            patterns.push(self.pattern(part, ty, bound)?);
            if patterns.len() == 1 {
                bound.shared.extend_from_slice(&bound.names[before..]);
            }
            let this_side = &bound.names[before..];
            let first = &bound.shared[shared..];
            let missing = |(one, other): (&[Named<'a>], &[Named<'a>])| {
                one.iter().find(|name| other.iter().all(|known| known.1 != name.1)).map(|name| name.0)
            };
            if let Some(name) = [(this_side, first), (first, this_side)].into_iter().find_map(missing) {
                return Err(part.fault(format!("only some alternatives bind `{name}`"), "bind it in all, or write `_`"));
            }
        }
        bound.shared.truncate(shared);
        Ok(patterns)
    }

    fn constructed_pattern(
        &mut self,
        name: Node<'a>,
        argument: Option<Node<'a>>,
        ty: TypeId,
        bound: &mut Bound<'a>,
    ) -> Result<Pattern, Fault> {
        let Construction { tag, is_unsure, fields } = self.construction(name, argument, ty)?;
        let mut fields = self.patterns(fields, bound)?;
        if let Some(token) = self.declarations.declared[tag].token {
            let token = self.core.add(Expr::Var(token), name.span());
            let same = self.core.pattern(Pattern::Related(vec![(Relation::Same, token)]));
            fields.insert(0, (self.declarations.declared[tag].fields.len(), same));
        }
        Ok(if is_unsure { Pattern::Unsure(tag, fields) } else { Pattern::Make(tag, fields) })
    }

    /// `#colour` matches each variant of that type.
    fn type_pattern(&mut self, name: Node<'a>, ty: TypeId) -> Result<Pattern, Fault> {
        let unknown = || {
            name.unsupported(
                "the variants of this type are not known",
                "list them, or add its module with the option `modules`",
            )
        };
        let variants = self.variants_of(name).ok_or_else(unknown)?;
        let path = self.path(name)?;
        if let Some(Entry::Type(_, declared)) = self.lookup(Space::Type, &path)?.entry {
            let declared = self.instance(declared);
            self.expect(name, declared, ty)?;
        }
        let pattern = |variant: &str| {
            let tag = self.loose_tag(format!("`{variant}"), "");
            self.core.pattern(Pattern::Make(tag, Vec::new()))
        };
        Ok(Pattern::Or(variants.into_iter().map(pattern).collect()))
    }

    fn record_pattern(&mut self, node: Node<'a>, ty: TypeId, bound: &mut Bound<'a>) -> Result<Pattern, Fault> {
        let written: Vec<Node<'a>> = node.all("field_pattern").collect();
        let (tag, places) = self.record_of(node, &written, false, ty)?;
        let mut fields = Vec::new();
        for (field, (at, field_type)) in written.into_iter().zip(places) {
            if let Some(annotation) = field.field("type") {
                let declared = self.type_of(annotation)?;
                self.expect(field, declared, field_type)?;
            }
            let mut pattern =
                self.pattern(field.field("pattern").map_or_else(|| field.first()?.last(), Ok)?, field_type, bound)?;
            if self.is_mutable(tag, at) {
                pattern = self.core.pattern(Pattern::Contents(0, pattern));
            }
            fields.push((at, pattern));
        }
        Ok(Pattern::Make(tag, fields))
    }
}
