//! Inputs that must get the same answers, and readings against their definitions.

use std::collections::BTreeSet;

use crate::support::generate::{self, Shape, for_seeds};
use crate::support::{decided, steps, unlimited, words_up_to};
use higman::{
    Branching, DeadEnds, Engine, Language, Letters, Reading, Registers, Relation, Scheme, Separation, Source, Tree,
};

fn read(text: &str, prefixes: bool) -> Language {
    Language::read(&Source::new("in", text), &Reading::default().with_prefixes(prefixes)).unwrap()
}

/// A [`generate::grammar`] in Covenant's format, and as a tree scheme.
fn other_forms(grammar: &str) -> (String, String) {
    let rules = grammar.lines().map(|line| line.split_once(" ::=").unwrap());
    let name =
        |symbol: &str| if symbol.starts_with('<') { symbol.replace(['<', '>'], "") } else { format!("\"{symbol}\"") };
    let covenant: Vec<String> = rules
        .clone()
        .map(|(head, body)| {
            format!("{} -> [{}]", name(head), body.split_whitespace().map(name).collect::<Vec<_>>().join(" "))
        })
        .collect();
    let tree = |body: &str| {
        body.split_whitespace().rev().fold("e".to_owned(), |rest, symbol| format!("(pair {} {rest})", name(symbol)))
    };
    (
        format!("({})", covenant.join("; ")),
        rules.map(|(head, body)| format!("{} -> {}.\n", name(head), tree(body))).collect(),
    )
}

#[test]
fn a_grammar_and_its_scheme_get_the_same_answers() {
    for_seeds(120, 100, |seed| {
        let (text, prefixes) = (generate::grammar(seed / 2), seed % 2 == 1);
        let (scheme, other) = (read(&generate::as_scheme(&text), prefixes), read(&generate::grammar(!seed), false));
        let answers = |language: &Language| {
            let (budget, trees) = (unlimited(), language.to_scheme());
            let letters = trees.inner_letters();
            let separation = language.separate(&other, Engine::Auto, &budget).unwrap();
            format!(
                "{:?}",
                (
                    language.closure(Engine::Auto, &budget).exact().unwrap().to_string(),
                    language.words(8, 9, &budget).unwrap().words,
                    words_up_to(&["a", "b", "c"], 2)
                        .iter()
                        .map(|word| language.contains(word, &budget).unwrap())
                        .collect::<Vec<_>>(),
                    language.contains_subword(&["b", "a"], &budget).unwrap(),
                    language.within("(a | b c)* b?", &budget).unwrap().holds,
                    trees.unbounded_sets(&letters, Engine::Auto, &budget).unwrap(),
                    matches!(separation, Separation::Separable(_)),
                    language.dead_ends(&budget) == DeadEnds::None,
                )
            )
        };
        let (expected, (covenant, tree)) = (answers(&scheme), other_forms(&text));
        assert_eq!(answers(&read(&text, prefixes)), expected, "{text}");
        assert_eq!(answers(&read(&covenant, prefixes)), expected, "{covenant}");
        if !prefixes {
            assert_eq!(answers(&leaves(&tree)), expected, "{tree}");
        }
        true
    });
}

fn leaves(text: &str) -> Language {
    Language::new(&text.parse().unwrap(), &Reading::default().with_branching(Branching::Frontier)).unwrap()
}

