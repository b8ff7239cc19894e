//! InfSat's `.inf` format.

use super::{Dialect, Parser, Token};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::Map;
use crate::languages::scheme::{Declaration, Draft, Expr, Name};

/// A terminal that needs no declaration. The fields are those of a [`Declaration`].
struct BuiltIn {
    name: &'static str,
    rank: usize,
    takes_one: bool,
    counted: bool,
}

const BUILT_IN: [BuiltIn; 4] = [
    BuiltIn { name: "a", rank: 1, takes_one: true, counted: true },
    BuiltIn { name: "b", rank: 2, takes_one: true, counted: false },
    BuiltIn { name: "t", rank: 2, takes_one: false, counted: false },
    BuiltIn { name: "e", rank: 0, takes_one: true, counted: false },
];

pub(super) fn parse<'a>(text: &'a str, budget: &'a Budget) -> Result<Draft<'a>, Fault> {
    let mut parser = Parser::new(text, Dialect::Inf, budget)?;
    let mut declarations = Vec::new();
    while parser.token != Token::End {
        let open = parser.span;
        let rules = parser.token == Token::Uppercase("Grammar");
        if !(keyword(&mut parser, "Grammar")? || keyword(&mut parser, "Terminals")?) {
            return Err(parser.expected("`Grammar.` or `Terminals.`", "rules go between `Grammar.` and `End.`"));
        }
        while !keyword(&mut parser, "End")? {
            if parser.token == Token::End {
                return Err(parser.expected("`End.`", "close the section").with_related(open, "opened here"));
            }
            if rules { parser.rule()? } else { declarations.push(declaration(&mut parser)?) }
        }
    }
    let mut places: Map<&str, Span> = BUILT_IN.iter().map(|terminal| (terminal.name, Span::default())).collect();
    for Declaration { name, .. } in &declarations {
        if let Some(first) = places.insert(&name.text, name.span) {
            let fault = Fault::new(
                name.span,
                format!("the terminal `{}` is already defined", name.text),
                "remove this line; a, b, t and e are built in",
            );
            return Err(fault.with_related(first, "declared here"));
        }
    }
    let mut draft = parser.draft;
    for BuiltIn { name: text, rank, takes_one, counted } in BUILT_IN {
        let mut uses = draft
            .exprs
            .iter()
            .filter(|(expr, _)| matches!(expr, Expr::Lowercase(name) | Expr::Letter(name) if name == text));
        if let Some(&(_, span)) = uses.next() {
            declarations.push(Declaration { name: Name { text: text.into(), span }, rank, takes_one, counted });
        }
    }
    draft.declarations = Some(declarations);
    Ok(draft)
}

fn keyword(parser: &mut Parser<'_>, word: &str) -> Result<bool, Fault> {
    Ok(parser.token == Token::Uppercase(word)
        && parser.stop_follows()
        && parser.advance().and_then(|_| parser.advance()).map(|_| true)?)
}

fn declaration<'a>(parser: &mut Parser<'a>) -> Result<Declaration<'a>, Fault> {
    let help = "a terminal is declared as `name -> RANK [+|*] [$].`";
    let name = parser.lowercase_name()?.ok_or_else(|| parser.expected("a terminal's name", help))?;
    parser.expect(&Token::Arrow, "`->`", help)?;
    let Token::Number(rank) = parser.token else { return Err(parser.expected("a rank", help)) };
    parser.advance()?;
    let takes_one = parser.eat(&Token::Mark('+'))? || !parser.eat(&Token::Mark('*'))?;
    let counted = parser.eat(&Token::Mark('$'))?;
    parser.expect(&Token::Mark('.'), "`.`", help)?;
    Ok(Declaration { name, rank, takes_one, counted })
}
