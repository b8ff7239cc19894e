//! Separation by piecewise testable languages (Czerwiński, Martens, van Rooijen, Zeitoun and Zetzsche).
//!
//! Take K = {`a b`} and L = {`b a`}. The closure of K is `a? b?`, and no word of L lies in that. So one layer separates them. For
//! aⁿ bⁿ against aⁿ b²ⁿ, every layer is `a* b*`, and that is their common pattern.
//!
//! Peeling computes `D1 = K↓`, `D2 = (L ∩ D1)↓`, `D3 = (K ∩ D2)↓`, and so on. The chain descends, so it becomes
//! constant. If it reaches ∅, the last layer that holds a word of K is odd and the last that holds a word of L is even,
//! which gives a [`separator`]. Otherwise the two languages share a [`pattern`], and no separator exists.
//!
//! Two [`automata`] are decided first, and peeled only for the evidence. Before either, letters that are
//! [twins] in both languages are merged. That keeps the verdict: the preimage of a piecewise testable language under the
//! merging is piecewise testable, and a pattern over one letter of each set is a pattern of the languages themselves.

mod automata;
mod formula;
mod pattern;
mod separator;
mod sizes;

pub use pattern::Pattern;
pub use separator::Separator;

use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::Set;
use crate::languages::caveats::SharedCaveats;
use crate::languages::regular::{Alphabet, Dag, Dfa, DownSet, Graph, Ideal, Letter, Nfa, Word};
use crate::languages::scheme::Fit;
use crate::languages::scheme::twins;
use crate::solve::closure::closure_of;
use crate::solve::engine::Engine;
use crate::solve::language::{Language, Prepared};

/// What shows whether two languages are separable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Separation {
    /// This piecewise testable language includes the left language and misses the right one.
    Separable(Separator),
    /// There is none, because both languages approach this pattern.
    Inseparable(Pattern),
}

impl Separation {
    /// The same evidence, about inputs with these caveats.
    pub(crate) fn resting_on(self, caveats: &SharedCaveats) -> Self {
        match self {
            Self::Separable(separator) => Self::Separable(separator.resting_on(caveats)),
            Self::Inseparable(pattern) => {
                Self::Inseparable(Pattern { ideal: pattern.ideal.resting_on(caveats), ..pattern })
            }
        }
    }
}

/// The result of [`Language::separability`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Separability {
    /// Whether some piecewise testable language includes the left language and misses the right one.
    pub separable: bool,
    /// The separator or the pattern, or the limit that ended the work on it.
    pub evidence: Result<Separation, Stop>,
}

/// A nonempty layer, with its minimal automaton.
#[derive(Clone)]
struct Layer {
    set: DownSet,
    automaton: Dfa,
}

/// The letters of the input, and those that each letter of a [`Problem`] stands for.
#[derive(Clone, Debug)]
struct Merging {
    alphabet: Alphabet,
    twins: Vec<Vec<Letter>>,
}

/// Two prepared languages over one alphabet.
struct Problem<'a> {
    sides: [Prepared; 2],
    /// Their automata, if both are regular by their form.
    graphs: Option<[Graph; 2]>,
    merging: &'a Merging,
    engine: Engine,
    /// Whether to look for short cuts past long finite parts.
    shortcuts: bool,
    budget: &'a Budget,
}

/// An ideal with more atoms than this is long.
const LONG: u64 = 48;
/// A language whose words are all longer than this is not written as an automaton.
const WRITABLE: u64 = 1 << 20;
/// A chain of this many layers is deep enough to suspect long finite parts.
const DEEP: usize = 16;

/// Calls `report` with the verdict as soon as that is known.
pub(crate) fn separate(
    sides: [&Language; 2],
    engine: Engine,
    budget: &Budget,
    report: &mut dyn FnMut(bool),
) -> Result<Separability, Stop> {
    let alphabet = sides[0].letters().union(sides[1].letters());
    let shortcuts = engine == Engine::Auto;
    let [left, right] = sides.map(|side| Prepared::new(&side.over(&alphabet).form(), engine, budget));
    let mut sides = [left?, right?];
    let twins = if shortcuts {
        twins(&[sides[0].scheme(), sides[1].scheme()])
    } else {
        alphabet.letters().map(|letter| vec![letter]).collect()
    };
    let merging = Merging { alphabet, twins };
    if merging.twins.len() < merging.alphabet.len() {
        let merged = merging.merged();
        let images = merging.images().into_iter().map(Some).collect::<Vec<_>>();
        sides = [sides[0].relabeled(&merged, &images, budget)?, sides[1].relabeled(&merged, &images, budget)?];
    }
    let apart = if shortcuts { sizes::apart(&sides, budget)? } else { None };
    let is_endless = apart.is_some_and(|length| length > WRITABLE);
    let run = |report: &mut dyn FnMut(bool)| {
        let left = if is_endless { None } else { sides[0].automaton(Fit::Exact, budget)? };
        let right = left.as_ref().map(|_| sides[1].automaton(Fit::Exact, budget)).transpose()?.flatten();
        let graphs = left.zip(right).map(Into::into);
        Problem { sides, graphs, merging: &merging, engine, shortcuts, budget }.solve(report)
    };
    if apart.is_none() {
        return run(report);
    }
    // The verdict stands, whether or not the usual procedure then finds a separator.
    report(true);
    let allowed = if is_endless { Steps::BRIEF_FORMULA } else { Steps::LAYERS };
    Ok(Separability { separable: true, evidence: budget.optional(allowed, || run(&mut |_| {})?.evidence) })
}

