//! What the test files share.

// Some of this serves only the benchmarks, or the tests of an optional feature.
#![allow(dead_code)]

pub mod exported;
pub mod generate;
pub mod programs;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Output;

use higman::{Budget, Engine, Error, Language, Reading, Source, Stop};

pub fn unlimited() -> Budget {
    Budget::default()
}

pub fn steps(steps: u64) -> Budget {
    Budget::default().with_steps(steps)
}

/// The result, unless the step limit was reached first.
pub fn decided<T>(result: Result<T, Error>) -> Option<T> {
    match result {
        Err(Error::Limit(Stop::Steps)) => None,
        other => Some(other.unwrap()),
    }
}

/// All words over some letters up to a length, the shorter first.
pub fn words_up_to<'a>(letters: &[&'a str], length: usize) -> Vec<Vec<&'a str>> {
    let mut words = vec![vec![]];
    let mut next = 0;
    while let Some(word) = words.get(next).filter(|word| word.len() < length).cloned() {
        words.extend(letters.iter().map(|&letter| [&word[..], &[letter]].concat()));
        next += 1;
    }
    words
}

pub fn is_subword(small: &[impl AsRef<str>], big: &[impl AsRef<str>]) -> bool {
    let mut rest = big.iter();
    small.iter().all(|letter| rest.any(|other| other.as_ref() == letter.as_ref()))
}

/// The word of a printed ideal with every optional letter, and `rounds` passes through each star.
pub fn pumped(ideal: &higman::DownSet, rounds: usize) -> Vec<String> {
    let mut word = Vec::new();
    let mut groups = vec![0];
    let text = ideal.to_string();
    for token in regex::Regex::new(r"\{0,\d+\}|[a-z]\w*|\S").unwrap().find_iter(&text).map(|token| token.as_str()) {
        let start = groups[groups.len() - 1];
        let copies = match token {
            "(" => {
                groups.insert(groups.len() - 1, word.len());
                continue;
            }
            ")" => {
                groups.pop();
                let opened = groups[groups.len() - 1];
                groups.push(opened);
                groups.remove(groups.len() - 2);
                continue;
            }
            "|" | "?" | "ε" => continue,
            "*" => rounds,
            _ if token.starts_with('{') => token[3..token.len() - 1].parse().unwrap(),
            letter => {
                *groups.last_mut().unwrap() = word.len();
                word.push(letter.to_owned());
                continue;
            }
        };
        let part = word.split_off(start);
        (0..copies).for_each(|_| word.extend_from_slice(&part));
    }
    word
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files under a folder, sorted.
pub fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut all: Vec<PathBuf> =
        entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect();
    all.sort();
    all
}

/// A finished run of a program.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { code: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }
}

/// Runs the binary in a folder, with arguments written as in a shell.
#[cfg(feature = "cli")]
pub fn higman(folder: &Path, arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_higman"));
    command
        .current_dir(folder)
        .args(shlex::split(arguments).unwrap())
        .write_stdin(input.as_ref())
        .output()
        .unwrap()
        .into()
}

/// The closure of an input, as text.
pub fn closure(source: &Source) -> String {
    let language = Language::read(source, &Reading::default()).unwrap_or_else(|error| panic!("{error}"));
    language.closure(Engine::Auto, &unlimited()).exact().unwrap().to_string()
}
