//! Types a run from its end to its start, and joins the calls that get the same type.
//!
//! The types are those of [pumping](crate::solve::diagonal), with the states of the ideal's automaton as the types of trees. That
//! automaton looks for the letters of the ideal in order, and *gains* a star each time that it goes round it. A *typing* of a term has
//! the state in which the term is entered, the typings with which each later argument is used, and a label: the stars that the term
//! surely gains. A derivation also gains a star when it uses twice a parameter whose label has it.
//!
//! A *fact* is a rule with a typing. Each call in a run derives one from the facts of the calls in its body. Any derivation of a fact
//! may stand for any other, so these productions form a grammar. For `S -> a S | e` and `a*`, one is "S in state 0 gains the star,
//! and uses S in state 0".
//!
//! Soundness: each tree of that grammar is a derivation of the start, and so some run gains at least as much as it does. That run
//! is cut where the automaton ends, and can be finished since the scheme is productive. So if the grammar can gain all stars
//! without bound, then every pumping of the ideal is a subword.

use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use super::rounds::Match;
use super::run::{NO_CELL, Run};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, OrderedMap};
use crate::languages::regular::{Alphabet, Dag, Letter};
use crate::languages::scheme::{Args, Head, Rule, RuleId, Scheme};
use crate::solve::bounds::grammar_closure;
use crate::solve::model::{Label, Productive};

/// The number of a typing, of a set of typings, or of a fact.
type Id = u32;

#[derive(PartialEq, Eq, Hash)]
struct Typing {
    label: Label,
    state: u32,
    /// A set for each argument.
    wanted: SmallVec<[Id; 4]>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Production {
    gains: Label,
    /// Sorted. None is listed more than twice, which can only lose gains.
    premises: SmallVec<[Id; 4]>,
}

#[derive(Default)]
struct Derivation {
    /// The parameters that it uses, each with a typing. Sorted.
    bindings: SmallVec<[(u32, Id); 2]>,
    production: Production,
    /// The stars that it gains itself or through its premises.
    label: Label,
    /// About how much it gains.
    weight: u32,
}

/// What all runs so far have shown.
pub(super) struct Facts {
    stars: usize,
    typings: Interner<Typing>,
    sets: Interner<SmallVec<[Id; 4]>>,
    /// The first is the start, which has no typing.
    productions: OrderedMap<Option<(RuleId, Id)>, Interner<Production>>,
    is_changed: bool,
}

impl Facts {
    pub(super) fn new(stars: usize) -> Self {
        let productions = OrderedMap::from_iter([(None, Interner::default())]);
        Self { stars, typings: Interner::default(), sets: Interner::default(), productions, is_changed: false }
    }

    /// Types a run up to its last match.
    pub(super) fn add(&mut self, scheme: &Scheme, run: &Run, matches: &[Match], budget: &Budget) -> Result<(), Stop> {
        let Some(last) = matches.last() else { return Ok(()) };
        let mut matches = matches;
        // For each cell: the set that its function wants, and its derivations so far, by their typings.
        let mut wanted: Vec<Id> = vec![0; run.cells.len()];
        let mut offered: Vec<Vec<(Id, Derivation)>> = run.cells.iter().map(|_| Vec::new()).collect();
        // What the step after this one came to: its derivation, or its typing if it entered a cell.
        let mut after = Derivation::default();
        let mut entered = 0;
        for (time, step) in run.steps[..=run.writers[last.at]].iter().enumerate().rev() {
            let term = run.term(scheme, step);
            let mut derivation = std::mem::take(&mut after);
            budget.spend(6 + 2 * term.args.len() + derivation.bindings.len())?;
            if let Some((found, earlier)) = matches.split_last().filter(|(found, _)| run.writers[found.at] == time) {
                derivation.gain(found.gain);
                matches = earlier;
            }
            let state = matches.last().map_or(0, |found| found.next);
            let own_cells = step.first_cell..step.first_cell + term.args.len() as u32;
            match term.head {
                Head::Call(rule) => {
                    let cells: SmallVec<[u32; 8]> = own_cells.clone().chain(run.stack(step.stack)).collect();
                    for (param, &cell) in (0..).zip(&cells) {
                        let uses = derivation.bindings.iter().filter(|binding| binding.0 == param);
                        wanted[cell as usize] = self.sets.insert_full(uses.map(|binding| binding.1).collect()).0 as Id;
                    }
                    let typing = self.typing(derivation.label, state, cells.iter().map(|&cell| wanted[cell as usize]));
                    let fact = self.record(Some((rule, typing)), derivation.production);
                    let production = Production { gains: 0, premises: smallvec![fact] };
                    derivation = Derivation { bindings: SmallVec::new(), production, ..derivation };
                }
                Head::Param(index) => derivation.bindings.push((index, entered)),
                _ => {}
            }
            for cell in own_cells.filter(|_| matches!(term.head, Head::Call(_) | Head::Param(_))) {
                let wanted = &self.sets[wanted[cell as usize] as usize];
                for (_, of_arg) in
                    std::mem::take(&mut offered[cell as usize]).iter().filter(|way| wanted.contains(&way.0))
                {
                    budget.spend(of_arg.bindings.len() + of_arg.production.premises.len())?;
                    self.join(&mut derivation, of_arg);
                }
            }
            if step.entered == NO_CELL {
                after = derivation;
                continue;
            }
            let label = derivation.bindings.iter().fold(derivation.label, |all, binding| all | self.label(binding.1));
            entered = self.typing(label, state, run.stack(step.stack).map(|cell| wanted[cell as usize]));
            // One derivation serves all uses with one typing. The one that gains most is likeliest to hold a loop.
            let ways = &mut offered[step.entered as usize];
            match ways.iter_mut().find(|way| way.0 == entered) {
                Some(way) if way.1.weight < derivation.weight => way.1 = derivation,
                Some(_) => {}
                None => ways.push((entered, derivation)),
            }
        }
        self.record(None, after.production);
        Ok(())
    }

