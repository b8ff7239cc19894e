//! The productions of an indexed grammar, grouped by the nonterminal and the index that they pop.
//!
//! The empty stack is an index of its own, the [`BOTTOM`]. `A[] -> …` pops that, and gives its right side a new one. A
//! rule for the whole stack `f` pops f, and goes on at a helper that pops the bottom.

use super::{Production, Symbol};
use crate::base::support::OrderedMap;

/// No text can write this index.
pub(super) const BOTTOM: &str = "";

/// A nonterminal, or with an index the helper that goes on once that nonterminal has popped it.
pub(super) type Name<'t> = (&'t str, Option<&'t str>);
/// A rule of the scheme: what a name derives, or with an index what it derives by popping that.
pub(super) type Key<'t> = (Name<'t>, Option<&'t str>);

pub(super) enum Alternative<'t> {
    Symbols(&'t [Symbol<'t>]),
    Helper(Name<'t>),
}

/// The rules of the scheme after its start. Those of the nonterminals come first.
pub(super) type Rules<'t> = OrderedMap<Key<'t>, Vec<Alternative<'t>>>;

pub(super) fn rules<'t>(productions: &'t [Production<'t>]) -> Rules<'t> {
    let plain = productions.iter().map(|production| (((&*production.head.name, None), None), Vec::new()));
    let mut rules: Rules<'t> = plain.collect();
    for Production { head, alternatives } in productions {
        let name = (&*head.name, None);
        let popped = head.indices().first().copied();
        let key = if head.has_whole_stack() { ((name.0, popped), Some(BOTTOM)) } else { (name, popped) };
        if key.0 != name {
            rules.entry((key.0, None)).or_default();
            rules.entry((name, popped)).or_default().push(Alternative::Helper(key.0));
        }
        rules.entry(key).or_default().extend(alternatives.iter().map(|symbols| Alternative::Symbols(symbols)));
    }
    rules
}

impl<'t> Symbol<'t> {
    pub(super) fn nonterminal(&'t self, rules: &Rules<'t>) -> Option<Name<'t>> {
        Some((&*self.name, None)).filter(|&name| !self.quoted && rules.contains_key(&(name, None)))
    }
}

/// The indices that a rule puts on the stack for a symbol. Nothing lies below the bottom.
pub(super) fn pushed<'t>(rule: Key<'t>, symbol: Option<&'t Symbol<'t>>) -> Vec<&'t str> {
    let is_whole = rule.1 == Some(BOTTOM) || symbol.is_some_and(Symbol::has_whole_stack);
    symbol.into_iter().flat_map(Symbol::indices).copied().chain(is_whole.then_some(BOTTOM)).collect()
}
