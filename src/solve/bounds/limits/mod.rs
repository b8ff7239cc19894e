//! Unfolds a recursive call on the *languages* of its arguments, and takes arguments that grow to their exact limit.
//!
//! Take `F f g -> g g | F f f | F (b g) g`, and the call `F a a`. It leads to `F (b a) a`, and that to
//! `F (b a) (b a)`. Each argument includes the one that the first call had, so these two steps can be repeated, and the
//! arguments grow each time. Their limit is `b* a?`. So `F a a` equals `F (b* a?) (b* a?)`, which leads only to itself.
//!
//! This is Karp and Miller's tree, with downward-closed languages in place of numbers. A *context* is a function with
//! settled arguments. [`body`] writes the body of a context as part of a grammar. [`search`] follows the calls in it,
//! and [`loops`] finds the limit of a path that made the arguments larger.
//!
//! An argument may itself call the recursion that is being solved. It is then worked out from an *approximation* of
//! that call, which is below it. So the whole runs in rounds, each with the approximations that the last has found.
//!
//! Each link of the grammar leads to something that its source includes, so every round gives a lower bound. Suppose
//! that a round has cut nothing, and improved no approximation that it used. Then each context includes its body, or
//! stands for a larger context that does. That is a fixpoint, so it is not below the least one, and the bound is exact.

mod body;
mod loops;
mod order;
mod search;

use super::alphabets::Alphabets;
use super::grammar::{Equations, Symbol};
use super::interval::{Estimate, Precision, Side};
use super::values::{Arguments, Callee, ValueId, Values};
use crate::base::budget::{Steps, Stop};
use crate::base::support::{Interner, Map, OrderedMap};
use crate::languages::regular::{Dag, Letter, NodeId};
use crate::languages::scheme::{RuleId, SortId};
use search::Context;

/// A function of the recursion, with its settled arguments up to the last one that is a function.
type Key = (Callee, Arguments);

/// The most rounds, for each try so far.
const ROUNDS: usize = 12;
/// The most functions with new arguments that one round takes up, for each try so far.
const NEW_KEYS: usize = 6;

/// What the solver of a call shares with the solvers of its limits.
struct Shared<'v, 'a> {
    values: &'v mut Values<'a>,
    /// The component of the call.
    component: u32,
    /// Summaries that are below the true ones.
    approximations: OrderedMap<Key, NodeId>,
    /// After this step nothing more is unfolded.
    last_step: u64,
    /// The steps that are kept for later rounds, if there are approximations. Early ones are too poor to be worth more.
    reserve: u64,
    /// Whether an approximation has been used.
    approximates: bool,
    /// Tells which arguments a call is sure to use.
    alphabets: Option<Alphabets<'a>>,
}

/// Solves the rules of the component, or the merges of one limit.
struct Solver<'s, 'v, 'a> {
    shared: &'s mut Shared<'v, 'a>,
    /// For a limit, the number of its first merge.
    first_merge: Option<usize>,
    /// Letters from here on are free, unless the arguments at hand have them.
    first_letter: u32,
    /// For each term, whether it names a function that this solver solves.
    open: Map<ValueId, bool>,
    /// The functions whose approximation some round has worked on.
    taken_up: Interner<Key>,
    round: Round,
}

#[derive(Default)]
struct Round {
    number: usize,
    grammar: Equations,
    contexts: OrderedMap<ValueId, Context>,
    /// The contexts that the calls in question lead to, also through approximations.
    needed: Interner<usize>,
}

impl Values<'_> {
    /// The closure of a call with settled arguments, or a lower bound. It stops early at a known upper bound.
    pub(super) fn by_limits(
        &mut self,
        rule: RuleId,
        call: ValueId,
        upper: Option<NodeId>,
        allowed: Steps,
    ) -> Result<Estimate<NodeId>, Stop> {
        let component = self.outline.components.of[rule];
        let last_step = self.budget.end_of(allowed);
        let first_letter = self.outline.scheme.alphabet.len() as u32;
        let mut shared = Shared {
            values: self,
            component,
            approximations: OrderedMap::default(),
            last_step,
            reserve: 0,
            approximates: false,
            alphabets: None,
        };
        let (closures, is_exact) = Solver::new(&mut shared, None, first_letter).solve(&[call], upper)?;
        Ok(Estimate::new(closures[0], if is_exact { Precision::Exact } else { Precision::Bound(Side::Lower) }))
    }
}

impl Shared<'_, '_> {
    fn is_late(&self) -> bool {
        self.steps_left() <= if self.approximates { self.reserve } else { 0 }
    }

