//! One line in the syntax that Rust's `regex` and `grep -E` share.
//!
//! That syntax has no comment, so a remark is written as a group that is repeated zero times.

use std::fmt::Write;

use regex_syntax::hir::{Hir, HirKind};

use super::Abstraction;
use super::hir::{Encoding, total, within_limit};
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::languages::regular::Characters;

/// `grep -E` needs over ten seconds to read more characters and repeats, with counts written out.
const MAX_SIZE: u64 = 3600;

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    let encoding = Encoding::new(abstraction, true);
    let language = encoding.language(abstraction, budget)?;
    let size = |part: &Hir| match part.kind() {
        HirKind::Literal(literal) => literal.0.len() as u64,
        HirKind::Concat(_) | HirKind::Alternation(_) => 0,
        _ => 1,
    };
    within_limit(total(&language, true, &size), "characters and repeats", MAX_SIZE)?;
    let mut text = "^".to_owned();
    if abstraction.needs_title() {
        let _ = write!(text, "({}){{0}}", abstraction.title());
    }
    if encoding.separator.is_some() {
        let _ = write!(text, "({} or the end){{0}}", encoding.description());
    }
    factor(&language, &mut text);
    Ok(text + "$\n")
}

pub(super) fn character(c: char, text: &mut String) {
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
        HirKind::Class(class) if Characters::from(class).is_large() => large_class(&class.into(), text),
        HirKind::Class(class) => match Characters::from(class).members().collect::<Vec<char>>() {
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
            text.push_str(&quantifier(repetition.max));
        }
    }
}

pub(super) fn quantifier(most: Option<u32>) -> String {
    match most {
        None => "*".to_owned(),
        Some(1) => "?".to_owned(),
        Some(most) => format!("{{0,{most}}}"),
    }
}

/// The dialects escape nothing alike within brackets. So no range starts or ends at a character that is special there,
/// and the members that this loses follow as alternatives.
fn large_class(class: &Characters, text: &mut String) {
    let special = Characters::of("\n\r[\\]^-&~".chars());
    let negated = class.contains('\0');
    let mut listed = if negated { class.negated() } else { class.clone() };
    let special_end = |listed: &Characters| {
        listed.ranges().flat_map(|(first, last)| [first, last]).find(|&end| special.contains(end))
    };
    while let Some(end) = special_end(&listed) {
        let around = Characters::from_iter([((end as u8 - 1).into(), (end as u8 + 1).into())]);
        listed = if negated { listed.or(&around) } else { listed.without(&Characters::of([end])) };
    }
    let ranges =
        listed.ranges().map(|(first, last)| if first == last { first.to_string() } else { format!("{first}-{last}") });
    let ranges: String = ranges.collect();
    let (main, rest) = match negated {
        true if listed.is_empty() => ("[^a]".to_owned(), Characters::of(['a'])),
        true => (format!("[^{ranges}]"), class.and(&listed)),
        false => (format!("[{ranges}]"), class.without(&listed)),
    };
    if rest.is_empty() {
        return text.push_str(&main);
    }
    let members = std::iter::once(None).chain(rest.members().map(Some));
    alternatives(members, text, |member, text| match member {
        Some(c) => character(c, text),
        None => text.push_str(&main),
    });
}

fn alternatives<T>(parts: impl IntoIterator<Item = T>, text: &mut String, write: impl Fn(T, &mut String)) {
    for (at, part) in parts.into_iter().enumerate() {
        text.push(if at == 0 { '(' } else { '|' });
        write(part, text);
    }
    text.push(')');
}
