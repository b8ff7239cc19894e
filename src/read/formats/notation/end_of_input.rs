//! ANTLR's `EOF`, which is silent, and after which no token can come.
//!
//! In `file : line+ ; line : WORD (NL | EOF) ;` only the last line may lack its `NL`. So each part that can read `EOF` gets
//! two forms: an *inner* one, in which it does not, and a *last* one, in which it may. Here that gives
//!
//! ```text
//! file : line#inner* line ;   line : WORD (NL | ) ;   line#inner : WORD NL ;
//! ```
//!
//! A part of a sequence may take its last form if all that follows it can be matched by `EOF` alone, or by nothing.

use super::{Node, NodeId, Tree};
use crate::base::error::Span;
use crate::base::support::Map;

pub(super) fn resolve(tree: &mut Tree) {
    let count = tree.nodes.len();
    if !tree.nodes.contains(&Node::End) {
        return;
    }
    let can_end = least_solution(tree, |node, parts| match node {
        Node::End => Some(0),
        Node::Other(_) => None,
        _ => (parts > 0).then_some(1),
    });
    let needs_no_token = least_solution(tree, |node, parts| match node {
        Node::End | Node::Repeat(_, 0, _) => Some(0),
        Node::Sequence(_) => Some(parts),
        Node::Other(_) => None,
        _ => (parts > 0).then_some(1),
    });
    let mut inner: Vec<NodeId> = Vec::new();
    let mut last: Vec<NodeId> = Vec::new();
    for id in (0..count).map(NodeId::new) {
        let each = |parts: &[NodeId], forms: &[NodeId]| parts.iter().map(|&part| forms[part]).collect();
        let forms = match tree.nodes[id.index()].clone() {
            _ if !can_end[id] => [id, id],
            Node::Name(name) => [tree.add(Node::Name(inner_name(&name))), id],
            Node::Any(parts) => [tree.add(Node::Any(each(&parts, &inner))), tree.add(Node::Any(each(&parts, &last)))],
            Node::Sequence(parts) => {
                let mut rest = tree.empty();
                let mut may_be_last = true;
                for (at, &part) in parts.iter().enumerate().rev() {
                    let goes_on = (at + 1 < parts.len()).then(|| tree.add(Node::Sequence(vec![inner[part], rest])));
                    let ends = (may_be_last && can_end[part] || goes_on.is_none()).then_some(last[part]);
                    rest = tree.add(Node::Any(goes_on.into_iter().chain(ends).collect()));
                    may_be_last &= needs_no_token[part];
                }
                [tree.add(Node::Sequence(each(&parts, &inner))), rest]
            }
            Node::Repeat(part, least, most) => {
                let earlier = tree.add(Node::Repeat(inner[part], 0, most.map(|most| most - 1)));
                let some = tree.add(Node::Sequence(vec![earlier, last[part]]));
                [tree.add(Node::Repeat(inner[part], least, most)), tree.add(Node::Repeat(some, least, Some(1)))]
            }
            _ => [tree.add(Node::Any(Vec::new())), tree.empty()],
        };
        inner.push(forms[0]);
        last.push(forms[1]);
    }
    for rule in 0..tree.rules.len() {
        let name = inner_name(&tree.rules.keys()[rule]);
        let bodies = tree.rules[rule].1.clone();
        tree.rules[rule].1 = bodies.iter().map(|&body| last[body]).collect();
        if tree.nodes.contains(&Node::Name(name.clone())) {
            bodies.into_iter().for_each(|body| tree.define(&name, Span::default(), inner[body]));
        }
    }
}

fn inner_name(rule: &str) -> String {
    format!("{rule}#inner")
}

/// For each node, whether it has a property that spreads upwards. `needed` is given the number of a node's parts, and says
/// how many of them must have it. The parts of a name are the bodies of its rule.
fn least_solution(tree: &Tree, needed: impl Fn(&Node, usize) -> Option<usize>) -> Vec<bool> {
    let mut users: Map<NodeId, Vec<NodeId>> = Map::default();
    let mut missing: Vec<Option<usize>> = Vec::new();
    for (at, node) in tree.nodes.iter().enumerate() {
        let parts: Vec<NodeId> = match node {
            Node::Name(name) => tree.rules.get(name).map_or_else(Vec::new, |rule| rule.1.clone()),
            _ => node.clone().children_mut().into_iter().map(|part| *part).collect(),
        };
        missing.push(needed(node, parts.len()));
        parts.into_iter().for_each(|part| users.entry(part).or_default().push(NodeId::new(at)));
    }
    let mut pending: Vec<NodeId> = (0..missing.len()).filter(|&at| missing[at] == Some(0)).map(NodeId::new).collect();
    while let Some(id) = pending.pop() {
        for &user in users.get(&id).into_iter().flatten() {
            if let Some(count @ 1..) = &mut missing[user] {
                *count -= 1;
                pending.extend((*count == 0).then_some(user));
            }
        }
    }
    missing.into_iter().map(|count| count == Some(0)).collect()
}