    fn typing(&mut self, label: Label, state: u32, wanted: impl Iterator<Item = Id>) -> Id {
        self.typings.insert_full(Typing { label, state, wanted: wanted.collect() }).0 as Id
    }

    fn label(&self, typing: Id) -> Label {
        self.typings[typing as usize].label
    }

    fn record(&mut self, fact: Option<(RuleId, Id)>, production: Production) -> Id {
        let entry = self.productions.entry(fact);
        let id = entry.index() as Id;
        self.is_changed |= entry.or_default().insert(production);
        id
    }

    /// Adds the derivation of an argument to that of its application.
    fn join(&self, whole: &mut Derivation, part: &Derivation) {
        for binding in &part.bindings {
            match whole.bindings.binary_search(binding) {
                Ok(_) => whole.gain(self.label(binding.1)),
                Err(place) => whole.bindings.insert(place, *binding),
            }
        }
        let premises = &mut whole.production.premises;
        for &premise in &part.production.premises {
            let place = premises.partition_point(|&other| other < premise);
            if premises.get(place + 1) != Some(&premise) {
                premises.insert(place, premise);
            }
        }
        whole.production.gains |= part.production.gains;
        whole.label |= part.label;
        whole.weight = whole.weight.saturating_add(part.weight);
    }

    /// Whether the grammar has new productions, and with them gains all stars without bound.
    pub(super) fn are_unbounded(&mut self, budget: &Budget) -> Result<bool, Stop> {
        if !std::mem::take(&mut self.is_changed) {
            return Ok(false);
        }
        let rule = |productions: &Interner<Production>| {
            Rule::build("Fact", 0, |body, _| {
                let mut alternatives = Args::new();
                for Production { gains, premises } in productions {
                    let stars =
                        (0..self.stars).filter(|star| gains >> star & 1 == 1).map(Letter::new).map(Head::Letter);
                    let heads = stars.chain(premises.iter().map(|&fact| Head::Call(RuleId(fact))));
                    let parts: Args = heads.map(|head| body.leaf(head)).collect();
                    alternatives.push(body.add(Head::Join, parts));
                }
                body.add(Head::Choice, alternatives)
            })
        };
        let names = (0..self.stars).map(|star| star.to_string()).collect_vec();
        let alphabet = Alphabet::sorted(names.iter().map(String::as_str));
        let grammar = Scheme::new(&alphabet, self.productions.values().map(rule).collect());
        budget.spend(4 * grammar.size())?;
        let mut dag = Dag::default();
        let closure = grammar_closure(&Productive::of(&grammar, budget)?, &mut dag, budget)?;
        closure.map_or(Ok(false), |closure| dag.all_unbounded(closure.node(), self.stars, budget))
    }
}

impl Derivation {
    fn gain(&mut self, stars: Label) {
        self.production.gains |= stars;
        self.label |= stars;
        self.weight = self.weight.saturating_add(stars.count_ones());
    }
}
