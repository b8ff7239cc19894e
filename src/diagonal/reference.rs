//! The paper's procedure, with no shortcut: narrow and lower until the order is 0.

use super::{Reason, Verdict};
use crate::bounds::bounds;
use crate::regular::Dag;
use crate::{Budget, Scheme, Stop};

pub(super) fn decide(scheme: &Scheme, budget: &Budget) -> Result<Verdict, Stop> {
    let letters = scheme.alphabet.len();
    let mut scheme = scheme.productive(budget)?;
    let mut lowerings = 0;
    while letters > 0 && !scheme.is_grammar() {
        scheme = scheme.one_order_lower(budget)?.productive(budget)?;
        lowerings += 1;
    }
    let reason = match letters {
        _ if scheme.is_nothing() => Reason::NoTree,
        0 => Reason::SomeTree,
        _ => Reason::OrderZero(order_zero(&scheme, budget)?),
    };
    Ok(Verdict { reason, lowerings, narrowed: true })
}

/// At order 0 the components of the grammar say what each cycle gains. A choice is a maximum and a node is a sum.
pub(super) fn order_zero(scheme: &Scheme, budget: &Budget) -> Result<bool, Stop> {
    let mut dag = Dag::default();
    let closure = bounds(scheme, 0, &mut dag, budget)?;
    if dag.rounded() {
        return Err(Dag::COUNT_TOO_LARGE);
    }
    dag.all_unbounded(closure.upper, scheme.alphabet.len(), budget)
}

impl Scheme {
    /// A scheme of lower order over the same alphabet, with the same answer to the diagonal problem for all its letters.
    pub(super) fn one_order_lower(&self, budget: &Budget) -> Result<Self, Stop> {
        if self.is_unary() {
            return self.lowered(budget);
        }
        let kept = self.alphabet.len();
        let lowered = self.narrowed(budget)?.lowered(budget)?;
        Ok(lowered.relabeled(&self.alphabet, |letter| (letter.index() < kept).then_some(letter)))
    }
}
