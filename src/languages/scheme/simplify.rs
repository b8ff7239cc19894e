//! Simplification: every step keeps the generated trees, up to regrouping silent nodes, and is linear in the scheme.
//!
//! In `S -> F e b.  F x g -> G x.  G x -> a x.`, the parameter `g` is never used and both rules are small. What is left is
//! `S -> a e`.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Args, Head, RuleId, Scheme, Sorting, Term, TermId};
use crate::base::budget::{Budget, Stop};
use crate::base::support::Map;

/// Each step can enable the others. After this many rounds the rest is not worth its time.
const ROUNDS: usize = 4;

/// A step gives `None` if it finds nothing to change.
type Step = fn(&Scheme, &Budget) -> Result<Option<Scheme>, Stop>;

const STEPS: [Step; 3] =
    [|scheme, _| Ok(scheme.without_unused_parameters()), Scheme::inlined, |scheme, _| Ok(scheme.merged())];

impl Scheme {
    /// Drops what cannot finish or is never used, inlines small rules and merges equal ones.
    pub(crate) fn simplified(&self, budget: &Budget) -> Result<Self, Stop> {
        budget.pass("simplify", self.size(), || {
            // Fusion, specialisation and products all hand their results to this pass.
            Sorting::debug_check(self);
            let mut scheme = self.trimmed();
            for _ in 0..ROUNDS {
                let before = scheme.size();
                for step in STEPS {
                    budget.spend(scheme.size())?;
                    if let Some(next) = step(&scheme, budget)? {
                        budget.look()?;
                        Sorting::debug_check(&next);
                        scheme = next.trimmed();
                    }
                }
                if 8 * scheme.size() > 7 * before {
                    break;
                }
            }
            Ok(scheme)
        })
    }

    /// Drops the rules that are never called, and those that cannot finish whatever their arguments are.
    pub(crate) fn trimmed(&self) -> Self {
        let finishes = self.finishing(false);
        if !finishes[Self::START] {
            return Self::empty(&self.alphabet);
        }
        let mut numbers: Vec<Option<RuleId>> = vec![None; self.rules.len()];
        let mut order = vec![Self::START];
        numbers[Self::START] = Some(Self::START);
        let mut rules = Vec::new();
        while let Some(&id) = order.get(rules.len()) {
            let old = &self.rules[id];
            let mut rule = if old.callees().all(|callee| finishes[callee]) {
                old.clone()
            } else {
                old.map_terms(old.arity, |body, head, args| match head {
                    Head::Call(callee) if !finishes[callee] => body.nothing(),
                    _ => body.add(head, args),
                })
            };
            for term in &mut rule.terms {
                if let Head::Call(callee) = &mut term.head {
                    *callee = *numbers[*callee].get_or_insert_with(|| {
                        order.push(*callee);
                        RuleId::new(order.len() - 1)
                    });
                }
            }
            rules.push(rule);
        }
        Self::new(&self.alphabet, rules)
    }

    /// Whether every term of every derivation can finish, for a plain reason: each rule has an alternative that
    /// names only earlier rules. Those alternatives form a scheme without recursion, whose terms all have normal forms.
    pub(crate) fn is_plainly_productive(&self) -> bool {
        let rules = self.rules.iter().zip(self.finishing(true)).zip(self.reachable());
        rules
            .filter(|(_, reached)| *reached)
            .all(|((rule, finishes), _)| finishes && !rule.terms.iter().any(Term::is_nothing))
    }

