//! Assembles a scheme from a program instead of a text.

use super::{Clause, Draft, Expr, ExprId, Name, Scheme};
use crate::base::budget::Budget;
use crate::base::error::{Error, Span};

/// A term made by a [`SchemeBuilder`]. It means nothing to any other builder.
#[derive(Clone, Copy, Debug)]
pub struct Subterm(ExprId);

/// Builds a [`Scheme`] rule by rule. The first rule gives the start, and sorts are inferred at the end.
///
/// ```
/// // S -> F e.   F x -> x | F (b x).
/// let mut builder = higman::SchemeBuilder::default();
/// let (f, b, e, x) = (builder.nonterminal("F"), builder.letter("b"), builder.letter("e"), builder.parameter("x"));
/// let start = builder.apply(f, &[e]);
/// let longer = builder.apply(b, &[x]);
/// let again = builder.apply(f, &[longer]);
/// builder.rule("S", &[], start).rule("F", &["x"], x).rule("F", &["x"], again);
/// assert_eq!(builder.build()?.order(), 1);
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SchemeBuilder {
    draft: Draft<'static>,
    /// For each term, its size when written out.
    sizes: Vec<u64>,
}

/// A builder refuses rules that hold more terms than this when shared ones are written out.
const MAX_TERMS: u64 = 1 << 25;

impl SchemeBuilder {
    fn add(&mut self, expr: Expr<'static>, parts: &[Subterm]) -> Subterm {
        let size = parts.iter().fold(1u64, |sum, &part| sum.saturating_add(self.size(part.0)));
        self.sizes.push(size);
        Subterm(self.draft.add(expr, Span::default()))
    }

    /// A term of another builder counts as endless, so that it is refused.
    fn size(&self, term: ExprId) -> u64 {
        self.sizes.get(term.index()).copied().unwrap_or(u64::MAX)
    }

    /// A nonterminal. It needs a rule by the time of [`build`](Self::build).
    pub fn nonterminal(&mut self, name: &str) -> Subterm {
        self.add(Expr::Nonterminal(name.to_owned().into()), &[])
    }

    /// A terminal. No name is special here, not even `br`.
    pub fn letter(&mut self, name: &str) -> Subterm {
        self.add(Expr::Letter(name.to_owned().into()), &[])
    }

    /// A parameter of the rule in which the term is used.
    pub fn parameter(&mut self, name: &str) -> Subterm {
        self.add(Expr::Parameter(name.to_owned().into()), &[])
    }

    /// A term applied to arguments.
    pub fn apply(&mut self, function: Subterm, args: &[Subterm]) -> Subterm {
        self.add(Expr::Apply(function.0, args.iter().map(|arg| arg.0).collect()), &[&[function], args].concat())
    }

    /// Any one of some terms of the same sort.
    pub fn choice(&mut self, alternatives: &[Subterm]) -> Subterm {
        self.add(Expr::Choice(alternatives.iter().map(|part| part.0).collect()), alternatives)
    }

    /// Adds a rule. Several rules for one nonterminal are a choice.
    pub fn rule(&mut self, nonterminal: &str, parameters: &[&str], body: Subterm) -> &mut Self {
        let name = |text: &str| Name { text: text.to_owned().into(), span: Span::default() };
        let params = parameters.iter().map(|text| name(text)).collect();
        self.draft.clauses.push(Clause { name: name(nonterminal), params, body: body.0 });
        self
    }

    /// Checks names and sorts.
    pub fn build(self) -> Result<Scheme, Error> {
        self.build_within(&Budget::default())
    }

    pub(crate) fn build_within(mut self, budget: &Budget) -> Result<Scheme, Error> {
        if self.draft.clauses.iter().fold(0u64, |sum, clause| sum.saturating_add(self.size(clause.body))) > MAX_TERMS {
            return Err(Error::Invalid("the rules are too large, or use a term of another builder".to_owned()));
        }
        self.draft.choices = Some(Vec::new());
        let budget = budget.for_reading();
        let outcome = self.draft.elaborate(&budget);
        budget.check()?;
        outcome.map(|(scheme, _)| scheme).map_err(|fault| Error::Invalid(format!("{}; {}", fault.message, fault.help)))
    }
}