/// What decides the question.
enum Finding {
    Layers(Vec<Layer>),
    /// Two automata have no common pattern.
    Apart,
    Pattern(Ideal),
    /// Both languages have this closure, so each of its maximal ideals is a common pattern.
    Shared(DownSet),
}

impl Merging {
    /// An alphabet with the first letter of each set.
    fn merged(&self) -> Alphabet {
        let mut merged = Alphabet::default();
        self.twins.iter().for_each(|set| _ = merged.add(self.alphabet.name(set[0])));
        merged
    }

    /// For each letter of the input, the one that it is merged into.
    fn images(&self) -> Vec<Letter> {
        let mut images = vec![Letter(0); self.alphabet.len()];
        for (index, set) in self.twins.iter().enumerate() {
            set.iter().for_each(|&letter| images[letter] = Letter::new(index));
        }
        images
    }

    /// A language over merged letters, with the first so many letters of its set put for each.
    fn spread(&self, set: &DownSet, count: usize) -> DownSet {
        let mut dag = Dag::default();
        let images: Vec<_> = self.twins.iter().map(|set| dag.one_of(set.iter().copied().take(count))).collect();
        let root = dag.import_as(&set.dag, set.root, &images);
        // Listing the ideals of a preimage would undo the sharing that the sets give.
        if count > 1 && self.twins.len() < self.alphabet.len() {
            DownSet::as_written(&self.alphabet, &dag, root)
        } else {
            DownSet::new(&self.alphabet, &dag, root)
        }
    }
}

