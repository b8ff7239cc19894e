//! Shows that an automaton accepts every word of a language.
//!
//! Take `S -> F e.  F x -> x | F (a (a x)).` and an automaton that accepts in `even` and not in `odd`. The type `even` says
//! "every word of this term is accepted from `even`". The facts are `S : even` and `F : {even} → even`. In the body of `F`,
//! `x` is `even`, so `a x` is `odd`, so `a (a x)` is `even`, and the call may use the fact itself.
//!
//! That circle is sound. Rewriting a term keeps its type, so a finished word has the type of the start, and it is accepted.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::flaw::{Check, Flaw, entry, require};
use super::format::{Automaton, Fact, Head, Row, Rules, Term, Type, Typings};
use crate::base::budget::Budget;
use crate::base::support::{Map, Set, deep};

/// The numbers of one proof, which a walk takes in turn.
pub(super) struct Picks<'a>(pub(super) std::slice::Iter<'a, usize>);

impl Picks<'_> {
    pub(super) fn take(&mut self) -> Check<usize> {
        self.0.next().copied().ok_or_else(|| Flaw::Wrong("the proof ends too early".to_owned()))
    }

    pub(super) fn finish(mut self) -> Check {
        require(self.0.next().is_none(), "the proof goes on after its end")
    }
}

/// What a term has to be: the types of the arguments that it lacks, and a state.
pub(super) type Wanted<'a> = (&'a [Vec<usize>], usize);

impl Typings {
    /// After this, a number in a type or in the head of a fact names something.
    pub(super) fn check_shape(&self, scheme: &Rules, states: usize) -> Check {
        for (number, ty) in self.types.iter().enumerate() {
            let is_founded = ty.state < states && ty.args.iter().flatten().all(|&arg| arg < number);
            require(is_founded, "a type needs a state, and earlier types").map_err(|flaw| flaw.at("type", number))?;
        }
        for fact in &self.facts {
            let rule = entry(&scheme.rules, fact.rule, "rule")?;
            let ty = entry(&self.types, fact.ty, "type")?;
            require(ty.args.len() == rule.arity, "the type of a fact needs a list for each parameter")?;
        }
        let first = entry(&self.facts, 0, "fact")?;
        require(first.rule == 0 && self.types[first.ty].state == 0, "the first fact is not the start in state 0")
    }

    /// The type that a pick gives to the parameter or rule at the head of a term, in the proof of a fact.
    pub(super) fn head(&self, fact: &Fact, Term(head, args): &Term, pick: usize, wanted: Wanted<'_>) -> Check<&Type> {
        let ty = if let Head::Param(index) = *head {
            require(self.types[fact.ty].args[index].contains(&pick), "a parameter lacks the type that is picked")?;
            &self.types[pick]
        } else {
            let used = entry(&self.facts, pick, "fact")?;
            require(*head == Head::Call(used.rule), "the fact that is picked is about another rule")?;
            &self.types[used.ty]
        };
        let gives = ty.args.get(args.len()..).map(|rest| (rest, ty.state));
        require(gives == Some(wanted), "the head of a term does not give the type that is wanted")?;
        Ok(ty)
    }

    pub(super) fn check_invariant(&self, scheme: &Rules, automaton: &Automaton, budget: &Budget) -> Check {
        self.check_shape(scheme, automaton.moves.len())?;
        let check = |fact: &Fact| self.check_fact(fact, scheme, automaton, budget);
        self.facts.iter().enumerate().try_for_each(|(at, fact)| check(fact).map_err(|flaw| flaw.at("fact", at)))
    }

