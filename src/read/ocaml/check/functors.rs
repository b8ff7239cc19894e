//! Functors. One is kept as its text, and its body is checked anew for each application.
//!
//! ```ocaml
//! module Once (S : SERVICE) = struct let started = ref false  let ensure () = … S.start () … end
//! module Database = Once (Postgres)
//! ```
//!
//! Here `Database` is read as if the body stood there, with `S` for `Postgres`. So each application has its own `started`, and a
//! functor that is never applied is never read.
//!
//! The functors of the library have only a type. `Set.Make`, `Map.Make` and `Hashtbl.Make` then get their values from models
//! whose first parameter holds the functions of the argument.

use std::rc::Rc;

use super::Checker;
use super::scope::{Binding, Definition, Entry, Functor, Identity, Origin, Path, Space, Suspended, Table};
use super::unknown::{ForeignValue, Raising};
use crate::base::error::{Fault, Span};
use crate::base::support::{Map, deep};
use crate::read::ocaml::core::{Constant, Expr, ExprId, Statement, Tag};
use crate::read::ocaml::library::{Callbacks, FUNCTOR_MODELS};
use crate::read::ocaml::tree::Node;
use crate::read::ocaml::types::Label;

/// In OCaml, two applications of one functor to one module have the same types. So the first one's are kept for the second.
#[derive(Default)]
pub(super) struct Applications<'a> {
    /// That of the application which is being read, if there is one.
    pub(super) current: Identity,
    types: Map<(Identity, Span), Vec<Definition<'a>>>,
    /// The modules whose addresses stand in an identity, so that no other gets the same.
    arguments: Vec<Rc<Table<'a>>>,
}

