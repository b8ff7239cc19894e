//! Acceptors in the AT&T text format, as OpenFst, foma, HFST and plebby write it.
//!
//! A line is a move, `source target label [label] [weight]`, or an accepting state, `state [weight]`.

use super::grammar::{GrammarBuilder, Written};
use super::parsed::Parsed;
use super::remarks::Remarks;
use crate::base::budget::{Budget, Stop};
use crate::base::error::{Fault, Remark, Span};
use crate::base::support::OrderedMap;

const SILENT: [&str; 4] = ["<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@"];
const SHAPE: &str =
    "a line is `source target label`, perhaps with the label again and a weight, or one accepting state";

type Field<'a> = (&'a str, Span);

/// The fields of each line. Tabs separate them where that gives a whole line, since a label may then be a space.
fn lines<'a>(text: &'a str, remarks: &mut Remarks, budget: &Budget) -> Result<Vec<Vec<Field<'a>>>, Stop> {
    let field = |field: &'_ str| {
        let start = field.as_ptr() as usize - text.as_ptr() as usize;
        (&text[start..start + field.len()], Span::new(start, start + field.len()))
    };
    let mut fields = |line: &str| -> Vec<Field<'_>> {
        let tabbed: Vec<&str> = line.split('\t').filter(|field| !field.is_empty()).collect();
        let trimmed = tabbed.iter().map(|&field| if field.trim().is_empty() { field } else { field.trim() });
        let is_tabbed = tabbed.len() > 2 && trimmed.clone().take(2).all(|state| !state.contains(' '));
        let spaced: Vec<Field<'_>> = line.split_whitespace().map(field).collect();
        let tabbed: Vec<Field<'_>> = trimmed.map(field).collect();
        let Some(&(label, place)) = tabbed.iter().find(|column| column.0.trim().contains(' ')).filter(|_| is_tabbed)
        else {
            return if is_tabbed { tabbed } else { spaced };
        };
        // OpenFst parts fields at a space too, and foma does not.
        let is_weight = |column: &Field<'_>| is_passable(*column).is_ok();
        let has_more_fields = match &spaced[2..] {
            [_, weight] if is_weight(weight) => true,
            [input, output] => input.0 == output.0,
            [input, output, weight] => input.0 == output.0 && is_weight(weight),
            _ => false,
        };
        if has_more_fields {
            remarks
                .guess(place, format!("`{label}` was read as several fields; a space in a label is written @_SPACE_@"));
        }
        if has_more_fields { spaced } else { tabbed }
    };
    text.lines()
        .filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'))
        .map(|line| budget.spend(4).map(|()| with_plain_states(fields(line))))
        .collect()
}

/// States are numbers, so `02` is `2`.
fn with_plain_states(mut line: Vec<Field<'_>>) -> Vec<Field<'_>> {
    let count = if line.len() > 2 { 2 } else { 1 };
    for (state, _) in line.iter_mut().take(count) {
        let digits = state.strip_prefix('+').unwrap_or(state);
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            *state = &digits[digits.find(|c| c != '0').unwrap_or(digits.len() - 1)..];
        }
    }
    line
}

/// A label without HFST's escapes.
fn unescaped(label: &str) -> String {
    label.replace("@_SPACE_@", " ").replace("@_TAB_@", "\t").replace("@_COLON_@", ":")
}

/// Whether a weight lets a path through. In OpenFst's usual semirings an infinite one does not.
fn is_passable((weight, span): Field<'_>) -> Result<bool, Fault> {
    match weight.parse::<f64>() {
        Ok(weight) => Ok(weight != f64::INFINITY),
        Err(_) => Err(Fault::new(span, format!("`{weight}` is not a weight"), SHAPE)),
    }
}

/// Whether a text looks like this format, and like no other.
pub(super) fn is_likely(text: &str) -> bool {
    let is_state = |field: &str| field.bytes().all(|byte| byte.is_ascii_digit());
    let mut fields = text.lines().next().unwrap_or("").split_whitespace();
    fields.clone().count() > 2 && fields.by_ref().take(2).all(is_state)
}

