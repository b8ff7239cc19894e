//! GBNF, in which llama.cpp and xgrammar constrain a language model.

use super::super::scanner::Scanner;
use super::{HASH_COMMENTS, Node, NodeId, Notation, Tree, class, code, number, patterns, verbatim};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::Set;
use crate::languages::regular::Characters;

const RULE_FORM: &str = r#"a rule reads `root ::= "[" [0-9]+ "]"`"#;
/// llama.cpp takes a greater maximum for none, or refuses it.
const LLAMA_MAXIMUM: u32 = 2000;

struct Gbnf<'a> {
    /// The names of the rules. xgrammar allows dots in them, while to llama.cpp a dot is any character.
    defined: Set<&'a str>,
}

type Reader<'a> = super::Reader<'a, Gbnf<'a>>;

/// The start of a rule.
struct Heading<'a> {
    name: &'a str,
    place: Span,
    /// What stands in xgrammar's `name[lazy] ::=`.
    options: &'a str,
    /// The place after its `::=`.
    after: usize,
}

pub(in super::super) fn parse(text: &str, budget: &Budget) -> Result<Tree, Fault> {
    let defined =
        text.lines().filter_map(|line| heading(Scanner::new(line.trim_start()), true)).map(|head| head.name).collect();
    let mut reader = Reader {
        scanner: Scanner::within(text, budget),
        tree: Tree { is_closed: true, ..Tree::default() },
        dialect: Gbnf { defined },
    };
    while reader.scanner.skip(&HASH_COMMENTS).map(|()| reader.scanner.peek().is_some())? {
        reader.rule()?;
    }
    reader.tree.start = reader.tree.rules.contains_key("root").then(|| "root".to_owned());
    if reader.tree.start.is_none() {
        reader.tree.lacks_start = Some("rule `root`");
    }
    Ok(Tree { end: reader.scanner.here(), ..reader.tree })
}

fn name<'a>(scanner: &mut Scanner<'a>, with_dots: bool) -> Option<(&'a str, Span)> {
    let is_part = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_' || with_dots && c == '.';
    let start = scanner.at;
    let name = if scanner.rest().starts_with('.') { "" } else { scanner.take_while(is_part) };
    (!name.is_empty()).then_some((name, scanner.since(start)))
}

