//! Resolves the names of a [`Draft`] and lifts its anonymous functions to rules of their own.
//!
//! So `F x -> G (_fun y -> node x y)` becomes `F x -> G (H x)` with the new rule `H x y -> node x y`.
//!
//! An anonymous function takes the parameters that it captures first. Each use of `_case`, a pair or a nested choice
//! becomes a call of a fresh [`Primitive`], whose rule is written once its sort is known.

use std::sync::Arc;

use super::{Args, Draft, Expr, ExprId, Name, RuleId, TermId};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map, OrderedMap, closest, deep};

/// No sort may have more parameters than this.
pub(super) const MAX_ARITY: usize = 4096;
/// The anonymous functions may capture this many parameters in all.
const MAX_CAPTURES: usize = 1 << 19;

#[derive(Clone, Copy, Debug)]
pub(super) enum Symbol {
    Param(usize),
    /// A parameter of an enclosing rule, by its place among the captured ones.
    Captured(usize),
    Call(RuleId),
    Terminal(usize),
    SilentLeaf,
}

#[derive(Debug)]
pub(super) struct Use {
    pub(super) symbol: Symbol,
    pub(super) args: Args,
    pub(super) span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Primitive {
    Choice(usize),
    Number(usize),
    Case(usize),
    Pair,
    Unpair,
}

/// One alternative of a rule. Its uses are stored children first, the root last.
#[derive(Debug)]
pub(super) struct Alternative {
    pub(super) captured: usize,
    pub(super) params: usize,
    pub(super) uses: Vec<Use>,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Definition {
    pub(super) name: Arc<str>,
    pub(super) span: Span,
    pub(super) primitive: Option<Primitive>,
    pub(super) alternatives: Vec<Alternative>,
}

pub(super) struct Resolved<'a> {
    pub(super) definitions: Vec<Definition>,
    /// Each terminal, with the place where it is first used or declared.
    pub(super) terminals: OrderedMap<&'a str, Span>,
    draft: &'a Draft<'a>,
    pub(super) nonterminals: Interner<&'a str>,
    scopes: Vec<Scope<'a>>,
    /// For each name, its bindings in the open scopes: the scope and the parameter, innermost last.
    bindings: Map<&'a str, Vec<(usize, usize)>>,
    captures: usize,
    budget: &'a Budget,
}

#[derive(Default)]
struct Scope<'a> {
    captured: Interner<&'a str>,
    uses: Vec<Use>,
}

impl<'a> Resolved<'a> {
    pub(super) fn new(draft: &'a Draft<'a>, budget: &'a Budget) -> Result<Self, Fault> {
        let declared = draft.declarations.iter().flatten();
        let mut this = Self {
            definitions: Vec::new(),
            terminals: declared.map(|terminal| (&*terminal.name.text, terminal.name.span)).collect(),
            draft,
            nonterminals: Interner::default(),
            scopes: Vec::new(),
            bindings: Map::default(),
            captures: 0,
            budget,
        };
        for clause in &draft.clauses {
            budget.spend(1)?;
            if this.nonterminals.insert(&clause.name.text) {
                this.define(&clause.name.text, clause.name.span, None);
            }
        }
        for clause in &draft.clauses {
            let rule = RuleId::new(this.nonterminals.insert_full(&clause.name.text).0);
            let bodies = match &draft.exprs[clause.body].0 {
                Expr::Choice(bodies) => &bodies[..],
                _ => std::slice::from_ref(&clause.body),
            };
            for &body in bodies {
                this.alternative(rule, &clause.params, body, clause.name.span)?;
            }
        }
        Ok(this)
    }

    fn define(&mut self, name: &str, span: Span, primitive: Option<Primitive>) -> RuleId {
        self.definitions.push(Definition { name: name.into(), span, primitive, alternatives: Vec::new() });
        RuleId::new(self.definitions.len() - 1)
    }

