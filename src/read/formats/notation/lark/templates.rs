//! Lark's templates. Each use, such as `list{NUM, ","}`, becomes a rule of its own.

use super::super::{Node, NodeId};
use super::Reader;
use crate::base::error::Fault;
use crate::base::support::{Map, deep};

/// Templates may add this many nodes.
const MOST_EXPANDED: usize = 200_000;

impl Reader<'_> {
    /// Makes a rule of each use of a template.
    pub(super) fn expand_templates(&mut self) -> Result<(), Fault> {
        let (limit, mut done) = (self.tree.nodes.len() + MOST_EXPANDED, Map::default());
        for rule in 0..self.tree.rules.len() {
            let bodies = self.tree.rules[rule].1.clone();
            self.tree.rules[rule].1 = bodies.into_iter().map(|body| self.expanded(body, &mut done)).collect();
        }
        let mut next = 0;
        while let Some((template, args)) = self.dialect.instances.get_index(next).cloned() {
            let used = self.tree.uses.get(&template).copied().unwrap_or_default();
            let Some((place, params, body)) =
                self.dialect.templates.get(&*template).filter(|found| found.1.len() == args.len()).cloned()
            else {
                return Err(Fault::new(
                    used,
                    format!("there is no template `{template}` with {} parameters", args.len()),
                    "define it as `name{a, b}: …`",
                ));
            };
            if self.tree.nodes.len() > limit {
                return Err(Fault::new(
                    place,
                    "this template makes ever more rules",
                    "let it call itself with its own parameters only",
                ));
            }
            next += 1;
            let body = self.expanded(body, &mut params.into_iter().zip(args).collect());
            self.tree.define(&format!("{template}#{next}"), place, body);
        }
        Ok(())
    }

    /// A node with its parameters replaced as `done` says, and the names of rules for its instances.
    fn expanded(&mut self, id: NodeId, done: &mut Map<NodeId, NodeId>) -> NodeId {
        if let Some(&known) = done.get(&id) {
            return known;
        }
        let mut node = self.tree.nodes[id.index()].clone();
        node.children_mut().into_iter().for_each(|child| *child = deep(|| self.expanded(*child, done)));
        if let Node::Instance(mut template, args) = node {
            // A parameter may stand for a template.
            let given =
                done.get(&self.tree.add(Node::Name(template.clone()))).map(|given| &self.tree.nodes[given.index()]);
            if let Some(Node::Name(given)) = given {
                template.clone_from(given);
            }
            node = Node::Name(format!(
                "{template}#{}",
                1 + self.dialect.instances.insert_full((template.clone(), args)).0
            ));
        }
        let image = self.tree.add(node);
        *done.entry(id).or_insert(image)
    }
}