#[test]
fn a_process_is_the_same_in_every_form() {
    let mut reachable = 0;
    for_seeds(80, 100, |seed| {
        let text = generate::grammar(seed).replace(" a", " w_go").replace(" b", " r_done").replace(" c", " w_bad");
        let ((covenant, tree), worker) = (other_forms(&text), read("S -> r_go (w_done e).", false));
        let ask = |leader: Language| {
            Registers::new(&leader, &worker, "idle").reach("bad", Engine::Auto, &unlimited()).unwrap().reachable
        };
        let expected = ask(read(&generate::as_scheme(&text), false));
        assert_eq!([read(&text, false), read(&covenant, false), leaves(&tree)].map(ask), [expected; 3], "{text}");
        reachable += u32::from(expected);
        true
    });
    assert!((15..65).contains(&(u64::from(reachable) / generate::factor())), "{reachable}");
    let (server, idle) = (read(r#"<S> ::= "w_bad" <S>"#, false), read("S -> e.", false));
    assert!(Registers::new(&server, &idle, "idle").reach("bad", Engine::Auto, &unlimited()).unwrap().reachable);
}

#[test]
fn a_set_of_letters_is_unbounded_only_if_each_subset_is() {
    for_seeds(80, 80, |seed| {
        let scheme: Scheme = match seed % 4 {
            0 => Source::new("in", &generate::ladder(seed)).scheme().unwrap(),
            order => generate::scheme(seed, Shape { letters: 3, ..Shape::trees(order as usize) }).parse().unwrap(),
        };
        let ask = |letters: &[&str]| {
            decided(scheme.diagonal(Letters::Each(letters), Engine::Auto, &steps(3_000_000)))
                .map(|answer| answer.unbounded)
        };
        let chain: Option<Vec<bool>> = [&["a", "b", "c"][..], &["a", "b"], &["a"], &[]].into_iter().map(ask).collect();
        chain
            .inspect(|chain| {
                assert!(chain.is_sorted() && (seed % 4 > 0 || *chain == [false, false, false, true]), "{chain:?}")
            })
            .is_some()
    });
}

/// The branches of a tree, by the definition.
fn branches(tree: &Tree) -> Vec<Vec<&str>> {
    let (mut open, mut all) = (vec![Vec::new()], Vec::new());
    for (letter, rank) in tree.nodes() {
        let mut path = open.pop().unwrap();
        path.extend(letter.filter(|&name| name != "e"));
        if rank == 0 { all.push(path) } else { open.extend(vec![path; rank]) }
    }
    all
}

#[test]
fn each_reading_gives_the_words_of_its_definition() {
    for_seeds(100, 100, |seed| {
        // Only a finite set of trees, all of whose derivations finish, can be read by hand.
        let (scheme, listed) = generate::redrawn(seed, |seed| {
            let order = 1 + seed as usize % 3;
            let scheme: Scheme =
                generate::scheme(seed, Shape::trees(order)).replacen(" e", " x", order).parse().unwrap();
            let listed = decided(scheme.trees(200, 30, &steps(300_000)))?;
            let is_finite = listed.complete_below.is_none() && scheme.dead_ends(&unlimited()) == DeadEnds::None;
            is_finite.then_some((scheme, listed))
        });
        let paths: BTreeSet<Vec<&str>> = listed.trees.iter().flat_map(branches).collect();
        let prefixes = paths.iter().flat_map(|path| (0..=path.len()).map(|length| path[..length].to_vec())).collect();
        let frontiers = listed
            .trees
            .iter()
            .map(|tree| tree.nodes().filter(|node| *node == (Some("x"), 0)).map(|_| "x").collect())
            .collect();
        let by = |branching| Reading::default().with_branching(branching);
        for (reading, expected) in [
            (by(Branching::Paths), paths),
            (by(Branching::Paths).with_prefixes(true), prefixes),
            (by(Branching::Frontier), frontiers),
        ] {
            let language = Language::new(&scheme, &reading).unwrap();
            let found = language.words(5000, 40, &unlimited()).unwrap().words;
            assert_eq!(
                found.iter().map(|word| word.iter().map(String::as_str).collect()).collect::<BTreeSet<Vec<&str>>>(),
                expected
            );
            let closure: higman::DownSet =
                expected.iter().map(|word| higman::show_word(word)).collect::<Vec<_>>().join(" | ").parse().unwrap();
            let found = language.closure(Engine::Auto, &unlimited()).exact().unwrap();
            assert_eq!(found.compare(&closure, &unlimited()).unwrap().relation, Relation::Equal);
        }
        true
    });
}

#[test]
fn without_dead_ends_prefixes_add_no_subword() {
    let mut counts = [0; 2];
    for_seeds(150, 80, |seed| {
        let text = generate::scheme(seed, Shape::words(1 + seed as usize % 3));
        let [Ok(whole), Ok(prefixes)] =
            [false, true].map(|prefixes| read(&text, prefixes).closure(Engine::Auto, &steps(2_000_000)).exact())
        else {
            return false;
        };
        let none = read(&text, false).dead_ends(&unlimited()) == DeadEnds::None;
        assert!(!none || whole.compare(&prefixes, &unlimited()).unwrap().relation == Relation::Equal, "{text}");
        counts[usize::from(none)] += 1;
        true
    });
    assert!(counts[0] > 5 && counts[1] > 50, "{counts:?}");
}

#[test]
fn the_table_of_words_agrees_with_membership() {
    for_seeds(100, 100, |seed| {
        let language = read(&generate::grammar(seed), false);
        let members: Vec<Vec<&str>> = words_up_to(&["a", "b", "c"], 4)
            .into_iter()
            .filter(|word| language.contains(word, &unlimited()).unwrap())
            .collect();
        for count in [1, 3, 200] {
            let listed = language.words(count, 4, &unlimited()).unwrap();
            assert_eq!(listed.words, members[..count.min(members.len())]);
            assert!(members.get(count).is_none_or(|next| listed.complete_below == Some(next.len())));
        }
        true
    });
}
