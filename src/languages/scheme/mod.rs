//! Recursion schemes: terms, sorts, construction, simplification, printing and enumeration.
//!
//! A [`Scheme`] is well sorted and η-long by construction. Each nonterminal has one rule, whose body has the ground
//! sort; several rules in a text become one choice. Sorts are not stored: [`Sorting`] infers them where a pass needs
//! them, which also checks the output of the pass before.

mod automaton;
mod binary;
mod builder;
mod draft;
mod elaborate;
mod enumerate;
pub(crate) mod exits;
mod flow;
mod forms;
mod fuse;
mod infer;
mod inline;
mod normalize;
mod numerals;
mod paths;
mod print;
mod reading;
mod resolve;
mod runs;
mod sample;
mod simplify;
mod sort;
mod template;
mod term;
mod twins;
mod unpack;
mod unused;

use std::sync::Arc;

pub(crate) use automaton::Fit;
pub(crate) use binary::{BinaryGrammar, Part, PartId};
pub use builder::{SchemeBuilder, Subterm};
pub(crate) use draft::{Clause, Declaration, Draft, Expr, ExprId, Name};
pub use enumerate::{Enumeration, Tree};
pub(crate) use flow::Flow;
pub(crate) use forms::{Form, Frontier, Grammar, WordScheme};
pub use reading::{Branching, Reading};
pub(crate) use runs::Runs;
pub(crate) use sample::Sampler;
pub(crate) use sort::{SortId, Sorting};
pub(crate) use term::{Args, Body, Head, Rule, RuleId, Term, TermId};
pub(crate) use twins::twins;

use crate::base::support::{Components, Interner};
use crate::languages::caveats::{Caveats, SharedCaveats};
use crate::languages::regular::{Alphabet, Letter};

/// A nondeterministic higher-order recursion scheme. It generates a set of finite trees.
///
/// Parse one from the `.hrs` format, read one with [`Source`](crate::Source), or assemble one with
/// [`SchemeBuilder`]. It prints as `.hrs` text that reads back.
///
/// ```
/// let scheme: higman::Scheme = "S -> F b e.  F g x -> g x | F (B g) x.  B g x -> b (g x).".parse()?;
/// assert_eq!(scheme.order(), 2);
/// assert_eq!(scheme.letters(), ["b", "e"]);
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scheme {
    pub(crate) alphabet: Alphabet,
    /// The first rule is the start, and has no parameter.
    pub(crate) rules: Vec<Rule>,
    /// The letters that an InfSat file counts, all as one.
    pub(crate) counted: Option<Vec<Letter>>,
    /// The terminals of the text that mean choice, with their ranks.
    pub(crate) choices: Vec<(String, usize)>,
    /// Only a scheme that a user gets has these. The passes within the solver drop them.
    pub(crate) caveats: SharedCaveats,
}

/// A nonterminal and its sort, as [`Scheme::nonterminals`] lists them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nonterminal {
    /// Its name.
    pub name: String,
    /// Its sort, such as `(o -> o) -> o`. A very long one is cut short with `…`.
    pub sort: String,
    /// The order of its sort.
    pub order: usize,
}

impl Scheme {
    pub(crate) const START: RuleId = RuleId(0);

    pub(crate) fn new(alphabet: &Alphabet, rules: Vec<Rule>) -> Self {
        Self {
            alphabet: alphabet.clone(),
            rules,
            counted: None,
            choices: Vec::new(),
            caveats: SharedCaveats::default(),
        }
    }

    /// The same scheme, as one that was made from an input with these caveats.
    pub(crate) fn resting_on(self, caveats: &SharedCaveats) -> Self {
        Self { caveats: caveats.clone(), ..self }
    }

    /// Where it may differ from the input that it was made from.
    pub fn caveats(&self) -> &Caveats {
        &self.caveats
    }

    /// The scheme without a tree.
    pub(crate) fn empty(alphabet: &Alphabet) -> Self {
        let mut body = Body::default();
        let nothing = body.nothing();
        Self::new(alphabet, vec![body.finish(Arc::from("S"), 0, nothing)])
    }

