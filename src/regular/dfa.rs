//! Complete deterministic automata.

use std::collections::VecDeque;
use std::hash::Hash;

use super::{Letter, Nfa, State, Word};
use crate::budget::{Budget, Stop};
use crate::support::{Interner, Map, OrderedMap};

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
        mut next: impl FnMut(&S, Letter) -> Result<S, Stop>,
        accepts: impl Fn(&S) -> bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut states = Interner::from_iter([start]);
        let mut dfa = Self { letters, table: Vec::new(), accepting: Vec::new() };
        while let Some(state) = states.get_index(dfa.states()).cloned() {
            budget.spend(1 + letters)?;
            dfa.accepting.push(accepts(&state));
            for letter in dfa.letters() {
                dfa.table.push(State::new(states.insert_full(next(&state, letter)?).0));
            }
        }
        Ok(dfa)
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

    /// Hopcroft's algorithm. The result is numbered breadth first, so equal languages give equal automata.
    pub(crate) fn minimized(&self, budget: &Budget) -> Result<Self, Stop> {
        let mut incoming: Vec<Vec<(Letter, State)>> = vec![Vec::new(); self.states()];
        let mut block_of: Vec<usize> = self.accepting.iter().map(|&accepting| usize::from(accepting)).collect();
        let mut blocks: Vec<Interner<State>> = vec![Interner::default(); 2];
        for state in (0..self.states()).map(State::new) {
            self.edges(state).for_each(|(letter, next)| incoming[next].push((letter, state)));
            blocks[block_of[state]].insert(state);
        }
        let mut splitters = vec![0, 1];
        while let Some(splitter) = splitters.pop() {
            let mut edges: Vec<(Letter, State)> =
                blocks[splitter].iter().flat_map(|&q| &incoming[q]).copied().collect();
            budget.spend(1 + edges.len())?;
            edges.sort_unstable();
            for same_letter in edges.chunk_by(|a, b| a.0 == b.0) {
                let mut touched: Map<usize, Interner<State>> = Map::default();
                for &(_, state) in same_letter {
                    touched.entry(block_of[state]).or_default().insert(state);
                }
                for (block, mut part) in touched {
                    if part.len() == blocks[block].len() {
                        continue;
                    }
                    for state in &part {
                        blocks[block].swap_remove(state);
                    }
                    if part.len() > blocks[block].len() {
                        std::mem::swap(&mut part, &mut blocks[block]);
                    }
                    part.iter().for_each(|&state| block_of[state] = blocks.len());
                    splitters.push(blocks.len());
                    blocks.push(part);
                }
            }
        }
        let next = |&block: &usize, letter: Letter| Ok(block_of[self.next(blocks[block][0], letter)]);
        Self::explore(self.letters, block_of[Self::START], next, |&block| self.accepts(blocks[block][0]), budget)
    }

    /// A shortest subword of `word` that is rejected.
    pub(crate) fn rejected_subword(&self, word: &[Letter]) -> Option<Word> {
        // For each state, the shortest subword so far that leads there: its length, and its entry in the tree.
        let mut best: OrderedMap<State, (usize, usize)> = OrderedMap::from_iter([(Self::START, (0, 0))]);
        let mut tree = vec![(0, Letter(0))];
        for &letter in word {
            for (state, (length, entry)) in best.clone() {
                let next = self.next(state, letter);
                if best.get(&next).is_none_or(|known| length + 1 < known.0) {
                    best.insert(next, (length + 1, tree.len()));
                    tree.push((entry, letter));
                }
            }
        }
        let rejected = best.into_iter().filter(|&(state, _)| !self.accepts(state));
        rejected.map(|(_, found)| found).min().map(|(_, entry)| spell_back(&tree, entry))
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
