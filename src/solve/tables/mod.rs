//! Words of context-free grammars, from tables with one entry for each part of a rule.
//!
//! For `S -> a S b | c`, [`shortest`] finds `c`, [`words`] lists `c`, `a c b`, `a a c b b` and so on, and [`loops`] finds that
//! `S` repeats.

mod loops;
mod shortest;
mod words;

pub(crate) use loops::repeating_rules;
pub(crate) use shortest::{shortest_length, shortest_word};
pub(crate) use words::WordTable;
