//! Writes the body of a context into the grammar, and lists the calls that it makes.
//!
//! For `F x -> x | a (F (b x))` and the context `F c`, the body is `c? | a? □`. The box is the call `F (b c)`, whose
//! argument is also kept as the term `b x`, so that the step can be repeated later on other values.
//!
//! A term is *open* if it calls the recursion that is being solved. An open argument is replaced by its approximation.
//! That alone would add one letter in each round where there is a star. So the grammar also gets the ways in which the
//! callee uses the argument itself, as Newton's method has a linear part beside the constant.

use super::Solver;
use super::{Key, search::Call};
use crate::base::budget::Stop;
use crate::base::support::{Interner, Map, deep};
use crate::languages::regular::NodeId;
use crate::solve::bounds::grammar::{Production, Symbol};
use crate::solve::bounds::values::{Arguments, Callee, ValueId, Values};

/// How many recursive rules are opened, one within the other, to see how they use an open function. Each try adds one,
/// and so does every second round.
const OPENED: usize = 2;

/// A body that is being written.
#[derive(Default)]
pub(super) struct Body {
    /// The value of each variable.
    args: Arguments,
    settled: Map<ValueId, ValueId>,
    symbols: Map<ValueId, Symbol>,
    pub(super) calls: Vec<Call>,
    /// The functions whose approximations it uses.
    pub(super) keys: Interner<Key>,
    /// Whether something had to be left out.
    pub(super) cut: bool,
}

/// Who solves a function.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    This,
    /// A solver that waits for this one, which can only use its approximations.
    Outer,
    /// None: it is not part of the recursion, so it has a summary.
    None,
}

