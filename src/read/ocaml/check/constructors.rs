//! Constructors. One is known by its declaration, and the type that is expected tells apart those of one name.
//!
//! That type may not be known, as in `match Store.state () with Open -> … | Closed -> …`. The program's own `Open` is
//! then only a candidate, since OCaml would take that of `Store`. So the pattern is *unsure*: the value may be a
//! constructor that the program's type lacks, and it matches if it has the name.

use super::Checker;
use super::declarations::unnamed;
use super::scope::{Definition, Entry, Lookup, Space};
use super::written_types::variant_name;
use crate::base::error::Fault;
use crate::read::ocaml::core::{Expr, ExprId, Tag};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{Shape, TypeId};

/// A constructor in an expression or a pattern.
pub(super) struct Construction<'a> {
    pub(super) tag: Tag,
    pub(super) is_unsure: bool,
    /// The text and the type of each field that is written.
    pub(super) fields: Vec<(Node<'a>, TypeId)>,
}

impl<'a> Checker<'a> {
    /// `()`, `true`, `false` or `[]`.
    pub(super) fn plain_constructor(&mut self, node: Node<'a>, expected: TypeId) -> Result<Tag, Fault> {
        match node.kind() {
            "unit" => self.expect_builtin(node, "unit", expected).map(|()| Tag::TUPLE),
            "empty_list" => self.expect_container(node, "list", expected).map(|_| Tag::NIL),
            _ => self
                .expect_builtin(node, "bool", expected)
                .map(|()| if node.has("true") { Tag::TRUE } else { Tag::FALSE }),
        }
    }

    /// A constructor without a declaration. It has one field, which is `()` if it is written without an argument.
    pub(super) fn loose_tag(&mut self, key: String, name: &'a str) -> Tag {
        if let Some(&known) = self.declarations.loose_tags.get(&key) {
            return known;
        }
        let loose = self.types.add(Shape::Loose, []);
        let tag = self.declare(name, unnamed(&[loose]), loose, None, true);
        self.declarations.declared[tag].is_loose = true;
        self.core.layouts[tag].is_foreign = !key.starts_with('`');
        self.declarations.loose_tags.insert(key, tag);
        tag
    }

    /// The constructor that has one of these paths.
    pub(super) fn foreign_tag(&mut self, paths: Vec<String>, name: &'a str) -> Tag {
        self.loose_tag(paths.join(" or "), name)
    }

    /// The tag of a constructor, and whether the value may have another type than that.
    pub(super) fn constructor(&mut self, node: Node<'a>, expected: TypeId) -> Result<(Tag, bool), Fault> {
        let path = self.path(node)?;
        let is_unknown = self.types.is_unknown(expected);
        let of_type: Vec<Tag> = self.tags_of(expected).collect();
        if let Some(&tag) = of_type.iter().find(|&&tag| self.declarations.declared[tag].name == path.name) {
            return Ok((tag, false));
        }
        let found = match self.lookup(Space::Constructor, &path) {
            // OCaml finds a constructor in its type, though it is in no scope.
            Err(_) if is_unknown && self.table(&path).get(Space::Constructor, path.name).is_none() => {
                Lookup { entry: None, rivals: vec![path.name.to_owned()] }
            }
            found => found?,
        };
        let wanted = self.types.shape(expected);
        let candidates: Vec<(Tag, bool)> =
            self.table(&path).all(Space::Constructor, path.name).filter_map(tag_of).collect();
        let is_exception = |this: &Self, tag: Tag| this.core.layouts[tag].siblings.is_none();
        let fitting =
            candidates.iter().find(|&&(tag, _)| self.types.shape(self.declarations.declared[tag].result) == wanted);
        let (tag, is_unsure) = match fitting.filter(|_| !is_unknown).or(candidates.first()) {
            Some(&(tag, is_library)) if found.rivals.is_empty() && (is_library || !is_unknown) => {
                (tag, self.core.layouts[tag].is_foreign)
            }
            Some(&(tag, _)) if !is_exception(self, tag) || found.rivals.is_empty() => {
                if candidates.iter().any(|&(other, is_library)| other != tag && !is_library) {
                    return Err(ambiguous(node, path.name));
                }
                (tag, true)
            }
            _ if !of_type.is_empty() => {
                let [shown, _] = self.types.show([expected; 2]);
                let message = format!("the type `{shown}` has no constructor `{}`", path.name);
                return Err(
                    node.type_error(message, "if the type is another, write the module before each constructor")
                );
            }
            _ => (self.foreign_tag(found.rivals, path.name), true),
        };
        let is_exn = |shape: Shape<'a>| shape == Shape::Named(self.declarations.builtins["exn"]);
        if !self.context.in_library
            && (is_exn(wanted) || is_exn(self.types.shape(self.declarations.declared[tag].result)))
        {
            self.core.exceptions.insert(tag);
            if self.declarations.declared[tag].is_loose {
                let reason = "is an exception without a known declaration, and is taken to be none of another name";
                self.assume(node.text(), reason, node);
            }
        }
        Ok((tag, is_unsure))
    }

