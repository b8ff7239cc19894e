//! Which strategy runs when and with what share, and every other allowance of steps.
//!
//! Nothing here can change an answer. It only decides how soon one is found, and how much evidence comes with it.

use log::Level;

/// An allowance of work. All come from this file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Steps(u64);

/// How one allowance follows from another: it is divided by `part`, and then multiplied by `times`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Share {
    times: u64,
    part: u64,
}

/// The strategies for one question.
pub(crate) struct Table<M: 'static> {
    /// What the log calls the question.
    pub(super) question: &'static str,
    /// The level at which its turns are logged.
    pub(super) level: Level,
    pub(super) rows: &'static [Row<M>],
}

/// One strategy's place in a round.
pub(crate) struct Row<M> {
    pub(super) method: M,
    /// Its share of the round's steps.
    pub(super) quarters: u64,
    /// Whether it answers every question, given the steps.
    pub(super) complete: bool,
    /// How often its share may be halved, once for each turn in a row that shows no progress.
    pub(super) fades: u32,
}

const fn shortcut<M>(method: M, quarters: u64) -> Row<M> {
    Row { method, quarters, complete: false, fades: 0 }
}

const fn fading<M>(method: M, quarters: u64) -> Row<M> {
    Row { method, quarters, complete: false, fades: 3 }
}

const fn complete<M>(method: M, quarters: u64) -> Row<M> {
    Row { method, quarters, complete: true, fades: 0 }
}

/// The strategies for a diagonal question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DiagonalMethod {
    Shape,
    /// The search for pumping cycles with this number. Higher ones are more thorough.
    Cycles(usize),
    Specialize,
    Bounds,
    Count,
    Descend,
}

pub(crate) const DIAGONAL: Table<DiagonalMethod> = Table {
    question: "diagonal",
    level: Level::Debug,
    rows: &[
        shortcut(DiagonalMethod::Shape, 4),
        shortcut(DiagonalMethod::Cycles(0), 4),
        complete(DiagonalMethod::Specialize, 32),
        shortcut(DiagonalMethod::Shape, 4),
        shortcut(DiagonalMethod::Cycles(0), 4),
        shortcut(DiagonalMethod::Bounds, 2),
        shortcut(DiagonalMethod::Cycles(1), 2),
        shortcut(DiagonalMethod::Cycles(2), 1),
        shortcut(DiagonalMethod::Count, 1),
        shortcut(DiagonalMethod::Cycles(3), 1),
        complete(DiagonalMethod::Descend, 4),
    ],
};

/// The strategies for a closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClosureMethod {
    Prepare,
    Skeleton,
    Towers,
    Stages,
    FirstBounds,
    Prove,
    DeeperBounds,
    Confirm,
    Refine,
}

pub(crate) const CLOSURE: Table<ClosureMethod> = Table {
    question: "closure",
    level: Level::Debug,
    rows: &[
        shortcut(ClosureMethod::Prepare, 128),
        shortcut(ClosureMethod::Skeleton, 128),
        shortcut(ClosureMethod::Towers, 128),
        shortcut(ClosureMethod::Stages, 64),
        // These settle nearly every input.
        shortcut(ClosureMethod::FirstBounds, 128),
        fading(ClosureMethod::Prove, 32),
        shortcut(ClosureMethod::DeeperBounds, 32),
        shortcut(ClosureMethod::Confirm, 8),
        complete(ClosureMethod::Refine, 4),
    ],
};

/// The strategies for inclusion in a regular language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InclusionMethod {
    Product,
    Draw,
    Closures,
}

pub(crate) const INCLUSION: Table<InclusionMethod> = Table {
    question: "inclusion",
    level: Level::Debug,
    rows: &[
        complete(InclusionMethod::Product, 16),
        shortcut(InclusionMethod::Draw, 2),
        shortcut(InclusionMethod::Closures, 8),
        complete(InclusionMethod::Product, 128),
        shortcut(InclusionMethod::Draw, 6),
        shortcut(InclusionMethod::Closures, 8),
    ],
};

