//! The part of a program's scheme that one task runs in one state.
//!
//! Its rules and letters are numbered in the order in which they are met. So tasks that differ only in the states that they end in,
//! or in the kinds that they post, have one *shape*, and share the work on it.

use std::sync::Arc;

use crate::base::budget::{Budget, Stop};
use crate::base::support::Interner;
use crate::languages::program::{Mark, Program};
use crate::languages::regular::{Alphabet, Letter};
use crate::languages::scheme::{Head, Rule, RuleId, Scheme, Term};

/// What a letter of a slice means.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sign {
    Post(u32),
    /// The task returns, with the outcome of this number. The word ends there.
    Rest(usize),
    /// The task fails, and the word ends there. A run that catches the failure goes on without this letter.
    Failure,
    /// Another mark of the program.
    Mark(Letter),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    rules: Vec<(usize, Vec<Term>)>,
    /// For each letter, whether it ends a word. No other letter does.
    pub(super) ends: Vec<bool>,
}

pub(super) struct Slice {
    pub(super) shape: Shape,
    pub(super) signs: Vec<Sign>,
}

/// The rules that some rules lead to, those first.
pub(super) fn reached(scheme: &Scheme, roots: impl Iterator<Item = RuleId>) -> Interner<RuleId> {
    let mut rules: Interner<RuleId> = roots.collect();
    for next in 0.. {
        let Some(&rule) = rules.get_index(next) else { break };
        rules.extend(scheme.rules[rule].callees());
    }
    rules
}

impl Slice {
    pub(super) fn of_posts(program: &Program, root: RuleId, budget: &Budget) -> Result<Self, Stop> {
        Self::new(program, root, true, |_| false, budget)
    }

    /// With the marks that a schedule shows, too.
    pub(super) fn in_detail(program: &Program, root: RuleId, budget: &Budget) -> Result<Self, Stop> {
        Self::new(
            program,
            root,
            true,
            |mark| matches!(mark, Mark::Guess(_) | Mark::Raise(_) | Mark::Failure(_) | Mark::Uncaught),
            budget,
        )
    }

    /// The runs alone, without any letter.
    pub(super) fn of_control(program: &Program, root: RuleId, budget: &Budget) -> Result<Self, Stop> {
        Self::new(program, root, false, |_| false, budget)
    }

    fn new(
        program: &Program,
        root: RuleId,
        has_signs: bool,
        is_kept: fn(&Mark) -> bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let scheme = program.traced.scheme();
        let mut signs = Interner::default();
        let numbers = reached(scheme, [root].into_iter());
        let mut letter = |sign: Sign| Head::Letter(Letter::new(signs.insert_full(sign).0));
        let mut rules = Vec::new();
        for rule in numbers.iter().map(|&rule| &scheme.rules[rule]) {
            budget.spend(2 * rule.terms.len())?;
            let copy = rule.map_terms(rule.arity, |body, head, args| match head {
                Head::Call(callee) => {
                    body.add(Head::Call(RuleId::new(numbers.get_index_of(&callee).unwrap_or_default())), args)
                }
                Head::Letter(_) if !has_signs => args[0],
                Head::Letter(mark) => {
                    let rest = match program.marks[mark] {
                        Mark::Post(kind) => body.add(letter(Sign::Post(kind as u32)), args),
                        Mark::Rest(outcome) => body.add(letter(Sign::Rest(outcome)), args),
                        Mark::Failure(_) | Mark::Uncaught => {
                            let end = body.leaf(Head::Join);
                            let fails = body.add(letter(Sign::Failure), [end]);
                            body.add(Head::Choice, [fails, args[0]])
                        }
                        _ => args[0],
                    };
                    if is_kept(&program.marks[mark]) { body.add(letter(Sign::Mark(mark)), [rest]) } else { rest }
                }
                _ => body.add(head, args),
            });
            rules.push((copy.arity, copy.terms));
        }
        let ends = signs.iter().map(|sign| matches!(sign, Sign::Rest(_) | Sign::Failure)).collect();
        Ok(Self { shape: Shape { rules, ends }, signs: signs.into_iter().collect() })
    }
}

impl Shape {
    pub(super) fn scheme(&self) -> Scheme {
        let mut alphabet = Alphabet::default();
        let name = Arc::<str>::from("Task");
        (0..self.ends.len()).for_each(|letter| _ = alphabet.add(&letter.to_string()));
        let rules =
            self.rules.iter().map(|(arity, terms)| Rule { name: name.clone(), arity: *arity, terms: terms.clone() });
        Scheme::new(&alphabet, rules.collect())
    }
}
