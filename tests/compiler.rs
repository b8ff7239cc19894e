//! The models of programs, against their runs under `ocamlc`: `cargo test --test compiler -- --ignored`.
//!
//! Each program becomes a functor, which a driver applies once for each script of choices.
#![cfg(feature = "ocaml")]

mod support;

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use higman::{Language, Reading, Source};
use regex::Regex;
use support::{decided, generate, programs, root, steps};

/// A run is cut after this many choices or events.
const CHOICES: usize = 7;
const EVENTS: usize = 50;
const STEPS: u64 = 30_000_000;

/// Once a run is over, whatever it does raises again, so no handler can keep it going.
const DRIVER: &str = r#"
exception Over
let trace = ref [] and script = ref [] and made = ref [] and ending = ref ""
let over how = if !ending = "" then ending := how; raise Over
let choose bound =
  if !ending <> "" || List.length !made >= CHOICES then over "cut";
  let choice = match !script with [] -> 0 | c :: rest -> script := rest; c in
  made := (choice, bound) :: !made;
  choice
let print_string text =
  if !ending <> "" || List.length !trace >= EVENTS then over "cut";
  if String.trim text <> "" then trace := String.trim text :: !trace
let print_endline = print_string
let exit _ = over "whole"
let failed () = print_string "assert_failure"; raise (Assert_failure ("", 0, 0))
let checked claim = if not claim then failed ()
module Random = struct
  let bool () = choose 2 = 1
  let int bound = if bound <= 0 then invalid_arg "Random.int" else if bound <= 8 then choose bound else (bound - 1) * choose 3 / 2
  let self_init () = ()
end
module Mutex = struct let create = ignore and lock = ignore and unlock = ignore end
let rec drive number run =
  trace := []; made := []; ending := "";
  (try run () with _ -> if !ending = "" then trace := "uncaught" :: !trace);
  Printf.eprintf "%d\t%s\n" number (String.concat "\t" ((if !ending = "" then "whole" else !ending) :: List.rev !trace));
  let rec next = function
    | (choice, bound) :: earlier when choice + 1 < bound -> script := List.rev (choice + 1 :: List.map fst earlier); drive number run
    | _ :: earlier -> next earlier
    | [] -> script := [] in
  next !made
"#;

type Word = Vec<String>;

#[derive(Default)]
struct Runs {
    whole: BTreeSet<Word>,
    cut: BTreeSet<Word>,
}

