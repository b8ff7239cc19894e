//! Writes the graph of a program as a word scheme.
//!
//! A function `toss` that writes `h` and returns `true`, or else returns `false`, gives `Toss yes no -> h yes | no`. A call of it
//! passes what follows each of the two results.
//!
//! A block is a rule. Its parameters are, for each hole, one function for each entry of the hole's collection, and then
//! one continuation for each outcome. A continuation takes the holes of its outcome. Without holes the order is 1.
//! Each letter is one [`Mark`].

use std::sync::Arc;

use super::explore::{Block, BlockId, Edge, End, Graph, Mark, Origin, Passed};
use super::values::{CodeId, Name, Source, Value};
use crate::base::budget::Budget;
use crate::base::error::Span;
use crate::base::support::{Interner, Map, OrderedMap, Set};
use crate::languages::regular::Letter;
use crate::languages::scheme::{Args, Body, Head, Rule, RuleId, TermId};

/// The rules, the block that each belongs to, and what the letters stand for, each in some function.
pub(super) struct Emitted {
    pub(super) rules: Vec<(Rule, BlockId)>,
    pub(super) marks: OrderedMap<Mark, CodeId>,
    /// The rule of each dispatch.
    pub(super) tasks: Vec<RuleId>,
}

/// A rule to write.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Wanted {
    Block(BlockId),
    /// The continuation of a call for the outcome of this number, which has holes.
    Resume(BlockId, usize),
    /// What a member of this number does at an entry.
    Answer(BlockId, usize),
    /// The block at which a task starts, with a letter for each outcome.
    Task(BlockId),
}

struct Emitter<'a> {
    graph: &'a Graph,
    is_stuck: Vec<bool>,
    /// The functions that are called from several places.
    helpers: Set<CodeId>,
    wanted: Interner<Wanted>,
    marks: OrderedMap<Mark, CodeId>,
    /// The collections of the holes of each member.
    members: Map<(Name, usize), Vec<Name>>,
    size: usize,
}

/// The rule that is being written.
struct Scope<'a> {
    body: Body,
    arity: usize,
    block_holes: Vec<Args>,
    received: Vec<Args>,
    outcomes: &'a Interner<Value>,
    continuations: Args,
}

impl Scope<'_> {
    fn parameters(&mut self, count: usize) -> Args {
        self.arity += count;
        self.body.params(self.arity - count..self.arity)
    }
}

/// Gives nothing if the scheme would have more symbols than the limit, or if the budget is used up.
pub(super) fn emit(graph: &Graph, limit: usize, budget: &Budget) -> Option<Emitted> {
    let mut wanted = Interner::default();
    let tasks = graph
        .schedules
        .dispatches
        .iter()
        .map(|dispatch| RuleId::new(wanted.insert_full(Wanted::Task(dispatch.block)).0));
    let tasks: Vec<RuleId> = tasks.collect();
    wanted.extend(tasks.is_empty().then_some(Wanted::Block(BlockId(0))));
    let mut emitter = Emitter {
        graph,
        is_stuck: stuck(graph),
        helpers: helpers(graph),
        wanted,
        marks: OrderedMap::default(),
        members: Map::default(),
        size: 0,
    };
    let mut rules = Vec::new();
    while let Some(&wanted) = emitter.wanted.get_index(rules.len()) {
        let before = emitter.size;
        rules.push(emitter.rule(wanted));
        if emitter.size > limit || budget.spend(1 + emitter.size - before).is_err() {
            return None;
        }
    }
    Some(Emitted { rules, marks: emitter.marks, tasks })
}

/// The functions that are called from several places.
fn helpers(graph: &Graph) -> Set<CodeId> {
    let mut first_calls = Map::<CodeId, Span>::default();
    let mut helpers = Set::default();
    for block in &graph.blocks {
        if let End::Call { hole: None, callee, .. } = &block.end {
            let code = graph.blocks[callee.block].call.code;
            helpers.extend((*first_calls.entry(code).or_insert(block.span) != block.span).then_some(code));
        }
    }
    helpers
}

/// The place of the event that a block starts with, by itself or through one call, such as that of `print_endline`.
fn first_event(graph: &Graph, block: &Block) -> Option<Span> {
    let direct = |block: &Block| block.marks.iter().find(|mark| matches!(mark.0, Passed::Event(_))).map(|mark| mark.1);
    direct(block).or_else(|| match &block.end {
        End::Call { hole: None, callee, .. } => direct(&graph.blocks[callee.block]),
        _ => None,
    })
}

