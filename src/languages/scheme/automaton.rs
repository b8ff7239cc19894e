//! Grammars as automata.
//!
//! `S -> a S | b` is regular by its form, with a state for `S`. `S -> a S b | c` is not.
//!
//! A grammar is regular *by its form* if each recursive component recurses only at the right end of its productions,
//! or only at the left. Other components can be approximated from either side.

use super::{BinaryGrammar, Grammar, Part, PartId};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Components, Map, Set};
use crate::languages::regular::{Graph, State};

/// What to do with a component that recurses in the middle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// Give up.
    Exact,
    /// Let a call return to any of its callers. That only adds words.
    Above,
    /// Let calls nest this deep. That only drops words.
    Below(u32),
}

/// A part whose words are to lead to a state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    part: PartId,
    to: State,
    /// How much deeper calls may nest.
    depth: u32,
}

struct Builder<'a> {
    parts: &'a [Part],
    components: Components,
    /// For each component, whether it recurses on the left of a pair, and whether on the right.
    sides: Vec<[bool; 2]>,
    members: Vec<Vec<PartId>>,
    fit: Fit,
    graph: Graph,
    entries: Map<Goal, State>,
    pending: Vec<(State, Goal)>,
    budget: &'a Budget,
}

impl Grammar {
    /// An automaton, unless the grammar does not `fit`.
    pub(crate) fn automaton(&self, fit: Fit, budget: &Budget) -> Result<Option<Graph>, Stop> {
        let binary = BinaryGrammar::new(self);
        budget.pass("automaton", self.size(), || Builder::new(&binary.0, fit, budget).map(Builder::run).transpose())
    }
}

impl<'a> Builder<'a> {
    fn new(parts: &'a [Part], fit: Fit, budget: &'a Budget) -> Option<Self> {
        let children = |part: usize| match &parts[part] {
            Part::Pair(left, right) => vec![*left, *right],
            Part::Any(alternatives) => alternatives.clone(),
            _ => Vec::new(),
        };
        let components = Components::new(parts.len(), |part| children(part).into_iter().map(PartId::index));
        let members: Vec<Vec<PartId>> =
            components.groups().map(|group| group.iter().copied().map(PartId).collect()).collect();
        let mut sides = vec![[false; 2]; members.len()];
        for (part, &component) in parts.iter().zip(&components.of) {
            if let Part::Pair(left, right) = *part {
                sides[component as usize][0] |= components.of[left] == component;
                sides[component as usize][1] |= components.of[right] == component;
            }
        }
        let (graph, entries, pending) = Default::default();
        (fit != Fit::Exact || !sides.contains(&[true; 2])).then_some(Self {
            parts,
            components,
            sides,
            members,
            fit,
            graph,
            entries,
            pending,
            budget,
        })
    }

    fn run(mut self) -> Result<Graph, Stop> {
        let start = self.graph.add_state(false);
        let end = self.graph.add_state(true);
        self.pending.push((
            start,
            Goal { part: PartId(0), to: end, depth: if let Fit::Below(depth) = self.fit { depth } else { 0 } },
        ));
        let mut done: Set<(State, Goal)> = Set::default();
        while let Some((from, goal @ Goal { part, to, depth })) = self.pending.pop() {
            self.budget.spend(2)?;
            let component = self.components.of[part];
            match &self.parts[part] {
                Part::Empty => self.graph.edges[from].push((None, to)),
                Part::Letter(letter) => self.graph.edges[from].push((Some(*letter), to)),
                _ if !done.insert((from, goal)) => {}
                _ if self.is_wired(part) => {
                    let entry = self.entry(goal)?;
                    self.graph.edges[from].push((None, entry));
                }
                Part::Pair(left, right) => {
                    if let Some(inner) = depth.checked_sub(u32::from(self.components.of[*left] == component)) {
                        let middle = self.entry(Goal { part: *right, ..goal })?;
                        self.pending.push((from, Goal { part: *left, to: middle, depth: inner }));
                    }
                }
                Part::Any(alternatives) => {
                    for &other in alternatives {
                        // A rule of the same component is entered, so that chains of them are not copied.
                        if self.components.of[other] == component
                            && other < part
                            && matches!(self.parts[other], Part::Any(ref only) if only.len() == 1)
                        {
                            let entry = self.entry(Goal { part: other, ..goal })?;
                            self.graph.edges[from].push((None, entry));
                        } else {
                            self.pending.push((from, Goal { part: other, ..goal }));
                        }
                    }
                }
            }
        }
        Ok(self.graph.trimmed())
    }

    /// Whether the part's component is written as a whole, with a state before and after each of its parts.
    fn is_wired(&self, part: PartId) -> bool {
        let [left, right] = self.sides[self.components.of[part] as usize];
        left && !(right && matches!(self.fit, Fit::Below(_)))
    }

    /// The state from which a goal is read.
    fn entry(&mut self, goal @ Goal { part: root, to, depth }: Goal) -> Result<State, Stop> {
        if let Some(&known) = self.entries.get(&goal) {
            return Ok(known);
        }
        let entry = self.graph.add_state(false);
        self.entries.insert(goal, entry);
        if !self.is_wired(root) {
            self.pending.push((entry, goal));
            return Ok(entry);
        }
        // If it recurses on the left only, all its parts start together, and the result is exact.
        let component = self.components.of[root] as usize;
        self.budget.spend(4 * self.members[component].len())?;
        let mut around: Map<PartId, [State; 2]> = Map::default();
        for &part in &self.members[component] {
            let before = if part == root || !self.sides[component][1] { entry } else { self.graph.add_state(false) };
            around.insert(part, [before, self.graph.add_state(false)]);
        }
        self.graph.edges[around[&root][1]].push((None, to));
        for &part in &self.members[component] {
            let [before, after] = around[&part];
            let ways = match &self.parts[part] {
                Part::Pair(left, right) => {
                    let middle = self.graph.add_state(false);
                    vec![(before, *left, middle), (middle, *right, after)]
                }
                Part::Any(alternatives) => alternatives.iter().map(|&other| (before, other, after)).collect(),
                _ => Vec::new(),
            };
            for (from, inner, to) in ways {
                match around.get(&inner) {
                    Some(&[first, last]) => {
                        self.graph.edges[from].push((None, first));
                        self.graph.edges[last].push((None, to));
                    }
                    None => self.pending.push((from, Goal { part: inner, to, depth })),
                }
            }
        }
        Ok(entry)
    }
}
