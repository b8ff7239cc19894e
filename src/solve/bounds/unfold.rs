//! Unfolds one call into a recursive component, until it is a context-free grammar whose nonterminals are closed trees.
//!
//! With `F x y -> x | a (F y x)`, the call `F p q` unfolds to two nonterminals, `F p q` and `F q p`. With `F x -> x | F (b x)` it
//! would never end.
//!
//! If that ends, the grammar has the very same closure. It does not end when an argument grows, which shows as a call
//! below a smaller call of the same function. After a few such rounds,
//!
//! - the upper bound replaces the arguments that change by *merges*, and every later call adds its arguments to them.
//!   A merge includes each of its members, so each call is replaced by a larger one;
//! - the lower bound cuts the call to `{ε}`. Before that it links each call to its accelerations, which it includes.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::grammar::{Equations, Production, Symbol};
use super::interval::{Estimate, Precision, Side};
use super::values::{Arguments, Callee, MergeId, ValueId, Values};
use crate::base::budget::{Share, Steps, Stop};
use crate::base::support::{Map, Set, id};
use crate::languages::regular::NodeId;
use crate::languages::scheme::SortId;

id! {
    /// A recursive call that has been unfolded.
    CallId
}

struct Call {
    value: ValueId,
    /// The nearest recursive call above it.
    parent: Option<CallId>,
    /// For each argument, the merge that was made for it here, if any.
    merges: Vec<Option<MergeId>>,
}

/// No more ancestors than this are compared with a call.
const LOOK_BACK: usize = 256;

pub(super) struct Unfolding<'v, 'a> {
    values: &'v mut Values<'a>,
    side: Side,
    /// The rounds of growth that are unfolded.
    depth: usize,
    /// After this step the lower bound cuts every call, so that it is finished in time.
    last_step: u64,
    /// How many more calls the lower bound tries to accelerate. Later ones are unfolded as they are.
    accelerations: usize,
    exact: bool,
    grammar: Equations,
    symbols: Map<ValueId, Symbol>,
    queue: VecDeque<(ValueId, Option<CallId>)>,
    calls: Vec<Call>,
    /// For each merge, the trees that it heads. They follow each member that it gets later.
    uses: Map<MergeId, Vec<(ValueId, Option<CallId>)>>,
    members: Set<(MergeId, ValueId)>,
    /// Calls that include an accelerated call, and whether they equal it.
    folds: Map<ValueId, (ValueId, bool)>,
    /// Trees that lie on an accelerated loop. Accelerating them again would lead off it.
    on_loops: Set<ValueId>,
}

impl<'v, 'a> Unfolding<'v, 'a> {
    /// The closure of a call, or a bound on it if anything was merged or cut. The summaries that it uses may be bounds too,
    /// and the caller's result then relies on those.
    pub(super) fn closure(
        values: &mut Values<'a>,
        call: ValueId,
        side: Side,
        depth: usize,
        allowed: Steps,
    ) -> Result<Estimate<NodeId>, Stop> {
        let found = values.estimate(|values| Unfolding::new(values, side, depth, allowed).solve(call))?;
        Ok(values.rely_on(found))
    }

    /// The closure of a call, unless an argument grows.
    pub(super) fn if_finite(values: &mut Values<'a>, call: ValueId) -> Result<Option<NodeId>, Stop> {
        let mut unfolding = Unfolding::new(values, Side::Upper, 1, Steps::UNLIMITED);
        let root = unfolding.symbol(call, None);
        while unfolding.exact && unfolding.expand_next()? {}
        if unfolding.exact { unfolding.finish(root).map(Estimate::exact) } else { Ok(None) }
    }

    /// A lower bound that accelerates the first few calls, and takes the others as they are. It sees loops that go through many continuations.
    ///
    /// The smallest call goes first, as it has the least left to do before it returns.
    pub(super) fn plainly(values: &mut Values<'a>, call: ValueId, allowed: Steps) -> Result<NodeId, Stop> {
        let accelerations = 2 + values.effort as usize;
        let mut unfolding = Unfolding { accelerations, ..Unfolding::new(values, Side::Lower, 1, allowed) };
        let root = unfolding.symbol(call, None);
        let mut waiting = BinaryHeap::new();
        loop {
            let Unfolding { queue, values, .. } = &mut unfolding;
            waiting.extend(queue.drain(..).map(|(tree, _)| Reverse((values.traits(tree).size, tree))));
            let Some(Reverse((_, tree))) = waiting.pop() else {
                return unfolding.finish(root).map(Estimate::into_bound);
            };
            unfolding.values.budget.spend(4)?;
            unfolding.expand(tree, None)?;
        }
    }

