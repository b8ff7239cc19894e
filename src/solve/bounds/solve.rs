//! Bounds one call into a recursive component, by the cheapest method that does it.
//!
//! Its skeleton comes first, and then an unfolding that ends only if no argument grows. After that, exact
//! [limits](super::limits) take turns with unfoldings from both sides.
//!
//! Each unfolding has a limit of its own. One that exceeds it is not tried deeper, and the best bound so far stands.

use itertools::Itertools;

use super::alphabets::{AbstractId, Alphabets};
use super::interval::Estimate;
use super::unfold::Unfolding;
use super::values::{Arguments, Callee, ValueId, Values};
use super::{Bounds, FEW_LETTERS, Lower, Method, Side, Upper};
use crate::base::budget::{Share, Steps, Stop};
use crate::base::support::deep;
use crate::languages::regular::{Dag, Letter, NodeId};
use crate::languages::scheme::{RuleId, Term};

/// A component with at most this many terms is unfolded quickly.
const SMALL_COMPONENT: usize = 64;

/// The ways to bound a call whose arguments grow.
#[derive(Clone, Copy)]
enum Turn {
    /// Looks for its exact limit.
    Limit(Share),
    /// Solves its component backwards, if that is linear.
    Backwards,
    /// Unfolds it for an upper bound and for a lower one.
    Unfold,
    /// Unfolds it without acceleration, for a lower bound.
    UnfoldPlainly,
}

/// The depths at which a turn is taken.
#[derive(Clone, Copy)]
enum When {
    At(usize),
    Always,
    Never,
    Last,
    /// The last one, from the third try on.
    LastOfLateTry,
}

/// The turns at each depth, with when they are taken for a rule of order at most 2, and when for a higher one.
///
/// No limit is found for a function on functions. With those, the dearer methods wait for the end of a later try.
const TURNS: [(Turn, When, When); 5] = [
    (Turn::Limit(Share::WHOLE), When::At(0), When::LastOfLateTry),
    (Turn::Backwards, When::At(0), When::Never),
    (Turn::Limit(Share::LAST_LIMIT), When::Last, When::Never),
    (Turn::Unfold, When::Always, When::Always),
    (Turn::UnfoldPlainly, When::At(1), When::LastOfLateTry),
];

/// The turns of one try, each with its depth. Every further try goes one deeper.
fn schedule(order: usize, effort: u32) -> impl Iterator<Item = (Turn, usize)> {
    let last = 2 + effort as usize;
    (0..=last).cartesian_product(TURNS).filter_map(move |(depth, (turn, if_low, if_high))| {
        let is_due = match if order <= 2 { if_low } else { if_high } {
            When::At(due) => depth == due,
            When::Always => true,
            When::Never => false,
            When::Last => depth == last,
            When::LastOfLateTry => depth == last && effort > 1,
        };
        is_due.then_some((turn, depth))
    })
}

/// What one unfolding from each side came to.
enum Unfolded {
    /// One of them lost nothing.
    Exact(NodeId),
    Between {
        lower: Option<NodeId>,
        upper: Option<NodeId>,
    },
}

