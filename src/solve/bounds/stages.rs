//! Cuts a long chain of recursions into stages, so that none carries the closure of all that follows it.
//!
//! In `F x -> a (F x) | node G x`, the tree `G` is the same at every call. `F` is solved with a new letter in its place.
//!
//! A closed tree within a function is the same language at every call. It is replaced by a letter of its own, solved
//! alone, and substituted at the end. Closure commutes with substituting languages that are not empty, so that is exact.

use std::rc::Rc;

use super::outline::Outline;
use super::values::Values;
use crate::base::budget::{Budget, Stop};
use crate::languages::regular::{Dag, Letter, NodeId};
use crate::languages::scheme::{Head, Rule, RuleId, Scheme};
use crate::solve::model::Productive;

/// A shorter chain of recursions is quicker whole.
const LONG_CHAIN: usize = 16;

/// The closure, if there is a long chain and each stage is found exactly.
pub(super) fn closure(whole: &Outline, dag: &mut Dag, budget: &Budget) -> Result<Option<NodeId>, Stop> {
    budget.spend(whole.size)?;
    if longest_chain(whole) < LONG_CHAIN { Ok(None) } else { in_stages(whole, dag, budget) }
}

pub(super) fn in_stages(whole: &Outline, dag: &mut Dag, budget: &Budget) -> Result<Option<NodeId>, Stop> {
    let Some(scheme) = staged(whole) else { return Ok(None) };
    let first = Letter::new(whole.scheme.alphabet.len());
    let stages = scheme.rule_ids().skip(whole.scheme.rules.len());
    let mut values = Values::new(Rc::new(Outline::new(scheme)), budget);
    let mut closures = Vec::new();
    // A stage uses only the letters of earlier ones, whose closures are known by then.
    for rule in stages.chain([Scheme::START]) {
        let Some(of_stage) = values.summary(rule, &[])?.exact() else { return Ok(None) };
        let closure = values.dag.substitute(of_stage, first, &closures, budget)?;
        if !values.dag.is_writable(closure) {
            return Ok(None);
        }
        closures.push(closure);
    }
    Ok(closures.pop().map(|closure| dag.import(&values.dag, closure)))
}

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
fn staged(outline: &Outline) -> Option<Productive> {
    let scheme = &outline.scheme;
    let components = &outline.components;
    let mut alphabet = scheme.alphabet.clone();
    let mut rules = Vec::new();
    let mut stages = Vec::new();
    for id in components.order.iter().map(|&id| RuleId(id)).filter(|&id| scheme.rules[id].arity > 0) {
        let rule = &scheme.rules[id];
        let mut closed = Vec::<bool>::new();
        let before = stages.len();
        let is_below = |callee: RuleId| components.of[callee] != components.of[id];
        let changed = rule.map_terms(rule.arity, |body, head, args| {
            let term = &rule.terms[closed.len()];
            let has_closed_head = match head {
                Head::Call(callee) => is_below(callee),
                _ => !matches!(head, Head::Param(_)),
            };
            closed.push(has_closed_head && term.args.iter().all(|&arg| closed[arg]));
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
    Some(Productive::with_trees_as_leaves(Scheme::new(&alphabet, all)))
}
