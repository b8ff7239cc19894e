//! Finds runs of a scheme until their [types](super::typing) have a loop for each star.
//!
//! A finite model gives a run with some rounds through each star. If it is long enough, two calls in it get the same type,
//! with a round between them. So the search asks for ever more rounds. Beside that it lets runs wander, since those are
//! long without needing a larger model.

use itertools::Itertools;

use super::states::Shares;
use super::typing::{Facts, Shown};
use super::{NOT_FOUND, loops};
use crate::base::budget::{Budget, Share, Steps, Stop};
use crate::base::support::Dice;
use crate::languages::machine::Machine;
use crate::languages::regular::{Dfa, Letter, Nfa, State, Word};
use crate::languages::scheme::{Form, Scheme, WordScheme};
use crate::solve::closure::closure_of;
use crate::solve::engine::Engine;
use crate::solve::model::{Model, Plain, Wandering, saturate};
use crate::solve::transduce::WordTransducer;
use crate::verify::derivation::Track;
use crate::verify::flaw::Check;
use crate::verify::format::{Atom, Derivation, Head, Rules};

/// Up to this many counters are counted side by side. For more, the closure says in which order they come.
const FEW_COUNTERS: usize = 2;
/// The search gives up after this many levels, each with more rounds and twice the steps of the one before.
const LEVELS: u32 = 24;

/// What the runs are to show.
#[derive(Clone, Copy)]
pub(super) enum Aim<'a> {
    Ideal { ideal: &'a [Atom], is_exact: bool },
    Counters(&'a [Vec<usize>]),
}

struct Search<'a> {
    rules: &'a Rules,
    aim: Aim<'a>,
    track: &'a Track<'a>,
    facts: Facts<'a>,
    /// How many proofs the facts had when they were last searched for loops.
    searched: usize,
    dice: Dice,
    budget: &'a Budget,
}

/// `scheme` and `rules` are the same word scheme.
pub(super) fn derivation(scheme: &Scheme, rules: &Rules, aim: Aim<'_>, budget: &Budget) -> Check<Derivation> {
    let track = match aim {
        Aim::Ideal { ideal, is_exact } => Track::of_ideal(ideal, is_exact),
        Aim::Counters(counters) => Track::of_counters(counters),
    };
    let order = match aim {
        Aim::Counters(counters) if counters.len() > FEW_COUNTERS => {
            budget.once(Steps::EVIDENCE, || order(scheme, counters, budget))?.flatten()
        }
        _ => None,
    };
    let guide = order.as_deref().map_or(aim, |ideal| Aim::Ideal { ideal, is_exact: false });
    let machine = |rounds: usize| -> Result<Machine, Stop> {
        Ok(WordTransducer::restricting(&guide.words(rounds, scheme.alphabet.len(), budget)?, &scheme.alphabet)
            .machine())
    };
    let mut search = Search {
        rules,
        aim,
        track: &track,
        facts: Facts::new(rules, &track),
        searched: 0,
        dice: Dice::default(),
        budget,
    };
    let small = machine(1)?;
    let mut wanderer = None;
    let mut rounds = 2;
    for level in 0..LEVELS {
        let allowed = Steps::of_runs(scheme.size(), level);
        let forced = || {
            let machine = machine(rounds)?;
            let mut model = saturate(scheme, &machine, &mut Plain::until_accepted(), budget)?;
            model.accepted().map(|_| search.learn(&mut model, 0)).transpose()
        };
        match budget.once(allowed, forced)? {
            Some(Some(())) => rounds += rounds / 2,
            Some(None) => break,
            None => {}
        }
        if let Some(derivation) = search.conclude()? {
            return Ok(derivation);
        }
        if level > 0 && wanderer.is_none() {
            wanderer = budget.once(allowed, || saturate(scheme, &small, &mut Plain::to_the_end(), budget))?;
        }
        let Some(model) = wanderer.as_mut().filter(|model| model.accepted().is_some()) else { continue };
        let end = budget.end_of(allowed.share(Share::WALKS));
        for walk in (1..8usize << level).take_while(|_| budget.steps() < end) {
            let choices = 2 + search.dice.below(8 + 4 * walk.min(8 << (level / 2)));
            budget.once(allowed.share(Share::WALK), || search.learn(model, choices))?;
            if walk.is_power_of_two()
                && let Some(derivation) = search.conclude()?
            {
                return Ok(derivation);
            }
        }
    }
    search.conclude()?.ok_or(NOT_FOUND)
}

