//! NFAs in the format of the Mata library. Their moves have letters, or formulas over [bits].

mod bits;
mod diagram;
mod lines;
mod states;

use std::borrow::Cow;

use itertools::Itertools;

use super::grammar::{GrammarBuilder, Production, Symbol, Written};
use super::parsed::Parsed;
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map, Set};
use crate::languages::regular::Alphabet;
use bits::{Formula, Letters};
use lines::{Word, lines};
use states::chosen;

/// The name of the start, which leads to each initial state. A state cannot have it without quotes.
const START: &str = "%Initial";
const KIND: &str = "of the formats of Mata, `@NFA-explicit` and `@NFA-bits` are read";

pub(super) fn has_bits(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start).filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines
        .next()
        .is_some_and(|first| ["@NFA-bits", "@DFA-bits"].contains(&first.split_whitespace().next().unwrap_or("")))
}

/// What stands between the source and the target, if the line is a move.
fn formula<'a>(file: &'a str, words: &[Word<'a>]) -> Option<Formula<'a>> {
    let label = match words {
        [source, ..] if !source.quoted && source.text.starts_with(['%', '@']) => return None,
        [_, label @ .., _] => label,
        _ => return None,
    };
    Some(Formula { file, span: Span { start: label.first()?.span.start, end: label.last()?.span.end } })
}

/// Gives the grammar the letters of an automaton over bits. Returns the symbol for the text of each formula.
fn labels<'a>(
    grammar: &mut GrammarBuilder<'a>,
    own: impl Iterator<Item = Formula<'a>>,
    beside: Beside<'a>,
    budget: &'a Budget,
) -> Result<Map<&'a str, Symbol>, Fault> {
    let other = beside.automaton.map(|text| lines(text, budget).map(|(lines, _)| (text, lines))).transpose()?;
    let others = other.iter().flat_map(|(text, lines)| lines.iter().filter_map(|words| formula(text, words)));
    let Letters { bits, names, meanings, sets } = Letters::new(own.chain(others), beside.letters, budget)?;
    let letters: Vec<Symbol> = names.into_iter().map(|name| grammar.letter(name.into())).collect();
    let sets: Vec<Symbol> =
        sets.iter().map(|set| grammar.group(set.iter().map(|&at| vec![letters[at]]).collect())).collect();
    if let Some(number) = bits.names().find(|name| name.bytes().all(|byte| byte.is_ascii_digit())) {
        let message = format!(
            "`{number}` was read as the name of a bit, and not as a value; `\\true` and `\\false` are the constants"
        );
        grammar.remarks.guess(Span::default(), message);
    }
    let order = match bits.names().collect::<Vec<&str>>()[..] {
        [first, second, _, _, .., last] => format!("{first}, {second}, … {last}"),
        ref few => few.join(", "),
    };
    if !order.is_empty() {
        grammar.remarks.fact(Span::default(), format!("a letter gives the values of {order}, and `-` is either value"));
    }
    Ok(meanings.into_iter().map(|(text, set)| (text, sets[set])).collect())
}

/// What else tells assignments of bits apart.
#[derive(Clone, Copy)]
pub(super) struct Beside<'a> {
    /// The text of the other input, if that is an automaton over bits too.
    pub(super) automaton: Option<&'a str>,
    pub(super) letters: &'a Alphabet,
}

