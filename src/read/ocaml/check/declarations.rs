//! The declarations of types and exceptions.

use std::ops::Range;
use std::rc::Rc;

use super::Checker;
use super::scope::{Entry, Space};
use crate::base::error::Fault;
use crate::base::support::{Components, Map};
use crate::read::ocaml::core::{Constant, Expr, Layout, Primitive, Statement, Tag, Var};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{GENERIC, Nominal, Shape, TypeId};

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

/// One type of a definition, before its constructors are read.
struct Head<'a> {
    parameters: Rc<[TypeId]>,
    ty: TypeId,
    variables: Map<&'a str, TypeId>,
}

const SCALARS: [&str; 8] = ["int", "char", "string", "bytes", "float", "int32", "int64", "nativeint"];

impl<'a> Checker<'a> {
    /// Declares the tags that have fixed numbers, in their order.
    pub(super) fn declare_builtins(&mut self) {
        let element = self.types.add(Shape::Variable(GENERIC), []);
        let containers = ["list", "option", "array"];
        for name in SCALARS.into_iter().chain(["bool", "exn"]).chain(containers) {
            let nominal = self.nominal(name, name == "array");
            self.declarations.builtins.insert(name, nominal);
            let parameters = if containers.contains(&name) { vec![element] } else { Vec::new() };
            let ty = self.builtin(name, &parameters);
            self.name_locally(Space::Type, name, Entry::Type(parameters.into(), ty));
        }
        for (name, count) in [("lazy_t", 1), ("format6", 6), ("floatarray", 0), ("extension_constructor", 0)] {
            let nominal = self.nominal(name, count > 1);
            self.declarations.builtins.insert(name, nominal);
            let parameters: Vec<TypeId> = (0..count).map(|_| self.types.add(Shape::Variable(GENERIC), [])).collect();
            let ty = self.builtin(name, &parameters);
            self.name_locally(Space::Type, name, Entry::Type(parameters.into(), ty));
        }
        let [bool, exn, int, string] = ["bool", "exn", "int", "string"].map(|name| self.builtin(name, &[]));
        let [list, option, array] = containers.map(|name| self.builtin(name, &[element]));
        let unit = self.unit();
        let place = self.types.add(Shape::Tuple, [string, int, int]);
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
        for (fields, siblings) in [(4, Some(11..12)), (0, None), (1, None), (0, Some(14..15)), (1, Some(15..16))] {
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
        let tag = Tag::new(self.declarations.declared.len());
        if let (Shape::Named(nominal), Some(_)) = (self.types.shape(result), &siblings) {
            self.declarations.some_tag.insert(nominal, tag);
        }
        // A type that repeats the constructors of a foreign one shares them with that.
        let is_foreign = !name.is_empty() && self.types.shape(result) == Shape::Loose;
        let layout = Layout { fields: fields.len(), siblings, recursive, name: self.core.text(name), is_foreign };
        self.core.layouts.push(layout);
        self.declarations.declared.push(Declared { name, fields, result, token: None, is_loose: false });
        tag
    }

    /// The constructors of a type, or the one tag of its records.
    pub(super) fn tags_of(&mut self, ty: TypeId) -> impl Iterator<Item = Tag> + use<> {
        let some = if let Shape::Named(nominal) = self.types.shape(ty) {
            self.declarations.some_tag.get(&nominal)
        } else {
            None
        };
        some.and_then(|&tag| self.core.layouts[tag].siblings.clone()).unwrap_or(0..0).map(Tag)
    }

    /// The types of a tag's fields and of its result, with new variables.
    pub(super) fn signature_of(&mut self, tag: Tag) -> (Vec<TypeId>, TypeId) {
        let declared = &self.declarations.declared[tag];
        let mut copies = Map::default();
        let mut copy = |ty: TypeId| self.types.instance(ty, self.context.level, &mut copies);
        (declared.fields.iter().map(|field| copy(field.ty)).collect(), copy(declared.result))
    }

    /// Runs `work` on a declaration, whose type variables are all bound.
    pub(super) fn generically<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context.type_variables, (Map::default(), GENERIC));
        let result = work(self);
        self.context.type_variables = outer;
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
        let recursion = Components::new(bindings.len(), mentions);
        let mut heads = Vec::new();
        for (at, &binding) in bindings.iter().enumerate() {
            self.context.type_variables.0.clear();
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
            heads.push(Head { parameters, ty, variables: self.context.type_variables.0.clone() });
        }
        for at in expansions.order.iter().map(|&at| at as usize) {
            let Some(equation) = equations[at] else { continue };
            self.context.type_variables.0.clone_from(&heads[at].variables);
            heads[at].ty = self.type_of(equation)?;
            self.list_variants(equation, heads[at].ty);
            if sees_itself {
                self.name_locally(Space::Type, names[at], Entry::Type(heads[at].parameters.clone(), heads[at].ty));
            }
        }
        for (at, &binding) in bindings.iter().enumerate() {
            self.context.type_variables.0.clone_from(&heads[at].variables);
            self.representation(binding, heads[at].ty, recursion.cyclic[at])?;
            let fields = self
                .tags_of(heads[at].ty)
                .flat_map(|tag| self.declarations.declared[tag].fields.clone())
                .collect::<Vec<_>>();
            if let Shape::Named(nominal) = self.types.shape(heads[at].ty)
                && fields.iter().any(|field| self.types.takes_in(field.ty))
            {
                self.types.nominals[nominal].1 = true;
            }
        }
        for (name, Head { parameters, ty, .. }) in names.into_iter().zip(heads) {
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
            let siblings =
                self.declarations.declared.len() as u32..(self.declarations.declared.len() + constructors.len()) as u32;
            for ((name, fields), written) in constructors.into_iter().zip(body.children()) {
                // A constructor with a result type of its own does not fit every value, so it is never among exact choices.
                let has_result = written.has(":") && !written.is_library();
                let recursive = has_result || recursive && !fields.is_empty();
                let ty = if has_result { self.with_unknown_parameters(ty) } else { ty };
                tags.push(self.declare(name, fields, ty, Some(siblings.clone()), recursive));
            }
        }
        for tag in tags {
            let Declared { name, fields, .. } = self.declarations.declared[tag].clone();
            if name.is_empty() {
                fields.iter().for_each(|field| self.define(Space::Field, field.name, Entry::Tag(tag)));
            } else {
                self.define(Space::Constructor, name, Entry::Tag(tag));
            }
        }
        Ok(())
    }

    fn with_unknown_parameters(&mut self, ty: TypeId) -> TypeId {
        let shape = self.types.shape(ty);
        let loose = self.types.add(Shape::Loose, []);
        let parts = vec![loose; self.types.parts(ty).len()];
        self.types.add(shape, parts)
    }

    fn record(&mut self, node: Node<'a>, ty: TypeId, recursive: bool) -> Result<Tag, Fault> {
        let field = |field: Node<'a>| {
            let ty = self.type_of(field.part("type")?)?;
            Ok(Field { name: field.first()?.text(), ty, is_mutable: field.has("mutable") })
        };
        let fields = node.children().map(field).collect::<Result<_, Fault>>()?;
        let number = self.declarations.declared.len() as u32;
        Ok(self.declare("", fields, ty, Some(number..number + 1), recursive))
    }

    /// The fields of a constructor. An inline record is one field, of a type whose fields are in no scope.
    fn arguments(&mut self, constructor: Node<'a>, recursive: bool) -> Result<Vec<Field<'a>>, Fault> {
        let mut written: Vec<Node<'a>> = constructor.children().skip(1).collect();
        let outer = constructor.has(":").then(|| self.context.type_variables.0.clone());
        if outer.is_some() {
            // In `Pair : 'a t * 'b t -> ('a * 'b) t`, OCaml learns what each variable is from the match. Here they are not known.
            let quantified = constructor.tokens().find(|token| token.kind() == ".").map_or(0, |dot| dot.span().start);
            written.retain(|part| part.span().start > quantified);
            written.pop();
            let loose = self.types.add(Shape::Loose, []);
            let variables = constructor.descendants().filter(|part| part.kind() == "type_variable");
            self.context.type_variables.0 = variables.map(|variable| (variable.text(), loose)).collect();
        }
        let mut types = Vec::new();
        for argument in written {
            types.push(if argument.kind() == "record_declaration" {
                let nominal = self.nominal(constructor_name(constructor)?, true);
                let parameters: Vec<TypeId> = self.context.type_variables.0.values().copied().collect();
                let ty = self.types.add(Shape::Named(nominal), parameters);
                self.record(argument, ty, recursive).map(|_| ty)?
            } else {
                self.type_of(argument)?
            });
        }
        outer.into_iter().for_each(|outer| self.context.type_variables.0 = outer);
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
                if self.context.nesting > 0 {
                    let contents = self.core.add(Expr::Constant(Constant::Scalar), node.span());
                    let token = self.core.variable();
                    let cell = self.core.primitive(Primitive::Allocate, [contents], node.span());
                    statements
                        .push(Statement::Let(token, self.core.add(Expr::Make(Tag::TUPLE, vec![cell]), node.span())));
                    self.declarations.declared[tag].token = Some(token);
                    self.core.layouts[tag].fields += 1;
                }
                tag
            }
        };
        self.define(Space::Constructor, name, Entry::Tag(tag));
        Ok(())
    }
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