fn as_module(functor: Functor<'_>) -> Rc<Table<'_>> {
    let mut table = Table::default();
    table.add(Definition {
        space: Space::Functor,
        name: "",
        entry: Entry::Functor(Rc::new(functor)),
        is_library: true,
    });
    Rc::new(table)
}

impl<'a> Checker<'a> {
    /// The functor or the type of one at a node, which has the parameters.
    pub(super) fn functor(&mut self, node: Node<'a>, provided: Option<Rc<Table<'a>>>) -> Rc<Table<'a>> {
        let scope =
            if node.field("body").is_some() { self.context.scope.clone() } else { self.suspend(node).scope.clone() };
        self.types.work += scope.definitions().len() / 4;
        let identity = [&self.modules.applications.current[..], &[node.span().start as usize]].concat();
        as_module(Functor {
            text: Suspended { node, scope },
            given: 0,
            provided,
            prefix: self.context.prefix.clone(),
            identity,
        })
    }

    /// Runs `define` on a definition of types, unless an equal application has defined them already.
    pub(super) fn once_for_each_application(
        &mut self,
        node: Node<'a>,
        define: impl FnOnce(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if self.modules.applications.current.is_empty() || node.children().any(|binding| binding.has("+=")) {
            return define(self);
        }
        // The types of the library's functors have no constructors, so it does no harm to take them all for one.
        let key = (if node.is_library() { Vec::new() } else { self.modules.applications.current.clone() }, node.span());
        if let Some(known) = self.modules.applications.types.get(&key).cloned() {
            known.into_iter().for_each(|definition| self.define(definition.space, definition.name, definition.entry));
            return Ok(());
        }
        let before = self.context.scope.definitions().len();
        define(self)?;
        self.modules.applications.types.insert(key, self.context.scope.definitions()[before..].to_vec());
        Ok(())
    }

    /// The module that a functor makes. Without an argument, it is applied to `()`.
    pub(super) fn functor_application(
        &mut self,
        node: Node<'a>,
        functor: &Table<'a>,
        argument: Option<Rc<Table<'a>>>,
        statements: &mut Vec<Statement>,
    ) -> Result<Rc<Table<'a>>, Fault> {
        self.check_work(node)?;
        let argument = argument.unwrap_or_default();
        let Some(Entry::Functor(known)) = functor.get(Space::Functor, "") else {
            functor
                .foreign_module()
                .ok_or_else(|| node.type_error("this module is no functor", "drop its argument"))?;
            return self.unknown_application(node, &argument);
        };
        if known.text.node.field("body").is_none() && known.provided.is_none() && !known.text.node.is_library() {
            self.unknown_application(node, &argument)?;
        }
        let provided = match &known.provided {
            Some(provided) => {
                Some(deep(|| self.functor_application(node, provided, Some(argument.clone()), statements))?)
            }
            None => None,
        };
        // Within an application, each reading makes new modules. There the place stands for the argument.
        let mark = match &self.modules.applications.current[..] {
            [] => vec![Rc::as_ptr(&argument).addr()],
            outer => [outer, &[node.span().start as usize]].concat(),
        };
        self.modules.applications.arguments.push(argument.clone());
        let outer = std::mem::replace(&mut self.modules.applications.current, [&known.identity[..], &mark].concat());
        let made = self.resumed(&known.text, |this| {
            this.locally(|this| this.with_argument(&known, argument.clone(), provided, statements))
        });
        self.modules.applications.current = outer;
        let made = made.map_err(|fault| self.seen_at(fault, node))?;
        if !known.text.node.is_library() {
            return Ok(made);
        }
        match self.models_of(&known.prefix) {
            Some(models) => self.with_models(node, &made, (&models, &known.prefix), &argument, statements),
            None => self.hand_to_library(node, &argument, statements).map(|()| self.with_fallback(made)),
        }
    }

    /// Binds the next parameter, and reads the rest if it was the last.
    fn with_argument(
        &mut self,
        functor: &Functor<'a>,
        argument: Rc<Table<'a>>,
        provided: Option<Rc<Table<'a>>>,
        statements: &mut Vec<Statement>,
    ) -> Result<Rc<Table<'a>>, Fault> {
        let node = functor.text.node;
        let body = functor.text.node.field("body");
        let mut parameters = node.all("module_parameter").skip(functor.given);
        if let Some(parameter) = parameters.next()
            && let Some(name) = parameter.child("module_name")
        {
            let seen = self.sealed(argument, parameter.field("module_type").filter(|_| body.is_some()))?;
            self.name_locally(Space::Module, name.text(), Entry::Module(seen));
        }
        if parameters.next().is_some() {
            let text = Suspended { node, scope: self.context.scope.clone() };
            let identity = self.modules.applications.current.clone();
            return Ok(as_module(Functor {
                text,
                given: functor.given + 1,
                provided,
                prefix: functor.prefix.clone(),
                identity,
            }));
        }
        let result = node.field("module_type").or(node.field("codomain"));
        match (body, provided) {
            (Some(body), _) => self.module(body, statements).and_then(|module| self.sealed(module, result)),
            (None, Some(module)) => self.sealed(module, result),
            (None, None) => self.declared_module(result.ok_or_else(|| node.refused())?),
        }
    }

    /// The application of a functor whose body is not known. It must get no function of the program.
    fn unknown_application(&mut self, node: Node<'a>, argument: &Table<'a>) -> Result<Rc<Table<'a>>, Fault> {
        let shown = node.part("functor")?.text();
        let is_of_program = |definition: &&Definition<'a>| match &definition.entry {
            Entry::Value(value) => matches!(value.origin, Origin::Variable(_) | Origin::External(_)),
            Entry::Module(module) => module.all(Space::Foreign, "").next().is_none() && !definition.is_library,
            _ => false,
        };
        if let Some(handed) = argument.definitions().iter().find(is_of_program) {
            return Err(node.unsupported(
                format!("the unknown functor `{shown}` is handed `{}`, and might call it", handed.name),
                "give the functor a model: define it in a file that the option `modules` adds",
            ));
        }
        Ok(Rc::new(Table::foreign(self.context.prefix.strip_suffix('.').unwrap_or(shown))))
    }

    /// The models for a functor of the library, such as `MoreLabels.Set.Make`.
    fn models_of(&self, prefix: &str) -> Option<Rc<Table<'a>>> {
        let (_, models) = FUNCTOR_MODELS.iter().find(|(module, _)| prefix.split('.').any(|part| part == *module))?;
        self.modules.helpers.get(models).cloned()
    }

    /// A function of a functor's argument, which takes so many values.
    fn function_of(
        &mut self,
        node: Node<'a>,
        module: &Rc<Table<'a>>,
        name: &'a str,
        arity: usize,
    ) -> Result<ExprId, Fault> {
        let result = self.builtin(if name == "equal" { "bool" } else { "int" }, &[]);
        let ty = (0..arity).fold(result, |rest, _| {
            let parameter = self.fresh();
            self.arrow(Label::None, parameter, rest)
        });
        self.value(&Path { module: Some(module.clone()), ..Path::plain(node, name) }, ty)
    }

    /// Gives the values of a module their models.
    fn with_models(
        &mut self,
        node: Node<'a>,
        declared: &Rc<Table<'a>>,
        (models, functor): (&Table<'a>, &str),
        argument: &Rc<Table<'a>>,
        statements: &mut Vec<Statement>,
    ) -> Result<Rc<Table<'a>>, Fault> {
        let span = node.span();
        let is_seeded = functor.ends_with("Seeded.");
        let hash =
            if is_seeded && argument.get(Space::Value, "seeded_hash").is_some() { "seeded_hash" } else { "hash" };
        let wanted = if functor.contains("Hashtbl") {
            vec![("equal", 2), (hash, 1 + usize::from(is_seeded))]
        } else {
            vec![("compare", 2)]
        };
        // Calls of the library's own `compare` and the like do nothing, so the models may leave them out.
        let is_quiet = |name: &'a str| matches!(argument.get(Space::Value, name), Some(Entry::Value(found)) if matches!(found.origin, Origin::Model(_) | Origin::Library(_)) && self.function_options(&found.name, false).is_empty());
        let is_heard = if wanted.iter().all(|&(name, _)| is_quiet(name)) { Tag::FALSE } else { Tag::TRUE };
        let mut fields = vec![self.core.constant(is_heard, span)];
        for (name, arity) in wanted {
            let mut function = self.function_of(node, argument, name, arity)?;
            if name == hash && is_seeded {
                let (parameter, key) = self.core.parameter(span);
                let seed = self.core.add(Expr::Constant(Constant::Scalar), span);
                let call = self.core.add(Expr::Apply(function, vec![seed, key]), span);
                function = self.core.add(Expr::Function(vec![parameter], call), span);
            }
            fields.push(function);
        }
        let functions = self.core.add(Expr::Make(Tag::TUPLE, fields), span);
        let functions = self.core.keep(functions, statements);
        let mut module = Table::default();
        for definition in declared.definitions() {
            let name = if is_seeded && definition.name == "create" { "create_seeded" } else { definition.name };
            let entry = match (&definition.entry, models.get(definition.space, name)) {
                (Entry::Value(value), Some(Entry::Value(model))) => {
                    let model = self.model_of(&model, span);
                    let origin = Origin::Model(self.core.add(Expr::Apply(model, vec![functions]), span));
                    Entry::Value(Rc::new(Binding { origin, ..(**value).clone() }))
                }
                (entry, _) => entry.clone(),
            };
            module.add(Definition { entry, ..*definition });
        }
        Ok(self.with_fallback(Rc::new(module)))
    }

    /// For a functor of the library without a model: it may call the program's `equal` and `hash` at any later time.
    fn hand_to_library(
        &mut self,
        node: Node<'a>,
        argument: &Rc<Table<'a>>,
        statements: &mut Vec<Statement>,
    ) -> Result<(), Fault> {
        for name in ["equal", "hash", "seeded_hash"] {
            if let Some(Entry::Value(found)) = argument.get(Space::Value, name)
                && !matches!(found.origin, Origin::Model(_) | Origin::Library(_))
            {
                let (function, ty) = self.use_of(&found, node.span());
                let unit = self.unit();
                let foreign_value = ForeignValue {
                    arity: Some(1),
                    callbacks: Callbacks::Later,
                    ..ForeignValue::new(node.part("functor")?.text().to_owned(), Raising::Never)
                };
                let ty = self.arrow(Label::None, ty, unit);
                let keeper = self.unknown(ty, foreign_value, node.span());
                let call = self.core.add(Expr::Apply(keeper, vec![function]), node.span());
                statements.push(self.core.effect(call));
            }
        }
        Ok(())
    }
}
