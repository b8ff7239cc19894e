//! Lists the smallest trees of a scheme by plain rewriting.
//!
//! For `S -> e | a S` it gives `e`, `a e`, `a (a e)` and so on.
//!
//! This shares nothing with the other algorithms, so the tests use it as their ground truth. A state is the list of
//! nodes written so far, in preorder, and a stack of closed terms still to rewrite.

use std::collections::VecDeque;
use std::fmt;

use itertools::Itertools;
use smallvec::SmallVec;

use super::{Head, Scheme};
use crate::base::budget::{Budget, Stop};
use crate::base::error::Error;
use crate::base::support::{Interner, Map, Set};
use crate::languages::regular::Spelled;

/// A finite tree. It prints as a term, with `•` for a node without a letter.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tree {
    nodes: Vec<(Option<String>, usize)>,
}

impl Tree {
    /// The nodes in preorder, each with its letter, if it has one, and its number of children.
    pub fn nodes(&self) -> impl Iterator<Item = (Option<&str>, usize)> {
        self.nodes.iter().map(|(letter, rank)| (letter.as_deref(), *rank))
    }

    /// The letters in preorder.
    pub fn letters(&self) -> impl Iterator<Item = &str> {
        self.nodes().filter_map(|(letter, _)| letter)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut open: Vec<usize> = Vec::new();
        for (letter, rank) in self.nodes() {
            if let Some(missing) = open.last_mut() {
                *missing -= 1;
                f.write_str(if rank > 0 { " (" } else { " " })?;
            }
            match letter {
                Some(letter) => write!(f, "{}", Spelled(letter))?,
                None => f.write_str("•")?,
            }
            open.extend((rank > 0).then_some(rank));
            while open.last() == Some(&0) {
                open.pop();
                f.write_str(if open.is_empty() { "" } else { ")" })?;
            }
        }
        Ok(())
    }
}

/// The result of [`Scheme::trees`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enumeration {
    /// The trees found, those with fewer letters first.
    pub trees: Vec<Tree>,
    /// Every tree with fewer letters than this is listed. `None` means that every tree is.
    pub complete_below: Option<usize>,
    /// The limit that cut the list short, if one did.
    pub stopped: Option<Stop>,
}

/// The calls unfolded between two letters before the rest of those derivations is set aside.
const SILENT_CALLS: usize = 1000;
/// The states visited for each number of letters before the rest are set aside.
const STATES_PER_SIZE: usize = 400_000;

type Closed = (Head, SmallVec<[u32; 4]>);

/// Hash-consed lists. Number 0 is the empty one.
struct Lists<T>(Interner<(T, u32)>);

impl<T: Copy + Eq + std::hash::Hash> Lists<T> {
    fn push(&mut self, item: T, rest: u32) -> u32 {
        self.0.insert_full((item, rest)).0 as u32 + 1
    }

    fn pop(&self, list: u32) -> Option<(T, u32)> {
        list.checked_sub(1).map(|index| self.0[index as usize])
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    written: u32,
    stack: u32,
}

/// The states with one number of letters, and what they lead to.
#[derive(Default)]
struct Level {
    seen: Set<Configuration>,
    finished: Vec<Tree>,
    next: Vec<Configuration>,
}

struct Rewriter<'a> {
    scheme: &'a Scheme,
    terms: Interner<Closed>,
    unfolded: Map<u32, u32>,
    stacks: Lists<u32>,
    outputs: Lists<(Head, usize)>,
}

