//! The text of a check of a certificate: the verdict, the claim, and each part that is not proved.

use itertools::Itertools;

use super::style::Style;
use crate::base::support::printable;
use crate::languages::regular::show_word;
use crate::questions::ask::{Caveats, Claim, Doubt, Verified};

/// More parts than this are only counted, unless all are wanted.
const SHOWN_PARTS: usize = 10;
/// Each of these ends a line for the reader of expressions, so it must do so in what the user sees.
const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

pub(super) fn verify(found: &Verified, caveats: Option<&Caveats>, style: Style) -> Vec<String> {
    let verdict = match found.verified {
        Some(true) if caveats.is_none_or(Caveats::is_empty) => "verified",
        Some(true) => "verified for the model",
        Some(false) => "rejected",
        None => "not proved",
    };
    // The claim is a stranger's text. No line of it may pass for one of ours, or steer a terminal.
    let claim = claim(&found.claim).split(LINE_ENDS).filter(|line| !line.is_empty()).map(printable).join("\n  ");
    let mut lines = vec![verdict.to_owned(), format!("claim: {claim}")];
    lines.extend(caveats.map(|_| "the claim is about the model of the input".to_owned()));
    if found.verified != Some(true) {
        lines.push(format!(
            "parts proved: {} of {}",
            found.proved,
            found.proved + found.failed.len() + found.unproved.len()
        ));
    }
    for (label, parts) in [("failed", &found.failed), ("unproved", &found.unproved)] {
        let shown = if style.full { parts.len() } else { parts.len().min(SHOWN_PARTS) };
        let line = |Doubt { part, reason }: &Doubt| printable(&format!("{label}: {part}: {reason}"));
        lines.extend(parts[..shown].iter().map(line));
        lines.extend(
            (shown < parts.len())
                .then(|| format!("{label}: {} more; {} lists them", parts.len() - shown, style.full_option())),
        );
    }
    lines
}

fn claim(claim: &Claim) -> String {
    match claim {
        Claim::Closure { closure } => format!("the closure is {closure}"),
        Claim::Diagonal { unbounded, letters, as_one } => {
            let names = letters.iter().map(|name| show_word(&[name])).join(", ");
            let verdict = if *unbounded { "unbounded" } else { "bounded" };
            format!("the letters {{{names}}} are {verdict}{}", if *as_one { ", counted as one" } else { "" })
        }
        Claim::Separation { separable, complement, layers, pattern } => {
            let sides = if *complement { "the language and its complement" } else { "the languages" };
            let layers = layers.iter().flatten().enumerate().map(|(at, layer)| format!("\nlayer {}: {layer}", at + 1));
            let pattern = pattern.iter().map(|pattern| format!("\npattern: {pattern}"));
            let (verdict, shown) =
                if *separable { ("separable", { layers }.join("")) } else { ("inseparable", { pattern }.join("")) };
            format!("{sides} are {verdict}{shown}")
        }
        Claim::Inclusion { holds, within, counterexample } => {
            let property = within.as_deref().unwrap_or("the second input");
            match counterexample {
                _ if *holds => format!("every word lies in {property}"),
                Some(word) => format!("the word {} lies outside {property}", show_word(word)),
                None => format!("some word lies outside {property}"),
            }
        }
    }
}
