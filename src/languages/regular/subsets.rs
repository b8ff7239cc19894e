//! The subset construction, done only as far as it is asked for, on an automaton or on an expression.
//!
//! To test the word `a a` against `a{0,1000000}`, three states are made.
//!
//! An expression's automaton is unfolded on demand too, so a count costs only as much of it as words reach.

use super::graph::Search;
use super::{Dfa, Expression, ExpressionId, Graph, Letter, Regular, State, Word};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::{Interner, Map, Set, id, is_subset};

/// A deterministic automaton with more states is not worth minimising before it is used.
const MINIMIZED: usize = 20_000;

id! {
    /// A set of states.
    Subset
}

/// A part of an expression that is still to be read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Task {
    part: ExpressionId,
    /// For a repeat, its rounds so far.
    rounds: u64,
    /// The state that follows it.
    rest: State,
}

impl Task {
    fn new(part: ExpressionId, rest: State) -> Self {
        Self { part, rounds: 0, rest }
    }
}

/// The tasks of an expression. State n + 1 is task n, and state 0 accepts.
struct Unfolding {
    regular: Regular,
    tasks: Interner<Task>,
    unfolded: Set<State>,
}

pub(crate) struct Subsets {
    graph: Graph,
    unfolding: Option<Unfolding>,
    /// Sorted, and without the states that only move silently.
    sets: Interner<Box<[State]>>,
    steps: Map<(Subset, Letter), Subset>,
    /// For each state, the last spreading that saw it.
    marks: Vec<u64>,
    spreadings: u64,
}

/// Each state of the left automaton is compared with this many of the sets that it has met.
const RIVALS: usize = 32;

impl Unfolding {
    fn state(&mut self, task: Task, graph: &mut Graph) -> State {
        let (index, new) = self.tasks.insert_full(task);
        if new { graph.add_state(false) } else { State::new(index + 1) }
    }

    fn unfold(&mut self, state: State, graph: &mut Graph) {
        let Some(&Task { part, rounds, rest }) = state.index().checked_sub(1).map(|index| &self.tasks[index]) else {
            return;
        };
        if !self.unfolded.insert(state) {
            return;
        }
        let mut letters = Vec::new();
        let mut silent = Vec::new();
        match self.regular.parts[part].clone() {
            Expression::Letter(letter) => letters.push(letter),
            Expression::Except(others) => {
                letters.extend(self.regular.alphabet.letters().filter(|candidate| !others.contains(candidate)))
            }
            Expression::Concat(parts) => {
                silent.push(parts.iter().rev().fold(rest, |rest, &part| self.state(Task::new(part, rest), graph)))
            }
            Expression::Union(parts) => {
                silent.extend(parts.iter().map(|&part| self.state(Task::new(part, rest), graph)))
            }
            Expression::Plus(inner) => {
                let again = self.state(Task { part, rounds: 1, rest }, graph);
                silent.push(self.state(Task::new(inner, again), graph));
                silent.extend((rounds > 0).then_some(rest));
            }
            Expression::AtMost(inner, count) => {
                silent.push(rest);
                if count > rounds.into() {
                    let again = self.state(Task { part, rounds: rounds + 1, rest }, graph);
                    silent.push(self.state(Task::new(inner, again), graph));
                }
            }
        }
        let silent = silent.into_iter().map(|to| (None, to));
        graph.edges[state] = silent.chain(letters.into_iter().map(|letter| (Some(letter), rest))).collect();
    }
}

impl Subsets {
    pub(crate) const START: Subset = Subset(0);

    /// The automaton must be trimmed.
    pub(crate) fn of_graph(graph: Graph, budget: &Budget) -> Result<Self, Stop> {
        Self::new(graph, None, Graph::START, budget)
    }

    pub(crate) fn of_expression(regular: Regular, budget: &Budget) -> Result<Self, Stop> {
        let mut graph = Graph::default();
        let root = regular.root;
        let mut unfolding = Unfolding { regular, tasks: Interner::default(), unfolded: Set::default() };
        let end = graph.add_state(true);
        let start = unfolding.state(Task::new(root, end), &mut graph);
        Self::new(graph, Some(unfolding), start, budget)
    }

    fn new(graph: Graph, unfolding: Option<Unfolding>, start: State, budget: &Budget) -> Result<Self, Stop> {
        let (sets, steps, marks) = Default::default();
        let mut subsets = Self { graph, unfolding, sets, steps, marks, spreadings: 0 };
        subsets.spread(vec![start], budget).map(|_| subsets)
    }

    /// The set of all that some states lead to silently.
    fn spread(&mut self, mut stack: Vec<State>, budget: &Budget) -> Result<Subset, Stop> {
        self.spreadings += 1;
        let mut resting = Vec::new();
        while let Some(state) = stack.pop() {
            budget.spend(1)?;
            self.marks.resize(self.graph.edges.len(), 0);
            if std::mem::replace(&mut self.marks[state], self.spreadings) != self.spreadings {
                if let Some(unfolding) = &mut self.unfolding {
                    budget.spend(3)?;
                    unfolding.unfold(state, &mut self.graph);
                }
                stack.extend(self.graph.moves(state, None));
                let reads = self.graph.edges[state].last().is_some_and(|edge| edge.0.is_some());
                resting.extend((reads || self.graph.accepting[state]).then_some(state));
            }
        }
        resting.sort_unstable();
        Ok(Subset::new(self.sets.insert_full(resting.into()).0))
    }

