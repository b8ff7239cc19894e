//! Transducers, and the closure of schemes under them (the paper's appendix A).
//!
//! The paper takes the product with the transducer's states, restricts the symbols, makes the scheme productive and
//! only then discards subtrees. [`through`](crate::solve::model::Productive::through) does the four in that order of dependence
//! in one pass, since it writes only what has a run.

mod grammar;
mod relations;
mod states;
#[cfg(test)]
mod tests;
mod tree;
mod word;

pub(crate) use relations::Relations;
pub use states::SchemeWithStates;
pub(crate) use tree::image;
pub(crate) use word::{Edge, WordTransducer};
