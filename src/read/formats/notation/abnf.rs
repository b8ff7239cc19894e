//! ABNF, as in RFC 5234 and RFC 7405, with the lists of RFC 9110.

use super::super::scanner::{Comments, Scanner};
use super::{Node, NodeId, Notation, Tree, name, number, range, rfc, verbatim};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::Map;
use crate::languages::regular::Characters;

const COMMENTS: Comments = Comments { lines: &[";"], blocks: &[] };
const RULE_FORM: &str = r#"a rule reads `list = item *("," item) / %x2D`"#;

/// The rules that every grammar may use, each before those that it needs.
const CORE: [(&str, &str); 16] = [
    ("LWSP", "*(WSP / CRLF WSP)"),
    ("WSP", "SP / HTAB"),
    ("CRLF", "CR LF"),
    ("HEXDIG", "DIGIT / %x41-46 / %x61-66"),
    ("ALPHA", "%x41-5A / %x61-7A"),
    ("BIT", "%x30-31"),
    ("CHAR", "%x01-7F"),
    ("CR", "%x0D"),
    ("CTL", "%x00-1F / %x7F"),
    ("DIGIT", "%x30-39"),
    ("DQUOTE", "%x22"),
    ("HTAB", "%x09"),
    ("LF", "%x0A"),
    ("OCTET", "%x00-FF"),
    ("SP", "%x20"),
    ("VCHAR", "%x21-7E"),
];

struct Abnf<'a> {
    /// The first spelling of each name. Case does not tell names apart.
    spellings: Map<String, &'a str>,
}

type Reader<'a> = super::Reader<'a, Abnf<'a>>;

pub(in super::super) fn parse(text: &str, budget: &Budget) -> Result<Tree, Fault> {
    let (rules, remark) = rfc::rules_of(text);
    let mut tree = read(&rules, budget)?;
    tree.remarks.extend(remark);
    Ok(tree)
}

fn read(text: &str, budget: &Budget) -> Result<Tree, Fault> {
    let mut reader =
        Reader { scanner: Scanner::new(text), tree: Tree::default(), dialect: Abnf { spellings: Map::default() } };
    // A rule is called as its definition spells it.
    for line in text.lines() {
        budget.spend(4)?;
        reader.scanner = Scanner::new(line.trim_start());
        if let Some(((rule, _), _)) = reader.head() {
            reader.spelled(rule);
        }
    }
    reader.scanner = Scanner::within(text, budget);
    while reader.scanner.skip(&COMMENTS).map(|()| reader.scanner.peek().is_some())? {
        let ((rule, place), after) = reader.head().ok_or_else(|| reader.scanner.expected("a rule", RULE_FORM))?;
        reader.scanner.at = after;
        reader.suspect_heading(place);
        let rule = reader.spelled(rule);
        let adds = reader.scanner.eat("/");
        let body = reader.alternatives()?;
        if adds && !reader.tree.rules.contains_key(rule) {
            reader.tree.remarks.guess(place, format!("`=/` adds to `{rule}`, which has no rule before this"));
        }
        if adds { reader.tree.define(rule, place, body) } else { reader.tree.define_once(rule, place, body) }
    }
    let end = reader.scanner.here();
    for (core, body) in CORE {
        if let Some(&rule) =
            reader.dialect.spellings.get(&core.to_lowercase()).filter(|&&rule| !reader.tree.rules.contains_key(rule))
        {
            reader.scanner = Scanner::new(body);
            let body = reader.alternatives()?;
            reader.tree.define(rule, Span::default(), body);
        }
    }
    Ok(Tree { end, ..reader.tree })
}

