//! Inlines rules that are small and not recursive, or are named at one place only, at calls with all their arguments.
//!
//! With `Two f x -> f (f x)`, the call `Two a e` becomes `a (a e)`.
//!
//! Arguments are passed unevaluated, so substituting them is exactly what the call would do.

use super::{Head, Rule, RuleId, Scheme};
use crate::base::budget::{Budget, Stop};

/// A rule is small if at most this many of its terms are more than a bare parameter.
const SMALL: usize = 3;

/// A rule with parameters that is named once is inlined if it has at most this many terms.
const MOVABLE: usize = 256;

/// The same holds only if none of its silent nodes has more arguments than this. Inlining can double those at each rule of a chain.
const WIDEST: usize = 64;

fn is_small(rule: &Rule) -> bool {
    let mut real = rule.terms.iter().filter(|term| !(matches!(term.head, Head::Param(_)) && term.args.is_empty()));
    real.clone().all(|term| term.args.len() <= 2 * SMALL + rule.arity) && real.nth(SMALL).is_none()
}

fn is_wide(rule: &Rule) -> bool {
    rule.terms.iter().any(|term| term.head == Head::Join && term.args.len() > WIDEST)
}

impl Scheme {
    pub(super) fn inlined(&self, budget: &Budget) -> Result<Option<Self>, Stop> {
        let components = self.components();
        let mut rewritten: Vec<Option<Rule>> = vec![None; self.rules.len()];
        let mut inlinable = vec![false; self.rules.len()];
        let mut mentions = vec![0usize; self.rules.len()];
        self.rules.iter().flat_map(Rule::callees).for_each(|callee| mentions[callee] += 1);
        for &id in &components.order {
            let id = RuleId(id);
            let rule = &self.rules[id];
            let target = |head: Head, args: usize| match head {
                Head::Call(callee) if inlinable[callee] && args == self.rules[callee].arity => {
                    Some(rewritten[callee].as_ref().unwrap_or(&self.rules[callee]))
                }
                _ => None,
            };
            if rule.terms.iter().any(|term| target(term.head, term.args.len()).is_some()) {
                budget.look()?;
                rewritten[id] = Some(rule.map_terms(rule.arity, |body, head, args| match target(head, args.len()) {
                    None => body.add(head, args),
                    Some(callee) => callee.copy_into(body, |body, head, more| match head {
                        Head::Param(index) => body.apply(args[index as usize], &more),
                        _ => body.add(head, more),
                    }),
                }));
                // A rule that was named here alone is dead now. Its old body will do, so a long chain is held only once.
                for term in &rule.terms {
                    if let Head::Call(callee) = term.head
                        && inlinable[callee]
                        && mentions[callee] == 1
                        && term.args.len() == self.rules[callee].arity
                    {
                        rewritten[callee] = None;
                    }
                }
            }
            let rule = rewritten[id].as_ref().unwrap_or(rule);
            let movable = mentions[id] == 1 && rule.arity > 0 && rule.terms.len() <= MOVABLE && !is_wide(rule);
            inlinable[id] = movable || !components.cyclic[id] && is_small(rule);
        }
        Ok(rewritten.iter().any(Option::is_some).then(|| {
            let rules = rewritten.into_iter().zip(&self.rules).map(|(new, old)| new.unwrap_or_else(|| old.clone()));
            Self::new(&self.alphabet, rules.collect())
        }))
    }
}
