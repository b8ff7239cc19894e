//! Lowers a word scheme of order 1 to a grammar, without the general [lowering](super::lower) and its types.
//!
//! The grammar has one nonterminal for each rule and each of its [exits](crate::scheme::exits), which derives the words
//! that are written on the way there. A word of a call splits where the callee exits, so the words are the same. Schemes
//! made from programs have dozens of parameters, for which bit sets are far quicker than types.

use crate::budget::{Budget, Stop};
use crate::scheme::exits::{LEAF, exits, term_exits};
use crate::scheme::{Args, Body, Frontier, Head, RuleId, Scheme, TermId, WordScheme};
use crate::support::Interner;

/// A grammar for the words of a scheme whose parameters are all trees.
pub(super) fn grammar_of(scheme: &WordScheme, budget: &Budget) -> Result<Frontier, Stop> {
    budget.pass("lower", scheme.size(), || {
        let exits = exits(scheme, budget)?;
        if !exits[Scheme::START].contains(LEAF) {
            return Ok(Frontier::new(Scheme::empty(&scheme.alphabet)));
        }
        let mut copies: Interner<(RuleId, usize)> = [(Scheme::START, LEAF)].into_iter().collect();
        let (mut rules, mut of_terms) = (Vec::new(), vec![Vec::new(); scheme.rules.len()]);
        while let Some(&(id, exit)) = copies.get_index(rules.len()) {
            let (rule, mut body) = (&scheme.rules[id], Body::default());
            if of_terms[id].is_empty() {
                of_terms[id] = term_exits(rule, &exits, budget)?;
            }
            let mut images: Vec<Option<TermId>> = Vec::with_capacity(rule.terms.len());
            for (term, own) in rule.terms.iter().zip(&of_terms[id]) {
                budget.spend(if own.contains(exit) { 2 + term.args.len() } else { 1 })?;
                let parts = term.args.iter().map(|&arg| images[arg]);
                images.push(own.contains(exit).then(|| match term.head {
                    Head::Param(_) => body.leaf(Head::Join),
                    Head::Choice | Head::Join => body.add(term.head, parts.flatten()),
                    Head::Letter(_) => {
                        let letter = body.leaf(term.head);
                        body.add(Head::Join, std::iter::once(letter).chain(parts.flatten()))
                    }
                    Head::Call(callee) => {
                        let rests = std::iter::once((exit == LEAF).then(|| body.leaf(Head::Join))).chain(parts);
                        let mut ways = Args::new();
                        for (way, rest) in rests.enumerate().filter(|&(way, _)| exits[callee].contains(way)) {
                            let Some(rest) = rest else { continue };
                            let call = body.leaf(Head::Call(RuleId::new(copies.insert_full((callee, way)).0)));
                            ways.push(body.add(Head::Join, [call, rest]));
                        }
                        body.add(Head::Choice, ways)
                    }
                }));
            }
            rules.push(body.finish(rule.name.clone(), 0, images[rule.root()].expect("the rule has this exit")));
        }
        Ok(Frontier::new(Scheme::new(&scheme.alphabet, rules)))
    })
}
