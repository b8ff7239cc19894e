//! The export formats that can be checked without another program.

use crate::support::exported::{FORMATS, Sample, with_classes};
use crate::support::generate::{self, for_seeds};
use crate::support::{is_subword, unlimited, words_up_to};
use higman::export::{Abstraction, Format};
use higman::{DownSet, Engine, Error, Language, Separation, parse_word};
use serde_json::Value;

#[test]
fn regexes_match_the_encoded_words() {
    for sample in Sample::all() {
        let regex = regex::Regex::new(sample.write(Format::Regex).trim_end_matches('\n')).unwrap();
        for (word, inside) in sample.words(4) {
            let text = sample.encode(&word);
            assert_eq!(regex.is_match(&text), inside, "{regex} on {text:?}");
            assert_eq!(regex.is_match(text.trim_end_matches([' ', ','])), inside, "the last separator is optional");
        }
    }
}

#[test]
fn lists_describe_the_language() {
    for sample in Sample::all().iter().filter(|sample| matches!(sample, Sample::Set(_))) {
        let ideals: Vec<DownSet> = sample.write(Format::Ideals).lines().map(|line| line.parse().unwrap()).collect();
        let forbidden: Vec<Vec<String>> =
            sample.write(Format::Forbidden).lines().map(|line| parse_word(line).unwrap()).collect();
        for (word, inside) in sample.words(4) {
            assert_eq!(ideals.iter().any(|ideal| ideal.contains(&word)), inside);
            assert_eq!(forbidden.iter().any(|banned| is_subword(banned, &word)), !inside);
        }
    }
}

#[test]
fn json_reads_back() {
    for sample in Sample::all() {
        let document: Value = serde_json::from_str(&sample.write(Format::JsonWithAutomaton)).unwrap();
        assert_eq!((&document["version"], &document["alphabet"]), (&1.into(), &sample.alphabet().into()));
        let texts = document["layers"].as_array().map_or(vec![&document["regex"]], |layers| layers.iter().collect());
        let layers: Vec<DownSet> = texts.into_iter().map(|text| text.as_str().unwrap().parse().unwrap()).collect();
        let automaton = &document["automaton"];
        let step = |state: &Value, letter: &&str| {
            automaton["transitions"]
                .as_array()
                .unwrap()
                .iter()
                .find(|edge| edge[0] == *state && edge[1] == *letter)
                .map(|edge| &edge[2])
        };
        for (word, inside) in sample.words(3) {
            assert_eq!(layers.iter().filter(|layer| layer.contains(&word)).count() % 2 == 1, inside);
            let end = word.iter().try_fold(&automaton["initial"], step);
            assert_eq!(end.is_some_and(|state| automaton["accepting"].as_array().unwrap().contains(state)), inside);
        }
    }
}

#[test]
fn an_automaton_section_follows_the_ranks_of_the_scheme() {
    let (set, scheme): (DownSet, _) = ("fork* fail".parse().unwrap(), "S -> fork S fail.".parse().unwrap());
    let text = Abstraction::set(&set).with_ranks_of(&scheme).write(Format::Hrs, &unlimited()).unwrap();
    assert!(
        text.contains("q0 fork -> q0 q0.\n") && text.contains("q0 fail ->.\n") && text.contains("q0 br -> q0 q0.\n"),
        "{text}"
    );
}

