//! A productive scheme, with what every bound needs to know of it.

use crate::base::support::Components;
use crate::languages::scheme::{Rule, RuleId, Sorting};
use crate::solve::model::Productive;

pub(crate) struct Outline {
    pub(crate) scheme: Productive,
    pub(super) size: usize,
    pub(super) sorting: Sorting,
    pub(super) components: Components,
    /// For each rule, the number of parameters up to the last function.
    pub(super) prefixes: Vec<usize>,
    /// For each component, its number of terms, and whether it or one below it is recursive.
    extents: Vec<(usize, bool)>,
    /// For each component, the rules outside it that it calls, that take only trees and that lead to recursion.
    plain_callees: Vec<Vec<RuleId>>,
}

impl Outline {
    pub(crate) fn new(scheme: Productive) -> Self {
        let sorting = Sorting::of(&scheme);
        let prefix = |rule: RuleId| {
            let functions =
                sorting.params(sorting.of_rule(rule)).enumerate().filter(|&(_, sort)| !sorting.is_ground(sort));
            functions.last().map_or(0, |(index, _)| index + 1)
        };
        let mut plain_callees = Vec::new();
        let prefixes: Vec<usize> = scheme.rule_ids().map(prefix).collect();
        let components = scheme.components();
        let mut extents = Vec::<(usize, bool)>::new();
        for group in components.groups() {
            let rules = group.iter().map(|&rule| &scheme.rules[rule as usize]);
            let recurses = |callee: RuleId| extents.get(components.of[callee] as usize).is_none_or(|extent| extent.1);
            let is_plain = |&callee: &RuleId| {
                prefixes[callee] == 0 && extents.get(components.of[callee] as usize).is_some_and(|extent| extent.1)
            };
            plain_callees.push(rules.clone().flat_map(Rule::callees).filter(is_plain).collect());
            extents
                .push((rules.clone().map(|rule| rule.terms.len()).sum(), rules.flat_map(Rule::callees).any(recurses)));
        }
        Self { size: scheme.size(), components, prefixes, extents, plain_callees, sorting, scheme }
    }

    pub(super) fn component_size(&self, rule: RuleId) -> usize {
        self.extents[self.components.of[rule] as usize].0
    }

    pub(super) fn plain_callees(&self, rule: RuleId) -> &[RuleId] {
        &self.plain_callees[self.components.of[rule] as usize]
    }

    pub(super) fn leads_to_recursion(&self, rule: RuleId) -> bool {
        self.extents[self.components.of[rule] as usize].1
    }
}
