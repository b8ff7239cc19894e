//! The paper's normal form: every rule is `A x… -> h (B₁ x…) … (Bᵣ x…)`, or a choice of such bodies.
//!
//! So `F x -> G (a x)` becomes `F x -> G (H x)`, with the new rule `H x -> a x`.

use super::{Args, Body, Head, RuleId, Scheme, SortId, Sorting, Term, TermId};
use crate::base::budget::{Budget, Stop};
use crate::base::support::Interner;

/// An argument that becomes a nonterminal. It takes the parameters around it, and then its own.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Piece {
    rule: RuleId,
    term: Term,
    around: Vec<SortId>,
    parameters: Vec<SortId>,
}

impl Scheme {
    /// Gives each argument a nonterminal. Its sort is that of a parameter of some head, so no order rises.
    pub(crate) fn normalized(&self, budget: &Budget) -> Result<Self, Stop> {
        let sorting = Sorting::of(self);
        let whole = |rule: RuleId| Piece {
            rule,
            term: self.rules[rule].terms[self.rules[rule].root()].clone(),
            around: sorting.params(sorting.of_rule(rule)).collect(),
            parameters: Vec::new(),
        };
        let mut pieces: Interner<Piece> = self.rule_ids().map(whole).collect();
        let mut rules = Vec::new();
        while let Some(piece) = pieces.get_index(rules.len()).cloned() {
            let terms = &self.rules[piece.rule].terms;
            let around = [&piece.around[..], &piece.parameters].concat();
            let added = (piece.around.len()..around.len())
                .map(|index| Term { head: Head::Param(index as u32), args: Args::new() });
            let mut body = Body::default();
            let params = body.params(0..around.len());
            let mut alternatives = Vec::<TermId>::new();
            let mut stack = vec![&piece.term];
            while let Some(term) = stack.pop() {
                budget.spend((1 + term.args.len() + piece.parameters.len()) * (1 + around.len()))?;
                let mut sorts = sorting.params(match term.head {
                    Head::Choice => {
                        stack.extend(term.args.iter().rev().map(|&arg| &terms[arg]));
                        continue;
                    }
                    Head::Param(index) => around[index as usize],
                    head => sorting.of_head(head, &[]),
                });
                let mut args = Args::new();
                for term in term.args.iter().map(|&arg| terms[arg].clone()).chain(added.clone()) {
                    let parameters = sorts.next().map_or_else(Vec::new, |sort| sorting.params(sort).collect());
                    let callee =
                        pieces.insert_full(Piece { rule: piece.rule, term, around: around.clone(), parameters }).0;
                    args.push(body.add(Head::Call(RuleId::new(callee)), params.iter().copied()));
                }
                alternatives.push(body.verbatim(term.head, args));
            }
            let root = body.add(Head::Choice, alternatives);
            rules.push(body.finish(self.rules[piece.rule].name.clone(), around.len(), root));
        }
        Ok(Self::new(&self.alphabet, rules))
    }
}
