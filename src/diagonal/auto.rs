//! The fast decider: sound tests for both answers, in rounds of growing effort.
//!
//! Each round gives every test, on every scheme of the chain so far, four times the steps of the round before, and
//! then tries to narrow and lower once more. The chain ends at order 0, where the answer is exact, so the procedure
//! is complete; and no single slow test can hold up a quick one for long.

use super::pumping::{self, Search, pump};
use super::reference::order_zero;
use super::{Reason, Verdict};
use crate::bounds::bounds;
use crate::model::Machine;
use crate::regular::{Dag, Letter};
use crate::scheme::Head;
use crate::{Budget, Scheme, Stop};

/// The steps of a first try: this many, and some for each term.
const BASE_STEPS: u64 = 20_000;
const STEPS_PER_TERM: u64 = 60;
/// The round whose steps are spent on evidence after the answer is known.
const EVIDENCE_ROUND: u32 = 3;
/// A productive scheme gives way to its specialisation unless that is more than this many times larger.
const TOLERATED_GROWTH: usize = 8;

pub(crate) fn steps(scheme: &Scheme, round: u32) -> u64 {
    Budget::steps_in_round(BASE_STEPS + STEPS_PER_TERM * scheme.size() as u64, round)
}

/// The searches for pumping cycles, the cheapest first.
const SEARCHES: [Search; 4] = [
    Search { optional: false, tracked: usize::MAX, width: 16 },
    Search { optional: true, tracked: 1, width: 16 },
    Search { optional: true, tracked: 3, width: 32 },
    Search { optional: true, tracked: usize::MAX, width: 256 },
];

type Test = fn(&mut Stage, &Budget) -> Result<Option<Reason>, Stop>;

/// The tests of one round, each with its share of the steps in quarters. Specialising helps all the others.
const TESTS: [(Test, u64); 8] = [
    (Stage::search::<0>, 4),
    (Stage::specialize, 32),
    (Stage::search::<0>, 4),
    (Stage::bound, 2),
    (Stage::search::<1>, 2),
    (Stage::search::<2>, 1),
    (Stage::count, 1),
    (Stage::search::<3>, 1),
];

/// One scheme of the chain, and how far each test has got on it.
struct Stage {
    scheme: Scheme,
    productive: bool,
    specialized: bool,
    narrowed: bool,
    /// For each search, the most steps that it has failed with. One that ended has failed with any number.
    searched: [u64; SEARCHES.len()],
    /// The steps that the current test has.
    allowed: u64,
    effort: u32,
    /// A count that is not yet known to be reached.
    count: usize,
}

/// A diagonal question, about all letters of a scheme's alphabet, that can be worked on in rounds.
pub(crate) struct Decider {
    stages: Vec<Stage>,
}

impl Decider {
    pub(super) fn new(scheme: &Scheme, budget: &Budget) -> Result<Self, Stop> {
        Ok(Self { stages: vec![Stage::new(scheme.simplified(budget)?, false)] })
    }

    /// For a scheme that has just been specialised, and so is productive.
    pub(crate) fn of_specialized(scheme: Scheme) -> Self {
        Self { stages: vec![Stage { productive: true, specialized: true, ..Stage::new(scheme, false) }] }
    }

    pub(super) fn finish(mut self, budget: &Budget) -> Result<Verdict, Stop> {
        let mut allowed = steps(&self.stages[0].scheme, 0);
        loop {
            if let Some(verdict) = self.work(allowed, budget)? {
                return Ok(verdict);
            }
            allowed = allowed.saturating_mul(4);
        }
    }