impl Solver<'_, '_, '_> {
    fn owner(&self, callee: Callee) -> Owner {
        match (callee, self.first_merge) {
            (Callee::Again(rule) | Callee::Rule(rule), first)
                if self.shared.values.outline.components.of[rule] == self.shared.component =>
            {
                first.map_or(Owner::This, |_| Owner::Outer)
            }
            (Callee::Merge(merge), Some(first)) if merge.index() >= first => Owner::This,
            (Callee::Merge(_), _) => Owner::Outer,
            _ => Owner::None,
        }
    }

    /// The head and the arguments of a term. A rule of the recursion may have come from outside, in a closure.
    fn split(&self, term: ValueId) -> (Callee, Arguments) {
        match self.shared.values.term(term).clone() {
            (callee @ Callee::Rule(rule), args) if self.owner(callee) != Owner::None => (Callee::Again(rule), args),
            other => other,
        }
    }

    fn is_open(&mut self, term: ValueId) -> bool {
        if self.shared.values.traits(term).settled {
            return false;
        }
        if let Some(&known) = self.open.get(&term) {
            return known;
        }
        let (callee, args) = self.shared.values.term(term).clone();
        let open = self.owner(callee) == Owner::This || args.iter().any(|&arg| deep(|| self.is_open(arg)));
        *self.open.entry(term).or_insert(open)
    }

    /// The number of parameters up to the last function.
    fn prefix(&self, callee: Callee) -> usize {
        match callee {
            Callee::Rule(rule) | Callee::Again(rule) => self.shared.values.outline.prefixes[rule],
            _ => 0,
        }
    }

    /// Writes the body of a call with settled arguments, and links `symbol` to it.
    pub(super) fn write_body(&mut self, call: ValueId, symbol: Symbol) -> Result<Body, Stop> {
        let values = &mut *self.shared.values;
        let (callee, args) = values.term(call).clone();
        let variables = (0..args.len()).map(|at| values.verbatim(Callee::Variable(at), Arguments::new())).collect();
        let general = values.verbatim(callee, variables);
        let opened = OPENED + values.effort as usize + self.round.number / 2;
        let mut body = Body { args, ..Body::default() };
        for part in values.parts(general)? {
            let part = self.write(part, opened, &mut body)?;
            self.round.grammar.link(symbol, part);
        }
        Ok(body)
    }

    /// Links `symbol` to the approximation of a call with settled arguments, in place of its body.
    pub(super) fn write_cut(&mut self, call: ValueId, symbol: Symbol) -> Result<Body, Stop> {
        let (callee, args) = self.shared.values.term(call).clone();
        let mut body = Body::default();
        let approximates = self.shared.approximates;
        let value = self.applied(callee, args, &mut body)?;
        self.shared.approximates = approximates;
        let known = self.round.grammar.add(Production::Known(self.language(value)));
        self.round.grammar.link(symbol, known);
        Ok(Body { cut: true, ..Body::default() })
    }

    /// The value of a term, with approximations for the recursive calls in it.
    fn settle(&mut self, term: ValueId, body: &mut Body) -> Result<ValueId, Stop> {
        if self.shared.values.traits(term).settled {
            return Ok(term);
        }
        if let Some(&known) = body.settled.get(&term) {
            return Ok(known);
        }
        let (callee, args) = self.split(term);
        let args = self.settle_all(&args, body)?;
        let value = self.applied(callee, args, body)?;
        body.settled.insert(term, value);
        Ok(value)
    }

    fn settle_all(&mut self, terms: &[ValueId], body: &mut Body) -> Result<Arguments, Stop> {
        terms.iter().map(|&term| deep(|| self.settle(term, body))).collect()
    }

    /// The value of a function on settled arguments.
    fn applied(&mut self, callee: Callee, mut args: Arguments, body: &mut Body) -> Result<ValueId, Stop> {
        let prefix = self.prefix(callee);
        let owner = self.owner(callee);
        if owner != Owner::None && args.len() < prefix {
            // A function on functions has no summary.
            body.cut = true;
            return Ok(Values::LEAST);
        }
        let values = &mut *self.shared.values;
        for arg in args.iter_mut().take(prefix) {
            *arg = values.normalized(*arg)?;
        }
        if owner != Owner::None {
            let key = (callee, Arguments::from_slice(&args[..prefix]));
            let summary = self.shared.approximation(&key)?;
            self.shared.approximates |= owner == Owner::This && self.first_merge.is_none();
            body.keys.extend((owner == Owner::This).then_some(key));
            return self.shared.values.make(Callee::Known(summary), args[prefix..].into());
        }
        let start = values.budget.steps();
        let value = match callee {
            Callee::Variable(at) => values.apply(body.args[at], &args)?,
            Callee::Rule(rule) | Callee::Again(rule) => values.make(Callee::Rule(rule), args)?,
            _ => return values.make(callee, args),
        };
        // Half of the steps of another recursion are given back, so that it does not starve this one.
        if prefix > 0
            && matches!(callee, Callee::Rule(rule) | Callee::Again(rule) if values.outline.leads_to_recursion(rule))
        {
            self.shared.last_step = self.shared.last_step.saturating_add((values.budget.steps() - start) / 2);
        }
        Ok(value)
    }

    fn language(&self, tree: ValueId) -> NodeId {
        self.shared.values.language(tree).expect("a settled function on trees is known")
    }

    /// The symbol for a tree.
    fn write(&mut self, tree: ValueId, opened: usize, body: &mut Body) -> Result<Symbol, Stop> {
        if let Some(&symbol) = body.symbols.get(&tree) {
            return Ok(symbol);
        }
        self.shared.values.budget.spend(4)?;
        let symbol = self.round.grammar.add(Production::Union(Vec::new()));
        body.symbols.insert(tree, symbol);
        let production = if self.is_open(tree) {
            deep(|| self.write_open(tree, opened, body))?
        } else {
            self.settle(tree, body).map(|value| Production::Known(self.language(value)))?
        };
        self.round.grammar.0[symbol] = production;
        Ok(symbol)
    }

    fn write_all(&mut self, trees: &[ValueId], opened: usize, body: &mut Body) -> Result<Vec<Symbol>, Stop> {
        trees.iter().map(|&tree| self.write(tree, opened, body)).collect()
    }

    fn write_open(&mut self, tree: ValueId, opened: usize, body: &mut Body) -> Result<Production, Stop> {
        let (callee, args) = self.split(tree);
        let prefix = self.prefix(callee);
        let owner = self.owner(callee);
        let has_open_prefix = args[..prefix].iter().any(|&arg| self.is_open(arg));
        let values = &mut *self.shared.values;
        match callee {
            Callee::Choice => return self.write_all(&args, opened, body).map(Production::Union),
            Callee::Join => return self.write_all(&args, opened, body).map(Production::Concat),
            Callee::Variable(at) if values.language(body.args[at]).is_none() => {
                let applied = values.apply(body.args[at], &args)?;
                return self.write_all(&[applied], opened, body).map(Production::Union);
            }
            Callee::Rule(rule) if has_open_prefix && !values.outline.components.cyclic[rule] => {
                let inlined = values.instantiate(rule, &args)?;
                return self.write_all(&[inlined], opened, body).map(Production::Union);
            }
            _ => {}
        }
        let mut ways = Vec::new();
        if owner == Owner::This {
            let settled = self.settle_all(&args, body)?;
            let call = self.shared.values.verbatim(callee, settled);
            let call = self.shared.values.normalized(call)?;
            let symbol = self.round.grammar.add(Production::Union(Vec::new()));
            body.calls.push(Call { call, terms: args.clone(), symbol });
            ways.push(symbol);
        }
        if owner != Owner::This || args[prefix..].iter().any(|&arg| self.is_open(arg)) {
            let settled = self.settle_all(&args[..prefix], body)?;
            let summary = self.applied(callee, settled, body)?;
            ways.push(self.write_summary(self.language(summary), &args[prefix..], opened, body)?);
        }
        if has_open_prefix && !self.shared.is_late() {
            let (Callee::Rule(rule) | Callee::Again(rule)) = callee else { unreachable!("only rules take functions") };
            let settled = self.settle_all(&args[..prefix], body)?;
            let sorts = self.params(Callee::Again(rule));
            // Before the opening, so that these are written with all the depth that is left.
            for at in self.shared.used(callee, &settled)? {
                if at < prefix && self.is_open(args[at]) {
                    let least = vec![Values::LEAST; self.shared.values.outline.sorting.arity(sorts[at])];
                    let applied = self.shared.values.apply(args[at], &least)?;
                    ways.push(self.write(applied, opened, body)?);
                }
            }
            if let Some(opened) = opened.checked_sub(1) {
                let inlined = self.shared.values.instantiate(rule, &args)?;
                ways.push(self.write(inlined, opened, body)?);
            }
        }
        Ok(Production::Union(ways))
    }

    /// The symbol for a summary with trees in its holes. A tree that it does not use is not looked at.
    fn write_summary(
        &mut self,
        summary: NodeId,
        trees: &[ValueId],
        opened: usize,
        body: &mut Body,
    ) -> Result<Symbol, Stop> {
        let mut holes = vec![None; trees.len()];
        for hole in self.shared.values.dag.used_holes(summary) {
            holes[hole] = Some(self.write(trees[hole], opened, body)?);
        }
        let values = &mut *self.shared.values;
        self.round.grammar.embed(summary, &holes, &mut values.dag, values.budget)
    }
}
