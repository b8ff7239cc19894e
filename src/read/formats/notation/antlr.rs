//! Parser and combined grammars for ANTLR 4.

use super::super::parsed::some_of;
use super::super::scanner::Scanner;
use super::{Node, NodeId, Notation, Tree, code, end_of_input, name};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{OrderedMap, Set};

const RULE_FORM: &str = "a rule reads `list : ITEM (',' ITEM)* ;`";

#[derive(Default)]
struct Antlr {
    /// Whether tokens are defined in other files.
    is_partial: bool,
    /// The names that lexer rules have, each with why the parser gets no token from that rule, if it does not.
    lexer_rules: OrderedMap<String, Option<&'static str>>,
    /// The types that other rules give their tokens.
    given_types: Set<String>,
    /// The tokens that parser rules name.
    used: OrderedMap<String, Span>,
}

type Reader<'a> = super::Reader<'a, Antlr>;

pub(in super::super) fn parse(text: &str, budget: &Budget) -> Result<Tree, Fault> {
    let mut reader =
        Reader { scanner: Scanner::within(text, budget), tree: Tree::default(), dialect: Antlr::default() };
    reader.skip()?;
    let place = reader.scanner.here();
    if reader.keyword("lexer")? {
        return Err(Fault::new(
            place,
            "this is a lexer grammar, which has no parser rule",
            "give the parser grammar that uses it",
        ));
    }
    reader.dialect.is_partial = reader.keyword("parser")?;
    // A parser grammar may be one that another imports.
    reader.tree.is_closed = !reader.dialect.is_partial;
    if !reader.keyword("grammar")? {
        return Err(reader.scanner.expected("`grammar`", "the file starts with `grammar Name;`"));
    }
    reader.names_until(";")?;
    while reader.skip().map(|()| reader.scanner.peek().is_some())? {
        reader.item()?;
    }
    reader.settle_tokens();
    end_of_input::resolve(&mut reader.tree);
    Ok(Tree { end: reader.scanner.here(), ..reader.tree })
}

impl<'a> Reader<'a> {
    fn skip(&mut self) -> Result<(), Fault> {
        code::skip(&mut self.scanner)
    }

    /// Finds the tokens that the parser can get, now that all lexer rules are known.
    fn settle_tokens(&mut self) {
        let Antlr { lexer_rules, given_types, used, is_partial } = std::mem::take(&mut self.dialect);
        let is_undefined = |name: &&String| {
            !lexer_rules.contains_key(*name) && !self.tree.tokens.contains(*name) && !given_types.contains(*name)
        };
        let undefined: Vec<&String> = used.keys().filter(is_undefined).collect();
        if !(is_partial || lexer_rules.is_empty() || undefined.is_empty()) {
            let message =
                format!("no lexer rule makes {}; each was read as a letter all the same", some_of(&undefined));
            self.tree.remarks.guess(used[undefined[0]], message);
        }
        for (name, reason) in lexer_rules {
            match reason.filter(|_| !given_types.contains(&name)) {
                Some(reason) => _ = self.tree.skipped.insert(name, reason),
                None => _ = self.tree.tokens.insert(name),
            }
        }
        self.tree.tokens.extend(itertools::sorted(given_types));
    }

    /// Takes a word if it comes next, and is not the name of a rule.
    fn keyword(&mut self, word: &str) -> Result<bool, Fault> {
        let mut ahead = self.scanner.clone();
        let found = name(&mut ahead, "").is_some_and(|name| name.0 == word)
            && code::skip(&mut ahead).map(|()| !ahead.eat(":"))?;
        if found {
            self.scanner = ahead;
        }
        Ok(found)
    }

