//! Drops the parameters that no derivation reaches.
//!
//! In `S -> F e c.  F x y -> x | F (a x) (b y).`, the parameter `y` is only passed on to itself. So `F` loses it, and
//! `b` and `c` go too.
//!
//! A position (see [`Sorting`]) is live if some function of its class uses that parameter outside of dead arguments.
//! Dropping a dead position from every rule and call of the class keeps the scheme well sorted.

use super::{Head, RuleId, Scheme, SortId, Sorting, TermId};

impl Scheme {
    pub(crate) fn without_unused_parameters(&self) -> Option<Self> {
        if self.is_grammar() {
            return None;
        }
        let sorting = Sorting::of(self);
        let positions_of: Vec<Vec<SortId>> = self.rule_ids().map(|rule| sorting.positions_of_rule(rule)).collect();
        let mut live = vec![false; sorting.len()];
        let mut waiting: Vec<Vec<(RuleId, TermId)>> = vec![Vec::new(); sorting.len()];
        let mut seen: Vec<Vec<bool>> = self.rules.iter().map(|rule| vec![false; rule.terms.len()]).collect();
        let mut stack: Vec<(RuleId, TermId)> = self.rule_ids().map(|id| (id, self.rules[id].root())).collect();
        while let Some((rule, id)) = stack.pop() {
            if std::mem::replace(&mut seen[rule][id], true) {
                continue;
            }
            let term = &self.rules[rule].terms[id];
            if let Head::Param(index) = term.head {
                let position = positions_of[rule][index as usize];
                live[position] = true;
                stack.append(&mut waiting[position]);
            }
            let mut positions = sorting.positions(sorting.of_head(term.head, &positions_of[rule]));
            for &arg in &term.args {
                match positions.next() {
                    Some(position) if !live[position] => waiting[position].push((rule, arg)),
                    _ => stack.push((rule, arg)),
                }
            }
        }
        if positions_of.iter().flatten().all(|&position| live[position]) {
            return None;
        }
        let rules = self.rules.iter().zip(&positions_of).map(|(rule, positions_of)| {
            let mut arity = 0;
            let mut numbers: Vec<u32> = Vec::new();
            for &position in positions_of {
                numbers.push(arity);
                arity += u32::from(live[position]);
            }
            rule.map_terms(arity as usize, |body, head, mut args| {
                let mut positions = sorting.positions(sorting.of_head(head, positions_of));
                args.retain(|_| positions.next().is_none_or(|position| live[position]));
                body.add(if let Head::Param(index) = head { Head::Param(numbers[index as usize]) } else { head }, args)
            })
        });
        Some(Self::new(&self.alphabet, rules.collect()))
    }
}
