//! The two engines against each other, and closures against other means.

use crate::support::generate::{self, Shape, for_seeds};
use crate::support::{decided, is_subword, pumped, steps, unlimited, words_up_to};
use higman::{Branching, Engine, Language, Letters, Reading, Relation, Scheme, Stop};

fn words(seed: u64, orders: usize) -> Language {
    let shape = Shape { letters: 2 + seed as usize / 4 % 2, ..Shape::words(1 + seed as usize % orders) };
    generate::scheme(seed, shape).parse().unwrap()
}

/// Checks the closure without the means that computed it. Says whether that could be done.
fn verify_closure(language: &Language) -> bool {
    let Ok(closure) = language.closure(Engine::Auto, &steps(5_000_000)).exact() else { return false };
    let Some(inclusion) = decided(language.within(&closure.to_string(), &steps(1_000_000))) else { return false };
    assert!(inclusion.holds, "{:?} is missing from {closure}", inclusion.counterexample);
    let Some(ideals) = decided(closure.ideals(&steps(100_000))) else { return false };
    ideals.iter().take(8).all(|ideal| {
        let found = decided(language.contains_subword(&pumped(ideal, 3), &steps(1_000_000)));
        found.inspect(|&found| assert!(found, "{ideal} is not in the closure")).is_some()
    })
}

fn engines_agree(language: &Language) -> bool {
    let Ok(reference) = language.closure(Engine::Reference, &steps(1_500_000)).exact() else { return false };
    let auto = language.closure(Engine::Auto, &steps(100_000_000)).exact().unwrap();
    assert_eq!(auto.compare(&reference, &unlimited()).unwrap().relation, Relation::Equal, "{auto} against {reference}");
    true
}

#[test]
fn closures_of_schemes_agree() {
    for_seeds(100, 60, |seed| engines_agree(&words(seed, 4)));
}

#[test]
fn closures_of_grammars_agree() {
    for_seeds(100, 80, |seed| engines_agree(&generate::grammar(seed).parse().unwrap()));
}

#[test]
fn closures_hold_the_language_and_their_ideals_can_be_pumped() {
    for_seeds(200, 70, |seed| verify_closure(&words(seed, 4)));
}

#[test]
fn both_engines_give_the_closure_under_each_reading() {
    let paths = Reading::default().with_branching(Branching::Paths);
    for reading in [
        paths.clone().with_prefixes(true),
        paths,
        Reading::default().with_branching(Branching::Frontier).with_ends(&["none"]),
    ] {
        for_seeds(40, 60, |seed| {
            let scheme = generate::scheme(seed, Shape::trees(1 + seed as usize % 3)).parse().unwrap();
            let language = Language::new(&scheme, &reading).unwrap();
            verify_closure(&language) | engines_agree(&language)
        });
    }
}

#[test]
fn a_stopped_closure_is_an_upper_bound() {
    for_seeds(40, 80, |seed| {
        let language = words(seed, 3);
        let Ok(exact) = language.closure(Engine::Auto, &steps(5_000_000)).exact() else { return false };
        for (engine, limit) in [Engine::Auto, Engine::Reference]
            .into_iter()
            .flat_map(|engine| [0, 300, 3000, 30_000].map(|limit| (engine, limit)))
        {
            let closure = language.closure(engine, &steps(limit));
            assert_eq!(exact.compare(&closure.set, &unlimited()).unwrap().only_left, None);
            assert!(limit > 0 || !closure.is_exact());
        }
        true
    });
}

#[test]
fn diagonal_answers_agree() {
    for_seeds(160, 70, |seed| {
        let scheme: Scheme = generate::scheme(seed, Shape::trees(1 + seed as usize % 4)).parse().unwrap();
        let letters = [
            Letters::Each(&["a"]),
            Letters::Each(&["a", "b"]),
            Letters::Each(&["b", "e"]),
            Letters::Total(&["a", "b"]),
        ][seed as usize / 4 % 4];
        let Some(reference) = decided(scheme.diagonal(letters, Engine::Reference, &steps(2_000_000))) else {
            return false;
        };
        assert_eq!(scheme.explain_diagonal(letters, &unlimited()).unwrap().unbounded, reference.unbounded);
        true
    });
}

#[test]
fn maximal_unbounded_sets_agree_with_single_questions() {
    for_seeds(40, 80, |seed| {
        let scheme: Scheme =
            generate::scheme(seed, Shape { letters: 3, ..Shape::trees(1 + seed as usize % 2) }).parse().unwrap();
        let engine = if seed % 4 == 0 { Engine::Reference } else { Engine::Auto };
        let Some(sets) = decided(scheme.unbounded_sets(&["a", "b", "c"], engine, &steps(5_000_000))) else {
            return false;
        };
        for subset in words_up_to(&["a", "b", "c"], 3).into_iter().filter(|word| word.is_sorted_by(|a, b| a < b)) {
            let unbounded = scheme.diagonal(Letters::Each(&subset), Engine::Auto, &unlimited()).unwrap().unbounded;
            assert_eq!(unbounded, sets.iter().any(|set| is_subword(&subset, set)), "{subset:?} in {sets:?}");
        }
        true
    });
}

