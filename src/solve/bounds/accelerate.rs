//! Karp–Miller acceleration of growing arguments, for the lower bound.
//!
//! In `F x -> x | F (b x)`, the call `F e` leads to `F (b e)`, and `b x` includes `x`. So `F e` includes `F N` with `N = e | b N`,
//! which gives `b*` in one step.
//!
//! A *loop* of F is a list of terms T such that `F x ⊒ F (T x)` for every argument list `x ⊒ v`. It *inflates* if also
//! `x ⊑ T x`, component by component. Given inflating loops, applying them all in turn, again and again, gives an
//! ascending chain of lists from v, each of which `F v` includes. The limit of the chain is the merge
//! `N = v | T₁ N | T₂ N | …`, so by continuity `F v ⊒ F N`: the lost correlation between uses of N does not matter.
//!
//! Both facts are found by rewriting with x left as a variable. Where rewriting needs to know x it uses v, which is
//! below x. Permutations and delays show up as composite loops. A component that a loop does not inflate is kept if
//! the loop gives it back unchanged, and is otherwise lowered to the least value. Functions are compared on
//! the arguments that keep the promises of [`uses`](super::uses); a lowered one then stands for the least that does.

use std::collections::VecDeque;

use super::values::{Arguments, Callee, MergeId, ValueId, Values};
use crate::base::budget::Stop;
use crate::base::support::{Map, OrderedMap, deep};
use crate::languages::scheme::SortId;

/// A call with merged arguments that the original call includes.
pub(super) struct Acceleration {
    pub(super) call: ValueId,
    /// The calls that its loops lead to. Each includes it.
    pub(super) loops: Vec<ValueId>,
    /// The trees on the way to those calls.
    pub(super) passed: Vec<ValueId>,
    /// Whether no argument was lowered, so that the original call and the loops equal it.
    pub(super) lossless: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Role {
    Grow,
    Keep,
    Lower,
}

/// The trees visited in one search, for each round of depth.
const BREADTH: usize = 48;
/// The most accelerations tried for one call, for each round of depth.
const PATTERNS: usize = 2;

/// A call whose growing arguments are merges that so far hold their first value only.
struct Probe {
    call: ValueId,
    merges: Vec<Option<MergeId>>,
    /// The calls of the same function that it reaches, each with the components that it is known to inflate.
    loops: Vec<(ValueId, Vec<bool>)>,
    parents: Parents,
}

/// For each tree that a search found, the tree that it was found in.
type Parents = Map<ValueId, ValueId>;

impl Values<'_> {
    pub(super) fn accelerate(
        &mut self,
        call: ValueId,
        sorts: &[SortId],
        depth: usize,
    ) -> Result<Vec<Acceleration>, Stop> {
        let given = self.term(call).1.clone();
        let probe = self.probe(call, sorts, &vec![Role::Grow; sorts.len()], depth)?;
        // Loops go together if they treat the components that they do not inflate alike.
        let mut patterns: OrderedMap<Vec<Option<Role>>, Vec<Role>> = OrderedMap::default();
        for (again, inflated) in &probe.loops {
            let before = &self.term(probe.call).1;
            let after = &self.term(*again).1;
            let fate =
                |at: usize| (!inflated[at]).then_some(if after[at] == given[at] { Role::Keep } else { Role::Lower });
            let key: Vec<Option<Role>> = (0..sorts.len()).map(fate).collect();
            let roles = patterns
                .entry(key.clone())
                .or_insert_with(|| key.iter().map(|role| role.unwrap_or(Role::Keep)).collect());
            (0..sorts.len())
                .filter(|&at| inflated[at] && after[at] != before[at])
                .for_each(|at| roles[at] = Role::Grow);
        }
        patterns.retain(|_, roles| roles.contains(&Role::Grow));
        patterns.sort_by_cached_key(|key, _| key.iter().flatten().count());
        let mut accelerations = Vec::new();
        for roles in patterns.values().take(PATTERNS * depth.max(1)) {
            let Probe { call, merges, mut loops, parents } = self.probe(call, sorts, roles, depth)?;
            loops.retain(|(_, inflated)| !inflated.contains(&false));
            for (again, _) in &loops {
                for (at, merge) in merges.iter().enumerate().filter_map(|(at, merge)| Some((at, (*merge)?))) {
                    let member = self.term(*again).1[at];
                    if !self.merges[merge].members.contains(&member) {
                        self.merges[merge].members.push(member);
                    }
                }
            }
            if !loops.is_empty() {
                let loops: Vec<ValueId> = loops.into_iter().map(|(again, _)| again).collect();
                let above = |tree: &ValueId| parents.get(tree).copied();
                let passed = loops.iter().flat_map(|again| std::iter::successors(above(again), above)).collect();
                accelerations.push(Acceleration { call, loops, passed, lossless: !roles.contains(&Role::Lower) });
            }
        }
        Ok(accelerations)
    }

