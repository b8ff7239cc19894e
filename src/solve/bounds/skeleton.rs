//! Cheap bounds: the context-free grammar that is left when every argument is rounded to its [alphabet](super::alphabets).
//!
//! In `F x -> x | a (F (b x))`, the argument of `F e` has no letter, and every later one has the letter `b`. So there are two
//! nonterminals. Rounded up, the argument of the second is `b*`, and the bound is `a* b*`. Rounded down it is `b?`.
//!
//! Its nonterminals are *contexts*: rules with abstract arguments. Rounding is monotone, so rounding up gives an upper
//! bound and rounding down a lower one. The lower one also has, beside each call, what the call is sure to include:
//! each of its letters, each argument that it can use, and each context with the same shape and fewer letters. So it has
//! every star that comes from the recursion itself, and lacks only those of arguments that grow.

use std::rc::Rc;

use super::alphabets::{Abstract, AbstractId, Alphabets, Call, SetId};
use super::grammar::{Equations, Production, Symbol};
use super::outline::Outline;
use super::{Lower, Side, Upper};
use crate::base::budget::{Budget, Steps, Stop};
use crate::base::support::{Map, OrderedMap, deep, is_subset};
use crate::languages::regular::{Dag, Letter, NodeId};
use crate::languages::scheme::{Rule, TermId};

/// One side's bounds on calls. What one call has found serves the later ones.
pub(super) struct Skeleton<'a> {
    pub(super) alphabets: Alphabets<'a>,
    solved: Map<Call, NodeId>,
}

/// The grammar for one call.
struct Drawing<'s, 'a> {
    alphabets: &'s mut Alphabets<'a>,
    solved: &'s Map<Call, NodeId>,
    dag: &'s mut Dag,
    equations: Equations,
    contexts: OrderedMap<Call, Symbol>,
    /// For each shape, the letters of the flat parts of its contexts.
    by_shape: Map<Call, Vec<(Vec<SetId>, Symbol)>>,
    letters: Map<SetId, Symbol>,
}

/// The lower and the upper skeleton, and the steps that all their calls have left.
#[derive(Default)]
pub(super) struct Skeletons<'a> {
    sides: Option<[Skeleton<'a>; 2]>,
    left: Steps,
}

impl<'a> Skeletons<'a> {
    pub(super) fn new(outline: &Rc<Outline>, effort: u32, budget: &'a Budget) -> Self {
        let new = |side: Side| Skeleton {
            alphabets: Alphabets::new(outline.clone(), side, effort, budget),
            solved: Map::default(),
        };
        Self { sides: Some([Side::Lower, Side::Upper].map(new)), left: Steps::of_skeletons(outline.size, effort) }
    }

    /// Asks both sides the same question.
    pub(super) fn bounds(
        &mut self,
        budget: &Budget,
        mut ask: impl FnMut(&mut Skeleton<'a>) -> Result<NodeId, Stop>,
    ) -> Result<Option<(Lower, Upper)>, Stop> {
        let (Some([mut lower, mut upper]), start) = (self.sides.take(), budget.steps()) else { return Ok(None) };
        let size = lower.alphabets.outline.size;
        let found = budget.pass("skeleton", size, || {
            budget.once(self.left, || Ok((Lower(ask(&mut lower)?), Upper(ask(&mut upper)?))))
        })?;
        (self.sides, self.left) = (found.map(|_| [lower, upper]), self.left.less(budget.steps() - start));
        Ok(found)
    }
}

impl Skeleton<'_> {
    /// After an error the skeleton must not be used again.
    pub(super) fn bound(&mut self, call: Call, dag: &mut Dag) -> Result<NodeId, Stop> {
        let (equations, contexts, by_shape, letters) = Default::default();
        let mut drawing = Drawing {
            alphabets: &mut self.alphabets,
            solved: &self.solved,
            dag,
            equations,
            contexts,
            by_shape,
            letters,
        };
        let root = drawing.context(call)?;
        let mut next = 0;
        while let Some((call, &symbol)) = drawing.contexts.get_index(next) {
            drawing.expand(call.clone(), symbol)?;
            next += 1;
        }
        let Drawing { equations, contexts, .. } = drawing;
        let closures = equations.closures(dag, self.alphabets.budget)?;
        self.solved.extend(contexts.into_iter().map(|(call, symbol)| (call, closures[symbol])));
        Ok(closures[root])
    }
}

impl Drawing<'_, '_> {
    /// The star of some letters, or for the lower bound any one of them.
    fn letters(&mut self, set: SetId) -> Symbol {
        *self.letters.entry(set).or_insert_with(|| {
            let letters = self.alphabets.members(set).iter().copied().map(Letter);
            let node = match self.alphabets.side {
                Side::Lower if letters.len() > 0 => self.dag.one_of(letters),
                _ => self.dag.star(letters),
            };
            self.equations.add(Production::Known(node))
        })
    }

