//! The levels of precision against each other, and the maps against those of the standard library.

#[allow(dead_code)]
#[path = "../../../tests/support/programs/mod.rs"]
mod programs;

use std::collections::BTreeMap;

use super::explore::{Findings, LEVELS};
use super::library::{self, Extent};
use super::project::Project;
use super::translate_at;
use super::tree::Tree;
use super::values::{Node, Value, Values};
use crate::base::budget::Budget;
use crate::base::files::{File, Files};
use crate::generate::for_seeds;
use crate::languages::program::Options;
use crate::languages::scheme::Reading;
use crate::solve::language::Language;

fn files(text: &str) -> Files {
    Files::new(File::new("in.ml", text.into()), [])
}

#[test]
fn every_level_has_the_runs_that_any_is_sure_of() {
    for_seeds(40, 90, |seed| {
        let text = programs::program(seed, seed % 3 == 0);
        let reading = Reading::default().with_prefixes(seed % 4 == 0);
        let models = (0..LEVELS.len()).map(|level| {
            translate_at(&files(&text), &Options::default(), &LEVELS[level..], Findings::default(), &Budget::default())
                .unwrap()
        });
        let models: Vec<_> = models.collect();
        let budget = || Budget::default().with_steps(5_000_000);
        let sure =
            models.iter().flat_map(|model| model.program.definite(&reading).words_so_far(6, 40, &budget()).words);
        let sure: std::collections::BTreeSet<Vec<String>> = sure.collect();
        itertools::iproduct!(&models, &sure).all(|(model, word)| {
            let holds =
                Language::of_runs(model.runs.clone(), &reading, &model.program.caveats).contains(word, &budget());
            holds.inspect(|holds| assert!(holds, "{word:?} of\n{text}")).is_ok()
        })
    });
}

#[test]
fn holes_everywhere_give_the_same_words() {
    for_seeds(80, 80, |seed| {
        let text = programs::program(seed, true);
        let budget = || Budget::default().with_steps(5_000_000);
        let [plain, tangled] = [Findings::default(), Findings::with_holes_everywhere()].map(|findings| {
            let model =
                translate_at(&files(&text), &Options::default(), &LEVELS, findings, &Budget::default()).unwrap();
            [
                Language::of_runs(model.runs, &Reading::default(), &model.program.caveats),
                model.program.definite(&Reading::default()),
            ]
        });
        [(&plain[1], &tangled[0]), (&tangled[1], &plain[0])].into_iter().all(|(sure, other)| {
            let holds = |word: &Vec<String>| {
                other.contains(word, &budget()).inspect(|holds| assert!(holds, "{word:?} of\n{text}"))
            };
            sure.words_so_far(8, 40, &budget()).words.iter().all(|word| holds(word).is_ok())
        })
    });
}

#[test]
fn maps_are_equal_exactly_if_their_entries_are() {
    for_seeds(200, 100, |seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut values = Values::new(&[]);
        let items = [0, 1].map(|number| values.add(Node::Integer(number)));
        let mut random = || -> BTreeMap<u32, Value> {
            (0..rng.usize(..20)).map(|_| (rng.u32(..24) << (seed % 3 * 13), items[rng.usize(..2)])).collect()
        };
        let left = random();
        let right = random();
        let mut build = |entries: Vec<(&u32, &Value)>| {
            entries.into_iter().fold(Value::EMPTY, |map, (&key, &value)| values.insert(map, key, value))
        };
        let (shared, only_left) = left.iter().partition(|(key, _)| right.contains_key(key));
        let expected = [build(right.iter().chain(&left).collect()), build(shared), build(only_left)];
        let one = build(left.iter().rev().collect());
        let other = build(right.iter().collect());
        assert_eq!([values.union(one, other), values.keep(one, other), values.without(one, other)], expected);
        assert_eq!(values.entries(one), left.into_iter().collect::<Vec<_>>());
        true
    });
}

#[test]
fn each_module_of_the_library_is_well_typed_alone_and_with_the_others() {
    let empty = files("");
    let program = Project::new(&empty, None, &Budget::default()).unwrap();
    let options = Options::default();
    let all = library::module_names().collect::<Vec<_>>().join(" ");
    for names in all.split(' ').chain([all.as_str()]) {
        let text = library::text_for([names].into_iter(), Extent::Whole);
        assert!(
            super::check::check(
                &Tree::of_library(&text, &Budget::default()).unwrap(),
                &program,
                &options,
                &Budget::default()
            )
            .is_ok(),
            "{names}"
        );
    }
}
