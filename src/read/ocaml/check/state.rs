//! What the checker keeps as it goes through a program, in parts that have one job each.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::declarations::Declared;
use super::functors::Applications;
use super::scope::Table;
use super::units::Units;
use super::unknown::Pending;
use crate::base::error::{Remark, Span};
use crate::base::support::{Map, OrderedMap, Set};
use crate::read::ocaml::core::{Assumption, ExprId, Statement, Tag};
use crate::read::ocaml::types::{Nominal, TypeId};

/// Types can double with each line. The checker gives up after this much work on them, beside a share for each byte.
const MAX_TYPE_WORK: usize = 4_000_000;
const TYPE_WORK_PER_BYTE: usize = 20;

/// What surrounds the text at hand.
pub(super) struct Context<'a> {
    pub(super) scope: Table<'a>,
    /// What the module defines, if the text is directly one of its items.
    pub(super) exports: Option<Table<'a>>,
    /// The modules around it, each with its dot.
    pub(super) prefix: String,
    /// The number of `let`s whose value it is part of. Type variables of a higher level may be generalised.
    pub(super) level: u32,
    /// The type variables that its item names, and the level at which they are made.
    pub(super) type_variables: (Map<&'a str, TypeId>, u32),
    /// The number of functions and loops around it.
    pub(super) nesting: usize,
    pub(super) in_library: bool,
}

impl Context<'_> {
    /// The library is read first.
    pub(super) fn of_library() -> Self {
        Self {
            scope: Table::default(),
            exports: None,
            prefix: String::new(),
            level: 0,
            type_variables: (Map::default(), 1),
            nesting: 0,
            in_library: true,
        }
    }
}

/// The modules that are known apart from the scope.
#[derive(Default)]
pub(super) struct Modules<'a> {
    pub(super) units: Units<'a>,
    pub(super) applications: Applications<'a>,
    /// The modules of the library that no program sees.
    pub(super) helpers: Map<&'a str, Rc<Table<'a>>>,
    /// The paths of the modules whose values may not be used, each with the number of its fault.
    pub(super) refused_modules: Vec<(String, usize)>,
}

/// The types and constructors that have been declared.
#[derive(Default)]
pub(super) struct Declarations<'a> {
    /// For each tag, its types.
    pub(super) declared: Vec<Declared<'a>>,
    /// For each nominal type, one of its tags.
    pub(super) some_tag: Map<Nominal, Tag>,
    /// The types that literals and control structures have, by name.
    pub(super) builtins: Map<&'static str, Nominal>,
    /// The polymorphic variants, and the constructors of foreign modules, by their full names.
    pub(super) loose_tags: Map<String, Tag>,
    /// For a polymorphic variant type as it was declared, its variants.
    pub(super) variant_names: Map<TypeId, Vec<&'a str>>,
}

/// What has to wait until the whole program has been read.
#[derive(Default)]
pub(super) struct Deferred {
    /// The unknown values, whose shapes follow from their final types.
    pub(super) pending: OrderedMap<ExprId, Pending>,
    /// The types of the results that the program drops, as before a `;`.
    pub(super) dropped: Vec<TypeId>,
    /// The statements that make the state of the library, before all others.
    pub(super) preamble: Vec<Statement>,
}

/// What the user is to be told.
#[derive(Default)]
pub(super) struct Report<'a> {
    pub(super) remarks: Vec<Remark>,
    pub(super) assumed: OrderedMap<Assumption, Span>,
    /// Whether the program names something that its module of the library lacks.
    pub(super) lacks_a_name: bool,
    /// The names in the options that have been met.
    pub(super) named_by_options: RefCell<Set<&'a str>>,
}

/// The account of the work on types.
pub(super) struct TypeWork {
    pub(super) most: usize,
    /// How much of it the budget has been told of.
    reported: Cell<usize>,
}

impl TypeWork {
    pub(super) fn for_bytes(bytes: usize) -> Self {
        Self { most: MAX_TYPE_WORK + TYPE_WORK_PER_BYTE * bytes, reported: Cell::new(0) }
    }

    /// The part of this total that is new since the last call.
    pub(super) fn since_last_report(&self, total: usize) -> usize {
        total.saturating_sub(self.reported.replace(total))
    }
}
