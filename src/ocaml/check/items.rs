//! The items of a structure, and plain modules. Their definitions become one list of statements.

use std::rc::Rc;

use super::Checker;
use super::scope::{Entry, Origin, Space, Table};
use crate::error::Fault;
use crate::ocaml::core::{Expr, Statement, Var};
use crate::ocaml::prelude;
use crate::ocaml::tree::Node;
use crate::support::{Map, deep};

impl<'a> Checker<'a> {
    /// What a structure defines.
    pub(super) fn structure(&mut self, node: Node<'a>, statements: &mut Vec<Statement>) -> Result<Table<'a>, Fault> {
        self.locally(|this| {
            this.exports = Some(this.library_module());
            for item in node.children() {
                let outer = std::mem::replace(&mut this.type_variables, (Map::default(), this.level + 1));
                this.item(item, statements)?;
                this.type_variables = outer;
            }
            Ok(this.exports.take().unwrap_or_default())
        })
    }

    /// A module starts empty. One of the prelude leaves the functions that it lacks to the real one.
    fn library_module(&self) -> Table<'a> {
        match self.prefix.strip_suffix('.') {
            Some(name) if self.in_prelude => Table::foreign(name),
            _ => Table::default(),
        }
    }

    pub(super) fn item(&mut self, node: Node<'a>, statements: &mut Vec<Statement>) -> Result<(), Fault> {
        match node.kind() {
            "value_definition" => self.definition(node, statements)?,
            "expression_item" => {
                let ty = self.fresh();
                let expr = self.locally(|this| this.expression(node.first()?, ty))?;
                statements.push(self.core.effect(expr));
            }
            "type_definition" => self.generically(|this| this.type_definition(node, statements))?,
            "exception_definition" => {
                let exn = self.builtin("exn", &[]);
                self.generically(|this| this.extension(node.first()?, exn, statements))?;
            }
            "external" => self.external(node)?,
            "module_definition" if node.has("rec") => {
                return Err(node.fault("recursive modules are not supported", "use `let rec … and` in one module"));
            }
            "module_definition" => self.module_binding(node.first()?, statements)?,
            "module_type_definition" => {
                let signature = self.signature(node.field("body"))?;
                self.define(Space::Signature, node.first()?.text(), Entry::Signature(signature));
            }
            "open_module" => {
                let module = self.module(node.part("module")?, statements)?;
                if let (Some(name), 1, false) = (module.foreign_name("…"), module.entries().len(), self.in_prelude) {
                    let assumption = format!("names that are not defined here are taken for `{name}`, and no others");
                    self.remarks.push((node.span(), assumption));
                }
                self.open(&module);
            }
            "include_module" => {
                let module = self.module(node.part("module")?, statements)?;
                self.types.work += module.entries().len();
                module.entries().iter().for_each(|(space, name, entry)| self.define(*space, name, entry.clone()));
            }
            "toplevel_directive" if ["#require", "#load", "#directory"].contains(&node.first()?.text()) => {}
            _ => return Err(node.refused()),
        }
        self.check_work(node)
    }

    /// In the prelude, the string names a primitive, or else the exception of a function without a model, if any.
    fn external(&mut self, node: Node<'a>) -> Result<(), Fault> {
        let written = node.part("type")?;
        let ty = self.generically(|this| this.type_of(written))?;
        let arity = std::iter::successors(Some(written.bare()), |ty| Some(ty.field("codomain")?.bare())).count() - 1;
        let origin = if self.in_prelude {
            let name = node.last()?.text().trim_matches('"');
            if let Some(primitive) = name.strip_prefix('%') {
                let (parameters, values): (Vec<Var>, _) = (0..arity).map(|_| self.core.parameter(node.span())).unzip();
                let body = prelude::call(primitive, values, node.span(), &mut self.core);
                Origin::Library(self.core.add(Expr::Function(parameters, body), node.span()))
            } else if let Some(Entry::Tag(exception)) = self.scope.get(Space::Constructor, name) {
                Origin::Unknown(Some(exception))
            } else {
                Origin::Unknown(None)
            }
        } else {
            Origin::External
        };
        self.define_value(node.first()?.name(), ty, origin, (arity > 0).then_some(arity));
        Ok(())
    }

    fn module_binding(&mut self, node: Node<'a>, statements: &mut Vec<Statement>) -> Result<(), Fault> {
        if let Some(parameter) = node.child("module_parameter") {
            return Err(parameter.refused());
        }
        let (name, length) = (node.child("module_name").map_or("_", Node::text), self.prefix.len());
        self.prefix.extend([name, "."]);
        let module = self.module(node.part("body")?, statements);
        self.prefix.truncate(length);
        let shown = self.signature(node.field("module_type"))?;
        let module = self.sealed(module?, &shown)?;
        self.define(Space::Module, name, Entry::Module(module));
        Ok(())
    }

    fn module(&mut self, node: Node<'a>, statements: &mut Vec<Statement>) -> Result<Rc<Table<'a>>, Fault> {
        let node = node.bare();
        deep(|| match node.kind() {
            "structure" => self.structure(node, statements).map(Rc::new),
            "module_path" | "extended_module_path" => self.module_at(node),
            "typed_module_expression" => {
                let module = self.module(node.part("module")?, statements)?;
                let shown = self.signature(node.field("module_type"))?;
                self.sealed(module, &shown)
            }
            "module_application" => self.foreign_functor(node, statements),
            _ => Err(node.refused()),
        })
    }

    /// A foreign functor, such as `Map.Make`, makes a foreign module. It must get no function of the program.
    fn foreign_functor(&mut self, node: Node<'a>, statements: &mut Vec<Statement>) -> Result<Rc<Table<'a>>, Fault> {
        let functor = self.module(node.part("functor")?, statements)?;
        let argument = node.field("argument").map(|argument| self.module(argument, statements)).transpose()?;
        let is_own = |(_, _, entry): &(Space, &str, Entry<'a>)| match entry {
            Entry::Value(value) => matches!(value.origin, Origin::Variable(_) | Origin::External),
            Entry::Module(module) => module.foreign_name("").is_none(),
            _ => false,
        };
        if functor.foreign_name("").is_none() {
            return Err(node.refused());
        }
        if let Some((_, name, _)) = argument.iter().flat_map(|module| module.entries()).find(|entry| is_own(entry)) {
            return Err(node.fault(
                format!("the unknown functor `{}` is handed `{name}`, and might call it", node.part("functor")?.text()),
                "give it functions of the standard library alone, as in `let compare = compare`",
            ));
        }
        Ok(Rc::new(Table::foreign(self.prefix.strip_suffix('.').unwrap_or(node.part("functor")?.text()))))
    }
}
