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
mod items;
mod library;
mod names;
mod patterns;
mod refusals;
mod run;
mod scope;
mod signatures;
mod tasks;
mod tracking;
mod units;
mod unknown;
mod written_types;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use itertools::Itertools;

use super::core::{Assumption, Core, ExprId, Statement, Tag};
use super::project::Project;
use super::tree::{Node, Tree};
use super::types::{Label, Nominal, Shape, TypeId, Types};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Gravity, Remark, Span};
use crate::base::support::{Map, OrderedMap, Set};
use crate::languages::program::Options;
use declarations::Declared;
use functors::Applications;
use scope::Table;
use units::Units;
use unknown::Pending;

/// Types can double with each line. The checker gives up after this much work on them, beside a share for each byte.
const MAX_TYPE_WORK: usize = 4_000_000;
const TYPE_WORK_PER_BYTE: usize = 20;

/// A program is checked again at most this often, to find the names of the library that a foreign module hides.
const MAX_RETRIES: usize = 32;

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

struct Checker<'a> {
    options: &'a Options,
    budget: &'a Budget,
    project: &'a Project<'a>,
    units: Units<'a>,
    applications: Applications<'a>,
    /// The modules of the library that no program sees.
    helpers: Map<&'a str, Rc<Table<'a>>>,
    /// The statements that make the state of the library, before all others.
    preamble: Vec<Statement>,
    /// The paths of the modules whose values may not be used, each with the number of its fault.
    refused_modules: Vec<(String, usize)>,
    /// For a polymorphic variant type as it was declared, its variants.
    variant_names: Map<TypeId, Vec<&'a str>>,
    /// Whether a type error is to end the check, if hiding a name of the library might mend it.
    may_retry: bool,
    core: Core,
    types: Types<'a>,
    max_work: usize,
    /// The work on types that the budget has been told of.
    reported_work: Cell<usize>,
    /// For each tag, its types.
    declared: Vec<Declared<'a>>,
    /// For each nominal type, one of its tags.
    some_tag: Map<Nominal, Tag>,
    /// The types that literals and control structures have, by name.
    builtins: Map<&'static str, Nominal>,
    /// The polymorphic variants, and the constructors of foreign modules, by their full names.
    loose_tags: Map<String, Tag>,
    scope: Table<'a>,
    /// What the module defines, if the text at hand is directly one of its items.
    exports: Option<Table<'a>>,
    /// The modules around the text at hand, each with its dot.
    prefix: String,
    level: u32,
    /// The type variables that the item at hand names, and the level at which they are made.
    type_variables: (Map<&'a str, TypeId>, u32),
    /// The number of functions and loops around the text at hand.
    nesting: usize,
    in_library: bool,
    pending: OrderedMap<ExprId, Pending>,
    /// The types of the results that the program drops, as before a `;`.
    dropped: Vec<TypeId>,
    /// The names in the options that have been met.
    named_by_options: RefCell<Set<&'a str>>,
    remarks: Vec<Remark>,
    assumed: OrderedMap<Assumption, Span>,
    lacks_a_name: bool,
    /// The names of the library that a foreign module is known to hide, and the uses of those that one may hide.
    hidden: Set<&'a str>,
    maybe_hidden: Map<Span, &'a str>,
}

