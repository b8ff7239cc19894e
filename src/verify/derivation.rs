//! Shows that the runs of a scheme go round each star of an ideal as often as one likes.
//!
//! A [`Track`] reads a word, and has a counter for each star. A proof types the body of a rule for *one* run. It *gains* a
//! counter when a letter moves that, and when it uses an argument again whose type gains it. So each proof is a production:
//! from its fact to its gains and the facts that it calls. The [loops](super::loops) of that grammar do the rest.
//!
//! Take `S -> F A.  F g -> g e | F (Twice g).`, where `A` writes `a`. The second alternative calls the fact of `F` and that of
//! `Twice`, which uses its argument twice and so gains the counter of `a*`. That is the loop `F → gain F`.
//!
//! Soundness: a derivation in that grammar is a finite typing of the start, so rewriting by it ends in a word. A rewriting
//! step loses no gain. For every argument is used, and each further copy of one brings what its type promised. So the word
//! moves each counter at least as often as the derivation gains it.

use std::collections::BTreeSet;

use super::flaw::{Check, entry, require};
use super::format::{Atom, Derivation, Fact, Head, Rule, Rules, Term, Typings};
use super::invariant::{Picks, Wanted};
use crate::base::budget::Budget;
use crate::base::support::{Map, Set, deep};

/// An automaton with counters, which starts in state 0.
pub(crate) struct Track<'a> {
    /// For an ideal: each letter of each atom is a state that waits for it. The last state, which is not listed, accepts.
    places: Vec<Place<'a>>,
    /// Whether the word has to lie in the ideal.
    is_exact: bool,
    /// Without an ideal there is one state, and these letters move these counters.
    counted: Map<usize, usize>,
    pub(crate) counters: usize,
}

struct Place<'a> {
    letter: usize,
    atom: &'a Atom,
    /// The states of the atom.
    states: std::ops::Range<usize>,
    /// The counter, if it is a star.
    counter: Option<usize>,
}

impl<'a> Track<'a> {
    pub(crate) fn of_ideal(ideal: &'a [Atom], is_exact: bool) -> Self {
        let mut places = Vec::new();
        let mut counters = 0;
        for atom in ideal {
            let letters = atom.letters();
            let states = places.len()..places.len() + letters.len();
            let counter = matches!(atom, Atom::Star(_)).then_some(counters);
            places.extend(letters.iter().map(|&letter| Place { letter, atom, states: states.clone(), counter }));
            counters += usize::from(counter.is_some());
        }
        Self { places, is_exact, counted: Map::default(), counters }
    }

    pub(crate) fn of_counters(counters: &[Vec<usize>]) -> Self {
        let counted =
            counters.iter().enumerate().flat_map(|(counter, all)| all.iter().map(move |&letter| (letter, counter)));
        Self { places: Vec::new(), is_exact: false, counted: counted.collect(), counters: counters.len() }
    }

    /// The state, and the one after its atom if that is a star, which may be left at any time.
    fn here_or_on(&self, state: usize) -> impl Iterator<Item = usize> {
        let star = self.places.get(state).filter(|place| place.counter.is_some());
        [state].into_iter().chain(star.map(|place| place.states.end))
    }

    fn accepts(&self, state: usize) -> bool {
        self.here_or_on(state).any(|state| state == self.places.len())
    }

    /// The states after a letter, each with the counter that the move adds to.
    pub(crate) fn moves(&self, state: usize, letter: usize) -> impl Iterator<Item = (usize, Option<usize>)> {
        self.here_or_on(state).flat_map(move |state| {
            let place = self.places.get(state);
            let taken = place.filter(|place| place.letter == letter).map(|place| match place.counter {
                Some(counter) if state + 1 == place.states.end => (place.states.start, Some(counter)),
                _ => (state + 1, None),
            });
            let in_star =
                |place: &Place<'_>| place.counter.is_some() && place.atom.letters().binary_search(&letter).is_ok();
            let passed =
                (!self.is_exact || place.is_some_and(in_star)).then(|| (state, self.counted.get(&letter).copied()));
            taken.into_iter().chain(passed)
        })
    }
}

impl Derivation {
    /// For every n, the track accepts some word of the scheme with each counter at n or more.
    pub(super) fn check(&self, scheme: &Rules, track: &Track<'_>, budget: &Budget) -> Check {
        let counters: Vec<Vec<usize>> = (0..track.counters).map(|counter| vec![counter]).collect();
        self.loops.check_unbounded(&self.typings.grammar(scheme, track, budget)?, &counters, budget)
    }
}

