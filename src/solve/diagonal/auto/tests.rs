//! Each strategy alone, against the reference engine.

use super::Level;
use crate::base::budget::{Budget, DiagonalMethod, Progress, Steps};
use crate::generate::{self, Shape, for_seeds};
use crate::languages::scheme::Scheme;
use crate::solve::diagonal::{Letters, counting, decide};
use crate::solve::engine::Engine;
use crate::solve::model::Productive;

#[test]
fn each_strategy_alone_agrees_with_the_reference_engine() {
    use DiagonalMethod::{Bounds, Count, Cycles};
    let methods = [DiagonalMethod::Shape, Bounds, Count, Cycles(0), Cycles(1), Cycles(2), Cycles(3)];
    let mut answers = methods.map(|_| 0);
    for_seeds(150, 70, |seed| {
        let shape = Shape { trees: seed % 5 > 0, ..Shape::words(1 + seed as usize % 4) };
        let scheme: Scheme = generate::scheme(seed, shape).parse().unwrap();
        let letters = [&["a"][..], &["a", "b"], &["b", "e"]][seed as usize % 3];
        let scheme = counting(&scheme, Letters::Each(letters)).unwrap();
        let reference = decide(&scheme, Engine::Reference, &Budget::default().with_steps(1_000_000));
        let Ok(expected) = reference.map(|verdict| verdict.reason.unbounded()) else { return false };
        let productive = Productive::of(&scheme, &Budget::default().with_steps(1_000_000)).ok();
        for (index, method) in methods.into_iter().enumerate() {
            for form in productive.clone().map(Ok).into_iter().chain([Err(scheme.trimmed())]) {
                let turn = Level::new(form).turn(method, Steps::of_round(0, 1), &Budget::default());
                if let Progress::Answer(verdict) = turn.unwrap() {
                    assert_eq!(verdict.reason.unbounded(), expected, "{verdict:?}");
                    answers[index] += 1;
                }
            }
        }
        true
    });
    assert!(answers.iter().all(|&count| count >= 20), "{answers:?}");
}
