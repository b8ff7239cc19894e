//! From an ordered automaton with n stacks to a word scheme of order n at most.
//!
//! A stack is known by how the run goes on once all stacks before it are empty. That depends on the state, and on the stacks after
//! it. So the last stack is a word for each state, and each other stack is, for each state, a function of all later ones.
//!
//! A nonterminal is a state with the top of the first stack that is not empty. Its parameters are the rest of that stack, and the
//! later stacks. With one state and two stacks, `p, a, A, ε -> p, A A, B` gives `pA x y -> a (pA (pA x) (pB y))`. An empty
//! first stack is `Empty y -> y`, which hands the run on to the second.
//!
//! A nonterminal knows all that a move may look at. So only the letters of moves that apply are written, even in a prefix.

use super::{Automaton, Move, Pushes};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map};
use crate::languages::regular::Alphabet;
use crate::languages::scheme::{Args, Body, Head, Rule, RuleId, Runs, TermId};
use crate::read::formats::parsed::{Content, Parsed};
use crate::read::formats::pda::lines::{MAX_ARGUMENTS, MAX_PARAMETERS, alphabet, check_arguments, too_large};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Nonterminal<'t> {
    state: &'t str,
    /// The stacks before this one are empty.
    stack: usize,
    /// With none, this one is empty too.
    top: Option<&'t str>,
}

/// A stack within a rule.
#[derive(Clone)]
struct Stack<'t> {
    /// The symbols that the rule knows, the top last.
    known: Vec<&'t str>,
    /// What lies below them, for each state in which that can come up. With none, it is the bottom.
    below: Option<Args>,
}

struct Translation<'t> {
    automaton: &'t Automaton<'t>,
    alphabet: Alphabet,
    moves: Map<&'t str, Vec<&'t Move<'t>>>,
    /// For each stack, the states in which it may come up.
    returns: Vec<Interner<&'t str>>,
    nonterminals: Interner<Nonterminal<'t>>,
    arguments: usize,
}

impl Move<'_> {
    /// A rule knows the top of the first stack that is not empty. It loses sight of that only by a pop after which nothing is pushed
    /// on that stack, or on an earlier one.
    fn uncovers(&self) -> Option<usize> {
        let stack = self.condition.empty;
        (self.condition.popped.is_some() && self.pushes[..=stack].iter().all(Vec::is_empty)).then_some(stack)
    }

    /// A quick test that is true more often: the move pushes nothing on the first stack.
    fn may_uncover(&self) -> Option<usize> {
        let pops_first = self.condition.empty == 0 && self.condition.popped.is_some();
        self.pushes[0].is_empty().then_some(usize::from(!pops_first))
    }
}

impl<'t> Automaton<'t> {
    /// Stored certificates repeat the scheme with all states that a quick test leaves. So that one is kept wherever it fits.
    pub(super) fn translate(&'t self, budget: &Budget) -> Result<Parsed, Fault> {
        self.translate_with(Move::may_uncover, budget).or_else(|_| self.translate_with(Move::uncovers, budget))
    }

    /// `uncovered` gives the first stack that a move may bring up. If that is empty, the later ones come up in the same state.
    fn translate_with(&'t self, uncovered: fn(&Move<'t>) -> Option<usize>, budget: &Budget) -> Result<Parsed, Fault> {
        let mut moves = Map::<_, Vec<_>>::default();
        let mut returns = vec![Interner::default(); self.stacks];
        for each in &self.moves {
            moves.entry(&*each.step.from.text).or_default().push(each);
            for states in &mut returns[uncovered(each).unwrap_or(self.stacks)..] {
                states.insert(&*each.step.to.text);
            }
        }
        if returns.iter().map(Interner::len).sum::<usize>() > MAX_PARAMETERS {
            return Err(too_large(format!("pops may lead to at most {MAX_PARAMETERS} states, counted for each stack")));
        }
        let alphabet = alphabet(self.moves.iter().map(|each| &each.step));
        let mut this =
            Translation { automaton: self, alphabet, moves, returns, nonterminals: Interner::default(), arguments: 0 };
        let empty = vec![Stack { known: Vec::new(), below: None }; self.stacks];
        let mut rules =
            vec![Rule::build("Start", 0, |body, _| this.run(body, &self.start.0.text, empty, &self.start.1))];
        while let Some(&nonterminal) = this.nonterminals.get_index(rules.len() - 1) {
            rules.push(this.rule(nonterminal));
            check_arguments(this.arguments, budget)?;
        }
        let place =
            |rule: &Rule| this.moves.get(&*rule.name).map_or_else(Span::default, |moves| moves[0].step.from.place);
        let places = rules.iter().map(place).collect();
        Ok(Parsed { places, ..Parsed::new(Content::Runs(Runs::of_words(&this.alphabet, rules))) })
    }
}

