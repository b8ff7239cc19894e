//! Words drawn at random, by plain rewriting.
//!
//! For `S -> e | a S`, a draw may take the second alternative three times. When its choices are used up it takes the
//! quickest way to the end, which gives `a a a`.

use super::{Head, RuleId, Scheme, TermId, WordScheme};
use crate::base::budget::{Budget, Stop};
use crate::base::support::Dice;
use crate::languages::regular::Word;

/// The most passes that estimate how soon each term finishes.
const PASSES: usize = 16;

/// A term of a running rule.
type Thunk = (usize, TermId);

pub(crate) struct Sampler {
    scheme: WordScheme,
    /// For each term, a guess at the work of finishing it.
    costs: Vec<Vec<u32>>,
    dice: Dice,
}

impl Sampler {
    pub(crate) fn new(scheme: WordScheme, budget: &Budget) -> Result<Self, Stop> {
        let mut costs: Vec<Vec<u32>> = scheme.rules.iter().map(|rule| vec![u32::MAX; rule.terms.len()]).collect();
        let order = scheme.components().order;
        for _ in 0..PASSES {
            budget.spend(scheme.size())?;
            let mut changed = false;
            for id in order.iter().copied().map(RuleId) {
                for (at, term) in scheme.rules[id].terms.iter().enumerate() {
                    let args = term.args.iter().map(|&arg| costs[id][arg]);
                    let cost = match term.head {
                        Head::Choice => args.min().unwrap_or(u32::MAX),
                        Head::Call(callee) => {
                            args.fold(costs[callee][scheme.rules[callee].root()].saturating_add(1), u32::saturating_add)
                        }
                        _ => args.fold(1, u32::saturating_add),
                    };
                    changed |= std::mem::replace(&mut costs[id][at], cost) != cost;
                }
            }
            if !changed {
                break;
            }
        }
        Ok(Self { scheme, costs, dice: Dice::default() })
    }

    /// The word of a run that makes so many choices at random and then tries to finish, if it does within its fuel.
    pub(crate) fn draw(&mut self, mut choices: usize, fuel: usize, budget: &Budget) -> Result<Option<Word>, Stop> {
        // How often, in eight, a random choice takes the quickest way out.
        let haste = [0, 1, 4][self.dice.below(3)];
        let mut frames: Vec<(RuleId, Vec<Thunk>)> = vec![(Scheme::START, Vec::new())];
        let mut frame = 0;
        let mut id = self.scheme.rules[Scheme::START].root();
        let mut stack = Vec::<Thunk>::new();
        let mut word = Word::new();
        for _ in 0..fuel {
            let rule = frames[frame].0;
            let term = &self.scheme.rules[rule].terms[id];
            budget.spend(1 + term.args.len() / 2)?;
            word.extend(term.letter());
            match (term.head, &term.args[..]) {
                (Head::Choice, []) => break,
                (Head::Choice, args) => {
                    let quickest = (0..args.len()).min_by_key(|&at| self.costs[rule][args[at]]).unwrap_or(0);
                    let wanders = choices > 0 && self.dice.below(8) >= haste;
                    let detour = if wanders { 1 + self.dice.below(args.len() - 1) } else { 0 };
                    id = args[(quickest + detour) % args.len()];
                    choices = choices.saturating_sub(1);
                }
                (Head::Letter(_) | Head::Join, []) => return Ok(Some(word)),
                (Head::Letter(_) | Head::Join, args) => id = args[0],
                (Head::Param(index), args) => {
                    stack.extend(args.iter().rev().map(|&arg| (frame, arg)));
                    (frame, id) = frames[frame].1[index as usize];
                }
                (Head::Call(callee), args) => {
                    frames.push((callee, args.iter().map(|&arg| (frame, arg)).chain(stack.drain(..).rev()).collect()));
                    frame = frames.len() - 1;
                    id = self.scheme.rules[callee].root();
                }
            }
        }
        Ok(None)
    }
}
