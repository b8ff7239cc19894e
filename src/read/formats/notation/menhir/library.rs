//! The languages of the rules in Menhir's standard library.
//!
//! They do not call each other here. So a grammar that has a `list` of its own keeps the usual `separated_list`, as in Menhir.

use super::super::templates::{Template, Templates};
use super::super::{Node, NodeId, Tree};
use super::parameter;
use crate::base::error::Span;

#[derive(Clone, Copy)]
enum Shape {
    /// All parameters, in their order.
    Sequence,
    /// The one parameter, from so many to so many times.
    Repeat(u32, Option<u32>),
    /// The second parameter at least so many times, with the first between them.
    Separated(u32),
}

/// Each rule, its number of parameters, and its words.
const RULES: &[(&str, usize, Shape)] = &[
    ("endrule", 1, Shape::Sequence),
    ("anonymous", 1, Shape::Sequence),
    ("midrule", 1, Shape::Sequence),
    ("embedded", 1, Shape::Sequence),
    ("rev", 1, Shape::Sequence),
    ("flatten", 1, Shape::Sequence),
    ("pair", 2, Shape::Sequence),
    ("preceded", 2, Shape::Sequence),
    ("terminated", 2, Shape::Sequence),
    ("append", 2, Shape::Sequence),
    ("separated_pair", 3, Shape::Sequence),
    ("delimited", 3, Shape::Sequence),
    ("option", 1, Shape::Repeat(0, Some(1))),
    ("ioption", 1, Shape::Repeat(0, Some(1))),
    ("boption", 1, Shape::Repeat(0, Some(1))),
    ("loption", 1, Shape::Repeat(0, Some(1))),
    ("list", 1, Shape::Repeat(0, None)),
    ("nonempty_list", 1, Shape::Repeat(1, None)),
    ("separated_list", 2, Shape::Separated(0)),
    ("separated_nonempty_list", 2, Shape::Separated(1)),
];

/// Adds the rules that the grammar uses and does not define.
pub(super) fn add(tree: &mut Tree, templates: &mut Templates<'_>) {
    let is_wanted = |tree: &Tree, name: &str| tree.uses.contains_key(name) && !tree.rules.contains_key(name);
    if is_wanted(tree, "epsilon") && !templates.contains_key("epsilon") {
        let empty = tree.empty();
        tree.define("epsilon", Span::default(), empty);
    }
    for &(name, count, shape) in RULES {
        if is_wanted(tree, name) && !templates.contains_key(name) {
            let params: Vec<NodeId> = (0..count).map(|at| tree.add(Node::Name(parameter(at)))).collect();
            let body = match shape {
                Shape::Sequence => Node::Sequence(params.clone()),
                Shape::Repeat(least, most) => Node::Repeat(params[0], least, most),
                Shape::Separated(least) => {
                    let next = tree.add(Node::Sequence(params.clone()));
                    let more = tree.add(Node::Repeat(next, 0, None));
                    Node::Repeat(tree.add(Node::Sequence(vec![params[1], more])), least, Some(1))
                }
            };
            templates.insert(name, Template::new(Span::default(), params, tree.add(body)));
        }
    }
}
