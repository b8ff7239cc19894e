//! Downward closures, the diagonal problem and piecewise testable separation for higher-order recursion schemes.
//!
//! Read an input as a [`Subject`](ask::Subject), and put a question to an [`Asker`](ask::Asker). Its
//! [`Answer`](ask::Answer) has the finding, the evidence, the notes, and what the answer rests on.
//!
//! ```
//! use higman::Budget;
//! use higman::ask::{Asker, Subject};
//! use std::time::Duration;
//!
//! // aⁿ bⁿ⁺¹ cⁿ, which is not context-free.
//! let subject: Subject = "
//!     S -> F b e.
//!     F g x -> g x | a (F (B g) (c x)).
//!     B g x -> b (g x).
//! ".parse()?;
//! let budget = Budget::default().with_timeout(Duration::from_secs(10));
//! let answer = Asker::new(&budget).closure(&subject)?;
//! assert_eq!(answer.stopped, None);
//! assert_eq!(answer.finding.set.to_string(), "a* b* c*");
//! # Ok::<(), higman::Error>(())
//! ```
//!
//! | question | method of `Asker` |
//! |---|---|
//! | what are the subwords of the words? | [`closure`](ask::Asker::closure), which finds a [`DownSet`] |
//! | can these letters all be many in one tree? | [`diagonal`](ask::Asker::diagonal) |
//! | do subwords tell two languages apart? | [`separate`](ask::Asker::separate), which finds a [`Separator`] |
//! | is this a word? do all words match? | [`check`](ask::Asker::check) |
//! | can a leader and a crowd write this value? | [`reach`](ask::Asker::reach) |
//! | can a schedule of an asynchronous program fail? | [`schedules`](ask::Asker::schedules) |
//!
//! A [`Source`] is a scheme, a grammar, an automaton or an OCaml program, with the options for reading it. A [`Reading`] says
//! how trees count as words. [`export`] writes answers for model checkers, and [`transform`] has the paper's reductions.
//! The engine logs its strategies through the crate `log`, at the level `Debug`.
//!
//! # Promises
//!
//! - No answer is a guess. The problems are tower-hard, so every long call takes a [`Budget`], and says which limit
//!   it reached instead of answering.
//! - A call that finishes gives the same result on every run.
//! - No input overflows the stack, and there is no global state.

#![forbid(unsafe_code)]

mod base;
#[cfg(test)]
mod differential;
#[doc(hidden)]
pub mod front;
#[cfg(test)]
#[allow(dead_code)]
#[path = "../tests/support/generate.rs"]
mod generate;
mod languages;
mod questions;
mod read;
mod solve;
mod verify;
mod write;

pub use base::budget::{Budget, Pass, Stop};
pub use base::error::{Diagnostic, Error, ErrorKind};
pub use languages::caveats::{Abstracted, Assumed, Caveats};
pub use languages::program::{Event, Program, Task};
pub use languages::regular::{Comparison, DownSet, Factor, Part, Relation, show_word};
pub use languages::scheme::{Branching, Nonterminal, Reading, Scheme, SchemeBuilder, Subterm, Tree};
pub use languages::transducer::Transducer;
pub use questions::{DifferingWord, Repetition, Trace};
pub use questions::{ask, transform};
pub use read::formats::{Input, InputFormat, Source, parse_word};
pub use solve::acceptance::RejectedPart;
pub use solve::diagonal::{Explanation, Letters};
pub use solve::engine::Engine;
pub use solve::language::Language;
pub use solve::model::DeadEnds;
pub use solve::reach::{Reachability, Schedule, Step};
pub use solve::separate::{Pattern, Separation, Separator};
pub use solve::transduce::SchemeWithStates;
pub use write::export;

// The results of asking a `Language` or a `Scheme` directly. That keeps working, and `ask` is the way that is shown.
#[doc(hidden)]
pub use {
    languages::scheme::Enumeration, solve::closure::Closure, solve::diagonal::Diagonal, solve::language::Words,
    solve::reach::Registers, solve::separate::Separability, solve::within::Inclusion,
};

/// Runs the examples on the book's page about the library.
#[cfg(all(doctest, feature = "ocaml"))]
#[doc = include_str!("../book/src/library.md")]
struct BookExamples;
