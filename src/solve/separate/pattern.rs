//! Common patterns: ideals I with `I ⊆ (K ∩ I)↓` and `I ⊆ (L ∩ I)↓`.
//!
//! `a* b*` is one for aⁿ bⁿ and aⁿ b²ⁿ: each has words within it that have any number of both letters.
//!
//! Every maximal ideal of the closure of a part of K has that property for K. So an ideal that is maximal in two
//! neighbouring layers is a common pattern. So is a common word, and so is a common pattern of parts of K and L: those
//! are looked for first where long finite parts would make the chain descend one letter at a time.

use super::{Layer, Problem};
use crate::base::budget::{Steps, Stop};
use crate::languages::regular::{Dfa, DownSet, Ideal, Nfa, Subsets, Word};
use crate::languages::scheme::Fit;
use crate::solve::engine::Engine;

/// An ideal that two languages both approach, so that no piecewise testable language separates them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pattern {
    /// The ideal. Each language has words within it that hold any given number of rounds through each star.
    pub ideal: DownSet,
    /// Such a word of the left language, with two rounds, unless it is too long to find quickly.
    pub left_word: Option<Vec<String>>,
    /// The same for the right language.
    pub right_word: Option<Vec<String>>,
    /// A word of both languages, if a short search found one. Inseparable languages need not have one.
    pub common_word: Option<Vec<String>>,
    /// Whether they are known to have none. If one of them is regular by its form, this or the word is given, unless that takes long.
    pub are_disjoint: bool,
}

/// The letters outside of stars that count as few, for each layer so far.
const SHORT_MOVES: usize = 4;
/// The most words of each side that are tried on the other.
const TRIED_WORDS: usize = 16;

