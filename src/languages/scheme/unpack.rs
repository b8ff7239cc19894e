//! Passes what a closure has captured in place of the closure, where it is always a closure of the same rule.
//!
//! In `Add x k -> k (Plus x).  Use p -> p e Done.`, suppose that every `p` is `Plus` with one argument. Then
//! `Add x k -> k x.  Use y -> Plus y e Done.` does the same, and `k` now takes a tree where it took a function.
//! Curried functions in continuation-passing style lose several orders in this way.
//!
//! The closures are told apart by their class of [`Sorting`]. Each parameter of that class becomes one parameter for
//! each captured argument, and each use puts the closure together again. So the two schemes rewrite step for step.
//!
//! A closure stays whole if it captures something of a higher order than its own. That might take such a closure as an argument, as
//! `c` does in `M c f -> f (c (M c))`. Unpacked, it would be applied to itself, which no sort allows.

use super::{Args, Head, Rule, RuleId, Scheme, SortId, Sorting};
use crate::base::budget::{Budget, Stop};
use crate::base::support::Map;

/// A rule, and the number of arguments that it has captured.
type Maker = (RuleId, usize);

/// Unpacking one class can make another uniform. This is done at most so many times.
const ROUNDS: usize = 8;
/// A closure with more arguments than this stays whole.
const CAPTURED: usize = 4;

impl Scheme {
    /// A scheme of lower order with the same trees, if unpacking gives one.
    pub(crate) fn unpacked(&self, budget: &Budget) -> Result<Option<Self>, Stop> {
        let mut latest: Option<Self> = None;
        for _ in 0..ROUNDS {
            let scheme = latest.as_ref().unwrap_or(self);
            budget.spend(3 * scheme.size())?;
            let sorting = Sorting::of(scheme);
            let makers = uniform_classes(scheme, &sorting);
            if makers.is_empty() {
                break;
            }
            let rules = scheme.rule_ids().map(|id| unpacked_rule(scheme, id, &sorting, &makers)).collect();
            latest = Some(Self::new(&self.alphabet, rules));
        }
        latest.filter(|scheme| scheme.order() < self.order()).map(|scheme| scheme.simplified(budget)).transpose()
    }
}

/// The classes of functions on functions that have one maker, and whose closures capture none of such a class or of a higher order.
fn uniform_classes(scheme: &Scheme, sorting: &Sorting) -> Map<SortId, Maker> {
    let mut makers: Map<SortId, Option<Maker>> = Map::default();
    for (id, rule) in scheme.rule_ids().zip(&scheme.rules) {
        let positions = sorting.positions_of_rule(id);
        for term in &rule.terms {
            for (&arg, class) in term.args.iter().zip(sorting.params(sorting.of_head(term.head, &positions))) {
                let arg = &rule.terms[arg];
                let maker = match arg.head {
                    Head::Param(_) if arg.args.is_empty() => continue,
                    Head::Call(callee) if arg.args.len() <= CAPTURED => Some((callee, arg.args.len())),
                    _ => None,
                };
                makers.entry(class).and_modify(|known| *known = known.filter(|_| *known == maker)).or_insert(maker);
            }
        }
    }
    makers.retain(|&class, maker| maker.is_some() && sorting.order(class) >= 2);
    let is_plain = |&(class, (rule, count)): &(SortId, Maker)| {
        let mut captured = sorting.params(sorting.of_rule(rule)).take(count);
        captured.all(|held| !makers.contains_key(&held) && sorting.order(held) <= sorting.order(class))
    };
    makers.iter().filter_map(|(&class, &maker)| Some((class, maker?))).filter(is_plain).collect()
}

fn unpacked_rule(scheme: &Scheme, id: RuleId, sorting: &Sorting, makers: &Map<SortId, Maker>) -> Rule {
    let rule = &scheme.rules[id];
    let positions = sorting.positions_of_rule(id);
    let maker_of = |index: usize| makers.get(&sorting.param(positions[index]));
    // The first new parameter of each old one.
    let mut offsets = vec![0];
    (0..rule.arity).for_each(|index| offsets.push(offsets[index] + maker_of(index).map_or(1, |maker| maker.1)));
    rule.map_terms(offsets[rule.arity], |body, head, args| {
        let mut classes = sorting.params(sorting.of_head(head, &positions));
        let mut parts = Args::new();
        for arg in args {
            // An argument of such a class has been written as its maker with what that captures.
            if classes.next().is_some_and(|class| makers.contains_key(&class)) {
                parts.extend_from_slice(&body.term(arg).args);
            } else {
                parts.push(arg);
            }
        }
        let Head::Param(index) = head else { return body.add(head, parts) };
        let first = offsets[index as usize];
        let end = offsets[index as usize + 1];
        match maker_of(index as usize) {
            Some(&(maker, _)) => {
                let captured = body.params(first..end);
                body.add(Head::Call(maker), captured.into_iter().chain(parts))
            }
            None => body.add(Head::Param(first as u32), parts),
        }
    })
}
