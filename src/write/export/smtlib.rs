//! Two definitions in SMT-LIB's theory of strings: the language as a `RegLan`, and membership in it.
//!
//! A solver is much quicker on one membership in an `re.inter` than on two memberships, so the constant is exported too.

use itertools::Itertools;
use regex_syntax::hir::{Hir, HirKind};

use super::Abstraction;
use super::hir::{Encoding, total, within_limit};
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::languages::regular::Characters;

/// With more repeats, Z3 needs over ten seconds to test one word.
const MAX_REPEATS: u64 = 120;
/// The theory has no character above this one.
const LAST_CHARACTER: char = '\u{2ffff}';

pub(super) fn write(abstraction: &Abstraction<'_>, budget: &Budget) -> Result<String, Error> {
    let alphabet = abstraction.alphabet();
    if let Some(name) = alphabet.plain_names().find(|name| name.chars().any(|c| c > LAST_CHARACTER)) {
        return Err(Error::Invalid(format!(
            "the letter `{name}` has a character above U+2FFFF, which SMT-LIB lacks; rename it"
        )));
    }
    let encoding = Encoding::new(abstraction, false);
    let language = encoding.language(abstraction, budget)?;
    let repeats = total(&language, false, &|part| matches!(part.kind(), HirKind::Repetition(_)).into());
    within_limit(repeats, "repeats", MAX_REPEATS)?;
    let name = abstraction.name();
    let language = term(&language);
    Ok(format!(
        "; {}\n; {}\n(define-fun {name}-language () RegLan\n  {language})\n\
         (define-fun in-{name} ((word String)) Bool\n  (str.in_re word {name}-language))\n",
        abstraction.title(),
        encoding.description()
    ))
}

fn string(text: impl IntoIterator<Item = char>) -> String {
    format!("(str.to_re {})", literal(text))
}

fn literal(text: impl IntoIterator<Item = char>) -> String {
    let escaped = |c: char| {
        if (' '..='~').contains(&c) && c != '"' && c != '\\' {
            c.to_string()
        } else {
            format!("\\u{{{:x}}}", u32::from(c))
        }
    };
    format!("\"{}\"", text.into_iter().map(escaped).join(""))
}

fn term(hir: &Hir) -> String {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => string([]),
        HirKind::Literal(literal) => string(String::from_utf8_lossy(&literal.0).chars()),
        HirKind::Class(class) => {
            let class = Characters::from(class).and(&Characters::from_iter([('\0', LAST_CHARACTER)]));
            let range = |(first, last): (char, char)| {
                if first == last {
                    string([first])
                } else {
                    format!("(re.range {} {})", literal([first]), literal([last]))
                }
            };
            match &class.ranges().map(range).collect_vec()[..] {
                [] => "re.none".to_owned(),
                [only] => only.clone(),
                ranges => format!("(re.union {})", ranges.join(" ")),
            }
        }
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
