//! The two ways to solve a system, against each other.

use super::system::{Step, System};
use crate::base::budget::Budget;
use crate::generate::for_seeds;
use crate::languages::regular::Dag;
use crate::languages::regular::Letter;

#[test]
fn ideals_and_automata_give_the_same_summary() {
    for_seeds(200, 60, |seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut dag = Dag::default();
        let letters =
            [Dag::hole(0), Dag::hole(1), Dag::hole(2), Letter(0), Letter(1)].map(|letter| dag.optional(letter));
        let mut word = |length: usize| dag.concat((0..length).map(|_| letters[rng.usize(..5)]).collect::<Vec<_>>());
        let exits = vec![word(3)];
        let step = |_| Step { caller: 0, callee: 0, images: [1, 1, 2].map(&mut word).into() };
        let steps = (0..1 + seed % 3).map(step).collect();
        let budget = Budget::default().with_steps(300_000);
        let mut system = System { dag: &mut dag, budget: &budget, exits, steps };
        let (Ok(one), Ok(other)) = (system.by_ideals(), system.by_automata()) else { return false };
        let budget = Budget::default();
        assert!(dag.includes(one, other, &budget).unwrap() && dag.includes(other, one, &budget).unwrap());
        true
    });
}
