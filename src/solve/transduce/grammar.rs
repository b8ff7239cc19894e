//! The image of a context-free grammar under a word transducer: Bar-Hillel's product, built as a chart.
//!
//! For `S -> A B`, the cell of `S` in state p opens that of `A` in p. If `A` can end in q, the cell of `B` in q is opened. If that can
//! end in r, the result has `S(p, r) -> A(p, q) B(q, r)`.
//!
//! A cell is a part of the grammar with a state to start in, and is opened only when a derivation from the start gets
//! there. An item is a cell with a state in which it can end. The items are the nonterminals of the result.

use std::sync::Arc;

use super::WordTransducer;
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, OrderedMap, Set};
use crate::languages::regular::{Letter, State};
use crate::languages::scheme::{Args, Body, Grammar, Head, Rule, RuleId, Scheme};
use crate::languages::scheme::{BinaryGrammar, Part, PartId};

/// One way to derive an item.
#[derive(Clone, Copy)]
enum Step {
    Empty,
    Edge(u32),
    Unit(u32),
    Pair(u32, u32),
}

/// What to do with each item of a cell, on behalf of another cell.
#[derive(Clone, Copy)]
enum Listener {
    Alternative(u32),
    /// It is a left half; open the given right half after it.
    Left(u32, PartId),
    /// It is a right half, after the given item.
    Right(u32, u32),
}

#[derive(Default)]
struct Cell {
    items: Vec<u32>,
    listeners: Vec<Listener>,
}

#[derive(Default)]
struct Chart {
    cells: OrderedMap<(PartId, State), Cell>,
    items: OrderedMap<(u32, State), Vec<Step>>,
    pending: Vec<(Listener, u32)>,
}

impl Chart {
    fn listen(&mut self, part: PartId, state: State, listener: Listener) {
        let cell = self.cells.entry((part, state)).or_default();
        cell.listeners.push(listener);
        self.pending.extend(cell.items.iter().map(|&item| (listener, item)));
    }

    fn add(&mut self, cell: u32, end: State, step: Step) {
        let entry = self.items.entry((cell, end));
        let item = entry.index() as u32;
        let steps = entry.or_default();
        if steps.is_empty() {
            let cell = &mut self.cells[cell as usize];
            cell.items.push(item);
            self.pending.extend(cell.listeners.iter().map(|&listener| (listener, item)));
        }
        steps.push(step);
    }

    fn end(&self, item: u32) -> State {
        self.items.get_index(item as usize).map_or(State(0), |(key, _)| key.1)
    }
}

impl WordTransducer {
    /// Whether it has an output on some word of the grammar. This stops at the first.
    pub(crate) fn reads_some(&self, grammar: &Grammar, budget: &Budget) -> Result<bool, Stop> {
        let ends: Set<State> = self.ends.iter().map(|end| end.0).collect();
        let chart = budget
            .pass("grammar product", grammar.size(), || self.chart(&BinaryGrammar::new(grammar), &ends, budget))?;
        Ok(chart.cells[0].items.iter().any(|&item| ends.contains(&chart.end(item))))
    }

    pub(crate) fn image_of_grammar(&self, grammar: &Grammar, budget: &Budget) -> Result<Grammar, Stop> {
        let chart = budget.pass("grammar product", grammar.size(), || {
            self.chart(&BinaryGrammar::new(grammar), &Set::default(), budget)
        })?;
        // Rule 0 is the start, and the others are the items that it reaches.
        let mut numbers: Interner<u32> = Interner::from_iter([u32::MAX]);
        let call = |body: &mut Body, numbers: &mut Interner<u32>, item: u32| {
            body.leaf(Head::Call(RuleId::new(numbers.insert_full(item).0)))
        };
        let letters = |body: &mut Body, word: &[Letter]| -> Args {
            word.iter().map(|&letter| body.leaf(Head::Letter(letter))).collect()
        };
        let name: Arc<str> = grammar.rules[Scheme::START].name.clone();
        let mut rules = vec![Rule::build(name.clone(), 0, |body, _| {
            let mut alternatives = Args::new();
            for (state, word) in &self.ends {
                if let Some(item) = chart.items.get_index_of(&(0, *state)) {
                    let mut parts = letters(body, word);
                    parts.insert(0, call(body, &mut numbers, item as u32));
                    alternatives.push(body.add(Head::Join, parts));
                }
            }
            body.add(Head::Choice, alternatives)
        })];
        while let Some(&item) = numbers.get_index(rules.len()) {
            let steps = &chart.items[item as usize];
            budget.spend(4 + 4 * steps.len())?;
            rules.push(Rule::build(name.clone(), 0, |body, _| {
                let mut alternatives = Args::new();
                for step in steps {
                    let parts = match *step {
                        Step::Empty => Args::new(),
                        Step::Edge(edge) => letters(body, &self.edges[edge as usize].writes),
                        Step::Unit(only) => Args::from_slice(&[call(body, &mut numbers, only)]),
                        Step::Pair(left, right) => {
                            [left, right].into_iter().map(|item| call(body, &mut numbers, item)).collect()
                        }
                    };
                    alternatives.push(body.add(Head::Join, parts));
                }
                body.add(Head::Choice, alternatives)
            }));
        }
        Ok(Grammar::new(Scheme::new(&self.alphabet, rules)))
    }

    /// The chart, or as much of it as shows that the start can end in one of the `goals`.
    fn chart(&self, grammar: &BinaryGrammar, goals: &Set<State>, budget: &Budget) -> Result<Chart, Stop> {
        let mut edges: Map<(State, Letter), Vec<u32>> = Map::default();
        for (index, edge) in self.edges.iter().enumerate() {
            edges.entry((edge.from, edge.reads)).or_default().push(index as u32);
        }
        let mut chart = Chart::default();
        chart.cells.insert((PartId(0), State(0)), Cell::default());
        let mut opened = 0;
        loop {
            budget.spend(3)?;
            if chart.cells[0].items.last().is_some_and(|&item| goals.contains(&chart.end(item))) {
                return Ok(chart);
            }
            if let Some((listener, item)) = chart.pending.pop() {
                match listener {
                    Listener::Alternative(cell) => chart.add(cell, chart.end(item), Step::Unit(item)),
                    Listener::Left(cell, right) => chart.listen(right, chart.end(item), Listener::Right(cell, item)),
                    Listener::Right(cell, left) => chart.add(cell, chart.end(item), Step::Pair(left, item)),
                }
                continue;
            }
            let Some((&(part, state), _)) = chart.cells.get_index(opened as usize) else { return Ok(chart) };
            match &grammar.0[part] {
                Part::Empty => chart.add(opened, state, Step::Empty),
                Part::Letter(letter) => {
                    for &edge in edges.get(&(state, *letter)).into_iter().flatten() {
                        chart.add(opened, self.edges[edge as usize].to, Step::Edge(edge));
                    }
                }
                Part::Pair(left, right) => chart.listen(*left, state, Listener::Left(opened, *right)),
                Part::Any(parts) => {
                    parts.iter().for_each(|&part| chart.listen(part, state, Listener::Alternative(opened)))
                }
            }
            opened += 1;
        }
    }
}
