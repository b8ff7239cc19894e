//! Names, modules, and what they stand for.
//!
//! A module that the program and the prelude do not define is foreign: it is taken to have whatever is asked of it.

use std::cell::Cell;
use std::rc::Rc;

use super::Checker;
use super::signatures::Shown;
use crate::error::Fault;
use crate::ocaml::core::{ExprId, Tag, Var};
use crate::ocaml::tree::Node;
use crate::ocaml::types::TypeId;
use crate::support::{Map, closest, deep};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Value,
    Constructor,
    Field,
    Type,
    Module,
    Signature,
    /// Under the empty name: the foreign module that has what is not found.
    Foreign,
}

#[derive(Clone)]
pub(super) enum Entry<'a> {
    Value(Rc<Binding>),
    Tag(Tag),
    /// Its parameters, and what it stands for.
    Type(Rc<[TypeId]>, TypeId),
    Module(Rc<Table<'a>>),
    Signature(Shown<'a>),
    Foreign(Rc<str>),
}

pub(super) struct Binding {
    pub(super) ty: TypeId,
    pub(super) origin: Origin,
    /// With the modules around it. A parameter has none, so that `--events` does not take it for a function of its name.
    pub(super) name: String,
    /// The number of arguments of a full call, unless only the type at a use tells.
    pub(super) arity: Option<usize>,
    pub(super) uses: Cell<usize>,
}

impl Binding {
    pub(super) fn new(name: String, ty: TypeId, origin: Origin, arity: Option<usize>) -> Rc<Self> {
        Rc::new(Self { ty, origin, name, arity, uses: Cell::new(0) })
    }
}

#[derive(Clone, Copy)]
pub(super) enum Origin {
    Variable(Var),
    Library(ExprId),

    /// An `external` of the program.
    External,
    /// A function without a model, and the exception that it is known to raise.
    Unknown(Option<Tag>),
}

/// Definitions in their order. A later one hides an earlier one of its name.
#[derive(Clone, Default)]
pub(super) struct Table<'a> {
    order: Vec<(Space, &'a str, Entry<'a>)>,
    places: Map<(Space, &'a str), Vec<usize>>,
}

/// Modules nest as deep as the text does.
impl Drop for Table<'_> {
    fn drop(&mut self) {
        deep(|| self.order.clear());
    }
}

impl<'a> Table<'a> {
    pub(super) fn foreign(path: &str) -> Self {
        let mut table = Self::default();
        table.add(Space::Foreign, "", Entry::Foreign(path.into()));
        table
    }

    pub(super) fn add(&mut self, space: Space, name: &'a str, entry: Entry<'a>) {
        self.places.entry((space, name)).or_default().push(self.order.len());
        self.order.push((space, name, entry));
    }

    pub(super) fn entries(&self) -> &[(Space, &'a str, Entry<'a>)] {
        &self.order
    }

    /// Forgets all but the first definitions.
    pub(super) fn truncate(&mut self, length: usize) {
        for (space, name, _) in self.order.drain(length..) {
            self.places.get_mut(&(space, name)).and_then(Vec::pop);
        }
    }

    /// The definitions of a name, the latest first.
    pub(super) fn all(&self, space: Space, name: &'a str) -> impl Iterator<Item = &Entry<'a>> {
        self.places.get(&(space, name)).into_iter().flatten().rev().map(|&place| &self.order[place].2)
    }

    pub(super) fn get(&self, space: Space, name: &'a str) -> Option<Entry<'a>> {
        self.all(space, name).next().cloned()
    }

    /// The path that a name has in the foreign module, if there is one.
    pub(super) fn foreign_name(&self, name: &str) -> Option<String> {
        match self.get(Space::Foreign, "")? {
            Entry::Foreign(path) if path.is_empty() => Some(name.to_owned()),
            Entry::Foreign(path) => Some(format!("{path}.{name}")),
            _ => None,
        }
    }

    pub(super) fn closest(&self, space: Space, name: &str) -> Option<&'a str> {
        closest(name, self.order.iter().filter(|entry| entry.0 == space).map(|entry| entry.1))
    }
}

/// A path whose modules have been looked up.
pub(super) struct Path<'a> {
    pub(super) node: Node<'a>,
    pub(super) module: Option<Rc<Table<'a>>>,
    pub(super) name: &'a str,
}

impl<'a> Path<'a> {
    pub(super) fn plain(node: Node<'a>, name: &'a str) -> Self {
        Self { node, module: None, name }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn path(&self, node: Node<'a>) -> Result<Path<'a>, Fault> {
        let (first, last) = (node.first()?, node.last()?);
        let module = (node.children().count() > 1).then(|| self.module_at(first)).transpose()?;
        Ok(Path { node, module, name: last.name() })
    }

    pub(super) fn table<'s>(&'s self, path: &'s Path<'a>) -> &'s Table<'a> {
        path.module.as_deref().unwrap_or(&self.scope)
    }

    pub(super) fn module_at(&self, node: Node<'a>) -> Result<Rc<Table<'a>>, Fault> {
        let mut module = None;
        for name in node.descendants().filter(|name| name.kind() == "module_name") {
            let path = Path { node: name, module, name: name.text() };
            let table = self.table(&path);
            module = Some(match (table.get(Space::Module, path.name), &path.module) {
                (Some(Entry::Module(found)), _) => found,
                (_, None) => Rc::new(Table::foreign(path.name)),
                _ => {
                    let foreign = table.foreign_name(path.name);
                    Rc::new(Table::foreign(&foreign.ok_or_else(|| self.unbound(Space::Module, &path))?))
                }
            });
        }
        module.ok_or_else(|| node.refused())
    }

    pub(super) fn unbound(&self, space: Space, path: &Path<'a>) -> Fault {
        let help = match self.table(path).closest(space, path.name) {
            Some(near) => format!("did you mean `{near}`?"),
            None if space == Space::Value => {
                "define it before this place; a function that calls itself needs `rec`".into()
            }
            None => "define it before this place, or name its module".to_owned(),
        };
        path.node.fault(format!("unbound {} `{}`", format!("{space:?}").to_lowercase(), path.name), help)
    }

    pub(super) fn open(&mut self, module: &Table<'a>) {
        self.types.work += module.entries().len();
        module.entries().iter().for_each(|(space, name, entry)| self.scope.add(*space, name, entry.clone()));
    }

    /// Runs `work`, and then forgets the names that it brought into scope.
    pub(super) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.scope.entries().len();
        let result = work(self);
        self.scope.truncate(length);
        result
    }

    /// Brings a name into scope, and into the module that is being defined if the item is one of its own.
    pub(super) fn define(&mut self, space: Space, name: &'a str, entry: Entry<'a>) {
        if let Some(exports) = &mut self.exports {
            exports.add(space, name, entry.clone());
        }
        self.scope.add(space, name, entry);
    }

    pub(super) fn define_value(
        &mut self,
        name: &'a str,
        ty: TypeId,
        origin: Origin,
        arity: Option<usize>,
    ) -> Rc<Binding> {
        let binding = Binding::new(self.qualified(name), ty, origin, arity);
        self.define(Space::Value, name, Entry::Value(binding.clone()));
        binding
    }

    /// The name with the modules around it, if it is defined by one of their items.
    pub(super) fn qualified(&self, name: &str) -> String {
        if self.exports.is_some() { format!("{}{name}", self.prefix) } else { name.to_owned() }
    }
}
