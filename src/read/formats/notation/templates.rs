//! Rules with parameters, as Lark and Menhir have them. Each use, such as `list{NUM, ","}`, becomes a rule of its own.

use super::{Node, NodeId, Tree};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map, Set, deep};

/// Templates may add this many nodes.
const MOST_EXPANDED: usize = 200_000;

#[derive(Clone)]
pub(super) struct Template {
    pub(super) place: Span,
    /// The node of each parameter's name.
    pub(super) params: Vec<NodeId>,
    pub(super) body: NodeId,
    /// For each parameter, whether its argument may play a part.
    is_needed: Vec<bool>,
}

impl Template {
    pub(super) fn new(place: Span, params: Vec<NodeId>, body: NodeId) -> Self {
        Self { place, is_needed: vec![true; params.len()], params, body }
    }
}

pub(super) type Templates<'a> = Map<&'a str, Template>;

/// Makes a rule of each use of a template. `form` shows how the notation defines one.
pub(super) fn expand(tree: &mut Tree, templates: &Templates<'_>, form: &str, budget: &Budget) -> Result<(), Fault> {
    let limit = tree.nodes.len() + MOST_EXPANDED;
    let mut expansion = Expansion { tree, templates, instances: Interner::default() };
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

/// Finds the parameters that play no part, so that their arguments are not expanded.
///
/// With `ignore(X): A` the rule `f(X): ignore(f(list(X)))` would otherwise make ever more rules. A parameter is needed if the body
/// has it, other than in an argument that is not needed. This is the least solution.
pub(super) fn find_unneeded(tree: &Tree, templates: &mut Templates<'_>, budget: &Budget) -> Result<(), Fault> {
    templates.values_mut().for_each(|template| template.is_needed.fill(false));
    let names: Vec<&str> = templates.keys().copied().collect();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for &name in &names {
            let mut seen = Set::default();
            let mut pending = vec![templates[name].body];
            while let Some(id) = pending.pop() {
                budget.spend(1)?;
                match tree.nodes[id.index()].clone() {
                    _ if !seen.insert(id) => {}
                    Node::Instance(callee, args) => {
                        let needed = args.iter().enumerate().filter(|&(at, _)| is_needed(templates, &callee, at));
                        pending.extend(needed.map(|(_, &arg)| arg));
                        pending.extend(tree.nodes.get_index_of(&Node::Name(callee)).map(NodeId::new));
                    }
                    mut node => pending.extend(node.children_mut().into_iter().map(|child| *child)),
                }
            }
            let template = templates.get_mut(name).expect("the name is a key");
            let is_needed: Vec<bool> = template.params.iter().map(|param| seen.contains(param)).collect();
            has_grown |= is_needed != template.is_needed;
            template.is_needed = is_needed;
        }
    }
    Ok(())
}

/// A name that is no template may be a parameter, and so stand for any.
fn is_needed(templates: &Templates<'_>, name: &str, position: usize) -> bool {
    templates.get(name).and_then(|template| template.is_needed.get(position)).is_none_or(|&is_needed| is_needed)
}

struct Expansion<'a> {
    tree: &'a mut Tree,
    templates: &'a Templates<'a>,
    /// Each template with its arguments. The n-th is the rule `name#n`.
    instances: Interner<(String, Vec<NodeId>)>,
}

impl Expansion<'_> {
    /// A node with its parameters replaced as `done` says, and the names of rules for its instances.
    fn expanded(&mut self, id: NodeId, done: &mut Map<NodeId, NodeId>) -> NodeId {
        if let Some(&known) = done.get(&id) {
            return known;
        }
        let node = match self.tree.nodes[id.index()].clone() {
            Node::Instance(mut template, mut args) => {
                // A parameter may stand for a template.
                let given = done.get(&self.tree.add(Node::Name(template.clone())));
                if let Some(Node::Name(given)) = given.map(|given| &self.tree.nodes[given.index()]) {
                    template.clone_from(given);
                }
                for (at, arg) in args.iter_mut().enumerate() {
                    let is_needed = is_needed(self.templates, &template, at);
                    *arg = if is_needed { deep(|| self.expanded(*arg, done)) } else { self.tree.empty() };
                }
                Node::Name(format!("{template}#{}", 1 + self.instances.insert_full((template.clone(), args)).0))
            }
            mut node => {
                node.children_mut().into_iter().for_each(|child| *child = deep(|| self.expanded(*child, done)));
                node
            }
        };
        let image = self.tree.add(node);
        *done.entry(id).or_insert(image)
    }
}
