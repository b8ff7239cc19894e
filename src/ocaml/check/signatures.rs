//! Module types, as far as they hide names. A hidden name must not hide another when its module is opened.

use std::rc::Rc;

use super::Checker;
use super::scope::{Entry, Space, Table};
use crate::error::Fault;
use crate::ocaml::tree::Node;
use crate::support::{Map, deep};

/// The names that a signature shows, each with its place and, for a module, with what it shows of that.
#[derive(Default)]
pub(super) struct Signature<'a>(Map<(Space, &'a str), (Node<'a>, Shown<'a>)>);

impl Drop for Signature<'_> {
    fn drop(&mut self) {
        deep(|| self.0.clear());
    }
}

/// Nothing stands for a foreign signature, which is taken to hide nothing.
pub(super) type Shown<'a> = Option<Rc<Signature<'a>>>;

impl<'a> Checker<'a> {
    pub(super) fn signature(&mut self, node: Option<Node<'a>>) -> Result<Shown<'a>, Fault> {
        let Some(node) = node.map(Node::bare) else { return Ok(None) };
        deep(|| match node.kind() {
            "module_type_constraint" => self.signature(node.field("module_type")),
            "signature" => self.locally(|this| this.specifications(node)),
            "module_type_of" => Ok(None),
            "module_type_path" => {
                let path = self.path(node)?;
                match self.table(&path).get(Space::Signature, path.name) {
                    Some(Entry::Signature(found)) => Ok(found),
                    _ if self.table(&path).foreign_name("").is_some() => Ok(None),
                    _ => Err(self.unbound(Space::Signature, &path)),
                }
            }
            _ => Err(node.refused()),
        })
    }

    fn specifications(&mut self, node: Node<'a>) -> Result<Shown<'a>, Fault> {
        let mut own = Signature::default();
        for item in node.children() {
            match item.kind() {
                "include_module_type" => {
                    let Some(included) = self.signature(item.field("module_type"))? else { return Ok(None) };
                    self.types.work += included.0.len();
                    own.0.extend(included.0.clone());
                }
                "value_specification" | "external" => {
                    drop(own.0.insert((Space::Value, item.first()?.name()), (item, None)))
                }
                "module_definition" => {
                    let inner = self.signature(item.first()?.field("module_type"))?;
                    own.0.insert((Space::Module, item.first()?.first()?.text()), (item, inner));
                }
                "module_type_definition" => {
                    self.item(item, &mut Vec::new())?;
                    own.0.insert((Space::Signature, item.first()?.text()), (item, None));
                }
                _ => own.0.extend(item.descendants().filter_map(declared_name).map(|name| (name, (item, None)))),
            }
        }
        Ok(Some(Rc::new(own)))
    }

    /// The part of a module that a signature shows.
    pub(super) fn sealed(&mut self, module: Rc<Table<'a>>, shown: &Shown<'a>) -> Result<Rc<Table<'a>>, Fault> {
        let Some(Signature(names)) = shown.as_deref() else { return Ok(module) };
        let lacking =
            names.iter().filter(|&(&(space, name), _)| space == Space::Value && module.get(space, name).is_none());
        if let (Some(((_, name), (item, _))), None) =
            (lacking.min_by_key(|(_, own)| own.0.span()), module.foreign_name(""))
        {
            return Err(item.fault(format!("the module lacks `{name}`"), "define it, or drop it here"));
        }
        let mut sealed = Table::default();
        self.types.work += names.len() + module.entries().len();
        for (space, name, entry) in module.entries().iter().cloned() {
            match (entry, names.get(&(space, name))) {
                (Entry::Module(own), Some((item, inner))) => {
                    self.check_work(*item)?;
                    sealed.add(space, name, Entry::Module(deep(|| self.sealed(own, inner))?));
                }
                (entry @ Entry::Foreign(_), _) | (entry, Some(_)) => sealed.add(space, name, entry),
                _ => {}
            }
        }
        Ok(Rc::new(sealed))
    }
}

/// The name that a part of a specification declares.
fn declared_name(node: Node<'_>) -> Option<(Space, &str)> {
    match node.kind() {
        "type_constructor" if node.role() == "name" => Some((Space::Type, node.text())),
        "constructor_name" => Some((Space::Constructor, node.text())),
        "field_name" => Some((Space::Field, node.text())),
        _ => None,
    }
}