    fn names_until(&mut self, end: &str) -> Result<Vec<&'a str>, Fault> {
        let mut names = Vec::new();
        while self.skip().map(|()| !self.scanner.eat(end))? {
            if !self.scanner.eat_any(&[",", "=", "."]) {
                let found = name(&mut self.scanner, "");
                names.push(
                    found
                        .ok_or_else(|| {
                            self.scanner.expected(&format!("a name or `{end}`"), "names are separated by commas")
                        })?
                        .0,
                );
            }
        }
        Ok(names)
    }

    fn action(&mut self) -> Result<(), Fault> {
        self.skip()?;
        if code::action(&mut self.scanner, "{", "}")? {
            Ok(())
        } else {
            Err(self.scanner.expected("`{`", "an action or options stand in braces"))
        }
    }

    /// Skips `options {…}` or `@name {…}`, if one comes next.
    fn prequel(&mut self) -> Result<bool, Fault> {
        if self.scanner.eat("@") {
            self.scanner.take_while(|c| c.is_alphanumeric() || c.is_whitespace() || "_:".contains(c));
        } else if !self.keyword("options")? {
            return Ok(false);
        }
        let start = self.scanner.at;
        let rest = self.scanner.rest();
        self.action()?;
        self.dialect.is_partial |= rest[..self.scanner.at - start].contains("tokenVocab");
        Ok(true)
    }

    fn item(&mut self) -> Result<(), Fault> {
        if self.prequel()? {
        } else if self.keyword("import")? {
            self.tree.is_closed = false;
            self.dialect.is_partial = true;
            self.names_until(";")?;
        } else if self.keyword("mode")? {
            self.names_until(";")?;
        } else if self.keyword("tokens")? && self.scanner.eat("{") {
            let declared = self.names_until("}")?;
            self.tree.tokens.extend(declared.into_iter().map(str::to_owned));
        } else if self.keyword("channels")? || self.keyword("finally")? {
            self.action()?;
        } else if self.keyword("catch")? {
            code::action(&mut self.scanner, "[", "]").and_then(|_| self.action())?;
        } else if !(self.keyword("public")? || self.keyword("private")? || self.keyword("protected")?) {
            self.rule()?;
        }
        Ok(())
    }

    fn rule(&mut self) -> Result<(), Fault> {
        let is_fragment = self.keyword("fragment")?;
        let (rule, place) = name(&mut self.scanner, "").ok_or_else(|| self.scanner.expected("a rule", RULE_FORM))?;
        while self.skip().map(|()| !self.scanner.eat(":"))? {
            if self.keyword("throws")? {
                while self.skip().map(|()| name(&mut self.scanner, ".").is_some())?
                    && self.skip().map(|()| self.scanner.eat(","))?
                {}
            } else if !(self.keyword("returns")?
                || self.keyword("locals")?
                || self.prequel()?
                || code::action(&mut self.scanner, "[", "]")?)
            {
                return Err(self.scanner.expected("`:`", RULE_FORM));
            }
        }
        if rule.starts_with(char::is_uppercase) {
            return self.lexer_rule(rule, place, is_fragment);
        }
        let body = self.alternatives()?;
        self.tree.define_once(rule, place, body);
        if self.scanner.eat(";") {
            Ok(())
        } else {
            Err(self.scanner.expected("`;`", RULE_FORM).with_related(place, "in this rule"))
        }
    }

    /// Finds out whether the parser ever sees the token, and whether that is one literal.
    fn lexer_rule(&mut self, token: &str, place: Span, is_fragment: bool) -> Result<(), Fault> {
        let mut literal = None;
        let mut parts = 0;
        let mut depth = 0usize;
        let mut alternatives = 1;
        let mut hidden = 0;
        let mut renamed = 0;
        let mut types = Vec::new();
        while self.skip().map(|()| !self.scanner.eat(";"))? {
            let start = self.scanner.at;
            let first = self.scanner.peek();
            if code::action(&mut self.scanner, "{", "}")? {
                self.scanner.eat("?");
            } else if self.scanner.eat("->") {
                let commands = self.commands()?;
                let has = |command: &str| commands.iter().position(|listed| *listed == command);
                let channel = has("channel").and_then(|at| commands.get(at + 1));
                let is_hidden =
                    has("skip").is_some() || channel.is_some_and(|name| !["DEFAULT_TOKEN_CHANNEL", "0"].contains(name));
                let given = has("type").and_then(|at| commands.get(at + 1)).filter(|&&given| given != token);
                if is_hidden {
                    hidden += 1;
                } else if given.is_some() || has("more").is_some() {
                    renamed += 1;
                    types.extend(given.filter(|_| has("more").is_none()).map(|&given| given.to_owned()));
                }
            } else if let Some(close) =
                first.and_then(|first| [('\'', '\''), ('[', ']')].into_iter().find(|pair| pair.0 == first))
            {
                self.scanner.advance();
                while self
                    .scanner
                    .peek()
                    .ok_or_else(|| Fault::new(Span::new(start, start + 1), "this is never closed", "close it"))?
                    != close.1
                {
                    self.scanner.eat("\\");
                    self.scanner.advance();
                }
                self.scanner.advance();
                literal = Some(start);
                parts += 1;
            } else if first.is_none_or(|first| first == ':') {
                return Err(self.scanner.expected("`;`", RULE_FORM).with_related(place, "in this rule"));
            } else {
                self.scanner.advance();
                depth = (depth + usize::from(first == Some('('))).saturating_sub(usize::from(first == Some(')')));
                alternatives += usize::from(first == Some('|') && depth == 0);
                parts += 2;
            }
        }
        if !is_fragment {
            let mut only = self.scanner.clone();
            only.at = literal.filter(|_| parts == 1).unwrap_or(place.start as usize);
            if let Ok(Some(text)) = code::string(&mut only, "'") {
                self.tree.aliases.entry(text).or_insert_with(|| token.to_owned());
            }
            self.dialect.given_types.extend(types);
        }
        let reason = match () {
            _ if is_fragment => Some("is only a fragment"),
            _ if hidden == alternatives => Some("is skipped by the lexer"),
            _ => (hidden + renamed == alternatives).then_some("is made another token by the lexer"),
        };
        self.dialect.lexer_rules.insert(token.to_owned(), reason);
        Ok(())
    }

    /// The words of the commands after `->`.
    fn commands(&mut self) -> Result<Vec<&'a str>, Fault> {
        let mut words = Vec::new();
        while self.skip().map(|()| !matches!(self.scanner.peek(), Some(';' | '|')))? {
            match self.scanner.take_while(|c| c.is_alphanumeric() || c == '_') {
                "" if self.scanner.eat_any(&["(", ")", ","]) => {}
                "" => return Err(self.scanner.expected("a lexer command or `;`", "such as `-> skip ;`")),
                word => words.push(word),
            }
        }
        Ok(words)
    }

    fn atom(&mut self) -> Result<Option<NodeId>, Fault> {
        let place = self.scanner.here();
        if let Some(text) = code::string(&mut self.scanner, "'")? {
            return Ok(Some(self.tree.add(Node::Literal(text))));
        } else if let Some((word, span)) = name(&mut self.scanner, "") {
            return Ok(Some(match word {
                "EOF" => self.tree.add(Node::End),
                _ if word.starts_with(char::is_uppercase) => {
                    self.dialect.used.entry(word.to_owned()).or_insert(span);
                    self.tree.add(Node::Token(word.to_owned()))
                }
                _ => self.tree.name(word, span),
            }));
        }
        let mut excluded = Vec::new();
        if self.scanner.eat("~") {
            self.skip()?;
            let set = if self.scanner.rest().starts_with('~') { None } else { self.atom()? };
            let set =
                set.ok_or_else(|| self.scanner.expected("a token", "`~` takes a token, or several in brackets"))?;
            excluded = if let Node::Any(members) = &self.tree.nodes[set.index()] { members.clone() } else { vec![set] };
        } else if !self.scanner.eat(".") {
            return self.bracketed("(", ")");
        }
        if self.dialect.is_partial {
            self.tree.remarks.guess(place, "`.` and `~` range over the tokens that this file names");
        }
        Ok(Some(self.tree.add(Node::Other(excluded))))
    }

    /// Whether a bracket, or its options, came last.
    fn opens_block(&self) -> bool {
        self.scanner.passed().trim_end().ends_with(['(', '}'])
    }

    /// Skips a label, an action, an option or the like, if one comes next.
    fn ornament(&mut self) -> Result<bool, Fault> {
        let place = self.scanner.here();
        let mut ahead = self.scanner.clone();
        if code::action(&mut self.scanner, "{", "}")? {
            if self.scanner.eat("?") {
                self.tree.remarks.fact(place, "predicates only restrict the language, and were ignored");
            }
        } else if self.scanner.eat("#") {
            self.skip().map(|()| name(&mut self.scanner, ""))?;
        } else if name(&mut ahead, "").is_some() && code::skip(&mut ahead).map(|()| ahead.eat_any(&["=", "+="]))? {
            self.scanner = ahead;
        } else if name(&mut self.scanner.clone(), "").is_some_and(|word| word.0 == "options")
            && ahead.rest().starts_with('{')
        {
            self.prequel()?;
        } else if self.scanner.rest().starts_with(':') && self.opens_block() {
            self.scanner.advance();
        } else {
            return code::action(&mut self.scanner, "<", ">");
        }
        Ok(true)
    }
}

impl Notation for Reader<'_> {
    fn bar(&mut self) -> bool {
        self.scanner.eat("|")
    }

    fn part(&mut self) -> Result<Option<NodeId>, Fault> {
        while self.skip().and_then(|()| self.ornament())? {}
        let is_rule = self.scanner.peek().is_some_and(char::is_lowercase);
        let Some(atom) = self.atom()? else { return Ok(None) };
        self.skip()?;
        if is_rule && code::action(&mut self.scanner, "[", "]")? {
            self.skip()?;
        }
        if code::action(&mut self.scanner, "<", ">")? {
            self.skip()?;
        }
        let Some(repeated) = self.postfix(atom) else { return Ok(Some(atom)) };
        // Whether a repeat is greedy does not change the words.
        self.skip().map(|()| self.scanner.eat("?"))?;
        Ok(Some(repeated))
    }
}
