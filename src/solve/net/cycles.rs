//! Finds a cycle of markings that loses no task, and so can be repeated for ever (Kosaraju and Sullivan, 1988).
//!
//! From `{ω a, ω b}`, let `a` post `b`, and `b` post nothing. Each is a loop at that marking, but any mix of them loses a task. If `b`
//! posted `a`, the two together would lose none.
//!
//! An endless schedule has two markings of which the later is no smaller. Fire the way between them from a maximal marking above.
//! It comes back to that one, through maximal markings only, or else it would give a larger one. So only those are looked at.
//! A finite count comes back by itself. A count that is ω needs a total that is not negative, unless the cycle posts any number of
//! it. That is a linear program over how often each edge is taken.

use std::collections::VecDeque;

use super::cover::Cover;
use super::simplex::Simplex;
use super::unroll::{LONGEST, TOO_LONG};
use crate::base::budget::{Budget, Stop};
use crate::base::support::{Components, Interner, Map, OrderedMap, Set};
use crate::languages::net::{OMEGA, Transition};

#[derive(Clone, Copy)]
struct Edge<'a> {
    from: usize,
    to: usize,
    number: usize,
    transition: &'a Transition,
    /// The task that it takes, if there is any number of that.
    drains: Option<u32>,
}

/// A node, and the transitions of a cycle from there, unless they are too many.
pub(super) type Cycle = (usize, Result<Vec<usize>, Stop>);

pub(super) fn lossless(cover: &Cover<'_>, budget: &Budget) -> Result<Option<Cycle>, Stop> {
    let nodes: Map<_, usize> =
        cover.maximal().map(|node| ((cover.nodes[node].state, &cover.nodes[node].bag), node)).collect();
    let mut edges = Vec::new();
    for (from, number) in cover.maximal().flat_map(|from| cover.enabled(from).map(move |number| (from, number))) {
        let transition = &cover.net.transitions[number];
        let bag = cover.after(from, transition)?;
        let drains = transition.takes.filter(|&task| cover.nodes[from].bag.get(task) == OMEGA);
        let to = transition.to.and_then(|state| nodes.get(&(state, &bag)).copied());
        edges.extend(to.map(|to| Edge { from, to, number, transition, drains }));
        budget.spend(4)?;
    }
    let mut pending = components(edges);
    while let Some(mut edges) = pending.pop() {
        budget.spend(8 * edges.len())?;
        let count = edges.len();
        let posted = edges.iter().flat_map(|edge| edge.transition.posts.iter()).map(|entry| entry.0);
        let posted: Set<u32> = posted.collect();
        edges.retain(|edge| edge.drains.is_none_or(|task| posted.contains(&task)));
        if edges.len() == count {
            if let Some(cycle) = plain_cycle(&edges) {
                return Ok(Some(cycle));
            }
            let counts = widest_mix(&edges, budget)?;
            if !counts.contains(&0) {
                return Ok(Some((edges[0].from, circuit(&edges, counts))));
            }
            edges = edges.into_iter().zip(counts).filter(|pair| pair.1 > 0).map(|pair| pair.0).collect();
        }
        pending.extend(components(edges));
    }
    Ok(None)
}

