//! Evidence that every word has a property: an automaton for the property, and an invariant of the language.

use std::collections::BTreeSet;

use super::{NOT_FOUND, Prover};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::{Interner, Map, OrderedMap, Set};
use crate::languages::regular::{Alphabet, Dfa, Letter, Nfa as Words, State};
use crate::solve::diagonal::decide;
use crate::solve::engine::Engine;
use crate::solve::model::Invariant;
use crate::solve::transduce::WordTransducer;
use crate::verify::automaton::Property;
use crate::verify::flaw::{Check, Flaw};
use crate::verify::format::{Automaton, Fact, Row, Rules, Type, Typings};
use crate::verify::inputs::Side;
use crate::verify::invariant::{Ends, Reader};
use crate::verify::nfa::{Nfa, States};

impl Prover<'_> {
    pub(super) fn within(&mut self, property: &Property) -> Check {
        let automaton = automaton(property, self.side, self.budget)?;
        if self.accept_all(automaton)? { Ok(()) } else { Err(NOT_FOUND) }
    }

    /// Doubles the bound until it holds. Its automaton counts as few letters as will do.
    pub(super) fn bounded(&mut self, counters: &[Vec<usize>]) -> Check {
        if let Some(ranking) = self.ranking().filter(|_| !counters.is_empty()) {
            self.evidence.ranking = Some(ranking);
            return Ok(());
        }
        let counters = self.culprits(counters)?;
        let letters = self.side.letters.len();
        for bound in (0..usize::BITS).map(|power| 1 << power) {
            let fewer = counters.iter().map(|counted| Nfa::of_fewer(bound, counted, letters));
            if self.accept_all(automaton(&Property::Any(fewer.collect::<Check<_>>()?), self.side, self.budget)?)? {
                self.evidence.bound = Some(bound);
                return Ok(());
            }
        }
        Err(NOT_FOUND)
    }

    /// The rules that the start reaches, unless one of them is recursive.
    fn ranking(&mut self) -> Option<Vec<usize>> {
        let scheme = self.scheme();
        let components = scheme.components();
        let reached = scheme.reached_from(Vec::new());
        let ranking: Vec<usize> =
            components.order.iter().map(|&rule| rule as usize).filter(|&rule| reached[rule]).collect();
        ranking.iter().all(|&rule| !components.cyclic[rule]).then_some(ranking)
    }

    /// Some of the counters that are bounded together already.
    fn culprits<'c>(&self, counters: &'c [Vec<usize>]) -> Result<Vec<&'c Vec<usize>>, Stop> {
        let mut kept: Vec<&Vec<usize>> = counters.iter().collect();
        let budget = self.budget;
        let Some(form) = self.side.form.as_ref().filter(|_| counters.len() > 1) else { return Ok(kept) };
        let are_bounded = |some: &[&Vec<usize>]| {
            let mut alphabet = Alphabet::default();
            let images: Map<usize, Letter> =
                some.iter().map(|one| (one[0], alphabet.add(&self.side.letters[one[0]]))).collect();
            let counted = form.scheme().relabeled(&alphabet, |letter| images.get(&letter.index()).copied());
            budget.spend(counted.size())?;
            let verdict = budget.once(Steps::SHORT_SEARCH, || decide(&counted, Engine::Auto, budget))?;
            Ok::<bool, Stop>(verdict.is_some_and(|verdict| !verdict.reason.unbounded()))
        };
        for counter in counters {
            if are_bounded(&[counter])? {
                return Ok(vec![counter]);
            }
        }
        for at in (0..kept.len()).rev() {
            if kept.len() > 2 && are_bounded(&[&kept[..at], &kept[at + 1..]].concat())? {
                kept.remove(at);
            }
        }
        Ok(kept)
    }

    /// If the automaton accepts every word, it becomes evidence together with the invariant.
    fn accept_all(&mut self, automaton: Automaton) -> Check<bool> {
        let side = self.side;
        let budget = self.budget;
        if let Some(grammar) = &side.grammar {
            self.evidence.table = table(grammar, &automaton, budget)?;
        } else {
            let scheme = self.scheme();
            let machine = WordTransducer::restricting(&rejected(&automaton), &scheme.alphabet).machine();
            self.evidence.invariant = Invariant::find(scheme, &machine, budget)?.map(typings);
        }
        let holds = self.evidence.table.is_some() || self.evidence.invariant.is_some();
        self.evidence.automaton = holds.then_some(automaton);
        Ok(holds)
    }
}

