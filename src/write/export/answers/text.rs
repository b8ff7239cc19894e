//! The text of an answer. Its first line is the verdict. Above a closure stand only comments.

use itertools::Itertools;

use super::caveats::{caveat_lines, places};
use super::schedules::schedules;
use super::style::Style;
use super::verification::verify;
use super::{relation_name, side_name};
use crate::base::support::{Set, is_unprintable, printable};
use crate::languages::regular::{Relation, show_word};
use crate::questions::ask::{Answer, Checked, Compared, Described, Finding, Separated, Unbounded};
use crate::solve::reach::Reachability;
use crate::solve::separate::{Separation, Separator};

/// A formula, or all layers together, with more characters than this are printed on request only.
const READABLE: usize = 2000;

pub(super) fn text(answer: &Answer, style: Style) -> String {
    let caveats = answer.caveats.as_ref().map(|caveats| caveat_lines(caveats, style)).unwrap_or_default();
    let lines = match &answer.finding {
        Finding::Closure(found) => {
            let is_bound = answer.stopped.is_some() || found.set.is_upper_bound;
            let bound = is_bound.then(|| "NOT EXACT: an upper bound on the downward closure".to_owned());
            let comments = bound.into_iter().chain(caveats).map(|line| format!("# {line}"));
            comments.chain([found.set.to_string()]).chain(found.explanation.as_ref().map(ToString::to_string)).collect()
        }
        Finding::Words(found) => match &found.trees {
            Some(trees) => trees.iter().map(ToString::to_string).collect(),
            None => found.words.iter().map(|word| show_word(word)).collect(),
        },
        Finding::Transform(scheme) => vec![scheme.to_string().trim_end().to_owned()],
        Finding::Diagonal(found) => [diagonal(found), caveats].concat(),
        Finding::Separate(found) => [separate(found, style), caveats].concat(),
        Finding::Reach(found) => [reach(found), caveats].concat(),
        Finding::Check(found) => [one_line_each(check(found, style)), caveats].concat(),
        Finding::Compare(found) => [compare(found), caveats].concat(),
        Finding::Schedules(found) => [one_line_each(schedules(found, style)), caveats].concat(),
        Finding::Verify(found) => [verify(found, answer.caveats.as_ref(), style), caveats].concat(),
        Finding::Info(found) => [one_line_each(info(found)), caveats].concat(),
    };
    let text: String = lines.iter().flat_map(|line| [line, "\n"]).collect();
    // Letters are escaped already. This is for the names of rules and files in an explanation.
    text.replace(|c| c != '\n' && is_unprintable(c), "\u{fffd}")
}

/// For lines that hold the names of files or rules.
fn one_line_each(lines: Vec<String>) -> Vec<String> {
    lines.iter().map(|line| printable(line)).collect()
}

fn diagonal(found: &Unbounded) -> Vec<String> {
    let verdict = |unbounded: bool| if unbounded { "unbounded" } else { "bounded" };
    let mut lines = vec![verdict(found.unbounded).to_owned()];
    if let Some(sets) = &found.maximal_sets {
        let unbounded: Set<&String> = sets.iter().flatten().collect();
        lines.extend(
            found.letters.iter().map(|name| format!("{}: {}", show_word(&[name]), verdict(unbounded.contains(name)))),
        );
        let mut shown = sets.iter().map(|set| format!("{{{}}}", set.iter().map(|name| show_word(&[name])).join(", ")));
        let shown = if sets.is_empty() { "none, as there is no tree".to_owned() } else { shown.join(" ") };
        lines.push(format!("maximal unbounded sets: {shown}"));
    }
    lines.extend(found.explanation.as_ref().map(ToString::to_string));
    lines
}

fn separate(found: &Separated, style: Style) -> Vec<String> {
    let mut lines = vec![if found.separable { "separable" } else { "inseparable" }.to_owned()];
    match &found.evidence {
        Some(Separation::Separable(found)) => lines.extend(separator(found, style)),
        Some(Separation::Inseparable(pattern)) => {
            lines.push(format!("pattern: {}", pattern.ideal));
            lines.extend(labelled("left word", &pattern.left_word, show_word));
            lines.extend(labelled("right word", &pattern.right_word, show_word));
            lines.extend(labelled("common word", &pattern.common_word, show_word));
            lines.extend(pattern.are_disjoint.then(|| "no word is in both languages".to_owned()));
        }
        None => {}
    }
    lines
}

fn separator(separator: &Separator, style: Style) -> Vec<String> {
    let formula = match (separator.to_string(), separator.subwords()) {
        (text, Some(count)) if !style.full && text.len() > READABLE => {
            format!("a combination of {count} subwords; {} prints it", style.full_option())
        }
        (text, _) => text,
    };
    let mut lines = vec![format!("separator: {formula}")];
    lines.extend(separator.longest_subword().map(|length| format!("longest subword: {length}")));
    let layers: Vec<String> = separator.layers().iter().map(ToString::to_string).collect();
    let length: usize = layers.iter().map(String::len).sum();
    if style.full || length <= READABLE {
        lines.extend(
            layers.iter().enumerate().map(|(at, layer)| format!("layer {}: {}", at + 1, layer.replace('\n', "\n  "))),
        );
    } else {
        lines.push(format!(
            "layers: {}, of {length} characters in all; {} prints them",
            layers.len(),
            style.full_option()
        ));
    }
    lines
}

