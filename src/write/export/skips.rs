//! The minimal automaton with ε-edges in place of the edges that only skip ahead.
//!
//! If every word of a successor q is also one of p, an ε-edge from p to q adds no word, and p no longer needs the edges
//! that q has too. That holds of every successor in a closure. So one word of n letters has n edges, and not n²/2.

use super::{Abstraction, Subject};
use crate::base::budget::{Budget, Stop};
use crate::base::error::Error;
use crate::base::support::{Interner, Set};
use crate::languages::regular::{Letter, Nfa, State};

pub(super) struct Edge {
    pub(super) to: State,
    pub(super) letters: Vec<Letter>,
    /// Whether it may also be taken without a letter.
    pub(super) skips: bool,
}

/// For each state, whether it accepts, and its edges.
pub(super) fn automaton(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<Vec<(bool, Vec<Edge>)>, Error> {
    let nfa = abstraction.automaton(budget)?;
    let mut height = vec![0; nfa.edges.len()];
    nfa.successors_first().into_iter().enumerate().for_each(|(rank, state)| height[state] = rank);
    let mut states = Vec::new();
    for state in nfa.states() {
        let mut targets = nfa.edges_by_target(state);
        targets.sort_by(|a, _, b, _| height[*b].cmp(&height[*a]));
        let mut edges = Vec::new();
        let mut covered = Set::<Letter>::default();
        for (to, mut letters) in targets {
            letters.retain(|letter| !covered.contains(letter));
            if letters.is_empty() {
                continue;
            }
            budget.spend(nfa.edges[state].len())?;
            let shared = nfa.edges[state]
                .iter()
                .filter(|&&(letter, next)| !covered.contains(&letter) && step(&nfa, to, letter) == Some(next));
            let shared: Vec<(Letter, State)> = shared.copied().collect();
            let helps = to != state && (shared.len() > 2 || shared.iter().any(|&(_, next)| next != to));
            let skips =
                helps && (!matches!(abstraction.subject, Subject::Separator(_)) || includes(&nfa, state, to, budget)?);
            covered.extend(shared.iter().filter(|_| skips).map(|&(letter, _)| letter));
            letters.retain(|letter| !covered.contains(letter));
            edges.push(Edge { to, letters, skips });
        }
        states.push((nfa.accepting[state], edges));
    }
    Ok(states)
}

/// The edges of a state are sorted by letter.
fn step(nfa: &Nfa, state: State, letter: Letter) -> Option<State> {
    nfa.edges[state].binary_search_by_key(&letter, |edge| edge.0).ok().map(|at| nfa.edges[state][at].1)
}

fn includes(nfa: &Nfa, big: State, small: State, budget: &Budget) -> Result<bool, Stop> {
    let mut pairs = Interner::from_iter([(big, small)]);
    let mut next = 0;
    while let Some(&(big, small)) = pairs.get_index(next) {
        budget.spend(1 + nfa.edges[small].len())?;
        for &(letter, after) in &nfa.edges[small] {
            let Some(other) = step(nfa, big, letter) else { return Ok(false) };
            pairs.extend((other != after).then_some((other, after)));
        }
        if nfa.accepting[small] && !nfa.accepting[big] {
            return Ok(false);
        }
        next += 1;
    }
    Ok(true)
}
