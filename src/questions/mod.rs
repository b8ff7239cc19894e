//! What users ask, as methods of the public types. This is the only wing that sees both readers and solvers.
//!
//! [`Language::within`](crate::Language::within), for one, has a reader parse the expression, and then asks a solver whether
//! some word lies outside it. [`ask`] adds the evidence and the notes.

pub mod ask;
mod compare;
mod info;
mod language;
mod prove;
mod reading;
mod scheme;
mod tasks;
mod trace;
pub mod transform;

pub use compare::DifferingWord;
pub use info::Repetition;
pub use trace::Trace;
