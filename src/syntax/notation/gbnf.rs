//! GBNF, in which llama.cpp and others constrain a language model.

use super::super::scanner::{Comments, Scanner};
use super::{Node, NodeId, Notation, Tree, class, code, number, verbatim};
use crate::error::{Fault, Span};
use crate::regular::Characters;

const COMMENTS: Comments = Comments { lines: &["#"], blocks: &[] };
const RULE_FORM: &str = r#"a rule reads `root ::= "[" [0-9]+ "]"`"#;

struct Gbnf;

type Reader<'a> = super::Reader<'a, Gbnf>;

pub(in super::super) fn parse(text: &str) -> Result<Tree, Fault> {
    let mut reader =
        Reader { scanner: Scanner::new(text), tree: Tree { is_closed: true, ..Tree::default() }, own: Gbnf };
    while reader.scanner.skip(&COMMENTS).map(|()| reader.scanner.peek().is_some())? {
        let ((rule, place), after) = reader.head().ok_or_else(|| reader.scanner.expected("a rule", RULE_FORM))?;
        reader.scanner.at = after;
        let body = reader.alternatives()?;
        if reader.tree.rules.insert(rule.to_owned(), (place, vec![body])).is_some() {
            reader
                .tree
                .remarks
                .guess(place, format!("`{rule}` is defined again, and this definition replaces the earlier one"));
        }
    }
    reader.tree.start = reader.tree.rules.contains_key("root").then(|| "root".to_owned());
    if reader.tree.start.is_none() {
        reader.tree.remarks.guess(
            Span::default(),
            "there is no rule `root`, so the start is the first rule, unless --start names one",
        );
    }
    Ok(Tree { end: reader.scanner.here(), ..reader.tree })
}

fn name<'a>(scanner: &mut Scanner<'a>) -> Option<(&'a str, Span)> {
    let (start, name) = (scanner.at, scanner.take_while(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_'));
    (!name.is_empty()).then_some((name, scanner.since(start)))
}

impl<'a> Reader<'a> {
    /// The name of a rule that starts here, and the place after its `::=`.
    fn head(&self) -> Option<((&'a str, Span), usize)> {
        let mut ahead = self.scanner.clone();
        let name = name(&mut ahead)?;
        (ahead.skip(&COMMENTS).is_ok() && ahead.eat("::=")).then_some((name, ahead.at))
    }

    fn atom(&mut self) -> Result<Option<NodeId>, Fault> {
        let place = self.scanner.here();
        let node = if let Some(text) = code::string(&mut self.scanner, "\"")? {
            Node::Text(text)
        } else if self.scanner.eat("[") {
            class(&mut self.scanner, place, code::character)?
        } else if self.scanner.eat(".") {
            Node::Negated(Characters::of([]))
        } else if let Some(token) = verbatim(&mut self.scanner, "<", '>')? {
            self.tree.remarks.fact(place, "a token of the model was read as one letter");
            Node::Token(format!("<{token}>"))
        } else if self.scanner.rest().starts_with("!<") {
            return Err(Fault::new(
                place,
                "the other tokens of a model are not known here",
                "write the characters that may come instead",
            ));
        } else if let Some((word, place)) = name(&mut self.scanner) {
            return Ok(Some(self.tree.name(word, place)));
        } else {
            return self.bracketed("(", ")");
        };
        Ok(Some(self.tree.add(node)))
    }

    /// The rest of `{m}`, `{m,}`, `{,n}` or `{m,n}`.
    fn count(&mut self, part: NodeId, start: usize) -> Result<NodeId, Fault> {
        let bound = |scanner: &mut Scanner<'_>| {
            let found = scanner.skip(&COMMENTS).and_then(|()| number(scanner, 10))?;
            scanner.skip(&COMMENTS).map(|()| found)
        };
        let least = bound(&mut self.scanner)?;
        let most = if self.scanner.eat(",") { bound(&mut self.scanner)? } else { least };
        if least.or(most).is_none() || !self.scanner.eat("}") {
            return Err(self.scanner.expected("a count", "a count reads `{3}`, `{3,}` or `{3,5}`"));
        }
        self.counted(part, least.unwrap_or(0), most, start)
    }
}

impl Notation for Reader<'_> {
    fn bar(&mut self) -> bool {
        self.scanner.eat("|")
    }

    fn part(&mut self) -> Result<Option<NodeId>, Fault> {
        self.scanner.skip(&COMMENTS)?;
        let Some(mut part) = (if self.head().is_some() { None } else { self.atom()? }) else { return Ok(None) };
        loop {
            self.scanner.skip(&COMMENTS)?;
            let start = self.scanner.at;
            part = match self.postfix(part) {
                Some(repeated) => repeated,
                None if self.scanner.eat("{") => self.count(part, start)?,
                None => return Ok(Some(part)),
            };
        }
    }
}