    /// Runs one round, in which each test gets its share of this many steps.
    pub(crate) fn work(&mut self, mut allowed: u64, budget: &Budget) -> Result<Option<Verdict>, Stop> {
        let mut lowerings = 0;
        while let Some(stage) = self.stages.get_mut(lowerings) {
            // Narrowed stages are larger and seldom easier, so together they get less than the others.
            if stage.narrowed && !stage.scheme.is_grammar() {
                allowed /= 4;
            }
            if let Some(reason) = stage.test(allowed, budget)? {
                return Ok(Some(Verdict { reason, lowerings, narrowed: stage.narrowed }));
            }
            lowerings += 1;
            let last = &self.stages[self.stages.len() - 1];
            if lowerings == self.stages.len() && last.specialized && !last.scheme.is_grammar() {
                let narrowed = last.narrowed || !last.scheme.is_unary();
                let lowered = budget.attempt(if narrowed { allowed } else { allowed.saturating_mul(4) }, || {
                    last.scheme.one_order_lower(budget)?.simplified(budget)
                })?;
                self.stages.extend(lowered.map(|scheme| Stage::new(scheme, narrowed)));
            }
        }
        Ok(None)
    }
}

impl Stage {
    fn new(scheme: Scheme, narrowed: bool) -> Self {
        let productive = scheme.is_grammar() || scheme.is_plainly_productive();
        Self {
            scheme,
            productive,
            specialized: false,
            narrowed,
            searched: [0; SEARCHES.len()],
            allowed: 0,
            effort: 0,
            count: 2,
        }
    }

    fn test(&mut self, allowed: u64, budget: &Budget) -> Result<Option<Reason>, Stop> {
        match self.plain_reason() {
            None if self.scheme.is_grammar() => self.first_answer(&[(Self::grammar, 16)], allowed, budget),
            None => self.first_answer(&TESTS, allowed, budget),
            reason => Ok(reason),
        }
    }

    fn first_answer(&mut self, tests: &[(Test, u64)], allowed: u64, budget: &Budget) -> Result<Option<Reason>, Stop> {
        for (test, quarters) in tests {
            self.allowed = (allowed / 4).saturating_mul(*quarters);
            if let Some(Some(reason)) = budget.attempt(self.allowed, || test(self, budget))? {
                return Ok(Some(reason));
            }
        }
        Ok(None)
    }

    fn plain_reason(&self) -> Option<Reason> {
        plainly_bounded(&self.scheme)
            .or((self.productive && self.scheme.alphabet.len() == 0).then_some(Reason::SomeTree))
    }

    fn grammar(&mut self, budget: &Budget) -> Result<Option<Reason>, Stop> {
        Ok(Some(Reason::OrderZero(order_zero(&self.scheme, budget)?)))
    }

    fn search<const INDEX: usize>(&mut self, budget: &Budget) -> Result<Option<Reason>, Stop> {
        if self.searched[INDEX] >= self.allowed || !(1..=pumping::MAX_LETTERS).contains(&self.scheme.alphabet.len()) {
            return Ok(None);
        }
        self.searched[INDEX] = self.allowed;
        let with_cuts = self.productive.then(|| self.scheme.with_cuts());
        let cycles = pump(with_cuts.as_ref().unwrap_or(&self.scheme), SEARCHES[INDEX], budget)?;
        self.searched[INDEX] = u64::MAX;
        Ok(cycles.map(Reason::Pumped))
    }

    /// Makes the scheme productive. That also evaluates finite data such as Booleans away, so it is tried on any scheme.
    fn specialize(&mut self, budget: &Budget) -> Result<Option<Reason>, Stop> {
        if !self.specialized {
            let scheme = self.scheme.through(&Machine::identity(&self.scheme), budget)?;
            if !self.productive || scheme.size() <= TOLERATED_GROWTH * self.scheme.size() {
                (self.scheme, self.searched, self.effort) = (scheme, [0; SEARCHES.len()], 0);
            }
            (self.productive, self.specialized) = (true, true);
        }
        Ok(self.plain_reason())
    }

    fn bound(&mut self, budget: &Budget) -> Result<Option<Reason>, Stop> {
        if !self.productive {
            return Ok(None);
        }
        let (mut dag, letters) = (Dag::default(), self.scheme.alphabet.len());
        let bounds = bounds(&self.scheme, self.effort, &mut dag, budget)?;
        self.effort += 1;
        Ok(if !dag.all_unbounded(bounds.upper, letters, budget)? {
            let most =
                self.scheme.alphabet.letters().find_map(|letter| Some((letter, dag.most(bounds.upper, letter)?)));
            Some(Reason::UpperBound(most))
        } else {
            dag.all_unbounded(bounds.lower, letters, budget)?.then_some(Reason::LowerBound)
        })
    }