pub(super) fn parse<'a>(text: &'a str, beside: Beside<'a>, budget: &'a Budget) -> Result<Parsed, Fault> {
    let (lines, legend) = lines(text, budget)?;
    let is_over_bits = has_bits(text);
    match lines.first().map(|words| words[0]) {
        Some(kind) if is_over_bits || ["@NFA-explicit", "@NFA", "@DFA-explicit"].contains(&kind.text) => {}
        Some(kind) if kind.text.starts_with('@') => {
            return Err(Fault::new(kind.span, format!("`{}` is not read", kind.text), KIND));
        }
        other => {
            return Err(Fault::new(
                other.map_or_else(|| Span::new(text.trim_end().len(), text.trim_end().len()), |word| word.span),
                "expected `@NFA-explicit` or `@NFA-bits`",
                "start the file with one of those lines",
            ));
        }
    }
    let name = |word: &Word<'_>| -> String {
        let unescaped = if word.quoted {
            Cow::Owned(word.text.replace("\\\"", "\"").replace("\\\\", "\\"))
        } else {
            word.text.into()
        };
        legend.get(word.text).cloned().unwrap_or_else(|| unescaped.into_owned())
    };
    let keyed = |key: &'static str| lines.iter().filter(move |words| words[0].text == key).map(|words| &words[1..]);
    let silent: Set<&str> = keyed("%Epsilon").flatten().map(|word| word.text).collect();
    let mut grammar = GrammarBuilder::default();
    let mut states = Interner::default();
    grammar.define(START, lines[0][0].span, Vec::new());
    let is_silent = |label: &Word<'_>| silent.contains(label.text) || label.text == "()" && !label.quoted;
    let formula = |words: &[Word<'a>]| {
        formula(text, words).filter(|_| is_over_bits && (words.len() > 3 || !is_silent(&words[1])))
    };
    let formulas = lines.iter().filter_map(|words| formula(words));
    let labels = if is_over_bits { labels(&mut grammar, formulas.clone(), beside, budget)? } else { Map::default() };
    let is_formula = |word: &&Word<'_>| {
        let has_sign = !word.quoted && word.text.contains(['&', '|', '!', '(']);
        if is_over_bits { has_sign && word.text != "()" } else { word.is(&["&", "|"]) && silent.len() > 1 }
    };
    let silent_bit =
        || formulas.clone().find(|formula| formula.bits().any(|bit| silent.contains(bit))).map(|formula| formula.span);
    if let Some(place) = keyed("%Epsilon")
        .flatten()
        .find(is_formula)
        .map(|word| word.span)
        .or_else(|| if silent.is_empty() { None } else { silent_bit() })
    {
        let help = "give silent moves a name that no formula has, and list that after `%Epsilon`";
        return Err(Fault::new(place, "`%Epsilon` is not read as a formula", help));
    }
    for words in &lines[1..] {
        budget.spend(words.len())?;
        let first = words[0];
        match (first.text, &words[1..]) {
            ("%Alphabet-enum" | "%Alphabet", _) if is_over_bits => {}
            ("%Alphabet-enum" | "%Alphabet", letters) => {
                letters
                    .iter()
                    .filter(|word| !silent.contains(word.text))
                    .for_each(|word| _ = grammar.letter(name(word).into()));
            }
            ("%States-enum" | "%States", names) => states.extend(names.iter().map(|word| word.text)),
            ("%Initial" | "%Final", names) => states.extend(states::names(names)),
            (
                "%Alphabet-auto" | "%Alphabet-numbers" | "%Alphabet-chars" | "%Alphabet-utf" | "%States-auto"
                | "%Epsilon" | "%Name" | "%Alphabet-marked" | "%States-marked",
                _,
            ) => {}
            (key, _) if !first.quoted && key.starts_with('%') => {
                return Err(Fault::new(
                    first.span,
                    format!("`{key}` is not read"),
                    "the keys are %Initial, %Final, %Epsilon, and %Alphabet or %States with -auto or -enum",
                ));
            }
            (kind, _) if !first.quoted && kind.starts_with('@') => {
                return Err(Fault::new(first.span, "a second automaton starts here", "give each a file of its own"));
            }
            (source, [label, .., target]) if is_over_bits || words.len() == 3 => {
                let mut production: Production = match formula(words) {
                    Some(formula) => vec![labels[formula.text()]],
                    None if is_silent(label) => vec![],
                    None if is_over_bits => {
                        return Err(Fault::new(label.span, "this is no formula", "write one, or `\\true`"));
                    }
                    None => vec![grammar.letter(name(label).into())],
                };
                production.push(grammar.name(target.text, Written::Nonterminal, target.span));
                grammar.define(source, first.span, vec![production]);
                states.extend([source, target.text]);
            }
            _ => {
                return Err(Fault::new(
                    first.span,
                    "this is not a move",
                    "a move is `source letter target`, on a line of its own",
                ));
            }
        }
    }
    let with_state = |formula: Formula<'a>| Some((formula.span, formula.bits().find(|name| states.contains(name))?));
    if let Some((place, state)) = formulas.unique_by(|formula| formula.text()).find_map(with_state) {
        let help = "a move has one source and one target; alternating automata are not read";
        return Err(Fault::new(place, format!("this formula has the state `{state}`"), help));
    }
    if let Some(word) = lines.iter().flatten().find(|word| !word.quoted && word.text.contains(char::is_control)) {
        grammar.remarks.guess(word.span, "this name has a control character, which was read as a part of it");
    }
    let initial = states::formulas(keyed("%Initial"))?;
    let accepting = states::formulas(keyed("%Final"))?;
    if initial.is_empty() {
        grammar.remarks.guess(lines[0][0].span, "the automaton names no initial state, so it accepts nothing");
    }
    let mut looks_odd =
        initial.iter().chain(&accepting).flatten().filter(|word| {
            !word.quoted && (word.text.contains([',', '{', ';']) || ["true", "false"].contains(&word.text))
        });
    if let Some(word) = looks_odd.find(|word| !grammar.knows(word.text)) {
        let message = format!(
            "`{}` was read as one state, and no move names it; list states with spaces, or write `\\true` for all",
            word.text
        );
        grammar.remarks.guess(word.span, message);
    }
    for words in &initial {
        let starts = chosen(words, &states)?
            .into_iter()
            .map(|state| vec![grammar.name(state, Written::Nonterminal, words[0].span)])
            .collect();
        grammar.define(START, lines[0][0].span, starts);
    }
    for words in &accepting {
        chosen(words, &states)?.into_iter().for_each(|state| grammar.define(state, words[0].span, vec![vec![]]));
    }
    states.iter().for_each(|state| grammar.define(state, lines[0][0].span, Vec::new()));
    grammar.finish(budget)
}
