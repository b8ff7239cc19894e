//! Runs a [`Request`]: reads its inputs, makes one call of an [`Asker`], and adds the certificate.

use std::sync::Arc;

use super::request::{Attached, Purpose, Question, Request, named};
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::languages::transducer::Transducer;
use crate::questions::ask::{Answer, Asker, Certificate, Interim, Property, Subject, Topic};
use crate::solve::engine::Engine;
use crate::write::export::{self, NetFormat};

/// The inputs of one question, as they were read.
pub type Subjects = Vec<Arc<Subject>>;

/// What a front end does for a request: it has the inputs, and keeps the best result so far.
pub trait FrontEnd {
    /// Reads the one or two inputs. If they are for the checker of certificates, it runs nothing of the solver.
    fn subjects(&self, purpose: Purpose, is_for_checker: bool, budget: &Budget) -> Result<Subjects, Error>;

    /// The name and the bytes of the certificate to check.
    fn certificate(&self) -> Result<(String, Vec<u8>), Error>;

    /// The transducer to apply, if one was given.
    fn transducer(&self, budget: &Budget) -> Result<Option<Transducer>, Error>;

    /// Whether a guess is an error.
    fn is_strict(&self) -> bool;

    /// Keeps an answer for the case that the work does not end in time.
    fn keep_interim(&self, interim: Interim);

    /// The same for a final answer and its claim, before the search for evidence starts.
    fn keep_uncertified(&self, answer: &Answer, claim: &Certificate, budget: &Budget) -> Result<(), Error>;
}

/// What a request comes to.
#[expect(clippy::large_enum_variant, reason = "there is one for each request")]
pub enum Reply {
    /// An answer. It has a certificate if that was asked for, and no limit cut the answer short.
    Answer(Answer, Option<Certificate>),
    /// The text of a Petri net, and the notes on it.
    Net(String, Vec<String>),
}

/// Answers a request within a budget.
pub fn run(request: &Request, front_end: &dyn FrontEnd, budget: &Budget) -> Result<Reply, Error> {
    let asker = Asker::new(budget)
        .with_engine(if request.reference { Engine::Reference } else { Engine::Auto })
        .with_explanations(request.explain)
        .with_strict(front_end.is_strict())
        .with_observer(|interim| front_end.keep_interim(interim));
    let question = &request.question;
    let given = certificate_to_check(question, front_end)?;
    let purpose = match given.as_ref().map(Certificate::topic) {
        Some(Topic::WithinLanguage) => Purpose::Property,
        Some(Topic::Separation) => Purpose::Pair,
        _ => question.purpose(),
    };
    let subjects = front_end.subjects(purpose, given.is_some(), budget)?;
    let subjects: Vec<&Subject> = subjects.iter().map(Arc::as_ref).collect();
    let first = subjects[0];
    let last = subjects[subjects.len() - 1];
    if let Question::Net { format } = question {
        let format = named(format, &NET_FORMATS)?;
        let net = asker.petri_net(first)?;
        return Ok(Reply::Net(export::net(&net, format)?, net.notes));
    }
    let transducer = if let Question::Transform { .. } = question { front_end.transducer(budget)? } else { None };
    let attached = Attached { certificate: given.as_ref(), transducer: transducer.as_ref() };
    let mut answer = question.ask(&asker, &subjects, attached)?;
    if !request.certify || answer.stopped.is_some() {
        return Ok(Reply::Answer(answer, None));
    }
    let property = match question {
        Question::Within { within } => Some(Property::Within(within)),
        Question::WithinFile => Some(Property::WithinLanguage(last)),
        _ => None,
    };
    let mut certificate = Certificate::claiming(&answer, &subjects, property)?;
    front_end.keep_uncertified(&answer, &certificate, budget)?;
    asker.certify(&mut certificate, &subjects, &mut answer)?;
    Ok(Reply::Answer(answer, Some(certificate)))
}

const NET_FORMATS: [(&str, NetFormat); 3] =
    [("pnml", NetFormat::Pnml), ("mist", NetFormat::Mist), ("lola", NetFormat::Lola)];

fn certificate_to_check(question: &Question, front_end: &dyn FrontEnd) -> Result<Option<Certificate>, Error> {
    let Question::Verify(expected) = question else { return Ok(None) };
    let (name, bytes) = front_end.certificate()?;
    let certificate = Certificate::parse(&name, &bytes)?;
    expected.require(&name, &certificate)?;
    Ok(Some(certificate))
}
