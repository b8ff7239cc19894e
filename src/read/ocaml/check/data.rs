//! Literals, records, lists and arrays. The type that is expected tells apart the fields of one name.

use itertools::Itertools;

use super::Checker;
use super::constructors::{ambiguous, tag_of};
use super::scope::Space;
use crate::base::error::Fault;
use crate::read::ocaml::core::{Constant, Expr, ExprId, Primitive, Statement, Tag};
use crate::read::ocaml::literals;
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{Shape, TypeId};

/// One field of a record.
struct Slot {
    tag: Tag,
    at: usize,
    /// The value of the field, or its cell.
    stored: ExprId,
}

impl<'a> Checker<'a> {
    /// A string, a character, or a number that is spelled `digits`.
    pub(super) fn literal(&mut self, node: Node<'a>, digits: &str, expected: TypeId) -> Result<ExprId, Fault> {
        let (name, constant) = match node.kind() {
            "string" | "quoted_string" if self.expects_format(expected) => return self.format(node, expected),
            "string" | "quoted_string" => ("string", Constant::Text(self.core.text(literals::bytes(node)?))),
            "character" => match literals::bytes(node)?[..] {
                [byte] => ("char", Constant::Integer(byte.into())),
                _ => return Err(node.fault("a character is one byte", "write a string")),
            },
            _ => literals::number(digits),
        };
        self.expect_builtin(node, name, expected)?;
        Ok(self.core.add(Expr::Constant(constant), node.span()))
    }

    pub(super) fn is_mutable(&self, tag: Tag, field: usize) -> bool {
        self.declarations.declared[tag].fields.get(field).is_some_and(|field| field.is_mutable)
    }

