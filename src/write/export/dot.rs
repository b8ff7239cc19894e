//! An automaton for Graphviz, with one edge for each pair of states and [ε for skips](super::skips).

use std::fmt::Write;

use itertools::Itertools;

use super::{Abstraction, skips, too_large};
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::languages::regular::Spelled;

/// `dot` lays out a picture with this many edges within seconds, and no larger one can be read.
const MAX_EDGES: usize = 4000;
/// The letters on one line of a label.
const LETTERS_PER_LINE: usize = 4;

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    let states = skips::automaton(abstraction, budget)?;
    let edges: usize = states.iter().map(|(_, arcs)| arcs.len()).sum();
    if edges > MAX_EDGES {
        return Err(too_large(&format!("a picture of {edges} edges (the limit is {MAX_EDGES})")));
    }
    let mut text = format!(
        "digraph {} {{\n  label=\"{}\";\n  rankdir=LR;\n  start [shape=point];\n  start -> 0;\n",
        abstraction.name(),
        abstraction.title()
    );
    for (state, (accepts, arcs)) in states.iter().enumerate() {
        let _ = writeln!(text, "  {state} [shape={}];", if *accepts { "doublecircle" } else { "circle" });
        for arc in arcs {
            let letters = arc.letters.iter().map(|&letter| escaped(abstraction.alphabet().name(letter)));
            let names = letters.chain(arc.skips.then(|| "ε".to_owned())).collect_vec();
            let label = names.chunks(LETTERS_PER_LINE).map(|line| line.join(", ")).join(",\\n");
            let _ = writeln!(text, "  {state} -> {} [label=\"{label}\"];", arc.to.0);
        }
    }
    Ok(text + "}\n")
}

/// Graphviz reads backslashes, quotes and HTML entities in a label.
fn escaped(name: &str) -> String {
    Spelled(name).to_string().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
