//! One line in the syntax that Rust's `regex`, PCRE and `grep -E` share.
//!
//! That syntax has no comment, so a remark is written as a group that is repeated zero times.

use std::fmt::Write;

use regex_syntax::hir::{Hir, HirKind};

use super::hir::{Encoding, members};
use super::{Abstraction, Subject};
use crate::{Budget, Error};

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    let encoding = Encoding::new(abstraction, true);
    let mut text = "^".to_owned();
    if matches!(abstraction.subject, Subject::UpperBound(_)) {
        let _ = write!(text, "({}){{0}}", abstraction.title());
    }
    if encoding.separator.is_some() {
        let _ = write!(text, "({} or the end){{0}}", encoding.description());
    }
    factor(&encoding.language(abstraction, budget)?, &mut text);
    Ok(text + "$\n")
}

fn character(c: char, text: &mut String) {
    match c {
        '\\' | '.' | '+' | '*' | '?' | '(' | ')' | '|' | '[' | '{' | '^' | '$' => text.extend(['\\', c]),
        '\n' => text.push_str("\\n"),
        _ => text.push(c),
    }
}

/// Writes an expression so that it can stand in a concatenation.
fn factor(hir: &Hir, text: &mut String) {
    match hir.kind() {
        HirKind::Empty => {}
        HirKind::Look(_) => text.push('$'),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().for_each(|c| character(c, text)),
        HirKind::Class(class) => match members(class) {
            // Nothing can come before the start.
            none if none.is_empty() => text.push_str("(x^)"),
            plain if plain.iter().all(char::is_ascii_alphanumeric) => {
                text.extend(['['].into_iter().chain(plain).chain([']']))
            }
            others => alternatives(others, text, character),
        },
        HirKind::Concat(parts) => parts.iter().for_each(|part| factor(part, text)),
        HirKind::Alternation(parts) => alternatives(parts, text, factor),
        HirKind::Capture(capture) => factor(&capture.sub, text),
        HirKind::Repetition(repetition) => {
            match repetition.sub.kind() {
                HirKind::Class(_) | HirKind::Alternation(_) => factor(&repetition.sub, text),
                HirKind::Literal(literal) if literal.0.len() == 1 => factor(&repetition.sub, text),
                _ => alternatives([&*repetition.sub], text, factor),
            }
            let _ = match repetition.max {
                None => write!(text, "*"),
                Some(1) => write!(text, "?"),
                Some(max) => write!(text, "{{0,{max}}}"),
            };
        }
    }
}

fn alternatives<T>(parts: impl IntoIterator<Item = T>, text: &mut String, write: impl Fn(T, &mut String)) {
    for (at, part) in parts.into_iter().enumerate() {
        text.push(if at == 0 { '(' } else { '|' });
        write(part, text);
    }
    text.push(')');
}
