//! Boolean combinations of subwords, in the shape of a chain of layers.
//!
//! With `b a` for the first layer and `a b` for the second, the formula is "does not contain `b a`, and contains `a
//! b`".

use std::fmt;
use std::rc::Rc;

use itertools::Itertools;

use super::Merging;
use crate::base::budget::{Budget, Stop};
use crate::base::support::OrderedMap;
use crate::languages::regular::{Characters, Dfa, Letter, Spelled, Word, only_character};

/// For each layer, the subwords that take a word out of it. The layer after the last one is empty.
#[derive(Clone, Debug)]
pub(super) struct Formula(pub(super) Vec<Vec<Word>>);

/// A letter is written with a count from this many copies on, and a class from two.
const COUNTED: usize = 5;
/// More subwords than this in one layer are joined into classes, at the first so many of their places.
const FEW: usize = 3;
const JOINED: usize = 64;

/// All subwords that take one letter from each set.
type Subwords = Vec<Rc<[Letter]>>;

impl Formula {
    pub(super) fn write(&self, merging: &Merging, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layers: Vec<Vec<Subwords>> = self.0.iter().map(|words| merging.joined(words)).collect();
        if layers.iter().all(Vec::is_empty) {
            return f.write_str(if layers.len() % 2 == 1 { "true" } else { "false" });
        }
        // A word is in if it stays in layer 1, and either leaves layer 2, or stays in layer 3 and …
        let groups = layers.iter().enumerate().filter(|(_, words)| !words.is_empty()).collect_vec();
        for (at, &(depth, words)) in groups.iter().enumerate() {
            let (test, connective) = if depth % 2 == 0 { ("does not contain", " and ") } else { ("contains", " or ") };
            let tests = words.iter().map(|word| format!("{test} `{}`", merging.show(word)));
            write!(f, "{}", tests.format(connective))?;
            match groups.get(at + 1) {
                Some((_, next)) if at + 2 < groups.len() || next.len() > 1 => write!(f, "{connective}(")?,
                Some(_) => f.write_str(connective)?,
                None => f.write_str(&")".repeat(at - usize::from(at > 0 && words.len() == 1)))?,
            }
        }
        Ok(())
    }

    /// The same language without a layer that equals the one above it: such a pair cancels.
    pub(super) fn reduced(&self) -> Self {
        let mut layers: Vec<Vec<Word>> = Vec::new();
        let mut carried: Vec<Word> = Vec::new();
        for words in &self.0 {
            carried.extend_from_slice(words);
            match layers.pop_if(|_| carried.is_empty()) {
                Some(above) => carried = above,
                None => layers.push(std::mem::take(&mut carried)),
            }
        }
        Self(layers)
    }

    pub(super) fn automata(&self, letters: usize, budget: &Budget) -> Result<Vec<Dfa>, Stop> {
        let mut layer = Dfa::constant(letters, true);
        let next_layer = |words: &Vec<Word>| {
            for word in words {
                layer =
                    layer.combine(&Dfa::containing(letters, word, budget)?, |inside, has| inside && !has, budget)?;
            }
            Ok(layer.clone())
        };
        self.0.iter().map(next_layer).collect()
    }

    /// Fewer letters first, then fewer negations.
    pub(super) fn cost(&self) -> (usize, usize) {
        (self.0.iter().flatten().map(|word| 1 + word.len()).sum(), self.0.iter().step_by(2).map(Vec::len).sum())
    }
}

/// The words that lie in an odd number of the layers.
pub(super) fn odd<'a>(layers: impl IntoIterator<Item = &'a Dfa>, letters: usize, budget: &Budget) -> Result<Dfa, Stop> {
    layers.into_iter().try_fold(Dfa::constant(letters, false), |sum, layer| sum.combine(layer, |a, b| a != b, budget))
}

impl Merging {
    /// Subwords over merged letters, with those joined that differ in one place only.
    fn joined(&self, words: &[Word]) -> Vec<Subwords> {
        let mut all: Vec<Subwords> = words
            .iter()
            .map(|word| word.iter().map(|&letter| &self.twins[letter][..]).map(Rc::from).collect())
            .collect();
        let longest = words.iter().map(Vec::len).max().unwrap_or(0);
        for at in (0..longest.min(JOINED)).rev().filter(|_| words.len() > FEW) {
            let mut sets: OrderedMap<Subwords, Vec<Letter>> = OrderedMap::default();
            for mut word in all {
                let set = word.get_mut(at).map(std::mem::take).unwrap_or_default();
                sets.entry(word).or_default().extend(set.iter());
            }
            let join = |(mut word, set): (Subwords, Vec<Letter>)| {
                word.get_mut(at).into_iter().for_each(|place| *place = set.iter().copied().sorted().dedup().collect());
                word
            };
            all = sets.into_iter().map(join).collect();
        }
        all
    }

    /// A subword with classes and counts.
    fn show(&self, word: &Subwords) -> String {
        let run = |run: &[Rc<[Letter]>]| match (&run[0][..], run.len()) {
            (&[only], ..COUNTED) => vec![Spelled(self.alphabet.name(only)).to_string(); run.len()].join(" "),
            (&[only], count) => format!("{}{{{count}}}", Spelled(self.alphabet.name(only))),
            (set, 1) => self.show_class(set),
            (set, count) => format!("{}{{{count}}}", self.show_class(set)),
        };
        word.chunk_by(|a, b| a == b).map(run).join(" ")
    }

    /// Characters as in a regular expression, and other letters with spaces between them.
    fn show_class(&self, set: &[Letter]) -> String {
        let characters = |&letter: &Letter| {
            self.alphabet
                .class(letter)
                .cloned()
                .or_else(|| Some(Characters::of([only_character(self.alphabet.name(letter))?])))
        };
        match set.iter().map(characters).collect::<Option<Vec<Characters>>>() {
            Some(all) => all.iter().flat_map(Characters::ranges).collect::<Characters>().name(&[]),
            None => format!("[{}]", set.iter().map(|&letter| Spelled(self.alphabet.name(letter))).join(" ")),
        }
    }
}