    fn steps_left(&self) -> u64 {
        self.last_step.saturating_sub(self.values.budget.steps())
    }

    /// The places of the arguments that a call is sure to use. It includes each of them, applied to least values.
    fn used(&mut self, callee: Callee, args: &[ValueId]) -> Result<Vec<usize>, Stop> {
        let (Callee::Rule(rule) | Callee::Again(rule), values) = (callee, &mut *self.values) else {
            return Ok(Vec::new());
        };
        let new = || Alphabets::new(values.outline.clone(), Side::Lower, values.effort, values.budget);
        let alphabets = self.alphabets.get_or_insert_with(new);
        let args = args.iter().map(|&arg| values.abstracted(arg, alphabets)).collect::<Result<_, _>>()?;
        Ok(alphabets.call(rule, args)?.1.into_vec())
    }

    /// The approximation of a function. A new one starts from the arguments that it uses, and from those with smaller
    /// arguments.
    fn approximation(&mut self, key: &Key) -> Result<NodeId, Stop> {
        if let Some(&known) = self.approximations.get(key) {
            return Ok(known);
        }
        let mut smaller = vec![Dag::EPSILON];
        for at in self.used(key.0, &key.1)? {
            let dag = &mut self.values.dag;
            smaller.push(match at.checked_sub(key.1.len()) {
                Some(hole) => dag.optional(Dag::hole(hole)),
                None => {
                    let Some(used) = self.values.language(key.1[at]) else { continue };
                    let least = vec![Dag::EPSILON; self.values.dag.holes(used)];
                    self.values.dag.substitute(used, Dag::hole(0), &least, self.values.budget)?
                }
            });
        }
        self.values.budget.spend(self.approximations.len() / 8)?;
        for ((callee, args), &summary) in &self.approximations {
            if *callee == key.0 && self.values.are_above(&key.1, args)? {
                smaller.push(summary);
            }
        }
        let summary = self.values.dag.union(smaller);
        let summary = self.values.representative(summary)?;
        self.approximations.insert(key.clone(), summary);
        Ok(summary)
    }

    /// Takes in a lower bound on a function, and says whether that is more than was known.
    fn improve(&mut self, key: &Key, summary: NodeId) -> Result<bool, Stop> {
        let old = self.approximation(key)?;
        if self.values.surely_includes(old, summary)? {
            return Ok(false);
        }
        let both = self.values.dag.union([old, summary]);
        self.approximations[key] = self.values.representative(both)?;
        Ok(true)
    }
}

/// A call of a function with a free letter for each of its remaining parameters.
struct Generic {
    symbol: Symbol,
    letters: Vec<Letter>,
}

impl<'s, 'v, 'a> Solver<'s, 'v, 'a> {
    fn new(shared: &'s mut Shared<'v, 'a>, first_merge: Option<usize>, first_letter: u32) -> Self {
        let (open, taken_up, round) = Default::default();
        Self { shared, first_merge, first_letter, open, taken_up, round }
    }

    /// Lower bounds on some calls, and whether they are exact.
    fn solve(&mut self, calls: &[ValueId], upper: Option<NodeId>) -> Result<(Vec<NodeId>, bool), Stop> {
        let mut found = vec![Dag::EPSILON; calls.len()];
        let mut share = self.shared.steps_left() / 64;
        for number in 0..ROUNDS * self.tries() {
            if self.first_merge.is_none() {
                self.shared.reserve = self.shared.steps_left().saturating_sub(share);
            }
            self.round = Round { number, ..Round::default() };
            let roots = calls.iter().map(|&call| self.context(call)).collect::<Result<Vec<usize>, _>>()?;
            let (generics, waiting) = self.explore(&roots)?;
            let values = &mut *self.shared.values;
            let closures = self.round.grammar.closures(&mut values.dag, values.budget)?;
            let mut improved = waiting;
            for (key, generic) in &generics {
                let summary = self.with_holes(closures[generic.symbol], &generic.letters)?;
                improved |= self.shared.improve(key, summary)?;
            }
            let latest: Vec<NodeId> = roots.iter().map(|&root| closures[self.round.contexts[root].symbol]).collect();
            let is_exact = !improved && self.round.needed.iter().all(|&context| !self.round.contexts[context].cut);
            self.keep_solved(&closures, is_exact);
            if is_exact {
                return Ok((latest, true));
            }
            let values = &mut *self.shared.values;
            found = found.into_iter().zip(latest).map(|both| values.dag.union(<[NodeId; 2]>::from(both))).collect();
            if let Some(upper) = upper
                && values.surely_includes(found[0], upper)?
            {
                return Ok((vec![upper], true));
            }
            let is_short = self.first_merge.is_none() && self.shared.is_late() && self.shared.steps_left() > 0;
            if is_short {
                share *= if improved { 2 } else { 8 };
            } else if !improved || self.shared.is_late() {
                break;
            }
        }
        Ok((found, false))
    }

