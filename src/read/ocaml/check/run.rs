//! A whole run: the items in order, and then the entry with unknown arguments.

use std::rc::Rc;

use super::Checker;
use super::bindings::headings;
use super::scope::{Binding, Entry, Origin, Space, Table};
use super::unknown::{ForeignValue, Raising};
use crate::base::error::{Fault, Remark, Span};
use crate::base::support::closest;
use crate::read::ocaml::core::{Expr, ExprId, Statement, Tag};
use crate::read::ocaml::library::AFTER_THE_RUN;
use crate::read::ocaml::tree::Node;

impl<'a> Checker<'a> {
    pub(super) fn run(&mut self, root: Node<'a>) -> Result<ExprId, Fault> {
        let mut statements = Vec::new();
        self.name_units();
        self.start_tracking(root);
        let program = Rc::new(self.structure(root, &mut statements)?);
        if root.children().next().is_none() {
            self.report.remarks.push(Remark::fact(Span::default(), "the program is empty"));
        }
        let last = root.children().last().filter(|item| item.kind() == "value_definition");
        let defined = last
            .into_iter()
            .flat_map(|item| item.all("let_binding"))
            .filter_map(|let_binding| let_binding.field("pattern"));
        let defined: Vec<Node<'a>> =
            defined.flat_map(Node::descendants).filter(|name| name.kind() == "value_name").collect();
        let main = defined.iter().find(|name| name.text() == "main").and_then(|_| value(&program, "main"));
        let entry = match &self.options.entry {
            Some(name) => Some(self.entry(program.clone(), name)?),
            None => main.filter(|main| self.types.arrow(main.ty).is_some()),
        };
        let result = match entry {
            Some(entry) => self.start(&entry, root),
            None => {
                self.remark_on_idleness(root, &program, defined.last().copied(), &statements);
                self.core.constant(Tag::TUPLE, root.span())
            }
        };
        self.check_tasks()?;
        let options = self.options;
        let met = self.report.named_by_options.borrow().clone();
        for (option, names) in [
            ("events", &options.events),
            ("raises", &options.raises),
            ("never_raises", &options.never_raises),
            ("track", &options.track),
        ] {
            for name in names.iter().filter(|name| !met.contains(name.as_str())) {
                let used = self
                    .project
                    .roots()
                    .flat_map(Node::descendants)
                    .filter(|node| node.kind() == "value_path")
                    .map(Node::text);
                let near = closest(name, used.filter(|used| used != name))
                    .map_or(String::new(), |near| format!("; did you mean `{near}`?"));
                let message = format!("the option `{option}` names `{name}`, and no such function is used here{near}");
                self.report.remarks.push(Remark::guess(Span::default(), message));
            }
        }
        let statements = [std::mem::take(&mut self.modules.units.statements), statements].concat();
        Ok(self.core.block(statements, result, root.span()))
    }

    /// The run, and then what `at_exit` and the like have left to do.
    pub(super) fn with_exit_handlers(&mut self, run: ExprId, span: Span) -> ExprId {
        if !AFTER_THE_RUN.iter().any(|name| {
            let name = self.core.text(*name);
            self.core.used.contains(&name)
        }) {
            return run;
        }
        let main = Expr::Function(vec![self.core.variable()], run);
        let main = self.core.add(main, span);
        self.core.names.insert(main, "Items".to_owned());
        self.call_helper("whole_run", main, span)
    }