    fn check_fact(&self, fact: &Fact, scheme: &Rules, automaton: &Automaton, budget: &Budget) -> Check {
        require(fact.proofs.len() == 1, "a fact of an invariant needs one proof")?;
        let mut picks = Picks(fact.proofs[0].iter());
        let mut pending: Vec<(usize, Wanted<'_>)> =
            vec![(scheme.rules[fact.rule].body, (&[], self.types[fact.ty].state))];
        let mut seen = Set::default();
        while let Some(goal @ (id, wanted @ (lacking, state))) = pending.pop() {
            budget.spend(1 + lacking.iter().map(Vec::len).sum::<usize>())?;
            if !seen.insert(goal) {
                continue;
            }
            let term @ Term(head, args) = &scheme.terms[id];
            let before = pending.len();
            match *head {
                Head::Param(_) | Head::Call(_) => {
                    for (&arg, types) in args.iter().zip(&self.head(fact, term, picks.take()?, wanted)?.args) {
                        pending.extend(types.iter().map(|&ty| (arg, (&self.types[ty].args[..], self.types[ty].state))));
                    }
                }
                Head::Letter(letter) => pending.push((args[0], (lacking, automaton.moves[state][letter]))),
                Head::Silent if args.is_empty() => {
                    require(automaton.accepting[state], "a word ends in a state that does not accept")?
                }
                Head::Silent | Head::Choice => pending.extend(args.iter().map(|&arg| (arg, wanted))),
            }
            // The goals of this term are then taken from left to right.
            pending[before..].reverse();
        }
        picks.finish()
    }
}

/// The invariant of a grammar: its body keeps each row true, so by induction on derivations all rows are.
pub(super) fn check_table(rows: &[Row], grammar: &Rules, automaton: &Automaton, budget: &Budget) -> Check {
    let mut table: Map<(usize, usize), Ends> = Map::default();
    for row in rows {
        entry(&grammar.rules, row.rule, "rule")?;
        row.to.iter().chain([&row.from]).try_for_each(|&state| entry(&automaton.moves, state, "state").map(drop))?;
        table.insert((row.rule, row.from), row.to.iter().copied().collect::<BTreeSet<usize>>().into_iter().collect());
    }
    let of_call = |rule: usize, from: usize| {
        table.get(&(rule, from)).cloned().ok_or_else(|| Flaw::Wrong(format!("no row has rule {rule} and state {from}")))
    };
    let accepts = of_call(0, 0)?.iter().all(|&state| automaton.accepting[state]);
    require(accepts, "the start leads to a state that does not accept")?;
    let mut reader = Reader { grammar, automaton, of_call, known: Map::default(), budget };
    for (number, row) in rows.iter().enumerate() {
        let ends = reader.ends(grammar.rules[row.rule].body, row.from)?;
        let allowed = &table[&(row.rule, row.from)];
        require(ends.iter().all(|state| allowed.binary_search(state).is_ok()), "the body leads to another state")
            .map_err(|flaw| flaw.at("row", number))?;
    }
    Ok(())
}

/// Some states, in increasing order.
pub(crate) type Ends = Rc<[usize]>;

/// Finds the states to which the terms of a grammar lead, given those for the calls.
pub(crate) struct Reader<'a, F> {
    pub(crate) grammar: &'a Rules,
    pub(crate) automaton: &'a Automaton,
    pub(crate) of_call: F,
    pub(crate) known: Map<(usize, usize), Ends>,
    pub(crate) budget: &'a Budget,
}

impl<F: FnMut(usize, usize) -> Check<Ends>> Reader<'_, F> {
    pub(crate) fn ends(&mut self, term: usize, from: usize) -> Check<Ends> {
        let ends = match &self.grammar.terms[term] {
            Term(Head::Call(rule), _) => return (self.of_call)(*rule, from),
            _ if self.known.contains_key(&(term, from)) => return Ok(self.known[&(term, from)].clone()),
            Term(Head::Choice, members) => self.union(members.iter().map(|&member| (member, from)))?,
            Term(head, children) => {
                let first = if let Head::Letter(letter) = *head { self.automaton.moves[from][letter] } else { from };
                children.iter().try_fold(Ends::from([first]), |states, &child| {
                    self.union(states.iter().map(|&state| (child, state)))
                })?
            }
        };
        self.known.insert((term, from), ends.clone());
        Ok(ends)
    }

    fn union(&mut self, starts: impl Iterator<Item = (usize, usize)>) -> Check<Ends> {
        let mut all = Vec::new();
        for (term, from) in starts {
            let ends = deep(|| self.ends(term, from))?;
            self.budget.spend(1 + ends.len() / 4)?;
            all.extend_from_slice(&ends);
        }
        all.sort();
        all.dedup();
        Ok(all.into())
    }
}

/// Without recursion a scheme has finitely many trees, since simply typed terms have normal forms.
pub(super) fn check_ranking(ranking: &[usize], scheme: &Rules, budget: &Budget) -> Check {
    let mut ranked = Set::default();
    let mut seen = Set::default();
    for &rule in ranking {
        let mut pending = vec![entry(&scheme.rules, rule, "rule")?.body];
        while let Some(term) = pending.pop() {
            let Term(head, args) = &scheme.terms[term];
            budget.spend(1)?;
            if let Head::Call(callee) = head {
                require(ranked.contains(callee), "a rule of the ranking calls one that is not before it")?;
            }
            pending.extend(args.iter().filter(|&&arg| seen.insert(arg)));
        }
        ranked.insert(rule);
    }
    require(ranked.contains(&0), "the ranking lacks the start")
}
