//! Linear bottom-up tree transducers, with ε-transitions and discarded subtrees.

use crate::budget::{Budget, Stop};
use crate::model::{Machine, Productive, Transition};
use crate::regular::{Alphabet, Letter, State};
use crate::scheme::{Head, Rule, Scheme};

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
    pub(super) states: usize,
    pub(super) accepting: Vec<State>,
    /// The alphabet of the outputs.
    pub(super) alphabet: Alphabet,
    /// Each with the letter that it reads, if it reads one.
    pub(super) transitions: Vec<(Option<String>, Transition)>,
}

impl Transducer {
    /// The scheme that generates all outputs on the trees of `scheme`. Its order is no higher.
    pub(crate) fn image(&self, scheme: &Scheme, budget: &Budget) -> Result<Scheme, Stop> {
        let mut scheme = scheme.with_spelled_nodes();
        let pause = scheme.alphabet.fresh("ε");
        let symbol = |name: &Option<String>| match name {
            Some(name) => scheme.alphabet.find(name).filter(|&letter| letter != pause),
            None => Some(pause),
        };
        let readable = self
            .transitions
            .iter()
            .filter_map(|(name, transition)| Some((Head::Letter(symbol(name)?), transition.clone())));
        let machine = Machine::new(self.states, self.accepting.clone(), &self.alphabet, readable);
        if self.transitions.iter().any(|(name, _)| name.is_none()) {
            scheme = with_pauses(&scheme.normalized(budget)?, pause);
        }
        Productive::through(&scheme.simplified(budget)?, &machine, budget).map(Scheme::from)
    }
}

/// For a scheme in normal form: allows any number of unary `pause` nodes above every node.
///
/// Each node is the root of some rule's body, so it is enough to let each rule pause. An ε-transition then reads a
/// pause like any other letter.
fn with_pauses(scheme: &Scheme, pause: Letter) -> Scheme {
    let rules = scheme.rule_ids().zip(&scheme.rules).map(|(id, rule)| {
        Rule::build(rule.name.clone(), rule.arity, |body, params| {
            let own = rule.copy_into(body, |body, head, args| body.verbatim(head, args));
            let again = body.add(Head::Call(id), params);
            let paused = body.add(Head::Letter(pause), [again]);
            body.add(Head::Choice, [own, paused])
        })
    });
    Scheme::new(&scheme.alphabet, rules.collect())
}
