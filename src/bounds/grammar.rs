//! The closure of a context-free grammar whose nonterminals all have a word, in linear time (Courcelle, 1991).
//!
//! If a component can reach two copies of itself side by side, it can put its letters in any order, and its closure is
//! their star. Otherwise its derivations are a spine with letters on both sides, and its closure is `L* (exits) R*`.

use num_bigint::BigUint;

use crate::regular::{Dag, NodeId};
use crate::support::{Components, id};
use crate::{Budget, Stop};

id! {
    /// A nonterminal of a [`Grammar`].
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

#[derive(Default)]
pub(super) struct Grammar(pub(super) Vec<Production>);

impl Grammar {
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
        let (mut left, mut exits, mut right, mut branches) = (Vec::new(), vec![Dag::EPSILON], Vec::new(), false);
        for production in group.iter().map(|&symbol| &self.0[Symbol(symbol)]) {
            let symbols = production.symbols();
            let outside = |symbols: &'_ [Symbol]| {
                symbols.iter().filter(|symbol| !inside(symbol)).map(|&symbol| closures[symbol]).collect::<Vec<_>>()
            };
            match production {
                Production::Concat(_) => {
                    let (before, after) = symbols.split_at(symbols.iter().position(inside).unwrap_or(0));
                    branches |= after[1..].iter().any(inside);
                    left.extend(outside(before));
                    right.extend(outside(after));
                }
                _ => {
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
