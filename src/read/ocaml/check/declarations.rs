//! Type expressions, and the declarations of types and exceptions.

use std::ops::Range;
use std::rc::Rc;

use super::Checker;
use super::scope::{Entry, Space};
use crate::base::error::Fault;
use crate::base::support::{Components, Map, OrderedMap, deep};
use crate::read::ocaml::core::{Constant, Expr, Layout, Primitive, Statement, Tag, Var};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{GENERIC, Label, Nominal, Shape, TypeId};

/// A constructor or a record, as a function from its fields.
#[derive(Clone)]
pub(super) struct Declared<'a> {
    pub(super) name: &'a str,
    pub(super) fields: Vec<Field<'a>>,
    pub(super) result: TypeId,
    /// An exception that is declared within a function is a new one each time. It then carries, in one more field, the
    /// record of one cell that this variable holds.
    pub(super) token: Option<Var>,
    /// Whether it has no declaration. It then has one field, whatever it is written with.
    pub(super) is_loose: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    /// Empty for the argument of a constructor.
    pub(super) name: &'a str,
    pub(super) ty: TypeId,
    pub(super) is_mutable: bool,
}

const SCALARS: [&str; 8] = ["int", "char", "string", "bytes", "float", "int32", "int64", "nativeint"];

impl<'a> Checker<'a> {
    /// Declares the tags that have fixed numbers, in their order.
    pub(super) fn declare_builtins(&mut self) {
        let element = self.types.add(Shape::Variable(GENERIC), []);
        let containers = ["list", "option", "array"];
        for name in SCALARS.into_iter().chain(["bool", "exn"]).chain(containers) {
            let nominal = self.nominal(name, name == "array");
            self.builtins.insert(name, nominal);
            let parameters = if containers.contains(&name) { vec![element] } else { Vec::new() };
            let ty = self.builtin(name, &parameters);
            self.name_locally(Space::Type, name, Entry::Type(parameters.into(), ty));
        }
        for (name, count) in [("lazy_t", 1), ("format6", 6), ("floatarray", 0), ("extension_constructor", 0)] {
            let nominal = self.nominal(name, count > 1);
            self.builtins.insert(name, nominal);
            let parameters: Vec<TypeId> = (0..count).map(|_| self.types.add(Shape::Variable(GENERIC), [])).collect();
            let ty = self.builtin(name, &parameters);
            self.name_locally(Space::Type, name, Entry::Type(parameters.into(), ty));
        }
        let [bool, exn, int, string] = ["bool", "exn", "int", "string"].map(|name| self.builtin(name, &[]));
        let [list, option, array] = containers.map(|name| self.builtin(name, &[element]));
        let (unit, place) = (self.unit(), self.types.add(Shape::Tuple, [string, int, int]));
        self.name_locally(Space::Type, "unit", Entry::Type(Rc::new([]), unit));
        for (name, fields, result, siblings) in [
            ("()", &[][..], unit, Some(0..1)),
            ("false", &[], bool, Some(1..3)),
            ("true", &[], bool, Some(1..3)),
            ("[]", &[], list, Some(3..5)),
            ("::", &[element, list], list, Some(3..5)),
            ("None", &[], option, Some(5..7)),
            ("Some", &[element], option, Some(5..7)),
            ("[||]", &[int, element], array, Some(7..8)),
            ("Match_failure", &[place], exn, None),
            ("Assert_failure", &[place], exn, None),
            ("Invalid_argument", &[string], exn, None),
        ] {
            let tag = self.declare(name, unnamed(fields), result, siblings, name == "::");
            self.name_locally(Space::Constructor, name, Entry::Tag(tag));
        }
        // No text names these.
        let loose = self.types.add(Shape::Loose, []);
        for (fields, siblings) in [(4, Some(11..12)), (0, None), (1, None), (0, Some(14..15))] {
            self.declare("", unnamed(&vec![loose; fields]), loose, siblings, false);
        }
    }

    fn nominal(&mut self, name: &str, is_mutable: bool) -> Nominal {
        self.types.nominals.push((self.qualified(name), is_mutable));
        Nominal::new(self.types.nominals.len() - 1)
    }

