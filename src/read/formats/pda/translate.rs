//! From a collapsible pushdown automaton to a word scheme of the same order (Hague, Murawski, Ong and Serre, LICS 2008).
//!
//! Take an automaton of order 1 with the moves `p, a, Z -> p, A Z` and `p, b, A -> q, ε`. If `k` is how the run goes on
//! in `q` after a pop, those give `pZ k -> a (pA (qZ k))` and `pA k -> b k`.
//!
//! A nonterminal is a state with a top symbol. Its parameters stand for the rest of the stack by what can be done with
//! it: for each order k and each state, how the run goes on after `pop k` in that state, and the same for `collapse`.
//! What follows `pop k` still takes the parameters of the higher orders, since copies of a stack differ in those.
//!
//! From order 2 on, a pop may find nothing below, and its move then does not apply. Only the parameter knows that. So the
//! letter of such a move is written by what follows the pop, and a prefix never has the letter of a move that fails.

use super::super::Content;
use super::super::parsed::Parsed;
use super::lines::{MAX_ARGUMENTS, MAX_PARAMETERS, alphabet, check_arguments, too_large};
use super::{Automaton, Move, Operation, Pushed};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map};
use crate::languages::regular::Alphabet;
use crate::languages::scheme::{Args, Body, Head, Rule, RuleId, Runs, TermId};

/// A symbol and the order of its link. An empty stack of order 1 has no symbol.
type Top<'t> = (Option<&'t str>, usize);

/// Where a run goes on: the letter that it still has to write, if any, and a state.
type Target<'t> = (Option<&'t str>, &'t str);

#[derive(Clone)]
struct Stack<'t> {
    top: Top<'t>,
    /// Entry 0 is what follows a collapse, and entry k what follows `pop k`, for each state that those can lead to.
    below: Vec<Args>,
}

struct Translation<'t> {
    automaton: &'t Automaton<'t>,
    alphabet: Alphabet,
    moves: Map<&'t str, Vec<&'t Move<'t>>>,
    /// For each order from 1 on, the states that a pop or a collapse of that order can lead to. Entry 0 is empty.
    returns: Vec<Interner<Target<'t>>>,
    nonterminals: Interner<(Target<'t>, Top<'t>)>,
    arguments: usize,
}

impl Move<'_> {
    /// Where it leads if it pops at this order.
    fn target(&self, order: usize) -> Target<'_> {
        (self.step.letter.as_ref().filter(|_| order > 1).map(|letter| &*letter.text), &self.step.to.text)
    }
}

impl<'t> Automaton<'t> {
    pub(super) fn translate(&'t self, budget: &Budget) -> Result<Parsed, Fault> {
        let mut this = Translation::new(self);
        if 2 * this.returns.iter().map(Interner::len).sum::<usize>() > MAX_PARAMETERS {
            return Err(too_large(format!(
                "pops may lead to at most {} states, counted for each order",
                MAX_PARAMETERS / 2
            )));
        }
        let (state, symbols) = &self.start;
        let mut rules = vec![Rule::build("Start", 0, |body, _| {
            let nothing = body.nothing();
            let empty = Stack {
                top: (None, 0),
                below: this.returns.iter().map(|states| Args::from_elem(nothing, states.len())).collect(),
            };
            let stack = this.pushed(body, empty, symbols);
            this.call(body, (None, &state.text), &stack, usize::MAX)
        })];
        while let Some(&(target, top)) = this.nonterminals.get_index(rules.len() - 1) {
            check_arguments(this.arguments, budget)?;
            rules.push(this.rule(target, top));
        }
        check_arguments(this.arguments, budget)?;
        let place =
            |rule: &Rule| this.moves.get(&*rule.name).map_or_else(Span::default, |moves| moves[0].step.from.place);
        let places = rules.iter().map(place).collect();
        let runs = Runs::of_words(&this.alphabet, rules);
        Ok(Parsed { places, tries_moves: runs.scheme().order() > 1, ..Parsed::new(Content::Runs(runs)) })
    }
}

impl<'t> Translation<'t> {
    fn new(automaton: &'t Automaton<'t>) -> Self {
        let links: Interner<usize> = automaton.pushed().map(|symbol| symbol.1).filter(|&link| link > 0).collect();
        let mut returns: Vec<Interner<Target<'_>>> =
            vec![Interner::default(); 1 + links.iter().copied().fold(1, usize::max)];
        let mut moves: Map<&str, Vec<&Move<'_>>> = Map::default();
        for transition in &automaton.moves {
            moves.entry(&transition.step.from.text).or_default().push(transition);
            let orders = match &transition.operation {
                Operation::Replace(symbols) if symbols.is_empty() && transition.top.is_some() => vec![1],
                Operation::Replace(_) => Vec::new(),
                &(Operation::Push(order) | Operation::Pop(order)) => {
                    returns.resize(returns.len().max(order + 1), Interner::default());
                    matches!(transition.operation, Operation::Pop(_)).then_some(order).into_iter().collect()
                }
                Operation::Collapse => links.iter().copied().collect(),
            };
            orders.into_iter().for_each(|order| _ = returns[order].insert(transition.target(order)));
        }
        Self {
            automaton,
            alphabet: alphabet(automaton.moves.iter().map(|transition| &transition.step)),
            moves,
            returns,
            nonterminals: Interner::default(),
            arguments: 0,
        }
    }