impl<'t> Translation<'t> {
    fn call(&mut self, body: &mut Body, nonterminal: Nonterminal<'t>, args: &[TermId]) -> TermId {
        self.arguments += 1 + args.len();
        body.add(Head::Call(RuleId::new(1 + self.nonterminals.insert_full(nonterminal).0)), args.iter().copied())
    }

    /// A stack as an argument: a term for each state in which it can come up.
    fn value(&mut self, body: &mut Body, stack: usize, Stack { known, below }: &Stack<'t>) -> Args {
        let mut topped = |top: Option<&'t str>, below: &[TermId]| -> Args {
            // Past the limit the scheme is refused, so what is written no longer matters.
            if self.arguments > MAX_ARGUMENTS {
                return Args::from_elem(body.nothing(), self.returns[stack].len());
            }
            let states = self.returns[stack].clone().into_iter();
            states.map(|state| self.call(body, Nonterminal { state, stack, top }, below)).collect()
        };
        let below = below.clone().unwrap_or_else(|| topped(None, &[]));
        known.iter().fold(below, |below, &symbol| topped(Some(symbol), &below))
    }

    /// The run from a state, after some pushes.
    fn run(&mut self, body: &mut Body, state: &'t str, mut stacks: Vec<Stack<'t>>, pushes: &'t Pushes<'t>) -> TermId {
        for (stack, symbols) in stacks.iter_mut().zip(pushes) {
            stack.known.extend(symbols.iter().rev().map(|symbol| &*symbol.text));
        }
        let may_hold = |stack: &Stack<'t>| !stack.known.is_empty() || stack.below.is_some();
        let first = stacks.iter().position(may_hold).unwrap_or(stacks.len() - 1);
        let head = match (stacks[first].known.pop(), &stacks[first].below) {
            (None, Some(below)) => {
                below[self.returns[first].get_index_of(state).expect("the move uncovers this stack")]
            }
            (None, None) => self.call(body, Nonterminal { state, stack: first, top: None }, &[]),
            (top, _) => {
                let rest = self.value(body, first, &stacks[first]);
                self.call(body, Nonterminal { state, stack: first, top }, &rest)
            }
        };
        let later: Args = (first + 1..stacks.len()).flat_map(|later| self.value(body, later, &stacks[later])).collect();
        self.arguments += later.len();
        body.apply(head, &later)
    }

    fn rule(&mut self, Nonterminal { state, stack, top }: Nonterminal<'t>) -> Rule {
        let automaton = self.automaton;
        let first = stack + usize::from(top.is_none());
        let sizes: Vec<usize> = self.returns.iter().map(Interner::len).collect();
        Rule::build(state, sizes[first..].iter().sum(), |body, params| {
            let mut params = params.into_iter();
            let of_params = |at: usize| Stack {
                known: Vec::new(),
                below: (at >= first).then(|| params.by_ref().take(sizes[at]).collect()),
            };
            let stacks: Vec<Stack<'t>> = (0..automaton.stacks).map(of_params).collect();
            if top.is_none() && first < automaton.stacks {
                return self.run(body, state, stacks, const { &Vec::new() });
            }
            let accepts = automaton.acceptance.accepts(state, top.is_none());
            let mut alternatives: Args = accepts.then(|| body.leaf(Head::Join)).into_iter().collect();
            for Move { step, condition, pushes, .. } in self.moves.get(state).cloned().unwrap_or_default() {
                let mut stacks = stacks.clone();
                self.arguments += sizes[first..].iter().sum::<usize>() / 8 + 1;
                match &condition.popped {
                    Some(popped) if (condition.empty, Some(&*popped.text)) == (stack, top) => {}
                    None if condition.empty <= first => stacks[stack].known.extend(top),
                    _ => continue,
                }
                let rest = self.run(body, &step.to.text, stacks, pushes);
                let letter = step.letter.as_ref().and_then(|letter| self.alphabet.find(&letter.text));
                alternatives.push(letter.map_or(rest, |letter| body.add(Head::Letter(letter), [rest])));
            }
            body.add(Head::Choice, alternatives)
        })
    }
}
