//! One line for PCRE and Python, whose matchers backtrack.
//!
//! Within a downward-closed language it is always best for each factor to match as much as it can, and in a
//! deterministic expression there is no other way. So a repeat never needs to give anything back, and is possessive.
//! Only a union whose alternatives may match nothing needs trying in turn. Where those tries would multiply, unions are
//! written deterministically.

use std::fmt::Write;

use regex_syntax::hir::{Hir, HirKind};

use super::Abstraction;
use super::hir::{Encoding, is_character, total, within_limit};
use super::regex::character;
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::languages::regular::Characters;

/// PCRE writes repeated groups out, and refuses a pattern that compiles to more than 64 KiB.
const MAX_BYTES: u64 = 60_000;
/// The most ways through the unions, and the number above which fewer are looked for.
const MAX_WAYS: u64 = 100_000;
const FEW_WAYS: u64 = 64;

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    let mut encoding = Encoding::new(abstraction, true);
    let mut language = encoding.language(abstraction, budget)?;
    if ways(&language) > FEW_WAYS {
        encoding.deterministic = true;
        language = encoding.language(abstraction, budget)?;
    }
    within_limit(ways(&language), "ways to backtrack", MAX_WAYS)?;
    within_limit(total(&language, false, &compiled_bytes), "bytes once compiled", MAX_BYTES)?;
    let mut text = "^".to_owned();
    if abstraction.needs_title() {
        let _ = write!(text, "(?#{})", abstraction.title());
    }
    if encoding.separator.is_some() {
        let _ = write!(text, "(?#{} or the end)", encoding.description());
    }
    factor(&language, &mut text);
    Ok(text + END + "\n")
}

/// `$` alone also matches before a last line end, and the two dialects have no other sign in common.
const END: &str = "$(?!\\n)";

/// The ways in which a matcher may have to try an expression.
fn ways(hir: &Hir) -> u64 {
    let parts = hir.kind().subs().iter().map(ways);
    let is_open = |part: &Hir| part.properties().minimum_len() == Some(0) && !matches!(part.kind(), HirKind::Look(_));
    match hir.kind() {
        HirKind::Alternation(members) if members.iter().any(is_open) => parts.fold(0, u64::saturating_add),
        HirKind::Repetition(repetition) => ways(&repetition.sub).saturating_pow(repetition.max.unwrap_or(1)),
        _ => parts.fold(1, u64::saturating_mul),
    }
}

/// At least what PCRE2 needs for one part, without the parts within it.
fn compiled_bytes(hir: &Hir) -> u64 {
    match hir.kind() {
        HirKind::Literal(literal) => 2 * literal.0.len() as u64,
        HirKind::Class(class) => {
            38 + 9 * Characters::from(class).ranges().filter(|range| !range.1.is_ascii()).count() as u64
        }
        HirKind::Look(_) => 9,
        HirKind::Alternation(parts) => 3 + 3 * parts.len() as u64,
        HirKind::Repetition(repetition) if is_character(&repetition.sub) => {
            if repetition.max > Some(1) {
                5
            } else {
                1
            }
        }
        HirKind::Repetition(_) => 20,
        _ => 0,
    }
}

fn literal(c: char, text: &mut String) {
    if c.is_control() { text.push_str(&format!("\\x{:02x}", u32::from(c))) } else { character(c, text) }
}

/// Writes an expression so that it can stand in a concatenation.
fn factor(hir: &Hir, text: &mut String) {
    match hir.kind() {
        HirKind::Empty => {}
        HirKind::Look(_) => text.push_str(END),
        HirKind::Literal(word) => String::from_utf8_lossy(&word.0).chars().for_each(|c| literal(c, text)),
        HirKind::Class(members) => class(&members.into(), text),
        HirKind::Concat(_) | HirKind::Capture(_) => hir.kind().subs().iter().for_each(|part| factor(part, text)),
        HirKind::Alternation(parts) => group(parts, text),
        HirKind::Repetition(repetition) => {
            match repetition.sub.kind() {
                HirKind::Class(_) | HirKind::Alternation(_) => factor(&repetition.sub, text),
                HirKind::Literal(word) if word.0.len() == 1 => factor(&repetition.sub, text),
                _ => group(hir.kind().subs(), text),
            }
            text.push_str(&super::regex::quantifier(repetition.max));
            text.extend((ways(hir) == 1).then_some('+'));
        }
    }
}

fn group(parts: &[Hir], text: &mut String) {
    for (at, part) in parts.iter().enumerate() {
        text.push_str(if at == 0 { "(?:" } else { "|" });
        factor(part, text);
    }
    text.push(')');
}

fn class(members: &Characters, text: &mut String) {
    let negated = members.contains('\0') || members.is_empty();
    let others = members.negated();
    let listed = if negated { &others } else { members };
    if listed.is_empty() || members.is_empty() {
        return text.push_str(if members.is_empty() { r"[^\s\S]" } else { r"[\s\S]" });
    }
    text.push_str(if negated { "[^" } else { "[" });
    let end = |c: char, text: &mut String| if "]-&~".contains(c) { text.extend(['\\', c]) } else { literal(c, text) };
    for (first, last) in listed.ranges() {
        end(first, text);
        if last > first {
            text.extend((u32::from(last) > u32::from(first) + 1).then_some('-'));
            end(last, text);
        }
    }
    text.push(']');
}
