//! Separation by piecewise testable languages (Czerwiński, Martens, van Rooijen, Zeitoun and Zetzsche).
//!
//! Peeling computes `D1 = K↓`, `D2 = (L ∩ D1)↓`, `D3 = (K ∩ D2)↓`, and so on. The chain descends, so it becomes
//! constant. If it reaches ∅, the last layer that holds a word of K is odd and the last that holds a word of L is even,
//! which gives a [`separator`]. Otherwise the two languages share a [`pattern`], and no separator exists.

mod pattern;
mod separator;

pub use pattern::Pattern;
pub use separator::Separator;

use crate::regular::{Dag, Dfa, Ideal};
use crate::{Budget, DownSet, Engine, Error, Language, Stop};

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
    sides: [Language; 2],
    engine: Engine,
    /// Whether to look for short cuts past long finite parts.
    shortcuts: bool,
    budget: &'a Budget,
}

/// An ideal with more atoms than this is long.
const LONG: u64 = 48;
/// A chain of this many layers is deep enough to suspect long finite parts.
const DEEP: usize = 16;
/// What is only there to help the reader gets this many steps, and as many again as the work that it follows took.
const COURTESY_STEPS: u64 = 25_000;

impl Language {
    /// Decides whether some piecewise testable language includes this language and misses `other`.
    ///
    /// A separator has been checked against both languages by the time it is returned.
    ///
    /// ```
    /// use higman::{Budget, Engine, Language, Separation};
    ///
    /// let left: Language = r#"<S> ::= "a" <S> "b" | "a" "b""#.parse()?;
    /// let right: Language = r#"<S> ::= "b" <S> "a" | "b" "a""#.parse()?;
    /// let Separation::Separable(separator) = left.separate(&right, Engine::Auto, &Budget::default())? else { panic!() };
    /// assert_eq!(separator.to_string(), "contains `a b`");
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn separate(&self, other: &Self, engine: Engine, budget: &Budget) -> Result<Separation, Error> {
        let alphabet = self.scheme.alphabet.union(&other.scheme.alphabet);
        let sides = [self.over(&alphabet).prepared(budget)?, other.over(&alphabet).prepared(budget)?];
        let problem = Problem { sides, engine, shortcuts: engine == Engine::Auto, budget };
        let start = budget.steps();
        let layers = match problem.peel(Vec::new())? {
            Ok(layers) => layers,
            Err(ideal) => return Ok(Separation::Inseparable(problem.illustrate(&ideal)?)),
        };
        let everything = Layer {
            set: DownSet::everything(&alphabet.names().collect::<Vec<_>>()),
            automaton: Dfa::constant(alphabet.len(), true),
        };
        // Peeling from the other side may give a simpler separator.
        let second = budget.attempt(problem.courtesy(start), || problem.peel(vec![everything]))?.and_then(Result::ok);
        Ok(Separation::Separable(budget.pass("separator", layers.len(), || problem.separator(layers, second))?))
    }
}

impl Problem<'_> {
    fn letters(&self) -> usize {
        self.sides[0].scheme.alphabet.len()
    }

    fn courtesy(&self, start: u64) -> u64 {
        COURTESY_STEPS + (self.budget.steps() - start)
    }

    /// The closure of the words of one side that an automaton accepts.
    fn closure_within(&self, side: usize, automaton: Option<&Dfa>) -> Result<DownSet, Stop> {
        let restricted =
            automaton.map(|automaton| self.sides[side].restricted(&automaton.to_nfa(), self.budget)).transpose()?;
        restricted.as_ref().unwrap_or(&self.sides[side]).closure(self.engine, self.budget).exact()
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
            let root = dag.import_coarsely(&set.dag, set.root, |letter| letter, LONG);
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
