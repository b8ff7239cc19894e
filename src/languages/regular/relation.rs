//! Inclusion of closures that may be far too long to walk through: sound tests for both answers, in rounds.
//!
//! `a{0,1000} b?` is not within `a{0,999} b*`, since it can have more `a`. No word has to be written to see that.
//!
//! Two closures of nearly the same text share most of their nodes. Where the left one is included, its form usually
//! shows that. Where it is not, it usually has a longer word or more of some letter, or an ideal drawn at random is outside.

use super::align::{Alignment, ideal_includes};
use super::{Dag, Ideal, Letter, Minimal, Node, NodeId};
use crate::base::budget::{Budget, Progress, Rounds, SUBSET, Stop, SubsetMethod};
use crate::base::support::{Dice, Set};

/// The random weightings of the letters that are tried.
const WEIGHTINGS: usize = 4;
/// From this many ideals on, it pays to look them up among those of the other language.
const MANY_IDEALS: u64 = 64;

impl Dag {
    /// Exact inclusion, by tests that take turns.
    pub(crate) fn includes(&mut self, big: NodeId, small: NodeId, budget: &Budget) -> Result<bool, Stop> {
        let evident = self.evidently_includes(big, small);
        if evident || big == Self::EMPTY {
            return Ok(evident);
        }
        let size = self.below(big).len() + self.below(small).len();
        let mut dice = Dice::default();
        let mut rounds = Rounds::new(SUBSET);
        let mut minimal = Minimal::default();
        let mut turn = |method: SubsetMethod| {
            // A one-sided test that has ended without an answer has no more to give.
            let if_found = |found: bool, answer: bool| if found { Progress::Answer(answer) } else { Progress::Spent };
            Ok(match method {
                SubsetMethod::Counts => if_found(self.has_more(small, big, budget)?, false),
                SubsetMethod::Ideals => Progress::Answer(self.includes_each_ideal(big, small, budget)?),
                SubsetMethod::Align => if_found(Alignment::new(self, [big, small], budget).includes(big, small)?, true),
                SubsetMethod::Periods if self.is_ideal(big) && self.is_ideal(small) => {
                    ideal_includes(self, big, small, budget)?.map_or(Progress::Spent, Progress::Answer)
                }
                SubsetMethod::Periods => Progress::Spent,
                SubsetMethod::Automata => {
                    let big = minimal.of(self, big, budget)?;
                    let small = minimal.of(self, small, budget)?;
                    Progress::Answer(minimal.includes(big, small, budget)?)
                }
                SubsetMethod::Draw => if_found(self.draw_outsider(big, small, &mut dice, budget)?, false),
                SubsetMethod::Residuals => Progress::Answer(self.difference(small, big, budget)?.is_none()),
            })
        };
        Progress::settle(size, |steps| rounds.next(steps, budget, |method, steps| budget.turn(steps, || turn(method))))
    }

    /// Whether some word of `small` is heavier than every word of `big`: by its length, by one letter, or by weights
    /// drawn at random.
    fn has_more(&mut self, small: NodeId, big: NodeId, budget: &Budget) -> Result<bool, Stop> {
        let nodes = self.below(big);
        let letters = self.letters(small);
        let mut dice = Dice::default();
        let size = nodes.len() + self.below(small).len();
        let stars = nodes.iter().map(|&id| self.node(id)).filter(|node| matches!(node, Node::Star(_)));
        let starred: Set<Letter> = stars.flat_map(Node::letters).copied().collect();
        let counted: Vec<Letter> = letters.iter().copied().filter(|letter| !starred.contains(letter)).collect();
        // Each node costs a sum or a product of numbers as long as the counts.
        let words = (self.count_bits(big) + self.count_bits(small)) as usize / 256;
        let is_heavier = |weight: &dyn Fn(Letter) -> usize| {
            budget.spend((2 + words) * size)?;
            let outweighs = |most| self.heaviest(small, weight).is_none_or(|heaviest| heaviest > most);
            Ok::<bool, Stop>(self.heaviest(big, weight).is_some_and(outweighs))
        };
        for round in 0..=WEIGHTINGS * usize::from(counted.len() > 1) {
            let weights: Vec<usize> = counted.iter().map(|_| 1 + dice.below(1 << (3 * round))).collect();
            if is_heavier(&|letter| counted.binary_search(&letter).map_or(0, |at| weights[at]))? {
                return Ok(true);
            }
        }
        for &only in &counted {
            if is_heavier(&|letter| usize::from(letter == only))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the node is written without a union.
    pub(crate) fn is_ideal(&self, root: NodeId) -> bool {
        self.below(root).into_iter().all(|id| !matches!(self.node(id), Node::Union(_)))
    }

    /// Whether multiplying out the unions of a node gives hardly more than is written, as with a list or a trie.
    fn is_listable(&self, root: NodeId) -> bool {
        self.ideal_estimate(root) <= self.below(root).len() as u64 * 2
    }

    fn includes_each_ideal(&self, big: NodeId, small: NodeId, budget: &Budget) -> Result<bool, Stop> {
        let known = self.members(big);
        let mut listed = None::<Set<Ideal>>;
        let members: Vec<NodeId> = self.members(small).into_iter().filter(|member| !known.contains(member)).collect();
        let is_list = self.ideal_estimate(small) > MANY_IDEALS && self.is_listable(small);
        if is_list && self.is_listable(big) {
            listed = Some(self.written_ideals(big, budget)?.into_iter().collect());
        }
        for member in members {
            let is_written = is_list || self.is_ideal(member);
            for ideal in if is_written { self.written_ideals(member, budget)? } else { self.ideals(member, budget)? } {
                if listed.as_ref().is_none_or(|listed| !listed.contains(&ideal)) {
                    budget.spend(ideal.atoms().len() * known.len())?;
                    if !self.includes_ideal(big, &ideal) {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Draws ideals of `small` until one is not in `big`, or the steps are used up.
    fn draw_outsider(&self, big: NodeId, small: NodeId, dice: &mut Dice, budget: &Budget) -> Result<bool, Stop> {
        let size = self.below(big).len();
        let mut ideal = self.heaviest_ideal(small, budget)?;
        loop {
            budget.spend((1 + ideal.atoms().len()) * size.min(64))?;
            if !self.includes_ideal(big, &ideal) {
                return Ok(true);
            }
            ideal = self.chosen_ideal(small, |members| members[dice.below(members.len())], budget)?;
        }
    }
}
