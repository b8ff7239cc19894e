//! Ideals: products of atoms `a?` and `B*`. Every downward-closed language is a finite union of them.
//!
//! For example, `a? b*` lies in `a* (b|c)*`: the first star takes `a?`, and the second takes `b*`. `(a|b)*` does not lie in `a* b*`.
//!
//! An ideal lies in a union only if it lies in one member, and in a concatenation only if it splits between atoms,
//! with no star cut in two. So inclusion of an ideal in anything is one greedy pass.

use std::sync::Arc;

use super::{Dag, Letter, Node, NodeId, Word};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Map, deep, insert_maximal, is_subset};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Atom {
    Star(Arc<[Letter]>),
    Optional(Letter),
}

impl Atom {
    pub(crate) fn letters(&self) -> &[Letter] {
        match self {
            Self::Optional(letter) => std::slice::from_ref(letter),
            Self::Star(letters) => letters,
        }
    }

    pub(crate) fn is_star(&self) -> bool {
        matches!(self, Self::Star(_))
    }

    fn absorbs(&self, other: &Self) -> bool {
        self.is_star() && is_subset(other.letters(), self.letters())
    }
}

/// A product of atoms in which no star absorbs its neighbour. That form is unique.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ideal(Vec<Atom>);

impl FromIterator<Atom> for Ideal {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Self {
        let mut kept: Vec<Atom> = Vec::new();
        for atom in atoms {
            while kept.last().is_some_and(|last| atom.absorbs(last)) {
                kept.pop();
            }
            if !kept.last().is_some_and(|last| last.absorbs(&atom)) {
                kept.push(atom);
            }
        }
        Self(kept)
    }
}

impl Ideal {
    /// The subwords of one word.
    pub(crate) fn of_word(word: &[Letter]) -> Self {
        Self(word.iter().copied().map(Atom::Optional).collect())
    }

    pub(crate) fn atoms(&self) -> &[Atom] {
        &self.0
    }

    pub(crate) fn stars(&self) -> usize {
        self.0.iter().filter(|atom| atom.is_star()).count()
    }

    pub(crate) fn includes(&self, other: &Self) -> bool {
        let mut rest = other.0.iter().peekable();
        for atom in &self.0 {
            if atom.is_star() {
                while rest.next_if(|next| atom.absorbs(next)).is_some() {}
            } else {
                rest.next_if_eq(&atom);
            }
        }
        rest.peek().is_none()
    }

    /// The word with every optional letter, and `rounds` passes through each starred set.
    pub(crate) fn pumped(&self, rounds: usize) -> Word {
        self.0.iter().flat_map(|atom| atom.letters().repeat(if atom.is_star() { rounds } else { 1 })).collect()
    }
}

/// Ideals longer than this are not written out.
const LONGEST: usize = 1 << 20;
const TOO_LONG: Stop = Stop::TooLarge("an ideal has more than a million atoms");

impl Dag {
    pub(crate) fn atom(&mut self, atom: &Atom) -> NodeId {
        match atom {
            Atom::Optional(letter) => self.optional(*letter),
            Atom::Star(letters) => self.intern(Node::Star(letters.clone())),
        }
    }

    pub(crate) fn ideal(&mut self, ideal: &Ideal) -> NodeId {
        let atoms: Vec<NodeId> = ideal.0.iter().map(|atom| self.atom(atom)).collect();
        self.concat(atoms)
    }

    pub(crate) fn includes_ideal(&self, root: NodeId, ideal: &Ideal) -> bool {
        root != Self::EMPTY && self.advance(root, &ideal.0, 0, &mut Map::default()) == ideal.0.len()
    }

    pub(crate) fn contains(&self, root: NodeId, word: &[Letter]) -> bool {
        self.includes_ideal(root, &Ideal::of_word(word))
    }

    /// The end of the longest run of atoms from `at` on that the node includes.
    fn advance(&self, id: NodeId, atoms: &[Atom], at: usize, known: &mut Map<(NodeId, usize), usize>) -> usize {
        let node = self.node(id);
        match node {
            _ if at == atoms.len() => return at,
            Node::Optional(letter) => return at + usize::from(atoms[at] == Atom::Optional(*letter)),
            Node::Star(letters) => {
                return at + atoms[at..].iter().take_while(|atom| is_subset(atom.letters(), letters)).count();
            }
            _ => {}
        }
        if let Some(&end) = known.get(&(id, at)) {
            return end;
        }
        let end = deep(|| match node {
            Node::Union(members) => members.iter().map(|&m| self.advance(m, atoms, at, known)).max().unwrap_or(at),
            Node::Repeat(part, count) => {
                let mut end = at;
                for _ in 0..usize::try_from(count).unwrap_or(usize::MAX) {
                    match self.advance(*part, atoms, end, known) {
                        next if next == end => break,
                        next => end = next,
                    }
                }
                end
            }
            _ => node.children().iter().fold(at, |end, &part| self.advance(part, atoms, end, known)),
        });
        known.insert((id, at), end);
        end
    }

    /// For a nonempty language: an ideal within it that is likely to be maximal, found in linear time.
    pub(crate) fn heaviest_ideal(&self, root: NodeId, budget: &Budget) -> Result<Ideal, Stop> {
        let heaviest = |members: &[NodeId]| members.iter().copied().max_by_key(|&member| self.weight(member));
        self.chosen_ideal(root, |members| heaviest(members).unwrap_or(Self::EPSILON), budget)
    }

