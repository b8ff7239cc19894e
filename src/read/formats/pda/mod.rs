//! Pushdown automata of any order, with collapse.

mod translate;

use std::borrow::Cow;

use super::parsed::Parsed;
use super::scanner::{Comments, Scanner};
use super::textbook::{is_empty_word, split};
use crate::base::error::{Fault, Remark, Span};
use crate::base::support::Set;

const COMMENTS: Comments = Comments { lines: &["//", "#"], blocks: &[("/*", "*/")] };
const MOVE_FORM: &str =
    "a move reads `p, a, Z -> q, A Z`: state, letter and top, then the new state and what replaces the top";
const START_FORM: &str =
    "write `start p Z`, with the first state and the first stack, and `accept q` or `accept by empty stack`";
const MAX_ORDER: usize = 64;

/// A name. A quoted one is never a keyword or the empty word.
#[derive(Clone, Debug)]
struct Word<'a> {
    text: Cow<'a, str>,
    quoted: bool,
    place: Span,
}

/// A stack symbol, and the order of the link that it gets, or 0.
type Pushed = (String, usize);

#[derive(Clone, Debug)]
enum Operation {
    /// The top that the move names gives way to these symbols, the new top first.
    Replace(Vec<Pushed>),
    Push(usize),
    Pop(usize),
    Collapse,
}

#[derive(Clone, Debug)]
struct Move<'a> {
    from: Word<'a>,
    letter: Option<Word<'a>>,
    /// With none, the move applies to every stack.
    top: Option<Word<'a>>,
    to: Word<'a>,
    operation: Operation,
}

#[derive(Default)]
struct Automaton<'a> {
    /// The first state, and the first stack from its top.
    start: Option<(Word<'a>, Vec<Pushed>)>,
    accepting: Vec<Word<'a>>,
    by_empty_stack: bool,
    moves: Vec<Move<'a>>,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    automaton: Automaton<'a>,
}

impl Word<'_> {
    fn is(&self, keyword: &str) -> bool {
        !self.quoted && self.text == keyword
    }

    fn unless_empty(self) -> Option<Self> {
        (!self.text.is_empty() && (self.quoted || !is_empty_word(&self.text))).then_some(self)
    }
}

pub(super) fn parse(text: &str) -> Result<Parsed, Fault> {
    let mut reader = Reader { scanner: Scanner::new(text), automaton: Automaton::default() };
    while reader.scanner.skip(&COMMENTS).map(|()| reader.scanner.peek().is_some())? {
        reader.line()?;
        if !(reader.eat(";") || matches!(reader.scanner.peek(), None | Some('\n' | '#' | '/'))) {
            return Err(reader.scanner.expected("the end of the line", MOVE_FORM));
        }
    }
    let mut automaton = reader.automaton;
    if automaton.start.is_none() || automaton.accepting.is_empty() && !automaton.by_empty_stack {
        return Err(Fault::new(
            reader.scanner.here(),
            "the automaton does not say how it starts and accepts",
            START_FORM,
        ));
    }
    let remarks = automaton.unglue().into_iter().chain(automaton.suspects()).collect();
    Ok(Parsed { remarks, ..automaton.translate()? })
}

impl<'a> Reader<'a> {
    fn eat(&mut self, sign: &str) -> bool {
        self.scanner.take_while(|c| c.is_whitespace() && c != '\n');
        self.scanner.eat(sign)
    }

