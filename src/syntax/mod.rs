//! Readers: one for each format, with decoding and diagnostics.
//!
//! Every reader takes the whole text or fails with a place. None skips what it does not understand, and each guess or
//! suspect gets a note.

mod att;
mod beside;
mod bnf;
mod cfg;
mod decode;
mod detect;
mod diagnostic;
mod exception;
mod expression;
mod grammar;
mod hints;
mod hrs;
mod indexed;
mod inf;
mod input;
mod mata;
mod notation;
mod pda;
mod regex;
mod remarks;
mod rules;
mod scanner;
mod source;
mod start;
mod textbook;

use diagnostic::locate;
pub(crate) use expression::{parse_closure, parse_expression_over};
pub use expression::{parse_word, show_word};
pub(crate) use input::Content;
pub use input::Input;
pub(crate) use rules::{Dialect, Parser, Token};
pub use source::{InputFormat, Source};
