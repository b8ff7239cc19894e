//! The texts of one input, laid end to end, so that a [`Span`] also tells its file.
//!
//! With a first file of 100 bytes, the second starts at 101. The span from 105 to 108 is then its bytes from 4 to 7.

use std::sync::Arc;

use super::error::Span;

#[derive(Clone, Debug)]
pub(crate) struct File {
    pub(crate) name: String,
    pub(crate) text: Arc<str>,
    /// What is added to its own offsets.
    pub(crate) start: usize,
    /// Why it has no text, if it could not be read.
    #[cfg_attr(not(feature = "ocaml"), allow(dead_code, reason = "only a program has other files"))]
    pub(crate) unreadable: Option<String>,
}

impl File {
    pub(crate) fn new(name: &str, text: Arc<str>) -> Self {
        Self { name: name.to_owned(), text, start: 0, unreadable: None }
    }
}

/// The first file is the input itself. Only a program has others.
#[derive(Clone, Debug)]
pub(crate) struct Files(Vec<File>);

impl Files {
    pub(crate) fn new(first: File, others: impl IntoIterator<Item = File>) -> Self {
        let mut end = 0;
        let file = |file: File| {
            let start = end;
            end += file.text.len() + 1;
            File { start, ..file }
        };
        Self(std::iter::once(first).chain(others).map(file).collect())
    }

    #[cfg(feature = "ocaml")]
    pub(crate) fn all(&self) -> &[File] {
        &self.0
    }

    /// The number of the file that a span lies in.
    pub(crate) fn number_of(&self, span: Span) -> usize {
        self.0.partition_point(|file| file.start <= span.start as usize) - 1
    }

    /// The file of a span, and the span within that.
    pub(crate) fn find(&self, span: Span) -> (&File, Span) {
        let file = &self.0[self.number_of(span)];
        (file, Span::new(span.start as usize - file.start, span.end as usize - file.start))
    }
}
