//! Each question as one call, from typed inputs to a typed answer.
//!
//! An [`Asker`] has one method for each command of the tool. It takes [`Subject`]s, and gives an [`Answer`]: the finding with
//! its evidence, the notes about the question, and what the answer rests on. An answer serialises to the documented JSON,
//! and [`export::text`](crate::export::text) words it.
//!
//! ```
//! use higman::ask::{Asker, Property, Subject};
//! use higman::{Budget, Reading, Source};
//!
//! let source = Source::new("file.hrs", "S -> open R.  R -> read R | close e | e.");
//! let (subject, budget) = (Subject::read(&source, &Reading::default())?, Budget::default());
//! let answer = Asker::new(&budget).check(&subject, Property::Within("open read* close"))?;
//! assert!(!answer.finding.holds);
//! assert_eq!(answer.finding.counterexample, Some(vec!["open".to_owned()]));
//! assert_eq!(serde_json::json!(answer)["counterexample"][0], "open");
//! # Ok::<(), higman::Error>(())
//! ```
//!
//! A limit that is reached after the verdict costs only evidence. The answer then lacks that, and has a note.

mod answer;
mod asker;
mod certificate;
mod check;
mod closure;
mod compare;
mod findings;
mod info;
mod raising;
mod reach;
mod separate;
mod subject;
mod tasks;
mod trees;
mod words;

pub use crate::languages::caveats::Caveats;
pub use crate::questions::tasks::TaskRun;
pub use crate::solve::net::Demand;
pub(crate) use crate::verify::format::Claim;
pub use answer::{Answer, Finding, Interim};
pub use asker::Asker;
pub use certificate::{Certificate, Topic};
pub use check::Property;
pub use findings::{
    Checked, Closed, Compared, Described, Doubt, Listed, PetriNet, Scheduled, Separated, Unbounded, Verified,
};
pub(crate) use findings::{Evidence, Origin};
pub use subject::Subject;
pub use trees::Transformation;