/// The strategies for inclusion of one closure in another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SubsetMethod {
    Counts,
    Ideals,
    Align,
    Periods,
    Automata,
    Draw,
    Residuals,
}

pub(crate) const SUBSET: Table<SubsetMethod> = Table {
    question: "subset",
    level: Level::Trace,
    rows: &[
        shortcut(SubsetMethod::Counts, 4),
        shortcut(SubsetMethod::Ideals, 16),
        shortcut(SubsetMethod::Align, 4),
        shortcut(SubsetMethod::Periods, 4),
        shortcut(SubsetMethod::Automata, 16),
        shortcut(SubsetMethod::Draw, 2),
        complete(SubsetMethod::Residuals, 8),
    ],
};

impl Share {
    pub(crate) const WHOLE: Self = Self::times(1);

    // The closure.
    /// A round of Zetzsche's loop, and that with the work on its list of ideals.
    pub(crate) const REFINEMENT: Self = Self::times(2);
    pub(crate) const REFINEMENT_WITH_LISTS: Self = Self::times(16);
    /// Building the diagonal question for an ideal.
    pub(crate) const IDEAL_QUESTION: Self = Self::times(4);
    /// Finding a word outside the closure in an ideal that is known to have one.
    pub(crate) const CERTAIN_REFUTATION: Self = Self::times(4);
    /// Making that word minimal.
    pub(crate) const SHRINKING: Self = Self::times(8);
    /// The last search for the limit of a recursive call.
    pub(crate) const LAST_LIMIT: Self = Self::times(8);
    /// Each way to solve a linear recursion backwards.
    pub(crate) const BACKWARDS: Self = Self::times(8);
    /// An unfolding without acceleration.
    pub(crate) const PLAIN_UNFOLDING: Self = Self::times(4);
    /// The part of an unfolding in which it goes deeper. The rest is for finishing the calls that are open.
    pub(crate) const DEEPENING: Self = Self::part(2);

    // The diagonal problem.
    /// The closure of a grammar.
    pub(crate) const GRAMMAR: Self = Self::times(4);
    /// Specialising a scheme that is productive already, and one that has a level below it.
    pub(crate) const SPECIALIZE_PRODUCTIVE: Self = Self::part(4);
    pub(crate) const SPECIALIZE_ABOVE: Self = Self::part(16);
    /// Lowering a scheme of paths, above which no scheme had to be narrowed.
    pub(crate) const LOWER_PATHS: Self = Self::times(4);
    /// The level below a narrowed scheme.
    pub(crate) const BELOW_NARROWED: Self = Self::part(4);
    /// A level that is not specialised yet, below one that is not either.
    pub(crate) const BELOW_UNSPECIALIZED: Self = Self::times(4);

    // Products with a large automaton: by relations on its states, and by a finite model.
    pub(crate) const RELATIONS: Self = Self::times(16);
    pub(crate) const BESIDE_RELATIONS: Self = Self::times(16);

    // Evidence.
    /// Checking the formula of a separator.
    pub(crate) const FORMULA_CHECK: Self = Self::times(4);
    /// One random word, in the search for one that lacks a property.
    pub(crate) const DRAW: Self = Self::part(8);
    /// All random walks of one level, and each of them, in the search for the runs of a certificate.
    pub(crate) const WALKS: Self = Self::part(4);
    pub(crate) const WALK: Self = Self::part(16);

    const fn times(times: u64) -> Self {
        Self { times, part: 1 }
    }

    const fn part(part: u64) -> Self {
        Self { times: 1, part }
    }
}

