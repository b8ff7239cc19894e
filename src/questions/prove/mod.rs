//! Finds the evidence of a certificate, after the answer.
//!
//! The checker lists what a claim needs, and each goal gets a search that knows it to be true. So no shortcut of the solver
//! has to give proofs. Nothing here is trusted: a fault can only cost a certificate.
//!
//! | goal | search |
//! |---|---|
//! | every word has a property | [`invariants`] |
//! | an ideal lies in the closure of a grammar | [`loops`] |
//! | the same for a scheme | [`runs`] that go round its stars, with their [`states`] and their [`typing`] |

mod invariants;
mod loops;
mod runs;
mod states;
mod typing;

use std::sync::Arc;

use crate::base::budget::{Budget, Steps, Stop};
use crate::base::error::Error;
use crate::languages::regular::{Alphabet, Letter};
use crate::languages::scheme::{self, RuleId, Scheme, TermId};
use crate::verify::automaton::Property;
use crate::verify::claim::{Goal, Inputs, Task};
use crate::verify::flaw::{Check, Flaw};
use crate::verify::format::{Claim, Document, Evidence, Head, Loops, Rules, Term, VERSION};
use crate::verify::inputs::Side;
use runs::Aim;

const NOT_FOUND: Flaw = Flaw::Missing("no evidence was found");

/// The certificate without any evidence.
pub(crate) fn bare(claim: Claim) -> Document {
    Document { version: VERSION, claim, complement: None, evidence: Vec::new() }
}

/// A certificate, and each part of its claim that has no evidence, with the reason.
pub(crate) fn prove(
    claim: Claim,
    inputs: &Inputs<'_>,
    budget: &Budget,
) -> Result<(Document, Vec<(String, Flaw)>), Error> {
    let end = budget.end_of(budget.if_brief(Steps::CERTIFICATE, Steps::UNLIMITED));
    let mut task = Task::new(&claim, inputs, None, budget)?;
    let mut document = bare(claim);
    if matches!(document.claim, Claim::Separation { complement: true, .. }) {
        let outside = |nfa| Property::Parity { layers: vec![nfa], is_odd: false };
        let search = || Ok(invariants::subsets(&outside(task.sides[0].nfa()?), task.sides[0].letters.len(), budget)?);
        document.complement = within_allowance(end, budget, search).ok();
        task = Task::new(&document.claim, inputs, document.complement.as_ref(), budget)?;
    }
    let mut provers: Vec<Prover<'_>> = task.sides.iter().map(|side| Prover::new(side, budget)).collect();
    let mut unproved = Vec::new();
    for part in task.parts {
        let outcome = part.goal.and_then(|goal| within_allowance(end, budget, || provers[part.side].prove(&goal)));
        unproved.extend(outcome.err().map(|flaw| (part.statement, flaw)));
    }
    document.evidence = provers.into_iter().map(Prover::finish).collect();
    Ok((document, unproved))
}

/// The search for one part. If evidence is to be brief, it has an allowance, and so have all parts together.
fn within_allowance<T>(end: u64, budget: &Budget, search: impl FnOnce() -> Check<T>) -> Check<T> {
    if budget.steps() >= end {
        return Err(Stop::Steps.into());
    }
    budget.optional(Steps::PROOF, || match search() {
        Err(Flaw::Limit(stop)) => Err(stop),
        outcome => Ok(outcome),
    })?
}

/// The evidence about one language, while it grows.
struct Prover<'a> {
    side: &'a Side,
    evidence: Evidence,
    /// The word scheme, once a search has needed it.
    scheme: Option<Scheme>,
    budget: &'a Budget,
}

impl<'a> Prover<'a> {
    fn new(side: &'a Side, budget: &'a Budget) -> Self {
        Self { side, evidence: Evidence { letters: side.letters.clone(), ..Evidence::default() }, scheme: None, budget }
    }

    fn prove(&mut self, goal: &Goal) -> Check {
        let budget = self.budget;
        match (goal, &self.side.grammar) {
            (Goal::Settled, _) => Ok(()),
            (Goal::Within(property), _) => self.within(property),
            (Goal::Bounded(counters), _) => self.bounded(counters),
            (Goal::Approaches { is_exact: false, .. }, Some(grammar)) => {
                self.evidence.loops.get_or_insert_with(|| Loops { groups: loops::groups(grammar), stars: Vec::new() });
                Ok(())
            }
            (Goal::Unbounded(counters), Some(grammar)) => {
                self.evidence.loops = Some(loops::unbounded(grammar, counters, budget)?.ok_or(NOT_FOUND)?);
                Ok(())
            }
            (Goal::Approaches { ideal, is_exact }, _) => self.derive(Aim::Ideal { ideal, is_exact: *is_exact }),
            (Goal::Unbounded(counters), None) => self.derive(Aim::Counters(counters)),
        }
    }

    fn derive(&mut self, aim: Aim<'_>) -> Check {
        let rules = self.side.scheme();
        let budget = self.budget;
        let derivation = runs::derivation(self.scheme(), rules, aim, budget)?;
        self.evidence.derivations.push(derivation);
        Ok(())
    }

    fn scheme(&mut self) -> &Scheme {
        self.scheme.get_or_insert_with(|| scheme_of(self.side.scheme(), &self.side.letters))
    }

    /// Repeats the rules that the evidence is about.
    fn finish(mut self) -> Evidence {
        let Evidence { grammar, scheme, table, loops, invariant, ranking, derivations, .. } = &mut self.evidence;
        *grammar = self.side.grammar.as_ref().filter(|_| table.is_some() || loops.is_some()).cloned();
        *scheme =
            (invariant.is_some() || ranking.is_some() || !derivations.is_empty()).then(|| self.side.scheme().clone());
        self.evidence
    }
}

impl Rules {
    /// The terms of each rule come together, and its body is the last of them.
    fn first_term(&self, rule: usize) -> usize {
        rule.checked_sub(1).map_or(0, |before| self.rules[before].body + 1)
    }
}

/// The checker's rules, in the solver's form.
fn scheme_of(rules: &Rules, letters: &[String]) -> Scheme {
    let mut alphabet = Alphabet::default();
    let name = Arc::<str>::from("Rule");
    letters.iter().for_each(|letter| _ = alphabet.add(letter));
    let converted = rules.rules.iter().enumerate().map(|(number, rule)| {
        let start = rules.first_term(number);
        let term = |Term(head, args): &Term| scheme::Term {
            head: match *head {
                Head::Letter(letter) => scheme::Head::Letter(Letter::new(letter)),
                Head::Silent => scheme::Head::Join,
                Head::Choice => scheme::Head::Choice,
                Head::Param(index) => scheme::Head::Param(index as u32),
                Head::Call(callee) => scheme::Head::Call(RuleId::new(callee)),
            },
            args: args.iter().map(|arg| TermId::new(arg - start)).collect(),
        };
        scheme::Rule {
            name: name.clone(),
            arity: rule.arity,
            terms: rules.terms[start..=rule.body].iter().map(term).collect(),
        }
    });
    Scheme::new(&alphabet, converted.collect())
}
