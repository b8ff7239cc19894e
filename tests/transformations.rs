//! Each transformation against the plain rewriting enumerator.

use std::collections::BTreeSet;

use crate::support::generate::{self, Shape, for_seeds};
use crate::support::{decided, steps, unlimited};
use higman::{Engine, Letters, Scheme, SchemeWithStates, Transducer, Tree, transform};

const SIZE: usize = 7;

/// A scheme with a tree that is small enough to be compared.
fn random(seed: u64, shape: fn(usize) -> Shape) -> Scheme {
    random_with(seed, shape, |_| true)
}

fn random_with(seed: u64, shape: fn(usize) -> Shape, is_wanted: fn(&Tree) -> bool) -> Scheme {
    generate::redrawn(seed, |seed| {
        let scheme: Scheme = generate::scheme(seed, shape(1 + seed as usize % 4)).parse().unwrap();
        let (trees, complete_below) = listed(&scheme);
        trees.iter().any(|tree| tree.letters().count() < complete_below && is_wanted(tree)).then_some(scheme)
    })
}

/// The trees found with at most `SIZE` letters, and a number of letters below which they are all there.
fn listed(scheme: &Scheme) -> (Vec<Tree>, usize) {
    decided(scheme.trees(3000, SIZE, &steps(1_000_000)))
        .map_or((vec![], 0), |found| (found.trees, found.complete_below.unwrap_or(SIZE + 1)))
}

/// Checks that two schemes have the same trees, as `view` sees them. Says whether any tree could be compared.
fn agree<T: Ord + std::fmt::Debug>(left: &Scheme, right: &Scheme, view: impl Fn(&Tree) -> T) -> bool {
    let sides = [listed(left), listed(right)];
    let mut compared = false;
    for (one, other) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
        let there: BTreeSet<T> = other.0.iter().map(&view).collect();
        for tree in one.0.iter().filter(|tree| tree.letters().count() < other.1) {
            assert!(there.contains(&view(tree)), "{tree} is in only one of\n{left}and\n{right}");
            compared = true;
        }
    }
    compared
}

fn sorted_letters(tree: &Tree) -> Vec<String> {
    let mut letters: Vec<String> = tree.letters().map(str::to_owned).collect();
    letters.sort();
    letters
}

#[test]
fn steps_that_keep_the_trees_do_so_and_read_back() {
    for step in [transform::simplify, transform::normalize, transform::productive] {
        for_seeds(60, 70, |seed| {
            let scheme = random(seed, Shape::trees);
            let Some(result) = decided(step(&scheme, &steps(2_000_000))) else { return false };
            assert!(result.order() <= scheme.order());
            agree(&scheme, &result.to_string().parse().unwrap(), Tree::clone)
        });
    }
}

#[test]
fn normal_forms_pass_all_parameters_to_every_argument() {
    let line = regex::Regex::new(r"^\w+((?: x\d+)*) -> \w+(.*)\.$").unwrap();
    for_seeds(40, 100, |seed| {
        for rule in transform::normalize(&random(seed, Shape::trees), &unlimited()).unwrap().to_string().lines() {
            let parts = line.captures(rule).unwrap();
            let argument =
                if parts[1].is_empty() { r" [A-Z]\w*".to_owned() } else { format!(r" \([A-Z]\w*{}\)", &parts[1]) };
            assert!(regex::Regex::new(&format!("^({argument})*$")).unwrap().is_match(&parts[2]), "{rule}");
        }
        true
    });
}

#[test]
fn a_productive_scheme_has_lost_the_branches_that_cannot_finish() {
    let scheme: Scheme =
        "S -> F Loop e | F e Loop.  F x y -> a x | b y | c (node x y).  Loop -> d Loop.".parse().unwrap();
    let text = transform::productive(&scheme, &unlimited()).unwrap().to_string();
    assert_eq!(text.lines().collect::<BTreeSet<_>>(), BTreeSet::from(["S -> a e.", "S -> b e."]));
}