/// The edges within each strongly connected component.
fn components(edges: Vec<Edge<'_>>) -> Vec<Vec<Edge<'_>>> {
    let nodes: Interner<usize> = edges.iter().flat_map(|edge| [edge.from, edge.to]).collect();
    let index = |node: usize| nodes.get_index_of(&node).unwrap_or_default();
    let mut successors = vec![Vec::new(); nodes.len()];
    edges.iter().for_each(|edge| successors[index(edge.from)].push(index(edge.to)));
    let components = Components::new(nodes.len(), |node| successors[node].iter().copied());
    let mut groups = OrderedMap::<u32, Vec<_>>::default();
    for edge in edges.into_iter().filter(|edge| components.of[index(edge.from)] == components.of[index(edge.to)]) {
        groups.entry(components.of[index(edge.from)]).or_default().push(edge);
    }
    groups.into_values().collect()
}

/// A short cycle on which each task that is drained is the one that the last such edge has posted, or that drains none.
fn plain_cycle(edges: &[Edge<'_>]) -> Option<Cycle> {
    let mut leaving: Map<(usize, Option<u32>), Vec<&Edge<'_>>> = Map::default();
    edges.iter().for_each(|edge| leaving.entry((edge.from, edge.drains)).or_default().push(edge));
    // A vertex is a node with a task in hand. An edge that drains nothing leaves that in hand.
    let hands = |node: usize, task: Option<u32>| {
        [None, task].into_iter().take(1 + usize::from(task.is_some())).map(move |it| (node, it))
    };
    let mut vertices: Interner<_> = edges.iter().map(|edge| (edge.from, edge.drains)).collect();
    let mut arcs: Vec<Vec<(usize, usize)>> = Vec::new();
    while let Some(&(node, task)) = vertices.get_index(arcs.len()) {
        let mut own = Vec::new();
        for edge in hands(node, task).filter_map(|key| leaving.get(&key)).flatten() {
            let posted = edge.transition.posts.iter().map(|entry| Some(entry.0)).filter(|_| edge.drains.is_some());
            let next = posted.chain(edge.drains.is_none().then_some(task));
            own.extend(next.map(|task| (edge.number, vertices.insert_full((edge.to, task)).0)));
        }
        arcs.push(own);
    }
    let start =
        Components::new(arcs.len(), |vertex| arcs[vertex].iter().map(|arc| arc.1)).cyclic.iter().position(|&is| is)?;
    let mut ways: Map<usize, (usize, usize)> = Map::default();
    let mut queue = VecDeque::from([start]);
    while let Some(vertex) = queue.pop_front().filter(|_| !ways.contains_key(&start)) {
        for &(number, to) in &arcs[vertex] {
            ways.entry(to).or_insert_with(|| (queue.push_back(to), (vertex, number)).1);
        }
    }
    let back = std::iter::successors(Some(ways[&start]), |&(vertex, _)| (vertex != start).then(|| ways[&vertex]));
    let mut cycle: Vec<usize> = back.map(|way| way.1).collect();
    cycle.reverse();
    Some((vertices[start].0, Ok(cycle)))
}

/// How often to take each edge, so that each node is left as often as it is entered and no task is lost. Each edge that some such
/// mix takes is taken.
fn widest_mix(edges: &[Edge<'_>], budget: &Budget) -> Result<Vec<i128>, Stop> {
    let free: Set<u32> = edges.iter().flat_map(|edge| edge.transition.posts.unbounded()).collect();
    let tasks: Interner<u32> =
        edges.iter().filter_map(|edge| edge.drains).filter(|task| !free.contains(task)).collect();
    let nodes: Interner<usize> = edges.iter().map(|edge| edge.from).collect();
    budget.spend((nodes.len() + tasks.len()) * edges.len())?;
    // Each row is at most 0. The rows of the nodes add up to 0, so each of those is just 0.
    let of_node =
        |&node: &usize| edges.iter().map(|edge| i128::from(edge.from == node) - i128::from(edge.to == node)).collect();
    let of_task = |&task: &u32| {
        edges
            .iter()
            .map(|edge| i128::from(edge.drains == Some(task)) - i128::from(edge.transition.posts.get(task)))
            .collect()
    };
    let mut simplex = Simplex::new(nodes.iter().map(of_node).chain(tasks.iter().map(of_task)).collect(), edges.len());
    let mut counts = vec![0; edges.len()];
    while let Some(more) = simplex.solution(&counts.iter().map(|&count| count == 0).collect::<Vec<bool>>(), budget)? {
        counts.iter_mut().zip(more).for_each(|(count, more)| *count += more);
    }
    Ok(counts)
}

/// A closed way from the start of the first edge that takes each edge so often (Hierholzer).
fn circuit(edges: &[Edge<'_>], counts: Vec<i128>) -> Result<Vec<usize>, Stop> {
    if counts.iter().copied().fold(0, i128::saturating_add) > LONGEST as i128 {
        return Err(TOO_LONG);
    }
    let mut unused: Map<usize, Vec<&Edge<'_>>> = Map::default();
    edges
        .iter()
        .zip(counts)
        .for_each(|(edge, count)| unused.entry(edge.from).or_default().extend(vec![edge; count as usize]));
    let mut way: Vec<&Edge<'_>> = Vec::new();
    let mut circuit: Vec<usize> = Vec::new();
    loop {
        match unused.get_mut(&way.last().map_or(edges[0].from, |edge| edge.to)).and_then(Vec::pop) {
            Some(edge) => way.push(edge),
            None if way.is_empty() => return Ok(circuit.into_iter().rev().collect()),
            None => circuit.extend(way.pop().map(|edge| edge.number)),
        }
    }
}
