//! Writes a DAG node as a closure expression, naming shared and deeply nested parts on lines of their own.

use std::fmt::{self, Write};

use itertools::Itertools;

use super::{Alphabet, Dag, Letter, Node, NodeId, Spelled};
use crate::base::support::Map;

/// An expression with at most this many atoms is written on one line.
const FLAT_ATOMS: u64 = 120;
/// In a longer one, a part that is used twice is named if it has more atoms than this.
const SHARED_ATOMS: u64 = 6;
/// No line nests deeper than this, so that any recursive reader can take it.
const DEEPEST: usize = 40;
/// Repeats of a single letter are written out up to this count.
const WRITTEN_OUT: usize = 3;

pub(super) struct Printer<'a> {
    dag: &'a Dag,
    alphabet: &'a Alphabet,
    names: Map<NodeId, usize>,
}

impl<'a> Printer<'a> {
    pub(super) fn print(dag: &'a Dag, root: NodeId, alphabet: &'a Alphabet, out: &mut impl Write) -> fmt::Result {
        // A repeat of a repeat is written as one, so the inner one is no part of the text.
        let mut parts: Map<NodeId, Vec<NodeId>> = Map::default();
        let mut uses: Map<NodeId, usize> = Map::from_iter([(root, 1)]);
        let mut nodes = dag.below(root);
        for &id in nodes.iter().rev() {
            if uses.contains_key(&id) {
                let children = if let Node::Repeat(..) = dag.node(id) {
                    vec![dag.as_power(id).0]
                } else {
                    dag.node(id).children().to_vec()
                };
                children.iter().for_each(|&part| *uses.entry(part).or_default() += 1);
                parts.insert(id, children);
            }
        }
        nodes.retain(|id| uses.contains_key(id));
        let mut flat: Map<NodeId, u64> = Map::default();
        for &id in &nodes {
            let letter_count = dag.node(id).letters().len() as u64;
            flat.insert(id, parts[&id].iter().fold(letter_count, |sum, part| sum.saturating_add(flat[part])));
        }
        let mut printer = Self { dag, alphabet, names: Map::default() };
        let mut depths: Map<NodeId, usize> = Map::default();
        for &id in &nodes[..nodes.len() - 1] {
            let depth = parts[&id].iter().map(|part| depths[part] + 1).max().unwrap_or(0);
            let shared = flat[&root] > FLAT_ATOMS && uses[&id] > 1 && flat[&id] > SHARED_ATOMS;
            let named = shared || depth >= DEEPEST;
            if named {
                write!(out, "@{} = ", printer.names.len() + 1)?;
                printer.body(id, out)?;
                out.write_char('\n')?;
                printer.names.insert(id, printer.names.len() + 1);
            }
            depths.insert(id, if named { 0 } else { depth });
        }
        printer.body(root, out)
    }

    /// The node where no brackets are needed.
    fn body(&self, id: NodeId, out: &mut impl Write) -> fmt::Result {
        match self.dag.node(id) {
            Node::Union(members) if members.len() > 1 && !self.names.contains_key(&id) => {
                for (at, &member) in members.iter().enumerate() {
                    out.write_str(if at == 0 { "" } else { " | " })?;
                    self.body(member, out)?;
                }
                Ok(())
            }
            _ => self.factor(id, out),
        }
    }

    /// The node as part of a concatenation.
    fn factor(&self, id: NodeId, out: &mut impl Write) -> fmt::Result {
        if let Some(name) = self.names.get(&id) {
            return write!(out, "@{name}");
        }
        if let Some(letters) = self.dag.single_letters(id) {
            return write!(out, "{}?", self.group(&letters));
        }
        match self.dag.node(id) {
            _ if id == Dag::EMPTY => out.write_char('∅'),
            _ if id == Dag::EPSILON => out.write_char('ε'),
            Node::Star(letters) => write!(out, "{}*", self.group(letters)),
            Node::Concat(parts) => self.factors(parts.iter().copied(), out),
            Node::Repeat(..) => {
                let (part, count) = self.dag.as_power(id);
                match (self.names.get(&part), self.dag.single_letters(part), usize::try_from(&count)) {
                    (Some(name), ..) => write!(out, "@{name}{{0,{count}}}"),
                    (_, Some(_), Ok(count)) if count <= WRITTEN_OUT => {
                        self.factors(std::iter::repeat_n(part, count), out)
                    }
                    (_, Some(letters), _) => write!(out, "{}{{0,{count}}}", self.group(&letters)),
                    _ => self.bracketed(part, out).and_then(|()| write!(out, "{{0,{count}}}")),
                }
            }
            _ => self.bracketed(id, out),
        }
    }

    fn factors(&self, parts: impl Iterator<Item = NodeId>, out: &mut impl Write) -> fmt::Result {
        for (at, part) in parts.enumerate() {
            out.write_str(if at == 0 { "" } else { " " })?;
            self.factor(part, out)?;
        }
        Ok(())
    }

    fn bracketed(&self, id: NodeId, out: &mut impl Write) -> fmt::Result {
        out.write_char('(')?;
        self.body(id, out)?;
        out.write_char(')')
    }

    fn group(&self, letters: &[Letter]) -> String {
        let names = letters.iter().map(|&letter| Spelled(self.alphabet.name(letter))).join("|");
        if letters.len() == 1 { names } else { format!("({names})") }
    }
}