    fn new(values: &'v mut Values<'a>, side: Side, depth: usize, allowed: Steps) -> Self {
        Self {
            side,
            depth,
            last_step: values.budget.end_of(allowed.share(Share::DEEPENING)),
            values,
            accelerations: usize::MAX,
            exact: true,
            grammar: Equations::default(),
            symbols: Map::default(),
            queue: VecDeque::new(),
            calls: Vec::new(),
            uses: Map::default(),
            members: Set::default(),
            folds: Map::default(),
            on_loops: Set::default(),
        }
    }

    fn solve(mut self, call: ValueId) -> Result<Estimate<NodeId>, Stop> {
        let root = self.symbol(call, None);
        while self.expand_next()? {}
        self.finish(root)
    }

    /// Expands one more tree, if there is one.
    fn expand_next(&mut self) -> Result<bool, Stop> {
        let Some((tree, parent)) = self.queue.pop_front() else { return Ok(false) };
        self.values.budget.spend(4)?;
        self.expand(tree, parent).map(|()| true)
    }

    fn finish(self, root: Symbol) -> Result<Estimate<NodeId>, Stop> {
        let closures = self.grammar.closures(&mut self.values.dag, self.values.budget)?;
        // The other members of the component that take no argument are solved too.
        for (&tree, &symbol) in self.symbols.iter().filter(|_| self.exact) {
            if let (Callee::Again(rule), args) = self.values.term(tree).clone()
                && args.is_empty()
            {
                let summary = self.values.so_far(closures[symbol]);
                self.values.summaries.insert((rule, args), summary);
            }
        }
        Ok(Estimate::new(closures[root], if self.exact { Precision::Exact } else { Precision::Bound(self.side) }))
    }

    fn symbol(&mut self, tree: ValueId, parent: Option<CallId>) -> Symbol {
        *self.symbols.entry(tree).or_insert_with(|| match self.values.language(tree) {
            Some(language) => self.grammar.add(Production::Known(language)),
            None => {
                self.queue.push_back((tree, parent));
                self.grammar.add(Production::Union(Vec::new()))
            }
        })
    }

    fn link(&mut self, from: ValueId, to: ValueId, parent: Option<CallId>) {
        let target = self.symbol(to, parent);
        self.grammar.link(self.symbols[&from], target);
    }

    fn expand(&mut self, tree: ValueId, parent: Option<CallId>) -> Result<(), Stop> {
        let (callee, args) = self.values.term(tree).clone();
        let tree_symbol = self.symbols[&tree];
        match callee {
            Callee::Join => {
                let parts = args.iter().map(|&arg| self.symbol(arg, parent)).collect();
                self.grammar.0[tree_symbol] = Production::Concat(parts);
            }
            Callee::Known(summary) => {
                let mut holes = vec![None; args.len()];
                for hole in self.values.dag.used_holes(summary) {
                    holes[hole] = Some(self.symbol(args[hole], parent));
                }
                let whole = self.grammar.embed(summary, &holes, &mut self.values.dag, self.values.budget)?;
                self.grammar.link(tree_symbol, whole);
            }
            Callee::Choice => self.unfold(tree, parent)?,
            _ if args.is_empty() => self.unfold(tree, parent)?,
            _ if self.side == Side::Lower && self.values.budget.steps() > self.last_step => self.exact = false,
            _ if self.accelerations == 0 => self.unfold(tree, parent)?,
            _ => match (self.values.recursive_params(callee), self.side) {
                (None, _) => self.unfold(tree, parent)?,
                (Some(sorts), Side::Upper) => self.widen(tree, &sorts, parent)?,
                (Some(sorts), Side::Lower) => self.pump(tree, &sorts, parent)?,
            },
        }
        Ok(())
    }

    /// Links a tree to what it rewrites to.
    fn unfold(&mut self, tree: ValueId, parent: Option<CallId>) -> Result<(), Stop> {
        if let Callee::Merge(merge) = self.values.term(tree).0 {
            self.uses.entry(merge).or_default().push((tree, parent));
        }
        self.values.parts(tree)?.into_iter().for_each(|part| self.link(tree, part, parent));
        Ok(())
    }

    /// Unfolds a recursive call, which becomes the parent of what it leads to.
    fn enter(&mut self, tree: ValueId, merges: Vec<Option<MergeId>>, parent: Option<CallId>) -> Result<(), Stop> {
        self.calls.push(Call { value: tree, parent, merges });
        self.unfold(tree, Some(CallId::new(self.calls.len() - 1)))
    }

    /// Like [`enter`](Self::enter), for a call that was made up to stand for `original`.
    fn enter_instead(
        &mut self,
        original: ValueId,
        call: ValueId,
        merges: Vec<Option<MergeId>>,
        parent: Option<CallId>,
    ) -> Result<(), Stop> {
        let symbol = self.grammar.add(Production::Union(Vec::new()));
        self.symbols.insert(call, symbol);
        self.link(original, call, parent);
        self.enter(call, merges, parent)
    }

