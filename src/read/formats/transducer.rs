//! The text form of a [`Transducer`].

use smallvec::SmallVec;

use super::{Dialect, Parser, Source, Token};
use crate::base::budget::Budget;
use crate::base::error::{Error, Fault};
use crate::base::support::{Interner, deep};
use crate::languages::machine::{Output, Transition};
use crate::languages::regular::{Alphabet, State};
use crate::languages::scheme::{Expr, ExprId, Head, Name};
use crate::languages::transducer::Transducer;

const FORM: &str = "a transition reads `a p(x) q(y) -> r(b y x).`, or `p(x) -> q(b x).` if it reads no node";

struct Reader<'a> {
    parser: Parser<'a>,
    states: Interner<String>,
    transducer: Transducer,
}

pub(crate) fn parse_transducer(source: &Source, budget: &Budget) -> Result<Transducer, Error> {
    source.parse_with(budget, |text, budget| {
        let mut reader = Reader {
            parser: Parser::new(text, Dialect::Hrs, budget)?,
            states: Interner::default(),
            transducer: Transducer::default(),
        };
        while reader.parser.token != Token::End {
            reader.line()?;
        }
        if reader.transducer.accepting.is_empty() {
            return Err(reader.parser.expected("a `final` line", "name the accepting states, as in `final q.`"));
        }
        Ok(Transducer { states: reader.states.len(), ..reader.transducer })
    })
}

impl<'a> Reader<'a> {
    fn state(&mut self, name: &str) -> State {
        State::new(self.states.insert_full(name.to_owned()).0)
    }

    fn mark(&mut self, mark: char) -> Result<(), Fault> {
        self.parser.expect(&Token::Mark(mark), &format!("`{mark}`"), FORM)
    }

    fn name(&mut self, what: &str) -> Result<Name<'a>, Fault> {
        self.parser.lowercase_name()?.ok_or_else(|| self.parser.expected(what, FORM))
    }

    fn line(&mut self) -> Result<(), Fault> {
        if self.parser.eat(&Token::Lowercase("final"))? {
            while let Some(name) = self.parser.lowercase_name()? {
                let state = self.state(&name.text);
                self.transducer.accepting.extend((!self.transducer.accepting.contains(&state)).then_some(state));
            }
            return self.parser.full_stop();
        }
        let first = match &self.parser.token {
            Token::Quoted(name) => name.to_string(),
            Token::Lowercase(name) => (*name).to_owned(),
            _ => return Err(self.parser.expected("a transition", FORM)),
        };
        self.parser.advance()?;
        let mut children = SmallVec::new();
        let mut variables = Vec::new();
        let silent = self.parser.token == Token::Mark('(');
        let mut next =
            if silent { Some(first.clone().into()) } else { self.parser.lowercase_name()?.map(|name| name.text) };
        while let Some(state) = next {
            children.push(Some(self.state(&state)));
            self.mark('(')?;
            let variable = self.name("a variable")?;
            if variables.iter().any(|other: &Name<'_>| other.text == variable.text) {
                return Err(Fault::new(
                    variable.span,
                    "this variable is repeated",
                    "give each child a name of its own",
                ));
            }
            variables.push(variable);
            self.mark(')')?;
            next = if silent { None } else { self.parser.lowercase_name()?.map(|name| name.text) };
        }
        self.parser.expect(&Token::Arrow, "`->`", FORM)?;
        let state = self.name("a state")?;
        self.mark('(')?;
        let term = self.parser.term()?;
        self.mark(')')?;
        self.parser.full_stop()?;
        let mut transition = Transition { state: self.state(&state.text), children, output: SmallVec::new() };
        output(&self.parser.draft.exprs, term, &variables, &mut self.transducer.alphabet, &mut transition.output)?;
        self.transducer.transitions.push(((!silent).then_some(first), transition));
        Ok(())
    }
}

fn output(
    exprs: &[(Expr<'_>, crate::base::error::Span)],
    term: ExprId,
    variables: &[Name<'_>],
    alphabet: &mut Alphabet,
    code: &mut SmallVec<[Output; 2]>,
) -> Result<(), Fault> {
    let (head, args) = if let Expr::Apply(head, args) = &exprs[term].0 { (*head, &args[..]) } else { (term, &[][..]) };
    for &arg in args {
        deep(|| output(exprs, arg, variables, alphabet, code))?;
    }
    let (expr, span) = &exprs[head];
    let child = variables.iter().position(|variable| matches!(expr, Expr::Lowercase(name) if *name == variable.text));
    code.push(match (expr, child) {
        (_, Some(child)) if code.contains(&Output::Child(child)) => {
            return Err(Fault::new(
                *span,
                "this subtree is used twice",
                "a transducer must be linear; use each variable at most once",
            ));
        }
        (_, Some(child)) if args.is_empty() => Output::Child(child),
        (Expr::Lowercase(name) | Expr::Letter(name), None) => {
            Output::Node(Head::Letter(alphabet.add(name)), args.len())
        }
        _ => {
            return Err(Fault::new(
                *span,
                "this cannot be part of an output",
                "an output is built from letters and the variables on the left",
            ));
        }
    });
    Ok(())
}
