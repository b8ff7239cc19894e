//! A definition in SMT-LIB's theory of strings.

use itertools::Itertools;
use regex_syntax::hir::{Hir, HirKind};

use super::Abstraction;
use super::hir::{Encoding, members};
use crate::{Budget, Error};

/// The theory has no character above this one.
const LAST_CHARACTER: char = '\u{2ffff}';

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    if let Some(name) = abstraction.alphabet().names().find(|name| name.chars().any(|c| c > LAST_CHARACTER)) {
        return Err(Error::Invalid(format!(
            "the letter `{name}` has a character above U+2FFFF, which SMT-LIB lacks; rename it"
        )));
    }
    let encoding = Encoding::new(abstraction, false);
    let (name, language) = (abstraction.name(), term(&encoding.language(abstraction, budget)?));
    Ok(format!(
        "; {}\n; {}\n(define-fun in-{name} ((word String)) Bool\n  (str.in_re word {language}))\n",
        abstraction.title(),
        encoding.description()
    ))
}

fn string(text: impl IntoIterator<Item = char>) -> String {
    let escaped = |c: char| {
        if (' '..='~').contains(&c) && c != '"' && c != '\\' {
            c.to_string()
        } else {
            format!("\\u{{{:x}}}", u32::from(c))
        }
    };
    format!("(str.to_re \"{}\")", text.into_iter().map(escaped).join(""))
}

fn term(hir: &Hir) -> String {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => string([]),
        HirKind::Literal(literal) => string(String::from_utf8_lossy(&literal.0).chars()),
        HirKind::Class(class) if class.is_empty() => "re.none".to_owned(),
        HirKind::Class(class) => format!("(re.union {})", members(class).into_iter().map(|c| string([c])).join(" ")),
        HirKind::Concat(parts) => format!("(re.++ {})", parts.iter().map(term).join(" ")),
        HirKind::Alternation(parts) => format!("(re.union {})", parts.iter().map(term).join(" ")),
        HirKind::Capture(capture) => term(&capture.sub),
        HirKind::Repetition(repetition) => match repetition.max {
            None => format!("(re.* {})", term(&repetition.sub)),
            Some(1) => format!("(re.opt {})", term(&repetition.sub)),
            Some(max) => format!("((_ re.loop 0 {max}) {})", term(&repetition.sub)),
        },
    }
}
