//! The ideal algebra against brute force on all short words.

use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use super::align::Alignment;
use super::{Alphabet, Dag, DownSet, Ideal, Letter, Minimal, NodeId, Word};
use crate::base::budget::Budget;
use crate::generate::for_seeds;
use crate::read::formats::parse_closure;

const LENGTH: usize = 5;
const LETTERS: usize = 3;

type Words = BTreeSet<Word>;

fn all_words() -> impl Iterator<Item = Word> {
    (0..=LENGTH).flat_map(|length| (0..length).map(|_| (0..LETTERS).map(Letter::new)).multi_cartesian_product())
}

fn concat(left: &Words, right: &Words) -> Words {
    let splits = |word: &Word| (0..=word.len()).any(|at| left.contains(&word[..at]) && right.contains(&word[at..]));
    all_words().filter(splits).collect()
}

fn power(words: &Words, count: usize) -> Words {
    (0..count).fold(Words::from([vec![]]), |all, _| concat(&all, words))
}

/// A random node, and its short words. The letter 3, where `hole` is given, stands for that language.
fn random(dag: &mut Dag, rng: &mut Rng, depth: usize, hole: Option<&Words>) -> (NodeId, Words) {
    if depth == 0 {
        let letter = Letter::new(rng.usize(0..LETTERS + usize::from(hole.is_some())));
        let words = hole.filter(|_| letter.index() == LETTERS).cloned();
        return (dag.optional(letter), words.unwrap_or_else(|| Words::from([vec![], vec![letter]])));
    }
    let kind = rng.u8(0..7);
    let (left, first) = random(dag, rng, if kind == 0 { (depth - 1).min(1) } else { depth - 1 }, hole);
    let other_depth = rng.usize(0..depth);
    let (right, second) = random(dag, rng, other_depth, hole);
    match kind {
        0 => (dag.star_of([left]), power(&first, LENGTH)),
        1 => (dag.repeat(left, (1 + other_depth).into()), power(&first, 1 + other_depth)),
        2 | 3 => (dag.union([left, right]), &first | &second),
        _ => (dag.concat([left, right]), concat(&first, &second)),
    }
}

fn words_of(dag: &Dag, node: NodeId) -> Words {
    all_words().filter(|word| dag.contains(node, word)).collect()
}

fn each_case(property: impl Fn(&mut Dag, &mut Rng, NodeId, &Words, &Budget)) {
    for_seeds(100, 100, |seed| {
        let mut dag = Dag::default();
        let mut rng = Rng::with_seed(seed);
        let (node, words) = random(&mut dag, &mut rng, 1 + seed as usize % 4, None);
        property(&mut dag, &mut rng, node, &words, &Budget::default());
        true
    });
}

#[test]
fn constructors_and_substitution_keep_the_language() {
    each_case(|dag, rng, node, words, budget| {
        assert_eq!(words_of(dag, node), *words);
        let (outer, expected) = random(dag, rng, 3, Some(words));
        let filled = dag.substitute(outer, Letter::new(LETTERS), &[node], budget).unwrap();
        assert_eq!(words_of(dag, filled), expected);
    });
}

#[test]
fn ideals_are_maximal_and_cover_the_language() {
    each_case(|dag, _, node, words, budget| {
        let ideals = dag.ideals(node, budget).unwrap();
        assert!(
            all_words()
                .all(|word| words.contains(&word) == ideals.iter().any(|ideal| ideal.includes(&Ideal::of_word(&word))))
        );
        assert!(iproduct!(&ideals, &ideals).all(|(a, b)| a == b || !a.includes(b)));
        assert!(ideals.iter().all(|ideal| dag.includes_ideal(node, ideal) && dag.contains(node, &ideal.pumped(9))));
        let starred = |ideal: &Ideal| {
            ideal.atoms().iter().filter(|atom| atom.is_star()).flat_map(|atom| atom.letters()).unique().count()
        };
        assert_eq!(
            dag.all_unbounded(node, LETTERS, budget).unwrap(),
            ideals.iter().any(|ideal| starred(ideal) == LETTERS)
        );
    });
}

#[test]
fn differences_are_shortest_and_the_quick_test_is_sound() {
    each_case(|dag, rng, node, words, budget| {
        let (other, other_words) = random(dag, rng, 3, None);
        let difference = dag.difference(node, other, budget).unwrap();
        let shortest = all_words().find(|word| words.contains(word) && !other_words.contains(word));
        assert_eq!(difference.clone().filter(|word| word.len() <= LENGTH), shortest);
        let included = dag.ideals(node, budget).unwrap().iter().all(|ideal| dag.includes_ideal(other, ideal));
        assert_eq!((difference.is_none(), dag.includes(other, node, budget).unwrap()), (included, included));
        assert!(included || !dag.evidently_includes(other, node));
    });
}

