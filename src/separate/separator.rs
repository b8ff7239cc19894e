//! From a chain of layers to a separator that a person can read.
//!
//! Each layer is the words of the one above that avoid some subwords. Usually a few of them suffice, so they are chosen
//! by counterexample. If a word of the left language is misplaced, it lies in a chosen layer but not in the true one
//! below its own; its shortest subword outside that true layer is added. Chosen layers always include the true ones,
//! and each has finitely many minimal forbidden subwords, so this ends. It ends with the check against both languages.

use std::fmt;

use itertools::Itertools;

use super::{Layer, Problem};
use crate::budget::{Budget, Steps, Stop};
use crate::regular::{Alphabet, Dfa, DownSet, Spelled, Word};

/// A piecewise testable language: a Boolean combination of "contains this subword".
///
/// It prints as that combination. Equally, it is the words that lie in an odd number of its [`layers`](Self::layers).
#[derive(Clone, Debug)]
pub struct Separator {
    pub(crate) alphabet: Alphabet,
    pub(crate) automaton: Dfa,
    layers: Vec<DownSet>,
    /// Missing if it would be too long to find or to read.
    formula: Option<Formula>,
}

/// For each layer, the subwords that take a word out of it. The layer after the last one is empty.
#[derive(Clone, Debug)]
struct Formula(Vec<Vec<Word>>);

/// A formula with more subwords in one layer than this is of no use to a reader.
const MOST_SUBWORDS: usize = 1000;

impl Separator {
    /// Downward-closed languages D1 ⊇ D2 ⊇ …, such that the separator is `(D1 \ D2) ∪ (D3 \ D4) ∪ …`.
    pub fn layers(&self) -> &[DownSet] {
        &self.layers
    }

    /// The letters of the two languages.
    pub fn alphabet(&self) -> Vec<&str> {
        self.alphabet.names().collect()
    }

    /// Whether the word, given as its letters, lies in the separator.
    pub fn contains(&self, word: &[impl AsRef<str>]) -> bool {
        self.layers.iter().filter(|layer| layer.contains(word)).count() % 2 == 1
    }

    /// The length of the longest subword in the Boolean combination. Where that would hold thousands of subwords,
    /// there is none, and the separator prints as a reference to its layers.
    pub fn longest_subword(&self) -> Option<usize> {
        self.formula.as_ref().map(|formula| formula.0.iter().flatten().map(Vec::len).max().unwrap_or(0))
    }
}

impl fmt::Display for Separator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Formula(layers)) = &self.formula else { return f.write_str("lies in an odd number of the layers") };
        if layers.iter().all(Vec::is_empty) {
            return f.write_str(if layers.len() % 2 == 1 { "true" } else { "false" });
        }
        // A word is in if it stays in layer 1, and either leaves layer 2, or stays in layer 3 and …
        let groups = layers.iter().enumerate().filter(|(_, words)| !words.is_empty()).collect_vec();
        for (at, &(depth, words)) in groups.iter().enumerate() {
            let (test, connective) = if depth % 2 == 0 { ("does not contain", " and ") } else { ("contains", " or ") };
            let tests = words.iter().map(|word| {
                format!("{test} `{}`", word.iter().map(|&letter| Spelled(self.alphabet.name(letter))).join(" "))
            });
            write!(f, "{}", tests.format(connective))?;
            match groups.get(at + 1) {
                Some((_, next)) if at + 2 < groups.len() || next.len() > 1 => write!(f, "{connective}(")?,
                Some(_) => f.write_str(connective)?,
                None => f.write_str(&")".repeat(at - usize::from(at > 0 && words.len() == 1)))?,
            }
        }
        Ok(())
    }
}

impl Formula {
    /// The same language without a layer that equals the one above it: such a pair cancels.
    fn reduced(&self) -> Self {
        let (mut layers, mut carried): (Vec<Vec<Word>>, Vec<Word>) = (Vec::new(), Vec::new());
        for words in &self.0 {
            carried.extend_from_slice(words);
            match layers.pop_if(|_| carried.is_empty()) {
                Some(above) => carried = above,
                None => layers.push(std::mem::take(&mut carried)),
            }
        }
        Self(layers)
    }

    fn automata(&self, letters: usize, budget: &Budget) -> Result<Vec<Dfa>, Stop> {
        let mut layer = Dfa::constant(letters, true);
        let narrow = |words: &Vec<Word>| {
            for word in words {
                layer =
                    layer.combine(&Dfa::containing(letters, word, budget)?, |inside, has| inside && !has, budget)?;
            }
            Ok(layer.clone())
        };
        self.0.iter().map(narrow).collect()
    }

    /// Fewer letters first, then fewer negations.
    fn cost(&self) -> (usize, usize) {
        (self.0.iter().flatten().map(|word| 1 + word.len()).sum(), self.0.iter().step_by(2).map(Vec::len).sum())
    }
}

