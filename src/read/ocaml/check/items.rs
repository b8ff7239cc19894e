//! The items of a structure, and plain modules. Their definitions become one list of statements.

use std::rc::Rc;

use super::Checker;
use super::library::written_arity;
use super::scope::{Entry, Origin, Space, Table};
use crate::base::error::{Fault, Remark};
use crate::base::support::{Map, deep};
use crate::read::ocaml::core::{Expr, Statement};
use crate::read::ocaml::tree::Node;

impl<'a> Checker<'a> {
    /// What a structure defines.
    pub(super) fn structure(&mut self, node: Node<'a>, statements: &mut Vec<Statement>) -> Result<Table<'a>, Fault> {
        self.locally(|this| {
            this.context.exports = Some(Table::default());
            for item in node.children() {
                let outer =
                    std::mem::replace(&mut this.context.type_variables, (Map::default(), this.context.level + 1));
                let outcome = this.item(item, statements);
                this.context.type_variables = outer;
                outcome?;
            }
            Ok(this.context.exports.take().unwrap_or_default())
        })
    }

    pub(super) fn item(&mut self, node: Node<'a>, statements: &mut Vec<Statement>) -> Result<(), Fault> {
        match node.kind() {
            _ if self.skips_test(node) => {}
            _ if node.extension().is_some() => return Err(node.first()?.refused()),
            "class_definition" | "class_type_definition" => self.classes(node)?,
            "value_definition" => self.definition(node, statements)?,
            "expression_item" => {
                let ty = self.dropped();
                let expr = self.locally(|this| this.expression(node.first()?, ty))?;
                statements.push(self.core.effect(expr));
            }
            "type_definition" => self.once_for_each_application(node, |this| {
                this.generically(|this| this.type_definition(node, statements))
            })?,
            "exception_definition" => {
                let exn = self.builtin("exn", &[]);
                self.generically(|this| this.extension(node.first()?, exn, statements))?;
            }
            "external" => self.external(node)?,
            "module_definition" if node.has("rec") => self.recursive_modules(node)?,
            "module_definition" => self.module_binding(node.first()?, statements)?,
            "module_type_definition" => {
                let signature = node.field("body").map(|body| self.suspend(body));
                self.define(Space::Signature, node.first()?.text(), Entry::Signature(signature));
            }
            "open_module" => {
                let module = self.module(node.part("module")?, statements)?;
                if let Some(name) = module.foreign_module() {
                    let message = format!(
                        "`{name}` is not known, so a name that is not defined here is taken for one of its own"
                    );
                    self.report.remarks.push(Remark::guess(node.span(), message));
                }
                self.open(&module, node, false);
            }
            "include_module" => {
                let module = self.module(node.part("module")?, statements)?;
                self.open(&module, node, true);
            }
            "toplevel_directive" if ["#require", "#load", "#directory"].contains(&node.first()?.text()) => {}
            _ => return Err(node.refused()),
        }
        self.check_work(node)
    }

    fn external(&mut self, node: Node<'a>) -> Result<(), Fault> {
        let written = node.part("type")?;
        let ty = self.generically(|this| this.type_of(written))?;
        let arity = written_arity(written);
        let raises = ["\"%raise", "\"%reraise"]
            .iter()
            .any(|name| node.last().is_ok_and(|primitive_name| primitive_name.text().starts_with(name)));
        let applies =
            ["\"%apply\"", "\"%revapply\""].iter().position(|&name| node.last().is_ok_and(|last| last.text() == name));
        let origin = match applies {
            _ if self.context.in_library => self.primitive(node, arity)?,
            _ if self.is_post(node.first()?.name()) => self.post(node, ty)?,
            // The compiler's own `@@` and `|>`, which old programs declare for themselves.
            Some(function) => {
                let (parameters, values): (Vec<_>, Vec<_>) = (0..2).map(|_| self.core.parameter(node.span())).unzip();
                let call = self.core.add(Expr::Apply(values[function], vec![values[1 - function]]), node.span());
                Origin::Model(self.core.add(Expr::Function(parameters, call), node.span()))
            }
            None => Origin::External(raises),
        };
        self.define_value(node.first()?.name(), ty, origin, (arity > 0).then_some(arity));
        Ok(())
    }

    /// Runs `work` on the text of a module, whose definitions get its name before theirs.
    pub(super) fn within_module<T>(&mut self, name: &str, work: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.context.prefix.len();
        self.context.prefix.extend([name, "."]);
        let result = work(self);
        self.context.prefix.truncate(length);
        result
    }

    fn module_binding(&mut self, node: Node<'a>, statements: &mut Vec<Statement>) -> Result<(), Fault> {
        let name = node.child("module_name").map_or("_", Node::text);
        let module = if node.child("module_parameter").is_some() {
            self.functor(node, None)
        } else {
            let module = self.within_module(name, |this| this.module(node.part("body")?, statements))?;
            self.sealed(module, node.field("module_type"))?
        };
        self.define(Space::Module, name, Entry::Module(module));
        Ok(())
    }

    pub(super) fn module(&mut self, node: Node<'a>, statements: &mut Vec<Statement>) -> Result<Rc<Table<'a>>, Fault> {
        let node = node.bare();
        deep(|| match node.kind() {
            "structure" => self.structure(node, statements).map(Rc::new),
            "module_path" | "extended_module_path" => self.module_at(node),
            "typed_module_expression" => {
                let module = self.module(node.part("module")?, statements)?;
                self.sealed(module, node.field("module_type"))
            }
            "functor" => Ok(self.functor(node, None)),
            "module_application" => {
                let functor = self.module(node.part("functor")?, statements)?;
                let argument = node.field("argument").map(|argument| self.module(argument, statements)).transpose()?;
                self.functor_application(node, &functor, argument, statements)
            }
            _ => Err(node.refused()),
        })
    }
}
