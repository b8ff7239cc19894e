//! Word languages, and the questions about them that a finite model answers.

use crate::model::{BinaryGrammar, Plain, saturate};
use crate::regular::{Alphabet, Dfa, Letter, Nfa, Word};
use crate::scheme::Branching;
use crate::syntax::{Content, parse_expression};
use crate::transduce::WordTransducer;
use crate::{Budget, Error, Reading, Scheme, Source, Stop};

/// A language of finite words, given by a scheme, a grammar or a regular expression.
///
/// ```
/// use higman::{Budget, Language};
///
/// let language: Language = "S -> F e.  F x -> x | a (F (b x)).".parse()?;
/// let budget = Budget::default();
/// assert!(language.contains(&["a", "a", "b", "b"], &budget)?);
/// assert!(!language.contains(&["a", "b", "b"], &budget)?);
/// assert!(language.contains_subword(&["a", "b", "b"], &budget)?);
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Language {
    pub(crate) scheme: Scheme,
    /// Whether that is a frontier scheme and not a word scheme.
    frontier: bool,
    /// For a language of prefixes: the word scheme that they are the prefixes of.
    whole: Option<Box<Scheme>>,
}

/// The result of [`Language::within`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inclusion {
    /// Whether every word of the language matches the expression.
    pub holds: bool,
    /// If not, a word that does not match, unless the one found is too long to write.
    pub counterexample: Option<Vec<String>>,
}

/// The result of [`Language::words`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Words {
    /// The words, the shorter first.
    pub words: Vec<Vec<String>>,
    /// Every word shorter than this is listed. `None` means that every word is.
    pub complete_below: Option<usize>,
}

/// The steps allowed for writing out a word that is known to exist.
const WITNESS_STEPS: u64 = 200_000_000;
/// The steps allowed for finding the words that rewriting has set aside.
const COMPLETION_STEPS: u64 = 5_000_000;

impl Language {
    /// The words of a scheme under a reading.
    pub fn new(scheme: &Scheme, reading: &Reading) -> Result<Self, Error> {
        Ok(Self::of(scheme.read(reading)?, reading.branching == Branching::Frontier).with_prefixes(reading.prefixes))
    }

    /// Reads a text in any format. Of the reading, only prefixes apply to a grammar or a regular expression.
    pub fn read(source: &Source, reading: &Reading) -> Result<Self, Error> {
        match source.content()? {
            Content::Trees(scheme) => Self::new(&scheme, reading),
            Content::Grammar(scheme) => Ok(Self::of(scheme, true).with_prefixes(reading.prefixes)),
        }
    }

    fn of(scheme: Scheme, frontier: bool) -> Self {
        Self { scheme, frontier, whole: None }
    }

    pub(crate) fn with_prefixes(self, wanted: bool) -> Self {
        if !wanted {
            return self;
        }
        let whole = self.to_scheme();
        Self { scheme: whole.with_prefixes(), frontier: false, whole: Some(Box::new(whole)) }
    }

    /// The letters that the input names. Some may occur in no word.
    pub fn alphabet(&self) -> Vec<&str> {
        self.scheme.letters()
    }

    /// A scheme whose trees are these words: unary letters above a silent leaf.
    pub fn to_scheme(&self) -> Scheme {
        let words = if self.frontier { self.scheme.frontier_to_words() } else { self.scheme.clone() };
        Scheme { counted: self.scheme.counted.clone(), ..words }
    }

    /// Whether the word, given as its letters, is in the language.
    pub fn contains(&self, word: &[impl AsRef<str>], budget: &Budget) -> Result<bool, Error> {
        let Some(word) = self.scheme.alphabet.word(word) else { return Ok(false) };
        Ok(self.prepared(budget)?.meets(&Nfa::of_word(&word), budget)?)
    }

    /// Whether some word of the language has this one as a subword.
    pub fn contains_subword(&self, word: &[impl AsRef<str>], budget: &Budget) -> Result<bool, Error> {
        let Some(word) = self.scheme.alphabet.word(word) else { return Ok(false) };
        Ok(self.prepared(budget)?.has_subword(&word, budget)?)
    }

