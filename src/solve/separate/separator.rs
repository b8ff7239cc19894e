//! From a chain of layers to a separator that a person can read.
//!
//! For aⁿ bⁿ against bⁿ aⁿ with n ≥ 1, the one layer is `a* b*`. At first all words are taken to lie in it, which
//! misplaces `b a`. Without that subword, no word is misplaced.
//!
//! Each layer is the words of the one above that avoid some subwords. Usually a few of them suffice, so they are chosen
//! by counterexample. If a word of the left language is misplaced, it lies in a chosen layer but not in the true one
//! below its own; its shortest subword outside that true layer is added. Chosen layers always include the true ones,
//! and each has finitely many minimal forbidden subwords, so this ends. It ends with the check against both languages.

use std::fmt;

use super::formula::{Formula, odd};
use super::{Layer, Merging, Problem};
use crate::base::budget::{Budget, Share, Steps, Stop};
use crate::languages::caveats::{Caveats, SharedCaveats};
use crate::languages::regular::{Alphabet, Dfa, DownSet, Letter, State};

/// A piecewise testable language: a Boolean combination of "contains this subword".
///
/// It prints as that combination. Equally, it is the words that lie in an odd number of its [`layers`](Self::layers).
#[derive(Clone, Debug)]
pub struct Separator {
    merging: Merging,
    layers: Vec<DownSet>,
    /// The minimal automata of the layers, over the merged letters.
    automata: Vec<Dfa>,
    /// Missing if it would be too long to find or to read.
    formula: Option<Formula>,
    caveats: SharedCaveats,
}

/// A formula with more subwords in one layer than this is of no use to a reader.
const MOST_SUBWORDS: usize = 1000;
/// A formula with at most this many is short.
const FEW_SUBWORDS: usize = 12;

impl Separator {
    pub(super) fn resting_on(self, caveats: &SharedCaveats) -> Self {
        let layers = self.layers.into_iter().map(|layer| layer.resting_on(caveats)).collect();
        Self { layers, caveats: caveats.clone(), ..self }
    }

    /// Where the models that it separates may differ from the two inputs. Every export names these.
    pub fn caveats(&self) -> &Caveats {
        &self.caveats
    }

    /// Downward-closed languages D1 ⊇ D2 ⊇ …, such that the separator is `(D1 \ D2) ∪ (D3 \ D4) ∪ …`.
    pub fn layers(&self) -> &[DownSet] {
        &self.layers
    }

    /// The letters of the two languages.
    pub fn alphabet(&self) -> Vec<&str> {
        self.letters().names().collect()
    }

    pub(crate) fn letters(&self) -> &Alphabet {
        &self.merging.alphabet
    }

    /// The minimal automaton.
    pub(crate) fn automaton(&self, budget: &Budget) -> Result<Dfa, Stop> {
        let merged = odd(&self.automata, self.merging.twins.len(), budget)?;
        let images = self.merging.images();
        let next = |&state: &State, letter: Letter| Ok(merged.next(state, images[letter]));
        Dfa::explore(images.len(), Dfa::START, next, |&state| merged.accepts(state), budget)
    }

    /// The number of subwords in the Boolean combination, if there is one.
    pub fn subwords(&self) -> Option<usize> {
        self.formula.as_ref().map(|formula| formula.0.iter().map(Vec::len).sum())
    }

    /// The Boolean combination as data, if there is one: for each layer, the subwords that take a word out of it.
    ///
    /// A layer is the words of the one before that have none of its subwords. Each place of a subword lists the letters that
    /// may stand there.
    ///
    /// ```
    /// use higman::ask::Asker;
    /// use higman::{Budget, Separation};
    ///
    /// let answer = Asker::new(&Budget::default()).separate(&"<S> ::= a b".parse()?, &"<S> ::= b a".parse()?)?;
    /// let Some(Separation::Separable(separator)) = answer.finding.evidence else { panic!() };
    /// // All words are in layer 1, and those without `a b` are in layer 2. So the separator is "contains `a b`".
    /// assert_eq!(separator.excluded_subwords().unwrap(), [vec![], vec![[["a"], ["b"]]]]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn excluded_subwords(&self) -> Option<Vec<Vec<Vec<Vec<&str>>>>> {
        let place =
            |&merged: &Letter| self.merging.twins[merged].iter().map(|&letter| self.letters().name(letter)).collect();
        let layers = self.formula.as_ref()?.0.iter();
        Some(
            layers
                .map(|subwords| subwords.iter().map(|subword| subword.iter().map(place).collect()).collect())
                .collect(),
        )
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
        match &self.formula {
            Some(formula) => formula.write(&self.merging, f),
            None => f.write_str("lies in an odd number of the layers"),
        }
    }
}

