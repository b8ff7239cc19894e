//! Languages in the forms that have products with automata.

use itertools::Itertools;

use crate::base::budget::{Attempt, Budget, Progress, Share, Steps, Stop};
use crate::languages::machine::Machine;
use crate::languages::regular::Graph;
use crate::languages::regular::{Alphabet, Dfa, Letter, Nfa, State, Word};
use crate::languages::scheme::{BinaryGrammar, Fit};
use crate::languages::scheme::{Form, Frontier, Grammar, Scheme, WordScheme};
use crate::solve::engine::Engine;
use crate::solve::model::{Plain, Productive, meets, saturate};
use crate::solve::order::frontier_of;
use crate::solve::tables::shortest_word;
use crate::solve::transduce::{Relations, WordTransducer};

/// From this many states on, an automaton is large.
const MANY_STATES: usize = 16;

/// A simplified language.
#[derive(Clone, Debug)]
pub(crate) enum Prepared {
    /// Its products are charts.
    Grammar(Grammar),
    /// Its products are finite models.
    Paths(WordScheme, Cuts),
}

/// What is known of a run that has been cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cuts {
    Nothing,
    /// It can be finished.
    Finish,
    /// It is a word.
    AreWords,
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
        if engine == Engine::Reference {
            return Ok(Self::Paths(paths.simplified(budget)?, Cuts::Nothing));
        }
        let paths = paths.fused(budget)?;
        if let Some(leaves) = templated(&paths, budget)? {
            return Self::new(&Form::Leaves(leaves), engine, budget);
        }
        if paths.order() > 1 {
            let cuts = match form {
                Form::Prefixes(..) => Cuts::AreWords,
                _ if paths.is_plainly_productive() => Cuts::Finish,
                _ => Cuts::Nothing,
            };
            return Ok(Self::Paths(paths, cuts));
        }
        Grammar::new(frontier_of(&paths, budget)?.into()).simplified(budget).map(Self::Grammar)
    }

    pub(crate) fn scheme(&self) -> &Scheme {
        match self {
            Self::Grammar(grammar) => grammar,
            Self::Paths(paths, _) => paths,
        }
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.scheme().alphabet
    }

    pub(crate) fn into_form(self) -> Form {
        match self {
            Self::Grammar(grammar) => Form::Leaves(Frontier::new(grammar.into())),
            Self::Paths(paths, _) => Form::Paths(paths),
        }
    }

    /// An automaton for a grammar, unless that would be very large or does not `fit`.
    pub(crate) fn automaton(&self, fit: Fit, budget: &Budget) -> Result<Option<Graph>, Stop> {
        let Self::Grammar(grammar) = self else { return Ok(None) };
        let graph = budget.once(Steps::of_automaton(grammar.size()), || grammar.automaton(fit, budget))?.flatten();
        graph.map(|graph| graph.reduced(self.alphabet().len(), budget)).transpose()
    }

    /// The automaton of a grammar that is regular by its form, however large.
    pub(super) fn regular(&self, budget: &Budget) -> Result<Option<Graph>, Stop> {
        let Self::Grammar(grammar) = self else { return Ok(None) };
        grammar.automaton(Fit::Exact, budget)
    }

    /// A language of the same form and with the same runs.
    fn like(&self, scheme: Scheme) -> Self {
        match self {
            Self::Grammar(_) => Self::Grammar(Grammar::new(scheme)),
            Self::Paths(_, cuts) => Self::Paths(WordScheme::new(scheme), *cuts),
        }
    }

    /// Renames the letters, and erases those that have no image.
    pub(crate) fn relabeled(
        &self,
        alphabet: &Alphabet,
        images: &[Option<Letter>],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Ok(self.like(self.scheme().relabeled(alphabet, |letter| images[letter]).simplified(budget)?))
    }

    /// A scheme of the outputs of a transducer.
    pub(crate) fn image(&self, transducer: &WordTransducer, budget: &Budget) -> Result<Productive, Stop> {
        match self {
            Self::Grammar(grammar) => Productive::of(&*transducer.image_of_grammar(grammar, budget)?, budget),
            Self::Paths(paths, _) => Productive::through(paths, &transducer.machine(), budget),
        }
    }

    /// The outputs of a transducer.
    pub(crate) fn transduced(&self, transducer: &WordTransducer, budget: &Budget) -> Result<Self, Stop> {
        match self {
            Self::Grammar(grammar) => transducer.image_of_grammar(grammar, budget).map(Self::Grammar),
            Self::Paths(..) => Ok(Self::Paths(WordScheme::new(self.image(transducer, budget)?.into()), Cuts::Nothing)),
        }
    }

    pub(crate) fn restricted(&self, nfa: &Nfa, budget: &Budget) -> Result<Self, Stop> {
        self.transduced(&WordTransducer::restricting(nfa, self.alphabet()), budget)
    }

    /// The machine of an automaton. It stops reading where it would accept a run that is cut there, however that is
    /// finished: the rest of the scheme then needs no types at all.
    fn acceptor(&self, nfa: &Nfa, cuts: Cuts) -> Machine {
        let takes_all = |state: State| {
            nfa.edges[state].iter().filter(|edge| edge.1 == state).map(|edge| edge.0).unique().count()
                == self.alphabet().len()
        };
        let done = |state: State| {
            state != State(0)
                && nfa.accepting[state]
                && (cuts == Cuts::AreWords || cuts == Cuts::Finish && takes_all(state))
        };
        let done: Vec<bool> = nfa.states().map(done).collect();
        WordTransducer::restricting(nfa, self.alphabet()).machine_until(|state| done[state])
    }

    pub(crate) fn meets(&self, nfa: &Nfa, budget: &Budget) -> Result<bool, Stop> {
        match self {
            Self::Grammar(grammar) => WordTransducer::restricting(nfa, self.alphabet()).reads_some(grammar, budget),
            Self::Paths(paths, cuts) => {
                let by_model = || meets(paths, &self.acceptor(nfa, *cuts), budget);
                in_turns(paths, nfa, |relations| Ok(relations.accepts()), by_model, budget)
            }
        }
    }

    pub(crate) fn has_subword(&self, word: &[Letter], budget: &Budget) -> Result<bool, Stop> {
        // Only the letters of the word matter.
        let whole = self.alphabet();
        let alphabet = Alphabet::sorted(word.iter().map(|&letter| whole.name(letter)));
        let images: Vec<Option<Letter>> = whole.names().map(|name| alphabet.find(name)).collect();
        // Erasing the others keeps the subwords over them, and often simplifies the scheme a lot.
        let language = self.relabeled(&alphabet, &images, budget)?;
        let word: Word = word.iter().filter_map(|&letter| images[letter]).collect();
        language.meets(&Dfa::containing(alphabet.len(), &word, budget)?.to_nfa(), budget)
    }

    /// A word that the automaton accepts. For a grammar it is a shortest one.
    pub(crate) fn find(&self, nfa: &Nfa, budget: &Budget) -> Result<Option<Word>, Stop> {
        match self {
            Self::Grammar(grammar) => {
                let product = WordTransducer::restricting(nfa, self.alphabet()).image_of_grammar(grammar, budget)?;
                shortest_word(&BinaryGrammar::new(&product), budget)
            }
            Self::Paths(paths, cuts) => {
                let machine = self.acceptor(nfa, if *cuts == Cuts::AreWords { *cuts } else { Cuts::Nothing });
                let by_model = || {
                    let mut model = saturate(paths, &machine, &mut Plain::until_accepted(), budget)?;
                    model.accepted().map(|state| model.witness(state, budget)).transpose()
                };
                in_turns(paths, nfa, |relations| relations.word(), by_model, budget)
            }
        }
    }

    /// A word that has this one as a subword.
    pub(crate) fn find_above(&self, word: &[Letter], budget: &Budget) -> Result<Option<Word>, Stop> {
        self.find(&Dfa::containing(self.alphabet().len(), word, budget)?.to_nfa(), budget)
    }
}