fn heading(mut scanner: Scanner<'_>, with_dots: bool) -> Option<Heading<'_>> {
    let (name, place) = name(&mut scanner, with_dots)?;
    let options = verbatim(&mut scanner, "[", ']').ok()?.unwrap_or("");
    (scanner.skip(&HASH_COMMENTS).is_ok() && scanner.eat("::=")).then_some(Heading {
        name,
        place,
        options,
        after: scanner.at,
    })
}

/// One character, or an escape for one. `is_long` is set where the two tools would read a different number of digits.
fn character(scanner: &mut Scanner<'_>, is_long: &mut bool) -> Result<u32, Fault> {
    let digits = scanner
        .rest()
        .strip_prefix("\\x")
        .map_or(0, |rest| rest.bytes().take(3).take_while(u8::is_ascii_hexdigit).count());
    *is_long |= digits > 2;
    match () {
        _ if scanner.eat("\\e") => Ok(0x1b),
        _ if scanner.eat("\\0") => Ok(0),
        _ => code::character(scanner),
    }
}

impl<'a> Reader<'a> {
    fn heading(&self) -> Option<Heading<'a>> {
        heading(self.scanner.clone(), self.scanner.at == 0 || self.scanner.starts_line() || self.tree.rules.is_empty())
    }

    fn rule(&mut self) -> Result<(), Fault> {
        let Heading { name, place, options, after } =
            self.heading().ok_or_else(|| self.scanner.expected("a rule", RULE_FORM))?;
        self.scanner.at = after;
        self.suspect_heading(place);
        if ["lazy", "max_"].iter().any(|option| options.contains(option)) {
            self.tree.remarks.fact(place, "`lazy` and limits on a rule only restrict the language, and were ignored");
        }
        let body = self.alternatives()?;
        // xgrammar's lookahead says what follows the rule anyway, and matches nothing itself.
        self.bracketed("(=", ")")?;
        if self.tree.rules.insert(name.to_owned(), (place, vec![body])).is_some() {
            self.tree
                .remarks
                .guess(place, format!("`{name}` is defined again, and this definition replaces the earlier one"));
        }
        Ok(())
    }

    fn string(&mut self) -> Result<Option<String>, Fault> {
        let place = self.scanner.here();
        let mut is_long = false;
        let text = code::string_of(&mut self.scanner, "\"", |scanner| character(scanner, &mut is_long))?;
        self.remark_on_escape(is_long, place);
        Ok(text)
    }

    fn remark_on_escape(&mut self, is_long: bool, place: Span) {
        if is_long {
            self.tree
                .remarks
                .guess(place, r"`\x` took two digits, as in llama.cpp; xgrammar would take all that follow");
        }
    }

    fn atom(&mut self) -> Result<Option<NodeId>, Fault> {
        let place = self.scanner.here();
        let node = if let Some(text) = self.string()? {
            Node::Text(text)
        } else if self.scanner.eat("[") {
            let mut is_long = false;
            let class = class(&mut self.scanner, place, |scanner| character(scanner, &mut is_long))?;
            self.remark_on_escape(is_long, place);
            class
        } else if self.scanner.eat(".") {
            Node::Negated(Characters::of([]))
        } else if let Some(token) = verbatim(&mut self.scanner, "<", '>')? {
            return Ok(Some(self.token(token, place)));
        } else if self.scanner.rest().starts_with("!<") {
            return Err(unknown_tokens(place));
        } else if self.scanner.rest().starts_with("(=") {
            return Ok(None);
        } else {
            let with_dots =
                name(&mut self.scanner.clone(), true).is_some_and(|(word, _)| self.dialect.defined.contains(word));
            return match name(&mut self.scanner, with_dots) {
                Some((word, place)) => self.name_or_macro(word, place).map(Some),
                None => self.bracketed("(", ")"),
            };
        };
        Ok(Some(self.tree.add(node)))
    }

    fn token(&mut self, name: &str, place: Span) -> NodeId {
        self.tree.remarks.fact(place, "a token of the model was read as one letter");
        self.tree.add(Node::Token(format!("<{name}>")))
    }

    /// A rule, or one of xgrammar's macros with its arguments.
    fn name_or_macro(&mut self, word: &str, place: Span) -> Result<NodeId, Fault> {
        let is_macro =
            ["Regex", "Substring", "Token", "ExcludeToken", "TagDispatch", "TokenTagDispatch"].contains(&word);
        if !is_macro || self.dialect.defined.contains(word) || !self.scanner.rest().trim_start().starts_with('(') {
            return Ok(self.tree.name(word, place));
        } else if word == "ExcludeToken" {
            return Err(unknown_tokens(place));
        } else if word.ends_with("Dispatch") {
            return Err(Fault::new(
                place,
                format!("xgrammar's `{word}` is not read"),
                "write out the text around the tags as rules",
            ));
        }
        let mut strings = Vec::new();
        let mut tokens = Vec::new();
        let mut in_json = false;
        (_, _) = (self.scanner.take_spaces(), self.scanner.eat("("));
        while self.scanner.skip(&HASH_COMMENTS).map(|()| !self.scanner.eat(")"))? {
            if let Some(text) = self.string()? {
                strings.push(text);
            } else if let Some(id) = number(&mut self.scanner, 10)? {
                tokens.push(self.token(&format!("[{id}]"), place));
            } else if self.scanner.eat("true") {
                in_json = true;
            } else if !self.scanner.eat_any(&[",", "json_string", "=", "false"]) {
                return Err(self
                    .scanner
                    .expected("an argument or `)`", r#"write `Regex("a+")`, `Substring("a", "b")` or `Token(1, 2)`"#));
            }
        }
        match (word, &strings[..], &tokens[..]) {
            ("Regex", [pattern], []) => patterns::add(&mut self.tree, pattern, in_json, place),
            ("Substring", _, []) => Ok(patterns::substrings(&mut self.tree, strings)),
            ("Token", [], _) => Ok(self.tree.add(Node::Any(tokens))),
            _ => Err(Fault::new(
                place,
                format!("these are not the arguments of `{word}`"),
                "`Token` takes numbers, and the others strings",
            )),
        }
    }
}

fn unknown_tokens(place: Span) -> Fault {
    Fault::new(place, "the other tokens of a model are not known here", "write the characters that may come instead")
}

impl Notation for Reader<'_> {
    fn bar(&mut self) -> bool {
        self.scanner.eat("|")
    }

    fn part(&mut self) -> Result<Option<NodeId>, Fault> {
        self.scanner.skip(&HASH_COMMENTS)?;
        let Some(mut part) = (if self.heading().is_some() { None } else { self.atom()? }) else { return Ok(None) };
        loop {
            self.scanner.skip(&HASH_COMMENTS)?;
            let start = self.scanner.at;
            part = match self.postfix(part) {
                Some(repeated) => repeated,
                None if self.scanner.eat("{") => self.braced_count(part, start)?,
                None => return Ok(Some(part)),
            };
            if matches!(self.tree.nodes[part.index()], Node::Repeat(_, _, Some(most)) if most > LLAMA_MAXIMUM) {
                let message = format!(
                    "a maximum above {LLAMA_MAXIMUM} was kept, as in xgrammar; llama.cpp takes it for none, or refuses it"
                );
                self.tree.remarks.guess(self.scanner.since(start), message);
            }
        }
    }
}
