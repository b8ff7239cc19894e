//! EBNF as in ISO 14977, and Wirth's, which has no commas.

use itertools::Itertools;

use super::super::scanner::{Comments, Scanner};
use super::{Node, NodeId, Notation, Tree, class, code, name, number, range, verbatim};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Map, Set};

const COMMENTS: Comments = Comments { lines: &[], blocks: &[("(*", "*)")] };
const RULE_FORM: &str = r#"a rule reads `list = item, { ",", item } | "none" ;`"#;

struct Iso<'a> {
    /// Whether the parts of a sequence have commas between them, so that a name may hold spaces.
    commas: bool,
    /// The words in the names of rules. A hyphen in any other word is a minus.
    defined: Set<&'a str>,
    /// The first spelling of each name. Spaces do not tell names apart.
    spellings: Map<String, String>,
}

type Reader<'a> = super::Reader<'a, Iso<'a>>;

pub(in super::super) fn parse(text: &str, budget: &Budget) -> Result<Tree, Fault> {
    let mut reader = Reader::read(text, true, budget)?;
    let Tree { uses, rules, .. } = &reader.tree;
    let is_sequence = |name: &String| {
        !rules.contains_key(name) && name.split(' ').filter(|&word| rules.contains_key(word)).count() > 0
    };
    if let Some((_, &place)) =
        uses.iter().find(|(name, _)| is_sequence(name)).filter(|_| rules.keys().all(|rule| !rule.contains(' ')))
    {
        reader = Reader::read(text, false, budget)?;
        reader
            .tree
            .remarks
            .guess(place, "names with only spaces between them were read as a sequence, and not as one name");
    }
    Ok(Tree { end: reader.scanner.here(), ..reader.tree })
}

impl<'a> Reader<'a> {
    fn read(text: &'a str, commas: bool, budget: &'a Budget) -> Result<Self, Fault> {
        let heads = text.split([';', '\n']).filter_map(|line| Some(line.split_once('=')?.0));
        let defined = heads.flat_map(str::split_whitespace).collect();
        let mut this = Self {
            scanner: Scanner::within(text, budget),
            tree: Tree::default(),
            dialect: Iso { commas, defined, spellings: Map::default() },
        };
        while this.scanner.skip(&COMMENTS).map(|()| this.scanner.peek().is_some())? {
            if this.scanner.eat(";") {
                continue;
            }
            let (rule, place) = this.name()?.ok_or_else(|| this.scanner.expected("a rule", RULE_FORM))?;
            if !this.scanner.eat("=") {
                return Err(this.scanner.expected("`=`", RULE_FORM));
            }
            let body = this.alternatives()?;
            this.tree.define(&rule, place, body);
            if !this.scanner.eat_any(&[";", "."]) && this.scanner.peek().is_some() {
                return Err(this.scanner.expected("`;`", RULE_FORM).with_related(place, "in this rule"));
            }
        }
        Ok(this)
    }

    /// A name, and the spaces and comments after it.
    fn name(&mut self) -> Result<Option<(String, Span)>, Fault> {
        let place = self.scanner.here();
        let mut words = Vec::new();
        if name(&mut self.scanner.clone(), "").is_none() {
            return Ok(None);
        }
        while words.is_empty() || self.dialect.commas && self.scanner.peek().is_some_and(char::is_alphanumeric) {
            let is_word = |c: char| c.is_alphanumeric() || c == '_';
            let whole = self.scanner.clone().take_while(|c| is_word(c) || c == '-').trim_end_matches('-');
            let word =
                if self.dialect.defined.contains(whole) { whole } else { whole.split('-').next().unwrap_or(whole) };
            self.scanner.at += word.len();
            words.push(word);
            self.scanner.skip(&COMMENTS)?;
        }
        let spelling = self.dialect.spellings.entry(words.concat()).or_insert_with(|| words.iter().join(" "));
        Ok(Some((spelling.clone(), place)))
    }

    /// Whether something like `[a-z_]` comes next, which names no rule.
    fn starts_class(&self) -> bool {
        let mut ahead = self.scanner.clone();
        let content =
            if ahead.eat("[") { ahead.take_while(|c| !"[]\"'".contains(c) && !c.is_whitespace()) } else { "" };
        let is_range = |(first, sign, last): (char, char, char)| sign == '-' && first.is_alphanumeric() && first < last;
        let is_rule = |word: &str| self.dialect.defined.contains(word);
        let has_rule = is_rule(content) || content.split(['-', ',', '|']).any(is_rule);
        ahead.eat("]") && content.chars().tuple_windows().any(is_range) && !has_rule
    }

