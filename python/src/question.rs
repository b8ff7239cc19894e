//! From a question to one call of the library, and from its answer to what Python gets.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use higman::ask::{Answer, Asker, Certificate, Demand, Finding, Interim, Property, Subject, Topic, Transformation};
use higman::export::{self, NetFormat};
use higman::front::{Expected, name_of, transducer};
use higman::{Budget, Engine, Error, Separation, Source};
use pyo3::prelude::*;
use serde::Deserialize;

use crate::errors::{decoded, raised};
use crate::input::{Input, Purpose, Snapshot, Subjects, locked};
use crate::regular::Regular;
use crate::worker::{self, Limits};

#[derive(Deserialize)]
struct Request {
    #[serde(flatten)]
    question: Question,
    #[serde(default)]
    reference: bool,
    #[serde(default)]
    explain: bool,
    #[serde(default)]
    full: bool,
    #[serde(default)]
    certify: bool,
}

#[derive(Deserialize)]
#[serde(tag = "command", rename_all = "snake_case")]
enum Question {
    Closure,
    Diagonal { letters: Option<Vec<String>> },
    Separate { complement: bool },
    Reach { initial: String, target: String },
    Async { question: String },
    Net { format: String },
    Word { word: Vec<String> },
    Text { text: String },
    Subword { subword: Vec<String> },
    Within { within: String },
    WithinFile,
    TreeAutomaton,
    Verify(Expected),
    Compare,
    Words { count: usize, max_length: usize },
    Info,
    Transform { step: String, letters: Option<Vec<String>> },
}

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
    let inputs: Vec<Arc<Snapshot>> = inputs.iter().map(|input| input.0.clone()).collect();
    let (fallback, full) = (Arc::new(Mutex::new(None)), request.full);
    let published = fallback.clone();
    let publish = move |better| {
        // The old one is dropped after the lock is released.
        let _old = locked(&published).replace(better);
    };
    let outcome = worker::attempt(py, &limits, move |budget| {
        work(&request, &inputs, &attachment, &budget.with_brief_evidence(!full), &publish)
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

fn work(
    request: &Request,
    inputs: &[Arc<Snapshot>],
    attachment: &Attachment,
    budget: &Budget,
    publish: &dyn Fn(Fallback),
) -> Result<Reply, Error> {
    let engine = if request.reference { Engine::Reference } else { Engine::Auto };
    let asker = Asker::new(budget).with_engine(engine).with_explanations(request.explain);
    let asker =
        asker.with_strict(inputs[0].options.strict).with_observer(|interim| publish(Fallback::Interim(interim)));
    let question = &request.question;
    if let (Question::Verify(expected), Some((path, bytes))) = (question, attachment) {
        let certificate = Certificate::parse(&name_of(path), bytes)?;
        expected.require(&name_of(path), &certificate)?;
        // Only a file of grammars holds two languages, and reading those never takes the solver.
        let holds_both = inputs.len() == 1 && certificate.topic() == Topic::Separation;
        let subjects = subjects(inputs, if holds_both { Purpose::Pair } else { Purpose::Checker }, budget)?;
        return Ok(Reply::of(asker.verify(&certificate, &borrowed(&subjects))?.general(), None, request.full));
    }
    let subjects = subjects(inputs, question.purpose(), budget)?;
    let subjects = borrowed(&subjects);
    if let Question::Net { format } = question {
        let format = named(format, &[("pnml", NetFormat::Pnml), ("mist", NetFormat::Mist), ("lola", NetFormat::Lola)])?;
        let answer = asker.petri_net(subjects[0])?;
        return Ok(Reply { text: export::net(&answer, format)?, notes: answer.notes, ..Reply::default() });
    }
    let mut answer = answer(question, &asker, &subjects, attachment, budget)?;
    if !request.certify || answer.stopped.is_some() {
        return Ok(Reply::of(answer, None, request.full));
    }
    let mut certificate = Certificate::claiming(&answer, &subjects, question.property(&subjects))?;
    publish(Fallback::Uncertified(answer.clone(), certificate.clone()));
    asker.certify(&mut certificate, &subjects, &mut answer)?;
    Ok(Reply::of(answer, Some(certificate.to_string()), request.full))
}

fn subjects(inputs: &[Arc<Snapshot>], purpose: Purpose, budget: &Budget) -> Result<Subjects, Error> {
    inputs.get(1).map_or_else(|| inputs[0].subjects(purpose, budget), |other| inputs[0].beside(other, purpose, budget))
}

fn borrowed(subjects: &Subjects) -> Vec<&Subject> {
    subjects.iter().map(Arc::as_ref).collect()
}

/// The value of that name.
pub fn named<T: Copy>(name: &str, values: &[(&str, T)]) -> Result<T, Error> {
    values.iter().find(|value| value.0 == name).map(|value| value.1).ok_or_else(|| {
        let names: Vec<&str> = values.iter().map(|value| value.0).collect();
        Error::Invalid(format!("`{name}` is none of {}", names.join(", ")))
    })
}

fn answer(
    question: &Question,
    asker: &Asker<'_>,
    subjects: &[&Subject],
    attachment: &Attachment,
    budget: &Budget,
) -> Result<Answer, Error> {
    let (first, last) = (subjects[0], subjects[subjects.len() - 1]);
    let letters: Option<Vec<&str>> = match question {
        Question::Diagonal { letters: Some(names) } | Question::Transform { letters: Some(names), .. } => {
            Some(names.iter().map(String::as_str).collect())
        }
        _ => None,
    };
    Ok(match question {
        Question::Closure => asker.closure(first)?.general(),
        Question::Diagonal { .. } => asker.diagonal(first, letters.as_deref())?.general(),
        Question::Separate { complement: true } => asker.separate_from_complement(first)?.general(),
        Question::Separate { .. } => asker.separate(first, last)?.general(),
        Question::Reach { initial, target } => asker.reach(first, last, initial, target)?.general(),
        Question::Async { question } => {
            let demands = [("safe", Demand::Safe), ("terminates", Demand::Terminates), ("bounded", Demand::Bounded)];
            asker.schedules(first, named(question, &demands)?)?.general()
        }
        Question::Compare => asker.compare(first, last)?.general(),
        Question::Words { count, max_length } => asker.words(first, *count, *max_length)?.general(),
        Question::Info => asker.info(first)?.general(),
        Question::Transform { step, .. } => {
            let read =
                |(path, bytes): &(PathBuf, Vec<u8>)| transducer(&Source::decode(&name_of(path), bytes, None)?, budget);
            let transducer = attachment.as_ref().map(read).transpose()?;
            let mut steps = vec![
                ("scheme", Transformation::Scheme),
                ("productive", Transformation::Productive),
                ("normalize", Transformation::Normalize),
                ("simplify", Transformation::Simplify),
                ("narrow", Transformation::Narrow(letters.as_deref())),
                ("lower", Transformation::Lower),
            ];
            steps.extend(transducer.iter().map(|transducer| ("transduce", Transformation::Transduce(transducer))));
            asker.transform(first, named(step, &steps)?)?.general()
        }
        check => {
            let property =
                check.property(subjects).ok_or_else(|| Error::Invalid("there is no certificate".to_owned()))?;
            asker.check(first, property)?.general()
        }
    })
}

impl Question {
    /// What the input is read for, if there is only one.
    fn purpose(&self) -> Purpose {
        match self {
            Self::Async { .. } | Self::Net { .. } => Purpose::Tasks,
            Self::TreeAutomaton => Purpose::TreeAutomaton,
            Self::Separate { complement: false } | Self::Compare => Purpose::Pair,
            _ => Purpose::Words,
        }
    }

    fn property<'a>(&'a self, subjects: &[&'a Subject]) -> Option<Property<'a>> {
        Some(match self {
            Self::Word { word } => Property::Word(word),
            Self::Text { text } => Property::Text(text),
            Self::Subword { subword } => Property::Subword(subword),
            Self::Within { within } => Property::Within(within),
            Self::WithinFile => Property::WithinLanguage(subjects.get(1)?),
            Self::TreeAutomaton => Property::TreeAutomaton,
            _ => return None,
        })
    }
}

impl Reply {
    fn of(answer: Answer, certificate: Option<String>, full: bool) -> Self {
        // As with `--format json`: abstractions are data, and the user hears of assumptions.
        let mut caveats = answer.caveats.clone().unwrap_or_default();
        caveats.abstracted.clear();
        let notes = export::caveat_lines(&caveats, full).into_iter().chain(answer.notes.iter().cloned()).collect();
        let (json, limit) = (serde_json::json!(answer).to_string(), answer.stopped.map(|stop| stop.to_string()));
        let text = export::text(&answer, full);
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