impl Steps {
    /// Finding which of the guesses in the model of a program some run reaches.
    pub(crate) const REACHED_GUESSES: Self = Self(3_000_000);
    /// Reading a text that is so small that no limit on time need cut it short.
    pub(crate) const SMALL_TEXT: Self = Self(200_000);
    pub(crate) const UNLIMITED: Self = Self(u64::MAX);
    /// With no complete strategy left, the others go on until a round has this many.
    pub(super) const PATIENCE: Self = Self(5_000_000);

    /// Listing the ideals of a closure that may be small.
    pub(crate) const FEW_IDEALS: Self = Self(60_000);
    /// Finding out that one bound includes another.
    pub(crate) const COMPARISON: Self = Self(200_000);
    /// A search that would be a help, and that the answer can do without.
    pub(crate) const SHORT_SEARCH: Self = Self(1_000_000);
    /// Checking, in a debug build, that a lower bound lies within the upper one.
    pub(crate) const SELF_CHECK: Self = Self(5_000);
    /// Finding the tasks that can be pending in each state of a net.
    pub(crate) const PENDING_TASKS: Self = Self(8_000_000);
    /// Choosing the subwords of a separator.
    pub(crate) const FORMULA: Self = Self(30_000_000);
    /// The same for two automata, if evidence is to be brief.
    pub(crate) const BRIEF_FORMULA: Self = Self(2_000_000);
    /// Shortening a formula, at the least.
    pub(crate) const POLISH: Self = Self(1_000_000);
    /// The layers that separate two automata, if evidence is to be brief.
    pub(crate) const LAYERS: Self = Self(15_000_000);
    /// A shortest subword that tells two closures apart, if evidence is to be brief.
    pub(crate) const SUBWORD: Self = Self(5_000_000);
    /// If evidence is to be brief: a whole word of one language with a subword that the other lacks.
    pub(crate) const WHOLE_WORD: Self = Self(5_000_000);
    /// If evidence is to be brief: a word of a program that passes no guess.
    pub(crate) const DEFINITE_WORD: Self = Self(20_000_000);
    /// If evidence is to be brief: finding the functions of other modules that a "holds" needs not to raise.
    pub(crate) const RAISING: Self = Self(6_000_000);
    /// Each part of the search for a word that only one of two languages has.
    pub(crate) const DIFFERING_WORD: Self = Self(1_000_000);
    /// Listing words by rewriting, and again for finding those that it missed.
    pub(crate) const LISTING: Self = Self(5_000_000);
    /// One exception `A - B` of a grammar, and all those of a file.
    pub(crate) const EXCEPTION: Self = Self(2_000_000);
    pub(crate) const ALL_EXCEPTIONS: Self = Self(16_000_000);
    /// One line of an explanation.
    pub(crate) const EVIDENCE: Self = Self(20_000_000);
    /// A counterexample or a schedule.
    pub(crate) const WITNESS: Self = Self(200_000_000);
    /// An automaton or a list to export.
    pub(crate) const EXPORT: Self = Self(40_000_000);
    /// The list of all ideals, to export.
    pub(crate) const ALL_IDEALS: Self = Self(80_000_000);
    /// If evidence is to be brief: one part of a certificate, and all its parts together.
    pub(crate) const PROOF: Self = Self(100_000_000);
    pub(crate) const CERTIFICATE: Self = Self(300_000_000);

    /// One level of the search for runs that go round the stars of an ideal, in a scheme with this many terms.
    pub(crate) fn of_runs(size: usize, level: u32) -> Self {
        Self(200_000 + 500 * size as u64).times(1 << level)
    }

    /// A search for a pattern that two languages share, after so many layers.
    pub(crate) fn of_pattern(layers: usize) -> Self {
        Self(1_000_000).times(layers as u64)
    }

    /// The same for a word that they share.
    pub(crate) fn of_common_word(layers: usize) -> Self {
        Self(125_000).times(layers as u64)
    }

