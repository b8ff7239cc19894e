//! Types, unification and generalisation by levels.
//!
//! Types serve to find errors, to place labelled arguments, to tell records apart and to list what an unknown value may
//! be. Nothing after the checker needs them, so where a program leans on a library that is not known, they give way.

use itertools::Itertools;

use crate::support::{Map, Set, deep, id};

id! {
    /// A type.
    TypeId
}

id! {
    /// A type that has a name of its own, and is no abbreviation.
    Nominal
}

/// The level of a variable that is bound by its type scheme.
pub(super) const GENERIC: u32 = u32::MAX;
/// A type is shown to this depth.
const SHOWN_DEPTH: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label<'a> {
    None,
    Named(&'a str),
    Optional(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape<'a> {
    Variable(u32),
    /// A type of an unknown library, or of polymorphic variants. It fits every type.
    Loose,
    Arrow(Label<'a>),
    Tuple,
    Named(Nominal),
}

#[derive(Default)]
pub(super) struct Types<'a> {
    nodes: Vec<(Shape<'a>, Vec<TypeId>)>,
    links: Vec<TypeId>,
    /// The name of each nominal type, and whether it has mutable parts.
    pub(super) nominals: Vec<(String, bool)>,
    /// The nodes made or visited so far.
    pub(super) work: usize,
}

impl<'a> Label<'a> {
    pub(super) fn name(self) -> &'a str {
        if let Self::Named(name) | Self::Optional(name) = self { name } else { "" }
    }

    pub(super) fn is_optional(self) -> bool {
        matches!(self, Self::Optional(_))
    }
}

impl<'a> Types<'a> {
    pub(super) fn add(&mut self, shape: Shape<'a>, parts: impl Into<Vec<TypeId>>) -> TypeId {
        let id = TypeId::new(self.nodes.len());
        self.nodes.push((shape, parts.into()));
        self.links.push(id);
        self.work += 1;
        id
    }

    pub(super) fn find(&mut self, mut id: TypeId) -> TypeId {
        while self.links[id] != id {
            self.links[id] = self.links[self.links[id]];
            id = self.links[id];
        }
        id
    }

    pub(super) fn shape(&mut self, id: TypeId) -> Shape<'a> {
        let id = self.find(id);
        self.nodes[id].0
    }

    pub(super) fn parts(&mut self, id: TypeId) -> Vec<TypeId> {
        let id = self.find(id);
        self.nodes[id].1.clone()
    }

    pub(super) fn arrow(&mut self, id: TypeId) -> Option<(Label<'a>, TypeId, TypeId)> {
        let id = self.find(id);
        if let (Shape::Arrow(label), parts) = &self.nodes[id] { Some((*label, parts[0], parts[1])) } else { None }
    }

    /// The parameters of a function type, and its last result.
    pub(super) fn arrows(&mut self, mut id: TypeId) -> (Vec<(Label<'a>, TypeId)>, TypeId) {
        let mut parameters = Vec::new();
        while let Some((label, parameter, result)) = self.arrow(id) {
            parameters.push((label, parameter));
            id = result;
        }
        (parameters, id)
    }

    /// The nodes of a type, each once.
    fn nodes_of(&mut self, id: TypeId) -> Vec<TypeId> {
        let (mut seen, mut found, mut pending) = (Set::default(), Vec::new(), vec![id]);
        while let Some(next) = pending.pop() {
            let next = self.find(next);
            if self.nodes[next].1.is_empty() || seen.insert(next) {
                found.push(next);
                pending.extend(&self.nodes[next].1);
            }
        }
        self.work += found.len();
        found
    }

    pub(super) fn has_labels(&mut self, id: TypeId) -> bool {
        self.nodes_of(id)
            .into_iter()
            .any(|node| matches!(self.nodes[node].0, Shape::Arrow(label) if label != Label::None))
    }

    fn lower(&mut self, nodes: &[TypeId], level: u32) {
        for &node in nodes {
            if let Shape::Variable(own) = &mut self.nodes[node].0 {
                *own = level.min(*own);
            }
        }
    }

    /// Makes two types equal, or says that they cannot be.
    pub(super) fn unify(&mut self, left: TypeId, right: TypeId) -> bool {
        self.unify_within(left, right, &mut Set::default())
    }

    fn unify_within(&mut self, left: TypeId, right: TypeId, done: &mut Set<(TypeId, TypeId)>) -> bool {
        let (left, right) = (self.find(left), self.find(right));
        match (self.nodes[left].0, self.nodes[right].0) {
            _ if left == right => true,
            (Shape::Variable(level), _) => {
                let nodes = self.nodes_of(right);
                let fits = !nodes.contains(&left);
                if fits {
                    self.lower(&nodes, level);
                    self.links[left] = right;
                }
                fits
            }
            (_, Shape::Variable(_)) => self.unify_within(right, left, done),
            (Shape::Loose, _) | (_, Shape::Loose) => true,
            (one, other) => {
                let (own, others) = (self.parts(left), self.parts(right));
                self.work += 1;
                one == other
                    && own.len() == others.len()
                    && (own.is_empty()
                        || !done.insert((left, right))
                        || own.into_iter().zip(others).all(|(a, b)| deep(|| self.unify_within(a, b, done))))
            }
        }
    }

    /// Binds the variables that were made above this level.
    pub(super) fn generalize(&mut self, id: TypeId, level: u32) {
        for node in self.nodes_of(id) {
            if let Shape::Variable(own) = &mut self.nodes[node].0
                && *own > level
            {
                *own = GENERIC;
            }
        }
    }

    /// The value restriction: keeps at this level the variables through which a computed value could take in another.
    /// A type that is just a variable is that of an unknown function's result, which its uses will tell.
    pub(super) fn restrict(&mut self, id: TypeId, level: u32) {
        let id = self.find(id);
        self.lower(&[id], level);
        for node in self.nodes_of(id) {
            let taken = match self.nodes[node].0 {
                Shape::Arrow(_) => self.nodes[node].1[0],
                Shape::Named(nominal) if self.nominals[nominal].1 => node,
                _ => continue,
            };
            let nodes = self.nodes_of(taken);
            self.lower(&nodes, level);
        }
    }

    /// A copy with new variables for the bound ones. `copies` has those that are given or were made before.
    pub(super) fn instance(&mut self, id: TypeId, level: u32, copies: &mut Map<TypeId, TypeId>) -> TypeId {
        let id = self.find(id);
        if let Some(&copy) = copies.get(&id) {
            return copy;
        }
        let copy = match self.nodes[id].clone() {
            (Shape::Variable(GENERIC), _) => self.add(Shape::Variable(level), []),
            (_, parts) if parts.is_empty() => return id,
            (shape, parts) => {
                let new: Vec<TypeId> = parts.iter().map(|&part| deep(|| self.instance(part, level, copies))).collect();
                let same = parts.iter().zip(&new).all(|(&old, &new)| self.find(old) == new);
                self.work += 1;
                if same { id } else { self.add(shape, new) }
            }
        };
        copies.insert(id, copy);
        copy
    }

    /// Two types as OCaml writes them, with the same names for the same variables.
    pub(super) fn show(&mut self, pair: [TypeId; 2]) -> [String; 2] {
        let mut names = Vec::new();
        pair.map(|id| self.write(id, 0, 0, &mut names))
    }

    fn write(&mut self, id: TypeId, binding: u8, depth: usize, names: &mut Vec<TypeId>) -> String {
        let id = self.find(id);
        let (shape, parts) = self.nodes[id].clone();
        let mut part = |index: usize, binding: u8| self.write(parts[index], binding, depth + 1, names);
        let shown = 0..parts.len().min(SHOWN_DEPTH);
        let more = if parts.len() > SHOWN_DEPTH { " * …" } else { "" };
        let (text, own) = match shape {
            _ if depth > SHOWN_DEPTH => ("…".to_owned(), 2),
            Shape::Loose => ("_".to_owned(), 2),
            Shape::Variable(_) => {
                let number = names.iter().position(|&name| name == id).unwrap_or(names.len());
                names.extend((number == names.len()).then_some(id));
                (if number < 26 { format!("'{}", char::from(b'a' + number as u8)) } else { format!("'t{number}") }, 2)
            }
            Shape::Arrow(Label::None) => (format!("{} -> {}", part(0, 1), part(1, 0)), 0),
            Shape::Arrow(label) => {
                let mark = if label.is_optional() { "?" } else { "" };
                (format!("{mark}{}:{} -> {}", label.name(), part(0, 1), part(1, 0)), 0)
            }
            Shape::Tuple if parts.is_empty() => ("unit".to_owned(), 2),
            Shape::Tuple => (shown.map(|index| part(index, 2)).join(" * ") + more, 1),
            Shape::Named(nominal) => {
                let arguments = match parts.len() {
                    0 => String::new(),
                    1 => format!("{} ", part(0, 2)),
                    _ => format!("({}) ", shown.map(|index| part(index, 0)).join(", ")),
                };
                (arguments + &self.nominals[nominal].0, 2)
            }
        };
        if own < binding { format!("({text})") } else { text }
    }
}
