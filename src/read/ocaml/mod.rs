//! OCaml programs as word schemes.
//!
//! ```text
//! files → trees → check: core → flatten: flow → explore: graph → emit: scheme
//! ```
//!
//! Every run of the program is a word of the scheme. The scheme has more only where it marks a guess, and it has a letter
//! for each event, each `raise` and each guess at each place, so that a word can be traced back to the text.

mod check;
mod core;
mod emit;
mod explore;
mod flatten;
mod flow;
mod library;
mod literals;
mod model;
mod nesting;
mod preconditions;
mod project;
#[cfg(test)]
mod tests;
mod tree;
mod types;
mod values;

use self::core::Text;
use crate::base::budget::Budget;
use crate::base::error::{ErrorKind, Fault, Remark, Span};
use crate::base::files::Files;
use crate::languages::program::{Options, Program};
use crate::languages::scheme::Runs;
use explore::{Explored, Explorer, Findings, Graph, LEVELS, Precision};
use library::Extent;
use project::Project;
use tree::{Node, Tree};
use values::Values;

/// The explorations at one level of precision.
const MAX_TRIES: usize = 24;
/// Those of them that only serve to make the scheme plainer.
const MAX_REPEATS: usize = 2;

/// The model of a program.
pub(crate) struct Translation {
    pub(crate) program: Program,
    pub(crate) runs: Runs,
    /// The place of each rule's function.
    pub(crate) places: Vec<Span>,
    pub(crate) remarks: Vec<Remark>,
}

pub(crate) fn translate(files: &Files, options: &Options, budget: &Budget) -> Result<Translation, Fault> {
    translate_at(files, options, &LEVELS, Findings::default(), budget)
}

fn translate_at(
    files: &Files,
    options: &Options,
    levels: &[Precision],
    mut findings: Findings,
    budget: &Budget,
) -> Result<Translation, Fault> {
    let checked = checked(&Project::new(files, options.entry.as_deref(), budget)?, options, budget)?;
    let core = &checked.core;
    let mut values = Values::new(&core.layouts);
    let flow = flatten::flatten(core, checked.run, &mut values, budget)?;
    for precision in levels {
        let mut graphs: Vec<Graph> = Vec::new();
        for _ in 0..MAX_TRIES {
            let explored =
                Explorer::new(core, &flow, &values, precision, options.ints, &mut findings, budget).explore();
            budget.check()?;
            match explored {
                Explored::Again => {}
                Explored::TooLarge => break,
                Explored::Escaped(name, span) => return Err(escaped(name, span, core)),
                Explored::Refused(number) => return Err(core.refusals[number].clone()),
                Explored::Whole(graph) => graphs.push(*graph),
            }
            if graphs.len() > MAX_REPEATS || graphs.last().is_some_and(|graph| !graph.has_late_holes) {
                break;
            }
        }
        let written =
            |graph: Graph| Some((emit::emit(&graph, precision.allowance(flow.steps.len(), &graph), budget)?, graph));
        let found = graphs.into_iter().rev().find_map(written);
        budget.check()?;
        if let Some((emitted, graph)) = found {
            return Ok(model::translation(files, &checked, &flow, &graph, emitted, options));
        }
    }
    let message = "the model of this program is too large, even at its coarsest";
    Err(Fault::new(Span::default(), message, "analyse a part of it, with `external` for the rest"))
}

fn checked(project: &Project<'_>, options: &Options, budget: &Budget) -> Result<check::Checked, Fault> {
    let implied = project.roots().flat_map(Node::descendants).filter_map(|node| match node.kind() {
        "array_get_expression" => Some("Array get set"),
        "string_get_expression" => Some("String get set"),
        "module_application" => Some("compare equal hash seeded_hash create_seeded"),
        "lazy_expression" => Some("Lazy from_fun"),
        "value_name" | "label_name" | "field_name" | "module_name" => Some(node.text()),
        _ => None,
    });
    let names: Vec<&str> = implied.chain(options.entry.as_deref()).collect();
    let check = |extent: Extent| {
        let text = library::text_for(names.iter().copied(), extent);
        check::check(&Tree::of_library(&text, budget)?, project, options, budget)
    };
    // What a misspelt name was meant to be is in the part of the library that was left out.
    match check(Extent::Named) {
        Ok(checked) if checked.lacks_a_name => check(Extent::Whole),
        Err(fault) if fault.kind == ErrorKind::Unbound => check(Extent::Whole),
        outcome => outcome,
    }
}

fn escaped(name: Option<Text>, span: Span, core: &core::Core) -> Fault {
    let Some(name) = name.map(|name| core.shown(name)) else {
        let message = "a function is handed to a value from outside the program, which might call it";
        return Fault::new(
            span,
            message,
            "define that value in the program, or add its module with the option `modules`",
        );
    };
    let help = match name.split(' ').next().and_then(|path| path.split_once('.')) {
        Some((module, rest)) if module.starts_with(|c: char| c.is_ascii_uppercase()) => format!(
            "give it a model: define `{rest}` in a file {}{}.ml, and add that file with the option `modules`",
            module[..1].to_lowercase(),
            &module[1..]
        ),
        _ => "give it a model: define it with `let`; if it is a parameter of the entry, add a function that passes one"
            .to_owned(),
    };
    Fault::new(span, format!("the unknown function `{name}` is handed a function, and might call it"), help)
}
