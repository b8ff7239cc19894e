//! Names, modules, and what they stand for.
//!
//! A module that neither the program nor the library defines is *foreign*: it is taken to have whatever is asked of it.
//! So once it is opened, it may also hide what was defined before:
//!
//! ```ocaml
//! let reset () = print_endline "reset"
//! open Widgets
//! let () = reset ()
//! ```
//!
//! Here a [`Lookup`] of `reset` gives the program's function, and `Widgets` as its *rival*. Whoever asked must cover both.
//! The names of the library have no rivals. That is an assumption, which each such `open` adds to the answer. It is
//! given up for a name that then has a type error, such as `/` on two strings.

use std::cell::Cell;
use std::rc::Rc;

use super::Checker;
use crate::base::error::{ErrorKind, Fault};
use crate::base::support::{Map, closest, deep};
use crate::read::ocaml::core::{ExprId, Tag, Var};
use crate::read::ocaml::library::{Callbacks, Failure};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::TypeId;

/// A text that is read later, with what its names meant where it stands.
pub(super) struct Suspended<'a> {
    pub(super) node: Node<'a>,
    pub(super) scope: Table<'a>,
}

/// A functor, or the type of one.
pub(super) struct Functor<'a> {
    pub(super) text: Suspended<'a>,
    /// The number of arguments that it has got.
    pub(super) given: usize,
    /// For a type: the functor that has it, if that is known.
    pub(super) provided: Option<Rc<Table<'a>>>,
    /// The modules around its definition, each with its dot.
    pub(super) prefix: String,
    pub(super) identity: Identity,
}

/// Tells an application from all others, but not from one of the same functor to the same modules.
pub(super) type Identity = Vec<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Value,
    Constructor,
    Field,
    Type,
    Module,
    Signature,
    /// Under the empty name: the modules that have what is not found.
    Foreign,
    /// Under the empty name: what the module makes when it is applied.
    Functor,
}

#[derive(Clone)]
pub(super) enum Entry<'a> {
    Value(Rc<Binding>),
    Tag(Tag),
    /// Its parameters, and what it stands for.
    Type(Rc<[TypeId]>, TypeId),
    Module(Rc<Table<'a>>),
    /// A module type, unless it is abstract.
    Signature(Option<Rc<Suspended<'a>>>),
    /// The path of a module. One of the library is asked last, for what its interface here lacks.
    Foreign(Rc<str>),
    /// A module of the project, which may not have been checked yet.
    Unit(usize),
    Functor(Rc<Functor<'a>>),
    /// Either of two definitions, since a signature that is not known may hide the later one.
    Doubtful,
}

#[derive(Clone)]
pub(super) struct Binding {
    pub(super) ty: TypeId,
    pub(super) origin: Origin,
    /// With the modules around it. A parameter has none, so that `--events` does not take it for a function of its name.
    pub(super) name: String,
    /// The number of arguments of a full call, unless only the type at a use tells.
    pub(super) arity: Option<usize>,
    pub(super) uses: Cell<usize>,
    /// Whether the compiler knows it, as it does `&&` and `|>`. Under another name that is an ordinary function.
    pub(super) is_built_in: bool,
    /// The version of OCaml that added it, if that is after 4.13.
    pub(super) since: Option<Rc<str>>,
}

impl Binding {
    pub(super) fn new(name: String, ty: TypeId, origin: Origin, arity: Option<usize>) -> Self {
        Self { ty, origin, name, arity, uses: Cell::new(0), is_built_in: false, since: None }
    }
}

#[derive(Clone)]
pub(super) enum Origin {
    Variable(Var),
    /// A value of the library that has a model.
    Model(ExprId),
    /// One that has none.
    Library(Conduct),
    /// A value that may not be used, for the reason of this number.
    Refused(usize),
    /// An `external` of the program, and whether it is the compiler's own `raise`.
    External(bool),
    /// A value of a foreign module. Where several are open, these are the other names that it may have.
    Foreign(Rc<[String]>),
}

/// What the manual says of a function.
#[derive(Clone)]
pub(super) struct Conduct {
    pub(super) failures: Rc<[Failure<Tag>]>,
    /// Whether a call that does not raise ends the run.
    pub(super) ends: bool,
    pub(super) callbacks: Callbacks,
}

#[derive(Clone)]
pub(super) struct Definition<'a> {
    pub(super) space: Space,
    pub(super) name: &'a str,
    pub(super) entry: Entry<'a>,
    pub(super) is_library: bool,
}

impl Definition<'_> {
    fn foreign_name(&self, name: &str) -> Option<String> {
        if let Entry::Foreign(path) = &self.entry { Some(format!("{path}.{name}")) } else { None }
    }
}

