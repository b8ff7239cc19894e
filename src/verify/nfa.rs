//! Nondeterministic automata for the regular languages in a claim.
//!
//! They are built from the end. The *entry* of a part before some state is a state from which the words of the part lead
//! to that one. For `a b` before the last state 0, the entry of `b` is a state 1 with a move on `b` to 0. The entry of `a` before
//! 1 is the start.

use std::collections::BTreeMap;

use super::flaw::{Check, Flaw};
use super::format::{Head, Rules, Term};
use crate::base::budget::Budget;
use crate::base::support::{Map, Set, deep};
use crate::languages::regular::{Expression, Regular};

/// The most states and moves of one automaton.
const MOST: usize = 1_000_000;
const TOO_LARGE: Flaw = Flaw::Missing("its automaton is too large to write out");
/// The only accepting state.
const LAST: usize = 0;

/// Some states, in increasing order.
pub(crate) type States = Vec<usize>;

#[derive(Clone, Default)]
pub(crate) struct Nfa {
    /// The moves of each state, with their letters. One without a letter is silent.
    moves: Vec<Vec<(Option<usize>, usize)>>,
    start: usize,
}

#[derive(Default)]
struct Builder {
    nfa: Nfa,
    size: usize,
    entries: Map<(usize, usize), usize>,
    /// Whether any letter may be left out, which gives the closure.
    is_lossy: bool,
}

impl Nfa {
    /// The automaton of an expression, or of its closure.
    pub(super) fn of_expression(expression: &Regular, closure: bool) -> Check<Self> {
        Builder { is_lossy: closure, ..Builder::default() }
            .finish(|it| it.part(expression, expression.root.index(), LAST))
    }

    /// Whether an expression has each word of its closure.
    pub(super) fn is_closed(expression: &Regular, budget: &Budget) -> Check<bool> {
        if expression.is_plainly_closed() {
            return Ok(true);
        }
        let pair = [Self::of_expression(expression, true)?, Self::of_expression(expression, false)?];
        let mut pending = vec![pair.each_ref().map(Self::start)];
        let mut seen = Set::default();
        let mut size = 0;
        while let Some(states) = pending.pop() {
            if Self::accepts(&states[0]) && !Self::accepts(&states[1]) {
                return Ok(false);
            }
            for letter in 0..expression.alphabet.len() {
                budget.spend(1 + states[0].len())?;
                let next = [0, 1].map(|side| pair[side].after_letter(&states[side], letter));
                if seen.insert(next.clone()) {
                    size += 1 + next[0].len();
                    pending.push(next);
                }
                if size > MOST {
                    return Err(TOO_LARGE);
                }
            }
        }
        Ok(true)
    }

    /// The automaton of a grammar. It is finite if every recursive call comes last in its rule.
    pub(crate) fn of_grammar(grammar: &Rules) -> Check<Self> {
        let built = Builder::default().finish(|builder| builder.term(grammar, grammar.rules[0].body, LAST));
        built.map_err(|_| {
            Flaw::Missing("its grammar is too large, or has a recursive call that is not last in its rule")
        })
    }

    /// The words with fewer than `bound` of some letters.
    pub(crate) fn of_fewer(bound: usize, counted: &[usize], letters: usize) -> Check<Self> {
        let counted: Set<&usize> = counted.iter().collect();
        Builder::default().finish(|builder| {
            let mut next = builder.state()?;
            for _ in 0..bound {
                let state = builder.state()?;
                builder.join(state, None, LAST)?;
                for letter in 0..letters {
                    builder.join(state, Some(letter), if counted.contains(&letter) { next } else { state })?;
                }
                next = state;
            }
            Ok(next)
        })
    }

    pub(crate) fn start(&self) -> States {
        self.with_silent_moves(vec![self.start])
    }

    pub(crate) fn accepts(states: &States) -> bool {
        states.first() == Some(&LAST)
    }

    /// The states after one more letter. Letters that have the same moves come together.
    pub(crate) fn after(&self, states: &States, letters: usize) -> Vec<(Vec<usize>, States)> {
        let mut targets: Vec<States> = vec![Vec::new(); letters];
        for &(letter, to) in states.iter().flat_map(|&state| &self.moves[state]) {
            // An expression may name letters that the input lacks.
            if let Some(targets) = letter.and_then(|letter| targets.get_mut(letter)) {
                targets.push(to);
            }
        }
        let mut alike: BTreeMap<States, Vec<usize>> = BTreeMap::new();
        targets.into_iter().enumerate().for_each(|(letter, to)| alike.entry(to).or_default().push(letter));
        alike.into_iter().map(|(to, letters)| (letters, self.with_silent_moves(to))).collect()
    }

