//! Indexed grammars (Aho, 1968), in three notations.
//!
//! In `A[f] -> a B[g]` every nonterminal inherits the stack: the rule pops f, and pushes g. Aho writes that [without
//! brackets](bare), as `A f -> a B g`. Textbooks write the rest of the stack out, as in `A[fσ] -> a B[gσ]` or `A[..f] -> a B[..g]`.
//! Brackets without that mark then hold a whole stack.

mod bare;
mod needs;
mod rules;
mod translate;

use std::borrow::Cow;

use super::parsed::Parsed;
use super::remarks::Remarks;
use super::scanner::{Comments, Scanner, is_word};
use super::textbook::{EmptyWords, is_empty_word, split};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::Set;

const COMMENTS: Comments = Comments { lines: &["//", "#"], blocks: &[("/*", "*/"), ("(*", "*)")] };
const DEFINES: [&str; 3] = ["->", "→", "::="];
const RULE_FORM: &str = "a rule reads `A[f] -> a A[g h] B | ε`, with spaces between its symbols";
/// The ways to write the rest of the stack.
const MARKS: [&str; 6] = ["...", "..", "…", "σ", "∘∘", "··"];

struct Brackets<'a> {
    /// The top first.
    indices: Vec<&'a str>,
    /// Whether the rest of the stack is written.
    has_mark: bool,
    /// Whether the mark comes first, so that the indices are written from the bottom up.
    top_is_last: bool,
    /// Whether nothing lies below the indices.
    is_whole: bool,
    /// Whether the index of a left side was written without brackets.
    is_bare: bool,
}

struct Symbol<'a> {
    name: Cow<'a, str>,
    quoted: bool,
    angled: bool,
    brackets: Option<Brackets<'a>>,
    place: Span,
}

struct Production<'a> {
    head: Symbol<'a>,
    alternatives: Vec<Vec<Symbol<'a>>>,
}

impl<'a> Symbol<'a> {
    fn is_empty(&self) -> bool {
        if self.quoted { self.name.is_empty() } else { is_empty_word(&self.name) }
    }

    fn indices(&self) -> &[&'a str] {
        self.brackets.as_ref().map_or(&[], |brackets| &brackets.indices)
    }

    fn has_mark(&self) -> bool {
        self.brackets.as_ref().is_some_and(|brackets| brackets.has_mark)
    }

    fn has_whole_stack(&self) -> bool {
        self.brackets.as_ref().is_some_and(|brackets| brackets.is_whole)
    }
}

pub(super) fn parse(text: &str, start: Option<&str>, budget: &Budget) -> Result<Parsed, Fault> {
    let mut productions = read(text, budget)?;
    let mut remarks = Remarks::default();
    bare::attach_indices(text, &mut productions, &mut remarks)?;
    note_empty_words(&productions, &mut remarks);
    find_whole_stacks(&mut productions, &mut remarks);
    unglue(&mut productions, &mut remarks);
    translate::translate(&productions, start, remarks, budget)
}

/// The top is at the far end from the mark.
fn brackets(text: &str, place: Span) -> Result<Brackets<'_>, Fault> {
    let text = text.trim_matches([' ', '\t', ',']);
    let below = MARKS.iter().find_map(|mark| text.strip_suffix(mark));
    let above = MARKS.iter().find_map(|mark| text.strip_prefix(mark)).filter(|_| below.is_none());
    let listed = below.or(above).unwrap_or(text);
    if MARKS.iter().any(|mark| listed.contains(mark)) {
        return Err(Fault::new(place, "the rest of the stack stands once, at one end", "write `A[f ..]` or `A[.. f]`"));
    }
    let mut indices: Vec<&str> =
        listed.split([' ', '\t', ',']).filter(|index| !index.is_empty() && *index != "ε").collect();
    if above.is_some() {
        indices.reverse();
    }
    Ok(Brackets {
        indices,
        has_mark: below.or(above).is_some(),
        top_is_last: above.is_some(),
        is_whole: false,
        is_bare: false,
    })
}

fn symbol<'a>(scanner: &mut Scanner<'a>) -> Result<Option<Symbol<'a>>, Fault> {
    let start = scanner.at;
    if let Some(name) = scanner.string("\"'“")? {
        return Ok(Some(Symbol { name, quoted: true, angled: false, brackets: None, place: scanner.since(start) }));
    }
    let angled = scanner.eat("<");
    let name = scanner.take_while(|c| if angled { !"<>\n".contains(c) } else { is_word(c) || c == '′' });
    if angled && (name.is_empty() || !scanner.eat(">")) {
        return Err(Fault::new(
            scanner.since(start),
            "this `<` starts no nonterminal",
            r#"write `<Name>`, or "<" for the letter"#,
        ));
    } else if name.is_empty() {
        return Ok(None);
    }
    let place = scanner.since(start);
    let mut ahead = scanner.clone();
    let mut written = None;
    ahead.take_while(|c| c == ' ');
    if ahead.eat("[") {
        let listed = ahead.take_while(|c| !"[]\n".contains(c));
        if !ahead.eat("]") {
            return Err(ahead.expected("`]`", RULE_FORM));
        }
        *scanner = ahead;
        written = Some(brackets(listed, place)?);
    }
    Ok(Some(Symbol { name: name.into(), quoted: false, angled, brackets: written, place }))
}