/// The minimal automaton of a property, if the checker can see that it is one. Otherwise that of all sets of states.
fn automaton(property: &Property, side: &Side, budget: &Budget) -> Check<Automaton> {
    let subsets = subsets(property, side.letters.len(), budget)?;
    let next = |&state: &usize, letter: Letter| Ok(subsets.moves[state][letter.index()]);
    let dfa =
        Dfa::explore(side.letters.len(), 0, next, |&state| subsets.accepting[state], budget)?.minimized(budget)?;
    let states = (0..dfa.states()).map(State::new);
    let minimal = Automaton {
        accepting: states.clone().map(|state| dfa.accepts(state)).collect(),
        moves: states.map(|state| dfa.edges(state).map(|edge| edge.1.index()).collect()).collect(),
    };
    match minimal.check_within(property, budget) {
        Err(Flaw::Wrong(_)) => Ok(subsets),
        outcome => outcome.map(|()| minimal),
    }
}

pub(super) fn subsets(property: &Property, letters: usize, budget: &Budget) -> Result<Automaton, Stop> {
    let (Property::Any(members) | Property::Parity { layers: members, .. }) = property;
    let mut states: Interner<Vec<States>> = Interner::from_iter([members.iter().map(Nfa::start).collect()]);
    let mut automaton = Automaton { accepting: Vec::new(), moves: Vec::new() };
    while let Some(sets) = states.get_index(automaton.moves.len()) {
        let count = sets.iter().filter(|set| Nfa::accepts(set)).count();
        automaton.accepting.push(match property {
            Property::Any(_) => count > 0,
            Property::Parity { is_odd, .. } => (count % 2 == 1) == *is_odd,
        });
        let after: Vec<Vec<(Vec<usize>, States)>> =
            members.iter().zip(sets).map(|(nfa, set)| nfa.after(set, letters)).collect();
        budget.spend(
            after.iter().flatten().map(|(letters, set)| letters.len() + set.len()).sum::<usize>() + letters + 1,
        )?;
        // For each letter, the number of its entry in each list of `after`.
        let mut entries: Vec<Vec<usize>> = vec![Vec::new(); letters];
        for (number, (alike, _)) in after.iter().flat_map(|list| list.iter().enumerate()) {
            alike.iter().for_each(|&letter| entries[letter].push(number));
        }
        let mut known: Map<&[usize], usize> = Map::default();
        let next = entries.iter().map(|entry| {
            let sets = || after.iter().zip(entry).map(|(list, &number)| list[number].1.clone()).collect();
            *known.entry(entry).or_insert_with(|| states.insert_full(sets()).0)
        });
        automaton.moves.push(next.collect());
    }
    Ok(automaton)
}

/// The words that an automaton does not accept, with the same states.
fn rejected(automaton: &Automaton) -> Words {
    let edges =
        |row: &Vec<usize>| row.iter().enumerate().map(|(letter, &to)| (Letter::new(letter), State::new(to))).collect();
    Words {
        edges: automaton.moves.iter().map(edges).collect(),
        accepting: automaton.accepting.iter().map(|accepts| !accepts).collect(),
    }
}

fn typings(Invariant { types, facts, proofs }: Invariant) -> Typings {
    Typings {
        types: types.into_iter().map(|(args, state)| Type { state: state.index(), args, gains: Vec::new() }).collect(),
        facts: facts
            .into_iter()
            .zip(proofs)
            .map(|((rule, ty), proof)| Fact { rule: rule.index(), ty, proofs: vec![proof] })
            .collect(),
    }
}

/// The least table of a grammar, unless the start leads to a state that does not accept.
fn table(grammar: &Rules, automaton: &Automaton, budget: &Budget) -> Check<Option<Vec<Row>>> {
    // For each rule and state: where it leads so far, and the rows that rely on that.
    let mut rows: OrderedMap<(usize, usize), (Ends, Set<usize>)> =
        OrderedMap::from_iter([((0, 0), Default::default())]);
    let mut stale = BTreeSet::from([0]);
    while let Some(number) = stale.pop_last() {
        let (rule, from) = *rows.get_index(number).expect("rows are never removed").0;
        let of_call = |rule: usize, from: usize| {
            let entry = rows.entry((rule, from));
            stale.extend(matches!(entry, indexmap::map::Entry::Vacant(_)).then(|| entry.index()));
            let (ends, users) = entry.or_default();
            users.insert(number);
            Ok(ends.clone())
        };
        let ends = Reader { grammar, automaton, of_call, known: Map::default(), budget }
            .ends(grammar.rules[rule].body, from)?;
        if ends != rows[number].0 {
            stale.extend(&rows[number].1);
            rows[number].0 = ends;
        }
    }
    let holds = rows[0].0.iter().all(|&state| automaton.accepting[state]);
    Ok(holds.then(|| rows.into_iter().map(|((rule, from), (to, _))| Row { rule, from, to: to.to_vec() }).collect()))
}
