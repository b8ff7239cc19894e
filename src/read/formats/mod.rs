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
mod dispatch;
mod exception;
mod expression;
mod foreign;
mod format;
mod grammar;
mod hints;
mod hrs;
mod indexed;
mod inf;
mod input;
mod mata;
mod notation;
mod parsed;
mod pda;
mod reading;
mod regex;
mod remarks;
mod rules;
mod scanner;
mod source;
mod start;
mod stated;
mod textbook;
mod timbuk;
mod transducer;
mod tree_automaton;

use diagnostic::locate;
pub use expression::parse_word;
pub(crate) use expression::{parse_closure, parse_expression, parse_expressions_over};
pub use format::InputFormat;
pub use input::Input;
pub(crate) use parsed::Content;
use rules::{Dialect, Parser, Token};
pub use source::Source;
pub(crate) use transducer::parse_transducer;
