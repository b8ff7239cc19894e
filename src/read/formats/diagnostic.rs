//! Shows a fault in its text.

use std::fmt::Write;

use annotate_snippets::{Level, Renderer, Snippet};

use crate::base::error::{Diagnostic, Error, Fault, Span};
use crate::base::files::{File, Files};
use crate::base::support::{is_unprintable, printable};

/// Of a long line, this many characters are shown on each side of the place.
const CONTEXT: usize = 50;

/// The part of one line around a place.
struct Excerpt {
    line: usize,
    column: usize,
    text: String,
    marked: std::ops::Range<usize>,
}

impl Excerpt {
    fn new(text: &str, span: Span) -> Self {
        let (before, after) = text.split_at((span.start as usize).min(text.len()));
        let head = before.rsplit('\n').next().unwrap_or("");
        let tail = after.split('\n').next().unwrap_or("");
        let (line, column) = position(text, span);
        let visible = |c: char| {
            if c == '\t' {
                ' '
            } else if is_unprintable(c) {
                char::REPLACEMENT_CHARACTER
            } else {
                c
            }
        };
        let mut shown = if column > CONTEXT + 1 { "…".to_owned() } else { String::new() };
        shown.extend(head.chars().skip((column - 1).saturating_sub(CONTEXT)).map(visible));
        let mut marked = shown.len()..shown.len();
        for (count, (offset, c)) in tail.char_indices().enumerate() {
            if count == CONTEXT {
                shown.push('…');
                break;
            }
            shown.push(visible(c));
            if offset < span.end.saturating_sub(span.start).max(1) as usize {
                marked.end = shown.len();
            }
        }
        if marked.is_empty() {
            shown.push(' ');
            marked.end = shown.len();
        }
        Self { line, column, text: shown, marked }
    }

    /// The numbered line and its underline.
    fn render(&self, label: &str, out: &mut String) {
        let snippet = Snippet::source(&self.text)
            .line_start(self.line)
            .annotation(Level::Error.span(self.marked.clone()).label(label));
        let rendered = Renderer::plain().render(Level::Error.title("").snippet(snippet)).to_string();
        for line in rendered.lines().skip(2).take(2) {
            let _ = write!(out, "\n  {}", line.trim_end());
        }
    }
}

pub(crate) fn locate(name: &str, text: &str, fault: &Fault) -> Error {
    locate_among(&Files::new(File::new(name, text.into()), []), fault)
}

pub(super) fn locate_among(files: &Files, fault: &Fault) -> Error {
    let excerpt = |span: Span| {
        let (file, span) = files.find(span);
        (printable(&file.name), Excerpt::new(&file.text, span))
    };
    let (name, place) = excerpt(fault.span);
    let message = printable(&fault.message);
    let mut rendered = format!("{name}:{}:{}: {message}", place.line, place.column);
    let (here, elsewhere): (Vec<_>, Vec<_>) = fault.related.iter().partition(|(span, _)| *span == fault.span);
    place.render(here.first().map_or("", |&&(_, role)| role), &mut rendered);
    for &(span, role) in elsewhere {
        let (name, other) = excerpt(span);
        let _ = write!(rendered, "\nnote: see {name}:{}:{}", other.line, other.column);
        other.render(role, &mut rendered);
    }
    let _ = write!(rendered, "\nhelp: {}", printable(&fault.help));
    Error::Syntax(Diagnostic { message, line: place.line, column: place.column, kind: fault.kind, rendered })
}

/// The line and the column, counting from 1.
pub(super) fn position(text: &str, span: Span) -> (usize, usize) {
    let before = &text[..(span.start as usize).min(text.len())];
    (before.matches('\n').count() + 1, before.chars().rev().take_while(|&c| c != '\n').count() + 1)
}

/// The same for places that are in the order of the text, in one pass over that.
pub(super) fn positions<'a>(text: &'a str, spans: &'a [Span]) -> impl Iterator<Item = (usize, usize)> + 'a {
    let mut passed = 0;
    let mut line = 1;
    let mut column = 1;
    spans.iter().map(move |span| {
        let between = &text[passed..span.start as usize];
        let (lines, columns) = position(between, Span::new(between.len(), between.len()));
        passed = span.start as usize;
        line += lines - 1;
        column = if lines == 1 { column + columns - 1 } else { columns };
        (line, column)
    })
}
