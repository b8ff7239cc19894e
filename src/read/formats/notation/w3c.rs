//! EBNF as the W3C's recommendations write it (XML 1.0, section 6).

use super::super::scanner::Scanner;
use super::{Node, NodeId, Notation, Tree, class, code, name, number, range, verbatim};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};

const RULE_FORM: &str = "a rule reads `list ::= item (',' item)* | [a-z#x2D]`";

#[derive(Default)]
struct W3c<'a> {
    /// What stands in each class. It may have been meant as something optional.
    classes: Vec<(Span, &'a str)>,
}

type Reader<'a> = super::Reader<'a, W3c<'a>>;

pub(in super::super) fn parse(text: &str, budget: &Budget) -> Result<Tree, Fault> {
    let mut reader = Reader { scanner: Scanner::within(text, budget), tree: Tree::default(), dialect: W3c::default() };
    while skip(&mut reader.scanner).map(|()| reader.scanner.peek().is_some())? {
        let place = reader.scanner.here();
        if reader.scanner.eat("@pass") {
            reader.tree.remarks.fact(place, "what `@pass` lets stand between tokens was left out");
            reader.alternatives()?;
        } else if !reader.scanner.eat("@terminals") {
            let ((rule, place), after) = reader.head().ok_or_else(|| reader.scanner.expected("a rule", RULE_FORM))?;
            reader.scanner.at = after;
            reader.suspect_heading(place);
            let body = reader.alternatives()?;
            reader.tree.define_once(rule, place, body);
            reader.scanner.eat(";");
        }
    }
    for (place, content) in reader.dialect.classes {
        let is_rule = |word: &str| (word.len() > 1 || content.contains(' ')) && reader.tree.rules.contains_key(word);
        let is_quoted = |word: &str| {
            word.len() > 3 && ['"', '\''].iter().any(|&mark| word.starts_with(mark) && word.ends_with(mark))
        };
        if content.split([' ', '|', '*', '+']).any(|word| is_rule(word) || is_quoted(word)) {
            let message = format!("`[{content}]` was read as a class of characters; `?` makes something optional");
            reader.tree.remarks.guess(place, message);
        }
    }
    Ok(Tree { end: reader.scanner.here(), ..reader.tree })
}

/// Whether the first rule of a text has this notation's sign, and not ISO's.
pub(in super::super) fn is_likely(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    skip(&mut scanner).is_ok() && scanner.rest().split('=').next().is_some_and(|head| head.ends_with("::"))
}

fn is_code_point(text: &str) -> bool {
    text.strip_prefix("#x").is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_hexdigit()))
}

fn skip(scanner: &mut Scanner<'_>) -> Result<(), Fault> {
    loop {
        code::skip(scanner)?;
        if !is_code_point(scanner.rest()) && scanner.eat("#") {
            scanner.take_while(|c| c != '\n');
        } else if !code::block(scanner, "(*", "*)")? {
            return Ok(());
        }
    }
}

fn member(scanner: &mut Scanner<'_>) -> Result<u32, Fault> {
    if is_code_point(scanner.rest()) && scanner.eat("#x") {
        return Ok(number(scanner, 16)?.unwrap_or(0));
    }
    let member = scanner.peek().map_or(0, u32::from);
    scanner.advance();
    Ok(member)
}

/// A name may hold a hyphen, but a hyphen at its end is a minus.
fn word<'a>(scanner: &mut Scanner<'a>) -> Option<(&'a str, Span)> {
    let (word, place) = name(scanner, "-.")?;
    let word = word.trim_end_matches('-');
    scanner.at = place.start as usize + word.len();
    Some((word, scanner.since(place.start as usize)))
}