/// A frontier scheme with the same words, if lowering is quick and templates then take a further order from its recursion.
fn templated(paths: &WordScheme, budget: &Budget) -> Result<Option<Frontier>, Stop> {
    if paths.recursive_order() <= 2 {
        return Ok(None);
    }
    let leaves = budget.once(Steps::of_templates(paths.size()), || frontier_of(paths, budget)?.simplified(budget))?;
    Ok(leaves.map(|leaves| leaves.templated(budget)).transpose()?.flatten())
}

/// Answers a question about a product by a finite model. For a large automaton and a scheme of order 2, that takes turns with
/// [`Relations`], which are far quicker unless the arguments have very many.
fn in_turns<T>(
    paths: &WordScheme,
    nfa: &Nfa,
    by_relations: impl Fn(&Relations<'_>) -> Result<T, Stop>,
    by_model: impl Fn() -> Result<T, Stop>,
    budget: &Budget,
) -> Result<T, Stop> {
    if nfa.edges.len() < MANY_STATES || paths.order() != 2 {
        return by_model();
    }
    let mut leaves = None;
    Progress::settle(paths.size() + nfa.edges.len(), |steps| {
        let relate = || {
            let leaves = match &mut leaves {
                Some(leaves) => leaves,
                none => none.insert(frontier_of(paths, budget)?.simplified(budget)?),
            };
            by_relations(&budget.pass("relations", leaves.size(), || Relations::of(leaves, nfa, budget))?)
        };
        if let Some(answer) = budget.once(steps.share(Share::RELATIONS), relate)? {
            return Ok(Progress::Answer(answer));
        }
        Ok(match budget.attempt(steps.share(Share::BESIDE_RELATIONS), &by_model)? {
            Attempt::Done(answer) => Progress::Answer(answer),
            Attempt::Later => Progress::Later,
            Attempt::Never(limit) => Progress::Never(limit),
        })
    })
}
