//! Separation by piecewise testable languages (Czerwiński, Martens, van Rooijen, Zeitoun and Zetzsche).
//!
//! Peeling computes `D1 = K↓`, `D2 = (L ∩ D1)↓`, `D3 = (K ∩ D2)↓`, and so on. The chain descends, so it becomes
//! constant. If it reaches ∅, the last layer that holds a word of K is odd and the last that holds a word of L is even,
//! which gives a [`separator`]. Otherwise the two languages share a [`pattern`], and no separator exists.

mod pattern;
mod separator;

pub use pattern::Pattern;
pub use separator::Separator;

use crate::regular::Dfa;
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
    budget: &'a Budget,
}

/// What is only there to help the reader gets this many steps, and as many again as the work that it follows took.
const COURTESY_STEPS: u64 = 50_000;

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
        let problem = Problem { sides, engine, budget };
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
    fn peel(&self, mut layers: Vec<Layer>) -> Result<Result<Vec<Layer>, crate::regular::Ideal>, Stop> {
        let given = layers.len();
        loop {
            let set = self.closure_within(layers.len() % 2, layers.last().map(|layer| &layer.automaton))?;
            if set.is_empty() {
                return Ok(Ok(layers));
            }
            let layer = Layer { automaton: set.automaton(self.budget)?, set };
            if let Some(above) = layers.last().filter(|_| layers.len() > given)
                && let Some(ideal) = self.common_pattern(above, &layer, layers.len())?
            {
                return Ok(Err(ideal));
            }
            layers.push(layer);
        }
    }
}
