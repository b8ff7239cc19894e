//! Pushdown automata of any order, with collapse. Their kin have [several stacks](multi), or a [tree] as their stack.

mod lines;
pub(super) mod multi;
mod translate;
pub(super) mod tree;

use super::parsed::Parsed;
use super::textbook::split;
use crate::base::budget::Budget;
use crate::base::error::{Fault, Remark, Span};
use crate::base::support::Set;
use lines::{Acceptance, Lines, Step, Word, order};

const MOVE_FORM: &str =
    "a move reads `p, a, Z -> q, A Z`: state, letter and top, then the new state and what replaces the top";
const START_FORM: &str =
    "write `start p Z`, with the first state and the first stack, and `accept q` or `accept by empty stack`";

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
    step: Step<'a>,
    /// With none, the move applies to every stack.
    top: Option<Word<'a>>,
    operation: Operation,
}

struct Automaton<'a> {
    /// The first state, and the first stack from its top.
    start: (Word<'a>, Vec<Pushed>),
    acceptance: Acceptance<'a>,
    moves: Vec<Move<'a>>,
}

pub(super) fn parse(text: &str, budget: &Budget) -> Result<Parsed, Fault> {
    let mut lines = Lines::new(text, MOVE_FORM, budget);
    let mut start = None;
    let mut moves = Vec::new();
    lines.each(&["start"], |lines, keyword| {
        if keyword.is_some() {
            let state = lines.required("the first state")?;
            lines.eat(",");
            let stack = lines.symbols()?;
            return Lines::start(&mut start, state, stack);
        }
        let read = lines.moves(
            |it| Ok(it.required("the top of the stack")?.unless_empty()),
            |it, top| it.operation(top.is_some()),
        )?;
        moves.extend(read.into_iter().map(|(step, top, operation)| Move { step, top, operation }));
        Ok(())
    })?;
    let start = lines.finish(start, START_FORM)?;
    let mut automaton = Automaton { start, acceptance: lines.acceptance, moves };
    let remarks =
        automaton.unglue().into_iter().chain(automaton.suspects()).chain(lines.empty_words.remarks()).collect();
    Ok(Parsed { remarks, ..automaton.translate(budget)? })
}

impl Lines<'_> {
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
                self.required("the order of a link").and_then(|word| order(&word.text, word.place))?
            } else {
                0
            };
            symbols.extend(word.unless_empty().map(|word| (word.text.into_owned(), link)));
        }
        Ok(symbols)
    }

    fn operation(&mut self, replaces: bool) -> Result<Operation, Fault> {
        let before = self.scanner.at;
        let word = self.required("what replaces the top, or ε")?;
        match numbered(&word).map(|(kind, digits)| order(&digits, word.place).map(|order| (kind, order))).transpose()? {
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
        unglue(&mut self.start.1, self.start.0.place, &known);
        known.extend(self.start.1.iter().map(|symbol| symbol.0.clone()));
        for Move { step, operation, .. } in &mut self.moves {
            if let Operation::Replace(symbols) = operation {
                unglue(symbols, step.to.place, &known);
            }
        }
        remark
    }

    /// States that are never entered, symbols that are never pushed, and those that look like something else.
    fn suspects(&self) -> Vec<Remark> {
        let pushed: Set<&str> = self.pushed().map(|symbol| &*symbol.0).collect();
        let tops = self
            .moves
            .iter()
            .filter_map(|transition| transition.top.as_ref())
            .filter(|top| !pushed.contains(&*top.text));
        let states =
            self.acceptance.strays(&self.start.0, self.moves.iter().map(|transition| &transition.step)).into_iter();
        let looked_for: Set<&str> =
            self.moves.iter().filter_map(|transition| Some(&*transition.top.as_ref()?.text)).collect();
        let is_odd = |symbol: &&str| {
            let starts_with = |start: &str| symbol.to_lowercase().starts_with(start);
            let holds_another =
                (1..symbol.len().min(16)).any(|end| symbol.get(..end).is_some_and(|start| looked_for.contains(start)));
            !looked_for.contains(symbol) && (holds_another || ["push", "pop", "collapse"].into_iter().any(starts_with))
        };
        let is_like_nothing = |symbol: &&str| {
            !looked_for.contains(symbol) && ["e", "E", "_", "-", "nil", "null", "empty"].contains(symbol)
        };
        let odd = self.pushed().map(|symbol| &*symbol.0).filter(|symbol| is_odd(symbol) || is_like_nothing(symbol));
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
        written.chain([&self.start.1]).flatten()
    }
}