impl<'a> Reader<'a> {
    fn spelled(&mut self, name: &'a str) -> &'a str {
        self.dialect.spellings.entry(name.to_lowercase()).or_insert(name)
    }

    /// The name of a rule that starts here, and the place after its `=`.
    fn head(&self) -> Option<((&'a str, Span), usize)> {
        let mut ahead = self.scanner.clone();
        let name = name(&mut ahead, "-")?;
        (ahead.skip(&COMMENTS).is_ok() && ahead.eat("=")).then_some((name, ahead.at))
    }

    /// What follows `%x`, `%d` or `%b`.
    fn values(&mut self, radix: u32, start: usize) -> Result<NodeId, Fault> {
        let mut classes = Vec::new();
        while classes.is_empty() || self.scanner.eat(".") {
            let value = |scanner: &mut Scanner<'_>| {
                number(scanner, radix)?
                    .ok_or_else(|| scanner.expected("a digit", "values read `%x41`, `%x41-5A` or `%d13.10`"))
            };
            let first = value(&mut self.scanner)?;
            let last = if self.scanner.eat("-") { value(&mut self.scanner)? } else { first };
            classes
                .push(self.tree.add(Node::Class(range(first, last, self.scanner.since(start))?.into_iter().collect())));
        }
        Ok(self.tree.add(Node::Sequence(classes)))
    }

    fn element(&mut self) -> Result<Option<NodeId>, Fault> {
        let start = self.scanner.at;
        for (signs, radix) in [(["%x", "%X"], 16), (["%d", "%D"], 10), (["%b", "%B"], 2)] {
            if self.scanner.eat_any(&signs) {
                return self.values(radix, start).map(Some);
            }
        }
        let is_exact = self.scanner.eat_any(&["%s", "%S"]);
        let is_marked = is_exact || self.scanner.eat_any(&["%i", "%I"]);
        let node = if let Some(text) = verbatim(&mut self.scanner, "\"", '"')? {
            let cases = |c: char| {
                Characters::of(if is_exact { [c, c] } else { [c.to_ascii_lowercase(), c.to_ascii_uppercase()] })
            };
            Node::Sequence(text.chars().map(|c| self.tree.add(Node::Class(cases(c)))).collect())
        } else if is_marked {
            return Err(self.scanner.expected("a string", r#"write `%s"Abc"`"#));
        } else if let Some(prose) = verbatim(&mut self.scanner, "<", '>')? {
            self.tree.remarks.fact(self.scanner.since(start), "prose in angle brackets was read as one letter");
            Node::Token(format!("<{prose}>"))
        } else if let Some((word, place)) = name(&mut self.scanner, "-") {
            let word = self.spelled(word);
            return Ok(Some(self.tree.name(word, place)));
        } else if let Some(content) = self.bracketed("[", "]")? {
            Node::Repeat(content, 0, Some(1))
        } else {
            return self.bracketed("(", ")");
        };
        Ok(Some(self.tree.add(node)))
    }

    /// `1#item`: items with commas between them, and spaces around those.
    fn list(&mut self, item: NodeId, least: u32, most: Option<u32>, start: usize) -> Result<NodeId, Fault> {
        self.tree
            .remarks
            .guess(self.scanner.since(start), "`#` was read as a list with commas, as a sender writes it in HTTP");
        let [space, comma] = [" \t", ","].map(|members| self.tree.add(Node::Class(Characters::of(members.chars()))));
        let spaces = self.tree.add(Node::Repeat(space, 0, None));
        let next = self.tree.add(Node::Sequence(vec![spaces, comma, spaces, item]));
        let more = self.counted(next, least.saturating_sub(1), most.map(|most| most.saturating_sub(1)), start)?;
        let some = self.tree.add(Node::Sequence(vec![item, more]));
        self.counted(some, least.min(1), Some(most.unwrap_or(1).min(1)), start)
    }
}

impl Notation for Reader<'_> {
    fn bar(&mut self) -> bool {
        let place = self.scanner.here();
        self.scanner.eat("/") || self.scanner.eat("|") && (self.tree.remarks.fact(place, "`|` was read as `/`"), true).1
    }

    fn part(&mut self) -> Result<Option<NodeId>, Fault> {
        self.scanner.skip(&COMMENTS)?;
        if self.head().is_some() {
            return Ok(None);
        }
        let start = self.scanner.at;
        let least = number(&mut self.scanner, 10)?;
        let is_list = self.scanner.eat("#");
        let most = if is_list || self.scanner.eat("*") { number(&mut self.scanner, 10)? } else { least };
        if self.scanner.at == start {
            return self.element();
        }
        self.scanner.take_while(|c| c == ' ');
        let element = self.element()?.ok_or_else(|| {
            self.scanner.expected("what is repeated", "a repeat comes before its element, as in `1*DIGIT`")
        })?;
        let least = least.unwrap_or(0);
        if is_list { self.list(element, least, most, start) } else { self.counted(element, least, most, start) }
            .map(Some)
    }
}
