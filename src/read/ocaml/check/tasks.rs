//! The `external`s with which an asynchronous program posts its tasks.

use super::Checker;
use super::scope::Origin;
use crate::base::error::{Fault, Gravity, Span};
use crate::base::support::closest;
use crate::read::ocaml::core::{Expr, Primitive};
use crate::read::ocaml::library::AFTER_THE_RUN;
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::{Label, TypeId};

const DECLARATION: &str = r#"external post : (unit -> unit) -> unit = "post""#;

impl<'a> Checker<'a> {
    /// Whether the options name this `external` of the module at hand, with or without its modules.
    pub(super) fn is_post(&self, name: &str) -> bool {
        let path = format!("{}{name}", self.context.prefix);
        let names = |given: &&'a String| {
            path.strip_suffix(given.as_str()).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        };
        let given = self.options.post.iter().find(names);
        self.report.named_by_options.borrow_mut().extend(given.map(String::as_str));
        given.is_some()
    }

    pub(super) fn post(&mut self, node: Node<'a>, ty: TypeId) -> Result<Origin, Fault> {
        let unit = self.unit();
        let found = self.instance(ty);
        let task = self.arrow(Label::None, unit, unit);
        let wanted = self.arrow(Label::None, task, unit);
        if !self.types.unify(found, wanted) {
            let help = format!("declare `{DECLARATION}`, and define this function with that");
            return Err(node
                .fault("a function that posts needs the type `(unit -> unit) -> unit`", help)
                .with_gravity(Gravity::Fatal));
        }
        let (parameter, task) = self.core.parameter(node.span());
        let post = self.core.primitive(Primitive::Post, [task], node.span());
        Ok(Origin::Model(self.core.add(Expr::Function(vec![parameter], post), node.span())))
    }

    /// Refuses a program that lacks a function of `--post`, or that has code which runs outside all tasks.
    pub(super) fn check_tasks(&mut self) -> Result<(), Fault> {
        self.core.has_tasks = !self.options.post.is_empty();
        if let Some(name) =
            self.options.post.iter().find(|name| !self.report.named_by_options.borrow().contains(name.as_str()))
        {
            let externals = self.project.roots().flat_map(Node::descendants).filter(|node| node.kind() == "external");
            let posters: Vec<&str> = externals
                .filter(|node| node.text().contains("unit)"))
                .filter_map(|node| Some(node.first().ok()?.name()))
                .collect();
            let help = match closest(name, posters.iter().copied()).or(posters.first().copied()) {
                Some(other) => format!("did you mean the option `post = {other}`?"),
                None => format!(
                    "declare the function that posts a task, as in `{DECLARATION}`; the option `post` names another"
                ),
            };
            return Err(Fault::new(Span::default(), format!("the program has no `external {name}`"), help));
        }
        let has_tasks = self.core.has_tasks;
        let core = &mut self.core;
        if has_tasks
            && AFTER_THE_RUN.iter().any(|name| Some(core.text(*name)).is_some_and(|name| core.used.contains(&name)))
        {
            let message = "the program leaves a function to the run-time system, as `at_exit` and `Sys.signal` do";
            return Err(Fault::new(
                Span::default(),
                message,
                "the event loop runs only what is posted, so post that function",
            ));
        }
        Ok(())
    }
}
