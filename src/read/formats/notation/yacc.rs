//! Grammars for yacc and Bison.

use super::super::scanner::Scanner;
use super::{Node, NodeId, Notation, PRECEDENCE, Tree, code, menhir, name, number};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Map, Set};

const RULE_FORM: &str = "a rule reads `list: ITEM | list ',' ITEM ;`";
const IN_NAMES: &str = ".-";

struct Yacc {
    /// The token that each string stands for. The first declaration counts, wherever it stands.
    strings: Map<String, Node>,
    /// The strings without such a token that rules have used, and the characters.
    plain_strings: Set<String>,
    characters: Set<String>,
    may_be_for_ocaml: bool,
}

type Reader<'a> = super::Reader<'a, Yacc>;

pub(in super::super) fn parse(text: &str, budget: &Budget) -> Result<Tree, Fault> {
    let mut reader = read(text, Map::default(), budget)?;
    if reader.dialect.plain_strings.iter().any(|string| reader.dialect.strings.contains_key(string)) {
        reader = read(text, reader.dialect.strings, budget)?;
    }
    if let Some(text) = reader.dialect.plain_strings.intersection(&reader.dialect.characters).min() {
        let message = format!("\"{text}\" and '{text}' are two tokens to Bison, and one letter here");
        reader.tree.remarks.guess(Span::default(), message);
    }
    Ok(Tree { end: reader.scanner.here(), ..reader.tree })
}

fn read<'a>(text: &'a str, strings: Map<String, Node>, budget: &'a Budget) -> Result<Reader<'a>, Fault> {
    let dialect = Yacc {
        strings,
        plain_strings: Set::default(),
        characters: Set::default(),
        may_be_for_ocaml: menhir::is_likely(text),
    };
    let mut reader = Reader { scanner: Scanner::within(text, budget), tree: Tree::default(), dialect };
    for has_rules in [false, true] {
        while code::skip(&mut reader.scanner).map(|()| !reader.scanner.eat("%%"))? {
            match reader.scanner.peek() {
                None if has_rules => break,
                Some('%') => reader.declaration()?,
                Some(';') => reader.scanner.advance(),
                _ if has_rules => reader.rule()?,
                _ => {
                    return Err(reader
                        .scanner
                        .expected("a declaration or `%%`", "the rules come after a line with `%%`"));
                }
            }
        }
    }
    Ok(reader)
}

/// A string or a character, if one starts here. As in C, `\x` takes all the digits that follow it.
fn string(scanner: &mut Scanner<'_>, quote: &str) -> Result<Option<String>, Fault> {
    code::string_of(scanner, quote, |scanner| {
        if !scanner.eat("\\x") {
            return code::character(scanner);
        }
        number(scanner, 16)?.ok_or_else(|| scanner.expected("a hexadecimal digit", r"write \\ for a backslash"))
    })
}

impl<'a> Reader<'a> {
    /// Skips a type such as `<std::vector<int>>`, if one comes next.
    fn tag(&mut self) -> Result<bool, Fault> {
        let place = self.scanner.here();
        let mut depth = usize::from(self.scanner.eat("<"));
        let found = depth > 0;
        while depth > 0 {
            match self.scanner.peek() {
                _ if self.scanner.eat("->") => continue,
                Some('<') => depth += 1,
                Some('>') => depth -= 1,
                None => return Err(Fault::new(place, "this `<` is never closed", "close it with `>`")),
                _ => {}
            }
            self.scanner.advance();
        }
        Ok(found)
    }