/// The words that lie in an odd number of the layers.
fn odd<'a>(layers: impl IntoIterator<Item = &'a Dfa>, letters: usize, budget: &Budget) -> Result<Dfa, Stop> {
    layers.into_iter().try_fold(Dfa::constant(letters, false), |sum, layer| sum.combine(layer, |a, b| a != b, budget))
}

impl Problem<'_> {
    /// The simplest checked separator that either chain gives.
    pub(super) fn separator(&self, first: Vec<Layer>, second: Option<Vec<Layer>>) -> Result<Separator, Stop> {
        let (alphabet, budget) = (self.sides[0].alphabet(), self.budget);
        let start = budget.steps();
        let chosen = match budget.once(Steps::FORMULA, || self.choose(&first))? {
            None => budget.once(Steps::FORMULA, || self.every_subword(&first))?,
            chosen => chosen,
        };
        let allowed = self.courtesy(start);
        let other = second.map(|layers| budget.once(allowed, || self.choose(&layers))).transpose()?.flatten();
        let mut formulas = Vec::new();
        for mut formula in chosen.into_iter().chain(other) {
            budget.once(allowed, || self.polish(&mut formula))?;
            formulas.push(formula.reduced());
        }
        let (layers, formula) = match formulas.into_iter().min_by_key(Formula::cost) {
            Some(formula) => {
                let mut layers = Vec::new();
                for automaton in formula.automata(self.letters(), budget)? {
                    layers.push(Layer { set: DownSet::of_automaton(alphabet, &automaton, budget)?, automaton });
                }
                (layers, Some(formula))
            }
            None => (first, None),
        };
        let automaton = odd(layers.iter().map(|layer| &layer.automaton), self.letters(), budget)?;
        assert!(self.separates(&automaton)?, "peeling gives a separator");
        Ok(Separator {
            alphabet: alphabet.clone(),
            automaton,
            layers: layers.into_iter().map(|layer| layer.set).collect(),
            formula,
        })
    }

    fn separates(&self, separator: &Dfa) -> Result<bool, Stop> {
        Ok(!self.sides[0].meets(&separator.clone().complement().to_nfa(), self.budget)?
            && !self.sides[1].meets(&separator.to_nfa(), self.budget)?)
    }

    fn automaton_of(&self, formula: &Formula) -> Result<Dfa, Stop> {
        odd(&formula.automata(self.letters(), self.budget)?, self.letters(), self.budget)
    }

    fn choose(&self, layers: &[Layer]) -> Result<Formula, Stop> {
        let mut formula = Formula(vec![Vec::new(); layers.len()]);
        loop {
            let separator = self.automaton_of(&formula)?;
            let misplaced = match self.sides[1].find(&separator.to_nfa(), self.budget)? {
                None => self.sides[0].find(&separator.complement().to_nfa(), self.budget)?,
                word => word,
            };
            let Some(word) = misplaced else { return Ok(formula) };
            let outside = layers
                .iter()
                .enumerate()
                .find_map(|(depth, layer)| Some((depth, layer.automaton.rejected_subword(&word)?)));
            let (depth, subword) = outside.expect("a word that lies in every layer is placed rightly");
            self.budget.spend(word.len() * (1 + depth))?;
            formula.0[depth].push(subword);
        }
    }

    /// Drops subwords, and letters of subwords, as long as the result still separates.
    fn polish(&self, formula: &mut Formula) -> Result<(), Stop> {
        formula.0.iter_mut().for_each(|words| words.sort_by_key(|word| (word.len(), word.clone())));
        let adopt = |formula: &mut Formula, change: &dyn Fn(&mut Formula)| {
            let mut candidate = formula.clone();
            change(&mut candidate);
            let good = self.separates(&self.automaton_of(&candidate)?)?;
            if good {
                *formula = candidate;
            }
            Ok::<bool, Stop>(good)
        };
        for shorten in [false, true, false] {
            for depth in 0..formula.0.len() {
                for index in (0..formula.0[depth].len()).rev() {
                    if !shorten {
                        adopt(formula, &|formula| drop(formula.0[depth].remove(index)))?;
                        continue;
                    }
                    for at in (0..formula.0[depth][index].len()).rev() {
                        let word = &formula.0[depth][index];
                        if word.len() > 1 && word.get(at + 1) != Some(&word[at]) {
                            adopt(formula, &|formula| _ = formula.0[depth][index].remove(at))?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// The formula of the true layers: all their minimal forbidden subwords that no layer above forbids.
    fn every_subword(&self, layers: &[Layer]) -> Result<Formula, Stop> {
        let mut formula = Formula(Vec::new());
        for (depth, layer) in layers.iter().enumerate() {
            let mut words = layer.automaton.forbidden(MOST_SUBWORDS + 1, self.budget)?;
            if words.len() > MOST_SUBWORDS {
                return Err(Stop::TooLarge("a layer has over a thousand forbidden subwords"));
            }
            if let Some(Layer { set, .. }) = layers[..depth].last() {
                words.retain(|word| set.dag.contains(set.root, word));
            }
            formula.0.push(words);
        }
        Ok(formula)
    }
}
