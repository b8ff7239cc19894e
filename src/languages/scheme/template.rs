//! Passes the trees that fill a template in place of a function, where all functions of a class have one normal form.
//!
//! In the continuation monad, `Lit w k -> k w` and `Cat m n k -> m (C1 n k)` make the values, with `C1 n k u -> n (C2 k u)` and
//! `C2 k u v -> k (u · v)`. The first has the *template* `λk. k □`. If `m` and `n` have it, with `u` and `v` in the *slot* □, then
//! `Cat m n k` rewrites to `k (u · v)`. That has the template again. So by induction every value has it, and a tree can be passed
//! in place of each. A loop that builds monadic values thus becomes one that builds words.
//!
//! A template is a normal form in which the bound variables stand at fixed places. Each gap before, between and after them
//! is a slot. What fills a slot has no bound variable, and is not rewritten.
//!
//! Soundness: an argument is only ever replaced by a term that it rewrites to without any choice, up to regrouping silent
//! nodes. Arguments are passed unevaluated, so the two schemes have the same frontiers.

use std::rc::Rc;

use super::{Args, Body, Head, Rule, RuleId, Scheme, SortId, Sorting, Term, TermId};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, OrderedMap, deep};

/// A template has at most this many slots.
const SLOTS: usize = 48;
/// Parameters from this number on are the variables that a normal form binds.
const FIRST_BOUND: u32 = 1 << 30;

/// The body of a function in normal form, without what fills its slots. It has one slot more than it has calls.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Shape {
    /// How many variables it binds. They are numbered from the outermost function on.
    binds: usize,
    /// Each is a bound variable with its arguments.
    calls: Vec<(usize, Vec<Shape>)>,
}

#[derive(Clone)]
struct Template {
    shape: Rc<Shape>,
    /// For each slot, whether some value has more than the empty word in it. Only those are passed.
    is_used: Vec<bool>,
}

/// Why a translation has to start again.
enum Setback {
    /// The values of this class have no common template.
    Irregular(SortId),
    /// A template has got a slot more, or a class its template.
    Learnt,
    Limit(Stop),
}

impl From<Stop> for Setback {
    fn from(stop: Stop) -> Self {
        Self::Limit(stop)
    }
}

/// What is known of the classes that are to go.
struct Classes<'a> {
    scheme: &'a Scheme,
    sorting: &'a Sorting,
    is_recursive: Vec<bool>,
    /// There is no template for a class until one of its values has been met.
    templates: OrderedMap<SortId, Option<Template>>,
    budget: &'a Budget,
}

/// One try at translating the scheme, with the templates as they are.
struct Translation<'c, 'a> {
    classes: &'c mut Classes<'a>,
    /// The rules that build a function from its slots. They are numbered after those of the scheme.
    makers: Vec<Rule>,
    maker_of: Map<SortId, RuleId>,
    /// The rules that are called, in the order of their new numbers.
    reached: Interner<RuleId>,
}

/// One rule while it is translated.
#[derive(Default)]
struct Workbench {
    /// Terms with the old arguments. A parameter of a class is already its maker with the slots.
    old: Body,
    /// For each old term, whether it has a bound variable.
    is_open: Vec<bool>,
    /// The class of each new parameter.
    params: Vec<Option<SortId>>,
    new: Body,
    translated: Map<TermId, TermId>,
}

impl Scheme {
    /// For a frontier scheme: one with the same frontiers, in which some classes of functions of this order are passed as trees.
    pub(super) fn with_templates(&self, order: usize, budget: &Budget) -> Result<Option<Self>, Stop> {
        budget.spend(self.size())?;
        let sorting = Sorting::of(self);
        let params = self.rule_ids().flat_map(|rule| sorting.params(sorting.of_rule(rule)));
        let templates = params.filter(|&class| sorting.order(class) == order).map(|class| (class, None)).collect();
        let is_recursive = self.components().cyclic;
        let mut classes = Classes { scheme: self, sorting: &sorting, is_recursive, templates, budget };
        while !classes.templates.is_empty() {
            match Translation::new(&mut classes).run() {
                Ok(scheme) => return Ok(Some(scheme)),
                Err(Setback::Irregular(class)) => drop(classes.templates.shift_remove(&class)),
                Err(Setback::Learnt) => {}
                Err(Setback::Limit(stop)) => return Err(stop),
            }
        }
        Ok(None)
    }
}

impl Template {
    fn passed(&self) -> usize {
        self.is_used.iter().filter(|&&is_used| is_used).count()
    }
}

