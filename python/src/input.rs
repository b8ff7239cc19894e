//! An input: its files as they were when it was read, and its options.
//!
//! A question may have to read the files anew: beside a second input, or for the tasks of a program.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use higman::ask::Certificate;
use higman::front::{self, Host, Options, Purpose, Reader, Spelling, Subjects, project};
use higman::{Budget, Error, Source};
use pyo3::prelude::*;

use crate::errors::{decoded, raised};
use crate::memory;
use crate::worker::{self, Limits};

/// The bytes of a file, or for a module why there are none.
#[derive(FromPyObject, IntoPyObject)]
pub enum Content {
    Unreadable(String),
    Bytes(Vec<u8>),
}

/// What a reading is kept under.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    purpose: Purpose,
    is_for_checker: bool,
    /// A worker that starves never releases a subject that it holds. So the readings from before that are not used again.
    starved: usize,
}

pub struct Snapshot {
    path: PathBuf,
    modules: Vec<PathBuf>,
    bytes: HashMap<PathBuf, Content>,
    pub options: Options,
    post: Option<Vec<String>>,
    subjects: Mutex<HashMap<Key, Subjects>>,
    notes: Mutex<Vec<String>>,
}

#[pyclass(frozen, module = "higman._native")]
pub struct Input(pub Arc<Snapshot>);

pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file, and then the modules that some paths name, each with its content.
#[pyfunction]
pub fn load(
    py: Python<'_>,
    path: Option<PathBuf>,
    project: Vec<PathBuf>,
    is_certificate: bool,
    limits: Limits,
) -> PyResult<Vec<(OsString, Content)>> {
    let limit = if is_certificate { Certificate::MAX_BYTES } else { Source::MAX_BYTES };
    worker::run(py, &limits, move |_| {
        let modules = project::files(&project.iter().map(PathBuf::as_path).collect::<Vec<_>>())?;
        let file = path.map(|file| front::read_file(&file, limit).map(|bytes| (file.into(), Content::Bytes(bytes))));
        let modules = modules.into_iter().map(|module| {
            let content = project::read(&module).map_or_else(Content::Unreadable, Content::Bytes);
            Ok((module.into(), content))
        });
        file.into_iter().chain(modules).collect()
    })
}

/// The names in the value of an option, as the command line reads it.
#[pyfunction]
pub fn split(option: &str, value: String) -> PyResult<Vec<String>> {
    match option {
        "word" | "subword" => higman::parse_word(&value),
        "alphabet" => front::letters(&value),
        "choice" | "end" => front::names_or_none(&[value]),
        _ => front::names(&[value]),
    }
    .map_err(raised)
}

#[pymethods]
impl Input {
    #[new]
    fn new(
        file: (PathBuf, Content),
        modules: Vec<(PathBuf, Content)>,
        options: &str,
        post: Option<Vec<String>>,
    ) -> PyResult<Self> {
        let options: Options = decoded(options)?;
        options.check().map_err(raised)?;
        let path = file.0.clone();
        let names = modules.iter().map(|module| module.0.clone()).collect();
        let bytes = modules.into_iter().chain([file]).collect();
        let subjects = Mutex::default();
        let notes = Mutex::default();
        Ok(Self(Arc::new(Snapshot { path, modules: names, bytes, options, post, subjects, notes })))
    }

    /// Refuses a text that no question could read.
    fn read(&self, py: Python<'_>, limits: Limits) -> PyResult<()> {
        let input = self.0.clone();
        worker::run(py, &limits, move |budget| {
            if input.post.is_some() {
                return input.subjects(Purpose::Tasks, false, &budget).map(drop);
            }
            let error = match input.subjects(Purpose::Words, false, &budget) {
                Err(error) if !matches!(error, Error::Limit(_)) => error,
                outcome => return outcome.map(drop),
            };
            // A program that posts tasks has no words, and nor has a file of two grammars.
            let text = input.reader(false, &budget).source(&input.path)?;
            let other = match text.format() {
                higman::InputFormat::Ocaml => Purpose::Tasks,
                higman::InputFormat::Cfg if input.options.grammar.is_empty() => Purpose::Pair,
                _ => return Err(error),
            };
            input
                .subjects(other, false, &budget)
                .map(drop)
                .map_err(|later| if let Error::Limit(_) = later { later } else { error })
        })
    }

    /// The notes of all readings so far.
    fn notes(&self) -> Vec<String> {
        locked(&self.0.notes).iter().map(|note| Spelling::Python.message(note)).collect()
    }
}

impl Host for Snapshot {
    fn bytes(&self, path: &Path, _: usize) -> Result<Vec<u8>, Error> {
        self.module(path).map_err(Error::Invalid)
    }

    fn module(&self, path: &Path) -> Result<Vec<u8>, String> {
        match &self.bytes[path] {
            Content::Bytes(bytes) => Ok(bytes.clone()),
            Content::Unreadable(reason) => Err(reason.clone()),
        }
    }

    fn note(&self, note: &str) {
        let mut notes = locked(&self.notes);
        if !notes.iter().any(|known| known == note) {
            notes.push(note.to_owned());
        }
    }
}

impl Snapshot {
    fn reader<'a>(&'a self, is_for_checker: bool, budget: &'a Budget) -> Reader<'a> {
        Reader { options: &self.options, modules: &self.modules, host: self, budget, is_for_checker }
    }

    pub fn subjects(&self, purpose: Purpose, is_for_checker: bool, budget: &Budget) -> Result<Subjects, Error> {
        let key = Key { purpose, is_for_checker, starved: memory::starved() };
        if let Some(known) = locked(&self.subjects).get(&key) {
            return Ok(known.clone());
        }
        let post = self.post.clone().unwrap_or_else(|| vec!["post".to_owned()]);
        let read = self.reader(is_for_checker, budget).subjects(purpose, &self.path, None, &post)?;
        locked(&self.subjects).insert(key, read.clone());
        Ok(read)
    }

    /// The two subjects of one question.
    pub fn beside(&self, other: &Self, is_for_checker: bool, budget: &Budget) -> Result<Subjects, Error> {
        let reader = self.reader(is_for_checker, budget);
        let other_reader = other.reader(is_for_checker, budget);
        if reader.stands_alone(&self.path)? && other_reader.stands_alone(&other.path)? {
            let alone = |input: &Self| input.subjects(Purpose::Words, is_for_checker, budget);
            return Ok([alone(self)?, alone(other)?].concat());
        }
        Ok(reader.beside(&self.path, &other_reader, &other.path)?.into_iter().map(Arc::new).collect())
    }
}
