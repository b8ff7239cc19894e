//! Ordered multi-pushdown automata (Breveglieri, Cherubini, Citrini and Crespi-Reghizzi, 1996).
//!
//! A move says for each stack what it looks at, and then what it puts there. It may push on any stack, but look only at the
//! first that is not empty. So `p, a, ⊥, B, ε -> q, A ⊥, ε, C` finds stack 1 empty and pops stack 2, and pushes on stacks 1 and 3.
//!
//! The papers write one top, as in `δ(p, a, A) = {(q, α1, α2)}`. That pops `A` from the first stack that is not empty, so it becomes
//! one move for each stack that can hold `A`.

mod translate;

use super::lines::{Acceptance, Lines, MAX_ORDER, Step, Word};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Remark, Span};
use crate::base::support::Set;
use crate::read::formats::parsed::Parsed;
use crate::read::formats::remarks::Remarks;
use crate::read::formats::textbook::split;

const MOVE_FORM: &str = "a move on two stacks reads `p, a, A, ε -> q, B A, C`: state, letter and the top of each stack, \
    then the new state and what replaces each top. `ε` looks at nothing, and `⊥` is the bottom";
const START_FORM: &str =
    "write `start p`, perhaps with the stacks as in `start p, Z, ε`, and `accept q` or `accept by empty stacks`";

const BOTTOMS: [&str; 3] = ["⊥", "⟂", "\\bot"];

/// What is pushed on each stack, the new top first.
type Pushes<'a> = Vec<Vec<Word<'a>>>;

/// What a move needs.
#[derive(Clone)]
struct Condition<'a> {
    /// So many stacks, from the first on, are empty.
    empty: usize,
    /// What it pops from the stack after those.
    popped: Option<Word<'a>>,
    stacks: usize,
}

#[derive(Clone)]
struct Move<'a> {
    step: Step<'a>,
    condition: Condition<'a>,
    pushes: Pushes<'a>,
    /// Whether it was written with one top for all stacks.
    has_one_top: bool,
}

struct Automaton<'a> {
    stacks: usize,
    start: (Word<'a>, Pushes<'a>),
    acceptance: Acceptance<'a>,
    moves: Vec<Move<'a>>,
}

pub(in crate::read::formats) fn parse(text: &str, budget: &Budget) -> Result<Parsed, Fault> {
    let mut lines = Lines::new(text, MOVE_FORM, budget);
    let mut start = None;
    let mut moves = Vec::new();
    lines.each(&["start"], |lines, keyword| {
        if keyword.is_some() {
            let state = lines.required("the first state")?;
            lines.eat(",");
            let mut stacks = pushes(lines, None)?;
            stacks.iter_mut().try_for_each(|symbols| without_bottom(symbols, true))?;
            return Lines::start(&mut start, state, stacks);
        }
        let read = lines.moves(condition, |lines, condition| pushes(lines, Some(condition)))?;
        for (step, condition, pushes) in read {
            if pushes.len() > MAX_ORDER {
                return Err(too_many_stacks(step.from.place));
            }
            let has_one_top = condition.stacks < pushes.len();
            moves.extend(Move { step, condition, pushes, has_one_top }.for_each_stack()?);
        }
        Ok(())
    })?;
    let (state, mut first) = lines.finish(start, START_FORM)?;
    let stacks = moves.first().map_or(first.len().max(1), |first| first.condition.stacks);
    let counts = moves.iter().map(|each| (each.condition.stacks, each.step.from.place));
    if let Some((count, place)) = counts.chain([(first.len(), state.place)]).find(|line| line.0 != stacks && line.0 > 0)
    {
        let help = "give each stack its own field; write ε for one that is left alone";
        return Err(Fault::new(place, format!("the first move has {stacks} stacks, and this line has {count}"), help));
    } else if stacks > MAX_ORDER {
        return Err(too_many_stacks(state.place));
    }
    first.resize(stacks, Vec::new());
    let has_one_top = moves.iter().any(|each| each.has_one_top);
    let mut automaton = Automaton { stacks, start: (state, first), acceptance: lines.acceptance, moves };
    let mut remarks = automaton.settle_symbols();
    remarks.extend(lines.empty_words.remarks());
    if let Some(state) = automaton.acceptance.states.first().filter(|_| has_one_top) {
        let message = format!(
            "`{0}` accepts whatever the stacks hold; the papers mean `accept {0} with empty stacks`",
            state.text
        );
        remarks.guess(state.place, message);
    }
    Ok(Parsed { remarks, ..automaton.translate(budget)? })
}

fn too_many_stacks(place: Span) -> Fault {
    Fault::new(place, format!("there are more than {MAX_ORDER} stacks"), "use fewer")
}

fn is_bottom(word: &Word<'_>) -> bool {
    word.is("bot") || BOTTOMS.iter().any(|name| word.is(name))
}

impl Move<'_> {
    /// The moves with a top for each stack that it stands for. The one top `⊥` says that all stacks are empty.
    fn for_each_stack(mut self) -> Result<Vec<Self>, Fault> {
        let stacks = self.pushes.len();
        self.condition.stacks = stacks;
        if self.has_one_top && self.condition.empty > 0 {
            self.condition.empty = stacks;
        }
        for (stack, symbols) in self.pushes.iter_mut().enumerate() {
            without_bottom(symbols, stack < self.condition.empty)?;
        }
        if !self.has_one_top || self.condition.popped.is_none() {
            return Ok(vec![self]);
        }
        let popping = |empty: usize| Self { condition: Condition { empty, ..self.condition.clone() }, ..self.clone() };
        Ok((0..stacks).map(popping).collect())
    }
}