    /// The record that has these fields, and the number and the type of each. The numbers of a foreign record
    /// only tell its fields apart. If `complete`, a record without more fields is preferred.
    pub(super) fn record_of(
        &mut self,
        node: Node<'a>,
        written: &[Node<'a>],
        complete: bool,
        expected: TypeId,
    ) -> Result<(Tag, Vec<(usize, TypeId)>), Fault> {
        let paths = written.iter().map(|&field| self.path(field.child("field_path").unwrap_or(field)));
        let paths: Vec<_> = paths.collect::<Result<_, _>>()?;
        let lead = paths.iter().find(|path| path.module.is_some()).or(paths.first()).ok_or_else(|| node.refused())?;
        let is_loose = self.types.is_unknown(expected);
        let known = self.tags_of(expected).find(|&tag| self.declarations.declared[tag].name.is_empty());
        let place =
            |tag: Tag, name: &str| self.declarations.declared[tag].fields.iter().position(|field| field.name == name);
        let has_rival = !self.table(lead).lookup(Space::Field, lead.name).rivals.is_empty() || !lead.rivals.is_empty();
        let in_scope = || self.table(lead).all(Space::Field, lead.name).filter_map(tag_of).map(|(tag, _)| tag);
        let candidates = || in_scope().filter(|_| !has_rival);
        let has_all = |&tag: &Tag| paths.iter().all(|path| place(tag, path.name).is_some());
        let is_whole =
            |tag: &Tag| has_all(tag) && (!complete || self.declarations.declared[*tag].fields.len() == paths.len());
        if is_loose && candidates().filter(is_whole).unique().count() > 1 {
            return Err(ambiguous(lead.node, lead.name));
        }
        let found = known.or_else(|| candidates().find(is_whole)).or_else(|| candidates().find(has_all));
        let Some(tag) = found.or_else(|| candidates().next()) else {
            if !has_rival && !is_loose {
                return Err(self.unbound(Space::Field, lead));
            }
            let loose = self.types.add(Shape::Loose, []);
            self.expect(node, loose, expected)?;
            return Ok((
                Tag::FOREIGN_RECORD,
                paths.iter().map(|path| (self.core.text(path.name).index(), loose)).collect(),
            ));
        };
        let mut places = Vec::new();
        for path in &paths {
            let help = "check the name, or the type of the record";
            let lacks = || path.node.type_error(format!("this record has no field `{}`", path.name), help);
            places.push(place(tag, path.name).ok_or_else(lacks)?);
        }
        self.types.work += places.len() * places.len() / 16;
        let (fields, result) = self.signature_of(tag);
        self.expect(node, result, expected)?;
        Ok((tag, places.into_iter().map(|at| (at, fields[at])).collect()))
    }

    fn slot(&mut self, node: Node<'a>, expected: TypeId) -> Result<Slot, Fault> {
        let ty = self.fresh();
        let record = node.part("record")?;
        let value = self.expression(record, ty)?;
        let (tag, places) = self.record_of(record, &[node.part("field")?], false, ty)?;
        self.expect(node, places[0].1, expected)?;
        let slot = match tag {
            Tag::FOREIGN_RECORD => Expr::Primitive(Primitive::ForeignField, vec![value]),
            _ => Expr::Field(value, places[0].0),
        };
        Ok(Slot { tag, at: places[0].0, stored: self.core.add(slot, node.span()) })
    }

    pub(super) fn get_field(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let Slot { tag, at, stored: slot } = self.slot(node, expected)?;
        Ok(if self.is_mutable(tag, at) { self.core.primitive(Primitive::Read, [slot], node.span()) } else { slot })
    }

    pub(super) fn set_field(&mut self, node: Node<'a>, value: Node<'a>) -> Result<ExprId, Fault> {
        let ty = self.fresh();
        let Slot { tag, at, stored: slot } = self.slot(node, ty)?;
        if tag != Tag::FOREIGN_RECORD && !self.is_mutable(tag, at) {
            return Err(node.type_error("this field is not mutable", "declare it `mutable`"));
        }
        let value = self.expression(value, ty)?;
        Ok(self.core.primitive(Primitive::Write, [slot, value], node.span()))
    }

    /// `{ … }` and `{ old with … }`. The old record runs first, and then the fields from the last declared to the first.
    pub(super) fn record_expression(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let written: Vec<Node<'a>> = node.all("field_expression").collect();
        let span = node.span();
        let old_type = self.fresh();
        let mut statements = Vec::new();
        let old = node.field("record").map(|old| self.expression(old, old_type)).transpose()?;
        let old = old.map(|old| self.core.keep(old, &mut statements));
        if let (Some(tag), None) = (self.tags_of(old_type).next(), self.tags_of(expected).next()) {
            let result = self.signature_of(tag).1;
            self.expect(node, result, expected)?;
        }
        let (tag, places) = self.record_of(node, &written, old.is_none(), expected)?;
        if tag == Tag::FOREIGN_RECORD {
            return self.foreign_record(node, &written, old, statements);
        }
        let mut given = vec![None; self.declarations.declared[tag].fields.len()];
        for (field, (at, ty)) in written.into_iter().zip(places) {
            let name = field.first()?.last()?;
            if given[at].replace(self.annotated(field, field.field("body").or(Some(name)), ty)?).is_some() {
                return Err(field.fault(format!("the field `{}` is given twice", name.text()), "drop one"));
            }
        }
        let (old_fields, old_result) = self.signature_of(tag);
        let (new_fields, new_result) = self.signature_of(tag);
        self.expect(node.field("record").unwrap_or(node), old_type, old_result)?;
        self.expect(node, new_result, expected)?;
        let mut fields = Vec::new();
        for (at, value) in given.into_iter().enumerate() {
            let is_mutable = self.is_mutable(tag, at);
            let value = match (value, old) {
                (Some(value), _) => value,
                (None, Some(old)) => {
                    self.expect(node, old_fields[at], new_fields[at])?;
                    let slot = self.core.add(Expr::Field(old, at), span);
                    if is_mutable { self.core.primitive(Primitive::Read, [slot], span) } else { slot }
                }
                (None, None) => {
                    let name = self.declarations.declared[tag].fields[at].name;
                    return Err(node.type_error(format!("the field `{name}` is missing"), "give it a value"));
                }
            };
            fields.push(if is_mutable { self.core.primitive(Primitive::Allocate, [value], span) } else { value });
        }
        let record = self.core.add(Expr::Make(tag, fields), span);
        Ok(self.core.block(statements, record, span))
    }

    /// A record of a foreign type is unknown, and its fields are handed to the outside.
    fn foreign_record(
        &mut self,
        node: Node<'a>,
        written: &[Node<'a>],
        old: Option<ExprId>,
        mut statements: Vec<Statement>,
    ) -> Result<ExprId, Fault> {
        let mut fields = Vec::new();
        for field in written {
            let ty = self.types.foreign_variable(self.context.level);
            fields.push(self.annotated(*field, field.field("body").or(Some(field.first()?.last()?)), ty)?);
        }
        self.in_any_order(node, &mut fields, &mut statements);
        fields.extend(old);
        let name = self.core.text(format!("{{ {} = … }}", written[0].first()?.text()));
        let escape = self.core.primitive(Primitive::Escape(Some(name)), fields, node.span());
        statements.push(self.core.effect(escape));
        let unknown = self.core.add(Expr::Constant(Constant::Unknown), node.span());
        Ok(self.core.block(statements, unknown, node.span()))
    }

    pub(super) fn list(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let element = self.expect_container(node, "list", expected)?;
        let elements = self.expressions(node.children().map(|part| (part, element)))?;
        let nil = self.core.constant(Tag::NIL, node.span());
        Ok(elements
            .into_iter()
            .rev()
            .fold(nil, |rest, head| self.core.add(Expr::Make(Tag::CONS, vec![head, rest]), node.span())))
    }

    pub(super) fn array(&mut self, node: Node<'a>, expected: TypeId) -> Result<ExprId, Fault> {
        let element = self.expect_container(node, "array", expected)?;
        let elements = self.expressions(node.children().map(|part| (part, element)))?;
        let length = self.core.integer(elements.len() as i64, node.span());
        let cell = self.core.primitive(Primitive::Gather, elements, node.span());
        Ok(self.core.add(Expr::Make(Tag::ARRAY, vec![length, cell]), node.span()))
    }
}