    pub(super) fn declare(
        &mut self,
        name: &'a str,
        fields: Vec<Field<'a>>,
        result: TypeId,
        siblings: Option<Range<u32>>,
        recursive: bool,
    ) -> Tag {
        let tag = Tag::new(self.declared.len());
        if let (Shape::Named(nominal), Some(_)) = (self.types.shape(result), &siblings) {
            self.some_tag.insert(nominal, tag);
        }
        // A type that repeats the constructors of a foreign one shares them with that.
        let is_foreign = !name.is_empty() && self.types.shape(result) == Shape::Loose;
        let layout = Layout { fields: fields.len(), siblings, recursive, name: self.core.text(name), is_foreign };
        self.core.layouts.push(layout);
        self.declared.push(Declared { name, fields, result, token: None, is_loose: false });
        tag
    }

    /// The constructors of a type, or the one tag of its records.
    pub(super) fn tags_of(&mut self, ty: TypeId) -> impl Iterator<Item = Tag> + use<> {
        let some = if let Shape::Named(nominal) = self.types.shape(ty) { self.some_tag.get(&nominal) } else { None };
        some.and_then(|&tag| self.core.layouts[tag].siblings.clone()).unwrap_or(0..0).map(Tag)
    }

    /// The types of a tag's fields and of its result, with new variables.
    pub(super) fn signature_of(&mut self, tag: Tag) -> (Vec<TypeId>, TypeId) {
        let (declared, mut copies) = (&self.declared[tag], Map::default());
        let mut copy = |ty: TypeId| self.types.instance(ty, self.level, &mut copies);
        (declared.fields.iter().map(|field| copy(field.ty)).collect(), copy(declared.result))
    }

    pub(super) fn type_of(&mut self, node: Node<'a>) -> Result<TypeId, Fault> {
        deep(|| self.type_within(node.bare()))
    }

    fn type_within(&mut self, node: Node<'a>) -> Result<TypeId, Fault> {
        Ok(match node.kind() {
            "any_type" => self.wildcard(node),
            "type_variable" => {
                let (known, level) = &mut self.type_variables;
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
                let (domain, result) = (node.part("domain")?, self.type_of(node.part("codomain")?)?);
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
                let outer = self.type_variables.0.clone();
                for variable in node.all("type_variable").filter(|variable| variable.role().is_empty()) {
                    let new_variable = self.types.add(Shape::Variable(self.type_variables.1.max(self.level)), []);
                    self.type_variables.0.insert(variable.text(), new_variable);
                }
                node.all("abstract_type").for_each(|names| self.abstract_types(names));
                let ty = self.type_of(node.part("type")?)?;
                self.type_variables.0 = outer;
                ty
            }
            "aliased_type" => {
                let ty = self.type_of(node.part("type")?)?;
                let (alias, loose) = (node.part("alias")?, self.types.add(Shape::Loose, []));
                if self.type_variables.1 != GENERIC {
                    let variable = self.type_of(alias)?;
                    self.expect(node, variable, ty)?;
                    return Ok(ty);
                }
                // In a declaration no variable may be bound, so neither side says anything of the other.
                self.type_variables.0.insert(alias.text(), loose);
                loose
            }
            "polymorphic_variant_type" => self.variant_type(node)?,
            _ => return Err(node.refused()),
        })
    }

