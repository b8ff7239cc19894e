//! The groups of terms from which the checker gets the whole closure of a grammar.
//!
//! The components of the grammar come in turn, the innermost first. In one that recurses, each term first gets some word, and
//! then the component is one group. If a term has two children in it, as in `S -> S S | a`, the group comes twice: the second
//! time, all its letters stand on both sides of the way round.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use crate::base::budget::Budget;
use crate::base::support::{Components, Map, deep, insert_maximal};
use crate::verify::flaw::Check;
use crate::verify::format::{Head, Loops, Rules};
use crate::verify::loops::{Bounds, Shape};

pub(super) fn groups(grammar: &Rules) -> Vec<Vec<usize>> {
    let times = times_of_first_words(grammar);
    let start = grammar.rules[0].body;
    let useful = |term: usize| grammar.children(term).iter().copied().filter(|&child| times[child].is_some());
    let successors = |term: usize| useful(term).take(if times[term].is_some() { usize::MAX } else { 0 });
    let mut reached = vec![false; times.len()];
    let mut pending = Vec::from_iter(times[start].map(|_| start));
    while let Some(term) = pending.pop() {
        if !std::mem::replace(&mut reached[term], true) {
            pending.extend(useful(term));
        }
    }
    let components = Components::new(times.len(), successors);
    let mut groups = Vec::new();
    for component in components.groups().filter(|component| reached[component[0] as usize]) {
        let mut terms: Vec<usize> = component.iter().map(|&term| term as usize).collect();
        terms.sort_by_key(|&term| times[term]);
        groups.extend(terms.iter().map(|&term| vec![term]));
        let inner = |term: usize| useful(term).filter(|&child| components.of[child] == components.of[term]).count();
        let forks = terms.iter().any(|&term| grammar.terms[term].0 != Head::Choice && inner(term) > 1);
        groups
            .extend(std::iter::repeat_n(terms.clone(), usize::from(components.cyclic[terms[0]]) + usize::from(forks)));
    }
    groups
}

/// For each term with a word, when it is found to have one.
fn times_of_first_words(grammar: &Rules) -> Vec<Option<usize>> {
    let terms = 0..grammar.terms.len();
    let mut parents: Vec<Vec<usize>> = vec![Vec::new(); terms.len()];
    terms.clone().for_each(|term| grammar.children(term).iter().for_each(|&child| parents[child].push(term)));
    let needed = |term: usize| if grammar.terms[term].0 == Head::Choice { 1 } else { grammar.children(term).len() };
    let mut waiting: Vec<usize> = terms.clone().map(needed).collect();
    let mut found: Vec<usize> = terms.filter(|&term| waiting[term] == 0).collect();
    let mut times = vec![None; waiting.len()];
    for time in 0.. {
        let Some(&term) = found.get(time) else { break };
        times[term] = Some(time);
        for &parent in &parents[term] {
            found.extend((waiting[parent] == 1).then_some(parent));
            waiting[parent] = waiting[parent].saturating_sub(1);
        }
    }
    times
}

/// Loops which show that some word has many of each counter, if there are such.
pub(super) fn unbounded(grammar: &Rules, counters: &[Vec<usize>], budget: &Budget) -> Check<Option<Loops>> {
    budget.spend(8 * grammar.terms.len())?;
    let groups = groups(grammar);
    if groups.is_empty() {
        return Ok(None);
    }
    let bounds = Bounds::new(grammar, &groups, budget)?;
    let products = Search { bounds: &bounds, counters, known: Map::default(), budget }.products(bounds.start)?;
    let best = products.iter().find(|product| product.counters.count_ones(..) == counters.len());
    Ok(best.map(|product| Loops {
        groups,
        stars: product.stars.iter().map(|&star| bounds.parts[star].1.ones().collect()).collect(),
    }))
}

/// Stars that follow each other in a bound, and the counters that they have a letter of.
#[derive(Clone, Default)]
struct Product {
    stars: Vec<usize>,
    counters: FixedBitSet,
}

struct Search<'a> {
    bounds: &'a Bounds,
    counters: &'a [Vec<usize>],
    known: Map<usize, Rc<Vec<Product>>>,
    budget: &'a Budget,
}

impl Search<'_> {
    /// A product for each maximal set of counters.
    fn products(&mut self, part: usize) -> Check<Rc<Vec<Product>>> {
        if let Some(known) = self.known.get(&part) {
            return Ok(known.clone());
        }
        let (shape, letters) = &self.bounds.parts[part];
        let budget = self.budget;
        let keep = |all: &mut Vec<Product>, product: Product| {
            insert_maximal(all, product, |big, small| small.counters.is_subset(&big.counters));
            budget.spend(4 + all.len())
        };
        let mut all = vec![Product::default()];
        match shape {
            Shape::Optional(_) => {}
            Shape::Star => {
                let is_starred =
                    |&counter: &usize| self.counters[counter].iter().any(|&letter| letters.contains(letter));
                keep(
                    &mut all,
                    Product { stars: vec![part], counters: (0..self.counters.len()).filter(is_starred).collect() },
                )?;
            }
            Shape::Union(members) => {
                for &member in members {
                    deep(|| self.products(member))?.iter().try_for_each(|product| keep(&mut all, product.clone()))?;
                }
            }
            Shape::Product(factors) => {
                for &factor in factors {
                    let starts = all.clone();
                    let ends = deep(|| self.products(factor))?;
                    for (start, end) in itertools::iproduct!(&starts, ends.iter()) {
                        let stars = [&start.stars[..], &end.stars].concat();
                        keep(&mut all, Product { stars, counters: &start.counters | &end.counters })?;
                    }
                }
            }
        }
        Ok(self.known.entry(part).or_insert(Rc::new(all)).clone())
    }
}