    /// The names of the terminals, other than those that mean choice.
    pub fn letters(&self) -> Vec<&str> {
        self.alphabet.names().collect()
    }

    /// The [`letters`](Self::letters) that stand for a class of characters.
    pub fn classes(&self) -> Vec<&str> {
        self.alphabet.class_names()
    }

    /// The terminals that an InfSat file marks as counted. Other inputs have no such list.
    pub fn counted(&self) -> Option<Vec<&str>> {
        self.counted.as_ref().map(|letters| letters.iter().map(|&letter| self.alphabet.name(letter)).collect())
    }

    /// The greatest order of a nonterminal.
    pub fn order(&self) -> usize {
        let sorting = Sorting::of(self);
        self.rule_ids().map(|rule| sorting.order(sorting.of_rule(rule))).max().unwrap_or(0)
    }

    /// The nonterminals, the start first. Anonymous functions and letters passed as arguments have one each.
    pub fn nonterminals(&self) -> Vec<Nonterminal> {
        let sorting = Sorting::of(self);
        let describe = |rule: RuleId| {
            let sort = sorting.of_rule(rule);
            Nonterminal {
                name: self.rules[rule].name.to_string(),
                sort: sorting.show(sort),
                order: sorting.order(sort),
            }
        };
        self.rule_ids().map(describe).collect()
    }

    /// Whether no argument holds a parameter of lower order than its own.
    pub fn is_safe(&self) -> bool {
        let sorting = Sorting::of(self);
        self.rule_ids().all(|id| {
            let terms = &self.rules[id].terms;
            let sorts = sorting.of_terms(self, id);
            let params: Vec<SortId> = sorting.params(sorting.of_rule(id)).collect();
            let mut lowest: Vec<usize> = Vec::new();
            terms.iter().zip(&sorts).all(|(term, &sort)| {
                let of_head =
                    if let Head::Param(index) = term.head { sorting.order(params[index as usize]) } else { usize::MAX };
                lowest.push(term.args.iter().fold(of_head, |least, &arg| least.min(lowest[arg])));
                lowest[lowest.len() - 1] >= sorting.order(sort)
            })
        })
    }

