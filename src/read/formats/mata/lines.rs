//! The words on the lines of a Mata file.

use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::Map;
use crate::read::formats::scanner::Scanner;

/// A word of a line, without its quotes.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub(super) text: &'a str,
    pub(super) span: Span,
    pub(super) quoted: bool,
}

pub(super) type Line<'a> = Vec<Word<'a>>;

impl Word<'_> {
    /// Whether it is one of these signs, and not a name in quotes.
    pub(super) fn is(&self, signs: &[&str]) -> bool {
        !self.quoted && signs.contains(&self.text)
    }

    fn part(self, from: usize, to: usize) -> Self {
        let start = self.span.start as usize;
        Self { text: &self.text[from..to], span: Span::new(start + from, start + to), ..self }
    }
}

/// The words of the next line, which a backslash continues.
fn line<'a>(scanner: &mut Scanner<'a>, legend: &mut Map<&'a str, String>) -> Result<Vec<Word<'a>>, Fault> {
    let mut words: Vec<Word<'a>> = Vec::new();
    loop {
        scanner.poll()?;
        scanner.take_while(|c| c.is_whitespace() && c != '\n');
        let start = scanner.at;
        let rest = scanner.rest();
        if scanner.eat("\\\n") {
            continue;
        } else if scanner.peek().is_none() || scanner.eat("\n") {
            return Ok(words);
        } else if scanner.eat("#") {
            // This is how the export names a letter that is no identifier.
            let named = scanner.take_while(|c| c != '\n').trim().split_once(" is the letter ");
            legend.extend(named.and_then(|(stand_in, name)| Some((stand_in, serde_json::from_str(name).ok()?))));
            continue;
        }
        let in_formula = words.first().is_some_and(|first| ["%Initial", "%Final"].contains(&first.text));
        let quoted = scanner.string("\"")?.is_some();
        let is_operator = |c: char| in_formula && "!&|()".contains(c);
        if !quoted && scanner.take_while(|c| !c.is_whitespace() && !is_operator(c)).is_empty() {
            scanner.advance();
        }
        let margin = usize::from(quoted);
        words.push(Word { text: &rest[margin..scanner.at - start - margin], span: scanner.since(start), quoted });
    }
}

/// The lines that are not empty, and the names of the letters that a comment gives.
pub(super) fn lines<'a>(text: &'a str, budget: &'a Budget) -> Result<(Vec<Line<'a>>, Map<&'a str, String>), Fault> {
    let mut scanner = Scanner::within(text, budget);
    let mut legend = Map::default();
    let mut lines = Vec::new();
    while scanner.peek().is_some() {
        lines.extend(Some(line(&mut scanner, &mut legend)?).filter(|words| !words.is_empty()).map(with_target_apart));
    }
    Ok((lines, legend))
}

/// To Mata, a move is a source and then one formula, whose last conjunct is the target. So `q0 (a1&!a2)&q1`, `q0 a1 & q1` and
/// `q0 a1 q1` all end in a target. This leaves the words of the source, the label and the target, without that `&`.
fn with_target_apart(mut words: Line<'_>) -> Line<'_> {
    let [first, .., last] = words[..] else { return words };
    if !first.quoted && first.text.starts_with(['%', '@']) {
        return words;
    }
    // In `q0 a1 p&q` the last word can only be the name of a state.
    let before = words[words.len() - 2];
    let lacks_label = words.len() == 2 || words.len() > 3 && before.text.ends_with(['&', '|', '!', '(']);
    let is_joined =
        lacks_label || last.text.starts_with('&') || last.text.matches(')').count() > last.text.matches('(').count();
    if let Some(at) = last.text.rfind(['&', ')']).filter(|&at| is_joined && !last.quoted && at + 1 < last.text.len()) {
        words.pop();
        words.extend([last.part(0, at + 1), last.part(at + 1, last.text.len())]);
    }
    let end = words.len() - 2;
    match words[end] {
        and if end > 1 && and.is(&["&"]) => _ = words.remove(end),
        label if end > 0 && !label.quoted && label.text.len() > 1 && label.text.ends_with('&') => {
            words[end] = label.part(0, label.text.len() - 1);
        }
        _ => {}
    }
    words
}