impl Rewriter<'_> {
    /// The body of a fully applied nonterminal.
    fn unfold(&mut self, call: u32, budget: &Budget) -> Result<u32, Stop> {
        let (Head::Call(rule), args) = self.terms[call as usize].clone() else { return Ok(call) };
        if let Some(&body) = self.unfolded.get(&call) {
            return Ok(body);
        }
        let mut images: Vec<u32> = Vec::new();
        for term in &self.scheme.rules[rule].terms {
            budget.spend(1)?;
            let mut image = match term.head {
                Head::Param(index) => self.terms[args[index as usize] as usize].clone(),
                head => (head, SmallVec::new()),
            };
            if !matches!((term.head, image.0), (Head::Param(_), Head::Choice)) {
                image.1.extend(term.args.iter().map(|&arg| images[arg]));
            }
            images.push(self.terms.insert_full(image).0 as u32);
        }
        Ok(*self.unfolded.entry(call).or_insert(images[images.len() - 1]))
    }

    /// Rewrites until just after the next letter, in every way. Says whether nothing was set aside.
    fn advance(&mut self, start: Configuration, level: &mut Level, budget: &Budget) -> Result<bool, Stop> {
        let mut queue = VecDeque::from([start]);
        let mut calls = 0;
        while let Some(state) = queue.pop_front() {
            budget.spend(4)?;
            if !level.seen.insert(state) {
                continue;
            }
            let Some((top, rest)) = self.stacks.pop(state.stack) else {
                level.finished.push(self.tree(state.written));
                continue;
            };
            let (head, args) = self.terms[top as usize].clone();
            match head {
                Head::Letter(_) | Head::Join => {
                    let stack = args.iter().rev().fold(rest, |stack, &arg| self.stacks.push(arg, stack));
                    let state = Configuration { written: self.outputs.push((head, args.len()), state.written), stack };
                    if head == Head::Join { queue.push_back(state) } else { level.next.push(state) }
                }
                Head::Choice => queue
                    .extend(args.into_iter().map(|arg| Configuration { stack: self.stacks.push(arg, rest), ..state })),
                _ => {
                    calls += 1;
                    if calls <= SILENT_CALLS {
                        let body = self.unfold(top, budget)?;
                        queue.push_back(Configuration { stack: self.stacks.push(body, rest), ..state });
                    }
                }
            }
        }
        Ok(calls <= SILENT_CALLS)
    }

    /// Advances the states that have written `size` letters, until enough trees are finished. Says whether all were.
    fn fill(
        &mut self,
        level: &mut Level,
        mut states: Vec<Configuration>,
        size: usize,
        wanted: usize,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        // In alphabetical order, so that a level that is cut short still gives its first trees.
        budget.spend(states.len() * (1 + size))?;
        states.sort_by_cached_key(|state| self.tree(state.written));
        let mut complete = true;
        for alike in states.chunk_by(|a, b| a.written == b.written) {
            let enough = level.finished.len() >= wanted;
            for &state in alike {
                let skipped = enough || level.seen.len() > STATES_PER_SIZE;
                complete &= !skipped && self.advance(state, level, budget)?;
            }
        }
        Ok(complete)
    }

    fn tree(&self, written: u32) -> Tree {
        let reversed = std::iter::successors(self.outputs.pop(written), |&(_, rest)| self.outputs.pop(rest));
        let name = |head: Head| {
            if let Head::Letter(letter) = head { Some(self.scheme.alphabet.name(letter).to_owned()) } else { None }
        };
        let mut nodes = reversed.map(|((head, rank), _)| (name(head), rank)).collect_vec();
        nodes.reverse();
        Tree { nodes }
    }
}

impl Scheme {
    /// Up to `count` of the trees with the fewest letters, and at most `letters` of them, by plain rewriting.
    ///
    /// Rewriting may go on for ever without writing a letter, so such derivations are set aside after a while;
    /// [`Enumeration::complete_below`] says how far the list is known to be complete.
    ///
    /// ```
    /// let scheme: higman::Scheme = "S -> e | node (a e) S.".parse()?;
    /// let listed = scheme.trees(2, 100, &higman::Budget::default())?;
    /// assert_eq!(listed.trees[1].to_string(), "node (a e) e");
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn trees(&self, count: usize, letters: usize, budget: &Budget) -> Result<Enumeration, Error> {
        let listed = self.trees_so_far(count, letters, budget);
        listed.stopped.map_or(Ok(listed), |stop| Err(stop.into()))
    }

    /// Like [`trees`](Self::trees), but at a limit it gives those that it has found.
    #[doc(hidden)]
    pub fn trees_so_far(&self, count: usize, letters: usize, budget: &Budget) -> Enumeration {
        let stacks = Lists(Interner::default());
        let outputs = Lists(Interner::default());
        let terms = Interner::from_iter([(Head::Call(Self::START), SmallVec::new())]);
        let mut rewriter = Rewriter { scheme: self, terms, unfolded: Map::default(), stacks, outputs };
        let mut result = Enumeration { trees: Vec::new(), complete_below: None, stopped: None };
        let mut next = vec![Configuration { written: 0, stack: rewriter.stacks.push(0, 0) }];
        for size in 0.. {
            if next.is_empty() || result.stopped.is_some() || size > letters || result.trees.len() >= count {
                result.complete_below = result.complete_below.or((!next.is_empty()).then_some(size));
                break;
            }
            let mut level = Level::default();
            let wanted = count - result.trees.len();
            let outcome = rewriter.fill(&mut level, next, size, wanted, budget);
            let complete = outcome == Ok(true);
            result.stopped = outcome.err();
            if !complete || level.finished.len() > wanted {
                result.complete_below.get_or_insert(size);
            }
            level.finished.sort();
            result.trees.extend(level.finished.into_iter().take(wanted));
            next = level.next;
        }
        result
    }
}
