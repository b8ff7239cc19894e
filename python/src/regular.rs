//! A closure or a separator, for the questions and exports that its text cannot serve.

use std::sync::Arc;

use higman::export::{Abstraction, Format};
use higman::front::{Purpose, StoredSet, closure_of_expression, named};
use higman::{Abstracted, Assumed, Budget, DownSet, Error, Factor, Relation, Separator};
use pyo3::prelude::*;
use serde::Deserialize;

use crate::errors::decoded;
use crate::input::Input;
use crate::worker::{self, Limits};

const FORMATS: [(&str, Format); 11] = [
    ("regex", Format::Regex),
    ("pcre", Format::Pcre),
    ("ideals", Format::Ideals),
    ("forbidden", Format::Forbidden),
    ("dot", Format::Dot),
    ("promela", Format::Promela),
    ("smtlib", Format::Smtlib),
    ("mata", Format::Mata),
    ("hrs", Format::Hrs),
    ("json", Format::Json),
    ("automaton", Format::JsonWithAutomaton),
];

enum Language {
    Set(DownSet),
    Separator(Separator),
}

#[pyclass(frozen, module = "higman._native")]
#[derive(Clone)]
pub struct Regular(Arc<Language>);

/// The keys of an answer that say what its language stands for.
#[derive(Deserialize)]
struct About {
    exact: Option<bool>,
    abstracted: Option<Vec<Abstracted>>,
    assumed: Option<Vec<Assumed>>,
}

/// A factor of an ideal: whether it is a star, and its letters.
type Atom = (bool, Vec<String>);

impl From<DownSet> for Regular {
    fn from(set: DownSet) -> Self {
        Self(Arc::new(Language::Set(set)))
    }
}

impl From<Separator> for Regular {
    fn from(separator: Separator) -> Self {
        Self(Arc::new(Language::Separator(separator)))
    }
}

impl Regular {
    fn set(&self) -> Result<&DownSet, Error> {
        match &*self.0 {
            Language::Set(set) => Ok(set),
            Language::Separator(_) => Err(Error::Invalid("a separator is no closure".to_owned())),
        }
    }

    fn with_set<T: Send + 'static>(
        &self,
        py: Python<'_>,
        limits: &Limits,
        work: impl FnOnce(&DownSet, &Budget) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let own = self.clone();
        worker::run(py, limits, move |budget| work(own.set()?, &budget))
    }
}

#[pymethods]
impl Regular {
    #[staticmethod]
    fn parse(py: Python<'_>, expression: String, limits: Limits) -> PyResult<Self> {
        worker::run(py, &limits, move |budget| closure_of_expression(&expression, &budget).map(Self::from))
    }

    #[staticmethod]
    fn restore(py: Python<'_>, stored: &str, limits: Limits) -> PyResult<Self> {
        let stored: StoredSet = decoded(stored)?;
        worker::run(py, &limits, move |budget| stored.restore(&budget).map(Self::from))
    }

    fn store(&self, py: Python<'_>, limits: Limits) -> PyResult<String> {
        self.with_set(py, &limits, |set, _| Ok(serde_json::json!(StoredSet::of(set)).to_string()))
    }

    fn contains(&self, py: Python<'_>, word: Vec<String>, limits: Limits) -> PyResult<bool> {
        self.with_set(py, &limits, move |set, _| Ok(set.contains(&word)))
    }

    /// Whether this lies in the other, and whether the other lies in this.
    fn relation(&self, py: Python<'_>, other: PyRef<'_, Self>, limits: Limits) -> PyResult<(bool, bool)> {
        let other = other.clone();
        let relation = self.with_set(py, &limits, move |set, budget| set.relation(other.set()?, budget))?;
        let is_equal = relation == Relation::Equal;
        Ok((is_equal || relation == Relation::Included, is_equal || relation == Relation::Includes))
    }

    /// The letters that some word has, without those that are characters or classes. Equal languages agree on these.
    fn long_letters(&self, py: Python<'_>, limits: Limits) -> PyResult<Vec<String>> {
        self.with_set(py, &limits, |set, _| {
            let classes = set.classes();
            let letters = set.alphabet().into_iter();
            let long = letters.filter(|name| name.chars().count() != 1 && !classes.contains(name));
            Ok(long.filter(|name| set.contains(&[name])).map(str::to_owned).collect())
        })
    }

    /// Each maximal ideal, with its expression.
    fn ideals(&self, py: Python<'_>, limits: Limits) -> PyResult<Vec<(Self, String)>> {
        self.with_set(py, &limits, |set, budget| {
            let with_text = |ideal: DownSet| (ideal.clone().into(), ideal.to_string());
            Ok(set.ideals(budget)?.into_iter().map(with_text).collect())
        })
    }

    fn factors(&self, py: Python<'_>, limits: Limits) -> PyResult<Vec<Vec<Atom>>> {
        let atom = |factor: Factor<'_>| match factor {
            Factor::Optional(letter) => (false, vec![letter.to_owned()]),
            Factor::Star(letters) => (true, letters.into_iter().map(str::to_owned).collect()),
            _ => unreachable!("an ideal has two kinds of factor"),
        };
        self.with_set(py, &limits, move |set, budget| {
            Ok(set.factors(budget)?.into_iter().map(|ideal| ideal.into_iter().map(atom).collect()).collect())
        })
    }

    fn forbidden(&self, py: Python<'_>, count: usize, limits: Limits) -> PyResult<Vec<Vec<String>>> {
        self.with_set(py, &limits, move |set, budget| set.forbidden(count, budget))
    }

    /// `input` is the scheme that an automaton in the format `hrs` has to fit.
    fn export(
        &self,
        py: Python<'_>,
        format: String,
        about: &str,
        input: Option<PyRef<'_, Input>>,
        limits: Limits,
    ) -> PyResult<String> {
        let own = self.clone();
        let about = decoded::<About>(about)?;
        let input = input.map(|input| input.0.clone());
        worker::run(py, &limits, move |budget| {
            let format = named(&format, &FORMATS)?;
            let input = input.filter(|_| format == Format::Hrs);
            let reading = input.as_ref().map(|input| input.options.reading());
            let subjects = input.filter(|input| !input.options.frontier).map(|input| {
                input
                    .subjects(Purpose::Words, false, &budget)
                    .or_else(|_| input.subjects(Purpose::Pair, false, &budget))
            });
            let scheme = subjects.transpose()?.map(|subjects| subjects[0].input().scheme());
            let abstraction = match &*own.0 {
                Language::Set(set) if about.exact == Some(false) => Abstraction::upper_bound(set),
                Language::Set(set) => Abstraction::set(set),
                Language::Separator(separator) => Abstraction::separator(separator),
            };
            let abstraction = about.abstracted.as_deref().into_iter().fold(abstraction, Abstraction::with_abstracted);
            let abstraction = about.assumed.as_deref().into_iter().fold(abstraction, Abstraction::with_assumed);
            let abstraction = scheme.iter().fold(abstraction, Abstraction::with_ranks_of);
            reading.iter().fold(abstraction, Abstraction::with_ends_of).write(format, &budget)
        })
    }
}