    fn word(&mut self) -> Result<Option<Word<'a>>, Fault> {
        self.eat("");
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        if let Some(text) = self.scanner.string("\"“")? {
            return Ok(Some(Word { text, quoted: true, place: self.scanner.since(start) }));
        }
        let is_end = |&(at, c): &(usize, char)| {
            c.is_whitespace()
                || ",(){}|^=→#;:\"".contains(c)
                || ["->", "//", "/*"].iter().any(|sign| rest[at..].starts_with(sign))
        };
        let text = &rest[..rest.char_indices().find(is_end).map_or(rest.len(), |end| end.0)];
        self.scanner.at += text.len();
        Ok((!text.is_empty()).then(|| Word { text: text.into(), quoted: false, place: self.scanner.since(start) }))
    }

    fn required(&mut self, what: &str) -> Result<Word<'a>, Fault> {
        self.word()?.ok_or_else(|| self.scanner.expected(what, MOVE_FORM))
    }

    /// A word and the comma after it.
    fn field(&mut self, what: &str) -> Result<Word<'a>, Fault> {
        let word = self.required(what)?;
        if self.eat(",") { Ok(word) } else { Err(self.scanner.expected("`,`", MOVE_FORM)) }
    }

    fn line(&mut self) -> Result<(), Fault> {
        let before = self.scanner.at;
        let first = self.word()?.filter(|_| !self.scanner.rest().trim_start_matches(' ').starts_with(','));
        if first.as_ref().is_some_and(|word| word.is("start")) {
            _ = self.eat(":");
            let (state, _, stack) = (self.required("the first state")?, self.eat(","), self.symbols()?);
            let earlier = self.automaton.start.replace((state.clone(), stack));
            return earlier.map_or(Ok(()), |_| {
                Err(Fault::new(state.place, "the start is given twice", "let a new state move silently to each"))
            });
        } else if first.as_ref().is_some_and(|word| word.is("accept")) {
            _ = self.eat(":");
            let states: Vec<Word<'a>> =
                std::iter::from_fn(|| (self.eat(","), self.word().transpose()).1).collect::<Result<_, _>>()?;
            match &states[..] {
                [by, empty, stack] if by.is("by") && empty.is("empty") && stack.is("stack") => {
                    self.automaton.by_empty_stack = true
                }
                _ => self.automaton.accepting.extend(states),
            }
            return Ok(());
        } else if !first.is_some_and(|word| word.is("δ") || word.is("delta")) {
            self.scanner.at = before;
        }
        let bracketed = self.eat("(");
        let (from, letter, top) =
            (self.field("a state")?, self.field("a letter")?, self.required("the top of the stack")?);
        if bracketed && !self.eat(")") || !["->", "→", "=", "∋"].iter().any(|sign| self.eat(sign)) {
            return Err(self.scanner.expected("`->`", MOVE_FORM));
        }
        let (letter, top, braced) = (letter.unless_empty(), top.unless_empty(), self.eat("{"));
        loop {
            let bracketed = self.eat("(");
            let (to, operation) = (self.field("the new state")?, self.operation(top.is_some())?);
            self.automaton.moves.push(Move {
                from: from.clone(),
                letter: letter.clone(),
                top: top.clone(),
                to,
                operation,
            });
            if bracketed && !self.eat(")") {
                return Err(self.scanner.expected("`)`", MOVE_FORM));
            } else if !(self.eat("|") || bracketed && self.eat(",")) {
                return if !braced || self.eat("}") { Ok(()) } else { Err(self.scanner.expected("`}`", MOVE_FORM)) };
            }
        }
    }

    fn order(&self, digits: &str, place: Span) -> Result<usize, Fault> {
        let order = digits.parse().ok().filter(|order| (1..=MAX_ORDER).contains(order));
        order
            .ok_or_else(|| Fault::new(place, "this is no order", format!("an order is a number from 1 to {MAX_ORDER}")))
    }

    fn symbols(&mut self) -> Result<Vec<Pushed>, Fault> {
        let mut symbols = Vec::new();
        while let Some(word) = self.word()? {
            if ["push", "pop", "collapse"].iter().any(|keyword| word.is(keyword)) || numbered(&word).is_some() {
                return Err(Fault::new(
                    word.place,
                    "a move does one of these, or replaces the top",
                    "use two moves, with a state between them",
                ));
            }
            let link = if self.eat("^") {
                self.required("the order of a link").and_then(|order| self.order(&order.text, order.place))?
            } else {
                0
            };
            symbols.extend(word.unless_empty().map(|word| (word.text.into_owned(), link)));
        }
        Ok(symbols)
    }

    fn operation(&mut self, replaces: bool) -> Result<Operation, Fault> {
        let (before, word) = (self.scanner.at, self.required("what replaces the top, or ε")?);
        match numbered(&word).map(|(kind, digits)| Ok((kind, self.order(&digits, word.place)?))).transpose()? {
            None if word.is("collapse") => return Ok(Operation::Collapse),
            None if word.is("pop") => return Ok(Operation::Pop(1)),
            Some(("pop", order)) => return Ok(Operation::Pop(order)),
            Some((_, order @ 2..)) => return Ok(Operation::Push(order)),
            found if found.is_some() || word.is("push") => {
                return Err(Fault::new(word.place, "symbols are pushed by writing them", MOVE_FORM));
            }
            _ => self.scanner.at = before,
        }
        let symbols = self.symbols()?;
        if replaces && symbols.last().is_some_and(|last| last.1 > 0) {
            return Err(Fault::new(
                word.place,
                "the last symbol takes the top's place, and keeps its link",
                "to push above the top, write `B^2 A`",
            ));
        }
        Ok(Operation::Replace(symbols))
    }
}

