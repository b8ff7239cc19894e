//! How much an exploration tells apart. Each level is tried when the one before has used up its allowance.
//!
//! Every level is sound, so a change here can only cost precision or time.

use super::Graph;

/// When a position in a recursion stops being followed value by value.
#[derive(Clone, Copy)]
pub(super) struct GrowthLimit {
    /// The times that its value may be deeper than all before.
    pub(super) rises: u32,
    pub(super) variants: usize,
}

pub(in crate::read::ocaml) struct Precision {
    /// For a function that a recursive function takes or returns.
    pub(super) functions: GrowthLimit,
    /// For lists and other recursive data there.
    pub(super) data: GrowthLimit,
    /// For both, where a function is running twice but is not recursive by its text.
    pub(super) elsewhere: GrowthLimit,
    /// For the members of a collection.
    pub(super) members: GrowthLimit,
    /// The variants of one point that differ only in finite data. Past twice as many, more than integers are widened.
    pub(super) variants: usize,
    /// Whether runs are merged wherever they could multiply: at returns, before each look into a collection, and in helpers
    /// that many places call. The members of collections are then not compared or calculated with either.
    pub(super) merges: bool,
    /// The nesting of holes that are arguments or results of holes.
    pub(super) order: u32,
    /// Whether cells are tracked, and recursions have collections of their own.
    pub(super) separates: bool,
    /// Whether a test of an unknown value is remembered, and whether it is made early for a closure.
    pub(super) refines: bool,
    pub(super) foresees: bool,
    /// The allowance while the model is exact, and after that.
    work: [usize; 2],
    /// So many pairs of a task and a global state add to the allowance.
    dispatches: usize,
}

/// The work that each step adds to an allowance, once a run has got to it.
const WORK_PER_STEP: usize = 80;
const WORK_PER_DISPATCH: usize = 200;

const fn growth_limit(rises: u32, variants: usize) -> GrowthLimit {
    GrowthLimit { rises, variants }
}

const FINEST: Precision = Precision {
    functions: growth_limit(1, 64),
    data: growth_limit(16, 40),
    elsewhere: growth_limit(64, 4096),
    members: growth_limit(6, 64),
    variants: 20_000,
    merges: false,
    order: 8,
    separates: true,
    refines: true,
    foresees: true,
    work: [150_000, 100_000],
    dispatches: 250_000,
};

/// It is as exact as the finest on finite data and functions.
const FINE: Precision = Precision {
    functions: growth_limit(0, 64),
    data: growth_limit(0, 2),
    members: growth_limit(2, 16),
    work: [2_000_000, 300_000],
    dispatches: 5_000,
    ..FINEST
};
const COARSE: Precision =
    Precision { elsewhere: growth_limit(4, 256), variants: 64, foresees: false, work: [500_000, 300_000], ..FINE };
const COARSER: Precision =
    Precision { members: growth_limit(0, 4), variants: 4, merges: true, refines: false, ..COARSE };
const FLAT: Precision = Precision { elsewhere: growth_limit(1, 16), order: 0, work: [1_000_000, 400_000], ..COARSER };
const COARSEST: Precision = Precision { variants: 1, separates: false, work: [8_000_000; 2], ..FLAT };

pub(in crate::read::ocaml) const LEVELS: [Precision; 6] = [FINEST, FINE, COARSE, COARSER, FLAT, COARSEST];

impl Precision {
    /// The work for one exploration that has got to this many steps, and the size of its scheme.
    pub(in crate::read::ocaml) fn allowance(&self, steps: usize, graph: &Graph) -> usize {
        let dispatches = graph.schedules.dispatches.len().min(self.dispatches);
        self.work[usize::from(graph.has_guessed)] + WORK_PER_STEP * steps + WORK_PER_DISPATCH * dispatches
    }
}
