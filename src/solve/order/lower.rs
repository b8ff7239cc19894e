//! The type-directed lowering (the paper's section 5): from a narrow scheme to one of one order less.
//!
//! A tree argument is no longer passed, and is written beside the call instead. So `S -> F e.  F x -> x | F (b x).` becomes
//! `S -> node F e.  F -> end | node F b.`, whose trees have the same numbers of `b`.
//!
//! A *labelled type* says which leaves a term holds, and which leaves each argument brings, under which labelled
//! type. No leaf occurs twice in a tree, so a typing with leaves is used exactly once. That is what lets a tree
//! argument be written beside the call instead of being passed.
//!
//! Derivations are maximal: an argument carries all its typings without leaves. So a type here lists only the typings
//! with leaves, and the others are the same for a whole parameter position: those that some argument there has. Types
//! are found bottom-up, so only inhabited ones exist, and only reachable copies are written. A nonterminal may hold
//! leaves of its own, which saves passing them to it as the paper does.
//!
//! Each tree keeps its letters. With one leaf it also keeps their order: the new frontier is the old word.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use smallvec::SmallVec;

use super::Narrow;
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, OrderedMap, id};
use crate::languages::scheme::{Args, Body, Frontier, Head, Rule, RuleId, Scheme, SortId, Sorting, Term, TermId};

id! {
    /// A sorted list of bindings, numbered from the last parameter so that applying a function renumbers nothing.
    TypeId
}

/// A set of leaves, as bits.
type Leaves = u64;
type Labelled = (Leaves, TypeId);
/// The number of parameters after this one, and a typing with leaves.
type Binding = (u32, Labelled);
type Bindings = SmallVec<[Binding; 2]>;

/// The type with no binding. For a tree it is the only one.
const BARE: TypeId = TypeId(0);

/// What a derivation concludes about a term.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Judgment {
    typing: Labelled,
    /// The leaves that come from the rule itself and not from its parameters.
    from_rule: Leaves,
    uses: Bindings,
}

/// The paper's tr of a derivation, and the trees within its arguments: the rest of tr_cum.
#[derive(Clone, PartialEq, Eq)]
struct Image {
    head: Head,
    args: Args,
    hoisted: Args,
}

/// For each judgment about a term, the images of its derivations. They are left out until the types are all known.
type Derivations = OrderedMap<Judgment, Vec<Image>>;

/// The translation of one rule, before it is cut into copies.
#[derive(Default)]
struct Sketch {
    body: Body,
    params: Interner<Binding>,
    callees: Interner<(RuleId, Labelled)>,
}

struct Lowering<'a> {
    scheme: &'a Scheme,
    sorting: Sorting,
    budget: &'a Budget,
    leaves: Map<Head, Leaves>,
    types: Interner<Bindings>,
    facts: Vec<Interner<Labelled>>,
    /// The typings of the arguments at each position.
    pools: Vec<Interner<Labelled>>,
}

impl Narrow<'_> {
    /// A scheme of one order less, with the same letters in each tree.
    pub(crate) fn lowered(&self, budget: &Budget) -> Result<Frontier, Stop> {
        budget.pass("lower", self.size(), || {
            let unary = self.is_unary();
            let all = self.symbols().into_iter().filter(|&(_, rank)| rank == 0).enumerate();
            let bit = |index: usize| 1u64.checked_shl(if unary { 0 } else { index as u32 });
            let leaves: Option<_> = all.map(|(index, (head, _))| Some((head, bit(index)?))).collect();
            let sorting = Sorting::of(self);
            let mut lowering = Lowering {
                scheme: self,
                budget,
                leaves: leaves.ok_or(Stop::TooLarge("lowering takes at most 64 kinds of leaf"))?,
                types: Interner::from_iter([Bindings::new()]),
                facts: vec![Interner::default(); self.rules.len()],
                pools: vec![Interner::default(); sorting.len()],
                sorting,
            };
            lowering.saturate()?;
            lowering.write().map(Frontier::new)
        })
    }
}