impl<'c, 'a> Translation<'c, 'a> {
    fn new(classes: &'c mut Classes<'a>) -> Self {
        let reached = Interner::from_iter([Scheme::START]);
        let mut translation = Self { classes, makers: Vec::new(), maker_of: Map::default(), reached };
        for (class, template) in translation.classes.templates.clone() {
            if let Some(template) = template {
                let mut next = 0..;
                let slots: Vec<_> =
                    template.is_used.iter().map(|&is_used| is_used.then(|| next.next()).flatten()).collect();
                let maker =
                    translation.lifted(&template.shape, &mut slots.into_iter(), template.passed(), template.passed());
                translation.maker_of.insert(class, maker);
            }
        }
        translation
    }

    /// The rule for a shape. Its first `passed` parameters are the slots. With the variables around it, those make `outer`.
    fn lifted(
        &mut self,
        shape: &Shape,
        slots: &mut impl Iterator<Item = Option<u32>>,
        passed: usize,
        outer: usize,
    ) -> RuleId {
        let arity = outer + shape.binds;
        let mut body = Body::default();
        let root = self.sequence(shape, slots, passed, arity, &mut body);
        self.makers.push(body.finish("Template".into(), arity, root));
        RuleId::new(self.classes.scheme.rules.len() + self.makers.len() - 1)
    }

    /// The body of a shape, in a rule with this arity.
    fn sequence(
        &mut self,
        shape: &Shape,
        slots: &mut impl Iterator<Item = Option<u32>>,
        passed: usize,
        arity: usize,
        body: &mut Body,
    ) -> TermId {
        let mut parts: Args = slots.next().flatten().map(|slot| body.leaf(Head::Param(slot))).into_iter().collect();
        for (variable, shapes) in &shape.calls {
            let mut args = Args::new();
            for inner in shapes {
                args.push(if inner.binds == 0 {
                    self.sequence(inner, slots, passed, arity, body)
                } else {
                    let rule = self.lifted(inner, slots, passed, arity);
                    let captured = body.params(0..arity);
                    body.add(Head::Call(rule), captured)
                });
            }
            parts.push(body.add(Head::Param((passed + variable) as u32), args));
            parts.extend(slots.next().flatten().map(|slot| body.leaf(Head::Param(slot))));
        }
        body.add(Head::Join, parts)
    }

    fn rule(&self, id: RuleId) -> &Rule {
        let rules = &self.classes.scheme.rules;
        rules.get(id.index()).unwrap_or_else(|| &self.makers[id.index() - rules.len()])
    }

    fn run(mut self) -> Result<Scheme, Setback> {
        let mut rules = Vec::new();
        while let Some(&id) = self.reached.get_index(rules.len()) {
            rules.push(self.translated_rule(id)?);
        }
        Ok(Scheme::new(&self.classes.scheme.alphabet, rules))
    }

    /// The classes of a rule's parameters. Those of a maker are of a lower order than any that is to go, so they do not matter.
    fn classes_of(&self, id: RuleId) -> Vec<Option<SortId>> {
        let Classes { scheme, sorting, .. } = *self.classes;
        if id.index() < scheme.rules.len() {
            sorting.params(sorting.of_rule(id)).map(Some).collect()
        } else {
            vec![None; self.rule(id).arity]
        }
    }

    fn translated_rule(&mut self, id: RuleId) -> Result<Rule, Setback> {
        let mut bench = Workbench::default();
        let mut args = Args::new();
        for class in self.classes_of(id) {
            let first = bench.params.len();
            match class.and_then(|class| Some((class, self.classes.templates.get(&class)?))) {
                Some((class, Some(template))) => {
                    bench.params.resize(first + template.passed(), None);
                    let slots = bench.old.params(first..bench.params.len());
                    args.push(bench.old.add(Head::Call(self.maker_of[&class]), slots));
                }
                // The rule is called before any value of the class is made. That is rare, and the class may stay.
                Some((class, None)) => return Err(Setback::Irregular(class)),
                None => {
                    bench.params.push(class);
                    args.push(bench.old.leaf(Head::Param(first as u32)));
                }
            }
        }
        let root = self.unfolded(id, &args, &mut bench)?;
        let root = self.translated(root, &mut bench)?;
        Ok(bench.new.finish(self.rule(id).name.clone(), bench.params.len(), root))
    }

    /// The body of a rule with these arguments.
    fn unfolded(&self, id: RuleId, args: &[TermId], bench: &mut Workbench) -> Result<TermId, Stop> {
        self.classes.budget.spend(2 * self.rule(id).terms.len())?;
        Ok(self.rule(id).copy_into(&mut bench.old, |body, head, more| match head {
            Head::Param(index) => body.apply(args[index as usize], &more),
            _ => body.verbatim(head, more),
        }))
    }