impl<'a> Reader<'a> {
    /// The name of a rule that starts here, perhaps with a number before it on its line, and the place after its `::=`.
    fn head(&self) -> Option<((&'a str, Span), usize)> {
        let mut ahead = self.scanner.clone();
        if ahead.eat("[") {
            ahead.take_while(|c| c.is_ascii_alphanumeric() || "._".contains(c));
            ahead.eat("]").then(|| ahead.take_while(|c| c.is_whitespace() && c != '\n'))?;
        }
        let name = word(&mut ahead)?;
        (skip(&mut ahead).is_ok() && ahead.eat("::=")).then_some((name, ahead.at))
    }

    /// Skips notes such as `[ wfc: … ]`, and comments.
    fn skip(&mut self) -> Result<(), Fault> {
        loop {
            skip(&mut self.scanner)?;
            let place = self.scanner.here();
            let mut ahead = self.scanner.clone();
            let kind = if ahead.eat("[") {
                (ahead.take_spaces(), ahead.take_while(|c| c.is_ascii_alphabetic())).1
            } else {
                ""
            };
            if !(["wfc", "vc", "nsc"].contains(&&*kind.to_lowercase()) && ahead.eat(":")) {
                return Ok(());
            }
            code::block(&mut self.scanner, "[", "]")?;
            self.tree.remarks.fact(place, "constraints only restrict the language, and were ignored");
        }
    }

    /// The rest of a class, and whether it was read with escapes. EBNF has none, but `[\u{80}-\u{ff}]` has no other sense.
    fn class(&mut self, open: Span) -> Result<(Node, bool), Fault> {
        let mut escaped = self.scanner.clone();
        let start = self.scanner.at;
        let plain = class(&mut self.scanner, open, member);
        let content = &self.scanner.passed()[start..];
        if content.contains("\\u{") || plain.is_err() && content.contains('\\') {
            let either = |scanner: &mut Scanner<'_>| {
                if scanner.peek() == Some('\\') { code::character(scanner) } else { member(scanner) }
            };
            if let Ok(class) = class(&mut escaped, open, either) {
                self.scanner = escaped;
                return Ok((class, true));
            }
        }
        plain.map(|class| (class, false))
    }

    fn repeated(&mut self) -> Result<Option<NodeId>, Fault> {
        self.skip()?;
        let start = self.scanner.at;
        let place = self.scanner.here();
        let mut part = if self.head().is_some() {
            return Ok(None);
        } else if let Some(text) = verbatim(&mut self.scanner, "\"", '"')?
            .map_or_else(|| verbatim(&mut self.scanner, "'", '\''), |text| Ok(Some(text)))?
        {
            self.tree.verbatim(text, place)
        } else if self.scanner.eat("[") {
            let (class, has_escapes) = self.class(place)?;
            let content = &self.scanner.passed()[start + 1..self.scanner.at - 1];
            self.dialect.classes.push((place, content));
            if has_escapes {
                self.tree
                    .remarks
                    .guess(place, "the backslashes in this class were read as escapes; EBNF writes `#x80`");
            } else {
                self.tree.suspect_escapes(content, place);
            }
            self.tree.add(class)
        } else if is_code_point(self.scanner.rest()) {
            let code = member(&mut self.scanner)?;
            self.tree.add(Node::Class(range(code, code, self.scanner.since(start))?.into_iter().collect()))
        } else if let Some((word, place)) = word(&mut self.scanner) {
            self.tree.name(word, place)
        } else if let Some(group) = self.bracketed("(", ")")? {
            group
        } else {
            return Ok(None);
        };
        while let Some(repeated) = self.skip().map(|()| self.postfix(part))? {
            part = repeated;
        }
        Ok(Some(part))
    }
}

impl Notation for Reader<'_> {
    fn bar(&mut self) -> bool {
        self.scanner.eat("|")
    }

    fn part(&mut self) -> Result<Option<NodeId>, Fault> {
        let Some(mut part) = self.repeated()? else { return Ok(None) };
        while let (place, true) = (self.scanner.here(), self.scanner.eat("-")) {
            let excluded = self
                .repeated()?
                .ok_or_else(|| self.scanner.expected("what is excluded", "an exception reads `Char - '-'`"))?;
            part = self.tree.exception(part, excluded, place);
        }
        Ok(Some(part))
    }
}
