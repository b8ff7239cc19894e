//! Closed terms, evaluated as far as they can be without solving a recursion that is under way.
//!
//! `Twice f x -> f (f x)` with `f` as the letter `a` has the summary `a? a? □`. Each call with that `f` only fills the hole.
//!
//! Closure commutes with substituting nonempty languages. So a function whose remaining parameters are all trees is
//! evaluated once, on fresh letters, and its *summary* is that closure with holes for the letters. Summaries keep
//! towers of numerals small, and let each recursive component be solved alone.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Method;
use super::interval::{Estimate, Precision, Side};
use super::outline::Outline;
use super::representatives::Representatives;
use super::skeleton::Skeletons;
use super::uses::sure_positions;
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Map, OrderedMap, deep, id};
use crate::languages::regular::{Dag, Letter, NodeId};
use crate::languages::scheme::{Head, RuleId, Scheme, SortId};

id! {
    /// A closed term.
    ValueId
}

id! {
    /// A recursive choice between values, made for an argument that grows.
    MergeId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Callee {
    /// A language, or with holes a summary. Without holes it ignores any arguments, so it has every sort.
    Known(NodeId),
    /// A nonterminal that is named from outside its component.
    Rule(RuleId),
    /// A nonterminal that is named from inside its component, so that it cannot be summarised yet.
    Again(RuleId),
    Merge(MergeId),
    /// Any term of a sort. The number tells it apart from others.
    Opaque(u32, SortId),
    /// The parameter with this number, in a body that serves many calls.
    Variable(usize),
    Choice,
    Join,
}

pub(super) type Arguments = SmallVec<[ValueId; 4]>;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Traits {
    /// Whether the term is free of `Again`, `Merge` and `Opaque`. A settled tree is always `Known`.
    pub(super) settled: bool,
    pub(super) size: u64,
    /// One more than its greatest letter.
    pub(super) letter_bound: u32,
}

pub(super) struct Merge {
    pub(super) members: Vec<ValueId>,
    pub(super) sort: SortId,
}

pub(super) struct Values<'a> {
    pub(super) outline: Rc<Outline>,
    pub(super) dag: Dag,
    pub(super) budget: &'a Budget,
    pub(super) effort: u32,
    pub(super) merges: Vec<Merge>,
    pub(super) opaques: u32,
    /// Whether the bounds of some summary of this pass have not met.
    pub(super) unsolved: bool,
    /// The most involved method that a summary has needed.
    pub(super) method: Method,
    pub(super) summaries: Map<(RuleId, Arguments), Estimate<NodeId>>,
    pub(super) skeletons: Skeletons<'a>,
    pub(super) representatives: Representatives,
    /// The exact closures of recursive calls with settled arguments, which [limits](super::limits) has met.
    pub(super) solved_contexts: Map<ValueId, NodeId>,
    /// The side to take where a summary's bounds differ.
    pub(super) side: Side,
    /// The precision of the result that is being worked out: exact, until it [relies on](Self::rely_on) a bound.
    precision: Precision,
    sure: Option<Vec<bool>>,
    terms: OrderedMap<(Callee, Arguments), Traits>,
    applied: Map<(NodeId, Arguments), NodeId>,
    bodies: Map<(RuleId, Arguments), Estimate<ValueId>>,
}

impl<'a> Values<'a> {
    /// The constant `{ε}`: the least value of every sort.
    pub(super) const LEAST: ValueId = ValueId(0);

    pub(super) fn new(outline: Rc<Outline>, budget: &'a Budget) -> Self {
        let (dag, merges, summaries, terms, applied, bodies) = Default::default();
        let skeletons = Skeletons::new(&outline, 0, budget);
        let mut values = Self {
            outline,
            dag,
            budget,
            effort: 0,
            merges,
            opaques: 0,
            precision: Precision::Exact,
            unsolved: false,
            method: Method::Instantiation,
            summaries,
            skeletons,
            solved_contexts: Map::default(),
            representatives: Representatives::default(),
            side: Side::Upper,
            sure: None,
            terms,
            applied,
            bodies,
        };
        values.known(Dag::EPSILON);
        values
    }

