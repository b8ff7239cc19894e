//! The fast decider: sound tests for both answers, in rounds of growing effort.
//!
//! Each round gives every test, on every scheme of the chain so far, four times the steps of the round before, and
//! then tries to narrow and lower once more. The chain ends at order 0, where the answer is exact, so the procedure
//! is complete; and no single slow test can hold up a quick one for long.

use super::pumping::{self, Search, pump};
use super::reference::order_zero;
use super::{Reason, Verdict};
use crate::bounds::bounds;
use crate::regular::{Dag, Letter};
use crate::scheme::Head;
use crate::{Budget, Scheme, Stop};

/// The steps of a first try: this many, and some for each term.
const BASE_STEPS: u64 = 20_000;
const STEPS_PER_TERM: u64 = 200;
/// The round whose steps are spent on evidence after the answer is known.
const EVIDENCE_ROUND: u32 = 4;

pub(crate) fn steps(scheme: &Scheme, round: u32) -> u64 {
    (BASE_STEPS + STEPS_PER_TERM * scheme.size() as u64).saturating_mul(1 << (2 * round).min(60))
}

/// The searches for pumping cycles, the cheapest first.
const SEARCHES: [Search; 4] = [
    Search { optional: false, tracked: usize::MAX, width: 4 },
    Search { optional: true, tracked: 1, width: 8 },
    Search { optional: true, tracked: 3, width: 16 },
    Search { optional: true, tracked: usize::MAX, width: 256 },
];

type Test = fn(&mut Stage, &Budget) -> Result<Option<Reason>, Stop>;

/// One scheme of the chain, and how far each test has got on it.
struct Stage {
    scheme: Scheme,
    productive: bool,
    narrowed: bool,
    /// The searches that ended without a cycle.
    searched: [bool; SEARCHES.len()],
    effort: u32,
    /// A count that is not yet known to be reached.
    count: usize,
}

/// A diagonal question, about all letters of a scheme's alphabet, that can be worked on in rounds.
pub(crate) struct Decider {
    stages: Vec<Stage>,
}

impl Decider {
    pub(crate) fn new(scheme: &Scheme, budget: &Budget) -> Result<Self, Stop> {
        Ok(Self { stages: vec![Stage::new(scheme.simplified(budget)?, false)] })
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

    /// Runs one round, with this many steps for each test.
    pub(crate) fn work(&mut self, allowed: u64, budget: &Budget) -> Result<Option<Verdict>, Stop> {
        let mut lowerings = 0;
        while let Some(stage) = self.stages.get_mut(lowerings) {
            // The stages further down share what one stage gets.
            let allowed = allowed >> lowerings.min(60);
            if let Some(reason) = stage.test(allowed, budget)? {
                return Ok(Some(Verdict { reason, lowerings, narrowed: stage.narrowed }));
            }
            lowerings += 1;
            let last = &self.stages[self.stages.len() - 1];
            if lowerings == self.stages.len() && !last.scheme.is_grammar() {
                let narrowed = last.narrowed || !last.scheme.is_unary();
                let lowered = budget.attempt(allowed, || last.scheme.one_order_lower(budget)?.simplified(budget))?;
                self.stages.extend(lowered.map(|scheme| Stage::new(scheme, narrowed)));
            }
        }
        Ok(None)
    }
}

impl Stage {
    fn new(scheme: Scheme, narrowed: bool) -> Self {
        Self {
            productive: scheme.is_grammar(),
            scheme,
            narrowed,
            searched: [false; SEARCHES.len()],
            effort: 0,
            count: 2,
        }
    }

    fn test(&mut self, allowed: u64, budget: &Budget) -> Result<Option<Reason>, Stop> {
        let tests: &[Test] = if self.scheme.is_grammar() {
            &[Self::grammar]
        } else {
            &[
                Self::search::<0>,
                Self::trim,
                Self::bound,
                Self::search::<1>,
                Self::search::<2>,
                Self::count,
                Self::search::<3>,
            ]
        };
        if let Some(reason) = plainly_bounded(&self.scheme) {
            return Ok(Some(reason));
        }
        for test in tests {
            if let Some(Some(reason)) = budget.attempt(allowed, || test(self, budget))? {
                return Ok(Some(reason));
            }
        }
        Ok(None)
    }

    fn grammar(&mut self, budget: &Budget) -> Result<Option<Reason>, Stop> {
        Ok(Some(if self.scheme.alphabet.len() == 0 {
            Reason::SomeTree
        } else {
            Reason::OrderZero(order_zero(&self.scheme, budget)?)
        }))
    }

    fn search<const INDEX: usize>(&mut self, budget: &Budget) -> Result<Option<Reason>, Stop> {
        if self.searched[INDEX] || !(1..=pumping::MAX_LETTERS).contains(&self.scheme.alphabet.len()) {
            return Ok(None);
        }
        let cycles = pump(&self.scheme, SEARCHES[INDEX], budget)?;
        self.searched[INDEX] = true;
        Ok(cycles.map(Reason::Pumped))
    }

    fn trim(&mut self, budget: &Budget) -> Result<Option<Reason>, Stop> {
        if !self.productive {
            self.scheme = self.scheme.productive(budget)?;
            self.productive = true;
        }
        Ok(plainly_bounded(&self.scheme).or((self.scheme.alphabet.len() == 0).then_some(Reason::SomeTree)))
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
    let finite = || (!ranks.is_empty() && !scheme.components().cyclic.contains(&true)).then_some(Reason::NoRecursion);
    with_rank(None).map(Reason::Absent).or_else(only_leaf).or_else(finite)
}

/// A reason for the same answer that is easier to check, if a bounded effort finds one.
pub(super) fn evidence(scheme: &Scheme, verdict: &Verdict, budget: &Budget) -> Result<Option<Reason>, Stop> {
    let mut stage = Stage::new(scheme.trimmed(), false);
    let tests: &[Test] = match verdict.reason {
        Reason::SomeTree | Reason::NoTree | Reason::Absent(_) | Reason::OnlyLeaf(_) if !verdict.narrowed => &[],
        _ if verdict.reason.unbounded() => {
            &[Stage::search::<0>, Stage::search::<1>, Stage::search::<2>, Stage::search::<3>]
        }
        _ => &[|stage, budget| stage.trim(budget).and_then(|_| stage.bound(budget)), Stage::count],
    };
    for test in tests {
        if let Some(Some(reason)) = budget.attempt(steps(scheme, EVIDENCE_ROUND), || test(&mut stage, budget))? {
            return Ok(Some(reason));
        }
    }
    Ok(None)
}
