//! Ordered decision diagrams: functions from assignments of bits to numbers. A formula has the numbers 0 and 1.
//!
//! Equal functions are one node. `a1 & !a2` is a test of `a1`, which leads to 0 or to a test of `a2`.

use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map, OrderedMap, Set, deep};

/// The work that any text gets, which takes about a second, and what each of its bytes adds.
const STEPS: usize = 3_000_000;
const STEPS_FOR_A_BYTE: usize = 8;

pub(super) const FALSE: usize = 0;
pub(super) const TRUE: usize = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Number(usize),
    /// A bit, and the functions for its two values. Those test only later bits.
    Test(usize, [usize; 2]),
}

pub(super) struct Diagrams<'a> {
    nodes: Interner<Node>,
    steps_left: usize,
    budget: &'a Budget,
}

impl<'a> Diagrams<'a> {
    pub(super) fn new(bytes: usize, budget: &'a Budget) -> Self {
        Self {
            nodes: Interner::from_iter([FALSE, TRUE].map(Node::Number)),
            steps_left: STEPS + STEPS_FOR_A_BYTE * bytes,
            budget,
        }
    }

    fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.steps_left = self.steps_left.saturating_sub(steps);
        if self.steps_left == 0 {
            let help = "they tell too many assignments apart; use fewer bits, or simpler formulas";
            return Err(Fault::new(Span::default(), "the formulas are too large to work with", help));
        }
        Ok(self.budget.spend(steps)?)
    }

    fn number(&mut self, number: usize) -> usize {
        self.nodes.insert_full(Node::Number(number)).0
    }

    pub(super) fn test(&mut self, bit: usize, [low, high]: [usize; 2]) -> usize {
        if low == high { low } else { self.nodes.insert_full(Node::Test(bit, [low, high])).0 }
    }

    /// The first bit that either function tests, and both functions for each of its values.
    fn split(&self, pair: [usize; 2]) -> Option<(usize, [[usize; 2]; 2])> {
        let tested =
            |node: usize| if let Node::Test(bit, branches) = self.nodes[node] { Some((bit, branches)) } else { None };
        let bit = pair.into_iter().filter_map(tested).map(|test| test.0).min()?;
        let branch =
            |node: usize, value: usize| tested(node).filter(|test| test.0 == bit).map_or(node, |test| test.1[value]);
        Some((bit, [0, 1].map(|value| pair.map(|node| branch(node, value)))))
    }

    /// Combines two functions. `at_once` gives the result where it can, and must do so for two numbers.
    fn combine(
        &mut self,
        pair: [usize; 2],
        at_once: &mut impl FnMut(&mut Self, [usize; 2]) -> Option<usize>,
        known: &mut Map<[usize; 2], usize>,
    ) -> Result<usize, Fault> {
        if let Some(result) = at_once(self, pair).or_else(|| known.get(&pair).copied()) {
            return Ok(result);
        }
        self.spend(1)?;
        let (bit, [low, high]) = self.split(pair).expect("two numbers are combined at once");
        let branches =
            deep(|| Ok::<_, Fault>([self.combine(low, at_once, known)?, self.combine(high, at_once, known)?]))?;
        let result = self.test(bit, branches);
        known.insert(pair, result);
        Ok(result)
    }

    /// The conjunction if `decisive` is false, and the disjunction if it is true.
    pub(super) fn join(&mut self, decisive: usize, pair: [usize; 2]) -> Result<usize, Fault> {
        let mut at_once = |_: &mut Self, [a, b]: [usize; 2]| match (a.min(b), a.max(b)) {
            _ if a == decisive || b == decisive => Some(decisive),
            (FALSE | TRUE, other) => Some(other),
            _ => (a == b).then_some(a),
        };
        self.combine(pair, &mut at_once, &mut Map::default())
    }

    pub(super) fn negation(&mut self, formula: usize) -> Result<usize, Fault> {
        let mut at_once = |_: &mut Self, [node, _]: [usize; 2]| (node <= TRUE).then(|| TRUE - node);
        self.combine([formula, TRUE], &mut at_once, &mut Map::default())
    }

    /// A function that gives two assignments one number just if none of the formulas tells them apart.
    pub(super) fn partition(&mut self, formulas: impl Iterator<Item = usize>) -> Result<usize, Fault> {
        let mut partition = FALSE;
        let mut numbers = 1;
        for formula in formulas {
            // The part of each class within the formula gets a new number.
            let mut renamed: Map<usize, usize> = Map::default();
            let mut at_once = |this: &mut Self, [class, inside]: [usize; 2]| match (this.nodes[class], inside) {
                (_, FALSE) => Some(class),
                (Node::Number(_), TRUE) => {
                    let fresh = numbers + renamed.len();
                    Some(this.number(*renamed.entry(class).or_insert(fresh)))
                }
                _ => None,
            };
            partition = self.combine([partition, formula], &mut at_once, &mut Map::default())?;
            numbers += renamed.len();
        }
        Ok(partition)
    }

    /// The classes of a partition that meet a formula. A class is the node of its number.
    pub(super) fn classes_within(&mut self, partition: usize, formula: usize) -> Result<Vec<usize>, Fault> {
        let mut classes = Vec::new();
        let mut seen = Set::default();
        let mut pending = vec![[partition, formula]];
        while let Some(pair) = pending.pop() {
            self.spend(1)?;
            if pair[1] != FALSE && seen.insert(pair) {
                self.split(pair).map_or_else(|| classes.push(pair[0]), |(_, branches)| pending.extend(branches));
            }
        }
        Ok(classes)
    }

    /// The formula of each class of a partition.
    pub(super) fn formulas(&mut self, partition: usize) -> Result<OrderedMap<usize, usize>, Fault> {
        let mut nodes = Interner::from_iter([partition]);
        for next in 0.. {
            let Some(&node) = nodes.get_index(next) else { break };
            nodes.extend(self.split([node, TRUE]).into_iter().flat_map(|(_, branches)| branches.map(|pair| pair[0])));
        }
        // The branches of a node are older than it.
        nodes.sort_unstable();
        let mut below: Map<usize, OrderedMap<usize, usize>> = Map::default();
        for node in nodes {
            let mut own = OrderedMap::default();
            match self.nodes[node] {
                Node::Number(_) => _ = own.insert(node, TRUE),
                Node::Test(bit, branches) => {
                    for &class in branches.iter().flat_map(|branch| below[branch].keys()) {
                        self.spend(2)?;
                        own.insert(
                            class,
                            self.test(bit, branches.map(|branch| below[&branch].get(&class).copied().unwrap_or(FALSE))),
                        );
                    }
                }
            }
            below.insert(node, own);
        }
        Ok(below.remove(&partition).unwrap_or_default())
    }

    /// The first ways to satisfy a formula, such as `1-0`, where `-` is either value. They do not overlap.
    pub(super) fn patterns(&self, formula: usize, bits: usize, most: usize) -> Vec<String> {
        let mut patterns = Vec::new();
        let mut pending = vec![(formula, String::new())];
        while let Some((node, start)) = pending.pop().filter(|_| patterns.len() < most) {
            match self.nodes[node] {
                Node::Number(_) => patterns.push(format!("{start:-<bits$}")),
                Node::Test(bit, branches) => {
                    let values = [1, 0].into_iter().filter(|&value| branches[value] != FALSE);
                    pending.extend(values.map(|value| (branches[value], format!("{start:-<bit$}{value}"))));
                }
            }
        }
        patterns
    }
}