#[test]
fn membership_and_inclusion_agree_with_the_enumerator() {
    for_seeds(80, 60, |seed| {
        let text = if seed % 4 == 3 {
            generate::grammar(seed)
        } else {
            generate::scheme(seed, Shape::words(1 + seed as usize / 4 % 4))
        };
        let language: Language = text.parse().unwrap();
        let Some(listed) = decided(language.to_scheme().trees(1000, 3, &steps(500_000))) else { return false };
        let known: Vec<Vec<&str>> = listed.trees.iter().map(|tree| tree.letters().collect()).collect();
        for word in words_up_to(&["a", "b"], 3) {
            let Some(found) = decided(language.contains(&word, &steps(1_000_000))) else { return false };
            let complete = listed.complete_below.is_none_or(|size| word.len() < size);
            assert!(if known.contains(&word) { found } else { !found || !complete }, "{word:?}");
        }
        let Some(inclusion) = decided(language.within("(. .)* | a .*", &steps(1_000_000))) else { return false };
        let misfit = |word: &[&str]| word.len() % 2 == 1 && word[0] != "a";
        assert!(!inclusion.holds || !known.iter().any(|word| misfit(word)));
        if let Some(word) = inclusion.counterexample.filter(|word| word.len() < 12) {
            assert!(misfit(&word.iter().map(String::as_str).collect::<Vec<_>>()));
            assert_ne!(decided(language.contains(&word, &steps(1_000_000))), Some(false));
        }
        !known.is_empty()
    });
}

#[test]
fn a_long_finite_count_is_not_taken_for_a_star() {
    // No rule is recursive, and one tree has 597 a's.
    let text = "S -> F A (F node e).  F f x -> f (b (f x x)) (f (a e) (node x x)) | node (f x x) (f x x).  A x y -> F node (F node y).";
    let answer = text.parse::<Scheme>().unwrap().explain_diagonal(Letters::Each(&["a", "b"]), &unlimited()).unwrap();
    assert!(!answer.unbounded);
    assert_eq!(answer.explanation.evidence, ["no tree has more than 597 of a"]);
}

#[test]
fn the_shortest_words_are_found_where_rewriting_sets_them_aside() {
    // The word b takes thousands of silent steps.
    let text = "S -> F (F (F I)) (b e) | G (a (a e)).  F f -> T (T (T (T f))).  T f x -> f (f x).  I x -> x.  G x -> x | G (a x).";
    let listed = text.parse::<Language>().unwrap().words(3, 100, &unlimited()).unwrap();
    assert_eq!(listed.words, [vec!["b"], vec!["a"; 2], vec!["a"; 3]]);
    assert_eq!(listed.complete_below, Some(3));
}

#[test]
fn many_arguments_can_grow_independently() {
    let each = |part: &dyn Fn(usize) -> String| (0..12).map(part).collect::<String>();
    let call = |grown: usize| {
        format!(" | F{}", each(&|i| if i == grown { format!(" (Cat a{i} f{i})") } else { format!(" f{i}") }))
    };
    let (params, body) = (each(&|i| format!(" f{i}")), each(&|i| format!("f{i} (")) + "e" + &")".repeat(12));
    let text =
        format!("S -> F{}.  F{params} -> {body}{}.  Cat f g x -> f (g x).  I x -> x.", " I".repeat(12), each(&call));
    let closure = text.parse::<Language>().unwrap().closure(Engine::Auto, &steps(20_000_000)).exact().unwrap();
    assert_eq!(closure.to_string(), each(&|i| format!("a{i}* ")).trim_end());
}

#[test]
fn acceleration_sees_only_through_functions_that_use_their_arguments() {
    let folds = "S -> F Leaf.  F t -> t a Visit e | F (Wrap t).  Leaf leaf node k -> leaf k.
        Wrap t leaf node k -> node (t leaf node) b k.";
    for (visit, expected) in [
        ("Visit l r k -> l (r k).", "a? b*"),
        ("Visit l r k -> r k.", "a? | b?"),
        ("Visit l r k -> r k | c (l k).", "c* (a|b)?"),
        ("Visit l r k -> r k | Pass Visit l r k.  Pass v l r k -> v r r k.", "a? | b?"),
    ] {
        let language: Language = format!("{folds} {visit}").parse().unwrap();
        assert_eq!(language.closure(Engine::Auto, &unlimited()).set.to_string(), expected);
        assert!(verify_closure(&language));
    }
}

#[test]
fn a_finite_grammar_under_a_loop_is_bounded() {
    let rungs: String =
        (0..30).map(|i| format!("A{0} -> f A{i} B{i} | B{i}.  B{0} -> f B{i} A{i} | A{i}.\n", i + 1)).collect();
    let scheme: Scheme = format!("S -> c S | A30.  A0 -> a.  B0 -> b.\n{rungs}").parse().unwrap();
    for engine in [Engine::Auto, Engine::Reference] {
        let ask = |letters| scheme.diagonal(Letters::Each(letters), engine, &unlimited()).unwrap().unbounded;
        assert_eq!([&["a", "b"][..], &["a"], &["c"]].map(ask), [false, false, true]);
    }
}