/// The program with what the contract says of `assert`, of `main ()`, and of externals that give `unit` or `bool`.
fn instrumented(program: &str) -> String {
    let external = Regex::new(r#"external (\w+) : (.*) = ".*""#).unwrap();
    let text = external.replace_all(program, |found: &regex::Captures| {
        let result = if found[2].ends_with("bool") { "Random.bool ()" } else { "()" };
        let parameters = "_ ".repeat(found[2].matches("->").count());
        format!("let {} : {} = fun {parameters}-> print_string \"{}\"; {result}", &found[1], &found[2], &found[1])
    });
    let start = if program.rsplit("\nlet ").next().unwrap().starts_with("main ()") { "let _ = main ()" } else { "" };
    format!("{}\n{start}", text.replace("assert false", "(failed ())").replace("assert ", "checked "))
}

fn real_runs(programs: &[String], choices: usize) -> Vec<Runs> {
    let mut text = DRIVER.replace("CHOICES", &choices.to_string()).replace("EVENTS", &EVENTS.to_string());
    for (number, program) in programs.iter().enumerate() {
        let body = instrumented(program);
        text += &format!("module P{number} () : sig end = struct\n{body}\nend\n");
        text += &format!("let () = drive {number} (fun () -> let module _ = P{number} () in ())\n");
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("all.ml"), text).unwrap();
    let run = Command::new("sh")
        .args(["-c", "ocamlc -w -a all.ml -o all && ./all"])
        .current_dir(folder.path())
        .output()
        .unwrap();
    let lines = String::from_utf8(run.stderr).unwrap();
    assert!(run.status.success(), "{}", &lines[lines.len().saturating_sub(2000)..]);
    let mut all: Vec<Runs> = programs.iter().map(|_| Runs::default()).collect();
    for line in lines.lines() {
        let mut fields = line.split('\t').map(str::to_owned);
        let own = &mut all[fields.next().unwrap().parse::<usize>().unwrap()];
        if fields.next().unwrap() == "whole" { &mut own.whole } else { &mut own.cut }.insert(fields.collect());
    }
    all
}

/// Checks that a sample of the real runs are words, and says whether that was decided for all.
fn includes(program: &str, input: &higman::Input, runs: &Runs) -> bool {
    [(&runs.whole, false), (&runs.cut, true)].into_iter().all(|(words, prefixes)| {
        let language = Language::of_input(input, &Reading::default().with_prefixes(prefixes)).unwrap();
        words.iter().step_by(1 + words.len() / 12).all(|word| {
            let holds = decided(language.contains(word, &steps(STEPS)));
            assert_ne!(holds, Some(false), "the model lacks the run {word:?} of\n{program}");
            holds.is_some()
        })
    })
}

/// Compares programs whose letters tell their choices, and gives the percentage that have an exact model.
fn compare(texts: &[String]) -> usize {
    let (mut told, mut exactly) = (0, 0);
    for (program, runs) in texts.chunks(100).flat_map(|chunk| chunk.iter().zip(real_runs(chunk, CHOICES))) {
        let input = Source::new("in.ml", program).read().unwrap_or_else(|error| panic!("{error}\n{program}"));
        let model = input.program().unwrap();
        // Without a guess, every word is a run, which the driver has made unless it is long.
        for word in model.definite(&Reading::default()).words_so_far(40, EVENTS, &steps(STEPS)).words {
            let is_long = word.iter().filter(|letter| ["yes", "no"].contains(&letter.as_str())).count() > CHOICES;
            assert!(is_long || runs.whole.contains(&word), "the program lacks the word {word:?}:\n{program}");
        }
        told += usize::from(includes(program, &input, &runs));
        exactly += usize::from(model.abstracted().is_empty());
    }
    assert!(100 * told >= 95 * texts.len(), "only {told} were decided");
    100 * exactly / texts.len()
}

fn generated(exact: bool) -> Vec<String> {
    (0..200 * generate::factor()).map(|seed| programs::program(seed, exact)).collect()
}

#[test]
#[ignore = "needs ocamlc"]
fn exact_programs_have_just_their_runs() {
    assert_eq!(compare(&generated(true)), 100);
}

#[test]
#[ignore = "needs ocamlc"]
fn other_programs_have_at_least_their_runs() {
    assert!((20..95).contains(&compare(&generated(false))));
}

#[test]
#[ignore = "needs ocamlc"]
fn library_functions_call_and_raise_as_the_real_ones_do() {
    let text = fs::read_to_string(root().join("tests/support/library_calls.ml")).unwrap();
    let (header, calls) = text.split_once("(* Calls *)\n").unwrap();
    let texts: Vec<String> = calls.lines().map(|call| format!("{header}{call}")).collect();
    assert!(compare(&texts) > 50);
}

#[test]
#[ignore = "needs ocamlc"]
fn the_programs_of_the_corpora_have_at_least_their_runs() {
    let paths = fs::read_dir(root().join("corpora/programs")).unwrap().map(|entry| entry.unwrap().path());
    let texts: Vec<String> =
        paths.filter(|path| path.extension().unwrap() == "ml").map(|path| fs::read_to_string(path).unwrap()).collect();
    for (program, runs) in texts.iter().zip(real_runs(&texts, 10)) {
        assert!(runs.whole.len() + runs.cut.len() > 1, "{program}");
        assert!(includes(program, &Source::new("in.ml", program).read().unwrap(), &runs), "{program}");
    }
}
