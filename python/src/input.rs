//! An input: its files as they were when it was read, and its options.
//!
//! A question may have to read the files anew: beside a second input, or for the tasks of a program.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use higman::ask::{Certificate, Subject};
use higman::front::{self, Host, Options, Reader, project};
use higman::{Budget, Error, Source};
use pyo3::prelude::*;

use crate::errors::{decoded, raised};
use crate::memory;
use crate::worker::{self, Limits};

/// What a text is read for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    Words,
    Tasks,
    TreeAutomaton,
    /// The two grammars of one file.
    Pair,
    /// For `verify`, which reads without the solver.
    Checker,
}

/// The bytes of a file, or for a module why there are none.
#[derive(FromPyObject, IntoPyObject)]
pub enum Content {
    Unreadable(String),
    Bytes(Vec<u8>),
}

pub type Subjects = Vec<Arc<Subject>>;

pub struct Snapshot {
    path: PathBuf,
    modules: Vec<PathBuf>,
    bytes: HashMap<PathBuf, Content>,
    pub options: Options,
    post: Option<Vec<String>>,
    /// A worker that starves never releases a subject that it holds, so each is kept under the count of such workers.
    subjects: Mutex<HashMap<(Purpose, usize), Subjects>>,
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
        let (path, names) = (file.0.clone(), modules.iter().map(|module| module.0.clone()).collect());
        let (bytes, subjects, notes) =
            (modules.into_iter().chain([file]).collect(), Mutex::default(), Mutex::default());
        Ok(Self(Arc::new(Snapshot { path, modules: names, bytes, options, post, subjects, notes })))
    }

    /// Refuses a text that no question could read.
    fn read(&self, py: Python<'_>, limits: Limits) -> PyResult<()> {
        let input = self.0.clone();
        worker::run(py, &limits, move |budget| {
            if input.post.is_some() {
                return input.subjects(Purpose::Tasks, &budget).map(drop);
            }
            let error = match input.subjects(Purpose::Words, &budget) {
                Err(error) if !matches!(error, Error::Limit(_)) => error,
                outcome => return outcome.map(drop),
            };
            // A program that posts tasks has no words, and nor has a file of two grammars.
            let text = input.reader(Purpose::Words, &budget).source(&input.path)?;
            let other = match text.format() {
                higman::InputFormat::Ocaml => Purpose::Tasks,
                higman::InputFormat::Cfg if input.options.grammar.is_empty() => Purpose::Pair,
                _ => return Err(error),
            };
            input.subjects(other, &budget).map(drop).map_err(|later| if let Error::Limit(_) = later { later } else { error })
        })
    }

    /// The notes of all readings so far.
    fn notes(&self) -> Vec<String> {
        locked(&self.0.notes).clone()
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
    fn reader<'a>(&'a self, purpose: Purpose, budget: &'a Budget) -> Reader<'a> {
        Reader { options: &self.options, modules: &self.modules, host: self, budget, is_for_checker: purpose == Purpose::Checker }
    }

    pub fn subjects(&self, purpose: Purpose, budget: &Budget) -> Result<Subjects, Error> {
        let key = (purpose, memory::starved());
        if let Some(known) = locked(&self.subjects).get(&key) {
            return Ok(known.clone());
        }
        let (reader, path) = (self.reader(purpose, budget), &self.path);
        let read = shared(match purpose {
            Purpose::Words | Purpose::Checker => reader.only(path)?,
            Purpose::Tasks => reader.with_tasks(path, self.post.as_deref().unwrap_or(&["post".to_owned()]))?,
            Purpose::TreeAutomaton => reader.with_automaton(path)?,
            Purpose::Pair => reader.pair(path, None)?,
        });
        locked(&self.subjects).insert(key, read.clone());
        Ok(read)
    }

    /// The two subjects of one question.
    pub fn beside(&self, other: &Self, purpose: Purpose, budget: &Budget) -> Result<Subjects, Error> {
        let purpose = if purpose == Purpose::Checker { purpose } else { Purpose::Words };
        let (reader, other_reader) = (self.reader(purpose, budget), other.reader(purpose, budget));
        if reader.stands_alone(&self.path)? && other_reader.stands_alone(&other.path)? {
            return Ok([self.subjects(purpose, budget)?, other.subjects(purpose, budget)?].concat());
        }
        reader.beside(&self.path, &other_reader, &other.path).map(shared)
    }
}

fn shared(subjects: Vec<Subject>) -> Subjects {
    subjects.into_iter().map(Arc::new).collect()
}
