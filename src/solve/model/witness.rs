//! Reads an accepted word or tree off the types of a scheme.
//!
//! For `S -> F e.  F x -> x | F (a x).` and "an odd number of `a`", the fact of `S` leads to the second alternative. The older fact
//! that this uses leads to the first, so the word is `a`.
//!
//! The scheme is run with a type for each step. A call picks a fact, and its body may then use only the bindings of
//! that fact and older facts. That is a finite typing derivation, so the run ends.
//!
//! A run may first *wander*. A call then uses all facts and the whole values of its arguments, and each choice is made at
//! random among those that have the state.

use super::types::{SetId, TypeId};
use super::{Model, Typing};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Dice, OrderedMap};
use crate::languages::regular::{LONGEST, State, TOO_LONG, Word};
use crate::languages::scheme::{Head, RuleId, Scheme, TermId};

/// A term of a running rule.
type Thunk = (usize, TermId);

/// A fact, with the values that it gives to the parameters and terms of its rule.
struct Justified {
    rule: RuleId,
    time: u32,
    state: TypeId,
    params: Vec<SetId>,
    values: Vec<SetId>,
}

/// How many choices a run makes at random, before it makes for the end.
pub(crate) struct Wandering<'a> {
    pub(crate) choices: usize,
    pub(crate) dice: &'a mut Dice,
}

/// A rule and a typing, and whether that is no fact but the values of a wandering call.
type Justifications = OrderedMap<(RuleId, Typing, bool), Justified>;

impl Wandering<'_> {
    fn choose<T>(&mut self, options: impl Iterator<Item = T> + Clone) -> Option<T> {
        let count = if self.choices > 0 { options.clone().count() } else { 1 };
        self.choices -= usize::from(count > 1);
        { options }.nth(if count > 1 { self.dice.below(count) } else { 0 })
    }
}

impl Model<'_> {
    /// The letters in preorder of a generated tree that the machine accepts in this state.
    pub(crate) fn witness(&mut self, state: State, budget: &Budget) -> Result<Word, Stop> {
        self.run(state, Wandering { choices: 0, dice: &mut Dice::default() }, budget, |_, _| {})
    }

    /// The same, and `visit` is told each term that comes to the head.
    pub(crate) fn run(
        &mut self,
        state: State,
        mut wandering: Wandering<'_>,
        budget: &Budget,
        mut visit: impl FnMut(RuleId, TermId),
    ) -> Result<Word, Stop> {
        let mut justified = Justifications::default();
        let first =
            self.justify(&mut justified, (Scheme::START, Typing::of_state(state), wandering.choices > 0), budget)?;
        let mut frames: Vec<(usize, Vec<Thunk>)> = vec![(first, Vec::new())];
        let mut frame = 0;
        let mut id = self.scheme.rules[Scheme::START].root();
        let mut wanted = TypeId(state.0);
        let mut stack = Vec::<Thunk>::new();
        let mut word = Word::new();
        // The children that come later in preorder, each with its state.
        let mut later: Vec<(Thunk, State)> = Vec::new();
        loop {
            budget.spend(4)?;
            let fact = &justified[frames[frame].0];
            let types = &self.types;
            let term = &self.scheme.rules[fact.rule].terms[id];
            visit(fact.rule, id);
            let given: Vec<SetId> = term.args.iter().map(|&arg| fact.values[arg]).collect();
            let fits = |&head: &Typing| types.result(head, &given) == Some(Typing::new(wanted, 0));
            let typed = "a term with a type has a derivation";
            match term.head {
                Head::Choice => {
                    let typed_args =
                        term.args.iter().filter(|&&arg| types.has_state(fact.values[arg], State(wanted.0)));
                    id = *wandering.choose(typed_args).expect(typed);
                }
                Head::Letter(_) | Head::Join => {
                    word.extend(if let Head::Letter(letter) = term.head { Some(letter) } else { None });
                    let mut transitions =
                        types.machine.transitions_in(term.head, term.args.len(), State(wanted.0)).iter();
                    let transition =
                        transitions.find(|transition| types.allows(transition, term, &fact.values)).expect(typed);
                    let children = term.args.iter().zip(&transition.children).rev();
                    later.extend(children.filter_map(|(&arg, &state)| Some(((frame, arg), state?))));
                    match later.pop() {
                        _ if word.len() > LONGEST => return Err(TOO_LONG),
                        Some((child, state)) => ((frame, id), wanted) = (child, TypeId(state.0)),
                        None => return Ok(word),
                    }
                }
                Head::Param(index) => {
                    wanted = types.set(fact.params[index as usize]).iter().copied().find(fits).expect(typed).ty();
                    stack.extend(term.args.iter().rev().map(|&arg| (frame, arg)));
                    (frame, id) = frames[frame].1[index as usize];
                }
                Head::Call(callee) => {
                    let older = self.facts[callee].typings.iter().take_while(|&&(_, time)| time < fact.time);
                    let mut typing = older.map(|&(typing, _)| typing).find(fits).expect(typed);
                    let args: Vec<Thunk> =
                        term.args.iter().map(|&arg| (frame, arg)).chain(stack.drain(..).rev()).collect();
                    if wandering.choices > 0 {
                        let state = args.iter().fold(typing.ty(), |ty, _| self.types.split(ty).1);
                        let values = args.iter().rev().map(|&(frame, arg)| justified[frames[frame].0].values[arg]);
                        typing = Typing::new(values.fold(state, |result, value| self.types.arrow(value, result)), 0);
                    }
                    let next = self.justify(&mut justified, (callee, typing, wandering.choices > 0), budget)?;
                    frame = frames.len();
                    id = self.scheme.rules[callee].root();
                    wanted = justified[next].state;
                    frames.push((next, args));
                }
            }
        }
    }

    fn justify(
        &mut self,
        justified: &mut Justifications,
        key @ (rule, typing, wanders): (RuleId, Typing, bool),
        budget: &Budget,
    ) -> Result<usize, Stop> {
        if let Some(known) = justified.get_index_of(&key) {
            return Ok(known);
        }
        let time =
            self.facts[rule].typings.iter().find(|fact| !wanders && fact.0 == typing).map_or(u32::MAX, |fact| fact.1);
        let mut state = typing.ty();
        let mut params = Vec::new();
        for _ in 0..self.scheme.rules[rule].arity {
            let (wanted, rest) = self.types.split(state);
            params.push(wanted);
            state = rest;
        }
        let older = |types: &mut super::types::Types<'_>, callee: RuleId| {
            types.intern_set(
                &mut self.facts[callee].typings.iter().take_while(|fact| fact.1 < time).map(|fact| fact.0).collect(),
            )
        };
        let (values, _) = self.types.evaluate(&self.scheme.rules[rule], &params, older, budget)?;
        Ok(justified.insert_full(key, Justified { rule, time, state, params, values }).0)
    }
}