#[test]
fn an_upper_bound_says_so_in_every_format() {
    let set: DownSet = "a* b".parse().unwrap();
    for format in FORMATS {
        assert!(Sample::Bound(set.clone()).write(format).contains("NOT EXACT"), "{format:?}");
        assert!(!Sample::Set(set.clone()).write(format).contains("NOT EXACT"), "{format:?}");
    }
    assert!(Sample::Bound(set).write(Format::Json).contains(r#""exact":false"#));
}

#[test]
fn a_huge_export_is_refused_with_its_size_and_an_alternative() {
    let set: DownSet = "a{0,1000000000000}".parse().unwrap();
    for format in FORMATS.into_iter().filter(|&format| format != Format::Ideals).chain([Format::JsonWithAutomaton]) {
        let Err(Error::TooLarge(message)) = Abstraction::set(&set).write(format, &unlimited()) else {
            panic!("{format:?}")
        };
        assert!(message.contains("1000000000000") && message.contains("`json`"), "{message}");
    }
    let many: DownSet = "(a b | c){0,60}".parse().unwrap();
    let Err(Error::TooLarge(message)) = Abstraction::set(&many).write(Format::Ideals, &unlimited()) else { panic!() };
    assert!(message.contains(&(1u64 << 60).to_string()), "{message}");
}

#[test]
fn pictures_and_processes_grow_linearly_with_a_word() {
    let set: DownSet = (0..300).map(|i| format!("a{i} ")).collect::<String>().parse().unwrap();
    let count = |format, sign: &str| Abstraction::set(&set).write(format, &unlimited()).unwrap().matches(sign).count();
    assert_eq!((count(Format::Dot, "->"), count(Format::Promela, "::")), (301, 900));
}

#[test]
fn pictures_with_skips_keep_the_language() {
    let edge = regex::Regex::new(r#"(?m)^  (\d+) -> (\d+) \[label="(.*)"\]"#).unwrap();
    let mut samples = Sample::all();
    samples.retain(|sample| sample.alphabet().iter().all(|name| name.chars().all(|c| c.is_ascii_lowercase())));
    for_seeds(60, 100, |seed| {
        let [left, right] = [seed, !seed].map(|seed| generate::grammar(seed).parse::<Language>().unwrap());
        samples.push(Sample::Set(left.closure(Engine::Auto, &unlimited()).set));
        if let Separation::Separable(separator) = left.separate(&right, Engine::Auto, &unlimited()).unwrap() {
            samples.push(Sample::Separator(separator));
        }
        true
    });
    for sample in samples {
        let picture = sample.write(Format::Dot);
        let edges: Vec<[&str; 3]> = edge.captures_iter(&picture).map(|found| found.extract().1).collect();
        let step = |states: &[&str], letter: &str| -> Vec<&str> {
            let reads = |label: &str| label.replace("\\n", " ").split(", ").any(|name| name == letter);
            edges.iter().filter(|edge| states.contains(&edge[0]) && reads(edge[2])).map(|edge| edge[1]).collect()
        };
        for (word, inside) in sample.words(4) {
            let mut states = vec!["0"];
            for letter in word.iter().map(Some).chain([None]) {
                while let Some(next) = step(&states, "ε").into_iter().find(|next| !states.contains(next)) {
                    states.push(next);
                }
                states = letter.map_or(states.clone(), |letter| step(&states, letter));
            }
            assert_eq!(
                states.iter().any(|state| picture.contains(&format!("  {state} [shape=doublecircle]"))),
                inside,
                "{picture}{word:?}"
            );
        }
    }
}

#[test]
fn classes_are_exported_as_classes() {
    for (set, characters) in with_classes() {
        let regex = regex::Regex::new(
            Abstraction::set(&set).write(Format::Regex, &unlimited()).unwrap().trim_end_matches('\n'),
        )
        .unwrap();
        for word in words_up_to(&characters, 2) {
            assert_eq!(regex.is_match(&word.concat()), set.contains(&word), "{regex} on {word:?}");
        }
        let document: Value =
            serde_json::from_str(&Abstraction::set(&set).write(Format::Json, &unlimited()).unwrap()).unwrap();
        assert_eq!(document["classes"], Value::from(set.classes()));
    }
}

#[test]
fn repeats_are_possessive_for_pcre() {
    let set: DownSet = "(a|b)* c? c? (d|e)?".parse().unwrap();
    assert_eq!(Sample::Set(set).write(Format::Pcre), "^[ab]*+c{0,2}+[de]?+$(?!\\n)\n");
}