    /// The characters from one to the next, after `"a" ..` or `"a" | ... |`, if that comes next.
    fn range_from(&mut self, first: NodeId) -> Result<Option<NodeId>, Fault> {
        let start = self.scanner.at;
        let mut ahead = self.scanner.clone();
        let is_listed = ahead.eat("|");
        ahead.skip(&COMMENTS)?;
        let Some(first) = self.tree.character(first).filter(|_| ahead.eat_any(&["...", "..", "…"])) else {
            return Ok(None);
        };
        ahead.skip(&COMMENTS)?;
        let has_bars = is_listed == ahead.eat("|");
        self.scanner = ahead;
        self.scanner.skip(&COMMENTS)?;
        let last =
            self.primary()?.and_then(|last| self.tree.character(last)).filter(|_| has_bars).ok_or_else(|| {
                Fault::new(
                    self.scanner.since(start),
                    "this range has no last character",
                    r#"a range reads `"a" .. "z"`"#,
                )
            })?;
        let place = self.scanner.since(start);
        let members = range(first.into(), last.into(), place)?.into_iter().collect();
        let kind = |c: char| (c.is_numeric(), c.is_lowercase(), c.is_uppercase());
        if is_listed && kind(first) != kind(last) {
            self.tree
                .remarks
                .guess(place, format!("the dots were read as all characters from `{first}` to `{last}` in Unicode"));
        }
        self.scanner.skip(&COMMENTS)?;
        Ok(Some(self.tree.add(Node::Class(members))))
    }

    fn primary(&mut self) -> Result<Option<NodeId>, Fault> {
        let place = self.scanner.here();
        for (open, close) in [("\"", '"'), ("'", '\''), ("“", '”'), ("‘", '’')] {
            if let Some(text) = verbatim(&mut self.scanner, open, close)? {
                return Ok(Some(self.tree.verbatim(text, place)));
            }
        }
        if self.starts_class() && self.scanner.eat("[") {
            self.tree
                .remarks
                .guess(place, "square brackets around a range were read as a class, and not as something optional");
            let class = class(&mut self.scanner, place, code::character)?;
            let class = self.tree.add(class);
            let is_repeated = self.scanner.rest().starts_with(['*', '+']);
            return Ok(Some(if is_repeated { self.postfix(class).unwrap_or(class) } else { class }));
        }
        for (open, close, most) in [("[", "]", Some(1)), ("(/", "/)", Some(1)), ("{", "}", None), ("(:", ":)", None)] {
            if let Some(content) = self.bracketed(open, close)? {
                return Ok(Some(self.tree.add(Node::Repeat(content, 0, most))));
            }
        }
        if self.scanner.eat("?") {
            let text = self.scanner.take_while(|c| c != '?');
            if !self.scanner.eat("?") {
                return Err(Fault::new(
                    place,
                    "this `?` is never closed",
                    "a special sequence reads `? text ?`; write `[ … ]` for what is optional",
                ));
            }
            self.tree.remarks.fact(place, "each special sequence was read as one letter");
            return Ok(Some(self.tree.add(Node::Token(format!("? {} ?", text.split_whitespace().join(" "))))));
        }
        match self.name()? {
            Some((word, place)) => Ok(Some(self.tree.name(&word, place))),
            None => self.bracketed("(", ")"),
        }
    }

    /// A primary with its count, and the spaces after it.
    fn factor(&mut self) -> Result<Option<NodeId>, Fault> {
        self.scanner.skip(&COMMENTS)?;
        let count = number(&mut self.scanner, 10)?;
        if count.is_some() && !self.scanner.skip(&COMMENTS).map(|()| self.scanner.eat("*"))? {
            return Err(self.scanner.expected("`*`", r#"a count reads `3 * "a"`"#));
        }
        let primary = self.scanner.skip(&COMMENTS).and_then(|()| self.primary())?;
        self.scanner.skip(&COMMENTS)?;
        let primary = primary.map(|first| self.range_from(first).map(|range| range.unwrap_or(first))).transpose()?;
        Ok(primary.map(|part| count.map_or(part, |count| self.tree.add(Node::Repeat(part, count, Some(count))))))
    }
}

impl Notation for Reader<'_> {
    fn bar(&mut self) -> bool {
        !self.scanner.rest().starts_with("/)") && self.scanner.eat_any(&["|", "/", "!"])
    }

    fn part(&mut self) -> Result<Option<NodeId>, Fault> {
        while self.scanner.skip(&COMMENTS).map(|()| self.scanner.eat(","))? {}
        let Some(part) = self.factor()? else { return Ok(None) };
        let (place, true) = (self.scanner.here(), self.scanner.eat("-")) else { return Ok(Some(part)) };
        Ok(Some(match (self.factor()?, &self.tree.nodes[part.index()]) {
            (None, &Node::Repeat(content, 0, None)) => self.tree.add(Node::Repeat(content, 1, None)),
            (excluded, _) => {
                let excluded = excluded.unwrap_or_else(|| self.tree.empty());
                self.tree.exception(part, excluded, place)
            }
        }))
    }
}
