//! A language as a `regex-syntax` [`Hir`] over characters, for the formats that speak of strings.

use regex_syntax::hir::{Hir, Look, Repetition};

use super::{Abstraction, Subject, amount, too_large};
use crate::regular::{Dag, Letter, Nfa, Node, NodeId, State};
use crate::{Budget, Error};

/// Regex engines write counts out, and refuse much more than this many letters.
const MAX_LETTERS: u64 = 20_000;
/// They also limit nesting, Rust and PCRE to 250 levels. Each of our levels may take two of theirs.
const MAX_DEPTH: usize = 100;

/// How words become strings.
pub(super) struct Encoding {
    /// The character that follows each letter. There is none if every letter is one character.
    pub(super) separator: Option<char>,
    letters: Vec<Hir>,
}

impl Encoding {
    /// If `last_is_optional`, the end of the string will do for the last separator.
    pub(super) fn new(abstraction: &Abstraction<'_>, last_is_optional: bool) -> Self {
        let names = || abstraction.alphabet().names();
        let mut candidates = " ,;:/#!~\t".chars().chain('\u{a1}'..=char::MAX);
        let separator = candidates
            .find(|&c| names().all(|name| !name.contains(c)))
            .filter(|_| names().any(|name| name.chars().count() != 1));
        let after = match separator.map(|c| Hir::literal(c.to_string().into_bytes())) {
            Some(mark) if last_is_optional => Hir::alternation(vec![mark, Hir::look(Look::End)]),
            mark => mark.unwrap_or_else(Hir::empty),
        };
        Self {
            separator,
            letters: names().map(|name| Hir::concat(vec![Hir::literal(name.as_bytes()), after.clone()])).collect(),
        }
    }

    /// Says in plain words how letters are separated.
    pub(super) fn description(&self) -> String {
        match self.separator {
            None => "each character is one letter".to_owned(),
            Some(' ') => "each letter is followed by one space".to_owned(),
            Some(c) => format!("each letter is followed by the character of code {}", u32::from(c)),
        }
    }

    pub(super) fn language(&self, abstraction: &Abstraction<'_>, budget: &Budget) -> Result<Hir, Error> {
        match abstraction.subject {
            Subject::Closure(set) | Subject::UpperBound(set) => {
                let depth =
                    set.dag.measure(set.root, |_, parts: &[usize]| parts.iter().max().map_or(0, |depth| depth + 1));
                check(set.dag.weight(set.root), depth).map(|()| self.node(&set.dag, set.root))
            }
            Subject::Separator(_) => {
                let nfa = abstraction.automaton(budget)?;
                let mut measures = vec![(0u64, 0); nfa.edges.len()];
                for state in nfa.successors_first() {
                    for (next, letters) in nfa.edges_by_target(state) {
                        let (size, depth) = if next == state { (0, 0) } else { measures[next] };
                        measures[state] = (
                            measures[state].0.saturating_add(size).saturating_add(letters.len() as u64),
                            measures[state].1.max(depth + 1),
                        );
                    }
                }
                check(measures[0].0, measures[0].1).map(|()| self.state(&nfa, State(0)))
            }
        }
    }

    fn one_of(&self, letters: &[Letter]) -> Hir {
        Hir::alternation(letters.iter().map(|&letter| self.letters[letter].clone()).collect())
    }

    fn node(&self, dag: &Dag, id: NodeId) -> Hir {
        let mut parts: Vec<Hir> = dag.node(id).children().iter().map(|&child| self.node(dag, child)).collect();
        match dag.node(id) {
            Node::Optional(letter) => at_most(self.one_of(&[*letter]), Some(1)),
            Node::Star(letters) => at_most(self.one_of(letters), None),
            Node::Concat(_) => Hir::concat(parts),
            Node::Union(_) => Hir::alternation(parts),
            Node::Repeat(part, count) => {
                let once = if let Node::Optional(letter) = dag.node(*part) {
                    self.one_of(&[*letter])
                } else {
                    parts.remove(0)
                };
                at_most(once, u32::try_from(count).ok())
            }
        }
    }

    /// The only cycles in the minimal automaton of a piecewise testable language are self-loops.
    fn state(&self, nfa: &Nfa, state: State) -> Hir {
        let (mut staying, mut leaving) = (Hir::empty(), Vec::new());
        for (next, letters) in nfa.edges_by_target(state) {
            if next == state {
                staying = at_most(self.one_of(&letters), None);
            } else {
                leaving.push(Hir::concat(vec![self.one_of(&letters), self.state(nfa, next)]));
            }
        }
        match (nfa.accepting[state], leaving.is_empty()) {
            (true, true) => staying,
            (true, false) => Hir::concat(vec![staying, at_most(Hir::alternation(leaving), Some(1))]),
            (false, _) => Hir::concat(vec![staying, Hir::alternation(leaving)]),
        }
    }
}

fn at_most(part: Hir, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min: 0, max, greedy: true, sub: Box::new(part) })
}

fn check(letters: u64, depth: usize) -> Result<(), Error> {
    if letters > MAX_LETTERS || depth > MAX_DEPTH {
        let limits = format!("the limits are {MAX_LETTERS} and {MAX_DEPTH}");
        return Err(too_large(&format!(
            "a flat expression of {} letters, nested {depth} deep ({limits}),",
            amount(letters)
        )));
    }
    Ok(())
}

/// The characters of a class. Ours are unions of single letters, so they are few.
pub(super) fn members(class: &regex_syntax::hir::Class) -> Vec<char> {
    match class {
        regex_syntax::hir::Class::Unicode(class) => {
            class.iter().flat_map(|range| range.start()..=range.end()).collect()
        }
        regex_syntax::hir::Class::Bytes(class) => {
            class.iter().flat_map(|range| range.start()..=range.end()).map(char::from).collect()
        }
    }
}