impl Problem<'_> {
    fn letters(&self) -> usize {
        self.sides[0].alphabet().len()
    }

    fn solve(&self, report: &mut dyn FnMut(bool)) -> Result<Separability, Stop> {
        let start = self.budget.steps();
        let finding = self.decide()?;
        let separable = matches!(finding, Finding::Layers(_) | Finding::Apart);
        report(separable);
        let evidence = match finding {
            Finding::Layers(layers) => Ok(Separation::Separable(self.separator_of_layers(layers, start))),
            Finding::Apart => self.separator_of_automata().map(Separation::Separable),
            Finding::Pattern(ideal) => Ok(Separation::Inseparable(self.illustrate(&ideal))),
            Finding::Shared(set) => self.illustrate_part(&set).map(Separation::Inseparable),
        };
        Ok(Separability { separable, evidence })
    }

    fn decide(&self) -> Result<Finding, Stop> {
        if let Some(graphs) = &self.graphs {
            let search = || automata::common_pattern(graphs, self.letters(), self.budget);
            let pattern = self.budget.pass("common pattern", graphs[0].size() + graphs[1].size(), search)?;
            return Ok(pattern.map_or(Finding::Apart, Finding::Pattern));
        }
        let first = self.closure_within(0, None)?;
        if self.shortcuts && first.dag.longest_ideal(first.root) > LONG {
            let other = self.budget.once(self.optional_steps(0), || self.closure_within(1, None))?;
            if other.is_some_and(|other| other.is_written_as(&first)) {
                return Ok(Finding::Shared(first));
            }
        }
        Ok(self.peel(Vec::new(), Some(first))?.map_or_else(Finding::Pattern, Finding::Layers))
    }

    /// A word of one side that an automaton accepts.
    fn find(&self, side: usize, nfa: &Nfa) -> Result<Option<Word>, Stop> {
        match &self.graphs {
            Some(graphs) => {
                self.budget.spend(nfa.edges.len() * self.letters())?;
                graphs[side].common_word(&Graph::from(nfa), self.budget)
            }
            None => self.sides[side].find(nfa, self.budget),
        }
    }

    fn meets(&self, side: usize, nfa: &Nfa) -> Result<bool, Stop> {
        if self.graphs.is_some() {
            Ok(self.find(side, nfa)?.is_some())
        } else {
            self.sides[side].meets(nfa, self.budget)
        }
    }

    /// A chain of layers that are stars of letters, if that reaches ∅.
    fn peel_letters(&self, graphs: &[Graph; 2]) -> Result<Option<Vec<Dfa>>, Stop> {
        let mut layers: Vec<Dfa> = Vec::new();
        loop {
            let above = layers.last().cloned().unwrap_or_else(|| Dfa::constant(self.letters(), true));
            let part = graphs[layers.len() % 2].intersection(&Graph::from(&above.to_nfa()), self.budget)?;
            let used: Set<Letter> = part.edges.iter().flatten().filter_map(|edge| edge.0).collect();
            let next = |&alive: &bool, letter: Letter| Ok(alive && used.contains(&letter));
            match Dfa::explore(self.letters(), true, next, |&alive| alive, self.budget)? {
                _ if !part.accepting.contains(&true) => return Ok(Some(layers)),
                layer if layer == above && !layers.is_empty() => return Ok(None),
                layer => layers.push(layer),
            }
        }
    }

    /// For two automata that are separable: continues a chain of layers to ∅.
    fn peel_automata(&self, graphs: &[Graph; 2], mut layers: Vec<Dfa>) -> Result<Vec<Dfa>, Stop> {
        loop {
            let side = &graphs[layers.len() % 2];
            let part =
                layers.last().map(|above| side.intersection(&Graph::from(&above.to_nfa()), self.budget)).transpose()?;
            match part.as_ref().unwrap_or(side).closure(self.letters(), self.budget)? {
                Some(layer) => layers.push(layer),
                None => return Ok(layers),
            }
        }
    }

    fn optional_steps(&self, start: u64) -> Steps {
        Steps::of_optional_work(self.budget.steps() - start)
    }

    /// The closure of the words of one side that an automaton accepts.
    fn closure_within(&self, side: usize, automaton: Option<&Dfa>) -> Result<DownSet, Stop> {
        let restricted =
            automaton.map(|automaton| self.sides[side].restricted(&automaton.to_nfa(), self.budget)).transpose()?;
        let form = restricted.unwrap_or_else(|| self.sides[side].clone()).into_form();
        closure_of(&form, self.engine, self.budget, &mut |_| {}).exact()
    }

    /// Continues a chain of layers to ∅, or finds a common pattern. The `next` closure may be known already.
    fn peel(&self, mut layers: Vec<Layer>, mut next: Option<DownSet>) -> Result<Result<Vec<Layer>, Ideal>, Stop> {
        let given = layers.len();
        loop {
            let set = next.take().map_or_else(|| self.next_closure(&layers), Ok)?;
            if set.is_empty() {
                return Ok(Ok(layers));
            }
            let depth = layers.len() - given + 1;
            let long = set.dag.longest_ideal(set.root) > LONG;
            let shortcuts = self.shortcuts && depth.is_power_of_two() && (long || depth >= DEEP);
            if shortcuts
                && long
                && let Some(layers) = self.peel_coarsely(layers.clone(), set.clone())?
            {
                return Ok(Ok(layers));
            }
            if shortcuts && let Some(ideal) = self.word_pattern(depth)? {
                return Ok(Err(ideal));
            }
            let layer = Layer { automaton: set.automaton(self.budget)?, set };
            if depth > 1
                && let Some(ideal) = self.shared_ideal(&layers[layers.len() - 1], &layer)?
            {
                return Ok(Err(ideal));
            }
            if shortcuts && let Some(ideal) = self.short_pattern(&layer, depth)? {
                return Ok(Err(ideal));
            }
            layers.push(layer);
        }
    }

    fn next_closure(&self, layers: &[Layer]) -> Result<DownSet, Stop> {
        self.closure_within(layers.len() % 2, layers.last().map(|layer| &layer.automaton))
    }

    /// Continues a chain with long parts of each closure grown to stars, if that reaches ∅.
    ///
    /// The argument for the separator only needs each layer to hold its side's words of the layer above.
    fn peel_coarsely(&self, mut layers: Vec<Layer>, mut set: DownSet) -> Result<Option<Vec<Layer>>, Stop> {
        let budget = self.budget;
        while !set.is_empty() {
            let mut dag = Dag::default();
            let root = dag.import_coarsely(&set.dag, set.root, LONG);
            let mut automaton = dag.automaton(root, self.letters(), budget)?;
            if let Some(above) = layers.last() {
                automaton = automaton.combine(&above.automaton, |a, b| a && b, budget)?;
                if automaton == above.automaton || layers.len() > LONG as usize {
                    return Ok(None);
                }
            }
            layers.push(Layer { set: DownSet::of_automaton(&set.alphabet, &automaton, budget)?, automaton });
            set = self.next_closure(&layers)?;
        }
        Ok(Some(layers))
    }
}
