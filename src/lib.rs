//! Downward closures, the diagonal problem and piecewise testable separation for higher-order recursion schemes.
//!
//! A [`Scheme`] generates finite trees. A [`Reading`] turns them into a [`Language`] of words; an OCaml program, a
//! grammar or a regular expression in a [`Source`] is a language too. Then:
//!
//! | question | call |
//! |---|---|
//! | can these letters all be many in one tree? | [`Scheme::diagonal`] |
//! | what are the subwords of the words? | [`Language::closure`], which gives a [`DownSet`] |
//! | do subwords tell two languages apart? | [`Language::separate`] |
//! | can a leader and a crowd write this value? | [`Registers::reach`] |
//! | is this a word? do all words match? | [`Language::contains`], [`Language::within`] |
//! | can a schedule of an asynchronous program fail? | [`ask::Asker::schedules`] |
//! | which run of a program writes this word? | [`Program::trace`] |
//!
//! [`ask`] has each command of the tool as one call, whose answer carries its evidence and notes, and serialises to JSON.
//! [`export`] writes the answers for model checkers, and [`transform`] has the reductions behind them.
//!
//! ```
//! use higman::{Budget, Engine, Language};
//! use std::time::Duration;
//!
//! // aⁿ bⁿ⁺¹ cⁿ, which is not context-free.
//! let language: Language = "
//!     S -> F b e.
//!     F g x -> g x | a (F (B g) (c x)).
//!     B g x -> b (g x).
//! ".parse()?;
//! let budget = Budget::default().with_timeout(Duration::from_secs(10));
//! let closure = language.closure(Engine::Auto, &budget).exact()?;
//! assert_eq!(closure.to_string(), "a* b* c*");
//! # Ok::<(), higman::Error>(())
//! ```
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
pub use base::error::{Diagnostic, Error};
pub use languages::caveats::{Abstracted, Assumed, Caveats};
pub use languages::program::{Event, Program, Task};
pub use languages::regular::{Comparison, DownSet, Factor, Part, Relation, show_word};
pub use languages::scheme::{Branching, Enumeration, Nonterminal, Reading, Scheme, SchemeBuilder, Subterm, Tree};
pub use languages::transducer::Transducer;
pub use questions::reach::{Reachability, Registers, Schedule, Step};
pub use questions::separate::{Pattern, Separability, Separation, Separator};
pub use questions::within::Inclusion;
pub use questions::{DifferingWord, RejectedPart, Repetition, Trace};
pub use questions::{ask, transform};
pub use read::formats::{Input, InputFormat, Source, parse_word};
pub use solve::closure::Closure;
pub use solve::diagonal::{Diagonal, Explanation, Letters};
pub use solve::engine::Engine;
pub use solve::language::{Language, Words};
pub use solve::model::DeadEnds;
pub use solve::transduce::SchemeWithStates;
pub use write::export;

/// Runs the examples on the book's page about the library.
#[cfg(all(doctest, feature = "ocaml"))]
#[doc = include_str!("../book/src/library.md")]
struct BookExamples;
