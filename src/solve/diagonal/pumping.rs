//! Type-based pumping: a sound test for "unbounded" (after Barozzini, Parys and Wróblewski, ICALP 2022).
//!
//! In `S -> e | a S`, a derivation for `S` holds another for `S`, and gains one `a` more. So that part can be repeated without end.
//!
//! A typing's label lists counted letters that the term surely produces. A derivation *gains* a letter when it writes
//! it, or when it uses twice a tracked binding whose label has it.
//!
//! Soundness: rewriting a call substitutes each tracked argument at least once, and each further copy brings at least
//! the gain that its second use was credited with. Arguments that are not tracked bring none. So the gains never fall,
//! and as typed terms have normal forms, some tree has at least as many of each letter as the derivation gains.
//!
//! If a derivation for a nonterminal holds another one with the same typing and gains more, the part between them can
//! be repeated, and those gains become ω. The test succeeds when the start gains ω of every letter. It tracks only so
//! many bindings and keeps only so many derivations, so failure proves nothing.

use std::sync::Arc;

use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use crate::base::budget::{Budget, Stop};
use crate::base::support::Map;
use crate::languages::machine::Machine;
use crate::languages::regular::{Alphabet, Letter};
use crate::languages::scheme::{Head, RuleId, Scheme, Sorting};
use crate::solve::model::{Label, Measure, Productive, Typing, saturate};

/// A search that may ignore gains tries every set of letters for a fact with this many, and else just all and none.
const FEW_LETTERS: usize = 8;
const OMEGA: u32 = u32::MAX;

/// How much of the type system is searched.
#[derive(Clone, Copy, Debug)]
pub(super) struct Search {
    /// Whether gains may be ignored. That lets an argument go untracked, or be passed once for each letter.
    pub(super) optional: bool,
    pub(super) tracked: usize,
    pub(super) width: usize,
}

/// Rules that can be repeated, and the letters that each round gains.
#[derive(Clone, Debug)]
pub(crate) struct Cycle {
    pub(super) rules: Vec<Arc<str>>,
    gains: Label,
}

impl Cycle {
    pub(super) fn describe(&self, alphabet: &Alphabet) -> String {
        let letters =
            alphabet.letters().filter(|letter| self.gains >> letter.0 & 1 == 1).map(|letter| alphabet.name(letter));
        format!("each round of {} adds {}", self.rules.iter().join(" → "), { letters }.join(", "))
    }
}

/// The facts that a derivation uses at places where their gains count.
#[derive(Clone, Copy, Debug, Default)]
enum Premises {
    #[default]
    None,
    Fact(u32),
    /// An entry of [`Pumping::pairs`].
    Pair(u32),
}

/// `N` is at least the number of letters.
#[derive(Clone, Copy, Debug)]
struct Weight<const N: usize> {
    gains: [u32; N],
    premises: Premises,
}

impl<const N: usize> Default for Weight<N> {
    fn default() -> Self {
        Self { gains: [0; N], premises: Premises::None }
    }
}

struct Fact<const N: usize> {
    rule: RuleId,
    typing: Typing,
    gains: [u32; N],
    premises: Vec<u32>,
    /// The cycles that closed here.
    cycles: Vec<Cycle>,
}

struct Pumping<'a, const N: usize> {
    scheme: &'a Scheme,
    search: Search,
    facts: Vec<Fact<N>>,
    /// The oldest fact with each typing.
    oldest: Map<(RuleId, Typing), u32>,
    pairs: Vec<[Premises; 2]>,
}

/// Cycles that together gain every letter of the alphabet in one tree, if the search finds some.
pub(super) fn pump(scheme: &Scheme, search: Search, budget: &Budget) -> Result<Option<Vec<Cycle>>, Stop> {
    const MOST: usize = Label::BITS as usize;
    match scheme.alphabet.len() {
        ..=FEW_LETTERS => pump_letters::<FEW_LETTERS>(scheme, search, budget),
        letters if letters <= MOST => pump_letters::<MOST>(scheme, search, budget),
        _ => Err(Stop::TooLarge("type-based pumping takes at most 32 letters")),
    }
}