#[test]
fn avoiding_a_word_removes_just_the_words_above_it() {
    each_case(|dag, rng, node, _, budget| {
        let ideal = dag.heaviest_ideal(node, budget).unwrap();
        let banned: Word = (0..rng.usize(0..4)).map(|_| Letter::new(rng.usize(0..LETTERS))).collect();
        let rest = dag.avoiding(&ideal, &banned, budget).unwrap();
        let kept = |word: &Word| {
            ideal.includes(&Ideal::of_word(word)) && !Ideal::of_word(word).includes(&Ideal::of_word(&banned))
        };
        assert_eq!(words_of(dag, rest), all_words().filter(kept).collect());
    });
}

#[test]
fn automata_are_canonical_and_give_the_forbidden_words() {
    each_case(|dag, _, node, words, budget| {
        let dfa = dag.automaton(node, LETTERS, budget).unwrap();
        assert!(all_words().all(|word| dfa.accepts_word(&word) == words.contains(&word)));
        let again = dag.of_automaton(&dfa, budget).unwrap();
        assert_eq!(dag.automaton(again, LETTERS, budget).unwrap(), dfa);
        let minimal = |word: &Word| {
            !words.contains(word) && (0..word.len()).all(|at| words.contains(&[&word[..at], &word[at + 1..]].concat()))
        };
        let short = dfa.forbidden(400, budget).unwrap().into_iter().filter(|word| word.len() <= LENGTH);
        assert_eq!(short.collect_vec(), all_words().filter(minimal).collect_vec());
    });
}

#[test]
fn printed_closures_read_back() {
    each_case(|dag, _, node, _, budget| {
        let alphabet = Alphabet::sorted(["a", "b \"c\"", "ε"]);
        let raw = DownSet::of_parts(&alphabet, dag.clone(), node);
        for set in [DownSet::new(&alphabet, dag, node), raw] {
            let back = parse_closure("test", &set.to_string(), &alphabet, &Budget::default()).unwrap();
            assert_eq!(back.automaton(budget).unwrap(), dag.automaton(node, LETTERS, budget).unwrap(), "{set}");
        }
    });
}

#[test]
fn small_closures_print_as_people_write_them() {
    for (given, tidy) in [
        ("a? a* a? b?", "a* b?"),
        ("a b | a | a* b", "a* b?"),
        ("a a | a b | b a | b b", "(a|b)? (a|b)?"),
        ("w* u* k | w* r c", "w* (r? c? | u* k?)"),
        ("a a a a a b", "a{0,5} b?"),
        ("∅ a | ε", "ε"),
        ("a{0,100000000000000000000} a", "a{0,100000000000000000001}"),
    ] {
        assert_eq!(given.parse::<DownSet>().unwrap().to_string(), tidy);
    }
}

#[test]
fn each_test_of_inclusion_agrees_with_the_search_for_a_word() {
    for_seeds(150, 100, |seed| {
        // The same draws with another letter for the hole give two languages of nearly the same form.
        let mut dag = Dag::default();
        let budget = Budget::default();
        let none = Words::from([vec![]]);
        let (shape, _) = random(&mut dag, &mut Rng::with_seed(seed), 2 + seed as usize % 2, Some(&none));
        let [small, big] = [seed, !seed].map(|seed| {
            let (part, _) = random(&mut dag, &mut Rng::with_seed(seed), seed as usize % 2, None);
            dag.substitute(shape, Letter::new(LETTERS), &[part], &budget).unwrap()
        });
        let included = dag.difference(small, big, &budget).unwrap().is_none();
        assert_eq!(dag.includes(big, small, &budget), Ok(included));
        assert!(included || !Alignment::new(&dag, [big, small], &budget).includes(big, small).unwrap());
        true
    });
}

#[test]
fn minimal_states_are_equal_just_if_their_languages_are() {
    each_case(|dag, rng, node, _, budget| {
        let (other, _) = random(dag, rng, 2, None);
        let mut minimal = Minimal::default();
        let both = dag.union([node, other]);
        let twice = dag.concat([node, node]);
        for (big, small) in iproduct!([node, other, both, twice], [node, other, both]) {
            let [within, around] =
                [(small, big), (big, small)].map(|(a, b)| dag.difference(a, b, budget).unwrap().is_none());
            let [big, small] = [big, small].map(|node| minimal.of(dag, node, budget).unwrap());
            assert_eq!((minimal.includes(big, small, budget).unwrap(), big == small), (within, within && around));
        }
        let state = minimal.of(dag, node, budget).unwrap();
        let written = minimal.expression(state, dag, budget).unwrap();
        assert_eq!(dag.automaton(written, LETTERS, budget), dag.automaton(node, LETTERS, budget));
    });
}

