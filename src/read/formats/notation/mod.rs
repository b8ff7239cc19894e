//! The notations that parser generators and standards write grammars in. Each reader builds one [`Tree`].

pub(super) mod abnf;
pub(super) mod antlr;
mod code;
mod end_of_input;
pub(super) mod gbnf;
pub(super) mod iso;
pub(super) mod lark;
pub(super) mod menhir;
mod patterns;
mod rfc;
mod templates;
mod tree;
pub(super) mod w3c;
pub(super) mod yacc;

pub(super) use tree::Tree;
use tree::{Node, NodeId};

use super::scanner::{Comments, Scanner};
use crate::base::error::{Fault, Span};
use crate::base::support::deep;
use crate::languages::regular::Characters;

const PRECEDENCE: &str = "precedence only restricts the language, and was ignored";
const HASH_COMMENTS: Comments = Comments { lines: &["#"], blocks: &[] };

/// The reader of one notation, with what only that one keeps.
struct Reader<'a, Dialect> {
    scanner: Scanner<'a>,
    tree: Tree,
    dialect: Dialect,
}

/// What the readers differ in.
trait Notation {
    /// The next part of a sequence with its operators. If the sequence ends here, it has skipped to what ends it.
    fn part(&mut self) -> Result<Option<NodeId>, Fault>;

    /// Takes the sign between two alternatives, if it comes next.
    fn bar(&mut self) -> bool;
}

/// What they have in common: alternatives of sequences, and brackets.
impl<Dialect> Reader<'_, Dialect>
where
    Self: Notation,
{
    fn alternatives(&mut self) -> Result<NodeId, Fault> {
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.bar() {
            let parts = std::iter::from_fn(|| self.scanner.poll().and_then(|()| self.part()).transpose())
                .collect::<Result<_, _>>()?;
            alternatives.push(self.tree.add(Node::Sequence(parts)));
        }
        Ok(self.tree.add(Node::Any(alternatives)))
    }

    /// Notes a rule whose name has other words before it on its line, as in `a B ::= …`. They end the rule before.
    fn suspect_heading(&mut self, place: Span) {
        let is_in_words = |c: char| c.is_alphanumeric() || " \t_-.'\"".contains(c);
        let before = &self.scanner.passed()[..place.start as usize];
        let other = before.trim_end_matches(is_in_words);
        if other.ends_with('\n') && !before[other.len()..].trim().is_empty() {
            let message =
                "a rule starts here, so the words before it on this line were read as the end of the rule before";
            self.tree.remarks.guess(place, message);
        }
    }

    /// The content of a pair of brackets, if the first comes next.
    fn bracketed(&mut self, open: &str, close: &str) -> Result<Option<NodeId>, Fault> {
        let place = self.scanner.here();
        if !self.scanner.eat(open) {
            return Ok(None);
        }
        self.scanner.enter(place)?;
        let content = deep(|| self.alternatives())?;
        self.scanner.close(close, place).map(|()| Some(content))
    }

    /// The part under `*`, `+` or `?`, if one comes next.
    fn postfix(&mut self, part: NodeId) -> Option<NodeId> {
        let sign = self.scanner.peek().filter(|&c| "*+?".contains(c))?;
        self.scanner.advance();
        Some(self.tree.add(Node::Repeat(part, u32::from(sign == '+'), (sign == '?').then_some(1))))
    }

    /// The rest of `{m}`, `{m,}`, `{,n}` or `{m,n}`, whose brace is at `start`. xgrammar writes `{m,-1}` for `{m,}`.
    fn braced_count(&mut self, part: NodeId, start: usize) -> Result<NodeId, Fault> {
        let bound = |scanner: &mut Scanner<'_>| {
            let found = scanner.skip(&HASH_COMMENTS).and_then(|()| number(scanner, 10))?;
            scanner.skip(&HASH_COMMENTS).map(|()| found)
        };
        let least = bound(&mut self.scanner)?;
        let most = if self.scanner.eat(",") { bound(&mut self.scanner)? } else { least };
        if most.is_none() && self.scanner.eat("-1") {
            self.scanner.skip(&HASH_COMMENTS)?;
        }
        if least.or(most).is_none() || !self.scanner.eat("}") {
            return Err(self.scanner.expected("a count", "a count reads `{3}`, `{3,}` or `{3,5}`"));
        }
        self.counted(part, least.unwrap_or(0), most, start)
    }

    /// A part with a count, which was written from `start` on.
    fn counted(&mut self, part: NodeId, least: u32, most: Option<u32>, start: usize) -> Result<NodeId, Fault> {
        if most.is_some_and(|most| most < least) {
            return Err(Fault::new(
                self.scanner.since(start),
                "this count runs backwards",
                "put the smaller number first",
            ));
        }
        Ok(self.tree.add(Node::Repeat(part, least, most)))
    }
}

