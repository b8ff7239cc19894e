//! Exceptions `A - B` in a grammar. Where both sides are regular, the difference is written out as an automaton.
//!
//! So `[a-c]+ - 'ab'` becomes one rule for each state of the automaton that accepts those words but `ab`.

use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::{Map, deep};
use crate::languages::regular::{Graph, State, Subsets};
use crate::languages::scheme::{Head, Rule, RuleId, TermId};

/// A rule that stands for its left side, until the right one is taken from that.
#[derive(Clone, Copy)]
enum Status {
    Open(RuleId),
    /// It is being worked on, or is too large. An exception that uses it cannot be exact.
    Inexact,
}

/// A term whose words are still to be laid between two states.
#[derive(Clone, Copy)]
struct Stretch {
    rule: RuleId,
    term: TermId,
    from: State,
    to: State,
    /// The calls around it that are not at the end of their productions.
    depth: usize,
}

pub(super) struct Exceptions<'a> {
    rules: &'a mut Vec<Rule>,
    letters: usize,
    statuses: Map<RuleId, Status>,
    budget: Budget,
}

const NOT_REGULAR: Stop = Stop::TooLarge("an exception is not regular");

impl<'a> Exceptions<'a> {
    /// Each pair is a rule, and the rule whose words it is to lose.
    pub(super) fn new(rules: &'a mut Vec<Rule>, letters: usize, pairs: impl Iterator<Item = (RuleId, RuleId)>) -> Self {
        let statuses = pairs.map(|(rule, excluded)| (rule, Status::Open(excluded))).collect();
        Self { rules, letters, statuses, budget: Budget::default().with_steps(Steps::EXCEPTION.times(8).count()) }
    }

    /// Rewrites the rule if it is an exception, and says whether it is now exact.
    pub(super) fn resolve(&mut self, rule: RuleId) -> bool {
        let Some(Status::Open(excluded)) = self.statuses.get(&rule).copied() else {
            return !self.statuses.contains_key(&rule);
        };
        self.statuses.insert(rule, Status::Inexact);
        let is_exact = self.subtract(rule, excluded).is_ok();
        if is_exact {
            self.statuses.remove(&rule);
        }
        is_exact
    }

    fn subtract(&mut self, rule: RuleId, excluded: RuleId) -> Result<(), Stop> {
        let (left, right) = (self.graph(rule)?, self.graph(excluded)?);
        let (letters, budget) = (self.letters, &self.budget);
        let automaton = |graph: Graph| Subsets::of_graph(graph, budget)?.automaton(letters, budget);
        let difference =
            budget.once(Steps::EXCEPTION, || automaton(left)?.combine(&automaton(right)?, |a, b| a && !b, budget))?;
        let (name, first) = (self.rules[rule].name.clone(), self.rules.len());
        self.rules.extend(Rule::of_automaton(&name, &difference.ok_or(Stop::Steps)?.to_nfa(), first));
        self.rules[rule] = Rule::build(name, 0, |body, _| body.leaf(Head::Call(RuleId::new(first))));
        Ok(())
    }

    /// The automaton of a rule, if its calls nest only so deep. A call at the end of a production does not nest.
    fn graph(&mut self, root: RuleId) -> Result<Graph, Stop> {
        let mut graph = Graph::default();
        let (start, end) = (graph.add_state(false), graph.add_state(true));
        let mut entries: Map<(RuleId, State), State> = Map::default();
        let mut pending = vec![Stretch { rule: root, term: self.rules[root].root(), from: start, to: end, depth: 0 }];
        let last = self.budget.end_of(Steps::EXCEPTION);
        while let Some(stretch @ Stretch { rule, term, from, to, depth }) = pending.pop() {
            let term = self.rules[rule].terms[term].clone();
            self.budget.spend(1 + term.args.len())?;
            match term.head {
                _ if depth > DEEPEST || self.budget.steps() > last => return Err(NOT_REGULAR),
                Head::Letter(letter) => graph.edges[from].push((Some(letter), to)),
                Head::Call(callee) if !deep(|| self.resolve(callee)) => return Err(NOT_REGULAR),
                Head::Call(callee) => {
                    let entry = *entries.entry((callee, to)).or_insert_with(|| {
                        let entry = graph.add_state(false);
                        pending.push(Stretch { rule: callee, term: self.rules[callee].root(), from: entry, to, depth });
                        entry
                    });
                    graph.edges[from].push((None, entry));
                }
                Head::Join => {
                    let mut at = from;
                    for (index, &part) in term.args.iter().enumerate() {
                        let is_last = index + 1 == term.args.len();
                        let next = if is_last { to } else { graph.add_state(false) };
                        pending.push(Stretch {
                            rule,
                            term: part,
                            from: at,
                            to: next,
                            depth: depth + usize::from(!is_last),
                        });
                        at = next;
                    }
                    graph.edges[from].extend(term.args.is_empty().then_some((None, to)));
                }
                Head::Choice | Head::Param(_) => {
                    pending.extend(term.args.iter().map(|&part| Stretch { term: part, ..stretch }))
                }
            }
        }
        Ok(graph.trimmed())
    }
}

/// Calls that nest deeper are taken to be recursive.
const DEEPEST: usize = 200;
