//! Whether a frontier scheme of order 1 has a word of a large automaton, by one relation on states for each tree.
//!
//! Take `S -> F a.  F x -> x | F (x · x).` and the automaton of the word `a a a`, with the states 0 to 3. The argument `a` is the
//! relation {0→1, 1→2, 2→3}. The next is its square {0→2, 1→3}, and the one after that is empty. So `F` has three *contexts*, and
//! none of them leads from 0 to 3.
//!
//! Arguments are passed unevaluated, so each use of one chooses its word anew. Its relation is thus all that matters of it, and the
//! least fixpoint over contexts is exact. A finite model would instead list the ways to split each pair, which is cubic at best.

use std::collections::BTreeSet;

use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, Map, OrderedMap, Set, id};
use crate::languages::regular::{Nfa, State, Word};
use crate::languages::scheme::{Frontier, Head, RuleId, Scheme, TermId};

id! {
    /// A sorted set of pairs of states.
    RelationId
}

const EMPTY: RelationId = RelationId(0);
const IDENTITY: RelationId = RelationId(1);

type Pair = (State, State);

/// A rule with the relations of its arguments.
#[derive(Default)]
struct Context {
    value: RelationId,
    callers: Set<usize>,
    /// The relations of all its terms, in each evaluation that added to its value.
    evaluations: Vec<Vec<RelationId>>,
}

/// One call in the derivation of a word.
struct Frame {
    context: usize,
    evaluation: usize,
    /// The frame and the term of the call.
    caller: (usize, TermId),
}

pub(crate) struct Relations<'a> {
    scheme: &'a Frontier,
    budget: &'a Budget,
    relations: Interner<Box<[Pair]>>,
    of_letters: Vec<RelationId>,
    products: Map<(RelationId, RelationId), RelationId>,
    contexts: OrderedMap<(RuleId, Vec<RelationId>), Context>,
    /// The contexts to evaluate. The newest goes first, so that callees are done before their callers.
    stale: BTreeSet<usize>,
    /// From the first state to an accepting one, if the scheme has a word that leads there.
    accepted: Option<Pair>,
}

impl<'a> Relations<'a> {
    /// Works until the automaton accepts a word of the scheme, or nothing changes.
    pub(crate) fn of(scheme: &'a Frontier, nfa: &Nfa, budget: &'a Budget) -> Result<Self, Stop> {
        let mut this = Self {
            scheme,
            budget,
            relations: Interner::from_iter([Box::from([]), nfa.states().map(|state| (state, state)).collect()]),
            of_letters: Vec::new(),
            products: Map::default(),
            contexts: OrderedMap::from_iter([((Scheme::START, Vec::new()), Context::default())]),
            stale: BTreeSet::from([0]),
            accepted: None,
        };
        let mut moves = vec![Vec::new(); scheme.alphabet.len()];
        nfa.all_edges().for_each(|(from, letter, to)| moves[letter].push((from, to)));
        this.of_letters = moves.into_iter().map(|pairs| this.intern(pairs)).collect::<Result<_, _>>()?;
        // Every other turn goes to the oldest context, so that a word near the start is found before all contexts are.
        let mut takes_oldest = false;
        while let Some(context) = if takes_oldest { this.stale.pop_first() } else { this.stale.pop_last() } {
            takes_oldest = !takes_oldest;
            this.evaluate(context)?;
            let from_start = this.row(this.contexts[0].value, State(0));
            this.accepted = from_start.iter().copied().find(|pair| nfa.accepting[pair.1]);
            if this.accepted.is_some() {
                break;
            }
        }
        Ok(this)
    }

    pub(crate) fn accepts(&self) -> bool {
        self.accepted.is_some()
    }

    fn intern(&mut self, mut pairs: Vec<Pair>) -> Result<RelationId, Stop> {
        self.budget.spend(2 + pairs.len() / 4)?;
        pairs.sort();
        pairs.dedup();
        Ok(RelationId::new(self.relations.insert_full(pairs.into()).0))
    }

    /// The pairs that start at a state.
    fn row(&self, relation: RelationId, from: State) -> &[Pair] {
        let pairs = &self.relations[relation.index()];
        let rest = &pairs[pairs.partition_point(|pair| pair.0 < from)..];
        &rest[..rest.iter().take_while(|pair| pair.0 == from).count()]
    }

    fn has(&self, relation: RelationId, pair: Pair) -> bool {
        self.relations[relation.index()].binary_search(&pair).is_ok()
    }

    fn product(&mut self, left: RelationId, right: RelationId) -> Result<RelationId, Stop> {
        if left == IDENTITY || right == EMPTY {
            return Ok(right);
        }
        if let Some(&known) = self.products.get(&(left, right)) {
            return Ok(known);
        }
        let mut pairs = Vec::new();
        for &(from, middle) in &self.relations[left.index()] {
            let row = self.row(right, middle);
            self.budget.spend(1 + row.len() / 4)?;
            pairs.extend(row.iter().map(|pair| (from, pair.1)));
        }
        let product = self.intern(pairs)?;
        self.products.insert((left, right), product);
        Ok(product)
    }

