//! Shows that ideals lie in the closure of a grammar.
//!
//! Each term may have a *bound*: a language that is not empty, and lies in the closure of the term. At first none has.
//! The certificate lists groups of terms, and each group gives its terms a bound.
//!
//! Take `S -> a S b | c`. Groups of one term give `c?` to `S`. Then comes the group of the choice, of `a S b` and of the call.
//! Its terms lead to each other, and the way round puts `a` on the left and `b` on the right. That way can be taken any
//! number of times, and then left for a bound that is known. So all three terms get `a* (c? | a? c? b?) b*`.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::flaw::{Check, entry, require};
use super::format::{Atom, Head, Loops, Rules, Term};
use crate::base::budget::Budget;
use crate::base::support::{Map, deep};

/// A part of a bound. The numbers are those of other parts.
pub(crate) enum Shape {
    Optional(usize),
    /// Any word over the letters of the part.
    Star,
    Product(Vec<usize>),
    Union(Vec<usize>),
}

pub(crate) struct Bounds {
    /// Each with all letters that occur in it.
    pub(crate) parts: Vec<(Shape, FixedBitSet)>,
    /// The bound of the start.
    pub(crate) start: usize,
}

impl Rules {
    /// The terms that a term of a grammar is made of.
    pub(crate) fn children(&self, term: usize) -> &[usize] {
        match &self.terms[term] {
            Term(Head::Call(rule), _) => std::slice::from_ref(&self.rules[*rule].body),
            Term(_, args) => args,
        }
    }
}

impl Bounds {
    pub(crate) fn new(grammar: &Rules, groups: &[Vec<usize>], budget: &Budget) -> Check<Self> {
        let mut bounds = Self { parts: Vec::new(), start: 0 };
        let mut of_terms = vec![None; grammar.terms.len()];
        for (number, group) in groups.iter().enumerate() {
            let bound = bounds.of_group(grammar, group, &of_terms, budget).map_err(|flaw| flaw.at("group", number))?;
            group.iter().for_each(|&term| of_terms[term] = Some(bound));
        }
        let start = of_terms[grammar.rules[0].body];
        require(start.is_some(), "no group gives the start a bound")?;
        Ok(Self { start: start.unwrap_or_default(), ..bounds })
    }

    fn of_group(&mut self, grammar: &Rules, group: &[usize], known: &[Option<usize>], budget: &Budget) -> Check<usize> {
        let places: Map<usize, usize> = group.iter().enumerate().map(|(place, &term)| (term, place)).collect();
        let mut left = FixedBitSet::new();
        let mut right = FixedBitSet::new();
        let mut exits = Vec::new();
        let mut edges = Vec::new();
        for (place, &term) in group.iter().enumerate() {
            let head = entry(&grammar.terms, term, "term")?.0;
            let children = grammar.children(term);
            budget.spend(4 + 2 * children.len())?;
            let mut inner = children.iter().enumerate().filter_map(|(at, child)| Some((at, *places.get(child)?)));
            if matches!(head, Head::Choice | Head::Call(_)) {
                exits.extend(children.iter().filter_map(|&child| known[child]));
                edges.extend(inner.map(|(_, to)| (place, to)));
                continue;
            }
            // A node has all its children. One without a bound may have no word, and then there is no way through.
            let Some(mut factors) = children.iter().map(|&child| known[child]).collect::<Option<Vec<usize>>>() else {
                continue;
            };
            let own = usize::from(matches!(head, Head::Letter(_)));
            if let Head::Letter(letter) = head {
                factors.insert(0, self.add(Shape::Optional(letter)));
            }
            edges.extend(inner.clone().map(|(_, to)| (place, to)));
            if let (Some((first, _)), Some((last, _))) = (inner.clone().next(), inner.next_back()) {
                factors[..own + last].iter().for_each(|&factor| left.union_with(&self.parts[factor].1));
                factors[own + first + 1..].iter().for_each(|&factor| right.union_with(&self.parts[factor].1));
            }
            exits.push(self.add(Shape::Product(factors)));
        }
        require(!exits.is_empty(), "no term of the group has a word yet")?;
        require(reaches_all(group.len(), edges.iter().copied()), "the first term does not lead to all others")?;
        require(
            reaches_all(group.len(), edges.iter().map(|&(a, b)| (b, a))),
            "a term does not lead back to the first",
        )?;
        exits.sort_unstable();
        exits.dedup();
        let middle = self.add(Shape::Union(exits));
        if edges.is_empty() {
            return Ok(middle);
        }
        self.parts.extend([left, right].map(|letters| (Shape::Star, letters)));
        Ok(self.add(Shape::Product(vec![self.parts.len() - 2, middle, self.parts.len() - 1])))
    }