    /// ``[ `A of int | other ]``, with or without bounds.
    fn variant_type(&mut self, node: Node<'a>) -> Result<TypeId, Fault> {
        let (mut rest, mut variants) =
            (self.types.add(Shape::Variable(self.type_variables.1), []), OrderedMap::default());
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

    fn constructed(&mut self, node: Node<'a>, arguments: Vec<TypeId>) -> Result<TypeId, Fault> {
        let path = self.path(node)?;
        let found = self.lookup(Space::Type, &path)?;
        match found.entry.filter(|_| found.rivals.is_empty()) {
            Some(Entry::Type(parameters, body)) if parameters.len() == arguments.len() => {
                let mut copies = parameters.iter().copied().zip(arguments).collect();
                Ok(self.types.instance(body, self.type_variables.1, &mut copies))
            }
            Some(Entry::Type(parameters, _)) if self.table(&path).foreign_module().is_none() => Err(node.fault(
                format!("type error: `{}` takes {} arguments, not {}", path.name, parameters.len(), arguments.len()),
                "they stand before its name, as in `int list`",
            )),
            _ => Ok(self.types.add(Shape::Loose, [])),
        }
    }

    /// Runs `work` on a declaration, whose type variables are all bound.
    pub(super) fn generically<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.type_variables, (Map::default(), GENERIC));
        let result = work(self);
        self.type_variables = outer;
        result
    }

    pub(super) fn type_definition(&mut self, node: Node<'a>, statements: &mut Vec<Statement>) -> Result<(), Fault> {
        let bindings: Vec<Node<'a>> = node.all("type_binding").collect();
        if let Some(extension) = bindings.iter().find(|binding| binding.has("+=")) {
            let parameters = self.type_parameters(*extension)?;
            let extended = self.constructed(extension.part("name")?, parameters)?;
            let mut added = extension.part("body")?.children();
            return added.try_for_each(|constructor| self.extension(constructor, extended, statements));
        }
        let names = bindings.iter().map(|binding| Ok(binding.part("name")?.text()));
        let names: Vec<&str> = names.collect::<Result<_, Fault>>()?;
        let sees_itself = !node.has("nonrec");
        let numbers: Map<&str, usize> = names.iter().copied().zip(0..).filter(|_| sees_itself).collect();
        let mentions = |at: usize| {
            let paths = bindings[at].descendants().filter(|part| part.kind() == "type_constructor_path");
            paths.filter_map(|path| numbers.get(path.text()).copied())
        };
        let equations: Vec<Option<Node<'a>>> = bindings.iter().map(|&binding| equation(binding)).collect();
        let expansions = Components::new(bindings.len(), |at| mentions(at).filter(|&to| equations[to].is_some()));
        let (recursion, mut heads) = (Components::new(bindings.len(), mentions), Vec::new());
        for (at, &binding) in bindings.iter().enumerate() {
            self.type_variables.0.clear();
            let parameters: Rc<[TypeId]> = self.type_parameters(binding)?.into();
            let ty = if equations[at].is_some() {
                self.types.add(Shape::Loose, [])
            } else {
                let is_abstract = binding.field("body").is_none_or(|body| body.kind() == "..") && !binding.has("+");
                let nominal =
                    self.nominal(names[at], is_abstract || binding.descendants().any(|part| part.kind() == "mutable"));
                self.types.add(Shape::Named(nominal), &parameters[..])
            };
            if sees_itself {
                self.name_locally(Space::Type, names[at], Entry::Type(parameters.clone(), ty));
            }
            heads.push((parameters, ty, self.type_variables.0.clone()));
        }
        for at in expansions.order.iter().map(|&at| at as usize) {
            let Some(equation) = equations[at] else { continue };
            self.type_variables.0.clone_from(&heads[at].2);
            heads[at].1 = self.type_of(equation)?;
            if sees_itself {
                self.name_locally(Space::Type, names[at], Entry::Type(heads[at].0.clone(), heads[at].1));
            }
        }
        for (at, &binding) in bindings.iter().enumerate() {
            self.type_variables.0.clone_from(&heads[at].2);
            self.representation(binding, heads[at].1, recursion.cyclic[at])?;
            let fields =
                self.tags_of(heads[at].1).flat_map(|tag| self.declared[tag].fields.clone()).collect::<Vec<_>>();
            if let Shape::Named(nominal) = self.types.shape(heads[at].1)
                && fields.iter().any(|field| self.types.takes_in(field.ty))
            {
                self.types.nominals[nominal].1 = true;
            }
        }
        for (name, (parameters, ty, _)) in names.into_iter().zip(heads) {
            self.define(Space::Type, name, Entry::Type(parameters, ty));
        }
        Ok(())
    }

    pub(super) fn type_parameters(&mut self, binding: Node<'a>) -> Result<Vec<TypeId>, Fault> {
        let before_name =
            binding.tokens().take_while(|token| token.role() != "name" && token.kind() != "type_constructor_path");
        let parameters = before_name.filter(|token| matches!(token.kind(), "type_variable" | "_" | "any_type"));
        parameters
            .map(|token| match token.kind() {
                "type_variable" => self.type_of(token),
                _ => Ok(self.types.add(Shape::Variable(GENERIC), [])),
            })
            .collect()
    }

    /// Defines the constructors or fields of a type. One that repeats those of another type shares its tags.
    pub(super) fn representation(&mut self, binding: Node<'a>, ty: TypeId, recursive: bool) -> Result<(), Fault> {
        let Some(body) = binding.field("body").filter(|body| body.kind().ends_with("_declaration")) else {
            return Ok(());
        };
        let mut tags: Vec<Tag> = self.tags_of(ty).collect();
        if tags.is_empty() && body.kind() == "record_declaration" {
            tags.push(self.record(body, ty, recursive)?);
        } else if tags.is_empty() {
            let constructors =
                body.children().map(|each| Ok((constructor_name(each)?, self.arguments(each, recursive)?)));
            let constructors: Vec<(&str, Vec<Field<'a>>)> = constructors.collect::<Result<_, Fault>>()?;
            let siblings = self.declared.len() as u32..(self.declared.len() + constructors.len()) as u32;
            for (name, fields) in constructors {
                let recursive = recursive && !fields.is_empty();
                tags.push(self.declare(name, fields, ty, Some(siblings.clone()), recursive));
            }
        }
        for tag in tags {
            let Declared { name, fields, .. } = self.declared[tag].clone();
            if name.is_empty() {
                fields.iter().for_each(|field| self.define(Space::Field, field.name, Entry::Tag(tag)));
            } else {
                self.define(Space::Constructor, name, Entry::Tag(tag));
            }
        }
        Ok(())
    }

    fn record(&mut self, node: Node<'a>, ty: TypeId, recursive: bool) -> Result<Tag, Fault> {
        let field = |field: Node<'a>| {
            let ty = self.type_of(field.part("type")?)?;
            Ok(Field { name: field.first()?.text(), ty, is_mutable: field.has("mutable") })
        };
        let fields = node.children().map(field).collect::<Result<_, Fault>>()?;
        let number = self.declared.len() as u32;
        Ok(self.declare("", fields, ty, Some(number..number + 1), recursive))
    }

    /// The fields of a constructor. An inline record is one field, of a type whose fields are in no scope.
    fn arguments(&mut self, constructor: Node<'a>, recursive: bool) -> Result<Vec<Field<'a>>, Fault> {
        if constructor.has(":") && constructor.is_library() {
            // Those of `Bigarray`, which take nothing.
            return Ok(Vec::new());
        } else if constructor.has(":") {
            return Err(constructor.refused());
        }
        let mut types = Vec::new();
        for argument in constructor.children().skip(1) {
            types.push(if argument.kind() == "record_declaration" {
                let nominal = self.nominal(constructor_name(constructor)?, true);
                let parameters: Vec<TypeId> = self.type_variables.0.values().copied().collect();
                let ty = self.types.add(Shape::Named(nominal), parameters);
                self.record(argument, ty, recursive).map(|_| ty)?
            } else {
                self.type_of(argument)?
            });
        }
        Ok(unnamed(&types))
    }

    /// Declares an exception, or a constructor of another extensible type.
    pub(super) fn extension(
        &mut self,
        node: Node<'a>,
        ty: TypeId,
        statements: &mut Vec<Statement>,
    ) -> Result<(), Fault> {
        let name = constructor_name(node)?;
        let tag = match node.child("constructor_path") {
            Some(original) => self.constructor(original, ty)?.0,
            None => {
                let recursive =
                    node.descendants().any(|part| part.kind() == "type_constructor" && part.text() == "exn");
                let fields = self.arguments(node, recursive)?;
                let tag = self.declare(name, fields, ty, None, recursive);
                if self.nesting > 0 {
                    let contents = self.core.add(Expr::Constant(Constant::Scalar), node.span());
                    let (token, cell) =
                        (self.core.variable(), self.core.primitive(Primitive::Allocate, [contents], node.span()));
                    statements
                        .push(Statement::Let(token, self.core.add(Expr::Make(Tag::TUPLE, vec![cell]), node.span())));
                    self.declared[tag].token = Some(token);
                    self.core.layouts[tag].fields += 1;
                }
                tag
            }
        };
        self.define(Space::Constructor, name, Entry::Tag(tag));
        Ok(())
    }
}

/// The name of a polymorphic variant.
pub(super) fn variant_name(tag: Node<'_>) -> &str {
    tag.text().trim_start_matches('`').trim_start()
}

pub(super) fn unnamed<'a>(types: &[TypeId]) -> Vec<Field<'a>> {
    types.iter().map(|&ty| Field { name: "", ty, is_mutable: false }).collect()
}

fn constructor_name(declaration: Node<'_>) -> Result<&str, Fault> {
    let first = declaration.first()?;
    if first.kind() == "constructor_name" && first.text() != "::" {
        return Ok(first.text());
    }
    Err(first.fault("this constructor cannot be declared again", "give it a name of its own"))
}

/// The type that a declaration says its own is equal to.
fn equation(binding: Node<'_>) -> Option<Node<'_>> {
    let is_type = |body: &Node<'_>| !body.kind().ends_with("_declaration");
    binding.field("synonym").or(binding.field("body").filter(is_type))
}