    /// Keeps the closures that are exact for later rounds and later calls: all of them, or those of the contexts that
    /// lead to no cut and no approximation.
    fn keep_solved(&mut self, closures: &[NodeId], all: bool) {
        if self.first_merge.is_some() || !self.shared.values.so_far(()).is_exact() {
            return;
        }
        let Round { contexts, needed, .. } = &self.round;
        let mut callers: Map<usize, Vec<usize>> = Map::default();
        for &caller in needed.iter().filter(|_| !all) {
            contexts[caller].successors.iter().for_each(|&callee| callers.entry(callee).or_default().push(caller));
        }
        let is_doubtful = |&context: &usize| !all && (contexts[context].cut || !contexts[context].keys.is_empty());
        let mut doubtful: Interner<usize> = needed.iter().copied().filter(is_doubtful).collect();
        let mut next = 0;
        while let Some(context) = doubtful.get_index(next) {
            doubtful.extend(callers.remove(context).unwrap_or_default());
            next += 1;
        }
        for &context in needed.difference(&doubtful) {
            let call = self.call_of(context);
            let closure = closures[contexts[context].symbol];
            self.shared.values.solved_contexts.insert(call, closure);
        }
    }

    fn tries(&self) -> usize {
        1 + self.shared.values.effort as usize
    }

    /// Unfolds all that the roots need, and the functions whose approximations that uses.
    ///
    /// It also says whether some of those must wait for a later round.
    fn explore(&mut self, roots: &[usize]) -> Result<(OrderedMap<Key, Generic>, bool), Stop> {
        let mut needed = Interner::from_iter(roots.iter().copied());
        let mut generics = OrderedMap::default();
        let mut next = 0;
        let mut new_keys = NEW_KEYS * self.tries();
        let mut waiting = false;
        while let Some(&context) = needed.get_index(next) {
            next += 1;
            self.search(context)?;
            needed.extend(self.round.contexts[context].successors.iter().copied());
            for key in self.round.contexts[context].keys.clone() {
                if generics.contains_key(&key) {
                    continue;
                }
                // The arguments of a new function may be an artefact of early approximations, and lead to ever more.
                if !key.1.is_empty() && !self.taken_up.contains(&key) {
                    waiting |= new_keys == 0;
                    let Some(left) = new_keys.checked_sub(1) else { continue };
                    new_keys = left;
                    self.taken_up.insert(key.clone());
                }
                let (call, letters) = self.generic_call(&key);
                let context = self.context(call)?;
                needed.insert(context);
                generics.insert(key, Generic { symbol: self.round.contexts[context].symbol, letters });
            }
        }
        let symbols = needed.iter().map(|&context| self.round.contexts[context].symbol);
        self.round.grammar.keep_only(symbols.collect());
        self.round.needed = needed;
        Ok((generics, waiting))
    }

    fn params(&self, callee: Callee) -> Vec<SortId> {
        self.shared.values.recursive_params(callee).expect("only recursive functions are solved")
    }

    /// The call of a function on the least letters that its arguments leave free.
    fn generic_call(&mut self, (callee, prefix): &Key) -> (ValueId, Vec<Letter>) {
        let missing = self.params(*callee).len() - prefix.len();
        let values = &mut *self.shared.values;
        let taken = values.letters_in(prefix);
        let letters: Vec<Letter> =
            (self.first_letter..).map(Letter).filter(|letter| !taken.contains(letter)).take(missing).collect();
        let mut args = prefix.clone();
        for &letter in &letters {
            let node = values.dag.optional(letter);
            args.push(values.known(node));
        }
        (values.verbatim(*callee, args), letters)
    }

    /// Puts the holes of a summary in place of some letters, which are sorted.
    fn with_holes(&mut self, closure: NodeId, letters: &[Letter]) -> Result<NodeId, Stop> {
        let (Some(&first), Some(&last)) = (letters.first(), letters.last()) else { return Ok(closure) };
        let values = &mut *self.shared.values;
        let image = |letter: Letter| values.dag.optional(letters.binary_search(&letter).map_or(letter, Dag::hole));
        let images: Vec<NodeId> = (first.0..=last.0).map(Letter).map(image).collect();
        values.dag.substitute(closure, first, &images, values.budget)
    }
}
