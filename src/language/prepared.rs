//! Languages in the forms that have products with automata.

use crate::budget::{Budget, Stop};
use crate::engine::Engine;
use crate::model::{BinaryGrammar, Plain, Productive, meets, saturate};
use crate::order::Narrow;
use crate::regular::{Alphabet, Dfa, Letter, Nfa, Word};
use crate::scheme::{Form, Frontier, Grammar, Scheme, WordScheme};
use crate::transduce::WordTransducer;

/// A simplified language.
#[derive(Clone, Debug)]
pub(crate) enum Prepared {
    /// Its products are charts.
    Grammar(Grammar),
    /// Its products are finite models.
    Paths(WordScheme),
}

impl Prepared {
    /// The reference engine takes every language as a word scheme. The other takes one of order 1 as a grammar.
    pub(crate) fn new(form: &Form, engine: Engine, budget: &Budget) -> Result<Self, Stop> {
        let paths = match form {
            Form::Leaves(leaves) if engine == Engine::Auto => match leaves.simplified(budget)? {
                leaves if leaves.is_grammar() => return Ok(Self::Grammar(Grammar::new(leaves.into()))),
                leaves => Form::Leaves(leaves).to_paths(),
            },
            _ => form.to_paths(),
        };
        let paths = paths.simplified(budget)?;
        if engine == Engine::Reference || paths.order() > 1 {
            return Ok(Self::Paths(paths));
        }
        Grammar::new(Narrow::from(&paths).lowered(budget)?.into()).simplified(budget).map(Self::Grammar)
    }

    pub(crate) fn scheme(&self) -> &Scheme {
        match self {
            Self::Grammar(grammar) => grammar,
            Self::Paths(paths) => paths,
        }
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.scheme().alphabet
    }

    pub(crate) fn into_form(self) -> Form {
        match self {
            Self::Grammar(grammar) => Form::Leaves(Frontier::new(grammar.into())),
            Self::Paths(paths) => Form::Paths(paths),
        }
    }

    /// A language of the same form.
    fn like(&self, scheme: Scheme) -> Self {
        match self {
            Self::Grammar(_) => Self::Grammar(Grammar::new(scheme)),
            Self::Paths(_) => Self::Paths(WordScheme::new(scheme)),
        }
    }

    /// A scheme of the outputs of a transducer.
    pub(crate) fn image(&self, transducer: &WordTransducer, budget: &Budget) -> Result<Productive, Stop> {
        match self {
            Self::Grammar(grammar) => Productive::of(&*transducer.image_of_grammar(grammar, budget)?, budget),
            Self::Paths(paths) => Productive::through(paths, &transducer.machine(), budget),
        }
    }

    /// The outputs of a transducer.
    pub(crate) fn transduced(&self, transducer: &WordTransducer, budget: &Budget) -> Result<Self, Stop> {
        match self {
            Self::Grammar(grammar) => transducer.image_of_grammar(grammar, budget).map(Self::Grammar),
            Self::Paths(_) => Ok(self.like(self.image(transducer, budget)?.into())),
        }
    }

    pub(crate) fn restricted(&self, nfa: &Nfa, budget: &Budget) -> Result<Self, Stop> {
        self.transduced(&WordTransducer::restricting(nfa, self.alphabet()), budget)
    }

    pub(crate) fn meets(&self, nfa: &Nfa, budget: &Budget) -> Result<bool, Stop> {
        match self {
            Self::Grammar(_) => Ok(!self.restricted(nfa, budget)?.scheme().is_nothing()),
            Self::Paths(paths) => meets(paths, &WordTransducer::restricting(nfa, self.alphabet()).machine(), budget),
        }
    }

    pub(crate) fn has_subword(&self, word: &[Letter], budget: &Budget) -> Result<bool, Stop> {
        // Only the letters of the word matter.
        let own = self.alphabet();
        let alphabet = Alphabet::sorted(word.iter().map(|&letter| own.name(letter)));
        let images: Vec<Option<Letter>> = own.names().map(|name| alphabet.find(name)).collect();
        let language = self.like(self.scheme().relabeled(&alphabet, |letter| images[letter]).simplified(budget)?);
        let word: Word = word.iter().filter_map(|&letter| images[letter]).collect();
        language.meets(&Dfa::containing(alphabet.len(), &word, budget)?.to_nfa(), budget)
    }

    /// A word that the automaton accepts. For a grammar it is a shortest one.
    pub(crate) fn find(&self, nfa: &Nfa, budget: &Budget) -> Result<Option<Word>, Stop> {
        let transducer = WordTransducer::restricting(nfa, self.alphabet());
        match self {
            Self::Grammar(grammar) => {
                BinaryGrammar::new(&transducer.image_of_grammar(grammar, budget)?).shortest_word(budget)
            }
            Self::Paths(paths) => {
                let machine = transducer.machine();
                let mut model = saturate(paths, &machine, &mut Plain::until_accepted(), budget)?;
                model.accepted().map(|state| model.witness(state, budget)).transpose()
            }
        }
    }

    /// A word that has this one as a subword.
    pub(crate) fn find_above(&self, word: &[Letter], budget: &Budget) -> Result<Option<Word>, Stop> {
        self.find(&Dfa::containing(self.alphabet().len(), word, budget)?.to_nfa(), budget)
    }
}
