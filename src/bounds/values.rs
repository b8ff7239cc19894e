//! Closed terms, evaluated as far as they can be without solving a recursion that is under way.
//!
//! Closure commutes with substituting nonempty languages. So a function whose remaining parameters are all trees is
//! evaluated once, on fresh letters, and its *summary* is that closure with holes for the letters. Summaries keep
//! towers of numerals small, and let each recursive component be solved alone.

use smallvec::SmallVec;

use super::Side;
use super::uses::sure_positions;
use crate::budget::{Budget, Stop};
use crate::model::Productive;
use crate::regular::{Dag, Letter, NodeId};
use crate::scheme::{Head, RuleId, Scheme, SortId, Sorting};
use crate::support::{Components, Map, OrderedMap, deep, id};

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
    pub(super) scheme: &'a Scheme,
    pub(super) size: usize,
    pub(super) sorting: Sorting,
    pub(super) components: Components,
    pub(super) dag: &'a mut Dag,
    pub(super) budget: &'a Budget,
    pub(super) effort: u32,
    pub(super) merges: Vec<Merge>,
    pub(super) opaques: u32,
    /// Whether the bounds of every summary so far have met.
    pub(super) exact: bool,
    pub(super) accelerated: bool,
    pub(super) rounded: bool,
    pub(super) summaries: Map<(RuleId, Arguments), NodeId>,
    /// The side to take where a summary's bounds differ.
    side: Side,
    /// For each rule, the number of parameters up to the last function.
    prefixes: Vec<usize>,
    sure: Option<Vec<bool>>,
    terms: OrderedMap<(Callee, Arguments), Traits>,
    applied: Map<(NodeId, Arguments), ValueId>,
    bodies: Map<(RuleId, Arguments), ValueId>,
}

impl<'a> Values<'a> {
    /// The constant `{ε}`: the least value of every sort.
    pub(super) const LEAST: ValueId = ValueId(0);

    pub(super) fn new(scheme: &'a Productive, side: Side, effort: u32, dag: &'a mut Dag, budget: &'a Budget) -> Self {
        let sorting = Sorting::of(scheme);
        let prefix = |rule: RuleId| {
            let functions =
                sorting.params(sorting.of_rule(rule)).enumerate().filter(|&(_, sort)| !sorting.is_ground(sort));
            functions.last().map_or(0, |(index, _)| index + 1)
        };
        let mut values = Self {
            scheme,
            size: scheme.size(),
            prefixes: scheme.rule_ids().map(prefix).collect(),
            sorting,
            components: scheme.components(),
            dag,
            budget,
            effort,
            merges: Vec::new(),
            opaques: 0,
            exact: true,
            accelerated: false,
            rounded: false,
            summaries: Map::default(),
            side,
            sure: None,
            terms: OrderedMap::default(),
            applied: Map::default(),
            bodies: Map::default(),
        };
        values.known(Dag::EPSILON);
        values
    }