impl Typings {
    /// Checks each proof, and gives the grammar. Its letters are the counters, and its rules are the facts.
    ///
    /// Its terms are a letter for each counter, a call for each fact, and then for each fact its proofs and their choice.
    pub(crate) fn grammar(&self, scheme: &Rules, track: &Track<'_>, budget: &Budget) -> Check<Rules> {
        self.check_shape(scheme, track.places.len() + 1)?;
        let is_counter = |&counter: &usize| counter < track.counters;
        require(self.types.iter().flat_map(|ty| &ty.gains).all(is_counter), "a type gains what is no counter")?;
        let heads = (0..track.counters).map(Head::Letter).chain((0..self.facts.len()).map(Head::Call));
        let mut grammar = Rules { rules: Vec::new(), terms: heads.map(|head| Term(head, vec![])).collect() };
        for (number, fact) in self.facts.iter().enumerate() {
            let mut productions = Vec::new();
            for proof in &fact.proofs {
                let picks = Picks(proof.iter());
                let used = Set::default();
                let production = Vec::new();
                let walk = Walk { typings: self, fact, scheme, track, picks, used, production, budget };
                productions.push(grammar.add(Head::Silent, walk.production().map_err(|flaw| flaw.at("fact", number))?));
            }
            let body = grammar.add(Head::Choice, productions);
            grammar.rules.push(Rule { arity: 0, body });
        }
        Ok(grammar)
    }
}

/// The check of one proof.
struct Walk<'a> {
    typings: &'a Typings,
    fact: &'a Fact,
    scheme: &'a Rules,
    track: &'a Track<'a>,
    picks: Picks<'a>,
    /// The parameters that have been used, each with its type.
    used: Set<(usize, usize)>,
    /// The gains and the calls so far, as terms of the grammar.
    production: Vec<usize>,
    budget: &'a Budget,
}

impl Walk<'_> {
    fn production(mut self) -> Check<Vec<usize>> {
        let Typings { types, facts } = self.typings;
        let counters = self.track.counters;
        let ty = &types[self.fact.ty];
        self.derive(self.scheme.rules[self.fact.rule].body, (&[], ty.state))?;
        self.picks.finish()?;
        require(self.used.len() == ty.args.iter().map(Vec::len).sum::<usize>(), "a type of a parameter is not used")?;
        // What an argument brings does not count here: the fact has to gain by itself.
        let mut gains: BTreeSet<usize> = BTreeSet::new();
        for &term in &self.production {
            gains.extend(term.checked_sub(counters).map_or(&[term][..], |called| &types[facts[called].ty].gains));
        }
        require(ty.gains.iter().all(|counter| gains.contains(counter)), "the proof gains less than its type says")?;
        Ok(self.production)
    }

    /// Types a term, and gives the counters to which each use of it adds.
    fn derive(&mut self, id: usize, wanted @ (lacking, state): Wanted<'_>) -> Check<BTreeSet<usize>> {
        self.budget.spend(2)?;
        let term @ Term(head, args) = &self.scheme.terms[id];
        let types = &self.typings.types;
        match *head {
            Head::Choice => {
                let chosen = *entry(args, self.picks.take()?, "alternative")?;
                deep(|| self.derive(chosen, wanted))
            }
            Head::Silent if args.is_empty() => {
                require(self.track.accepts(state), "a word ends before the ideal does").map(|()| BTreeSet::new())
            }
            Head::Silent => deep(|| self.derive(args[0], wanted)),
            Head::Letter(letter) => {
                let next = self.picks.take()?;
                let step = self.track.moves(state, letter).find(|step| step.0 == next);
                require(step.is_some(), "a letter does not lead to the state that is picked")?;
                let gain = step.and_then(|step| step.1);
                self.production.extend(gain);
                let mut gains = deep(|| self.derive(args[0], (lacking, next)))?;
                gains.extend(gain);
                Ok(gains)
            }
            Head::Param(_) | Head::Call(_) => {
                let pick = self.picks.take()?;
                let ty = self.typings.head(self.fact, term, pick, wanted)?;
                match *head {
                    Head::Param(index) if self.used.insert((index, pick)) => {}
                    Head::Param(_) => self.production.extend(&ty.gains),
                    _ => self.production.push(self.track.counters + pick),
                }
                let mut gains: BTreeSet<usize> = ty.gains.iter().copied().collect();
                for (&arg, asked) in args.iter().zip(&ty.args) {
                    for asked in asked.iter().map(|&asked| &types[asked]) {
                        let mut of_arg = deep(|| self.derive(arg, (&asked.args, asked.state)))?;
                        let is_enough = asked.gains.iter().all(|counter| of_arg.contains(counter));
                        require(is_enough, "an argument gains less than its type says")?;
                        gains.append(&mut of_arg);
                    }
                }
                self.budget.spend(ty.gains.len() + gains.len())?;
                Ok(gains)
            }
        }
    }
}
