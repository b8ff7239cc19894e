//! Grammars in Backus–Naur form, with the usual extensions.

use super::grammar::{GrammarBuilder, Production, Symbol, Written};
use super::scanner::{Comments, Scanner, is_word};
use crate::Scheme;
use crate::error::{Fault, Span};
use crate::support::deep;

const COMMENTS: Comments = Comments { lines: &["//", "#"], blocks: &[("/*", "*/"), ("(*", "*)")] };
const DEFINES: [&str; 4] = ["::=", "->", "→", "="];
const RULE_FORM: &str = r#"a rule reads `<S> ::= "a" <S> | ε`"#;

struct Reader<'a> {
    scanner: Scanner<'a>,
    grammar: GrammarBuilder<'a>,
}

pub(super) fn parse(text: &str) -> Result<Scheme, Fault> {
    let mut reader = Reader { scanner: Scanner::new(text), grammar: GrammarBuilder::default() };
    reader.scanner.skip(&COMMENTS)?;
    loop {
        reader.rule()?;
        reader.scanner.eat(";");
        reader.scanner.skip(&COMMENTS)?;
        if reader.scanner.peek().is_none() {
            return reader.grammar.finish();
        }
    }
}

impl<'a> Reader<'a> {
    fn name(&mut self) -> Result<Option<(&'a str, Written)>, Fault> {
        let open = self.scanner.here();
        if self.scanner.eat("<") {
            let name = self.scanner.take_while(|c| !matches!(c, '<' | '>' | '\n' | '"')).trim();
            if name.is_empty() || !self.scanner.eat(">") {
                return Err(Fault::new(
                    open,
                    "this `<` starts no nonterminal",
                    r#"write `<Name>`, or "<" for the letter"#,
                ));
            }
            return Ok(Some((name, Written::Nonterminal)));
        }
        if !self.scanner.peek().is_some_and(|c| c.is_alphanumeric() || c == '_') {
            return Ok(None);
        }
        let name = self.scanner.take_while(|c| is_word(c) || c == '-').trim_end_matches('-');
        self.scanner.at = open.start as usize + name.len();
        Ok(Some((name, Written::Bare)))
    }

    fn rule(&mut self) -> Result<(), Fault> {
        let span = self.scanner.here();
        let (name, _) = self.name()?.ok_or_else(|| self.scanner.expected("a rule", RULE_FORM))?;
        self.grammar.name(name, Written::Nonterminal, span);
        self.scanner.skip(&COMMENTS)?;
        if !self.scanner.eat_any(&DEFINES) {
            return Err(self.scanner.expected("`::=`", RULE_FORM));
        }
        let productions = self.alternatives()?;
        self.grammar.define(name, productions);
        Ok(())
    }

    fn alternatives(&mut self) -> Result<Vec<Production>, Fault> {
        let mut productions = Vec::new();
        loop {
            let mut production = Production::new();
            while let Some(mut symbol) = self.operand()? {
                while let Some(operator) = ["*", "+", "?"].into_iter().find(|operator| self.scanner.eat(operator)) {
                    symbol = match operator {
                        "?" => self.grammar.optional(symbol),
                        "*" => self.grammar.star(symbol),
                        _ => {
                            let rest = self.grammar.star(symbol);
                            self.grammar.group(vec![vec![symbol, rest]])
                        }
                    };
                }
                production.push(symbol);
            }
            productions.push(production);
            if !self.scanner.eat("|") {
                return Ok(productions);
            }
        }
    }

    /// The next operand, unless the alternative ends here.
    fn operand(&mut self) -> Result<Option<Symbol>, Fault> {
        self.scanner.skip(&COMMENTS)?;
        let (start, open) = (self.scanner.at, self.scanner.here());
        if let Some(letter) = self.scanner.string("\"'“")? {
            return Ok(Some(if letter.is_empty() {
                self.grammar.group(vec![vec![]])
            } else {
                self.grammar.letter(letter)
            }));
        }
        if let Some((name, written)) = self.name()? {
            let mut ahead = self.scanner.clone();
            if ahead.skip(&COMMENTS).is_ok() && ahead.eat_any(&DEFINES) {
                return self.rule_starts(start).map(|()| None);
            }
            let empty = written == Written::Bare && matches!(name, "ε" | "ϵ");
            return Ok(Some(if empty {
                self.grammar.group(vec![vec![]])
            } else {
                self.grammar.name(name, written, self.scanner.since(start))
            }));
        }
        match self.scanner.peek() {
            Some(bracket @ ('(' | '[' | '{')) => self.group(bracket, open).map(Some),
            None | Some('|' | ';' | ')' | ']' | '}') => Ok(None),
            Some(c @ ('*' | '+' | '?')) => {
                let help = format!("write it directly after its operand, or as \"{c}\" if it is a letter");
                Err(Fault::new(open, format!("this `{c}` follows no operand"), help))
            }
            Some(_) => {
                Err(self.scanner.expected("a letter or a nonterminal", "put punctuation in quotes to make it a letter"))
            }
        }
    }

    /// Goes back to the name at `start`, which is followed by a defining sign. It must be the first on its line.
    fn rule_starts(&mut self, start: usize) -> Result<(), Fault> {
        let span = self.scanner.since(start);
        self.scanner.at = start;
        if self.scanner.starts_line() {
            return Ok(());
        }
        Err(Fault::new(
            span,
            "a second rule starts on this line",
            r#"put `;` or a line end before it, or write "=" in quotes if that is a letter"#,
        ))
    }

    fn group(&mut self, bracket: char, open: Span) -> Result<Symbol, Fault> {
        self.scanner.enter(open)?;
        self.scanner.advance();
        let productions = deep(|| self.alternatives())?;
        let group = self.grammar.group(productions);
        let (close, symbol) = match bracket {
            '[' => ("]", self.grammar.optional(group)),
            '{' => ("}", self.grammar.star(group)),
            _ => (")", group),
        };
        self.scanner.close(close, open).map(|()| symbol)
    }
}