    fn union(&mut self, mut parts: Vec<RelationId>) -> Result<RelationId, Stop> {
        parts.retain(|&part| part != EMPTY);
        parts.dedup();
        match parts[..] {
            [only] => Ok(only),
            _ => self.intern(parts.iter().flat_map(|part| &self.relations[part.index()]).copied().collect()),
        }
    }

    fn key(&self, context: usize) -> &(RuleId, Vec<RelationId>) {
        self.contexts.get_index(context).expect("contexts are never removed").0
    }

    fn evaluate(&mut self, context: usize) -> Result<(), Stop> {
        let (rule, params) = self.key(context).clone();
        let mut values: Vec<RelationId> = Vec::new();
        for term in &self.scheme.rules[rule].terms {
            self.budget.spend(3 + term.args.len())?;
            let args: Vec<RelationId> = term.args.iter().map(|&arg| values[arg]).collect();
            values.push(match term.head {
                Head::Param(index) => params[index as usize],
                Head::Letter(letter) => self.of_letters[letter],
                Head::Join => args.into_iter().try_fold(IDENTITY, |all, part| self.product(all, part))?,
                Head::Choice => self.union(args)?,
                Head::Call(callee) => {
                    let known = self.contexts.len();
                    let entry = self.contexts.entry((callee, args));
                    self.stale.extend(Some(entry.index()).filter(|&callee| callee == known));
                    let callee = entry.or_default();
                    callee.callers.insert(context);
                    callee.value
                }
            });
        }
        let value = self.union(vec![self.contexts[context].value, values[values.len() - 1]])?;
        let evaluated = &mut self.contexts[context];
        if value != evaluated.value {
            evaluated.value = value;
            evaluated.evaluations.push(values);
            self.stale.extend(&evaluated.callers);
        }
        Ok(())
    }

    /// The first evaluation of a context that had a pair. It rests only on earlier ones, so following those ends.
    fn first_with(&self, context: usize, pair: Pair) -> usize {
        let has_it = |values: &Vec<RelationId>| self.has(values[values.len() - 1], pair);
        self.contexts[context].evaluations.iter().position(has_it).expect("some evaluation has added the pair")
    }

    /// A word of the scheme that the automaton accepts, if there is one.
    pub(crate) fn word(&self) -> Result<Option<Word>, Stop> {
        let Some(pair) = self.accepted else { return Ok(None) };
        let root = self.scheme.rules[Scheme::START].root();
        let mut frames = vec![Frame { context: 0, evaluation: self.first_with(0, pair), caller: (0, root) }];
        let mut pending = vec![(0, root, pair)];
        let mut word = Word::new();
        let term_of = |frame: &Frame, id: TermId| &self.scheme.rules[self.key(frame.context).0].terms[id];
        while let Some((at, id, pair)) = pending.pop() {
            self.budget.spend(4)?;
            let frame = &frames[at];
            let term = term_of(frame, id);
            let values = &self.contexts[frame.context].evaluations[frame.evaluation];
            match term.head {
                Head::Letter(letter) => word.push(letter),
                Head::Param(index) => {
                    let (caller, call) = frame.caller;
                    pending.push((caller, term_of(&frames[caller], call).args[index as usize], pair));
                }
                Head::Choice => {
                    let fitting = term.args.iter().find(|&&arg| self.has(values[arg], pair));
                    pending.extend(fitting.map(|&arg| (at, arg, pair)));
                }
                Head::Join => {
                    let parts: Vec<RelationId> = term.args.iter().map(|&arg| values[arg]).collect();
                    pending.extend(
                        term.args.iter().rev().zip(self.split(&parts, pair)?).map(|(&arg, pair)| (at, arg, pair)),
                    );
                }
                Head::Call(callee) => {
                    let key = (callee, term.args.iter().map(|&arg| values[arg]).collect());
                    let context = self.contexts.get_index_of(&key).expect("the evaluation has made the context");
                    pending.push((frames.len(), self.scheme.rules[callee].root(), pair));
                    frames.push(Frame { context, evaluation: self.first_with(context, pair), caller: (at, id) });
                }
            }
        }
        Ok(Some(word))
    }

    /// A pair of each part, from the last to the first, that together give a pair of their product.
    fn split(&self, parts: &[RelationId], (from, mut to): Pair) -> Result<Vec<Pair>, Stop> {
        let mut reached = vec![BTreeSet::from([from])];
        for (at, &part) in parts.iter().enumerate() {
            self.budget.spend(reached[at].len())?;
            reached.push(reached[at].iter().flat_map(|&state| self.row(part, state)).map(|pair| pair.1).collect());
        }
        let before = |(&part, states): (&RelationId, &BTreeSet<State>)| {
            let from = *states.iter().find(|&&state| self.has(part, (state, to))).expect("the product has the pair");
            (from, std::mem::replace(&mut to, from))
        };
        Ok(parts.iter().zip(&reached).rev().map(before).collect())
    }
}
