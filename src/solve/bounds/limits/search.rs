//! Follows the calls of a context depth first, and looks for one that is above a call on the way to it.
//!
//! If `F a` leads to `F (b a)`, both equal the call with the limit `b* a?`. So the search goes back to `F a`, makes it
//! stand for that limit, and goes on from there. What it had still to do for `F a` is dropped.
//!
//! A context only ever stands for a larger one that it includes. By Higman's lemma, every endless path has a call that
//! is above an earlier one.

use std::rc::Rc;

use super::loops::{Loop, Step};
use super::{Key, Solver};
use crate::base::budget::Stop;
use crate::solve::bounds::grammar::{Production, Symbol};
use crate::solve::bounds::values::{Arguments, ValueId};

/// A function with settled arguments.
pub(super) struct Context {
    pub(super) symbol: Symbol,
    /// Its calls that have not been followed yet, or `None` if its body has not been written.
    pending: Option<Vec<Call>>,
    /// The contexts that its symbol leads to.
    pub(super) successors: Vec<usize>,
    /// The functions whose approximations its body uses.
    pub(super) keys: Vec<Key>,
    /// The larger context that it stands for.
    limit: Option<usize>,
    on_path: bool,
    /// Whether something of its body was left out.
    pub(super) cut: bool,
}

/// A recursive call in a body.
#[derive(Clone)]
pub(super) struct Call {
    /// The call with settled arguments.
    pub(super) call: ValueId,
    /// Its arguments as terms over the parameters of the caller.
    pub(super) terms: Arguments,
    /// Its place in the body.
    pub(super) symbol: Symbol,
}

/// A context on the path of the search, and the step from the one before it.
struct Place {
    context: usize,
    step: Option<Step>,
    /// Whether its calls have been compared with the path.
    compared: bool,
}

/// No more places than this are compared with a call.
const LOOK_BACK: usize = 128;

