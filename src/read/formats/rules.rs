//! Tokens, terms and rules, as `.hrs` files, `.inf` files and transducers share them.

use std::borrow::Cow;

use super::scanner::{Comments, Scanner, is_word};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::deep;
use crate::languages::scheme::{Clause, Draft, Expr, ExprId, Name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Hrs,
    Inf,
}

impl Dialect {
    fn comments(self) -> &'static Comments {
        match self {
            Self::Hrs => &Comments { lines: &["//"], blocks: &[("/*", "*/")] },
            Self::Inf => &Comments { lines: &[], blocks: &[("(*", "*)")] },
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    Uppercase(&'a str),
    Lowercase(&'a str),
    Quoted(Cow<'a, str>),
    Number(usize),
    /// A marker such as `%BEGING`, without the percent sign.
    Section(&'a str),
    Function,
    Case,
    Unpair,
    Arrow,
    Mark(char),
    End,
}

pub(crate) struct Parser<'a> {
    scanner: Scanner<'a>,
    dialect: Dialect,
    pub(crate) token: Token<'a>,
    pub(crate) span: Span,
    /// The place of the token before.
    previous: Span,
    pub(crate) draft: Draft<'a>,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(text: &'a str, dialect: Dialect, budget: &'a Budget) -> Result<Self, Fault> {
        Self::starting_at(text, 0, dialect, budget)
    }

    pub(super) fn starting_at(
        text: &'a str,
        offset: usize,
        dialect: Dialect,
        budget: &'a Budget,
    ) -> Result<Self, Fault> {
        let span = Span::default();
        let draft = Draft::default();
        let mut scanner = Scanner::within(text, budget);
        scanner.at = offset;
        let mut parser = Self { scanner, dialect, token: Token::End, span, previous: span, draft };
        parser.advance().map(|_| parser)
    }

    /// Moves on, and returns the token that was current.
    pub(crate) fn advance(&mut self) -> Result<Token<'a>, Fault> {
        let scanner = &mut self.scanner;
        scanner.skip(self.dialect.comments())?;
        let start = scanner.at;
        let token = match scanner.peek() {
            None => Token::End,
            Some(c) if c.is_ascii_digit() => {
                Token::Number(scanner.take_while(|c| c.is_ascii_digit()).parse().unwrap_or(usize::MAX))
            }
            Some(c) if c.is_uppercase() => Token::Uppercase(scanner.take_while(is_word)),
            Some(c) if c.is_alphabetic() || c == '_' => match (scanner.take_while(is_word), self.dialect) {
                ("_fun", _) | ("fun", Dialect::Inf) => Token::Function,
                ("_case", _) => Token::Case,
                ("_dcons", _) => Token::Unpair,
                (name, _) => Token::Lowercase(name),
            },
            Some('%') if scanner.eat("%") => Token::Section(scanner.take_while(is_word)),
            Some(_) if scanner.eat_any(&["->", "=", "→"]) => Token::Arrow,
            Some(c) => scanner.letter()?.map(Token::Quoted).unwrap_or_else(|| {
                scanner.advance();
                Token::Mark(c)
            }),
        };
        let span = if token == Token::End { scanner.here() } else { scanner.since(start) };
        self.previous = std::mem::replace(&mut self.span, span);
        Ok(std::mem::replace(&mut self.token, token))
    }

    /// Whether a full stop follows the current token.
    pub(super) fn stop_follows(&self) -> bool {
        let mut ahead = self.scanner.clone();
        ahead.skip(self.dialect.comments()).is_ok() && ahead.eat(".")
    }

    pub(crate) fn eat(&mut self, token: &Token<'_>) -> Result<bool, Fault> {
        if self.token == *token { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(crate) fn expected(&self, wanted: &str, help: &str) -> Fault {
        let mut at_token = self.scanner.clone();
        at_token.at = self.span.start as usize;
        match self.token {
            Token::Mark(_) => at_token.expected(wanted, help),
            Token::End => self.scanner.expected(wanted, help),
            _ => {
                let found: String =
                    at_token.rest()[..(self.span.end - self.span.start) as usize].chars().take(40).collect();
                Fault::new(self.span, format!("expected {wanted}, found `{found}`"), help)
            }
        }
    }

    pub(crate) fn expect(&mut self, token: &Token<'_>, wanted: &str, help: &str) -> Result<(), Fault> {
        if self.eat(token)? { Ok(()) } else { Err(self.expected(wanted, help)) }
    }

    /// A lower-case name, if one comes next.
    pub(crate) fn lowercase_name(&mut self) -> Result<Option<Name<'a>>, Fault> {
        let (Token::Lowercase(text), span) = (self.token.clone(), self.span) else { return Ok(None) };
        self.advance().map(|_| Some(Name { text: text.into(), span }))
    }

    /// Parameters and the arrow after them.
    fn parameters(&mut self) -> Result<Vec<Name<'a>>, Fault> {
        let mut params = Vec::new();
        while let Some(name) = self.lowercase_name()? {
            params.push(name);
        }
        self.expect(
            &Token::Arrow,
            "a parameter or `->`",
            "a rule reads `F x y -> body.`, with parameters in lower case",
        )?;
        Ok(params)
    }

    pub(super) fn rule(&mut self) -> Result<(), Fault> {
        let Token::Uppercase(text) = self.token else {
            return Err(self.expected("a rule", "a rule starts with a nonterminal, whose name begins with a capital"));
        };
        let name = Name { text: text.into(), span: self.span };
        self.advance()?;
        let params = self.parameters()?;
        let body = self.term()?;
        self.full_stop()?;
        self.draft.clauses.push(Clause { name, params, body });
        Ok(())
    }

    pub(crate) fn full_stop(&mut self) -> Result<(), Fault> {
        let help = match self.token {
            Token::Arrow => "a new rule seems to start on this line; end the one before it with a full stop",
            Token::Mark(')') => "this bracket closes nothing; remove it",
            _ => "every rule ends with a full stop",
        };
        self.expect(&Token::Mark('.'), "`.`", help)
    }

    pub(crate) fn term(&mut self) -> Result<ExprId, Fault> {
        let span = self.span;
        let mut alternatives = vec![self.application()?];
        while self.eat(&Token::Mark('|'))? {
            alternatives.push(self.application()?);
        }
        Ok(if let [only] = alternatives[..] { only } else { self.draft.add(Expr::Choice(alternatives), span) })
    }

    fn nested_term(&mut self) -> Result<ExprId, Fault> {
        self.scanner.enter(self.previous)?;
        let term = deep(|| self.term());
        self.scanner.leave();
        term
    }

    fn application(&mut self) -> Result<ExprId, Fault> {
        let span = self.span;
        let expr = if self.eat(&Token::Function)? {
            Expr::Function(self.parameters()?, self.nested_term()?)
        } else if self.eat(&Token::Case)? {
            let help = "write `_case n t t1 … tn`, with n branches";
            let Token::Number(branches) = self.token else { return Err(self.expected("the number of branches", help)) };
            self.advance()?;
            let parts = self.atoms()?;
            if parts.len() - 1 != branches {
                return Err(Fault::new(
                    span,
                    format!("this `_case` announces {branches} branches and has {}", parts.len() - 1),
                    help,
                ));
            }
            Expr::Case(parts)
        } else if self.eat(&Token::Unpair)? {
            Expr::Unpair(self.atoms()?)
        } else {
            let mut atoms = self.atoms()?;
            match atoms.remove(0) {
                only if atoms.is_empty() => return Ok(only),
                function => Expr::Apply(function, atoms),
            }
        };
        Ok(self.draft.add(expr, span))
    }

    /// One or more names and bracketed terms.
    fn atoms(&mut self) -> Result<Vec<ExprId>, Fault> {
        let mut atoms = Vec::new();
        loop {
            let span = self.span;
            let expr = match &self.token {
                Token::Uppercase(name) => Expr::Nonterminal((*name).into()),
                Token::Lowercase(name) => Expr::Lowercase((*name).into()),
                Token::Quoted(name) => Expr::Letter(name.clone()),
                Token::Number(value) => Expr::Number(*value),
                Token::Mark('(') => {
                    atoms.push(self.bracketed()?);
                    continue;
                }
                Token::Function | Token::Case | Token::Unpair => {
                    return Err(self.expected("an argument", "put this in brackets"));
                }
                _ if atoms.is_empty() => return Err(self.expected("a term", "write a name, such as the leaf `e`")),
                _ => return Ok(atoms),
            };
            atoms.push(self.draft.add(expr, span));
            self.advance()?;
        }
    }

    fn bracketed(&mut self) -> Result<ExprId, Fault> {
        let open = self.span;
        self.advance()?;
        if self.dialect == Dialect::Hrs && self.eat(&Token::Mark(')'))? {
            return Ok(self.draft.add(Expr::SilentLeaf, open));
        }
        let mut term = self.nested_term()?;
        if self.eat(&Token::Mark(','))? {
            let second = self.nested_term()?;
            term = self.draft.add(Expr::Pair(term, second), open);
        }
        self.expect(&Token::Mark(')'), "`)`", "add the missing `)`")
            .map_err(|fault| fault.with_related(open, "opened here"))?;
        Ok(term)
    }
}
