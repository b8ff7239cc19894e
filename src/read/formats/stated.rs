//! The caveats that stand as comments above a saved closure.
//!
//! `# abstracted: in.ml:3:7: a guess` is that place of `in.ml` again. A line that sums up several places becomes one entry, whose
//! place is the line itself.

use crate::languages::caveats::{Abstracted, Assumed, Caveats};

pub(super) fn stated_caveats(name: &str, text: &str) -> Caveats {
    let mut caveats = Caveats::default();
    for (line, comment) in
        (1..).zip(text.split(['\n', '\r'])).map(|(line, text)| (line, text.trim_start_matches('\u{feff}').trim()))
    {
        if let Some(stated) = comment.strip_prefix("# abstracted:").map(str::trim) {
            let summary = || Abstracted { file: name.to_owned(), line, column: 1, reason: stated.to_owned() };
            caveats.abstracted.push(place(stated).unwrap_or_else(summary));
        } else if let Some(stated) = comment.strip_prefix("# assumed:").map(str::trim) {
            let quoted: Vec<&str> = stated.split('`').skip(1).step_by(2).collect();
            let names = if quoted.is_empty() { vec![stated] } else { quoted };
            caveats.assumed.extend(names.into_iter().map(|assumed| Assumed {
                file: name.to_owned(),
                line,
                name: assumed.to_owned(),
                reason: "is assumed by the answer that this closure was saved from".to_owned(),
            }));
        }
    }
    caveats
}

/// Reads `file:line:column: reason`.
fn place(text: &str) -> Option<Abstracted> {
    let (place, reason) = text.split_once(": ")?;
    let (rest, column) = place.rsplit_once(':')?;
    let (file, line) = rest.rsplit_once(':')?;
    Some(Abstracted {
        file: file.to_owned(),
        line: line.parse().ok()?,
        column: column.parse().ok()?,
        reason: reason.to_owned(),
    })
}