    /// For each rule, whether the start leads to it.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        self.reached_from(Vec::new())
    }

    /// For each rule, whether the start or one of the given rules leads to it.
    pub(crate) fn reached_from(&self, mut stack: Vec<RuleId>) -> Vec<bool> {
        let mut reached = vec![false; self.rules.len()];
        stack.push(Self::START);
        while let Some(rule) = stack.pop() {
            if !std::mem::replace(&mut reached[rule], true) {
                stack.extend(self.rules[rule].callees());
            }
        }
        reached
    }

    /// The same argument, for the start alone.
    pub(crate) fn plainly_has_a_tree(&self) -> bool {
        self.finishing(true)[Self::START]
    }

    /// The least set of rules whose body finishes, given that a choice needs one argument, a tree node needs all, and
    /// a call needs its rule. Calls and parameters also need their arguments if `strict`.
    pub(crate) fn finishing(&self, strict: bool) -> Vec<bool> {
        // Vertex i < n is rule i; the terms follow.
        let mut missing: Vec<u32> = vec![1; self.rules.len()];
        let mut edges: Vec<(u32, u32)> = Vec::new();
        for (index, rule) in self.rules.iter().enumerate() {
            let first = missing.len() as u32;
            for term in &rule.terms {
                let vertex = missing.len() as u32;
                let before = edges.len();
                if let Head::Call(callee) = term.head {
                    edges.push((callee.0, vertex));
                }
                if strict || !matches!(term.head, Head::Call(_) | Head::Param(_)) {
                    edges.extend(term.args.iter().map(|arg| (first + arg.0, vertex)));
                }
                missing.push(if term.head == Head::Choice { 1 } else { (edges.len() - before) as u32 });
            }
            edges.push((first + rule.root().0, index as u32));
        }
        const END: u32 = u32::MAX;
        let mut first_edge = vec![END; missing.len()];
        for (index, edge) in edges.iter_mut().enumerate() {
            edge.0 = std::mem::replace(&mut first_edge[edge.0 as usize], index as u32);
        }
        let mut ready: Vec<usize> = (0..missing.len()).filter(|&vertex| missing[vertex] == 0).collect();
        while let Some(vertex) = ready.pop() {
            let mut edge = first_edge[vertex];
            while let Some(&(next, user)) = edges.get(edge as usize) {
                if missing[user as usize] == 1 {
                    ready.push(user as usize);
                }
                missing[user as usize] = missing[user as usize].saturating_sub(1);
                edge = next;
            }
        }
        missing[..self.rules.len()].iter().map(|&count| count == 0).collect()
    }

    /// Redirects calls from a rule to an equal one, or to the rule that it only passes its parameters to.
    fn merged(&self) -> Option<Self> {
        const ITSELF: Head = Head::Call(RuleId(u32::MAX));
        let mut targets: Vec<RuleId> = self.rule_ids().collect();
        let mut by_hash: Map<u64, RuleId> = Map::default();
        for id in self.components().order.into_iter().map(RuleId).filter(|&id| id != Self::START) {
            let shape = |id: RuleId| {
                let head = |head: Head| match head {
                    Head::Call(callee) if targets[callee] == id => ITSELF,
                    Head::Call(callee) => Head::Call(targets[callee]),
                    _ => head,
                };
                (
                    self.rules[id].arity,
                    self.rules[id].terms.iter().map(|term| (head(term.head), &term.args[..])).collect::<Vec<_>>(),
                )
            };
            let target = match self.alias(id) {
                Some(target) => targets[target],
                // Equal bodies have equal sorts only if no sort is left to the callers to fix.
                None if self.rules[id].arity > 0 && !self.has_ground_parameters_only(id) => id,
                None => {
                    let rule_shape = shape(id);
                    let twin = *by_hash.entry(FxBuildHasher.hash_one(&rule_shape)).or_insert(id);
                    if twin == id || shape(twin) == rule_shape { twin } else { id }
                }
            };
            targets[id] = target;
        }
        self.rule_ids().any(|id| targets[id] != id).then(|| {
            self.map_terms(|body, head, args| match head {
                Head::Call(callee) => body.add(Head::Call(targets[callee]), args),
                _ => body.add(head, args),
            })
        })
    }

    /// Whether the body alone shows that each parameter is a tree.
    fn has_ground_parameters_only(&self, id: RuleId) -> bool {
        let rule = &self.rules[id];
        let below_nodes = rule.terms.iter().filter(|term| !matches!(term.head, Head::Call(_) | Head::Param(_)));
        let mut ground = vec![false; rule.arity];
        for place in below_nodes.flat_map(|term| term.args.iter().copied()).chain([rule.root()]) {
            if let (Head::Param(index), []) = (rule.terms[place].head, &rule.terms[place].args[..]) {
                ground[index as usize] = true;
            }
        }
        ground.into_iter().all(|known| known)
    }

    fn alias(&self, id: RuleId) -> Option<RuleId> {
        let rule = &self.rules[id];
        let root = &rule.terms[rule.root()];
        let is_param = |(index, &arg): (usize, &TermId)| {
            rule.terms[arg].head == Head::Param(index as u32) && rule.terms[arg].args == Args::new()
        };
        match root.head {
            Head::Call(target) if root.args.len() == rule.arity && root.args.iter().enumerate().all(is_param) => {
                Some(target)
            }
            _ => None,
        }
    }
}
