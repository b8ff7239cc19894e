//! Faults that count only if a run gets to them.
//!
//! In `let trace step = if debug then [%log step]`, the extension has no model. It becomes a step that refuses the program, and
//! the rest is checked as usual. If `debug` is `false`, no run comes to that step.
//!
//! A type error is found later than it is made, so it replaces the whole body of the outermost function around it. It waits only
//! if the checker may be the one that is wrong, because it has met something whose type it does not know.
//!
//! OCaml learns types from the text that is skipped here. So every type that this text could bear on is from then on
//! [not known](crate::read::ocaml::types), and is never guessed.

use std::rc::Rc;

use super::Checker;
use super::scope::{Entry, Origin, Space, Table};
use crate::base::error::{Fault, Gravity, Remark};
use crate::read::ocaml::core::{Expr, ExprId, Primitive};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{GENERIC, Shape, TypeId};

/// The extensions that hold tests and benchmarks, which an ordinary build leaves out.
const TESTS: [&str; 7] = ["test", "test_unit", "test_module", "expect_test", "bench", "bench_fun", "bench_module"];

impl<'a> Checker<'a> {
    /// Checks an expression, or else gives one that refuses the program.
    pub(super) fn unless_unsupported(
        &mut self,
        node: Node<'a>,
        expected: TypeId,
        check: impl FnOnce(&mut Self) -> Result<ExprId, Fault>,
    ) -> Result<ExprId, Fault> {
        let level = self.context.level;
        let outcome = node.extension().map_or_else(|| check(self), |name| Err(name.refused()));
        self.context.level = level;
        match outcome {
            Err(fault) if fault.gravity == Gravity::Unsupported && !self.context.in_library => {
                self.skipped(node, expected, fault)
            }
            outcome => outcome,
        }
    }

    /// Checks a function, or else gives one that refuses the program when it gets an argument.
    pub(super) fn unless_faulty(
        &mut self,
        node: Node<'a>,
        expected: TypeId,
        check: impl FnOnce(&mut Self) -> Result<ExprId, Fault>,
    ) -> Result<ExprId, Fault> {
        let level = self.context.level;
        let outcome = check(self);
        self.context.level = level;
        match outcome {
            Err(fault) if self.can_wait(&fault) => {
                let body = self.skipped(node, expected, fault)?;
                let function = Expr::Function(vec![self.core.variable()], body);
                Ok(self.core.add(function, node.span()))
            }
            outcome => outcome,
        }
    }

    pub(super) fn can_wait(&self, fault: &Fault) -> bool {
        let is_sure = !self.types.has_unknowns && !self.modules.units.are_used() && self.core.refusals.is_empty();
        match fault.gravity {
            _ if self.context.in_library => false,
            Gravity::Unsupported => true,
            Gravity::Mistake => {
                self.context.nesting == 0
                    && !is_sure
                    && (!self.hiding.may_retry || self.hiding.suspects(fault, self.project).is_empty())
            }
            Gravity::Fatal => false,
        }
    }

    /// The number of a fault that waits for a run.
    pub(super) fn postpone(&mut self, fault: Fault) -> usize {
        if fault.gravity == Gravity::Mistake {
            let message = format!("no run gets here, so this was passed over: {}", fault.message);
            self.report.remarks.push(Remark::fact(fault.span, message));
        }
        self.core.refusals.push(fault);
        self.core.refusals.len() - 1
    }

    fn skipped(&mut self, node: Node<'a>, expected: TypeId, fault: Fault) -> Result<ExprId, Fault> {
        self.types.estrange(expected);
        self.pass_over(node)?;
        let refusal = Primitive::Refuse(self.postpone(fault));
        Ok(self.core.primitive(refusal, [], node.span()))
    }

    /// What a text that is not checked does to the rest: it may settle types, and the modules that it names are evaluated.
    fn pass_over(&mut self, node: Node<'a>) -> Result<(), Fault> {
        for part in node.descendants() {
            self.types.work += 1;
            match part.kind() {
                "value_name" => {
                    if let Some(Entry::Value(binding)) = self.context.scope.get(Space::Value, part.text())
                        && matches!(binding.origin, Origin::Variable(_))
                    {
                        self.types.estrange(binding.ty);
                    }
                }
                "module_path" => {
                    if let Some(entry @ Entry::Unit(_)) = self.context.scope.get(Space::Module, part.text()) {
                        self.module_of(Some(entry), part)?;
                    }
                }
                _ => {}
            }
        }
        self.check_work(node)
    }

    /// Whether an item is one of those that only a build for tests runs.
    pub(super) fn skips_test(&mut self, item: Node<'a>) -> bool {
        let name = item.extension().map(Node::text).filter(|name| TESTS.contains(name));
        name.inspect(|name| {
            self.assume(&format!("let%{name}"), "is a test, and is taken to be left out of the build", item)
        })
        .is_some()
    }

    /// Defines the types of some classes. No object of them can be made, since `new` has no model.
    pub(super) fn classes(&mut self, item: Node<'a>) -> Result<(), Fault> {
        for binding in item.children() {
            // Only a `let` around a class without parameters runs at once.
            let body = binding.field("body").map(Node::bare).filter(|_| binding.child("parameter").is_none());
            if item.kind() == "class_definition" && body.is_some_and(|body| body.kind().starts_with("let_")) {
                return Err(item.refused());
            }
            let name =
                binding.child("class_name").or(binding.child("class_type_name")).ok_or_else(|| item.refused())?;
            let parameters =
                binding.all("type_variable").map(|_| self.types.add(Shape::Variable(GENERIC), [])).collect();
            let loose = self.types.add(Shape::Loose, []);
            self.define(Space::Type, name.text(), Entry::Type(parameters, loose));
        }
        self.pass_over(item)
    }

    /// Defines recursive modules whose values may not be used. Making them must run nothing.
    pub(super) fn recursive_modules(&mut self, item: Node<'a>) -> Result<(), Fault> {
        let fault = item.unsupported("recursive modules are not supported", "use `let rec … and` in one module");
        let mut bodies = item.all("module_binding").filter_map(|binding| binding.field("body"));
        if !bodies.all(runs_nothing) {
            return Err(fault);
        }
        self.pass_over(item)?;
        let refusal = self.postpone(fault);
        for name in item.all("module_binding").filter_map(|binding| binding.child("module_name")) {
            let path = self.qualified(name.text());
            self.define(Space::Module, name.text(), Entry::Module(Rc::new(Table::foreign(&path))));
            self.modules.refused_modules.push((path + ".", refusal));
        }
        Ok(())
    }
}

/// Whether a module only defines types, exceptions and functions, or comes from a functor of the library.
fn runs_nothing(module: Node<'_>) -> bool {
    let is_function = |binding: Node<'_>| {
        super::bindings::written_arity(binding) > 0
            || binding.field("body").is_some_and(|body| body.bare().kind() == "value_path")
    };
    let is_inert = |item: Node<'_>| match item.kind() {
        "value_definition" => item.all("let_binding").all(is_function),
        kind => ["type_definition", "exception_definition", "external"].contains(&kind),
    };
    let module = module.bare();
    match module.kind() {
        "structure" => module.children().all(is_inert),
        "module_path" => true,
        "module_application" => {
            module
                .field("functor")
                .is_some_and(|functor| ["Set.Make", "Map.Make", "Hashtbl.Make"].contains(&functor.text()))
                && module.field("argument").is_some_and(|argument| argument.bare().kind() == "module_path")
        }
        _ => false,
    }
}
