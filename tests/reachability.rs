//! Parameterized reachability, against explicit search on finite-state processes.

use std::collections::HashSet;

use crate::support::generate::{Automaton, for_seeds};
use crate::support::unlimited;
use fastrand::Rng;
use higman::{Engine, Language, Registers, Schedule};

/// Whether some process writes `bad`, with exactly this many contributors.
fn search(leader: &Automaton, contributor: &Automaton, contributors: usize) -> bool {
    let (mut seen, mut stack) = (HashSet::new(), vec![(vec![0; 1 + contributors], "v0")]);
    while let Some((mut states, register)) = stack.pop() {
        states[1..].sort_unstable();
        if !seen.insert((states.clone(), register)) {
            continue;
        }
        for (process, &state) in states.iter().enumerate() {
            for (_, action, to) in
                (if process == 0 { leader } else { contributor }).edges.iter().filter(|edge| edge.0 == state)
            {
                let after = match action.split_once('_') {
                    Some(("w", "bad")) => return true,
                    Some(("w", value)) => value,
                    Some(("r", value)) if value != register => continue,
                    _ => register,
                };
                stack.push(([&states[..process], &[*to], &states[process + 1..]].concat(), after));
            }
        }
    }
    false
}

fn replay(schedule: &Schedule, leader: &Automaton, contributor: &Automaton) {
    let (mut register, mut states) = ("v0", vec![vec![0]; 1 + schedule.contributors]);
    for step in &schedule.steps {
        let edges = &(if step.process == 0 { leader } else { contributor }).edges;
        let own = &mut states[step.process];
        for _ in edges {
            own.extend(
                edges
                    .iter()
                    .filter(|edge| edge.1 == "tick" && own.contains(&edge.0) && !own.contains(&edge.2))
                    .map(|edge| edge.2)
                    .collect::<Vec<_>>(),
            );
        }
        *own = edges.iter().filter(|edge| edge.1 == step.action && own.contains(&edge.0)).map(|edge| edge.2).collect();
        assert!(!own.is_empty(), "{schedule:?}");
        match step.action.split_once('_').unwrap() {
            ("w", value) => register = value,
            (_, value) => assert_eq!(value, register),
        }
    }
    assert_eq!(schedule.steps.last().unwrap().action, "w_bad");
}

#[test]
fn finite_processes_agree_with_explicit_search() {
    let mut counts = [0; 3];
    for_seeds(400, 100, |seed| {
        let mut rng = Rng::with_seed(seed);
        let actions = ["r_v0", "r_v1", "r_v2", "r_v1", "r_v2", "w_v0", "w_v1", "w_v2", "tick"];
        let mut processes = [0; 2].map(|_| {
            let (states, extra) = (rng.usize(3..=6), rng.usize(0..=3));
            Automaton::random(&mut rng, states, states + extra, &actions)
        });
        let writer = &mut processes[seed as usize % 2];
        writer.edges.push((writer.states - 1, "w_bad".to_owned(), 0));
        let [leader, contributor] = &processes;
        let languages: [Language; 2] = [leader, contributor].map(|process| process.text().parse().unwrap());
        let engine = if seed % 20 == 0 { Engine::Reference } else { Engine::Auto };
        let result = Registers::new(&languages[0], &languages[1], "v0").reach("bad", engine, &unlimited()).unwrap();
        match &result.schedule {
            Some(schedule) => replay(schedule, leader, contributor),
            None => assert!(!result.reachable && !search(leader, contributor, 5)),
        }
        counts[result.schedule.map_or(0, |schedule| if schedule.contributors > 1 { 2 } else { 1 })] += 1;
        true
    });
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

fn reachable(leader: &str, contributor: &str, target: &str) -> bool {
    let [leader, contributor]: [Language; 2] = [leader, contributor].map(|text| text.parse().unwrap());
    Registers::new(&leader, &contributor, "zero").reach(target, Engine::Auto, &unlimited()).unwrap().reachable
}

#[test]
fn the_initial_value_does_not_count_as_written() {
    assert!(!reachable("S -> r_zero e.", "S -> r_zero e.", "zero"));
    assert!(reachable("S -> e.", "S -> r_zero (w_zero e).", "zero"));
}

#[test]
fn a_higher_order_leader_gives_exactly_so_many_rounds() {
    let leader = "S -> Twice (Twice Round) e.  Round x -> w_one (w_two x).  Twice f x -> f (f x).";
    let contributor =
        |rounds: usize| format!("S -> {}w_bad e{}.  R x -> r_one (r_two x).", "R (".repeat(rounds), ")".repeat(rounds));
    assert!(reachable(leader, &contributor(4), "bad"));
    assert!(!reachable(leader, &contributor(5), "bad"));
}

#[test]
fn values_that_need_nothing_of_the_leader_are_not_tried_in_every_order() {
    let writes: Vec<String> = (0..12).map(|value| format!("w_v{value} e")).collect();
    let contributor = format!("S -> {} | r_a (r_b (w_bad e)).", writes.join(" | "));
    assert!(!reachable("S -> w_a e | w_b e.", &contributor, "bad"));
}

#[test]
fn processes_that_are_grammars_agree_with_the_reference_engine() {
    let mut verdicts = [0, 0];
    for_seeds(150, 80, |seed| {
        let mut rng = Rng::with_seed(seed);
        let [leader, contributor]: [Language; 2] = [0, 1].map(|side| {
            let mut symbol = || ["r_v0", "r_v1", "r_v2", "w_v0", "w_v1", "w_v2"][rng.usize(0..6)];
            let [a, b, c, d, e, f] = [0; 6].map(|_| symbol());
            let last = if side == seed % 2 { "w_bad" } else { "" };
            format!("<S> ::= <A> {f} {last}\n<A> ::= {a} <A> {b} | {c} {d} | <A> {e}").parse().unwrap()
        });
        let reach = |engine| {
            Registers::new(&leader, &contributor, "v0").reach("bad", engine, &crate::support::steps(3_000_000)).ok()
        };
        let Some((fast, plain)) = reach(Engine::Auto).zip(reach(Engine::Reference)) else { return false };
        assert_eq!((fast.reachable, fast.schedule.is_some()), (plain.reachable, plain.reachable));
        verdicts[usize::from(fast.reachable)] += 1;
        true
    });
    assert!(verdicts[0] > 20 && verdicts[1] > 20, "{verdicts:?}");
}

#[test]
fn joining_the_contributors_states_never_gives_a_schedule() {
    // Each branch of the leader lets the contributors write one value, and it needs both after the branches meet.
    let contributor = "S -> r_a (w_x e) | r_b (w_y e).";
    assert!(!reachable("S -> w_a T | w_b T.  T -> w_c (r_x (r_y (w_bad e))).", contributor, "bad"));
    assert!(reachable("S -> w_a T | w_b T.  T -> w_c (r_x (r_y (w_bad e))) | S.", contributor, "bad"));
}