    /// The symbol for a call. The arguments that it lacks are the least value.
    fn context(&mut self, mut call: Call) -> Result<Symbol, Stop> {
        call.1.resize(self.alphabets.outline.scheme.rules[call.0].arity, Alphabets::LEAST);
        if let Some(&symbol) = self.contexts.get(&call) {
            return Ok(symbol);
        }
        if let Some(&known) = self.solved.get(&call) {
            return Ok(self.equations.add(Production::Known(known)));
        }
        let alphabets = &mut *self.alphabets;
        let mut parts = Vec::new();
        let shape = (call.0, call.1.iter().map(|&arg| alphabets.with_placeholders(arg, &mut parts)).collect());
        let lower = alphabets.side == Side::Lower;
        let siblings = self.by_shape.entry(shape).or_default();
        alphabets.budget.spend(4 + siblings.len() * parts.len() / 4)?;
        let within = |small: &[SetId]| {
            small.iter().zip(&parts).all(|(&a, &b)| a == b || is_subset(alphabets.members(a), alphabets.members(b)))
        };
        let included = siblings.iter().filter(|(other, _)| lower && within(other)).map(|&(_, symbol)| symbol);
        let symbol = self.equations.add(Production::Union(included.collect()));
        let is_least = call.1.iter().all(|&arg| arg == Alphabets::LEAST);
        if siblings.len() < alphabets.width || is_least {
            siblings.push((parts, symbol));
            self.contexts.insert(call, symbol);
            return Ok(symbol);
        }
        // The rule has contexts enough. This one keeps its letters, and below also what the rule does with no argument.
        let letters = self.alphabets.call(call.0, call.1)?.0;
        let letters = self.letters(letters);
        self.equations.link(symbol, letters);
        if lower {
            let least = self.context((call.0, Default::default()))?;
            self.equations.link(symbol, least);
        }
        Ok(symbol)
    }

    fn expand(&mut self, (rule, args): Call, call_symbol: Symbol) -> Result<(), Stop> {
        let outline = self.alphabets.outline.clone();
        let values = self.alphabets.evaluate(rule, &args)?;
        let mut body = Frame {
            rule: &outline.scheme.rules[rule],
            args: &args,
            values: &values,
            symbols: vec![None; values.len()],
        };
        let root = self.term(&mut body, outline.scheme.rules[rule].root())?;
        self.equations.link(call_symbol, root);
        Ok(())
    }

    /// The symbol for a term. For the lower bound it may be a function, which is then given the least arguments.
    fn term(&mut self, frame: &mut Frame<'_>, id: TermId) -> Result<Symbol, Stop> {
        if let Some(symbol) = frame.symbols[id] {
            return Ok(symbol);
        }
        let term = &frame.rule.terms[id];
        let lower = self.alphabets.side == Side::Lower;
        let mut parts = Vec::new();
        let used: Vec<TermId> = match self.alphabets.head(term.head, frame.args) {
            None => {
                parts.extend(
                    term.letter().map(|letter| self.equations.add(Production::Known(self.dag.optional(letter)))),
                );
                term.args.to_vec()
            }
            Some(Abstract::Flat(_, uses)) => {
                let letters = self.alphabets.letters(frame.values[id])?;
                parts.push(self.letters(letters));
                let used = term.args.iter().enumerate().filter(|&(at, _)| lower && uses >> at.min(63) & 1 == 1);
                used.map(|(_, &arg)| arg).collect()
            }
            Some(Abstract::Closure(callee, mut args)) => {
                let captured = args.len();
                args.extend(term.args.iter().map(|&arg| frame.values[arg]));
                parts.push(self.context((callee, args.clone()))?);
                let used = if lower { self.alphabets.call(callee, args)?.1 } else { Default::default() };
                used.into_iter().filter_map(|at| term.args.get(at.checked_sub(captured)?).copied()).collect()
            }
        };
        for arg in used {
            parts.push(deep(|| self.term(frame, arg))?);
        }
        let symbol = match parts[..] {
            [only] => only,
            _ => {
                self.equations.add(if term.is_symbol() { Production::Concat(parts) } else { Production::Union(parts) })
            }
        };
        Ok(*frame.symbols[id].insert(symbol))
    }
}

/// A context whose body is being written.
struct Frame<'f> {
    rule: &'f Rule,
    args: &'f [AbstractId],
    values: &'f [AbstractId],
    symbols: Vec<Option<Symbol>>,
}
