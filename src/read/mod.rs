//! From a text to a scheme, with notes on what was guessed and errors that have a place.
//!
//! The grammar `<S> ::= a <S> b | ε` becomes the rules of a scheme, and so does an OCaml program. Nothing here decides a
//! question about that scheme.

pub(crate) mod formats;
mod lexemes;
#[cfg(feature = "ocaml")]
pub(crate) mod ocaml;

/// Brackets may nest this deep, in any format.
const MAX_NESTING: usize = 100_000;
