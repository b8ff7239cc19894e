//! What llguidance adds to Lark's notation: special tokens, JSON, options and parameters of rules, `&` and `~`.

use super::super::{Node, NodeId, Tree, code, verbatim};
use super::{Reader, name};
use crate::base::error::Fault;
use crate::base::support::deep;

impl Reader<'_> {
    /// The JSON value that comes next, without its spaces.
    pub(super) fn json(&mut self) -> Result<String, Fault> {
        self.skip(true);
        let mut values = serde_json::Deserializer::from_str(self.scanner.rest()).into_iter::<serde_json::Value>();
        let Some(Ok(value)) = values.next() else {
            return Err(self.scanner.expected("a JSON value", "check its brackets, quotes and commas"));
        };
        self.scanner.at += values.byte_offset();
        Ok(value.to_string())
    }

    /// A special token, or a grammar of its own, if one comes next. Each is one letter.
    pub(super) fn opaque(&mut self) -> Result<Option<NodeId>, Fault> {
        let start = self.scanner.at;
        let place = self.scanner.here();
        let rest = self.scanner.rest();
        if let Some(token) = verbatim(&mut self.scanner, "<", '>')? {
            if token.starts_with("[^") || token == "[*]" || token.starts_with('[') && token.contains(['-', ',']) {
                self.tree.remarks.guess(place, "a set of tokens was read as one letter, which is none of its members");
            }
            return Ok(Some(self.tree.add(Node::Token(format!("<{token}>")))));
        }
        let letter = if let Some(kind) = ["%json", "%regex"].into_iter().find(|kind| self.scanner.eat(kind)) {
            format!("{kind} {}", self.json()?)
        } else if self.scanner.eat("%lark") {
            self.nested_grammar()?;
            rest[..self.scanner.at - start].split_whitespace().collect::<Vec<_>>().join(" ")
        } else if self.scanner.eat("@") {
            format!("@{}", self.scanner.take_while(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-'))
        } else {
            return Ok(None);
        };
        if !self.dialect.in_terminal {
            self.tree.remarks.fact(place, "each schema or grammar within a rule was read as one letter");
        }
        Ok(Some(self.tree.add(Node::Token(letter))))
    }

    /// Reads the rest of `%lark { … }`, and keeps nothing of it.
    fn nested_grammar(&mut self) -> Result<(), Fault> {
        let place = self.scanner.here();
        if !self.eat("{") {
            return Err(self.scanner.expected("`{`", "a grammar within a rule reads `%lark { start: … }`"));
        }
        self.scanner.enter(place)?;
        let outer: (Tree, _) = (std::mem::take(&mut self.tree), std::mem::take(&mut self.dialect));
        let outcome = deep(|| self.items(Some('}')));
        (self.tree, self.dialect) = outer;
        outcome.and_then(|()| self.scanner.close("}", place))
    }

    /// Whether `{` starts a count here, and not the arguments of a template.
    pub(super) fn starts_count(&mut self) -> bool {
        self.skip(false);
        let inner = self.scanner.rest().strip_prefix('{');
        inner.is_some_and(|inner| inner.trim_start_matches(' ').starts_with(|c: char| c.is_ascii_digit() || c == ','))
    }

    /// Reads `[capture, stop="\n"]` after the name of a rule, if that comes next. Gives the text that ends the rule.
    pub(super) fn options(&mut self) -> Result<Option<NodeId>, Fault> {
        let place = self.scanner.here();
        let mut ending = None;
        let mut is_open = self.eat("[");
        while is_open {
            let (option, _) = self.word()?;
            let value = if self.eat("=") { (self.skip(false), self.atom()?).1 } else { None };
            self.scanner.take_while(|c| c.is_ascii_digit() || "+-.eE".contains(c));
            if ["stop", "suffix"].contains(&option) {
                ending = value;
            }
            if ["lazy", "max_tokens", "stop", "suffix"].contains(&option) {
                self.tree.remarks.fact(place, "options that only say how long a terminal is were ignored");
            }
            is_open = self.eat(",");
            if !is_open && !self.eat("]") {
                return Err(self.scanner.expected("`]`", r#"options read `name[capture, stop="\n"]: …`"#));
            }
        }
        Ok(ending)
    }

    /// Skips `::_` or `::incr([0:3])`, if that comes next.
    pub(super) fn parameter(&mut self) -> Result<(), Fault> {
        if self.scanner.eat("::") {
            self.scanner.take_while(|c| c.is_alphanumeric() || c == '_');
            code::action(&mut self.scanner, "(", ")")?;
        }
        Ok(())
    }

    /// Skips `%if bit_clear(0)`, if that comes next.
    pub(super) fn condition(&mut self) -> Result<(), Fault> {
        if self.eat("%if") {
            self.tree.remarks.fact(self.scanner.here(), "conditions only restrict the language, and were ignored");
            self.skip(false);
            name(&mut self.scanner)
                .ok_or_else(|| self.scanner.expected("a condition", "such as `%if bit_clear(0)`"))?;
            code::action(&mut self.scanner, "(", ")")?;
            self.skip(false);
        }
        Ok(())
    }

    /// `&` or `~` within a terminal. What a terminal matches plays no part, so it only must not pass for one string.
    pub(super) fn operator(&mut self) -> Option<NodeId> {
        let found = self.dialect.in_terminal && (self.eat("&") || self.eat("~"));
        found.then(|| self.tree.empty())
    }
}
