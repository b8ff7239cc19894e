//! Any answer, as text for people and as JSON for scripts.

mod caveats;
mod json;
mod schedules;
mod style;
mod text;
mod verification;

use crate::base::spelling::Spelling;
use crate::languages::regular::Relation;
use crate::questions::ask::{Answer, Caveats};
pub use style::Style;

/// An answer as text for people. Long evidence is summed up, unless it is wanted in `full`.
///
/// The text of a list or a scheme holds nothing else. Show their [caveats](caveat_lines) in another place.
pub fn text(answer: &Answer, full: bool) -> String {
    Style { full, spelling: Spelling::Library }.text(answer)
}

/// The lines that start with `abstracted:`, and then one that starts with `assumed:`. There are none if nothing is either.
///
/// A long list of places is summed up in one line, unless it is wanted in `full`.
pub fn caveat_lines(caveats: &Caveats, full: bool) -> Vec<String> {
    Style { full, spelling: Spelling::Library }.caveat_lines(caveats)
}

impl Style {
    /// As [`text`], for a front end.
    pub fn text(self, answer: &Answer) -> String {
        text::text(answer, self)
    }

    /// As [`caveat_lines`], for a front end.
    pub fn caveat_lines(self, caveats: &Caveats) -> Vec<String> {
        caveats::caveat_lines(caveats, self)
    }
}

fn relation_name(relation: Relation) -> &'static str {
    match relation {
        Relation::Equal => "equal",
        Relation::Included => "included",
        Relation::Includes => "includes",
        Relation::Incomparable => "incomparable",
    }
}

fn side_name(is_left: bool) -> &'static str {
    if is_left { "left" } else { "right" }
}