impl Solver<'_, '_, '_> {
    /// The number of the context of a call with settled arguments.
    pub(super) fn context(&mut self, call: ValueId) -> Result<usize, Stop> {
        let call = self.shared.values.normalized(call)?;
        let entry = self.round.contexts.entry(call);
        let index = entry.index();
        entry.or_insert_with(|| {
            let solved = self.shared.values.solved_contexts.get(&call).copied();
            Context {
                symbol: self.round.grammar.add(solved.map_or(Production::Union(Vec::new()), Production::Known)),
                pending: solved.map(|_| Vec::new()),
                successors: Vec::new(),
                keys: Vec::new(),
                limit: None,
                on_path: false,
                cut: false,
            }
        });
        Ok(index)
    }

    pub(super) fn call_of(&self, context: usize) -> ValueId {
        *self.round.contexts.get_index(context).expect("contexts are never removed").0
    }

    /// Unfolds a context and what it leads to.
    pub(super) fn search(&mut self, root: usize) -> Result<(), Stop> {
        let mut path = Vec::new();
        self.enter(root, None, &mut path)?;
        while let Some(place) = path.last_mut() {
            let context = place.context;
            if !std::mem::replace(&mut place.compared, true) {
                // Short loops are cheap and save most, so all calls are compared before any is followed.
                for call in self.round.contexts[context].pending.clone().unwrap_or_default() {
                    if self.accelerate(&call, &mut path)? {
                        break;
                    }
                }
            } else if let Some(call) = self.round.contexts[context].pending.as_mut().and_then(Vec::pop) {
                let callee = self.context(call.call)?;
                self.round.grammar.link(call.symbol, self.round.contexts[callee].symbol);
                self.round.contexts[context].successors.push(callee);
                self.enter(callee, Some(Step::Call(call.terms)), &mut path)?;
            } else {
                let length = path.len() - 1;
                self.shorten(&mut path, length);
            }
        }
        Ok(())
    }

    /// Puts a context on the path, if something is left to do for it.
    fn enter(&mut self, context: usize, step: Option<Step>, path: &mut Vec<Place>) -> Result<(), Stop> {
        if self.round.contexts[context].pending.is_none() {
            let call = self.call_of(context);
            let symbol = self.round.contexts[context].symbol;
            let is_cut = self.shared.is_late() && !path.is_empty();
            let mut body = if is_cut { self.write_cut(call, symbol)? } else { self.write_body(call, symbol)? };
            body.calls.reverse();
            let entered = &mut self.round.contexts[context];
            entered.pending = Some(body.calls);
            entered.keys = body.keys.into_iter().collect();
            entered.cut = body.cut;
        }
        let entered = &mut self.round.contexts[context];
        if !entered.on_path && entered.pending.as_ref().is_some_and(|calls| !calls.is_empty()) {
            entered.on_path = true;
            path.push(Place { context, step, compared: false });
        }
        Ok(())
    }

    fn shorten(&mut self, path: &mut Vec<Place>, length: usize) {
        path.drain(length..).for_each(|place| self.round.contexts[place.context].on_path = false);
    }

    /// The largest context that this one is known to stand for.
    fn limit_of(&self, context: usize) -> usize {
        std::iter::successors(Some(context), |&at| self.round.contexts[at].limit).last().unwrap_or(context)
    }

    /// Lets a context stand for a larger one that it includes.
    fn replace(&mut self, context: usize, limit: usize) {
        // Two ways to write one large language must not come to stand for each other.
        let limit = self.limit_of(limit);
        let target = self.round.contexts[limit].symbol;
        let replaced = &mut self.round.contexts[context];
        if context != limit && replaced.limit.is_none() {
            self.round.grammar.0[replaced.symbol] = Production::Union(vec![target]);
            replaced.pending = Some(Vec::new());
            replaced.keys = Vec::new();
            replaced.cut = false;
            replaced.successors = vec![limit];
            replaced.limit = Some(limit);
        }
    }

    /// Whether two calls are of the same function, and the first has the larger arguments.
    fn is_above(&mut self, big: ValueId, small: ValueId) -> Result<bool, Stop> {
        let values = &mut *self.shared.values;
        if values.term(big).0 != values.term(small).0 {
            return Ok(false);
        }
        let bigs = values.term(big).1.clone();
        let smalls = values.term(small).1.clone();
        values.are_above(&bigs, &smalls)
    }

    /// Compares a call at the end of the path with the places on it. It says whether the path has changed.
    fn accelerate(&mut self, call: &Call, path: &mut Vec<Place>) -> Result<bool, Stop> {
        let callee = self.context(call.call)?;
        if self.round.contexts[callee].pending.is_some() || self.shared.is_late() {
            return Ok(false);
        }
        let mut below = Vec::new();
        for (at, place) in path.iter().enumerate().skip(path.len().saturating_sub(LOOK_BACK)) {
            if self.is_above(call.call, self.call_of(place.context))? {
                below.push(at);
            }
        }
        // A call between an earlier one and its limit equals both.
        for &at in &below {
            let limit = self.limit_of(path[at].context);
            if self.is_above(self.call_of(limit), call.call)? {
                self.replace(callee, limit);
                return Ok(false);
            }
        }
        // A longer loop has the larger limit, unless it passes a step that forgets what grows.
        let mut found = None;
        let first = self.shared.values.traits(self.call_of(path[0].context));
        for start in below {
            let steps = path[start + 1..].iter().filter_map(|place| place.step.clone());
            let steps: Vec<Step> = steps.chain([Step::Call(call.terms.clone())]).collect();
            let letters = self.first_letter.max(first.letter_bound);
            let repeated = self.repeated(self.call_of(path[start].context), steps, call.call, letters)?;
            if found.insert((start, Rc::new(repeated))).1.limit != call.call || self.shared.is_late() {
                break;
            }
        }
        let Some((start, repeated)) = found else { return Ok(false) };
        let latest = self.limit_of(path[start].context);
        let limit = self.context(repeated.limit)?;
        self.replace(callee, limit);
        if !self.is_above(repeated.limit, self.call_of(latest))? || !self.round.contexts[latest].on_path {
            if limit != callee {
                self.enter_by(callee, limit, call, repeated, path)?;
                return Ok(true);
            }
            return Ok(false);
        }
        self.replace(latest, limit);
        self.shorten(path, start + 1);
        self.enter(limit, Some(Step::Loop(repeated)), path)?;
        Ok(true)
    }

    /// Goes on from the end of the path through a call to its limit. The other calls are compared afterwards.
    fn enter_by(
        &mut self,
        callee: usize,
        limit: usize,
        call: &Call,
        repeated: Rc<Loop>,
        path: &mut Vec<Place>,
    ) -> Result<(), Stop> {
        if let Some(place) = path.last_mut() {
            place.compared = false;
        }
        path.push(Place { context: callee, step: Some(Step::Call(call.terms.clone())), compared: true });
        self.enter(limit, Some(Step::Loop(repeated)), path)
    }
}