    fn translated(&mut self, id: TermId, bench: &mut Workbench) -> Result<TermId, Setback> {
        if let Some(&known) = bench.translated.get(&id) {
            return Ok(known);
        }
        self.classes.budget.spend(3)?;
        let Term { head, args } = bench.old.term(id).clone();
        let (head, classes) = match head {
            Head::Call(callee) => {
                (Head::Call(RuleId::new(self.reached.insert_full(callee).0)), self.classes_of(callee))
            }
            Head::Param(index) => {
                let classes =
                    bench.params[index as usize].into_iter().flat_map(|sort| self.classes.sorting.params(sort));
                (head, classes.map(Some).collect())
            }
            _ => (head, Vec::new()),
        };
        let mut parts = Args::new();
        for (at, arg) in args.into_iter().enumerate() {
            let class = classes.get(at).copied().flatten().filter(|class| self.classes.templates.contains_key(class));
            for part in class.map_or(Ok(vec![arg]), |class| self.slots(arg, class, bench))? {
                parts.push(deep(|| self.translated(part, bench))?);
            }
        }
        let image = bench.new.add(head, parts);
        bench.translated.insert(id, image);
        Ok(image)
    }

    /// What a value of a class has in the slots that are passed.
    fn slots(&mut self, value: TermId, class: SortId, bench: &mut Workbench) -> Result<Vec<TermId>, Setback> {
        let mut slots = Vec::new();
        let shape = self.normal_form(value, class, &[], &mut slots, bench)?.ok_or(Setback::Irregular(class))?;
        let empty = bench.old.leaf(Head::Join);
        let is_used: Vec<bool> = slots.iter().map(|&slot| slot != empty).collect();
        let Some(template) = &mut self.classes.templates[&class] else {
            self.classes.templates[&class] = Some(Template { shape: Rc::new(shape), is_used });
            return Err(Setback::Learnt);
        };
        if *template.shape != shape {
            return Err(Setback::Irregular(class));
        }
        let before = template.passed();
        template.is_used.iter_mut().zip(is_used).for_each(|(known, is_used)| *known |= is_used);
        if template.passed() > before {
            return Err(Setback::Learnt);
        }
        Ok(slots.into_iter().zip(&template.is_used).filter(|(_, is_used)| **is_used).map(|(slot, _)| slot).collect())
    }

    /// The shape of a value of some sort, if it has one. `scope` has the sorts of the variables that are bound around it.
    fn normal_form(
        &self,
        value: TermId,
        sort: SortId,
        scope: &[SortId],
        slots: &mut Vec<TermId>,
        bench: &mut Workbench,
    ) -> Result<Option<Shape>, Stop> {
        let sorting = self.classes.sorting;
        let inner: Vec<SortId> = scope.iter().copied().chain(sorting.params(sort)).collect();
        let variables = bench.old.params(FIRST_BOUND as usize + scope.len()..FIRST_BOUND as usize + inner.len());
        let mut shape = Shape { binds: variables.len(), calls: Vec::new() };
        let mut pending = vec![bench.old.apply(value, &variables)];
        let mut gap = Args::new();
        while let Some(tree) = pending.pop() {
            self.classes.budget.spend(2)?;
            let Term { head, args } = bench.old.term(tree).clone();
            match head {
                _ if !bench.is_open(tree) => gap.push(tree),
                Head::Join => pending.extend(args.into_iter().rev()),
                Head::Call(callee) if self.classes.is_recursive.get(callee.index()) != Some(&true) => {
                    pending.push(self.unfolded(callee, &args, bench)?);
                }
                Head::Param(index @ FIRST_BOUND..) if slots.len() < SLOTS => {
                    slots.push(bench.old.add(Head::Join, std::mem::take(&mut gap)));
                    let variable = (index - FIRST_BOUND) as usize;
                    let mut shapes = Vec::new();
                    for (arg, sort) in args.into_iter().zip(sorting.params(inner[variable])) {
                        let Some(of_arg) = deep(|| self.normal_form(arg, sort, &inner, slots, bench))? else {
                            return Ok(None);
                        };
                        shapes.push(of_arg);
                    }
                    shape.calls.push((variable, shapes));
                }
                // A choice, a recursion or an unknown function decides what becomes of a bound variable.
                _ => return Ok(None),
            }
        }
        slots.push(bench.old.add(Head::Join, gap));
        Ok(Some(shape))
    }
}

impl Workbench {
    fn is_open(&mut self, id: TermId) -> bool {
        // Children come first, so one pass over the new terms will do.
        for at in self.is_open.len()..=id.index() {
            let term = self.old.term(TermId::new(at));
            let is_bound = matches!(term.head, Head::Param(FIRST_BOUND..));
            self.is_open.push(is_bound || term.args.iter().any(|&arg| self.is_open[arg]));
        }
        self.is_open[id]
    }
}