impl Search<'_> {
    /// Takes a run that makes some choices at random, and then ends soon.
    fn learn(&mut self, model: &mut Model<'_>, choices: usize) -> Result<(), Stop> {
        let rules = self.rules;
        let budget = self.budget;
        let mut run = Vec::new();
        let wandering = Wandering { choices, dice: &mut self.dice };
        model.run(State(0), wandering, budget, |rule, term| run.push(rules.first_term(rule.index()) + term.index()))?;
        let letter = |&term: &usize| if let Head::Letter(letter) = rules.terms[term].0 { Some(letter) } else { None };
        let word: Vec<usize> = run.iter().filter_map(letter).collect();
        let readings = match self.aim {
            Aim::Counters(_) => vec![vec![0; word.len() + 1]],
            Aim::Ideal { ideal, .. } => {
                let shares = Shares::new(self.track, ideal, &word, budget)?;
                let late = shares.states(None);
                let random = shares.states(Some(&mut self.dice));
                let [late_and_thin, random_and_thin] =
                    [&late, &random].map(|states| shares.thinned(states, &mut self.dice));
                vec![late, late_and_thin, random, random_and_thin]
            }
        };
        for states in readings.into_iter().unique() {
            let mut read = 0;
            let before = |term: &usize| {
                let state = states[read];
                read += usize::from(letter(term).is_some());
                state
            };
            let states: Vec<usize> = run.iter().map(before).collect();
            // With one counter the last two are the same, and with none all are.
            for shown in [Shown::Nothing, Shown::All, Shown::Strongest].into_iter().take(1 + self.track.counters) {
                self.facts.learn(&run, &states, shown, budget)?;
            }
        }
        Ok(())
    }

    fn conclude(&mut self) -> Check<Option<Derivation>> {
        if std::mem::replace(&mut self.searched, self.facts.proofs) == self.facts.proofs {
            return Ok(None);
        }
        let typings = self.facts.typings();
        let counters: Vec<Vec<usize>> = (0..self.track.counters).map(|one| vec![one]).collect();
        let loops = loops::unbounded(&typings.grammar(self.rules, self.track, self.budget)?, &counters, self.budget)?;
        let ideal = if let Aim::Ideal { ideal, .. } = self.aim { Some(ideal.to_vec()) } else { None };
        Ok(loops.map(|loops| Derivation { ideal, typings, loops }))
    }
}

impl Aim<'_> {
    /// The words that have so many rounds of each star, or so many letters of each counter.
    fn words(self, rounds: usize, letters: usize, budget: &Budget) -> Result<Nfa, Stop> {
        let (ideal, is_exact) = match self {
            Self::Ideal { ideal, is_exact } => (ideal, is_exact),
            Self::Counters(counters) => {
                let counted = |counts: &Vec<usize>, letter: Letter| {
                    let moved = counts
                        .iter()
                        .zip(counters)
                        .map(|(count, all)| count + usize::from(all.contains(&letter.index())));
                    Ok(moved.map(|count| count.min(rounds)).collect())
                };
                let is_full = |counts: &Vec<usize>| counts.iter().all(|&count| count == rounds);
                return Ok(Dfa::explore(letters, vec![0; counters.len()], counted, is_full, budget)?.to_nfa());
            }
        };
        let of_atom = |atom: &Atom| -> Word { atom.letters().iter().copied().map(Letter::new).collect() };
        let pumped = |atom: &Atom| of_atom(atom).repeat(if matches!(atom, Atom::Star(_)) { rounds } else { 1 });
        let word: Word = ideal.iter().flat_map(pumped).collect();
        if !is_exact {
            return Ok(Dfa::containing(letters, &word, budget)?.to_nfa());
        }
        // The automaton of that one word, in which each state of a star may also read the letters of the star.
        let mut nfa = Nfa::of_word(&word);
        let mut first = 0;
        for atom in ideal {
            let last = first + pumped(atom).len();
            for state in (first..=last).map(State::new).filter(|_| matches!(atom, Atom::Star(_))) {
                budget.spend(atom.letters().len())?;
                of_atom(atom).into_iter().for_each(|letter| nfa.add_edge(state, letter, state));
            }
            first = last;
        }
        Ok(nfa)
    }
}

/// An ideal of the closure whose stars have all counters. Each of those is one letter.
fn order(scheme: &Scheme, counters: &[Vec<usize>], budget: &Budget) -> Result<Option<Vec<Atom>>, Stop> {
    let counted =
        scheme.relabeled(&scheme.alphabet, |letter| counters.contains(&vec![letter.index()]).then_some(letter));
    let set = closure_of(&Form::Paths(WordScheme::new(counted)), Engine::Auto, budget, &mut |_| {}).exact()?;
    let stars = set.dag.ideals(set.root, budget)?.into_iter().map(|ideal| {
        let stars = ideal.atoms().iter().filter(|atom| atom.is_star());
        stars
            .map(|star| Atom::Star(star.letters().iter().map(|letter| letter.index()).collect()))
            .collect::<Vec<Atom>>()
    });
    let covers =
        |stars: &Vec<Atom>| counters.iter().all(|one| stars.iter().any(|star| star.letters().contains(&one[0])));
    Ok(stars.filter(covers).min_by_key(|stars| stars.iter().map(|star| star.letters().len()).sum::<usize>()))
}
