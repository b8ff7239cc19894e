//! The question that a certificate has to answer.

use crate::base::error::Error;
use crate::base::support::printable;
use crate::questions::ask::{Certificate, Topic};

/// At most one field is set. With none, a certificate may answer any question.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Expected {
    /// The diagonal problem for these letters.
    pub letters: Option<Vec<String>>,
    /// Inclusion in this expression.
    pub within: Option<String>,
    /// Inclusion in the second input.
    pub within_file: bool,
    /// Separation from the complement.
    pub complement: bool,
}

impl Expected {
    /// Refuses a certificate of this name if it answers another question.
    pub fn require(&self, name: &str, certificate: &Certificate) -> Result<(), Error> {
        let topic = certificate.topic();
        let fits = match self {
            Self { letters: Some(wanted), .. } => {
                let lies_in = |some: &[String], all: &[String]| some.iter().all(|name| all.contains(name));
                matches!(topic, Topic::Diagonal(letters) if lies_in(letters, wanted) && lies_in(wanted, letters))
            }
            Self { within: Some(expression), .. } => topic == Topic::Within(expression),
            Self { within_file: true, .. } => topic == Topic::WithinLanguage,
            Self { complement, .. } => !complement || topic == Topic::Complement,
        };
        if fits { Ok(()) } else { Err(Error::Invalid(format!("{} answers another question", printable(name)))) }
    }
}
