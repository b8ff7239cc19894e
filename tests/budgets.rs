//! Every piece of work has the caller's limits, and reading is no exception.

use std::fs;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::support::{files, root, steps, unlimited};
use higman::{Error, InputFormat, Reading, Source, Stop};

/// Each file of the corpora that is an input.
fn samples() -> Vec<Source> {
    let read = |path: &std::path::Path| {
        Source::new(path.to_str().unwrap(), &fs::read_to_string(path).unwrap()).with_grammar(1)
    };
    let inputs = files(&root().join("corpora"))
        .into_iter()
        .filter(|path| InputFormat::of_extension(path.to_str().unwrap()).is_some());
    inputs.map(|path| read(&path)).filter(|source| source.text().len() < 1000 && source.read().is_ok()).collect()
}

#[test]
fn a_limit_in_any_reader_is_a_limit_and_never_another_reading() {
    let mut formats = Vec::new();
    for source in samples() {
        let whole = source.read().unwrap();
        // Programs take longer, and are all stopped in the same places.
        let factor =
            if source.format() == InputFormat::Ocaml && formats.contains(&source.format()) { 16.0 } else { 1.3 };
        let mut allowed = 0;
        let input = loop {
            match source.read_within(&steps(allowed)) {
                Err(Error::Limit(Stop::Steps)) => allowed = 1 + (allowed as f64 * factor) as u64,
                outcome => break outcome.unwrap(),
            }
        };
        assert!(allowed > 1, "{}", source.text());
        assert_eq!(input.scheme().to_string(), whole.scheme().to_string());
        assert_eq!((input.notes(), input.caveats()), (whole.notes(), whole.caveats()));
        formats.push(source.format());
    }
    let missing = InputFormat::ALL.iter().filter(|format| !formats.contains(format));
    assert_eq!(missing.count(), usize::from(!cfg!(feature = "ocaml")));
}

#[test]
fn an_interrupt_stops_the_reading_of_a_pair() {
    let budget = unlimited().with_interrupt(Arc::new(AtomicBool::new(true)));
    let (source, reading) = (Source::new("in.bnf", &"<S> ::= a <S> b\n".repeat(100_000)), Reading::default());
    let outcome = Source::read_pair_within([(&source, &reading); 2], &budget);
    assert!(matches!(outcome, Err(Error::Limit(Stop::Interrupted))));
}

#[test]
fn only_calls_that_take_no_budget_make_a_new_one() {
    // Tidying has a small, fixed allowance, since it must also show the bound that is left after a limit.
    // The watchdog makes the budget of a front end.
    let allowed =
        ["front/watchdog.rs", "questions/reading.rs", "formats/reading.rs", "scheme/builder.rs", "regular/tidy.rs"];
    let sources = files(&root().join("src")).into_iter().filter(|path| path.extension().unwrap() == "rs");
    let is_library = |path: &std::path::PathBuf| {
        !["tests.rs", "differential.rs"].iter().any(|name| path.ends_with(name))
            && !path.starts_with(root().join("src/bin"))
    };
    for path in sources.filter(is_library) {
        let text = fs::read_to_string(&path).unwrap();
        let mut code = text
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .lines()
            .filter(|line| !line.trim().starts_with("//"));
        let makes_one = code.any(|line| line.contains("Budget::default()"));
        assert_eq!(makes_one, allowed.iter().any(|end| path.ends_with(end)), "{}", path.display());
    }
}

#[test]
#[cfg(feature = "ocaml")]
fn deep_comments_and_brackets_of_a_program_are_read_or_refused_on_a_small_stack() {
    let read = |text: String| {
        let work = move || Source::new("in.ml", &text).read().map(drop).map_err(|error| error.to_string());
        std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap()
    };
    assert_eq!(read("(*".repeat(100_000) + &"*)".repeat(100_000)), Ok(()));
    for opening in ["(*", "(* \"*)\" ", "(", "[", "begin "] {
        let refusal = read(format!("let x = {}", opening.repeat(280_000))).unwrap_err();
        assert!(refusal.contains("nested more than 100000 deep"), "{refusal}");
    }
    // The scanner takes `{%e |` for the start of a string, so it alone sees these comments nest.
    assert!(read("(* {%e |*)|} ".repeat(120_000)).is_err());
}
