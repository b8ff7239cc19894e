//! xgrammar's macros `Regex` and `Substring`, as parts of a grammar.

use regex_syntax::hir::{Hir, HirKind, Look};

use super::{Node, NodeId, Tree};
use crate::base::error::{Fault, Span};
use crate::base::support::deep;
use crate::languages::regular::Characters;
use crate::read::MAX_NESTING;

/// The members of JavaScript's `\s`.
const SPACES: &str = r"\t-\r \xa0\x{1680}\x{2000}-\x{200a}\x{2028}\x{2029}\x{202f}\x{205f}\x{3000}\x{feff}";

/// A regular expression in JavaScript's syntax. If it is `in_json`, it matches no character that JSON must escape.
pub(super) fn add(tree: &mut Tree, pattern: &str, in_json: bool, place: Span) -> Result<NodeId, Fault> {
    let refused = |why: String| Fault::new(place, format!("this expression is not read: {why}"), "write it as rules");
    let mut parser =
        regex_syntax::ParserBuilder::new().dot_matches_new_line(true).nest_limit(4 * MAX_NESTING as u32).build();
    let hir = parser.parse(&in_rust_syntax(pattern)).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => refused(error.kind().to_string()),
        other => refused(other.to_string()),
    })?;
    let excluded =
        if in_json { Characters::from_iter([('\0', '\x1f'), ('"', '"'), ('\\', '\\')]) } else { Characters::of([]) };
    node(tree, &hir, &excluded).ok_or_else(|| refused("it has a word boundary".to_owned()))
}

/// Rust's named classes hold more than JavaScript's, and more signs are special within its brackets.
fn in_rust_syntax(pattern: &str) -> String {
    let mut text = String::new();
    let mut characters = pattern.chars();
    let mut in_class = false;
    while let Some(c) = characters.next() {
        match (c, if c == '\\' { characters.next() } else { None }) {
            (_, Some(name @ ('d' | 'D' | 'w' | 'W' | 's' | 'S'))) => {
                let members = match name.to_ascii_lowercase() {
                    'd' => "0-9",
                    'w' => "0-9A-Za-z_",
                    _ => SPACES,
                };
                text.extend(["[", if name.is_uppercase() { "^" } else { "" }, members, "]"]);
            }
            (_, Some(other)) => text.extend([c, other]),
            ('[' | '&' | '~', None) if in_class => text.extend(['\\', c]),
            _ => {
                in_class = c == '[' || in_class && c != ']';
                text.push(c);
            }
        }
    }
    text
}

fn node(tree: &mut Tree, hir: &Hir, excluded: &Characters) -> Option<NodeId> {
    let parts = hir.kind().subs().iter().map(|part| deep(|| node(tree, part, excluded))).collect::<Option<Vec<_>>>()?;
    let mut class = |members: Characters| tree.add(Node::Class(members.without(excluded)));
    let node = match hir.kind() {
        // The whole text must match, and xgrammar passes over anchors.
        HirKind::Empty | HirKind::Look(Look::Start | Look::End) | HirKind::Concat(_) | HirKind::Capture(_) => {
            Node::Sequence(parts)
        }
        HirKind::Look(_) => return None,
        HirKind::Literal(literal) => {
            Node::Sequence(String::from_utf8_lossy(&literal.0).chars().map(|c| class(Characters::of([c]))).collect())
        }
        HirKind::Class(members) => return Some(class(members.into())),
        HirKind::Repetition(repetition) => Node::Repeat(parts[0], repetition.min, repetition.max),
        HirKind::Alternation(_) => Node::Any(parts),
    };
    Some(tree.add(node))
}

/// Any run of neighbouring chunks, the empty one included.
pub(super) fn substrings(tree: &mut Tree, chunks: Vec<String>) -> NodeId {
    let mut runs = vec![tree.empty()];
    for chunk in chunks.into_iter().rev() {
        let first = tree.add(Node::Text(chunk));
        let rest = tree.add(Node::Repeat(runs[runs.len() - 1], 0, Some(1)));
        runs.push(tree.add(Node::Sequence(vec![first, rest])));
    }
    tree.add(Node::Any(runs))
}