    /// The closure, or a bound on it. What is exact is kept for later passes.
    pub(super) fn pass(&mut self, side: Side, effort: u32) -> Result<Estimate<NodeId>, Stop> {
        // A bound holds for one side only, and more effort may improve it.
        if (side, effort) != (self.side, self.effort) {
            self.summaries.retain(|_, cached| cached.is_exact());
            self.bodies.retain(|_, cached| cached.is_exact());
            if effort != self.effort {
                self.skeletons = Skeletons::new(&self.outline, effort, self.budget);
            }
            self.side = side;
            self.effort = effort;
            self.unsolved = false;
        }
        self.summary(Scheme::START, &[])
    }

    /// Works out a result, which is exact unless the work relies on a bound.
    pub(super) fn estimate<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<Estimate<T>, Stop> {
        let outer = std::mem::replace(&mut self.precision, Precision::Exact);
        let outcome = work(self);
        let inner = std::mem::replace(&mut self.precision, outer);
        // Work that is given up may have left values behind, and those are no more precise than it was.
        outcome.map(|value| Estimate::new(value, inner)).inspect_err(|_| self.rely_on(Estimate::new((), inner)))
    }

    /// Takes the value of an estimate. If that is only a bound, so is the result that is being worked out.
    pub(super) fn rely_on<T>(&mut self, estimate: Estimate<T>) -> T {
        if !estimate.is_exact() {
            self.precision = Precision::Bound(self.side);
        }
        estimate.into_bound()
    }

    /// A value that follows from what the result under way has relied on so far.
    pub(super) fn so_far<T>(&self, value: T) -> Estimate<T> {
        Estimate::new(value, self.precision)
    }

    pub(super) fn term(&self, id: ValueId) -> &(Callee, Arguments) {
        self.terms.get_index(id.index()).expect("values are never removed").0
    }

    pub(super) fn traits(&self, id: ValueId) -> Traits {
        self.terms[id.index()]
    }

    /// The language of a settled tree.
    pub(super) fn language(&self, id: ValueId) -> Option<NodeId> {
        match self.term(id) {
            (Callee::Known(node), args) if args.is_empty() => Some(*node),
            _ => None,
        }
    }

    /// The term as it is.
    pub(super) fn verbatim(&mut self, callee: Callee, args: Arguments) -> ValueId {
        let mut traits = match callee {
            Callee::Known(node) => {
                Traits { settled: true, size: self.dag.weight(node), letter_bound: self.dag.letter_bound(node) }
            }
            _ => Traits { settled: matches!(callee, Callee::Rule(_)), size: 1, letter_bound: 0 },
        };
        for part in args.iter().map(|&arg| self.traits(arg)) {
            traits.settled &= part.settled;
            traits.size = traits.size.saturating_add(part.size);
            traits.letter_bound = traits.letter_bound.max(part.letter_bound);
        }
        ValueId::new(self.terms.insert_full((callee, args), traits).0)
    }

    /// A count that is too large to write is rounded towards this side. The bounds still meet if it is dropped later.
    pub(super) fn known(&mut self, mut node: NodeId) -> ValueId {
        if !self.dag.is_writable(node) {
            let rounded = self.dag.rounded(node, self.side == Side::Upper);
            node = self.rely_on(Estimate::new(rounded, Precision::Bound(self.side)));
        }
        self.verbatim(Callee::Known(node), Arguments::new())
    }

    fn settled(&self, args: &[ValueId]) -> bool {
        args.iter().all(|&arg| self.traits(arg).settled)
    }