    pub(super) fn start(&mut self) -> Result<NodeId, Stop> {
        self.summary(Scheme::START, &[])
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
    fn known(&mut self, mut node: NodeId) -> ValueId {
        if !self.dag.is_writable(node) {
            self.rounded = true;
            node = self.dag.rounded(node, self.side == Side::Upper);
        }
        self.verbatim(Callee::Known(node), Arguments::new())
    }

    fn settled(&self, args: &[ValueId]) -> bool {
        args.iter().all(|&arg| self.traits(arg).settled)
    }

    fn make(&mut self, callee: Callee, args: Arguments) -> Result<ValueId, Stop> {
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
            Callee::Rule(rule) if args.get(..self.prefixes[rule]).is_some_and(|prefix| self.settled(prefix)) => {
                let (prefix, rest) = args.split_at(self.prefixes[rule]);
                let summary = deep(|| self.summary(rule, prefix))?;
                self.make(Callee::Known(summary), rest.into())?
            }
            _ => self.verbatim(callee, args),
        })
    }

    /// Fills the first holes of a summary.
    fn fill(&mut self, summary: NodeId, args: Arguments) -> Result<ValueId, Stop> {
        let key = (summary, args);
        if let Some(&known) = self.applied.get(&key) {
            return Ok(known);
        }
        let mut images: Vec<NodeId> = key.1.iter().filter_map(|&arg| self.language(arg)).collect();
        for left in 0..self.dag.holes(summary).saturating_sub(images.len()) {
            images.push(self.dag.optional(Dag::hole(left)));
        }
        let node = self.dag.substitute(summary, Dag::hole(0), &images, self.budget)?;
        let value = self.known(node);
        self.applied.insert(key, value);
        Ok(value)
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
            return Ok(known);
        }
        let mut images: Vec<ValueId> = Vec::with_capacity(self.scheme.rules[rule].terms.len());
        for term in &self.scheme.rules[rule].terms {
            let mut parts: Arguments = term.args.iter().map(|&arg| images[arg]).collect();
            images.push(match term.head {
                Head::Param(index) => self.apply(args[index as usize], &parts)?,
                Head::Call(callee) if self.components.of[callee] == self.components.of[rule] => {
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
        let body = images[images.len() - 1];
        if self.components.cyclic[rule] {
            self.bodies.insert(key, body);
        }
        Ok(body)
    }

    /// The summary of a rule whose arguments are settled up to the last function.
    fn summary(&mut self, rule: RuleId, prefix: &[ValueId]) -> Result<NodeId, Stop> {
        let key = (rule, Arguments::from_slice(prefix));
        if let Some(&known) = self.summaries.get(&key) {
            return Ok(known);
        }
        let first =
            prefix.iter().map(|&arg| self.traits(arg).letter_bound).fold(self.scheme.alphabet.len() as u32, u32::max);
        let (mut args, mut holes) = (key.1.clone(), Vec::new());
        for index in 0..self.scheme.rules[rule].arity - prefix.len() {
            let fresh = self.dag.optional(Letter(first + index as u32));
            args.push(self.known(fresh));
            holes.push(self.dag.optional(Dag::hole(index)));
        }
        let closure = if self.components.cyclic[rule] {
            let call = self.verbatim(Callee::Again(rule), args);
            let bounds = self.solve(call)?;
            self.exact &= bounds.exact().is_some();
            if self.side == Side::Upper { bounds.upper.0 } else { bounds.lower.0 }
        } else {
            let body = self.instantiate(rule, &args)?;
            self.language(body).expect("a rule that is not recursive keeps settled arguments settled")
        };
        let summary = self.dag.substitute(closure, Letter(first), &holes, self.budget)?;
        self.summaries.insert(key, summary);
        Ok(summary)
    }

    /// The sorts of the parameters, if the callee can be recursive.
    pub(super) fn recursive_params(&self, callee: Callee) -> Option<Vec<SortId>> {
        let sort = match callee {
            Callee::Again(rule) => self.sorting.of_rule(rule),
            Callee::Merge(merge) => self.merges[merge].sort,
            _ => return None,
        };
        Some(self.sorting.params(sort).collect())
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
            Callee::Rule(rule) if self.components.cyclic[rule] => Ok(vec![self.verbatim(Callee::Again(rule), args)]),
            Callee::Rule(rule) | Callee::Again(rule) => Ok(vec![self.instantiate(rule, &args)?]),
            Callee::Merge(merge) => {
                self.merges[merge].members.clone().into_iter().map(|member| self.apply(member, &args)).collect()
            }
            Callee::Known(node) if !args.is_empty() => Ok(self
                .dag
                .letters(node)
                .iter()
                .filter_map(|&letter| Dag::hole_index(letter))
                .map(|hole| args[hole])
                .collect()),
            Callee::Opaque(_, sort) if !args.is_empty() => {
                let sure = match &mut self.sure {
                    Some(sure) => sure,
                    none => none.insert(sure_positions(self.scheme, &self.sorting, &self.components, self.budget)?),
                };
                Ok(args
                    .into_iter()
                    .zip(self.sorting.positions(sort))
                    .filter_map(|(arg, position)| sure[position].then_some(arg))
                    .collect())
            }
            Callee::Known(_) | Callee::Opaque(..) => Ok(Vec::new()),
        }
    }
}
