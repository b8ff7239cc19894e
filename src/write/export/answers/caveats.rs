//! What an answer rests on, in words: where its model abstracts, and what it assumes.

use itertools::Itertools;

use super::style::Style;
use crate::base::support::{printable, some_of};
use crate::languages::caveats::Abstracted;
use crate::questions::ask::Caveats;

/// More places than this are summed up, unless all are wanted.
const SHOWN_PLACES: usize = 3;
/// A summary has this many lines of each file, or this many assumptions.
const SHOWN_FILES: usize = 3;
const SHOWN_ITEMS: usize = 8;

pub(super) fn caveat_lines(caveats: &Caveats, style: Style) -> Vec<String> {
    let mut lines = places("abstracted", &caveats.abstracted, style);
    if !caveats.assumed.is_empty() {
        let names = caveats.assumed.iter().map(|assumed| format!("`{}`", printable(&assumed.name)));
        lines.push(format!(
            "assumed: the behaviour of {}; {} says how",
            some_of(names.unique(), SHOWN_ITEMS),
            style.json()
        ));
    }
    lines
}

pub(super) fn places(label: &str, places: &[Abstracted], style: Style) -> Vec<String> {
    if style.full || places.len() <= SHOWN_PLACES {
        return places.iter().map(|place| format!("{label}: {place}")).collect();
    }
    let files = places.chunk_by(|one, other| one.file == other.file).map(|of_file| {
        let file = printable(&of_file[0].file);
        let noun = if of_file.iter().map(|place| place.line).all_equal() { "line" } else { "lines" };
        format!("{file}, {noun} {}", some_of(of_file.iter().map(|place| place.line).unique(), SHOWN_ITEMS))
    });
    let files = match &files.collect_vec()[..] {
        few @ ([_] | [_, _]) => few.join(", and in "),
        _ => some_of(places.iter().map(|place| printable(&place.file)).unique(), SHOWN_FILES),
    };
    vec![format!("{label}: {} places in {files}; {} lists them", places.len(), style.full_option())]
}
