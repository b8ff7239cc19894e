//! Resolves names and infers types, and puts the program in the [core language](super::core).
//!
//! With `let send ~dest text = …`, the call `send "hi" ~dest:a` becomes `send a "hi"` in the core language. That has no labels,
//! and each name in it is the number of its definition.
//!
//! It is one pass, as in OCaml, because what an application or a field means depends on the types known at that point.
//! It may accept a program that OCaml would not, since it sees through abstract types. It never guesses a type: where one
//! is [not known](super::types) and would decide, the model has each reading, or the program is refused.

mod application;
mod arguments;
mod bindings;
mod constructors;
mod data;
mod declarations;
mod expressions;
mod formats;
mod functions;
mod functors;
mod hiding;
mod items;
mod library;
mod names;
mod patterns;
mod refusals;
mod run;
mod scope;
mod signatures;
mod state;
mod tasks;
mod tracking;
mod units;
mod unknown;
mod written_types;

use itertools::Itertools;

use super::core::{Assumption, Core, ExprId};
use super::project::Project;
use super::tree::{Node, Tree};
use super::types::{Label, Shape, TypeId, Types};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Gravity, Remark, Span};
use crate::base::support::{Map, OrderedMap};
use crate::languages::program::Options;
use hiding::Hiding;
use state::{Context, Declarations, Deferred, Modules, Report, TypeWork};

/// A whole run of a program, as one expression.
pub(super) struct Checked {
    pub(super) core: Core,
    pub(super) run: ExprId,
    pub(super) remarks: Vec<Remark>,
    /// What is assumed of the text, whether or not a run gets there.
    pub(super) assumed: OrderedMap<Assumption, Span>,
    /// Whether it names something that its module of the library lacks.
    pub(super) lacks_a_name: bool,
    /// The names of `--events` that it uses.
    pub(super) events: Vec<String>,
}

/// The pass. It writes to `core` and `types`, and each of the [parts](state) after those has one job.
struct Checker<'a> {
    options: &'a Options,
    budget: &'a Budget,
    project: &'a Project<'a>,
    core: Core,
    types: Types<'a>,
    work: TypeWork,
    context: Context<'a>,
    modules: Modules<'a>,
    declarations: Declarations<'a>,
    deferred: Deferred,
    report: Report<'a>,
    hiding: Hiding<'a>,
}

pub(super) fn check<'a>(
    library: &'a Tree<'a>,
    project: &'a Project<'a>,
    options: &'a Options,
    budget: &'a Budget,
) -> Result<Checked, Fault> {
    let attempt = |hiding: Hiding<'a>| {
        let mut checker = Checker::new(project, options, hiding, budget);
        checker.declare_builtins();
        checker.read_library(library.root()).expect("the library is well typed");
        checker.context.in_library = false;
        checker.types.has_unknowns = false;
        checker.core.library_variables = checker.core.variables;
        match checker.run(project.program()) {
            Ok(run) => Ok(checker.finish(run, project.program())),
            Err(fault) => Err((checker.hiding.suspects(&fault, project), fault)),
        }
    };
    hiding::with_retries(attempt)
}

impl<'a> Checker<'a> {
    fn new(project: &'a Project<'a>, options: &'a Options, hiding: Hiding<'a>, budget: &'a Budget) -> Self {
        Self {
            options,
            budget,
            project,
            core: Core::new(),
            types: Types::default(),
            work: TypeWork::for_bytes(project.roots().map(|root| root.text().len()).sum()),
            context: Context::of_library(),
            modules: Modules::default(),
            declarations: Declarations::default(),
            deferred: Deferred::default(),
            report: Report::default(),
            hiding,
        }
    }

    fn finish(mut self, run: ExprId, root: Node<'a>) -> Checked {
        let shared = self.spell_out_unknowns();
        let run = self.core.block(shared, run, root.span());
        let run = self.with_exit_handlers(run, root.span());
        let run = self.core.block(std::mem::take(&mut self.deferred.preamble), run, root.span());
        let Self { core, options, report, .. } = self;
        let Report { remarks, assumed, lacks_a_name, named_by_options } = report;
        let events = options.events.iter().filter(|name| named_by_options.borrow().contains(name.as_str()));
        Checked { core, run, remarks, assumed, lacks_a_name, events: events.unique().cloned().collect() }
    }

