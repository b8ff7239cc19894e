//! The rules of a grammar that repeat without bound, each with a word that shows it.
//!
//! In `S -> x T` and `T -> y T | ε`, the rule `T` repeats, as in `x y y y`. `S` does not.
//!
//! A part repeats if a derivation from the start can use it, and it derives itself beside some letter. That holds of a
//! whole component of the useful parts as soon as one of its pairs has one half in it and a letter in the other.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::shortest::shortest;
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Components, Map, OrderedMap};
use crate::languages::regular::Word;
use crate::languages::scheme::{BinaryGrammar, Part, PartId};
use crate::languages::scheme::{Grammar, RuleId};

/// A word is shown if it has at most this many letters, and for the first so many rules.
const LONGEST: u64 = 400;
const SHOWN: usize = 200;
const ROUNDS: usize = 3;

/// What stands before and after a part.
type Context = [Vec<Piece>; 2];
/// A part's shortest word, or if `true` its shortest that is not empty.
type Piece = (PartId, bool);

struct Loops<'a> {
    parts: &'a [Part],
    shortest: Vec<Option<(u64, PartId)>>,
    /// The length of each part's shortest word that is not empty, and the child that has a letter in it.
    solid: Vec<Option<(u64, PartId)>>,
    components: Components,
    budget: &'a Budget,
}

/// Those of the first `written` rules that repeat, or that hold a repeat which has no rule of its own.
pub(crate) fn repeating_rules(
    grammar: &Grammar,
    written: usize,
    budget: &Budget,
) -> Result<Vec<(RuleId, Option<Word>)>, Stop> {
    let binary = BinaryGrammar::new(grammar);
    let parts = &binary.0[..];
    let shortest = shortest(&binary, budget)?;
    let mut loops =
        Loops { parts, shortest, solid: Vec::new(), components: Components::new(0, |_| std::iter::empty()), budget };
    loops.solid = loops.solid_words()?;
    loops.components =
        Components::new(parts.len(), |part| loops.children(PartId::new(part)).into_iter().map(|child| child.0.index()));
    let grows = |part: PartId| loops.children(part).into_iter().any(|(child, other)| loops.grows(part, child, other));
    let mut growing = vec![false; parts.len()];
    (0..parts.len())
        .map(PartId::new)
        .filter(|&part| grows(part))
        .for_each(|part| growing[loops.components.of[part] as usize] = true);
    let reached = loops.search(PartId(0), false)?;
    let mut found = Vec::new();
    for rule in (0..written).map(PartId::new).filter(|&rule| reached.contains_key(&(rule, false))) {
        // Its own parts are those that it reaches without passing another written rule.
        let mut inside = OrderedMap::from_iter([(rule, ())]);
        let mut next = 0;
        while let Some((&part, ())) =
            inside.get_index(next).filter(|(part, ())| !growing[loops.components.of[**part] as usize])
        {
            budget.spend(1)?;
            inside.extend(
                loops.children(part).into_iter().filter(|child| child.0.index() >= written).map(|child| (child.0, ())),
            );
            next += 1;
        }
        if let Some((&part, ())) = inside.get_index(next) {
            let word = if found.len() < SHOWN { loops.word(&reached, rule, part)? } else { None };
            found.push((RuleId(rule.0), word));
        }
    }
    Ok(found)
}

/// For each part, and whether a letter has been passed on the way: the step to it, as its parent and that one's mark.
type Ways = Map<Piece, Option<Piece>>;

