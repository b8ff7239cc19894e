//! Bounds one call into a recursive component, by unfolding it from both sides, deeper and deeper.
//!
//! Each unfolding has a limit of its own. One that exceeds it is not tried deeper, and the best bound so far stands.

use super::unfold::Unfolding;
use super::values::{ValueId, Values};
use super::{Bounds, Lower, Side, Upper};
use crate::budget::{Steps, Stop};
use crate::regular::{Dag, Letter, NodeId};
use crate::scheme::Term;

impl Values<'_> {
    /// Bounds the closure of a call with settled arguments.
    pub(super) fn solve(&mut self, call: ValueId) -> Result<Bounds, Stop> {
        let (budget, allowed) = (self.budget, self.allowed());
        let mut best: Option<Bounds> = None;
        let mut deeper = [true; 2];
        for depth in 1..=2 + self.effort as usize {
            let mut found = [None; 2];
            for (index, side) in [Side::Upper, Side::Lower].into_iter().enumerate() {
                if deeper[index] {
                    found[index] = budget.once(allowed, || Unfolding::closure(self, call, side, depth))?;
                    deeper[index] = found[index].is_some();
                }
                if let Some((closure, true)) = found[index] {
                    return Ok(Bounds::new(Lower(closure), Upper(closure)));
                }
            }
            let [upper, lower] = found.map(|found| found.map(|(bound, _)| bound));
            let upper = upper.or(best.map(|best| best.upper.0)).unwrap_or_else(|| self.everything(call));
            // Merging repeats itself a lot, and every use of a summary copies it.
            let upper = self.dag.few_ideals(upper, budget)?.map_or(upper, |ideals| self.dag.of_ideals(&ideals));
            self.accelerated = true;
            let best = best.get_or_insert(Bounds::new(Lower(Dag::EPSILON), Upper(upper)));
            best.improve(Lower(lower.unwrap_or(Dag::EPSILON)), Upper(upper), self.dag, budget)?;
            if best.exact().is_some() {
                break;
            }
        }
        Ok(best.expect("at least one depth is tried"))
    }

    /// The steps for one unfolding.
    pub(super) fn allowed(&self) -> Steps {
        Steps::of_unfolding(self.size, self.effort)
    }

    /// All words over the letters that a call could write.
    fn everything(&mut self, call: ValueId) -> NodeId {
        let fresh = self.scheme.alphabet.len() as u32..self.traits(call).letter_bound;
        self.dag.star(self.scheme.terms().filter_map(Term::letter).chain(fresh.map(Letter)))
    }
}