impl Values<'_> {
    /// Bounds the closure of a call with settled arguments.
    pub(super) fn solve(&mut self, rule: RuleId, args: Arguments) -> Result<Bounds, Stop> {
        let budget = self.budget;
        let allowed = self.allowed(rule);
        // With very many letters, a first try draws skeletons only where unfolding would be hard.
        let is_hard = self.outline.components.cyclic[rule] && self.outline.component_size(rule) > SMALL_COMPONENT;
        let worthwhile = is_hard || self.effort > 0 || self.outline.scheme.alphabet.len() <= FEW_LETTERS;
        let cheap = if worthwhile { self.skeleton(rule, &args)? } else { None };
        if let Some(closure) = cheap.and_then(|bounds| bounds.exact()) {
            self.method = self.method.max(Method::Skeleton);
            return Ok(closure.into());
        }
        if !self.outline.components.cyclic[rule] {
            let closure = self.evaluate(rule, &args)?;
            return self.with_result(cheap, closure);
        }
        // Within the allowance of an unfolding, a long chain of recursions would never be followed to its end.
        // So the callees are summarised now. This call does not rely on them yet.
        let outline = self.outline.clone();
        for &callee in outline.plain_callees(rule) {
            deep(|| self.summary(callee, &[]))?;
        }
        let call = self.verbatim(Callee::Again(rule), args);
        let finite = budget.once(allowed, || Unfolding::if_finite(self, call))?.flatten();
        if let Some(closure) = finite {
            return self.with_result(cheap, closure);
        }
        self.method = Method::Acceleration;
        let best = self.tightened(rule, call, cheap)?;
        self.unsolved |= best.exact().is_none();
        Ok(best)
    }

    /// Improves the bounds on a call whose arguments grow, by methods that take turns.
    fn tightened(&mut self, rule: RuleId, call: ValueId, mut best: Option<Bounds>) -> Result<Bounds, Stop> {
        let allowed = self.allowed(rule);
        let order = self.outline.sorting.order(self.outline.sorting.of_rule(rule));
        let mut sides = vec![Side::Upper, Side::Lower];
        for (turn, depth) in schedule(order, self.effort) {
            let (lower, upper) = match turn {
                Turn::Limit(share) => {
                    let found = self.by_limits(rule, call, best.map(|best| best.upper.0), allowed.share(share))?;
                    if let Some(closure) = found.exact() {
                        let closure = self.representative(closure)?;
                        return self.with_result(best, closure);
                    }
                    (Some(found.into_bound()), None)
                }
                Turn::Backwards => {
                    let budget = self.budget;
                    let args = self.term(call).1.clone();
                    let size = self.outline.component_size(rule);
                    match budget
                        .pass("backwards", size, || self.backwards(rule, &args, allowed.share(Share::BACKWARDS)))?
                    {
                        Some(closure) => return self.with_result(best, closure),
                        None => continue,
                    }
                }
                Turn::Unfold => match self.unfolded(call, &mut sides, depth, allowed)? {
                    Unfolded::Exact(closure) => return self.with_result(best, closure),
                    Unfolded::Between { lower, upper } => (lower, upper),
                },
                Turn::UnfoldPlainly => {
                    let steps = allowed.share(Share::PLAIN_UNFOLDING);
                    (self.budget.once(steps, || Unfolding::plainly(self, call, allowed))?, None)
                }
            };
            best = Some(self.improved(best, call, lower, upper)?);
            if best.is_some_and(|best| best.exact().is_some()) {
                break;
            }
        }
        Ok(best.expect("at least one turn is taken"))
    }

    /// Unfolds a call from each of these sides. A side that runs out of steps is dropped, since a deeper try would too.
    fn unfolded(
        &mut self,
        call: ValueId,
        sides: &mut Vec<Side>,
        depth: usize,
        allowed: Steps,
    ) -> Result<Unfolded, Stop> {
        let mut lower = None;
        let mut upper = None;
        for side in sides.clone() {
            // The lower bound starts without any unfolding, and the upper one is a round ahead of that.
            let depth = match (side, depth) {
                (Side::Upper, 0) => 1,
                (Side::Upper, 1) => continue,
                _ => depth,
            };
            let found = self.budget.once(allowed, || Unfolding::closure(self, call, side, depth, allowed))?;
            if let Some(closure) = found.and_then(Estimate::exact) {
                return Ok(Unfolded::Exact(closure));
            }
            match (found, side) {
                (None, _) => sides.retain(|&other| other != side),
                (Some(found), Side::Upper) => upper = Some(found.into_bound()),
                (Some(found), Side::Lower) => lower = Some(found.into_bound()),
            }
        }
        // Merging repeats itself a lot, and every use of a summary copies it.
        let upper = upper.map(|upper| self.dag.tidied(upper, self.budget)).transpose()?;
        Ok(Unfolded::Between { lower, upper })
    }

    /// Joins the bounds so far with new ones.
    fn improved(
        &mut self,
        best: Option<Bounds>,
        call: ValueId,
        lower: Option<NodeId>,
        upper: Option<NodeId>,
    ) -> Result<Bounds, Stop> {
        let first = || Bounds::new(Lower(Dag::EPSILON), Upper(upper.unwrap_or_else(|| self.everything(call))));
        let mut best = best.unwrap_or_else(first);
        if lower.or(upper).is_some() {
            let lower = Lower(lower.unwrap_or(Dag::EPSILON));
            let upper = upper.map_or(best.upper, Upper);
            best.improve(lower, upper, &mut self.dag, self.budget)?;
        }
        Ok(best)
    }

    /// Joins bounds with a result that lost nothing itself. If it rests on summaries that are only bounds, it is one for
    /// the side of this pass.
    fn with_result(&mut self, bounds: Option<Bounds>, result: NodeId) -> Result<Bounds, Stop> {
        let Some(mut bounds) = bounds.filter(|_| !self.so_far(result).is_exact()) else {
            return Ok(Bounds::new(Lower(result), Upper(result)));
        };
        let (lower, upper) =
            if self.side == Side::Lower { (Lower(result), bounds.upper) } else { (bounds.lower, Upper(result)) };
        bounds.improve(lower, upper, &mut self.dag, self.budget).map(|()| bounds)
    }

    /// The steps for one unfolding.
    pub(super) fn allowed(&self, rule: RuleId) -> Steps {
        Steps::of_unfolding(self.outline.component_size(rule), self.effort)
    }

    /// The cheap bounds on a call with settled arguments, unless their steps are used up.
    fn skeleton(&mut self, rule: RuleId, args: &[ValueId]) -> Result<Option<Bounds>, Stop> {
        let mut skeletons = std::mem::take(&mut self.skeletons);
        let found = skeletons.bounds(self.budget, |skeleton| {
            let args =
                args.iter().map(|&arg| self.abstracted(arg, &mut skeleton.alphabets)).collect::<Result<_, _>>()?;
            skeleton.bound((rule, args), &mut self.dag)
        });
        self.skeletons = skeletons;
        found?.map(|found| Bounds::of_pair(found, &mut self.dag, self.budget)).transpose()
    }

    pub(super) fn abstracted(&mut self, value: ValueId, alphabets: &mut Alphabets<'_>) -> Result<AbstractId, Stop> {
        self.budget.spend(2)?;
        match self.term(value).clone() {
            (Callee::Rule(rule), args) => {
                let args =
                    args.into_iter().map(|arg| deep(|| self.abstracted(arg, alphabets))).collect::<Result<_, _>>()?;
                alphabets.partial(rule, args)
            }
            (Callee::Known(node), _) => {
                let all = self.dag.letters(node);
                let (letters, holes) = all.split_at(all.partition_point(|&letter| Dag::hole_index(letter).is_none()));
                let letters = alphabets.set(&letters.iter().map(|letter| letter.0).collect::<Vec<_>>());
                let uses = alphabets.bits(holes.iter().filter_map(|&hole| Dag::hole_index(hole)));
                Ok(alphabets.flat(letters, uses))
            }
            _ => unreachable!("the arguments are settled"),
        }
    }

    /// All words over the letters that a call could write.
    fn everything(&mut self, call: ValueId) -> NodeId {
        let fresh = self.outline.scheme.alphabet.len() as u32..self.traits(call).letter_bound;
        self.dag.star(self.outline.scheme.terms().filter_map(Term::letter).chain(fresh.map(Letter)))
    }
}
