//! Exceptions `A - B` in a grammar. Where both sides are regular, the difference is written out as an automaton.
//!
//! So `[a-c]+ - 'ab'` becomes one rule for each state of the automaton that accepts those words but `ab`.

use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::{Interner, Map, deep};
use crate::languages::regular::{Alphabet, Graph, Subsets};
use crate::languages::scheme::{Fit, Grammar, Head, Rule, RuleId, Scheme};

/// A rule that stands for its left side, until the right one is taken from that.
#[derive(Clone, Copy)]
enum Status {
    Open(RuleId),
    /// It is being worked on, or is too large. An exception that uses it cannot be exact.
    Inexact,
}

struct Exceptions<'a> {
    rules: &'a mut Vec<Rule>,
    alphabet: &'a Alphabet,
    statuses: Map<RuleId, Status>,
    budget: &'a Budget,
}

const NOT_REGULAR: Stop = Stop::TooLarge("an exception is not regular");

/// Each pair is a rule, and the rule whose words it is to lose. Says of each whether it has lost them.
pub(super) fn resolve_all(
    rules: &mut Vec<Rule>,
    alphabet: &Alphabet,
    pairs: &[(RuleId, RuleId)],
    budget: &Budget,
) -> Result<Vec<bool>, Stop> {
    let statuses = pairs.iter().map(|&(rule, excluded)| (rule, Status::Open(excluded))).collect();
    let mut exceptions = Exceptions { rules, alphabet, statuses, budget };
    let each = || Ok(pairs.iter().map(|&(rule, _)| exceptions.resolve(rule)).collect());
    let are_exact = budget.once(Steps::ALL_EXCEPTIONS, each)?.expect("the closure does not fail");
    // An exception is ignored for want of its allowance, but never because of the caller's limits.
    budget.check().map(|()| are_exact)
}

impl Exceptions<'_> {
    /// Rewrites the rule if it is an exception, and says whether it is now exact.
    fn resolve(&mut self, rule: RuleId) -> bool {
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
        let left = self.graph(rule)?;
        let right = self.graph(excluded)?;
        let letters = self.alphabet.len();
        let budget = self.budget;
        let automaton = |graph: Graph| Subsets::of_graph(graph, budget)?.automaton(letters, budget);
        let difference =
            budget.once(Steps::EXCEPTION, || automaton(left)?.combine(&automaton(right)?, |a, b| a && !b, budget))?;
        let name = self.rules[rule].name.clone();
        let first = self.rules.len();
        self.rules.extend(Rule::of_automaton(&name, &difference.ok_or(Stop::Steps)?.to_nfa(), first));
        self.rules[rule] = Rule::build(name, 0, |body, _| body.leaf(Head::Call(RuleId::new(first))));
        Ok(())
    }

    /// The automaton of a rule that is regular by its form, once the exceptions within it are resolved.
    fn graph(&mut self, root: RuleId) -> Result<Graph, Stop> {
        let mut used = Interner::from_iter([root]);
        let mut rules = Vec::new();
        while let Some(&id) = used.get_index(rules.len()) {
            if id != root && !deep(|| self.resolve(id)) {
                return Err(NOT_REGULAR);
            }
            self.budget.spend(self.rules[id].terms.len())?;
            rules.push(self.rules[id].map_terms(0, |body, head, args| match head {
                Head::Call(callee) => body.leaf(Head::Call(RuleId::new(used.insert_full(callee).0))),
                _ => body.add(head, args),
            }));
        }
        let grammar = Grammar::new(Scheme::new(self.alphabet, rules));
        // `A` may use `A - B` itself, whose words are not known yet.
        let is_circular = self.statuses.contains_key(&root) && grammar.components().cyclic[Scheme::START];
        let graph = self.budget.once(Steps::EXCEPTION, || grammar.automaton(Fit::Exact, self.budget))?;
        graph.flatten().filter(|_| !is_circular).ok_or(NOT_REGULAR)
    }
}
