//! What a fixpoint counts beside the types: nothing for a finite model, and gains for pumping.

use smallvec::{SmallVec, smallvec};

use super::{Label, Typing};
use crate::base::budget::{Budget, Stop};
use crate::languages::regular::Letter;
use crate::languages::scheme::RuleId;

/// The weights of derivations, and how far to search for them.
pub(crate) trait Measure {
    type Weight: Copy + Default;
    /// Whether weights carry any information.
    const COUNTS: bool;

    /// The labels that each letter may be given.
    fn letter_labels(&self, letter: Letter) -> SmallVec<[Label; 2]>;
    /// The labels that a nonterminal gets from a derivation of this weight.
    fn fact_labels(&self, weight: &Self::Weight) -> SmallVec<[Label; 2]>;
    /// The most bindings that one derivation may track.
    fn tracked(&self) -> usize;
    /// The most derivations kept for one term and typing. Anything but "all" gives up completeness.
    fn width(&self) -> usize;
    /// The weight of two parts together, with one more gain for each letter in `gained`.
    fn add(&mut self, left: &Self::Weight, right: &Self::Weight, gained: Label) -> Self::Weight;
    /// Whether the first weight is at least as good as the second for the letters of a label. The order is total.
    fn covers(first: &Self::Weight, second: &Self::Weight, label: Label) -> bool;
    /// The weight under which a new derivation for a nonterminal is stored.
    fn settle(
        &mut self,
        rule: RuleId,
        typing: Typing,
        weight: Self::Weight,
        budget: &Budget,
    ) -> Result<Self::Weight, Stop>;
    /// Says that no unsettled weight is in use any more.
    fn forget(&mut self);
    /// Whether an accepting derivation of this weight ends the search.
    fn suffices(&self, weight: &Self::Weight) -> bool;
}

/// The measure that counts nothing.
pub(crate) struct Plain {
    stop_early: bool,
}

impl Plain {
    pub(crate) fn until_accepted() -> Self {
        Self { stop_early: true }
    }

    pub(crate) fn to_the_end() -> Self {
        Self { stop_early: false }
    }
}

impl Measure for Plain {
    type Weight = ();
    const COUNTS: bool = false;

    fn letter_labels(&self, _: Letter) -> SmallVec<[Label; 2]> {
        smallvec![0]
    }

    fn fact_labels(&self, (): &()) -> SmallVec<[Label; 2]> {
        smallvec![0]
    }

    fn tracked(&self) -> usize {
        0
    }

    fn width(&self) -> usize {
        usize::MAX
    }

    fn add(&mut self, (): &(), (): &(), _: Label) {}

    fn covers((): &(), (): &(), _: Label) -> bool {
        true
    }

    fn settle(&mut self, _: RuleId, _: Typing, (): (), _: &Budget) -> Result<(), Stop> {
        Ok(())
    }

    fn forget(&mut self) {}

    fn suffices(&self, (): &()) -> bool {
        self.stop_early
    }
}
