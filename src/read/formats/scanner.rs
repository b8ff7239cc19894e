//! What all readers share: a place in a text, spaces, comments, names, quoted letters and the limit on nesting.

use std::borrow::Cow;

use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::read::MAX_NESTING;

pub(super) struct Comments {
    pub(super) lines: &'static [&'static str],
    /// Opening and closing marks. These comments nest.
    pub(super) blocks: &'static [(&'static str, &'static str)],
}

pub(super) const NO_COMMENTS: Comments = Comments { lines: &[], blocks: &[] };

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    pub(super) at: usize,
    depth: usize,
    budget: Option<&'a Budget>,
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

pub(super) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

impl<'a> Scanner<'a> {
    /// For a short look at a text.
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0, depth: 0, budget: None }
    }

    /// For reading a whole text.
    pub(super) fn within(text: &'a str, budget: &'a Budget) -> Self {
        Self { budget: Some(budget), ..Self::new(text) }
    }

    /// Fails once a limit is reached. Whatever skips the space before a token calls this.
    pub(super) fn poll(&self) -> Result<(), Fault> {
        Ok(self.budget.map_or(Ok(()), |budget| budget.spend(1))?)
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn passed(&self) -> &'a str {
        &self.text[..self.at]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    /// The next character, or the end of the last word if the text is over.
    pub(super) fn here(&self) -> Span {
        match self.peek() {
            Some(c) => Span::new(self.at, self.at + c.len_utf8()),
            None => Span::new(self.text.trim_end().len(), self.text.trim_end().len()),
        }
    }

    /// Whether only spaces, or the end of a comment, come before this place on its line.
    pub(super) fn starts_line(&self) -> bool {
        let before = self.text[..self.at].trim_end_matches(|c| c != '\n' && is_space(c));
        ["\n", "*/", "*)"].iter().any(|end| before.ends_with(end))
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    pub(super) fn eat_any(&mut self, prefixes: &[&str]) -> bool {
        prefixes.iter().any(|prefix| self.eat(prefix))
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    pub(super) fn take_spaces(&mut self) -> &'a str {
        self.take_while(is_space)
    }

    pub(super) fn advance(&mut self) {
        self.at += self.peek().map_or(0, char::len_utf8);
    }

    pub(super) fn skip(&mut self, comments: &Comments) -> Result<(), Fault> {
        loop {
            self.poll()?;
            self.take_spaces();
            let start = self.at;
            if self.rest().starts_with(|c: char| c.is_ascii_alphabetic()) {
                return Ok(());
            } else if self.eat_any(comments.lines) {
                self.take_while(|c| c != '\n');
            } else if let Some(&(open, close)) = comments.blocks.iter().find(|(open, _)| self.eat(open)) {
                let mut depth = 1;
                while depth > 0 {
                    if self.eat(close) {
                        depth -= 1;
                    } else if self.eat(open) {
                        depth += 1;
                    } else if self.peek().is_some() {
                        self.advance();
                    } else {
                        let help = format!("close it with `{close}`; comments nest, so each `{open}` needs its own");
                        return Err(Fault::new(
                            Span::new(start, start + open.len()),
                            "this comment is never closed",
                            help,
                        ));
                    }
                }
            } else {
                return Ok(());
            }
        }
    }

    /// A string with JSON's escapes, if one starts here. `quotes` lists the opening marks.
    pub(super) fn string(&mut self, quotes: &str) -> Result<Option<Cow<'a, str>>, Fault> {
        let Some(open) = self.peek().filter(|&c| quotes.contains(c)) else { return Ok(None) };
        let close = if open == '“' { '”' } else { open };
        let start = self.at;
        self.advance();
        let mut value = Cow::Borrowed(self.take_while(|c| c != close && c != '\\' && c != '\n'));
        loop {
            match self.peek() {
                Some(c) if c == close => break,
                Some('\\') => self.escape(value.to_mut())?,
                _ => {
                    return Err(Fault::new(
                        Span::new(start, start + open.len_utf8()),
                        "this string is not closed on its line",
                        format!("add a closing {close}"),
                    ));
                }
            }
            value.to_mut().push_str(self.take_while(|c| c != close && c != '\\' && c != '\n'));
        }
        self.advance();
        Ok(Some(value))
    }

    fn escape(&mut self, value: &mut String) -> Result<(), Fault> {
        if self.eat("\\'") {
            value.push('\'');
            return Ok(());
        }
        // The longest form is a surrogate pair.
        let decoded = [2, 6, 12].into_iter().find_map(|length| {
            let text: String = serde_json::from_str(&format!("\"{}\"", self.rest().get(..length)?)).ok()?;
            Some((length, text))
        });
        let (length, text) = decoded.ok_or_else(|| {
            Fault::new(self.here(), "unknown escape", r#"write \\ for a backslash and \" for a quote"#)
        })?;
        self.at += length;
        value.push_str(&text);
        Ok(())
    }

    /// A quoted letter, if one starts here.
    pub(super) fn letter(&mut self) -> Result<Option<Cow<'a, str>>, Fault> {
        let start = self.at;
        match self.string("\"“")? {
            Some(name) if name.is_empty() => {
                Err(Fault::new(self.since(start), "a letter needs a name", "write one between the quotes"))
            }
            name => Ok(name),
        }
    }

    /// Notes an opening bracket. [`leave`](Self::leave) notes its end.
    pub(super) fn enter(&mut self, span: Span) -> Result<(), Fault> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Fault::new(
                span,
                format!("this is nested more than {MAX_NESTING} deep"),
                "move part of it to a rule of its own",
            ));
        }
        Ok(())
    }

    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }

    /// The fault that `wanted` does not come next.
    pub(super) fn expected(&self, wanted: &str, help: &str) -> Fault {
        let found = match self.peek() {
            Some(c) if c.is_control() || c == '`' => format!("the character U+{:04X}", u32::from(c)),
            Some(c) => format!("`{c}`"),
            None => "the end of the text".to_owned(),
        };
        Fault::new(self.here(), format!("expected {wanted}, found {found}"), help)
    }

    /// Takes the bracket that closes the one at `open`.
    pub(super) fn close(&mut self, bracket: &str, open: Span) -> Result<(), Fault> {
        if !self.eat(bracket) {
            return Err(self
                .expected(&format!("`{bracket}`"), &format!("add the missing `{bracket}`"))
                .with_related(open, "opened here"));
        }
        self.leave();
        Ok(())
    }
}