    fn fresh(&mut self) -> TypeId {
        self.types.add(Shape::Variable(self.context.level), [])
    }

    /// The type of a result that is dropped. OCaml warns if that is a function.
    fn dropped(&mut self) -> TypeId {
        let ty = self.fresh();
        self.deferred.dropped.push(ty);
        ty
    }

    fn assume(&mut self, name: &str, reason: &str, at: Node<'a>) {
        let assumption = Assumption { name: self.core.text(name), reason: self.core.text(reason) };
        self.report.assumed.entry(assumption).or_insert(at.span());
    }

    fn builtin(&mut self, name: &str, arguments: &[TypeId]) -> TypeId {
        self.types.add(Shape::Named(self.declarations.builtins[name]), arguments)
    }

    fn unit(&mut self) -> TypeId {
        self.types.add(Shape::Tuple, [])
    }

    fn arrow(&mut self, label: Label<'a>, parameter: TypeId, result: TypeId) -> TypeId {
        self.types.add(Shape::Arrow(label), [parameter, result])
    }

    fn instance(&mut self, ty: TypeId) -> TypeId {
        self.types.instance(ty, self.context.level, &mut Map::default())
    }

    fn check_work(&self, node: Node<'a>) -> Result<(), Fault> {
        // The library has a fixed size, and reading it must not fail.
        if !self.context.in_library {
            self.budget.spend(1 + self.work.since_last_report(self.types.work))?;
        }
        if self.types.work > self.work.most {
            return Err(node
                .fault("the types or modules are too large to check", "nest them less deeply")
                .with_gravity(Gravity::Fatal));
        }
        Ok(())
    }

    /// Makes the type of a node the expected one.
    fn expect(&mut self, node: Node<'a>, found: TypeId, expected: TypeId) -> Result<(), Fault> {
        self.check_work(node)?;
        if self.types.unify(found, expected) {
            return Ok(());
        }
        if std::mem::take(&mut self.types.has_lost_labels) {
            return Err(node.unsupported(
                "a function with labels gets a type that is not known here, so its calls could not be read",
                "annotate it with its type, written out",
            ));
        }
        let is_function = [found, expected].map(|ty| self.types.arrow(ty).is_some());
        let help = match is_function {
            [true, false] => "is an argument missing?",
            _ => "OCaml would refuse this program too",
        };
        let [found, expected] = self.types.show([found, expected]);
        Err(node.type_error(format!("this has the type `{found}`, where `{expected}` is expected"), help))
    }

    fn expect_builtin(&mut self, node: Node<'a>, name: &str, expected: TypeId) -> Result<(), Fault> {
        let found = if name == "unit" { self.unit() } else { self.builtin(name, &[]) };
        self.expect(node, found, expected)
    }

    /// Makes a node a list, an array or an option, and gives the type of its elements.
    fn expect_container(&mut self, node: Node<'a>, name: &str, expected: TypeId) -> Result<TypeId, Fault> {
        if self.types.shape(expected) == Shape::Named(self.declarations.builtins[name]) {
            return Ok(self.types.parts(expected)[0]);
        }
        let element = self.fresh();
        let container = self.builtin(name, &[element]);
        self.expect(node, container, expected).map(|()| element)
    }

    /// Makes a node a tuple, and gives the types of its parts.
    fn expect_tuple(&mut self, node: Node<'a>, length: usize, expected: TypeId) -> Result<Vec<TypeId>, Fault> {
        let parts: Vec<TypeId> = (0..length).map(|_| self.fresh()).collect();
        let tuple = self.types.add(Shape::Tuple, parts.clone());
        self.expect(node, tuple, expected).map(|()| parts)
    }

    /// Runs `work` on text that is no item of the module around it.
    fn locally<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let exports = self.context.exports.take();
        let result = self.scoped(work);
        self.context.exports = exports;
        result
    }

    /// Runs `work` on text that may run many times.
    fn repeatedly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.context.nesting += 1;
        let result = self.locally(work);
        self.context.nesting -= 1;
        result
    }
}