/// What is pushed on a stack that is known to be empty may end in the bottom.
fn without_bottom(symbols: &mut Vec<Word<'_>>, is_empty: bool) -> Result<(), Fault> {
    symbols.pop_if(|last| is_bottom(last) && is_empty);
    let Some(bottom) = symbols.iter().find(|word| is_bottom(word)) else { return Ok(()) };
    let help = "the bottom stays where it is; it may only end the field of a stack that was found empty";
    Err(Fault::new(bottom.place, "this pushes the bottom", help))
}

fn condition<'a>(lines: &mut Lines<'a>) -> Result<Condition<'a>, Fault> {
    let mut condition = Condition { empty: 0, popped: None, stacks: 0 };
    while condition.stacks == 0 || lines.eat(",") {
        let top = lines.required("the top of a stack")?.unless_empty();
        condition.stacks += 1;
        let Some(top) = top else { continue };
        let this = condition.stacks;
        let earlier = condition.empty + 1;
        if this > earlier {
            let action = if is_bottom(&top) { "tests".to_owned() } else { format!("pops `{}` from", top.text) };
            let fault =
                condition.popped.map_or("may not be empty".to_owned(), |popped| format!("holds `{}`", popped.text));
            return Err(Fault::new(
                top.place,
                format!("this move breaks the order: it {action} stack {this}, while stack {earlier} {fault}"),
                "only the first stack that is not empty may be looked at; write ⊥ as the top of each stack before it, \
                 and ε for a stack that is left alone",
            ));
        } else if is_bottom(&top) {
            condition.empty = this;
        } else {
            condition.popped = Some(top);
        }
    }
    Ok(condition)
}

/// A field for each stack. After one top there may be any number of them.
fn pushes<'a>(lines: &mut Lines<'a>, condition: Option<&Condition<'a>>) -> Result<Pushes<'a>, Fault> {
    let mut stacks: Pushes<'a> = Vec::new();
    while stacks.is_empty() || condition.is_none_or(|it| stacks.len() < it.stacks || it.stacks == 1) && lines.eat(",") {
        let mut symbols: Vec<Word<'a>> = std::iter::from_fn(|| lines.word().transpose()).collect::<Result<_, _>>()?;
        if symbols.is_empty() && condition.is_none() && stacks.is_empty() {
            return Ok(stacks);
        } else if symbols.is_empty() {
            return Err(lines.scanner.expected("what is pushed, or ε", MOVE_FORM));
        }
        // `A⊥` is two symbols.
        if let Some(last) = symbols.pop() {
            let joined = BOTTOMS
                .iter()
                .find_map(|bottom| last.text.strip_suffix(bottom))
                .filter(|rest| !last.quoted && !rest.is_empty());
            let part = |text: &str| Word { text: text.to_owned().into(), ..last.clone() };
            symbols.extend(joined.map_or_else(|| vec![last.clone()], |rest| vec![part(rest), part("⊥")]));
        }
        stacks.push(symbols.into_iter().filter_map(Word::unless_empty).collect());
    }
    match condition {
        Some(condition) if stacks.len() < condition.stacks => {
            Err(lines.scanner.expected(&format!("`,` and what is pushed on stack {}", stacks.len() + 1), MOVE_FORM))
        }
        _ => Ok(stacks),
    }
}

impl Automaton<'_> {
    /// Splits a word such as `AZ` that no move pops, if it consists of symbols that moves do pop. Notes what looks like a slip.
    fn settle_symbols(&mut self) -> Remarks {
        let popped = |each: &Move<'_>| Some((each.condition.empty, each.condition.popped.as_ref()?.text.to_string()));
        let known: Set<(usize, String)> = self.moves.iter().filter_map(popped).collect();
        let mut remarks = Remarks::default();
        let mut pushed = Set::default();
        let all = self.moves.iter_mut().map(|each| &mut each.pushes).chain([&mut self.start.1]);
        for (stack, symbols) in all.flat_map(|stacks| stacks.iter_mut().enumerate()) {
            for word in std::mem::take(symbols) {
                let parts = split(&word.text, |part| known.contains(&(stack, part.to_owned())));
                match parts.as_ref().map_or(0, Vec::len) {
                    0 => remarks.guess(word.place, format!("no move pops `{}` from stack {}", word.text, stack + 1)),
                    count @ 2.. if !word.quoted => {
                        remarks.guess(word.place, format!("`{}` was read as {count} stack symbols", word.text))
                    }
                    _ => {}
                }
                for part in parts.filter(|_| !word.quoted).unwrap_or_else(|| vec![&word.text]) {
                    pushed.insert((stack, part.to_owned()));
                    symbols.push(Word { text: part.to_owned().into(), ..word.clone() });
                }
            }
        }
        // One top stands for a move on each stack, and most of those can never apply.
        let anywhere: Set<&String> = pushed.iter().map(|(_, symbol)| symbol).collect();
        let is_idle = |each: &Move<'_>| {
            popped(each).is_some_and(|top| !pushed.contains(&top) && (top.0 > 0 || anywhere.contains(&top.1)))
        };
        self.moves.retain(|each| !(each.has_one_top && is_idle(each)));
        for each in &self.moves {
            if let Some((stack, symbol)) = popped(each).filter(|top| !pushed.contains(top)) {
                let place = each.condition.popped.as_ref().map_or_else(Span::default, |top| top.place);
                remarks.extend([Remark::guess(place, format!("`{symbol}` is never on stack {}", stack + 1))]);
            }
        }
        remarks.extend(self.acceptance.strays(&self.start.0, self.moves.iter().map(|each| &each.step)));
        remarks
    }
}
