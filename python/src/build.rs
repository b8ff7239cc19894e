//! A scheme from Python data, which comes as a flat list so that no depth matters.

use higman::{SchemeBuilder, Subterm, front};
use pyo3::prelude::*;

use crate::worker::{self, Limits};

/// A kind, a name, and the positions of earlier terms.
type Term = (String, String, Vec<usize>);
/// A nonterminal, its parameters, and the position of its body.
type Rule = (String, Vec<String>, usize);

/// The scheme in the format `hrs`.
#[pyfunction]
pub fn scheme_text(py: Python<'_>, terms: Vec<Term>, rules: Vec<Rule>, limits: Limits) -> PyResult<String> {
    worker::run(py, &limits, move |budget| {
        let mut builder = SchemeBuilder::default();
        let mut built = Vec::<Subterm>::new();
        for (kind, name, parts) in &terms {
            let parts: Vec<Subterm> = parts.iter().map(|&part| built[part]).collect();
            built.push(match kind.as_str() {
                "parameter" => builder.parameter(name),
                "nonterminal" => builder.nonterminal(name),
                "letter" => builder.letter(name),
                "choice" => builder.choice(&parts),
                _ => builder.apply(parts[0], &parts[1..]),
            });
        }
        for (name, parameters, body) in &rules {
            builder.rule(name, &parameters.iter().map(String::as_str).collect::<Vec<_>>(), built[*body]);
        }
        front::scheme_text(builder, &budget)
    })
}
