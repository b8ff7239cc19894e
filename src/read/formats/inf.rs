//! InfSat's `.inf` format.

use super::{Dialect, Parser, Token};
use crate::base::error::{Fault, Span};
use crate::base::support::Map;
use crate::languages::scheme::{Declaration, Draft, Expr, Name};

/// The terminals that need no declaration: name, rank, whether one child is taken, whether it is counted.
const BUILT_IN: [(&str, usize, bool, bool); 4] =
    [("a", 1, true, true), ("b", 2, true, false), ("t", 2, false, false), ("e", 0, true, false)];

pub(super) fn parse(text: &str) -> Result<Draft<'_>, Fault> {
    let mut parser = Parser::new(text, Dialect::Inf)?;
    let mut declarations = Vec::new();
    while parser.token != Token::End {
        let (open, rules) = (parser.span, parser.token == Token::Upper("Grammar"));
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
    let mut places: Map<&str, Span> = BUILT_IN.iter().map(|terminal| (terminal.0, Span::default())).collect();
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
    for (text, rank, takes_one, counted) in BUILT_IN {
        let mut uses = draft
            .exprs
            .iter()
            .filter(|(expr, _)| matches!(expr, Expr::Lower(name) | Expr::Letter(name) if name == text));
        if let Some(&(_, span)) = uses.next() {
            declarations.push(Declaration { name: Name { text: text.into(), span }, rank, takes_one, counted });
        }
    }
    draft.declarations = Some(declarations);
    Ok(draft)
}

fn keyword(parser: &mut Parser<'_>, word: &str) -> Result<bool, Fault> {
    Ok(parser.token == Token::Upper(word)
        && parser.stop_follows()
        && parser.advance().and_then(|_| parser.advance()).map(|_| true)?)
}

fn declaration<'a>(parser: &mut Parser<'a>) -> Result<Declaration<'a>, Fault> {
    let help = "a terminal is declared as `name -> RANK [+|*] [$].`";
    let name = parser.lower()?.ok_or_else(|| parser.expected("a terminal's name", help))?;
    parser.expect(&Token::Arrow, "`->`", help)?;
    let Token::Number(rank) = parser.token else { return Err(parser.expected("a rank", help)) };
    parser.advance()?;
    let takes_one = parser.eat(&Token::Mark('+'))? || !parser.eat(&Token::Mark('*'))?;
    let counted = parser.eat(&Token::Mark('$'))?;
    parser.expect(&Token::Mark('.'), "`.`", help)?;
    Ok(Declaration { name, rank, takes_one, counted })
}