#[test]
fn the_written_ideals_cover_the_language() {
    each_case(|dag, _, node, words, budget| {
        let ideals = dag.written_ideals(node, budget).unwrap();
        let covered = all_words().filter(|word| ideals.iter().any(|ideal| ideal.includes(&Ideal::of_word(word))));
        assert_eq!(covered.collect::<Words>(), *words);
    });
}

#[test]
fn skipping_the_periods_of_long_repeats_proves_just_the_true_inclusions() {
    for_seeds(300, 100, |seed| {
        let mut dag = Dag::default();
        let mut rng = Rng::with_seed(seed);
        let budget = Budget::default();
        let period: Vec<usize> = (0..rng.usize(2..5)).map(|_| rng.usize(..LETTERS)).collect();
        // A stretch of the endless repetition of the period, written with a repeat that starts anywhere.
        let mut stretch = |rng: &mut Rng, length: usize| {
            let before = rng.usize(..6);
            let width = period.len() * rng.usize(1..4);
            let count = (length - before) / width;
            let after = (length - before) % width;
            let [before, body, after] = [0..before, before..before + width, before..before + after].map(|range| {
                let letters: Vec<NodeId> =
                    range.map(|at| dag.optional(Letter::new(period[at % period.len()]))).collect();
                dag.concat(letters)
            });
            let middle = dag.repeat(body, count.into());
            dag.concat([before, middle, after])
        };
        let lengths = [200 + rng.usize(..3), 200 + rng.usize(..3)];
        let [big, small] = lengths.map(|length| stretch(&mut rng, length));
        let proved = Alignment::new(&dag, [big, small], &budget).by_parts(big, small).unwrap();
        assert!(!proved || lengths[0] >= lengths[1]);
        assert_eq!(dag.includes(big, small, &budget), Ok(lengths[0] >= lengths[1]));
        true
    });
}

#[test]
fn closures_that_are_too_long_to_walk_are_compared_by_their_form() {
    use super::Relation::{Equal, Included, Incomparable};
    for (left, right, relation) in [
        ("(x y z){0,70000000}", "x (y z x){0,69999999} y z", Equal),
        ("(x y){0,90000000}", "x (y x){0,89999999}", super::Relation::Includes),
        ("(x y x y){0,45000000}", "y (x y){0,90000000} x", Included),
        ("(x | y){0,80000000}", "(x | y y){0,79999999}", Incomparable),
    ] {
        let left: DownSet = left.parse().unwrap();
        let right: DownSet = right.parse().unwrap();
        assert_eq!(left.relation(&right, &Budget::default().with_steps(5_000_000)).unwrap(), relation, "{left}");
    }
}

#[test]
fn no_copy_of_the_empty_language_is_the_empty_word() {
    for expression in ["∅?", "∅*", "∅{0,1}", "∅{0,2}", ".?", "(a ∅)*"] {
        assert_eq!(
            parse_closure("", expression, &Alphabet::default(), &Budget::default()).unwrap().to_string(),
            "ε",
            "{expression}"
        );
    }
}

#[test]
fn skipping_periods_decides_inclusion_of_ideals_as_reading_each_atom_does() {
    let budget = Budget::default();
    let mut included = 0;
    for_seeds(400, 90, |seed| {
        let mut rng = Rng::with_seed(seed);
        let mut dag = Dag::default();
        let mut side = |count: u32| {
            let mut word = |most: usize| {
                let atoms: Vec<NodeId> = (0..rng.usize(..=most))
                    .map(|_| match (Letter(rng.u32(..2)), rng.u8(..12)) {
                        (letter, 0) => dag.star([letter]),
                        (letter, _) => dag.optional(letter),
                    })
                    .collect();
                dag.concat(atoms)
            };
            let [before, period, after] = [2, 4, 2].map(&mut word);
            let repeated = dag.repeat(period, count.into());
            dag.concat([before, repeated, after])
        };
        let big = side(20 + seed as u32 % 30);
        let small = side(20 + seed as u32 / 30 % 8);
        let expected = dag.includes_ideal(big, &dag.ideals(small, &budget).unwrap()[0]);
        included += usize::from(expected);
        assert_eq!(super::align::ideal_includes(&dag, big, small, &budget).unwrap(), Some(expected));
        true
    });
    assert!(included > 50);
}

#[test]
fn a_closure_with_few_ideals_is_shown_by_them_however_it_was_written() {
    // The 3⁹ ideals of the first member lie within the second.
    let mut dag = Dag::default();
    let any = dag.one_of((0..3).map(Letter));
    let words = dag.repeat(any, 9u8.into());
    let stars: Vec<NodeId> = (0..27).map(|at| dag.star([Letter(at % 3)])).collect();
    let ideal = dag.concat(stars);
    let both = dag.alternatives(&[words, ideal]);
    let alphabet = Alphabet::sorted(["a", "b", "c"]);
    assert_eq!(DownSet::new(&alphabet, &dag, both).to_string(), ["a* b* c*"; 9].join(" "));
}
