//! The runs of one contributor that fit into what the leader and the earlier contributors do.
//!
//! The run `r_go w_ack` fits `w_go ν`, where ν is the first write of `ack`. It does not fit `ν w_go`, where `go` comes
//! too late.

use super::{Action, Value};
use crate::base::support::{Interner, OrderedMap};
use crate::languages::regular::{Atom, Letter, Nfa, State};

/// An ideal over the leader's writes and the ν's, with the initial value as a first write.
pub(super) struct Timeline(Vec<Atom>);

/// How far a contributor has got. It always moves as little as it must, since waiting is free.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Place {
    /// The number of atoms that are over.
    pub(super) passed: usize,
    /// The leader's value that it has just read, and may read again.
    pub(super) holding: Option<Value>,
}

impl Timeline {
    pub(super) fn new(initial: Value, atoms: &[Atom]) -> Self {
        Self(std::iter::once(Atom::Optional(Action::Write(initial).letter())).chain(atoms.iter().cloned()).collect())
    }

    /// The atoms before the ν of a value, or all of them if it has none.
    fn before(&self, value: Value) -> &[Atom] {
        let first = Atom::Optional(Action::First(value).letter());
        &self.0[..self.0.iter().position(|atom| *atom == first).unwrap_or(self.0.len())]
    }

    /// The places after an action, for a contributor on its way to the first write of `goal`.
    fn after(&self, place: Place, action: Action, goal: Value) -> impl Iterator<Item = Place> + use<> {
        let (Action::Read(value) | Action::Write(value) | Action::First(value)) = action;
        let atoms = self.before(goal);
        let known_from = self.before(value).len() + 1;
        let among_contributors = Place { passed: place.passed.max(known_from), holding: None };
        let from_leader = match action {
            Action::Read(_) if place.holding == Some(value) => Some(place),
            Action::Read(_) => (place.passed..atoms.len())
                .find(|&at| atoms[at].letters().contains(&Action::Write(value).letter()))
                .map(|at| Place { passed: at + usize::from(!atoms[at].is_star()), holding: Some(value) }),
            _ => None,
        };
        from_leader.into_iter().chain((known_from <= atoms.len()).then_some(among_contributors))
    }

    /// The runs that fit before the ν of `goal` and end in writing it.
    pub(super) fn runs_ending_in(&self, goal: Value, values: std::ops::Range<Value>) -> Nfa {
        let mut nfa = Nfa::default();
        let mut places = Interner::from_iter([Some(Place::default()), None]);
        while let Some(&place) = places.get_index(nfa.edges.len()) {
            let from = nfa.add_state(place.is_none());
            let Some(place) = place else { continue };
            nfa.add_edge(from, Action::Write(goal).letter(), State(1));
            for action in values.clone().flat_map(|value| [Action::Read(value), Action::Write(value)]) {
                for next in self.after(place, action, goal) {
                    nfa.add_edge(from, action.letter(), State::new(places.insert_full(Some(next)).0));
                }
            }
        }
        nfa
    }

    /// The place after each step of a run that fits, its final write of `goal` left out.
    pub(super) fn follow(&self, run: &[Letter], goal: Value) -> Vec<(Action, Place)> {
        // For each step, the places after it, each with the index of a place before it.
        let mut layers: Vec<OrderedMap<Place, usize>> = vec![OrderedMap::from_iter([(Place::default(), 0)])];
        let actions: Vec<Action> = run[..run.len() - 1].iter().map(|&letter| Action::of(letter)).collect();
        for &action in &actions {
            let before = layers[layers.len() - 1].keys().enumerate();
            layers.push(
                before
                    .flat_map(|(index, &place)| self.after(place, action, goal).map(move |next| (next, index)))
                    .collect(),
            );
        }
        let mut index = 0;
        let mut steps = Vec::new();
        for (&action, layer) in actions.iter().zip(&layers[1..]).rev() {
            let (&place, &before) = layer.get_index(index).expect("the run fits");
            steps.push((action, place));
            index = before;
        }
        steps.reverse();
        steps
    }
}