    /// Whether every word matches a regular expression over named letters.
    ///
    /// ```
    /// let language: higman::Language = "S -> open R.  R -> read R | close e | e.".parse()?;
    /// let result = language.within("open read* close", &higman::Budget::default())?;
    /// assert_eq!(result.counterexample.unwrap(), ["open"]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn within(&self, expression: &str, budget: &Budget) -> Result<Inclusion, Error> {
        let regular = parse_expression("<expression>", expression, &self.scheme.alphabet)?;
        let outside = regular.automaton(budget)?.complement().to_nfa();
        let language = self.prepared(budget)?;
        let holds = !language.meets(&outside, budget)?;
        let word =
            if holds { None } else { budget.attempt(WITNESS_STEPS, || language.find(&outside, budget))?.flatten() };
        Ok(Inclusion { holds, counterexample: word.map(|word| self.scheme.alphabet.spell(&word)) })
    }

    /// Up to `count` of the shortest words, of at most `length` letters.
    ///
    /// They come from plain rewriting, as for [`Scheme::trees`]. Where that sets derivations aside, a bounded search
    /// in a finite model finds what they would have given.
    ///
    /// ```
    /// let language: higman::Language = "S -> e | a (b S).".parse()?;
    /// assert_eq!(language.words(2, 100, &higman::Budget::default())?.words, [vec![], vec!["a", "b"]]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn words(&self, count: usize, length: usize, budget: &Budget) -> Result<Words, Error> {
        let listed = self.to_scheme().productive(budget)?.trees(count, length, budget)?;
        let alphabet = &self.scheme.alphabet;
        let mut words: Vec<Word> =
            listed.trees.iter().filter_map(|tree| alphabet.word(&tree.letters().collect::<Vec<_>>())).collect();
        let mut complete_below = listed.complete_below;
        let settled =
            |size: usize| size > length || (words.len() == count && words.last().is_none_or(|last| last.len() <= size));
        if !complete_below.is_none_or(settled) {
            let mut complete = || self.prepared(budget)?.add_missing(&mut words, count, length, budget);
            complete_below = budget.attempt(COMPLETION_STEPS, &mut complete)?.unwrap_or(complete_below);
        }
        Ok(Words { words: words.iter().map(|word| alphabet.spell(word)).collect(), complete_below })
    }

    /// Asks the finite model for words that a list of the shortest lacks, and says below which length it is complete.
    fn add_missing(
        &self,
        words: &mut Vec<Word>,
        count: usize,
        length: usize,
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        let letters = self.scheme.alphabet.len();
        let mut limit = None;
        loop {
            limit = words.get(count - 1).map(Vec::len).or(limit);
            let longer = |&read: &usize, _| Ok(limit.map_or(0, |limit| limit.min(read + 1)));
            let mut wanted = Dfa::explore(letters, 0, longer, |&read| Some(read) != limit, budget)?;
            for word in words.iter() {
                wanted = wanted.combine(
                    &Dfa::of_word(letters, word, budget)?,
                    |wanted, listed| wanted && !listed,
                    budget,
                )?;
            }
            match self.find(&wanted.to_nfa(), budget)? {
                None => return Ok(limit),
                Some(word) if word.len() > length => limit = Some(length + 1),
                Some(word) => {
                    words.insert(words.partition_point(|other| (other.len(), other) < (word.len(), &word)), word);
                    words.truncate(count);
                }
            }
        }
    }

    /// The same language, simplified, and as a grammar if it is of order 1.
    pub(crate) fn prepared(&self, budget: &Budget) -> Result<Self, Stop> {
        let scheme = self.scheme.simplified(budget)?;
        Ok(match self.frontier {
            true if scheme.is_grammar() => Self::of(scheme, true),
            true => Self::of(scheme.frontier_to_words().simplified(budget)?, false),
            false if scheme.order() <= 1 => Self::of(scheme.lowered(budget)?.simplified(budget)?, true),
            false => Self::of(scheme, false),
        })
    }

    /// The same language as a word scheme, which is all that the reference engine works on.
    pub(crate) fn as_words(&self, budget: &Budget) -> Result<Self, Stop> {
        Ok(Self::of(self.to_scheme().simplified(budget)?, false))
    }

    /// A productive frontier scheme with the same closure.
    pub(crate) fn frontier(&self, budget: &Budget) -> Result<Scheme, Stop> {
        if self.frontier {
            return self.scheme.productive(budget);
        }
        // Where every run can be finished, each prefix is a subword of a whole word already.
        let whole = self.whole.as_deref().filter(|whole| whole.is_plainly_productive());
        whole.unwrap_or(&self.scheme).simplified(budget)?.lowered(budget)?.productive(budget)
    }

    pub(crate) fn over(&self, alphabet: &Alphabet) -> Self {
        Self::of(self.scheme.over(alphabet), self.frontier)
    }

    /// Erases the letters that have no image.
    pub(crate) fn relabeled(&self, alphabet: &Alphabet, image: impl Fn(Letter) -> Option<Letter>) -> Self {
        Self::of(self.scheme.relabeled(alphabet, image), self.frontier)
    }

    // The rest is for a language that is prepared, or is a word scheme.

    /// The outputs of a transducer, trimmed.
    pub(crate) fn transduced(&self, transducer: &WordTransducer, budget: &Budget) -> Result<Self, Stop> {
        let scheme = match self.frontier {
            true => transducer.image_of_grammar(&self.scheme, budget)?,
            false => self.scheme.through(&transducer.machine(), budget)?,
        };
        Ok(Self::of(scheme, self.frontier))
    }

    pub(crate) fn restricted(&self, nfa: &Nfa, budget: &Budget) -> Result<Self, Stop> {
        self.transduced(&WordTransducer::restricting(nfa, &self.scheme.alphabet), budget)
    }

    pub(crate) fn meets(&self, nfa: &Nfa, budget: &Budget) -> Result<bool, Stop> {
        match self.frontier {
            true => Ok(!self.restricted(nfa, budget)?.scheme.is_nothing()),
            false => self.scheme.meets(&WordTransducer::restricting(nfa, &self.scheme.alphabet).machine(), budget),
        }
    }

    pub(crate) fn has_subword(&self, word: &[Letter], budget: &Budget) -> Result<bool, Stop> {
        let (language, word) = self.around(word, budget)?;
        language.meets(&Dfa::containing(language.scheme.alphabet.len(), &word, budget)?.to_nfa(), budget)
    }

    /// The language and the word over just the letters of the word.
    fn around(&self, word: &[Letter], budget: &Budget) -> Result<(Self, Word), Stop> {
        let own = &self.scheme.alphabet;
        let alphabet = Alphabet::sorted(word.iter().map(|&letter| own.name(letter)));
        let images: Vec<Option<Letter>> = own.names().map(|name| alphabet.find(name)).collect();
        let scheme = self.scheme.relabeled(&alphabet, |letter| images[letter]).simplified(budget)?;
        Ok((Self::of(scheme, self.frontier), word.iter().filter_map(|&letter| images[letter]).collect()))
    }

    /// A word that the automaton accepts. For a grammar it is a shortest one.
    pub(crate) fn find(&self, nfa: &Nfa, budget: &Budget) -> Result<Option<Word>, Stop> {
        if self.frontier {
            return BinaryGrammar::new(&self.restricted(nfa, budget)?.scheme).shortest_word(budget);
        }
        let machine = WordTransducer::restricting(nfa, &self.scheme.alphabet).machine();
        let mut model = saturate(&self.scheme, &machine, &mut Plain::until_accepted(), budget)?;
        model.accepted().map(|state| model.witness(state, budget)).transpose()
    }

    /// A word that has this one as a subword.
    pub(crate) fn find_above(&self, word: &[Letter], budget: &Budget) -> Result<Option<Word>, Stop> {
        self.find(&Dfa::containing(self.scheme.alphabet.len(), word, budget)?.to_nfa(), budget)
    }
}

impl std::str::FromStr for Language {
    type Err = Error;

    /// Reads a text in any format but a regular expression, under the default reading.
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(&Source::new("<text>", text), &Reading::default())
    }
}
