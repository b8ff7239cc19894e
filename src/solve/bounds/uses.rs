//! The tree parameters that every function of a class really uses.
//!
//! Suppose that the only functions passed as `g` are `A x -> a x` and `B x -> x | b e`. Then `g y` includes `y`,
//! whichever of them `g` is.
//!
//! A position is *sure* if each function there gives at least its argument at that position, whenever its other
//! arguments keep the same promise for their own sure positions. Comparing functions only on such arguments is enough,
//! because no others occur, and it lets a comparison see through a function that it knows nothing else about.
//!
//! A rule keeps the promise if its body reaches the parameter through choices, nodes and promised arguments. For
//! parameters the promise is assumed, so the sure positions are a greatest fixpoint. For calls it must have been shown
//! first, and a function argument must not name the rule's own component, so the argument is not circular.

use crate::base::budget::{Budget, Stop};
use crate::base::support::{Components, Map};
use crate::languages::scheme::{Head, RuleId, Scheme, SortId, Sorting, TermId};

/// For each parameter position, whether it is sure.
pub(super) fn sure_positions(
    scheme: &Scheme,
    sorting: &Sorting,
    components: &Components,
    budget: &Budget,
) -> Result<Vec<bool>, Stop> {
    let mut sure: Vec<bool> =
        (0..sorting.len()).map(|position| sorting.is_ground(sorting.param(SortId::new(position)))).collect();
    let opaque: Vec<Vec<bool>> =
        scheme.rule_ids().map(|rule| passes_own_component(scheme, sorting, components, rule)).collect();
    let positions_of: Vec<Vec<SortId>> = scheme.rule_ids().map(|rule| sorting.positions_of_rule(rule)).collect();
    loop {
        budget.spend(3 * scheme.size())?;
        let mut used: Vec<Vec<bool>> = scheme.rules.iter().map(|rule| vec![false; rule.arity]).collect();
        let mut seen: Vec<Vec<bool>> = scheme.rules.iter().map(|rule| vec![false; rule.terms.len()]).collect();
        let mut waiting: Map<(RuleId, usize), Vec<(RuleId, TermId)>> = Map::default();
        let mut stack: Vec<(RuleId, TermId)> =
            scheme.rule_ids().map(|rule| (rule, scheme.rules[rule].root())).collect();
        while let Some((rule, id)) = stack.pop() {
            let term = &scheme.rules[rule].terms[id];
            if std::mem::replace(&mut seen[rule][id], true) || opaque[rule][id] {
                continue;
            }
            if let (Head::Param(index), true) = (term.head, term.args.is_empty()) {
                used[rule][index as usize] = true;
                stack.extend(waiting.remove(&(rule, index as usize)).unwrap_or_default());
            }
            let mut positions = sorting.positions(sorting.of_head(term.head, &positions_of[rule]));
            for (index, &arg) in term.args.iter().enumerate() {
                match (term.head, positions.next()) {
                    (Head::Call(callee), _) if !used[callee][index] => {
                        waiting.entry((callee, index)).or_default().push((rule, arg))
                    }
                    (Head::Param(_), Some(position)) if !sure[position] => {}
                    _ => stack.push((rule, arg)),
                }
            }
        }
        let broken = positions_of.iter().flatten().zip(used.iter().flatten()).filter(|&(_, &used)| !used);
        if broken.filter(|&(&position, _)| std::mem::take(&mut sure[position])).count() == 0 {
            return Ok(sure);
        }
    }
}

/// For each term of a rule, whether it has a function argument that names the rule's own component.
fn passes_own_component(scheme: &Scheme, sorting: &Sorting, components: &Components, rule: RuleId) -> Vec<bool> {
    let terms = &scheme.rules[rule].terms;
    let sorts = sorting.of_terms(scheme, rule);
    let mut names_component: Vec<bool> = Vec::new();
    for term in terms {
        let itself = matches!(term.head, Head::Call(callee) if components.of[callee] == components.of[rule]);
        names_component.push(itself || term.args.iter().any(|&arg| names_component[arg]));
    }
    terms
        .iter()
        .map(|term| term.args.iter().any(|&arg| names_component[arg] && !sorting.is_ground(sorts[arg])))
        .collect()
}