    fn entry(&mut self, mut module: Rc<Table<'a>>, path: &'a str) -> Result<Rc<Binding>, Fault> {
        let fault = |what: &str, help: String| {
            Fault::new(Span::default(), format!("the option `entry` names `{path}`, which is {what}"), help)
        };
        let mut name = path;
        while let Some((first, rest)) = name.split_once('.')
            && let unit = self
                .context
                .scope
                .get(Space::Module, first)
                .filter(|entry| name == path && matches!(entry, Entry::Unit(_)))
            && let Some(inner) = self.module_of(module.get(Space::Module, first).or(unit), self.project.program())?
        {
            module = inner;
            name = rest;
        }
        match (value(&module, name), module.closest(Space::Value, name)) {
            (Some(found), _) if self.types.arrow(found.ty).is_some() => Ok(found),
            (Some(_), _) => Err(fault("no function", "the items run without the option `entry`".to_owned())),
            (None, Some(near)) => Err(fault("not defined here", format!("did you mean `{near}`?"))),
            (None, None) => {
                Err(fault("not defined here", "name a top-level function, or one like `Module.run`".to_owned()))
            }
        }
    }

    /// Calls the entry. A function among its arguments may raise, unless `--never-raises` names that parameter.
    fn start(&mut self, entry: &Binding, root: Node<'a>) -> ExprId {
        let unit = self.project.units[1..].iter().find(|unit| entry.name.split('.').next() == Some(&unit.name));
        let root = unit.and_then(|unit| unit.implementation.as_ref()?.as_ref().ok()).map_or(root, |tree| tree.root());
        let definition = definition_of(root, &entry.name);
        let span = definition.and_then(|defined| defined.field("pattern")).map_or(Span::default(), Node::span);
        let mut written = definition.into_iter().flat_map(headings).flat_map(|heading| heading.all("parameter"));
        let (function, ty) = self.use_of(entry, span);
        let (parameters, result) = self.types.arrows(ty);
        self.deferred.dropped.extend([result, self.types.arrows(entry.ty).1]);
        let mut arguments = Vec::new();
        for (_, ty) in parameters {
            let named = written.next().and_then(|written_parameter| {
                written_parameter.descendants().find(|part| part.kind() == "value_pattern")
            });
            let name = named.map_or_else(|| format!("an argument of {}", entry.name), |name| name.text().to_owned());
            let raising =
                if self.function_options(&name, false).never_raises { Raising::Never } else { Raising::Anywhere };
            arguments.push(self.unknown(ty, ForeignValue::new(name, raising), span));
        }
        let call = self.core.add(Expr::Apply(function, arguments), span);
        self.noting_return(call, span)
    }

    /// Points out a `main` that nothing calls, or a last function in a program that only defines functions.
    fn remark_on_idleness(
        &mut self,
        root: Node<'a>,
        program: &Table<'a>,
        last: Option<Node<'a>>,
        statements: &[Statement],
    ) {
        let mut is_idle = |name: &'a str| {
            value(program, name).is_some_and(|function_binding| {
                function_binding.uses.get() == 0
                    && matches!(function_binding.origin, Origin::Variable(_))
                    && self.types.arrow(function_binding.ty).is_some()
            })
        };
        let acts = statements.iter().any(|statement| matches!(statement, Statement::Destructure(..)))
            || root.child("expression_item").is_some();
        let last = last.map(Node::text).filter(|_| !acts);
        if let Some(name) = ["main"].into_iter().chain(last).find(|name| is_idle(name)) {
            let place = definition_of(root, name).map_or(Span::default(), Node::span);
            self.report
                .remarks
                .push(Remark::guess(place, format!("nothing calls `{name}`; the option `entry = {name}` runs it")));
        }
    }
}

fn value<'a>(module: &Table<'a>, name: &'a str) -> Option<Rc<Binding>> {
    if let Some(Entry::Value(binding)) = module.get(Space::Value, name) { Some(binding) } else { None }
}

/// Where a name is last defined.
fn definition_of<'a>(root: Node<'a>, name: &str) -> Option<Node<'a>> {
    let name = name.rsplit('.').next().unwrap_or(name);
    let bindings = root.descendants().filter(|node| node.kind() == "let_binding");
    bindings.filter(|binding| binding.field("pattern").is_some_and(|bound_pattern| bound_pattern.text() == name)).last()
}
