//! A SPIN process that sends the letters of any one word on a rendezvous channel, and then `end_of_word`.

use std::fmt::Write;

use super::names::{identifiers, legend};
use super::{Abstraction, skips, too_large};
use crate::base::budget::Budget;
use crate::base::error::Error;

/// The prefix keeps letters apart from Promela's keywords and the C preprocessor's macros.
const PREFIX: &str = "l_";
/// SPIN allows 255 symbolic constants in all, and the user's model may need some.
const MAX_SYMBOLS: usize = 200;
/// `spin -a` needs over ten seconds for a process with more options.
const MAX_OPTIONS: usize = 8000;

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    let states = skips::automaton(abstraction, budget)?;
    let alphabet = abstraction.alphabet();
    let options = states.len()
        + states.iter().flat_map(|(_, arcs)| arcs).map(|arc| arc.letters.len() + usize::from(arc.skips)).sum::<usize>();
    if options > MAX_OPTIONS {
        return Err(too_large(&format!("a process with {options} options (the limit is {MAX_OPTIONS})")));
    }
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
    for (state, (accepts, arcs)) in states.iter().enumerate() {
        let _ = writeln!(text, "end_q{state}:\n  if");
        for arc in arcs {
            for action in arc
                .letters
                .iter()
                .map(|&letter| format!("letters!{}", names[letter]))
                .chain(arc.skips.then(|| "skip".to_owned()))
            {
                let _ = writeln!(text, "  :: {action} -> goto end_q{}", arc.to.0);
            }
        }
        match (accepts, arcs.is_empty()) {
            (true, _) => text.push_str("  :: letters!end_of_word -> goto done\n"),
            (false, true) => text.push_str("  :: false\n"),
            (false, false) => {}
        }
        text.push_str("  fi;\n");
    }
    Ok(text + "done:\n  skip\n}\n")
}