    /// Whether a call can be shown to include an accelerated call of the same function, argument by argument.
    pub(super) fn includes_call(
        &mut self,
        call: ValueId,
        accelerated: ValueId,
        sorts: &[SortId],
    ) -> Result<bool, Stop> {
        let bigs = self.term(call).1.clone();
        let smalls = self.term(accelerated).1.clone();
        for ((big, small), &sort) in bigs.into_iter().zip(smalls).zip(sorts) {
            let is_merge = matches!(self.term(small), (Callee::Merge(_), args) if args.is_empty());
            if big != small
                && small != Self::LEAST
                && !(is_merge && self.is_below(small, big, sort, &mut { BREADTH })?)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn probe(&mut self, call: ValueId, sorts: &[SortId], roles: &[Role], depth: usize) -> Result<Probe, Stop> {
        let (callee, mut args) = self.term(call).clone();
        let mut merges = vec![None; args.len()];
        for (at, role) in roles.iter().enumerate() {
            match role {
                Role::Grow => {
                    let (merge, variable) = self.merge(args[at], sorts[at]);
                    merges[at] = Some(merge);
                    args[at] = variable;
                }
                Role::Lower => args[at] = Self::LEAST,
                Role::Keep => {}
            }
        }
        let call = self.verbatim(callee, args.clone());
        let mut loops = Vec::new();
        let mut parents = Parents::default();
        self.search(call, &mut parents, &mut (BREADTH * depth.max(1)), |values, tree, _| {
            let (head, after) = values.term(tree).clone();
            if head != callee || tree == call {
                return Ok(Visit::Enter);
            }
            let mut inflated = Vec::new();
            for (at, role) in roles.iter().enumerate() {
                inflated.push(match role {
                    Role::Grow => values.is_below(args[at], after[at], sorts[at], &mut (BREADTH * depth.max(1)))?,
                    Role::Keep => args[at] == after[at],
                    Role::Lower => true,
                });
            }
            // Composite loops are dear to find, so the first tries look for simple ones only.
            let done = depth <= 1 || !inflated.contains(&false);
            loops.push((tree, inflated));
            Ok(if done { Visit::Skip } else { Visit::Enter })
        })?;
        Ok(Probe { call, merges, loops, parents })
    }

    /// Whether `variable ⊑ value` can be shown, for a merge or opaque term that stands for any value above its own.
    ///
    /// Both are applied to fresh opaque arguments. It is enough to find the variable in the value, with larger ones.
    pub(super) fn is_below(
        &mut self,
        variable: ValueId,
        value: ValueId,
        sort: SortId,
        fuel: &mut usize,
    ) -> Result<bool, Stop> {
        if variable == value {
            return Ok(true);
        }
        if self.traits(value).settled {
            return Ok(false);
        }
        let sorts: Vec<SortId> = self.outline.sorting.params(sort).collect();
        let mut fresh = Arguments::new();
        for &sort in &sorts {
            self.opaques += 1;
            fresh.push(self.verbatim(Callee::Opaque(self.opaques, sort), Arguments::new()));
        }
        let wanted = self.term(variable).0;
        let applied = self.apply(value, &fresh)?;
        self.search(applied, &mut Parents::default(), fuel, |values, tree, fuel| {
            let (head, args) = values.term(tree).clone();
            if head != wanted {
                return Ok(Visit::Enter);
            }
            for at in 0..sorts.len() {
                if !deep(|| values.is_below(fresh[at], args[at], sorts[at], fuel))? {
                    return Ok(Visit::Enter);
                }
            }
            Ok(Visit::Found)
        })
    }

    /// Visits trees that `root` includes, breadth first, until one is the one wanted or the fuel is gone.
    fn search(
        &mut self,
        root: ValueId,
        parents: &mut Parents,
        fuel: &mut usize,
        mut visit: impl FnMut(&mut Self, ValueId, &mut usize) -> Result<Visit, Stop>,
    ) -> Result<bool, Stop> {
        let mut queue = VecDeque::from([root]);
        while let Some(tree) = queue.pop_front() {
            self.budget.spend(3)?;
            // Taking a term apart cannot go on for ever, so only rewriting needs fuel.
            let rewrites = !matches!(self.term(tree).0, Callee::Choice | Callee::Join | Callee::Known(_));
            match visit(self, tree, fuel)? {
                Visit::Found => return Ok(true),
                Visit::Enter if !rewrites || *fuel > 0 => {
                    *fuel -= usize::from(rewrites);
                    for part in self.parts(tree)? {
                        if part != root && !self.traits(part).settled && !parents.contains_key(&part) {
                            parents.insert(part, tree);
                            queue.push_back(part);
                        }
                    }
                }
                _ => {}
            }
        }
        Ok(false)
    }
}

enum Visit {
    Enter,
    Skip,
    Found,
}
