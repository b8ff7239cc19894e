//! The notes that a reader makes about a text.

use crate::base::error::{Remark, Span};
use crate::base::support::OrderedMap;

/// Each message is kept once, at the first place of which it is said.
#[derive(Default)]
pub(super) struct Remarks(OrderedMap<String, Remark>);

impl Remarks {
    /// See [`Remark::guess`].
    pub(super) fn guess(&mut self, span: Span, message: impl Into<String>) {
        self.extend([Remark::guess(span, message)]);
    }

    /// See [`Remark::fact`].
    pub(super) fn fact(&mut self, span: Span, message: impl Into<String>) {
        self.extend([Remark::fact(span, message)]);
    }

    pub(super) fn has(&self, message: &str) -> bool {
        self.0.contains_key(message)
    }

    /// In the order of the text.
    pub(super) fn sorted(self) -> Vec<Remark> {
        let mut all: Vec<Remark> = self.0.into_values().collect();
        all.sort();
        all
    }
}

impl Extend<Remark> for Remarks {
    fn extend<I: IntoIterator<Item = Remark>>(&mut self, remarks: I) {
        for remark in remarks {
            self.0.entry(remark.message.clone()).or_insert(remark);
        }
    }
}

impl FromIterator<Remark> for Remarks {
    fn from_iter<I: IntoIterator<Item = Remark>>(remarks: I) -> Self {
        let mut all = Self::default();
        all.extend(remarks);
        all
    }
}
