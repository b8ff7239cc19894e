//! Complete deterministic automata.

use std::collections::VecDeque;
use std::hash::Hash;

use super::hopcroft::equivalent_states;
use super::{Letter, Nfa, State, Word};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, OrderedMap};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dfa {
    letters: usize,
    table: Vec<State>,
    accepting: Vec<bool>,
}

impl Dfa {
    pub(crate) const START: State = State(0);

    /// The part of an implicit automaton that is reachable from `start`, numbered breadth first.
    pub(crate) fn explore<S: Clone + Eq + Hash>(
        letters: usize,
        start: S,
        next: impl FnMut(&S, Letter) -> Result<S, Stop>,
        accepts: impl Fn(&S) -> bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (states, dfa) = Self::explore_all(letters, start, next, budget)?;
        Ok(dfa.accepting_where(states.iter().map(accepts).collect()))
    }

    /// The reachable states of an implicit automaton, and its moves. No state accepts.
    pub(super) fn explore_all<S: Clone + Eq + Hash>(
        letters: usize,
        start: S,
        mut next: impl FnMut(&S, Letter) -> Result<S, Stop>,
        budget: &Budget,
    ) -> Result<(Interner<S>, Self), Stop> {
        let mut states = Interner::from_iter([start]);
        let mut dfa = Self { letters, table: Vec::new(), accepting: Vec::new() };
        while let Some(state) = states.get_index(dfa.states()).cloned() {
            budget.spend(1 + letters)?;
            dfa.accepting.push(false);
            for letter in dfa.letters() {
                dfa.table.push(State::new(states.insert_full(next(&state, letter)?).0));
            }
        }
        Ok((states, dfa))
    }

    pub(super) fn accepting_where(self, accepting: Vec<bool>) -> Self {
        Self { accepting, ..self }
    }

    /// All words, or none.
    pub(crate) fn constant(letters: usize, accepting: bool) -> Self {
        Self { letters, table: vec![Self::START; letters], accepting: vec![accepting] }
    }

    /// The words that have `word` as a subword.
    pub(crate) fn containing(letters: usize, word: &[Letter], budget: &Budget) -> Result<Self, Stop> {
        let next = |&matched: &usize, letter: Letter| Ok(matched + usize::from(word.get(matched) == Some(&letter)));
        Self::explore(letters, 0, next, |&matched| matched == word.len(), budget)
    }

    /// The automaton of one word.
    pub(crate) fn of_word(letters: usize, word: &[Letter], budget: &Budget) -> Result<Self, Stop> {
        let next = |read: &Option<usize>, letter: Letter| {
            Ok(read.filter(|&read| word.get(read) == Some(&letter)).map(|read| read + 1))
        };
        Self::explore(letters, Some(0), next, |&read| read == Some(word.len()), budget)
    }

    pub(crate) fn states(&self) -> usize {
        self.accepting.len()
    }

    pub(crate) fn letters(&self) -> impl Iterator<Item = Letter> + use<> {
        (0..self.letters).map(Letter::new)
    }

    pub(crate) fn accepts(&self, state: State) -> bool {
        self.accepting[state]
    }

    pub(crate) fn next(&self, state: State, letter: Letter) -> State {
        self.table[state.index() * self.letters + letter.index()]
    }

    pub(crate) fn accepts_word(&self, word: &[Letter]) -> bool {
        self.accepts(word.iter().fold(Self::START, |state, &letter| self.next(state, letter)))
    }

    pub(crate) fn edges(&self, state: State) -> impl Iterator<Item = (Letter, State)> {
        self.letters().map(move |letter| (letter, self.next(state, letter)))
    }

    pub(crate) fn complement(mut self) -> Self {
        self.accepting.iter_mut().for_each(|accepting| *accepting = !*accepting);
        self
    }

    /// The minimal automaton of a Boolean combination.
    pub(crate) fn combine(&self, other: &Self, op: impl Fn(bool, bool) -> bool, budget: &Budget) -> Result<Self, Stop> {
        let next = |&(p, q): &(State, State), letter: Letter| Ok((self.next(p, letter), other.next(q, letter)));
        let accepts = |&(p, q): &(State, State)| op(self.accepts(p), other.accepts(q));
        Self::explore(self.letters, (Self::START, Self::START), next, accepts, budget)?.minimized(budget)
    }

    /// The same automaton without the states that only loop and reject.
    pub(crate) fn to_nfa(&self) -> Nfa {
        let all = (0..self.states()).map(State::new);
        let dead: Vec<bool> = all.clone().map(|p| !self.accepts(p) && self.edges(p).all(|(_, q)| p == q)).collect();
        let mut nfa = Nfa::default();
        let number: Vec<Option<State>> =
            all.clone().map(|p| (p == Self::START || !dead[p]).then(|| nfa.add_state(self.accepts(p)))).collect();
        for from in all {
            for (letter, to) in self.edges(from).filter(|&(_, to)| !dead[to]) {
                if let (Some(from), Some(to)) = (number[from], number[to]) {
                    nfa.add_edge(from, letter, to);
                }
            }
        }
        nfa
    }

