//! Nondeterministic automata with silent moves: the form that regular inputs take.

use std::collections::VecDeque;

use super::diagram::{Diagram, Down};
use super::{Dfa, Letter, Nfa, State, Word};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Components, Interner};

/// A move, which is silent if it has no letter.
pub(crate) type Move = (Option<Letter>, State);

/// The first state added is the start.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub(crate) edges: Vec<Vec<Move>>,
    pub(crate) accepting: Vec<bool>,
}

impl From<&Nfa> for Graph {
    fn from(nfa: &Nfa) -> Self {
        let moves = |edges: &Vec<(Letter, State)>| edges.iter().map(|&(letter, to)| (Some(letter), to)).collect();
        Self { edges: nfa.edges.iter().map(moves).collect(), accepting: nfa.accepting.clone() }.trimmed()
    }
}

impl Graph {
    pub(crate) const START: State = State(0);

    pub(crate) fn add_state(&mut self, accepting: bool) -> State {
        self.edges.push(Vec::new());
        self.accepting.push(accepting);
        State::new(self.edges.len() - 1)
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.edges.len()).map(State::new)
    }

    pub(crate) fn size(&self) -> usize {
        self.edges.iter().map(|edges| 1 + edges.len()).sum()
    }

    /// Without the states that lie on no accepting path, the start apart, and with each state's moves sorted.
    pub(crate) fn trimmed(&self) -> Self {
        let mut sources: Vec<Vec<State>> = vec![Vec::new(); self.edges.len()];
        self.states().for_each(|from| self.edges[from].iter().for_each(|&(_, to)| sources[to].push(from)));
        let mut useful = vec![false; self.edges.len()];
        let mut stack: Vec<State> = self.states().filter(|&state| self.accepting[state]).collect();
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut useful[state], true) {
                stack.append(&mut sources[state]);
            }
        }
        let mut trimmed = Self::default();
        let mut numbers = Interner::from_iter([Self::START]);
        while let Some(&old) = numbers.get_index(trimmed.edges.len()) {
            let kept = self.edges[old].iter().filter(|&&(letter, to)| useful[to] && (letter, to) != (None, old));
            let mut moves: Vec<Move> =
                kept.map(|&(letter, to)| (letter, State::new(numbers.insert_full(to).0))).collect();
            moves.sort_unstable();
            moves.dedup();
            trimmed.edges.push(moves);
            trimmed.accepting.push(self.accepting[old]);
        }
        trimmed
    }

    /// The moves of a state that read this letter, or the silent ones. The automaton must be trimmed.
    pub(crate) fn moves(&self, state: State, letter: Option<Letter>) -> impl Iterator<Item = State> + Clone {
        let rest = &self.edges[state][self.edges[state].partition_point(|edge| edge.0 < letter)..];
        rest.iter().take_while(move |edge| edge.0 == letter).map(|edge| edge.1)
    }

    /// The words that both accept, explored in order of length until `stop` holds of a state that accepts.
    fn product(&self, other: &Self, stop: bool, budget: &Budget) -> Result<(Self, Option<Word>), Stop> {
        let mut product = Self::default();
        let mut pairs = Interner::from_iter([(Self::START, Self::START)]);
        let mut search = Search::default();
        while let Some(at) = search.next() {
            let (p, q) = pairs[at];
            if stop && self.accepting[p] && other.accepting[q] {
                return Ok((product, Some(search.word(at))));
            }
            let mut moves: Vec<Move> = Vec::new();
            for (letter, next) in self.joint_moves(other, (p, q)) {
                let next = pairs.insert_full(next).0;
                search.reach(at, letter, next);
                moves.push((letter, State::new(next)));
            }
            budget.spend(2 + moves.len())?;
            if !stop {
                product.edges.resize(pairs.len(), Vec::new());
                product.edges[at] = moves;
            }
        }
        product.accepting = pairs.iter().map(|&(p, q)| self.accepting[p] && other.accepting[q]).collect();
        Ok((product, None))
    }

    /// The moves of two automata that read the same word.
    pub(crate) fn joint_moves(
        &self,
        other: &Self,
        (p, q): (State, State),
    ) -> impl Iterator<Item = (Option<Letter>, (State, State))> {
        let left_moves = self.edges[p].iter().flat_map(move |&(letter, next)| {
            let partners = other.moves(q, letter).take_while(move |_| letter.is_some());
            partners.chain(letter.is_none().then_some(q)).map(move |partner| (letter, (next, partner)))
        });
        other.moves(q, None).map(move |next| (None, (p, next))).chain(left_moves)
    }

    pub(crate) fn intersection(&self, other: &Self, budget: &Budget) -> Result<Self, Stop> {
        Ok(self.product(other, false, budget)?.0.trimmed())
    }

    /// A shortest word that both accept.
    pub(crate) fn common_word(&self, other: &Self, budget: &Budget) -> Result<Option<Word>, Stop> {
        Ok(self.product(other, true, budget)?.1)
    }

    /// The strongly connected components of the moves that are silent or read a letter that is `allowed`.
    pub(crate) fn components(&self, allowed: impl Fn(Letter) -> bool + Copy) -> Components {
        Components::new(self.edges.len(), |state| {
            self.edges[state].iter().filter(move |edge| edge.0.is_none_or(allowed)).map(|edge| edge.1.index())
        })
    }

    /// The minimal automaton of the downward closure, unless that is empty. The automaton must be trimmed.
    pub(crate) fn closure(&self, letters: usize, budget: &Budget) -> Result<Option<Dfa>, Stop> {
        if !self.accepting.contains(&true) {
            return Ok(None);
        }
        let components = self.components(|_| true);
        let mut diagram = Diagram::new(letters, budget);
        let mut closures: Vec<Down> = Vec::new();
        for group in components.groups() {
            let mut loops = Vec::new();
            let mut exits = Vec::new();
            for &(letter, to) in group.iter().flat_map(|&state| &self.edges[state as usize]) {
                match closures.get(components.of[to] as usize) {
                    Some(&rest) => exits.push((rest, letter)),
                    None => loops.extend(letter),
                }
            }
            exits.sort_unstable();
            let mut after = Diagram::EPSILON;
            for same in exits.chunk_by(|a, b| a.0 == b.0).rev() {
                let way = diagram.prefixed(same.iter().filter_map(|exit| exit.1), false, same[0].0)?;
                after = diagram.union(after, way)?;
            }
            closures.push(diagram.prefixed(loops.into_iter(), true, after)?);
        }
        diagram.automaton(closures[components.of[Self::START] as usize]).map(Some)
    }
}

