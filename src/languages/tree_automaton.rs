//! Trivial alternating tree automata, as HorSat2 and TRecS take them.
//!
//! With the move `q0 br -> (1, q0) /\ (2, q1)`, a node `br s t` is accepted in `q0` if `s` is in `q0` and `t` is in `q1`. Every
//! infinite run is accepted. So a tree is rejected exactly if some finite part of it shows that.

use crate::base::budget::{Budget, Stop};
use crate::base::support::{Map, deep, insert_maximal, is_subset};
use crate::languages::regular::{Letter, State};

/// A child, counting from 0, and a state for it.
pub(crate) type Demand = (usize, State);

/// What a move asks of the children. `All` of nothing is true, and `Any` of nothing is false.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Formula {
    Child(Demand),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

/// State 0 is the initial one. A move that is not given is false.
#[derive(Clone, Debug, Default)]
pub(crate) struct TreeAutomaton {
    pub(crate) states: usize,
    pub(crate) moves: Map<(State, Letter), Formula>,
}

/// A formula may be false in this many minimal ways.
const MAX_REFUTATIONS: usize = 1 << 14;

impl TreeAutomaton {
    pub(crate) fn formula(&self, state: State, letter: Letter) -> &Formula {
        static FALSE: Formula = Formula::Any(Vec::new());
        self.moves.get(&(state, letter)).unwrap_or(&FALSE)
    }
}

impl Formula {
    /// Its value, given that of each demand.
    pub(crate) fn holds(&self, is_met: &mut impl FnMut(Demand) -> bool) -> bool {
        deep(|| match self {
            Self::Child(demand) => is_met(*demand),
            Self::All(parts) => parts.iter().all(|part| part.holds(is_met)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(is_met)),
        })
    }

    /// The minimal sets of demands whose failure makes it false. Each is sorted.
    pub(crate) fn refutations(&self, budget: &Budget) -> Result<Vec<Vec<Demand>>, Stop> {
        let keep = |all: &mut Vec<Vec<Demand>>, mut set: Vec<Demand>| {
            budget.spend(set.len() + all.len())?;
            set.sort_unstable();
            set.dedup();
            insert_maximal(all, set, |small, big| is_subset(small, big));
            if all.len() > MAX_REFUTATIONS {
                Err(Stop::TooLarge("a move of the automaton has too many cases"))
            } else {
                Ok(())
            }
        };
        let mut all = Vec::new();
        match self {
            Self::Child(demand) => all.push(vec![*demand]),
            Self::All(parts) => {
                for part in parts {
                    deep(|| part.refutations(budget))?.into_iter().try_for_each(|set| keep(&mut all, set))?;
                }
            }
            Self::Any(parts) => {
                all.push(Vec::new());
                for part in parts {
                    let earlier = std::mem::take(&mut all);
                    let more = deep(|| part.refutations(budget))?;
                    itertools::iproduct!(&earlier, &more)
                        .try_for_each(|(one, other)| keep(&mut all, [&one[..], other].concat()))?;
                }
            }
        }
        Ok(all)
    }
}