/// For each block, whether all its runs come to a block without a successor. No real run gets to such a block.
fn stuck(graph: &Graph) -> Vec<bool> {
    let mut missing = vec![1; graph.blocks.len()];
    let mut users = vec![Vec::new(); graph.blocks.len()];
    for (id, block) in graph.blocks.iter().enumerate() {
        let edges = match &block.end {
            End::Fork(edges, _) => &edges[..],
            End::Call { hole: None, callee, .. } => std::slice::from_ref(callee),
            _ => continue,
        };
        missing[id] = edges.len();
        edges.iter().for_each(|edge| users[edge.block].push(id));
    }
    let mut pending: Vec<usize> = (0..missing.len()).filter(|&id| missing[id] == 0).collect();
    while let Some(id) = pending.pop() {
        for &user in &users[id] {
            missing[user] -= 1;
            pending.extend((missing[user] == 0).then_some(user));
        }
    }
    missing.into_iter().map(|edges| edges == 0).collect()
}

impl<'a> Emitter<'a> {
    fn entries(&self, name: Name) -> &'a [BlockId] {
        self.graph.entries.get(&name).map_or(&[], Vec::as_slice)
    }

    fn holes(&self, scope: &mut Scope<'_>, names: &[Name]) -> Vec<Args> {
        names.iter().map(|&name| scope.parameters(self.entries(name).len())).collect()
    }

    fn rule(&mut self, wanted: Wanted) -> (Rule, BlockId) {
        let (Wanted::Block(id) | Wanted::Resume(id, _) | Wanted::Answer(id, _) | Wanted::Task(id)) = wanted;
        let block = &self.graph.blocks[id];
        let block_holes = Vec::new();
        let received = Vec::new();
        let scope = &mut Scope {
            body: Body::default(),
            arity: 0,
            block_holes,
            received,
            outcomes: &block.outcomes,
            continuations: Args::new(),
        };
        if let Wanted::Answer(_, member) = wanted {
            scope.block_holes = self.holes(scope, &self.members[&(block.call.collection(), member)]);
            scope.received = self.holes(scope, &block.holes);
        } else {
            scope.block_holes = self.holes(scope, &block.holes);
        }
        scope.continuations = if let Wanted::Task(_) = wanted {
            let end = scope.body.leaf(Head::Join);
            (0..block.outcomes.len())
                .map(|at| self.letter(scope, (Passed::Rest(at), Span::default()), block, end))
                .collect()
        } else {
            scope.parameters(block.outcomes.len())
        };
        let root = match (wanted, &block.end) {
            (Wanted::Answer(_, member), End::Entry(edges)) => self.jump(scope, &edges[member]),
            (Wanted::Resume(_, outcome), End::Call { resumed, .. }) => {
                scope.received = self.holes(scope, &resumed[outcome].0);
                self.jump(scope, &resumed[outcome].1)
            }
            _ => self.block(scope, id, block),
        };
        self.size += scope.arity;
        (scope.body.finish(Arc::from(""), scope.arity, root), id)
    }

    fn call(&mut self, scope: &mut Scope<'_>, wanted: Wanted, args: Args) -> TermId {
        self.size += 1 + args.len();
        scope.body.add(Head::Call(RuleId::new(self.wanted.insert_full(wanted).0)), args)
    }

    fn marked(&mut self, scope: &mut Scope<'_>, marks: &[Mark], block: &Block, rest: TermId) -> TermId {
        self.size += marks.len();
        marks.iter().rev().fold(rest, |rest, &mark| self.letter(scope, mark, block, rest))
    }

    fn letter(&mut self, scope: &mut Scope<'_>, mark: Mark, block: &Block, rest: TermId) -> TermId {
        let letter = Letter::new(self.marks.insert_full(mark, block.call.code).0);
        scope.body.verbatim(Head::Letter(letter), Args::from_slice(&[rest]))
    }

    fn block(&mut self, scope: &mut Scope<'_>, id: BlockId, block: &Block) -> TermId {
        let end = match &block.end {
            End::Halt => scope.body.leaf(Head::Join),
            End::Leave(holes) => {
                let holes = self.functions(scope, holes);
                scope.body.apply(scope.continuations[0], &holes)
            }
            End::Fork(edges, guess) => {
                let edges: Vec<&Edge> = edges.iter().filter(|edge| !self.is_stuck[edge.block]).collect();
                let alternatives: Args = edges.into_iter().map(|edge| self.jump(scope, edge)).collect();
                let guess = guess.filter(|_| alternatives.iter().any(|&other| other != alternatives[0]));
                let choice = scope.body.add(Head::Choice, alternatives);
                self.marked(scope, guess.map(|guess| (Passed::Guess(guess), block.span)).as_slice(), block, choice)
            }
            End::Call { hole, callee, resumed } => {
                let mut args = self.functions(scope, &callee.holes);
                for (outcome, (holes, edge)) in resumed.iter().enumerate() {
                    args.push(if holes.iter().all(|&name| self.entries(name).is_empty()) {
                        scope.received = vec![Args::new(); holes.len()];
                        self.jump(scope, edge)
                    } else if let Some(same) = self.passed_on(scope, holes, edge) {
                        same
                    } else {
                        let all = scope.body.params(0..scope.arity);
                        self.call(scope, Wanted::Resume(id, outcome), all)
                    });
                }
                match hole {
                    None => {
                        let call = self.call(scope, Wanted::Block(callee.block), args);
                        let entry = &self.graph.blocks[callee.block];
                        // The line of a helper's event says little, so the trace of a run also gets that of the call.
                        let event = first_event(self.graph, entry).filter(|_| self.helpers.contains(&entry.call.code));
                        event.map_or(call, |event| self.letter(scope, (Passed::Call(event), block.span), block, call))
                    }
                    Some(hole) => {
                        let entries = self.entries(self.graph.blocks[callee.block].call.collection());
                        let function =
                            self.functions(scope, &[*hole])[entries.partition_point(|&entry| entry < callee.block)];
                        scope.body.apply(function, &args)
                    }
                }
            }
            End::Entry(_) => unreachable!("an entry is called through a hole"),
        };
        self.marked(scope, &block.marks, block, end)
    }

    /// The continuation of the scope, if an outcome with these holes only goes on to that, as after a tail call.
    fn passed_on(&self, scope: &Scope<'_>, holes: &[Name], edge: &Edge) -> Option<TermId> {
        let block = &self.graph.blocks[edge.block];
        let End::Leave(left) = &block.end else { return None };
        let are = |sources: &[Source], origin: fn(usize) -> Origin| {
            sources.iter().map(|source| self.graph.origins[source.index()].clone()).eq((0..holes.len()).map(origin))
        };
        let exit = scope.outcomes.get_index_of(&block.outcomes[0])?;
        (block.marks.is_empty() && are(&edge.holes, Origin::Received) && are(left, Origin::Own))
            .then(|| scope.continuations[exit])
    }

    /// Goes on at a block whose outcomes are among those of the scope. One that only leaves gets no rule.
    fn jump(&mut self, scope: &mut Scope<'_>, edge: &Edge) -> TermId {
        let block = &self.graph.blocks[edge.block];
        let mut args = self.functions(scope, &edge.holes);
        let exits =
            block.outcomes.iter().map(|outcome| scope.outcomes.get_index_of(outcome).expect("outcomes are inherited"));
        args.extend(exits.map(|exit| scope.continuations[exit]));
        match &block.end {
            End::Leave(holes) if holes.is_empty() => self.marked(scope, &block.marks, block, args[args.len() - 1]),
            _ => self.call(scope, Wanted::Block(edge.block), args),
        }
    }

    /// The terms for some holes.
    fn functions(&mut self, scope: &mut Scope<'_>, holes: &[Source]) -> Args {
        let mut terms = Args::new();
        for hole in holes {
            match &self.graph.origins[hole.index()] {
                Origin::Own(number) => terms.extend_from_slice(&scope.block_holes[*number]),
                Origin::Received(number) => terms.extend_from_slice(&scope.received[*number]),
                Origin::Member(name, member, inner) => {
                    let (names, sources): (Vec<Name>, Vec<Source>) = inner.iter().copied().unzip();
                    let inner = self.functions(scope, &sources);
                    self.members.insert((*name, *member), names);
                    for &entry in self.entries(*name) {
                        terms.push(self.call(scope, Wanted::Answer(entry, *member), inner.clone()));
                    }
                }
            }
        }
        terms
    }
}
