//! The letters of an automaton whose moves have formulas over bits.
//!
//! Assignments that no formula tells apart are one letter. `a1 & a2` and `a1` give three: `11`, `10` and `0-`. The first formula
//! then stands for `11`, and the second for `11` or `10`. A name depends only on the set of assignments, so two automata that are
//! read with all the formulas of both get the same letters.

use itertools::Itertools;

use super::diagram::{Diagrams, FALSE, TRUE};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map, deep};
use crate::languages::regular::{Alphabet, Letter};
use crate::read::formats::grammar::{MAX_LETTERS, check_members};
use crate::read::formats::scanner::{Scanner, is_word};

const FORM: &str = "a move reads `q0 (a1 & !a2 | a3) q1`; `\\true` and `\\false` are the constants";
const MAX_BITS: usize = 1024;
/// A name has this many patterns of its letter, and then `…`.
const SHOWN_PATTERNS: usize = 4;

/// A formula, as a place in a text.
#[derive(Clone, Copy)]
pub(super) struct Formula<'a> {
    pub(super) file: &'a str,
    pub(super) span: Span,
}

pub(super) struct Letters<'a> {
    pub(super) bits: Alphabet,
    pub(super) names: Vec<String>,
    /// For the text of each formula, the number of a set of letters.
    pub(super) meanings: Map<&'a str, usize>,
    pub(super) sets: Vec<Vec<usize>>,
}

impl<'a> Formula<'a> {
    pub(super) fn text(self) -> &'a str {
        &self.file[self.span.start as usize..self.span.end as usize]
    }

    /// The names of the bits in it.
    pub(super) fn bits(self) -> impl Iterator<Item = &'a str> {
        self.text().split(|c| !is_word(c)).filter(|name| !["", "true", "false"].contains(name))
    }
}

impl<'a> Letters<'a> {
    /// Each of the `named` letters that is an assignment, such as `01`, is kept apart from all others.
    pub(super) fn new(
        formulas: impl Iterator<Item = Formula<'a>>,
        named: &Alphabet,
        budget: &Budget,
    ) -> Result<Self, Fault> {
        let formulas: Vec<Formula<'a>> = formulas.unique_by(|formula| formula.text()).collect();
        let bits = Alphabet::sorted(formulas.iter().flat_map(|formula| formula.bits()).collect::<Interner<&str>>());
        let bytes = formulas.iter().map(|formula| formula.text().len()).chain(named.names().map(str::len)).sum();
        if bits.len() > MAX_BITS {
            return Err(Fault::new(Span::default(), format!("there are more than {MAX_BITS} bits"), "use fewer"));
        }
        let mut diagrams = Diagrams::new(bytes, budget);
        let mut distinct = Interner::default();
        let mut meanings = Map::default();
        for formula in formulas {
            budget.spend(formula.text().len())?;
            let mut scanner = Scanner::new(&formula.file[..formula.span.end as usize]);
            scanner.at = formula.span.start as usize;
            let meaning = Parser { scanner, bits: &bits, diagrams: &mut diagrams }.whole()?;
            meanings.insert(formula.text(), distinct.insert_full(meaning).0);
        }
        let assignments =
            named.names().filter(|name| name.len() == bits.len() && name.bytes().all(|b| b"01".contains(&b)));
        let assignments: Vec<usize> = assignments.map(|name| assignment(&mut diagrams, name)).collect();

        let partition = diagrams.partition(distinct.iter().copied().chain(assignments))?;
        let classes = diagrams.formulas(partition)?;
        if classes.len() > MAX_LETTERS {
            let message = format!("the formulas tell more than {MAX_LETTERS} sets of assignments apart");
            return Err(Fault::new(Span::default(), message, "each such set is a letter, so use fewer bits"));
        }
        let mut sets = Vec::new();
        let mut members = 0;
        for formula in distinct {
            let within = diagrams.classes_within(partition, formula)?;
            members += within.len();
            check_members(members)?;
            sets.push(within.iter().filter_map(|class| classes.get_index_of(class)).collect());
        }
        let name = |&class: &usize| {
            let mut patterns = diagrams.patterns(class, bits.len().max(1), SHOWN_PATTERNS + 1);
            patterns.iter_mut().skip(SHOWN_PATTERNS).for_each(|last| *last = "…".to_owned());
            patterns.join("|")
        };
        Ok(Self { names: classes.values().map(name).collect(), bits, meanings, sets })
    }
}

fn assignment(diagrams: &mut Diagrams<'_>, name: &str) -> usize {
    let with_bit = |rest: usize, (bit, value): (usize, u8)| {
        diagrams.test(bit, if value == b'1' { [FALSE, rest] } else { [rest, FALSE] })
    };
    name.bytes().enumerate().rev().fold(TRUE, with_bit)
}

struct Parser<'a, 'b> {
    scanner: Scanner<'a>,
    bits: &'a Alphabet,
    diagrams: &'a mut Diagrams<'b>,
}

impl Parser<'_, '_> {
    fn eat(&mut self, sign: &str) -> bool {
        while !self.scanner.take_spaces().is_empty() || self.scanner.eat("\\\n") {}
        self.scanner.eat(sign)
    }

    fn whole(mut self) -> Result<usize, Fault> {
        let formula = self.chain(TRUE)?;
        self.scanner.peek().map_or(Ok(formula), |_| Err(self.scanner.expected("`&`, `|` or the target", FORM)))
    }

    /// A disjunction if `decisive` is true, and otherwise a conjunction.
    fn chain(&mut self, decisive: usize) -> Result<usize, Fault> {
        let mut parts = Vec::new();
        while parts.is_empty() || self.eat(if decisive == TRUE { "|" } else { "&" }) {
            parts.push(if decisive == TRUE { self.chain(FALSE)? } else { self.operand()? });
        }
        // Halves are joined, so that a long chain does not rebuild its result for each part.
        parts.into_iter().map(Ok).tree_reduce(|a, b| self.diagrams.join(decisive, [a?, b?])).unwrap_or(Ok(decisive))
    }

    fn operand(&mut self) -> Result<usize, Fault> {
        let mut is_negated = false;
        while self.eat("!") {
            is_negated ^= true;
        }
        let open = self.scanner.here();
        let formula = if self.scanner.eat("(") {
            self.scanner.enter(open)?;
            let inner = deep(|| self.chain(TRUE))?;
            self.scanner.close(")", open).map(|()| inner)?
        } else {
            match (self.scanner.eat("\\"), self.scanner.take_while(is_word)) {
                (_, "true") => TRUE,
                (_, "false") => FALSE,
                (is_escaped, name) => match self.bits.find(name).filter(|_| !is_escaped).map(Letter::index) {
                    Some(bit) => self.diagrams.test(bit, [FALSE, TRUE]),
                    None => return Err(Fault::new(open, "expected a bit, `!` or `(`", FORM)),
                },
            }
        };
        if is_negated { self.diagrams.negation(formula) } else { Ok(formula) }
    }
}