    /// For a nonempty language: the ideal within it that takes the chosen member of each union.
    pub(super) fn chosen_ideal(
        &self,
        root: NodeId,
        mut choose: impl FnMut(&[NodeId]) -> NodeId,
        budget: &Budget,
    ) -> Result<Ideal, Stop> {
        let mut atoms = Vec::new();
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            budget.spend(1)?;
            match self.node(id) {
                _ if atoms.len() > LONGEST => return Err(TOO_LONG),
                Node::Optional(letter) => atoms.push(Atom::Optional(*letter)),
                Node::Star(letters) => atoms.push(Atom::Star(letters.clone())),
                Node::Concat(parts) => stack.extend(parts.iter().rev()),
                Node::Union(members) => stack.push(choose(members)),
                Node::Repeat(part, count) => {
                    let count = usize::try_from(count).ok().filter(|&count| count <= LONGEST).ok_or(TOO_LONG)?;
                    stack.extend(std::iter::repeat_n(part, count));
                }
            }
        }
        Ok(atoms.into_iter().collect())
    }

    /// For a nonempty language: one ideal for each way to choose in its unions. They need not be maximal.
    pub(super) fn written_ideals(&self, root: NodeId, budget: &Budget) -> Result<Vec<Ideal>, Stop> {
        // The choices of the next ideal, as the digits of a counter: the member to take, and the number of members.
        let mut ideals = Vec::new();
        let mut digits = Vec::<(usize, usize)>::new();
        loop {
            let mut at = 0;
            let choose = |members: &[NodeId]| {
                digits.extend((at == digits.len()).then_some((0, members.len())));
                at += 1;
                members[digits[at - 1].0]
            };
            ideals.push(self.chosen_ideal(root, choose, budget)?);
            while digits.pop_if(|(taken, count)| *taken + 1 == *count).is_some() {}
            let Some(last) = digits.last_mut() else { return Ok(ideals) };
            last.0 += 1;
        }
    }

    /// The maximal ideals, sorted. There may be exponentially many.
    pub(crate) fn ideals(&self, root: NodeId, budget: &Budget) -> Result<Vec<Ideal>, Stop> {
        let insert = |ideals: &mut Vec<Ideal>, ideal: Ideal| {
            budget.spend(
                1 + ideal.0.len() / 4
                    + ideals.iter().map(|kept| 1 + kept.0.len().max(ideal.0.len()) / 4).sum::<usize>(),
            )?;
            if ideal.0.len() > LONGEST {
                return Err(TOO_LONG);
            }
            Ok(insert_maximal(ideals, ideal, Ideal::includes))
        };
        let times = |left: &[Ideal], right: &[Ideal]| {
            let mut ideals = Vec::new();
            for (a, b) in itertools::iproduct!(left, right) {
                insert(&mut ideals, a.0.iter().chain(&b.0).cloned().collect())?;
            }
            Ok::<Vec<Ideal>, Stop>(ideals)
        };
        let mut found: Map<NodeId, Vec<Ideal>> = Map::default();
        for id in self.below(root) {
            let mut ideals = vec![Ideal::default()];
            match self.node(id) {
                Node::Optional(letter) => ideals[0].0.push(Atom::Optional(*letter)),
                Node::Star(letters) => ideals[0].0.push(Atom::Star(letters.clone())),
                Node::Concat(parts) => {
                    // Factors with one ideal each are joined at once, so that a long product is not copied for each.
                    for run in parts.chunk_by(|left, right| found[left].len() == 1 && found[right].len() == 1) {
                        let joined = (run.len() > 1).then(|| {
                            budget.spend(run.iter().map(|part| found[part][0].0.len()).sum())?;
                            Ok([run.iter().flat_map(|part| &found[part][0].0).cloned().collect::<Ideal>()])
                        });
                        ideals = times(&ideals, joined.transpose()?.as_ref().map_or(&found[&run[0]], |one| one))?;
                    }
                }
                Node::Union(members) => {
                    ideals.clear();
                    for ideal in members.iter().flat_map(|member| &found[member]) {
                        insert(&mut ideals, ideal.clone())?;
                    }
                }
                Node::Repeat(part, count) => {
                    for bit in (0..count.bits()).rev() {
                        ideals = times(&ideals, &ideals)?;
                        if count.bit(bit) {
                            ideals = times(&ideals, &found[part])?;
                        }
                    }
                }
            }
            found.insert(id, ideals);
        }
        let mut ideals = found.remove(&root).unwrap_or_default();
        ideals.sort_by(|a, b| {
            let key = |atom: &'_ Atom| (atom.letters().to_vec(), !atom.is_star());
            a.0.iter().map(key).cmp(b.0.iter().map(key))
        });
        Ok(ideals)
    }

    /// The words of `ideal` that do not have `word` as a subword.
    pub(crate) fn avoiding(&mut self, ideal: &Ideal, word: &[Letter], budget: &Budget) -> Result<NodeId, Stop> {
        // `rest[j]` is the answer for the atoms handled so far, from the right, and `word[j..]`.
        let mut rest = vec![Self::EPSILON; word.len()];
        rest.push(Self::EMPTY);
        for atom in ideal.0.iter().rev() {
            self.charge(budget)?;
            let later = rest.clone();
            for (j, letter) in word.iter().enumerate().rev() {
                rest[j] = if atom.letters().contains(letter) {
                    let matched = self.optional(*letter);
                    let after = self.concat([matched, if atom.is_star() { rest[j + 1] } else { later[j + 1] }]);
                    let before = self.star(atom.letters().iter().copied().filter(|other| other != letter));
                    let either = self.union([later[j], after]);
                    self.concat([before, either])
                } else {
                    let whole = self.atom(atom);
                    self.concat([whole, later[j]])
                };
            }
        }
        Ok(rest[0])
    }
}
