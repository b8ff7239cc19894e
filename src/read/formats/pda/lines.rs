//! What the three kinds of pushdown automata write alike: names, the line that says how to accept, and the frame of a move.

use std::borrow::Cow;

use crate::base::budget::Budget;
use crate::base::error::{Fault, Remark, Span};
use crate::base::support::{Interner, Set};
use crate::languages::regular::Alphabet;
use crate::read::formats::scanner::{Comments, Scanner};
use crate::read::formats::textbook::{EmptyWords, is_empty_word};

const COMMENTS: Comments = Comments { lines: &["//", "#"], blocks: &[("/*", "*/")] };
/// The limits on the scheme of an automaton: the parameters of one nonterminal, and all arguments.
pub(super) const MAX_PARAMETERS: usize = 4096;
pub(super) const MAX_ARGUMENTS: usize = 1 << 24;
pub(super) const MAX_ORDER: usize = 64;

/// A name. A quoted one is never a keyword or the empty word.
#[derive(Clone, Debug)]
pub(super) struct Word<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) quoted: bool,
    pub(super) place: Span,
}

#[derive(Default)]
pub(super) struct Acceptance<'a> {
    pub(super) states: Vec<Word<'a>>,
    /// Where the text says that any state accepts with the stack empty.
    pub(super) by_empty_stack: Option<Span>,
    /// The states that accept only with the stack empty.
    pub(super) with_empty_stack: Vec<Word<'a>>,
}

/// A move without what it does to the stack.
#[derive(Clone, Debug)]
pub(super) struct Step<'a> {
    pub(super) from: Word<'a>,
    pub(super) letter: Option<Word<'a>>,
    pub(super) to: Word<'a>,
}

pub(super) struct Lines<'a> {
    pub(super) scanner: Scanner<'a>,
    /// How a move is written. It is the remedy for most faults.
    pub(super) form: &'static str,
    pub(super) acceptance: Acceptance<'a>,
    pub(super) empty_words: EmptyWords,
}

impl Word<'_> {
    pub(super) fn is(&self, keyword: &str) -> bool {
        !self.quoted && self.text == keyword
    }

    pub(super) fn unless_empty(self) -> Option<Self> {
        (!self.text.is_empty() && (self.quoted || !is_empty_word(&self.text))).then_some(self)
    }
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str, form: &'static str, budget: &'a Budget) -> Self {
        Self {
            scanner: Scanner::within(text, budget),
            form,
            acceptance: Acceptance::default(),
            empty_words: EmptyWords::default(),
        }
    }

    /// Calls `read` for each line but those that say how to accept. It gets the keyword, if the line starts with one of these.
    pub(super) fn each(
        &mut self,
        keywords: &[&str],
        mut read: impl FnMut(&mut Self, Option<Word<'a>>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        while self.scanner.skip(&COMMENTS).map(|()| self.scanner.peek().is_some())? {
            let before = self.scanner.at;
            match self.word()?.filter(|_| !self.scanner.rest().trim_start_matches([' ', '\t']).starts_with(',')) {
                Some(word) if word.is("accept") => self.accept()?,
                Some(word) if keywords.iter().any(|keyword| word.is(keyword)) => {
                    _ = self.eat(":");
                    read(self, Some(word))?
                }
                Some(word) if word.is("δ") || word.is("delta") => read(self, None)?,
                _ => {
                    self.scanner.at = before;
                    read(self, None)?
                }
            }
            if !(self.eat(";") || matches!(self.scanner.peek(), None | Some('\n' | '#' | '/'))) {
                return Err(self.scanner.expected("the end of the line", self.form));
            }
        }
        Ok(())
    }

    fn accept(&mut self) -> Result<(), Fault> {
        _ = self.eat(":");
        let braced = self.eat("{");
        let mut words = self.words()?;
        if braced && !self.eat("}") {
            return Err(self.scanner.expected("`}`", "write the accepting states as `accept p q` or `accept {p, q}`"));
        }
        words.extend(self.words()?);
        let is_any = |word: &Word<'_>, keywords: &[&str]| keywords.iter().any(|keyword| word.is(keyword));
        match &words[..] {
            [states @ .., empty, stack] if empty.is("empty") && is_any(stack, &["stack", "stacks"]) => {
                let is_link = |word: &&Word<'_>| is_any(word, &["by", "with", "and", "on", "all", "an", "the"]);
                match &states[..states.len() - states.iter().rev().take_while(is_link).count()] {
                    [] => self.acceptance.by_empty_stack = Some(empty.place),
                    [.., or] if or.is("or") => {
                        return Err(Fault::new(
                            or.place,
                            "one line has one way to accept",
                            "give each a line of its own",
                        ));
                    }
                    states => self.acceptance.with_empty_stack.extend_from_slice(states),
                }
            }
            states => self.acceptance.states.extend_from_slice(states),
        }
        Ok(())
    }

    /// Keeps what the line `start` gives, which may come only once.
    pub(super) fn start<T>(start: &mut Option<(Word<'a>, T)>, state: Word<'a>, stack: T) -> Result<(), Fault> {
        let place = state.place;
        start.replace((state, stack)).map_or(Ok(()), |_| {
            Err(Fault::new(place, "the start is given twice", "let a new state move silently to each"))
        })
    }

    /// The start, once the whole text has been read.
    pub(super) fn finish<T>(&self, start: Option<T>, help: &str) -> Result<T, Fault> {
        let start = start.filter(|_| !self.acceptance.states.is_empty() || self.acceptance.looks_at_stack());
        start.ok_or_else(|| {
            Fault::new(self.scanner.here(), "the automaton does not say how it starts and accepts", help)
        })
    }

    /// A line of moves: a state, a letter and what `left` reads, and then once or more a state and what `right` reads.
    pub(super) fn moves<L: Clone, R>(
        &mut self,
        left: impl FnOnce(&mut Self) -> Result<L, Fault>,
        mut right: impl FnMut(&mut Self, &L) -> Result<R, Fault>,
    ) -> Result<Vec<(Step<'a>, L, R)>, Fault> {
        let bracketed = self.eat("(");
        let from = self.field("a state")?;
        let letter = self.field("a letter")?.unless_empty();
        let left = left(self)?;
        if bracketed && !self.eat(")") || !["->", "→", "=", "∋"].iter().any(|sign| self.eat(sign)) {
            return Err(self.scanner.expected("`->`", self.form));
        }
        let braced = self.eat("{");
        let mut moves = Vec::new();
        loop {
            let bracketed = self.eat("(");
            let step = Step { from: from.clone(), letter: letter.clone(), to: self.field("the new state")? };
            moves.push((step, left.clone(), right(self, &left)?));
            if bracketed && !self.eat(")") {
                return Err(self.scanner.expected("`)`", self.form));
            } else if !(self.eat("|") || bracketed && self.eat(",")) {
                return if !braced || self.eat("}") { Ok(moves) } else { Err(self.scanner.expected("`}`", self.form)) };
            }
        }
    }

    /// Words with spaces or commas between them.
    pub(super) fn words(&mut self) -> Result<Vec<Word<'a>>, Fault> {
        std::iter::from_fn(|| (self.eat(","), self.word().transpose()).1).collect()
    }

    pub(super) fn eat(&mut self, sign: &str) -> bool {
        self.scanner.take_while(|c| c.is_whitespace() && c != '\n');
        self.scanner.eat(sign)
    }

    pub(super) fn word(&mut self) -> Result<Option<Word<'a>>, Fault> {
        self.scanner.poll()?;
        self.eat("");
        let start = self.scanner.at;
        let rest = self.scanner.rest();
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
        self.empty_words.see(text, self.scanner.since(start));
        Ok((!text.is_empty()).then(|| Word { text: text.into(), quoted: false, place: self.scanner.since(start) }))
    }

    pub(super) fn required(&mut self, what: &str) -> Result<Word<'a>, Fault> {
        self.word()?.ok_or_else(|| self.scanner.expected(what, self.form))
    }

    /// A word and the comma after it.
    pub(super) fn field(&mut self, what: &str) -> Result<Word<'a>, Fault> {
        let word = self.required(what)?;
        if self.eat(",") { Ok(word) } else { Err(self.scanner.expected("`,`", self.form)) }
    }
}

