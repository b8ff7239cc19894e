//! What the command line and the Python package share, so that a file and a question mean the same to both.
//!
//! A front end makes a [`Request`], starts [`run()`] under a [`Watchdog`], and presents the [`Reply`].
//!
//! This is no part of the library's interface, and changes with those two.

mod data;
mod expected;
mod options;
pub mod project;
mod reader;
mod request;
mod run;
mod stored;
mod watchdog;

pub use crate::base::spelling::Spelling;
pub use crate::write::export::Style;
pub use data::{closure_of_expression, scheme_text, transducer};
pub use expected::Expected;
pub use options::{Options, letters, names, names_or_none};
pub use reader::{Host, Reader, name_of, read_file};
pub use request::{Purpose, Question, Request, named};
pub use run::{FrontEnd, Reply, Subjects, run};
pub use stored::StoredSet;
#[cfg(feature = "ocaml")]
pub use tree_sitter::set_allocator as set_parser_allocator;
pub use watchdog::{Ending, Job, Starvation, Watchdog, used_memory};

/// A text as one line, in which nothing can steer a terminal.
pub fn printable(text: &str) -> String {
    crate::base::support::printable(text)
}
