//! Terms and rules.
//!
//! A rule's body is a DAG stored children first, with the root last, so a pass over it is a loop. Letters, choices and
//! silent nodes always have all their arguments; only parameters and nonterminals are partly applied.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::base::support::{Interner, id};
use crate::languages::regular::{Letter, Nfa, State};

id! {
    /// A nonterminal.
    RuleId
}

id! {
    /// A term within one rule.
    TermId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Param(u32),
    Call(RuleId),
    /// A tree node. As in the paper, one letter may occur with several ranks.
    Letter(Letter),
    /// A tree node without a letter: the paper's •.
    Join,
    /// Any one argument. With none it has no tree, and stands for a term of any sort.
    Choice,
}

pub(crate) type Args = SmallVec<[TermId; 4]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub(crate) head: Head,
    pub(crate) args: Args,
}

impl Term {
    pub(crate) fn is_nothing(&self) -> bool {
        self.head == Head::Choice && self.args.is_empty()
    }

    pub(crate) fn letter(&self) -> Option<Letter> {
        if let Head::Letter(letter) = self.head { Some(letter) } else { None }
    }

    pub(crate) fn is_symbol(&self) -> bool {
        matches!(self.head, Head::Letter(_) | Head::Join)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) name: Arc<str>,
    pub(crate) arity: usize,
    pub(crate) terms: Vec<Term>,
}

impl Rule {
    /// The rule whose body `build` makes from the parameters.
    pub(crate) fn build(
        name: impl Into<Arc<str>>,
        arity: usize,
        build: impl FnOnce(&mut Body, Args) -> TermId,
    ) -> Self {
        let mut body = Body::default();
        let params = body.params(0..arity);
        let root = build(&mut body, params);
        body.finish(name.into(), arity, root)
    }

    /// A grammar for an automaton, with one rule for each state. They are to be numbered from `first` on.
    pub(crate) fn of_automaton(name: &Arc<str>, nfa: &Nfa, first: usize) -> Vec<Self> {
        let rule = |state: State| {
            Self::build(name.clone(), 0, |body, _| {
                let mut alternatives: Args = nfa.accepting[state].then(|| body.leaf(Head::Join)).into_iter().collect();
                for &(letter, to) in &nfa.edges[state] {
                    let parts =
                        [Head::Letter(letter), Head::Call(RuleId::new(first + to.index()))].map(|head| body.leaf(head));
                    alternatives.push(body.add(Head::Join, parts));
                }
                body.add(Head::Choice, alternatives)
            })
        };
        nfa.states().map(rule).collect()
    }

    pub(crate) fn root(&self) -> TermId {
        TermId::new(self.terms.len() - 1)
    }

    pub(crate) fn callees(&self) -> impl Iterator<Item = RuleId> {
        self.terms.iter().filter_map(|term| if let Head::Call(callee) = term.head { Some(callee) } else { None })
    }

    /// Builds an image of each term in `body`, children first, and returns that of the root.
    pub(crate) fn copy_into(&self, body: &mut Body, mut build: impl FnMut(&mut Body, Head, Args) -> TermId) -> TermId {
        let mut images: SmallVec<[TermId; 32]> = SmallVec::new();
        for term in &self.terms {
            let args = term.args.iter().map(|arg| images[arg.index()]).collect();
            images.push(build(body, term.head, args));
        }
        images[images.len() - 1]
    }

    pub(crate) fn map_terms(&self, arity: usize, build: impl FnMut(&mut Body, Head, Args) -> TermId) -> Self {
        let mut body = Body::with_capacity(self.terms.len());
        let root = self.copy_into(&mut body, build);
        body.finish(self.name.clone(), arity, root)
    }
}

/// A rule's body under construction. Equal terms are shared.
#[derive(Default)]
pub(crate) struct Body {
    terms: Interner<Term>,
}

/// A choice or silent node with at most this many arguments is spliced into a parent of its own kind.
const SPLICED: usize = 16;

impl Body {
    pub(crate) fn with_capacity(terms: usize) -> Self {
        Self { terms: Interner::with_capacity_and_hasher(terms, Default::default()) }
    }

    pub(crate) fn term(&self, id: TermId) -> &Term {
        &self.terms[id.index()]
    }

    /// The term as it is.
    pub(crate) fn verbatim(&mut self, head: Head, args: Args) -> TermId {
        TermId::new(self.terms.insert_full(Term { head, args }).0)
    }

    pub(crate) fn nothing(&mut self) -> TermId {
        self.verbatim(Head::Choice, Args::new())
    }

    pub(crate) fn leaf(&mut self, head: Head) -> TermId {
        self.verbatim(head, Args::new())
    }

    pub(crate) fn params(&mut self, indices: std::ops::Range<usize>) -> Args {
        indices.map(|index| self.leaf(Head::Param(index as u32))).collect()
    }

    /// The term, up to the laws of choice and to regrouping silent nodes. The order of letters is kept.
    pub(crate) fn add(&mut self, head: Head, args: impl IntoIterator<Item = TermId>) -> TermId {
        let mut kept = Args::new();
        for arg in args {
            let term = self.term(arg);
            match head {
                Head::Letter(_) | Head::Join if term.is_nothing() => return arg,
                Head::Choice | Head::Join if term.head == head && term.args.len() <= SPLICED => {
                    kept.extend_from_slice(&term.args);
                }
                _ => kept.push(arg),
            }
        }
        if head == Head::Choice {
            kept.sort_unstable();
            kept.dedup();
        }
        match (head, &kept[..]) {
            (Head::Choice | Head::Join, &[only]) => only,
            _ => self.verbatim(head, kept),
        }
    }

    /// A term of function sort with more arguments.
    pub(crate) fn apply(&mut self, function: TermId, more: &[TermId]) -> TermId {
        let term = self.term(function);
        if more.is_empty() || term.is_nothing() {
            return function;
        }
        let head = term.head;
        let args = term.args.iter().chain(more).copied().collect();
        self.verbatim(head, args)
    }

    /// The rule whose body is `root`, without the terms that it does not use.
    pub(crate) fn finish(&self, name: Arc<str>, arity: usize, root: TermId) -> Rule {
        const UNUSED: TermId = TermId(u32::MAX);
        let mut numbers: SmallVec<[TermId; 32]> = SmallVec::from_elem(UNUSED, root.index() + 1);
        numbers[root.index()] = root;
        let mut count = 0;
        for at in (0..=root.index()).rev() {
            if numbers[at] != UNUSED {
                count += 1;
                self.terms[at].args.iter().for_each(|&arg| numbers[arg.index()] = arg);
            }
        }
        let mut terms = Vec::with_capacity(count);
        for (at, term) in self.terms.iter().enumerate().take(root.index() + 1) {
            if numbers[at] != UNUSED {
                numbers[at] = TermId::new(terms.len());
                terms.push(Term { head: term.head, args: term.args.iter().map(|arg| numbers[arg.index()]).collect() });
            }
        }
        Rule { name, arity, terms }
    }
}
