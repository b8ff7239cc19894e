//! The three questions on random nets, against a search of real markings.

use std::collections::VecDeque;

use super::{Demand, Firing, possible, violation};
use crate::base::budget::Budget;
use crate::base::support::{Components, Interner};
use crate::generate::for_seeds;
use crate::languages::net::{Bag, Net, OMEGA, Transition};

/// In the search, ω is this many, and no count goes above the cap.
const MANY: u64 = 5;
const CAP: u64 = 9;

fn random(seed: u64) -> Net {
    let mut rng = fastrand::Rng::with_seed(seed);
    let states = rng.usize(2..5);
    let tasks = rng.u32(2..4);
    let transition = |number: usize| {
        let count = |rng: &mut fastrand::Rng| {
            if number < 1 && seed.is_multiple_of(2) { OMEGA } else { [1, 1, 1, 1, 1, 2, 2, 3, OMEGA][rng.usize(..9)] }
        };
        let posts = (0..if number < 1 { 3 } else { [0, 0, 1, 1, 1, 2][rng.usize(..6)] })
            .map(|_| (rng.u32(..tasks), count(&mut rng)))
            .collect();
        let (from, takes) = if number < 1 { (0, None) } else { (rng.usize(1..states), Some(rng.u32(..tasks))) };
        let to = (number != 1).then(|| rng.usize(1..states));
        Transition { from, takes, to, posts: if to.is_some() { posts } else { Bag::default() } }
    };
    Net { states, tasks: tasks as usize, transitions: (0..4 + seed as usize % 6).map(transition).collect() }
}

/// Whether a search sees a failure, a cycle, and a count that ω or the cap has cut. Losing tasks adds no failure and no cycle.
fn search(net: &Net) -> [bool; 3] {
    let mut markings = Interner::from_iter([(0, Bag::default())]);
    let mut edges = Vec::new();
    let mut queue = VecDeque::from([0]);
    let mut fails = false;
    let mut is_cut = false;
    let fires = possible(net, &Budget::default()).unwrap();
    while let Some(at) = queue.pop_front() {
        let (state, bag) = markings[at].clone();
        edges.push(Vec::new());
        for (number, each) in net.transitions.iter().enumerate().filter(|(_, each)| each.from == state) {
            let Some(after) = bag.clone().without(each.takes).and_then(|bag| bag.plus(&each.posts)) else { continue };
            assert!(fires[number]);
            let cut =
                |(task, count): (u32, u64)| (task, if count == OMEGA { bag.get(task) + MANY } else { count }.min(CAP));
            let capped: Bag = after.iter().map(cut).collect();
            fails = fails || each.to.is_none();
            is_cut = is_cut || capped != after;
            let Some(to) = each.to else { continue };
            let (next, is_new) = markings.insert_full((to, capped));
            edges[at].push(next);
            queue.extend(is_new.then_some(next));
        }
    }
    [fails, Components::new(edges.len(), |at| edges[at].iter().copied()).cyclic.contains(&true), is_cut]
}

/// Fires a schedule, in which each transition posts only what is said to be needed.
fn fire(net: &Net, (mut state, mut bag): (Option<usize>, Bag), firings: &[Firing]) -> (Option<usize>, Bag) {
    for Firing { transition, needed } in firings {
        let each = &net.transitions[*transition];
        assert!(Some(each.from) == state && each.posts.includes(needed) && needed.unbounded().next().is_none());
        state = each.to;
        bag = bag.without(each.takes).unwrap().plus(needed).unwrap();
    }
    (state, bag)
}

#[test]
fn each_violation_has_a_real_schedule_and_a_search_finds_no_other() {
    let mut seen = [[0; 2]; 3];
    for_seeds(3000, 100, |seed| {
        let net = random(seed);
        let [fails, loops, is_cut] = search(&net);
        for (at, demand) in [Demand::Safe, Demand::Terminates, Demand::Bounded].into_iter().enumerate() {
            let found = violation(&net, demand, &Budget::default()).unwrap();
            seen[at][usize::from(found.is_some())] += 1;
            let Some(found) = found else {
                assert!(![fails, loops, is_cut && at == 2 && grows(&net)][at], "{demand:?} in {net:?}");
                continue;
            };
            let lasso = found.schedule.unwrap();
            let first = fire(&net, (Some(0), Bag::default()), &lasso.stem);
            let second = fire(&net, first.clone(), &lasso.cycle);
            assert!(match demand {
                Demand::Safe => first.0.is_none(),
                Demand::Terminates => !lasso.cycle.is_empty() && first.0 == second.0 && second.1.includes(&first.1),
                Demand::Bounded => is_cut && found.piling.iter().any(|&task| first.1.get(task) >= 3),
            });
        }
        true
    });
    assert!(seen.iter().flatten().all(|&count| count > 300), "{seen:?}");
}

/// Whether a search without a cap meets an ω, or goes on and on.
fn grows(net: &Net) -> bool {
    let mut markings = Interner::from_iter([(0, Bag::default())]);
    (0..20_000).all(|at| {
        let Some((state, bag)) = markings.get_index(at).cloned() else { return false };
        let next = |each: &Transition| Some((each.to?, bag.clone().without(each.takes)?.plus(&each.posts)?));
        markings.extend(net.transitions.iter().filter(|each| each.from == state).filter_map(next));
        true
    }) || markings.iter().any(|marking| marking.1.unbounded().next().is_some())
}

#[test]
fn two_chains_of_tasks_that_take_turns_need_the_linear_program() {
    let each = |from: usize, takes: Option<u32>, to: usize, posts: &[(u32, u64)]| Transition {
        from,
        takes,
        to: Some(to),
        posts: posts.iter().copied().collect(),
    };
    // Two of task 0 give some of task 1, and three of those give some of task 0.
    for (first, second, terminates) in [(3, 2, false), (2, 3, false), (2, 2, true), (5, 1, true), (6, 1, false)] {
        let transitions = vec![
            each(0, None, 1, &[(0, OMEGA), (1, OMEGA)]),
            each(1, Some(0), 2, &[]),
            each(2, Some(0), 1, &[(1, first)]),
            each(1, Some(1), 3, &[]),
            each(3, Some(1), 4, &[]),
            each(4, Some(1), 1, &[(0, second)]),
        ];
        let net = Net { states: 5, tasks: 2, transitions };
        let found = violation(&net, Demand::Terminates, &Budget::default()).unwrap();
        assert_eq!(found.is_none(), terminates, "{first} and {second}");
        if let Some(lasso) = found.map(|found| found.schedule.unwrap()) {
            let before = fire(&net, (Some(0), Bag::default()), &lasso.stem);
            assert!(fire(&net, before.clone(), &lasso.cycle).1.includes(&before.1));
        }
    }
}
