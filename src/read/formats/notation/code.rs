//! Comments, strings and actions as C and its relatives write them.

use super::super::scanner::Scanner;
use crate::base::error::Fault;

/// Skips spaces and comments. These comments do not nest.
pub(super) fn skip(scanner: &mut Scanner<'_>) -> Result<(), Fault> {
    scanner.poll()?;
    while skip_comment(scanner)? || !scanner.take_spaces().is_empty() {}
    Ok(())
}

fn skip_comment(scanner: &mut Scanner<'_>) -> Result<bool, Fault> {
    if scanner.eat("//") {
        scanner.take_while(|c| c != '\n');
        return Ok(true);
    }
    block(scanner, "/*", "*/")
}

/// Skips from one mark to the next closing one, if the first comes next.
pub(super) fn block(scanner: &mut Scanner<'_>, open: &str, close: &str) -> Result<bool, Fault> {
    let start = scanner.at;
    if !scanner.eat(open) {
        return Ok(false);
    }
    let unclosed =
        Fault::new(scanner.since(start), format!("this `{open}` is never closed"), format!("close it with `{close}`"));
    scanner.at += scanner.rest().find(close).ok_or(unclosed)? + close.len();
    Ok(true)
}

/// Skips code in brackets, if the first comes next. Brackets in its strings and comments do not count.
pub(super) fn action(scanner: &mut Scanner<'_>, open: &str, close: &str) -> Result<bool, Fault> {
    let start = scanner.at;
    let place = scanner.here();
    let mut depth = usize::from(scanner.eat(open));
    while depth > 0 {
        scanner.poll()?;
        if scanner.eat(close) {
            depth -= 1;
        } else if scanner.eat(open) {
            depth += 1;
        } else if !skip_comment(scanner)? {
            let first = scanner.peek().ok_or_else(|| {
                Fault::new(place, format!("this `{open}` is never closed"), format!("close it with `{close}`"))
            })?;
            scanner.advance();
            match first {
                '\\' => scanner.advance(),
                // A quote that is not closed on its line is an apostrophe, or a lifetime.
                '"' | '\'' => scanner.at += string_length(scanner.rest(), first).unwrap_or(0),
                _ => {}
            }
        }
    }
    Ok(scanner.at > start)
}

/// The bytes up to and with the closing quote, if that is near and on this line.
fn string_length(text: &str, quote: char) -> Option<usize> {
    let mut escaped = false;
    for (at, c) in text.char_indices().take(4096) {
        match c {
            '\n' if !escaped => return None,
            _ if c == quote && !escaped => return Some(at + 1),
            _ => escaped = c == '\\' && !escaped,
        }
    }
    None
}

/// One character, or an escape for one, as a code point.
pub(super) fn character(scanner: &mut Scanner<'_>) -> Result<u32, Fault> {
    let start = scanner.at;
    let escaped = scanner.eat("\\");
    let first = scanner.peek().unwrap_or('\n');
    let rest = scanner.rest();
    let digits = |from: usize, least: usize, most: usize, radix: u32| {
        let length = rest[from..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        Some((u32::from_str_radix(&rest[from..from + length], radix).ok().filter(|_| length >= least)?, from + length))
    };
    let found = match first {
        _ if !escaped => Some((first.into(), first.len_utf8())),
        '0'..='7' => digits(0, 1, 3, 8),
        'x' => digits(1, 1, 2, 16),
        'u' if rest[1..].starts_with('{') => digits(2, 1, 6, 16)
            .filter(|found| rest[found.1..].starts_with('}'))
            .map(|(code, length)| (code, length + 1)),
        'u' => digits(1, 4, 4, 16),
        'U' => digits(1, 8, 8, 16),
        _ if first.is_ascii_punctuation() || first == ' ' => Some((first.into(), 1)),
        _ => "abtnvfr".find(first).map(|at| (7 + at as u32, 1)),
    };
    let (code, length) =
        found.ok_or_else(|| Fault::new(scanner.since(start), "unknown escape", r"write \\ for a backslash"))?;
    scanner.at += length;
    Ok(code)
}

/// A string with escapes, if one starts here.
pub(super) fn string(scanner: &mut Scanner<'_>, quote: &str) -> Result<Option<String>, Fault> {
    string_of(scanner, quote, character)
}

/// The same, where `character` reads one character or escape.
pub(super) fn string_of(
    scanner: &mut Scanner<'_>,
    quote: &str,
    mut character: impl FnMut(&mut Scanner<'_>) -> Result<u32, Fault>,
) -> Result<Option<String>, Fault> {
    let place = scanner.here();
    let mut units = Vec::<u16>::new();
    if !scanner.eat(quote) {
        return Ok(None);
    }
    while !scanner.eat(quote) {
        if matches!(scanner.peek(), None | Some('\n')) {
            return Err(Fault::new(place, "this string is not closed on its line", format!("add a closing {quote}")));
        }
        let code = character(scanner)?;
        match char::from_u32(code) {
            Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
            None => units.push(u16::try_from(code).unwrap_or(0xdc00)),
        }
    }
    let invalid =
        |_| Fault::new(place, "an escape in this string is no Unicode character", "write the character itself");
    String::from_utf16(&units).map(Some).map_err(invalid)
}
