//! Flow analysis (0-CFA): which partly applied nonterminals each parameter can be bound to.
//!
//! In `S -> F (G e).  F h -> h e.  G x y -> node x y.`, the parameter `h` can be `G` with one argument. So the call `h e` gives
//! `G` its second.
//!
//! The sets are the least ones closed under calls, so they include every binding of every derivation.

use super::{Head, Rule, RuleId, Scheme, TermId};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Set};

/// A nonterminal, and the number of arguments that it has been given.
pub(crate) type Partial = (RuleId, u32);

pub(crate) struct Flow {
    /// The first vertex of each rule. Its parameters come first, then its terms.
    offsets: Vec<usize>,
    values: Vec<Vec<Partial>>,
}

struct Solver<'a> {
    scheme: &'a Scheme,
    flow: Flow,
    known: Set<(u32, Partial)>,
    /// The parameters that each vertex is passed to.
    edges: Vec<Interner<u32>>,
    pending: Vec<(usize, Partial)>,
}

impl Flow {
    pub(crate) fn of(scheme: &Scheme, budget: &Budget) -> Result<Self, Stop> {
        let mut offsets = vec![0];
        for rule in &scheme.rules {
            offsets.push(offsets[offsets.len() - 1] + rule.arity + rule.terms.len());
        }
        let vertices = offsets[scheme.rules.len()];
        let flow = Self { offsets, values: vec![Vec::new(); vertices] };
        let mut solver = Solver { scheme, flow, known: Set::default(), edges: Vec::new(), pending: Vec::new() };
        solver.edges.resize_with(vertices, Interner::default);
        let mut applications: Vec<Vec<(RuleId, TermId)>> = vec![Vec::new(); vertices];
        for (id, rule) in scheme.rule_ids().zip(&scheme.rules) {
            budget.spend(rule.terms.len())?;
            for (at, term) in rule.terms.iter().enumerate() {
                match term.head {
                    Head::Call(callee) => solver.apply(id, TermId::new(at), (callee, 0)),
                    Head::Param(_) if term.args.is_empty() => {}
                    Head::Param(index) => {
                        applications[solver.flow.offsets[id] + index as usize].push((id, TermId::new(at)))
                    }
                    _ => {}
                }
            }
        }
        while let Some((vertex, partial)) = solver.pending.pop() {
            budget.spend(1 + solver.edges[vertex].len() + applications[vertex].len())?;
            for at in 0..solver.edges[vertex].len() {
                solver.add(solver.edges[vertex][at] as usize, partial);
            }
            applications[vertex].iter().for_each(|&(rule, term)| solver.apply(rule, term, partial));
        }
        Ok(solver.flow)
    }

    /// What a parameter can be bound to.
    pub(crate) fn of_param(&self, rule: RuleId, index: u32) -> &[Partial] {
        &self.values[self.offsets[rule] + index as usize]
    }

    /// The rules that the first parameter of `rule` may be, or may hand its last arguments on to.
    pub(super) fn returned(&self, rule: RuleId, scheme: &Scheme) -> Interner<RuleId> {
        let mut found: Interner<RuleId> = self.of_param(rule, 0).iter().map(|partial| partial.0).collect();
        let mut next = 0;
        while let Some(&id) = found.get_index(next) {
            let Rule { terms, arity, .. } = &scheme.rules[id];
            let is_last = |arg: &TermId| terms[*arg].head == Head::Param(*arity as u32 - 1);
            for term in terms.iter().filter(|term| *arity > 0 && term.args.last().is_some_and(is_last)) {
                match term.head {
                    Head::Call(callee) => found.extend([callee]),
                    Head::Param(index) => found.extend(self.of_param(id, index).iter().map(|partial| partial.0)),
                    _ => {}
                }
            }
            next += 1;
        }
        found
    }
}

impl Solver<'_> {
    fn vertex(&self, rule: RuleId, id: TermId) -> usize {
        let term = &self.scheme.rules[rule].terms[id];
        match term.head {
            Head::Param(index) if term.args.is_empty() => self.flow.offsets[rule] + index as usize,
            _ => self.flow.offsets[rule] + self.scheme.rules[rule].arity + id.index(),
        }
    }

    fn add(&mut self, vertex: usize, partial: Partial) {
        if self.known.insert((vertex as u32, partial)) {
            self.flow.values[vertex].push(partial);
            self.pending.push((vertex, partial));
        }
    }

    /// The head of a term is bound to `partial`.
    fn apply(&mut self, rule: RuleId, id: TermId, (callee, given): Partial) {
        let terms = &self.scheme.rules[rule].terms;
        for (at, &arg) in terms[id].args.iter().enumerate() {
            let from = self.vertex(rule, arg);
            let to = self.flow.offsets[callee] + given as usize + at;
            let ground = match terms[arg].head {
                Head::Param(_) => false,
                Head::Call(inner) => self.scheme.rules[inner].arity == terms[arg].args.len(),
                _ => true,
            };
            if !ground && self.edges[from].insert(to as u32) {
                for at in 0..self.flow.values[from].len() {
                    self.add(to, self.flow.values[from][at]);
                }
            }
        }
        let given = given as usize + terms[id].args.len();
        if given < self.scheme.rules[callee].arity {
            self.add(self.vertex(rule, id), (callee, given as u32));
        }
    }
}
