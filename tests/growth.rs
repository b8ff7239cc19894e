//! Small schemes that people write. Each file of `growth` has its closure in its first line. They are model-written.

use std::fs;

use crate::support::{files, root, steps, unlimited};
use higman::ask::{Asker, Property, Subject};
use higman::{DownSet, Reading, Relation, Separation, Source};

#[test]
fn each_scheme_has_the_closure_that_it_states() {
    for path in files(&root().join("tests/growth")) {
        let text = fs::read_to_string(&path).unwrap();
        let expected: DownSet = text.lines().next().unwrap().trim_start_matches("// ").parse().unwrap();
        let answer = Asker::new(&steps(30_000_000)).closure(&text.parse().unwrap()).unwrap();
        let found = answer.finding.set;
        assert_eq!(
            (answer.stopped, found.relation(&expected, &unlimited()).unwrap()),
            (None, Relation::Equal),
            "{}",
            path.display()
        );
        assert!(found.to_string().len() <= 2 * expected.to_string().len() + 40, "{}: {found}", path.display());
    }
}

const POWERS: &str = "S -> F a.  F g -> g e | F (Twice g).  Twice f x -> f (f x).";

#[test]
fn a_long_word_is_tested_in_few_steps() {
    let squares =
        "S -> F a (Cat a (Cat a a)).  F sum odd -> sum e | F (Cat sum odd) (Cat a (Cat a odd)).  Cat f g x -> f (g x).";
    for (text, length, holds) in
        [(POWERS, 1024, true), (POWERS, 1000, false), (squares, 400, true), (squares, 401, false)]
    {
        let word = vec!["a".to_owned(); length];
        let answer = Asker::new(&steps(5_000_000)).check(&text.parse().unwrap(), Property::Word(&word)).unwrap();
        assert_eq!(answer.finding.holds, holds, "{length}");
    }
}

#[test]
fn beside_a_regular_language_there_is_a_common_word_or_there_is_none() {
    let pattern = |expression: &str| {
        let regular = Subject::read(&Source::new("in.regex", expression), &Reading::default()).unwrap();
        match Asker::new(&unlimited()).separate(&POWERS.parse().unwrap(), &regular).unwrap().finding.evidence {
            Some(Separation::Inseparable(pattern)) => {
                (pattern.common_word.map(|word| word.len()), pattern.are_disjoint)
            }
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(pattern("a{300,}"), (Some(512), false));
    assert_eq!(pattern("(aaa)+"), (None, true));
}
