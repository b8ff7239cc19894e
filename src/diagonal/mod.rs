//! The diagonal problem: can all of some letters be many in one tree?
//!
//! [`reference`] is the paper's procedure: [`narrow`], [`lower`], and again, down to order 0. [`auto`] runs sound
//! tests for both answers on each scheme of that chain, with [`pumping`] among them, and extends the chain only when
//! none answers.

mod auto;
mod count;
mod lower;
mod narrow;
mod pumping;
mod reference;
mod sets;

use std::fmt;

use num_bigint::BigUint;

pub(crate) use auto::{Decider, steps};

use crate::regular::{Alphabet, Letter};
use crate::{Budget, Engine, Error, Scheme, Stop};

/// Which letters must all be many.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Letters<'a> {
    /// Each of these. With none, the question is whether there is any tree.
    Each(&'a [&'a str]),
    /// These, counted together as one letter.
    Total(&'a [&'a str]),
}

/// The answer to a diagonal question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagonal {
    /// Whether, for every n, some tree has n or more of each letter.
    pub unbounded: bool,
    /// Why. The wording is for people, and may change.
    pub explanation: Explanation,
}

/// The method that gave an answer, and evidence that a person can check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The name of the method.
    pub method: String,
    /// One statement on each line.
    pub evidence: Vec<String>,
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "method: {}", self.method)?;
        self.evidence.iter().try_for_each(|line| write!(f, "\n  {line}"))
    }
}

/// Why the answer is what it is.
#[derive(Clone, Debug)]
pub(crate) enum Reason {
    NoTree,
    SomeTree,
    Absent(Letter),
    OnlyLeaf(Letter),
    NoRecursion,
    /// The upper bound is bounded. No tree has more than this many of each letter at once, if that is known.
    UpperBound(Option<(Letter, BigUint)>),
    LowerBound,
    Counted(usize),
    Pumped(Vec<pumping::Cycle>),
    OrderZero(bool),
}

impl Reason {
    pub(crate) fn unbounded(&self) -> bool {
        matches!(self, Self::SomeTree | Self::LowerBound | Self::Pumped(_) | Self::OrderZero(true))
    }
}

/// A reason that holds after some rounds of narrowing and lowering.
#[derive(Clone, Debug)]
pub(crate) struct Verdict {
    pub(crate) reason: Reason,
    lowerings: usize,
    /// Whether narrowing has changed the counts, so that a bound is no longer one of the input.
    narrowed: bool,
}

impl Verdict {
    fn explain(&self, alphabet: &Alphabet) -> Explanation {
        let name = |letter: &Letter| alphabet.name(*letter);
        let (method, evidence) = match &self.reason {
            Reason::NoTree => ("emptiness", vec!["no derivation ends in a finite tree".to_owned()]),
            Reason::SomeTree => ("emptiness", vec!["there is a finite tree, and no letter is asked for".to_owned()]),
            Reason::Absent(letter) => ("usefulness", vec![format!("no finished tree has {}", name(letter))]),
            Reason::OnlyLeaf(letter) => {
                ("shape", vec![format!("every tree is one path, and {} can only be its leaf", name(letter))])
            }
            Reason::NoRecursion => (
                "no recursion",
                vec!["no rule that matters calls itself, so there are finitely many counts".to_owned()],
            ),
            Reason::UpperBound(Some((letter, most))) if !self.narrowed => {
                ("upper bound", vec![format!("no tree has more than {most} of {}", name(letter))])
            }
            Reason::UpperBound(_) => {
                ("upper bound", vec!["no ideal of an upper bound has all the letters under stars".to_owned()])
            }
            Reason::LowerBound => {
                ("acceleration", vec!["an ideal of a lower bound has all the letters under stars".to_owned()])
            }
            Reason::Counted(n) if !self.narrowed => ("counting", vec![format!("no tree has {n} of each letter")]),
            Reason::Counted(n) => ("counting", vec![format!("no narrowed tree has {n} of each letter")]),
            Reason::Pumped(cycles) => {
                ("type-based pumping", cycles.iter().map(|cycle| cycle.describe(alphabet)).collect())
            }
            Reason::OrderZero(true) => {
                ("components at order 0", vec!["cycles that one tree can take together gain every letter".to_owned()])
            }
            Reason::OrderZero(false) => (
                "components at order 0",
                vec!["no cycles that one tree can take together gain every letter".to_owned()],
            ),
        };
        let method = match self.lowerings {
            0 => method.to_owned(),
            1 => format!("{method}, after lowering the order once"),
            times => format!("{method}, after lowering the order {times} times"),
        };
        Explanation { method, evidence }
    }
}

/// Decides whether all letters of the scheme's alphabet can be many in one tree.
pub(crate) fn decide(scheme: &Scheme, engine: Engine, budget: &Budget) -> Result<Verdict, Stop> {
    match engine {
        Engine::Auto => Decider::new(scheme, budget)?.finish(budget),
        Engine::Reference => reference::decide(scheme, budget),
    }
}

impl Scheme {
    /// Decides the diagonal problem: whether, for every n, some tree has n or more of each of the letters.
    ///
    /// ```
    /// use higman::{Budget, Engine, Letters, Scheme};
    ///
    /// let scheme: Scheme = "S -> A | B.  A -> e | a A.  B -> e | b B.".parse()?;
    /// let ask = |letters| scheme.diagonal(letters, Engine::Auto, &Budget::default());
    /// assert!(ask(Letters::Each(&["a"]))?.unbounded);
    /// assert!(!ask(Letters::Each(&["a", "b"]))?.unbounded);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn diagonal(&self, letters: Letters<'_>, engine: Engine, budget: &Budget) -> Result<Diagonal, Error> {
        let scheme = self.counting(letters)?;
        let verdict = decide(&scheme, engine, budget)?;
        Ok(Diagonal { unbounded: verdict.reason.unbounded(), explanation: verdict.explain(&scheme.alphabet) })
    }

    /// Like [`diagonal`](Self::diagonal) with the default engine, and then spends a bounded effort on better
    /// evidence: a pumping cycle in the names of the scheme's own rules, or a bound on the count.
    pub fn explain_diagonal(&self, letters: Letters<'_>, budget: &Budget) -> Result<Diagonal, Error> {
        let scheme = self.counting(letters)?;
        let verdict = decide(&scheme, Engine::Auto, budget)?;
        let mut explanation = verdict.explain(&scheme.alphabet);
        if let Some(reason) = auto::evidence(&scheme, &verdict, budget)? {
            explanation.evidence = Verdict { reason, lowerings: 0, narrowed: false }.explain(&scheme.alphabet).evidence;
        }
        Ok(Diagonal { unbounded: verdict.reason.unbounded(), explanation })
    }

    /// The scheme over just the letters asked for. The others become silent nodes.
    pub(crate) fn counting(&self, letters: Letters<'_>) -> Result<Self, Error> {
        let (Letters::Each(names) | Letters::Total(names)) = letters;
        let alphabet = match (letters, names) {
            (Letters::Each(_), _) | (_, [_]) => Alphabet::sorted(names.iter().copied()),
            (Letters::Total(_), _) => Alphabet::sorted(["counted letters"]),
        };
        let mut images = vec![None; self.alphabet.len()];
        for name in names {
            images[self.alphabet.require(name)?] = Some(alphabet.find(name).unwrap_or(Letter(0)));
        }
        Ok(self.relabeled(&alphabet, |letter| images[letter]))
    }
}
