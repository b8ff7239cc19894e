//! Separation of two automata in polynomial time (Czerwiński, Martens and Masopust; Place, van Rooijen and Zeitoun).
//!
//! `(a a)*` and `a (a a)*` have no common word. But each has a loop with just the letter `a`, so one jump over `a` lets
//! both accept. Their common pattern is `a*`.
//!
//! They are inseparable exactly if their product has an accepting path with *jumps*. In a jump over a set of letters,
//! each automaton reads only those, and passes a loop that has all of them. The path is then a common pattern.
//!
//! Only the greatest set that two loops share is needed for them. A jump need only land where a state accepts or can
//! read some other letter: whatever else could come next is part of the jump, or can start from there too.

use std::collections::VecDeque;

use itertools::Itertools;

use crate::base::budget::{Budget, Stop};
use crate::base::support::{Components, Interner, Map, OrderedMap, Set};
use crate::languages::regular::{Atom, Graph, Ideal, Letter, State};

type Letters = Box<[Letter]>;
type Pair = (State, State);

/// A strongly connected part of one automaton: its letters, and its states unless it has just one.
type Piece = (Letters, Vec<State>);

/// The parts with a letter that are strongly connected among some states, by moves over some letters.
fn pieces(graph: &Graph, states: &[State], allowed: &[Letter], budget: &Budget) -> Result<Interner<Piece>, Stop> {
    let inner = |at: usize| {
        let usable = graph.edges[states[at]]
            .iter()
            .filter(|edge| edge.0.is_none_or(|read| allowed.binary_search(&read).is_ok()));
        usable.filter_map(|&(letter, to)| Some((letter, states.binary_search(&to).ok()?)))
    };
    budget.spend(states.iter().map(|&state| 1 + graph.edges[state].len()).sum())?;
    let components = Components::new(states.len(), |at| inner(at).map(|edge| edge.1));
    let piece = |group: &[u32]| {
        let within = group
            .iter()
            .flat_map(|&at| inner(at as usize))
            .filter(|edge| components.of[edge.1] == components.of[group[0] as usize]);
        let letters: Letters = within.filter_map(|edge| edge.0).sorted().dedup().collect();
        let members = group.iter().filter(|_| group.len() > 1).map(|&at| states[at as usize]).sorted().collect();
        (!letters.is_empty()).then_some((letters, members))
    };
    Ok(components.groups().filter_map(piece).collect())
}

/// For each two states, the greatest set that is the letters of a loop at both.
fn shared_loops(graphs: &[Graph; 2], letters: usize, budget: &Budget) -> Result<Interner<Letters>, Stop> {
    let all: Letters = (0..letters).map(Letter::new).collect();
    let mut known: [Interner<Piece>; 2] = Default::default();
    // On each side, what a piece falls into when only some of its letters are allowed.
    let mut splits: [Map<(usize, Letters), Vec<usize>>; 2] = Default::default();
    for side in 0..2 {
        known[side] = pieces(&graphs[side], &graphs[side].states().collect_vec(), &all, budget)?;
    }
    let mut shared = Interner::default();
    let mut pending = vec![known.each_ref().map(|known| (0..known.len()).collect_vec())];
    while let Some([lefts, rights]) = pending.pop() {
        for pair in itertools::iproduct!(&lefts, &rights).map(|(&left, &right)| [left, right]) {
            let [left, right] = [0, 1].map(|side| &known[side][pair[side]]);
            budget.spend(2 + left.0.len() / 2)?;
            let common: Letters =
                left.0.iter().copied().filter(|letter| right.0.binary_search(letter).is_ok()).collect();
            // A single state keeps its loops whatever letters are taken from it.
            let is_whole =
                [left, right].map(|(loop_letters, states)| states.is_empty() || loop_letters.len() == common.len());
            if common.is_empty() || is_whole == [true; 2] {
                shared.extend((!common.is_empty()).then_some(common));
                continue;
            }
            let mut parts: [Vec<usize>; 2] = Default::default();
            for side in 0..2 {
                let splits = &mut splits[side];
                let key = (pair[side], common.clone());
                if !splits.contains_key(&key) {
                    let found = match &known[side][pair[side]].1[..] {
                        [] => Interner::from_iter([(common.clone(), Vec::new())]),
                        states => pieces(&graphs[side], states, &common, budget)?,
                    };
                    splits
                        .insert(key.clone(), found.into_iter().map(|piece| known[side].insert_full(piece).0).collect());
                }
                parts[side].clone_from(&splits[&key]);
            }
            pending.push(parts);
        }
    }
    Ok(shared)
}

/// Where the jumps of one automaton land.
#[derive(Default)]
struct Landings {
    sets: Interner<Box<[State]>>,
    /// For each state, the sets of letters that it can jump over, in order, each with its set of landings.
    of_state: Vec<Vec<(usize, usize)>>,
}