impl Acceptance<'_> {
    pub(super) fn looks_at_stack(&self) -> bool {
        self.by_empty_stack.is_some() || !self.with_empty_stack.is_empty()
    }

    pub(super) fn accepts(&self, state: &str, is_empty: bool) -> bool {
        let has = |states: &[Word<'_>]| states.iter().any(|accepting| accepting.text == state);
        has(&self.states) || is_empty && (self.by_empty_stack.is_some() || has(&self.with_empty_stack))
    }

    /// Notes on the states that are named and never entered, and on two ways to accept.
    pub(super) fn strays<'s>(
        &self,
        start: &Word<'_>,
        steps: impl Iterator<Item = &'s Step<'s>> + Clone,
    ) -> Vec<Remark> {
        let entered: Set<&str> = steps.clone().map(|step| &*step.to.text).chain([&*start.text]).collect();
        let stray = |state: &Word<'_>| {
            let message = || Remark::guess(state.place, format!("no move leads to the state `{}`", state.text));
            (!entered.contains(&*state.text)).then(message)
        };
        let accepting = self.states.iter().chain(&self.with_empty_stack).filter_map(stray);
        let either = self.by_empty_stack.zip(self.states.first()).map(|(place, state)| {
            let state = &state.text;
            Remark::guess(
                place,
                format!("either line is enough to accept; to ask for both, write `accept {state} with empty stack`"),
            )
        });
        steps.filter_map(|step| stray(&step.from)).chain(accepting).chain(either).collect()
    }
}

pub(super) fn alphabet<'s>(steps: impl Iterator<Item = &'s Step<'s>>) -> Alphabet {
    Alphabet::sorted(steps.filter_map(|step| Some(&*step.letter.as_ref()?.text)).collect::<Interner<&str>>())
}

pub(super) fn order(digits: &str, place: Span) -> Result<usize, Fault> {
    let order = digits.parse().ok().filter(|order| (1..=MAX_ORDER).contains(order));
    order.ok_or_else(|| Fault::new(place, "this is no order", format!("an order is a number from 1 to {MAX_ORDER}")))
}

/// A translation stops writing arguments once it is past the limit. So this must also be called after its last rule.
pub(super) fn check_arguments(arguments: usize, budget: &Budget) -> Result<(), Fault> {
    // One rule can have millions of arguments, so counting rules would look at the limits too seldom.
    budget.check()?;
    if arguments > MAX_ARGUMENTS {
        return Err(too_large(format!("its scheme may have {MAX_ARGUMENTS} arguments in all")));
    }
    Ok(())
}

pub(super) fn too_large(help: String) -> Fault {
    Fault::new(Span::default(), "the automaton is too large", help)
}
