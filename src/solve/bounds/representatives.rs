//! One way to write each language, and inclusion that remembers its work.
//!
//! `a? a*` and `a*` get the same node, so two calls with those arguments are seen to be one.

use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::Map;
use crate::languages::regular::{Dag, Minimal, MinimalId, NodeId};

/// The node that stands for each language of one DAG.
#[derive(Default)]
pub(super) struct Representatives {
    minimal: Minimal,
    /// `None` for a language whose automaton is too large.
    states: Map<NodeId, Option<MinimalId>>,
    nodes: Map<MinimalId, NodeId>,
}

impl Representatives {
    fn state(&mut self, node: NodeId, dag: &Dag, budget: &Budget) -> Result<Option<MinimalId>, Stop> {
        if let Some(&known) = self.states.get(&node) {
            return Ok(known);
        }
        let state = budget.once(Steps::COMPARISON, || self.minimal.of(dag, node, budget))?;
        self.states.insert(node, state);
        Ok(state)
    }

    /// The same language. Equal languages give the same node, unless they are very large.
    pub(super) fn of(&mut self, node: NodeId, dag: &mut Dag, budget: &Budget) -> Result<NodeId, Stop> {
        let Some(state) = self.state(node, dag, budget)? else { return Ok(node) };
        if let Some(&known) = self.nodes.get(&state) {
            return Ok(known);
        }
        let size = dag.below(node).len();
        let rewritten = budget.once(Steps::of_rewriting(size), || self.minimal.expression(state, dag, budget))?;
        let shorter = rewritten.filter(|&other| dag.below(other).len() <= size).unwrap_or(node);
        self.states.insert(shorter, Some(state));
        self.nodes.insert(state, shorter);
        Ok(shorter)
    }

    /// Inclusion of languages or summaries. For very large ones, `false` means nothing.
    pub(super) fn includes(&mut self, big: NodeId, small: NodeId, dag: &Dag, budget: &Budget) -> Result<bool, Stop> {
        if big == small || dag.has_letters_of(big, small) == Some(false) {
            return Ok(big == small);
        }
        let (Some(big_state), Some(small_state)) = (self.state(big, dag, budget)?, self.state(small, dag, budget)?)
        else {
            return Ok(dag.evidently_includes(big, small));
        };
        Ok(budget.once(Steps::COMPARISON, || self.minimal.includes(big_state, small_state, budget))? == Some(true))
    }
}
