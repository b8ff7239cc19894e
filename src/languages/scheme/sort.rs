//! Sorts, inferred by unification.
//!
//! In `S -> F G.  F h -> h e.  G x -> a x.  H x -> b x.`, both `G` and `H` have the sort `o -> o`. But only `G` shares
//! its id with the parameter `h`, to which it is passed.
//!
//! Two function sorts share an id only if a function can flow between their places, so an id is finer than a sort:
//! it names one parameter position of a class of functions. A pass that changes a position must do so for the whole
//! class, and may do so for that class alone. Sorts form a DAG, so those that double at each rule stay small.

use super::{Head, RuleId, Scheme};
use crate::base::error::Span;
use crate::base::support::{Components, id};

id! {
    /// A sort, and for a function sort also its first parameter position.
    SortId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    Unknown,
    Ground,
    Arrow(SortId, SortId),
    SameAs(SortId),
}

/// A ground sort met a function sort. The places are those that made them so.
pub(super) struct Clash {
    pub(super) ground: Span,
    pub(super) function: Span,
}

#[derive(Default)]
pub(super) struct Unifier {
    shapes: Vec<Shape>,
    origins: Vec<Span>,
    pending: Vec<(SortId, SortId)>,
}

impl Unifier {
    fn push(&mut self, shape: Shape, origin: Span) -> SortId {
        self.shapes.push(shape);
        self.origins.push(origin);
        SortId::new(self.shapes.len() - 1)
    }

    pub(super) fn unknown(&mut self) -> SortId {
        self.push(Shape::Unknown, Span::default())
    }

    pub(super) fn ground(&mut self, origin: Span) -> SortId {
        self.push(Shape::Ground, origin)
    }

    pub(super) fn function(&mut self, params: &[SortId], result: SortId, origin: Span) -> SortId {
        params.iter().rev().fold(result, |result, &param| self.push(Shape::Arrow(param, result), origin))
    }

    fn find(&mut self, sort: SortId) -> SortId {
        let mut root = sort;
        while let Shape::SameAs(next) = self.shapes[root] {
            root = next;
        }
        let mut at = sort;
        while let Shape::SameAs(next) = self.shapes[at] {
            self.shapes[at] = Shape::SameAs(root);
            at = next;
        }
        root
    }

    pub(super) fn unify(&mut self, a: SortId, b: SortId) -> Result<(), Clash> {
        self.pending.push((a, b));
        while let Some((a, b)) = self.pending.pop() {
            let a = self.find(a);
            let b = self.find(b);
            let (merged, kept) = match (self.shapes[a], self.shapes[b]) {
                _ if a == b => continue,
                (Shape::Ground, Shape::Ground) => continue,
                (Shape::Unknown, _) => (a, b),
                (_, Shape::Unknown) => (b, a),
                (Shape::Arrow(p, q), Shape::Arrow(r, s)) => {
                    self.pending.extend([(p, r), (q, s)]);
                    (a.max(b), a.min(b))
                }
                (Shape::Ground, _) => return Err(Clash { ground: self.origins[a], function: self.origins[b] }),
                _ => return Err(Clash { ground: self.origins[b], function: self.origins[a] }),
            };
            self.shapes[merged] = Shape::SameAs(kept);
        }
        Ok(())
    }

    /// The parameter and result of a sort that is applied at `origin`.
    pub(super) fn split(&mut self, sort: SortId, origin: Span) -> Result<(SortId, SortId), Clash> {
        let sort = self.find(sort);
        match self.shapes[sort] {
            Shape::Arrow(param, result) => Ok((param, result)),
            Shape::Ground => Err(Clash { ground: self.origins[sort], function: origin }),
            _ => {
                let param = self.unknown();
                let result = self.unknown();
                self.shapes[sort] = Shape::Arrow(param, result);
                self.origins[sort] = origin;
                Ok((param, result))
            }
        }
    }

    /// Makes every unknown sort ground. Fails, with a place that takes part, if a sort contains itself.
    pub(super) fn finish(mut self, rules: &[SortId]) -> Result<Sorting, Span> {
        let roots: Vec<SortId> = (0..self.shapes.len()).map(|sort| self.find(SortId::new(sort))).collect();
        let arrow = |shape: &Shape| if let Shape::Arrow(a, b) = *shape { Some((roots[a], roots[b])) } else { None };
        let arrows: Vec<Option<(SortId, SortId)>> = self.shapes.iter().map(arrow).collect();
        let parts = |sort: usize| arrows[sort].into_iter().flat_map(|(a, b)| [a.index(), b.index()]);
        let components = Components::new(arrows.len(), parts);
        let cyclic = (0..arrows.len()).filter(|&sort| components.cyclic[roots[sort].index()]);
        if let Some(origin) = cyclic.map(|sort| self.origins[sort]).max() {
            return Err(origin);
        }
        let mut measures = vec![(0, 0); arrows.len()];
        for sort in components.order.into_iter().map(SortId) {
            if let Some((param, result)) = arrows[sort] {
                measures[sort] = (measures[result].0 + 1, measures[result].1.max(measures[param].1 + 1));
            }
        }
        Ok(Sorting { rules: rules.iter().map(|&sort| roots[sort]).collect(), roots, arrows, measures })
    }
}

