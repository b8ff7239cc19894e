//! Covenant's `.cfg` format: groups of the form `( S -> ["a" S "b", []]; … )`.

use super::grammar::{GrammarBuilder, Production, Written};
use super::parsed::Parsed;
use super::scanner::{Comments, NO_COMMENTS, Scanner, is_word};
use crate::base::budget::Budget;
use crate::base::error::Fault;

/// Inside a group, one semicolon separates rules.
const BETWEEN_GROUPS: Comments = Comments { lines: &[";"], blocks: &[] };
const BETWEEN_RULES: Comments = Comments { lines: &[";;"], blocks: &[] };
const RULE_FORM: &str = r#"a grammar reads `( S -> ["a" S "b", []]; T -> ["c"] )`"#;

pub(super) fn parse(text: &str, budget: &Budget) -> Result<Vec<Parsed>, Fault> {
    let mut scanner = Scanner::within(text, budget);
    let mut grammars = Vec::new();
    scanner.skip(&BETWEEN_GROUPS)?;
    while grammars.is_empty() || scanner.peek().is_some() {
        grammars.push(group(&mut scanner, budget)?);
        scanner.skip(&BETWEEN_GROUPS)?;
    }
    Ok(grammars)
}

fn take(scanner: &mut Scanner<'_>, marks: &[&str]) -> Result<(), Fault> {
    scanner.skip(&NO_COMMENTS)?;
    if scanner.eat_any(marks) { Ok(()) } else { Err(scanner.expected(&format!("`{}`", marks[0]), RULE_FORM)) }
}

/// Names that programs generate hold dots and the like.
fn name<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    let start = scanner.at;
    let rest = scanner.rest();
    while !scanner.rest().starts_with("->") && scanner.peek().is_some_and(|c| is_word(c) || ".-$@:".contains(c)) {
        scanner.advance();
    }
    &rest[..scanner.at - start]
}

fn group(scanner: &mut Scanner<'_>, budget: &Budget) -> Result<Parsed, Fault> {
    let open = scanner.here();
    take(scanner, &["("])?;
    scanner.enter(open)?;
    scanner.skip(&BETWEEN_RULES)?;
    let mut grammar = GrammarBuilder::default();
    loop {
        let span = scanner.here();
        let head = name(scanner);
        if head.is_empty() {
            return Err(scanner
                .expected("a nonterminal", RULE_FORM)
                .with_related(open, "in the grammar that opens here"));
        }

        grammar.name(head, Written::Nonterminal, span);
        take(scanner, &["->", "→"])?;
        take(scanner, &["["])?;
        let mut productions = vec![production(scanner, &mut grammar)?];
        while scanner.eat(",") {
            productions.push(production(scanner, &mut grammar)?);
        }
        grammar.define(head, span, productions);
        take(scanner, &["]"])?;
        scanner.skip(&NO_COMMENTS)?;
        // Before the separator, only a whole line can be a comment: a doubled separator must not hide a rule.
        let commented = scanner.rest().starts_with(";;") && scanner.starts_line();
        let separated = !commented && scanner.eat(";");
        scanner.skip(&BETWEEN_RULES)?;
        if !separated || scanner.peek() == Some(')') {
            scanner.close(")", open).map_err(|fault| Fault {
                help: "separate rules with `;`, and end the grammar with `)`".into(),
                ..fault
            })?;
            return grammar.finish(budget);
        }
    }
}

fn production<'a>(scanner: &mut Scanner<'a>, grammar: &mut GrammarBuilder<'a>) -> Result<Production, Fault> {
    let mut symbols = Production::new();
    loop {
        scanner.skip(&NO_COMMENTS)?;
        let start = scanner.at;
        if let Some(letter) = scanner.string("\"“")? {
            symbols.extend((!letter.is_empty()).then(|| grammar.letter(letter)));
        } else if scanner.eat("[") {
            take(scanner, &["]"])?;
        } else {
            match name(scanner) {
                "" => return Ok(symbols),
                used => symbols.push(grammar.name(used, Written::Nonterminal, scanner.since(start))),
            }
        }
    }
}
