//! Fuses a fold with its uses: a function that only ever meets a few fixed arguments becomes its results on them.
//!
//! Suppose that `L` is a list as its fold, and that its only use is `L Write e`. Then each `Cons h t f n -> f h (t f n)` gets a copy
//! with `Write` in place of `f`, and without that parameter.
//!
//! A parameter position (see [`Sorting`]) is *static* if every argument there is a function without parameters in it,
//! or a static parameter. Only the closed terms of the text can get there, so they are finitely many. Each rule gets a
//! copy for each list of static arguments, with those substituted. Any other argument is passed as one copy for each
//! *demand* on its sort: a list of static arguments that some use gives to it.
//!
//! Arguments are passed unevaluated, so applying one early changes nothing: the two schemes rewrite step for step and
//! have the same trees. A Church list that is folded twice becomes the pair of its folds, which has a lower order.

use super::{Args, Body, Head, Rule, RuleId, Scheme, SortId, Sorting, TermId};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::{Interner, Map, deep};

/// The fused scheme is taken unless it is more than this many times larger.
const TOLERATED_GROWTH: usize = 8;

/// Fusion is given up once its copies have this many terms more than twice the scheme. Booleans would multiply them.
const SPARE_TERMS: usize = 1000;

/// Closed terms of [`Fusion::terms`], for the static positions of a sort.
type Demand = Args;

struct Fusion<'a> {
    scheme: &'a Scheme,
    sorting: Sorting,
    budget: &'a Budget,
    is_static: Vec<bool>,
    /// The bodies of all copies, with their static parameters substituted.
    terms: Body,
    copies: Interner<(RuleId, Demand)>,
    /// The terms that further copies may have.
    room: usize,
    demands: Vec<Interner<Demand>>,
    /// Whether a demand was found since the writing began, which spoils what has been written.
    spoilt: bool,
}

/// One copy of a rule while it is written.
struct RuleCopy {
    param_positions: Vec<SortId>,
    /// The first new parameter of each old one.
    offsets: Vec<usize>,
    body: Body,
    written: Map<(TermId, Demand), TermId>,
}

impl Scheme {
    /// For a simplified scheme: one of lower order with the same trees, if [unpacking](super::unpack) or fusion
    /// finds one quickly.
    pub(crate) fn fused(&self, budget: &Budget) -> Result<Option<Self>, Stop> {
        if self.is_grammar() || !self.is_recursive() {
            return Ok(None);
        }
        let unpack = || budget.pass("unpack", self.size(), || self.unpacked(budget));
        match if self.order() > 2 { unpack()? } else { None } {
            Some(unpacked) => Ok(unpacked.fused_once(budget)?.or(Some(unpacked))),
            None => self.fused_once(budget),
        }
    }

    fn fused_once(&self, budget: &Budget) -> Result<Option<Self>, Stop> {
        let fuse = || match Fusion::new(self, budget)? {
            Some(fusion) => fusion.run()?.simplified(budget).map(Some),
            None => Ok(None),
        };
        let fused = budget.once(Steps::of_round(self.size(), 0), || budget.pass("fuse", self.size(), fuse))?.flatten();
        Ok(fused.filter(|fused| fused.size() <= TOLERATED_GROWTH * self.size() && fused.order() < self.order()))
    }
}

/// For each position, whether it is static.
fn static_positions(scheme: &Scheme, sorting: &Sorting) -> Vec<bool> {
    let is_function = |position: usize| !sorting.is_ground(sorting.param(SortId::new(position)));
    let mut is_static: Vec<bool> = (0..sorting.len()).map(is_function).collect();
    let mut passed_on: Vec<Vec<SortId>> = vec![Vec::new(); sorting.len()];
    let mut dynamic = Vec::new();
    for (id, rule) in scheme.rule_ids().zip(&scheme.rules) {
        let positions = sorting.positions_of_rule(id);
        let mut closed = Vec::<bool>::new();
        for term in &rule.terms {
            closed.push(!matches!(term.head, Head::Param(_)) && term.args.iter().all(|&arg| closed[arg]));
            for (&arg, position) in term.args.iter().zip(sorting.positions(sorting.of_head(term.head, &positions))) {
                match rule.terms[arg].head {
                    Head::Param(index) if rule.terms[arg].args.is_empty() => {
                        passed_on[positions[index as usize]].push(position)
                    }
                    _ if closed[arg] => {}
                    _ => dynamic.push(position),
                }
            }
        }
    }
    while let Some(position) = dynamic.pop() {
        is_static[position] = false;
        dynamic.append(&mut passed_on[position]);
    }
    is_static
}