/// The sorts of a scheme.
pub(crate) struct Sorting {
    rules: Vec<SortId>,
    roots: Vec<SortId>,
    arrows: Vec<Option<(SortId, SortId)>>,
    /// Arity and order.
    measures: Vec<(u32, u32)>,
}

impl Sorting {
    const GROUND: SortId = SortId(0);

    pub(crate) fn of(scheme: &Scheme) -> Self {
        Self::infer(scheme).expect("every pass builds well-sorted schemes")
    }

    /// Checks, in a debug build, that a pass has left a scheme with sorts.
    #[track_caller]
    pub(crate) fn debug_check(scheme: &Scheme) {
        assert!(
            !cfg!(self_checks) || Self::infer(scheme).is_some(),
            "a pass has built a scheme that is not well sorted"
        );
    }

    fn infer(scheme: &Scheme) -> Option<Self> {
        let mut unifier = Unifier::default();
        let nowhere = Span::default();
        unifier.ground(nowhere);
        let mut first_params = Vec::new();
        let mut rules = Vec::new();
        let mut sorts: Vec<SortId> = Vec::new();
        for rule in &scheme.rules {
            first_params.push(unifier.shapes.len());
            sorts.clear();
            sorts.extend((0..rule.arity).map(|_| unifier.unknown()));
            rules.push(unifier.function(&sorts, Self::GROUND, nowhere));
        }
        for (rule, first_param) in scheme.rules.iter().zip(first_params) {
            sorts.clear();
            for term in &rule.terms {
                let mut sort = match term.head {
                    Head::Param(index) => SortId::new(first_param + index as usize),
                    Head::Call(callee) => rules[callee],
                    _ => Self::GROUND,
                };
                for &arg in &term.args {
                    let mut wanted = Self::GROUND;
                    if matches!(term.head, Head::Param(_) | Head::Call(_)) {
                        (wanted, sort) = unifier.split(sort, nowhere).ok()?;
                    }
                    if !rule.terms[arg].is_nothing() {
                        unifier.unify(wanted, sorts[arg]).ok()?;
                    }
                }
                sorts.push(sort);
            }
            unifier.unify(sorts[rule.root()], Self::GROUND).ok()?;
        }
        unifier.finish(&rules).ok()
    }

    /// The number of sort ids.
    pub(crate) fn len(&self) -> usize {
        self.arrows.len()
    }

    /// The id that stands for a sort made before unification ended.
    pub(super) fn canonical(&self, sort: SortId) -> SortId {
        self.roots[sort]
    }

    pub(crate) fn of_rule(&self, rule: RuleId) -> SortId {
        self.rules[rule]
    }

    pub(crate) fn arity(&self, sort: SortId) -> usize {
        self.measures[sort].0 as usize
    }

    pub(crate) fn order(&self, sort: SortId) -> usize {
        self.measures[sort].1 as usize
    }

    pub(crate) fn is_ground(&self, sort: SortId) -> bool {
        self.arrows[sort].is_none()
    }

    /// The parameter positions of a sort: the sort itself, then what is left after each argument.
    pub(crate) fn positions(&self, sort: SortId) -> impl Iterator<Item = SortId> + Clone {
        let rests = std::iter::successors(Some(sort), |&sort| self.arrows[sort].map(|(_, result)| result));
        rests.take(self.arity(sort))
    }

    /// The sort of the parameter at a position.
    pub(crate) fn param(&self, position: SortId) -> SortId {
        self.arrows[position].map_or(Self::GROUND, |(param, _)| param)
    }

    pub(crate) fn params(&self, sort: SortId) -> impl Iterator<Item = SortId> + Clone {
        self.positions(sort).map(|position| self.param(position))
    }

    /// The sort of a head, in a rule with these parameter positions.
    pub(crate) fn of_head(&self, head: Head, positions: &[SortId]) -> SortId {
        match head {
            Head::Param(index) => self.param(positions[index as usize]),
            Head::Call(callee) => self.rules[callee],
            _ => Self::GROUND,
        }
    }

    pub(crate) fn positions_of_rule(&self, rule: RuleId) -> Vec<SortId> {
        self.positions(self.rules[rule]).collect()
    }

    /// The sort of each term of a rule.
    pub(crate) fn of_terms(&self, scheme: &Scheme, rule: RuleId) -> Vec<SortId> {
        let params = self.positions_of_rule(rule);
        let rest =
            |head: Head, args: usize| self.positions(self.of_head(head, &params)).nth(args).unwrap_or(Self::GROUND);
        scheme.rules[rule].terms.iter().map(|term| rest(term.head, term.args.len())).collect()
    }

    pub(crate) fn show(&self, sort: SortId) -> String {
        let mut text = String::new();
        self.write(sort, &mut text);
        text
    }

    fn write(&self, sort: SortId, text: &mut String) {
        for param in self.params(sort) {
            if text.len() > 200 {
                return text.push('…');
            } else if self.is_ground(param) {
                text.push_str("o -> ");
            } else {
                text.push('(');
                self.write(param, text);
                text.push_str(") -> ");
            }
        }
        text.push('o');
    }
}