/// Definitions in their order. A later one hides an earlier one of its name.
#[derive(Clone, Default)]
pub(super) struct Table<'a> {
    /// Definitions that come before its own, and that other tables share. That table has no base itself.
    base: Option<Rc<Table<'a>>>,
    order: Vec<Definition<'a>>,
    places: Map<(Space, &'a str), Vec<usize>>,
    /// Whether a signature that is not known hides some of them.
    pub(super) is_doubtful: bool,
}

/// Modules nest as deep as the text does.
impl Drop for Table<'_> {
    fn drop(&mut self) {
        deep(|| self.order.clear());
    }
}

/// What a name may stand for.
pub(super) struct Lookup<'a> {
    pub(super) entry: Option<Entry<'a>>,
    /// The full names that it has in the foreign modules that may define it instead, the latest first.
    pub(super) rivals: Vec<String>,
}

/// This many foreign modules that are open at once are told apart.
const MAX_RIVALS: usize = 64;

impl<'a> Table<'a> {
    pub(super) fn foreign(path: &str) -> Self {
        let mut table = Self::default();
        table.add(Definition {
            space: Space::Foreign,
            name: "",
            entry: Entry::Foreign(path.into()),
            is_library: false,
        });
        table
    }

    /// A scope that starts with the definitions of another, without a copy of them.
    pub(super) fn above(base: Rc<Self>) -> Self {
        let mut table = Self::default();
        table.base = Some(base);
        table
    }

    /// The number of definitions in the base.
    fn inherited(&self) -> usize {
        self.base.as_ref().map_or(0, |base| base.order.len())
    }

