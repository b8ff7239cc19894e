//! Grammars for Lark, and for llguidance, which adds to its notation.

mod llguidance;

use super::super::scanner::Scanner;
use super::templates::{self, Template, Templates};
use super::{Node, NodeId, Notation, Tree, code, number};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::deep;

const RULE_FORM: &str = r#"a rule reads `list: ITEM ("," ITEM)*`, and goes on in lines that start with `|`"#;

#[derive(Default)]
struct Lark<'a> {
    templates: Templates<'a>,
    /// Whether the text at hand defines a terminal, whose parts are no letters.
    in_terminal: bool,
    /// What `%ignore` names.
    ignored: Vec<(Span, NodeId)>,
}

type Reader<'a> = super::Reader<'a, Lark<'a>>;

pub(in super::super) fn parse(text: &str, budget: &Budget) -> Result<Tree, Fault> {
    let tree = Tree { is_closed: true, ..Tree::default() };
    let mut reader = Reader { scanner: Scanner::within(text, budget), tree, dialect: Lark::default() };
    reader.items(None)?;
    templates::expand(&mut reader.tree, &reader.dialect.templates, "name{a, b}: …", budget)?;
    reader.remark_on_ignored();
    reader.tree.start = reader.tree.rules.contains_key("start").then(|| "start".to_owned());
    reader.tree.lacks_start = reader.tree.start.is_none().then_some("rule `start`");
    Ok(Tree { end: reader.scanner.here(), ..reader.tree })
}

/// llguidance allows hyphens within a name.
fn name<'a>(scanner: &mut Scanner<'a>) -> Option<(&'a str, Span)> {
    let (word, place) = super::name(scanner, "-")?;
    let word = word.trim_end_matches('-');
    scanner.at = place.start as usize + word.len();
    Some((word, scanner.since(place.start as usize)))
}

/// One character of a string. An escape that Lark does not know keeps its backslash.
fn character(scanner: &mut Scanner<'_>) -> Result<u32, Fault> {
    let is_known = |rest: &str| rest.starts_with(['U', 'u', 'x', 'n', 'f', 't', 'r', '\\', '"']);
    if scanner.rest().strip_prefix('\\').is_some_and(|rest| !is_known(rest)) {
        scanner.advance();
        return Ok('\\'.into());
    }
    code::character(scanner)
}

fn is_terminal(name: &str) -> bool {
    name.trim_start_matches('_').starts_with(char::is_uppercase)
}

impl<'a> Reader<'a> {
    /// Skips spaces and comments, and line ends if `lines`.
    fn skip(&mut self, lines: bool) {
        loop {
            self.scanner.take_while(|c| c.is_whitespace() && (lines || c != '\n'));
            let mut ahead = self.scanner.clone();
            if ahead.eat("\\") && (ahead.take_while(|c| c == ' '), ahead.eat("\n")).1 {
                self.scanner = ahead;
            } else if self.scanner.eat_any(&["//", "#"]) {
                self.scanner.take_while(|c| c != '\n');
            } else {
                return;
            }
        }
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.skip(false);
        self.scanner.eat(sign)
    }

    fn word(&mut self) -> Result<(&'a str, Span), Fault> {
        self.skip(false);
        name(&mut self.scanner).ok_or_else(|| self.scanner.expected("a name", RULE_FORM))
    }

