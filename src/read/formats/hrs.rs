//! The `.hrs` format of TRecS and HorSat2, and the sections of HorSatP.

use super::{Dialect, Parser, Token};
use crate::base::budget::Budget;
use crate::base::error::Fault;
use crate::languages::scheme::Draft;

/// The rules, and the offset of the first section of an automaton.
pub(super) fn parse<'a>(text: &'a str, budget: &'a Budget) -> Result<(Draft<'a>, Option<usize>), Fault> {
    let mut parser = Parser::new(text, Dialect::Hrs, budget)?;
    let mut automaton = None;
    while parser.token != Token::End {
        let open = parser.span;
        let Token::Section(marker) = parser.token else {
            parser.rule()?;
            continue;
        };
        automaton = automaton.or((!["HORS", "BEGING"].contains(&marker)).then_some(open.start as usize));
        match marker {
            "HORS" => {
                parser.advance()?;
                continue;
            }
            // The automaton runs to the end of the text, or to the scheme.
            "APT" => {
                while !matches!(parser.advance().map(|_| &parser.token)?, Token::Section("HORS") | Token::End) {}
                continue;
            }
            _ => {}
        }
        let Some(kind) = marker.strip_prefix("BEGIN") else {
            return Err(parser.expected("a rule or `%BEGING`", "this marker opens no section; remove it"));
        };
        parser.advance()?;
        while !matches!(parser.token, Token::Section(_) | Token::End) {
            if kind == "G" { parser.rule()? } else { drop(parser.advance()?) }
        }
        let closed =
            parser.expect(&Token::Section(&format!("END{kind}")), &format!("`%END{kind}`"), "close the section");
        closed.map_err(|fault| fault.with_related(open, "opened here"))?;
        if !["G", "A", "R", "ATA"].contains(&kind) {
            return Err(Fault::new(
                open,
                format!("unknown section `%{marker}`"),
                "rules go in %BEGING, and an automaton in %BEGINA, or %BEGINR and %BEGINATA",
            ));
        }
    }
    Ok((parser.draft, automaton))
}