/// A search of numbered nodes from node 0, in order of the length of the word that leads to each.
pub(crate) struct Search {
    queue: VecDeque<usize>,
    /// The shortest way to each node that is known.
    ways: Vec<Way>,
    done: Vec<bool>,
}

/// The length of a word that leads to a node, and its last move.
#[derive(Default)]
struct Way {
    length: usize,
    from: usize,
    letter: Option<Letter>,
}

impl Default for Search {
    fn default() -> Self {
        Self { queue: VecDeque::from([0]), ways: vec![Way::default()], done: vec![false] }
    }
}

impl Search {
    pub(crate) fn next(&mut self) -> Option<usize> {
        std::iter::from_fn(|| self.queue.pop_front()).find(|&at| !std::mem::replace(&mut self.done[at], true))
    }

    /// Notes a move. A node that is new must have the next number.
    pub(crate) fn reach(&mut self, from: usize, letter: Option<Letter>, to: usize) {
        let way = Way { length: self.ways[from].length + usize::from(letter.is_some()), from, letter };
        match self.ways.get_mut(to) {
            Some(known) if known.length <= way.length => return,
            Some(known) => *known = way,
            None => {
                self.ways.push(way);
                self.done.push(false);
            }
        }
        if letter.is_some() { self.queue.push_back(to) } else { self.queue.push_front(to) }
    }

    pub(crate) fn length(&self, at: usize) -> usize {
        self.ways[at].length
    }

    pub(crate) fn word(&self, at: usize) -> Word {
        let back = std::iter::successors(Some(at), |&at| (at != 0).then(|| self.ways[at].from));
        let mut word: Word = back.filter_map(|at| self.ways[at].letter).collect();
        word.reverse();
        word
    }
}