pub(super) fn check<'a>(
    library: &'a Tree<'a>,
    project: &'a Project<'a>,
    options: &'a Options,
    budget: &'a Budget,
) -> Result<Checked, Fault> {
    let attempt = |hidden: &[&'a str], may_retry: bool| {
        let mut checker = Checker::new(project, options, hidden.iter().copied().collect(), may_retry, budget);
        checker.declare_builtins();
        checker.read_library(library.root()).expect("the library is well typed");
        (checker.in_library, checker.types.has_unknowns, checker.core.library_variables) =
            (false, false, checker.core.variables);
        match checker.run(project.program()) {
            Ok(run) => Ok(checker.finish(run, project.program())),
            Err(fault) => Err((checker.suspects(&fault), fault)),
        }
    };
    let (suspects, mut first) = match attempt(&[], true) {
        Ok(checked) => return Ok(checked),
        Err((suspects, fault)) if suspects.is_empty() => return Err(fault),
        Err(failure) => failure,
    };
    first.help = "if a module that is opened here defines one of these names, write that module before it".into();
    // After `open Path`, `root / "etc"` is a type error only with the library's `/`. So the suspects are hidden in turn, depth
    // first. Each pending trial has the names to hide, and the place of the error that it is to mend.
    let mut pending: Vec<(Vec<&'a str>, Span)> = suspects.into_iter().map(|name| (vec![name], first.span)).collect();
    for _ in 0..MAX_RETRIES {
        let Some((hidden, mended)) = pending.pop() else { break };
        match attempt(&hidden, true) {
            Ok(checked) => return Ok(checked),
            Err((_, fault)) if !fault.message.starts_with("type error") => return Err(fault),
            Err((_, fault)) if fault.span == mended => {}
            Err((suspects, fault)) => {
                pending.extend(suspects.into_iter().map(|name| ([&hidden[..], &[name]].concat(), fault.span)))
            }
        }
    }
    // No name mends it, so the error waits for a run.
    attempt(&[], false).map_err(|(_, fault)| if fault.span == first.span { first } else { fault })
}

impl<'a> Checker<'a> {
    fn new(
        project: &'a Project<'a>,
        options: &'a Options,
        hidden: Set<&'a str>,
        may_retry: bool,
        budget: &'a Budget,
    ) -> Self {
        Self {
            options,
            budget,
            project,
            units: Units::default(),
            applications: Applications::default(),
            helpers: Map::default(),
            preamble: Vec::new(),
            refused_modules: Vec::new(),
            variant_names: Map::default(),
            may_retry,
            core: Core::new(),
            types: Types::default(),
            max_work: MAX_TYPE_WORK + TYPE_WORK_PER_BYTE * project.roots().map(|root| root.text().len()).sum::<usize>(),
            reported_work: Cell::new(0),
            declared: Vec::new(),
            some_tag: Map::default(),
            builtins: Map::default(),
            loose_tags: Map::default(),
            scope: Table::default(),
            exports: None,
            prefix: String::new(),
            level: 0,
            type_variables: (Map::default(), 1),
            nesting: 0,
            in_library: true,
            pending: OrderedMap::default(),
            dropped: Vec::new(),
            named_by_options: RefCell::default(),
            remarks: Vec::new(),
            assumed: OrderedMap::default(),
            lacks_a_name: false,
            hidden,
            maybe_hidden: Map::default(),
        }
    }

    fn finish(mut self, run: ExprId, root: Node<'a>) -> Checked {
        let shared = self.spell_out_unknowns();
        let run = self.core.block(shared, run, root.span());
        let run = self.with_exit_handlers(run, root.span());
        let run = self.core.block(std::mem::take(&mut self.preamble), run, root.span());
        let Self { core, remarks, assumed, lacks_a_name, options, named_by_options, .. } = self;
        let events = options.events.iter().filter(|name| named_by_options.borrow().contains(name.as_str()));
        Checked { core, run, remarks, assumed, lacks_a_name, events: events.unique().cloned().collect() }
    }

    /// The names that may have caused a type error by being taken from the library, though a foreign module is open. They are
    /// the operators of its top-level item, and the functions around it. The likeliest comes last.
    fn suspects(&self, fault: &Fault) -> Vec<&'a str> {
        let is_around = |node: &Node<'a>| node.span().start <= fault.span.start && fault.span.end <= node.span().end;
        let item = self
            .project
            .roots()
            .flat_map(Node::children)
            .find(is_around)
            .filter(|_| fault.message.starts_with("type error"));
        let parts = || item.into_iter().flat_map(|item| item.descendants());
        let operators = parts().filter_map(|node| node.field("operator"));
        let heads =
            parts().filter(is_around).map(|node| node.field("function").or(node.field("operator")).unwrap_or(node));
        let names = operators.chain(heads).filter_map(|head| self.maybe_hidden.get(&head.span()).copied());
        let mut names: Vec<&'a str> = names.collect_vec().into_iter().rev().unique().collect();
        names.reverse();
        names
    }

    fn fresh(&mut self) -> TypeId {
        self.types.add(Shape::Variable(self.level), [])
    }

    /// The type of a result that is dropped. OCaml warns if that is a function.
    fn dropped(&mut self) -> TypeId {
        let ty = self.fresh();
        self.dropped.push(ty);
        ty
    }

    fn assume(&mut self, name: &str, reason: &str, at: Node<'a>) {
        let assumption = Assumption { name: self.core.text(name), reason: self.core.text(reason) };
        self.assumed.entry(assumption).or_insert(at.span());
    }

    fn builtin(&mut self, name: &str, arguments: &[TypeId]) -> TypeId {
        self.types.add(Shape::Named(self.builtins[name]), arguments)
    }

    fn unit(&mut self) -> TypeId {
        self.types.add(Shape::Tuple, [])
    }

    fn arrow(&mut self, label: Label<'a>, parameter: TypeId, result: TypeId) -> TypeId {
        self.types.add(Shape::Arrow(label), [parameter, result])
    }

    fn instance(&mut self, ty: TypeId) -> TypeId {
        self.types.instance(ty, self.level, &mut Map::default())
    }

    fn check_work(&self, node: Node<'a>) -> Result<(), Fault> {
        // The library has a fixed size, and reading it must not fail.
        if !self.in_library {
            self.budget.spend(1 + self.types.work.saturating_sub(self.reported_work.replace(self.types.work)))?;
        }
        if self.types.work > self.max_work {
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
        Err(node.fault(format!("type error: this has the type `{found}`, where `{expected}` is expected"), help))
    }

    fn expect_builtin(&mut self, node: Node<'a>, name: &str, expected: TypeId) -> Result<(), Fault> {
        let found = if name == "unit" { self.unit() } else { self.builtin(name, &[]) };
        self.expect(node, found, expected)
    }

    /// Makes a node a list, an array or an option, and gives the type of its elements.
    fn expect_container(&mut self, node: Node<'a>, name: &str, expected: TypeId) -> Result<TypeId, Fault> {
        if self.types.shape(expected) == Shape::Named(self.builtins[name]) {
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
        let exports = self.exports.take();
        let result = self.scoped(work);
        self.exports = exports;
        result
    }

    /// Runs `work` on text that may run many times.
    fn repeatedly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.nesting += 1;
        let result = self.locally(work);
        self.nesting -= 1;
        result
    }
}