    /// A round's shares for the two orders in which the markings of a net are expanded. The second ends far more often.
    pub(crate) fn of_covers(round: u32) -> [Self; 2] {
        let all = Self(50_000).times(1 << round.min(60));
        [all.part(1 + u64::from(round.min(7))), all]
    }

    /// A round's steps for an input with this many terms. Each round has four times those of the one before.
    pub(crate) fn of_round(size: usize, round: u32) -> Self {
        Self(20_000 + 60 * size as u64).times(1 << (2 * round).min(60))
    }

    /// Looking for templates in a scheme with this many terms.
    pub(crate) fn of_templates(size: usize) -> Self {
        Self(100_000 + 40 * size as u64)
    }

    /// Writing a closure with this many nodes anew from its automaton, to show it. No limit interrupts that, so it has a ceiling.
    pub(crate) fn of_tidying(size: usize) -> Self {
        Self(200_000 + 100 * size.min(4_000) as u64)
    }

    /// About what it costs to read a program of this many bytes again.
    pub(crate) fn of_reading(bytes: usize) -> Self {
        Self(100_000 + 20 * bytes as u64)
    }

    /// Writing a grammar with this many terms as an automaton.
    pub(crate) fn of_automaton(size: usize) -> Self {
        Self(4_000_000 + 100 * size as u64)
    }

    /// Making an automaton with this many moves deterministic, where that is only a help.
    pub(crate) fn of_reduction(size: usize) -> Self {
        Self(300_000 + 20 * size as u64)
    }

    /// One unfolding of a recursive call, in a component with this many terms.
    pub(crate) fn of_unfolding(size: usize, effort: u32) -> Self {
        Self(20_000 + 400 * size as u64).times(1 << (2 * effort).min(60))
    }

    /// Writing a language with this many nodes anew from its automaton, in the hope that it gets shorter.
    pub(crate) fn of_rewriting(size: usize) -> Self {
        Self(100 + 60 * size as u64)
    }

    /// All skeletons of one try, for a scheme with this many terms.
    pub(crate) fn of_skeletons(size: usize, effort: u32) -> Self {
        Self(200_000 + 1000 * size as u64).times(1 << (2 * effort).min(60))
    }

    /// A round's shares for the two ways to saturate a model. The first is nearly always the quicker.
    pub(crate) fn of_saturation<E>(round: Self, [first, second]: [E; 2]) -> [(E, Self); 2] {
        [(first, round.times(64)), (second, round.times(16))]
    }

    /// What is only there to help the reader, after an answer that took `spent` steps.
    pub(crate) fn of_optional_work(spent: u64) -> Self {
        Self(spent.saturating_add(25_000))
    }

    /// If evidence is to be brief: the part of a tree that an automaton rejects, after a verdict that took `spent` steps.
    pub(crate) fn of_rejected_part(spent: u64) -> Self {
        Self(spent.saturating_add(300_000))
    }

    /// Looking for dead ends after an answer that took `spent` steps, and for the exits of this many terms.
    pub(crate) fn of_dead_ends(spent: u64, size: usize) -> Self {
        Self::of_optional_work(spent / 8 + 40 * size as u64)
    }

    pub(crate) fn share(self, share: Share) -> Self {
        self.part(share.part).times(share.times)
    }

    pub(super) fn times(self, factor: u64) -> Self {
        Self(self.0.saturating_mul(factor))
    }

    pub(super) fn part(self, divisor: u64) -> Self {
        Self(self.0 / divisor)
    }

    /// An equal part for each of so many.
    pub(crate) fn among(self, count: usize) -> Self {
        self.part(count.max(1) as u64)
    }

    pub(crate) fn less(self, spent: u64) -> Self {
        Self(self.0.saturating_sub(spent))
    }

    /// How many ideals a round of Zetzsche's loop with this allowance may ask about.
    pub(crate) fn questions(self) -> u64 {
        16 + self.0 / 1000
    }

    pub(crate) fn count(self) -> u64 {
        self.0
    }
}