impl Lowering<'_> {
    fn saturate(&mut self) -> Result<(), Stop> {
        let scheme = self.scheme;
        let mut callers: Vec<Vec<RuleId>> = vec![Vec::new(); scheme.rules.len()];
        let mut owners: Vec<Vec<RuleId>> = vec![Vec::new(); self.sorting.len()];
        for rule in scheme.rule_ids() {
            scheme.rules[rule].callees().for_each(|callee| callers[callee].push(rule));
            self.sorting.positions(self.sorting.of_rule(rule)).for_each(|position| owners[position].push(rule));
        }
        // With a single leaf, every tree position gets it sooner or later. Saying so at once saves a pass for each level.
        if self.leaves.values().all(|&leaves| leaves == 1) {
            let positions = (0..self.sorting.len()).map(SortId::new).filter(|&sort| !self.sorting.is_ground(sort));
            positions
                .filter(|&at| self.sorting.is_ground(self.sorting.param(at)))
                .for_each(|at| self.pools[at].extend([(1, BARE)]));
        }
        let mut queue: VecDeque<RuleId> = scheme.components().order.into_iter().map(RuleId).collect();
        let mut queued = vec![true; scheme.rules.len()];
        while let Some(rule) = queue.pop_front() {
            queued[rule] = false;
            let derivations = self.derive(rule, None)?;
            let param_positions = self.sorting.positions_of_rule(rule);
            let mut woken: Vec<&[RuleId]> = Vec::new();
            for term in &scheme.rules[rule].terms {
                for (&arg, position) in
                    term.args.iter().zip(self.sorting.positions(self.sorting.of_head(term.head, &param_positions)))
                {
                    let before = self.pools[position].len();
                    self.pools[position].extend(derivations[arg].keys().map(|judgment| judgment.typing));
                    woken.extend((self.pools[position].len() > before).then_some(&owners[position][..]));
                }
            }
            let before = self.facts[rule].len();
            for judgment in derivations[scheme.rules[rule].root()].keys() {
                let typing = self.conclude(judgment);
                self.facts[rule].insert(typing);
            }
            woken.extend((self.facts[rule].len() > before).then_some(&callers[rule][..]));
            self.budget.spend(woken.iter().map(|rules| rules.len()).sum())?;
            queue.extend(woken.into_iter().flatten().filter(|&&rule| !std::mem::replace(&mut queued[rule], true)));
        }
        Ok(())
    }

    fn intern(&mut self, bindings: Bindings) -> TypeId {
        TypeId::new(self.types.insert_full(bindings).0)
    }

    /// The typing that a judgment about a body gives to its rule.
    fn conclude(&mut self, judgment: &Judgment) -> Labelled {
        (judgment.from_rule, self.intern(judgment.uses.clone()))
    }

    /// The derivations of each term of a rule, with their images if there is a sketch to put them in.
    fn derive(&mut self, id: RuleId, mut sketch: Option<&mut Sketch>) -> Result<Vec<Derivations>, Stop> {
        let rule = &self.scheme.rules[id];
        let param_positions = self.sorting.positions_of_rule(id);
        let mut all: Vec<Derivations> = Vec::with_capacity(rule.terms.len());
        for term in &rule.terms {
            self.budget.spend(4)?;
            let sort = self.sorting.of_head(term.head, &param_positions);
            let mut derivations = self.heads(term, &param_positions, &all, sketch.as_deref_mut());
            if term.is_symbol() {
                for &arg in &term.args {
                    derivations = self.join(&derivations, all[arg].iter(), true, sketch.as_deref_mut())?;
                }
            }
            for (&arg, position) in term.args.iter().zip(self.sorting.positions(sort).collect::<Vec<_>>()) {
                derivations = self.apply(derivations, position, &all[arg], sketch.as_deref_mut())?;
            }
            // All derivations of a tree with one judgment become one choice.
            if let Some(Sketch { body, .. }) =
                sketch.as_deref_mut().filter(|_| term.args.len() >= self.sorting.arity(sort))
            {
                for images in derivations.values_mut() {
                    let mut trees = Args::new();
                    for image in images.drain(..) {
                        let first = body.add(image.head, image.args);
                        trees.push(body.add(Head::Join, std::iter::once(first).chain(image.hoisted)));
                    }
                    let choice = body.add(Head::Choice, trees);
                    let Term { head, args } = body.term(choice).clone();
                    images.push(Image { head, args, hoisted: Args::new() });
                }
            }
            all.push(derivations);
        }
        Ok(all)
    }

    /// The derivations of a term's head alone, or of a whole choice.
    fn heads(
        &self,
        term: &Term,
        param_positions: &[SortId],
        all: &[Derivations],
        mut sketch: Option<&mut Sketch>,
    ) -> Derivations {
        let mut derivations = Derivations::default();
        let image = |head: Head| Image { head, args: Args::new(), hoisted: Args::new() };
        match term.head {
            Head::Choice => {
                for (judgment, images) in term.args.iter().flat_map(|&arg| &all[arg]) {
                    derivations.entry(judgment.clone()).or_default().extend_from_slice(images);
                }
            }
            Head::Letter(_) | Head::Join => {
                let from_rule = if term.args.is_empty() { self.leaves[&term.head] } else { 0 };
                let images = sketch.map(|_| image(term.head)).into_iter().collect();
                derivations.insert(Judgment { typing: (from_rule, BARE), from_rule, uses: Bindings::new() }, images);
            }
            Head::Call(callee) => {
                for &typing in &self.facts[callee] {
                    let head = sketch
                        .as_deref_mut()
                        .map(|sketch| Head::Call(RuleId::new(sketch.callees.insert_full((callee, typing)).0)));
                    derivations.insert(
                        Judgment { typing, from_rule: typing.0, uses: Bindings::new() },
                        head.map(image).into_iter().collect(),
                    );
                }
            }
            Head::Param(index) => {
                let position = param_positions[index as usize];
                for &typing in &self.pools[position] {
                    let binding = ((param_positions.len() - 1) as u32 - index, typing);
                    let head = sketch.as_deref_mut().map(|sketch| match self.takes_tree(position) {
                        true => Head::Join,
                        false => Head::Param(sketch.params.insert_full(binding).0 as u32),
                    });
                    let uses = (typing.0 != 0).then_some(binding).into_iter().collect();
                    derivations.insert(Judgment { typing, from_rule: 0, uses }, head.map(image).into_iter().collect());
                }
            }
        }
        derivations
    }

    fn takes_tree(&self, position: SortId) -> bool {
        self.sorting.is_ground(self.sorting.param(position))
    }

    /// The typings without leaves that every argument at a position carries.
    fn carried(&self, position: SortId) -> impl Iterator<Item = Labelled> {
        self.pools[position].iter().copied().filter(|typing| typing.0 == 0)
    }

    /// The application rule, for one argument.
    fn apply(
        &mut self,
        functions: Derivations,
        position: SortId,
        argument: &Derivations,
        mut sketch: Option<&mut Sketch>,
    ) -> Result<Derivations, Stop> {
        let place = self.sorting.arity(position) as u32 - 1;
        let hoist = self.takes_tree(position);
        let mut carried = Args::new();
        if let Some(Sketch { body, .. }) = sketch.as_deref_mut() {
            for typing in self.carried(position) {
                // A typing without leaves has at most one maximal derivation, and it holds no tree.
                let only =
                    argument.get(&Judgment { typing, from_rule: 0, uses: Bindings::new() }).map(|images| &images[0]);
                carried.push(match only {
                    Some(image) => body.verbatim(image.head, image.args.clone()),
                    None => body.nothing(),
                });
            }
        }
        let mut results = Derivations::default();
        for (mut judgment, mut images) in functions {
            self.budget.spend(3 + carried.len())?;
            let bindings = &self.types[judgment.typing.1.index()];
            let (rest, wanted) = bindings.split_at(bindings.partition_point(|binding| binding.0 < place));
            let wanted = Bindings::from_slice(wanted);
            if !wanted.is_empty() {
                judgment.typing.1 = self.intern(Bindings::from_slice(rest));
            }
            images.iter_mut().for_each(|image| image.args.extend_from_slice(&carried));
            if wanted.is_empty() {
                results.entry(judgment).or_default().extend(images);
                continue;
            }
            let mut partial = Derivations::from_iter([(judgment, images)]);
            for (_, typing) in wanted {
                self.budget.spend(argument.len() / 4)?;
                let fitting = argument.iter().filter(|(other, _)| other.typing == typing);
                partial = self.join(&partial, fitting, hoist, sketch.as_deref_mut())?;
            }
            partial.into_iter().for_each(|(judgment, images)| results.entry(judgment).or_default().extend(images));
        }
        Ok(results)
    }

    /// Gives each partial derivation one more premise with other leaves. A tree is hoisted, and a function is passed.
    fn join<'d>(
        &self,
        partial: &Derivations,
        premises: impl Iterator<Item = (&'d Judgment, &'d Vec<Image>)>,
        hoist: bool,
        mut sketch: Option<&mut Sketch>,
    ) -> Result<Derivations, Stop> {
        let mut joined = Derivations::default();
        for (premise, translations) in premises {
            self.budget.spend(partial.len())?;
            for (judgment, images) in partial.iter().filter(|(judgment, _)| judgment.typing.0 & premise.typing.0 == 0) {
                self.budget.spend(4 + 2 * images.len() * translations.len())?;
                let mut uses: Bindings = judgment.uses.iter().chain(&premise.uses).copied().collect();
                uses.sort_unstable();
                let typing = (judgment.typing.0 | premise.typing.0, judgment.typing.1);
                let results = joined
                    .entry(Judgment { typing, from_rule: judgment.from_rule | premise.from_rule, uses })
                    .or_default();
                let Some(Sketch { body, .. }) = sketch.as_deref_mut() else { continue };
                for (image, translation) in itertools::iproduct!(images, translations) {
                    let mut image = image.clone();
                    let term = body.verbatim(translation.head, translation.args.clone());
                    if hoist { &mut image.hoisted } else { &mut image.args }.push(term);
                    image.hoisted.extend_from_slice(&translation.hoisted);
                    results.push(image);
                }
            }
        }
        Ok(joined)
    }

    /// Writes the copies that the start reaches.
    fn write(&mut self) -> Result<Scheme, Stop> {
        let scheme = self.scheme;
        let starts = self.facts[Scheme::START].clone();
        if starts.is_empty() {
            return Ok(Scheme::empty(&scheme.alphabet));
        }
        let mut copies: Interner<(RuleId, Labelled)> = starts.iter().map(|&typing| (Scheme::START, typing)).collect();
        let mut sketches: Map<RuleId, (Sketch, Map<Labelled, Term>)> = Map::default();
        let mut rules: Vec<Rule> = Vec::new();
        while let Some(&(id, typing)) = copies.get_index(rules.len()) {
            let (sketch, bodies) = match sketches.entry(id) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => place.insert(self.sketch(id)?),
            };
            let root: TermId = sketch.body.verbatim(bodies[&typing].head, bodies[&typing].args.clone());
            let params = self.parameters(id, typing.1);
            self.budget.spend(params.len() + root.index() / 4)?;
            rules.push(sketch.body.finish(scheme.rules[id].name.clone(), params.len(), root).map_terms(
                params.len(),
                |body, head, args| {
                    let head = match head {
                        Head::Param(index) => Head::Param(
                            params.get_index_of(&sketch.params[index as usize]).expect("the type binds it") as u32,
                        ),
                        Head::Call(callee) => {
                            Head::Call(RuleId::new(copies.insert_full(sketch.callees[callee.index()]).0))
                        }
                        _ => head,
                    };
                    body.add(head, args)
                },
            ));
        }
        Ok(Scheme::new(&scheme.alphabet, rules).starting_anywhere_below(starts.len()))
    }

    /// The translation of a rule, with the body for each of its typings.
    fn sketch(&mut self, rule: RuleId) -> Result<(Sketch, Map<Labelled, Term>), Stop> {
        let mut sketch = Sketch::default();
        let root = self.derive(rule, Some(&mut sketch))?.pop().unwrap_or_default();
        let bodies = root.into_iter().map(|(judgment, mut images)| {
            let Image { head, args, .. } = images.swap_remove(0);
            (self.conclude(&judgment), Term { head, args })
        });
        Ok((sketch, bodies.collect()))
    }

    /// The parameters of a copy: for each function, what it carries and then what the type asks of it.
    fn parameters(&self, rule: RuleId, ty: TypeId) -> Interner<Binding> {
        let mut params = Interner::default();
        for position in
            self.sorting.positions(self.sorting.of_rule(rule)).filter(|&position| !self.takes_tree(position))
        {
            let place = self.sorting.arity(position) as u32 - 1;
            params.extend(self.carried(position).map(|typing| (place, typing)));
            params.extend(self.types[ty.index()].iter().filter(|binding| binding.0 == place));
        }
        params
    }
}
