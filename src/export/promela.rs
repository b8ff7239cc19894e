//! A SPIN process that sends the letters of any one word on a rendezvous channel, and then `end_of_word`.

use std::fmt::Write;

use super::Abstraction;
use super::names::{identifiers, legend};
use crate::{Budget, Error};

/// The prefix keeps letters apart from Promela's keywords and the C preprocessor's macros.
const PREFIX: &str = "l_";
/// SPIN allows 255 symbolic constants in all, and the user's model may need some.
const MAX_SYMBOLS: usize = 200;

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    let (nfa, alphabet) = (abstraction.automaton(budget)?, abstraction.alphabet());
    let names = identifiers(alphabet, PREFIX, |_| true);
    let mut text = format!("/* {} */\n{}", abstraction.title(), legend(alphabet, &names, PREFIX, ["/* ", " */"]));
    let symbols: Vec<&str> = names.iter().map(String::as_str).chain(["end_of_word"]).collect();
    if symbols.len() <= MAX_SYMBOLS {
        let _ = writeln!(text, "mtype = {{ {} }};\n#define LETTER mtype", symbols.join(", "));
    } else {
        for (index, symbol) in symbols.iter().enumerate() {
            let _ = writeln!(text, "#define {symbol} {}", index + 1);
        }
        text.push_str("#define LETTER int\n");
    }
    let _ = writeln!(text, "chan letters = [0] of {{ LETTER }};\n\nactive proctype {}() {{", abstraction.name());
    // A label that starts with `end` lets the reader stop listening there without an "invalid end state".
    for state in nfa.states() {
        let _ = writeln!(text, "end_q{}:\n  if", state.0);
        for &(letter, next) in &nfa.edges[state] {
            let _ = writeln!(text, "  :: letters!{} -> goto end_q{}", names[letter], next.0);
        }
        match (nfa.accepting[state], nfa.edges[state].is_empty()) {
            (true, _) => text.push_str("  :: letters!end_of_word -> goto done\n"),
            (false, true) => text.push_str("  :: false\n"),
            (false, false) => {}
        }
        text.push_str("  fi;\n");
    }
    Ok(text + "done:\n  skip\n}\n")
}