#[test]
fn lowering_a_word_scheme_keeps_each_word_as_a_frontier() {
    for_seeds(100, 70, |seed| {
        let scheme = random(seed, Shape::words);
        let lowered = transform::lower(&scheme, &unlimited()).unwrap();
        assert!(lowered.order() < scheme.order().max(1));
        agree(&scheme, &lowered, |tree| tree.letters().map(str::to_owned).collect::<Vec<_>>())
    });
}

#[test]
fn narrowing_gives_narrow_trees_and_lowering_keeps_their_counts() {
    for_seeds(60, 70, |seed| {
        let scheme = random(seed, Shape::trees);
        let Some(narrow) = decided(transform::narrow(&scheme, Letters::Each(&["a", "b"]), &steps(1_000_000))) else {
            return false;
        };
        assert!(narrow.order() <= scheme.order());
        for tree in listed(&narrow).0 {
            let mut leaves: Vec<_> = tree.nodes().filter(|node| node.1 == 0).map(|node| node.0).collect();
            leaves.sort();
            assert_eq!(leaves, [Some("end1"), Some("end2")], "{tree}");
        }
        let Some(lowered) = decided(transform::lower(&narrow, &steps(2_000_000))) else { return false };
        assert!(lowered.order() < narrow.order().max(1));
        agree(&narrow, &lowered, sorted_letters)
    });
}

#[test]
fn narrowing_keeps_the_answer() {
    for_seeds(60, 70, |seed| {
        let (scheme, letters) = (random(seed, Shape::trees), Letters::Each(&["a", "b"]));
        let Some(narrow) = decided(transform::narrow(&scheme, letters, &steps(1_000_000))) else { return false };
        let ask = |scheme: &Scheme| {
            decided(scheme.diagonal(letters, Engine::Auto, &steps(3_000_000))).map(|answer| answer.unbounded)
        };
        ask(&scheme).zip(ask(&narrow)).inspect(|(before, after)| assert_eq!(before, after)).is_some()
    });
}

#[test]
fn lowering_refuses_a_scheme_that_is_not_narrow() {
    let error = transform::lower(&"S -> F e.  F x -> node x x.".parse().unwrap(), &unlimited()).unwrap_err();
    assert!(error.to_string().contains("the leaf `e` twice"), "{error}");
}

/// Swaps children, has an ε-transition and a state without an output, and discards a subtree that must start with `b`.
const TRANSDUCER: &str = "
    final q.
    e -> q(e).
    a q(x) -> q(c x).
    b q(x) -> starts_with_b(b x).
    starts_with_b(x) -> q(d x).
    node q(x) q(y) -> q(node y x).
    node q(x) starts_with_b(y) -> q(kept x).";

/// The same by brute force, on a tree in preorder: the outputs in the states `q` and `starts_with_b`.
fn outputs<'a>(nodes: &mut impl Iterator<Item = (Option<&'a str>, usize)>) -> [Vec<String>; 2] {
    let (letter, rank) = nodes.next().unwrap();
    let children: Vec<_> = (0..rank).map(|_| outputs(nodes)).collect();
    let prefixed =
        |prefix: &str, trees: &[String]| trees.iter().map(|tree| format!("{prefix} {tree}")).collect::<Vec<_>>();
    match letter.unwrap() {
        "e" => [vec!["e".to_owned()], vec![]],
        "a" => [prefixed("c", &children[0][0]), vec![]],
        "b" => [prefixed("d b", &children[0][0]), prefixed("b", &children[0][0])],
        _ => {
            let mut all: Vec<String> =
                children[1][0].iter().flat_map(|y| prefixed(&format!("node {y}"), &children[0][0])).collect();
            all.extend(prefixed("kept", &children[0][0]).into_iter().filter(|_| !children[1][1].is_empty()));
            [all, vec![]]
        }
    }
}

