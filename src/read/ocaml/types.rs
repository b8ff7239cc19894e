//! Types, unification and generalisation by levels.
//!
//! Types serve to find errors, to place labelled arguments, to tell records apart and to list what an unknown value may
//! be. Where a program leans on a module that is not known, so is the type, and [`Types::is_unknown`] says so. That comes
//! in two kinds:
//!
//! - A *foreign variable* is the type of something like `Store.find key`. Its uses may still tell the type, but OCaml knows
//!   it already. So in `let f ~a b = Store.find a`, the result is not polymorphic as far as anyone knows.
//! - [`Shape::Loose`] is a type like `Store.t`. It fits every type, and so passes on nothing. Whatever it meets becomes
//!   loose too, and a function with labels must not meet it, since a later call could not place its arguments.

use itertools::Itertools;

use crate::base::support::{Map, OrderedMap, Set, deep, id};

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
    /// A type of an unknown module. It fits every type.
    Loose,
    /// The type of `while true`: `unit` until OCaml 5.1, and then any. It is loose, but is known to be no function.
    Endless,
    /// A type that a signature makes abstract. It fits its one part, but does not count as a function.
    Abstract,
    /// A polymorphic variant with an argument, the type of that, and the type of the other variants. That ends in a
    /// variable even where OCaml would allow no more.
    Variant(&'a str),
    Arrow(Label<'a>),
    Tuple,
    Named(Nominal),
}

#[derive(Default)]
pub(super) struct Types<'a> {
    nodes: Vec<(Shape<'a>, Vec<TypeId>)>,
    links: Vec<TypeId>,
    foreign_variables: Set<TypeId>,
    /// Whether a function with labels has met a loose type.
    pub(super) has_lost_labels: bool,
    /// Whether a type that is not known has been made since this was last cleared.
    pub(super) has_unknowns: bool,
    /// The name of each nominal type, and whether its values can take in others of its parameters' types.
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
        self.has_unknowns |= shape == Shape::Loose;
        self.work += 1;
        id
    }

    pub(super) fn foreign_variable(&mut self, level: u32) -> TypeId {
        let id = self.add(Shape::Variable(level), []);
        self.foreign_variables.insert(id);
        self.has_unknowns = true;
        id
    }

    /// Makes the free variables of a type foreign.
    pub(super) fn estrange(&mut self, id: TypeId) {
        let nodes = self.nodes_of(id).into_iter();
        self.foreign_variables
            .extend(nodes.filter(|&node| matches!(self.nodes[node].0, Shape::Variable(level) if level != GENERIC)));
    }

    /// Whether OCaml may know more of the outermost part of this type.
    pub(super) fn is_unknown(&mut self, id: TypeId) -> bool {
        let id = self.find(id);
        matches!(self.nodes[id].0, Shape::Loose | Shape::Endless) || self.foreign_variables.contains(&id)
    }

    /// The type that an abstract one stands for.
    pub(super) fn revealed(&mut self, mut id: TypeId) -> TypeId {
        while self.shape(id) == Shape::Abstract {
            id = self.parts(id)[0];
        }
        self.find(id)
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
        let mut seen = Set::default();
        let mut found = Vec::new();
        let mut pending = vec![id];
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

    /// Lets a type meet a loose one, unless it has labels.
    fn loosen(&mut self, id: TypeId, loose: TypeId) -> bool {
        for node in self.nodes_of(id) {
            match self.nodes[node].0 {
                Shape::Variable(level) if level != GENERIC => self.links[node] = loose,
                Shape::Arrow(label) if label != Label::None => self.has_lost_labels = true,
                _ => {}
            }
        }
        !self.has_lost_labels
    }

    /// Keeps the variables of a type from ever being bound, so that all its uses tell what they are.
    pub(super) fn pin(&mut self, id: TypeId) {
        let nodes = self.nodes_of(id);
        self.cap_levels(&nodes, 0);
    }

    /// The variants of a polymorphic variant type, and what it ends in.
    pub(super) fn variants(&mut self, mut id: TypeId) -> (OrderedMap<&'a str, TypeId>, TypeId) {
        let mut variants = OrderedMap::default();
        while let Shape::Variant(name) = self.shape(id) {
            let parts = self.parts(id);
            variants.insert(name, parts[0]);
            id = parts[1];
        }
        self.work += variants.len();
        (variants, self.find(id))
    }

    /// Gives each of two polymorphic variant types the variants of the other.
    fn unify_variants(&mut self, left: TypeId, right: TypeId, done: &mut Set<(TypeId, TypeId)>) -> bool {
        let sides = [self.variants(left), self.variants(right)];
        let rest = self.add(Shape::Variable(GENERIC - 1), []);
        let mut pairs: Vec<(TypeId, TypeId)> =
            sides[0].0.iter().filter_map(|(name, &payload)| Some((payload, *sides[1].0.get(name)?))).collect();
        for (this_side, other) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
            let lacking = other.0.iter().filter(|(name, _)| !this_side.0.contains_key(*name));
            pairs.push((
                this_side.1,
                lacking.fold(rest, |rest, (name, &ty)| self.add(Shape::Variant(name), [ty, rest])),
            ));
        }
        pairs.into_iter().rev().all(|(one, other)| deep(|| self.unify_within(one, other, done)))
    }

    fn cap_levels(&mut self, nodes: &[TypeId], level: u32) {
        for &node in nodes {
            if let Shape::Variable(variable_level) = &mut self.nodes[node].0 {
                *variable_level = level.min(*variable_level);
            }
        }
    }

    /// Makes two types equal, or says that they cannot be.
    pub(super) fn unify(&mut self, left: TypeId, right: TypeId) -> bool {
        self.unify_within(left, right, &mut Set::default())
    }

    fn unify_within(&mut self, left: TypeId, right: TypeId, done: &mut Set<(TypeId, TypeId)>) -> bool {
        let left = self.find(left);
        let right = self.find(right);
        match (self.nodes[left].0, self.nodes[right].0) {
            _ if self.revealed(left) == self.revealed(right) => true,
            (Shape::Variable(level), _) => {
                let nodes = self.nodes_of(right);
                if nodes.contains(&left) {
                    // Only polymorphic variants may hold themselves. What they hold is then not known.
                    let is_variant = nodes.iter().any(|&node| matches!(self.nodes[node].0, Shape::Variant(_)));
                    self.links[left] = if is_variant { self.add(Shape::Loose, []) } else { left };
                    return is_variant && self.loosen(right, left);
                }
                self.cap_levels(&nodes, level);
                if self.foreign_variables.contains(&left) {
                    let variables = nodes.into_iter().filter(|&node| matches!(self.nodes[node].0, Shape::Variable(_)));
                    self.foreign_variables.extend(variables);
                }
                self.links[left] = right;
                true
            }
            (_, Shape::Variable(_)) => self.unify_within(right, left, done),
            (Shape::Loose | Shape::Endless, _) => self.loosen(right, left),
            (_, Shape::Loose | Shape::Endless) => self.loosen(left, right),
            (Shape::Abstract, _) | (_, Shape::Abstract) => {
                let left = self.revealed(left);
                let right = self.revealed(right);
                deep(|| self.unify_within(left, right, done))
            }
            (Shape::Variant(_), Shape::Variant(_)) => {
                !done.insert((left, right)) || self.unify_variants(left, right, done)
            }
            (one, other) => {
                let parts = self.parts(left);
                let others = self.parts(right);
                self.work += 1;
                one == other
                    && parts.len() == others.len()
                    && (parts.is_empty()
                        || !done.insert((left, right))
                        || parts.into_iter().zip(others).all(|(a, b)| deep(|| self.unify_within(a, b, done))))
            }
        }
    }

    /// Binds the variables that were made above this level.
    pub(super) fn generalize(&mut self, id: TypeId, level: u32) {
        for node in self.nodes_of(id) {
            if let Shape::Variable(variable_level) = &mut self.nodes[node].0
                && *variable_level > level
            {
                *variable_level = GENERIC;
            }
        }
    }

    /// The value restriction: keeps at this level the variables through which a computed value could take in another.
    /// A type that is just a variable is that of an unknown function's result, which its uses will tell.
    pub(super) fn restrict(&mut self, id: TypeId, level: u32) {
        let id = self.find(id);
        self.cap_levels(&[id], level);
        let taken = self.taken_in(id);
        self.cap_levels(&taken, level);
    }

    /// Whether a value of this type can take in one of the type of some variable.
    pub(super) fn takes_in(&mut self, id: TypeId) -> bool {
        self.taken_in(id).into_iter().any(|node| matches!(self.nodes[node].0, Shape::Variable(_)))
    }

    /// The nodes of a type that stand in a parameter, or in something mutable.
    fn taken_in(&mut self, id: TypeId) -> Vec<TypeId> {
        let nodes = self.nodes_of(id);
        let taken = |node: TypeId| match self.nodes[node].0 {
            Shape::Arrow(_) => Some(self.nodes[node].1[0]),
            Shape::Named(nominal) if self.nominals[nominal].1 => Some(node),
            _ => None,
        };
        let roots: Vec<TypeId> = nodes.into_iter().filter_map(taken).collect();
        let all = self.add(Shape::Tuple, roots);
        self.nodes_of(all)
    }

    /// A copy with new variables for the bound ones. `copies` has those that are given or were made before.
    pub(super) fn instance(&mut self, id: TypeId, level: u32, copies: &mut Map<TypeId, TypeId>) -> TypeId {
        let id = self.find(id);
        if let Some(&copy) = copies.get(&id) {
            return copy;
        }
        let copy = match self.nodes[id].clone() {
            (Shape::Variable(GENERIC), _) if self.foreign_variables.contains(&id) => self.foreign_variable(level),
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
        let (text, precedence) = match shape {
            _ if depth > SHOWN_DEPTH => ("…".to_owned(), 2),
            Shape::Loose | Shape::Endless => ("_".to_owned(), 2),
            Shape::Abstract => (part(0, 2), 2),
            Shape::Variant(name) => (format!("[> `{name} of {} ]", part(0, 1)), 2),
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
        if precedence < binding { format!("({text})") } else { text }
    }
}
