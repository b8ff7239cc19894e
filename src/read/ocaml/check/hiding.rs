//! Finds the names of the library that an unknown module hides.
//!
//! After `open Path`, `root / "etc"` is a type error only with the library's `/`. So the program is checked again with each
//! suspect hidden in turn, depth first.

use itertools::Itertools;

use crate::base::error::{ErrorKind, Fault, Span};
use crate::base::support::{Map, Set};
use crate::read::ocaml::project::Project;
use crate::read::ocaml::tree::Node;

/// A program is checked again at most this often.
const MAX_RETRIES: usize = 32;

pub(super) struct Hiding<'a> {
    /// Whether a type error is to end the check, if hiding a name of the library might mend it.
    pub(super) may_retry: bool,
    /// The names of the library that this check takes to be hidden.
    pub(super) hidden: Set<&'a str>,
    /// The uses of those that may be.
    pub(super) maybe_hidden: Map<Span, &'a str>,
}

impl<'a> Hiding<'a> {
    /// The names that may have caused a type error by being taken from the library, though a foreign module is open. They are
    /// the operators of its top-level item, and the functions around it. The likeliest comes last.
    pub(super) fn suspects(&self, fault: &Fault, project: &'a Project<'a>) -> Vec<&'a str> {
        let is_around = |node: &Node<'a>| node.span().start <= fault.span.start && fault.span.end <= node.span().end;
        let item = project.roots().flat_map(Node::children).find(is_around).filter(|_| fault.kind == ErrorKind::Type);
        let parts = || item.into_iter().flat_map(|item| item.descendants());
        let operators = parts().filter_map(|node| node.field("operator"));
        let heads =
            parts().filter(is_around).map(|node| node.field("function").or(node.field("operator")).unwrap_or(node));
        let names = operators.chain(heads).filter_map(|head| self.maybe_hidden.get(&head.span()).copied());
        let mut names: Vec<&'a str> = names.collect_vec().into_iter().rev().unique().collect();
        names.reverse();
        names
    }
}

/// The result of the first check that succeeds. One that fails gives its suspects and its fault.
pub(super) fn with_retries<'a, T>(
    attempt: impl Fn(Hiding<'a>) -> Result<T, (Vec<&'a str>, Fault)>,
) -> Result<T, Fault> {
    let attempt_with = |hidden: &[&'a str], may_retry: bool| {
        attempt(Hiding { may_retry, hidden: hidden.iter().copied().collect(), maybe_hidden: Map::default() })
    };
    let (suspects, mut first) = match attempt_with(&[], true) {
        Ok(checked) => return Ok(checked),
        Err((suspects, fault)) if suspects.is_empty() => return Err(fault),
        Err(failure) => failure,
    };
    first.help = "if a module that is opened here defines one of these names, write that module before it".into();
    // Each pending trial has the names to hide, and the place of the error that it is to mend.
    let mut pending: Vec<(Vec<&'a str>, Span)> = suspects.into_iter().map(|name| (vec![name], first.span)).collect();
    for _ in 0..MAX_RETRIES {
        let Some((hidden, mended)) = pending.pop() else { break };
        match attempt_with(&hidden, true) {
            Ok(checked) => return Ok(checked),
            Err((_, fault)) if fault.kind != ErrorKind::Type => return Err(fault),
            Err((_, fault)) if fault.span == mended => {}
            Err((suspects, fault)) => {
                pending.extend(suspects.into_iter().map(|name| ([&hidden[..], &[name]].concat(), fault.span)))
            }
        }
    }
    // No name mends it, so the error waits for a run.
    attempt_with(&[], false).map_err(|(_, fault)| if fault.span == first.span { first } else { fault })
}