    fn count(&mut self, budget: &Budget) -> Result<Option<Reason>, Stop> {
        while self.scheme.reaches_count(self.count, budget)? {
            self.count *= 2;
        }
        Ok(Some(Reason::Counted(self.count)))
    }
}

/// A reason for "bounded" that the text of a trimmed scheme shows.
fn plainly_bounded(scheme: &Scheme) -> Option<Reason> {
    if scheme.is_nothing() {
        return Some(Reason::NoTree);
    }
    let mut ranks: Vec<Option<usize>> = vec![None; scheme.alphabet.len()];
    for term in scheme.terms() {
        if let Head::Letter(letter) = term.head {
            ranks[letter] = ranks[letter].max(Some(term.args.len()));
        }
    }
    let with_rank = |rank: Option<usize>| ranks.iter().position(|&greatest| greatest == rank).map(Letter::new);
    let only_leaf = || with_rank(Some(0)).filter(|_| scheme.is_unary()).map(Reason::OnlyLeaf);
    // Simply typed terms are strongly normalising, so without recursion there are finitely many trees.
    let finite = || (!ranks.is_empty() && !scheme.is_recursive()).then_some(Reason::NoRecursion);
    with_rank(None).map(Reason::Absent).or_else(only_leaf).or_else(finite)
}

/// A reason for the same answer that is easier to check, if a bounded effort finds one.
pub(super) fn evidence(scheme: &Scheme, verdict: &Verdict, budget: &Budget) -> Result<Option<Reason>, Stop> {
    let mut stage = Stage::new(scheme.trimmed(), false);
    let tests: &[(Test, u64)] = match verdict.reason {
        Reason::SomeTree | Reason::NoTree | Reason::Absent(_) | Reason::OnlyLeaf(_) if !verdict.narrowed => &[],
        _ if verdict.reason.unbounded() => &[
            (Stage::search::<0>, 2),
            (Stage::search::<1>, 1),
            (Stage::specialize, 8),
            (Stage::search::<0>, 2),
            (Stage::search::<3>, 2),
        ],
        _ => &[(|stage, budget| stage.specialize(budget).and_then(|_| stage.bound(budget)), 4), (Stage::count, 1)],
    };
    stage.first_answer(tests, steps(scheme, EVIDENCE_ROUND), budget)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::{self, Shape, for_seeds};
    use crate::{Engine, Letters};

    #[test]
    fn each_test_alone_agrees_with_the_reference_engine() {
        let mut answers = [0; TESTS.len()];
        for_seeds(150, 70, |seed| {
            let shape = Shape { trees: seed % 5 > 0, ..Shape::words(1 + seed as usize % 4) };
            let scheme: Scheme = generate::scheme(seed, shape).parse().unwrap();
            let letters = [&["a"][..], &["a", "b"], &["b", "e"]][seed as usize % 3];
            let scheme = scheme.counting(Letters::Each(letters)).unwrap();
            let reference = super::super::decide(&scheme, Engine::Reference, &Budget::default().with_steps(1_000_000));
            let Ok(expected) = reference.map(|verdict| verdict.reason.unbounded()) else { return false };
            let budget = Budget::default();
            assert!(plainly_bounded(&scheme.trimmed()).is_none() || !expected);
            let productive = budget.attempt(1_000_000, || scheme.productive(&budget)).unwrap();
            for (index, test) in TESTS.iter().enumerate() {
                let plain = Stage { productive: false, ..Stage::new(scheme.trimmed(), false) };
                let trimmed = productive.iter().filter(|scheme| !scheme.is_nothing());
                let trimmed = trimmed.map(|scheme| Stage { productive: true, ..Stage::new(scheme.clone(), false) });
                for mut stage in trimmed.chain([plain]) {
                    if let Some(reason) = stage.first_answer(&[(test.0, 4)], 100_000, &budget).unwrap() {
                        assert_eq!(reason.unbounded(), expected, "{reason:?}");
                        answers[index] += 1;
                    }
                }
            }
            true
        });
        assert!(answers.iter().all(|&count| count >= 20), "{answers:?}");
    }
}
