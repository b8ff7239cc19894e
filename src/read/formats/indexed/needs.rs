//! Which nonterminals can pop the stack that a rule gets. The rule needs a parameter for each of those, and for no other.
//!
//! With `T -> A[f]`, `A[f] -> a B` and `B[g] -> b`, `A` needs itself. `T` pushes f for it, so `T` needs what the rule
//! `A[f]` needs, which is `B`. These are inclusions between sets, and their least solution is found by passing each member
//! along each of them once.

use std::collections::VecDeque;

use super::rules::{Alternative, Name, Rules, pushed};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Set};

/// The most parameters of one rule, and the most arguments in the whole scheme.
const MAX_POPPING: usize = 4096;
const MAX_ARGUMENTS: usize = 1 << 20;

/// A chain of pops, each by a new nonterminal, may be this long. The finite model makes one round for each link, and a round
/// costs the square of the parameters. So a rule with more parameters may only have a shorter chain.
const MAX_CHAIN: usize = 512;

/// A stack: that which a rule gets, or one that a rule builds.
#[derive(Default)]
struct Stack<'t> {
    needs: Interner<Name<'t>>,
    /// The stacks that are passed on as this one.
    sources: Vec<usize>,
    /// If it is built by a push: the index, and the stack below.
    pushed: Option<(&'t str, usize)>,
}

/// A name that can pop a stack, after so many other pops.
struct Need<'t> {
    stack: usize,
    name: Name<'t>,
    pops: usize,
}

/// What each rule needs, unless the scheme would be too large.
pub(super) fn of_rules<'t>(rules: &Rules<'t>, budget: &Budget) -> Result<Vec<Interner<Name<'t>>>, Fault> {
    let mut stacks: Vec<Stack<'t>> = rules.keys().map(|_| Stack::default()).collect();
    let mut pending: VecDeque<Need<'t>> = VecDeque::new();
    for (number, (&key, alternatives)) in rules.iter().enumerate() {
        let position =
            |name: Name<'t>| rules.get_index_of(&(name, None)).expect("each name has a rule without an index");
        pending.extend(key.1.map(|_| Need { stack: position(key.0), name: key.0, pops: 0 }));
        let calls = alternatives.iter().flat_map(|alternative| match alternative {
            Alternative::Helper(helper) => vec![(*helper, None)],
            Alternative::Symbols(all) => all
                .iter()
                .filter_map(|symbol_here| Some((symbol_here.nonterminal(rules)?, Some(symbol_here))))
                .collect(),
        });
        for (callee, symbol) in calls {
            budget.spend(1)?;
            let top = pushed(key, symbol).into_iter().rev().fold(number, |below, index| {
                stacks.push(Stack { pushed: Some((index, below)), ..Stack::default() });
                stacks.len() - 1
            });
            stacks[position(callee)].sources.push(top);
        }
    }
    let mut passed = Set::default();
    let mut arguments = 0;
    while let Some(Need { stack, name, pops }) = pending.pop_front() {
        budget.spend(1)?;
        if stacks[stack].needs.insert(name) {
            let before = pending.len();
            pending.extend(stacks[stack].sources.iter().map(|&source| Need { stack: source, name, pops }));
            if let Some((index, below)) = stacks[stack].pushed
                && let Some(rule) =
                    rules.get_index_of(&(name, Some(index))).filter(|&rule| passed.insert((rule, below)))
            {
                stacks[rule].sources.push(below);
                pending.extend(stacks[rule].needs.iter().map(|&name| Need { stack: below, name, pops: pops + 1 }));
            }
            arguments += pending.len() - before;
        }
        let parameters = stacks[stack].needs.len();
        let exceeded = if parameters > MAX_POPPING {
            format!("at most {MAX_POPPING} nonterminals may pop one stack")
        } else if parameters.pow(2).saturating_mul(pops.min(parameters)) > MAX_CHAIN.pow(3) {
            format!("at most {MAX_CHAIN} nonterminals may pop one stack in turn, and fewer if many others pop it too")
        } else if arguments > MAX_ARGUMENTS.max(4 * stacks.len()) {
            format!("its scheme may have at most {MAX_ARGUMENTS} arguments")
        } else {
            continue;
        };
        return Err(Fault::new(Span::default(), "the grammar is too large", exceeded));
    }
    let sorted = |stack: Stack<'t>| itertools::sorted(stack.needs).collect();
    Ok(stacks.into_iter().take(rules.len()).map(sorted).collect())
}