    pub(crate) fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.rules.iter().flat_map(|rule| &rule.terms)
    }

    /// The letters and silent nodes that occur, each with its rank.
    pub(crate) fn symbols(&self) -> Interner<(Head, usize)> {
        self.terms().filter(|term| term.is_symbol()).map(|term| (term.head, term.args.len())).collect()
    }

    pub(crate) fn size(&self) -> usize {
        self.rules.iter().map(|rule| rule.terms.len()).sum()
    }

    /// Whether the start is plainly without a tree, as that of an empty scheme is after trimming.
    pub(crate) fn is_nothing(&self) -> bool {
        self.rules[Self::START].terms.last().is_some_and(Term::is_nothing)
    }

    /// Whether no rule has a parameter.
    pub(crate) fn is_grammar(&self) -> bool {
        self.rules.iter().all(|rule| rule.arity == 0)
    }

    /// Whether every tree is a single path.
    pub(crate) fn is_unary(&self) -> bool {
        self.terms().all(|term| !term.is_symbol() || term.args.len() < 2)
    }

    /// The components of the graph in which a rule points to the nonterminals that it names.
    pub(crate) fn components(&self) -> Components {
        Components::new(self.rules.len(), |rule| self.rules[rule].callees().map(RuleId::index))
    }

    /// Whether some rule leads back to itself.
    pub(crate) fn is_recursive(&self) -> bool {
        self.components().cyclic.contains(&true)
    }

    /// The greatest order of a rule that leads back to itself.
    pub(crate) fn recursive_order(&self) -> usize {
        let sorting = Sorting::of(self);
        let is_recursive = self.components().cyclic;
        let recursive = self.rule_ids().filter(|&rule| is_recursive[rule]);
        recursive.map(|rule| sorting.order(sorting.of_rule(rule))).max().unwrap_or(0)
    }

    /// Rebuilds every term, children first. `build` gets the old head and the new arguments.
    pub(crate) fn map_terms(&self, mut build: impl FnMut(&mut Body, Head, Args) -> TermId) -> Self {
        Self::new(&self.alphabet, self.rules.iter().map(|rule| rule.map_terms(rule.arity, &mut build)).collect())
    }

    /// Puts a new start rule in front. `build` is told where the old one has gone.
    pub(crate) fn start_with(&mut self, build: impl FnOnce(&mut Body, RuleId) -> TermId) {
        let moved = RuleId::new(self.rules.len());
        for term in self.rules.iter_mut().flat_map(|rule| &mut rule.terms) {
            if term.head == Head::Call(Self::START) {
                term.head = Head::Call(moved);
            }
        }
        let start = Rule::build(self.rules[Self::START].name.clone(), 0, |body, _| build(body, moved));
        let old = std::mem::replace(&mut self.rules[Self::START], start);
        self.rules.push(old);
    }

    /// Lets a rule without parameters change places with the start.
    pub(crate) fn start_at(&mut self, start: RuleId) {
        self.rules.swap(Self::START.index(), start.index());
        for term in self.rules.iter_mut().flat_map(|rule| &mut rule.terms) {
            term.head = match term.head {
                Head::Call(Self::START) => Head::Call(start),
                Head::Call(callee) if callee == start => Head::Call(Self::START),
                head => head,
            };
        }
    }

    /// The scheme that starts with any one of its first `count` rules.
    pub(crate) fn starting_anywhere_below(mut self, count: usize) -> Self {
        if count > 1 {
            self.start_with(|body, first| {
                let starts = std::iter::once(first).chain((1..count).map(RuleId::new));
                let starts: Args = starts.map(|start| body.leaf(Head::Call(start))).collect();
                body.add(Head::Choice, starts)
            });
        }
        self
    }

    /// Renames the letters into `alphabet`. A letter without an image becomes a silent node.
    pub(crate) fn relabeled(&self, alphabet: &Alphabet, image: impl Fn(Letter) -> Option<Letter>) -> Self {
        let renamed = self.map_terms(|body, head, args| match head {
            Head::Letter(letter) => body.add(image(letter).map_or(Head::Join, Head::Letter), args),
            _ => body.add(head, args),
        });
        Self::new(alphabet, renamed.rules)
    }

    /// The same trees over a finer alphabet.
    pub(crate) fn over(&self, alphabet: &Alphabet) -> Self {
        let parts = self.alphabet.refinement(alphabet);
        let refined = self.map_terms(|body, head, args| match head {
            Head::Letter(letter) => {
                let nodes: Args =
                    parts[letter].iter().map(|&part| body.add(Head::Letter(part), args.clone())).collect();
                body.add(Head::Choice, nodes)
            }
            _ => body.add(head, args),
        });
        Self::new(alphabet, refined.rules)
    }

    /// The same letters, all at the leaves, under binary silent nodes.
    pub(crate) fn binarized(&self) -> Self {
        self.map_terms(|body, head, mut args| {
            match head {
                Head::Letter(_) => args.insert(0, body.leaf(head)),
                Head::Join if !args.is_empty() => {}
                _ => return body.verbatim(head, args),
            }
            let pair = |right, left| body.verbatim(Head::Join, Args::from_slice(&[left, right]));
            args.into_iter().rev().reduce(pair).expect("there is a child")
        })
    }

    /// The letters that have a child somewhere. They are what a diagonal question asks about by default.
    pub fn inner_letters(&self) -> Vec<&str> {
        let mut inner = vec![false; self.alphabet.len()];
        for (head, rank) in self.symbols() {
            if let Head::Letter(letter) = head {
                inner[letter] |= rank > 0;
            }
        }
        self.alphabet.names().zip(inner).filter_map(|(name, inner)| inner.then_some(name)).collect()
    }
}
