//! Cuts a long chain of recursions into stages, so that none carries the closure of all that follows it.
//!
//! A closed tree within a function is the same language at every call. It is replaced by a letter of its own, bounded
//! alone, and substituted at the end. Closure commutes with substituting languages that are not empty, and substitution is
//! monotone, so bounds stay bounds and the closure stays the closure.

use super::outline::Outline;
use crate::model::Productive;
use crate::scheme::{Head, Rule, RuleId, Scheme};

/// A shorter chain of recursions is left whole: a skeleton often absorbs what a stage would have to find exactly.
const LONG_CHAIN: usize = 16;

/// The most recursive components on one path of calls.
fn longest_chain(Outline { scheme, components, .. }: &Outline) -> usize {
    let mut lengths: Vec<usize> = Vec::new();
    for group in components.groups() {
        let callees = group.iter().flat_map(|&rule| scheme.rules[rule as usize].callees());
        let below = callees.filter_map(|callee| lengths.get(components.of[callee] as usize).copied()).max();
        lengths.push(below.unwrap_or(0) + usize::from(components.cyclic[group[0] as usize]));
    }
    lengths.into_iter().max().unwrap_or(0)
}

/// The scheme with one more letter, and one more rule, for each stage. A stage only has the letters of earlier ones.
pub(super) fn staged(outline: &Outline) -> Option<Productive> {
    if longest_chain(outline) < LONG_CHAIN {
        return None;
    }
    let (scheme, components) = (&outline.scheme, &outline.components);
    let (mut alphabet, mut rules, mut stages) = (scheme.alphabet.clone(), Vec::new(), Vec::new());
    for id in components.order.iter().map(|&id| RuleId(id)).filter(|&id| scheme.rules[id].arity > 0) {
        let (rule, mut closed, before) = (&scheme.rules[id], Vec::<bool>::new(), stages.len());
        let is_below = |callee: RuleId| components.of[callee] != components.of[id];
        let changed = rule.map_terms(rule.arity, |body, head, args| {
            let term = &rule.terms[closed.len()];
            let own = match head {
                Head::Call(callee) => is_below(callee),
                _ => !matches!(head, Head::Param(_)),
            };
            closed.push(own && term.args.iter().all(|&arg| closed[arg]));
            let image = body.verbatim(head, args);
            match head {
                Head::Call(callee)
                    if closed[closed.len() - 1]
                        && term.args.len() == scheme.rules[callee].arity
                        && outline.leads_to_recursion(callee) =>
                {
                    stages.push(body.finish(scheme.rules[callee].name.clone(), 0, image));
                    body.leaf(Head::Letter(alphabet.fresh(&format!("stage {}", stages.len()))))
                }
                _ => image,
            }
        });
        rules.extend((stages.len() > before).then_some((id, changed)));
    }
    if stages.is_empty() {
        return None;
    }
    let mut all: Vec<Rule> = scheme.rules.iter().cloned().chain(stages).collect();
    rules.into_iter().for_each(|(id, changed)| all[id] = changed);
    Some(scheme.with_trees_as_leaves(Scheme::new(&alphabet, all)))
}
