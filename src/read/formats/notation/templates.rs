//! Rules with parameters, as Lark and Menhir have them. Each use, such as `list{NUM, ","}`, becomes a rule of its own.

use super::{Node, NodeId, Tree};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map, deep};

/// Templates may add this many nodes.
const MOST_EXPANDED: usize = 200_000;

#[derive(Clone)]
pub(super) struct Template {
    pub(super) place: Span,
    /// The node of each parameter's name.
    pub(super) params: Vec<NodeId>,
    pub(super) body: NodeId,
}

pub(super) type Templates<'a> = Map<&'a str, Template>;

/// Makes a rule of each use of a template. `form` shows how the notation defines one.
pub(super) fn expand(tree: &mut Tree, templates: &Templates<'_>, form: &str, budget: &Budget) -> Result<(), Fault> {
    let limit = tree.nodes.len() + MOST_EXPANDED;
    let mut expansion = Expansion { tree, instances: Interner::default() };
    let mut done = Map::default();
    for rule in 0..expansion.tree.rules.len() {
        let bodies = expansion.tree.rules[rule].1.clone();
        let before = done.len();
        expansion.tree.rules[rule].1 = bodies.into_iter().map(|body| expansion.expanded(body, &mut done)).collect();
        budget.spend(done.len() - before)?;
    }
    let mut next = 0;
    while let Some((name, args)) = expansion.instances.get_index(next).cloned() {
        let Some(template) = templates.get(&*name).filter(|found| found.params.len() == args.len()) else {
            let used = expansion.tree.uses.get(&name).copied().unwrap_or_default();
            let message = format!("there is no template `{name}` with {} parameters", args.len());
            return Err(Fault::new(used, message, format!("define it as `{form}`")));
        };
        if expansion.tree.nodes.len() > limit {
            let help = "let it call itself with its own parameters only";
            return Err(Fault::new(template.place, "this template makes ever more rules", help));
        }
        next += 1;
        let mut done = template.params.iter().copied().zip(args).collect();
        let body = expansion.expanded(template.body, &mut done);
        budget.spend(done.len())?;
        expansion.tree.define(&format!("{name}#{next}"), template.place, body);
    }
    Ok(())
}

struct Expansion<'a> {
    tree: &'a mut Tree,
    /// Each template with its arguments. The n-th is the rule `name#n`.
    instances: Interner<(String, Vec<NodeId>)>,
}

impl Expansion<'_> {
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
            node = Node::Name(format!("{template}#{}", 1 + self.instances.insert_full((template.clone(), args)).0));
        }
        let image = self.tree.add(node);
        *done.entry(id).or_insert(image)
    }
}
