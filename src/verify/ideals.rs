//! The closure of an expression, as a list of ideals. `(a | b) c*` gives `a? c*` and `b? c*`.

use super::flaw::{Check, Flaw};
use super::format::Atom;
use crate::base::budget::Budget;
use crate::languages::regular::{Expression, Regular};

pub(crate) type Ideal = Vec<Atom>;

/// Listing stops after this many atoms have been written or compared.
const MOST_WORK: usize = 200_000_000;
/// A list may hold this many atoms.
const MOST_ATOMS: usize = 2_000_000;
const TOO_MANY: Flaw = Flaw::Missing("its ideals are too many or too long to list");

impl Atom {
    pub(crate) fn letters(&self) -> &[usize] {
        match self {
            Self::Optional(letter) => std::slice::from_ref(letter),
            Self::Star(letters) => letters,
        }
    }

    /// Whether this is a star with all letters of the other atom. The letters of a star are in increasing order.
    fn absorbs(&self, other: &Self) -> bool {
        matches!(self, Self::Star(all) if other.letters().iter().all(|letter| all.binary_search(letter).is_ok()))
    }
}

/// Each atom of `big` takes as much of `small` as it can.
fn includes(big: &[Atom], small: &[Atom]) -> bool {
    let mut rest = small.iter().peekable();
    for atom in big {
        if rest.next_if(|next| *next == atom && matches!(atom, Atom::Optional(_))).is_none() {
            while rest.next_if(|next| atom.absorbs(next)).is_some() {}
        }
    }
    rest.peek().is_none()
}

/// The maximal ideals.
pub(crate) fn ideals(expression: &Regular, budget: &Budget) -> Check<Vec<Ideal>> {
    let mut lister = Lister { work: 0, budget };
    let mut lists: Vec<Vec<Ideal>> = Vec::new();
    for part in &expression.parts {
        let list = match part {
            Expression::Letter(letter) => vec![vec![Atom::Optional(letter.index())]],
            Expression::Except(others) => {
                let letters = expression.alphabet.letters().filter(|letter| !others.contains(letter));
                lister.maximal(letters.map(|letter| vec![Atom::Optional(letter.index())]))?
            }
            Expression::Union(only) | Expression::Concat(only) if only.len() == 1 => lists[only[0]].clone(),
            Expression::Union(members) => lister.maximal(members.iter().flat_map(|&member| &lists[member]).cloned())?,
            Expression::Concat(factors) => {
                // Most factors are one ideal. Those are joined first, so that the list is not compared again for each.
                let mut list = vec![vec![]];
                for run in factors.chunk_by(|&a, &b| lists[a].len() == 1 && lists[b].len() == 1) {
                    let first = lists[run[0]].clone();
                    let run =
                        run[1..].iter().try_fold(first, |start, &factor| lister.product(&start, &lists[factor]))?;
                    list = lister.product(&list, &run)?;
                }
                list
            }
            Expression::Plus(inner) => lister.maximal(star(&lists[*inner]).into_iter())?,
            Expression::AtMost(inner, count) => {
                let mut list = vec![vec![]];
                for _ in 0..usize::try_from(count).unwrap_or(usize::MAX) {
                    let longer = lister.product(&list, &lists[*inner])?;
                    if longer.is_empty() || longer == list {
                        break;
                    }
                    list = longer;
                }
                list
            }
        };
        lister.spend(8 * list.iter().map(Vec::len).sum::<usize>())?;
        lists.push(list);
    }
    Ok(lists.swap_remove(expression.root.index()))
}

/// The closure of one or more words of some ideals. There is none if there is no ideal.
fn star(list: &[Ideal]) -> Option<Ideal> {
    let mut letters: Vec<usize> = list.iter().flatten().flat_map(Atom::letters).copied().collect();
    letters.sort_unstable();
    letters.dedup();
    list.first().map(|_| if letters.is_empty() { vec![] } else { vec![Atom::Star(letters)] })
}

struct Lister<'a> {
    work: usize,
    budget: &'a Budget,
}

impl Lister<'_> {
    fn spend(&mut self, work: usize) -> Check {
        self.work += work;
        if self.work >= MOST_WORK { Err(TOO_MANY) } else { Ok(self.budget.spend(1 + work / 8)?) }
    }

    fn product(&mut self, left: &[Ideal], right: &[Ideal]) -> Check<Vec<Ideal>> {
        self.maximal(left.iter().flat_map(|start| right.iter().map(move |end| joined(start, end))))
    }

    fn maximal(&mut self, all: impl Iterator<Item = Ideal>) -> Check<Vec<Ideal>> {
        let mut kept: Vec<Ideal> = Vec::new();
        let mut atoms: usize = 0;
        for ideal in all {
            let letters: usize = ideal.iter().map(|atom| atom.letters().len()).sum();
            let work = 1 + atoms + letters + kept.len();
            atoms += ideal.len();
            self.spend(if atoms > MOST_ATOMS { MOST_WORK } else { work })?;
            if !kept.iter().any(|big| includes(big, &ideal)) {
                kept.retain(|small| !includes(&ideal, small));
                kept.push(ideal);
            }
        }
        Ok(kept)
    }
}

/// The product of two ideals, without the atoms that a star beside them absorbs.
fn joined(start: &[Atom], end: &[Atom]) -> Ideal {
    let mut ideal = start.to_vec();
    for atom in end {
        while ideal.pop_if(|last| atom.absorbs(last)).is_some() {}
        if !ideal.last().is_some_and(|last| last.absorbs(atom)) {
            ideal.push(atom.clone());
        }
    }
    ideal
}