    pub(super) fn make(&mut self, callee: Callee, args: Arguments) -> Result<ValueId, Stop> {
        self.budget.spend(3 + args.len())?;
        Ok(match callee {
            Callee::Choice | Callee::Join if self.settled(&args) => {
                let parts: Vec<NodeId> =
                    args.iter().filter_map(|&arg| self.language(arg)).chain([Dag::EPSILON]).collect();
                self.dag.charge(self.budget)?;
                let node = if callee == Callee::Choice { self.dag.union(parts) } else { self.dag.concat(parts) };
                self.known(node)
            }
            Callee::Known(node) if !self.dag.has_hole(node) => self.known(node),
            Callee::Known(node) if !args.is_empty() && self.settled(&args) => self.fill(node, args)?,
            // All function arguments are settled, so the summary stands for the call.
            Callee::Rule(rule)
                if args.get(..self.outline.prefixes[rule]).is_some_and(|prefix| self.settled(prefix)) =>
            {
                let (prefix, rest) = args.split_at(self.outline.prefixes[rule]);
                let summary = deep(|| self.summary(rule, prefix))?;
                let summary = self.rely_on(summary);
                self.make(Callee::Known(summary), rest.into())?
            }
            _ => self.verbatim(callee, args),
        })
    }

    /// Fills the first holes of a summary.
    fn fill(&mut self, summary: NodeId, args: Arguments) -> Result<ValueId, Stop> {
        let key = (summary, args);
        if let Some(&node) = self.applied.get(&key) {
            return Ok(self.known(node));
        }
        let mut images: Vec<NodeId> = key.1.iter().filter_map(|&arg| self.language(arg)).collect();
        // The holes that stay open are numbered from 0 again.
        for left in 0..self.dag.holes(summary).saturating_sub(images.len()) {
            images.push(self.dag.optional(Dag::hole(left)));
        }
        let node = self.dag.substitute(summary, Dag::hole(0), &images, self.budget)?;
        self.applied.insert(key, node);
        Ok(self.known(node))
    }

    pub(super) fn apply(&mut self, function: ValueId, more: &[ValueId]) -> Result<ValueId, Stop> {
        if more.is_empty() {
            return Ok(function);
        }
        let (callee, mut args) = self.term(function).clone();
        args.extend_from_slice(more);
        self.make(callee, args)
    }

    /// The body of a rule with these arguments.
    pub(super) fn instantiate(&mut self, rule: RuleId, args: &[ValueId]) -> Result<ValueId, Stop> {
        let key = (rule, Arguments::from_slice(args));
        if let Some(&known) = self.bodies.get(&key) {
            return Ok(self.rely_on(known));
        }
        let body = self.estimate(|values| values.substituted(rule, args))?;
        // Only a recursive rule is unfolded more than once with the same arguments. The others have summaries.
        if self.outline.components.cyclic[rule] {
            self.bodies.insert(key, body);
        }
        Ok(self.rely_on(body))
    }

    fn substituted(&mut self, rule: RuleId, args: &[ValueId]) -> Result<ValueId, Stop> {
        let outline = self.outline.clone();
        let mut images: Vec<ValueId> = Vec::with_capacity(self.outline.scheme.rules[rule].terms.len());
        for term in &outline.scheme.rules[rule].terms {
            let mut parts: Arguments = term.args.iter().map(|&arg| images[arg]).collect();
            images.push(match term.head {
                Head::Param(index) => self.apply(args[index as usize], &parts)?,
                Head::Call(callee) if self.outline.components.of[callee] == self.outline.components.of[rule] => {
                    self.make(Callee::Again(callee), parts)?
                }
                Head::Call(callee) => self.make(Callee::Rule(callee), parts)?,
                Head::Choice => self.make(Callee::Choice, parts)?,
                Head::Join => self.make(Callee::Join, parts)?,
                Head::Letter(letter) => {
                    let node = self.dag.optional(letter);
                    parts.insert(0, self.known(node));
                    if parts.len() == 1 { parts[0] } else { self.make(Callee::Join, parts)? }
                }
            });
        }
        Ok(images[images.len() - 1])
    }

    /// The summary of a rule whose arguments are settled up to the last function.
    pub(super) fn summary(&mut self, rule: RuleId, prefix: &[ValueId]) -> Result<Estimate<NodeId>, Stop> {
        let key = (rule, Arguments::from_slice(prefix));
        if let Some(&known) = self.summaries.get(&key) {
            return Ok(known);
        }
        let summary = self.estimate(|values| values.summarized(rule, prefix))?;
        self.summaries.insert(key, summary);
        Ok(summary)
    }

