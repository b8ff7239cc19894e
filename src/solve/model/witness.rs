//! Reads an accepted word or tree off the types of a scheme.
//!
//! For `S -> F e.  F x -> x | F (a x).` and "an odd number of `a`", the fact of `S` leads to the second alternative. The older fact
//! that this uses leads to the first, so the word is `a`.
//!
//! The scheme is run with a type for each step. A call picks a fact, and its body may then use only the bindings of
//! that fact and older facts. That is a finite typing derivation, so the run ends.

use super::types::{SetId, TypeId};
use super::{Model, Typing};
use crate::base::budget::{Budget, Stop};
use crate::base::support::OrderedMap;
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

impl Model<'_> {
    /// The letters in preorder of a generated tree that the machine accepts in this state.
    pub(crate) fn witness(&mut self, state: State, budget: &Budget) -> Result<Word, Stop> {
        let mut justified: OrderedMap<(RuleId, Typing), Justified> = OrderedMap::default();
        let first = self.justify(&mut justified, Scheme::START, Typing::of_state(state), budget)?;
        let mut frames: Vec<(usize, Vec<Thunk>)> = vec![(first, Vec::new())];
        let (mut frame, mut id) = (0, self.scheme.rules[Scheme::START].root());
        let (mut wanted, mut stack, mut word) = (TypeId(state.0), Vec::<Thunk>::new(), Word::new());
        // The children that come later in preorder, each with its state.
        let mut later: Vec<(Thunk, State)> = Vec::new();
        loop {
            budget.spend(4)?;
            let fact = &justified[frames[frame].0];
            let (types, term) = (&self.types, &self.scheme.rules[fact.rule].terms[id]);
            let given: Vec<SetId> = term.args.iter().map(|&arg| fact.values[arg]).collect();
            let fits = |&head: &Typing| types.result(head, &given) == Some(Typing::new(wanted, 0));
            let typed = "a term with a type has a derivation";
            match term.head {
                Head::Choice => {
                    id =
                        *term.args.iter().find(|&&arg| types.has_state(fact.values[arg], State(wanted.0))).expect(typed)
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
                    let typing = older.map(|&(typing, _)| typing).find(fits).expect(typed);
                    let args = term.args.iter().map(|&arg| (frame, arg)).chain(stack.drain(..).rev()).collect();
                    let next = self.justify(&mut justified, callee, typing, budget)?;
                    (frame, id, wanted) = (frames.len(), self.scheme.rules[callee].root(), justified[next].state);
                    frames.push((next, args));
                }
            }
        }
    }

    fn justify(
        &mut self,
        justified: &mut OrderedMap<(RuleId, Typing), Justified>,
        rule: RuleId,
        typing: Typing,
        budget: &Budget,
    ) -> Result<usize, Stop> {
        if let Some(known) = justified.get_index_of(&(rule, typing)) {
            return Ok(known);
        }
        let time = self.facts[rule].typings.iter().find(|fact| fact.0 == typing).map_or(0, |fact| fact.1);
        let (mut state, mut params) = (typing.ty(), Vec::new());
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
        Ok(justified.insert_full((rule, typing), Justified { rule, time, state, params, values }).0)
    }
}