#[test]
fn a_count_that_is_dropped_may_be_too_large_to_write() {
    let numerals: String = (1..=6).map(|i| format!("T{i} f x -> f (f x).\n")).collect();
    let closure = |start: &str| {
        format!("{start}  Id x -> x.  L -> e | b L.\n{numerals}")
            .parse::<Language>()
            .unwrap()
            .closure(Engine::Auto, &unlimited())
    };
    assert_eq!(closure("S -> a (T6 T5 T4 T3 T2 T1 Id e).").exact().unwrap().to_string(), "a?");
    assert_eq!(closure("S -> T6 T5 T4 T3 T2 T1 b L.").exact().unwrap().to_string(), "b*");
    assert!(matches!(closure("S -> T6 T5 T4 T3 T2 T1 a L.").stopped, Some(Stop::TooLarge(_))));
}

#[test]
fn many_letters_can_be_pumped_together() {
    for count in [9, 15, 30] {
        let names: Vec<String> = (0..count).map(|i| format!("a{i}")).collect();
        let text = format!(
            "S -> F Zero.  F n -> n Shift (Const e) Id | F (Succ n).  Shift g h -> h (g W).  Const x u -> x.  Id x -> x.
            Zero f g h -> g h.  Succ n f g h -> f (n f g) h.  W x -> {} (x{}.",
            names.join(" ("), ")".repeat(count)
        );
        let letters: Vec<&str> = names.iter().map(String::as_str).collect();
        let scheme: Scheme = text.parse().unwrap();
        assert!(scheme.diagonal(Letters::Each(&letters), Engine::Auto, &steps(5_000_000)).unwrap().unbounded);
    }
}

#[test]
fn a_long_ideal_does_not_hold_up_a_hard_part_beside_it() {
    let text = "S -> F Id Id a b | D (D (D (D (D (D (D (T2 T1 c))))))) e.
        F front back p q -> front (m (back e)) | F front (Cat back p) p q | F back Id q p.  Cat f g x -> f (g x).  Id x -> x.
        T1 f x -> f (f x).  T2 f x -> f (f x).  D f x -> f (f (f (f (f (f (f (f x))))))).";
    let closure = text.parse::<Language>().unwrap().closure(Engine::Auto, &steps(50_000_000)).exact().unwrap();
    let expected = "a* m b* | b* m a* | c{0,8388608}".parse().unwrap();
    assert_eq!(closure.compare(&expected, &unlimited()).unwrap().relation, Relation::Equal, "{closure}");
}

#[test]
fn explanations_are_true_of_the_users_trees() {
    let claim =
        regex::Regex::new(r"^no (?:finished )?tree has (?:more than (\d+) of |(\d+) of each letter)?(\w*)$").unwrap();
    let shaped: Scheme = "S -> f e a | f e S.".parse().unwrap();
    let evidence = shaped.diagonal(Letters::Each(&["a"]), Engine::Auto, &unlimited()).unwrap().explanation.evidence;
    assert_eq!(evidence, ["no tree has more than 1 of a"]);
    for_seeds(200, 60, |seed| {
        let letters = [&["a", "b"][..], &["e"], &["b", "e"]][seed as usize / 3 % 3];
        // Only the verdict "bounded" comes with a claim about all trees.
        let scheme = generate::redrawn(seed, |seed| {
            let scheme: Scheme = generate::scheme(seed, Shape::trees(1 + seed as usize % 3)).parse().unwrap();
            let answer = decided(scheme.diagonal(Letters::Each(letters), Engine::Auto, &steps(1_000_000)))?;
            (!answer.unbounded).then_some(scheme)
        });
        let trees = scheme.trees_so_far(50, 20, &steps(100_000)).trees;
        let (asked, budget) = (Letters::Each(letters), || steps(1_000_000));
        let answers = [
            scheme.diagonal(asked, Engine::Auto, &budget()),
            scheme.diagonal(asked, Engine::Reference, &budget()),
            scheme.explain_diagonal(asked, &budget()),
        ];
        let mut checked = false;
        for line in answers.into_iter().filter_map(decided).flat_map(|answer| answer.explanation.evidence) {
            assert!(trees.is_empty() || !line.starts_with("no derivation"));
            let Some(parts) = claim.captures(&line) else { continue };
            let number = |at: usize| parts.get(at).map(|digits| digits.as_str().parse().unwrap_or(usize::MAX));
            for tree in &trees {
                let count = |name: &str| tree.letters().filter(|&letter| letter == name).count();
                let holds = number(2).map_or_else(
                    || count(&parts[3]) <= number(1).unwrap_or(0),
                    |n| letters.iter().any(|name| count(name) < n),
                );
                assert!(holds, "{line}, but {tree}");
                checked = true;
            }
        }
        checked
    });
}
