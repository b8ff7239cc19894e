//! A language as a `regex-syntax` [`Hir`] over characters, for the formats that speak of strings.
//!
//! If every letter is one character, `a* b?` stays as it is. Otherwise a separator follows each letter, so `open?
//! read*` becomes `(open )?(read )*`.

use regex_syntax::hir::{Hir, HirKind, Look, Repetition};

use super::{Abstraction, Subject, amount, too_large};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::error::Error;
use crate::languages::regular::{Characters, Dag, Letter, Nfa, Node, NodeId, State, only_character};

/// No expression with more letters is built, with its counts written out.
const MAX_LETTERS: u64 = 100_000;
/// Regex engines limit nesting, Rust and PCRE to 250 levels. Each of our levels may take two of theirs.
const MAX_DEPTH: usize = 100;

/// How words become strings.
pub(super) struct Encoding {
    /// The character that follows each letter. There is none if every letter is one character.
    pub(super) separator: Option<char>,
    letters: Vec<Hir>,
    /// The members of each letter that is one character or a class.
    members: Vec<Option<Characters>>,
    /// What follows each letter.
    after: Hir,

    /// Whether unions are written so that the first letter tells their alternatives apart, where that stays short.
    pub(super) deterministic: bool,
}

impl Encoding {
    /// If `last_is_optional`, the end of the string will do for the last separator.
    pub(super) fn new(abstraction: &Abstraction<'_>, last_is_optional: bool) -> Self {
        let alphabet = abstraction.alphabet();
        let names = || alphabet.plain_names();
        let mut candidates = " ,;:/#!~\t".chars().chain('\u{a1}'..=char::MAX);
        let separator = candidates
            .find(|&c| names().all(|name| !name.contains(c)))
            .filter(|_| names().any(|name| name.chars().count() != 1));
        let after = match separator.map(|c| Hir::literal(c.to_string().into_bytes())) {
            Some(mark) if last_is_optional => Hir::alternation(vec![mark, Hir::look(Look::End)]),
            mark => mark.unwrap_or_else(Hir::empty),
        };
        let spelled = |letter: Letter| match alphabet.class(letter) {
            Some(class) => Hir::class(class.into()),
            None => Hir::literal(alphabet.name(letter).as_bytes()),
        };
        let letters = alphabet.letters().map(|letter| Hir::concat(vec![spelled(letter), after.clone()])).collect();
        let single = |letter: Letter| only_character(alphabet.name(letter)).map(|c| Characters::of([c]));
        let members =
            alphabet.letters().map(|letter| alphabet.class(letter).cloned().or_else(|| single(letter))).collect();
        Self { separator, letters, members, after, deterministic: false }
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
                check((set.dag.weight(set.root), depth))?;
                Ok(self.node(&set.dag, set.root, budget)?)
            }
            Subject::Separator(_) => {
                let nfa = abstraction.automaton(budget)?;
                check(extent(&nfa)).map(|()| self.state(&nfa, State(0)))
            }
        }
    }

    fn one_of(&self, letters: &[Letter]) -> Hir {
        let (single, longer): (Vec<Letter>, Vec<Letter>) =
            letters.iter().partition(|&&letter| self.members[letter].is_some());
        let class: Characters =
            single.iter().filter_map(|&letter| self.members[letter].as_ref()).flat_map(Characters::ranges).collect();
        let class = (!single.is_empty()).then(|| Hir::concat(vec![Hir::class((&class).into()), self.after.clone()]));
        Hir::alternation(
            class.into_iter().chain(longer.into_iter().map(|letter| self.letters[letter].clone())).collect(),
        )
    }

    fn node(&self, dag: &Dag, id: NodeId, budget: &Budget) -> Result<Hir, Stop> {
        if let Some(letters) = dag.single_letters(id) {
            return Ok(at_most(self.one_of(&letters), Some(1)));
        }
        if self.deterministic && matches!(dag.node(id), Node::Union(_)) {
            let mut copy = Dag::default();
            let root = copy.import(dag, id);
            let nfa = budget
                .once(Steps::COMPARISON, || copy.automaton(root, self.letters.len(), budget))?
                .map(|dfa| dfa.to_nfa());
            if let Some(nfa) = nfa.filter(|nfa| id != Dag::EMPTY && extent(nfa).0 <= (8 * dag.weight(id)).min(200)) {
                return Ok(self.state(&nfa, State(0)));
            }
        }
        let mut parts: Vec<Hir> =
            dag.node(id).children().iter().map(|&child| self.node(dag, child, budget)).collect::<Result<_, _>>()?;
        Ok(match dag.node(id) {
            Node::Optional(letter) => at_most(self.one_of(&[*letter]), Some(1)),
            Node::Star(letters) => at_most(self.one_of(letters), None),
            Node::Concat(_) => Hir::concat(parts),
            Node::Union(_) => Hir::alternation(parts),
            Node::Repeat(part, count) => {
                let once = dag.single_letters(*part).map_or_else(|| parts.remove(0), |letters| self.one_of(&letters));
                at_most(once, u32::try_from(count).ok())
            }
        })
    }

    /// The only cycles in the minimal automaton of a piecewise testable language are self-loops.
    fn state(&self, nfa: &Nfa, state: State) -> Hir {
        let mut staying = Hir::empty();
        let mut leaving = Vec::new();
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

/// The letters and the nesting of an automaton that is written as a tree.
fn extent(nfa: &Nfa) -> (u64, usize) {
    let mut extents = vec![(0u64, 0); nfa.edges.len()];
    for state in nfa.successors_first() {
        for (next, letters) in nfa.edges_by_target(state) {
            let (size, depth) = if next == state { (0, 0) } else { extents[next] };
            extents[state] = (
                extents[state].0.saturating_add(size).saturating_add(letters.len() as u64),
                extents[state].1.max(depth + 1),
            );
        }
    }
    extents[0]
}

fn check((letters, depth): (u64, usize)) -> Result<(), Error> {
    if letters > MAX_LETTERS || depth > MAX_DEPTH {
        let limits = format!("the limits are {MAX_LETTERS} and {MAX_DEPTH}");
        return Err(too_large(&format!(
            "a flat expression of {} letters, nested {depth} deep ({limits}),",
            amount(letters)
        )));
    }
    Ok(())
}

/// Refuses an expression whose size, in some unit, is more than its consumer takes.
pub(super) fn within_limit(size: u64, unit: &str, limit: u64) -> Result<(), Error> {
    if size > limit {
        Err(too_large(&format!("an expression of {size} {unit} (the limit is {limit})")))
    } else {
        Ok(())
    }
}

/// Adds up a cost for each part. A repeat of anything but one character counts as its copies, and one of a character
/// does so if `unrolled`.
pub(super) fn total(hir: &Hir, unrolled: bool, cost: &impl Fn(&Hir) -> u64) -> u64 {
    let inner = hir.kind().subs().iter().map(|part| total(part, unrolled, cost)).fold(cost(hir), u64::saturating_add);
    match hir.kind() {
        HirKind::Repetition(repetition) if unrolled || !is_character(&repetition.sub) => {
            inner.saturating_mul(repetition.max.unwrap_or(1).into())
        }
        _ => inner,
    }
}

pub(super) fn is_character(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Class(_))
        || hir.properties().is_literal() && hir.properties().maximum_len() == Some(1)
}