    /// The accepted words on which the automaton changes its state at most `moves` times.
    pub(crate) fn with_few_moves(&self, moves: usize, budget: &Budget) -> Result<Self, Stop> {
        let next = |at: &Option<(State, usize)>, letter: Letter| {
            let moved = at
                .map(|(state, made)| (self.next(state, letter), made + usize::from(self.next(state, letter) != state)));
            Ok(moved.filter(|&(_, made)| made <= moves))
        };
        Self::explore(
            self.letters,
            Some((Self::START, 0)),
            next,
            |at| at.is_some_and(|(state, _)| self.accepts(state)),
            budget,
        )?
        .minimized(budget)
    }

    /// The result is numbered breadth first, so equal languages give equal automata.
    pub(crate) fn minimized(&self, budget: &Budget) -> Result<Self, Stop> {
        let block_of = equivalent_states(&self.table, &self.accepting, budget)?;
        let mut numbers = vec![None; self.states()];
        let mut members = vec![Self::START];
        numbers[block_of[Self::START] as usize] = Some(Self::START);
        let mut minimal = Self { letters: self.letters, table: Vec::new(), accepting: Vec::new() };
        while let Some(&state) = members.get(minimal.states()) {
            minimal.accepting.push(self.accepts(state));
            for (_, next) in self.edges(state) {
                minimal.table.push(*numbers[block_of[next] as usize].get_or_insert_with(|| {
                    members.push(next);
                    State::new(members.len() - 1)
                }));
            }
        }
        Ok(minimal)
    }

    /// For a downward-closed language: a shortest subword of `word` that is rejected, if the word is.
    pub(crate) fn rejected_subword(&self, word: &[Letter], budget: &Budget) -> Result<Option<Word>, Stop> {
        // For each letter, its places in the word. A state that is reached again, and no earlier in it, is dropped.
        let mut places: OrderedMap<Letter, Vec<usize>> = OrderedMap::default();
        word.iter().enumerate().for_each(|(at, &letter)| places.entry(letter).or_default().push(at));
        let mut earliest = Map::from_iter([(Self::START, 0)]);
        let mut tree = vec![(0, Letter(0))];
        let mut queue = VecDeque::from([(0, Self::START, 0)]);
        while let Some((entry, state, read)) = queue.pop_front() {
            if !self.accepts(state) {
                return Ok(Some(spell_back(&tree, entry)));
            }
            budget.spend(1 + places.len())?;
            for (&letter, places) in &places {
                let Some(&at) = places.get(places.partition_point(|&at| at < read)) else { continue };
                let next = self.next(state, letter);
                if earliest.get(&next).is_none_or(|&known| at + 1 < known) {
                    earliest.insert(next, at + 1);
                    queue.push_back((tree.len(), next, at + 1));
                    tree.push((entry, letter));
                }
            }
        }
        Ok(None)
    }

    /// For the minimal automaton of a downward-closed language: the first `limit` minimal words outside it, by length.
    ///
    /// Beside each prefix go the states reached by deleting one of its letters. The prefix is dropped once one of
    /// them rejects or equals the prefix's own state, for then that letter is needless in every extension.
    pub(crate) fn forbidden(&self, limit: usize, budget: &Budget) -> Result<Vec<Word>, Stop> {
        let mut found = Vec::new();
        let mut prefixes: Vec<(usize, Letter)> = vec![(0, Letter(0))];
        let mut queue = VecDeque::from([(0, Self::START, Vec::<State>::new())]);
        while found.len() < limit
            && let Some((prefix, state, shortened)) = queue.pop_front()
        {
            if !self.accepts(state) {
                found.push(spell_back(&prefixes, prefix));
                continue;
            }
            for (letter, next) in self.edges(state) {
                budget.spend(2 + shortened.len())?;
                let mut others: Vec<State> = shortened.iter().map(|&other| self.next(other, letter)).collect();
                others.push(state);
                if others.iter().all(|&other| other != next && self.accepts(other)) {
                    others.sort_unstable();
                    others.dedup();
                    queue.push_back((prefixes.len(), next, others));
                    prefixes.push((prefix, letter));
                }
            }
        }
        Ok(found)
    }
}

/// The word that leads to entry `at` of a search tree, whose entries hold their parent and last letter.
pub(super) fn spell_back(tree: &[(usize, Letter)], mut at: usize) -> Word {
    let mut word = Word::new();
    while at != 0 {
        word.push(tree[at].1);
        at = tree[at].0;
    }
    word.reverse();
    word
}
