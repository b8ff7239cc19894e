//! Evidence that a small checker can check, and that check.

use std::fmt;

use super::{Answer, Asker, Doubt, Finding, Property, Subject, Verified};
use crate::base::budget::Stop;
use crate::base::error::Error;
use crate::base::support::some_of;
use crate::questions::prove::{bare, prove};
use crate::solve::separate::Separation;
use crate::verify::claim::Inputs;
use crate::verify::evidence::verify;
use crate::verify::flaw::Flaw;
use crate::verify::format::{Claim, Document, MAX_BYTES};

/// A note names this many parts that have no evidence.
const SHOWN_PARTS: usize = 3;

/// A claim, and evidence for it. It prints as the JSON that [`parse`](Self::parse) reads.
///
/// ```
/// use higman::ask::{Asker, Certificate, Subject};
/// use higman::{Budget, Reading, Source};
///
/// let read = |text: &str| Subject::read(&Source::new("in.hrs", text), &Reading::default());
/// let (scheme, budget) = (read("S -> F a.  F g -> g e | F (Twice g).  Twice g x -> g (g x).")?, Budget::default());
/// let asker = Asker::new(&budget);
/// let mut answer = asker.closure(&scheme)?.general();
/// let mut certificate = Certificate::claiming(&answer, &[&scheme], None)?;
/// asker.certify(&mut certificate, &[&scheme], &mut answer)?;
///
/// let stored = Certificate::parse("proof.json", certificate.to_string().as_bytes())?;
/// assert_eq!(asker.verify(&stored, &[&scheme])?.finding.verified, Some(true));
/// assert_eq!(asker.verify(&stored, &[&read("S -> a e.")?])?.finding.verified, Some(false));
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Certificate(Document);

/// What a certificate claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic<'a> {
    /// The closure of one input.
    Closure,
    /// Whether these letters are unbounded together.
    Diagonal(&'a [String]),
    /// Whether two inputs are separable.
    Separation,
    /// Whether one input is separable from its complement.
    Complement,
    /// Whether every word of one input matches this expression.
    Within(&'a str),
    /// Whether every word of one input lies in a second.
    WithinLanguage,
    /// Whether the total of these letters is unbounded, as an `.inf` file asks. Of one letter, that is [`Diagonal`](Self::Diagonal).
    Total(&'a [String]),
}

impl Certificate {
    /// No longer text is read.
    pub const MAX_BYTES: usize = MAX_BYTES;

    /// Reads a stored certificate. An error calls it by this name.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        Document::parse(name, bytes).map(Self)
    }

    /// The claim of an answer about these subjects, without any evidence. [`Asker::certify`] adds that.
    ///
    /// The answer must be a closure that is exact, or that of `diagonal`, of `separate`, or of a check of an inclusion. Only
    /// the last needs its property.
    pub fn claiming(answer: &Answer, subjects: &[&Subject], property: Option<Property<'_>>) -> Result<Self, Error> {
        answer.stopped.map_or(Ok(()), Err)?;
        Ok(Self(bare(match (&answer.finding, property) {
            (Finding::Closure(found), _) => Claim::Closure { closure: found.set.to_string() },
            (Finding::Diagonal(found), _) => {
                Claim::Diagonal { unbounded: found.unbounded, letters: found.letters.clone(), as_one: found.as_one }
            }
            (Finding::Separate(found), _) => {
                let (layers, pattern) = match &found.evidence {
                    Some(Separation::Separable(it)) => {
                        (Some(it.layers().iter().map(ToString::to_string).collect()), None)
                    }
                    Some(Separation::Inseparable(pattern)) => (None, Some(pattern.ideal.to_string())),
                    None => (None, None),
                };
                Claim::Separation { separable: found.separable, complement: subjects.len() == 1, layers, pattern }
            }
            (Finding::Check(found), Some(property @ (Property::Within(_) | Property::WithinLanguage(_)))) => {
                let within =
                    if let Property::Within(expression) = property { Some(expression.to_owned()) } else { None };
                Claim::Inclusion { holds: found.holds, within, counterexample: found.counterexample.clone() }
            }
            _ => {
                return Err(Error::Invalid(
                    "only closures, diagonal questions, separations and inclusions have certificates".to_owned(),
                ));
            }
        })))
    }

    /// The question that the claim answers.
    pub fn topic(&self) -> Topic<'_> {
        match &self.0.claim {
            Claim::Closure { .. } => Topic::Closure,
            Claim::Diagonal { letters, as_one: true, .. } if letters.len() != 1 => Topic::Total(letters),
            Claim::Diagonal { letters, .. } => Topic::Diagonal(letters),
            Claim::Separation { complement: true, .. } => Topic::Complement,
            Claim::Separation { .. } => Topic::Separation,
            Claim::Inclusion { within, .. } => within.as_deref().map_or(Topic::WithinLanguage, Topic::Within),
        }
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", serde_json::to_string(&self.0).map_err(|_| fmt::Error)?)
    }
}