fn read<'a>(text: &'a str, budget: &'a Budget) -> Result<Vec<Production<'a>>, Fault> {
    let mut scanner = Scanner::within(text, budget);
    let mut productions = Vec::<Production<'_>>::new();
    let mut is_open = false;
    while scanner.skip(&COMMENTS).map(|()| scanner.peek().is_some())? || productions.is_empty() {
        let is_first = !is_open || scanner.starts_line();
        let mut found = symbol(&mut scanner)?;
        let is_bar = scanner.peek() == Some('|');
        if let Some(head) = found.as_mut().filter(|_| is_first) {
            bare::read_popped(&mut scanner, head)?;
        }
        let starts_rule = found.is_some() && scanner.skip(&COMMENTS).map(|()| scanner.eat_any(&DEFINES))?;
        match (found, productions.last_mut().filter(|_| is_open)) {
            (Some(head), _) if starts_rule && !head.quoted => {
                if head.indices().len() > 1 {
                    let help = "pop the next in a rule of another nonterminal";
                    return Err(Fault::new(head.place, "a rule pops one index", help));
                }
                productions.push(Production { head, alternatives: vec![Vec::new()] });
                is_open = true;
            }
            (Some(symbol), Some(Production { alternatives, .. })) if !starts_rule => {
                alternatives.last_mut().expect("a rule starts with one alternative").push(symbol);
            }
            (None, Some(production)) if is_bar && scanner.eat("|") => production.alternatives.push(Vec::new()),
            (None, Some(_)) if scanner.eat(";") => is_open = false,
            (_, None) => return Err(scanner.expected("a rule", RULE_FORM)),
            _ => {
                return Err(
                    scanner.expected("a letter or a nonterminal", "put punctuation in quotes to make it a letter")
                );
            }
        }
    }
    Ok(productions)
}

fn note_empty_words(productions: &[Production<'_>], remarks: &mut Remarks) {
    let nonterminals: Set<&str> = productions.iter().map(|production| &*production.head.name).collect();
    let mut empty_words = EmptyWords::default();
    for symbol in productions.iter().flat_map(|production| production.alternatives.iter().flatten()) {
        if !symbol.quoted && !nonterminals.contains(&*symbol.name) {
            empty_words.see(&symbol.name, symbol.place);
        }
    }
    remarks.extend(empty_words.remarks());
}

/// In a grammar that writes the rest of the stack, brackets without it hold a whole stack.
fn find_whole_stacks(productions: &mut [Production<'_>], remarks: &mut Remarks) {
    let uses_mark = productions.iter().any(|production| production.head.has_mark());
    let nonterminals: Set<String> = productions.iter().map(|production| production.head.name.to_string()).collect();
    for Production { head, alternatives } in productions {
        let passes_mark = head.has_mark();
        // In `A[f] -> B[g ..]` the mark shows that there is more below.
        let is_marked = passes_mark || alternatives.iter().flatten().any(Symbol::has_mark);
        let symbols = alternatives.iter_mut().flatten().map(|symbol| (symbol, passes_mark));
        for (symbol, is_whole) in symbols.chain([(head, uses_mark && !is_marked)]) {
            match &mut symbol.brackets {
                Some(Brackets { has_mark: true, .. }) => {}
                Some(brackets) if brackets.indices.is_empty() => {
                    brackets.is_whole = uses_mark;
                    if !uses_mark {
                        let message =
                            "`[]` was read as no index; it is the empty stack where other rules write `A[f ..]`";
                        remarks.guess(symbol.place, message);
                    }
                }
                Some(brackets) if is_whole => {
                    brackets.is_whole = true;
                    remarks.guess(symbol.place, "brackets without the rest of the stack were read as a whole stack");
                }
                None if is_whole && passes_mark && !symbol.quoted && nonterminals.contains(&*symbol.name) => {
                    remarks
                        .guess(symbol.place, "a nonterminal without brackets inherits the stack; `[]` gives it none");
                }
                _ => {}
            }
        }
    }
}

/// Splits a word such as `ff` that no rule pops, if it consists of indices that rules pop.
fn unglue(productions: &mut [Production<'_>], remarks: &mut Remarks) {
    let popped: Set<&str> = productions.iter().flat_map(|production| production.head.indices()).copied().collect();
    let mut pushed: Set<&str> = Set::default();
    for symbol in productions.iter_mut().flat_map(|production| production.alternatives.iter_mut().flatten()) {
        let Some(brackets) = &mut symbol.brackets else { continue };
        for word in std::mem::take(&mut brackets.indices) {
            let mut parts = split(word, |part| popped.contains(part)).unwrap_or_else(|| vec![word]);
            if parts.len() > 1 {
                remarks.guess(symbol.place, format!("`{word}` was read as {} indices", parts.len()));
            } else if !popped.contains(word) && word.chars().any(|c| popped.contains(&*c.encode_utf8(&mut [0; 4]))) {
                remarks.guess(symbol.place, format!("`{word}` was read as one index, and no rule pops it"));
            }
            if brackets.top_is_last {
                parts.reverse();
            }
            pushed.extend(&parts);
            brackets.indices.extend(parts);
        }
    }
    for head in productions.iter().map(|production| &production.head) {
        if let Some(index) = head.indices().first().filter(|index| !pushed.contains(**index)) {
            remarks.guess(head.place, format!("the index `{index}` is never pushed"));
        }
    }
}