    /// The name of a rule that starts here, and the place after its colon.
    fn head(&self) -> Option<((&'a str, Span), usize)> {
        let mut ahead = self.scanner.clone();
        let name = name(&mut ahead, IN_NAMES)?;
        code::skip(&mut ahead)
            .and_then(|()| code::block(&mut ahead, "[", "]"))
            .and_then(|_| code::skip(&mut ahead))
            .ok()?;
        ahead.eat(":").then_some((name, ahead.at))
    }

    fn declaration(&mut self) -> Result<(), Fault> {
        if self.scanner.rest().starts_with("%{") {
            return code::action(&mut self.scanner, "%{", "%}").map(drop);
        }
        let place = self.scanner.here();
        self.scanner.advance();
        let (keyword, _) = name(&mut self.scanner, "-")
            .ok_or_else(|| self.scanner.expected("a declaration", "such as `%token NUM`"))?;
        let ranks = ["left", "right", "nonassoc", "binary", "precedence"].contains(&keyword);
        if ranks {
            self.tree.remarks.fact(place, PRECEDENCE);
        }
        let mut last: Option<Node> = None;
        loop {
            code::skip(&mut self.scanner)?;
            if self.head().is_some() || matches!(self.scanner.peek(), None | Some('%' | ';')) {
                return Ok(());
            } else if self.scanner.eat_any(&["_(", ")", ",", "="])
                || self.tag()?
                || code::action(&mut self.scanner, "{", "}")?
            {
                continue;
            } else if let Some(text) = string(&mut self.scanner, "\"")? {
                if let Some(token) = last.take().filter(|_| !ranks)
                    && *self.dialect.strings.entry(text.clone()).or_insert_with(|| token.clone()) != token
                {
                    self.tree
                        .remarks
                        .guess(place, format!("\"{text}\" is given to two tokens; as in Bison, it means the first"));
                }
            } else if let Some((word, span)) = name(&mut self.scanner, IN_NAMES) {
                if keyword == "start" {
                    self.tree.declare_start(word, span);
                } else if ranks || keyword == "token" || keyword == "term" {
                    self.tree.tokens.insert(word.to_owned());
                    last = Some(Node::Token(word.to_owned()));
                }
            } else if let Some(character) = string(&mut self.scanner, "'")? {
                last = (keyword == "token" || keyword == "term").then_some(Node::Literal(character));
            } else if self.scanner.peek().is_some_and(|c| c.is_ascii_digit() || c == '-') {
                self.scanner.take_while(|c| c.is_ascii_alphanumeric() || "-.".contains(c));
            } else {
                return Err(self.scanner.expected(
                    &format!("more of `%{keyword}`, a declaration or `%%`"),
                    "the rules come after a line with `%%`",
                ));
            }
        }
    }

    fn rule(&mut self) -> Result<(), Fault> {
        let ((rule, place), after) = self.head().ok_or_else(|| self.scanner.expected("a rule", RULE_FORM))?;
        self.scanner.at = after;
        code::skip(&mut self.scanner)?;
        if self.dialect.may_be_for_ocaml && self.scanner.peek() == Some('|') {
            let message = "to yacc this `|` follows an empty alternative; for ocamlyacc or Menhir, give the option `format = menhir`";
            self.tree.remarks.guess(self.scanner.here(), message);
        }
        let body = self.alternatives()?;
        self.tree.define(rule, place, body);
        Ok(())
    }

    fn symbol(&mut self) -> Result<Option<NodeId>, Fault> {
        Ok(Some(if let Some(text) = string(&mut self.scanner, "'")? {
            self.dialect.characters.insert(text.clone());
            self.tree.add(Node::Literal(text))
        } else if let Some(text) = string(&mut self.scanner, "\"")? {
            let token = self.dialect.strings.get(&text).cloned();
            self.dialect.plain_strings.extend(token.is_none().then(|| text.clone()));
            self.tree.add(token.unwrap_or(Node::Literal(text)))
        } else if let Some((word, place)) = name(&mut self.scanner, IN_NAMES) {
            if word != "error" && word != "YYerror" {
                return Ok(Some(self.tree.name(word, place)));
            }
            self.tree.error_token(place)
        } else {
            return Ok(None);
        }))
    }
}

impl Notation for Reader<'_> {
    /// Bison lets a rule go on after a semicolon.
    fn bar(&mut self) -> bool {
        while self.scanner.eat(";") && code::skip(&mut self.scanner.clone()).is_ok() {
            _ = code::skip(&mut self.scanner);
        }
        self.scanner.eat("|")
    }

    fn part(&mut self) -> Result<Option<NodeId>, Fault> {
        loop {
            code::skip(&mut self.scanner)?;
            let place = self.scanner.here();
            if self.scanner.eat("%?") {
                self.tree.remarks.fact(place, "predicates only restrict the language, and were ignored");
            } else if self.scanner.eat_any(&["%dprec", "%expect-rr", "%expect"]) {
                code::skip(&mut self.scanner).and_then(|()| number(&mut self.scanner, 10))?;
            } else if self.scanner.eat("%prec") {
                self.tree.remarks.fact(place, PRECEDENCE);
                code::skip(&mut self.scanner).and_then(|()| self.symbol())?;
            } else if self.head().is_some() {
                return Ok(None);
            } else if let Some(symbol) = self.symbol()? {
                return Ok(Some(symbol));
            } else if !(self.scanner.eat_any(&["%empty", "%merge", "="])
                || self.tag()?
                || code::action(&mut self.scanner, "{", "}")?
                || code::block(&mut self.scanner, "[", "]")?)
            {
                return match self.scanner.peek() {
                    None | Some('|' | ';' | '%') => Ok(None),
                    _ => Err(self.scanner.expected("a symbol or an action", RULE_FORM)),
                };
            }
        }
    }
}
