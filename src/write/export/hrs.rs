//! An automaton section for HorSat2 or TRecS. It accepts a tree if it accepts each path, and looks through choices.

use std::fmt::Write;

use super::Abstraction;
use super::names::{identifiers, legend};
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::base::support::OrderedMap;
use crate::languages::regular::is_name_continuation;
use crate::languages::scheme::{Head, Reading};

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    let nfa = abstraction.automaton(budget)?;
    let alphabet = abstraction.alphabet();
    let mut ranks = vec![1; alphabet.len()];
    for (scheme, (head, rank)) in
        abstraction.scheme.iter().flat_map(|scheme| scheme.symbols().into_iter().map(move |symbol| (scheme, symbol)))
    {
        if let Head::Letter(letter) = head
            && let Some(exported_letter) = alphabet.find(scheme.alphabet.name(letter))
        {
            ranks[exported_letter] = rank;
        }
    }
    let names = identifiers(alphabet, "", |name| name.starts_with(|c: char| c.is_ascii_lowercase()));
    let mut text = format!("/* {} */\n{}%BEGINA\n", abstraction.title(), legend(alphabet, &names, "", ["/* ", " */"]));
    // A name that is no identifier is in no scheme that those tools read.
    let is_free = |name: &str| {
        alphabet.find(name).is_none()
            && name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.chars().all(is_name_continuation)
    };
    let default = Reading::default();
    let choices = abstraction.scheme.iter().flat_map(|scheme| &scheme.choices);
    let mut silent: OrderedMap<&str, usize> = choices.map(|(name, rank)| (name.as_str(), *rank)).collect();
    silent.entry("br").or_insert(2);
    silent.retain(|name, _| is_free(name));
    let ends = abstraction
        .reading
        .unwrap_or(&default)
        .ends
        .iter()
        .filter(|end| is_free(end) && !silent.contains_key(end.as_str()));
    for state in nfa.states() {
        for (name, &rank) in &silent {
            let _ = writeln!(text, "q{} {name} ->{}.", state.0, format!(" q{}", state.0).repeat(rank));
        }
        for &(letter, next) in
            nfa.edges[state].iter().filter(|&&(letter, next)| ranks[letter] > 0 || nfa.accepting[next])
        {
            let _ =
                writeln!(text, "q{} {} ->{}.", state.0, names[letter], format!(" q{}", next.0).repeat(ranks[letter]));
        }
        for end in ends.clone().filter(|_| nfa.accepting[state]) {
            let _ = writeln!(text, "q{} {end} ->.", state.0);
        }
    }
    Ok(text + "%ENDA\n")
}
