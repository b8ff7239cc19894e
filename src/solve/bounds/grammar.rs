//! The closure of a context-free grammar whose nonterminals all have a word, in linear time (Courcelle, 1991).
//!
//! `S -> a S b | c` has the closure `a* c? b*`. `S -> S S | a S b | c` has `(a|b|c)*`.
//!
//! If a component can reach two copies of itself side by side, it can put its letters in any order, and its closure is
//! their star. Otherwise its derivations are a spine with letters on both sides, and its closure is `L* (exits) R*`.

use num_bigint::BigUint;

use crate::base::budget::{Budget, Stop};
use crate::base::support::{Components, Map, id};
use crate::languages::regular::{Dag, Node, NodeId};
use crate::languages::scheme::{Head, Scheme};

id! {
    /// A nonterminal of some [`Equations`].
    Symbol
}

#[derive(Clone, Debug)]
pub(super) enum Production {
    Known(NodeId),
    Concat(Vec<Symbol>),
    Union(Vec<Symbol>),
    Star(Vec<Symbol>),
    /// The count is at least two.
    Repeat(Symbol, BigUint),
}

impl Production {
    fn symbols(&self) -> &[Symbol] {
        match self {
            Self::Known(_) => &[],
            Self::Concat(symbols) | Self::Union(symbols) | Self::Star(symbols) => symbols,
            Self::Repeat(symbol, _) => std::slice::from_ref(symbol),
        }
    }
}

/// A grammar with one production for each nonterminal.
#[derive(Default)]
pub(super) struct Equations(pub(super) Vec<Production>);

impl Equations {
    /// The letters in preorder of a scheme without parameters. Symbol i is rule i.
    pub(super) fn of_grammar(scheme: &Scheme, dag: &mut Dag) -> Self {
        let mut equations = Self(vec![Production::Union(Vec::new()); scheme.rules.len()]);
        for (index, rule) in scheme.rules.iter().enumerate() {
            let mut symbols: Vec<Symbol> = Vec::new();
            for term in &rule.terms {
                let head_letter = term.letter().map(|letter| equations.add(Production::Known(dag.optional(letter))));
                let parts: Vec<Symbol> =
                    head_letter.into_iter().chain(term.args.iter().map(|&arg| symbols[arg])).collect();
                symbols.push(match (term.head, &parts[..]) {
                    (Head::Call(callee), _) => Symbol(callee.0),
                    (_, &[only]) => only,
                    (Head::Choice, _) => equations.add(Production::Union(parts)),
                    _ => equations.add(Production::Concat(parts)),
                });
            }
            equations.link(Symbol::new(index), symbols[rule.root()]);
        }
        equations
    }

    pub(super) fn add(&mut self, production: Production) -> Symbol {
        self.0.push(production);
        Symbol::new(self.0.len() - 1)
    }

    /// Gives a union one more alternative.
    pub(super) fn link(&mut self, from: Symbol, to: Symbol) {
        if let Production::Union(alternatives) = &mut self.0[from] {
            alternatives.push(to);
        }
    }

    /// Copies a summary into the grammar, with a symbol for each hole that it uses.
    pub(super) fn embed(
        &mut self,
        summary: NodeId,
        holes: &[Option<Symbol>],
        dag: &mut Dag,
        budget: &Budget,
    ) -> Result<Symbol, Stop> {
        let mut done: Map<NodeId, Symbol> = Map::default();
        for id in dag.below_where(summary, |id| dag.has_hole(id)) {
            budget.spend(2)?;
            let node = dag.node(id).clone();
            let mut parts = Vec::new();
            if dag.has_hole(id) {
                parts.extend(node.children().iter().map(|child| done[child]));
                for &letter in node.letters() {
                    let hole = Dag::hole_index(letter).and_then(|hole| holes[hole]);
                    parts.push(hole.unwrap_or_else(|| self.add(Production::Known(dag.optional(letter)))));
                }
            }
            let symbol = match node {
                _ if !dag.has_hole(id) => self.add(Production::Known(id)),
                Node::Optional(_) => parts[0],
                Node::Star(_) => self.add(Production::Star(parts)),
                Node::Concat(_) => self.add(Production::Concat(parts)),
                Node::Union(_) => self.add(Production::Union(parts)),
                Node::Repeat(_, count) => self.add(Production::Repeat(parts[0], count)),
            };
            done.insert(id, symbol);
        }
        Ok(done[&summary])
    }

    /// Empties each symbol that the roots do not lead to, so that no work is spent on it.
    pub(super) fn keep_only(&mut self, mut roots: Vec<Symbol>) {
        let mut all = vec![Production::Known(Dag::EPSILON); self.0.len()];
        while let Some(symbol) = roots.pop() {
            let production = std::mem::replace(&mut self.0[symbol], Production::Known(Dag::EPSILON));
            if !matches!(production, Production::Known(Dag::EPSILON)) {
                roots.extend(production.symbols());
                all[symbol] = production;
            }
        }
        self.0 = all;
    }

    /// The closure of each symbol. An empty union counts as `{ε}`.
    pub(super) fn closures(&self, dag: &mut Dag, budget: &Budget) -> Result<Vec<NodeId>, Stop> {
        let components =
            Components::new(self.0.len(), |symbol| self.0[symbol].symbols().iter().map(|symbol| symbol.index()));
        let mut closures = vec![Dag::EPSILON; self.0.len()];
        for group in components.groups() {
            let first = Symbol(group[0]);
            budget.spend(2 * group.len())?;
            dag.charge(budget)?;
            let parts = self.0[first].symbols().iter().map(|&symbol| closures[symbol]);
            let closure = match &self.0[first] {
                _ if components.cyclic[first] => self.recursive(group, &components, &closures, dag),
                Production::Known(known) => *known,
                Production::Union(only) if only.len() == 1 => closures[only[0]],
                Production::Concat(_) => dag.concat(parts),
                Production::Union(_) => dag.union(parts.chain([Dag::EPSILON])),
                Production::Star(_) => dag.star_of(parts),
                Production::Repeat(symbol, count) => dag.repeat(closures[*symbol], count.clone()),
            };
            group.iter().for_each(|&symbol| closures[Symbol(symbol)] = closure);
        }
        Ok(closures)
    }

    fn recursive(&self, group: &[u32], components: &Components, closures: &[NodeId], dag: &mut Dag) -> NodeId {
        let inside = |symbol: &Symbol| components.of[*symbol] == components.of[Symbol(group[0])];
        let mut left = Vec::new();
        let mut exits = vec![Dag::EPSILON];
        let mut right = Vec::new();
        let mut branches = false;
        for production in group.iter().map(|&symbol| &self.0[Symbol(symbol)]) {
            let symbols = production.symbols();
            let outside = |symbols: &'_ [Symbol]| {
                symbols.iter().filter(|symbol| !inside(symbol)).map(|&symbol| closures[symbol]).collect::<Vec<_>>()
            };
            match production {
                Production::Concat(_) => {
                    let (before, after) = symbols.split_at(symbols.iter().position(inside).unwrap_or(0));
                    // Two symbols of the component stand side by side.
                    branches |= after[1..].iter().any(inside);
                    left.extend(outside(before));
                    right.extend(outside(after));
                }
                _ => {
                    // A star or a repeat of a symbol of the component copies it too.
                    branches |= !matches!(production, Production::Union(_));
                    exits.extend(outside(symbols));
                }
            }
        }
        if branches {
            return dag.star_of([left, exits, right].concat());
        }
        let parts = [dag.star_of(left), dag.union(exits), dag.star_of(right)];
        dag.concat(parts)
    }
}
