//! A scheme as it was written: names and places, before any check. Readers and the builder both make one.

use std::borrow::Cow;

use crate::base::error::Span;
use crate::base::support::id;

id! {
    /// An expression of a [`Draft`].
    ExprId
}

#[derive(Clone, Debug)]
pub(crate) struct Name<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Expr<'a> {
    Nonterminal(Cow<'a, str>),
    /// A parameter where one of that name is bound, and otherwise a letter.
    Lowercase(Cow<'a, str>),
    Parameter(Cow<'a, str>),
    Letter(Cow<'a, str>),
    /// `()`, the leaf that is no letter.
    SilentLeaf,
    Apply(ExprId, Vec<ExprId>),
    Choice(Vec<ExprId>),
    Function(Vec<Name<'a>>, ExprId),
    Number(usize),
    /// The scrutinee, then one branch for each number.
    Case(Vec<ExprId>),
    Pair(ExprId, ExprId),
    /// A pair, a function that takes its two parts, and any further arguments of that function.
    Unpair(Vec<ExprId>),
}

#[derive(Clone, Debug)]
pub(crate) struct Clause<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) params: Vec<Name<'a>>,
    pub(crate) body: ExprId,
}

/// A terminal of an InfSat file.
#[derive(Clone, Debug)]
pub(crate) struct Declaration<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) rank: usize,
    /// Whether a tree goes on with one child instead of all.
    pub(crate) takes_one: bool,
    pub(crate) counted: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Draft<'a> {
    pub(crate) exprs: Vec<(Expr<'a>, Span)>,
    pub(crate) clauses: Vec<Clause<'a>>,
    /// If present, these are the only terminals.
    pub(crate) declarations: Option<Vec<Declaration<'a>>>,
    /// The terminals that mean choice. By default that is `br`, if it is binary.
    pub(crate) choices: Option<Vec<String>>,
}

impl<'a> Draft<'a> {
    pub(crate) fn add(&mut self, expr: Expr<'a>, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId::new(self.exprs.len() - 1)
    }
}
