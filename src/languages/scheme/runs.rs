//! An input's runs, finished or not, as words.
//!
//! `S -> a (b S)` has no finished run. Its one run has the prefixes `ε`, `a`, `a b`, `a b a` and so on.
//!
//! [`Runs`] offers no pass that drops what cannot finish, so its prefixes are always those of the input as written. The
//! run of a grammar is its leftmost derivation.

use std::sync::Arc;

use super::paths::leaves_to_paths;
use super::{Branching, Form, Frontier, Grammar, Head, Reading, Rule, RuleId, Scheme, WordScheme};
use crate::base::error::Error;
use crate::languages::regular::{Alphabet, Letter, Nfa};

/// A word scheme, or under [`Branching::Frontier`] a frontier scheme, with every rule of the input.
#[derive(Clone, Debug)]
pub(crate) struct Runs {
    scheme: Scheme,
    branching: Branching,
}

impl Runs {
    /// The runs of a scheme under a reading.
    pub(crate) fn read(trees: &Scheme, reading: &Reading) -> Result<Self, Error> {
        let frontier = reading.branching == Branching::Frontier;
        if frontier && reading.prefixes {
            return Err(Error::Invalid("the option `prefixes` does not combine with the option `frontier`".to_owned()));
        }
        let is_end = |letter: Letter| reading.ends.iter().any(|end| end == trees.alphabet.name(letter));
        let silent = |letter: Letter, rank: usize| if rank == 0 { is_end(letter) } else { frontier };
        let mut heard = vec![false; trees.alphabet.len()];
        let mut seen = vec![false; trees.alphabet.len()];
        for term in trees.terms().filter(|term| term.is_symbol()) {
            if term.args.len() > 1 && reading.branching == Branching::Refuse {
                let name = if let Head::Letter(letter) = term.head { trees.alphabet.name(letter) } else { "node" };
                return Err(Error::Invalid(format!(
                    "the terminal `{name}` has {} children, so this scheme generates trees and not words\n\
                     help: read its branches with the option `paths` or its leaves with the option `frontier`; \
                     if `{name}` means choice, give the option `choice = {name}`",
                    term.args.len()
                )));
            }
            if let Head::Letter(letter) = term.head {
                seen[letter] = true;
                heard[letter] |= !silent(letter, term.args.len());
            }
        }
        let alphabet = trees.alphabet.subset(|letter| heard[letter] || !(seen[letter] || is_end(letter)));
        let images: Vec<Option<Letter>> = trees.alphabet.names().map(|name| alphabet.find(name)).collect();
        let mut scheme = Scheme::new(&alphabet, Vec::new());
        scheme.counted = trees.counted.as_ref().map(|all| all.iter().filter_map(|&letter| images[letter]).collect());
        // A letter before an empty choice would be dropped with it. A run gets that far, so it goes on at a rule that loops.
        let stuck = Head::Call(RuleId::new(trees.rules.len()));
        let mut is_stuck = false;
        let words = trees.map_terms(|body, head, args| {
            let head = match head {
                Head::Letter(letter) if silent(letter, args.len()) => Head::Join,
                Head::Letter(letter) => images[letter].map_or(Head::Join, Head::Letter),
                Head::Join => head,
                _ => return body.add(head, args),
            };
            if frontier {
                return body.add(head, args);
            }
            let mut next = if args.is_empty() { body.leaf(Head::Join) } else { body.add(Head::Choice, args) };
            if reading.prefixes && body.term(next).is_nothing() {
                next = body.leaf(stuck);
                is_stuck = true;
            }
            body.add(head, [next])
        });
        scheme.rules = words.rules;
        scheme.rules.extend(is_stuck.then(|| Rule::build("Stuck", 0, |body, _| body.leaf(stuck))));
        Ok(Self { scheme, branching: reading.branching })
    }

    /// Each tree as the word of all its letters, with each node before its children.
    pub(crate) fn of_all_letters(trees: &Scheme) -> Self {
        if !trees.is_unary() {
            return Self::of_grammar(&trees.alphabet, trees.binarized().rules);
        }
        let words = trees.map_terms(|body, head, mut args| {
            if matches!(head, Head::Letter(_)) && args.is_empty() {
                args.push(body.leaf(Head::Join));
            }
            body.add(head, args)
        });
        Self::of_words(&trees.alphabet, words.rules)
    }

    /// The runs of the grammar with these rules.
    pub(crate) fn of_grammar(alphabet: &Alphabet, rules: Vec<Rule>) -> Self {
        Self { scheme: Scheme::new(alphabet, rules), branching: Branching::Frontier }
    }

    /// The runs of an automaton.
    pub(crate) fn of_automaton(alphabet: &Alphabet, nfa: &Nfa) -> Self {
        Self::of_grammar(alphabet, Rule::of_automaton(&Arc::from("State"), nfa, 0))
    }

    /// The runs of the word scheme with these rules.
    pub(crate) fn of_words(alphabet: &Alphabet, rules: Vec<Rule>) -> Self {
        Self { scheme: Scheme::new(alphabet, rules), branching: Branching::Refuse }
    }

    pub(crate) fn start_at(&mut self, rule: RuleId) {
        self.scheme.start_at(rule);
    }

    /// The rules as they were written, if they are those of a context-free grammar.
    pub(crate) fn grammar(&self) -> Option<Grammar> {
        (self.branching == Branching::Frontier && self.scheme.is_grammar()).then(|| Grammar::new(self.scheme.clone()))
    }

    pub(crate) fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// The same runs over a finer alphabet.
    pub(crate) fn over(&self, alphabet: &Alphabet) -> Self {
        Self { scheme: self.scheme.over(alphabet), ..*self }
    }

    /// Erases the letters that have no image.
    pub(crate) fn relabeled(&self, alphabet: &Alphabet, image: impl Fn(Letter) -> Option<Letter>) -> Self {
        Self { scheme: self.scheme.relabeled(alphabet, image), ..*self }
    }

    /// A scheme whose paths are these runs.
    pub(crate) fn to_paths(&self) -> Scheme {
        if self.branching == Branching::Frontier { leaves_to_paths(&self.scheme) } else { self.scheme.clone() }
    }

    /// The words of the runs that finish.
    pub(crate) fn finished(&self) -> Form {
        match self.branching {
            Branching::Frontier => Form::Leaves(Frontier::new(self.scheme.clone())),
            _ => Form::Paths(WordScheme::new(self.scheme.clone())),
        }
    }

    /// Every finite prefix of every run.
    pub(crate) fn prefixes(&self) -> Form {
        let paths = self.to_paths();
        let stopping = WordScheme::new(with_stops(&paths));
        Form::Prefixes(stopping, paths.is_plainly_productive().then(|| WordScheme::new(paths)))
    }
}

/// For a word scheme: lets a run stop at the start and after each letter.
fn with_stops(paths: &Scheme) -> Scheme {
    let mut scheme = paths.map_terms(|body, head, args| match head {
        Head::Letter(_) => {
            let stop = body.leaf(Head::Join);
            let next = body.add(Head::Choice, [args[0], stop]);
            body.add(head, [next])
        }
        _ => body.add(head, args),
    });
    scheme.start_with(|body, old| {
        let stop = body.leaf(Head::Join);
        let run = body.leaf(Head::Call(old));
        body.add(Head::Choice, [run, stop])
    });

    scheme
}
