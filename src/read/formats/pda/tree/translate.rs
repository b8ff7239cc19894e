//! From an ordered tree-pushdown automaton to a word scheme.
//!
//! A subtree is known by what can be done with it. It is a list of arguments, one for each [`Use`] that trees of its order have.
//! A lookahead takes only trees of a higher order as its own arguments, so the sorts are finite. That is the order condition.
//!
//! Take the one move `p, a, c(A(x), y) -> p, c(x, y)`. The only use of a tree of the order of `A` is to be looked into by that move.
//! So the state and the root are the rule `pc u y -> u y`. The tree `A(x)` is `Look x`, with `Look x y -> a (pc x y)`. A tree with
//! another root is the term without a word.
//!
//! A letter is written after all tests of its move, so a prefix never has the letter of a move that does not apply.

use super::{Automaton, Move, Tree};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map, deep};
use crate::languages::regular::Alphabet;
use crate::languages::scheme::{Args, Body, Head, Rule, RuleId, Runs, TermId};
use crate::read::formats::parsed::{Content, Parsed};
use crate::read::formats::pda::lines::{
    MAX_ARGUMENTS, MAX_ORDER, MAX_PARAMETERS, alphabet, check_arguments, too_large,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Use<'t> {
    /// The run, if the tree becomes the whole stack in this state.
    Root(&'t str),
    /// A function on runs. It is the identity if the tree matches this pattern, and has no word otherwise.
    Test(usize),
    /// The run if this move looks into the tree, as a function of the other children that it keeps.
    Look(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Nonterminal<'t> {
    /// A state, the symbol at the root, and the orders of its children.
    Run(&'t str, usize, Vec<usize>),
    /// So many tests, one after the other.
    All(usize),
    Look(usize),
}

#[derive(Clone)]
struct Value {
    order: usize,
    uses: Args,
}

/// What a move takes from the children of a node.
#[derive(Default)]
struct Taken {
    tests: Args,
    /// The values of the variables that it keeps.
    kept: Args,
}

struct Translation<'t> {
    automaton: &'t Automaton<'t>,
    alphabet: Alphabet,
    /// The moves for each state and root.
    moves: Map<(&'t str, usize), Vec<usize>>,
    /// For each order.
    uses: Vec<Interner<Use<'t>>>,
    nonterminals: Interner<Nonterminal<'t>>,
    arguments: usize,
}

impl<'t> Automaton<'t> {
    pub(super) fn translate(&'t self, state: &'t str, tree: usize, budget: &Budget) -> Result<Parsed, Fault> {
        let mut this = Translation::new(self);
        let mut rules = vec![Rule::build("Start", 0, |body, _| this.run(body, state, tree, &mut Map::default()))];
        let mut places = vec![Span::default()];
        while let Some(nonterminal) = this.nonterminals.get_index(rules.len() - 1).cloned() {
            if this.arity(&nonterminal) > MAX_PARAMETERS {
                return Err(too_large(format!("a nonterminal of its scheme may have {MAX_PARAMETERS} parameters")));
            }
            check_arguments(this.arguments, budget)?;
            let first_move = match nonterminal {
                Nonterminal::Run(state, root, _) => this.moves.get(&(state, root)).map(|moves| moves[0]),
                Nonterminal::Look(number) => Some(number),
                Nonterminal::All(_) => None,
            };
            places.push(first_move.map_or_else(Span::default, |number| self.moves[number].step.from.place));
            rules.push(this.rule(&nonterminal));
        }
        check_arguments(this.arguments, budget)?;
        Ok(Parsed { places, tries_moves: true, ..Parsed::new(Content::Runs(Runs::of_words(&this.alphabet, rules))) })
    }

    /// The symbol and the children of a node. A variable has neither.
    fn node(&self, tree: usize) -> Option<(usize, &[usize])> {
        if let Tree::Node(symbol, children) = &self.trees[tree] { Some((*symbol, children)) } else { None }
    }

    fn children(&self, tree: usize) -> &[usize] {
        self.node(tree).map_or(&[], |node| node.1)
    }

    /// The children of the left side's root without the lookahead, and the lookahead.
    fn parts(&self, each: &Move<'_>) -> (Vec<usize>, Option<usize>) {
        let mut outer = self.children(each.left).to_vec();
        let lookahead = each.lookahead.map(|at| outer.remove(at));
        (outer, lookahead)
    }

    /// Those of some patterns that are variables which a move keeps.
    fn kept(&self, each: &Move<'_>, patterns: &[usize]) -> Vec<usize> {
        patterns
            .iter()
            .copied()
            .filter(|&it| matches!(self.trees[it], Tree::Variable(name) if each.kept.contains(&name)))
            .collect()
    }
}

impl<'t> Translation<'t> {
    fn new(automaton: &'t Automaton<'t>) -> Self {
        let mut moves = Map::<_, Vec<usize>>::default();
        let mut uses = vec![Interner::default(); MAX_ORDER + 1];
        let mut add = |tree: usize, usage: Use<'t>| uses[automaton.order(tree).unwrap_or_default()].insert(usage);
        for (number, each) in automaton.moves.iter().enumerate() {
            let root = automaton.node(each.left).map_or(0, |node| node.0);
            moves.entry((&*each.step.from.text, root)).or_default().push(number);
            let (mut tested, lookahead) = automaton.parts(each);
            if let Some(lookahead) = lookahead {
                add(lookahead, Use::Look(number));
                tested.extend(automaton.children(lookahead));
            }
            if automaton.node(each.right).is_none() {
                add(each.right, Use::Root(&each.step.to.text));
            }
            while let Some(pattern) = tested.pop() {
                if automaton.node(pattern).is_some() && add(pattern, Use::Test(pattern)) {
                    tested.extend(automaton.children(pattern));
                }
            }
        }
        let alphabet = alphabet(automaton.moves.iter().map(|each| &each.step));
        Self { automaton, alphabet, moves, uses, nonterminals: Interner::default(), arguments: 0 }
    }

    fn call(&mut self, body: &mut Body, nonterminal: Nonterminal<'t>, args: Args) -> TermId {
        self.arguments += 1 + args.len();
        body.add(Head::Call(RuleId::new(1 + self.nonterminals.insert_full(nonterminal).0)), args)
    }

    fn used(&self, value: &Value, usage: Use<'t>) -> TermId {
        value.uses[self.uses[value.order].get_index_of(&usage).expect("each use of each move is listed")]
    }

    /// Matches values with patterns, unless their orders differ.
    fn take(&mut self, each: Option<&Move<'_>>, patterns: &[usize], values: &[Value]) -> Option<Taken> {
        let mut taken = Taken::default();
        self.arguments += patterns.len();
        for (&pattern, value) in patterns.iter().zip(values) {
            match self.automaton.trees[pattern] {
                _ if self.automaton.order(pattern).is_some_and(|order| order != value.order) => return None,
                Tree::Node(..) => taken.tests.push(self.used(value, Use::Test(pattern))),
                Tree::Variable(name) if each.is_some_and(|it| it.kept.contains(&name)) => {
                    taken.kept.extend_from_slice(&value.uses)
                }
                _ => {}
            }
        }
        Some(taken)
    }

    /// One use of the tree with this root and these children. There is none if the tree does not fit.
    fn usage(&mut self, body: &mut Body, usage: Use<'t>, root: usize, children: &[Value]) -> Option<TermId> {
        let automaton = self.automaton;
        let patterns = |pattern: usize| automaton.node(pattern).filter(|node| node.0 == root).map(|node| node.1);
        let (nonterminal, args) = match usage {
            Use::Root(state) => {
                let orders = children.iter().map(|child| child.order).collect();
                (Nonterminal::Run(state, root, orders), children.iter().flat_map(|child| child.uses.clone()).collect())
            }
            Use::Test(pattern) => {
                let tests = self.take(None, patterns(pattern)?, children)?.tests;
                (Nonterminal::All(tests.len()), tests)
            }
            Use::Look(number) => {
                let each = &automaton.moves[number];
                let lookahead = automaton.children(each.left)[each.lookahead?];
                let Taken { tests, kept } = self.take(Some(each), patterns(lookahead)?, children)?;
                (Nonterminal::Look(number), tests.into_iter().chain(kept).collect())
            }
        };
        Some(self.call(body, nonterminal, args))
    }

    /// `known` has the value of each variable, and gets those of the nodes.
    fn value(&mut self, body: &mut Body, tree: usize, known: &mut Map<usize, Value>) -> Value {
        if let (Some((root, children)), false) = (self.automaton.node(tree), known.contains_key(&tree)) {
            let children: Vec<Value> = children.iter().map(|&child| deep(|| self.value(body, child, known))).collect();
            let order = self.automaton.names[root].order;
            let mut uses = Args::new();
            for at in 0..self.uses[order].len() {
                // Past the limit the scheme is refused, so what is written no longer matters.
                let usage =
                    (self.arguments <= MAX_ARGUMENTS).then(|| self.usage(body, self.uses[order][at], root, &children));
                uses.push(usage.flatten().unwrap_or_else(|| body.nothing()));
            }
            self.arguments += uses.len();
            known.insert(tree, Value { order, uses });
        }
        known[&tree].clone()
    }

    /// The run from a state with this tree as the stack.
    fn run(&mut self, body: &mut Body, state: &'t str, tree: usize, known: &mut Map<usize, Value>) -> TermId {
        let Some((root, children)) = self.automaton.node(tree) else {
            return self.used(&known[&tree], Use::Root(state));
        };
        let children: Vec<Value> = children.iter().map(|&child| self.value(body, child, known)).collect();
        self.usage(body, Use::Root(state), root, &children).expect("any tree can be the stack")
    }

    /// The letter of a move and the run after it, given the values of its variables one after the other.
    fn after(&mut self, body: &mut Body, each: &'t Move<'t>, variables: &[usize], values: &[TermId]) -> TermId {
        let orders = variables.iter().map(|&variable| self.automaton.order(variable).unwrap_or_default());
        let mut known = variables.iter().copied().zip(self.values(orders, values)).collect();
        let rest = self.run(body, &each.step.to.text, each.right, &mut known);
        let letter = each.step.letter.as_ref().and_then(|letter| self.alphabet.find(&letter.text));
        letter.map_or(rest, |letter| body.add(Head::Letter(letter), [rest]))
    }

    fn values(&self, orders: impl Iterator<Item = usize>, uses: &[TermId]) -> Vec<Value> {
        let mut uses = uses.iter().copied();
        orders.map(|order| Value { order, uses: uses.by_ref().take(self.uses[order].len()).collect() }).collect()
    }

    /// For a deep move: how many tests its lookahead has, and its variables, those of the lookahead first.
    fn parameters(&self, each: &Move<'_>) -> (usize, Vec<usize>) {
        let automaton = self.automaton;
        let (outer, lookahead) = self.automaton.parts(each);
        let inner = lookahead.map_or(&[][..], |lookahead| automaton.children(lookahead));
        let tests = inner.iter().filter(|&&pattern| automaton.node(pattern).is_some()).count();
        (tests, automaton.kept(each, &[inner, &outer].concat()))
    }

    fn arity(&self, nonterminal: &Nonterminal<'t>) -> usize {
        match nonterminal {
            Nonterminal::Run(_, _, orders) => orders.iter().map(|&order| self.uses[order].len()).sum(),
            Nonterminal::All(count) => count + 1,
            Nonterminal::Look(number) => {
                let (tests, variables) = self.parameters(&self.automaton.moves[*number]);
                tests
                    + variables
                        .iter()
                        .filter_map(|&it| self.automaton.order(it))
                        .map(|order| self.uses[order].len())
                        .sum::<usize>()
            }
        }
    }

    fn rule(&mut self, nonterminal: &Nonterminal<'t>) -> Rule {
        let automaton = self.automaton;
        let arity = self.arity(nonterminal);
        match *nonterminal {
            Nonterminal::All(count) => {
                Rule::build("Test", arity, |body, params| tested(body, &params[..count], params[count]))
            }
            Nonterminal::Look(number) => {
                Rule::build(&*automaton.moves[number].step.from.text, arity, |body, params| {
                    let (tests, variables) = self.parameters(&automaton.moves[number]);
                    let rest = self.after(body, &automaton.moves[number], &variables, &params[tests..]);
                    tested(body, &params[..tests], rest)
                })
            }
            Nonterminal::Run(state, root, ref orders) => Rule::build(state, arity, |body, params| {
                let children = self.values(orders.iter().copied(), &params);
                let mut alternatives: Args =
                    automaton.acceptance.accepts(state, false).then(|| body.leaf(Head::Join)).into_iter().collect();
                for number in self.moves.get(&(state, root)).cloned().unwrap_or_default() {
                    alternatives.extend(self.with_move(body, number, children.clone()));
                }
                body.add(Head::Choice, alternatives)
            }),
        }
    }

    /// The run that starts with a move, unless the children of the root have other orders than it asks for.
    fn with_move(&mut self, body: &mut Body, number: usize, mut children: Vec<Value>) -> Option<TermId> {
        let automaton = self.automaton;
        let each = &self.automaton.moves[number];
        let (outer, lookahead) = automaton.parts(each);
        let looked_into = each.lookahead.map(|at| children.remove(at));
        let Taken { tests, kept } = self.take(Some(each), &outer, &children)?;
        let rest = match lookahead.zip(looked_into) {
            Some((pattern, value)) if automaton.order(pattern) != Some(value.order) => return None,
            Some((_, value)) => body.apply(self.used(&value, Use::Look(number)), &kept),
            None => self.after(body, each, &automaton.kept(each, &outer), &kept),
        };
        self.arguments += kept.len();
        Some(tested(body, &tests, rest))
    }
}

fn tested(body: &mut Body, tests: &[TermId], rest: TermId) -> TermId {
    tests.iter().fold(rest, |rest, &test| body.apply(test, &[rest]))
}
