//! Reads types off runs, and collects them as the facts of a derivation.
//!
//! A run is the list of terms that come to the head, one after the other. Take `S -> F A.  F g -> g e.  A x -> a x.`, whose run is
//! `F A`, `g e`, `A`, `a x`, `x`, `e`. Going backwards, each term gets its type from those after it. The leaf `e` has the last state
//! 1, so `x` is used at 1, so `A` is `{1} → 0`, so `g` is used at that type, and `F` is `{{1} → 0} → 0`.
//!
//! If one use of a parameter can serve for another, and gains as much, only that is kept: the argument is copied. Calls that get the
//! same type become one fact with several proofs, even across runs. That is where loops come from.

use itertools::Itertools;

use crate::base::budget::{Budget, Stop};
use crate::base::support::{Interner, OrderedMap, is_subset};
use crate::verify::derivation::Track;
use crate::verify::format::{Fact, Head, Rules, Term, Type, Typings};

/// Counters, as bits. A type may leave out gains, so later counters need none.
type Gains = u64;

/// How often the first few counters move.
type Counts = [u32; 8];

/// Which of its gains a type shows.
#[derive(Clone, Copy)]
pub(super) enum Shown {
    /// That gives the fewest types, but nothing is gained by copying.
    Nothing,
    All,
    /// For an argument, only the counter that it moves most. Two uses with different strengths are then both kept.
    Strongest,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Pick {
    Plain(usize),
    /// A parameter and its type.
    Type(usize, usize),
    Fact(usize),
}

/// A type at which an argument is used, and the step of the run at which it then comes to the head.
#[derive(Clone, Copy)]
struct Use {
    ty: usize,
    at: usize,
}

/// The derivation of the term at one step.
#[derive(Default)]
struct Node {
    pick: Option<Pick>,
    children: Vec<usize>,
    /// The parameters that it uses, sorted by parameter.
    uses: Vec<(usize, Use)>,
    /// The uses of the arguments that it lacks.
    lacking: Vec<Vec<Use>>,
    /// What it gains by itself, and what it gains with its parameters.
    own: Gains,
    all: Gains,
    /// How often it moves each counter, with its parameters.
    counts: Counts,
}

/// Facts from all runs so far. The first is about the start.
pub(super) struct Facts<'a> {
    scheme: &'a Rules,
    track: &'a Track<'a>,
    types: Interner<Type>,
    /// The proofs of each rule and type.
    facts: OrderedMap<(usize, usize), Interner<Vec<Pick>>>,
    pub(super) proofs: usize,
}

impl<'a> Facts<'a> {
    pub(super) fn new(scheme: &'a Rules, track: &'a Track<'a>) -> Self {
        let types = Interner::from_iter([Type { state: 0, args: Vec::new(), gains: Vec::new() }]);
        Self { scheme, track, types, facts: OrderedMap::from_iter([((0, 0), Interner::default())]), proofs: 0 }
    }

    /// Adds the facts of a run, given the state at each step.
    pub(super) fn learn(&mut self, run: &[usize], states: &[usize], shown: Shown, budget: &Budget) -> Result<(), Stop> {
        let mut nodes: Vec<Node> = std::iter::repeat_with(Node::default).take(run.len()).collect();
        for at in (0..run.len() - 1).rev() {
            let Term(head, args) = &self.scheme.terms[run[at]];
            let mut node = Node::default();
            match *head {
                Head::Silent => {}
                Head::Choice => node.pick = args.iter().position(|&arg| arg == run[at + 1]).map(Pick::Plain),
                Head::Letter(letter) => {
                    let gain = self
                        .track
                        .moves(states[at], letter)
                        .find(|step| step.0 == states[at + 1])
                        .and_then(|step| step.1);
                    let own = gain.and_then(|counter| (1 as Gains).checked_shl(counter as u32)).unwrap_or(0);
                    gain.and_then(|counter| node.counts.get_mut(counter)).into_iter().for_each(|count| *count = 1);
                    node = Node { pick: Some(Pick::Plain(states[at + 1])), own, all: own, ..node };
                }
                Head::Call(rule) => {
                    let Node { own, counts, .. } = nodes[at + 1];
                    let mut lacking = vec![Vec::new(); self.scheme.rules[rule].arity];
                    std::mem::take(&mut nodes[at + 1].uses)
                        .into_iter()
                        .for_each(|(param, used)| lacking[param].push(used));
                    lacking.iter_mut().for_each(|uses| uses.sort_by_key(|used| used.ty));
                    let ty = self.intern(states[at], &lacking, if matches!(shown, Shown::Nothing) { 0 } else { own });
                    let pick = Some(Pick::Fact(self.add_proof((rule, ty), &nodes, at + 1)));
                    node = Node { pick, lacking, own, all: own, counts, ..node };
                }
                Head::Param(param) => {
                    let lacking = std::mem::take(&mut nodes[at + 1].lacking);
                    // A word is run once at most, so its gains would only split types.
                    let (all, counts) =
                        if lacking.is_empty() { Default::default() } else { (nodes[at + 1].all, nodes[at + 1].counts) };
                    let gains = match shown {
                        Shown::Nothing => 0,
                        Shown::All => all,
                        Shown::Strongest => all & 1 << counts.iter().position_max().unwrap_or(0),
                    };
                    let ty = self.intern(states[at], &lacking, gains);
                    let pick = Some(Pick::Type(param, ty));
                    let uses = vec![(param, Use { ty, at: at + 1 })];
                    node = Node { pick, uses, lacking, all, counts, ..node };
                }
            }
            node.children = match head {
                Head::Call(_) | Head::Param(_) => {
                    node.lacking.drain(..args.len()).flatten().map(|used| used.at).collect()
                }
                _ => vec![at + 1],
            };
            self.gather(&mut node, &mut nodes);
            budget.spend(12 + node.uses.len() + node.lacking.iter().map(Vec::len).sum::<usize>())?;
            nodes[at] = node;
        }
        self.add_proof((0, 0), &nodes, 0);
        Ok(())
    }