    /// The states after one more of this letter.
    pub(super) fn after_letter(&self, states: &States, letter: usize) -> States {
        let moves = states.iter().flat_map(|&state| &self.moves[state]);
        self.with_silent_moves(moves.filter(|step| step.0 == Some(letter)).map(|step| step.1).collect())
    }

    /// What silent moves reach, without the states that only pass on.
    fn with_silent_moves(&self, mut pending: Vec<usize>) -> States {
        let mut seen = Set::default();
        let mut states = Vec::new();
        while let Some(state) = pending.pop() {
            if seen.insert(state) {
                let moves = &self.moves[state];
                pending.extend(moves.iter().filter(|step| step.0.is_none()).map(|step| step.1));
                states.extend((state == LAST || moves.iter().any(|step| step.0.is_some())).then_some(state));
            }
        }
        states.sort_unstable();
        states
    }
}

impl Builder {
    fn finish(mut self, start: impl FnOnce(&mut Self) -> Check<usize>) -> Check<Nfa> {
        self.state()?;
        self.nfa.start = start(&mut self)?;
        Ok(self.nfa)
    }

    fn state(&mut self) -> Check<usize> {
        self.nfa.moves.push(Vec::new());
        self.grow().map(|()| self.nfa.moves.len() - 1)
    }

    fn join(&mut self, from: usize, letter: Option<usize>, to: usize) -> Check {
        self.nfa.moves[from].push((letter, to));
        self.nfa.moves[from].extend((self.is_lossy && letter.is_some()).then_some((None, to)));
        self.grow()
    }

    fn grow(&mut self) -> Check {
        self.size += 1;
        if self.size > MOST { Err(TOO_LARGE) } else { Ok(()) }
    }

    /// The entry of a part before `next`. If it is new, `wire` gives it its moves.
    fn entry(&mut self, part: usize, next: usize, wire: impl FnOnce(&mut Self, usize) -> Check) -> Check<usize> {
        if let Some(&known) = self.entries.get(&(part, next)) {
            return Ok(known);
        }
        let entry = self.state()?;
        self.entries.insert((part, next), entry);
        deep(|| wire(self, entry)).map(|()| entry)
    }

    fn part(&mut self, expression: &Regular, part: usize, next: usize) -> Check<usize> {
        self.entry(part, next, |it, entry| match &expression.parts[part] {
            Expression::Letter(letter) => it.join(entry, Some(letter.index()), next),
            Expression::Except(others) => {
                let mut letters = expression.alphabet.letters().filter(|letter| !others.contains(letter));
                letters.try_for_each(|letter| it.join(entry, Some(letter.index()), next))
            }
            Expression::Union(members) => members.iter().try_for_each(|member| {
                let member = it.part(expression, member.index(), next)?;
                it.join(entry, None, member)
            }),
            Expression::Concat(factors) => {
                let first =
                    factors.iter().rev().try_fold(next, |rest, part| it.part(expression, part.index(), rest))?;
                it.join(entry, None, first)
            }
            Expression::Plus(inner) => {
                let again = it.state()?;
                let inner = it.part(expression, inner.index(), again)?;
                [(entry, inner), (again, inner), (again, next)].into_iter().try_for_each(|(a, b)| it.join(a, None, b))
            }
            Expression::AtMost(inner, count) => {
                let mut rest = next;
                for _ in 0..usize::try_from(count).unwrap_or(usize::MAX) {
                    let one_more = it.part(expression, inner.index(), rest)?;
                    rest = it.state()?;
                    [one_more, next].into_iter().try_for_each(|to| it.join(rest, None, to))?;
                }
                it.join(entry, None, rest)
            }
        })
    }

    fn term(&mut self, grammar: &Rules, term: usize, next: usize) -> Check<usize> {
        self.entry(term, next, |it, entry| match &grammar.terms[term] {
            Term(Head::Call(rule), _) => {
                let body = it.term(grammar, grammar.rules[*rule].body, next)?;
                it.join(entry, None, body)
            }
            Term(Head::Choice, members) => members.iter().try_for_each(|&member| {
                let member = it.term(grammar, member, next)?;
                it.join(entry, None, member)
            }),
            Term(head, children) => {
                let first = children.iter().rev().try_fold(next, |rest, &child| it.term(grammar, child, rest))?;
                it.join(entry, if let Head::Letter(letter) = head { Some(*letter) } else { None }, first)
            }
        })
    }
}
