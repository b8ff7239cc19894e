//! The ways to read a scheme's trees as words.
//!
//! A *word scheme* has unary letters and the silent leaf only. A *frontier scheme* has letters at the leaves and silent
//! inner nodes, which concatenate; one without parameters is a context-free grammar.

use super::{Args, Head, Rule, RuleId, Scheme};
use crate::Error;
use crate::regular::{Alphabet, Letter};
use crate::support::Map;

/// What to make of a terminal with two or more children.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Branching {
    /// Refuse the scheme.
    #[default]
    Refuse,
    /// It is a letter followed by any one child. The other children need not finish.
    Paths,
    /// The word of a finished tree is its leaves, from left to right.
    Frontier,
}

/// How to read the trees of a scheme as words. By default each tree must be a path, ended silently by `e` or `end`.
///
/// ```
/// use higman::{Branching, Budget, Engine, Language, Reading};
///
/// let scheme = "S -> F c.  F x -> x | F (node a (node x b)).".parse()?;
/// let leaves = Language::new(&scheme, &Reading::default().with_branching(Branching::Frontier))?;
/// assert_eq!(leaves.closure(Engine::Auto, &Budget::default()).set.to_string(), "a* c? b*");
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reading {
    pub(crate) branching: Branching,
    pub(crate) prefixes: bool,
    ends: Vec<String>,
}

impl Default for Reading {
    fn default() -> Self {
        Self { branching: Branching::Refuse, prefixes: false, ends: vec!["e".to_owned(), "end".to_owned()] }
    }
}

impl Reading {
    /// Says what to make of terminals with two or more children.
    #[must_use]
    pub fn with_branching(mut self, branching: Branching) -> Self {
        self.branching = branching;
        self
    }

    /// Adds every finite prefix of every run, finished or not. This does not combine with [`Branching::Frontier`].
    #[must_use]
    pub fn with_prefixes(mut self, prefixes: bool) -> Self {
        self.prefixes = prefixes;
        self
    }

    /// Names the leaves that end a word silently, in place of `e` and `end`.
    #[must_use]
    pub fn with_ends(mut self, ends: &[impl AsRef<str>]) -> Self {
        self.ends = ends.iter().map(|name| name.as_ref().to_owned()).collect();
        self
    }
}

impl Scheme {
    /// The frontier scheme under [`Branching::Frontier`], and otherwise the word scheme, without prefixes.
    pub(crate) fn read(&self, reading: &Reading) -> Result<Self, Error> {
        let frontier = reading.branching == Branching::Frontier;
        if frontier && reading.prefixes {
            return Err(Error::Invalid("--prefixes does not combine with --frontier".to_owned()));
        }
        let is_end = |letter: Letter| reading.ends.iter().any(|end| end == self.alphabet.name(letter));
        let silent = |letter: Letter, rank: usize| if rank == 0 { is_end(letter) } else { frontier };
        let (mut heard, mut seen) = (vec![false; self.alphabet.len()], vec![false; self.alphabet.len()]);
        for term in self.terms().filter(|term| term.is_symbol()) {
            if term.args.len() > 1 && reading.branching == Branching::Refuse {
                let name = if let Head::Letter(letter) = term.head { self.alphabet.name(letter) } else { "node" };
                return Err(Error::Invalid(format!(
                    "the terminal `{name}` has {} children, so this scheme generates trees and not words\n\
                     help: read its branches with --paths or its leaves with --frontier; \
                     if `{name}` means choice, say --choice {name}",
                    term.args.len()
                )));
            }
            if let Head::Letter(letter) = term.head {
                seen[letter] = true;
                heard[letter] |= !silent(letter, term.args.len());
            }
        }
        let kept = self.alphabet.letters().filter(|&letter| heard[letter] || !(seen[letter] || is_end(letter)));
        let alphabet = Alphabet::sorted(kept.map(|letter| self.alphabet.name(letter)));
        let images: Vec<Option<Letter>> = self.alphabet.names().map(|name| alphabet.find(name)).collect();
        let mut scheme = Self::new(&alphabet, Vec::new());
        scheme.counted = self.counted.as_ref().map(|all| all.iter().filter_map(|&letter| images[letter]).collect());
        let words = self.map_terms(|body, head, args| {
            let head = match head {
                Head::Letter(letter) if silent(letter, args.len()) => Head::Join,
                Head::Letter(letter) => images[letter].map_or(Head::Join, Head::Letter),
                Head::Join => head,
                _ => return body.add(head, args),
            };
            if frontier {
                return body.add(head, args);
            }
            let next = if args.is_empty() { body.leaf(Head::Join) } else { body.add(Head::Choice, args) };
            body.add(head, [next])
        });
        scheme.rules = words.rules;
        Ok(scheme)
    }

    /// For a word scheme: lets a run stop at the start and after each letter.
    pub(crate) fn with_prefixes(&self) -> Self {
        let mut scheme = self.map_terms(|body, head, args| match head {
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
        scheme.counted.clone_from(&self.counted);
        scheme
    }

    /// For a frontier scheme: the word scheme of the same language, one order higher.
    ///
    /// Every tree becomes a function that puts its frontier before a continuation.
    pub(crate) fn frontier_to_words(&self) -> Self {
        let mut helpers: Vec<Rule> = Vec::new();
        let mut numbers: Map<(Head, usize), RuleId> = Map::default();
        let mut function = |head: Head, rank: usize| {
            *numbers.entry((head, rank)).or_insert_with(|| {
                helpers.push(Rule::build("Then", rank + 1, |body, params| match head {
                    Head::Join => {
                        params[..rank].iter().rev().fold(params[rank], |rest, &part| body.apply(part, &[rest]))
                    }
                    Head::Choice => {
                        let parts: Args =
                            params[..rank].iter().map(|&part| body.apply(part, &params[rank..])).collect();
                        body.add(head, parts)
                    }
                    _ => body.add(head, params),
                }));
                RuleId::new(self.rules.len() + helpers.len() - 1)
            })
        };
        let mut rules = Vec::new();
        for rule in &self.rules {
            rules.push(Rule::build(rule.name.clone(), rule.arity + 1, |body, params| {
                let mut functions = Vec::new();
                for term in &rule.terms {
                    let head = match term.head {
                        Head::Param(_) | Head::Call(_) => term.head,
                        _ if term.is_nothing() => term.head,
                        head => Head::Call(function(head, term.args.len())),
                    };
                    let image = body.add(head, term.args.iter().map(|&arg| functions[arg]));
                    functions.push(image);
                }
                // The top two levels, which are all of a grammar's rule, are applied directly.
                let root = rule.root();
                let is = |head: Head, id: super::TermId| {
                    if rule.terms[id].head == head { rule.terms[id].args.clone() } else { Args::from_slice(&[id]) }
                };
                let mut alternatives = Args::new();
                for alternative in is(Head::Choice, root) {
                    alternatives.push(is(Head::Join, alternative).into_iter().rev().fold(
                        params[rule.arity],
                        |rest, part| match rule.terms[part].head {
                            head @ Head::Letter(_) => body.add(head, [rest]),
                            _ => body.apply(functions[part], &[rest]),
                        },
                    ));
                }
                body.add(Head::Choice, alternatives)
            }));
        }
        rules.append(&mut helpers);
        let mut scheme = Self::new(&self.alphabet, rules);
        scheme.start_with(|body, old| {
            let end = body.leaf(Head::Join);
            body.add(Head::Call(old), [end])
        });
        scheme.trimmed()
    }
}
