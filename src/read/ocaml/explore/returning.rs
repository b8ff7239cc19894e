//! Finds out whether the result of the entry holds the resource that a run follows.
//!
//! In `{ name; channel = Followed c }` it is there for sure. In "any of the lists that were made" it may be, if some member of
//! that collection holds it. Collections are complete only at the end. So none is taken to hold it at first, and if one turns
//! out to, the exploration is done again with a guess.

use super::Explorer;
use super::steps::{Ended, Frame};
use crate::base::support::Set;
use crate::read::ocaml::core::{Guess, Tag, Var};
use crate::read::ocaml::flow::Target;
use crate::read::ocaml::values::{Node, Value};

/// Where a search for the resource goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    /// Into the parts that a value is known to have.
    Parts,
    /// Also into all members of collections.
    Collections,
}

impl Explorer<'_> {
    pub(super) fn test_for_followed(&mut self, frame: &mut Frame, result: Var, target: Target) -> Result<(), Ended> {
        let result = self.get(frame, result);
        let state = frame.state;
        let answers: &[bool] = if self.holds_followed(result, state, Reach::Parts) {
            &[true]
        } else if self.findings.returns_within_collections {
            &[false, true]
        } else {
            self.results.push((result, state));
            &[false]
        };
        let alternatives = answers.iter().map(|&holds| frame.jumped(target, self.truth(holds))).collect();
        self.fork(frame, alternatives, Some(Guess::Data))
    }

    /// Looks again at the results that seemed not to hold the resource.
    pub(super) fn review_results(&mut self) {
        if std::mem::take(&mut self.results)
            .into_iter()
            .any(|(result, state)| self.holds_followed(result, state, Reach::Collections))
        {
            self.findings.returns_within_collections = true;
            self.has_learnt = true;
        }
    }

    fn holds_followed(&mut self, value: Value, state: Value, reach: Reach) -> bool {
        // A closure may hold the cell which says that the run has chosen, and that holds `Followed ()`.
        let mut seen = Set::default();
        let mut pending = vec![value];
        let unit = self.values.data(Tag::TUPLE, &[]);
        while let Some(next) = pending.pop() {
            let name = match *self.values.node(next) {
                _ if !seen.insert(next) => continue,
                Node::Data(Tag::FOLLOWED, ref fields) if fields[0] != unit => return true,
                Node::Shared { cell, .. } => self.contents(cell),
                Node::Among { name, .. } | Node::Hole { name, .. } => name,
                Node::Cell(cell) => {
                    pending.extend(self.values.get(state, cell.0));
                    continue;
                }
                _ => {
                    pending.extend(self.values.parts(next));
                    continue;
                }
            };
            let collection = self.collections.get(&name).filter(|_| reach == Reach::Collections);
            pending.extend(collection.into_iter().flat_map(|collection| &collection.members));
        }
        false
    }
}