impl Problem<'_> {
    /// The separator for a chain that was found from step `start` on. A limit costs only the formula.
    pub(super) fn separator_of_layers(&self, layers: Vec<Layer>, start: u64) -> Separator {
        let automata = |layers: &[Layer]| -> Vec<Dfa> { layers.iter().map(|layer| layer.automaton.clone()).collect() };
        let everything =
            Layer { set: DownSet::all_words(self.sides[0].alphabet()), automaton: Dfa::constant(self.letters(), true) };
        // Peeling from the other side may give a simpler separator.
        let allowed = self.optional_steps(start).min(self.budget.if_brief(Steps::POLISH, Steps::UNLIMITED));
        let second = self.budget.evidence(allowed, || self.peel(vec![everything], None)).and_then(Result::ok);
        let simple = self.simplest(&automata(&layers), second.as_deref().map(automata), Steps::FORMULA);
        simple.unwrap_or_else(|| self.separator(layers, None))
    }

    /// The separator for two automata that are known to have one.
    pub(super) fn separator_of_automata(&self) -> Result<Separator, Stop> {
        let budget = self.budget;
        let start = self.budget.steps();
        let graphs = self.graphs.as_ref().expect("only automata are decided without layers");
        let from_left = || budget.pass("peel automata", graphs[0].size(), || self.peel_automata(graphs, Vec::new()));
        let from_right = || self.peel_automata(graphs, vec![Dfa::constant(self.letters(), true)]);
        let first = budget.optional(Steps::LAYERS, || self.peel_letters(graphs)?.map_or_else(from_left, Ok))?;
        let second = budget.evidence(self.optional_steps(start), from_right);
        match self.simplest(&first, second, budget.if_brief(Steps::BRIEF_FORMULA, Steps::FORMULA)) {
            Some(separator) => Ok(separator),
            None => budget.optional(Steps::LAYERS, || Ok(self.separator(self.layers(first)?, None))),
        }
    }

    fn layers(&self, automata: Vec<Dfa>) -> Result<Vec<Layer>, Stop> {
        let layer = |automaton: Dfa| {
            Ok(Layer { set: DownSet::of_automaton(self.sides[0].alphabet(), &automaton, self.budget)?, automaton })
        };
        automata.into_iter().map(layer).collect()
    }

    fn separator(&self, layers: Vec<Layer>, formula: Option<Formula>) -> Separator {
        let (layers, automata) =
            layers.into_iter().map(|layer| (self.merging.spread(&layer.set, usize::MAX), layer.automaton)).unzip();
        Separator { merging: self.merging.clone(), layers, automata, formula, caveats: SharedCaveats::default() }
    }

    /// The simplest formula that either chain gives, if one is found within the allowance and the limits.
    fn simplest(&self, first: &[Dfa], second: Option<Vec<Dfa>>, allowed: Steps) -> Option<Separator> {
        let budget = self.budget;
        let start = self.budget.steps();
        budget.pass("separator", first.len(), || {
            // The formula of the layers themselves asks nothing of the languages. If it is short, a better one is only a help.
            let plain = budget.evidence(Steps::POLISH, || self.every_subword(first));
            let short = plain.filter(|formula| formula.0.iter().flatten().count() <= FEW_SUBWORDS);
            let effort = if short.is_some() { Steps::POLISH } else { allowed };
            let chosen = budget.evidence(effort, || self.choose(first));
            let chosen = chosen.or(short).or_else(|| budget.evidence(allowed, || self.every_subword(first)));
            let optional = self.optional_steps(start).max(Steps::POLISH).min(effort);
            let other = second.and_then(|layers| budget.evidence(optional, || self.choose(&layers)));
            let polished = chosen.into_iter().chain(other).map(|mut formula| {
                budget.evidence(optional, || self.polish(&mut formula));
                formula.reduced()
            });
            let formula = polished.min_by_key(Formula::cost)?;
            budget.evidence(allowed.share(Share::FORMULA_CHECK), || {
                let automata = formula.automata(self.letters(), budget)?;
                // Each step has kept a separator, so this check may run out of steps.
                let separates = budget.once(optional, || self.separates(&odd(&automata, self.letters(), budget)?))?;
                assert_ne!(separates, Some(false), "peeling gives a separator");
                Ok(self.separator(self.layers(automata)?, Some(formula)))
            })
        })
    }

    fn separates(&self, separator: &Dfa) -> Result<bool, Stop> {
        Ok(!self.meets(0, &separator.clone().complement().to_nfa())? && !self.meets(1, &separator.to_nfa())?)
    }

    fn automaton_of(&self, formula: &Formula) -> Result<Dfa, Stop> {
        odd(&formula.automata(self.letters(), self.budget)?, self.letters(), self.budget)
    }

    fn choose(&self, layers: &[Dfa]) -> Result<Formula, Stop> {
        let letters = self.letters();
        let budget = self.budget;
        let mut formula = Formula(vec![Vec::new(); layers.len()]);
        let mut chosen = vec![Dfa::constant(letters, true); layers.len()];
        loop {
            let separator = odd(&chosen, letters, budget)?;
            let misplaced = match self.find(1, &separator.to_nfa())? {
                None => self.find(0, &separator.complement().to_nfa())?,
                word => word,
            };
            let Some(word) = misplaced else { return Ok(formula) };
            let outside = layers.iter().position(|layer| !layer.accepts_word(&word));
            let depth = outside.expect("a word that lies in every layer is placed rightly");
            budget.spend(word.len() * (1 + depth))?;
            let subword = layers[depth].rejected_subword(&word, budget)?.unwrap_or(word);
            let above = Dfa::containing(letters, &subword, budget)?;
            for layer in &mut chosen[depth..] {
                *layer = layer.combine(&above, |inside, has| inside && !has, budget)?;
            }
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
    fn every_subword(&self, layers: &[Dfa]) -> Result<Formula, Stop> {
        let mut formula = Formula(Vec::new());
        for (depth, layer) in layers.iter().enumerate() {
            let mut words = layer.forbidden(MOST_SUBWORDS + 1, self.budget)?;
            if words.len() > MOST_SUBWORDS {
                return Err(Stop::TooLarge("a layer has over a thousand forbidden subwords"));
            }
            if let Some(above) = layers[..depth].last() {
                words.retain(|word| above.accepts_word(word));
            }
            formula.0.push(words);
        }
        Ok(formula)
    }
}
