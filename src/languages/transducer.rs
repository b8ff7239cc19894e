//! Linear bottom-up tree transducers, with ε-transitions and discarded subtrees.

use crate::languages::machine::Transition;
use crate::languages::regular::{Alphabet, State};

/// A nondeterministic bottom-up tree transducer that uses each subtree at most once.
///
/// Its text lists the accepting states and the transitions. A transition reads a node whose children are in the given
/// states, or with `p(x)` alone on the left reads nothing, and gives a state and an output.
///
/// ```
/// use higman::{Budget, Scheme, Transducer, transform};
///
/// let left_spine: Transducer = "
///     final q.
///     e -> q(e).
///     node q(x) q(y) -> q(step x).   // y must exist, and is discarded
/// ".parse()?;
/// let scheme: Scheme = "S -> node (node e e) e.".parse()?;
/// let image = transform::transduce(&scheme, &left_spine, &Budget::default())?;
/// assert_eq!(image.to_string(), "S -> step (step e).\n");
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Transducer {
    pub(crate) states: usize,
    pub(crate) accepting: Vec<State>,
    /// The alphabet of the outputs.
    pub(crate) alphabet: Alphabet,
    /// Each with the letter that it reads, if it reads one.
    pub(crate) transitions: Vec<(Option<String>, Transition)>,
}