    /// The run from a state on a stack, still waiting for what lies below it at the orders above `order`.
    fn call(&mut self, body: &mut Body, target: Target<'t>, stack: &Stack<'t>, order: usize) -> TermId {
        let args: Args = stack.below.iter().take(order.saturating_add(1)).flatten().copied().collect();
        self.arguments += 1 + args.len();
        body.add(Head::Call(RuleId::new(1 + self.nonterminals.insert_full((target, stack.top)).0)), args)
    }

    /// The stack from which a pop of this order leads back to the given one.
    fn above(&mut self, body: &mut Body, stack: &Stack<'t>, order: usize) -> Stack<'t> {
        let mut above = stack.clone();
        // Past the limit the scheme is refused, so what is written no longer matters.
        if self.arguments <= MAX_ARGUMENTS {
            above.below[order] =
                self.returns[order].clone().into_iter().map(|target| self.call(body, target, stack, order)).collect();
        }
        above
    }

    fn pushed(&mut self, body: &mut Body, stack: Stack<'t>, symbols: &'t [Pushed]) -> Stack<'t> {
        symbols.iter().rev().fold(stack, |stack, (symbol, link)| {
            let mut stack = self.above(body, &stack, 1);
            (stack.top, stack.below[0]) =
                ((Some(symbol.as_str()), *link), if *link == 0 { Args::new() } else { stack.below[*link].clone() });
            stack
        })
    }

    fn written(&self, body: &mut Body, letter: Option<&str>, rest: TermId) -> TermId {
        letter
            .and_then(|letter| self.alphabet.find(letter))
            .map_or(rest, |letter| body.add(Head::Letter(letter), [rest]))
    }

    /// The run that starts with a move.
    fn with_move(&mut self, body: &mut Body, transition: &'t Move<'t>, stack: &Stack<'t>) -> TermId {
        let next = match &transition.operation {
            Operation::Replace(symbols) => match (symbols.split_last(), &transition.top) {
                (None, Some(_)) => return self.popped(body, transition, stack, 1, 1),
                (Some((last, rest)), Some(_)) => {
                    self.pushed(body, Stack { top: (Some(&last.0), stack.top.1), ..stack.clone() }, rest)
                }
                (_, None) => self.pushed(body, stack.clone(), symbols),
            },
            &Operation::Push(order) => self.above(body, stack, order),
            Operation::Pop(1) if stack.top.0.is_none() => return body.nothing(),
            &Operation::Pop(order) => return self.popped(body, transition, stack, order, order),
            Operation::Collapse => return self.popped(body, transition, stack, 0, stack.top.1),
        };
        let rest = self.call(body, (None, &transition.step.to.text), &next, usize::MAX);
        self.written(body, transition.step.letter.as_ref().map(|letter| &*letter.text), rest)
    }

    /// The same for a move that goes on at an entry of what lies below, which is of this order.
    fn popped(
        &mut self,
        body: &mut Body,
        transition: &'t Move<'t>,
        stack: &Stack<'t>,
        entry: usize,
        order: usize,
    ) -> TermId {
        let Some(at) = self.returns[order].get_index_of(&transition.target(order)) else { return body.nothing() };
        let higher: Args = stack.below[order + 1..].iter().flatten().copied().collect();
        let rest = body.apply(stack.below[entry][at], &higher);
        self.written(body, transition.step.letter.as_ref().filter(|_| order == 1).map(|letter| &*letter.text), rest)
    }

    fn rule(&mut self, (letter, state): Target<'t>, top: Top<'t>) -> Rule {
        let sizes: Vec<usize> =
            std::iter::once(top.1).chain(1..self.returns.len()).map(|order| self.returns[order].len()).collect();
        Rule::build(state, sizes.iter().sum(), |body, params| {
            let mut params = params.into_iter();
            let stack = Stack { top, below: sizes.iter().map(|&size| params.by_ref().take(size).collect()).collect() };
            if letter.is_some() {
                let rest = self.call(body, (None, state), &stack, usize::MAX);
                return self.written(body, letter, rest);
            }
            let accepts = self.automaton.acceptance.accepts(state, top.0.is_none());
            let mut alternatives: Args = accepts.then(|| body.leaf(Head::Join)).into_iter().collect();
            for transition in self.moves.get(state).cloned().unwrap_or_default() {
                self.arguments += 1;
                if transition.top.as_ref().is_none_or(|wanted| top.0 == Some(&wanted.text)) {
                    alternatives.push(self.with_move(body, transition, &stack));
                }
            }
            body.add(Head::Choice, alternatives)
        })
    }
}
