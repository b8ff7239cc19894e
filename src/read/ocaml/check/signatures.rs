//! Module types. A signature hides names, and gives the others their types:
//!
//! ```ocaml
//! module Log : sig val fail : why:string -> int -> unit end = struct
//!   let prefix = "log"
//!   let fail ~why _ = failwith (prefix ^ why)
//! end
//! ```
//!
//! After `open Log`, an earlier `prefix` keeps its meaning. And `Log.fail "full" 1` is a full call, since the result is
//! `unit`; with the type that the structure gives, the label could not be left out.
//!
//! A signature is kept as its text, and is read anew for each module that it is put on. Its types are then those of that
//! module, so an abstract one stays known. That accepts more programs than OCaml does, and reads the others as it does.
//! Without a module, as for the library or for an `.mli` file alone, a signature declares new types and values.

use std::rc::Rc;

use super::Checker;
use super::scope::{Binding, Definition, Entry, Lookup, Origin, Path, Space, Suspended, Table};
use crate::base::error::Fault;
use crate::base::support::{Set, deep};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{GENERIC, Shape, TypeId};

/// `with type M.t = …`, or `with module M = …`.
#[derive(Clone)]
struct Constraint<'a> {
    path: Vec<&'a str>,
    entry: Entry<'a>,
    /// Whether it is written with `:=`, which takes the name out of the signature.
    removes: bool,
}

/// What a signature is read against.
#[derive(Clone, Copy)]
struct Against<'s, 'a> {
    module: Option<&'s Rc<Table<'a>>>,
    constraints: &'s [Constraint<'a>],
}

impl<'a> Checker<'a> {
    pub(super) fn suspend(&mut self, node: Node<'a>) -> Rc<Suspended<'a>> {
        let spaces = |node: Node<'a>| match node.kind() {
            "type_constructor" => Some((Space::Type, node.text())),
            "module_name" => Some((Space::Module, node.text())),
            "module_type_name" => Some((Space::Signature, node.text())),
            _ => None,
        };
        // The interface names exceptions in attributes, which have no nodes.
        let exceptions = ["Not_found"].map(|name| (Space::Constructor, name));
        let names = [(Space::Foreign, "")].into_iter().chain(exceptions).chain(node.descendants().filter_map(spaces));
        let mut scope = Table::default();
        let mut seen = Set::default();
        for (space, name) in names.filter(|&name| seen.insert(name)) {
            self.context.scope.all(space, name).take(1).for_each(|definition| scope.add(definition.clone()));
        }
        Rc::new(Suspended { node, scope })
    }

    /// Runs `work` in another scope.
    pub(super) fn resumed<T>(&mut self, suspended: &Suspended<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        self.types.work += suspended.scope.definitions().len();
        let scope = std::mem::replace(&mut self.context.scope, suspended.scope.clone());
        let in_library = std::mem::replace(&mut self.context.in_library, suspended.node.is_library());
        let result = work(self);
        self.context.scope = scope;
        self.context.in_library = in_library;
        result
    }