    /// Adds to a node what its children use and gain.
    fn gather(&self, node: &mut Node, nodes: &mut [Node]) {
        for &child in &node.children {
            let child = &mut nodes[child];
            node.uses.append(&mut std::mem::take(&mut child.uses));
            (node.own, node.all) = (node.own | child.own, node.all | child.all);
            node.counts = std::array::from_fn(|counter| node.counts[counter].saturating_add(child.counts[counter]));
        }
        let total = |counts: Counts| counts.into_iter().map(u64::from).sum::<u64>();
        let worth = |used: &Use| std::cmp::Reverse((nodes[used.at].all.count_ones(), total(nodes[used.at].counts)));
        let mut uses = std::mem::take(&mut node.uses);
        uses.sort_by_key(|(param, used)| (*param, std::cmp::Reverse(self.types[used.ty].gains.len()), worth(used)));
        for (param, used) in uses {
            let mut of_param = node.uses.iter().rev().take_while(|kept| kept.0 == param);
            match of_param.find(|kept| self.serves_for(kept.1.ty, used.ty)).map(|kept| &self.types[kept.1.ty]) {
                Some(copied) => copied.gains.iter().for_each(|counter| node.own |= 1 << counter),
                None => node.uses.push((param, used)),
            }
        }
    }

    fn serves_for(&self, one: usize, other: usize) -> bool {
        let big = &self.types[one];
        let small = &self.types[other];
        one == other || (big.state, &big.args) == (small.state, &small.args) && is_subset(&small.gains, &big.gains)
    }

    fn intern(&mut self, state: usize, args: &[Vec<Use>], gains: Gains) -> usize {
        let args = args.iter().map(|uses| uses.iter().map(|used| used.ty).collect()).collect();
        let gains =
            (0..(Gains::BITS - gains.leading_zeros()) as usize).filter(|counter| gains >> counter & 1 == 1).collect();
        self.types.insert_full(Type { state, args, gains }).0
    }

    /// Files the derivation of a body under a rule and a type, and gives the number of that fact.
    fn add_proof(&mut self, fact: (usize, usize), nodes: &[Node], body: usize) -> usize {
        let mut proof = Vec::new();
        let mut pending = vec![body];
        while let Some(at) = pending.pop() {
            proof.extend(nodes[at].pick.map(|pick| match pick {
                Pick::Type(param, ty) if !self.types[fact.1].args[param].contains(&ty) => {
                    let kept = self.types[fact.1].args[param].iter().find(|&&kept| self.serves_for(kept, ty));
                    Pick::Type(param, *kept.expect("a use is dropped only for one that serves for it"))
                }
                pick => pick,
            }));
            pending.extend(nodes[at].children.iter().rev());
        }
        let entry = self.facts.entry(fact);
        let number = entry.index();
        self.proofs += usize::from(entry.or_default().insert(proof));
        number
    }

    /// The facts that the start reaches, with the types that they need.
    pub(super) fn typings(&self) -> Typings {
        let mut reached = Interner::from_iter([0]);
        let mut is_needed = vec![false; self.types.len()];
        for next in 0.. {
            let Some((&(_, ty), proofs)) = reached.get_index(next).and_then(|&fact| self.facts.get_index(fact)) else {
                break;
            };
            is_needed[ty] = true;
            reached.extend(
                proofs.iter().flatten().filter_map(|pick| if let Pick::Fact(fact) = pick { Some(fact) } else { None }),
            );
        }
        let mut numbers = vec![0; self.types.len()];
        for ty in (0..self.types.len()).rev() {
            let is_parent_needed = is_needed[ty];
            self.types[ty].args.iter().flatten().for_each(|&arg| is_needed[arg] |= is_parent_needed);
        }
        let mut types: Vec<Type> = Vec::new();
        for (old, ty) in self.types.iter().enumerate().filter(|(old, _)| is_needed[*old]) {
            numbers[old] = types.len();
            let args = ty.args.iter().map(|list| list.iter().map(|&arg| numbers[arg]).collect()).collect();
            types.push(Type { args, ..ty.clone() });
        }
        let number = |pick: &Pick| match *pick {
            Pick::Plain(number) => number,
            Pick::Type(_, ty) => numbers[ty],
            Pick::Fact(fact) => reached.get_index_of(&fact).unwrap_or_default(),
        };
        let facts = reached.iter().filter_map(|&fact| self.facts.get_index(fact)).map(|(&(rule, ty), proofs)| Fact {
            rule,
            ty: numbers[ty],
            proofs: proofs.iter().map(|proof| proof.iter().map(number).collect()).collect(),
        });
        Typings { types, facts: facts.collect() }
    }
}