    /// Adds an alternative to a rule, and returns the names that it captures.
    fn alternative(
        &mut self,
        rule: RuleId,
        params: &'a [Name<'a>],
        body: ExprId,
        span: Span,
    ) -> Result<Interner<&'a str>, Fault> {
        let depth = self.scopes.len();
        for (index, param) in params.iter().enumerate() {
            let bindings = self.bindings.entry(&param.text).or_default();
            if let Some(&(_, first)) = bindings.last().filter(|binding| binding.0 == depth) {
                let message = format!("the parameter `{}` is repeated", param.text);
                let fault = Fault::new(param.span, message, "give each parameter a name of its own");
                return Err(fault.with_related(params[first].span, "first named here"));
            }
            bindings.push((depth, index));
        }
        self.scopes.push(Scope::default());
        self.expression(body)?;
        let Scope { captured, uses } = self.scopes.pop().unwrap_or_default();
        for param in params {
            self.bindings.entry(&param.text).or_default().pop();
        }
        let alternative = Alternative { captured: captured.len(), params: params.len(), uses, span };
        self.definitions[rule].alternatives.push(alternative);
        Ok(captured)
    }

    fn push(&mut self, symbol: Symbol, args: Args, span: Span) -> TermId {
        let uses = &mut self.scopes.last_mut().expect("an expression lies in a rule").uses;
        uses.push(Use { symbol, args, span });
        TermId::new(uses.len() - 1)
    }

    /// The parameter of that name as the innermost scope sees it.
    fn parameter(&mut self, name: &'a str) -> Option<Symbol> {
        let &(depth, index) = self.bindings.get(name)?.last()?;
        let innermost = self.scopes.len() - 1;
        Some(if depth == innermost {
            Symbol::Param(index)
        } else {
            Symbol::Captured(self.scopes[innermost].captured.insert_full(name).0)
        })
    }

    fn terminal(&mut self, name: &'a str, span: Span) -> Result<Symbol, Fault> {
        if self.draft.declarations.is_some() && !self.terminals.contains_key(name) {
            let bound = self.bindings.iter().filter(|(_, open)| !open.is_empty()).map(|(name, _)| *name);
            let help = match closest(name, self.terminals.keys().copied().chain(bound)) {
                Some(other) => format!("did you mean `{other}`?"),
                None => format!("declare it between `Terminals.` and `End.`, as in `{name} -> 1.`"),
            };
            return Err(Fault::new(span, format!("`{name}` is neither a parameter nor a declared terminal"), help));
        }
        let entry = self.terminals.entry(name);
        let index = entry.index();
        entry.or_insert(span);
        Ok(Symbol::Terminal(index))
    }

    fn nonterminal(&self, name: &str, span: Span) -> Result<Symbol, Fault> {
        self.nonterminals.get_index_of(name).map(|index| Symbol::Call(RuleId::new(index))).ok_or_else(|| {
            let help = match closest(name, self.nonterminals.iter().copied()) {
                Some(other) => format!("did you mean `{other}`?"),
                None => format!("give it a rule, or write \"{name}\" in quotes if it is a letter"),
            };
            Fault::new(span, format!("the nonterminal `{name}` has no rule"), help)
        })
    }

    fn all(&mut self, exprs: &[ExprId]) -> Result<Args, Fault> {
        exprs.iter().map(|&expr| deep(|| self.expression(expr))).collect()
    }

    fn primitive(
        &mut self,
        name: &str,
        primitive: Primitive,
        parts: &[ExprId],
        span: Span,
    ) -> Result<(Symbol, Args), Fault> {
        Ok((Symbol::Call(self.define(name, span, Some(primitive))), self.all(parts)?))
    }

    fn expression(&mut self, mut expr: ExprId) -> Result<TermId, Fault> {
        self.budget.spend(1)?;
        let draft = self.draft;
        let mut layers = Vec::new();
        while let Expr::Apply(function, args) = &draft.exprs[expr].0 {
            layers.push(args);
            expr = *function;
        }
        let span = draft.exprs[expr].1;
        let (symbol, mut args) = match &draft.exprs[expr].0 {
            Expr::Apply(..) => unreachable!("applications were peeled off"),
            Expr::Nonterminal(name) => (self.nonterminal(name, span)?, Args::new()),
            Expr::Lowercase(name) => (self.parameter(name).map_or_else(|| self.terminal(name, span), Ok)?, Args::new()),
            Expr::Parameter(name) => {
                let unbound = || Fault::new(span, format!("`{name}` is not a parameter of its rule"), "list it there");
                (self.parameter(name).ok_or_else(unbound)?, Args::new())
            }
            Expr::Letter(name) => (self.terminal(name, span)?, Args::new()),
            Expr::SilentLeaf => (Symbol::SilentLeaf, Args::new()),
            Expr::Choice(parts) => self.primitive("Choice", Primitive::Choice(parts.len()), parts, span)?,
            Expr::Number(value) => self.primitive(&format!("Number{value}"), Primitive::Number(*value), &[], span)?,
            Expr::Case(parts) => self.primitive("Case", Primitive::Case(parts.len() - 1), parts, span)?,
            Expr::Pair(first, second) => self.primitive("Pair", Primitive::Pair, &[*first, *second], span)?,
            Expr::Unpair(parts) => self.primitive("Unpair", Primitive::Unpair, parts, span)?,
            Expr::Function(params, body) => {
                let rule = self.define("Fun", span, None);
                let captured = deep(|| self.alternative(rule, params, *body, span))?;
                self.captures += captured.len();
                if self.captures > MAX_CAPTURES {
                    let message = format!("anonymous functions capture more than {MAX_CAPTURES} parameters in all");
                    return Err(Fault::new(span, message, "nest them less deeply"));
                }
                let symbols: Vec<Symbol> = captured.into_iter().filter_map(|name| self.parameter(name)).collect();
                (Symbol::Call(rule), symbols.into_iter().map(|symbol| self.push(symbol, Args::new(), span)).collect())
            }
        };
        for layer in layers.into_iter().rev() {
            args.extend(self.all(layer)?);
        }
        Ok(self.push(symbol, args, span))
    }
}
