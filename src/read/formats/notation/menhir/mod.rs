//! Grammars for Menhir and ocamlyacc, in Menhir's old syntax and in its new one.
//!
//! ```text
//! sum: | x = NUM { x } | l = sum PLUS r = NUM { l + r }          let sum := | ~ = NUM; <> | sum; PLUS; NUM; { 0 }
//! ```
//!
//! Both are `NUM | sum PLUS NUM`. Unlike in yacc, a first `|` only opens the list. Names for values, actions and attributes are
//! skipped. A rule with parameters is a [template](super::templates), and so is each rule of the standard [`library`].

mod code;
mod library;

use super::super::parsed::some_of;
use super::super::scanner::Scanner;
use super::templates::{self, Template, Templates};
use super::{Node, NodeId, Notation, PRECEDENCE, Tree, name};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Map, deep};

const RULE_FORM: &str = "a rule reads `items: | ITEM { … } | items COMMA ITEM { … }`";
const BEFORE_RULES: &str = "the rules come after a line with `%%`";

#[derive(Default)]
struct Menhir<'a> {
    templates: Templates<'a>,
    /// The token of each string, which is kept as it is written.
    aliases: Map<&'a str, &'a str>,
    /// The parameters of the rule at hand, each with its position.
    params: Map<&'a str, usize>,
    /// Whether the rule at hand starts with `let`.
    is_new_syntax: bool,
    /// Whether the production at hand has had its action, so that no symbol may follow.
    has_action: bool,
}

type Reader<'a> = super::Reader<'a, Menhir<'a>>;

/// The name of a rule, its place, and its parameters.
type Heading<'a> = (&'a str, Span, Vec<&'a str>);

/// Whether a text with `%%` is for OCaml, and not for C. Both tools need a start with a type, and an action for each rule.
pub(in super::super) fn is_likely(text: &str) -> bool {
    let has = |signs: &[&str]| signs.iter().any(|sign| text.contains(sign));
    has(&["%%"])
        && has(&["%start"])
        && has(&["%type", "%start <", "%start<"])
        && !has(&["$$", "#include", "%union", "%define"])
}

pub(in super::super) fn parse(text: &str, budget: &Budget) -> Result<Tree, Fault> {
    let tree = Tree { is_closed: true, ..Tree::default() };
    let mut reader = Reader { scanner: Scanner::within(text, budget), tree, dialect: Menhir::default() };
    while !reader.eat("%%")? {
        reader.declaration()?;
    }
    while !reader.eat("%%")? && reader.scanner.peek().is_some() {
        if !reader.scanner.eat(";") {
            reader.rule()?;
        }
    }
    let Reader { scanner, mut tree, dialect: Menhir { mut templates, .. } } = reader;
    if tree.start.is_none() {
        tree.start = tree.rules.keys().next().cloned();
        tree.lacks_start = Some("`%start`");
    }
    library::add(&mut tree, &mut templates);
    templates::find_unneeded(&tree, &mut templates, budget)?;
    templates::expand(&mut tree, &templates, "name(X, Y): …", budget)?;
    settle_names(&mut tree, &templates)?;
    Ok(Tree { end: scanner.here(), ..tree })
}

/// A parameter goes by its position. It then hides no rule, and the parts of a rule that is defined twice agree on it.
fn parameter(position: usize) -> String {
    format!("parameter {}", position + 1)
}

/// Tokens are often declared in another file, and have a capital. Any other name needs its rule.
fn settle_names(tree: &mut Tree, templates: &Templates<'_>) -> Result<(), Fault> {
    let place = |name: &str| tree.uses.get(name).copied().unwrap_or_default();
    let names = tree
        .used()
        .into_iter()
        .filter_map(|id| if let Node::Name(name) = &tree.nodes[id.index()] { Some(name) } else { None });
    let mut undeclared = Vec::new();
    for name in names.filter(|name| !tree.rules.contains_key(*name) && !tree.tokens.contains(*name)) {
        if templates.contains_key(name.as_str()) {
            return Err(Fault::new(place(name), format!("`{name}` needs arguments"), format!("write `{name}(…)`")));
        }
        undeclared.extend(name.starts_with(char::is_uppercase).then(|| name.clone()));
    }
    if let Some(first) = undeclared.first() {
        let message = format!("no `%token` declares {}; each was read as a token all the same", some_of(&undeclared));
        tree.remarks.guess(place(first), message);
    }
    tree.tokens.extend(undeclared);
    Ok(())
}

