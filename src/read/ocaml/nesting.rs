//! Keeps deep nesting from the parser, whose scanner calls itself for each comment within a comment.

use crate::base::error::{Fault, Span};
use crate::read::MAX_NESTING;
use crate::read::lexemes::{comment, first_lexeme};

/// The stack that the parser gets for itself, and for each call of its scanner. Such a call takes about 60 bytes.
const STACK: usize = 256 << 10;
const STACK_FOR_A_COMMENT: usize = 160;

/// Refuses a text whose brackets or comments nest deeper than the limit.
pub(super) fn check(text: &str) -> Result<(), Fault> {
    let mut at = 0;
    let mut depth = 0usize;
    while at < text.len() && text.len() > MAX_NESTING {
        let lexeme = first_lexeme(&text[at..]);
        let (length, within) = if lexeme == "(*" { comment(&text[at..]) } else { (Some(lexeme.len()), 0) };
        match lexeme {
            "(" | "[" | "{" | "begin" | "struct" | "sig" | "object" => depth += 1,
            ")" | "]" | "}" | "end" => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth.max(within) > MAX_NESTING {
            let message = format!("this is nested more than {MAX_NESTING} deep");
            return Err(Fault::new(
                Span::new(at, at + lexeme.len()),
                message,
                "close some brackets or comments sooner",
            ));
        }
        at = length.map_or(text.len(), |length| at + length);
    }
    Ok(())
}

/// Runs the parser on a stack that has room for each `(*` of the text. That is enough even where the scanner and [`check`]
/// disagree on what a string is.
pub(super) fn with_room<T>(text: &str, parse: impl FnOnce() -> T) -> T {
    let needed = STACK + STACK_FOR_A_COMMENT * text.matches("(*").count();
    stacker::maybe_grow(needed, needed, parse)
}