    /// The part of a module that a signature shows, if there is one.
    pub(super) fn sealed(&mut self, module: Rc<Table<'a>>, node: Option<Node<'a>>) -> Result<Rc<Table<'a>>, Fault> {
        let Some(node) = node else { return Ok(module) };
        self.signature(node, Against { module: Some(&module), constraints: &[] })
            .map_err(|fault| self.seen_at(fault, node))
    }

    /// A fault that may lie in the text of the library, moved to the place that led there.
    pub(super) fn seen_at(&self, mut fault: Fault, node: Node<'a>) -> Fault {
        if std::mem::take(&mut fault.is_in_library) {
            fault.span = node.span();
            fault.is_in_library = node.is_library();
        }
        fault
    }

    /// A module of which only this signature is known.
    pub(super) fn declared_module(&mut self, node: Node<'a>) -> Result<Rc<Table<'a>>, Fault> {
        self.signature(node, Against { module: None, constraints: &[] })
    }

    fn signature(&mut self, node: Node<'a>, against: Against<'_, 'a>) -> Result<Rc<Table<'a>>, Fault> {
        let node = node.bare();
        self.check_work(node)?;
        deep(|| match node.kind() {
            "module_type_constraint" => {
                let mut constraints = against.constraints.to_vec();
                for written in node.children().skip(1) {
                    constraints.extend(self.constraint(written)?);
                }
                self.signature(node.part("module_type")?, Against { constraints: &constraints, ..against })
            }
            "functor_type" => Ok(self.functor(node, against.module.cloned())),
            "signature" | "compilation_unit" => self.locally(|this| {
                this.context.exports = Some(Table::default());
                node.children().try_for_each(|item| this.specification(item, against))?;
                Ok(Rc::new(this.context.exports.take().unwrap_or_default()))
            }),
            "module_type_of" => {
                let model = self.locally(|this| this.module(node.part("module")?, &mut Vec::new()))?;
                match against.module {
                    Some(module) => self.like(module, &model, against.constraints, node),
                    None => Ok(self.renamed(&model)),
                }
            }
            "module_type_path" => match self.path(node).and_then(|path| self.lookup(Space::Signature, &path))? {
                Lookup { entry: Some(Entry::Signature(Some(found))), rivals } if rivals.is_empty() => {
                    self.resumed(&found, |this| this.signature(found.node, against))
                }
                _ => Ok(doubtful(against.module)),
            },
            _ => Err(node.refused()),
        })
    }

    fn constraint(&mut self, node: Node<'a>) -> Result<Option<Constraint<'a>>, Fault> {
        let (named, entry) = match node.kind() {
            "constrain_type" => self.generically(|this| {
                let parameters = this.type_parameters(node)?;
                let entry = Entry::Type(parameters.into(), this.type_of(node.part("equation")?)?);
                Ok::<_, Fault>((node.child("type_constructor_path").ok_or_else(|| node.refused())?, entry))
            })?,
            "constrain_module" => (node.first()?, Entry::Module(self.module_at(node.part("constraint")?)?)),
            _ => return Ok(None),
        };
        let path = named.descendants().filter(|part| matches!(part.kind(), "module_name" | "type_constructor"));
        Ok(Some(Constraint { path: path.map(Node::text).collect(), entry, removes: node.has(":=") }))
    }

    fn specification(&mut self, item: Node<'a>, against: Against<'_, 'a>) -> Result<(), Fault> {
        match (item.kind(), against.module) {
            ("value_specification" | "external", Some(module)) => self.shown_value(item, module),
            ("value_specification", None) => self.library_value(item),
            ("type_definition", _) => self.generically(|this| this.shown_types(item, against)),
            ("exception_definition", Some(module)) => self.shown_constructor(item.first()?, module),
            ("module_definition", _) if item.has("rec") => item.all("module_binding").try_for_each(|binding| {
                let name = binding.first()?.text();
                let provided = against.module.and_then(|module| module.get(Space::Module, name));
                let entry = provided.unwrap_or_else(|| Entry::Module(Rc::new(Table::foreign(&self.qualified(name)))));
                self.define(Space::Module, name, entry);
                Ok(())
            }),
            ("module_definition", _) => {
                item.all("module_binding").try_for_each(|module_binding| self.shown_module(module_binding, against))
            }
            ("include_module_type", _) => {
                let included = self.signature(item.part("module_type")?, against)?;
                self.open(&included, item, true);
                Ok(())
            }
            ("open_module_signature", _) => {
                let module = self.module_at(item.part("module")?)?;
                self.open(&module, item, false);
                Ok(())
            }
            _ => self.item(item, &mut Vec::new()),
        }
    }

    /// What a module has under a name that its signature lists.
    fn member(&self, module: &Rc<Table<'a>>, space: Space, name: Node<'a>) -> Result<Path<'a>, Fault> {
        let path = Path { module: Some(module.clone()), ..Path::plain(name, name.name()) };
        let lacks =
            |_| name.fault(format!("the module lacks `{}`", path.name), "define it, or drop it from the signature");
        self.lookup(space, &path).map_err(lacks)?;
        Ok(path)
    }

    fn shown_value(&mut self, item: Node<'a>, module: &Rc<Table<'a>>) -> Result<(), Fault> {
        let path = self.member(module, Space::Value, item.first()?)?;
        let (provided, rivals) = self.binding(&path)?;
        let ty = self.generically(|this| this.type_of(item.part("type")?))?;
        let [found, wanted] = [provided.ty, ty].map(|ty| self.instance(ty));
        let origin = match self.expect(item, found, wanted) {
            Ok(()) => provided.origin.clone(),
            Err(fault) if self.can_wait(&fault) => Origin::Refused(self.postpone(fault)),
            Err(fault) => return Err(fault),
        };
        let is_built_in = provided.is_built_in && item.kind() == "external";
        let entry = Entry::Value(Rc::new(Binding { ty, origin, is_built_in, since: None, ..(*provided).clone() }));
        if !rivals.is_empty() {
            return Err(item.unsupported(
                format!("`{}` has two definitions, if `{}` exists", path.name, rivals[0]),
                "include the module that is not known before the program's own definitions",
            ));
        }
        self.define_shown(Space::Value, path.name, entry);
        Ok(())
    }

    /// Whoever wrote the signature, the name is the program's own.
    fn define_shown(&mut self, space: Space, name: &'a str, entry: Entry<'a>) {
        let in_library = std::mem::replace(&mut self.context.in_library, false);
        self.define(space, name, entry);
        self.context.in_library = in_library;
    }

    fn shown_constructor(&mut self, declaration: Node<'a>, module: &Rc<Table<'a>>) -> Result<(), Fault> {
        let path = self.member(module, Space::Constructor, declaration.first()?)?;
        let found = self.lookup(Space::Constructor, &path)?;
        let entry = match found.entry {
            Some(entry) if found.rivals.is_empty() => entry,
            _ => Entry::Tag(self.foreign_tag(found.rivals, path.name)),
        };
        self.define_shown(Space::Constructor, path.name, entry);
        Ok(())
    }

    fn shown_types(&mut self, item: Node<'a>, against: Against<'_, 'a>) -> Result<(), Fault> {
        let constraint = |name: &str| {
            against.constraints.iter().find(|stated| stated.path == [name] && matches!(stated.entry, Entry::Type(..)))
        };
        let Some(module) = against.module else {
            let name = item.first()?.part("name")?.text();
            let Some(given) = constraint(name) else {
                let define = |this: &mut Self| this.type_definition(item, &mut Vec::new());
                return if item.first()?.field("body").is_none() {
                    self.once_for_each_application(item, define)
                } else {
                    define(self)
                };
            };
            self.define(Space::Type, name, given.entry.clone());
            return Ok(());
        };
        let mut represented = Vec::new();
        for binding in item.all("type_binding") {
            let name = binding.part("name")?;
            self.context.type_variables.0.clear();
            let written: Rc<[TypeId]> = self.type_parameters(binding)?.into();
            if binding.has("+=") {
                binding
                    .part("body")?
                    .children()
                    .try_for_each(|constructor| self.shown_constructor(constructor, module))?;
                continue;
            } else if binding.has(":=") {
                let entry = Entry::Type(written, self.type_of(binding.part("body")?)?);
                self.name_locally(Space::Type, name.text(), entry);
                continue;
            } else if let Some(given) = constraint(name.text()).filter(|given| given.removes) {
                self.name_locally(Space::Type, name.text(), given.entry.clone());
                continue;
            }
            let (parameters, mut ty) = match self.lookup(Space::Type, &self.member(module, Space::Type, name)?)?.entry {
                Some(Entry::Type(parameters, ty)) => (parameters, ty),
                _ => (written, self.types.add(Shape::Loose, [])),
            };
            let is_abstract = binding.field("body").is_none() && constraint(name.text()).is_none();
            if (is_abstract || binding.has("private"))
                && matches!(self.types.shape(ty), Shape::Arrow(_) | Shape::Variable(_))
            {
                ty = self.types.add(Shape::Abstract, [ty]);
            }
            self.define_shown(Space::Type, name.text(), Entry::Type(parameters, ty));
            represented.push((binding, ty));
        }
        represented.into_iter().try_for_each(|(binding, ty)| self.representation(binding, ty, true))
    }

    fn shown_module(&mut self, binding: Node<'a>, against: Against<'_, 'a>) -> Result<(), Fault> {
        let name = binding.first()?;
        let below = |constraint: &Constraint<'a>| {
            (constraint.path.len() > 1 && constraint.path[0] == name.text())
                .then(|| Constraint { path: constraint.path[1..].to_vec(), ..constraint.clone() })
        };
        let constraints: Vec<Constraint<'a>> = against.constraints.iter().filter_map(below).collect();
        let given = against.constraints.iter().find_map(|constraint| match &constraint.entry {
            Entry::Module(module) if constraint.path == [name.text()] => Some((module.clone(), constraint.removes)),
            _ => None,
        });
        let inner = match (against.module, &given) {
            (Some(module), None) if binding.field("body").is_none() => {
                let found = self.lookup(Space::Module, &self.member(module, Space::Module, name)?)?;
                Some(if let Some(Entry::Module(provided)) = found.entry {
                    provided
                } else {
                    Rc::new(Table::foreign(&found.rivals[0]))
                })
            }
            _ => None,
        };
        let module = self.within_module(name.text(), |this| match (&given, binding.field("body"), &inner) {
            (Some((module, _)), ..) => Ok(module.clone()),
            (_, Some(path), _) => this.module_at(path),
            _ if binding.child("module_parameter").is_some() => Ok(this.functor(binding, inner.clone())),
            _ => this
                .signature(binding.part("module_type")?, Against { module: inner.as_ref(), constraints: &constraints }),
        })?;
        if binding.has(":=") || given.is_some_and(|(_, removes)| removes) {
            self.name_locally(Space::Module, name.text(), Entry::Module(module));
        } else {
            self.define(Space::Module, name.text(), Entry::Module(module));
        }
        Ok(())
    }

    /// The part of a module that `module type of model` shows.
    fn like(
        &mut self,
        module: &Rc<Table<'a>>,
        model: &Table<'a>,
        constraints: &[Constraint<'a>],
        at: Node<'a>,
    ) -> Result<Rc<Table<'a>>, Fault> {
        if model.foreign_module().is_some() || model.is_doubtful {
            return Ok(doubtful(Some(module)));
        }
        let mut shown = Table::default();
        self.types.work += module.definitions().len();
        self.check_work(at)?;
        for definition in module.definitions() {
            let is_removed =
                constraints.iter().any(|constraint| constraint.removes && constraint.path == [definition.name]);
            let entry = match (&definition.entry, model.get(definition.space, definition.name)) {
                (Entry::Foreign(_), _) => definition.entry.clone(),
                (Entry::Module(_) | Entry::Type(..), _) if is_removed => continue,
                (Entry::Module(provided), Some(Entry::Module(other))) => {
                    Entry::Module(deep(|| self.like(provided, &other, &[], at))?)
                }
                (Entry::Value(provided), Some(Entry::Value(other))) => {
                    let ty = self.specialized(provided.ty, other.ty);
                    Entry::Value(Rc::new(Binding {
                        ty,
                        is_built_in: provided.is_built_in && other.is_built_in,
                        ..(**provided).clone()
                    }))
                }
                (entry, Some(_)) => entry.clone(),
                (_, None) => continue,
            };
            shown.add(Definition { entry, ..*definition });
        }
        Ok(Rc::new(shown))
    }

    /// A type whose result is no variable if that of the other is none. The two may name different modules' types.
    fn specialized(&mut self, provided: TypeId, other: TypeId) -> TypeId {
        let copy = self.types.instance(provided, GENERIC - 1, &mut Default::default());
        let (parameters, result) = self.types.arrows(copy);
        let mut wanted = other;
        for _ in parameters {
            wanted = self.types.arrow(wanted).map_or(wanted, |(_, _, rest)| rest);
        }
        if matches!(self.types.shape(result), Shape::Variable(_))
            && !matches!(self.types.shape(wanted), Shape::Variable(_))
        {
            let unknown = self.types.add(Shape::Loose, []);
            let is_plain = self.types.shape(wanted) == Shape::Tuple && self.types.parts(wanted).is_empty();
            self.types.unify(result, if is_plain { wanted } else { unknown });
        }
        self.types.generalize(copy, GENERIC - 2);
        copy
    }

    /// A module of the library under the name of the one that is being declared, as `List` within `ListLabels`.
    fn renamed(&mut self, module: &Table<'a>) -> Rc<Table<'a>> {
        let mut renamed = Table::default();
        for definition in module.definitions() {
            let name = self.qualified(definition.name);
            let entry = match &definition.entry {
                Entry::Value(original) => Entry::Value(Rc::new(Binding { name, ..(**original).clone() })),
                other => other.clone(),
            };
            renamed.add(Definition { entry, ..*definition });
        }
        Rc::new(renamed)
    }
}

/// A module under a signature that is not known.
fn doubtful<'a>(module: Option<&Rc<Table<'a>>>) -> Rc<Table<'a>> {
    let mut table = module.map(|module| (**module).clone()).unwrap_or_default();
    table.is_doubtful = true;
    Rc::new(table)
}