impl<'a> Reader<'a> {
    fn eat(&mut self, sign: &str) -> Result<bool, Fault> {
        code::skip(&mut self.scanner).map(|()| self.scanner.eat(sign))
    }

    fn word(&mut self) -> Result<Option<(&'a str, Span)>, Fault> {
        code::skip(&mut self.scanner).map(|()| name(&mut self.scanner, "'"))
    }

    /// Takes a word if it comes next.
    fn keyword(&mut self, keyword: &str) -> Result<bool, Fault> {
        let before = self.scanner.at;
        let is_next = self.word()?.is_some_and(|(word, _)| word == keyword);
        if !is_next {
            self.scanner.at = before;
        }
        Ok(is_next)
    }

    fn declaration(&mut self) -> Result<(), Fault> {
        let place = self.scanner.here();
        if self.scanner.eat(";") || code::block(&mut self.scanner, "%{", "%}")? {
            return Ok(());
        }
        let keyword = if self.scanner.eat("%") { name(&mut self.scanner, "") } else { None };
        let (keyword, _) = keyword.ok_or_else(|| self.scanner.expected("a declaration or `%%`", BEFORE_RULES))?;
        match keyword {
            "token" | "term" | "start" | "type" | "parameter" | "attribute" | "on_error_reduce" => {}
            "left" | "right" | "nonassoc" | "binary" => self.tree.remarks.fact(place, PRECEDENCE),
            _ => return Err(Fault::new(place, format!("Menhir has no declaration `%{keyword}` here"), BEFORE_RULES)),
        }
        let mut last_token = None;
        loop {
            if let Some((word, span)) = self.word()? {
                match keyword {
                    "token" | "term" => {
                        self.tree.tokens.insert(word.to_owned());
                        last_token = Some(word);
                    }
                    "start" => self.tree.declare_start(word, span),
                    _ => {}
                }
            } else if let Some(alias) = code::string(&mut self.scanner)? {
                self.dialect.aliases.extend(last_token.take().map(|token| (alias, token)));
            } else if !(code::angled(&mut self.scanner)? || self.scanner.eat_any(&[",", "(", ")", "?", "*", "+"])) {
                return Ok(());
            }
        }
    }

