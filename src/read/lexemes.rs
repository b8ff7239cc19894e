//! The lexemes of OCaml that can hide a bracket: strings, characters and comments.
//!
//! In `f '(' "(*" (* ) *)` there is no bracket at all. The reader of programs needs that to measure their nesting, and that of
//! Menhir's grammars to find the end of an action.

/// The first lexeme of a text: a string, a character, a name, `(*`, or else one character. A string that is never closed takes the
/// rest of the text.
pub(super) fn first_lexeme(text: &str) -> &str {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let length = match text.chars().next() {
        None => 0,
        Some('"') => string_length(text),
        Some('\'') => character_length(text).unwrap_or(1),
        Some('{') => quoted_string_length(text).unwrap_or(1),
        Some('(') if text.starts_with("(*") => 2,
        Some(c) if is_in_name(c) => text.find(|c| !is_in_name(c)).unwrap_or(text.len()),
        Some(c) => c.len_utf8(),
    };
    &text[..length]
}

/// The length of the comment that a text starts with, unless that never ends, and how deep comments nest in it.
pub(super) fn comment(text: &str) -> (Option<usize>, usize) {
    let mut at = 2;
    let mut depth = 1;
    let mut deepest = 1;
    while depth > 0 {
        let lexeme = if text[at..].starts_with("*)") { "*)" } else { first_lexeme(&text[at..]) };
        match lexeme {
            "" => return (None, deepest),
            "(*" => depth += 1,
            "*)" => depth -= 1,
            _ => {}
        }
        deepest = deepest.max(depth);
        at += lexeme.len();
    }
    (Some(at), deepest)
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    let closes = |byte: u8| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    };
    text.bytes().skip(1).position(closes).map_or(text.len(), |at| at + 2)
}

/// A quote that starts no character belongs to a type variable.
fn character_length(text: &str) -> Option<usize> {
    let mut after = text.char_indices().skip(1);
    let is_escape = after.next()?.1 == '\\';
    // The longest escape is `\o177`.
    let (at, _) = after.skip(usize::from(is_escape)).take(if is_escape { 4 } else { 1 }).find(|&(_, c)| c == '\'')?;
    Some(at + 1)
}

/// `{name|…|name}`.
fn quoted_string_length(text: &str) -> Option<usize> {
    let rest = text[1..].trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '_');
    let content = rest.strip_prefix('|')?;
    let end = format!("|{}}}", &text[1..text.len() - rest.len()]);
    Some(content.find(&end).map_or(text.len(), |at| text.len() - content.len() + at + end.len()))
}
