//! Separation by piecewise testable languages (Czerwiński, Martens, van Rooijen, Zeitoun and Zetzsche).
//!
//! Peeling computes `D1 = K↓`, `D2 = (L ∩ D1)↓`, `D3 = (K ∩ D2)↓`, and so on. The chain descends, so it becomes
//! constant. If it reaches ∅, the last layer that holds a word of K is odd and the last that holds a word of L is even,
//! which gives a [`separator`]. Otherwise the two languages share a [`pattern`], and no separator exists.

mod pattern;
mod separator;

pub use pattern::Pattern;
pub use separator::Separator;

use crate::budget::{Budget, Steps, Stop};
use crate::closure::closure_of;
use crate::engine::Engine;
use crate::language::{Language, Prepared};
use crate::regular::{Dag, Dfa, DownSet, Ideal};

/// The result of [`Language::separate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Separation {
    /// This piecewise testable language includes the left language and misses the right one.
    Separable(Separator),
    /// There is none, because both languages approach this pattern.
    Inseparable(Pattern),
}

/// A nonempty layer, with its minimal automaton.
#[derive(Clone)]
struct Layer {
    set: DownSet,
    automaton: Dfa,
}

/// Two prepared languages over one alphabet.
struct Problem<'a> {
    sides: [Prepared; 2],
    engine: Engine,
    /// Whether to look for short cuts past long finite parts.
    shortcuts: bool,
    budget: &'a Budget,
}

/// An ideal with more atoms than this is long.
const LONG: u64 = 48;
/// A chain of this many layers is deep enough to suspect long finite parts.
const DEEP: usize = 16;

pub(crate) fn separate(sides: [&Language; 2], engine: Engine, budget: &Budget) -> Result<Separation, Stop> {
    let alphabet = sides[0].letters().union(sides[1].letters());
    let [left, right] = sides.map(|side| Prepared::new(&side.over(&alphabet).form(), engine, budget));
    let sides = [left?, right?];
    let problem = Problem { sides, engine, shortcuts: engine == Engine::Auto, budget };
    let start = budget.steps();
    let layers = match problem.peel(Vec::new())? {
        Ok(layers) => layers,
        Err(ideal) => return Ok(Separation::Inseparable(problem.illustrate(&ideal)?)),
    };
    let everything = Layer { set: DownSet::all_words(&alphabet), automaton: Dfa::constant(alphabet.len(), true) };
    // Peeling from the other side may give a simpler separator.
    let second = budget.once(problem.courtesy(start), || problem.peel(vec![everything]))?.and_then(Result::ok);
    Ok(Separation::Separable(budget.pass("separator", layers.len(), || problem.separator(layers, second))?))
}

impl Problem<'_> {
    fn letters(&self) -> usize {
        self.sides[0].alphabet().len()
    }

    fn courtesy(&self, start: u64) -> Steps {
        Steps::of_courtesy(self.budget.steps() - start)
    }

    /// The closure of the words of one side that an automaton accepts.
    fn closure_within(&self, side: usize, automaton: Option<&Dfa>) -> Result<DownSet, Stop> {
        let restricted =
            automaton.map(|automaton| self.sides[side].restricted(&automaton.to_nfa(), self.budget)).transpose()?;
        let form = restricted.unwrap_or_else(|| self.sides[side].clone()).into_form();
        closure_of(&form, self.engine, self.budget, &mut |_| {}).exact()
    }

    /// Continues a chain of layers to ∅, or finds a common pattern.
    fn peel(&self, mut layers: Vec<Layer>) -> Result<Result<Vec<Layer>, Ideal>, Stop> {
        let given = layers.len();
        loop {
            let set = self.next_closure(&layers)?;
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
