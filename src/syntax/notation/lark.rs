//! Grammars for Lark.

use super::super::scanner::Scanner;
use super::{Node, NodeId, Notation, Tree, code, name, number};
use crate::error::{Fault, Span};
use crate::support::{Interner, Map, deep};

const RULE_FORM: &str = r#"a rule reads `list: ITEM ("," ITEM)*`, and goes on in lines that start with `|`"#;
/// Templates may add this many nodes.
const MOST_EXPANDED: usize = 200_000;

struct Lark<'a> {
    /// Each template's place, parameters and body.
    templates: Map<&'a str, (Span, Vec<NodeId>, NodeId)>,
    instances: Interner<(String, Vec<NodeId>)>,
}

type Reader<'a> = super::Reader<'a, Lark<'a>>;

pub(in super::super) fn parse(text: &str) -> Result<Tree, Fault> {
    let tree = Tree { is_closed: true, ..Tree::default() };
    let mut reader = Reader {
        scanner: Scanner::new(text),
        tree,
        own: Lark { templates: Map::default(), instances: Interner::default() },
    };
    loop {
        reader.skip(true);
        if reader.scanner.peek().is_none() {
            break;
        }
        reader.item()?;
        reader.skip(false);
        if !matches!(reader.scanner.peek(), None | Some('\n')) {
            return Err(reader.scanner.expected("the end of the line", RULE_FORM));
        }
    }
    reader.expand_templates()?;
    reader.tree.start = reader.tree.rules.contains_key("start").then(|| "start".to_owned());
    Ok(Tree { end: reader.scanner.here(), ..reader.tree })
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
        name(&mut self.scanner, "").ok_or_else(|| self.scanner.expected("a name", RULE_FORM))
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

    fn item(&mut self) -> Result<(), Fault> {
        let place = self.scanner.here();
        if self.scanner.eat("%ignore") {
            self.alternatives().map(drop)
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
            let (replaces, extends) = (self.scanner.eat("%override"), self.scanner.eat("%extend"));
            self.definition(replaces, extends)
        }
    }

    fn definition(&mut self, replaces: bool, extends: bool) -> Result<(), Fault> {
        _ = (self.eat("!"), self.eat("?"));
        let (rule, place) = self.word()?;
        let params = if self.eat("{") { self.words("}")? } else { Vec::new() };
        if self.eat(".") {
            self.scanner.take_while(|c| c.is_ascii_digit() || "+- ".contains(c));
        }
        if !self.eat(":") {
            return Err(self.scanner.expected("`:`", RULE_FORM));
        }
        let mut body = self.alternatives()?;
        if is_terminal(rule) {
            if replaces || extends {
                self.tree.aliases.retain(|_, token| token != rule);
            }
            if let (Node::Literal(text), false) = (&self.tree.nodes[body.index()], extends) {
                self.tree.aliases.insert(text.clone(), rule.to_owned());
            }
            self.tree.tokens.insert(rule.to_owned());
        } else if !params.is_empty() {
            if let Some(old) = self.own.templates.get(rule).filter(|_| !replaces) {
                body = self.tree.add(Node::Any(vec![old.2, body]));
            }
            let params = params.into_iter().map(|param| self.tree.name(param, place)).collect();
            self.own.templates.insert(rule, (place, params, body));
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
        let (place, rest) = (self.scanner.here(), self.scanner.rest());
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
        let (mut before, rest) = (self.scanner.clone(), self.scanner.rest());
        if let Some(string) = self.written('"')? {
            let text = if self.eat("..") {
                self.skip(false);
                self.written('"')?.ok_or_else(|| self.scanner.expected("a string", r#"a range reads `"a".."z"`"#))?;
                rest[..self.scanner.at - before.at].to_owned()
            } else if string.ends_with('i') {
                string.to_owned()
            } else {
                // Lark keeps an escape that it does not know.
                code::string(&mut before, "\"").ok().flatten().unwrap_or_else(|| string[1..string.len() - 1].to_owned())
            };
            return Ok(Some(self.tree.add(Node::Literal(text))));
        } else if let Some(pattern) = self.written('/')? {
            return Ok(Some(self.tree.add(Node::Literal(pattern.to_owned()))));
        } else if let Some(content) = self.bracketed("[", "]")? {
            return Ok(Some(self.tree.add(Node::Repeat(content, 0, Some(1)))));
        }
        let Some((word, place)) = name(&mut self.scanner, "") else { return self.bracketed("(", ")") };
        let mut node = self.tree.name(word, place);
        if self.eat("{") {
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

    /// Makes a rule of each use of a template.
    fn expand_templates(&mut self) -> Result<(), Fault> {
        let (limit, mut done) = (self.tree.nodes.len() + MOST_EXPANDED, Map::default());
        for rule in 0..self.tree.rules.len() {
            let bodies = self.tree.rules[rule].1.clone();
            self.tree.rules[rule].1 = bodies.into_iter().map(|body| self.expanded(body, &mut done)).collect();
        }
        let mut next = 0;
        while let Some((template, args)) = self.own.instances.get_index(next).cloned() {
            let used = self.tree.uses.get(&template).copied().unwrap_or_default();
            let Some((place, params, body)) =
                self.own.templates.get(&*template).filter(|found| found.1.len() == args.len()).cloned()
            else {
                return Err(Fault::new(
                    used,
                    format!("there is no template `{template}` with {} parameters", args.len()),
                    "define it as `name{a, b}: …`",
                ));
            };
            if self.tree.nodes.len() > limit {
                return Err(Fault::new(
                    place,
                    "this template makes ever more rules",
                    "let it call itself with its own parameters only",
                ));
            }
            next += 1;
            let body = self.expanded(body, &mut params.into_iter().zip(args).collect());
            self.tree.define(&format!("{template}#{next}"), place, body);
        }
        Ok(())
    }

    /// A node with its parameters replaced as `done` says, and the names of rules for its instances.
    fn expanded(&mut self, id: NodeId, done: &mut Map<NodeId, NodeId>) -> NodeId {
        if let Some(&known) = done.get(&id) {
            return known;
        }
        let mut node = self.tree.nodes[id.index()].clone();
        node.children_mut().into_iter().for_each(|child| *child = deep(|| self.expanded(*child, done)));
        if let Node::Instance(mut template, args) = node {
            // A parameter may stand for a template.
            let given =
                done.get(&self.tree.add(Node::Name(template.clone()))).map(|given| &self.tree.nodes[given.index()]);
            if let Some(Node::Name(given)) = given {
                template.clone_from(given);
            }
            node = Node::Name(format!("{template}#{}", 1 + self.own.instances.insert_full((template.clone(), args)).0));
        }
        let image = self.tree.add(node);
        *done.entry(id).or_insert(image)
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
            self.skip(false);
            return Ok(None);
        }
        let Some(atom) = self.atom()? else { return Ok(None) };
        if !self.eat("~") {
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
