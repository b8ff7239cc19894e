//! The image of a scheme under a [`Transducer`].
//!
//! A transducer that writes `b` for each `a` turns `S -> e | a S` into `S -> e | b S`.

use crate::base::budget::{Budget, Stop};
use crate::languages::machine::Machine;
use crate::languages::regular::Letter;
use crate::languages::scheme::{Head, Rule, Scheme};
use crate::languages::transducer::Transducer;
use crate::solve::model::Productive;

/// The scheme that generates all outputs on the trees of `scheme`. Its order is no higher.
pub(crate) fn image(transducer: &Transducer, scheme: &Scheme, budget: &Budget) -> Result<Scheme, Stop> {
    let mut scheme = scheme.with_spelled_nodes();
    let pause = scheme.alphabet.fresh("ε");
    let symbol = |name: &Option<String>| match name {
        Some(name) => scheme.alphabet.find(name).filter(|&letter| letter != pause),
        None => Some(pause),
    };
    let readable = transducer
        .transitions
        .iter()
        .filter_map(|(name, transition)| Some((Head::Letter(symbol(name)?), transition.clone())));
    let machine = Machine::new(transducer.states, transducer.accepting.clone(), &transducer.alphabet, readable);
    if transducer.transitions.iter().any(|(name, _)| name.is_none()) {
        scheme = with_pauses(&scheme.normalized(budget)?, pause);
    }
    Productive::through(&scheme.simplified(budget)?, &machine, budget).map(Scheme::from)
}

/// For a scheme in normal form: allows any number of unary `pause` nodes above every node.
///
/// Each node is the root of some rule's body, so it is enough to let each rule pause. An ε-transition then reads a
/// pause like any other letter.
fn with_pauses(scheme: &Scheme, pause: Letter) -> Scheme {
    let rules = scheme.rule_ids().zip(&scheme.rules).map(|(id, rule)| {
        Rule::build(rule.name.clone(), rule.arity, |body, params| {
            let original = rule.copy_into(body, |body, head, args| body.verbatim(head, args));
            let again = body.add(Head::Call(id), params);
            let paused = body.add(Head::Letter(pause), [again]);
            body.add(Head::Choice, [original, paused])
        })
    });
    Scheme::new(&scheme.alphabet, rules.collect())
}