#[test]
fn a_transducers_image_is_what_brute_force_gives() {
    let transducer: Transducer = TRANSDUCER.parse().unwrap();
    let spell = |tree: &Tree| tree.letters().collect::<Vec<_>>().join(" ");
    let mut finite = 0;
    for_seeds(100, 70, |seed| {
        let scheme = random(seed, Shape::trees);
        let Some(image) = decided(transform::transduce(&scheme, &transducer, &steps(2_000_000))) else { return false };
        assert!(image.order() <= scheme.order());
        let Some(inputs) = decided(scheme.trees(500, 14, &steps(500_000))) else { return false };
        let expected: BTreeSet<String> =
            inputs.trees.iter().flat_map(|tree| outputs(&mut tree.nodes())[0].clone()).collect();
        let (found, complete_below) = listed(&image);
        let found: BTreeSet<String> = found.iter().map(spell).collect();
        assert!(
            expected.iter().filter(|tree| tree.split(' ').count() < complete_below).all(|tree| found.contains(tree))
        );
        // A small output may come from a large input, so the converse needs all the inputs.
        if inputs.complete_below.is_none() {
            assert!(found.is_subset(&expected));
            finite += 1;
        }
        !found.is_empty()
    });
    assert!(finite >= 10);
}

#[test]
fn a_discarded_subtree_must_finish() {
    let transducer: Transducer = "final q.  e -> q(e).  node q(x) q(y) -> q(x).".parse().unwrap();
    let image = |text: &str| {
        transform::transduce(&text.parse().unwrap(), &transducer, &unlimited()).unwrap().is_empty(&unlimited()).unwrap()
    };
    assert!(!image("S -> F e.  F x -> node e x."));
    assert!(image("S -> F L.  F x -> node e x.  L -> L."));
    assert!(image("S -> node e (a e)."), "the transducer has no run on the discarded subtree");
}

#[test]
fn states_restrict_a_scheme_like_an_automaton() {
    fn is_even(tree: &Tree) -> bool {
        tree.letters().filter(|&letter| letter == "a").count() % 2 == 0
    }
    for_seeds(40, 70, |seed| {
        let scheme = random_with(seed, Shape::words, is_even);
        let mut even = SchemeWithStates::new(scheme.clone(), 0);
        even.emit(0, "a", &[1]).emit(1, "a", &[0]).emit(0, "b", &[0]).emit(1, "b", &[1]).emit(0, "e", &[]);
        let Some(result) = decided(even.without_states(&steps(1_000_000))) else { return false };
        let ((all, all_below), (kept, kept_below)) = (listed(&scheme), listed(&result));
        let small = |tree: &&Tree| tree.letters().count() < all_below.min(kept_below);
        let expected: Vec<&Tree> = all.iter().filter(small).filter(|tree| is_even(tree)).collect();
        assert_eq!(kept.iter().filter(small).collect::<Vec<_>>(), expected);
        !expected.is_empty()
    });
}

#[test]
fn the_papers_first_example_lowers_to_order_0() {
    let lowered = transform::lower(&"S -> F e.  F x -> x.  F x -> F (b x).".parse().unwrap(), &unlimited()).unwrap();
    assert_eq!(lowered.to_string(), "S -> node2 F e.\nF -> end.\nF -> node2 F b.\n");
}

#[test]
fn the_papers_second_and_third_examples_lower_as_printed() {
    let scheme = "S -> F b e.  F g x -> g x.  F g x -> a (F (B g) (c x)).  B g x -> b (g x).".parse().unwrap();
    let text = transform::lower(&scheme, &unlimited()).unwrap().to_string();
    let expected = [
        "S -> node2 (F Apply_b) e.",
        "F x1 -> x1.",
        "F x1 -> node3 a (F (B x1)) c.",
        "B x1 -> node2 b x1.",
        "Apply_b -> b.",
    ];
    assert_eq!(text.lines().collect::<BTreeSet<_>>(), BTreeSet::from(expected));
}
