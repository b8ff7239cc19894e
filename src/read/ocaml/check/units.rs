//! The other modules of the project. Each is checked when its name is first looked up.
//!
//! Suppose that the program names `Api`, and that `api.ml` names `Storage`. Checking `api.ml` is then put on hold for
//! `storage.ml`, whose statements are complete first. So a run evaluates `Storage`, then `Api`, and then the program.

use std::rc::Rc;

use itertools::Itertools;

use super::Checker;
use super::scope::{Definition, Entry, Space, Table};
use crate::base::error::{Fault, Gravity};
use crate::base::support::{Map, Set, deep};
use crate::read::ocaml::core::Statement;
use crate::read::ocaml::tree::{Node, Tree};

/// How far the modules of the project have got.
#[derive(Default)]
pub(super) struct Units<'a> {
    /// What every file starts with: the library, and the names of the project's modules.
    first_scope: Rc<Table<'a>>,
    checked: Map<usize, Rc<Table<'a>>>,
    /// The modules on hold, each for the next.
    under_way: Vec<usize>,
    /// Only a module that has been begun can be on hold.
    begun: Set<usize>,
    /// The statements of the modules that are checked.
    pub(super) statements: Vec<Statement>,
}

impl Units<'_> {
    /// Whether another module than the program's own has been looked at.
    pub(super) fn are_used(&self) -> bool {
        !self.checked.is_empty() || self.under_way.len() > 1
    }
}

impl<'a> Checker<'a> {
    /// Brings the modules of the project into scope, before those of the library, and starts on the program.
    pub(super) fn name_units(&mut self) {
        for (number, unit) in self.project.units.iter().enumerate().skip(usize::from(!self.project.lists_program)) {
            self.context.scope.add(Definition {
                space: Space::Module,
                name: &unit.name,
                entry: Entry::Unit(number),
                is_library: true,
            });
        }
        self.modules.units.first_scope = Rc::new(std::mem::take(&mut self.context.scope));
        self.context.scope = self.scope_of(0);
        self.modules.units.under_way.push(0);
        self.modules.units.begun.insert(0);
    }

    /// Within `list.ml`, the name `List` means what it would without that file.
    fn scope_of(&self, number: usize) -> Table<'a> {
        let mut scope = Table::above(self.modules.units.first_scope.clone());
        let name = &*self.project.units[number].name;
        let other = scope
            .all(Space::Module, name)
            .map(|definition| definition.entry.clone())
            .find(|entry| !matches!(entry, Entry::Unit(unit) if *unit == number));
        let entry = other.unwrap_or_else(|| Entry::Module(Rc::new(Table::foreign(name))));
        scope.add(Definition { space: Space::Module, name, entry, is_library: true });
        scope
    }

    /// The module that an entry stands for, if it is one. `at` is the place that names it.
    pub(super) fn module_of(&mut self, entry: Option<Entry<'a>>, at: Node<'a>) -> Result<Option<Rc<Table<'a>>>, Fault> {
        match entry {
            Some(Entry::Module(module)) => Ok(Some(module)),
            // Every run evaluates the module, so a fault that it does not get past cannot wait.
            Some(Entry::Unit(number)) => {
                deep(|| self.unit_module(number, at)).map(Some).map_err(|fault| fault.with_gravity(Gravity::Fatal))
            }
            _ => Ok(None),
        }
    }

    fn unit_module(&mut self, number: usize, at: Node<'a>) -> Result<Rc<Table<'a>>, Fault> {
        if let Some(module) = self.modules.units.checked.get(&number) {
            return Ok(module.clone());
        }
        if !self.modules.units.begun.insert(number)
            && let Some(first) = self.modules.units.under_way.iter().position(|&waiting| waiting == number)
        {
            let cycle = self.modules.units.under_way[first..]
                .iter()
                .chain([&number])
                .map(|&unit| &self.project.units[unit].name)
                .join(" → ");
            return Err(at.fault(
                format!("these modules use each other in a cycle: {cycle}"),
                "OCaml would refuse that too; name only the files of one program in the option `modules`",
            ));
        }
        self.modules.units.under_way.push(number);
        let scope = self.scope_of(number);
        let prefix = format!("{}.", self.project.units[number].name);
        let scope = std::mem::replace(&mut self.context.scope, scope);
        let prefix = std::mem::replace(&mut self.context.prefix, prefix);
        let level = std::mem::take(&mut self.context.level);
        let nesting = std::mem::take(&mut self.context.nesting);
        let in_library = std::mem::take(&mut self.context.in_library);
        let application = std::mem::take(&mut self.modules.applications.current);
        let module = self.files_of_unit(number);
        self.context.scope = scope;
        self.context.prefix = prefix;
        self.context.level = level;
        self.context.nesting = nesting;
        self.context.in_library = in_library;
        self.modules.applications.current = application;
        self.modules.units.under_way.pop();
        Ok(self.modules.units.checked.entry(number).or_insert(module?).clone())
    }

    fn files_of_unit(&mut self, number: usize) -> Result<Rc<Table<'a>>, Fault> {
        let unit = &self.project.units[number];
        let mut statements = Vec::new();
        let root = |file: &'a Option<Result<Tree<'a>, Fault>>| {
            file.as_ref().map(|tree| tree.as_ref().map(Tree::root).map_err(Fault::clone)).transpose()
        };
        let module = match (root(&unit.implementation)?, root(&unit.interface)?) {
            (Some(implementation), interface) => {
                let module = Rc::new(self.structure(implementation, &mut statements)?);
                self.sealed(module, interface)?
            }
            (None, Some(interface)) => self.declared_module(interface)?,
            (None, None) => unreachable!("a module has a file"),
        };
        self.modules.units.statements.append(&mut statements);
        Ok(module)
    }
}