pub(super) fn parse(text: &str, budget: &Budget) -> Result<Parsed, Fault> {
    let mut grammar = GrammarBuilder::default();
    let lines = lines(text, &mut grammar.remarks, budget)?;
    let fourth = || lines.iter().filter(|line| line.len() == 4);
    let is_silent = |label: &str| SILENT.contains(&label);
    let differs = |line: &&Vec<Field<'_>>| line[2].0 != line[3].0 && !(is_silent(line[2].0) && is_silent(line[3].0));
    let weighted = lines.iter().all(|line| line.len() < 5) && fourth().all(|line| is_passable(line[3]).is_ok());
    let weighted = fourth().find(differs).filter(|_| weighted);
    // A transducer has an output on each move, and hardly one with a decimal point.
    let may_be_outputs = || fourth().all(|line| !line[3].0.contains('.')) && lines.iter().all(|line| line.len() != 3);
    let are_numbers = || fourth().all(|line| line[2].0.parse::<u64>().is_ok() && line[3].0.parse::<u64>().is_ok());
    if let Some(line) = weighted.filter(|_| may_be_outputs() || are_numbers()) {
        grammar.remarks.guess(line[3].1, "the fourth column was read as weights, and not as a transducer's output");
    }
    let starts_elsewhere = lines.first().filter(|first| first[0].0 != "0" && lines.iter().any(|line| line[0].0 == "0"));
    if let Some(first) = starts_elsewhere.filter(|_| text.contains("@0@") || text.contains("@_")) {
        let message = format!("the start is state {}, as in OpenFst; foma and HFST would start at 0", first[0].0);
        grammar.remarks.guess(first[0].1, message);
    }
    if lines.is_empty() {
        grammar.define("0", Span::default(), Vec::new());
        grammar.remarks.fact(Span::default(), "the automaton has no state, so it accepts nothing");
    }
    let mut numbered = true;
    let mut zero = None;
    let mut accepting = OrderedMap::default();
    for line in &lines {
        budget.spend(4)?;
        let (state, place) = line[0];
        let (target, label, weight) = match line[..] {
            [("--", span)] => {
                return Err(Fault::new(span, "a second automaton starts here", "give each a file of its own"));
            }
            [_] | [_, _] => {
                // A later line sets the weight anew.
                accepting.insert(state, line.get(1).map_or(Ok(true), |&weight| is_passable(weight))?);
                grammar.define(state, place, Vec::new());
                continue;
            }
            [_, target, label] => (target, label, None),
            [_, target, label, weight] if weighted.is_some() => (target, label, Some(weight)),
            [_, _, (input, _), (output, span), ..] if line.len() < 6 && differs(&line) => {
                let help = "keep one side of it first, with `fstproject` or with foma's `upper-side`";
                return Err(Fault::new(
                    span,
                    format!("this move reads `{input}` and writes `{output}`, so this is a transducer"),
                    help,
                ));
            }
            [_, target, label, _] => (target, label, None),
            [_, target, label, _, weight] => (target, label, Some(weight)),
            _ => return Err(Fault::new(line[5].1, "this line has more than five fields", SHAPE)),
        };
        grammar.define(state, place, Vec::new());
        let mut production = match label.0 {
            name if is_silent(name) => Vec::new(),
            name if name.contains("@_") => vec![grammar.letter(unescaped(name).into())],
            name => vec![grammar.letter(name.into())],
        };
        if let Some(meaning) = special(&unescaped(label.0)) {
            grammar.remarks.guess(label.1, format!("`{}` was read as an ordinary letter; {meaning}", label.0));
        }
        numbered = numbered && label.0.parse::<u64>().is_ok();
        zero = zero.or((label.0 == "0").then_some(label.1));
        production.push(grammar.name(target.0, Written::Nonterminal, target.1));
        grammar.define(target.0, target.1, Vec::new());
        if weight.map_or(Ok(true), is_passable)? {
            grammar.define(state, place, vec![production]);
        }
    }
    for (state, _) in accepting.into_iter().filter(|&(_, accepts)| accepts) {
        grammar.define(state, Span::default(), vec![vec![]]);
    }
    let help = "`0` was read as a letter; if it is OpenFst's number for a silent move, print with a symbol table or write <eps>";
    grammar.remarks.extend(zero.filter(|_| numbered).map(|span| Remark::guess(span, help)));
    grammar.finish(budget)
}

/// What a label means to the tools that write it.
fn special(label: &str) -> Option<&'static str> {
    match label {
        "@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@" => {
            Some("in foma it stands for every symbol that the file does not name")
        }
        "ε" | "eps" | "epsilon" | "<EPS>" => Some("a silent move is written <eps>"),
        _ if label.len() > 4
            && label.starts_with('@')
            && label.ends_with('@')
            && label[1..].starts_with(char::is_uppercase) =>
        {
            Some("flag diacritics are not obeyed")
        }
        _ => None,
    }
}
