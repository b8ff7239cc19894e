//! The OCaml within a grammar: comments, actions, types and attributes.

use super::super::super::scanner::Scanner;
use super::super::code;
use crate::base::error::{Fault, Span};
use crate::read::lexemes::{comment, first_lexeme};

/// Skips spaces, attributes, and the comments of both C and OCaml.
pub(super) fn skip(scanner: &mut Scanner<'_>) -> Result<(), Fault> {
    loop {
        code::skip(scanner)?;
        if scanner.rest().starts_with("(*") {
            skip_lexeme(scanner)?;
        } else if scanner.rest().starts_with("[@") || scanner.rest().starts_with("%[@") {
            scanner.eat("%");
            block(scanner, "[", "]")?;
        } else {
            return Ok(());
        }
    }
}

/// Skips one lexeme or one comment.
fn skip_lexeme(scanner: &mut Scanner<'_>) -> Result<(), Fault> {
    scanner.poll()?;
    let length = match first_lexeme(scanner.rest()) {
        "(*" => comment(scanner.rest()).0.ok_or_else(|| unclosed(scanner.here(), "(*", "*)"))?,
        lexeme => lexeme.len(),
    };
    scanner.at += length;
    Ok(())
}

fn unclosed(place: Span, open: &str, close: &str) -> Fault {
    Fault::new(
        place,
        format!("this `{open}` is never closed"),
        format!("close it with `{close}`, and each quote within it"),
    )
}

/// Skips code in brackets, if the first comes next. Brackets in its strings and comments do not count.
pub(super) fn block(scanner: &mut Scanner<'_>, open: &str, close: &str) -> Result<bool, Fault> {
    let place = scanner.here();
    if !scanner.eat(open) {
        return Ok(false);
    }
    let mut depth = 1;
    while depth > 0 {
        if scanner.eat(close) {
            depth -= 1;
        } else if scanner.peek().is_none() {
            return Err(unclosed(place, open, close));
        } else {
            // A quoted string starts with a brace too.
            depth += usize::from(first_lexeme(scanner.rest()) == open);
            skip_lexeme(scanner)?;
        }
    }
    Ok(true)
}

/// Skips a type or an action in angle brackets, if one comes next.
pub(super) fn angled(scanner: &mut Scanner<'_>) -> Result<bool, Fault> {
    let place = scanner.here();
    if !scanner.eat("<") {
        return Ok(false);
    }
    while !scanner.eat(">") {
        if scanner.peek().is_none() {
            return Err(unclosed(place, "<", ">"));
        } else if !scanner.eat_any(&["->", "[>", "'"]) {
            skip_lexeme(scanner)?;
        }
    }
    Ok(true)
}

/// The alias of a token with its quotes, if one comes next.
pub(super) fn string<'a>(scanner: &mut Scanner<'a>) -> Result<Option<&'a str>, Fault> {
    if scanner.peek() != Some('"') {
        return Ok(None);
    }
    let string = first_lexeme(scanner.rest());
    if string.contains('\n') || string.len() < 2 || !string.ends_with('"') {
        return Err(Fault::new(scanner.here(), "this string is not closed on its line", "add a closing \""));
    }
    scanner.at += string.len();
    Ok(Some(string))
}
