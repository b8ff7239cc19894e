//! Reads the [library](crate::read::ocaml::library): each module's interface, and then its models in place of some values.

use std::rc::Rc;

use super::Checker;
use super::scope::{Binding, Conduct, Definition, Entry, Origin, Space, Table};
use crate::base::error::{Fault, Span};
use crate::read::ocaml::core::{Expr, ExprId, Tag, Var};
use crate::read::ocaml::library::{FORMER_STDLIB, Failure, Manual, PRIMITIVES, STDLIB, is_helper, primitives};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{GENERIC, Shape, TypeId};

/// The functions that the compiler does not call: it skips an operand, or applies one to the other.
const BUILT_IN: [&str; 6] = ["&&", "&", "||", "or", "|>", "@@"];

impl<'a> Checker<'a> {
    /// Leaves in scope what a program starts with.
    pub(super) fn read_library(&mut self, root: Node<'a>) -> Result<(), Fault> {
        let mut visible = self.context.scope.clone();
        let built_in = visible.definitions().len();
        let mut former: Rc<Table<'a>> = Rc::default();
        for item in root.children() {
            let binding = item.first()?;
            let name = binding.first()?.text();
            // The names of `Stdlib` are written without it.
            self.context.prefix = if name == STDLIB { String::new() } else { format!("{name}.") };
            let module = self.library_module(binding)?;
            if [PRIMITIVES, STDLIB].contains(&name) {
                self.open(&module, binding, false);
            }
            if name == STDLIB {
                module.definitions().iter().for_each(|definition| visible.add(definition.clone()));
            } else if name == FORMER_STDLIB {
                former = module.clone();
            } else if is_helper(name) {
                self.modules.helpers.insert(name, module.clone());
            } else {
                let entry = Entry::Module(self.with_fallback(module.clone()));
                visible.add(Definition { space: Space::Module, name, entry, is_library: true });
            }
            self.name_locally(Space::Module, name, Entry::Module(module));
        }
        let mut stdlib = Table::default();
        for (at, definition) in visible.definitions().iter().enumerate() {
            let is_exception = matches!(definition.entry, Entry::Tag(tag) if self.core.layouts[tag].siblings.is_none());
            if at >= built_in || is_exception {
                stdlib.add(definition.clone());
            }
        }
        self.context.prefix = format!("{STDLIB}.");
        let stdlib = self.with_fallback(Rc::new(stdlib));
        let mut merged = (*stdlib).clone();
        former.definitions().iter().for_each(|definition| merged.add(definition.clone()));
        self.context.scope = visible;
        self.context.prefix = String::new();
        self.name_locally(Space::Module, STDLIB, Entry::Module(stdlib));
        self.name_locally(Space::Module, FORMER_STDLIB, Entry::Module(Rc::new(merged)));
        Ok(())
    }