fn pump_letters<const N: usize>(scheme: &Scheme, search: Search, budget: &Budget) -> Result<Option<Vec<Cycle>>, Stop> {
    let mut pumping = Pumping::<N> { scheme, search, facts: Vec::new(), oldest: Map::default(), pairs: Vec::new() };
    let goal = saturate(scheme, &Machine::identity(scheme), &mut pumping, budget)?.goal;
    Ok(goal.map(|weight| pumping.cycles(weight.premises)))
}

/// Lets every tree be cut to a silent leaf.
///
/// The cut part could have been finished, with no fewer letters, so the answer stays the same. But a derivation no
/// longer has to say how each part finishes, and those that do are covered by those that cut.
pub(super) fn with_cuts(scheme: &Productive) -> Scheme {
    let sorting = Sorting::of(scheme);
    let rules = scheme.rule_ids().map(|id| {
        let mut sorts = sorting.of_terms(scheme, id).into_iter();
        scheme.rules[id].map_terms(scheme.rules[id].arity, |body, head, args| {
            let term = body.add(head, args);
            let cut = body.leaf(Head::Join);
            let is_tree = sorts.next().is_some_and(|sort| sorting.is_ground(sort));
            if is_tree && matches!(head, Head::Param(_) | Head::Call(_)) {
                body.add(Head::Choice, [cut, term])
            } else {
                term
            }
        })
    });
    Scheme::new(&scheme.alphabet, rules.collect())
}

impl<const N: usize> Pumping<'_, N> {
    fn flatten(&self, premises: Premises) -> Vec<u32> {
        let mut facts = Vec::new();
        let mut stack = vec![premises];
        let mut seen = crate::base::support::Set::default();
        while let Some(premises) = stack.pop() {
            match premises {
                Premises::Fact(fact) => facts.push(fact),
                Premises::Pair(pair) if seen.insert(pair) => stack.extend(self.pairs[pair as usize]),
                _ => {}
            }
        }
        facts.into_iter().sorted_unstable().dedup().collect()
    }

    /// For each letter, a cycle under the goal that made it ω.
    fn cycles(&self, goal: Premises) -> Vec<Cycle> {
        let mut cycles: Vec<Cycle> = Vec::new();
        let mut covered: Label = 0;
        for letter in 0..self.scheme.alphabet.len() {
            let mut candidates = self.flatten(goal);
            while covered >> letter & 1 == 0
                && let Some(fact) =
                    candidates.iter().map(|&fact| &self.facts[fact as usize]).find(|fact| fact.gains[letter] == OMEGA)
            {
                if let Some(cycle) = fact.cycles.iter().find(|cycle| cycle.gains >> letter & 1 == 1) {
                    covered |= cycle.gains;
                    cycles.push(cycle.clone());
                }
                candidates.clone_from(&fact.premises);
            }
        }
        cycles
    }

    /// Makes ω the gains that have grown since a fact with the same typing within the derivation.
    fn accelerate(&self, fact: &mut Fact<N>, oldest: u32, budget: &Budget) -> Result<(), Stop> {
        const TOP: u32 = u32::MAX;
        let mut parents: Map<u32, u32> = Map::default();
        let mut stack: Vec<(u32, u32)> = fact.premises.iter().map(|&premise| (premise, TOP)).collect();
        while let Some((index, parent)) = stack.pop() {
            // Premises are older than their fact, so nothing below the oldest fact with this typing can have it.
            if index < oldest || parents.contains_key(&index) {
                continue;
            }
            budget.spend(2)?;
            parents.insert(index, parent);
            let inner = &self.facts[index as usize];
            stack.extend(inner.premises.iter().map(|&premise| (premise, index)));
            if (inner.rule, inner.typing) == (fact.rule, fact.typing) {
                let mut gains = 0;
                for (letter, count) in fact.gains.iter_mut().enumerate() {
                    if *count > inner.gains[letter] && *count != OMEGA {
                        *count = OMEGA;
                        gains |= 1 << letter;
                    }
                }
                if gains != 0 {
                    let upwards = std::iter::successors(Some(index), |index| {
                        Some(parents[index]).filter(|&parent| parent != TOP)
                    });
                    let rules = upwards.map(|index| self.facts[index as usize].rule).chain([fact.rule]);
                    let mut rules: Vec<Arc<str>> = rules.map(|rule| self.scheme.rules[rule].name.clone()).collect();
                    rules.reverse();
                    fact.cycles.push(Cycle { rules, gains });
                }
            }
        }
        Ok(())
    }
}