impl<'a> Fusion<'a> {
    /// `None` if some rule of the highest order would keep that order.
    fn new(scheme: &'a Scheme, budget: &'a Budget) -> Result<Option<Self>, Stop> {
        budget.spend(scheme.size())?;
        let sorting = Sorting::of(scheme);
        let is_static = static_positions(scheme, &sorting);
        let mut orders = Map::default();
        let mut before = 0;
        let mut after = 0;
        for sort in scheme.rule_ids().map(|rule| sorting.of_rule(rule)) {
            before = before.max(sorting.order(sort));
            after = after.max(fused_order(sort, &sorting, &is_static, &mut orders));
        }
        let demands = vec![Interner::default(); sorting.len()];
        let copies = [(Scheme::START, Demand::new())];
        let terms = Body::default();
        let copies = copies.into_iter().collect();
        let fusion = Self {
            scheme,
            sorting,
            budget,
            is_static,
            terms,
            copies,
            room: 2 * scheme.size() + SPARE_TERMS,
            demands,
            spoilt: false,
        };
        Ok((after < before).then_some(fusion))
    }

    fn run(mut self) -> Result<Scheme, Stop> {
        loop {
            let mut rules = Vec::new();
            while rules.len() < self.copies.len() {
                rules.push(self.write_rule(rules.len())?);
            }
            if !std::mem::take(&mut self.spoilt) {
                return Ok(Scheme::new(&self.scheme.alphabet, rules));
            }
        }
    }

    fn write_rule(&mut self, copy: usize) -> Result<Rule, Stop> {
        let (id, demand) = self.copies[copy].clone();
        let rule = &self.scheme.rules[id];
        let param_positions = self.sorting.positions_of_rule(id);
        self.budget.spend(rule.terms.len())?;
        let mut given = demand.into_iter();
        let mut values = Vec::new();
        let mut offsets = vec![0];
        for (index, &position) in param_positions.iter().enumerate() {
            values.push(if self.is_static[position] { given.next() } else { None });
            offsets.push(offsets[index] + self.demands_at(position).len());
        }
        let root = rule.copy_into(&mut self.terms, |terms, head, args| match head {
            Head::Param(index) if values[index as usize].is_some() => {
                terms.apply(values[index as usize].unwrap_or_default(), &args)
            }
            _ => terms.add(head, args),
        });
        let mut copy = RuleCopy { param_positions, offsets, body: Body::default(), written: Map::default() };
        let root = self.write(&mut copy, root, Demand::new())?;
        Ok(copy.body.finish(rule.name.clone(), copy.offsets[rule.arity], root))
    }

    /// The demands for which an argument at this position is passed.
    fn demands_at(&self, position: SortId) -> Vec<Demand> {
        let sort = self.sorting.param(position);
        if self.is_static[position] {
            Vec::new()
        } else if self.sorting.positions(sort).any(|inner| self.is_static[inner]) {
            self.demands[sort].iter().cloned().collect()
        } else {
            vec![Demand::new()]
        }
    }

    fn write(&mut self, copy: &mut RuleCopy, id: TermId, demand: Demand) -> Result<TermId, Stop> {
        self.budget.spend(3)?;
        if let Some(&known) = copy.written.get(&(id, demand.clone())) {
            return Ok(known);
        }
        let term = self.terms.term(id).clone();
        let sort = self.sorting.of_head(term.head, &copy.param_positions);
        let positions: Vec<SortId> = self.sorting.positions(sort).take(term.args.len()).collect();
        let mut on_head = Demand::new();
        let mut parts = Args::new();
        for (at, &arg) in term.args.iter().enumerate() {
            on_head.extend(positions.get(at).is_some_and(|&position| self.is_static[position]).then_some(arg));
            for demand in positions.get(at).map_or_else(|| vec![Demand::new()], |&position| self.demands_at(position)) {
                parts.push(deep(|| self.write(copy, arg, demand))?);
            }
        }
        on_head.extend_from_slice(&demand);
        let head = match term.head {
            Head::Call(callee) => {
                let (number, new) = self.copies.insert_full((callee, on_head));
                let room = self.room.checked_sub(if new { self.scheme.rules[callee].terms.len() } else { 0 });
                self.room = room.ok_or(Stop::TooLarge("fusion makes too many copies"))?;
                Head::Call(RuleId::new(number))
            }
            Head::Param(index) if on_head.is_empty() => Head::Param(copy.offsets[index as usize] as u32),
            Head::Param(index) => {
                let (place, new) = self.demands[sort].insert_full(on_head);
                self.spoilt |= new;
                Head::Param((copy.offsets[index as usize] + place) as u32)
            }
            head => head,
        };
        let image = copy.body.add(head, parts);
        copy.written.insert((id, demand), image);
        Ok(image)
    }
}

/// The order of a sort without its static positions.
fn fused_order(sort: SortId, sorting: &Sorting, is_static: &[bool], known: &mut Map<SortId, usize>) -> usize {
    if let Some(&order) = known.get(&sort) {
        return order;
    }
    let kept = sorting.positions(sort).filter(|&position| !is_static[position]);
    let orders = kept.map(|position| 1 + deep(|| fused_order(sorting.param(position), sorting, is_static, known)));
    let order = orders.max().unwrap_or(0);
    known.insert(sort, order);
    order
}
