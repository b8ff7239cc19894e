//! The two ways to saturate against each other, and against the exits of a scheme of order 1.

use super::saturate::{Approach, saturate_with};
use super::{Plain, saturate};
use crate::base::budget::Budget;
use crate::generate::{self, Shape, for_seeds};
use crate::languages::machine::{Machine, Transition};
use crate::languages::regular::State;
use crate::languages::scheme::Scheme;
use crate::languages::scheme::exits::always_exits;

#[test]
fn pools_and_contexts_find_the_same_states_and_the_same_trees() {
    for_seeds(300, 80, |seed| {
        let order = 1 + seed as usize / 2 % 4;
        let mut rng = fastrand::Rng::with_seed(seed);
        let shape = if seed % 2 == 0 { Shape::trees(order) } else { Shape::dense(order, 7, 2) };
        let scheme: Scheme = generate::scheme(seed, shape).parse().unwrap();
        let mut transitions = Vec::new();
        for (head, rank) in scheme.symbols().into_iter().flat_map(|symbol| [symbol; 3]) {
            let states: Vec<State> = (0..=rank).map(|_| State(rng.u32(0..3))).collect();
            transitions.push((head, Transition::copying(head, states[1..].to_vec(), states[0])));
        }
        let machine = Machine::new(3, vec![State(0), State(1)], &scheme.alphabet, transitions);
        let run = |approach: Approach| {
            let budget = Budget::default().with_steps(1_000_000);
            let model = saturate_with(approach, &scheme, &machine, &mut Plain::to_the_end(), &budget).ok()?;
            let states = [0, 1, 2].map(|state| model.types.has_state(model.facts[0].value, State(state)));
            let listed = model.specialize(&budget).ok()?.trees_so_far(usize::MAX, 4, &budget);
            let complete = listed.complete_below.is_none_or(|size| size > 4);
            Some((states, complete.then(|| listed.trees.into_iter().collect::<std::collections::BTreeSet<_>>())))
        };
        let (Some(pooled), Some(exact)) = (run(Approach::Pools), run(Approach::Contexts)) else { return false };
        assert_eq!(pooled.0, exact.0);
        assert!(pooled.1.is_none() || exact.1.is_none() || pooled.1 == exact.1);
        true
    });
}

#[test]
fn exits_find_the_dead_ends_that_the_finite_model_does() {
    for_seeds(120, 100, |seed| {
        // Few schemes have a dead end, so half of the seeds look for one.
        generate::redrawn(seed, |seed| {
            let scheme: Scheme = generate::scheme(seed, Shape::words(1)).parse().unwrap();
            let budget = Budget::default();
            let machine = Machine::identity(&scheme);
            let drops =
                saturate(&scheme, &machine, &mut Plain::to_the_end(), &budget).unwrap().drops_a_run(&budget).unwrap();
            assert_eq!(always_exits(&scheme, &budget).unwrap(), !drops);
            (drops || seed.is_multiple_of(2)).then_some(true)
        })
    });
}