    /// Names with commas between them, and the sign that closes the list.
    fn words(&mut self, close: &str) -> Result<Vec<&'a str>, Fault> {
        let mut words = vec![self.word()?.0];
        while self.eat(",") {
            words.push(self.word()?.0);
        }
        if self.eat(close) {
            Ok(words)
        } else {
            Err(self.scanner.expected(&format!("`{close}`"), "names are separated by commas"))
        }
    }

    /// Reads definitions up to the end of the text, or to a sign that closes them.
    fn items(&mut self, close: Option<char>) -> Result<(), Fault> {
        loop {
            self.scanner.poll()?;
            self.skip(true);
            if self.scanner.peek().is_none() || self.scanner.peek() == close {
                return Ok(());
            }
            self.item()?;
            self.skip(false);
            if !matches!(self.scanner.peek(), None | Some('\n')) && self.scanner.peek() != close {
                return Err(self.scanner.expected("the end of the line", RULE_FORM));
            }
        }
    }

    /// Whether the parser ever gets a terminal that is also ignored depends on the lexer.
    fn remark_on_ignored(&mut self) {
        let used = self.tree.used();
        if let Some(&(place, _)) = self.dialect.ignored.iter().find(|(_, node)| used.binary_search(node).is_ok()) {
            self.tree.remarks.guess(place, "a rule uses this terminal, so it is a letter there, though it is ignored");
        }
    }

    fn item(&mut self) -> Result<(), Fault> {
        let place = self.scanner.here();
        if self.scanner.eat("%ignore") {
            self.dialect.in_terminal = true;
            self.alternatives().map(|node| self.dialect.ignored.push((place, node)))
        } else if self.scanner.eat("%llguidance") {
            self.json().map(drop)
        } else if self.scanner.eat("%declare") {
            while let Ok((token, _)) = self.word() {
                self.tree.tokens.insert(token.to_owned());
            }
            Ok(())
        } else if self.scanner.eat("%import") {
            self.skip(false);
            let path = self.scanner.take_while(|c| c.is_alphanumeric() || "._".contains(c));
            let names = match (self.eat("("), self.eat("->")) {
                (true, _) => self.words(")")?,
                (_, true) => vec![self.word()?.0],
                _ => path.rsplit('.').take(1).collect(),
            };
            if names.iter().any(|name| !is_terminal(name)) {
                self.tree.remarks.guess(place, "an imported rule was read as one letter");
            }
            self.tree.tokens.extend(names.into_iter().map(str::to_owned));
            Ok(())
        } else {
            let replaces = self.scanner.eat("%override");
            let extends = self.scanner.eat("%extend");
            self.definition(replaces, extends)
        }
    }

    fn definition(&mut self, replaces: bool, extends: bool) -> Result<(), Fault> {
        _ = (self.eat("!"), self.eat("?"));
        let (rule, place) = self.word()?;
        self.dialect.in_terminal = is_terminal(rule);
        self.parameter()?;
        let params = if self.eat("{") { self.words("}")? } else { Vec::new() };
        if self.eat(".") {
            self.scanner.take_while(|c| c.is_ascii_digit() || "+- ".contains(c));
        }
        let ending = self.options()?;
        if !self.eat(":") {
            return Err(self.scanner.expected("`:`", RULE_FORM));
        }
        let mut body = self.alternatives()?;
        if let Some(ending) = ending {
            body = self.tree.add(Node::Sequence(vec![body, ending]));
        }
        if is_terminal(rule) {
            if replaces || extends {
                self.tree.aliases.retain(|_, token| token != rule);
            }
            if let (Node::Literal(text), false) = (&self.tree.nodes[body.index()], extends) {
                self.tree.aliases.insert(text.clone(), rule.to_owned());
            }
            self.tree.tokens.insert(rule.to_owned());
        } else if !params.is_empty() {
            if let Some(old) = self.dialect.templates.get(rule).filter(|_| !replaces) {
                body = self.tree.add(Node::Any(vec![old.body, body]));
            }
            let params = params.into_iter().map(|param| self.tree.name(param, place)).collect();
            self.dialect.templates.insert(rule, Template::new(place, params, body));
        } else if extends && !self.tree.rules.contains_key(rule) && self.tree.tokens.contains(rule) {
            let imported = self.tree.add(Node::Token(rule.to_owned()));
            [imported, body].into_iter().for_each(|body| self.tree.define(rule, place, body));
        } else if replaces || extends {
            self.tree.rules.get_mut(rule).filter(|_| replaces).into_iter().for_each(|old| old.1.clear());
            self.tree.define(rule, place, body);
        } else {
            self.tree.define_once(rule, place, body);
        }
        Ok(())
    }

    /// A string or a pattern as it is written, with its flags, if one comes next.
    fn written(&mut self, mark: char) -> Result<Option<&'a str>, Fault> {
        let place = self.scanner.here();
        let rest = self.scanner.rest();
        if !rest.starts_with(mark) {
            return Ok(None);
        }
        self.scanner.advance();
        while self.scanner.peek() != Some(mark) {
            if self.scanner.peek().is_none_or(|c| c == '\n' && mark == '"') {
                return Err(Fault::new(place, format!("this `{mark}` is not closed"), format!("add a closing {mark}")));
            }
            self.scanner.eat("\\");
            self.scanner.advance();
        }
        self.scanner.advance();
        if mark == '/' {
            _ = self.scanner.take_while(|c| "imslux".contains(c))
        } else {
            _ = self.scanner.eat("i")
        }
        Ok(Some(&rest[..self.scanner.at - place.start as usize]))
    }

    fn atom(&mut self) -> Result<Option<NodeId>, Fault> {
        let mut before = self.scanner.clone();
        let rest = self.scanner.rest();
        if let Some(string) = self.written('"')? {
            let text = if self.eat("..") {
                self.skip(false);
                self.written('"')?.ok_or_else(|| self.scanner.expected("a string", r#"a range reads `"a".."z"`"#))?;
                rest[..self.scanner.at - before.at].to_owned()
            } else if string.ends_with('i') {
                string.to_owned()
            } else {
                if !self.dialect.in_terminal
                    && ["\\b", "\\/"].iter().any(|escape| string.replace("\\\\", "").contains(escape))
                {
                    let message = r"`\b` and `\/` keep their backslash, as in Lark; llguidance reads them as JSON does";
                    self.tree.remarks.guess(before.here(), message);
                }
                code::string_of(&mut before, "\"", character)?.unwrap_or_default()
            };
            return Ok(Some(self.tree.add(Node::Literal(text))));
        } else if let Some(pattern) = self.written('/')? {
            return Ok(Some(self.tree.add(Node::Literal(pattern.to_owned()))));
        } else if let Some(content) = self.bracketed("[", "]")? {
            return Ok(Some(self.tree.add(Node::Repeat(content, 0, Some(1)))));
        } else if let Some(letter) = self.opaque()? {
            return Ok(Some(letter));
        }
        let Some((word, place)) = name(&mut self.scanner) else { return self.bracketed("(", ")") };
        let mut node = self.tree.name(word, place);
        self.parameter()?;
        if !self.starts_count() && self.eat("{") {
            self.scanner.enter(place)?;
            let mut args = vec![deep(|| self.alternatives())?];
            while self.scanner.eat(",") {
                args.push(deep(|| self.alternatives())?);
            }
            self.scanner.close("}", place)?;
            node = self.tree.add(Node::Instance(word.to_owned(), args));
        }
        Ok(Some(node))
    }
}

impl Notation for Reader<'_> {
    fn bar(&mut self) -> bool {
        let before = self.scanner.at;
        self.skip(true);
        self.scanner.eat("|") || (self.scanner.at = before, false).1
    }

    fn part(&mut self) -> Result<Option<NodeId>, Fault> {
        if self.eat("->") {
            self.word()?;
            self.condition()?;
            return Ok(None);
        } else if let Some(operator) = self.operator() {
            return Ok(Some(operator));
        }
        self.condition()?;
        let Some(atom) = self.atom()? else { return Ok(None) };
        if self.starts_count() && self.eat("{") {
            return self.braced_count(atom, self.scanner.at - 1).map(Some);
        }
        // In a terminal, `~` before anything but a number negates what follows.
        let negates = self.dialect.in_terminal
            && !self.scanner.rest().trim_start_matches(['~', ' ']).starts_with(char::is_numeric);
        if negates || !self.eat("~") {
            return Ok(self.postfix(atom).or(Some(atom)));
        }
        let start = self.scanner.at;
        let count = |this: &mut Self| {
            this.skip(false);
            number(&mut this.scanner, 10)?
                .ok_or_else(|| this.scanner.expected("a number", "a count reads `~3` or `~2..5`"))
        };
        let least = count(self)?;
        let most = if self.eat("..") { count(self)? } else { least };
        self.counted(atom, least, Some(most), start).map(Some)
    }
}