    /// Lets a module of the library stand for whatever it lacks. The program may be written for a later OCaml, or its
    /// project may have a module of the same name.
    pub(super) fn with_fallback(&self, mut module: Rc<Table<'a>>) -> Rc<Table<'a>> {
        let entry = Entry::Foreign(self.context.prefix.trim_end_matches('.').into());
        Rc::make_mut(&mut module).add(Definition { space: Space::Foreign, name: "", entry, is_library: true });
        module
    }

    fn library_module(&mut self, binding: Node<'a>) -> Result<Rc<Table<'a>>, Fault> {
        let interface = self.declared_module(binding.part("module_type")?)?;
        let models = self.scoped(|this| {
            let types = interface.definitions().iter().filter(|definition| definition.space != Space::Value);
            types.for_each(|definition| this.context.scope.add(definition.clone()));
            this.structure(binding.part("body")?, &mut Vec::new())
        })?;
        if is_helper(binding.first()?.text()) {
            return Ok(Rc::new(models));
        }
        let mut module = Table::default();
        for definition in interface.definitions() {
            let entry = match (&definition.entry, models.get(definition.space, definition.name)) {
                (Entry::Value(declared), Some(Entry::Value(model))) => {
                    Entry::Value(Rc::new(Binding { origin: model.origin.clone(), ..(**declared).clone() }))
                }
                (entry, _) => entry.clone(),
            };
            module.add(Definition { entry, ..*definition });
        }
        Ok(Rc::new(module))
    }

    /// A `val` of the interface. If it repeats one that was included, only its labels are new.
    pub(super) fn library_value(&mut self, item: Node<'a>) -> Result<(), Fault> {
        let name = item.first()?.name();
        let written = item.part("type")?;
        let manual = Manual::of(item);
        let ty = self.generically(|this| this.type_of(written))?;
        let included = self.context.exports.as_ref().and_then(|module| module.get(Space::Value, name));
        let origin = match included {
            Some(Entry::Value(included)) if item.is_library() => included.origin.clone(),
            _ if written.kind() == "any_type" || !item.is_library() => Origin::Foreign(Rc::new([])),
            _ => {
                let declared = |Failure { exception, unless }: Failure<&'a str>| Failure {
                    exception: self.library_exception(exception),
                    unless,
                };
                Origin::Library(Conduct {
                    failures: manual.failures.into_iter().map(declared).collect(),
                    ends: manual.ends,
                    callbacks: manual.callbacks,
                })
            }
        };
        let arity = (written.kind() != "any_type").then(|| written_arity(written));
        let binding = Binding {
            is_built_in: item.is_library() && BUILT_IN.contains(&name),
            since: manual.since.map(Rc::from),
            ..Binding::new(self.qualified(name), ty, origin, arity)
        };
        self.define(Space::Value, name, Entry::Value(Rc::new(binding)));
        Ok(())
    }

    fn library_exception(&self, path: &'a str) -> Tag {
        let found = match path.split_once('.') {
            Some((module, name)) => match self.context.scope.get(Space::Module, module) {
                Some(Entry::Module(module)) => module.get(Space::Constructor, name),
                _ => None,
            },
            None => self.context.scope.get(Space::Constructor, path),
        };
        let Some(Entry::Tag(tag)) = found else { unreachable!("the interface declares {path}") };
        tag
    }

    /// The model that an `external` among the models stands for.
    pub(super) fn primitive(&mut self, node: Node<'a>, arity: usize) -> Result<Origin, Fault> {
        let name = node.last()?.text().trim_matches('"').trim_start_matches('%');
        let span = node.span();
        let (parameters, values): (Vec<Var>, _) = (0..arity).map(|_| self.core.parameter(span)).unzip();
        let body = primitives::call(name, values, span, &mut self.core, self.options);
        Ok(Origin::Model(if arity == 0 { body } else { self.core.add(Expr::Function(parameters, body), span) }))
    }

    /// A copy of a model at one place.
    pub(super) fn model_of(&mut self, binding: &Binding, span: Span) -> ExprId {
        let Origin::Model(definition) = binding.origin else { unreachable!("{} has a model", binding.name) };
        self.core.add(Expr::Library(definition), span)
    }

    /// A call of one of the models' helpers that every program has.
    pub(super) fn call_helper(&mut self, name: &'static str, argument: ExprId, span: Span) -> ExprId {
        let Some(Entry::Value(helper)) = self.modules.helpers[PRIMITIVES].get(Space::Value, name) else {
            unreachable!("the models define {name}")
        };
        let helper = self.model_of(&helper, span);
        self.core.add(Expr::Apply(helper, vec![argument]), span)
    }

    /// In the interface, `_` is a type that is not known.
    pub(super) fn wildcard(&mut self, node: Node<'a>) -> TypeId {
        match self.context.type_variables.1 {
            level if node.is_library() && level == GENERIC => self.types.foreign_variable(level),
            level => self.types.add(Shape::Variable(level), []),
        }
    }
}

/// The number of arrows with which a type is written.
pub(super) fn written_arity(ty: Node<'_>) -> usize {
    std::iter::successors(Some(ty.bare()), |ty| Some(ty.field("codomain")?.bare())).count() - 1
}
