//! Schemes in which every derivation can be finished.
//!
//! `S -> a e | b L.  L -> c L.` is not productive, since `L` never finishes. `S -> a e.` has the same trees, and is.

use std::ops::Deref;

use super::{Plain, saturate};
use crate::base::budget::{Budget, Stop};
use crate::languages::machine::Machine;
use crate::languages::scheme::{Body, Head, Rule, RuleId, Scheme, Sorting};

/// A scheme in which every term that a derivation reaches can finish, or else the scheme without a tree.
#[derive(Clone, Debug)]
pub(crate) struct Productive(Scheme);

impl Productive {
    /// A scheme with the same trees.
    pub(crate) fn of(scheme: &Scheme, budget: &Budget) -> Result<Self, Stop> {
        budget.spend(scheme.size())?;
        let simple = if scheme.is_grammar() { scheme.trimmed() } else { scheme.simplified(budget)? };
        budget.look()?;
        Self::plainly(simple).or_else(|scheme| Self::specialized(&scheme, budget))
    }

    /// The scheme itself, if its text shows that it is productive.
    pub(crate) fn plainly(scheme: Scheme) -> Result<Self, Scheme> {
        if scheme.is_nothing() || scheme.is_plainly_productive() { Ok(Self(scheme)) } else { Err(scheme) }
    }

    /// A productive scheme after some closed trees were replaced by leaves, which keeps it productive.
    pub(crate) fn with_trees_as_leaves(changed: Scheme) -> Self {
        Self(changed)
    }

    /// A scheme in which every call may also be cut to a silent leaf. It has every tree of the given one.
    pub(crate) fn above(scheme: &Scheme) -> Self {
        let sorting = Sorting::of(scheme);
        let mut leaves = Vec::new();
        let mut rules: Vec<Rule> = Vec::new();
        for (id, rule) in scheme.rule_ids().zip(&scheme.rules) {
            let param_positions = sorting.positions_of_rule(id);
            let mut body = Body::default();
            let root = rule.copy_into(&mut body, |body, head, mut args| {
                let mut sorts = sorting.params(sorting.of_head(head, &param_positions));
                for arg in &mut args {
                    let arity = sorts.next().map_or(0, |sort| sorting.arity(sort));
                    if body.term(*arg).is_nothing() {
                        leaves.push(Rule::build("Cut", arity, |body, _| body.leaf(Head::Join)));
                        *arg = body.leaf(Head::Call(RuleId::new(scheme.rules.len() + leaves.len() - 1)));
                    }
                }
                body.add(head, args)
            });
            let cut = body.leaf(Head::Join);
            let root = body.add(Head::Choice, [root, cut]);
            rules.push(body.finish(rule.name.clone(), rule.arity, root));
        }
        rules.append(&mut leaves);
        Self(Scheme::new(&scheme.alphabet, rules))
    }

    /// A scheme with the same trees, and with finite data such as Booleans evaluated away.
    pub(crate) fn specialized(scheme: &Scheme, budget: &Budget) -> Result<Self, Stop> {
        Self::through(scheme, &Machine::identity(scheme), budget)
    }

    /// The machine's outputs on the generated trees, as a scheme of at most the same order.
    pub(crate) fn through(scheme: &Scheme, machine: &Machine, budget: &Budget) -> Result<Self, Stop> {
        let model = saturate(scheme, machine, &mut Plain::to_the_end(), budget)?;
        budget.pass("specialize", scheme.size(), || model.specialize(budget))?.simplified(budget).map(Self)
    }
}

impl Deref for Productive {
    type Target = Scheme;

    fn deref(&self) -> &Scheme {
        &self.0
    }
}

impl From<Productive> for Scheme {
    fn from(productive: Productive) -> Self {
        productive.0
    }
}