impl Problem<'_> {
    /// A common pattern, if two neighbouring layers show one. They do if they are equal.
    pub(super) fn shared_ideal(&self, above: &Layer, layer: &Layer) -> Result<Option<Ideal>, Stop> {
        let budget = self.budget;
        let set = &layer.set;
        if self.engine == Engine::Reference {
            let constant = above.automaton == layer.automaton;
            return Ok(if constant { set.dag.ideals(set.root, budget)?.into_iter().next() } else { None });
        }
        let list = |set: &DownSet| {
            Ok(budget.once(Steps::COMPARISON, || set.dag.ideals(set.root, budget))?.unwrap_or_default())
        };
        let ideals: Vec<Ideal> = list(set)?;
        let earlier: Vec<Ideal> = list(&above.set)?;
        let shared = ideals.into_iter().filter(|ideal| earlier.contains(ideal)).min_by_key(|ideal| ideal.atoms().len());
        if shared.is_some() || above.automaton != layer.automaton {
            return Ok(shared);
        }
        let likely = set.dag.heaviest_ideal(set.root, budget)?;
        Ok(if self.is_pattern(&likely)? { Some(likely) } else { set.dag.ideals(set.root, budget)?.into_iter().next() })
    }

    /// The pattern of a common word, if a short search finds one.
    pub(super) fn word_pattern(&self, depth: usize) -> Result<Option<Ideal>, Stop> {
        let word = self.budget.once(Steps::of_common_word(depth), || self.common_word())?;
        Ok(word.flatten().map(|word| Ideal::of_word(&word)))
    }

    /// A common pattern among the words of a layer whose finite parts are short.
    pub(super) fn short_pattern(&self, layer: &Layer, depth: usize) -> Result<Option<Ideal>, Stop> {
        let budget = self.budget;
        let allowed = Steps::of_pattern(depth);
        let search = || {
            let short = layer.automaton.with_few_moves(SHORT_MOVES * depth, budget)?.to_nfa();
            let sides = [self.sides[0].restricted(&short, budget)?, self.sides[1].restricted(&short, budget)?];
            Problem { sides, graphs: None, shortcuts: false, ..*self }.peel(Vec::new(), None)
        };
        Ok(budget.once(allowed, search)?.and_then(Result::err))
    }

    fn automaton(&self, ideal: &Ideal) -> Result<Dfa, Stop> {
        DownSet::of_ideal(self.sides[0].alphabet(), ideal).automaton(self.budget)
    }

    /// The direct test.
    fn is_pattern(&self, ideal: &Ideal) -> Result<bool, Stop> {
        let automaton = self.automaton(ideal)?;
        let approaches = |side: usize| {
            self.closure_within(side, Some(&automaton)).map(|set| set.dag.includes_ideal(set.root, ideal))
        };
        Ok(approaches(0)? && approaches(1)?)
    }

    /// Tries a few words of each side on the other side.
    fn common_word(&self) -> Result<Option<Word>, Stop> {
        if let Some([left, right]) = &self.graphs {
            return left.common_word(right, self.budget);
        }
        let mut untried = Dfa::constant(self.letters(), true);
        for side in (0..2).cycle().take(2 * TRIED_WORDS) {
            let Some(word) = self.sides[side].find(&untried.to_nfa(), self.budget)? else { break };
            if self.sides[1 - side].meets(&Nfa::of_word(&word), self.budget)? {
                return Ok(Some(word));
            }
            let only = Dfa::of_word(self.letters(), &word, self.budget)?;
            untried = untried.combine(&only, |kept, tried| kept && !tried, self.budget)?;
        }
        Ok(None)
    }

    /// If a side is regular by its form: a common word, or that there is none.
    fn word_of_regular_side(&self) -> Result<Option<Option<Word>>, Stop> {
        if let Some([left, right]) = &self.graphs {
            return left.common_word(right, self.budget).map(Some);
        }
        for side in 0..2 {
            if let Some(graph) = self.sides[side].automaton(Fit::Exact, self.budget)? {
                let automaton = Subsets::of_graph(graph, self.budget)?.automaton(self.letters(), self.budget)?;
                return self.sides[1 - side].find(&automaton.minimized(self.budget)?.to_nfa(), self.budget).map(Some);
            }
        }
        Ok(None)
    }

    /// The pattern, with as many of its words as the limits allow.
    pub(super) fn illustrate(&self, ideal: &Ideal) -> Pattern {
        let alphabet = self.sides[0].alphabet();
        let budget = self.budget;
        let pumped = |side: usize| {
            let above = Dfa::containing(alphabet.len(), &ideal.pumped(2), budget)?;
            self.find(side, &self.automaton(ideal)?.combine(&above, |a, b| a && b, budget)?.to_nfa())
        };
        let mut are_disjoint = false;
        let words = if ideal.stars() == 0 {
            [(); 3].map(|()| Some(ideal.pumped(1)))
        } else {
            let [left, right] = [0, 1].map(|side| budget.evidence(Steps::EVIDENCE, || pumped(side)).flatten());
            let common = budget.evidence(Steps::of_optional_work(0), || self.common_word()).flatten();
            let mut common = common.or(left.clone().filter(|_| left == right));
            let allowed = budget.if_brief(Steps::EVIDENCE, Steps::UNLIMITED);
            if common.is_none()
                && let Some(Some(found)) = budget.evidence(allowed, || self.word_of_regular_side())
            {
                are_disjoint = found.is_none();
                common = found;
            }
            [left, right, common]
        };
        let firsts = |word: Word| -> Word { word.into_iter().map(|letter| self.merging.twins[letter][0]).collect() };
        let [left_word, right_word, common_word] =
            words.map(|word| word.map(|word| self.merging.alphabet.witness(&firsts(word))));
        Pattern {
            ideal: self.merging.spread(&DownSet::of_ideal(alphabet, ideal), 1),
            left_word,
            right_word,
            common_word,
            are_disjoint,
        }
    }

    /// A pattern, from a closure that both languages have.
    pub(super) fn illustrate_part(&self, set: &DownSet) -> Result<Pattern, Stop> {
        if let Some(Some(ideal)) =
            self.budget.evidence(Steps::SHORT_SEARCH, || Ok(set.dag.ideals(set.root, self.budget)?.into_iter().next()))
        {
            return Ok(self.illustrate(&ideal));
        }
        if set.dag.is_ideal(set.root) {
            return Ok(Pattern {
                ideal: self.merging.spread(set, 1),
                left_word: None,
                right_word: None,
                common_word: None,
                are_disjoint: false,
            });
        }
        let search = || match self.peel(Vec::new(), Some(set.clone()))? {
            Err(ideal) => Ok(self.illustrate(&ideal)),
            Ok(_) => unreachable!("languages with one closure are inseparable"),
        };
        self.budget.optional(Steps::FORMULA, search)
    }
}
