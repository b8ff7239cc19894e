//! `--track` against real runs, in which each resource has a number and each event says that of its resource.

use std::collections::BTreeSet;

use fastrand::Rng;
use higman::{Language, Reading, Source};
use itertools::Itertools;

use super::STEPS;
use super::driver::{CHOICES, EVENTS, Word, real_runs};
use crate::support::{generate, steps};

const HEADER: &str = r#"type handle = { number : int }
let made = ref 0
let say what handle = print_endline (what ^ " " ^ string_of_int handle.number)
let make () = incr made; let handle = { number = !made } in say "make" handle; handle
let use handle = say "use" handle
let free handle = say "free" handle
let flip = Random.bool
"#;

/// A statement on the handles `h0` and up, of which there are `count`.
fn statement(rng: &mut Rng, count: usize, depth: usize) -> String {
    let [one, other] = [(); 2].map(|()| format!("h{}", rng.usize(..count)));
    let (call, choice) = (["use", "free"][rng.usize(..2)], rng.usize(..if depth == 0 { 3 } else { 18 }));
    let mut inner = |more: usize| statement(rng, count + more, depth.saturating_sub(1));
    let text = match choice {
        0 | 1 => format!("{call} {one}"),
        2 => "if flip () then raise Exit".to_owned(),
        3 | 4 => format!("{}; {}", inner(0), inner(0)),
        5 | 6 => format!("let h{count} = make () in {}; {}", inner(1), inner(1)),
        7 => format!("let h{count} = if flip () then {one} else {other} in {}", inner(1)),
        8 => format!("try {} with Exit -> {}", inner(0), inner(0)),
        9 => format!("Fun.protect ~finally:(fun () -> {call} {one}) (fun () -> {})", inner(0)),
        10 => format!("for _ = 1 to 2 do {} done", inner(0)),
        11 => format!("List.iter (fun h{count} -> {}) [ {one}; make (); {other} ]", inner(1)),
        12 => format!("let r = ref {one} in if flip () then r := make (); {}; {call} !r", inner(0)),
        13 => format!("let later = (fun h () -> {call} h) {one} in {}; later ()", inner(0)),
        14 => format!("if {one} == {other} || {one} = {other} then {}", inner(0)),
        15 => format!("Array.iter {call} [| {one}; {other} |]"),
        16 => format!(
            "let t = Hashtbl.create 1 in Hashtbl.add t 0 {one}; Hashtbl.add t 1 (make ()); {call} (Hashtbl.find t 0)"
        ),
        _ => format!(
            "match if flip () then Some (0, {one}) else None with Some (_, h{count}) -> {} | None -> ()",
            inner(1)
        ),
    };
    format!("({text})")
}

/// The word of each resource in a run.
fn by_resource(run: &Word) -> Vec<Word> {
    let events = run.iter().filter_map(|event| event.split_once(' ')).map(|(what, number)| (number, what.to_owned()));
    events.into_group_map().into_values().collect()
}

#[test]
#[ignore = "needs ocamlc"]
fn the_words_are_those_of_each_resource_in_each_run() {
    let program = |seed: u64| {
        let mut rng = Rng::with_seed(seed);
        format!("{HEADER}let () = let h0 = make () in {}; {}\n", statement(&mut rng, 1, 3), statement(&mut rng, 1, 2))
    };
    let (programs, mut compared): (Vec<String>, usize) = ((0..200 * generate::factor()).map(program).collect(), 0);
    for (text, runs) in programs.chunks(100).flat_map(|chunk| chunk.iter().zip(real_runs(chunk, CHOICES))) {
        let input = Source::new("in.ml", text).with_track(&["make"]).with_events(&["use", "free"]).read().unwrap();
        let real: BTreeSet<Word> = runs.whole.iter().flat_map(by_resource).collect();
        let model = Language::of_input(&input, &Reading::default()).unwrap();
        for word in &real {
            assert!(model.contains(word, &steps(STEPS)).unwrap(), "the model lacks {word:?} of\n{text}");
        }
        if runs.cut.is_empty() {
            let sure = input.program().unwrap().definite(&Reading::default()).words_so_far(40, EVENTS, &steps(STEPS));
            assert!(sure.words.iter().all(|word| real.contains(word)), "{:?} against {real:?} of\n{text}", sure.words);
            compared += usize::from(!sure.words.is_empty());
        }
    }
    assert!(2 * compared > programs.len());
}
