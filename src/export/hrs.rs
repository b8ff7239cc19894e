//! An automaton section for HorSat2 or TRecS. It accepts a tree if it accepts each path, and looks through `br`.

use std::fmt::Write;

use super::Abstraction;
use super::names::{identifiers, legend};
use crate::scheme::Head;
use crate::{Budget, Error};

const ENDS: [&str; 2] = ["e", "end"];

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    let (nfa, alphabet) = (abstraction.automaton(budget)?, abstraction.alphabet());
    let mut ranks = vec![1; alphabet.len()];
    for (scheme, (head, rank)) in
        abstraction.scheme.iter().flat_map(|scheme| scheme.symbols().into_iter().map(move |symbol| (scheme, symbol)))
    {
        if let Head::Letter(letter) = head
            && let Some(own) = alphabet.find(scheme.alphabet.name(letter))
        {
            ranks[own] = rank;
        }
    }
    let names = identifiers(alphabet, "", |name| name.starts_with(|c: char| c.is_ascii_lowercase()));
    let mut text = format!("/* {} */\n{}%BEGINA\n", abstraction.title(), legend(alphabet, &names, "", ["/* ", " */"]));
    for state in nfa.states() {
        if alphabet.find("br").is_none() {
            let _ = writeln!(text, "q{0} br -> q{0} q{0}.", state.0);
        }
        for &(letter, next) in
            nfa.edges[state].iter().filter(|&&(letter, next)| ranks[letter] > 0 || nfa.accepting[next])
        {
            let _ =
                writeln!(text, "q{} {} ->{}.", state.0, names[letter], format!(" q{}", next.0).repeat(ranks[letter]));
        }
        for end in ENDS.into_iter().filter(|end| nfa.accepting[state] && alphabet.find(end).is_none()) {
            let _ = writeln!(text, "q{} {end} ->.", state.0);
        }
    }
    Ok(text + "%ENDA\n")
}