impl Landings {
    fn new(graph: &Graph, loops: &Interner<Letters>, budget: &Budget) -> Result<Self, Stop> {
        let mut this =
            Self { sets: Interner::from_iter([Box::default()]), of_state: vec![Vec::new(); graph.edges.len()] };
        for (index, letters) in loops.iter().enumerate() {
            budget.spend(graph.size())?;
            let allowed = |letter: Letter| letters.binary_search(&letter).is_ok();
            let components = graph.components(allowed);
            let groups: Vec<&[u32]> = components.groups().collect();
            let moves = |group: &'_ [u32]| -> Vec<(Option<Letter>, usize)> {
                let all = group.iter().flat_map(|&state| &graph.edges[state as usize]);
                all.filter(|edge| edge.0.is_none_or(allowed))
                    .map(|&(letter, to)| (letter, components.of[to] as usize))
                    .collect()
            };
            let moves: Vec<Vec<(Option<Letter>, usize)>> = groups.iter().map(|group| moves(group)).collect();
            let mut landings: Vec<usize> = Vec::new();
            for (number, group) in groups.iter().enumerate() {
                let looping = moves[number].iter().filter(|edge| edge.1 == number).filter_map(|edge| edge.0);
                let below = moves[number]
                    .iter()
                    .filter_map(|edge| landings.get(edge.1).copied().filter(|&set| set != 0))
                    .unique()
                    .collect_vec();
                let mut states: Vec<State> = Vec::new();
                if looping.unique().count() == letters.len() {
                    let mut reached = Interner::from_iter([number]);
                    let mut next = 0;
                    while let Some(&at) = reached.get_index(next) {
                        budget.spend(moves[at].len())?;
                        reached.extend(moves[at].iter().map(|edge| edge.1));
                        next += 1;
                    }
                    let leaves = |state: &State| {
                        graph.accepting[*state] || graph.edges[*state].iter().any(|edge| !edge.0.is_none_or(allowed))
                    };
                    states.extend(reached.into_iter().flat_map(|at| groups[at]).copied().map(State).filter(leaves));
                } else if below.len() > 1 {
                    states.extend(below.iter().flat_map(|&set| &this.sets[set]));
                }
                budget.spend(states.len())?;
                states.sort_unstable();
                states.dedup();
                let set = if states.is_empty() {
                    below.first().copied().unwrap_or(0)
                } else {
                    this.sets.insert_full(states.into()).0
                };
                landings.push(set);
                group.iter().filter(|_| set != 0).for_each(|&state| this.of_state[state as usize].push((index, set)));
            }
        }
        Ok(this)
    }
}

#[derive(Clone, Copy)]
enum Step {
    Move(Option<Letter>),
    Jump(usize),
}

/// The number of a set of letters, and those of the sets of states in which each automaton can land after it.
struct Jump {
    letters: usize,
    lefts: usize,
    rights: usize,
}

/// A common pattern of two trimmed automata, if they have one.
pub(super) fn common_pattern(graphs: &[Graph; 2], letters: usize, budget: &Budget) -> Result<Option<Ideal>, Stop> {
    let loops = shared_loops(graphs, letters, budget)?;
    let landings = [Landings::new(&graphs[0], &loops, budget)?, Landings::new(&graphs[1], &loops, budget)?];
    let accepts = |(p, q): Pair| graphs[0].accepting[p] && graphs[1].accepting[q];
    let mut ways: OrderedMap<Pair, (usize, Step)> =
        OrderedMap::from_iter([((Graph::START, Graph::START), (0, Step::Move(None)))]);
    // An entry is a pair, and perhaps a jump from it.
    let mut queue = VecDeque::from([(0, None::<Jump>)]);
    let mut jumped = Set::default();
    let mut goal = accepts((Graph::START, Graph::START)).then_some(0);
    while let Some((at, jump)) = queue.pop_front().filter(|_| goal.is_none()) {
        let mut found: Vec<(Step, Pair)> = Vec::new();
        if let Some(Jump { letters: index, lefts, rights }) = jump {
            let lefts = &*landings[0].sets[lefts];
            let rights = &*landings[1].sets[rights];
            budget.spend(lefts.len() * rights.len())?;
            found.extend(itertools::iproduct!(lefts, rights).map(|(&p, &q)| (Step::Jump(index), (p, q))));
        } else {
            let (p, q) = *ways.get_index(at).expect("ways are never removed").0;
            found.extend(graphs[0].joint_moves(&graphs[1], (p, q)).map(|(letter, pair)| (Step::Move(letter), pair)));
            let lefts = &landings[0].of_state[p];
            let rights = &landings[1].of_state[q];
            budget.spend(2 + found.len() + lefts.len())?;
            for &(index, left) in lefts {
                let Ok(right) = rights.binary_search_by_key(&index, |landing| landing.0).map(|at| rights[at].1) else {
                    continue;
                };
                if jumped.insert((left, right)) {
                    // A jump that can end the path is taken at once, before its other landings are listed.
                    let end = |side: usize, set: usize| {
                        landings[side].sets[set].iter().copied().find(|&state| graphs[side].accepting[state])
                    };
                    found.extend(end(0, left).zip(end(1, right)).map(|pair| (Step::Jump(index), pair)));
                    queue.push_back((at, Some(Jump { letters: index, lefts: left, rights: right })));
                }
            }
        }
        for (step, pair) in found {
            if !ways.contains_key(&pair) {
                goal = goal.or(accepts(pair).then_some(ways.len()));
                queue.push_back((ways.len(), None));
                ways.insert(pair, (at, step));
            }
        }
    }
    let back = std::iter::successors(goal, |&at| (at != 0).then(|| ways[at].0));
    let atom = |at: usize| match ways[at].1 {
        Step::Move(letter) => letter.map(Atom::Optional),
        Step::Jump(index) => Some(Atom::Star(loops[index].iter().copied().collect())),
    };
    Ok(goal.map(|_| back.filter_map(atom).collect_vec().into_iter().rev().collect()))
}
