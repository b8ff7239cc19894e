//! Runs a request on Python's inputs, and turns its answer into what Python gets.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use higman::ask::{Answer, Certificate, Finding, Interim};
use higman::front::{self, FrontEnd, Purpose, Request, Spelling, Style, Subjects, name_of};
use higman::{Budget, Error, Separation, Source, Transducer};
use pyo3::prelude::*;

use crate::errors::{decoded, raised};
use crate::input::{Input, Snapshot, locked};
use crate::regular::Regular;
use crate::worker::{self, Limits};

/// A certificate or a transducer, with its name.
type Attachment = Option<(PathBuf, Vec<u8>)>;

#[pyclass(frozen, module = "higman._native")]
#[derive(Default)]
pub struct Reply {
    #[pyo3(get)]
    json: String,
    #[pyo3(get)]
    text: String,
    #[pyo3(get)]
    notes: Vec<String>,
    #[pyo3(get)]
    limit: Option<String>,
    #[pyo3(get)]
    certificate: Option<String>,
    #[pyo3(get)]
    regular: Option<Regular>,
}

/// The best result so far, for the case that the worker does not return in time.
enum Fallback {
    Interim(Interim),
    Uncertified(Answer, Certificate),
}

#[pyfunction]
pub fn ask(
    py: Python<'_>,
    request: &str,
    inputs: Vec<PyRef<'_, Input>>,
    attachment: Attachment,
    limits: Limits,
) -> PyResult<Reply> {
    let request: Request = decoded(request)?;
    let full = request.full;
    let inputs = inputs.iter().map(|input| input.0.clone()).collect();
    let fallback = Arc::new(Mutex::new(None));
    let call = Call { inputs, attachment, fallback: fallback.clone() };
    let outcome = worker::attempt(py, &limits, move |budget| {
        Ok(match front::run(&request, &call, &budget.with_brief_evidence(!full))? {
            front::Reply::Answer(answer, certificate) => {
                Reply::of(answer, certificate.as_ref().map(ToString::to_string), full)
            }
            front::Reply::Net(text, notes) => {
                let notes = notes.iter().map(|note| Spelling::Python.message(note)).collect();
                Reply { text, notes, ..Reply::default() }
            }
        })
    })?;
    let fallback = locked(&fallback).take();
    py.detach(|| match (outcome, fallback) {
        (Err(Error::Limit(stop)), Some(Fallback::Interim(interim))) => {
            Ok(Reply::of(interim.at_limit(stop), None, full))
        }
        (Err(Error::Limit(stop)), Some(Fallback::Uncertified(mut answer, claim))) => {
            answer.note_left_out("the evidence of the certificate is", stop);
            Ok(Reply::of(answer, Some(claim.to_string()), full))
        }
        (outcome, _) => outcome.map_err(raised),
    })
}

/// What one call from Python brings.
struct Call {
    inputs: Vec<Arc<Snapshot>>,
    attachment: Attachment,
    fallback: Arc<Mutex<Option<Fallback>>>,
}

impl Call {
    fn keep(&self, better: Fallback) {
        // The old one is dropped after the lock is released.
        let _old = locked(&self.fallback).replace(better);
    }
}

impl FrontEnd for Call {
    fn subjects(&self, purpose: Purpose, is_for_checker: bool, budget: &Budget) -> Result<Subjects, Error> {
        match self.inputs.get(1) {
            Some(other) => self.inputs[0].beside(other, is_for_checker, budget),
            None => self.inputs[0].subjects(purpose, is_for_checker, budget),
        }
    }

    fn certificate(&self) -> Result<(String, Vec<u8>), Error> {
        let (path, bytes) =
            self.attachment.as_ref().ok_or_else(|| Error::Invalid("there is no certificate".to_owned()))?;
        Ok((name_of(path), bytes.clone()))
    }

    fn transducer(&self, budget: &Budget) -> Result<Option<Transducer>, Error> {
        let Some((path, bytes)) = &self.attachment else { return Ok(None) };
        front::transducer(&Source::decode(&name_of(path), bytes, None)?, budget).map(Some)
    }

    fn is_strict(&self) -> bool {
        self.inputs[0].options.strict
    }

    fn keep_interim(&self, interim: Interim) {
        self.keep(Fallback::Interim(interim));
    }

    fn keep_uncertified(&self, answer: &Answer, claim: &Certificate, _: &Budget) -> Result<(), Error> {
        self.keep(Fallback::Uncertified(answer.clone(), claim.clone()));
        Ok(())
    }
}

impl Reply {
    fn of(mut answer: Answer, certificate: Option<String>, full: bool) -> Self {
        let style = Style { full, spelling: Spelling::Python };
        style.respell(&mut answer);
        // As with `--format json`: abstractions are data, and the user hears of assumptions.
        let mut caveats = answer.caveats.clone().unwrap_or_default();
        caveats.abstracted.clear();
        let notes = style.caveat_lines(&caveats).into_iter().chain(answer.notes.iter().cloned()).collect();
        let json = serde_json::json!(answer).to_string();
        let limit = answer.stopped.map(|stop| stop.to_string());
        let text = style.text(&answer);
        let regular = match answer.finding {
            Finding::Closure(found) => Some(found.set.into()),
            Finding::Separate(found) => match found.evidence {
                Some(Separation::Separable(separator)) => Some(separator.into()),
                _ => None,
            },
            _ => None,
        };
        Self { json, text, notes, limit, certificate, regular }
    }
}