    /// A place counts the definitions of the base too.
    fn at(&self, place: usize) -> &Definition<'a> {
        match &self.base {
            Some(base) if place < base.order.len() => &base.order[place],
            _ => &self.order[place - self.inherited()],
        }
    }

    pub(super) fn add(&mut self, definition: Definition<'a>) {
        self.places.entry((definition.space, definition.name)).or_default().push(self.order.len());
        self.order.push(definition);
    }

    /// Those that are not in the base. A module has no others.
    pub(super) fn definitions(&self) -> &[Definition<'a>] {
        &self.order
    }

    /// Forgets all but the first of its own definitions.
    pub(super) fn truncate(&mut self, length: usize) {
        for definition in self.order.drain(length..) {
            self.places.get_mut(&(definition.space, definition.name)).and_then(Vec::pop);
        }
    }

    /// The places of a name's definitions, the latest first.
    fn places(&self, space: Space, name: &'a str) -> impl Iterator<Item = usize> {
        let own = self.places.get(&(space, name)).into_iter().flatten().map(|place| self.inherited() + place);
        let inherited = self.base.as_ref().and_then(|base| base.places.get(&(space, name)));
        inherited.into_iter().flatten().copied().chain(own).rev()
    }

    /// The definitions of a name, the latest first.
    pub(super) fn all(&self, space: Space, name: &'a str) -> impl Iterator<Item = &Definition<'a>> {
        self.places(space, name).map(|place| self.at(place))
    }

    pub(super) fn get(&self, space: Space, name: &'a str) -> Option<Entry<'a>> {
        self.all(space, name).next().map(|definition| definition.entry.clone())
    }

    pub(super) fn lookup(&self, space: Space, name: &'a str) -> Lookup<'a> {
        let nearest = self.all(space, name).next();
        let mut rivals = if nearest.is_some_and(|nearest| nearest.is_library) {
            Vec::new()
        } else {
            self.foreign_names_over(space, name)
        };
        if nearest.is_none() && rivals.is_empty() {
            rivals.extend(self.all(Space::Foreign, "").find_map(|module| module.foreign_name(name)));
        }
        Lookup { entry: nearest.map(|nearest| nearest.entry.clone()), rivals }
    }

    /// The full names that a name has in the foreign modules that were opened since it was last defined.
    pub(super) fn foreign_names_over(&self, space: Space, name: &'a str) -> Vec<String> {
        let defined_at = self.places(space, name).next();
        let later =
            self.places(Space::Foreign, "").take_while(|&place| defined_at.is_none_or(|defined_at| defined_at < place));
        let modules = later.map(|place| self.at(place)).filter(|module| !module.is_library);
        modules.filter_map(|module| module.foreign_name(name)).take(MAX_RIVALS).collect()
    }

    /// The latest module, not of the library, that stands in for what this one lacks.
    pub(super) fn foreign_module(&self) -> Option<Rc<str>> {
        self.all(Space::Foreign, "").find_map(|module| match &module.entry {
            Entry::Foreign(path) if !module.is_library => Some(path.clone()),
            _ => None,
        })
    }

    pub(super) fn closest(&self, space: Space, name: &str) -> Option<&'a str> {
        let all = self.base.iter().flat_map(|base| &base.order).chain(&self.order);
        closest(name, all.filter(|definition| definition.space == space).map(|definition| definition.name))
    }
}

/// A path whose modules have been looked up.
pub(super) struct Path<'a> {
    pub(super) node: Node<'a>,
    pub(super) module: Option<Rc<Table<'a>>>,
    /// The foreign modules that may be meant in place of `module`.
    pub(super) rivals: Vec<String>,
    pub(super) name: &'a str,
}