impl<const N: usize> Measure for Pumping<'_, N> {
    type Weight = Weight<N>;
    const COUNTS: bool = true;

    fn letter_labels(&self, letter: Letter) -> SmallVec<[Label; 2]> {
        if self.search.optional { smallvec![0, 1 << letter.0] } else { smallvec![1 << letter.0] }
    }

    fn fact_labels(&self, weight: &Weight<N>) -> SmallVec<[Label; 2]> {
        let all: Label = (0..N).filter(|&letter| weight.gains[letter] > 0).map(|letter| 1u32 << letter).sum();
        let subsets = std::iter::successors(Some(all), |&label| (label != 0).then(|| (label - 1) & all));
        match self.search.optional {
            true if all.count_ones() as usize <= FEW_LETTERS => subsets.collect(),
            true => smallvec![all, 0],
            false => smallvec![all],
        }
    }

    fn tracked(&self) -> usize {
        self.search.tracked
    }

    fn width(&self) -> usize {
        self.search.width
    }

    fn add(&mut self, left: &Weight<N>, right: &Weight<N>, gained: Label) -> Weight<N> {
        let gains = std::array::from_fn(|letter| match (left.gains[letter], right.gains[letter]) {
            (OMEGA, _) | (_, OMEGA) => OMEGA,
            // Only a cycle may give ω, so a sum stays below it.
            (a, b) => a.saturating_add(b).saturating_add(gained >> letter & 1).min(OMEGA - 1),
        });
        let premises = match (left.premises, right.premises) {
            (Premises::None, only) | (only, Premises::None) => only,
            (a, b) => {
                self.pairs.push([a, b]);
                Premises::Pair(self.pairs.len() as u32 - 1)
            }
        };
        Weight { gains, premises }
    }

    fn covers(first: &Weight<N>, second: &Weight<N>, label: Label) -> bool {
        let score = |weight: &Weight<N>| -> u64 {
            let counted = (0..N).filter(|&letter| label >> letter & 1 == 1).map(|letter| weight.gains[letter]);
            counted.map(|count| if count == OMEGA { 1 << 40 } else { u64::from(count) }).sum()
        };
        score(first) >= score(second)
    }

    fn settle(&mut self, rule: RuleId, typing: Typing, weight: Weight<N>, budget: &Budget) -> Result<Weight<N>, Stop> {
        let index = self.facts.len() as u32;
        let mut fact =
            Fact { rule, typing, gains: weight.gains, premises: self.flatten(weight.premises), cycles: Vec::new() };
        let oldest = *self.oldest.entry((rule, typing)).or_insert(index);
        self.accelerate(&mut fact, oldest, budget)?;
        self.facts.push(fact);
        Ok(Weight { gains: self.facts[index as usize].gains, premises: Premises::Fact(index) })
    }

    fn forget(&mut self) {
        self.pairs.clear();
    }

    fn suffices(&self, weight: &Weight<N>) -> bool {
        weight.gains[..self.scheme.alphabet.len()].iter().all(|&count| count == OMEGA)
    }
}