    /// Evaluates a rule with a fresh letter for each remaining parameter, and then makes holes of those letters.
    fn summarized(&mut self, rule: RuleId, prefix: &[ValueId]) -> Result<NodeId, Stop> {
        // The fresh letters must differ from those that the functions in the prefix hold.
        let first = prefix
            .iter()
            .map(|&arg| self.traits(arg).letter_bound)
            .fold(self.outline.scheme.alphabet.len() as u32, u32::max);
        let mut args = Arguments::from_slice(prefix);
        let mut holes = Vec::new();
        for index in 0..self.outline.scheme.rules[rule].arity - prefix.len() {
            let fresh = self.dag.optional(Letter(first + index as u32));
            args.push(self.known(fresh));
            holes.push(self.dag.optional(Dag::hole(index)));
        }
        let closure = if self.outline.leads_to_recursion(rule) {
            let bounds = self.solve(rule, args)?;
            self.rely_on(bounds.on_side(self.side))
        } else {
            self.evaluate(rule, &args)?
        };
        self.dag.substitute(closure, Letter(first), &holes, self.budget)
    }

    /// The language of a call with settled arguments, of a rule that is not recursive.
    pub(super) fn evaluate(&mut self, rule: RuleId, args: &[ValueId]) -> Result<NodeId, Stop> {
        let body = self.instantiate(rule, args)?;
        Ok(self.language(body).expect("a rule that is not recursive keeps settled arguments settled"))
    }

    /// The sorts of the parameters, if the callee can be recursive.
    pub(super) fn recursive_params(&self, callee: Callee) -> Option<Vec<SortId>> {
        let sort = match callee {
            Callee::Again(rule) => self.outline.sorting.of_rule(rule),
            Callee::Merge(merge) => self.merges[merge].sort,
            _ => return None,
        };
        Some(self.outline.sorting.params(sort).collect())
    }

    /// A merge that so far holds one value.
    pub(super) fn merge(&mut self, first: ValueId, sort: SortId) -> (MergeId, ValueId) {
        let merge = MergeId::new(self.merges.len());
        self.merges.push(Merge { members: vec![first], sort });
        (merge, self.verbatim(Callee::Merge(merge), Arguments::new()))
    }

    /// Trees that are at most this one, found in one step. Every other part of it holds the empty word.
    pub(super) fn parts(&mut self, tree: ValueId) -> Result<Vec<ValueId>, Stop> {
        let (callee, args) = self.term(tree).clone();
        match callee {
            Callee::Choice | Callee::Join => Ok(args.into_vec()),
            Callee::Rule(rule) if self.outline.components.cyclic[rule] => {
                Ok(vec![self.verbatim(Callee::Again(rule), args)])
            }
            Callee::Rule(rule) | Callee::Again(rule) => Ok(vec![self.instantiate(rule, &args)?]),
            Callee::Merge(merge) => {
                self.merges[merge].members.clone().into_iter().map(|member| self.apply(member, &args)).collect()
            }
            Callee::Known(node) if !args.is_empty() => {
                Ok(self.dag.used_holes(node).into_iter().map(|hole| args[hole]).collect())
            }
            Callee::Opaque(_, sort) if !args.is_empty() => {
                let sure = match &mut self.sure {
                    Some(sure) => sure,
                    none => none.insert(sure_positions(
                        &self.outline.scheme,
                        &self.outline.sorting,
                        &self.outline.components,
                        self.budget,
                    )?),
                };
                Ok(args
                    .into_iter()
                    .zip(self.outline.sorting.positions(sort))
                    .filter_map(|(arg, position)| sure[position].then_some(arg))
                    .collect())
            }
            Callee::Known(_) | Callee::Opaque(..) | Callee::Variable(_) => Ok(Vec::new()),
        }
    }
}
