//! What is known of OCaml's standard library, `Unix` and the threads library, as OCaml text.
//!
//! `interface/` has the name and type of every value of OCaml 4.13, and of those that later versions added to the same
//! modules. A test compares it with what `ocamlc -i` prints. Attributes say what the manual says:
//!
//! | attribute | meaning |
//! |---|---|
//! | `[@@raises "Not_found"]` | a full call may raise this |
//! | `[@@raises "Invalid_argument unless range 1 2 3"]` | the same, unless its arguments [are known to pass](super::preconditions) |
//! | `[@@ends]` | a call that does not raise ends the run |
//! | `[@@calls]` | it calls the functions that it gets any number of times, before it returns |
//! | `[@@keeps]` | it keeps them, and any later call of a function without a model may call them |
//! | `[@@since "5.1"]` | earlier versions lack it; the type `_` is not known |
//!
//! `models/` has definitions for some of those values. A model takes its type and its labels from the interface, so it
//! names its parameters by position. It is closed, is copied to each place that uses it, and must call its arguments in
//! the order in which the real function does. A definition that the interface lacks is a helper. One whose
//! name starts with `the_` is not copied: it is a part of the library's state, and is made once in a run.
//!
//! Parsing all of this takes longer than most analyses, so a program gets only what it names. For `List.iter f l` that is
//!
//! ```text
//! module List : sig type 'a t = 'a list  val iter : … end = struct let rec iter f l = … end
//! ```
//!
//! To that end a module starts and ends at the left margin, and needs only those before it. An item of the interface is
//! one line, and an item of a model starts at an indentation of two and defines one name.

mod manual;
pub(super) mod primitives;

pub(super) use manual::{Callbacks, Failure, Manual};

use crate::base::support::{Map, Set};

const INTERFACES: [&str; 5] = [
    include_str!("interface/stdlib.mli"),
    include_str!("interface/data.mli"),
    include_str!("interface/system.mli"),
    include_str!("interface/unix.mli"),
    include_str!("interface/labels.mli"),
];

const MODELS: [&str; 9] = [
    include_str!("models/primitives.ml"),
    include_str!("models/stdlib.ml"),
    include_str!("models/modules.ml"),
    include_str!("models/containers.ml"),
    include_str!("models/formats.ml"),
    include_str!("models/sequences.ml"),
    include_str!("models/tables.ml"),
    include_str!("models/text.ml"),
    include_str!("models/system.ml"),
];

/// The modules that have no interface, or that a program sees without naming them.
pub(super) const PRIMITIVES: &str = "Primitives";
pub(super) const STDLIB: &str = "Stdlib";

/// The old name of `Stdlib`. Its interface has only what differs.
pub(super) const FORMER_STDLIB: &str = "Pervasives";

/// The modules of the library whose functors have models, and the modules that hold those. Each stands just before its module.
pub(super) const FUNCTOR_MODELS: [(&str, &str); 3] = [("Set", "Sets"), ("Map", "Maps"), ("Hashtbl", "Tables")];
/// Starts the names of the library's state.
pub(super) const STATE_PREFIX: &str = "the_";
/// Stands for all functions with `[@@keeps]`, where a model asks whether the program uses one.
pub(super) const KEEPS: &str = "keeps";
/// The functions that leave something to be done when the program ends.
pub(super) const AFTER_THE_RUN: [&str; 4] =
    ["at_exit", "Printexc.register_printer", "Printexc.set_uncaught_exception_handler", KEEPS];
/// The helpers that the checker calls by itself.
const ALWAYS: [&str; 5] = [STDLIB, PRIMITIVES, "whole_run", "keep", "run_kept"];

/// Whether a module has no interface, and is hidden from programs.
pub(super) fn is_helper(module: &str) -> bool {
    module == PRIMITIVES || FUNCTOR_MODELS.iter().any(|(_, models)| *models == module)
}

/// How much of a module that a program names is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// The values that the program names. No other can hide one of its names, or be used by it.
    Named,
    /// All values, among which to look for one that a name misspells.
    Whole,
}

/// The name and the items of each module in some files.
fn modules(files: &[&'static str]) -> impl Iterator<Item = (&'static str, &'static str)> {
    files.iter().flat_map(|file| file.split("\nmodule ").skip(1)).filter_map(|module| {
        let (heading, rest) = module.split_once('\n')?;
        Some((heading.split(' ').next()?, &rest[..rest.rfind("\nend")?]))
    })
}

#[cfg(test)]
pub(super) fn module_names() -> impl Iterator<Item = &'static str> {
    modules(&INTERFACES).map(|(name, _)| name)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !(c.is_ascii_alphanumeric() || c == '_' || c == '\'')).filter(|word| !word.is_empty())
}

/// The items of a model, each with the lines that continue it.
fn items(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let starts_item = |&at: &usize| text[at..].strip_prefix("\n  ").is_some_and(|rest| !rest.starts_with(' '));
        let end = text.match_indices('\n').map(|(at, _)| at).find(starts_item).map_or(text.len(), |at| at + 1);
        let item;
        (item, text) = text.split_at(end);
        (!item.is_empty()).then_some(item)
    })
}

/// The value that an item defines. Operators have no such name: every program gets them.
fn defined_name(item: &str) -> Option<&str> {
    let rest =
        ["val ", "let rec ", "let ", "external "].iter().find_map(|start| item.trim_start().strip_prefix(start))?;
    rest.split(' ').next().filter(|name| !name.starts_with('('))
}

/// The part of the library that a program with these names needs.
pub(super) fn text_for<'a>(names: impl Iterator<Item = &'a str>, extent: Extent) -> String {
    let mut named: Set<&str> = names.flat_map(words).chain(ALWAYS).collect();
    let models: Map<&str, &str> = modules(&MODELS).collect();
    let helper_of = |module: &str| FUNCTOR_MODELS.iter().find(|(name, _)| *name == module).map(|&(_, helper)| helper);
    let with_helper = |module: (&'static str, &'static str)| {
        helper_of(module.0).map(|helper| (helper, "")).into_iter().chain([module])
    };
    let interfaces: Vec<(&str, &str)> =
        [(PRIMITIVES, "")].into_iter().chain(modules(&INTERFACES).flat_map(with_helper)).collect();
    // From the last item to the first, so that what an item names is known before its definition is met.
    let mut backwards = Vec::new();
    for &(module, interface) in interfaces.iter().rev() {
        if !named.contains(module) {
            continue;
        }
        named.extend(helper_of(module));
        let is_wanted = |item: &str, named: &Set<&str>| {
            extent == Extent::Whole || defined_name(item).is_none_or(|name| named.contains(name))
        };
        let model: Vec<&str> = items(models.get(module).unwrap_or(&"")).collect();
        backwards.push("\nend\n");
        for item in model.into_iter().rev().filter(|item| !item.trim_start().starts_with("(*")) {
            if is_wanted(item, &named) {
                named.extend(words(item));
                backwards.push(item);
            }
        }
        backwards.push("\nend = struct\n");
        for line in interface.split_inclusive('\n').rev() {
            if is_wanted(line, &named) {
                let qualifiers = line.split('.').rev().skip(1).filter_map(|before| words(before).last());
                let whole_modules = words(line).filter(|_| line.contains("module "));
                named.extend(qualifiers.chain(whole_modules));
                backwards.push(line);
            }
        }
        backwards.extend([" : sig\n", module, "module "]);
    }
    backwards.into_iter().rev().collect()
}