impl Asker<'_> {
    /// Searches for the evidence of a claim. A part that gets none becomes a note of the answer, and never an error.
    ///
    /// Evidence that would be too long for [`Certificate::parse`] is left out.
    pub fn certify(
        &self,
        certificate: &mut Certificate,
        subjects: &[&Subject],
        answer: &mut Answer,
    ) -> Result<(), Error> {
        let search = || with_inputs(subjects, |inputs| prove(certificate.0.claim.clone(), inputs, self.budget));
        let (document, unproved) = self.budget.pass("certificate", 0, search)?;
        let proved = Certificate(document);
        if proved.to_string().len() > MAX_BYTES {
            answer.note_left_out("the evidence of the certificate is", Stop::TooLarge("it would be too long to read"));
            return Ok(());
        }
        *certificate = proved;
        if let Some((_, flaw)) = unproved.first() {
            let reason = match flaw {
                Flaw::Limit(Stop::Steps) => "the search takes long; the option `full` goes on until a limit".to_owned(),
                other => reason(other),
            };
            let parts = some_of(unproved.iter().map(|(part, _)| format!("`{part:.200}`")), SHOWN_PARTS);
            answer.note(format!("the certificate does not prove {parts}: {reason}"));
        }
        Ok(())
    }

    /// Checks the claim of a certificate about these subjects. This uses nothing of the solver.
    ///
    /// Nor does reading the subjects, if their sources are [told so](crate::Source::with_solver).
    pub fn verify(&self, certificate: &Certificate, subjects: &[&Subject]) -> Result<Answer<Verified>, Error> {
        let check = || with_inputs(subjects, |inputs| verify(&certificate.0, inputs, self.budget));
        let claim = certificate.0.claim.clone();
        let mut found = Verified { verified: None, proved: 0, failed: Vec::new(), unproved: Vec::new(), claim };
        for (part, outcome) in self.budget.pass("verify", 0, check)? {
            match outcome {
                Ok(()) => found.proved += 1,
                Err(Flaw::Wrong(reason)) => found.failed.push(Doubt { part, reason }),
                Err(flaw) => found.unproved.push(Doubt { part, reason: reason(&flaw) }),
            }
        }
        found.verified = (!found.failed.is_empty() || found.unproved.is_empty()).then_some(found.failed.is_empty());
        Ok(Answer::about(subjects, Vec::new(), found))
    }
}

fn with_inputs<T>(subjects: &[&Subject], work: impl FnOnce(&Inputs<'_>) -> T) -> T {
    work(&subjects.iter().map(|subject| (&subject.input, &subject.reading)).collect::<Vec<_>>())
}

fn reason(flaw: &Flaw) -> String {
    match flaw {
        Flaw::Missing(reason) => (*reason).to_owned(),
        Flaw::Wrong(reason) => reason.clone(),
        Flaw::Limit(stop) => stop.to_string(),
    }
}