fn reach(found: &Reachability) -> Vec<String> {
    let mut lines = vec![if found.reachable { "reachable" } else { "unreachable" }.to_owned()];
    if let Some(schedule) = &found.schedule {
        lines.extend([format!("contributors: {}", schedule.contributors), "schedule:".to_owned()]);
        lines.extend(schedule.steps.iter().map(|step| match step.process {
            0 => format!("  leader: {}", show_word(&[&step.action])),
            number => format!("  contributor {number}: {}", show_word(&[&step.action])),
        }));
    }
    lines
}

fn check(found: &Checked, style: Style) -> Vec<String> {
    let mut lines = vec![if found.holds { "holds" } else { "does not hold" }.to_owned()];
    lines.extend(found.evidence.zip(found.word()).map(|(kind, word)| format!("{}: {}", kind.name(), show_word(word))));
    lines.extend(found.rejected.as_ref().map(|part| match part.path() {
        Some(path) => format!(
            "  children taken: {}",
            show_word(&path.iter().filter_map(|step| Some(step.1?.to_string())).collect_vec()).replace('"', "")
        ),
        None => format!("counterexample: {part}"),
    }));
    if let (Some(trace), Some(origin)) = (&found.trace, &found.origin) {
        for event in &trace.events {
            let caller = event.called_from_file.as_ref().map_or("line ".to_owned(), |file| format!("{file}:"));
            let call = event.called_from.map(|line| format!(" (in {}, called from {caller}{line})", event.function));
            lines.push(format!(
                "  {}:{}: {}{}",
                event.file,
                event.line,
                show_word(&[&event.letter]),
                call.unwrap_or_default()
            ));
        }
        lines.extend(trace.raised.as_ref().map(|raised| {
            let fate = if raised.letter == "uncaught" { ", and nothing catches it" } else { "" };
            format!("  {}:{}: then an exception is raised here{fate}", raised.file, raised.line)
        }));
        if !trace.abstracted.is_empty() {
            lines.push("this run passes through an abstraction, so the program may not have it".to_owned());
            lines.extend(places("  passes", &trace.abstracted, style));
        } else if origin.is_abstracted {
            lines.push("this run passes through no abstraction".to_owned());
        }
    }
    lines
}

fn compare(found: &Compared) -> Vec<String> {
    let meaning = match found.relation {
        Relation::Equal if found.differing.is_some() => "the closures are the same, but the languages differ",
        Relation::Equal => "the closures are the same, though the languages may differ",
        Relation::Included => "the left closure is a proper part of the right one",
        Relation::Includes => "the right closure is a proper part of the left one",
        Relation::Incomparable => "each closure has a word that the other lacks",
    };
    let mut lines = vec![format!("{}: {meaning}", relation_name(found.relation))];
    if let Some(differing) = &found.differing {
        lines.push(format!(
            "only the {} language has: {}",
            side_name(differing.is_left),
            show_sentence(&differing.word)
        ));
    }
    lines.extend(labelled("only left", &found.only_left, show_word));
    lines.extend(labelled("only right", &found.only_right, show_word));
    lines.extend(labelled("left word", &found.left_word, show_sentence));
    lines.extend(labelled("right word", &found.right_word, show_sentence));
    lines
}

fn info(found: &Described) -> Vec<String> {
    let verdict = |known: Option<bool>| known.map_or("undecided", |yes| if yes { "yes" } else { "no" });
    let how_many = if found.safe { "no" } else { "some" };
    let mut lines = vec![
        format!("order: {}", found.order),
        format!("alphabet: {}", if found.alphabet.is_empty() { String::new() } else { show_word(&found.alphabet) }),
        format!("safe: {}", verdict(Some(found.safe))),
        format!("  that is, {how_many} argument holds a parameter of lower order than its own"),
        format!("empty: {}", verdict(found.empty)),
        format!("finite: {}", verdict(found.finite)),
    ];
    lines.extend(found.longest.as_ref().map(|length| format!("longest word: {length}")));
    for repetition in &found.repeats {
        let place = repetition.line.map_or(String::new(), |line| format!(" (line {line})"));
        let example = labelled(", as in", &repetition.word, show_sentence).unwrap_or_default();
        lines.push(format!("repeats: {}{place}{example}", repetition.rule));
    }
    lines.push("sorts:".to_owned());
    lines.extend(found.nonterminals.iter().map(|each| format!("  {} : {}", each.name, each.sort)).unique());
    lines
}

fn labelled(label: &str, word: &Option<Vec<String>>, show: fn(&[String]) -> String) -> Option<String> {
    word.as_ref().map(|word| format!("{label}: {}", show(word)))
}

/// A word whose letters are characters, as one string in backquotes. Any other is shown letter by letter.
fn show_sentence(word: &[String]) -> String {
    if word.is_empty() || word.iter().any(|letter| letter.chars().count() > 1) {
        return show_word(word);
    }
    let escaped = |c: char| {
        if is_unprintable(c) || "`\\".contains(c) { c.escape_default().to_string() } else { c.into() }
    };
    format!("`{}`", word.concat().chars().map(escaped).collect::<String>())
}
