//! Compares settled values by their languages.
//!
//! The arguments `b? a?` and `c*` are above `a?` and `c?`. A function is compared by its summary, with its holes as letters.

use crate::base::budget::Stop;
use crate::base::support::{Set, deep};
use crate::languages::regular::{Letter, NodeId};
use crate::solve::bounds::values::{Callee, ValueId, Values};

impl Values<'_> {
    pub(crate) fn representative(&mut self, node: NodeId) -> Result<NodeId, Stop> {
        self.representatives.of(node, &mut self.dag, self.budget)
    }

    pub(super) fn surely_includes(&mut self, big: NodeId, small: NodeId) -> Result<bool, Stop> {
        self.representatives.includes(big, small, &self.dag, self.budget)
    }

    /// A settled value with the representative of each language in it.
    pub(super) fn normalized(&mut self, value: ValueId) -> Result<ValueId, Stop> {
        self.budget.spend(1)?;
        if let Some(node) = self.language(value) {
            return self.representative(node).map(|node| self.known(node));
        }
        let (callee, args) = self.term(value).clone();
        let args = args.into_iter().map(|arg| deep(|| self.normalized(arg))).collect::<Result<_, _>>()?;
        Ok(self.verbatim(callee, args))
    }

    /// Whether each settled value surely includes the one at the same place. Closures are compared by their parts.
    pub(super) fn are_above(&mut self, bigs: &[ValueId], smalls: &[ValueId]) -> Result<bool, Stop> {
        self.budget.spend(1)?;
        for (&big, &small) in bigs.iter().zip(smalls).filter(|&(big, &small)| *big != small && small != Self::LEAST) {
            let is_above = match (self.term(big).clone(), self.term(small).clone()) {
                ((Callee::Known(big), _), (Callee::Known(small), _)) => self.surely_includes(big, small)?,
                ((big, bigs), (small, smalls)) => {
                    big == small && bigs.len() == smalls.len() && deep(|| self.are_above(&bigs, &smalls))?
                }
            };
            if !is_above {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The letters that some settled values name.
    pub(super) fn letters_in(&mut self, values: &[ValueId]) -> Set<Letter> {
        let mut letters = Set::default();
        let mut seen = Set::default();
        let mut stack = values.to_vec();
        while let Some(value) = stack.pop() {
            letters.extend(self.language(value).into_iter().flat_map(|node| self.dag.letters(node).to_vec()));
            stack.extend(self.term(value).1.iter().filter(|&&arg| seen.insert(arg)));
        }
        letters
    }
}
