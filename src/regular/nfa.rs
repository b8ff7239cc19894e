//! Nondeterministic automata without ε-moves, and regular expressions.

use num_bigint::BigUint;

use super::{Alphabet, Dag, Dfa, Letter, NodeId};
use crate::budget::{Budget, Stop};
use crate::support::{Components, OrderedMap, Set, deep, id};

id! {
    /// A state of an automaton.
    State
}

/// The first state added is the start.
#[derive(Clone, Debug, Default)]
pub(crate) struct Nfa {
    pub(crate) edges: Vec<Vec<(Letter, State)>>,
    pub(crate) accepting: Vec<bool>,
}

impl Nfa {
    pub(crate) fn add_state(&mut self, accepting: bool) -> State {
        self.edges.push(Vec::new());
        self.accepting.push(accepting);
        State::new(self.edges.len() - 1)
    }

    pub(crate) fn add_edge(&mut self, from: State, letter: Letter, to: State) {
        self.edges[from].push((letter, to));
    }

    /// The automaton of one word.
    pub(crate) fn of_word(word: &[Letter]) -> Self {
        let mut nfa = Self::default();
        let mut state = nfa.add_state(word.is_empty());
        for (at, &letter) in word.iter().enumerate() {
            let next = nfa.add_state(at + 1 == word.len());
            nfa.add_edge(std::mem::replace(&mut state, next), letter, next);
        }
        nfa
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.edges.len()).map(State::new)
    }

    /// The states, each after those it reaches but that do not reach it.
    pub(crate) fn successors_first(&self) -> Vec<State> {
        let successors = |state: usize| self.edges[state].iter().map(|(_, next)| next.index());
        Components::new(self.edges.len(), successors).order.into_iter().map(State).collect()
    }

    /// The successors of a state, each with the letters that lead there.
    pub(crate) fn edges_by_target(&self, state: State) -> OrderedMap<State, Vec<Letter>> {
        let mut targets: OrderedMap<State, Vec<Letter>> = OrderedMap::default();
        self.edges[state].iter().for_each(|&(letter, next)| targets.entry(next).or_default().push(letter));
        targets
    }

    pub(crate) fn all_edges(&self) -> impl Iterator<Item = (State, Letter, State)> {
        let edges = self.edges.iter().enumerate();
        edges.flat_map(|(from, edges)| edges.iter().map(move |&(letter, to)| (State::new(from), letter, to)))
    }
}

id! {
    /// A part of a [`Regular`].
    ExpressionId
}

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Letter(Letter),
    /// Any letter but these.
    Except(Vec<Letter>),
    Concat(Vec<ExpressionId>),
    Union(Vec<ExpressionId>),
    Plus(ExpressionId),
    AtMost(ExpressionId, BigUint),
}

/// A regular expression. Children come before their parents.
#[derive(Clone, Debug, Default)]
pub(crate) struct Regular {
    pub(crate) alphabet: Alphabet,
    pub(crate) parts: Vec<Expression>,
    pub(crate) root: ExpressionId,
}

/// A state of Thompson's automaton: it reads a letter of an expression and goes on, or branches silently.
enum Step {
    Read(ExpressionId, State),
    Branch(Vec<State>),
}

impl Regular {
    /// The downward closure.
    pub(crate) fn closure(&self, dag: &mut Dag) -> NodeId {
        let mut nodes: Vec<NodeId> = Vec::new();
        for part in &self.parts {
            nodes.push(match part {
                Expression::Letter(letter) => dag.optional(*letter),
                Expression::Except(others) => {
                    dag.one_of(self.alphabet.letters().filter(|letter| !others.contains(letter)))
                }
                Expression::Concat(parts) => dag.concat(parts.iter().map(|&part| nodes[part])),
                Expression::Union(parts) => dag.union(parts.iter().map(|&part| nodes[part])),
                Expression::Plus(part) if nodes[*part] == Dag::EMPTY => Dag::EMPTY,
                Expression::Plus(part) => dag.star_of([nodes[*part]]),
                Expression::AtMost(part, count) => dag.repeat(nodes[*part], count.clone()),
            });
        }
        nodes[self.root]
    }

    fn reads(&self, part: ExpressionId, letter: Letter) -> bool {
        match &self.parts[part] {
            Expression::Letter(own) => *own == letter,
            Expression::Except(others) => !others.contains(&letter),
            _ => false,
        }
    }

    /// The minimal automaton.
    pub(crate) fn automaton(&self, budget: &Budget) -> Result<Dfa, Stop> {
        const END: State = State(0);
        let mut steps = vec![Step::Branch(Vec::new())];
        let start = self.thompson(self.root, END, &mut steps, budget)?;
        let spread = |mut stack: Vec<State>| {
            let (mut seen, mut resting) = (Set::default(), Vec::new());
            while let Some(state) = stack.pop() {
                match &steps[state] {
                    _ if !seen.insert(state) => {}
                    Step::Branch(targets) if state != END => stack.extend(targets),
                    _ => resting.push(state),
                }
            }
            resting.sort_unstable();
            budget.spend(seen.len()).map(|()| resting)
        };
        let next = |states: &Vec<State>, letter: Letter| {
            let moved = states.iter().filter_map(|&state| match steps[state] {
                Step::Read(part, to) if self.reads(part, letter) => Some(to),
                _ => None,
            });
            spread(moved.collect())
        };
        let accepts = |states: &Vec<State>| states.first() == Some(&END);
        Dfa::explore(self.alphabet.len(), spread(vec![start])?, next, accepts, budget)?.minimized(budget)
    }

    /// Adds the states that read `part` and go on to `next`, and returns the first.
    fn thompson(&self, part: ExpressionId, next: State, steps: &mut Vec<Step>, budget: &Budget) -> Result<State, Stop> {
        budget.spend(1)?;
        if steps.len() > 1 << 22 {
            return Err(Stop::TooLarge("the expression needs more than four million states"));
        }
        let inner =
            |part: ExpressionId, next: State, steps: &mut Vec<Step>| deep(|| self.thompson(part, next, steps, budget));
        let step = match &self.parts[part] {
            Expression::Letter(_) | Expression::Except(_) => Step::Read(part, next),
            Expression::Concat(parts) => return parts.iter().rev().try_fold(next, |next, &p| inner(p, next, steps)),
            Expression::Union(parts) => {
                Step::Branch(parts.iter().map(|&p| inner(p, next, steps)).collect::<Result<_, _>>()?)
            }
            Expression::Plus(part) => {
                let again = State::new(steps.len());
                steps.push(Step::Branch(Vec::new()));
                let first = inner(*part, again, steps)?;
                steps[again] = Step::Branch(vec![first, next]);
                return Ok(first);
            }
            Expression::AtMost(part, count) => {
                let mut first = next;
                for _ in 0..u64::try_from(count).unwrap_or(u64::MAX) {
                    let once = inner(*part, first, steps)?;
                    first = State::new(steps.len());
                    steps.push(Step::Branch(vec![once, next]));
                }
                return Ok(first);
            }
        };
        steps.push(step);
        Ok(State::new(steps.len() - 1))
    }
}