/// A number, if one comes next.
fn number(scanner: &mut Scanner<'_>, radix: u32) -> Result<Option<u32>, Fault> {
    let start = scanner.at;
    let digits = scanner.take_while(|c| c.is_digit(radix));
    let too_large =
        || Fault::new(scanner.since(start), "this number is too large", format!("the greatest is {}", u32::MAX));
    (!digits.is_empty()).then(|| u32::from_str_radix(digits, radix).map_err(|_| too_large())).transpose()
}

/// The characters from one code point to another. Surrogates are no characters.
fn range(first: u32, last: u32, place: Span) -> Result<Option<(char, char)>, Fault> {
    if first > last {
        return Err(Fault::new(place, "this range runs backwards", "put the smaller end first"));
    }
    if first > char::MAX.into() {
        return Err(Fault::new(place, "this is no Unicode character", "the last one is 10FFFF in hexadecimal"));
    }
    let first = char::from_u32(first).unwrap_or('\u{e000}');
    let last = char::from_u32(last.min(char::MAX.into())).unwrap_or('\u{d7ff}');
    Ok((first <= last).then_some((first, last)))
}

/// The rest of a class in square brackets, whose members `member` reads as code points.
fn class(
    scanner: &mut Scanner<'_>,
    open: Span,
    mut member: impl FnMut(&mut Scanner<'_>) -> Result<u32, Fault>,
) -> Result<Node, Fault> {
    let negated = scanner.eat("^");
    let mut ranges = Vec::new();
    while !scanner.eat("]") {
        if matches!(scanner.peek(), None | Some('\n')) {
            return Err(Fault::new(open, "this class is not closed on its line", "add a closing ]"));
        }
        let start = scanner.at;
        let first = member(scanner)?;
        let is_range = !matches!(scanner.rest().as_bytes().get(1), None | Some(b']' | b'\n')) && scanner.eat("-");
        let last = if is_range { member(scanner)? } else { first };
        ranges.extend(range(first, last, scanner.since(start))?);
    }
    let class: Characters = ranges.into_iter().collect();
    Ok(if negated { Node::Negated(class) } else { Node::Class(class) })
}

/// The text between two marks on one line, in which nothing is special, if the first comes next.
fn verbatim<'a>(scanner: &mut Scanner<'a>, open: &str, close: char) -> Result<Option<&'a str>, Fault> {
    let place = scanner.here();
    if !scanner.eat(open) {
        return Ok(None);
    }
    let text = scanner.take_while(|c| c != close && c != '\n');
    if scanner.peek() != Some(close) {
        return Err(Fault::new(
            place,
            format!("this `{open}` is not closed on its line"),
            format!("add a closing {close}"),
        ));
    }
    scanner.advance();
    Ok(Some(text))
}

/// A name that starts with a letter or `_`, and goes on with those, digits and some `more` characters.
fn name<'a>(scanner: &mut Scanner<'a>, more: &str) -> Option<(&'a str, Span)> {
    let start = scanner.at;
    scanner.peek().filter(|&c| c.is_alphabetic() || c == '_')?;
    Some((scanner.take_while(|c| c.is_alphanumeric() || c == '_' || more.contains(c)), scanner.since(start)))
}