    fn add(&mut self, shape: Shape) -> usize {
        let mut letters = FixedBitSet::new();
        match &shape {
            Shape::Product(parts) | Shape::Union(parts) if parts.len() == 1 => return parts[0],
            Shape::Product(parts) | Shape::Union(parts) => {
                parts.iter().for_each(|&part| letters.union_with(&self.parts[part].1))
            }
            Shape::Optional(letter) => letters.grow_and_insert(*letter),
            Shape::Star => {}
        }
        self.parts.push((shape, letters));
        self.parts.len() - 1
    }

    pub(super) fn check_ideal(&self, ideal: &[Atom], budget: &Budget) -> Check {
        let end = self.advance(self.start, ideal, 0, &mut Map::default(), budget)?;
        require(end == ideal.len(), "the loops do not give the ideal")
    }

    /// The end of the longest stretch of atoms from `at` on that lies in a part.
    ///
    /// An ideal lies in a union only if it lies in one member, and in a product only if it splits between two atoms.
    fn advance(&self, part: usize, atoms: &[Atom], at: usize, known: &mut Known, budget: &Budget) -> Check<usize> {
        let (shape, letters) = &self.parts[part];
        let fits = |atom: &&Atom| atom.letters().iter().all(|&letter| letters.contains(letter));
        budget.spend(1)?;
        if atoms.get(at).filter(fits).is_none() {
            return Ok(at);
        } else if let Some(&end) = known.get(&(part, at)) {
            return Ok(end);
        }
        let mut inner = |part: usize, at: usize| deep(|| self.advance(part, atoms, at, known, budget));
        let end = match shape {
            Shape::Optional(letter) => at + usize::from(atoms[at] == Atom::Optional(*letter)),
            Shape::Star => at + atoms[at..].iter().take_while(fits).count(),
            Shape::Product(factors) => factors.iter().try_fold(at, |end, &factor| inner(factor, end))?,
            Shape::Union(members) => {
                members.iter().try_fold(at, |end, &member| inner(member, at).map(|e| e.max(end)))?
            }
        };
        known.insert((part, at), end);
        Ok(end)
    }
}

type Known = Map<(usize, usize), usize>;

impl Loops {
    /// For every n, some word of the grammar has n letters of each counter.
    pub(super) fn check_unbounded(&self, grammar: &Rules, counters: &[Vec<usize>], budget: &Budget) -> Check {
        let starred: BTreeSet<&usize> = self.stars.iter().flatten().collect();
        let is_starred = |counter: &Vec<usize>| counter.iter().any(|letter| starred.contains(letter));
        require(counters.iter().all(is_starred), "a counter is in none of the stars")?;
        let ideal: Vec<Atom> = self.stars.iter().cloned().map(Atom::Star).collect();
        Bounds::new(grammar, &self.groups, budget)?.check_ideal(&ideal, budget)
    }
}

/// Whether vertex 0 leads to all others.
fn reaches_all(vertices: usize, edges: impl Iterator<Item = (usize, usize)>) -> bool {
    let mut unvisited: Vec<Option<Vec<usize>>> = vec![Some(Vec::new()); vertices];
    edges.for_each(|(from, to)| unvisited[from].get_or_insert_default().push(to));
    let mut pending = vec![0];
    while let Some(vertex) = pending.pop() {
        pending.extend(unvisited[vertex].take().into_iter().flatten());
    }
    unvisited.iter().all(Option::is_none)
}