impl<'a> Path<'a> {
    pub(super) fn plain(node: Node<'a>, name: &'a str) -> Self {
        Self { node, module: None, rivals: Vec::new(), name }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn path(&mut self, node: Node<'a>) -> Result<Path<'a>, Fault> {
        let plain = Path::plain(node, node.last()?.name());
        if node.children().count() == 1 {
            return Ok(plain);
        }
        let (module, rivals) = self.module_and_rivals(node.first()?)?;
        Ok(Path { module: Some(module), rivals, ..plain })
    }

    pub(super) fn table<'s>(&'s self, path: &'s Path<'a>) -> &'s Table<'a> {
        path.module.as_deref().unwrap_or(&self.context.scope)
    }

    /// What a path may stand for. It has an entry or a rival.
    pub(super) fn lookup(&self, space: Space, path: &Path<'a>) -> Result<Lookup<'a>, Fault> {
        let mut found = self.table(path).lookup(space, path.name);
        found.rivals.extend(path.rivals.iter().map(|module| format!("{module}.{}", path.name)));
        match found.entry {
            Some(Entry::Doubtful) => Err(path.node.unsupported(
                format!(
                    "`{}` has two definitions, and a signature that is not known may hide the later one",
                    path.name
                ),
                "write its module before it, or write out that signature",
            )),
            None if found.rivals.is_empty() => Err(self.unbound(space, path)),
            _ => Ok(found),
        }
    }

    fn module_and_rivals(&mut self, node: Node<'a>) -> Result<(Rc<Table<'a>>, Vec<String>), Fault> {
        // As in `Set.Make (String).t`.
        if node.text().contains('(') {
            return Ok((Rc::new(Table::foreign(node.text())), Vec::new()));
        }
        let mut module = None;
        let mut rivals = Vec::new();
        for name in node.descendants().filter(|name| name.kind() == "module_name") {
            let path = Path { node: name, module, rivals, name: name.text() };
            (module, rivals) = if path.module.is_none() && self.context.scope.get(Space::Module, path.name).is_none() {
                (Some(Rc::new(Table::foreign(path.name))), Vec::new())
            } else {
                let Lookup { entry, mut rivals } = self.lookup(Space::Module, &path)?;
                let found = self.module_of(entry, name)?;
                (Some(found.unwrap_or_else(|| Rc::new(Table::foreign(&rivals.remove(0))))), rivals)
            };
        }
        Ok((module.ok_or_else(|| node.refused())?, rivals))
    }

    /// The module at a path. Each of its names has the rivals that the module has.
    pub(super) fn module_at(&mut self, node: Node<'a>) -> Result<Rc<Table<'a>>, Fault> {
        let (mut module, rivals) = self.module_and_rivals(node)?;
        for rival in rivals.iter().rev() {
            self.types.work += module.definitions().len();
            Rc::make_mut(&mut module).add(Table::foreign(rival).order[0].clone());
        }
        Ok(module)
    }

    pub(super) fn unbound(&self, space: Space, path: &Path<'a>) -> Fault {
        let help = match self.table(path).closest(space, path.name) {
            Some(near) => format!("did you mean `{near}`?"),
            None if space == Space::Value => {
                "define it before this place; a function that calls itself needs `rec`".into()
            }
            None => "define it before this place, or name its module".to_owned(),
        };
        path.node
            .fault(format!("unbound {} `{}`", format!("{space:?}").to_lowercase(), path.name), help)
            .with_kind(ErrorKind::Unbound)
    }

    /// Brings the names of a module into scope. If it `exports` them, as `include` does, they are defined here too.
    pub(super) fn open(&mut self, module: &Table<'a>, at: Node<'a>, exports: bool) {
        self.types.work += module.definitions().len();
        if let Some(name) = module.foreign_module() {
            self.assume(&name, "has no model, and is taken to hide no name of the library and no module of the project where it is opened", at);
        }
        let length = self.context.scope.inherited() + self.context.scope.definitions().len();
        for mut definition in module.definitions().iter().cloned() {
            let hides = self.context.scope.places(definition.space, definition.name).any(|place| place < length);
            match &definition.entry {
                Entry::Value(later) if hides && !at.is_library() && later.since.is_some() => {
                    let version = later.since.as_deref().unwrap_or("");
                    let reason = format!("is taken not to hide `{}`; it does from OCaml {version} on", definition.name);
                    self.assume(&later.name, &reason, at);
                    continue;
                }
                Entry::Foreign(_) => {}
                _ if hides && module.is_doubtful => definition.entry = Entry::Doubtful,
                _ => {}
            }
            if let Some(exported) = self.context.exports.as_mut().filter(|_| exports) {
                exported.is_doubtful |= module.is_doubtful;
                exported.add(definition.clone());
            }
            self.context.scope.add(definition);
        }
    }

    /// Runs `work`, and then forgets the names that it brought into scope.
    pub(super) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.context.scope.definitions().len();
        let result = work(self);
        self.context.scope.truncate(length);
        result
    }

    /// Brings a name into scope alone.
    pub(super) fn name_locally(&mut self, space: Space, name: &'a str, entry: Entry<'a>) {
        self.context.scope.add(Definition { space, name, entry, is_library: self.context.in_library });
    }

    /// Brings a name into scope, and into the module that is being defined if the item is one of its own.
    pub(super) fn define(&mut self, space: Space, name: &'a str, entry: Entry<'a>) {
        let definition = Definition { space, name, entry, is_library: self.context.in_library };
        if let Some(exports) = &mut self.context.exports {
            exports.add(definition.clone());
        }
        self.context.scope.add(definition);
    }

    pub(super) fn define_value(
        &mut self,
        name: &'a str,
        ty: TypeId,
        origin: Origin,
        arity: Option<usize>,
    ) -> Rc<Binding> {
        let binding = Rc::new(Binding::new(self.qualified(name), ty, origin, arity));
        self.define(Space::Value, name, Entry::Value(binding.clone()));
        binding
    }

    /// The name with the modules around it, if it is defined by one of their items.
    pub(super) fn qualified(&self, name: &str) -> String {
        if self.context.exports.is_some() { format!("{}{name}", self.context.prefix) } else { name.to_owned() }
    }
}