    /// The calls of the same function above this one, nearest first, and how many of them are smaller.
    fn ancestors(&self, tree: ValueId, parent: Option<CallId>) -> Result<(Vec<CallId>, usize), Stop> {
        let values = &*self.values;
        let chain: Vec<CallId> =
            std::iter::successors(parent, |&call| self.calls[call].parent).take(LOOK_BACK).collect();
        values.budget.spend(chain.len() / 4)?;
        let same: Vec<CallId> =
            chain.into_iter().filter(|&call| values.term(self.calls[call].value).0 == values.term(tree).0).collect();
        let size = values.traits(tree).size;
        let smaller =
            same.iter().filter(|&&call| values.traits(self.calls[call].value).size < size || size == u64::MAX).count();
        Ok((same, smaller))
    }

    /// A recursive call in the upper bound.
    fn widen(&mut self, tree: ValueId, sorts: &[SortId], parent: Option<CallId>) -> Result<(), Stop> {
        let (callee, args) = self.values.term(tree).clone();
        let (ancestors, smaller) = self.ancestors(tree, parent)?;
        let merged = ancestors.iter().copied().find(|&call| !self.calls[call].merges.is_empty());
        // A call is entered as it is, until an ancestor has merges or enough ancestors are smaller.
        let Some(model) = merged.or(ancestors.first().copied().filter(|_| smaller >= self.depth)) else {
            return self.enter(tree, Vec::new(), parent);
        };
        self.exact = false;
        let target = self.calls[model].value;
        let merges = self.calls[model].merges.clone();
        let olds = self.values.term(target).1.clone();
        let is_merged = |at: usize| merges.get(at).is_some_and(Option::is_some);
        // The call differs from its model only in merged arguments, so the model can take it in.
        if (0..args.len()).all(|at| is_merged(at) || olds[at] == args[at]) {
            for (at, merge) in merges.iter().enumerate().filter_map(|(at, merge)| Some((at, (*merge)?))) {
                if olds[at] != args[at] {
                    self.add_member(merge, args[at])?;
                }
            }
            self.link(tree, target, parent);
            return Ok(());
        }
        let mut general = Arguments::new();
        let mut merges_made = Vec::new();
        for (at, &arg) in args.iter().enumerate() {
            // At first only what has changed is merged. If more changes later, everything is, so that this happens once.
            let made = (merged.is_some() || olds[at] != arg).then(|| self.values.merge(arg, sorts[at]));
            general.push(made.map_or(arg, |(_, value)| value));
            merges_made.push(made.map(|(merge, _)| merge));
        }
        let call = self.values.verbatim(callee, general);
        self.enter_instead(tree, call, merges_made, parent)
    }

    fn add_member(&mut self, merge: MergeId, member: ValueId) -> Result<(), Stop> {
        if self.members.insert((merge, member)) {
            self.values.merges[merge].members.push(member);
            // Each tree that the merge heads gains an alternative, even if it was expanded before.
            for (tree, parent) in self.uses.get(&merge).cloned().unwrap_or_default() {
                let args = self.values.term(tree).1.clone();
                let applied = self.values.apply(member, &args)?;
                self.link(tree, applied, parent);
            }
        }
        Ok(())
    }

    /// A recursive call in the lower bound.
    fn pump(&mut self, tree: ValueId, sorts: &[SortId], parent: Option<CallId>) -> Result<(), Stop> {
        self.exact = false;
        if let Some(&(accelerated, equal)) = self.folds.get(&tree) {
            self.link(tree, accelerated, parent);
            return if equal { Ok(()) } else { self.enter(tree, Vec::new(), parent) };
        }
        if self.on_loops.contains(&tree) {
            return self.enter(tree, Vec::new(), parent);
        }
        let (ancestors, smaller) = self.ancestors(tree, parent)?;
        for ancestor in
            ancestors.into_iter().take(1 + self.depth).map(|call| self.calls[call].value).collect::<Vec<_>>()
        {
            if self.values.includes_call(tree, ancestor, sorts)? {
                self.link(tree, ancestor, parent);
            }
        }
        if smaller > self.depth {
            return Ok(());
        }
        let mut covered = false;
        self.accelerations -= 1;
        for acceleration in self.values.accelerate(tree, sorts, self.depth)? {
            covered |= acceleration.lossless;
            self.on_loops.extend(acceleration.passed);
            self.folds
                .extend(acceleration.loops.iter().map(|&again| (again, (acceleration.call, acceleration.lossless))));
            self.enter_instead(tree, acceleration.call, Vec::new(), parent)?;
        }
        if covered { Ok(()) } else { self.enter(tree, Vec::new(), parent) }
    }
}
