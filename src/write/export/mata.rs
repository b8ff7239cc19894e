//! The minimal automaton in the explicit format of the Mata library. The dead state is left out.

use std::fmt::Write;

use super::Abstraction;
use super::names::{identifiers, legend};
use crate::base::budget::Budget;
use crate::base::error::Error;

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    let nfa = abstraction.automaton(budget)?;
    let alphabet = abstraction.alphabet();
    let names = identifiers(alphabet, "", |name| !["true", "false"].contains(&name));
    let mut text = format!(
        "# {}\n{}@NFA-explicit\n%Alphabet-auto\n%Initial q0\n",
        abstraction.title(),
        legend(alphabet, &names, "", ["# ", ""])
    );
    let finals: String =
        nfa.states().filter(|&state| nfa.accepting[state]).map(|state| format!(" q{}", state.0)).collect();
    let _ = writeln!(text, "%Final{finals}");
    for (from, letter, to) in nfa.all_edges() {
        let _ = writeln!(text, "q{} {} q{}", from.0, names[letter], to.0);
    }
    Ok(text)
}