    pub(super) fn construction(
        &mut self,
        name: Node<'a>,
        argument: Option<Node<'a>>,
        expected: TypeId,
    ) -> Result<Construction<'a>, Fault> {
        if name.kind() == "tag" {
            let tag_name = variant_name(name);
            let rest = self.fresh();
            // One without an argument adds nothing to its type, except that it is such a variant.
            let (key, ty) = if argument.is_some() { (tag_name, self.fresh()) } else { ("", self.unit()) };
            let variant = self.types.add(Shape::Variant(key), [ty, rest]);
            self.expect(name, variant, expected)?;
            let tag = self.loose_tag(format!("`{tag_name}"), "");
            let fields = argument.map(|tag_name| (tag_name, ty));
            return Ok(Construction { tag, is_unsure: false, fields: fields.into_iter().collect() });
        }
        let (tag, is_unsure) = self.constructor(name, expected)?;
        let (fields, result) = self.signature_of(tag);
        if is_unsure {
            let loose = self.types.add(Shape::Loose, []);
            self.expect(name, loose, expected)?;
            self.expect(name, loose, result)?;
        } else {
            self.expect(name, result, expected)?;
        }
        let parts: Vec<Node<'a>> = match argument.map(Node::bare) {
            Some(any) if any.kind() == "any_pattern" => return Ok(Construction { tag, is_unsure, fields: Vec::new() }),
            None if self.declarations.declared[tag].is_loose => {
                return Ok(Construction { tag, is_unsure, fields: Vec::new() });
            }
            Some(tuple) if fields.len() > 1 && tuple.kind().starts_with("tuple_") => tuple.children().collect(),
            argument => argument.into_iter().collect(),
        };
        if parts.len() != fields.len() {
            return Err(name.type_error(
                format!("`{}` takes {} arguments, not {}", name.text(), fields.len(), parts.len()),
                "write them as one tuple, in brackets",
            ));
        }
        Ok(Construction { tag, is_unsure, fields: parts.into_iter().zip(fields).collect() })
    }

    pub(super) fn construct(
        &mut self,
        name: Node<'a>,
        argument: Option<Node<'a>>,
        expected: TypeId,
    ) -> Result<ExprId, Fault> {
        let Construction { tag, fields, .. } = self.construction(name, argument, expected)?;
        let mut fields = self.expressions(fields)?;
        if fields.len() < self.declarations.declared[tag].fields.len() {
            fields.push(self.core.constant(Tag::TUPLE, name.span()));
        }
        fields.extend(self.declarations.declared[tag].token.map(|token| self.core.add(Expr::Var(token), name.span())));
        Ok(self.core.add(Expr::Make(tag, fields), name.span()))
    }
}

/// The tag of a constructor or a field, and whether the library defines that name.
pub(super) fn tag_of(definition: &Definition<'_>) -> Option<(Tag, bool)> {
    if let Entry::Tag(tag) = definition.entry { Some((tag, definition.is_library)) } else { None }
}

/// OCaml knows the type that would decide, and this checker does not.
pub(super) fn ambiguous(node: Node<'_>, name: &str) -> Fault {
    node.unsupported(
        format!("several types have `{name}`, and the type here is not known"),
        "annotate the value with its type",
    )
}