    /// The name and the parameters of a rule, if they and its colon come next. Otherwise it stops anywhere.
    fn heading(&mut self) -> Result<Option<Heading<'a>>, Fault> {
        let Some((rule, place)) = self.word()? else { return Ok(None) };
        let mut params = Vec::new();
        if self.eat("(")? {
            while let Some((param, _)) = self.word()? {
                params.push(param);
                self.eat(",")?;
            }
            if !self.eat(")")? {
                return Ok(None);
            }
        }
        let has_colon = if self.dialect.is_new_syntax { self.eat(":=")? || self.eat("==")? } else { self.eat(":")? };
        Ok(has_colon.then_some((rule, place, params)))
    }

    fn starts_rule(&mut self) -> Result<bool, Fault> {
        let before = self.scanner.at;
        let is_new_syntax = std::mem::take(&mut self.dialect.is_new_syntax);
        let starts = self.keyword("let")? || self.heading()?.is_some();
        self.scanner.at = before;
        self.dialect.is_new_syntax = is_new_syntax;
        Ok(starts)
    }

    fn rule(&mut self) -> Result<(), Fault> {
        while self.eat("%public")? || self.eat("%inline")? {}
        self.dialect.is_new_syntax = self.keyword("let")?;
        let (rule, place, params) = self.heading()?.ok_or_else(|| self.scanner.expected("a rule", RULE_FORM))?;
        self.dialect.params = params.iter().enumerate().map(|(at, &param)| (param, at)).collect();
        self.bar_after_space()?;
        let body = self.alternatives()?;
        if params.is_empty() {
            self.tree.define(rule, place, body);
            return Ok(());
        }
        let params: Vec<NodeId> = (0..params.len()).map(|at| self.tree.add(Node::Name(parameter(at)))).collect();
        let mut template = Template::new(place, params, body);
        if let Some(earlier) = self.dialect.templates.get(rule) {
            if earlier.params != template.params {
                let fault =
                    Fault::new(place, format!("`{rule}` has another number of parameters before"), "use another name");
                return Err(fault.with_related(earlier.place, "defined here"));
            }
            template.body = self.tree.add(Node::Any(vec![earlier.body, body]));
        }
        self.dialect.templates.insert(rule, template);
        Ok(())
    }

    /// Takes a `|` that only opens a list of alternatives.
    fn bar_after_space(&mut self) -> Result<(), Fault> {
        self.dialect.has_action = false;
        self.eat("|").map(drop)
    }

    /// Skips `x =`, `~ =` or `(x, _) =`, if that comes next.
    fn binding(&mut self) -> Result<(), Fault> {
        let before = self.scanner.at;
        let mut depth = 0usize;
        loop {
            if self.eat("(")? {
                depth += 1;
            } else if depth > 0 && self.scanner.eat(")") {
                depth -= 1;
            } else if !(depth > 0 && self.scanner.eat(",") || self.scanner.eat("~") || self.word()?.is_some()) {
                break;
            }
            if depth == 0 {
                break;
            }
        }
        if depth > 0 || self.scanner.at == before || !self.eat("=")? {
            self.scanner.at = before;
        }
        Ok(())
    }

    /// A symbol with its arguments, and with any `?`, `*` and `+` after it.
    fn actual(&mut self) -> Result<Option<NodeId>, Fault> {
        code::skip(&mut self.scanner)?;
        let place = self.scanner.here();
        let mut node = if let Some(alias) = code::string(&mut self.scanner)? {
            let unknown = || {
                Fault::new(
                    place,
                    format!("no token has the alias {alias}"),
                    format!("declare it as in `%token PLUS {alias}`"),
                )
            };
            self.tree.name(self.dialect.aliases.get(alias).ok_or_else(unknown)?, place)
        } else if let Some((word, span)) = self.word()? {
            let word = self.dialect.params.get(word).map_or_else(|| word.to_owned(), |&at| parameter(at));
            let symbol = if word == "error" { self.tree.error_token(span) } else { self.tree.name(&word, span) };
            let args = self.arguments()?;
            if args.is_empty() { symbol } else { self.tree.add(Node::Instance(word, args)) }
        } else {
            return Ok(None);
        };
        // These are only short for rules of the library, which a grammar may replace.
        'modifiers: loop {
            for (sign, rule) in [("?", "option"), ("*", "list"), ("+", "nonempty_list")] {
                if self.eat(sign)? {
                    self.tree.name(rule, place);
                    node = self.tree.add(Node::Instance(rule.to_owned(), vec![node]));
                    continue 'modifiers;
                }
            }
            return Ok(Some(node));
        }
    }

    /// The arguments in brackets, if those come next. Each may be a rule without a name.
    fn arguments(&mut self) -> Result<Vec<NodeId>, Fault> {
        let mut args = Vec::new();
        if !self.eat("(")? {
            return Ok(args);
        }
        let open = self.scanner.since(self.scanner.at - 1);
        self.scanner.enter(open)?;
        while args.is_empty() || self.scanner.eat(",") {
            // In the old syntax, a first `|` comes after an empty production here.
            if self.dialect.is_new_syntax {
                self.bar_after_space()?;
            }
            code::skip(&mut self.scanner)?;
            if self.scanner.rest().starts_with([')', ',']) {
                if args.is_empty() && self.scanner.rest().starts_with(')') {
                    break;
                }
                return Err(self
                    .scanner
                    .expected("an argument", "remove the comma, or write `{ () }` for the empty word"));
            }
            args.push(deep(|| self.alternatives())?);
            self.dialect.has_action = false;
        }
        self.scanner.close(")", open).map(|()| args)
    }
}

impl Notation for Reader<'_> {
    fn bar(&mut self) -> bool {
        self.dialect.has_action = false;
        self.scanner.eat("|")
    }

    fn part(&mut self) -> Result<Option<NodeId>, Fault> {
        loop {
            if self.eat("%prec")? {
                self.tree.remarks.fact(self.scanner.here(), PRECEDENCE);
                if self.word()?.is_none() && code::string(&mut self.scanner)?.is_none() {
                    return Err(self.scanner.expected("a token", "write `%prec NAME`"));
                }
            } else if code::block(&mut self.scanner, "{", "}")? || code::angled(&mut self.scanner)? {
                self.dialect.has_action = true;
            } else if !self.scanner.eat(";") {
                break;
            }
        }
        if matches!(self.scanner.peek(), None | Some('|' | ',' | ')' | '%')) || self.starts_rule()? {
            return Ok(None);
        } else if self.dialect.has_action {
            return Err(self
                .scanner
                .expected("`|` or a rule", "an action ends its production; `midrule({ … })` puts one within"));
        }
        self.binding()?;
        self.actual()?.map(Some).ok_or_else(|| self.scanner.expected("a symbol or an action", RULE_FORM))
    }
}
