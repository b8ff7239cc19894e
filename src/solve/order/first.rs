//! Lowers a scheme of order 1 whose parameters come last, without the general [lowering](super::lower) and its types.
//!
//! `F x y -> a x | b (F y x)` gives `Fx -> a | b Fy` and `Fy -> b Fx`. The call `F p q` is then `Fx p | Fy q`.
//!
//! The grammar has one nonterminal for each rule and each of its [exits](crate::languages::scheme::exits), which derives the words
//! that are written on the way there. A word of a call splits where the callee exits, so the words are the same. Schemes
//! made from programs have dozens of parameters, for which bit sets are far quicker than types.

use fixedbitset::FixedBitSet;

use crate::base::budget::{Budget, Stop};
use crate::base::support::Interner;
use crate::languages::scheme::exits::{LEAF, exits, term_exits};
use crate::languages::scheme::{Args, Body, Frontier, Head, Rule, RuleId, Scheme, TermId};

/// A grammar for the words of a word scheme or a frontier scheme that [has exits](crate::languages::scheme::exits::has_exits).
pub(super) fn grammar_of(scheme: &Scheme, budget: &Budget) -> Result<Frontier, Stop> {
    budget.pass("lower", scheme.size(), || {
        let exits = exits(scheme, budget)?;
        if !exits[Scheme::START].contains(LEAF) {
            return Ok(Frontier::new(Scheme::empty(&scheme.alphabet)));
        }
        let mut writer = Writer { exits: &exits, copies: [(Scheme::START, LEAF)].into_iter().collect(), budget };
        let mut rules = Vec::new();
        let mut of_terms = vec![Vec::new(); scheme.rules.len()];
        let is_unary = scheme.is_unary();
        while let Some(&(id, exit)) = writer.copies.get_index(rules.len()) {
            let rule = &scheme.rules[id];
            let mut body = Body::default();
            if of_terms[id].is_empty() {
                of_terms[id] = term_exits(rule, &exits, budget)?;
            }
            let wholes = (!is_unary && exit != LEAF).then(|| writer.images(rule, &of_terms[id], LEAF, None, &mut body));
            let images = writer.images(rule, &of_terms[id], exit, wholes.transpose()?.as_deref(), &mut body)?;
            rules.push(body.finish(rule.name.clone(), 0, images[rule.root()].expect("the rule has this exit")));
        }
        Ok(Frontier::new(Scheme::new(&scheme.alphabet, rules)))
    })
}

struct Writer<'a> {
    exits: &'a [FixedBitSet],
    /// The rule and the exit of each nonterminal.
    copies: Interner<(RuleId, usize)>,
    budget: &'a Budget,
}

impl Writer<'_> {
    /// For each term that has an exit, the words on the way there. `wholes` has those for the leaf, if that is another.
    fn images(
        &mut self,
        rule: &Rule,
        of_terms: &[FixedBitSet],
        exit: usize,
        wholes: Option<&[Option<TermId>]>,
        body: &mut Body,
    ) -> Result<Vec<Option<TermId>>, Stop> {
        let mut images: Vec<Option<TermId>> = Vec::with_capacity(rule.terms.len());
        for (term, term_exits) in rule.terms.iter().zip(of_terms) {
            self.budget.spend(if term_exits.contains(exit) { 2 + term.args.len() } else { 1 })?;
            let parts = term.args.iter().map(|&arg| images[arg]);
            images.push(term_exits.contains(exit).then(|| match term.head {
                Head::Param(_) => body.leaf(Head::Join),
                Head::Choice => body.add(Head::Choice, parts.flatten()),
                Head::Letter(_) | Head::Join => {
                    let letter = term.letter().map(|_| body.leaf(term.head));
                    let before = term.args[..term.args.len().saturating_sub(1)]
                        .iter()
                        .map(|&arg| wholes.unwrap_or(&images)[arg]);
                    body.add(Head::Join, std::iter::once(letter).chain(before).chain(parts.rev().take(1)).flatten())
                }
                Head::Call(callee) => {
                    let rests = std::iter::once((exit == LEAF).then(|| body.leaf(Head::Join))).chain(parts);
                    let mut ways = Args::new();
                    for (way, rest) in rests.enumerate().filter(|&(way, _)| self.exits[callee].contains(way)) {
                        let Some(rest) = rest else { continue };
                        let call = body.leaf(Head::Call(RuleId::new(self.copies.insert_full((callee, way)).0)));
                        ways.push(body.add(Head::Join, [call, rest]));
                    }
                    body.add(Head::Choice, ways)
                }
            }));
        }
        Ok(images)
    }
}