impl Loops<'_> {
    /// The children in derivations that finish, each with the other half of its pair.
    fn children(&self, part: PartId) -> Vec<(PartId, Option<PartId>)> {
        match &self.parts[part] {
            _ if self.shortest[part].is_none() => Vec::new(),
            &Part::Pair(left, right) => vec![(left, Some(right)), (right, Some(left))],
            Part::Any(all) => {
                all.iter().filter(|&&child| self.shortest[child].is_some()).map(|&child| (child, None)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn grows(&self, parent: PartId, child: PartId, other: Option<PartId>) -> bool {
        self.components.of[parent] == self.components.of[child]
            && other.is_some_and(|other| self.solid[other].is_some())
    }

    fn best(&self, (part, solid): Piece) -> Option<(u64, PartId)> {
        if solid { self.solid[part] } else { self.shortest[part] }
    }

    fn length(&self, piece: Piece) -> u64 {
        self.best(piece).map_or(u64::MAX, |found| found.0)
    }

    fn solid_words(&self) -> Result<Vec<Option<(u64, PartId)>>, Stop> {
        let mut users = vec![Vec::new(); self.parts.len()];
        let mut heap = BinaryHeap::new();
        for part in (0..self.parts.len()).map(PartId::new) {
            self.children(part).into_iter().for_each(|(child, other)| users[child].push((part, other)));
            heap.extend(matches!(self.parts[part], Part::Letter(_)).then_some(Reverse((1u64, part, part))));
        }
        let mut solid = vec![None; self.parts.len()];
        while let Some(Reverse((length, part, child))) = heap.pop() {
            self.budget.spend(2)?;
            if solid[part].is_none() {
                solid[part] = Some((length, child));
                let total =
                    |other: Option<PartId>| length.saturating_add(other.map_or(0, |other| self.length((other, false))));
                heap.extend(users[part].iter().map(|&(user, other)| Reverse((total(other), user, part))));
            }
        }
        Ok(solid)
    }

    /// The shortest contexts of the parts below one. If `looping`, it stays in the component, and may pass one letter.
    fn search(&self, from: PartId, looping: bool) -> Result<Ways, Stop> {
        let mut ways = Ways::default();
        let mut heap = BinaryHeap::from([Reverse((0u64, (from, false), None))]);
        while let Some(Reverse((length, at @ (part, grown), before))) =
            heap.pop().filter(|_| !ways.contains_key(&(from, true)))
        {
            if ways.contains_key(&at) {
                continue;
            }
            ways.insert(at, before);
            for (child, other) in self.children(part) {
                self.budget.spend(2)?;
                let stays = !looping || self.components.of[child] == self.components.of[from];
                for solid in [false, true]
                    .into_iter()
                    .filter(|&solid| stays && (!solid || looping && !grown && self.grows(part, child, other)))
                {
                    let more = other.map_or(0, |other| self.length((other, solid)));
                    heap.push(Reverse((length.saturating_add(more), (child, grown || solid), Some(at))));
                }
            }
        }
        Ok(ways)
    }

    fn context(&self, ways: &Ways, mut at: Piece) -> Context {
        let [mut before, mut after] = Context::default();
        while let Some(parent) = ways[&at] {
            if let Part::Pair(left, right) = self.parts[parent.0] {
                let solid = at.1 && !parent.1;
                if right == at.0 { before.push((left, solid)) } else { after.push((right, solid)) }
            }
            at = parent;
        }
        before.reverse();
        [before, after]
    }

    /// A word in which a part of a rule goes round a few times.
    fn word(&self, reached: &Ways, rule: PartId, part: PartId) -> Result<Option<Word>, Stop> {
        let mut contexts = vec![self.context(reached, (rule, false))];
        contexts.extend(
            (rule != part)
                .then(|| self.search(rule, false))
                .transpose()?
                .map(|ways| self.context(&ways, (part, false))),
        );
        contexts.extend(std::iter::repeat_n(self.context(&self.search(part, true)?, (part, true)), ROUNDS));
        let after = contexts.iter().rev().flat_map(|context| &context[1]);
        let mut stack: Vec<Piece> =
            contexts.iter().flat_map(|context| &context[0]).chain([&(part, false)]).chain(after).copied().collect();
        if stack.iter().fold(0u64, |sum, &piece| sum.saturating_add(self.length(piece))) > LONGEST {
            return Ok(None);
        }
        let mut word = Word::new();
        while let Some(piece @ (part, solid)) = stack.pop() {
            self.budget.spend(1)?;
            let chosen = self.best(piece).map_or(part, |found| found.1);
            match self.parts[part] {
                _ if self.length(piece) == 0 => {}
                Part::Letter(letter) => word.push(letter),
                Part::Pair(left, right) => {
                    stack.extend([(left, solid && chosen == left), (right, solid && chosen != left)])
                }
                _ => stack.push((chosen, solid)),
            }
        }
        word.reverse();
        Ok(Some(word))
    }
}