    pub(crate) fn next(&mut self, set: Subset, letter: Letter, budget: &Budget) -> Result<Subset, Stop> {
        if let Some(&known) = self.steps.get(&(set, letter)) {
            return Ok(known);
        }
        let states = &self.sets[set.index()];
        budget.spend(1 + states.len())?;
        let next =
            self.spread(states.iter().flat_map(|&state| self.graph.moves(state, Some(letter))).collect(), budget)?;
        Ok(*self.steps.entry((set, letter)).or_insert(next))
    }

    fn accepts(&self, set: Subset) -> bool {
        self.sets[set.index()].iter().any(|&state| self.graph.accepting[state])
    }

    pub(crate) fn accepts_word(&mut self, word: &[Letter], budget: &Budget) -> Result<bool, Stop> {
        let end = word.iter().try_fold(Self::START, |set, &letter| self.next(set, letter, budget))?;
        Ok(self.accepts(end))
    }

    /// The whole deterministic automaton.
    pub(crate) fn automaton(&mut self, letters: usize, budget: &Budget) -> Result<Dfa, Stop> {
        self.beginning(letters, usize::MAX, budget).map(|[least, _]| least)
    }

    /// Automata for a part of the language and for a language that includes it, which agree on the words that lead
    /// through the first so many sets only. They are equal if there are no more sets.
    pub(crate) fn beginning(&mut self, letters: usize, count: usize, budget: &Budget) -> Result<[Dfa; 2], Stop> {
        let mut seen = Set::from_iter([Self::START]);
        let this = std::cell::RefCell::new(self);
        let next = |set: &Option<Subset>, letter: Letter| {
            let Some(set) = *set else { return Ok(None) };
            let next = this.borrow_mut().next(set, letter, budget)?;
            let is_dead = this.borrow().sets[next.index()].is_empty();
            Ok((seen.contains(&next) || (is_dead || seen.len() < count) && seen.insert(next)).then_some(next))
        };
        let (states, dfa) = Dfa::explore_all(letters, Some(Self::START), next, budget)?;
        let accepting =
            |beyond: bool| states.iter().map(|set| set.map_or(beyond, |set| this.borrow().accepts(set))).collect();
        Ok([dfa.clone().accepting_where(accepting(false)), dfa.accepting_where(accepting(true))])
    }

    /// A short word of `left` that is not accepted here.
    ///
    /// A state of `left` that has met a smaller set before is not followed again: whatever is rejected from the larger
    /// set is rejected from the smaller one.
    pub(crate) fn outsider(&mut self, left: &Graph, budget: &Budget) -> Result<Option<Word>, Stop> {
        let mut pairs = Interner::from_iter([(Graph::START, Self::START)]);
        let mut search = Search::default();
        // For each state, the least sets that it has met, each with the length of its word.
        let mut met: Vec<Vec<(Subset, usize)>> = vec![Vec::new(); left.edges.len()];
        while let Some(at) = search.next() {
            let (state, set) = pairs[at];
            let length = search.length(at);
            if left.accepting[state] && !self.accepts(set) {
                return Ok(Some(search.word(at)));
            }
            let covers = |this: &Self, small: (Subset, usize), big: (Subset, usize)| {
                small.1 <= big.1 && is_subset(&this.sets[small.0.index()], &this.sets[big.0.index()])
            };
            if met[state].iter().any(|&rival| rival.0 != set && covers(self, rival, (set, length))) {
                continue;
            }
            for &(letter, to) in &left.edges[state] {
                let next = letter.map_or(Ok(set), |letter| self.next(set, letter, budget))?;
                let visit = (next, length + usize::from(letter.is_some()));
                budget.spend(2 + met[to].len() * (1 + self.sets[next.index()].len() / 8))?;
                if met[to].iter().all(|&rival| !covers(self, rival, visit)) {
                    met[to].retain(|&rival| !covers(self, visit, rival));
                    met[to].truncate(RIVALS);
                    met[to].push(visit);
                    search.reach(at, letter, pairs.insert_full((to, next)).0);
                }
            }
        }
        Ok(None)
    }
}

impl Graph {
    /// A deterministic automaton in its place, if one that is not much larger is found quickly.
    pub(crate) fn reduced(self, letters: usize, budget: &Budget) -> Result<Self, Stop> {
        let reduce = || {
            let dfa = Subsets::of_graph(self.clone(), budget)?.automaton(letters, budget)?;
            Ok(Self::from(&if dfa.states() > MINIMIZED { dfa } else { dfa.minimized(budget)? }.to_nfa()))
        };
        let reduced = budget.once(Steps::of_reduction(self.size()), reduce)?;
        Ok(reduced.filter(|reduced| reduced.edges.len() <= 2 * self.edges.len()).unwrap_or(self))
    }
}