/// The parts of `push2`, `pop_3` or `pop₂`.
fn numbered(word: &Word<'_>) -> Option<(&'static str, String)> {
    let plain = |c: char| char::from_digit(u32::from(c).wrapping_sub('₀'.into()), 10).unwrap_or(c);
    let digits = |kind: &'static str| {
        Some((kind, word.text.strip_prefix(kind)?.trim_start_matches('_').chars().map(plain).collect::<String>()))
    };
    ["push", "pop"].into_iter().filter_map(digits).find(|(_, digits)| !word.quoted && digits.parse::<u64>().is_ok())
}

impl Automaton<'_> {
    /// Splits a word such as `AZ` that no move looks for, if it consists of symbols that are known.
    fn unglue(&mut self) -> Option<Remark> {
        let mut known: Set<String> =
            self.moves.iter().filter_map(|step| Some(step.top.as_ref()?.text.to_string())).collect();
        let mut remark = None;
        let mut unglue = |symbols: &mut Vec<Pushed>, place: Span, known: &Set<String>| {
            for (word, link) in std::mem::take(symbols) {
                match split(&word, |part| known.contains(part)).filter(|parts| link == 0 && parts.len() > 1) {
                    Some(parts) => {
                        remark.get_or_insert_with(|| {
                            Remark::guess(place, format!("`{word}` was read as {} stack symbols", parts.len()))
                        });
                        symbols.extend(parts.into_iter().map(|part| (part.to_owned(), 0)));
                    }
                    None => symbols.push((word, link)),
                }
            }
        };
        // The first stack may have a bottom that no move looks for.
        if let Some((state, symbols)) = &mut self.start {
            unglue(symbols, state.place, &known);
            known.extend(symbols.iter().map(|symbol| symbol.0.clone()));
        }
        for step in &mut self.moves {
            if let Operation::Replace(symbols) = &mut step.operation {
                unglue(symbols, step.to.place, &known);
            }
        }
        remark
    }

    /// States that are never entered, symbols that are never pushed, and those that look like something else.
    fn suspects(&self) -> Vec<Remark> {
        let entered: Set<&str> = self
            .moves
            .iter()
            .map(|transition| &transition.to)
            .chain(self.start.iter().map(|start| &start.0))
            .map(|state| &*state.text)
            .collect();
        let pushed: Set<&str> = self.pushed().map(|symbol| &*symbol.0).collect();
        let states = self
            .moves
            .iter()
            .map(|transition| &transition.from)
            .chain(&self.accepting)
            .filter(|state| !entered.contains(&*state.text));
        let tops = self
            .moves
            .iter()
            .filter_map(|transition| transition.top.as_ref())
            .filter(|top| !pushed.contains(&*top.text));
        let states =
            states.map(|state| Remark::guess(state.place, format!("no move leads to the state `{}`", state.text)));
        let looked_for: Set<&str> =
            self.moves.iter().filter_map(|transition| Some(&*transition.top.as_ref()?.text)).collect();
        let is_odd = |symbol: &&str| {
            let starts_with = |start: &str| symbol.to_lowercase().starts_with(start);
            let holds_another =
                (1..symbol.len().min(16)).any(|end| symbol.get(..end).is_some_and(|start| looked_for.contains(start)));
            !looked_for.contains(symbol) && (holds_another || ["push", "pop", "collapse"].into_iter().any(starts_with))
        };
        let odd = self.pushed().map(|symbol| &*symbol.0).filter(is_odd);
        let odd = odd.map(|symbol| {
            Remark::guess(Span::default(), format!("`{symbol}` was read as one stack symbol, and no move looks for it"))
        });
        states
            .chain(odd)
            .chain(tops.map(|top| Remark::guess(top.place, format!("`{}` is never on the stack", top.text))))
            .collect()
    }

    fn pushed(&self) -> impl Iterator<Item = &Pushed> {
        let written = self.moves.iter().filter_map(|transition| {
            if let Operation::Replace(symbols) = &transition.operation { Some(symbols) } else { None }
        });
        written.chain(self.start.iter().map(|start| &start.1)).flatten()
    }
}
