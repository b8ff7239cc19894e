//! The minimal automaton for Graphviz, with one edge for each pair of states. The dead state is left out.

use std::fmt::Write;

use itertools::Itertools;

use super::{Abstraction, too_large};
use crate::regular::Spelled;
use crate::{Budget, Error};

/// No larger picture can be laid out or read.
const MAX_STATES: usize = 2000;
/// The letters on one line of a label.
const LETTERS_PER_LINE: usize = 4;

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    let nfa = abstraction.automaton(budget)?;
    if nfa.edges.len() > MAX_STATES {
        return Err(too_large(&format!("a picture of {} states (the limit is {MAX_STATES})", nfa.edges.len())));
    }
    let mut text = format!(
        "digraph {} {{\n  label=\"{}\";\n  rankdir=LR;\n  start [shape=point];\n  start -> 0;\n",
        abstraction.name(),
        abstraction.title()
    );
    for state in nfa.states() {
        let _ =
            writeln!(text, "  {} [shape={}];", state.0, if nfa.accepting[state] { "doublecircle" } else { "circle" });
        for (next, letters) in nfa.edges_by_target(state) {
            let names = letters.iter().map(|&letter| escaped(abstraction.alphabet().name(letter))).collect_vec();
            let label = names.chunks(LETTERS_PER_LINE).map(|line| line.join(", ")).join(",\\n");
            let _ = writeln!(text, "  {} -> {} [label=\"{label}\"];", state.0, next.0);
        }
    }
    Ok(text + "}\n")
}

/// Graphviz reads backslashes, quotes and HTML entities in a label.
fn escaped(name: &str) -> String {
    Spelled(name).to_string().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
